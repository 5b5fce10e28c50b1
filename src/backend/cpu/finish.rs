//! From sums to mass properties, with a body in each lane.

use fearless_simd::{Level, dispatch, prelude::*};
use prefetch_index::prefetch_index;

use super::principal::{Principal, principal};
use super::simd::{Lanes, MOST_LANES, Vec3, each};
use super::tasks::Cpu;
use crate::backend::conditioning::Conditioning;
use crate::backend::sums::MassSums;
use crate::backend::{Precision, SolidResult};
use crate::fault::Outcome;
use crate::geometry::{LEAST_INERTIA, check_volume, negative_moment, out_of_range};
use crate::results::MassProperties;

/// Bodies whose sums wait in the cache to be finished together.
const WINDOW: usize = 32;

impl Cpu {
    /// Writes the result of each body that `sum` has something for. `sum` writes the body's sums in place. If
    /// they turn out to have lost their digits, the result is `again` of the body and the precision that failed.
    #[inline(always)]
    pub(in crate::backend) fn finish<R: SolidResult>(
        &self,
        out: &mut [Outcome<R>],
        mut sum: impl FnMut(usize, &mut MassSums) -> Option<Outcome<()>>,
        again: impl Fn(usize, Precision) -> Outcome<R>,
    ) {
        let mut window = [MassSums::default(); WINDOW];
        let mut bodies = [0; WINDOW];
        let mut waiting = 0;
        for body in 0..out.len() {
            // The place is written when the window is full, and is by then in the cache.
            prefetch_index(&*out, body);
            match sum(body, &mut window[waiting]) {
                Some(Ok(())) => {
                    bodies[waiting] = body;
                    waiting += 1;
                }
                Some(Err(fault)) => out[body] = Err(fault),
                None => {}
            }
            if waiting == WINDOW || body + 1 == out.len() {
                finish_bodies(self.level, &window[..waiting], &bodies[..waiting], out, &again);
                waiting = 0;
            }
        }
    }
}

/// Writes the results of some bodies from their sums. It is compiled once, whoever has made those.
#[inline(never)]
pub(super) fn finish_bodies<R: SolidResult>(
    level: Level,
    sums: &[MassSums],
    bodies: &[usize],
    out: &mut [Outcome<R>],
    again: &dyn Fn(usize, Precision) -> Outcome<R>,
) {
    dispatch!(level, simd => finish_window(simd, sums, bodies, out, again));
}

#[inline(always)]
fn finish_window<S: Simd, R: SolidResult>(
    simd: S,
    window: &[MassSums],
    bodies: &[usize],
    out: &mut [Outcome<R>],
    again: &dyn Fn(usize, Precision) -> Outcome<R>,
) {
    let width = Lanes::<S, f64>::LEN;
    for (sums, bodies) in window.chunks(width).zip(bodies.chunks(width)) {
        // The lanes that are left over repeat the first.
        let sums: [_; MOST_LANES / 2] = std::array::from_fn(|lane| sums.get(lane).unwrap_or(&sums[0]));
        let finished = Finished::new(
            simd,
            |column, lane| sums[lane].columns[column],
            |lane| sums[lane].shift.into(),
            |lane| sums[lane].origin.into(),
        );
        for (lane, &body) in bodies.iter().enumerate() {
            let precision = sums[lane].precision;
            out[body] =
                if finished.suits::<R>(lane, precision) { finished.result(lane) } else { again(body, precision) };
        }
    }
}

/// The properties of one body in each lane.
pub(super) struct Finished<S: Simd> {
    volume: Lanes<S, f64>,
    boundary: Lanes<S, f64>,
    section: Lanes<S, f64>,
    /// The size of the terms that gave the volume: the area times the body's reach from the origin.
    scale: Lanes<S, f64>,
    extent: Lanes<S, f64>,
    /// How far a cut has moved z₀ from a vertex, which is 0 unless the plane passes through the solid.
    shifted: Lanes<S, f64>,
    centroid: Vec3<S, f64>,
    inertia: [Lanes<S, f64>; 6],
    moments: [Lanes<S, f64>; 3],
    axes: [Vec3<S, f64>; 2],
}

impl<S: Simd> Finished<S> {
    /// From the fields of each lane's [`MassSums`].
    #[inline(always)]
    pub fn new(
        simd: S,
        column: impl Fn(usize, usize) -> f64,
        shift: impl Fn(usize) -> [f64; 3] + Copy,
        origin: impl Fn(usize) -> [f64; 3] + Copy,
    ) -> Self {
        macro_rules! lanes {
            ($($index:expr),+) => {
                [$(each::<S, f64>(simd, |lane| column($index, lane))),+]
            };
        }
        let [weight, area, section, extent] = lanes!(0, MassSums::AREA, MassSums::SECTION, MassSums::EXTENT);
        let first_sums = Vec3::<S, f64>(lanes!(1, 2, 3));
        let [xx, xy, xz, yy, yz, zz] = lanes!(4, 5, 6, 7, 8, 9);

        let per_weight = weight.recip();
        let arm = first_sums.scaled(per_weight * 0.25);
        let reach = ((xx + yy + zz) * per_weight * 0.05).abs().sqrt();
        let [moment_x, moment_y, moment_z] = first_sums.scaled(Lanes::<S, f64>::splat(simd, 1.0 / 24.0)).0;
        let [arm_x, arm_y, arm_z] = arm.0;
        let per_120 = 1.0 / 120.0;
        // From the local origin to the centroid, by the parallel-axis theorem.
        let xx = xx.mul_sub(per_120, moment_x * arm_x);
        let yy = yy.mul_sub(per_120, moment_y * arm_y);
        let zz = zz.mul_sub(per_120, moment_z * arm_z);
        let xy = moment_x.mul_sub(arm_y, xy * per_120);
        let xz = moment_x.mul_sub(arm_z, xz * per_120);
        let yz = moment_y.mul_sub(arm_z, yz * per_120);
        let inertia = [yy + zz, xy + 0.0, xz + 0.0, xx + zz, yz + 0.0, xx + yy];
        let Principal { moments, axes } = principal(simd, inertia);
        let shift = Vec3::<S, f64>::from_fn(simd, shift);
        let centroid = arm + shift + Vec3::from_fn(simd, origin);
        Self {
            volume: weight / 6.0,
            boundary: area * 0.5,
            section: section * 0.5,
            scale: area * 0.5 * reach,
            extent: extent.sqrt(),
            shifted: shift.dot(shift),
            centroid,
            inertia,
            moments,
            axes,
        }
    }

    /// Whether sums that were taken in this precision carry a lane's result.
    #[inline(always)]
    pub fn suits<R: SolidResult>(&self, lane: usize, precision: Precision) -> bool {
        let conditioning = Conditioning {
            extent: self.extent[lane],
            boundary: self.boundary[lane],
            section: (R::IS_CUT && self.shifted[lane] > 0.0).then(|| self.section[lane]),
            volume: self.volume[lane],
            least_moment: self.moments[0][lane],
        };
        conditioning.suits(precision)
    }

    #[inline(always)]
    pub fn result<R: SolidResult>(&self, lane: usize) -> Outcome<R> {
        R::new(self.get(lane), self.section[lane])
    }

    #[inline(always)]
    fn get(&self, lane: usize) -> Outcome<MassProperties> {
        let vector = |[x, y, z]: &[Lanes<S, f64>; 3]| [x[lane], y[lane], z[lane]];
        check_volume(self.volume[lane], self.scale[lane])?;
        if !(LEAST_INERTIA..f64::MAX).contains(&self.moments[2][lane]) {
            return Err(if self.moments[2][lane] < 0.0 { negative_moment() } else { out_of_range() });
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
