//! Cuts a mesh with only its own vertices out of a file's shared list.

use crate::Mesh;

const UNUSED: u32 = u32::MAX;

/// A table from shared to own vertex numbers. It is reused, so that each mesh costs only its own size.
pub(super) struct Renumbering<'a> {
    vertices: &'a [[f64; 3]],
    own: Vec<u32>,
    used: Vec<u32>,
    face: Vec<u32>,
}

impl<'a> Renumbering<'a> {
    pub(super) fn new(vertices: &'a [[f64; 3]]) -> Self {
        Self { vertices, own: vec![UNUSED; vertices.len()], used: Vec::new(), face: Vec::new() }
    }

    /// The mesh of some faces, all of whose vertices exist.
    pub(super) fn mesh(&mut self, faces: impl Iterator<Item = impl IntoIterator<Item = u32>>) -> Mesh {
        let mut mesh = Mesh::default();
        for face in faces {
            self.face.clear();
            for shared in face {
                let own = &mut self.own[shared as usize];
                if *own == UNUSED {
                    *own = self.used.len() as u32;
                    self.used.push(shared);
                }
                self.face.push(*own);
            }
            mesh.push_face(&self.face);
        }
        mesh.vertices = self.used.iter().map(|&shared| self.vertices[shared as usize]).collect();
        self.used.drain(..).for_each(|shared| self.own[shared as usize] = UNUSED);
        mesh
    }
}
