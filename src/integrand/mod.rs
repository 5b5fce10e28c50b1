//! From text to a tape, and the tape's evaluators: real intervals, complex balls and Taylor jets.
//!
//! `parse` or the operators of `expression` make an [`Integrand`]. `tape` compiles that to a list of operations, and
//! splits off its affine parts, the `forms`, which the host evaluates for each body. The rest is then evaluated in one
//! of several arithmetics: `interval` for its range, `ball` for bounds on its Taylor coefficients, and `jet` for the
//! coefficients themselves. A jet's coefficients may be numbers (`point`), polynomials in position (`polynomial`), or
//! the registers of a straight-line `program`, which is what the tuned backends run. `coefficients` writes such a
//! program for the polynomial's terms.

mod ball;
mod coefficients;
mod composite;
mod expression;
mod forms;
mod function;
mod interval;
mod jet;
mod names;
mod op;
mod parse;
mod point;
mod polynomial;
mod program;
mod seed;
mod tape;

pub(crate) use ball::{Ball, Balls, RADII};
pub use expression::Integrand;
pub(crate) use forms::Forms;
pub(crate) use function::Function;
pub(crate) use interval::{Interval, OVERSHOOT, Ranges};
pub(crate) use jet::Primitive;
#[cfg(feature = "io")]
pub(crate) use names::parameter_name;
pub(crate) use op::Op;
pub(crate) use point::ray_jet;
pub(crate) use polynomial::{Coefficient, Exponents, taylor_polynomial};
pub(crate) use program::{Instruction, Product, Program, Ray, Step};
pub(crate) use seed::Seed;
pub(crate) use tape::Tape;
