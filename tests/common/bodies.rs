//! Seeded meshes for tests, benchmarks and examples.

use std::f64::consts::TAU;

use fastrand::Rng;
use polyflux::Batch;
use polyflux::nalgebra::{Isometry3, Point3, Vector3};

/// A closed, outward triangle mesh.
#[derive(Clone, Debug)]
pub struct Solid {
    pub vertices: Vec<[f64; 3]>,
    pub triangles: Vec<[u32; 3]>,
}

pub fn uniform(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * rng.f64()
}

pub fn vector(rng: &mut Rng, reach: f64) -> Vector3<f64> {
    Vector3::from_fn(|_, _| uniform(rng, -reach, reach))
}

pub fn pose(rng: &mut Rng, reach: f64) -> Isometry3<f64> {
    Isometry3::new(vector(rng, reach), vector(rng, 2.0))
}

pub fn batch(solids: &[Solid]) -> Batch<'_> {
    let mut batch = Batch::with_capacity(solids.len());
    solids.iter().for_each(|solid| _ = batch.borrow_triangles(&solid.vertices, &solid.triangles));
    batch
}

impl Solid {
    /// The hull of random points on an ellipsoid of about unit size. It has 2 × `points` − 4 triangles.
    pub fn hull(rng: &mut Rng, points: usize) -> Self {
        let axes = Vector3::from_fn(|_, _| uniform(rng, 0.5, 1.0));
        let mut point =
            || parry3d_f64::math::Vector::from_array(vector(rng, 1.0).normalize().component_mul(&axes).into());
        let (vertices, triangles) =
            parry3d_f64::transformation::convex_hull(&Vec::from_iter((0..points).map(|_| point())));
        Self { vertices: vertices.iter().map(|vertex| vertex.to_array()).collect(), triangles }.moved(&pose(rng, 0.1))
    }

    /// Many hulls: a thousand shapes, each in several poses. They lie in memory as loaded meshes do, without the gaps
    /// that finding a hull leaves.
    pub fn hulls(rng: &mut Rng, count: usize, points: usize) -> Vec<Self> {
        let shapes: Vec<_> = (0..count.min(1000)).map(|_| Self::hull(rng, points)).collect();
        shapes.iter().cycle().take(count).map(|shape| shape.clone().moved(&pose(rng, 0.1))).collect()
    }

    /// A torus about z with radii 1 and 0.4, and 2 × `around` × `across` triangles.
    pub fn torus(around: u32, across: u32) -> Self {
        let grid = || (0..around).flat_map(|i| (0..across).map(move |j| (i, j)));
        let index = |i: u32, j: u32| i % around * across + j % across;
        let vertex = |(i, j): (u32, u32)| {
            let (u, v) = (TAU * f64::from(i) / f64::from(around), TAU * f64::from(j) / f64::from(across));
            [(1.0 + 0.4 * v.cos()) * u.cos(), (1.0 + 0.4 * v.cos()) * u.sin(), 0.4 * v.sin()]
        };
        let quad = |(i, j)| {
            [[index(i, j), index(i + 1, j), index(i + 1, j + 1)], [index(i, j), index(i + 1, j + 1), index(i, j + 1)]]
        };
        Self { vertices: grid().map(vertex).collect(), triangles: grid().flat_map(quad).collect() }
    }

    pub fn moved(self, pose: &Isometry3<f64>) -> Self {
        self.map(|vertex| (pose * Point3::from(vertex)).coords)
    }

    pub fn map(mut self, mut map: impl FnMut(Vector3<f64>) -> Vector3<f64>) -> Self {
        self.vertices.iter_mut().for_each(|vertex| *vertex = map((*vertex).into()).into());
        self
    }
}
