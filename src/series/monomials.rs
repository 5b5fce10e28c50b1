//! Sets of monomials that hold every divisor of their members, which is what the recursion for moments needs.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::table::Table;
use crate::integrand::Exponents;
use crate::limits;

/// Monomials in graded order: 1, x, y, z, x², xy, …
pub(crate) struct Monomials {
    /// The number of variables.
    pub n: usize,
    exponents: Vec<Exponents>,
    /// For each monomial x^α in turn and each axis i with αᵢ > 0: i, and the position of x^α / xᵢ.
    pub lower: Vec<[u32; 2]>,
    /// Where each monomial starts in `lower`, and where the last ends.
    pub starts: Vec<u32>,
    factors: Table<Vec<f64>>,
}

impl Monomials {
    /// All monomials up to a degree, unless they are past the limit.
    pub fn up_to(n: usize, degree: usize) -> Option<Self> {
        if (1..=degree).fold(1.0, |count, k| count * (n + k) as f64 / k as f64) > limits::MOMENTS as f64 {
            return None;
        }
        let mut all = vec![[0_u8; limits::DIMENSION]];
        let mut level = 0..1;
        for _ in 0..degree {
            // Raising only the last axis in use, or a later one, makes each monomial once and keeps the order.
            for position in level.clone() {
                for axis in all[position].iter().rposition(|&exponent| exponent > 0).unwrap_or(0)..n {
                    let mut raised = all[position];
                    raised[axis] += 1;
                    all.push(raised);
                }
            }
            level = level.end..all.len();
        }
        Some(Self::link(n, all))
    }

    /// 1, some monomials and all their divisors, unless they are past the limit.
    pub fn dividing(n: usize, monomials: impl Iterator<Item = Exponents>) -> Option<Self> {
        let mut all: Vec<Exponents> = Vec::new();
        let mut seen = HashSet::new();
        let mut waiting: Vec<_> = monomials.chain([[0; limits::DIMENSION]]).collect();
        while let Some(exponents) = waiting.pop() {
            if seen.insert(exponents) {
                all.push(exponents);
                waiting.extend(divisors(exponents).map(|(_, divisor)| divisor));
            }
            if all.len() > limits::MOMENTS {
                return None;
            }
        }
        all.sort_by_cached_key(rank);
        Some(Self::link(n, all))
    }

    fn link(n: usize, exponents: Vec<Exponents>) -> Self {
        let positions: foldhash::HashMap<&Exponents, u32> = exponents.iter().zip(0..).collect();
        let mut lower = Vec::new();
        let mut starts = vec![0];
        for &monomial in &exponents {
            lower.extend(divisors(monomial).map(|(axis, divisor)| [axis as u32, positions[&divisor]]));
            starts.push(lower.len() as u32);
        }
        Self { n, exponents, lower, starts, factors: Table::new(limits::DIMENSION) }
    }

    pub fn len(&self) -> usize {
        self.exponents.len()
    }

    pub fn exponents(&self) -> impl Iterator<Item = &Exponents> {
        self.exponents.iter()
    }

    /// The axes of one monomial, each with the position of the monomial divided by it.
    #[inline(always)]
    pub fn lower(&self, monomial: usize) -> &[[u32; 2]] {
        &self.lower[self.starts[monomial] as usize..self.starts[monomial + 1] as usize]
    }

    /// The moments of some faces of one dimension, from their generating function; or, with an apex, from that of their
    /// bases.
    pub fn moments_from(&self, dimension: usize, apex: Option<&[f64]>, mut sums: Vec<f64>) -> Vec<f64> {
        if let Some(apex) = apex {
            for monomial in 1..sums.len() {
                let lower = self.lower(monomial).iter();
                sums[monomial] += lower.map(|&[axis, from]| apex[axis as usize] * sums[from as usize]).sum::<f64>();
            }
        }
        sums.iter_mut().zip(self.factors(dimension)).for_each(|(sum, factor)| *sum *= factor);
        sums
    }

    /// α! / (m + |α|)! for each monomial: what turns a generating function's coefficient into a moment.
    pub fn factors(&self, dimension: usize) -> &[f64] {
        self.factors.get(dimension, || {
            let mut factors = vec![1.0 / crate::geometry::factorial(dimension)];
            for (monomial, exponents) in self.exponents.iter().enumerate().skip(1) {
                let [axis, divisor] = self.lower(monomial)[0].map(|index| index as usize);
                factors.push(factors[divisor] * f64::from(exponents[axis]) / (dimension + degree(exponents)) as f64);
            }
            factors
        })
    }
}

/// How many monomials in three variables there are up to a degree.
#[inline(always)]
pub(crate) fn count_in_space(degree: usize) -> usize {
    (degree + 1) * (degree + 2) * (degree + 3) / 6
}

pub(super) fn degree(exponents: &Exponents) -> usize {
    exponents.iter().map(|&exponent| usize::from(exponent)).sum()
}

/// The key that sorts monomials in graded order.
fn rank(exponents: &Exponents) -> (usize, Reverse<Exponents>) {
    (degree(exponents), Reverse(*exponents))
}

fn divisors(exponents: Exponents) -> impl Iterator<Item = (usize, Exponents)> {
    (0..limits::DIMENSION).filter(move |&axis| exponents[axis] > 0).map(move |axis| {
        let mut divisor = exponents;
        divisor[axis] -= 1;
        (axis, divisor)
    })
}
