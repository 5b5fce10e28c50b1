//! Principal moments and axes of one symmetric matrix of any size.
//!
//! Jacobi's rotations are used, and not nalgebra's QR iteration, because they keep the small moments of a thin body
//! to their own precision and leave a diagonal matrix exactly as it is.

use nalgebra::allocator::Allocator;
use nalgebra::{DefaultAllocator, Dim, OMatrix, OVector, U1};

/// An axis points where its largest component is positive. Each component counts this much less than the one before
/// it, so that rounding does not decide between the equal components of a diagonal axis.
pub(crate) const TIE_BREAK: f64 = 0.999;

/// Differences below this share of the diagonal are rounding noise, and turn no axis.
pub(crate) const NOISE: f64 = 8.0 * f64::EPSILON;

/// Ascending eigenvalues, and their eigenvectors as the columns of a rotation.
pub(crate) fn principal<D: Dim>(mut matrix: OMatrix<f64, D, D>) -> (OVector<f64, D>, OMatrix<f64, D, D>)
where
    DefaultAllocator: Allocator<D, D> + Allocator<D>,
{
    let (n, size) = (matrix.nrows(), matrix.shape_generic().0);
    let mut axes = OMatrix::identity_generic(size, size);
    for _sweep in 0..64 {
        let mut settled = true;
        for (p, q) in (0..n).flat_map(|p| (p + 1..n).map(move |q| (p, q))) {
            let (pp, qq, pq) = (matrix[(p, p)], matrix[(q, q)], matrix[(p, q)]);
            if pq.abs() > NOISE * pp.abs().sqrt() * qq.abs().sqrt() {
                settled = false;
                let cotangent = (qq - pp) / (2.0 * pq);
                let tangent = cotangent.signum() / (cotangent.abs() + cotangent.hypot(1.0));
                let cos = 1.0 / tangent.hypot(1.0);
                let turn = |a: f64, b: f64| (cos * (a - tangent * b), cos * (b + tangent * a));
                for k in 0..n {
                    (axes[(k, p)], axes[(k, q)]) = turn(axes[(k, p)], axes[(k, q)]);
                    (matrix[(k, p)], matrix[(k, q)]) = turn(matrix[(k, p)], matrix[(k, q)]);
                }
                for k in 0..n {
                    (matrix[(p, k)], matrix[(q, k)]) = (matrix[(k, p)], matrix[(k, q)]);
                }
                (matrix[(p, p)], matrix[(q, q)]) = (pp - tangent * pq, qq + tangent * pq);
                (matrix[(p, q)], matrix[(q, p)]) = (0.0, 0.0);
            }
        }
        if settled {
            break;
        }
    }

    // Rotations keep the handedness; each swap and each change of sign flips it.
    let mut moments = OVector::from_fn_generic(size, U1, |i, _| matrix[(i, i)]);
    let mut right_handed = true;
    for i in (1..n).flat_map(|end| (1..=end).rev()) {
        if moments[i] < moments[i - 1] * (1.0 - NOISE) {
            moments.swap_rows(i - 1, i);
            axes.swap_columns(i - 1, i);
            right_handed = !right_handed;
        }
    }
    for i in 0..n {
        moments[i] = moments[i].max(moments[i.saturating_sub(1)]);
        let weighted = axes.column(i);
        let weighted = weighted.iter().enumerate().map(|(k, x)| x * TIE_BREAK.powi(k as i32));
        let largest = weighted.fold(0.0, |best: f64, x| if x.abs() > best.abs() { x } else { best });
        if if i + 1 == n { !right_handed } else { largest < 0.0 } {
            axes.column_mut(i).neg_mut();
            right_handed = !right_handed;
        }
    }
    (moments, axes)
}
