//! A link's solids in the row's coordinates, united where they overlap.
//!
//! A curved primitive that overlaps nothing keeps its closed form, and its mesh is only for pictures. In a union a fine
//! mesh stands in for it.

use std::ops::Range;

use nalgebra::{Isometry3, Matrix4, Point3, Vector3};

use super::assembly::Assembly;
use crate::fault::Outcome;
use crate::geometry::Mesh;
use crate::io::robot::{Fit, Geometry, Solid};
use crate::mesh::Rounding;
use crate::results::sum;
use crate::rows::job::Weighing;
use crate::rows::model::{Judged, Model};
use crate::rows::pieces::Piece;
use crate::sort::Arrange;

/// Steps round the axis of a mesh that is only drawn.
const DRAWN: usize = 32;

/// Steps round a sphere that is measured by its mesh.
const MEASURED: usize = 96;

/// Steps round a cylinder or a cone, where they cost little, and round spheres that coincide, as at a joint of two
/// capsules. The union of those is the outer of two meshes, so their errors do not cancel.
const FINE: usize = 224;

/// In a link of more geometries than this, no sphere is [`FINE`].
const FEW: usize = 32;

/// Meshes of primitives that only touch overlap by less than this share of their volume.
const GRAZE: f64 = 1e-4;

impl Assembly {
    /// From metres to the rows' coordinates.
    pub(super) fn scale(&self) -> Matrix4<f64> {
        let mut factors = [1.0; 3];
        _ = self.modeller.scale.as_ref().map(|scale| scale.point(&mut factors));
        Matrix4::new_nonuniform_scaling(&factors.into())
    }

    pub(super) fn uniform_scale(&self) -> Option<f64> {
        let scale = self.scale();
        (scale.m11 > 0.0 && scale.m11 == scale.m22 && scale.m11 == scale.m33).then_some(scale.m11)
    }

    /// Whether the job asks only for what a primitive has in closed form.
    pub(super) fn has_closed_forms(&self) -> bool {
        let is_whole_and_even = |weighing: &Weighing| weighing.below.is_empty() && weighing.grading.is_none();
        let is_whole = self.is_check() || self.weighing().is_some_and(is_whole_and_even);
        is_whole && self.modeller.model == Model::Solid && self.uniform_scale().is_some()
    }

    /// At most how many triangles some geometries are measured by.
    pub(super) fn triangle_count(&self, geometries: &[Geometry]) -> usize {
        let is_drawn = self.has_closed_forms() && (geometries.len() == 1 || !self.modeller.unites());
        let count = |solid: &Solid| match *solid {
            Solid::Mesh { number, is_hull, .. } => {
                self.mesh(number, is_hull).map_or(0, |mesh| mesh.repair.mesh().corners.len() / 3)
            }
            Solid::Primitive(primitive, _) if !primitive.is_curved() => 12,
            Solid::Primitive(primitive, _) if is_drawn || primitive.spheres().is_empty() => DRAWN * DRAWN,
            Solid::Primitive(..) => MEASURED * MEASURED,
        };
        geometries.iter().flat_map(|geometry| &geometry.solid).map(count).sum()
    }

    /// A solid as it is measured if it meets no other.
    pub(super) fn lone_piece(&self, solid: &Solid) -> Outcome<Piece> {
        self.piece(solid, if self.has_closed_forms() { DRAWN } else { steps(solid, &[]) }, Fit::Balanced)
    }

    /// A solid in the rows' coordinates. If it is curved, its mesh has so many steps round.
    fn piece(&self, solid: &Solid, steps: usize, fit: Fit) -> Outcome<Piece> {
        match *solid {
            Solid::Mesh { number, transform, is_hull } => {
                let mesh = self.mesh(number, is_hull)?;
                let transform = self.scale() * transform;
                let stretch =
                    transform.fixed_view::<3, 3>(0, 0).column_iter().map(|axis| axis.norm()).fold(0.0, f64::max);
                let rounding = mesh.rounding.scaled(stretch);
                Ok(Piece { repair: mesh.repair.transformed(&transform)?, density: None, rounding, exact: None })
            }
            Solid::Primitive(primitive, pose) => {
                let repair = self.modeller.repaired(primitive.mesh(steps, fit))?;
                let factor = self.uniform_scale().filter(|_| self.has_closed_forms());
                let exact = factor.map(|factor| {
                    let pose = Isometry3::from_parts((pose.translation.vector * factor).into(), pose.rotation);
                    primitive.scaled(factor).mass_properties().transformed(&pose)
                });
                let repair = repair.transformed(&(self.scale() * pose.to_homogeneous()))?;
                Ok(Piece { repair, density: None, rounding: Rounding::default(), exact })
            }
        }
    }

    /// The parts of some pieces, of which those that overlap are united.
    pub(super) fn joined(&self, solids: &[Solid], pieces: Vec<Piece>) -> Outcome<Vec<Judged>> {
        if !self.modeller.unites() {
            return self.modeller.side_by_side(pieces);
        }
        let boxes: Vec<_> = pieces.iter().map(|piece| roomy_box(piece.repair.mesh())).collect();
        let meets = |one: usize, other: usize| {
            one != other && boxes[one].start <= boxes[other].end && boxes[other].start <= boxes[one].end
        };
        let has_company = |&(one, _): &(usize, Piece)| (0..boxes.len()).any(|other| meets(one, other));
        let (close, mut apart): (Vec<_>, Vec<_>) = pieces.into_iter().enumerate().partition(has_company);

        let refined = |fit: Fit| {
            let refine = |(number, piece): &(usize, Piece)| {
                let fine = self.piece(&solids[*number], steps(&solids[*number], solids), fit)?;
                Ok(Piece { density: piece.density, ..fine })
            };
            close.iter().map(refine).collect::<Outcome<Vec<_>>>()
        };
        let mut union = self.modeller.union_of(&refined(Fit::Balanced)?).transpose()?;
        let curved: Vec<_> = close.iter().filter(|(number, _)| is_curved(&solids[*number])).collect();
        let graze = GRAZE * sum(&curved, &|(_, piece)| piece.repair.mesh().volume());
        let is_slight =
            union.as_ref().and_then(|parts| parts[0].0.overlap).is_some_and(|overlap| overlap.abs() < graze);
        if is_slight && self.modeller.union_of(&refined(Fit::Inscribed)?).is_none() {
            union = None;
        }
        if union.is_none() {
            apart.extend(close);
            apart.arrange_by_key(|&(number, _)| number);
        }
        let alone = self.modeller.side_by_side(apart.into_iter().map(|(_, piece)| piece).collect())?;
        Ok(union.into_iter().flatten().chain(alone).collect())
    }
}

pub(super) fn is_curved(solid: &Solid) -> bool {
    matches!(solid, Solid::Primitive(primitive, _) if primitive.is_curved())
}

/// How many steps round a solid needs to be measured in the company of others, among which it is itself.
fn steps(solid: &Solid, company: &[Solid]) -> usize {
    let spheres = |solid: &Solid| match *solid {
        Solid::Primitive(primitive, pose) => {
            primitive.spheres().into_iter().map(|(centre, radius)| (pose * Point3::from(centre), radius)).collect()
        }
        Solid::Mesh { .. } => Vec::new(),
    };
    let own = spheres(solid);
    let coincides = |(centre, radius): (Point3<f64>, f64)| {
        own.iter()
            .any(|(own_centre, own_radius)| (own_centre - centre).norm() + (own_radius - radius).abs() < 0.02 * radius)
    };
    let sharing = || company.iter().filter(|other| spheres(other).into_iter().any(coincides)).count();
    if own.is_empty() || (company.len() <= FEW && sharing() > 1) { FINE } else { MEASURED }
}

/// A box that holds the curved solid too, for which a coarse mesh stands.
fn roomy_box(mesh: &Mesh) -> Range<Vector3<f64>> {
    let points = || mesh.vertices().iter().map(|&vertex| Vector3::from(vertex));
    let low = points().fold(Vector3::repeat(f64::INFINITY), |low, point| low.inf(&point));
    let high = points().fold(low, |high, point| high.sup(&point));
    let margin = 0.01 * (high - low).max();
    low.add_scalar(-margin)..high.add_scalar(margin)
}
