//! Runs a jet's program with a face in each lane, on several points of the face rule at once.

use std::ops::Range;

use fearless_simd::prelude::*;

use super::elementary;
use super::lanes::{Lanes, MOST_LANES, Real, or_zero, splat};
use super::tasks::Task;
use crate::integrand::{Instruction, Primitive, Program};
use crate::series::Piece;

/// Vectors in one register. They hide each other's latency and share the cost of interpreting.
const SLOTS: usize = 4;

type Register<S, T> = [Lanes<S, T>; SLOTS];

struct Machine<S: Simd, T: Real> {
    simd: S,
    registers: Vec<Register<S, T>>,
    /// For each form and corner, the change from z₀.
    corners: Vec<Lanes<S, T>>,
    sums: Vec<Register<S, T>>,
}

#[inline(always)]
pub(super) fn run<S: Simd, T: Real>(simd: S, tasks: &mut [Task<Piece>]) {
    let mut machine = Machine::<S, T> { simd, registers: Vec::new(), corners: Vec::new(), sums: Vec::new() };
    for task in tasks {
        task.sums = machine.sum(task.job, task.faces.clone());
    }
}

impl<S: Simd, T: Real> Machine<S, T> {
    #[inline(always)]
    fn sum(&mut self, piece: &Piece, faces: Range<usize>) -> Vec<f64> {
        let (simd, program, corners) = (self.simd, &piece.kernel.program, piece.faces.corners);
        let (zero, forms, width) = (splat::<S, T>(simd, 0.0), program.forms, Lanes::<S, T>::LEN);
        self.registers.resize(self.registers.len().max(program.registers), [zero; SLOTS]);
        self.corners.resize(forms * corners, zero);
        self.sums.resize(program.outputs.len(), [zero; SLOTS]);
        self.registers[Program::ONE] = [splat::<S, T>(simd, 1.0); SLOTS];
        for (register, &input) in self.registers[1 + forms..].iter_mut().zip(&piece.inputs) {
            *register = [splat::<S, T>(simd, input); SLOTS];
        }

        let (mut weights, mut slot, points) = ([zero; SLOTS], 0, piece.rule.len());
        for first in faces.clone().step_by(width) {
            let count = width.min(faces.end - first);
            let indices = &piece.faces.indices[first * corners..][..count * corners];
            for corner in 0..corners {
                let mut vertices = [&piece.changes[..forms]; MOST_LANES];
                for (vertex, index) in vertices[..width].iter_mut().zip(indices[corner..].iter().step_by(corners)) {
                    *vertex = &piece.changes[*index as usize * forms..][..forms];
                }
                for (form, changes) in
                    self.corners[corner.min(forms * corners)..].iter_mut().step_by(corners).enumerate()
                {
                    *changes = Lanes::<S, T>::from_fn(simd, |lane| T::of(vertices[lane][..forms][form]));
                }
            }
            let cones = or_zero::<S, T>(simd, &piece.faces.weights[first..faces.end]);
            for point in 0..points {
                let row = &piece.rule.rows[point * (1 + corners)..][..1 + corners];
                for (form, register) in self.registers[1..1 + forms].iter_mut().enumerate() {
                    register[slot] = match (&self.corners[form * corners..][..corners], &row[1..]) {
                        (&[a, b, c], &[r, s, t]) => a.mul_add(T::of(r), b.mul_add(T::of(s), c * T::of(t))),
                        (corners, shares) => {
                            let mut change = zero;
                            for (corner, &share) in corners.iter().zip(shares) {
                                change = corner.mul_add(T::of(share), change);
                            }
                            change
                        }
                    };
                }
                weights[slot] = cones * T::of(row[0]);
                slot += 1;
                if slot == SLOTS || (first + count == faces.end && point + 1 == points) {
                    self.execute(program, &weights);
                    (weights, slot) = ([zero; SLOTS], 0);
                }
            }
        }

        let mut totals = Vec::with_capacity(self.sums.len());
        while let Some([a, b, c, d]) = self.sums.pop() {
            totals.push(((a + b) + (c + d)).reduce_sum().into());
        }
        totals.reverse();
        totals
    }

    /// Adds the outputs times `weights`. A weight of zero adds nothing, even where the integrand is infinite.
    #[inline(always)]
    fn execute(&mut self, program: &Program, weights: &Register<S, T>) {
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
            for ((sum, value), weight) in sums.iter_mut().zip(registers[output]).zip(weights) {
                *sum = weight.simd_eq(zero).select(*sum, value.mul_add(*weight, *sum));
            }
        }
    }
}
