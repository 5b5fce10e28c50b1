//! From sums to mass properties, with a body in each lane.

use fearless_simd::prelude::*;

use super::lanes::{Lanes, Vec3};
use super::principal::principal;
use crate::backend::sums::MassSums;
use crate::geometry::{check_volume, out_of_range};
use crate::{MassProperties, Outcome};

/// The properties of one body in each lane.
pub(super) struct Finished<S: Simd> {
    volume: Lanes<S, f64>,
    boundary: Lanes<S, f64>,
    /// The size of the terms that gave the volume: the area times the body's reach from the origin.
    scale: Lanes<S, f64>,
    centroid: Vec3<S, f64>,
    inertia: [Lanes<S, f64>; 6],
    moments: [Lanes<S, f64>; 3],
    axes: [Vec3<S, f64>; 2],
}

impl<S: Simd> Finished<S> {
    /// `sums` has one body for each lane.
    #[inline(always)]
    pub fn new(simd: S, sums: &[MassSums]) -> Self {
        macro_rules! lanes {
            ($field:ident, $($index:expr),+) => {
                [$(Lanes::<S, f64>::from_fn(simd, |lane| sums[lane].$field[$index])),+]
            };
        }
        let [weight, area] = lanes!(columns, 0, MassSums::AREA);
        let first = Vec3::<S, f64>(lanes!(columns, 1, 2, 3));
        let [xx, xy, xz, yy, yz, zz] = lanes!(columns, 4, 5, 6, 7, 8, 9);

        let per_weight = weight.recip();
        let arm = first.scaled(per_weight * 0.25);
        let reach = ((xx + yy + zz) * per_weight * 0.05).abs().sqrt();
        let ([x, y, z], [u, v, w]) = (first.scaled(Lanes::<S, f64>::splat(simd, 1.0 / 24.0)).0, arm.0);
        let second = 1.0 / 120.0;
        let (xx, yy, zz) = (xx.mul_sub(second, x * u), yy.mul_sub(second, y * v), zz.mul_sub(second, z * w));
        let (xy, xz, yz) = (x.mul_sub(v, xy * second), x.mul_sub(w, xz * second), y.mul_sub(w, yz * second));
        let inertia = [yy + zz, xy + 0.0, xz + 0.0, xx + zz, yz + 0.0, xx + yy];
        let (moments, axes) = principal(simd, inertia);
        let centroid = arm + Vec3(lanes!(shift, 0, 1, 2)) + Vec3(lanes!(origin, 0, 1, 2));
        Self { volume: weight / 6.0, boundary: area * 0.5, scale: area * 0.5 * reach, centroid, inertia, moments, axes }
    }

    #[inline(always)]
    pub fn get(&self, lane: usize) -> Outcome<MassProperties> {
        let vector = |[x, y, z]: &[Lanes<S, f64>; 3]| [x[lane], y[lane], z[lane]];
        check_volume(self.volume[lane], self.scale[lane])?;
        if !(1e-290..f64::MAX).contains(&self.moments[2][lane]) {
            return Err(out_of_range());
        }
        Ok(MassProperties {
            volume: self.volume[lane],
            boundary: self.boundary[lane],
            density: 1.0,
            centroid: vector(&self.centroid.0),
            inertia: std::array::from_fn(|entry| self.inertia[entry][lane]),
            principal_moments: vector(&self.moments),
            principal_axes: [vector(&self.axes[0].0), vector(&self.axes[1].0)],
        })
    }
}
