//! The GPU backend: the shaders of `shaders/` on wgpu, over uploaded or resident bodies.

mod adapter;
mod chunks;
mod codegen;
mod device;
mod export;
mod mass;
mod moments;
mod passes;
mod profile;
mod reduce;
mod resident;
mod series;
mod shader;
mod submission;
mod tiles;

pub(crate) use adapter::GpuSource;
pub(crate) use device::Gpu;

/// What users see of it.
pub(super) mod public {
    pub use super::adapter::adapters;
    pub use super::export::{ExportedShader, ShaderBinding, ShaderTarget, export_shaders};
    pub use super::profile::GpuProfile;
    pub use super::resident::{BodyMass, Readback, Resident, ResidentPass, VertexBuffer};
}
