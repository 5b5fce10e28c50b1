//! Bodies that live on the device: the topology is uploaded once, and the vertices are the caller's.

mod batch;
mod body_mass;
mod integrals;
mod pass;
mod readback;
mod vertex_buffer;

pub use batch::Resident;
pub use body_mass::BodyMass;
pub use pass::ResidentPass;
pub use readback::Readback;
pub use vertex_buffer::VertexBuffer;
