//! The weights of the series' terms, and bounds on what truncation leaves out.
//!
//! Write f = Σ fⱼ with fⱼ homogeneous of degree j about z₀. If |f − f(z₀)| ≤ M along every ray up to ρ times the
//! distance to the faces, then |fⱼ| ≤ M ρ⁻ʲ on the faces, and ∫fⱼ = Σ h ∫_F fⱼ / (m + j). Each bound below is a sum over
//! j of that, in units of M × Σ|h||F| / m.

use std::sync::LazyLock;

use num_complex::Complex64;

use super::Rule;
use crate::integrand::RADII;
use crate::limits;

/// A bound for each ρ of [`RADII`], in units of that ρ's M.
pub(super) type Tail = [f64; RADII.len()];

/// Weights of terms `0..=order` for a jet's Taylor coefficients: (−1)ᵏ k! (m − 1)! / (m + k)!.
pub(super) fn term_weights(dimension: usize, order: usize) -> impl Iterator<Item = f64> {
    (0..=order).scan(1.0, move |weight, k| {
        *weight *= if k == 0 { 1.0 } else { -(k as f64) } / (dimension + k) as f64;
        Some(*weight)
    })
}

/// The tails for bodies of one dimension m, by order or degree.
pub(super) struct Tails {
    /// Of the series after term k. By the remainder formula it misses C(j, k + 1) / C(m + k, m − 1) of ∫fⱼ.
    pub series: Vec<Tail>,
    /// Of the closed form without the fⱼ above degree k.
    pub closed_form: Vec<Tail>,
    /// Of a face rule of degree k, which misses at most twice each such fⱼ. The ends of an interval need no rule.
    pub face_rule: Vec<Tail>,
}

impl Tails {
    pub fn new(dimension: usize) -> Self {
        let m = dimension as f64;
        let share = |k: usize| m / (m + k as f64 + 1.0);
        let series = term_weights(dimension, limits::DEGREE).enumerate().map(|(k, weight)| {
            let missed = weight.abs() * (k + 1) as f64;
            RADII.map(|rho| if rho > 2.0 { share(k) * missed * rho / (rho - 1.0).powi(k as i32 + 2) } else { f64::NAN })
        });
        let closed_form: Vec<Tail> = (0..=2 * limits::DEGREE).map(|k| taylor_tail(k).map(|x| share(k) * x)).collect();
        let twice = if dimension == 1 { 0.0 } else { 2.0 };
        let mut face_rule: Vec<Tail> = closed_form.iter().map(|tail| tail.map(|x| twice * x)).collect();
        if dimension == 3 {
            ON_TRIANGLES.iter().for_each(|(degree, tail)| face_rule[*degree] = tail.map(|x| share(*degree) * x));
        }
        Self { series: series.collect(), closed_form, face_rule }
    }
}

/// For the rules that small cells get: Σ ρ⁻ʲ times the share of fⱼ that the rule may miss, which for the first few j is
/// far below 2.
static ON_TRIANGLES: LazyLock<Vec<(usize, Tail)>> = LazyLock::new(|| {
    const HIGHEST: usize = 9;
    const NEAR: usize = 3;
    let exact = means(&Rule::new(3, HIGHEST + NEAR), HIGHEST + NEAR);
    let tail = |degree: usize| {
        let (rule, mut tail) = (Rule::new(3, degree), taylor_tail(degree + NEAR).map(|x| 2.0 * x));
        let means = means(&rule, degree + NEAR);
        for j in rule.degree + 1..=degree + NEAR {
            let missed = most_missed(j, rule.degree, |p, q| (means[p][q] - exact[p][q]).norm_sqr()).min(2.0);
            tail.iter_mut().zip(RADII).for_each(|(sum, rho)| *sum += missed * rho.powi(-(j as i32)));
        }
        (degree, tail)
    };
    (2..=HIGHEST).map(tail).collect()
});

/// What a rule gives for ζᵖ ζ′^q, where ζ and ζ′ are λ₀ + ωλ₁ + ω²λ₂ for the two complex cube roots ω of 1.
fn means(rule: &Rule, highest: usize) -> Vec<Vec<Complex64>> {
    let mut means = vec![vec![Complex64::ZERO; highest + 1]; highest + 1];
    for (weight, shares) in rule.iter() {
        let zeta = Complex64::new(shares[0] - 0.5 * (shares[1] + shares[2]), 0.75_f64.sqrt() * (shares[1] - shares[2]));
        let powers = |first: Complex64, base: Complex64| std::iter::successors(Some(first), move |x| Some(x * base));
        for (row, first) in means.iter_mut().zip(powers(weight.into(), zeta)) {
            row.iter_mut().zip(powers(first, zeta.conj())).for_each(|(mean, term)| *mean += term);
        }
    }
    means
}

/// The most that a rule of some degree misses of fⱼ, given the squares of what it misses of each ζᵖ ζ′^q.
///
/// The bound on fⱼ holds for complex barycentric coordinates λ as well, wherever Σ|λᵢ| ≤ 1. With s = Σλᵢ, that takes in
/// each torus |s| = α, |ζ| = |ζ′| = β with α² + 2β² = 1. Parseval's identity there bounds the coefficients of fⱼ in s, ζ
/// and ζ′, and Cauchy and Schwarz's inequality what is missed of them all.
fn most_missed(j: usize, degree: usize, squared: impl Fn(usize, usize) -> f64) -> f64 {
    let alpha_squared = (j - degree - 1) as f64 / (2 * j) as f64;
    let beta_squared = 0.5 * (1.0 - alpha_squared);
    let level = |n: usize| {
        let sum: f64 = (0..=n).map(|p| squared(p, n - p)).sum();
        sum / (alpha_squared.powi((j - n) as i32) * beta_squared.powi(n as i32))
    };
    (degree + 1..=j).map(level).sum::<f64>().sqrt()
}

/// Σ ρ⁻ʲ over j > `degree`.
pub(super) fn taylor_tail(degree: usize) -> Tail {
    RADII.map(|rho| if rho > 1.0 { rho.powi(-(degree as i32)) / (rho - 1.0) } else { f64::NAN })
}

/// The best of the bounds, given each ρ's M. A ρ that says nothing is NaN, and is passed over.
#[inline]
pub(super) fn least(tail: &Tail, radii: &Tail) -> f64 {
    tail.iter().zip(radii).map(|(a, b)| a * b).fold(f64::INFINITY, |best, x| if x < best { x } else { best })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// With corners at −1 and 1 or between, the j-th power of a form is as large as fⱼ may be.
    #[test]
    fn no_power_of_a_form_is_missed_by_more_than_the_bound() {
        let (exact, rng) = (Rule::new(3, 20), &mut fastrand::Rng::with_seed(1));
        for (degree, tail) in ON_TRIANGLES.iter() {
            let rule = Rule::new(3, *degree);
            let missed = |j: usize, corners: [Complex64; 3]| {
                let power = |x: &[f64]| (0..3).map(|i| corners[i] * x[i]).sum::<Complex64>().powu(j as u32);
                let mean = |rule: &Rule| rule.iter().map(|(weight, x)| weight * power(x)).sum::<Complex64>();
                (mean(&rule) - mean(&exact)).norm()
            };
            let mut worst = [0.0_f64; 21];
            for _ in 0..200 {
                let corners = [(); 3].map(|()| Complex64::cis(std::f64::consts::TAU * rng.f64()));
                (degree + 1..=20).for_each(|j| worst[j] = worst[j].max(missed(j, corners)));
            }
            for (rho, bound) in RADII.iter().zip(tail).skip(1) {
                let sum: f64 = (0..).zip(worst).map(|(j, worst)| worst * rho.powi(-j)).sum();
                assert!(sum <= *bound, "degree {degree}, ρ = {rho}: {sum} > {bound}");
            }
            assert!(tail[6] < 0.25 * taylor_tail(*degree)[6] || *degree < 4, "degree {degree}");
        }
    }
}
