//! The surfaces that a batch has copied, in flat buffers.

use std::ops::Range;

use super::fan::{push_fan, settle_fans};
use super::surface::Mesh;
use super::triangles::{Coordinate, Triangles, Vertices};
use crate::fault::{Fault, Note, Outcome};

/// A surface is known by the number that adding it returns. Its polygons become fans round their centres.
#[derive(Clone, Debug, Default)]
pub(super) struct Store {
    vertices_f32: Vec<[f32; 3]>,
    vertices_f64: Vec<[f64; 3]>,
    triangles: Vec<[u32; 3]>,
    reversed: Vec<bool>,
    stored: Vec<Stored>,
}

/// Where a copied surface lies in the flat buffers.
#[derive(Clone, Debug)]
struct Stored {
    in_f32: bool,
    vertices: Range<usize>,
    first_centre: usize,
    triangles: Range<usize>,
    reversed: Range<usize>,
}

impl Store {
    /// Overwrites a surface's vertices, or says what about it stands in the way.
    pub fn update_vertices<T: Coordinate>(&mut self, stored: usize, vertices: &[[T; 3]]) -> Result<(), String> {
        let stored = &self.stored[stored];
        if vertices.len() != stored.first_centre {
            let has = stored.first_centre;
            let given = vertices.len();
            return Err(format!("has {has} vertices, but {given} were given"));
        }
        match (stored.in_f32, T::tag(vertices)) {
            (true, Vertices::F32(vertices)) => self.vertices_f32[stored.vertices.clone()].copy_from_slice(vertices),
            (true, Vertices::F64(_)) => {
                return Err("is stored in f32, so its vertices must be f32".into());
            }
            (false, _) => {
                let slots = &mut self.vertices_f64[stored.vertices.clone()];
                slots.iter_mut().zip(vertices).for_each(|(slot, vertex)| *slot = vertex.map(Into::into));
                if !stored.reversed.is_empty() {
                    let triangles = &self.triangles[stored.triangles.clone()];
                    settle_fans(slots, stored.first_centre, triangles, &mut self.reversed[stored.reversed.clone()]);
                }
            }
        }
        Ok(())
    }

    #[inline]
    pub fn view(&self, stored: usize) -> Triangles<'_> {
        let stored = &self.stored[stored];
        Triangles {
            vertices: match stored.in_f32 {
                true => Vertices::F32(&self.vertices_f32[stored.vertices.clone()]),
                false => Vertices::F64(&self.vertices_f64[stored.vertices.clone()]),
            },
            indices: &self.triangles[stored.triangles.clone()],
            reversed: &self.reversed[stored.reversed.clone()],
            first_centre: stored.first_centre,
        }
    }

    pub fn push_triangles(&mut self, vertices: Vertices<'_>, triangles: &[[u32; 3]]) -> usize {
        let (in_f32, vertices) = match vertices {
            Vertices::F32(vertices) => (true, append(&mut self.vertices_f32, vertices)),
            Vertices::F64(vertices) => (false, append(&mut self.vertices_f64, vertices)),
        };
        let triangles = append(&mut self.triangles, triangles);
        self.stored.push(Stored { in_f32, first_centre: vertices.len(), vertices, triangles, reversed: 0..0 });
        self.stored.len() - 1
    }

    pub fn push_mesh(&mut self, mesh: &Mesh) -> Outcome<usize> {
        if let Some(triangles) = mesh.triangles() {
            return Ok(self.push_triangles(Vertices::F64(mesh.vertices()), triangles));
        }
        mesh.validate()?;
        let first_centre = mesh.vertices().len();
        if u32::try_from(first_centre + mesh.face_count()).is_err() {
            return Err(Fault::new(Note::Limit, "the mesh is past the limit of 4,294,967,295 vertices and faces"));
        }
        let first_vertex = self.vertices_f64.len();
        let first_triangle = self.triangles.len();
        let first_mark = self.reversed.len();
        let mut centres = first_centre as u32;
        grow(&mut self.triangles, mesh.corners.len());
        mesh.faces().for_each(|face| push_fan(face, &mut centres, &mut self.triangles));
        grow(&mut self.vertices_f64, centres as usize);
        self.vertices_f64.extend_from_slice(mesh.vertices());
        self.vertices_f64.resize(first_vertex + centres as usize, [0.0; 3]);
        let triangles = &self.triangles[first_triangle..];
        self.reversed.resize(first_mark + triangles.len(), false);
        settle_fans(&mut self.vertices_f64[first_vertex..], first_centre, triangles, &mut self.reversed[first_mark..]);
        self.stored.push(Stored {
            in_f32: false,
            vertices: first_vertex..self.vertices_f64.len(),
            first_centre,
            triangles: first_triangle..self.triangles.len(),
            reversed: first_mark..self.reversed.len(),
        });
        Ok(self.stored.len() - 1)
    }
}

/// Makes room for `more` items. Growing by half, where `Vec` doubles, keeps a batch under 40 bytes per triangle.
fn grow<T>(buffer: &mut Vec<T>, more: usize) {
    if buffer.capacity() - buffer.len() < more {
        buffer.reserve_exact(more.max(buffer.len() / 2));
    }
}

fn append<T: Copy>(buffer: &mut Vec<T>, items: &[T]) -> Range<usize> {
    grow(buffer, items.len());
    buffer.extend_from_slice(items);
    buffer.len() - items.len()..buffer.len()
}
