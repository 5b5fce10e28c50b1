//! A jet written out as straight-line real arithmetic, which the CPU interprets in lanes and the GPU compiles.
//!
//! Zero coefficients, constant factors and the imaginary parts of real numbers never reach the program, and equal
//! sums are computed once.

use std::collections::HashMap;

use super::jet::{Algebra, Primitive, jet};
use super::tape::Tape;
use crate::sort::Arrange;

/// Where on the ray from z₀ to a face point x the jet is taken, and in which numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Ray {
    /// At z₀: coefficient k is the part of f that is homogeneous of degree k about z₀.
    FromApex,
    /// At x: coefficient k is ∇ᵏf : (x − z₀)ᵏ / k!.
    AtFace,
    /// At x, with a complex z₀.
    AtFaceComplex,
}

/// `factor` times two registers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Product {
    pub factor: f64,
    pub a: usize,
    pub b: usize,
}

#[derive(Clone, Debug)]
pub(crate) enum Instruction {
    Sum(Vec<Product>),
    Call(Primitive, usize),
    /// The first register if it is not zero, and otherwise the sign of the second.
    SignOr(usize, usize),
    /// The second register if the first is positive, and otherwise the third.
    Select(usize, usize, usize),
}

#[derive(Clone, Debug)]
pub(crate) struct Step {
    /// The register that is written, which is none of those that are read.
    pub target: usize,
    pub instruction: Instruction,
}

/// Register 0 holds 1. Then come each form's change from z₀ to x, and the piece's inputs: the forms at z₀, the
/// uniforms, the sides of the kinks and, for a complex z₀, the forms' imaginary parts there. These are never written.
#[derive(Clone, Debug)]
pub(crate) struct Program {
    pub forms: usize,
    pub inputs: usize,
    pub registers: usize,
    pub instructions: Vec<Step>,
    /// For a complex z₀, each real part is followed by its imaginary part.
    pub outputs: Vec<usize>,
    pub complex: bool,
    /// About how many multiplications one point takes.
    pub cost: usize,
}

impl Program {
    pub const ONE: usize = 0;

    /// The program for Σ weights\[k\] × coefficient k, or for each of those terms if they are wanted `apart`.
    pub fn new(tape: &Tape, ray: Ray, weights: &[f64], apart: bool) -> Self {
        let complex = ray == Ray::AtFaceComplex;
        let mut writer = Writer::new(tape, ray);
        let mut coefficients = jet(tape, weights.len() - 1, &mut writer);
        coefficients.resize(weights.len(), [ZERO; 2]);
        let one = real(1.0, Self::ONE);
        let terms: Vec<_> = weights.iter().zip(&coefficients).map(|(weight, value)| (*weight, value, &one)).collect();
        let mut outputs = Vec::new();
        for terms in terms.chunks(if apart { 1 } else { terms.len() }) {
            let sum = writer.sum(terms);
            outputs.extend(sum[..if complex { 2 } else { 1 }].iter().map(|part| writer.register(*part)));
        }
        writer.finish(outputs)
    }
}

impl Instruction {
    fn for_each_operand(&mut self, mut visit: impl FnMut(&mut usize)) {
        match self {
            Self::Sum(products) => {
                products.iter_mut().flat_map(|product| [&mut product.a, &mut product.b]).for_each(visit)
            }
            Self::Call(_, a) => visit(a),
            Self::SignOr(a, b) => [a, b].into_iter().for_each(visit),
            Self::Select(test, a, b) => [test, a, b].into_iter().for_each(visit),
        }
    }
}

/// A constant times a register.
#[derive(Clone, Copy)]
pub(super) struct Scaled {
    factor: f64,
    register: usize,
}

pub(super) const ZERO: Scaled = Scaled { factor: 0.0, register: Program::ONE };

pub(super) fn real(factor: f64, register: usize) -> [Scaled; 2] {
    [Scaled { factor, register }, ZERO]
}

/// Writes instructions, each to a new register, in place of computing.
pub(super) struct Writer {
    ray: Ray,
    forms: usize,
    /// The first registers of the groups of inputs, and the first after them.
    uniforms: usize,
    signs: usize,
    imaginary: usize,
    fixed: usize,
    instructions: Vec<Instruction>,
    known: HashMap<Vec<(u64, usize, usize)>, usize>,
}

impl Writer {
    pub fn new(tape: &Tape, ray: Ray) -> Self {
        let forms = tape.form_count();
        let complex = ray == Ray::AtFaceComplex;
        let uniforms = 1 + 2 * forms;
        let signs = 1 + 2 * forms + tape.uniform_count();
        let imaginary = signs + tape.kinks().count();
        let fixed = imaginary + if complex { forms } else { 0 };
        Self { ray, forms, uniforms, signs, imaginary, fixed, instructions: Vec::new(), known: HashMap::new() }
    }

    pub fn finish(mut self, mut outputs: Vec<usize>) -> Program {
        let Self { forms, fixed, .. } = self;
        fuse(&mut self.instructions, fixed, &outputs);
        let (instructions, registers) = allocate(self.instructions, fixed, &mut outputs);
        let cost = |step: &Step| match &step.instruction {
            Instruction::Sum(products) => products.len(),
            Instruction::Select(..) => 1,
            _ => 16,
        };
        let cost = instructions.iter().map(cost).sum::<usize>() + 3 * forms + 1;
        Program {
            forms,
            inputs: fixed - 1 - forms,
            registers,
            instructions,
            outputs,
            complex: self.ray == Ray::AtFaceComplex,
            cost,
        }
    }

    fn write(&mut self, instruction: Instruction) -> usize {
        let key = match &instruction {
            Instruction::Sum(products) => {
                products.iter().map(|product| (product.factor.to_bits(), product.a, product.b)).collect()
            }
            Instruction::Call(primitive, a) => vec![(*primitive as u64, *a, usize::MAX)],
            Instruction::SignOr(a, b) => vec![(u64::MAX, *a, *b)],
            Instruction::Select(test, a, b) => vec![(u64::MAX, *test, usize::MAX), (u64::MAX, *a, *b)],
        };
        *self.known.entry(key).or_insert_with(|| {
            self.instructions.push(instruction);
            self.fixed + self.instructions.len() - 1
        })
    }

    pub fn register(&mut self, Scaled { factor, register: b }: Scaled) -> usize {
        if factor == 1.0 { b } else { self.write(Instruction::Sum(vec![Product { factor, a: Program::ONE, b }])) }
    }

    pub fn real_sum(&mut self, terms: impl Iterator<Item = (f64, Scaled, Scaled)>) -> Scaled {
        let product = |(weight, a, b): (f64, Scaled, Scaled)| Product {
            factor: weight * a.factor * b.factor,
            a: a.register.min(b.register),
            b: a.register.max(b.register),
        };
        let mut products: Vec<Product> = terms.map(product).collect();
        products.arrange_by_key(|product| (product.a, product.b));
        products.dedup_by(|next, kept| {
            let same = (next.a, next.b) == (kept.a, kept.b);
            kept.factor += if same { next.factor } else { 0.0 };
            same
        });
        products.retain(|product| product.factor != 0.0);
        match products[..] {
            [] => ZERO,
            // A factor far from 1 is applied at once, or it and its register might each leave the range of f32.
            [Product { factor, a: Program::ONE, b }] if b == Program::ONE || (1e-3..1e3).contains(&factor.abs()) => {
                Scaled { factor, register: b }
            }
            _ => Scaled { factor: 1.0, register: self.write(Instruction::Sum(products)) },
        }
    }
}

impl Algebra for Writer {
    /// The real and the imaginary part.
    type Value = [Scaled; 2];

    fn constant(&mut self, value: f64) -> Self::Value {
        real(value, Program::ONE)
    }

    fn uniform(&mut self, uniform: usize) -> Self::Value {
        real(1.0, self.uniforms + uniform)
    }

    fn form(&mut self, form: usize) -> [Self::Value; 2] {
        let change = real(1.0, 1 + form);
        let at_z0 = real(1.0, 1 + self.forms + form);
        let one = self.constant(1.0);
        if self.ray == Ray::FromApex {
            return [at_z0, change];
        }
        let imaginary = if self.ray == Ray::AtFaceComplex {
            Scaled { factor: -1.0, register: self.imaginary + form }
        } else {
            ZERO
        };
        [self.sum(&[(1.0, &at_z0, &one), (1.0, &change, &one)]), [change[0], imaginary]]
    }

    fn kink(&mut self, kink: usize, argument: &Self::Value) -> Self::Value {
        let argument = self.register(argument[0]);
        real(1.0, self.write(Instruction::SignOr(self.signs + kink, argument)))
    }

    fn side(&mut self, kink: usize) -> Self::Value {
        real(1.0, self.signs + kink)
    }

    fn select(&mut self, test: &Self::Value, yes: &Self::Value, no: &Self::Value) -> Self::Value {
        let test = self.register(test[0]);
        [0, 1].map(|part| {
            if yes[part].factor == 0.0 && no[part].factor == 0.0 {
                return ZERO;
            }
            let select = Instruction::Select(test, self.register(yes[part]), self.register(no[part]));
            Scaled { factor: 1.0, register: self.write(select) }
        })
    }

    fn sum(&mut self, terms: &[(f64, &Self::Value, &Self::Value)]) -> Self::Value {
        [
            self.real_sum(terms.iter().flat_map(|&(weight, a, b)| [(weight, a[0], b[0]), (-weight, a[1], b[1])])),
            self.real_sum(terms.iter().flat_map(|&(weight, a, b)| [(weight, a[0], b[1]), (weight, a[1], b[0])])),
        ]
    }

    fn call(&mut self, primitive: Primitive, argument: &Self::Value) -> Self::Value {
        if primitive == Primitive::Recip && argument[0].register == Program::ONE {
            return self.constant(1.0 / argument[0].factor);
        }
        let argument = self.register(argument[0]);
        real(1.0, self.write(Instruction::Call(primitive, argument)))
    }
}

/// Moves each sum that is only ever added to one other into that one, which saves its store and its load.
fn fuse(written: &mut [Instruction], fixed: usize, outputs: &[usize]) {
    let mut uses = vec![0; fixed + written.len()];
    outputs.iter().for_each(|&output| uses[output] = 2);
    for (step, instruction) in written.iter_mut().enumerate().rev() {
        if uses[fixed + step] > 0 {
            instruction.for_each_operand(|operand| uses[*operand] += 1);
        }
    }
    for step in (0..written.len()).filter(|step| uses[fixed + step] > 0) {
        let (earlier, [Instruction::Sum(products), ..]) = written.split_at_mut(step) else { continue };
        for outer in std::mem::take(products) {
            match outer.b.checked_sub(fixed).map(|inner| &mut earlier[inner]) {
                Some(Instruction::Sum(inner)) if outer.a == Program::ONE && uses[outer.b] == 1 => {
                    products
                        .extend(inner.drain(..).map(|inner| Product { factor: inner.factor * outer.factor, ..inner }));
                }
                _ => products.push(outer),
            }
        }
    }
}

/// Drops the instructions that no output needs, and lets the others share registers: a linear scan (Poletto and
/// Sarkar, "Linear scan register allocation", 1999) with as many registers as it takes.
fn allocate(mut written: Vec<Instruction>, fixed: usize, outputs: &mut [usize]) -> (Vec<Step>, usize) {
    let mut last_use: Vec<Option<usize>> = vec![None; fixed + written.len()];
    (0..fixed).chain(outputs.iter().copied()).for_each(|kept| last_use[kept] = Some(usize::MAX));
    for (step, instruction) in written.iter_mut().enumerate().rev() {
        if last_use[fixed + step].is_some() {
            instruction.for_each_operand(|operand| _ = last_use[*operand].get_or_insert(step));
        }
    }
    let mut home: Vec<usize> = (0..last_use.len()).collect();
    let mut instructions = Vec::new();
    let mut free = Vec::new();
    let mut registers = fixed;
    for (step, mut instruction) in written.into_iter().enumerate() {
        if last_use[fixed + step].is_none() {
            continue;
        }
        home[fixed + step] = free.pop().unwrap_or(registers);
        registers = registers.max(home[fixed + step] + 1);
        instruction.for_each_operand(|operand| {
            if last_use[*operand].take_if(|last| *last == step).is_some() {
                free.push(home[*operand]);
            }
            *operand = home[*operand];
        });
        instructions.push(Step { target: home[fixed + step], instruction });
    }
    outputs.iter_mut().for_each(|output| *output = home[*output]);
    (instructions, registers)
}
