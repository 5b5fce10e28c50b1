//! Mass properties, moments and integrals of thousands of polytopes at once, on the CPU or the GPU.
//!
//! Junping Wang's divergence series turns an integral over a body into a sum over its faces. Put bodies in a [`Batch`]
//! and give it to an [`Integrator`]. Each body gets its own [`Outcome`], so a bad one spoils no other.
//!
//! ```
//! use polyflux::{Backend, Batch, Integrator, Method, Note, Plane, Polytope, Status};
//!
//! let vertices = [[0.0_f32, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
//! let triangles = [[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]];
//!
//! let mut batch = Batch::new();
//! batch.borrow_triangles(&vertices, &triangles);
//! batch.borrow_triangles(&vertices, &triangles[..3]);
//! batch.push_polytope(Polytope::cuboid(&[0.0; 3], &[1.0, 2.0, 3.0])?);
//! let integrator = Integrator::new(Backend::Auto)?;
//!
//! // Mass properties. The second body has a hole, and says so.
//! let bodies = integrator.mass_properties(&batch)?;
//! let steel = bodies[0].clone()?.with_density(7800.0);
//! assert!((steel.mass() - 1300.0).abs() < 1e-9);
//! assert_eq!(bodies[1].as_ref().unwrap_err().note(), Note::Open);
//!
//! // All moments up to degree 6.
//! let moments = integrator.moments(&batch, 6)?.remove(2)?;
//! assert!((moments.get(&[1, 0, 2]).unwrap() - 9.0).abs() < 1e-12);
//!
//! // Any function, with a bound on the error.
//! let integral = integrator.integrate(&batch, &"exp(x) * y".parse()?, Method::tolerance(1e-9))?.remove(2)?;
//! assert_eq!(integral.status(), Status::Ok);
//! assert!((integral.value() - 6.0 * 1.0_f64.exp_m1()).abs() <= integral.error_estimate().unwrap());
//!
//! // What lies below a plane.
//! let wet = integrator.below(&batch, &[Plane::new([0.0, 0.0, 1.0], 0.5)?])?.remove(2)?;
//! assert!((wet.volume() - 1.0).abs() < 1e-12 && (wet.section() - 2.0).abs() < 1e-12);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | For | See |
//! |---|---|
//! | One mesh in one call | [`Mesh::mass_properties`], and `Mesh::read` for its file (feature `io`) |
//! | Meshes that may be open, cracked or wound both ways | [`Mesh::repair`] |
//! | Meshes whose parts may also overlap | [`Mesh::unite`] |
//! | Polygons, hulls, inequalities, any dimension | [`Polytope`], [`Integrator::mass_properties_nd`] |
//! | Several planes at once, and the face that a plane cuts | [`Integrator::below_all`], [`Integrator::sections`] |
//! | Functions that are code | [`Integrator::integrate_fn`], [`Integrator::quadrature`] |
//! | The paper's own rules and terms | [`Method`], [`Series`], [`Integrator::terms`] |
//! | Vertices that live on your device (feature `gpu`) | `Integrator::from_device`, `Integrator::resident` |
//! | The same on another version of wgpu, or another API | [`Instances`], [`GpuPlan`] |
//! | Files and folders, as the command reads them (feature `io`) | `rows` |
//!
//! The features `gpu`, `io` and `cli` are on by default. Without them the crate is a small dependency for a physics
//! engine. It never prints and keeps no global state.

mod backend;
mod cubature;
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
mod sort;

pub use backend::{
    BodyMass, BufferRole, GpuPlan, Instance, Instances, InstructionSet, MeshLayout, PlanBuffer, PlanDispatch,
    PlanKernel, Precision, ShaderBinding, TableWrite, TransformFormat,
};
#[cfg(feature = "gpu")]
pub use backend::{
    ExportedShader, GpuProfile, MeshBuffers, Readback, Resident, ResidentPass, ShaderTarget, VertexBuffer, adapters,
    export_shaders,
};
pub use error::Error;
pub use fault::{Fault, Note, Outcome, Status};
pub use geometry::{AffineMap, Batch, CellType, Coordinate, Face, Mesh, Plane, Polytope};
pub use integrand::Integrand;
#[cfg(feature = "gpu")]
pub use integrator::AutoModel;
pub use integrator::{Backend, Integrator, IntegratorBuilder};
pub use mesh::{Findings, Repair};
pub use nalgebra;
pub use num_complex::Complex64;
pub use results::{
    About, AreaProperties, Inertial, Integral, MassProperties, MassPropertiesNd, Moments, Portion, Quadrature, Section,
    Term,
};
pub use series::{Expansion, Method, Series};
#[cfg(feature = "gpu")]
pub use wgpu;

/// The code of the manual runs as tests.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/engines.md")]
#[cfg_attr(feature = "io", doc = include_str!("../docs/tutorial.md"))]
struct Manual;
