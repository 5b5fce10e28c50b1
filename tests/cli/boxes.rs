//! Boxes along the axes, in several forms.

use polyflux::Mesh;
use serde_json::{Value, json};

/// Outward, with the lid last.
pub const FACES: [[u32; 4]; 6] = [[0, 4, 6, 2], [1, 3, 7, 5], [0, 1, 5, 4], [2, 6, 7, 3], [0, 2, 3, 1], [4, 5, 7, 6]];

pub fn corners(low: [f64; 3], sides: [f64; 3]) -> Vec<[f64; 3]> {
    (0..8).map(|corner| [0, 1, 2].map(|axis| low[axis] + sides[axis] * f64::from(corner >> axis & 1))).collect()
}

pub fn mesh(low: [f64; 3], sides: [f64; 3]) -> Mesh {
    Mesh::new(corners(low, sides), FACES)
}

pub fn record(low: [f64; 3], sides: [f64; 3]) -> Value {
    json!({"vertices": corners(low, sides), "faces": FACES})
}

/// One OBJ object with the first so many faces. Its indices count back, so objects can follow one another.
pub fn obj(name: &str, low: [f64; 3], sides: [f64; 3], faces: usize) -> String {
    let vertices = corners(low, sides).into_iter().map(|[x, y, z]| format!("v {x} {y} {z}\n"));
    let faces = FACES[..faces].iter().map(|face| face.map(|corner| (i64::from(corner) - 8).to_string()).join(" "));
    format!("o {name}\n{}", String::from_iter(vertices.chain(faces.map(|face| format!("f {face}\n")))))
}

/// The box from the origin to (1, 2, 3).
pub fn brick() -> String {
    obj("brick", [0.0; 3], [1.0, 2.0, 3.0], 6)
}

/// The same without its lid.
pub fn open_brick() -> String {
    obj("brick", [0.0; 3], [1.0, 2.0, 3.0], 5)
}

/// A box's inertia about its centre.
pub fn inertia(mass: f64, [a, b, c]: [f64; 3]) -> [f64; 9] {
    [b * b + c * c, 0.0, 0.0, 0.0, a * a + c * c, 0.0, 0.0, 0.0, a * a + b * b].map(|x| mass * x / 12.0)
}

/// Two tetrahedra of volume 1/6 as a VTK grid. The second is inverted.
pub const GRID: &str = "# vtk DataFile Version 3.0\ngrid\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 5 double\n\
    0 0 0 1 0 0 0 1 0 0 0 1 0 0 -1\nCELLS 2 10\n4 0 1 2 3\n4 0 1 2 4\nCELL_TYPES 2\n10 10\n";
