//! Cutting a body by a plane: Sutherland–Hodgman clipping, one level of the complex after another.
//!
//! A cell that crosses the plane keeps its clipped sides, and is closed by a section. The section's boundary is what
//! the boundaries of those sides leave uncancelled, so the result is a complex whatever the rounding.

use super::body::Polytope;
use super::complex::{Complex, Side, cancel};
use super::points::Points;
use super::vector::{dot, largest, power_of_two};
use crate::sort::Arrange;

/// The bits of a cell's reach: whether it has vertices strictly below the plane, and strictly above it.
const BELOW: u8 = 1;
const ABOVE: u8 = 2;
const ACROSS: u8 = BELOW | ABOVE;

impl Polytope {
    /// The parts with normal·x ≤ offset and with normal·x ≥ offset. The normal need not be a unit vector.
    ///
    /// Vertices within rounding of the plane count as on it. A body that lies in the plane is the first part.
    /// The cost is linear in the size of the complex.
    pub(crate) fn split(&self, normal: &[f64], offset: f64) -> [Option<Self>; 2] {
        let cut = Cut::new(self, normal, offset);
        match cut.reach(self.dimension(), 0) {
            ACROSS => [BELOW, ABOVE].map(|half| Some(Part::new(&cut, half).finish())),
            ABOVE => [None, Some(self.clone())],
            _ => [Some(self.clone()), None],
        }
    }
}

/// Where the cells of a body lie relative to a plane.
struct Cut<'a> {
    body: &'a Polytope,
    /// Each vertex's height over the plane, in any unit.
    heights: Vec<f64>,
    /// The reach of the vertices, then that of the other cells.
    reaches: Vec<u8>,
    /// The axis and the coordinate, if the plane is across one. New vertices then lie on it exactly.
    level_set: Option<(usize, f64)>,
}

impl<'a> Cut<'a> {
    fn new(body: &'a Polytope, normal: &[f64], offset: f64) -> Self {
        let scale = power_of_two(largest(normal));
        let normal: Vec<f64> = normal.iter().map(|x| x / scale).collect();
        let offset = offset / scale;
        let points = Points::new(&body.coordinates, body.ambient);
        let axes = || (0..body.ambient).filter(|&axis| normal[axis] != 0.0);
        let rounding = 4.0 * f64::EPSILON * axes().map(|axis| normal[axis].abs() * points.magnitude(axis)).sum::<f64>();
        let heights: Vec<f64> = points.iter().map(|vertex| dot(&normal, vertex) - offset).collect();
        let mut reaches = Vec::with_capacity(body.cell_count());
        reaches.extend(
            heights.iter().map(|&height| u8::from(height < -rounding) * BELOW + u8::from(height > rounding) * ABOVE),
        );
        let mut below = 0;
        for level in 1..=body.dimension() {
            let start = reaches.len();
            for cell in body.complex.cells(level) {
                reaches.push(cell.iter().fold(0, |reach, side| reach | reaches[below + side.index()]));
            }
            below = start;
        }
        let level_set = axes().next().filter(|_| axes().count() == 1).map(|axis| (axis, offset / normal[axis]));
        Self { body, heights, reaches, level_set }
    }

    fn reach(&self, level: usize, cell: usize) -> u8 {
        self.reaches[if level == 0 { cell } else { self.heights.len() + self.body.complex.number(level, cell) }]
    }

    /// Appends the point where an edge crosses. It is measured from the nearer end, which keeps the most digits.
    fn push_crossing(&self, ends: &[Side], coordinates: &mut Vec<f64>) {
        let a = ends[0].index();
        let b = ends[1].index();
        let (near, far) = if self.heights[a].abs() <= self.heights[b].abs() { (a, b) } else { (b, a) };
        let share = self.heights[near] / (self.heights[near] - self.heights[far]);
        let start = coordinates.len();
        coordinates.extend(self.body.vertex(near).iter().zip(self.body.vertex(far)).map(|(a, b)| a + share * (b - a)));
        if let Some((axis, coordinate)) = self.level_set {
            coordinates[start + axis] = coordinate;
        }
    }
}

/// One half of a cut body, while it is built from the vertices up.
struct Part<'a> {
    cut: &'a Cut<'a>,
    half: u8,
    coordinates: Vec<f64>,
    complex: Complex,
    /// The new index of each old cell of the last finished level, if it is kept.
    places: Vec<usize>,
    /// Whether each new cell lies in the plane, for the last finished level and for the one below it.
    in_plane: Vec<bool>,
    in_plane_below: Vec<bool>,
}

impl<'a> Part<'a> {
    fn new(cut: &'a Cut, half: u8) -> Self {
        let body = cut.body;
        let mut part = Self {
            cut,
            half,
            coordinates: Vec::with_capacity(body.coordinates.len()),
            complex: Complex::with_capacity(body.complex.cell_count(), body.complex.side_count()),
            places: Vec::with_capacity(body.cell_count()),
            in_plane: Vec::with_capacity(body.cell_count()),
            in_plane_below: Vec::with_capacity(body.cell_count()),
        };
        for (vertex, &reach) in body.vertices().zip(&cut.reaches) {
            part.places.push(part.in_plane.len());
            if part.keeps(reach) {
                part.coordinates.extend_from_slice(vertex);
                part.in_plane.push(reach == 0);
            }
        }
        part
    }

    fn keeps(&self, reach: u8) -> bool {
        reach != ACROSS - self.half
    }

    fn finish(mut self) -> Polytope {
        let cut = self.cut;
        let body = self.cut.body;
        let mut sections = Vec::new();
        let mut rim = Vec::new();
        let mut places = Vec::with_capacity(body.cell_count());
        for level in 1..=body.dimension() {
            // The sections belong to the level below, so they all come before this level is opened.
            for cell in (0..body.complex.count(level)).filter(|&cell| cut.reach(level, cell) == ACROSS) {
                self.push_section(level, cell, &mut rim, |side| sections.push((cell, side)));
            }
            self.complex.open_level();
            std::mem::swap(&mut self.in_plane, &mut self.in_plane_below);
            self.in_plane.clear();
            let mut sections = sections.drain(..).peekable();
            for (cell, sides) in body.complex.cells(level).enumerate() {
                let reach = cut.reach(level, cell);
                places.push(self.in_plane.len());
                if self.keeps(reach) {
                    let stays = |side: &&Side| reach != ACROSS || cut.reach(level - 1, side.index()) & self.half != 0;
                    let kept = sides.iter().filter(stays).map(|side| side.with_index(self.places[side.index()]));
                    let section = std::iter::from_fn(|| sections.next_if(|next| next.0 == cell).map(|next| next.1));
                    self.complex.push(kept.chain(section));
                    self.in_plane.push(reach == 0);
                }
            }
            std::mem::swap(&mut self.places, &mut places);
            places.clear();
        }
        let part = Polytope::new(body.ambient, self.coordinates, body.basis.clone(), self.complex);
        // Old cells in the plane were all kept, but some of them bound only the other half.
        if cut.reaches.contains(&0) {
            part.extract(part.dimension(), Side::new(0, true), body.basis.clone())
        } else {
            part
        }
    }

    /// Adds the cells that close a crossing cell's clipped sides, and hands each to `close`.
    fn push_section(&mut self, level: usize, cell: usize, rim: &mut Vec<Side>, mut close: impl FnMut(Side)) {
        let cut = self.cut;
        let half = self.half;
        let sides = cut.body.complex.cell(level, cell);
        let kept = sides.iter().filter(|side| cut.reach(level - 1, side.index()) & half != 0);
        if level == 1 {
            cut.push_crossing(sides, &mut self.coordinates);
            kept.for_each(|end| close(-end.with_index(self.in_plane.len())));
            return self.in_plane.push(true);
        }
        rim.clear();
        for &side in kept {
            let ridges = self.complex.cell(level - 1, self.places[side.index()]);
            rim.extend(
                ridges.iter().filter(|ridge| self.in_plane_below[ridge.index()]).map(|ridge| -ridge.times(side)),
            );
        }
        cancel(rim);
        let length = if level == 2 { self.pair_ends(rim) } else { rim.len().max(1) };
        for section in rim.chunks_exact(length) {
            close(Side::new(self.complex.push(section.iter().copied()), true));
            self.in_plane.push(true);
        }
    }

    /// Orders signed points on a line as tail, head, tail, head, so that the edges of a non-convex face's section lie
    /// in the face. Returns the number of ends of an edge.
    fn pair_ends(&self, ends: &mut Vec<Side>) -> usize {
        if ends.len() > 2 {
            let points = Points::new(&self.coordinates, self.cut.body.ambient);
            let along = |end: &Side, axis: usize| points.get(end.index())[axis];
            let spread =
                |axis| ends.iter().map(|end| (along(end, axis) - along(&ends[0], axis)).abs()).fold(0.0, f64::max);
            let axis = (0..points.dimension).max_by(|&a, &b| spread(a).total_cmp(&spread(b))).unwrap_or(0);
            ends.arrange_by(|a, b| {
                a.is_positive().cmp(&b.is_positive()).then(along(a, axis).total_cmp(&along(b, axis)))
            });
            let (tails, heads) = ends.split_at(ends.len() / 2);
            *ends = tails.iter().zip(heads).flat_map(|(&tail, &head)| [tail, head]).collect();
        }
        2
    }
}
