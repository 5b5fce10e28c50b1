//! The tuned CPU backend: SIMD chosen at run time, on all threads.

mod crowd;
mod cut;
mod elementary;
mod finish;
mod generating;
mod instruction_set;
mod lanes;
mod machine;
mod mass;
mod moments;
mod principal;
mod series;
mod solid_moments;
mod solid_series;
mod solids;
mod tasks;
mod walk;

pub use instruction_set::InstructionSet;
pub(crate) use tasks::Cpu;
