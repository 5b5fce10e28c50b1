//! Clearing a union's surface of what only the way to it has left there.
//!
//! Where faces lay in one plane, the perturbation kept strips between them that have no width on the given surface.
//! Every step here keeps the surface closed.

use foldhash::HashMap;

use super::loops::{Loops, area_vector};
use crate::geometry::Mesh;
use crate::mesh::spatial::{Aabb, Bvh, Point, SearchBudget};
use crate::mesh::topology::{DisjointSets, distinct_corners, sides, weld_exactly};
use crate::sort::Arrange;

/// Takes faces whose corners number `points`, and gives them the vertices that they need.
///
/// Whatever is narrower than `width` has no extent.
pub(super) fn tidy(mesh: &mut Mesh, points: &[Point], width: f64, budget: &SearchBudget) {
    let mut merged = DisjointSets::new(points.len());
    let mut has_short_sides = false;
    for [from, to] in mesh.faces().flat_map(sides) {
        if (points[from as usize] - points[to as usize]).amax() <= width {
            has_short_sides = merged.join(from as usize, to as usize, false);
        }
    }
    if has_short_sides {
        mesh.corners.iter_mut().for_each(|corner| *corner = merged.find(*corner as usize).0 as u32);
        *mesh = with_corners(mesh, |_| true);
    }
    if mesh.faces().any(|face| is_strip(face, points, width))
        && let Some(clean) = without_strips(mesh, points, width, budget)
    {
        *mesh = clean;
    }
    let is_idle = idle_vertices(mesh, points, width);
    if is_idle.contains(&true) {
        *mesh = with_corners(mesh, |vertex| !is_idle[vertex as usize]);
    }
    mesh.vertices = points.iter().map(|&point| point.into()).collect();
    weld_exactly(mesh);
}

/// The faces with the corners that pass a test and are no repeats, unless fewer than three are left.
fn with_corners(mesh: &Mesh, keep: impl Fn(u32) -> bool) -> Mesh {
    let mut kept = Mesh::default();
    let mut corners = Vec::new();
    for face in mesh.faces() {
        corners.clear();
        corners.extend(distinct_corners(face).filter(|&corner| keep(corner)));
        if corners.len() > 2 {
            kept.push_face(&corners);
        }
    }
    kept
}

fn is_strip(face: &[u32], points: &[Point], width: f64) -> bool {
    let length: f64 = sides(face).map(|[from, to]| (points[from as usize] - points[to as usize]).amax()).sum();
    area_vector(face, points).amax() <= width * length
}

/// Drops the strips, and closes the slits that they leave by giving each side of one the corners of the other.
///
/// `None` if a gap with an area stays open.
fn without_strips(mesh: &Mesh, points: &[Point], width: f64, budget: &SearchBudget) -> Option<Mesh> {
    let strips: Vec<_> = mesh.faces().filter(|face| is_strip(face, points, width)).collect();
    let mut vertices = strips.concat();
    vertices.sort_unstable();
    vertices.dedup();
    let bvh = Bvh::new(vertices.len(), |place| Aabb::at(points[vertices[place] as usize]).grown(4.0 * width));
    let vertices_on = |[low, high]: [u32; 2]| {
        let start = points[low as usize];
        let step = points[high as usize] - start;
        let mut found = Vec::new();
        let visit = |place: usize| {
            let vertex = vertices[place];
            let offset = points[vertex as usize] - start;
            let share = offset.dot(&step) / step.norm_squared();
            if vertex != high && share > 0.0 && share < 1.0 && (offset - share * step).amax() <= 4.0 * width {
                found.push((share, vertex));
            }
        };
        bvh.search(budget, |bounds| bounds.meets_segment(start, step), visit);
        found.arrange_by(|a, b| a.0.total_cmp(&b.0));
        found.into_iter().map(|(_, vertex)| vertex).collect::<Vec<_>>()
    };
    let edge = |[from, to]: [u32; 2]| [from.min(to), from.max(to)];
    let mut inner_vertices: HashMap<_, Vec<u32>> = HashMap::default();
    for side in strips.iter().flat_map(|strip| sides(strip)) {
        inner_vertices.entry(edge(side)).or_insert_with(|| vertices_on(edge(side)));
    }

    let mut clean = Mesh::default();
    let mut slits = Vec::new();
    let mut corners = Vec::new();
    for face in mesh.faces() {
        corners.clear();
        for [from, to] in sides(face) {
            corners.push(from);
            let start = corners.len();
            corners.extend(inner_vertices.get(&edge([from, to])).into_iter().flatten());
            if from > to {
                corners[start..].reverse();
            }
        }
        if !budget.spend(corners.len()) {
            return None;
        }
        if is_strip(face, points, width) { slits.extend(sides(&corners)) } else { clean.push_face(&corners) }
    }
    let mut rest = Loops::default();
    let is_closed = rest.gather(slits.into_iter());
    rest.iter().for_each(|slit| clean.push_face(slit));
    (is_closed && rest.iter().all(|slit| is_strip(slit, points, 8.0 * width))).then_some(clean)
}

/// Whether each vertex lies on a straight line between its only two neighbours.
fn idle_vertices(mesh: &Mesh, points: &[Point], width: f64) -> Vec<bool> {
    let is_straight = |vertices: [u32; 3]| {
        let [before, middle, after] = vertices.map(|vertex| points[vertex as usize]);
        let span = after - before;
        (middle - before).dot(&(after - middle)) > 0.0 && span.cross(&(middle - before)).amax() <= width * span.amax()
    };
    let mut uses = vec![0_u32; points.len()];
    let mut last_neighbours = vec![[0; 2]; points.len()];
    let mut is_idle = vec![false; points.len()];
    for face in mesh.faces() {
        let mut before = face[face.len() - 1];
        for [vertex, after] in sides(face) {
            let at = vertex as usize;
            uses[at] += 1;
            is_idle[at] =
                uses[at] == 2 && last_neighbours[at] == [after, before] && is_straight([before, vertex, after]);
            last_neighbours[at] = [before, after];
            before = vertex;
        }
    }
    is_idle
}
