//! Taylor coefficients times moments, for small cells.
//!
//! Cells of one order wait for one another, so that their coefficients are found with a cell in each lane. Those tell
//! which degrees a cell can do without, and its other moments are then summed with a triangle in each lane. No lane
//! meets another, so a cell's bits do not depend on its company.

use std::cell::OnceCell;
use std::ops::Range;

use fearless_simd::prelude::*;

use super::generating::{Generating, Table};
use crate::backend::cpu::interpreter::{Interpreter, Values};
use crate::backend::cpu::simd::{Lanes, Vec3, padded, splat};
use crate::series::{Contraction, Total};

/// Once the cells that wait have so many vectors of triangles, they wait no longer, so as to stay in the cache.
const MOST_VECTORS: usize = 512;

/// The table of each order, made when first needed.
pub(super) type Tables<'a> = [OnceCell<Table<'a>>; Contraction::HIGHEST + 1];

/// The cells that wait for their coefficients.
pub(super) struct ByMoments<'t, 'a, S: Simd> {
    simd: S,
    tables: &'t Tables<'a>,
    /// Both by order.
    queues: [Option<Queue<'a, S>>; Contraction::HIGHEST + 1],
    generating: [Option<Generating<'t, S, f64>>; Contraction::HIGHEST + 1],
    interpreter: Interpreter<S, f64>,
}

/// Cells of one order.
struct Queue<'a, S: Simd> {
    contraction: &'a Contraction,
    /// For each input of the program, its value for each cell.
    inputs: Vec<f64>,
    cells: Vec<Cell>,
    /// Those of all the cells.
    cones: Vec<ScaledCones<S>>,
}

/// The cone over a triangle, in each lane.
struct ScaledCones<S: Simd> {
    /// In the forms over their radii.
    corners: [Vec3<S, f64>; 3],
    /// Six times the volume.
    weight: Lanes<S, f64>,
}

struct Cell {
    /// Where its result goes.
    place: usize,
    cones: Range<usize>,
    /// The sum of the cones' sizes.
    size: f64,
    /// The greatest distance from z₀, in the forms over their radii.
    reach: f64,
    /// How much may be added to its error.
    slack: f64,
    /// The highest degree that it needs.
    degree: usize,
}

/// The cones over a cell's faces, as the kernel of the series takes them.
pub(super) struct Cones<'c, S: Simd> {
    /// Six times their volumes.
    pub weights: &'c [Lanes<S, f64>],
    /// The sum of the volumes' sizes.
    pub size: f64,
    /// Form by form, the change from z₀ to each corner.
    pub changes: &'c [[Lanes<S, f64>; 3]],
}

impl<'t, 'a, S: Simd> ByMoments<'t, 'a, S> {
    const CELLS: usize = Interpreter::<S, f64>::POINTS;

    pub fn new(simd: S, tables: &'t Tables<'a>) -> Self {
        let interpreter = Interpreter::new(simd);
        Self { simd, tables, queues: Default::default(), generating: Default::default(), interpreter }
    }

    /// Takes a cell, whose value is added to `out[place]` by the end of [`finish`](Self::finish), with at most `slack`
    /// added to its error. The `inputs` start with each form's radius.
    #[inline(never)]
    pub fn add(
        &mut self,
        (contraction, slack): (&'a Contraction, f64),
        inputs: &[f64],
        cones: &Cones<S>,
        place: usize,
        out: &mut [Option<Total>],
    ) {
        let queue = self.queues[contraction.order].get_or_insert_with(|| {
            let inputs = vec![0.0; inputs.len() * Self::CELLS];
            Queue { contraction, inputs, cells: Vec::new(), cones: Vec::new() }
        });
        for (slots, input) in queue.inputs.chunks_exact_mut(Self::CELLS).zip(inputs) {
            slots[queue.cells.len()] = *input;
        }
        let first = queue.cones.len();
        let reach = self.simd.vectorize(
            #[inline(always)]
            || queue.copy_in(self.simd, cones, &inputs[..contraction.program.forms]),
        );
        let degree = contraction.order;
        queue.cells.push(Cell { place, cones: first..queue.cones.len(), size: cones.size, reach, slack, degree });
        if queue.cells.len() == Self::CELLS || queue.cones.len() >= MOST_VECTORS {
            self.flush(contraction.order, out);
        }
    }

    pub fn finish(&mut self, out: &mut [Option<Total>]) {
        (0..self.queues.len()).for_each(|order| self.flush(order, out));
    }

    #[inline(never)]
    fn flush(&mut self, order: usize, out: &mut [Option<Total>]) {
        let Some(queue) = self.queues[order].as_mut().filter(|queue| !queue.cells.is_empty()) else { return };
        let simd = self.simd;
        let Contraction { monomials, program, .. } = queue.contraction;
        let coefficients = self.interpreter.evaluate(program, &queue.inputs);
        simd.vectorize(
            #[inline(always)]
            || queue.drop_degrees(simd, coefficients, out),
        );
        for (number, Cell { place, cones, degree, .. }) in queue.cells.drain(..).enumerate() {
            let table = self.tables[degree].get_or_init(|| Table::new(monomials, degree));
            let generating = self.generating[degree].get_or_insert_with(|| Generating::new(simd, table, [0.0; 3]));
            queue.cones[cones].iter().for_each(|cones| generating.add(&cones.corners, &cones.weight));
            let factors = monomials.factors(3).iter().zip(coefficients.at(number));
            let value = generating.take_sum(factors.map(|(factor, coefficient)| factor * coefficient));
            out[place].iter_mut().for_each(|total| total.values[0].re += value);
        }
        queue.cones.clear();
    }
}

impl<S: Simd> Queue<'_, S> {
    /// Appends a cell's cones, and returns its reach.
    #[inline(always)]
    fn copy_in(&mut self, simd: S, cones: &Cones<S>, radii: &[f64]) -> f64 {
        // A form that the integrand lacks is the first one times zero.
        let count = cones.weights.len();
        let [(x, per_x), (y, per_y), (z, per_z)] = [0, 1, 2].map(|form| match radii.get(form) {
            Some(radius) => (&cones.changes[form * count..][..count], radius.recip()),
            None => (&cones.changes[..count], 0.0),
        });
        let mut squared_reach = splat::<S, f64>(simd, 0.0);
        for (vector, weight) in cones.weights.iter().enumerate() {
            let mut corners = [Vec3::<S, f64>::splat(simd, [0.0; 3]); 3];
            for (k, corner) in corners.iter_mut().enumerate() {
                *corner = Vec3([x[vector][k] * per_x, y[vector][k] * per_y, z[vector][k] * per_z]);
                squared_reach = squared_reach.max(corner.dot(*corner));
            }
            self.cones.push(ScaledCones { corners, weight: *weight });
        }
        squared_reach.reduce_max().sqrt()
    }

    /// Lowers each cell's degree while all the terms above it stay within its slack, and adds those to its error.
    #[inline(always)]
    fn drop_degrees(&mut self, simd: S, coefficients: Values<S, f64>, out: &mut [Option<Total>]) {
        for (slot, cells) in self.cells.chunks_mut(Lanes::<S, f64>::LEN).enumerate() {
            let reach = padded::<S, f64>(simd, cells.len(), |lane| cells[lane].reach);
            let mut dropped = splat::<S, f64>(simd, 0.0);
            for degree in (1..=self.contraction.order).rev() {
                let mut power = reach;
                for _ in 1..degree {
                    power *= reach;
                }
                let mut layer = splat::<S, f64>(simd, 0.0);
                for (monomial, on_ball) in self.contraction.peaks_on_ball(degree) {
                    layer = coefficients.lanes(monomial, slot).abs().mul_add((power * on_ball).min(1.0), layer);
                }
                // A term of degree j has this mean over a cone, for each unit on its base.
                let layer = layer * (3.0 / (3 + degree) as f64);
                dropped += layer;
                for (lane, cell) in cells.iter_mut().enumerate() {
                    if cell.degree == degree && dropped[lane] * cell.size <= cell.slack {
                        cell.degree -= 1;
                        out[cell.place].iter_mut().for_each(|total| total.errors[0] += layer[lane] * cell.size);
                    }
                }
                if cells.iter().all(|cell| cell.degree >= degree) {
                    break;
                }
            }
        }
    }
}
