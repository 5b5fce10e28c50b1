//! `auto`, and the promise that its error bound holds.

use std::f64::consts::PI;
use std::rc::Rc;

use fastrand::Rng;
use polyflux::nalgebra::Vector3;
use polyflux::{Batch, Complex64, Integrand, Mesh, Method, Note, Polytope, Series, Status};

use crate::bodies::{Solid, batch, uniform, vector};
use crate::gauss::{legendre, simplex_mean};
use crate::setup::{Subject, all, assert_near, assert_ok, cpu, integral, reference};
use crate::shapes::{U, by_gauss, cube, cuboid, of_mesh, of_polytope, prism, vertex_mean};

pub type Function = Rc<dyn Fn(&[f64]) -> f64>;

/// A random smooth expression in n variables, as text and as a closure.
pub fn expression(rng: &mut Rng, n: usize, depth: usize) -> (String, Function) {
    let (c, axis) = ((uniform(rng, -2.0, 2.0) * 64.0).round() / 64.0, rng.usize(..n));
    if depth == 0 {
        return (format!("({c} + x{})", axis + 1), Rc::new(move |x| c + x[axis]));
    }
    let ((s, f), lower) = (expression(rng, n, depth - 1), rng.usize(..depth));
    let (t, g) = expression(rng, n, lower);
    match rng.usize(..14) {
        0 => (format!("({s} + {c}*{t})"), Rc::new(move |x| f(x) + c * g(x))),
        1 => (format!("({s} * {t})"), Rc::new(move |x| f(x) * g(x))),
        2 => (format!("({s} / (0.5 + {t}^2))"), Rc::new(move |x| f(x) / (0.5 + g(x).powi(2)))),
        3 => (format!("exp(-{s}^2)"), Rc::new(move |x| (-f(x).powi(2)).exp())),
        4 => (format!("log(1 + {s}^2)"), Rc::new(move |x| f(x).powi(2).ln_1p())),
        5 => (format!("sqrt(1 + {s}^2)"), Rc::new(move |x| f(x).hypot(1.0))),
        6 => (format!("sin({c}*{s})"), Rc::new(move |x| (c * f(x)).sin())),
        7 => (format!("cos({s} - {t})"), Rc::new(move |x| (f(x) - g(x)).cos())),
        8 => (format!("tanh({s})"), Rc::new(move |x| f(x).tanh())),
        9 => (format!("atan({c}*{s})"), Rc::new(move |x| (c * f(x)).atan())),
        10 => (format!("tan(sin({s}))"), Rc::new(move |x| f(x).sin().tan())),
        11 => (format!("(sinh({s}/4) + cosh({t}/4))"), Rc::new(move |x| (f(x) / 4.0).sinh() + (g(x) / 4.0).cosh())),
        12 => (format!("({s} / sqrt(0.5 + {t}^2))"), Rc::new(move |x| f(x) / (0.5 + g(x).powi(2)).sqrt())),
        _ => (format!("((2 + cos({s}))^{c})"), Rc::new(move |x| (2.0 + f(x).cos()).powf(c))),
    }
}

/// parry turns a nearly flat hull inside out now and then.
pub fn outward_hull(rng: &mut Rng, points: usize) -> Solid {
    std::iter::repeat_with(|| Solid::hull(rng, points)).find(|hull| by_gauss(hull, 2, &|_| 1.0) > 0.0).unwrap()
}

type Judge = Box<dyn Fn(usize, &dyn Fn(&[f64]) -> f64) -> f64>;

/// A random body of n dimensions, and a Gauss rule on it with so many points a side.
fn body(rng: &mut Rng, n: usize) -> (Batch<'static>, Judge) {
    let (centre, size) = (vector(rng, 1.0), 0.5_f64.powi(rng.i32(0..5)));
    if n == 3 {
        // Dents that point at one inner point keep the surface from passing through itself.
        let hull = outward_hull(rng, 7);
        let inner = vertex_mean(&hull);
        let hull = hull.map(|v| centre + (v - inner) * size * uniform(rng, 0.6, 1.0));
        let mut batch = Batch::new();
        batch.push_triangles(&hull.vertices, &hull.triangles);
        return (batch, Box::new(move |side, f| by_gauss(&hull, side, f)));
    }
    // A star about the centre, which is seldom convex.
    let point = |k: usize| {
        let (angle, radius) = (PI * k as f64 / if n == 1 { 1.0 } else { 3.5 }, size * uniform(rng, 0.3, 1.0));
        [centre.x + radius * angle.cos(), centre.y + radius * angle.sin()][..n].to_vec()
    };
    let (ring, centre): (Vec<_>, _) = ((0..[2, 7][n - 1]).map(point).collect(), centre.as_slice()[..n].to_vec());
    let polytope = if n == 1 { Polytope::interval(ring[0][0], ring[1][0]) } else { Polytope::polygon(&[&ring]) };
    let judge = move |side: usize, f: &dyn Fn(&[f64]) -> f64| {
        let cone = |k: usize| {
            let (a, b, c) = (&ring[k], &ring[(k + 1) % ring.len()], &centre);
            let measure = if n == 1 {
                (a[0] - c[0]).abs()
            } else {
                ((a[0] - c[0]) * (b[1] - c[1]) - (a[1] - c[1]) * (b[0] - c[0])) / 2.0
            };
            measure * simplex_mean(&[c.clone(), a.clone(), b.clone()][..=n], &legendre(2 * side), f)
        };
        (0..ring.len()).map(cone).sum()
    };
    (of_polytope(polytope.unwrap()), Box::new(judge))
}

#[test]
fn no_ok_row_errs_by_more_than_its_bound() {
    let rounds = std::env::var("POLYFLUX_FUZZ_ROUNDS").map_or(150, |rounds| rounds.parse::<u64>().unwrap() / 100);
    let (subjects, mut ok, mut judged): (Vec<&Subject>, u64, u64) = (all().collect(), 0, 0);
    for round in 0..rounds {
        let (rng, n) = (&mut Rng::with_seed(round), 1 + round as usize % 3);
        let ((text, f), (batch, judge)) = (expression(rng, n, 1 + round as usize / 3 % 3), body(rng, n));
        let (want, size) = (judge(24, &*f), judge(12, &|x| f(x).abs()));
        let doubt = (want - judge(18, &*f)).abs() + 4e-15 * size;
        // Each expression needs its own shaders, so the GPUs take turns.
        let turn = |(k, subject): &(usize, &&Subject)| !subject.name.starts_with("gpu") || *k as u64 % 10 == round % 10;
        for (_, subject) in subjects.iter().enumerate().filter(turn) {
            let tolerance = 0.1_f64.powi(rng.i32(2..if subject.accuracy > 1e-6 { 5 } else { 12 }));
            let tolerance = if subject.name.starts_with("reference") { tolerance.max(1e-5) } else { tolerance };
            let got = integral(&subject.integrator, &batch, &text, Method::tolerance(tolerance));
            let (error, bound) = ((got.value() - want).abs(), got.error_estimate().unwrap());
            assert!(error <= bound + doubt, "{text} on {} errs by {error:e}, past {bound:e}", subject.name);
            assert!(got.status() != Status::Ok || bound <= 1.05 * tolerance * size, "{text} on {}", subject.name);
            ok += u64::from(got.status() == Status::Ok && doubt < tolerance * size);
            judged += 1;
        }
    }
    assert!(ok * 10 > judged * 9, "only {ok} of {judged} were ok");
}

#[test]
fn no_face_rule_on_a_fuzzed_cell_errs_by_more_than_its_bound() {
    let rounds = std::env::var("POLYFLUX_FUZZ_ROUNDS").map_or(150, |rounds| rounds.parse::<u64>().unwrap() / 100);
    let mut closest = 0.0_f64;
    let mut bounded = 0;
    for round in 0..rounds {
        let rng = &mut Rng::with_seed(round);
        let (centre, size, points) = (vector(rng, 1.0), 0.5_f64.powi(rng.i32(2..6)), 4 << rng.usize(..5));
        let ((text, f), cell) = (expression(rng, 3, 1 + round as usize % 2), outward_hull(rng, points));
        let cell = [cell.map(|v| centre + v * size)];
        let (want, size) = (by_gauss(&cell[0], 10, &*f), by_gauss(&cell[0], 4, &|x| f(x).abs()));
        let doubt = (want - by_gauss(&cell[0], 8, &*f)).abs() + 4e-15 * size;
        for degree in 0..=10 {
            // At this order the face rule has nearly all of the error.
            let got = integral(cpu(), &batch(&cell), &text, Series::new(14).with_face_degree(degree));
            let (error, bound) = ((got.value() - want).abs() - doubt, got.error_estimate().unwrap_or(f64::INFINITY));
            assert!(error <= bound, "{text} at degree {degree} errs by {error:e}, past {bound:e}");
            closest = closest.max(error / bound);
            bounded += u64::from(bound < size);
        }
    }
    assert!(bounded * 2 > rounds * 11, "only {bounded} of {} rules had a bound below the integral", rounds * 11);
    assert!(closest > 0.01, "the bound is never within a hundred times of the error: {closest}");
}

/// These take Taylor coefficients times moments, if the integrand has at most three affine parts.
#[test]
fn no_expansion_on_a_fuzzed_cell_errs_by_more_than_its_bound() {
    let rounds = std::env::var("POLYFLUX_FUZZ_ROUNDS").map_or(150, |rounds| rounds.parse::<u64>().unwrap() / 100);
    let subjects = Vec::from_iter(all().filter(|subject| subject.accuracy < 1e-6 && !subject.name.starts_with("gpu")));
    let mut closest = 0.0_f64;
    for round in 0..rounds {
        let rng = &mut Rng::with_seed(round);
        let centre = vector(rng, 1.0);
        let size = 0.5_f64.powi(rng.i32(3..12));
        let points = 4 << rng.usize(..4);
        let (text, f) = expression(rng, 3, 1 + round as usize % 3);
        // Dents make some cones negative.
        let hull = outward_hull(rng, points);
        let inner = vertex_mean(&hull);
        let cell = [hull.map(|v| centre + (v - inner) * size * uniform(rng, 0.4, 1.0))];
        let want = by_gauss(&cell[0], 8, &*f);
        let magnitude = by_gauss(&cell[0], 4, &|x| f(x).abs());
        let doubt = (want - by_gauss(&cell[0], 7, &*f)).abs() + 4e-15 * magnitude;
        let integrator = &subjects[1 + round as usize % (subjects.len() - 1)].integrator;

        let tolerance = 0.1_f64.powi(rng.i32(3..12));
        let auto = integral(integrator, &batch(&cell), &text, Method::tolerance(tolerance));
        assert_near(auto.value(), want, auto.error_estimate().unwrap() + doubt);
        assert!(
            auto.status() != Status::Ok || auto.error_estimate().unwrap() <= 1.05 * tolerance * magnitude,
            "{text}"
        );

        let order = rng.usize(..=10);
        let fixed = integral(integrator, &batch(&cell), &text, Method::midpoint_value(order));
        let error = (fixed.value() - want).abs() - doubt;
        let bound = fixed.error_estimate().unwrap_or(f64::INFINITY);
        assert!(error <= bound, "{text} at order {order} errs by {error:e}, past {bound:e}");
        closest = closest.max(error / bound);
        // The reference sums the same polynomial by a face rule.
        let by_faces = integral(reference(), &batch(&cell), &text, Method::midpoint_value(order));
        assert_near(fixed.value(), by_faces.value(), 1e-10 * magnitude);
    }
    assert!(closest > 0.01, "the bound is never within a hundred times of the error: {closest}");
}

/// On a needle along x, a term that `auto` leaves out is nearly as large as the bound that it takes for it.
#[test]
fn the_bound_holds_the_terms_whose_moments_are_left_out() {
    let mut closest = 0.0_f64;
    for (step, width) in (0..120).zip([1.0, 0.1, 0.01].into_iter().cycle()) {
        let half = 0.3 * 0.96_f64.powi(step);
        let cell = [cuboid([-half, -half * width, -half * width], [half, half * width, half * width])];
        let along = |half: f64| 2.0 * half.sinh();
        let across = (2.0 * half * width).powi(2);
        for (text, want) in
            [("exp(x)", along(half) * across), ("exp(x) * exp(y) * exp(z)", along(half) * along(half * width).powi(2))]
        {
            let got = integral(cpu(), &batch(&cell), text, Method::tolerance(1e-7));
            let bound = got.error_estimate().unwrap();
            assert!(got.status() == Status::Ok && bound <= 1e-7 * want, "{text}: {bound:e}");
            assert_near(got.value(), want, bound);
            closest = closest.max((got.value() - want).abs() / bound);
        }
    }
    assert!(closest > 0.1, "the bound is never within ten times of the error: {closest}");
}

#[test]
fn small_cells_have_their_closed_forms_whatever_their_company() {
    // The sizes call for several orders, and each order for more cells than the lanes take at once.
    let corners = (0..200).map(|k| (0.01 * f64::from(k), 0.5_f64.powi(3 + 2 * (k % 3))));
    let (lows, sides): (Vec<f64>, Vec<f64>) = corners.unzip();
    let cells = Vec::from_iter(lows.iter().zip(&sides).map(|(&low, side)| cuboid([low; 3], [low + side; 3])));
    let rates = Vec::from_iter((0..200).map(|k| f64::from(k % 4)));
    let text = "exp(a*x) * cos(y) * abs(z + 1)";
    let f: Integrand = text.parse().unwrap();
    let together =
        cpu().integrate(&batch(&cells), &f.clone().with_each("a", rates.clone()).unwrap(), Method::auto()).unwrap();
    for (k, got) in together.into_iter().map(Result::unwrap).enumerate() {
        let side = lows[k] + sides[k] - lows[k];
        let middle = lows[k] + side / 2.0;
        let rate = rates[k];
        let along_x = if rate == 0.0 { side } else { (rate * lows[k]).exp() * (rate * side).exp_m1() / rate };
        let want = along_x * 2.0 * middle.cos() * (side / 2.0).sin() * side * (middle + 1.0);
        assert_eq!(got.status(), Status::Ok);
        assert_near(got.value(), want, got.error_estimate().unwrap());
        let alone = cpu().integrate(&batch(&cells[k..=k]), &f.clone().with_each("a", [rate]).unwrap(), Method::auto());
        assert_eq!(alone.unwrap().remove(0).unwrap(), got);
    }
}

/// ∫cos(3x + 2y − 4z) over the U of height 1, whose pieces are slanted slabs.
fn wave_over_u() -> f64 {
    let wave = |k: f64, a: f64, b: f64| (Complex64::cis(k * b) - Complex64::cis(k * a)) / Complex64::new(0.0, k);
    ((wave(3.0, 0.0, 3.0) * wave(2.0, 0.0, 3.0) - wave(3.0, 1.0, 2.0) * wave(2.0, 1.0, 3.0)) * wave(-4.0, 0.0, 1.0)).re
}

#[test]
fn poles_nearby_bumps_waves_and_kinks_meet_the_tolerance() {
    let ring = |r: f64| [[-r, -r], [r, -r], [r, r], [-r, r]];
    let frame = of_polytope(Polytope::polygon(&[ring(1.0), ring(0.5)]).unwrap());
    for subject in all() {
        assert_ok(subject, &cube(3), "1/(1.05 - x)", 4.0 * 41.0_f64.ln());
        assert_ok(subject, &of_mesh(&prism(&U, 1.0)), "cos(3*x + 2*y - 4*z)", wave_over_u());
        assert_ok(subject, &cube(2), "cos(48*x)", 48.0_f64.sin() / 12.0);
        assert_ok(subject, &cube(2), "1 + 1e6*exp(-1e6*((x - 0.313)^2 + (y - 0.271)^2))", 4.0 + PI);
        assert_ok(subject, &frame, "1/(x^2 + y^2)", 2.0 * PI * 2.0_f64.ln());
        assert_ok(subject, &cube(3), "abs(x + y - z)", 6.5);
        assert_ok(subject, &cube(2), "abs(x) * abs(y - 0.5)", 1.25);
        assert_ok(subject, &cube(2), "sqrt(1 + x) + y", 8.0 * 2.0_f64.sqrt() / 3.0);
    }
}

#[test]
fn a_pole_in_the_notch_of_a_solid_does_no_harm() {
    let (f, text) = (|x: &[f64]| 1.0 / ((x[0] - 1.5).powi(2) + (x[1] - 2.0).powi(2)), "1/((x - 1.5)^2 + (y - 2)^2)");
    let cell = |(x, y): (f64, f64)| by_gauss(&cuboid([x, y, 0.0], [x + 1.0, y + 1.0, 1.0]), 16, &f);
    let want: f64 = [(0., 0.), (1., 0.), (2., 0.), (0., 1.), (0., 2.), (2., 1.), (2., 2.)].map(cell).iter().sum();
    let got = integral(cpu(), &of_mesh(&prism(&U, 1.0)), text, Method::auto());
    assert_eq!(got.status(), Status::Ok);
    assert_near(got.value(), want, 1e-9 * want);
}

#[test]
fn an_integral_that_cancels_is_ok() {
    for subject in all() {
        for (n, text) in [(1, "sin(x)"), (3, "x*y*z"), (2, "x*exp(y)"), (2, "0"), (2, "x - x"), (5, "x1*x5")] {
            assert_ok(subject, &cube(n), text, 0.0);
        }
    }
}

#[test]
fn a_body_at_map_coordinates_keeps_its_digits() {
    let solid = [cuboid([0.0; 3], [1.0; 3]).map(|v| v + Vector3::new(491_000.0, 5_551_000.0, 0.0))];
    for subject in all() {
        assert_ok(subject, &batch(&solid), "(x - 491000)^2 * exp(y - 5551000)", 1.0_f64.exp_m1() / 3.0);
    }
}

#[test]
fn a_hopeless_integral_is_unconverged_and_its_bound_still_holds() {
    let got = integral(cpu(), &cube(2), "1/(x^3 + y^3 + sin(x*y) - 0.3)", Method::auto());
    assert_eq!((got.notes(), got.error_estimate()), (&[Note::Unconverged][..], None));
    for (text, tolerance, want) in
        [("abs(x^2 + y^2 - 1)", 1e-17, PI - 4.0 / 3.0), ("exp(x)", 1e-18, 4.0 * 1.0_f64.sinh())]
    {
        let got = integral(cpu(), &cube(2), text, Method::tolerance(tolerance));
        assert_eq!(got.notes(), [Note::Unconverged]);
        assert_near(got.value(), want, got.error_estimate().unwrap());
        assert!(got.error_estimate().unwrap() < 1e-4);
    }
}

#[test]
fn an_integrand_that_is_undefined_on_part_of_the_body_fails() {
    for text in ["log(x)", "sqrt(x + 0.999999)", "x^0.3", "sqrt(x^2 + y^2 - 0.01)", "z", "x/0", "log(-1) * x^2"] {
        let got = cpu().integrate(&cube(2), &text.parse().unwrap(), Method::auto()).unwrap().remove(0);
        assert_eq!(got.unwrap_err().note(), Note::Undefined, "{text}");
    }
    let overflowing = cpu().integrate(&cube(2), &"exp(1000*x)".parse().unwrap(), Method::auto()).unwrap().remove(0);
    assert_eq!(overflowing.unwrap_err().note(), Note::NotFinite);
}

#[test]
fn the_notch_of_a_polygon_face_is_never_sampled() {
    // The mean of the U's vertices is where this is undefined.
    let (text, mut batch) = ("log((x - 1.5)^2 + (y - 1.75)^2 - 0.1)", of_mesh(&prism(&U, 1.0)));
    batch.push_shell(&Mesh::new(U.map(|[x, y]| [x, y, 0.0]).into(), [Vec::from_iter(0..8)]));
    let want = integral(cpu(), &of_polytope(Polytope::polygon(&[U]).unwrap()), text, Method::auto()).value();
    for got in cpu().integrate(&batch, &text.parse().unwrap(), Method::auto()).unwrap() {
        assert_eq!(got.as_ref().unwrap().status(), Status::Ok);
        assert_near(got.unwrap().value(), want, 2e-8);
    }
}

#[test]
fn a_large_angle_keeps_its_digits() {
    for subject in all() {
        assert_ok(subject, &crate::shapes::interval(1000.0, 1001.0), "sin(x)", 1000.0_f64.cos() - 1001.0_f64.cos());
    }
}
