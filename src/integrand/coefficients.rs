//! The integrand's Taylor polynomial in its forms, as a straight-line program.
//!
//! It is a jet whose coefficient k is a homogeneous polynomial of degree k, as in `polynomial`. There the numbers are
//! computed for one body. Here the steps are written down once, and then run for a body in each lane.

use std::collections::BTreeMap;

use super::jet::{Algebra, Primitive, jet};
use super::polynomial::Exponents;
use super::program::{Program, Ray, Scaled, Writer, ZERO};
use super::tape::Tape;
use crate::limits;

type Polynomial = BTreeMap<Exponents, Scaled>;

const CONSTANT: Exponents = [0; limits::DIMENSION];

impl Program {
    /// The program whose outputs are the coefficients of some `monomials`.
    ///
    /// Form i is its value at z₀ plus tᵢ times the register that other programs use for its change, and the monomials
    /// are in the tᵢ.
    pub fn taylor_coefficients(tape: &Tape, order: usize, monomials: &[Exponents]) -> Self {
        let mut writer = Writer::new(tape, Ray::FromApex);
        let coefficients: Polynomial = jet(tape, order, &mut Expander(&mut writer)).into_iter().flatten().collect();
        let output = |exponents| writer.register(coefficients.get(exponents).copied().unwrap_or(ZERO));
        let outputs = monomials.iter().map(output).collect();
        writer.finish(outputs)
    }
}

/// Writes the arithmetic of polynomials, term by term.
struct Expander<'a>(&'a mut Writer);

fn constant([value, _]: [Scaled; 2]) -> Polynomial {
    Polynomial::from([(CONSTANT, value)])
}

fn constant_term(polynomial: &Polynomial) -> [Scaled; 2] {
    [polynomial.get(&CONSTANT).copied().unwrap_or(ZERO), ZERO]
}

impl Algebra for Expander<'_> {
    type Value = Polynomial;

    fn constant(&mut self, value: f64) -> Polynomial {
        constant(self.0.constant(value))
    }

    fn uniform(&mut self, uniform: usize) -> Polynomial {
        constant(self.0.uniform(uniform))
    }

    fn form(&mut self, form: usize) -> [Polynomial; 2] {
        let [at_z0, [scale, _]] = self.0.form(form);
        let mut variable = CONSTANT;
        variable[form] = 1;
        [constant(at_z0), Polynomial::from([(variable, scale)])]
    }

    fn kink(&mut self, kink: usize, argument: &Polynomial) -> Polynomial {
        constant(self.0.kink(kink, &constant_term(argument)))
    }

    fn side(&mut self, kink: usize) -> Polynomial {
        constant(self.0.side(kink))
    }

    fn select(&mut self, test: &Polynomial, yes: &Polynomial, no: &Polynomial) -> Polynomial {
        let term = |exponents: &Exponents| {
            let [yes, no] = [yes, no].map(|polynomial| [polynomial.get(exponents).copied().unwrap_or(ZERO), ZERO]);
            (*exponents, self.0.select(&constant_term(test), &yes, &no)[0])
        };
        yes.keys().chain(no.keys()).map(term).collect()
    }

    fn sum(&mut self, terms: &[(f64, &Polynomial, &Polynomial)]) -> Polynomial {
        let mut products = BTreeMap::<Exponents, Vec<_>>::new();
        for &(factor, a, b) in terms {
            for (exponents_a, a) in a {
                for (exponents_b, b) in b {
                    let exponents = std::array::from_fn(|form| exponents_a[form] + exponents_b[form]);
                    products.entry(exponents).or_default().push((factor, *a, *b));
                }
            }
        }
        products.into_iter().map(|(exponents, products)| (exponents, self.0.real_sum(products.into_iter()))).collect()
    }

    fn call(&mut self, primitive: Primitive, argument: &Polynomial) -> Polynomial {
        constant(self.0.call(primitive, &constant_term(argument)))
    }
}
