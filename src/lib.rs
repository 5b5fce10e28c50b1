//! Mass properties, moments and integrals of thousands of polytopes at once.

mod backend;
mod error;
mod fault;
mod geometry;
mod integrand;
mod integrator;
#[cfg(feature = "io")]
mod io;
pub mod limits;
mod mesh;
mod results;
#[cfg(feature = "io")]
pub mod rows;
mod series;

#[cfg(feature = "gpu")]
pub use backend::{
    BodyMass, ExportedShader, GpuProfile, Readback, Resident, ResidentPass, ShaderBinding, ShaderTarget, VertexBuffer,
    adapters, export_shaders,
};
pub use backend::{InstructionSet, Precision};
pub use error::Error;
pub use fault::{Fault, Note, Outcome, Status};
pub use geometry::{AffineMap, Batch, Coordinate, Face, Mesh, Plane, Polytope};
pub use integrand::Integrand;
pub use integrator::{Backend, Integrator, IntegratorBuilder};
pub use mesh::{Findings, Repair};
pub use nalgebra;
pub use num_complex::Complex64;
pub use results::{About, Integral, MassProperties, MassPropertiesNd, Moments, Portion, Term};
pub use series::{Expansion, Method, Series};
#[cfg(feature = "gpu")]
pub use wgpu;
