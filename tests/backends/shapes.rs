//! Bodies whose integrals are known in closed form.

use polyflux::nalgebra::{Matrix3, Vector3};
use polyflux::{Batch, Mesh, Polytope};

use crate::bodies::Solid;
use crate::gauss::{legendre, simplex_mean};

/// The prism from z = 0 to `height` over a counter-clockwise ring, with polygon faces.
pub fn prism(ring: &[[f64; 2]], height: f64) -> Mesh {
    let n = ring.len() as u32;
    let vertices = [0.0, height].iter().flat_map(|&z| ring.iter().map(move |&[x, y]| [x, y, z])).collect();
    let sides = (0..n).map(|i| vec![i, (i + 1) % n, (i + 1) % n + n, i + n]);
    Mesh::new(vertices, sides.chain([(0..n).rev().collect(), (n..2 * n).collect()]))
}

/// A U of area 7 and perimeter 16, the mean of whose vertices lies outside it.
pub const U: [[f64; 2]; 8] = [[0., 0.], [3., 0.], [3., 3.], [2., 3.], [2., 1.], [1., 1.], [1., 3.], [0., 3.]];

pub fn cuboid(low: [f64; 3], high: [f64; 3]) -> Solid {
    let mesh = prism(&[[low[0], low[1]], [high[0], low[1]], [high[0], high[1]], [low[0], high[1]]], high[2] - low[2]);
    let triangles = mesh.faces().flat_map(|q| [[q[0], q[1], q[2]], [q[0], q[2], q[3]]]).collect();
    Solid { vertices: mesh.vertices().into(), triangles }.map(|vertex| vertex + Vector3::z() * low[2])
}

pub fn cuboid_inertia([a, b, c]: [f64; 3]) -> Matrix3<f64> {
    Matrix3::from_diagonal(&Vector3::new(b * b + c * c, a * a + c * c, a * a + b * b)) * (a * b * c / 12.0)
}

pub fn of_polytope(polytope: Polytope) -> Batch<'static> {
    let mut batch = Batch::new();
    batch.push_polytope(polytope);
    batch
}

pub fn of_mesh(mesh: &Mesh) -> Batch<'static> {
    let mut batch = Batch::new();
    batch.push_mesh(mesh);
    batch
}

pub fn interval(a: f64, b: f64) -> Batch<'static> {
    of_polytope(Polytope::interval(a, b).unwrap())
}

/// [−1, 1]ⁿ.
pub fn cube(n: usize) -> Batch<'static> {
    of_polytope(Polytope::cuboid(&vec![-1.0; n], &vec![1.0; n]).unwrap())
}

/// The corner simplex of n dimensions.
pub fn simplex(n: usize) -> Polytope {
    Polytope::hull(&Vec::from_iter((0..=n).map(|i| Vec::from_iter((0..n).map(|k| f64::from(k == i)))))).unwrap()
}

pub fn factorial(n: usize) -> f64 {
    (1..=n).map(|k| k as f64).product()
}

pub fn vertex_mean(solid: &Solid) -> Vector3<f64> {
    solid.vertices.iter().map(|&v| Vector3::from(v)).sum::<Vector3<f64>>() / solid.vertices.len() as f64
}

/// ∫f by a Gauss rule of `side`³ points on the cone from the mean of the vertices over each triangle.
pub fn by_gauss(solid: &Solid, side: usize, f: &dyn Fn(&[f64]) -> f64) -> f64 {
    let (apex, side) = (vertex_mean(solid), legendre(side));
    let cone = |triangle: &[u32; 3]| {
        let [a, b, c] = triangle.map(|index| Vector3::from(solid.vertices[index as usize]));
        let corners = [apex, a, b, c].map(|corner| corner.as_slice().to_vec());
        (a - apex).dot(&(b - apex).cross(&(c - apex))) / 6.0 * simplex_mean(&corners, &side, f)
    };
    solid.triangles.iter().map(cone).sum()
}
