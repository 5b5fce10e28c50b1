//! The paper's own statements.

use std::f64::consts::E;

use fastrand::Rng;
use polyflux::nalgebra::Vector3;
use polyflux::{Batch, Complex64, Integrand, Method, Note, Polytope, Series, Status};

use crate::bodies::{Solid, batch, vector};
use crate::setup::{all, assert_near, cpu, integral, reference};
use crate::shapes::{U, by_gauss, cube, cuboid, factorial, interval, of_mesh, of_polytope, prism};

/// Each rule on an interval, with its degree of exactness.
fn interval_rules() -> Vec<(Method, i32)> {
    let mut rules = vec![(Method::trapezoid(), 1)];
    for order in 0..4 {
        let (series, degree) = (Series::new(order), order as i32);
        rules.extend(
            [series.clone().about_left_end(), series.clone().about_right_end()].map(|end| (end.into(), degree)),
        );
        rules.extend(
            [series.into(), Method::midpoint_value(order), Method::recursive(order)]
                .map(|centred| (centred, degree | 1)),
        );
    }
    rules.extend(
        [(1, 1), (1, 2), (3, 1), (3, 2)]
            .map(|(order, root)| (Method::complex_shift_with_root(order, root), order as i32 + 2)),
    );
    rules
}

#[test]
fn the_four_term_rule_has_the_weights_of_table_1() {
    let root5 = 5.0_f64.sqrt();
    let table = [
        (2, [0.5, root5 / 10.0, (3.0 * root5 - 5.0) / 20.0, (root5 - 2.0) / 10.0]),
        (1, [0.5, -root5 / 10.0, -(5.0 + 3.0 * root5) / 20.0, -(root5 + 2.0) / 10.0]),
    ];
    for subject in all() {
        for (root, parts) in table {
            for (k, part) in parts.into_iter().enumerate() {
                // Of the four derivatives at both ends, this has only the k-th at 1, which is k!.
                let cut_off =
                    ["(1 - 4*u + 10*u^2 - 20*u^3)", "(1 - 4*u + 10*u^2)", "(1 - 4*u)", "1"][k].replace('u', "(x - 1)");
                let f = format!("x^4 * (x - 1)^{k} * {cut_off}");
                let got =
                    integral(&subject.integrator, &interval(0.0, 1.0), &f, Method::complex_shift_with_root(3, root));
                assert_near(got.value() * (k + 1) as f64 * (-1.0_f64).powi(k as i32), part, subject.accuracy);
            }
        }
    }
}

#[test]
fn each_rule_on_an_interval_is_exact_to_its_degree_and_no_further() {
    for (method, degree) in interval_rules() {
        let power = |k: i32| integral(cpu(), &interval(0.5, 2.0), &format!("x^{k}"), method.clone());
        let exact = |k: i32| (2.0_f64.powi(k + 1) - 0.5_f64.powi(k + 1)) / f64::from(k + 1);
        assert_near(power(degree).value(), exact(degree), 1e-13);
        assert_eq!(
            (power(degree).status(), power(degree + 1).notes()),
            (Status::Ok, &[Note::Truncated][..]),
            "{method:?}"
        );
        let error = (power(degree + 1).value() - exact(degree + 1)).abs();
        assert!(error > 1e-4 && error <= power(degree + 1).error_estimate().unwrap(), "{method:?}");
    }
}

#[test]
fn each_rule_on_an_interval_converges_at_its_order() {
    for (method, degree) in interval_rules() {
        let error =
            |h: f64| (integral(cpu(), &interval(-h, h), "exp(x)", method.clone()).value() - 2.0 * h.sinh()).abs();
        assert_near((error(0.1) / error(0.05)).log2(), f64::from(degree + 2), 0.1);
    }
}

#[test]
fn the_root_nearest_minus_one_is_the_default() {
    let error = |method: Method| (integral(cpu(), &interval(0.0, 1.0), "exp(x)", method).value() - (E - 1.0)).abs();
    assert_near(error(Method::complex_shift(3)), 1.1e-5, 0.1e-5);
    assert_near(error(Method::complex_shift_with_root(3, 1)), 5.1e-4, 0.1e-4);
}

#[test]
fn the_rules_in_space_are_exact_to_their_degree_and_converge_at_their_order() {
    let solid = Solid::hull(&mut Rng::with_seed(1), 9);
    let rules = [
        (Method::trapezoid(), 1),
        (Series::new(0).into(), 1),
        (Series::new(3).into(), 3),
        (Method::recursive(2), 2),
        (Method::recursive(3), 3),
        (Method::midpoint_value(2), 2),
    ];
    for (method, degree) in rules {
        let f = format!("(0.5 + x - 2*y + z)^{degree}");
        let want = by_gauss(&solid, 4, &|x| (0.5 + x[0] - 2.0 * x[1] + x[2]).powi(degree));
        for subject in all() {
            let got = integral(&subject.integrator, &batch(std::slice::from_ref(&solid)), &f, method.clone());
            assert_near(got.value(), want, subject.accuracy * want.abs());
            assert_eq!(got.status(), Status::Ok, "{method:?}");
        }
        let error = |h: f64| {
            let small = [solid.clone().map(|v| v * h)];
            let want = by_gauss(&small[0], 6, &|x| (x[0] - 2.0 * x[1] + x[2]).exp());
            (integral(cpu(), &batch(&small), "exp(x - 2*y + z)", method.clone()).value() / want - 1.0).abs()
        };
        let h = if degree < 3 { 0.001 } else { 0.008 };
        assert_near((error(h) / error(h / 2.0)).log2(), f64::from(degree + 1), 0.2);
    }
}

#[test]
fn the_centroid_is_found_at_any_size_whose_volume_is_in_range() {
    for subject in all() {
        for (n, power) in (1..=3).flat_map(|n| [-270, -255, 0, 255, 270].map(|power| (n, power))) {
            let side = 10.0_f64.powi(power / n as i32);
            let (solid, want) = ([cuboid([0.0; 3], [side; 3])], side.powi(n as i32) / 2.0);
            let polytope = of_polytope(Polytope::cuboid(&vec![0.0; n], &vec![side; n]).unwrap());
            for body in [Some(polytope), (n == 3).then(|| batch(&solid))].iter().flatten() {
                for method in [Series::new(0).into(), Method::trapezoid(), Method::auto()] {
                    let got = integral(&subject.integrator, body, &format!("{:e} * x", side.recip()), method);
                    assert_eq!(got.status(), Status::Ok);
                    assert_near(got.value() / want, 1.0, subject.accuracy);
                }
            }
        }
    }
}

#[test]
fn the_trapezoid_rule_takes_each_polygon_face_at_its_centroid() {
    let cube = of_mesh(&prism(&[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]], 1.0));
    for subject in all() {
        let got = integral(&subject.integrator, &cube, "exp(x)", Method::trapezoid());
        assert_near(got.value(), (1.0 + E + 4.0 * E.sqrt()) / 6.0, subject.accuracy);
    }
}

#[test]
fn the_truncated_series_misses_exactly_the_remainder() {
    let solid = [Solid::hull(&mut Rng::with_seed(2), 10)];
    let (a, z0) = (
        Vector3::new(0.7, -1.1, 0.4),
        [Complex64::new(0.2, 0.3), Complex64::new(-0.1, 0.0), Complex64::new(0.4, -0.2)],
    );
    let f = |x: &[f64]| a.dot(&Vector3::from_column_slice(x)).exp();
    for (order, z0) in [0, 1, 4].into_iter().flat_map(|order| [(order, z0), (order, z0.map(|z| z.re.into()))]) {
        // For exp(a·x), ∇ᵏf : (x − z₀)ᵏ is (a·(x − z₀))ᵏ f.
        let integrand =
            |x: &[f64]| (0..3).map(|i| a[i] * (x[i] - z0[i])).sum::<Complex64>().powu(order as u32 + 1) * f(x);
        let parts = [by_gauss(&solid[0], 10, &|x| integrand(x).re), by_gauss(&solid[0], 10, &|x| integrand(x).im)];
        let remainder =
            Complex64::new(parts[0], parts[1]) * 2.0 * (-1.0_f64).powi(order as i32 + 1) / factorial(3 + order);
        let want = by_gauss(&solid[0], 10, &f) - remainder;
        for subject in all() {
            let got = integral(
                &subject.integrator,
                &batch(&solid),
                "exp(0.7*x - 1.1*y + 0.4*z)",
                Series::new(order).about(&z0),
            );
            assert_near(got.value(), want.re, subject.accuracy);
            assert_near(got.imaginary().unwrap_or(0.0), want.im, subject.accuracy);
            assert!(remainder.norm() <= got.error_estimate().unwrap());
        }
    }
}

#[test]
fn the_converged_series_does_not_depend_on_z0() {
    let (rng, body) = (&mut Rng::with_seed(3), of_polytope(Polytope::polygon(&[U]).unwrap()));
    let side = |a: f64, b: f64| 2.0 * ((b / 2.0).exp() - (a / 2.0).exp());
    let want = side(0.0, 3.0) * 3.0_f64.sin() - side(1.0, 2.0) * (3.0_f64.sin() - 1.0_f64.sin());
    for _ in 0..4 {
        let (re, im) = (vector(rng, 1.0), vector(rng, 1.0));
        let series = Series::new(32).about(&[Complex64::new(1.5 + re.x, im.x), Complex64::new(1.5 + re.y, im.y)]);
        for integrator in [reference(), cpu()] {
            let got = integral(integrator, &body, "exp(x/2) * cos(y)", series.clone());
            assert_near((got.value() - want).abs() + got.imaginary().unwrap().abs(), 0.0, 1e-12);
        }
    }
}

#[test]
fn the_closed_form_for_polynomials_equals_the_general_series() {
    let solid = [Solid::torus(8, 5).map(|v| v + Vector3::new(0.3, 0.5, 0.7))];
    for subject in all() {
        let closed = subject.integrator.moments(&batch(&solid), 6).unwrap().remove(0).unwrap().get(&[3, 1, 2]).unwrap();
        for method in [Series::new(6).into(), Series::new(9).about(&[0.5, 0.5, 0.5]).into(), Method::auto()] {
            assert_near(
                integral(&subject.integrator, &batch(&solid), "x^3 * y * z^2", method).value(),
                closed,
                subject.accuracy,
            );
        }
    }
}

#[test]
fn the_terms_come_one_by_one_with_a_bound_on_each_partial_sum() {
    for subject in all() {
        let series = Series::new(6).about_right_end();
        let terms = subject
            .integrator
            .terms(&interval(0.0, 1.0), &"exp(x)".parse().unwrap(), &series)
            .unwrap()
            .remove(0)
            .unwrap();
        let mut sum = 0.0;
        for (k, term) in terms.iter().enumerate() {
            assert_near(term.value().re * factorial(k + 1), 1.0, subject.accuracy);
            sum += term.value().re;
            assert!((E - 1.0 - sum).abs() <= term.error_estimate().unwrap());
        }
        assert_eq!(terms.len(), 7);
    }
}

#[test]
fn the_pointwise_expansion_and_its_remainder_add_up_to_the_function() {
    let f: Integrand = "sin(x*y) / (2 + z)".parse().unwrap();
    let expansion = f.expansion(&[0.4, 0.9, -0.3], &[Complex64::new(0.1, 0.2); 3], 5).unwrap();
    assert_near(
        (expansion.terms.iter().sum::<Complex64>() + expansion.remainder - 0.36_f64.sin() / 1.7).norm(),
        0.0,
        1e-15,
    );

    // In one dimension term k of exp is (−1)ᵏ (xᵏ⁺¹ eˣ)′ / (k + 1)!.
    let expansion = Integrand::variable(0).exp().expansion(&[2.0], &[0.0], 3).unwrap();
    assert_near(expansion.terms[3].re, -(4.0 * 8.0 + 16.0) * E * E / 24.0, 1e-13);
    assert_near(expansion.remainder.re, 16.0 * E * E / 24.0, 1e-13);
}

#[test]
fn the_bare_series_is_never_ok_where_it_diverges_or_is_blind() {
    for (f, want) in [("1/(1.2 - x)", 11.0_f64.ln()), ("exp(-400*x^2)", std::f64::consts::PI.sqrt() / 20.0)] {
        let got = integral(cpu(), &cube(1), f, Series::new(15));
        assert!((got.value() - want).abs() > 0.08 && got.status() == Status::Approximate);
        assert!(got.error_estimate().is_none_or(|bound| bound > 0.08));
        assert_near(integral(cpu(), &cube(1), f, Method::auto()).value(), want, 1e-9 * want);
    }
}

#[test]
fn face_integrals_are_good_near_a_pole() {
    // Term 0 about 0 is half of the integral over the square's sides.
    let side = |c: f64| 2.0 / c * (1.0 / c).atan();
    let want = 0.5 * (side(0.05) + side(2.05) + 2.0 * (2.05_f64.atan() - 0.05_f64.atan()));
    let got = integral(cpu(), &cube(2), "1/((1.05 - x)^2 + y^2)", Series::new(0));
    assert_near(got.value(), want, 1e-10 * want);
    assert_eq!(got.notes(), [Note::Truncated]);
}

#[test]
fn an_exact_rule_that_rounding_spoils_is_not_ok() {
    let peaked = integral(cpu(), &interval(0.0, 1.0), "(x*(1 - x))^20", Method::recursive(40));
    assert_eq!(peaked.notes(), [Note::Unconverged]);
    assert_eq!(integral(cpu(), &cube(2), "x*y^2", Method::recursive(3)).status(), Status::Ok);
    assert_eq!(integral(cpu(), &cube(2), "x^6 + y", Series::new(6).about(&[1e7, 0.0])).status(), Status::Approximate);
}

#[test]
fn settings_out_of_range_are_refused() {
    let methods = [
        Series::new(1_000_000).into(),
        Method::complex_shift(2),
        Method::complex_shift_with_root(3, 5),
        Method::tolerance(0.0),
        Method::tolerance(f64::NAN),
        Series::new(1).about(&[f64::NAN]).into(),
    ];
    assert!(methods.into_iter().all(|method| cpu().integrate(&Batch::new(), &1.0.into(), method).is_err()));
    let note = |method: Method| cpu().integrate(&cube(2), &1.0.into(), method).unwrap().remove(0).unwrap_err().note();
    assert_eq!(
        (note(Method::complex_shift(1)), note(Series::new(1).about(&[0.0]).into())),
        (Note::Unsupported, Note::Invalid)
    );
}
