//! Where a grid of parallel rays meets some shells, found by rasterising their faces once.

use nalgebra::Vector2;

use super::aabb::{Aabb, Point};
use super::measure::fan;
use crate::geometry::Mesh;
use crate::mesh::topology::Buckets;
use crate::sort::Arrange;

/// Coordinates in which the rays run along z. They keep volumes, and align with nothing that people draw.
#[inline(always)]
pub(crate) fn sheared(point: Point) -> Point {
    let x = point.x - 0.414_213 * point.z + 0.236_068 * point.y;
    Point::new(x, point.y - 0.302_776 * point.z - 0.162_278 * x, point.z)
}

fn unsheared(point: Point) -> Point {
    let y = point.y + 0.302_776 * point.z + 0.162_278 * point.x;
    Point::new(point.x + 0.414_213 * point.z - 0.236_068 * y, y, point.z)
}

/// A ray's passage through a face.
#[derive(Clone, Copy, Default)]
pub(crate) struct Hit {
    pub depth: f64,
    pub shell: u32,
    /// What it adds to the shell's winding number.
    pub step: i32,
}

/// The hits of each ray, from the lowest up.
pub(crate) struct Rays {
    grid: Grid,
    hits: Buckets<Hit>,
}

/// Sheared coordinates, in which a ray stands on each pair of whole numbers.
struct Grid {
    origin: Point,
    scale: f64,
    shift: Point,
    columns: usize,
    rows: usize,
}

impl Rays {
    /// Casts about `across` × `across` rays over a box round the shells. `None` if that takes more than `most_steps`.
    pub fn cast(shells: &[&Mesh], bounds: &Aabb, across: f64, most_steps: usize) -> Option<Self> {
        let grid = Grid::over(bounds, across)?;
        let steps_left = most_steps.checked_sub(grid.columns * grid.rows / 4)?;
        let mut raster = Raster { grid: &grid, hits: Vec::new(), steps_left };
        for (shell, number) in shells.iter().zip(0..) {
            raster.add_mesh(shell, number)?;
        }
        let mut hits = Buckets::new(grid.columns * grid.rows, raster.hits.iter().copied());
        hits.for_each_mut(|hits| hits.arrange_by(|a, b| a.depth.total_cmp(&b.depth)));
        Some(Self { grid, hits })
    }

    pub fn hits(&self) -> impl Iterator<Item = &[Hit]> {
        self.hits.iter()
    }

    /// For one shell: on each ray, the winding number and the length of each stretch between two hits.
    pub fn stretches(&self) -> impl Iterator<Item = impl Iterator<Item = (i32, f64)>> {
        self.hits().filter(|hits| !hits.is_empty()).map(|hits| {
            hits.windows(2).scan(0, |winding, pair| {
                *winding += pair[0].step;
                Some((*winding, pair[1].depth - pair[0].depth))
            })
        })
    }

    /// The volume that a length of ray stands for.
    pub fn volume_of(&self, length: f64) -> f64 {
        length / self.grid.scale.powi(3)
    }

    /// The point at some depth on a ray, moved aside by a share of the way to its neighbours.
    pub fn point(&self, ray: usize, aside: [f64; 2], depth: f64) -> Point {
        let Grid { origin, scale, shift, columns, .. } = self.grid;
        let on_grid = Point::new((ray % columns) as f64 + aside[0], (ray / columns) as f64 + aside[1], depth);
        origin + unsheared(on_grid - shift) / scale
    }
}

impl Grid {
    fn over(bounds: &Aabb, across: f64) -> Option<Self> {
        let size = bounds.high - bounds.low;
        let corner = |corner: usize| Point::from_fn(|axis, _| size[axis] * (corner >> axis & 1) as f64);
        let shadow = Aabb::around((0..8).map(corner).map(sheared));
        let extent = shadow.high - shadow.low;
        let scale = across / (extent.x.sqrt() * extent.y.sqrt());
        let [columns, rows] = [extent.x, extent.y].map(|length| length * scale + 2.0);
        let fits = columns < f64::from(u16::MAX) && rows < f64::from(u16::MAX);
        fits.then(|| Self {
            origin: bounds.low,
            scale,
            shift: Point::new(0.381_966, 0.673_205, 0.0) - shadow.low * scale,
            columns: columns as usize,
            rows: rows as usize,
        })
    }

    /// The place of a point that is given from the origin.
    #[inline(always)]
    fn place(&self, offset: Point) -> Point {
        sheared(offset) * self.scale + self.shift
    }
}

struct Raster<'a> {
    grid: &'a Grid,
    /// With the number of each one's ray.
    hits: Vec<(u32, Hit)>,
    steps_left: usize,
}

impl Raster<'_> {
    fn add_mesh(&mut self, mesh: &Mesh, shell: u32) -> Option<()> {
        let grid = self.grid;
        let place = |&vertex: &[f64; 3]| grid.place(Point::from(vertex) - grid.origin);
        let cells: Vec<[u16; 2]> = mesh.vertices.iter().map(place).map(|at| [at.x as u16, at.y as u16]).collect();
        // Most faces of a large mesh lie between two rows or two columns of rays.
        let Some(triangles) = mesh.triangles() else {
            let spans = |face: &[u32], axis: usize| {
                face.iter().any(|&vertex| cells[vertex as usize][axis] != cells[face[0] as usize][axis])
            };
            let faces = mesh.faces().filter(|face| spans(face, 0) && spans(face, 1));
            let mut triangles = faces.flat_map(|face| fan(mesh, face, grid.origin));
            return triangles.try_for_each(|corners| self.add_triangle(corners.map(|at| grid.place(at)), shell));
        };
        for triangle in triangles {
            let [a, b, c] = triangle.map(|vertex| cells[vertex as usize]);
            if ((a[0] != b[0]) | (a[0] != c[0])) & ((a[1] != b[1]) | (a[1] != c[1])) {
                self.add_triangle(triangle.map(|vertex| place(&mesh.vertices[vertex as usize])), shell)?;
            }
        }
        Some(())
    }

    /// Scans the rows from the lowest corner to the highest. Both triangles on an edge find the same points on it, so
    /// a ray through the edge meets just one of them.
    fn add_triangle(&mut self, mut corners: [Point; 3], shell: u32) -> Option<()> {
        let mut step = 1;
        for [first, second] in [[0, 1], [1, 2], [0, 1]] {
            if corners[first].y > corners[second].y {
                corners.swap(first, second);
                step = -step;
            }
        }
        let [low, middle, high] = corners;
        for row in low.y as u32 + 1..high.y as u32 + 1 {
            let y = f64::from(row);
            let on_edge = |from: Point, to: Point| -> Vector2<f64> {
                from.xz() + (to.xz() - from.xz()) * ((y - from.y) / (to.y - from.y))
            };
            let long = on_edge(low, high);
            let short = if y <= middle.y { on_edge(low, middle) } else { on_edge(middle, high) };
            let (left, right, step) = if short.x < long.x { (short, long, step) } else { (long, short, -step) };
            let columns = left.x as u32 + 1..right.x as u32 + 1;
            self.steps_left = self.steps_left.checked_sub(1 + columns.len())?;
            let slope = (right.y - left.y) / (right.x - left.x);
            for column in columns {
                let depth = left.y + slope * (f64::from(column) - left.x);
                self.hits.push((row * self.grid.columns as u32 + column, Hit { depth, shell, step }));
            }
        }
        Some(())
    }
}
