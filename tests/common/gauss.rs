//! Gauss rules, worked out without the library.

/// The nodes and weights of Gauss and Legendre's rule on [0, 1], by Newton's method.
pub fn legendre(count: usize) -> Vec<(f64, f64)> {
    let n = count as f64;
    let node = |i: usize| {
        let (mut x, mut slope) = ((std::f64::consts::PI * (i as f64 + 0.75) / (n + 0.5)).cos(), 1.0);
        for _ in 0..8 {
            let next = |(p, q): (f64, f64), k: f64| (q, ((2.0 * k + 1.0) * x * q - k * p) / (k + 1.0));
            let (before, value) = (1..count).map(|k| k as f64).fold((1.0, x), next);
            slope = n * (x * value - before) / (x * x - 1.0);
            x -= value / slope;
        }
        (0.5 * (1.0 - x), 1.0 / ((1.0 - x * x) * slope * slope))
    };
    (0..count).map(node).collect()
}

/// Σ weight × f over a product rule of `side` points a side, collapsed onto the simplex with these corners. The
/// weights add up to 1.
pub fn simplex_mean(corners: &[Vec<f64>], side: &[(f64, f64)], f: &dyn Fn(&[f64]) -> f64) -> f64 {
    let [apex, base @ ..] = corners else { return 0.0 };
    if base.is_empty() {
        return f(apex);
    }
    let slice = |&(t, weight): &(f64, f64)| {
        let shrunk: Vec<Vec<f64>> = base.iter().map(|x| x.iter().zip(apex).map(|(x, a)| a + t * (x - a)).collect()).collect();
        weight * base.len() as f64 * t.powi(base.len() as i32 - 1) * simplex_mean(&shrunk, side, f)
    };
    side.iter().map(slice).sum()
}
