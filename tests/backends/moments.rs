//! Moments of any degree.

use fastrand::Rng;
use polyflux::nalgebra::Vector3;
use polyflux::{About, Batch, Integrator, Moments, Note, limits};

use crate::bodies::{Solid, batch, pose};
use crate::setup::{all, assert_near, cpu};
use crate::shapes::{by_gauss, cube, cuboid, factorial, of_polytope, simplex};

fn moments(integrator: &Integrator, batch: &Batch, degree: usize, about: About) -> Moments {
    integrator.moments_about(batch, degree, about).unwrap().remove(0).unwrap()
}

/// All exponents in n variables of one total degree, in graded order.
fn exponents(n: usize, degree: usize) -> Vec<Vec<usize>> {
    match n {
        1 => vec![vec![degree]],
        _ => (0..=degree)
            .rev()
            .flat_map(|a| exponents(n - 1, degree - a).into_iter().map(move |rest| [vec![a], rest].concat()))
            .collect(),
    }
}

#[test]
fn each_moment_of_a_simplex_is_dirichlets_integral_in_graded_order() {
    for subject in all() {
        for (n, degree) in [(1, limits::DEGREE), (2, 40), (3, 32), (4, 7), (7, 4)] {
            let got = moments(&subject.integrator, &of_polytope(simplex(n)), degree, About::Origin);
            let all: Vec<_> = (0..=degree).flat_map(|degree| exponents(n, degree)).collect();
            assert_eq!((got.values().len(), got.dimension()), (all.len(), n));
            for (exponents, &value) in all.iter().zip(got.values()) {
                let want = exponents.iter().map(|&k| factorial(k)).product::<f64>()
                    / factorial(n + exponents.iter().sum::<usize>());
                assert_near(value / want, 1.0, subject.accuracy);
                assert_eq!(got.get(exponents), Some(value));
            }
            assert_eq!(got.get(&exponents(n, degree + 1)[0]), None);
        }
    }
}

#[test]
fn moments_of_a_torus_agree_with_a_gauss_rule() {
    let solid = [Solid::torus(7, 5).moved(&pose(&mut Rng::with_seed(1), 0.3))];
    let all_exponents: Vec<_> = (0..=5).flat_map(|degree| exponents(3, degree)).collect();
    let monomial = |e: &[usize], x: &[f64]| (0..3).map(|axis| x[axis].powi(e[axis] as i32)).product();
    let wanted: Vec<f64> = all_exponents.iter().map(|e| by_gauss(&solid[0], 4, &|x| monomial(e, x))).collect();
    for subject in all() {
        let got = moments(&subject.integrator, &batch(&solid), 5, About::Origin);
        got.values().iter().zip(&wanted).for_each(|(&got, &want)| assert_near(got, want, subject.accuracy * wanted[0]));
    }
}

#[test]
fn central_moments_of_a_grain_far_away_keep_their_digits() {
    let side = 2.0_f64.powi(-20);
    let solid = [cuboid([-side; 3], [side; 3]).map(|v| v + Vector3::new(1000.0, -3000.0, 7.0))];
    for subject in all() {
        let got = moments(&subject.integrator, &batch(&solid), 8, About::Centroid);
        assert_near(got.get(&[4, 2, 2]).unwrap() / side.powi(11), 8.0 / 45.0, subject.accuracy);
        assert_near(got.get(&[1, 0, 0]).unwrap() / side.powi(4), 0.0, 8.0 * subject.accuracy);
    }
}

#[test]
fn the_highest_moments_of_a_small_or_large_box_keep_their_digits() {
    for subject in all() {
        for (degree, power) in (1..=4).flat_map(|degree| (-40..=40).map(move |power| (degree, power))) {
            let sides = [1e-3, 1.0, 1e2].map(|share| share * 10.0_f64.powi(power));
            let got = moments(&subject.integrator, &batch(&[cuboid([0.0; 3], sides)]), degree, About::Origin);
            for (axis, side) in sides.iter().enumerate() {
                let want = sides.iter().product::<f64>() * side.powi(degree as i32) / (degree + 1) as f64;
                let exponents = [0, 1, 2].map(|k| if k == axis { degree } else { 0 });
                assert_near(got.get(&exponents).unwrap() / want, 1.0, subject.accuracy);
            }
        }
    }
}

#[test]
fn central_moments_of_a_lattice_start_at_its_centroid() {
    let got = moments(cpu(), &of_polytope(simplex(5)), 2, About::Centroid);
    assert_near(got.get(&[0, 1, 0, 0, 0]).unwrap(), 0.0, 1e-17);
    assert_near(got.get(&[0, 2, 0, 0, 0]).unwrap(), 2.0 / factorial(7) - 1.0 / (36.0 * factorial(5)), 1e-17);
}

#[test]
fn too_many_moments_are_refused_by_name() {
    assert!(cpu().moments(&cube(2), limits::DEGREE + 1).unwrap_err().to_string().contains("limit"));
    assert_eq!(cpu().moments(&of_polytope(simplex(12)), 30).unwrap().remove(0).unwrap_err().note(), Note::Limit);
}
