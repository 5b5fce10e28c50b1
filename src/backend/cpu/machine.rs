//! Runs a jet's program with a face in each lane, on several points of the face rule at once.

use fearless_simd::prelude::*;

use super::elementary;
use super::lanes::{Lanes, Real, splat};
use crate::integrand::{Instruction, Primitive, Program};
use crate::series::Rule;

/// Vectors in one register. They hide each other's latency and share the cost of interpreting.
const SLOTS: usize = 6;

type Register<S, T> = [Lanes<S, T>; SLOTS];

pub(super) struct Machine<S: Simd, T: Real> {
    simd: S,
    registers: Vec<Register<S, T>>,
    /// For each form and corner, the change from z₀ on the faces that are to be added.
    pub corners: Vec<Lanes<S, T>>,
    /// The weights of the points that wait in the first `filled` slots.
    weights: Register<S, T>,
    filled: usize,
    /// For each output.
    sums: Vec<Register<S, T>>,
}

impl<S: Simd, T: Real> Machine<S, T> {
    #[inline(always)]
    pub fn new(simd: S) -> Self {
        let weights = [splat::<S, T>(simd, 0.0); SLOTS];
        Self { simd, registers: Vec::new(), corners: Vec::new(), weights, filled: 0, sums: Vec::new() }
    }

    /// Gets ready for a new sum.
    #[inline(always)]
    pub fn start(&mut self, program: &Program, rule: &Rule, inputs: &[f64]) {
        let zero = splat::<S, T>(self.simd, 0.0);
        self.registers.resize(self.registers.len().max(program.registers), [zero; SLOTS]);
        self.corners.resize(program.forms * rule.corners, zero);
        self.sums.resize(program.outputs.len(), [zero; SLOTS]);
        self.sums.fill([zero; SLOTS]);
        self.registers[Program::ONE] = [splat::<S, T>(self.simd, 1.0); SLOTS];
        for (register, &input) in self.registers[1 + program.forms..].iter_mut().zip(inputs) {
            *register = [splat::<S, T>(self.simd, input); SLOTS];
        }
    }

    /// Adds the faces whose changes are in `corners`, each times its cone.
    #[inline(always)]
    pub fn add(&mut self, program: &Program, rule: &Rule, cones: Lanes<S, T>) {
        let (mut rows, length) = (&rule.rows[..], 1 + rule.corners);
        while !rows.is_empty() {
            let first = self.filled;
            for weight in &mut self.weights[first..] {
                let Some(share) = rows.get((self.filled - first) * length) else { break };
                *weight = cones * T::of(*share);
                self.filled += 1;
            }
            for (form, register) in self.registers[1..=program.forms].iter_mut().enumerate() {
                let slots = &mut register[first..self.filled];
                match self.corners[form * rule.corners..][..rule.corners] {
                    [a, b, c] => {
                        for (slot, &[_, r, s, t]) in slots.iter_mut().zip(rows.as_chunks().0) {
                            *slot = a.mul_add(T::of(r), b.mul_add(T::of(s), c * T::of(t)));
                        }
                    }
                    ref corners => {
                        for (point, slot) in slots.iter_mut().enumerate() {
                            *slot = splat::<S, T>(self.simd, 0.0);
                            for (corner, &share) in corners.iter().zip(&rows[point * length + 1..]) {
                                *slot = corner.mul_add(T::of(share), *slot);
                            }
                        }
                    }
                }
            }
            rows = &rows[(self.filled - first) * length..];
            if self.filled == SLOTS {
                self.flush(program);
            }
        }
    }

    /// Adds each output's sum to its total.
    #[inline(always)]
    pub fn finish(&mut self, program: &Program, totals: &mut [f64]) {
        if self.filled > 0 {
            self.weights[self.filled..].fill(splat::<S, T>(self.simd, 0.0));
            self.flush(program);
        }
        for (total, &[a, b, c, d, e, f]) in totals.iter_mut().zip(&self.sums) {
            *total += ((a + b) + (c + d) + (e + f)).reduce_sum().into();
        }
    }

    /// The interpreter is compiled once, whoever feeds it.
    #[inline(never)]
    fn flush(&mut self, program: &Program) {
        self.filled = 0;
        self.simd.vectorize(
            #[inline(always)]
            || self.execute(program),
        );
    }

    /// Adds the outputs times the weights. A weight of zero adds nothing, even where the integrand is infinite.
    #[inline(always)]
    fn execute(&mut self, program: &Program) {
        let (simd, registers) = (self.simd, &mut self.registers[..]);
        let zero = splat::<S, T>(simd, 0.0);
        for (target, instruction) in &program.instructions {
            let mut value = [zero; SLOTS];
            // Each arm has its own loop over the slots, so that their long chains of multiplications interleave.
            macro_rules! slots {
                ($slot:ident => $value:expr) => {
                    for $slot in 0..SLOTS {
                        value[$slot] = $value;
                    }
                };
            }
            macro_rules! primitives {
                ($primitive:expr, $x:expr; $($name:ident)+) => {
                    match $primitive {
                        $(Primitive::$name => slots!(slot => elementary::call::<S, T>(simd, Primitive::$name, $x[slot])),)+
                    }
                };
            }
            match instruction {
                Instruction::Sum(products) => {
                    for product in products {
                        let (factor, b) = (splat::<S, T>(simd, product.factor), &registers[product.b]);
                        if product.a == Program::ONE {
                            slots!(slot => b[slot].mul_add(factor, value[slot]));
                        } else {
                            let a = &registers[product.a];
                            slots!(slot => (a[slot] * factor).mul_add(b[slot], value[slot]));
                        }
                    }
                }
                Instruction::Call(primitive, x) => {
                    primitives!(primitive, registers[*x]; Recip Sqrt Exp Expm1 Log Sin Cos Atan Sign);
                }
                Instruction::SignOr(known, x) => slots!(slot => {
                    let sign = elementary::call::<S, T>(simd, Primitive::Sign, registers[*x][slot]);
                    registers[*known][slot].simd_eq(zero).select(sign, registers[*known][slot])
                }),
            }
            registers[*target] = value;
        }
        for (sums, &output) in self.sums.iter_mut().zip(&program.outputs) {
            for ((sum, value), weight) in sums.iter_mut().zip(registers[output]).zip(&self.weights) {
                *sum = weight.simd_eq(zero).select(*sum, value.mul_add(*weight, *sum));
            }
        }
    }
}
