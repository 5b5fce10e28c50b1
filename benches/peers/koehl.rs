//! The baseline for moments: Koehl's recursion over the tetrahedra from the origin, one triangle at a time.
//!
//! The degree is a constant, so the compiler unrolls the loops and drops their tests.

use crate::bodies::Solid;

/// α! / (|α| + 3)! in graded order.
pub fn factors(degree: usize) -> Vec<f64> {
    let factorial = |n: usize| (1..=n).map(|k| k as f64).product::<f64>();
    let exponents = (0..=degree).flat_map(|d| (0..=d).flat_map(move |r| (0..=r).map(move |k| [d - r, r - k, k])));
    exponents.map(|[i, j, k]| factorial(i) * factorial(j) * factorial(k) / factorial(i + j + k + 3)).collect()
}

/// The `COUNT` moments up to `DEGREE`, with fused multiplications if `FUSED`.
#[inline(always)]
pub fn moments<const DEGREE: usize, const COUNT: usize, const FUSED: bool>(solid: &Solid, factors: &[f64]) -> Vec<f64> {
    let mut sums = [0.0; COUNT];
    let mut terms = [[0.0; 3]; COUNT];
    for triangle in &solid.triangles {
        let corners @ [a, b, c] = triangle.map(|index| solid.vertices[index as usize]);
        let weight = a[0] * (b[1] * c[2] - b[2] * c[1])
            + a[1] * (b[2] * c[0] - b[0] * c[2])
            + a[2] * (b[0] * c[1] - b[1] * c[0]);
        terms[0] = [weight; 3];
        sums[0] += weight;
        macro_rules! degrees {
            ($($d:literal)+) => {$(
                if $d <= DEGREE {
                    level::<$d, COUNT, FUSED>(&corners, &mut terms, &mut sums);
                }
            )+};
        }
        degrees!(1 2 3 4 5 6 7 8);
    }
    sums.iter().zip(factors).map(|(sum, factor)| sum * factor).collect()
}

#[inline(always)]
fn level<const D: usize, const COUNT: usize, const FUSED: bool>(
    corners: &[[f64; 3]; 3],
    terms: &mut [[f64; 3]; COUNT],
    sums: &mut [f64; COUNT],
) {
    let (start, before) = (D * (D + 1) * (D + 2) / 6, (D - 1) * D * (D + 1) / 6);
    let add = |x: f64, y: f64, sum: f64| if FUSED { x.mul_add(y, sum) } else { x * y + sum };
    macro_rules! rows {
        ($($r:literal)+) => {$(
            for k in 0..if $r + 1 < D + 2 { $r + 1 } else { 0 } {
                let (place, mut sum) = ($r * ($r + 1) / 2 + k, -0.0);
                for (corner, [x, y, z]) in corners.iter().enumerate() {
                    if $r < D {
                        sum = add(*x, terms[before + place][corner], sum);
                    }
                    if k != $r {
                        sum = add(*y, terms[before + place - $r][corner], sum);
                    }
                    if k > 0 {
                        sum = add(*z, terms[before + place - $r - 1][corner], sum);
                    }
                    terms[start + place][corner] = sum;
                }
                sums[start + place] += sum;
            }
        )+};
    }
    rows!(0 1 2 3 4 5 6 7 8);
}
