//! The tuned CPU backend: SIMD chosen at run time, on all threads.

mod crowd;
mod cut;
mod elementary;
mod finish;
mod instruction_set;
mod lanes;
mod mass;
mod moments;
mod principal;
mod series;
mod solid_moments;
mod solids;
mod tasks;
mod walk;

pub use instruction_set::InstructionSet;
pub(crate) use tasks::Cpu;
