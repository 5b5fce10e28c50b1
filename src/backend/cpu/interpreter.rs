//! Runs a jet's program with a face in each lane, on several points of the face rule at once.

use fearless_simd::prelude::*;

use super::simd::{Lanes, Real, call, splat};
use crate::integrand::{Instruction, Program, Step};
use crate::series::Rule;

/// Vectors in one register. They hide each other's latency and share the cost of interpreting.
const SLOTS: usize = 6;

type Register<S, T> = [Lanes<S, T>; SLOTS];

pub(super) struct Interpreter<S: Simd, T: Real> {
    simd: S,
    registers: Vec<Register<S, T>>,
    /// For each form and corner, the change from z₀ on the faces that are to be added.
    pub corners: Vec<Lanes<S, T>>,
    /// The weights of the points that wait in the first `filled` slots.
    weights: Register<S, T>,
    filled: usize,
    /// For each output.
    sums: Vec<Lanes<S, T>>,
}

/// The outputs of a program at some points.
#[derive(Clone, Copy)]
pub(super) struct Values<'a, S: Simd, T: Real> {
    registers: &'a [Register<S, T>],
    outputs: &'a [usize],
}

impl<S: Simd, T: Real> Values<'_, S, T> {
    /// One output at the points of one vector.
    #[inline(always)]
    pub fn lanes(self, output: usize, slot: usize) -> Lanes<S, T> {
        self.registers[self.outputs[output]][slot]
    }

    /// Each output at one point.
    #[inline(always)]
    pub fn at(self, point: usize) -> impl Iterator<Item = T> {
        let width = Lanes::<S, T>::LEN;
        self.outputs.iter().map(move |&output| self.registers[output][point / width][point % width])
    }
}

impl<S: Simd, T: Real> Interpreter<S, T> {
    /// How many points are run at once.
    pub const POINTS: usize = SLOTS * Lanes::<S, T>::LEN;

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
        self.sums.clear();
        self.sums.resize(program.outputs.len(), zero);
        self.registers[Program::ONE] = [splat::<S, T>(self.simd, 1.0); SLOTS];
        for (register, &input) in self.registers[1 + program.forms..].iter_mut().zip(inputs) {
            *register = [splat::<S, T>(self.simd, input); SLOTS];
        }
    }

    /// Adds the faces whose changes are in `corners`, each times its cone.
    #[inline(always)]
    pub fn add(&mut self, program: &Program, rule: &Rule, cones: Lanes<S, T>) {
        // A constant length lets the compiler unroll the innermost loop.
        match rule.corners {
            3 => self.add_points(program, &rule.rows, 3, cones),
            corners => self.add_points(program, &rule.rows, corners, cones),
        }
    }

    #[inline(always)]
    fn add_points(&mut self, program: &Program, rows: &[f64], corners: usize, cones: Lanes<S, T>) {
        let mut slot = self.filled;
        for row in rows.chunks_exact(1 + corners) {
            let weight = T::of(row[0]);
            let first = T::of(row[1]);
            let shares = &row[2..];
            self.weights[slot] = cones * weight;
            for (register, changes) in self.registers[1..].iter_mut().zip(self.corners.chunks_exact(corners)) {
                let mut sum = changes[0] * first;
                for (change, &share) in changes[1..].iter().zip(shares) {
                    sum = change.mul_add(T::of(share), sum);
                }
                register[slot] = sum;
            }
            slot += 1;
            if slot == SLOTS {
                self.flush(program);
                slot = 0;
            }
        }
        self.filled = slot;
    }

    /// Adds each output's sum to its total.
    #[inline(always)]
    pub fn finish(&mut self, program: &Program, totals: &mut [f64]) {
        if self.filled > 0 {
            self.weights[self.filled..].fill(splat::<S, T>(self.simd, 0.0));
            self.flush(program);
            self.filled = 0;
        }
        for (total, sum) in totals.iter_mut().zip(&self.sums) {
            *total += sum.reduce_sum().into();
        }
    }

    /// The outputs at each of [`POINTS`](Self::POINTS) points, from their `inputs`, register by register.
    pub fn evaluate<'a>(&'a mut self, program: &'a Program, inputs: &[T]) -> Values<'a, S, T> {
        let one = splat::<S, T>(self.simd, 1.0);
        self.registers.resize(self.registers.len().max(program.registers), [one; SLOTS]);
        let slots = self.registers[1..].as_flattened_mut();
        for (slot, inputs) in slots.iter_mut().zip(inputs.chunks_exact(Lanes::<S, T>::LEN)) {
            slot.as_mut_slice().copy_from_slice(inputs);
        }
        self.registers[Program::ONE] = [one; SLOTS];
        self.flush(program);
        Values { registers: &self.registers, outputs: &program.outputs }
    }

    /// The interpreter is compiled once, whoever feeds it.
    #[inline(never)]
    fn flush(&mut self, program: &Program) {
        self.simd.vectorize(
            #[inline(always)]
            || self.execute(program),
        );
    }

    /// Adds the outputs times the weights. A weight of zero adds nothing, even where the integrand is infinite.
    #[inline(always)]
    fn execute(&mut self, program: &Program) {
        let simd = self.simd;
        let registers = &mut self.registers[..];
        let zero = splat::<S, T>(simd, 0.0);
        for Step { target, instruction } in &program.instructions {
            let mut value = [zero; SLOTS];
            macro_rules! slots {
                ($slot:ident => $value:expr) => {
                    for $slot in 0..SLOTS {
                        value[$slot] = $value;
                    }
                };
            }
            match instruction {
                Instruction::Sum(products) => {
                    for product in products {
                        let factor = splat::<S, T>(simd, product.factor);
                        let b = &registers[product.b];
                        if product.a == Program::ONE {
                            slots!(slot => b[slot].mul_add(factor, value[slot]));
                        } else {
                            let a = &registers[product.a];
                            slots!(slot => (a[slot] * factor).mul_add(b[slot], value[slot]));
                        }
                    }
                }
                Instruction::Call(primitive, x) => value = call::<S, T, SLOTS>(simd, *primitive, &registers[*x]),
                Instruction::SignOr(known, x) => slots!(slot => {
                    let sign = splat::<S, T>(simd, 1.0).copysign(registers[*x][slot]);
                    registers[*known][slot].simd_eq(zero).select(sign, registers[*known][slot])
                }),
                Instruction::Select(test, yes, no) => slots!(slot => {
                    registers[*test][slot].simd_gt(zero).select(registers[*yes][slot], registers[*no][slot])
                }),
            }
            registers[*target] = value;
        }
        for (sum, &output) in self.sums.iter_mut().zip(&program.outputs) {
            let mut parts = [zero; 3];
            for (slot, (&value, &weight)) in registers[output].iter().zip(&self.weights).enumerate() {
                parts[slot % 3] = weight.simd_eq(zero).select(zero, value).mul_add(weight, parts[slot % 3]);
            }
            *sum += parts[0] + parts[1] + parts[2];
        }
    }
}
