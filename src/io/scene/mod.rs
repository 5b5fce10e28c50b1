//! Scenes: glTF and 3MF, which place meshes by a graph of transforms.

mod gltf;
mod gltf_data;
mod graph;
mod three_mf;
mod three_mf_model;
mod uri;

pub(super) use gltf::{is_gltf, read_gltf};
pub(super) use three_mf::read_3mf;
