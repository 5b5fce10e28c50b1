//! Holes: their rims, and the fans that close them.

use foldhash::HashMap;

use crate::geometry::Mesh;
use crate::mesh::spatial::{Point, by_position, point};
use crate::mesh::topology::{Edges, Sets, sides};
use crate::sort::Arrange;

/// A loop of edges that a shell leaves open. It passes no vertex twice, and runs the way that the shell's faces do.
pub(super) struct Rim {
    pub shell: usize,
    pub vertices: Vec<u32>,
}

/// An edge that a shell leaves open, in the direction of the shell's faces.
#[derive(Clone, Copy)]
struct OpenEdge {
    shell: usize,
    from: u32,
    to: u32,
}

/// The rims of all shells, with their faces turned as `shells` says.
pub(super) fn find_rims(mesh: &Mesh, edges: &Edges, shells: &Sets) -> Vec<Rim> {
    let mut open = Vec::new();
    let mut uses = Vec::new();
    edges.iter().for_each(|edge| {
        uses.clear();
        uses.extend(
            edge.sides.iter().map(|side| (shells.of(side.face()), side.ascends() != shells.turned[side.face()])),
        );
        uses.sort_unstable();
        for run in uses.chunk_by(|a, b| a.0 == b.0) {
            let ascending = run.iter().filter(|(_, ascends)| *ascends).count();
            let [low, high] = edge.ends;
            let [from, to] = if 2 * ascending > run.len() { [low, high] } else { [high, low] };
            open.extend(std::iter::repeat_n(OpenEdge { shell: run[0].0, from, to }, run.len().abs_diff(2 * ascending)));
        }
    });
    // Where there is more than one way to split rims that touch, positions choose, and not the order of the faces.
    open.arrange_by(|a, b| {
        a.shell
            .cmp(&b.shell)
            .then_with(|| by_position(mesh, a.from, b.from))
            .then_with(|| by_position(mesh, a.to, b.to))
    });
    let by_shell = open.chunk_by(|a, b| a.shell == b.shell);
    by_shell.flat_map(|open| loops(open).into_iter().map(|vertices| Rim { shell: open[0].shell, vertices })).collect()
}

/// Walks along edges that are grouped by their start, and cuts off a loop whenever the walk meets itself.
///
/// As many edges leave each vertex as reach it, so a walk can only end where it began.
fn loops(open: &[OpenEdge]) -> Vec<Vec<u32>> {
    let mut exits: HashMap<_, _> =
        open.chunk_by(|a, b| a.from == b.from).map(|run| (run[0].from, run.iter())).collect();
    let mut loops = Vec::new();
    let mut path = Vec::new();
    let mut places = HashMap::default();
    for &OpenEdge { from: mut vertex, .. } in open {
        while let Some(&OpenEdge { to: next, .. }) = exits.get_mut(&vertex).and_then(Iterator::next) {
            places.insert(vertex, path.len());
            path.push(vertex);
            if let Some(&place) = places.get(&next) {
                let closed = path.split_off(place);
                for passed in &closed {
                    places.remove(passed);
                }
                loops.push(closed);
            }
            vertex = next;
        }
    }
    loops
}

impl Rim {
    pub fn length(&self, mesh: &Mesh) -> f64 {
        sides(&self.vertices).map(|[a, b]| (point(mesh, a) - point(mesh, b)).norm()).sum()
    }

    /// Adds a fan to the rim's length-weighted centre, with one triangle for each of its edges.
    pub fn cap(&self, mesh: &mut Mesh) {
        let origin = point(mesh, self.vertices[0]);
        let offsets = sides(&self.vertices).map(|ends| ends.map(|vertex| point(mesh, vertex) - origin));
        let moment: Point = offsets.map(|[a, b]| (a + b) / 2.0 * (a - b).norm()).sum();
        let centre = origin + moment / self.length(mesh).max(f64::MIN_POSITIVE);
        let apex = mesh.vertices.len() as u32;
        mesh.vertices.push(centre.into());
        sides(&self.vertices).for_each(|[a, b]| mesh.push_face(&[apex, b, a]));
    }
}
