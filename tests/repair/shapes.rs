//! Meshes to test with, ways to spoil them, and an independent measure of the result.

use std::collections::HashMap;
use std::f64::consts::TAU;
use std::ops::Add;

use fastrand::Rng;
use nalgebra::{Rotation3, Vector3};
use polyflux::{Mesh, Note, Repair, Status};

pub type Point = [f64; 3];

/// Faces given by the positions of their corners.
#[derive(Clone, Debug, Default)]
pub struct Shape(pub Vec<Vec<Point>>);

/// A box of six quadrilaterals: the bottom, the top, then the sides.
pub fn block(low: Point, high: Point) -> Shape {
    let corner = |bits: usize| [0, 1, 2].map(|axis| if bits >> axis & 1 == 0 { low[axis] } else { high[axis] });
    let faces = [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];
    Shape(faces.map(|face| face.map(corner).to_vec()).to_vec())
}

pub fn cube(low: Point, side: f64) -> Shape {
    block(low, low.map(|x| x + side))
}

pub fn unit_cube() -> Shape {
    cube([0.0; 3], 1.0)
}

pub fn tetrahedron([a, b, c, d]: [Point; 4]) -> Shape {
    let shape = Shape(vec![vec![a, c, b], vec![a, b, d], vec![a, d, c], vec![b, c, d]]);
    if moments(&shape.soup()).0 < 0.0 { shape.reversed() } else { shape }
}

/// The unit cubes of an n×n×n grid that pass a test, each with all its faces.
pub fn cells(n: usize, mut keep: impl FnMut([usize; 3]) -> bool) -> Vec<Shape> {
    let places = (0..n * n * n).map(|cell| [cell % n, cell / n % n, cell / n / n]);
    places.filter(|&place| keep(place)).map(|place| cube(place.map(|x| x as f64), 1.0)).collect()
}

/// A torus of n×n quadrilaterals about the z axis, whose middle circle has radius 3.
pub fn torus(n: usize, radius: f64) -> Shape {
    let point = |i: usize, j: usize| {
        let (a, b) = (TAU * (i % n) as f64 / n as f64, TAU * (j % n) as f64 / n as f64);
        [(3.0 + radius * b.cos()) * a.cos(), (3.0 + radius * b.cos()) * a.sin(), radius * b.sin()]
    };
    let face = |i, j| vec![point(i, j), point(i + 1, j), point(i + 1, j + 1), point(i, j + 1)];
    Shape((0..n * n).map(|at| face(at / n, at % n)).collect())
}

/// The volume of [`torus`]: Pappus's rule, with an n-gon for each circle.
pub fn torus_volume(n: usize, radius: f64) -> f64 {
    let turn = n as f64 * (TAU / n as f64).sin();
    3.0 * turn * (radius * radius * turn / 2.0)
}

impl Add for Shape {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        self.0.extend(other.0);
        self
    }
}

impl FromIterator<Shape> for Shape {
    fn from_iter<T: IntoIterator<Item = Shape>>(shapes: T) -> Self {
        shapes.into_iter().fold(Self::default(), Self::add)
    }
}

impl Shape {
    pub fn map(mut self, mut change: impl FnMut(Point) -> Point) -> Self {
        self.0.iter_mut().flatten().for_each(|point| *point = change(*point));
        self
    }

    pub fn moved(self, step: Point) -> Self {
        self.map(|point| [0, 1, 2].map(|axis| point[axis] + step[axis]))
    }

    /// Rotated so that no face lies along an axis.
    pub fn tilted(self) -> Self {
        self.map(|point| (Rotation3::from_euler_angles(0.3, 0.7, 1.1) * Vector3::from(point)).into())
    }

    pub fn reversed(mut self) -> Self {
        self.0.iter_mut().for_each(|face| face.reverse());
        self
    }

    pub fn double_sided(self) -> Self {
        self.clone() + self.reversed()
    }

    /// Each face cut into a fan from its first corner.
    pub fn triangulated(self) -> Self {
        Self(self.0.iter().flat_map(|face| face[1..].windows(2).map(|pair| vec![face[0], pair[0], pair[1]])).collect())
    }

    pub fn without(self, faces: &[usize]) -> Self {
        Self(self.0.into_iter().enumerate().filter(|(at, _)| !faces.contains(at)).map(|(_, face)| face).collect())
    }

    pub fn flipping(mut self, faces: impl IntoIterator<Item = usize>) -> Self {
        faces.into_iter().for_each(|face| self.0[face].reverse());
        self
    }

    /// The faces in another order, each starting at another corner.
    pub fn shuffled(mut self, rng: &mut Rng) -> Self {
        rng.shuffle(&mut self.0);
        for face in &mut self.0 {
            let start = rng.usize(..face.len());
            face.rotate_left(start);
        }
        self
    }

    /// Every corner moved by up to `width` along each axis, on its own.
    pub fn cracked(self, width: f64, rng: &mut Rng) -> Self {
        self.map(|point| point.map(|x| x + width * (rng.f64() - 0.5)))
    }

    /// A mesh with one vertex for each position.
    pub fn welded(&self) -> Mesh {
        let (mut numbers, mut vertices) = (HashMap::new(), Vec::new());
        let mut number = |point: &Point| {
            *numbers.entry(bits(*point)).or_insert_with(|| {
                vertices.push(*point);
                vertices.len() as u32 - 1
            })
        };
        let faces: Vec<Vec<u32>> = self.0.iter().map(|face| face.iter().map(&mut number).collect()).collect();
        Mesh::new(vertices, faces)
    }

    /// A mesh with one vertex for each corner.
    pub fn soup(&self) -> Mesh {
        let mut numbers = 0..;
        Mesh::new(self.0.concat(), self.0.iter().map(|face| numbers.by_ref().take(face.len()).collect::<Vec<_>>()))
    }

    #[track_caller]
    pub fn repair(&self) -> Repair {
        let repair = self.welded().repair().unwrap();
        assert_closed(repair.mesh());
        repair
    }
}

/// One mesh in which each shape has vertices of its own.
pub fn side_by_side(shapes: &[Shape]) -> Mesh {
    let (mut vertices, mut faces) = (Vec::new(), Vec::<Vec<u32>>::new());
    for mesh in shapes.iter().map(Shape::welded) {
        faces.extend(mesh.faces().map(|face| face.iter().map(|vertex| vertex + vertices.len() as u32).collect()));
        vertices.extend(mesh.vertices());
    }
    Mesh::new(vertices, faces)
}

fn bits(point: Point) -> [u64; 3] {
    point.map(|x| (x + 0.0).to_bits())
}

/// The volume and the centroid, as sums over signed tetrahedra.
pub fn moments(mesh: &Mesh) -> (f64, Vector3<f64>) {
    let origin = Vector3::from(mesh.vertices()[mesh.faces().next().unwrap()[0] as usize]);
    let (mut volume, mut moment) = (0.0, Vector3::zeros());
    for face in mesh.faces() {
        let points: Vec<_> = face.iter().map(|&at| Vector3::from(mesh.vertices()[at as usize]) - origin).collect();
        let mean = points.iter().sum::<Vector3<f64>>() / points.len() as f64;
        for (a, b) in points.iter().zip(points.iter().cycle().skip(1)) {
            let tetrahedron = mean.dot(&a.cross(b)) / 6.0;
            volume += tetrahedron;
            moment += tetrahedron * (mean + a + b) / 4.0;
        }
    }
    (volume, origin + moment / volume)
}

pub fn volume(repair: &Repair) -> f64 {
    moments(repair.mesh()).0
}

#[track_caller]
pub fn assert_closed(mesh: &Mesh) {
    let mut balance = HashMap::new();
    for face in mesh.faces() {
        for (&a, &b) in face.iter().zip(face.iter().cycle().skip(1)) {
            let [a, b] = [a, b].map(|vertex| bits(mesh.vertices()[vertex as usize]));
            *balance.entry((a.min(b), a.max(b))).or_insert(0) += a.cmp(&b) as i32;
        }
    }
    assert!(balance.values().all(|&net| net == 0), "an edge has no reverse");
}

#[track_caller]
pub fn assert_near(got: f64, expected: f64, tolerance: f64) {
    assert!((got - expected).abs() <= tolerance * expected.abs(), "{got} is not {expected}");
}

#[track_caller]
pub fn assert_solid(repair: &Repair, expected_volume: f64, status: Status, notes: &[Note]) {
    assert_closed(repair.mesh());
    assert_eq!((repair.status(), repair.notes()), (status, notes), "{:?}", repair.message());
    assert_eq!(repair.message().is_none(), status == Status::Ok);
    assert_near(volume(repair), expected_volume, 1e-11);
}
