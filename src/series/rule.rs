//! Quadrature rules on a simplex, all with positive weights and inner points, as the error bound needs.
//!
//! On a triangle they are Dunavant's ("High degree efficient symmetrical Gaussian quadrature rules for the triangle",
//! 1985) where those have such weights and points. The others are Stroud's conical products ("Approximate Calculation
//! of Multiple Integrals", 1971).

use nalgebra::DMatrix;

use crate::limits;
use crate::sort::Arrange;

/// A rule whose weights add up to 1.
#[derive(Debug)]
pub(crate) struct Rule {
    pub corners: usize,
    /// It is exact up to this degree.
    pub degree: usize,
    /// For each point, its weight and then its barycentric coordinates.
    pub rows: Vec<f64>,
}

/// The degrees and orbits of Dunavant's symmetric rules on a triangle, solved to full precision. An orbit is a weight
/// and then nothing for the centre, a for the permutations of (a, a, 1 − 2a), or a, b for those of (a, b, 1 − a − b).
#[rustfmt::skip]
const SYMMETRIC: [(usize, &[&[f64]]); 6] = [
    (2, &[&[1.0 / 3.0, 1.0 / 6.0]]),
    (4, &[&[0.22338158967801147, 0.4459484909159649], &[0.10995174365532187, 0.09157621350977074]]),
    (5, &[&[0.225], &[0.1323941527885062, 0.4701420641051151], &[0.12593918054482714, 0.10128650732345634]]),
    (6, &[&[0.11678627572637937, 0.24928674517091043], &[0.05084490637020682, 0.06308901449150223],
          &[0.08285107561837357, 0.053145049844816945, 0.3103524510337844]]),
    (8, &[&[0.14431560767778717], &[0.09509163426728462, 0.4592925882927232],
          &[0.10321737053471824, 0.1705693077517602], &[0.03245849762319808, 0.05054722831703098],
          &[0.027230314174434993, 0.008394777409957605, 0.2631128296346381]]),
    (9, &[&[0.09713579628279884], &[0.03133470022713907, 0.4896825191987376],
          &[0.07782754100477428, 0.43708959149293664], &[0.07964773892721025, 0.18820353561903272],
          &[0.02557767565869803, 0.04472951339445271],
          &[0.043283539377289376, 0.036838412054736286, 0.2219629891607657]]),
];

impl Rule {
    /// The rule with the fewest points that reaches `degree`, which must not be above [`Rule::highest_degree`].
    pub fn new(corners: usize, degree: usize) -> Self {
        match SYMMETRIC.iter().find(|(reached, _)| *reached >= degree) {
            Some((reached, orbits)) if corners == 3 && ![0, 1, 3].contains(&degree) => {
                Self { corners, degree: *reached, rows: orbits.iter().flat_map(|orbit| points(orbit)).collect() }
            }
            _ => Self::conical(corners, degree / 2 + 1),
        }
    }

    /// The highest degree whose rule stays within the limit of points.
    pub fn highest_degree(corners: usize) -> usize {
        let fits = |side: &usize| (*side as f64).powi(corners as i32 - 1) <= limits::FACE_POINTS as f64;
        2 * (1..=limits::DEGREE).take_while(fits).count() - 1
    }

    pub fn len(&self) -> usize {
        self.rows.len() / (1 + self.corners)
    }

    /// Each point's weight and barycentric coordinates.
    pub fn iter(&self) -> impl Iterator<Item = (f64, &[f64])> {
        self.rows.chunks_exact(1 + self.corners).map(|row| (row[0], &row[1..]))
    }

    /// A simplex is a cone over the one before it, so its rule is that one's times a Gauss rule along the cone.
    fn conical(corners: usize, side: usize) -> Self {
        let mut rule = Self { corners: 1, degree: 2 * limits::DEGREE, rows: vec![1.0, 1.0] };
        while rule.corners < corners {
            let mut rows = Vec::new();
            for (t, share) in gauss_jacobi(side, rule.corners - 1) {
                for (weight, base) in rule.iter() {
                    rows.extend([weight * share, 1.0 - t].into_iter().chain(base.iter().map(|x| x * t)));
                }
            }
            rule = Self { corners: rule.corners + 1, degree: 2 * side - 1, rows };
        }
        rule
    }
}

fn points(orbit: &[f64]) -> Vec<f64> {
    let turns = |weight: f64, a: f64, b: f64, c: f64| [weight, a, b, c, weight, b, c, a, weight, c, a, b];
    match *orbit {
        [weight, a, b] => [turns(weight, a, b, 1.0 - a - b), turns(weight, b, a, 1.0 - a - b)].concat(),
        [weight, a] => turns(weight, a, a, 1.0 - 2.0 * a).into(),
        _ => vec![orbit[0], 1.0 / 3.0, 1.0 / 3.0, 1.0 / 3.0],
    }
}

/// The nodes of the Gauss rule for the weight t^`power` on [0, 1], with weights that add up to 1. They are the
/// eigenvalues of the Jacobi matrix (Golub and Welsch, "Calculation of Gauss quadrature rules", 1969).
fn gauss_jacobi(count: usize, power: usize) -> Vec<(f64, f64)> {
    // The orthonormal polynomials follow t pₖ = eₖ₊₁ pₖ₊₁ + dₖ pₖ + eₖ pₖ₋₁, with d on the diagonal and e off it.
    let b = power as f64;
    let diagonal = |k: usize| match (k, 2.0 * k as f64 + b) {
        (0, _) => (b + 1.0) / (b + 2.0),
        (_, s) => 0.5 + 0.5 * b * b / (s * (s + 2.0)),
    };
    let off_diagonal = |k: usize| match (k as f64, 2.0 * k as f64 + b) {
        (0.0, _) => 0.0,
        (k, s) => k * (k + b) / (s * (s * s - 1.0).sqrt()),
    };
    let entry = |i: usize, j: usize| [diagonal(i), off_diagonal(i.max(j))].get(i.abs_diff(j)).copied().unwrap_or(0.0);
    let mut nodes: Vec<f64> = DMatrix::from_fn(count, count, entry).symmetric_eigenvalues().data.into();
    nodes.arrange_by(f64::total_cmp);

    // Σ pₖ² up to count − 1 is 1 / weight, and near a node it is also e × p′ × the last pₖ: one step of Newton's.
    let evaluate = |t: f64| {
        let mut before = 0.0;
        let mut value = 1.0;
        let mut squares = 0.0;
        for k in 0..count {
            squares += value * value;
            (before, value) = (value, ((t - diagonal(k)) * value - off_diagonal(k) * before) / off_diagonal(k + 1));
        }
        (t - value * off_diagonal(count) * before / squares, 1.0 / squares)
    };
    nodes.into_iter().map(|t| evaluate(evaluate(t).0)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::factorial;

    #[test]
    fn each_rule_gives_dirichlets_integrals_up_to_its_degree() {
        for (corners, degree) in (0..=40).flat_map(|degree| [(2, degree), (3, degree), (5, degree.min(9))]) {
            let rule = Rule::new(corners, degree);
            assert!(rule.degree >= degree && rule.rows.iter().all(|&x| x > 0.0));
            for (i, j) in (0..=rule.degree).flat_map(|i| [(i, 0), (i, rule.degree - i)]) {
                let sum: f64 = rule.iter().map(|(w, x)| w * x[0].powi(i as i32) * x[1].powi(j as i32)).sum();
                let exact = factorial(corners - 1) * factorial(i) * factorial(j) / factorial(corners - 1 + i + j);
                assert!((sum / exact - 1.0).abs() < 3e-14, "{corners} corners, degree {degree}: {i}, {j}");
            }
        }
    }
}
