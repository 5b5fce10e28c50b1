//! A name for each single number of a field.

use polyflux::rows::{Field, exponents};

/// x, y, z, x4, x5, …
fn axis(axis: usize) -> String {
    ["x", "y", "z"].get(axis).map_or_else(|| format!("x{}", axis + 1), |&name| name.into())
}

/// 1, x, y, z, x^2, x*y, … in a space of n dimensions.
pub fn monomials(n: usize, degree: usize) -> impl Iterator<Item = String> {
    let factor = |(index, &exponent): (usize, &usize)| match exponent {
        0 => None,
        1 => Some(axis(index)),
        _ => Some(format!("{}^{exponent}", axis(index))),
    };
    exponents(n).take_while(move |exponents| exponents.iter().sum::<usize>() <= degree).map(move |exponents| {
        let factors: Vec<_> = exponents.iter().enumerate().filter_map(factor).collect();
        if factors.is_empty() { "1".into() } else { factors.join("*") }
    })
}

/// The names of a field's numbers in a space of n dimensions, in their order. A larger space has all of them too.
pub fn names(field: Field, n: usize, degree: usize) -> Vec<String> {
    let pairs = (0..n).flat_map(|i| (0..n).map(move |j| (i, j)));
    match field {
        Field::Centroid => (0..n).map(|i| format!("centroid_{}", axis(i))).collect(),
        Field::Inertia => pairs.map(|(i, j)| format!("inertia_{}{}", axis(i), axis(j))).collect(),
        Field::PrincipalMoments => (1..=n).map(|i| format!("principal_moment_{i}")).collect(),
        Field::PrincipalAxes => pairs.map(|(i, j)| format!("principal_axis_{}_{}", i + 1, axis(j))).collect(),
        Field::Moments => monomials(n, degree).map(|monomial| format!("moment_{monomial}")).collect(),
        _ => vec![field.name().into()],
    }
}
