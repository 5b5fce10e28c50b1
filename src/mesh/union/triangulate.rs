//! Triangles for a polygon face, which have its sides for their boundary and do not fold over one another.

use earcut::Earcut;

use super::loops::{Loops, area_vector};
use crate::mesh::spatial::Point;
use crate::mesh::topology::sides;
use crate::sort::Arrange;

/// Appends the triangles of a face, and to `points` the middle of its fan if it takes one.
///
/// Returns whether the face is flat, so that what is left of its triangles may be one face again. Its corners then lie
/// within `hair` of one plane.
pub(super) fn triangulate(face: &[u32], hair: f64, points: &mut Vec<Point>, triangles: &mut Vec<[u32; 3]>) -> bool {
    if let [a, b, c] = *face {
        triangles.extend(Some([a, b, c]).filter(is_whole));
        return true;
    }
    let first = points[face[0] as usize];
    let middle = first + face.iter().map(|&corner| points[corner as usize] - first).sum::<Point>() / face.len() as f64;
    let area_from =
        |apex: Point, [from, to]: [u32; 2]| (points[from as usize] - apex).cross(&(points[to as usize] - apex));
    // The normal of a face without area is noise, so the largest triangle of the fan stands in for it.
    let largest = sides(face)
        .map(|side| area_from(middle, side))
        .max_by(|a, b| a.amax().total_cmp(&b.amax()))
        .unwrap_or_default();
    let own = area_vector(face, points);
    let normal = if own.amax() > 1e-3 * largest.amax() { own } else { largest * own.dot(&largest).signum() };
    let height = |&corner: &u32| (points[corner as usize] - middle).dot(&normal).abs();
    let is_flat = face.iter().map(height).fold(0.0, f64::max) <= hair * normal.norm();
    let folds_from = |apex: Point| sides(face).any(|side| area_from(apex, side).dot(&normal) < 0.0);

    if is_flat && !folds_from(first) && !folds_from(middle) {
        triangles.extend(fan_from_first(face));
    } else if folds_from(middle) {
        clip_ears(face, normal, points, triangles);
    } else {
        let apex = points.len() as u32;
        points.push(middle);
        triangles.extend(sides(face).map(|[from, to]| [apex, from, to]).filter(is_whole));
    }
    is_flat
}

fn is_whole(&[a, b, c]: &[u32; 3]) -> bool {
    a != b && b != c && c != a
}

fn fan_from_first(corners: &[u32]) -> impl Iterator<Item = [u32; 3]> {
    corners[1..].windows(2).map(|side| [corners[0], side[0], side[1]]).filter(is_whole)
}

/// For a face whose fan folds over. The folds cancel in a sum, but would count as crossings here.
fn clip_ears(face: &[u32], normal: Point, points: &[Point], triangles: &mut Vec<[u32; 3]>) {
    // Without the sides that lead to a hole and back, a face is an outline and its holes.
    let mut loops = Loops::default();
    loops.gather(sides(face));
    let mut rings: Vec<_> = loops.iter().map(|ring| (area_vector(ring, points).dot(&normal), ring)).collect();
    rings.arrange_by(|(a, _), (b, _)| b.total_cmp(a));
    let mut corners = Vec::new();
    let mut hole_starts = Vec::new();
    for (_, ring) in rings {
        hole_starts.extend((!corners.is_empty()).then_some(corners.len() as u32));
        corners.extend_from_slice(ring);
    }

    // Seen along the axis nearest to the normal, the face keeps its shape up to an affine map.
    let axis = normal.iamax();
    let first = points[face[0] as usize];
    let seen = corners.iter().map(|&corner| [1, 2].map(|next| (points[corner as usize] - first)[(axis + next) % 3]));
    let mut places: Vec<u32> = Vec::new();
    Earcut::new().earcut(seen, &hole_starts, &mut places);
    let ears = places.as_chunks::<3>().0.iter().map(|ear| ear.map(|place| corners[place as usize]));
    let mut ears: Vec<_> = ears.filter(is_whole).collect();
    if ears.iter().map(|ear| area_vector(ear, points).dot(&normal)).sum::<f64>() < 0.0 {
        ears.iter_mut().for_each(|ear| ear.reverse());
    }

    // Ear clipping leaves out corners on a straight line, and gives up on parts of a face that crosses itself.
    let backs = ears.iter().flat_map(|ear| sides(ear)).map(|[from, to]| [to, from]);
    loops.gather(sides(face).chain(backs));
    triangles.extend(loops.iter().flat_map(fan_from_first));
    triangles.extend(ears);
}
