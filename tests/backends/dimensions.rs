//! Bodies in any dimension, and flat bodies in any space.

use fastrand::Rng;
use polyflux::nalgebra::{DMatrix, DVector};
use polyflux::{AffineMap, Batch, Integrand, Method, Note, Polytope, Series, Status};

use crate::bodies::uniform;
use crate::setup::{all, assert_near, cpu, integral};
use crate::shapes::{U, cube, factorial, of_polytope, prism, simplex};

#[test]
fn cubes_and_cross_polytopes_have_their_closed_forms() {
    for n in [4, 6, 8] {
        let tips = Vec::from_iter(
            (0..2 * n).map(|i| Vec::from_iter((0..n).map(|k| f64::from(k == i / 2) * [1.0, -1.0][i % 2]))),
        );
        let mut batch = cube(n);
        batch.push_polytope(Polytope::hull(&tips).unwrap());
        let (corners, m) = (2.0_f64.powi(n as i32), n as f64);
        // The volume, the boundary and ∫x².
        let wanted = [
            [corners, m * corners, corners / 3.0],
            [corners / factorial(n), corners * m.sqrt() / factorial(n - 1), 2.0 * corners / factorial(n + 2)],
        ];
        for subject in all() {
            for (got, [volume, boundary, second]) in
                subject.integrator.mass_properties_nd(&batch).unwrap().into_iter().zip(wanted)
            {
                let got = got.unwrap();
                assert_near(got.volume() / volume, 1.0, subject.accuracy);
                assert_near(got.boundary() / boundary, 1.0, subject.accuracy);
                assert_near(
                    (got.inertia() / (second * (m - 1.0)) - DMatrix::identity(n, n)).amax(),
                    0.0,
                    subject.accuracy,
                );
                assert_near(got.principal_axes().determinant(), 1.0, 1e-13);
            }
        }
    }
    assert_eq!(cpu().mass_properties(&cube(4)).unwrap().remove(0).unwrap_err().note(), Note::Unsupported);
}

#[test]
fn a_body_embedded_by_an_isometry_keeps_its_integrals() {
    let rng = &mut Rng::with_seed(1);
    let hole = [[0.2, 0.2], [0.8, 0.2], [0.5, 2.0]];
    let mut cloud =
        |m: usize| Polytope::hull(&Vec::from_iter((0..9).map(|_| Vec::from_iter((0..m).map(|_| rng.f64()))))).unwrap();
    for body in
        [Polytope::interval(0.5, 2.0).unwrap(), Polytope::polygon(&[&U[..], &hole]).unwrap(), cloud(3), cloud(4)]
    {
        let (m, n) = (body.dimension(), body.dimension() + 2);
        let axes = DMatrix::from_fn(n, m, |_, _| uniform(rng, -1.0, 1.0)).qr().q();
        let origin = DVector::from_fn(n, |_, _| uniform(rng, -5.0, 5.0));
        let own = |k: usize| {
            (0..n).fold(Integrand::from(0.0), |sum, i| sum + (Integrand::variable(i) - origin[i]) * axes[(i, k)])
        };
        let embedded = of_polytope(body.mapped(&AffineMap::new(origin.clone(), axes.clone()).unwrap()).unwrap());
        let body = of_polytope(body);
        let spread = |got: polyflux::MassPropertiesNd, n: usize| got.inertia().trace() / (n - 1) as f64;
        let square: Integrand = (0..m).fold(0.0.into(), |sum, k| sum + Integrand::variable(k).pow(2.0));
        let want = cpu().mass_properties_nd(&body).unwrap().remove(0).unwrap();
        let want_spread = cpu().integrate(&body, &square, Method::auto()).unwrap()[0].clone().unwrap().value()
            - want.volume() * want.centroid().norm_squared();
        for subject in all() {
            let got = subject.integrator.mass_properties_nd(&embedded).unwrap().remove(0).unwrap();
            assert_eq!(got.dimension(), m);
            assert_near(got.volume() / want.volume() + got.boundary() / want.boundary(), 2.0, subject.accuracy);
            assert_near((got.centroid() - &origin - &axes * want.centroid()).amax(), 0.0, subject.accuracy);
            assert_near(spread(got, n) / want_spread, 1.0, subject.accuracy);
            for method in [Method::auto(), Series::new(2).into(), Method::recursive(2), Method::trapezoid()] {
                let want = integral(cpu(), &body, &format!("exp(x1/2 - x{m}/3)"), method.clone());
                let got = subject
                    .integrator
                    .integrate(&embedded, &(own(0) / 2.0 - own(m - 1) / 3.0).exp(), method)
                    .unwrap()
                    .remove(0)
                    .unwrap();
                let within = if want.status() == Status::Ok { 200.0 } else { 1.0 } * subject.accuracy;
                assert_near(got.value() / want.value(), 1.0, within.min(1e-4));
                assert_eq!(got.status(), want.status());
            }
        }
    }
}

#[test]
fn a_polynomial_in_16_dimensions_is_dirichlets_integral() {
    let body = of_polytope(simplex(16));
    for subject in all() {
        for method in [Method::auto(), Method::recursive(6)] {
            let got = integral(&subject.integrator, &body, "x1^2 * x2 * x16^3", method);
            assert_near(got.value() * factorial(22) / 12.0, 1.0, subject.accuracy);
            assert_eq!(got.status(), Status::Ok);
        }
    }
}

#[test]
fn smooth_integrands_above_three_dimensions_meet_the_tolerance() {
    let cases = [
        (7, "exp(x1 - x7/2)", 256.0 * 1.0_f64.sinh() * 0.5_f64.sinh()),
        (4, "1/(1.2 - x4)", 8.0 * 11.0_f64.ln()),
        (5, "abs(x1 - x2)", 64.0 / 3.0),
        (4, "cos(x1 + x2 + x3 + x4)", (2.0 * 1.0_f64.sin()).powi(4)),
    ];
    for subject in all() {
        for (n, text, want) in cases {
            let got = integral(&subject.integrator, &cube(n), text, Method::auto());
            assert_eq!(got.status(), Status::Ok, "{text}: {got:?}");
            assert_near(got.value(), want, got.error_estimate().unwrap());
        }
    }
}

#[test]
fn a_fixed_rule_with_too_many_points_names_the_limit() {
    let got = cpu().integrate(&cube(10), &"exp(x1)".parse().unwrap(), Series::new(4)).unwrap().remove(0);
    assert_eq!(got.unwrap_err().note(), Note::Limit);
}

#[test]
fn a_surface_integral_is_the_sum_over_the_faces() {
    let mut batch = Batch::new();
    batch.push_shell(&prism(&U, 2.0));
    batch.push_boundary(&Polytope::cuboid(&[0.0; 4], &[1.0; 4]).unwrap());
    let e = 1.0_f64.exp();
    for subject in all() {
        let got = subject.integrator.integrate(&batch, &"exp(z)".parse().unwrap(), Method::auto()).unwrap();
        for (got, want) in got.into_iter().zip([7.0 * (1.0 + e * e) + 16.0 * (e * e - 1.0), 1.0 + e + 6.0 * (e - 1.0)])
        {
            let got = got.unwrap();
            assert_eq!(got.status(), Status::Ok);
            assert_near(got.value(), want, got.error_estimate().unwrap());
        }
    }
}

#[test]
fn rounding_stays_small_near_a_pole_and_in_a_cancelling_polynomial() {
    let c: f64 = 1.01;
    let near_pole = (c.powi(3) * 101.0_f64.ln() - c * c - c / 2.0 - 1.0 / 3.0) / 6.0;
    let cases = [
        (4, "1/(x1 + 0.01)", near_pole),
        (8, "(1 - x1 - x2 - x3 - x4 - x5 - x6 - x7 - x8)^5", factorial(5) / factorial(13)),
        (6, "(1 - x1 - x2 - x3 - x4 - x5 - x6) * x1 * x2 * x3 * x4 * x5 * x6", 1.0 / factorial(13)),
    ];
    for (n, text, want) in cases {
        let got = integral(cpu(), &of_polytope(simplex(n)), text, Method::auto());
        assert_eq!(got.status(), Status::Ok, "{text}: {got:?}");
        assert_near(got.value(), want, got.error_estimate().unwrap());
    }
}
