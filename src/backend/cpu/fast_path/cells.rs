//! The mass properties of grid cells, with a cell in each lane.
//!
//! The sums are those of any solid, with z₀ at the mean of the corners. If every triangle of the surface faces away from
//! that point and every quadrilateral is convex, the cell is neither inverted, collapsed nor tangled, and needs no repair.

use fearless_simd::prelude::*;

use super::vouched::{FARTHEST, Results, SIZES};
use crate::backend::cpu::finish::Finished;
use crate::backend::cpu::lane_sums::LaneSums;
use crate::backend::cpu::simd::{Lanes, Vec3, splat};
use crate::backend::sums::MassSums;
use crate::geometry::CellType;

type F64s<S> = Lanes<S, f64>;
type Point<S> = Vec3<S, f64>;

/// As many as the cell has, and then any.
pub(super) type Corners = [[f64; 3]; CellType::MOST_CORNERS];

/// The least that a cone's weight may be, over the cube of the cell's radius. Above it, the sums keep their digits.
const THINNEST: f64 = 1e-5;

/// Measures cells of one type. There are enough of them to fill the lanes, also past the last place.
#[inline(always)]
pub(super) fn measure<S: Simd>(simd: S, kind: CellType, places: &[usize], cells: &[Corners], results: &mut Results) {
    let width = F64s::<S>::LEN;
    for (places, cells) in places.chunks(width).zip(cells.chunks_exact(width)) {
        let mut corners = [Point::splat(simd, [0.0; 3]); CellType::MOST_CORNERS];
        let corners = &mut corners[..kind.corners()];
        let mut total = Point::splat(simd, [0.0; 3]);
        for (number, corner) in corners.iter_mut().enumerate() {
            *corner = Point::from_fn(simd, |lane| cells[lane][number]);
            total = total + *corner;
        }
        let mean = total.scaled(splat::<S, f64>(simd, 1.0 / kind.corners() as f64));
        let mut squared_radius = splat::<S, f64>(simd, 0.0);
        for corner in &mut *corners {
            *corner = *corner - mean;
            squared_radius = squared_radius.max(corner.dot(*corner));
        }
        let radius = squared_radius.sqrt();

        let Survey { sums, least_cone, least_turn } = Survey::new(simd, kind, corners);
        let is_sound = least_cone.simd_gt(squared_radius * radius * THINNEST)
            & least_turn.simd_gt(0.0)
            & radius.simd_gt(SIZES.start)
            & radius.simd_lt(SIZES.end)
            & mean.dot(mean).simd_lt(squared_radius * (FARTHEST * FARTHEST));
        let is_sound = is_sound.to_bitmask();
        let [x, y, z] = mean.0;
        let finished =
            Finished::new(simd, |column, lane| sums.0[column][lane], |_| [0.0; 3], |lane| [x[lane], y[lane], z[lane]]);
        for (lane, &place) in places.iter().enumerate() {
            match (is_sound >> lane & 1 == 1).then(|| finished.result(lane)) {
                Some(result @ Ok(_)) => results.out[place] = result,
                _ => results.left.push(place),
            }
        }
    }
}

struct Survey<S: Simd> {
    sums: LaneSums<S, f64>,
    /// The least weight of a cone.
    least_cone: F64s<S>,
    /// Positive if each quadrilateral turns the same way at all its corners.
    least_turn: F64s<S>,
}

impl<S: Simd> Survey<S> {
    #[inline(always)]
    fn new(simd: S, kind: CellType, corners: &[Point<S>]) -> Self {
        let one = splat::<S, f64>(simd, 1.0);
        let mut survey =
            Self { sums: LaneSums::zero(simd), least_cone: splat::<S, f64>(simd, f64::INFINITY), least_turn: one };
        // A wedge may be wound either way. Its first face tells which, and the others must agree.
        let sign = match kind {
            CellType::Wedge => one.copysign(corners[2].dot(corners[1].cross(corners[0]))),
            _ => one,
        };
        for face in kind.faces() {
            let [a, b, c] = [corners[face[0]], corners[face[1]], corners[face[2]]];
            let Some(&fourth) = face.get(3) else {
                survey.add([a, b, c], sign);
                continue;
            };
            let d = corners[fourth];
            let normal = (c - a).cross(d - b);
            let centre = (a + b + c + d).scaled(splat::<S, f64>(simd, 0.25));
            let rim = [a, b, c, d, a, b];
            for side in 0..4 {
                let turn = (rim[side + 1] - rim[side]).cross(rim[side + 2] - rim[side + 1]);
                survey.least_turn = survey.least_turn.min(turn.dot(normal));
                survey.add([centre, rim[side], rim[side + 1]], sign);
            }
        }
        survey
    }

    #[inline(always)]
    fn add(&mut self, [a, b, c]: [Point<S>; 3], sign: F64s<S>) {
        let area_normal = (b - a).cross(c - a);
        let cone = area_normal.dot(a) * sign;
        self.least_cone = self.least_cone.min(cone);
        self.sums.add_cones([a, b, c], cone);
        self.sums.0[MassSums::AREA] += area_normal.dot(area_normal).sqrt();
    }
}
