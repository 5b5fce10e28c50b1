//! An integrand compiled for integration.
//!
//! The tape has two layers. The *inner* one holds all that is constant or affine in position, and the host evaluates
//! it in f64. Its affine results, the *forms*, are the variables of the *outer* one, which is what the backends run.
//! So `x - 491000` keeps its digits in f32, bounds use each form's true range over a body, and a cut can follow the
//! kink of `abs(x + y)`.

use std::f64::consts::TAU;
use std::sync::Arc;

use super::expression::{Integrand, Name, Node, Value};
use super::op::{Builder, Function, Op};
use crate::{Error, Fault, Note, Outcome, limits};

#[derive(Debug)]
pub(crate) struct Tape {
    /// The outer layer, with the integrand last. A variable is a form, and a parameter a *uniform*: a number that is
    /// constant over one body.
    pub ops: Vec<Op>,
    /// The degree, if the integrand is a polynomial of one within the limit.
    pub degree: Option<usize>,
    /// How many coordinates a body's space needs.
    pub variables: usize,
    /// Bit j mod 64 is set where an outer operation depends on form j.
    pub depends: Vec<u64>,
    /// Which forms are only ever the argument of sin, cos or tan.
    angles: Vec<bool>,
    inner: Vec<Op>,
    forms: Vec<usize>,
    uniforms: Vec<usize>,
    per_body: Vec<(String, Arc<[f64]>)>,
}

/// The inner layer on one body, in the body's local frame.
pub(crate) struct Forms {
    /// For each form: its value at the local origin, a bound on that value's rounding, and its gradient.
    rows: Vec<f64>,
    width: usize,
    pub uniforms: Vec<f64>,
}

/// One form over one piece of a body.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Seed {
    /// The value at z₀, or at its real part.
    pub centre: f64,
    /// The least and the greatest value over the piece, less `centre`.
    pub low: f64,
    pub high: f64,
    /// The imaginary part of the value at z₀.
    pub imaginary: f64,
    /// A bound on the rounding of the values.
    pub error: f64,
}

impl Seed {
    pub fn radius(&self) -> f64 {
        self.high.max(-self.low)
    }
}

impl Tape {
    /// Compiles an integrand for a batch of so many bodies.
    pub fn new(integrand: &Integrand, bodies: usize) -> Result<Self, Error> {
        let (mut builder, mut per_body) = (Builder::default(), Vec::new());
        let mut parameters = Vec::new();
        for name in &integrand.names {
            parameters.push(builder.push(match integrand.values.get(&name.text) {
                None => return Err(unknown(name)),
                Some(Value::Shared(value)) => Op::constant(*value),
                Some(Value::Each(values)) if values.len() == bodies => {
                    per_body.push((name.text.clone(), values.clone()));
                    Op::Parameter(per_body.len() - 1)
                }
                Some(Value::Each(values)) => {
                    let (name, values) = (&name.text, values.len());
                    return Err(Error::Argument(format!("`{name}` has {values} values for {bodies} bodies")));
                }
            }));
        }
        let mut moved = Vec::with_capacity(integrand.nodes.len());
        for node in &integrand.nodes {
            moved.push(match *node {
                Node::Op(Op::Parameter(name)) => parameters[name],
                Node::Op(op) => builder.push(op.map(|operand| moved[operand])),
                Node::Power(base, exponent) => builder.power(moved[base], moved[exponent]),
            });
        }
        let ops = live_ops(&builder.ops, moved[moved.len() - 1]);
        if ops.len() > limits::OPERATIONS {
            let limit = limits::OPERATIONS;
            return Err(Error::Argument(format!("the expression is too long: the limit is {limit} operations")));
        }
        Ok(Self::layered(&ops, per_body))
    }

    fn layered(ops: &[Op], per_body: Vec<(String, Arc<[f64]>)>) -> Self {
        let mut degrees: Vec<usize> = Vec::with_capacity(ops.len());
        for op in ops {
            degrees.push(match *op {
                Op::Constant(_) | Op::Parameter(_) => 0,
                Op::Variable(_) => 1,
                Op::Add(a, b) | Op::Sub(a, b) => degrees[a].max(degrees[b]),
                Op::Mul(a, b) => degrees[a].saturating_add(degrees[b]),
                Op::Div(a, b) if degrees[b] == 0 => degrees[a],
                Op::Call(_, a) if degrees[a] == 0 => 0,
                Op::Div(..) | Op::Call(..) => usize::MAX,
            });
        }
        let root = ops.len() - 1;
        let mut crosses = vec![false; ops.len()];
        crosses[root] = true;
        let curved = ops.iter().zip(&degrees).filter(|(_, degree)| **degree > 1);
        curved.flat_map(|(op, _)| op.operands()).for_each(|operand| crosses[operand] = true);

        let degree = Some(degrees[root]).filter(|&degree| degree <= limits::DEGREE);
        let axes = ops.iter().map(|op| if let Op::Variable(axis) = op { axis.saturating_add(1) } else { 0 });
        let (mut outer, mut depends, mut inner) = (Vec::new(), Vec::<u64>::new(), Vec::new());
        let (mut forms, mut uniforms) = (Vec::new(), Vec::new());
        let (mut in_inner, mut in_outer) = (vec![0; ops.len()], vec![0; ops.len()]);
        for (node, &op) in ops.iter().enumerate() {
            if degrees[node] <= 1 {
                in_inner[node] = inner.len();
                inner.push(op.map(|operand| in_inner[operand]));
            }
            let export = |list: &mut Vec<usize>| {
                list.push(in_inner[node]);
                list.len() - 1
            };
            let op = match (degrees[node], op) {
                (0 | 1, _) if !crosses[node] => continue,
                (0, Op::Constant(bits)) if f64::from_bits(bits).is_finite() => op,
                (0, _) => Op::Parameter(export(&mut uniforms)),
                (1, _) => Op::Variable(export(&mut forms)),
                _ => op.map(|operand| in_outer[operand]),
            };
            let own = if let Op::Variable(form) = op { 1 << (form % 64) } else { 0 };
            depends.push(op.operands().fold(own, |bits, operand| bits | depends[operand]));
            in_outer[node] = outer.len();
            outer.push(op);
        }
        let mut angles = vec![outer.len() > 1; forms.len()];
        for op in outer.iter().filter(|op| !matches!(op, Op::Call(Function::Sin | Function::Cos | Function::Tan, _))) {
            for operand in op.operands() {
                if let Op::Variable(form) = outer[operand] {
                    angles[form] = false;
                }
            }
        }
        Self {
            ops: outer,
            degree,
            variables: axes.max().unwrap_or(0),
            depends,
            angles,
            inner,
            forms,
            uniforms,
            per_body,
        }
    }

    /// Takes whole turns out of the forms that are only angles, so that f32 keeps their digits.
    pub fn unwind(&self, seeds: &mut [Seed]) {
        for (seed, _) in seeds.iter_mut().zip(&self.angles).filter(|(seed, angle)| **angle && seed.centre.abs() > TAU) {
            seed.centre %= TAU;
        }
    }

    pub fn form_count(&self) -> usize {
        self.forms.len()
    }

    pub fn uniform_count(&self) -> usize {
        self.uniforms.len()
    }

    /// The arguments of the `abs` operations, in order. Each has a sign among a piece's inputs.
    pub fn kinks(&self) -> impl Iterator<Item = usize> {
        self.ops.iter().filter_map(|op| if let Op::Call(Function::Abs, argument) = op { Some(*argument) } else { None })
    }

    /// Evaluates the inner layer for one body, whose local frame starts at `origin`.
    pub fn forms(&self, body: usize, origin: &[f64]) -> Outcome<Forms> {
        if self.variables > origin.len() {
            let (axis, n) = (self.variables, origin.len());
            let name = ["x", "y", "z"].get(axis - 1).map_or_else(|| format!("x{axis}"), |name| (*name).into());
            return Err(Fault::new(Note::Undefined, format!("the integrand uses {name}, but the body lies in R^{n}")));
        }
        if let Some((name, values)) = self.per_body.iter().find(|(_, values)| !values[body].is_finite()) {
            return Err(Fault::new(Note::NotFinite, format!("`{name}` is {} for this body", values[body])));
        }
        let width = 2 + origin.len();
        let mut rows = vec![0.0; (self.inner.len() + self.forms.len()) * width];
        for (node, &op) in self.inner.iter().enumerate() {
            let (earlier, row) = rows.split_at_mut(node * width);
            let of = |operand: usize| &earlier[operand * width..][..width];
            row[0] = match op {
                Op::Parameter(parameter) => self.per_body[parameter].1[body],
                Op::Variable(axis) => {
                    row[2 + axis] = 1.0;
                    origin[axis]
                }
                _ => op.apply(|operand| Some(of(operand)[0])).unwrap_or(f64::NAN),
            };
            // The gradient is a combination of the operands', and so is the rounding.
            let (a, b, weights) = match op {
                Op::Add(a, b) => (a, b, [1.0, 1.0]),
                Op::Sub(a, b) => (a, b, [1.0, -1.0]),
                Op::Mul(a, b) => (a, b, [of(b)[0], of(a)[0]]),
                Op::Div(a, b) => (a, b, [1.0 / of(b)[0], -row[0] / of(b)[0]]),
                _ => continue,
            };
            row[1] = weights[0].abs() * of(a)[1] + weights[1].abs() * of(b)[1] + f64::EPSILON / 2.0 * row[0].abs();
            (2..width).for_each(|k| row[k] = weights[0] * of(a)[k] + weights[1] * of(b)[k]);
        }
        let uniforms: Vec<f64> = self.uniforms.iter().map(|node| rows[node * width]).collect();
        for (form, node) in self.forms.iter().enumerate() {
            rows.copy_within(node * width..(node + 1) * width, (self.inner.len() + form) * width);
        }
        rows.drain(..self.inner.len() * width);
        match rows.iter().chain(&uniforms).all(|x| x.is_finite()) {
            true => Ok(Forms { rows, width, uniforms }),
            false => Err(Fault::new(Note::Undefined, "a constant part of the integrand is undefined or infinite")),
        }
    }
}

impl Forms {
    pub fn len(&self) -> usize {
        self.rows.len() / self.width
    }

    pub fn at_origin(&self, form: usize) -> f64 {
        self.rows[form * self.width]
    }

    pub fn gradient(&self, form: usize) -> &[f64] {
        &self.rows[form * self.width..][2..self.width]
    }

    /// For a device that finds z₀ itself: each input of a program as a gradient in space and a value at the origin.
    #[cfg(feature = "gpu")]
    pub fn affine_inputs(&self, tape: &Tape) -> impl Iterator<Item = [f64; 4]> {
        let form =
            |form: usize| std::array::from_fn(|k| self.gradient(form).get(k).copied().unwrap_or(self.at_origin(form)));
        let constants = self.uniforms.iter().copied().chain(tape.kinks().map(|_| 0.0));
        (0..self.len()).map(form).chain(constants.map(|value| [0.0, 0.0, 0.0, value]))
    }

    /// How much a form grows along a vector.
    pub fn change(&self, form: usize, vector: &[f64]) -> f64 {
        self.gradient(form).iter().zip(vector).map(|(g, x)| g * x).sum()
    }

    /// The forms over some `points` as seen from `z0`, and each form's change from `z0` to each point, point by point.
    pub fn seeds(&self, points: &[f64], z0: &[f64]) -> (Vec<Seed>, Vec<f64>) {
        // A constant length lets the compiler unroll the innermost loop.
        match *z0 {
            [x, y] => self.seeds_in(points, &[x, y]),
            [x, y, z] => self.seeds_in(points, &[x, y, z]),
            _ => self.seeds_in(points, z0),
        }
    }

    #[inline(always)]
    fn seeds_in(&self, points: &[f64], z0: &[f64]) -> (Vec<Seed>, Vec<f64>) {
        let (n, count) = (z0.len(), self.len());
        let mut changes = vec![0.0; points.len() / n * count];
        let mut seeds = Vec::with_capacity(count);
        for form in 0..count {
            let gradient = &self.gradient(form)[..n];
            let (mut low, mut high, mut size) = (f64::INFINITY, f64::NEG_INFINITY, 0.0);
            for (point, changes) in points.chunks_exact(n).zip(changes.chunks_exact_mut(count)) {
                let change: f64 = (0..n).map(|k| gradient[k] * (point[k] - z0[k])).sum();
                let terms: f64 = (0..n).map(|k| (gradient[k] * point[k]).abs()).sum();
                changes[form] = change;
                (low, high) = (if change < low { change } else { low }, if change > high { change } else { high });
                size = if terms > size { terms } else { size };
            }
            let centre = self.at_origin(form) + self.change(form, z0);
            let size = size + (0..n).map(|k| (gradient[k] * z0[k]).abs()).sum::<f64>() + centre.abs();
            seeds.push(Seed {
                centre,
                low,
                high,
                imaginary: 0.0,
                error: self.rows[form * self.width + 1] + f64::EPSILON * size,
            });
        }
        (seeds, changes)
    }
}

fn unknown(name: &Name) -> Error {
    let message = format!("unknown name `{0}`; if it is a parameter, set it (`--set {0}=VALUE`)", name.text);
    match name.column {
        Some(column) => Error::Expression { column, message },
        None => Error::Argument(format!("the parameter `{}` has no value", name.text)),
    }
}

/// The operations that `root` needs, with `root` last.
fn live_ops(ops: &[Op], root: usize) -> Vec<Op> {
    let mut needed = vec![false; root + 1];
    needed[root] = true;
    for node in (0..=root).rev() {
        if needed[node] {
            ops[node].operands().for_each(|operand| needed[operand] = true);
        }
    }
    let (mut live, mut moved) = (Vec::new(), vec![0; root + 1]);
    for node in (0..=root).filter(|&node| needed[node]) {
        moved[node] = live.len();
        live.push(ops[node].map(|operand| moved[operand]));
    }
    live
}
