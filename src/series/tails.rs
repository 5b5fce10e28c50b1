//! The weights of the series' terms, and bounds on what truncation leaves out.
//!
//! Write f = Σ fⱼ with fⱼ homogeneous of degree j about z₀. If |f − f(z₀)| ≤ M along every ray up to ρ times the
//! distance to the faces, then |fⱼ| ≤ M ρ⁻ʲ on the faces, and ∫fⱼ = Σ h ∫_F fⱼ / (m + j). Each bound below is a sum over
//! j of that, in units of M × Σ|h||F| / m.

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
        let face_rule = closed_form.iter().map(|tail| tail.map(|x| twice * x)).collect();
        Self { series: series.collect(), closed_form, face_rule }
    }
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
