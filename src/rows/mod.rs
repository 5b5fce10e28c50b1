//! From files to rows: the pipeline behind the command line.
//!
//! Each [`Input`] is read, scaled, divided into rows, modelled, repaired and integrated. Trouble with one body is a
//! failed [`Row`], and the rest go on. Rows come in input order and in groups of bounded size, so memory does not grow
//! with the number of inputs.
//!
//! ```
//! use polyflux::rows::{Field, Input, Job, Pipeline};
//! use polyflux::{Backend, Integrator, Status};
//!
//! let plate = Input::bytes("memory", r#"{"name": "plate", "polygon": [[[0, 0], [4, 0], [4, 3]]]}"#);
//! let integrator = Integrator::new(Backend::Cpu)?;
//! let job = Job::mass().with_density(2.0)?;
//!
//! let rows = Pipeline::new(&integrator, job).collect([plate, Input::path("missing.stl")])?.rows;
//! assert!(rows[0].number(Field::Mass).is_some_and(|mass| (mass - 12.0).abs() < 1e-13));
//! assert!(rows[0].mass_properties().is_some_and(|plate| (plate.centroid().y - 1.0).abs() < 1e-13));
//! assert_eq!(rows[1].status(), Status::Failed);
//! # Ok::<(), polyflux::Error>(())
//! ```

mod amount;
mod batches;
mod body;
mod bulk;
mod cell_arrays;
mod check;
mod collection;
mod columns;
mod divide;
mod field;
mod file;
mod folds;
mod function;
mod input;
mod integral;
mod job;
mod mass;
mod materials;
mod measure;
mod members;
mod model;
mod moments;
mod names;
mod parallel;
mod pending;
mod pieces;
mod pipeline;
mod portions;
mod properties;
mod quadrature;
mod regions;
mod rewriting;
mod robot;
mod row;
mod scale;
mod short_cut;
mod stream;
mod table;
mod tabulate;
mod tally;
mod total;
mod units;
mod verdict;
mod vtu;
mod warped;

pub use body::Body;
pub use field::Field;
pub use function::Function;
pub use input::Input;
pub use job::Job;
pub use model::{Model, Overlap, Per};
pub use moments::exponents;
pub use pipeline::Pipeline;
pub use robot::{Change, Rewrite};
pub use row::Row;
pub use stream::Group;
pub use table::{Column, Table};
pub use vtu::Vtu;

pub use crate::io::Unit;
pub use crate::io::robot::{Inertial, Role as Geometry};
