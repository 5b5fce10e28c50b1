//! The series and its rules, and the plans that turn a body into jobs for any backend.
//!
//! The paper writes ∫f over a body as a series of integrals over its faces, about a point z₀. A *plan* chooses z₀, the
//! order and a quadrature `rule` for the faces, and bounds what that leaves out. It integrates nothing itself.
//!
//! - `assess` encloses the integrand over a piece, and `tails` and `triangle_tails` turn that into error bounds.
//! - `adaptive` is `auto`'s first way: it cuts a body until the bounds, as `estimate` adds them up, meet the tolerance. Above three
//!   dimensions each piece becomes a `taylor` polynomial. `whole` is the same for a solid that needs no cut.
//! - `fixed` holds the paper's rules of one order, and `face_degree` finds their face rules.
//! - `moments` plans the closed form for `monomials`.
//! - `sampling` integrates a function that is only known by its values, and `negative` searches a density for its sign.
//!
//! "Paper" with a number means that section of Junping Wang's paper, which `docs/method.md` cites.

mod adaptive;
mod assess;
mod context;
mod contraction;
mod estimate;
mod face_degree;
mod fixed;
mod method;
mod moments;
mod monomials;
#[cfg(feature = "io")]
mod negative;
mod piece;
mod plan;
mod pointwise;
mod rule;
mod sampling;
mod table;
mod tails;
mod taylor;
mod triangle_tails;
mod whole;

pub(crate) use adaptive::{Effort, Planner};
pub(crate) use assess::volume_rounding;
pub(crate) use context::Context;
pub(crate) use contraction::Contraction;
pub(crate) use estimate::MARGIN;
pub(crate) use fixed::fixed_plan;
pub(crate) use method::Kind;
pub use method::{Method, Series};
pub(crate) use moments::{Faces, MomentFrame, MomentJob, MomentPlan};
pub(crate) use monomials::{Monomials, count_in_space};
#[cfg(feature = "io")]
pub(crate) use negative::negative_point;
pub(crate) use piece::Piece;
pub(crate) use plan::{Aim, Known, Plan, Tolerance, Total};
pub use pointwise::Expansion;
pub(crate) use rule::Rule;
pub(crate) use sampling::{Sampling, rising_rules};
pub(crate) use table::Table;
pub(crate) use whole::{Evaluation, FormSpan, Outline, Survey, WholePlanner};
