//! The series summed by degree on a small solid: the integrand's Taylor coefficients at z₀, times the solid's moments.
//!
//! The integrand is then expanded once, and not at each point of each face. What is left out is the closed form's tail
//! (paper 6.3), which has the same bound by Cauchy's estimate as the series. The variables are the forms, each over its
//! radius, so that no moment leaves the range of f64 and the ball at ρ = 1 bounds the sum of the coefficients' sizes.
//!
//! Cauchy's estimate asks for one or two degrees more than the error does. Their coefficients are cheap and their moments
//! are not, so those terms are bounded one by one: the size of the coefficient, times the monomial's peak on the solid.

use super::monomials::{self, Monomials, count_in_space};
use crate::integrand::{Exponents, Program, Tape};

/// The program grows with the tape, and is written anew for each call.
const MOST_OPERATIONS: usize = 64;

pub(crate) struct Contraction {
    pub order: usize,
    /// In three variables, of which the first are the forms.
    pub monomials: Monomials,
    /// It gives the Taylor coefficient of each.
    pub program: Program,
    /// The greatest value of each on the unit ball.
    peaks: Vec<f64>,
}

impl Contraction {
    /// The highest order. A product of two polynomials of this degree has 8,008 terms.
    pub const HIGHEST: usize = 10;

    /// Whether an integrand may be taken this way. A polynomial keeps its closed form, whose rounding is less.
    pub(super) fn suits(tape: &Tape) -> bool {
        tape.degree.is_none() && (1..=3).contains(&tape.form_count()) && tape.ops.len() <= MOST_OPERATIONS
    }

    pub(super) fn new(tape: &Tape, order: usize) -> Option<Self> {
        let monomials = Monomials::up_to(3, order)?;
        let program = Program::taylor_coefficients(tape, order, &Vec::from_iter(monomials.exponents().copied()));
        Some(Self { order, program, peaks: monomials.exponents().map(peak_on_ball).collect(), monomials })
    }

    /// The place of each monomial of a degree above 0, and its greatest value on the unit ball.
    #[inline]
    pub fn peaks_on_ball(&self, degree: usize) -> impl Iterator<Item = (usize, f64)> {
        (count_in_space(degree - 1)..count_in_space(degree)).map(|place| (place, self.peaks[place]))
    }

    /// How many times the bound on the series' rounding is taken. A sum of the program has at most a product for each
    /// monomial, and that bound already holds 16 roundings, so 64 times it covers a sum over 1,024 faces.
    pub(super) fn rounding_factor(order: usize) -> f64 {
        (count_in_space(order) + 64) as f64
    }

    /// In the units of [`Program::cost`], in which a moment of one face takes about three.
    pub(super) fn cost(&self, faces: usize) -> usize {
        3 * self.monomials.len() * (faces + 4) + self.program.cost
    }
}

/// It is where the square of each variable is its share of the degree.
fn peak_on_ball(exponents: &Exponents) -> f64 {
    let degree = monomials::degree(exponents) as f64;
    exponents.iter().map(|&exponent| (f64::from(exponent) / degree).sqrt().powi(exponent.into())).product()
}
