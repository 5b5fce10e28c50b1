//! From the borders of pieces to faces.

use super::filling::Filling;
use super::loops::{Loops, area_vector};
use super::surface::Surface;
use super::tidy::tidy;
use super::trace::Border;
use crate::mesh::findings::Failure;
use crate::mesh::spatial::{Point, SearchBudget};
use crate::mesh::topology::{Buckets, sides};
use crate::sort::Arrange;

/// The union's surface, and the share of each material if there are several.
pub(super) fn build(
    surface: &Surface,
    points: &[Point],
    borders: &[Border],
    budget: &SearchBudget,
) -> Result<Filling, Failure> {
    let mut filling = Filling::new(surface.sheets.iter().map(|sheet| sheet.role.material));
    let mut by_facet = Buckets::new(surface.facets.len(), borders.iter().map(|&border| on_facet(surface, border)));
    by_facet.for_each_mut(|borders| borders.arrange_by_key(|border| border.materials));
    let mut loops = Loops::default();
    for (borders, facet) in by_facet.iter().zip(&surface.facets) {
        for borders in borders.chunk_by(|a, b| a.materials == b.materials) {
            if !loops.gather(borders.iter().map(|border| border.ends)) {
                return Err(Failure::Inconsistent);
            }
            let mut add = |face: &[u32]| filling.add_face(face, borders[0].materials);
            if loops.iter().len() == 1 {
                loops.iter().for_each(add);
            } else {
                with_holes(&loops, points, &facet.normal, budget).iter().for_each(|face| add(face));
            }
        }
    }

    for mesh in filling.mixed.values_mut().chain([&mut filling.surface]) {
        tidy(mesh, points, 2.0 * surface.frame.hair, budget);
        mesh.vertices.iter_mut().for_each(|vertex| *vertex = surface.frame.to_world((*vertex).into()));
    }
    Ok(filling)
}

/// A border with the number of its facet. On a facet that folds over, pieces that lie back to back must cancel, so
/// they are all turned to have the same material in front.
fn on_facet(surface: &Surface, mut border: Border) -> (u32, Border) {
    let facet = surface.facet_of[border.triangle as usize];
    if surface.facets[facet as usize].is_folded && border.materials[0] > border.materials[1] {
        border.materials.reverse();
        border.ends.reverse();
    }
    (facet, border)
}

/// One face for each outline. It goes to each hole in the outline and back, along a side that cancels itself.
fn with_holes(loops: &Loops, points: &[Point], normal: &Point, budget: &SearchBudget) -> Vec<Vec<u32>> {
    let mut rings: Vec<_> = loops.iter().map(|ring| (area_vector(ring, points).dot(normal), ring)).collect();
    // The largest ring is an outline. It runs against the normal only on a facet that folds over.
    let sign = rings.iter().map(|&(area, _)| area).max_by(|a, b| a.abs().total_cmp(&b.abs())).map_or(1.0, f64::signum);
    rings.arrange_by(|(a, _), (b, _)| (sign * a).total_cmp(&(sign * b)));
    let (holes, outlines) = rings.split_at(rings.partition_point(|(area, _)| sign * area < 0.0));

    let mut faces: Vec<_> = outlines.iter().map(|(_, outline)| outline.to_vec()).collect();
    for &(area, hole) in holes {
        let holds = |&(room, outline): &(f64, &[u32])| {
            room.abs() >= area.abs() && budget.spend(outline.len()) && encloses(outline, hole, points, normal.iamax())
        };
        // Where the hole lies makes no difference to any sum, so the largest outline takes one that is in doubt.
        let largest = outlines.len() - 1;
        let face = &mut faces[outlines[..largest].iter().position(holds).unwrap_or(largest)];
        face.push(face[0]);
        face.extend(hole.iter().chain(&hole[..1]));
    }
    faces
}

/// Whether an outline winds round the middle of a hole's first side, seen along an axis.
fn encloses(outline: &[u32], hole: &[u32], points: &[Point], axis: usize) -> bool {
    let middle = (points[hole[0] as usize] + points[hole[1] as usize]) / 2.0;
    let seen = |corner: u32| [1, 2].map(|next| (points[corner as usize] - middle)[(axis + next) % 3]);
    let crosses_ray = |side: &[u32; 2]| {
        let [[from_x, from_y], [to_x, to_y]] = side.map(seen);
        (from_y > 0.0) != (to_y > 0.0) && (from_x * to_y > from_y * to_x) == (to_y > 0.0)
    };
    sides(outline).filter(crosses_ray).count() % 2 == 1
}
