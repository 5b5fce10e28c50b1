//! The generating function of the moments, with a triangle in each lane: of one solid, or of each solid of a packet.
//!
//! A triangle a, b, c adds weight / ((1 − u·a)(1 − u·b)(1 − u·c)). The first factor is a multinomial coefficient times a
//! power of a, so only two divisions need their own table.
//!
//! This is the recursion of Pozo, Villa-Uriol and Frangi ("Efficient 3D geometric and Zernike moments computation from
//! unstructured surface meshes", 2011) in the form that Koehl gave it ("Fast recursive computation of 3D geometric
//! moments from surface meshes", 2012).
//!
//! Monomials xⁱ yʲ zᵏ are taken in *lines* of one i and j, and the lines of one i make a *plane*. A coefficient needs
//! only its neighbours with one x, y or z less, so one plane of quotients is all that is kept.

use fearless_simd::prelude::*;

use crate::backend::cpu::moments::divide;
use crate::backend::cpu::simd::{Lanes, Real, Vec3, Visitor, splat};
use crate::geometry::factorial;
use crate::series::{Monomials, count_in_space};

/// All monomials up to a degree, by the power of x, then of y, then of z.
pub(super) struct Table<'a> {
    pub monomials: &'a Monomials,
    pub degree: usize,
    multinomials: Vec<f64>,
    /// For each monomial in graded order, its place here.
    places: Vec<usize>,
}

impl<'a> Table<'a> {
    /// The `monomials` may go on to a higher degree.
    pub fn new(monomials: &'a Monomials, degree: usize) -> Self {
        let mut order: Vec<_> = monomials.exponents().zip(0..count_in_space(degree)).collect();
        order.sort_unstable();
        let mut table = Self { monomials, degree, multinomials: Vec::new(), places: vec![0; order.len()] };
        for (exponents, graded) in order {
            let [i, j, k] = [0, 1, 2].map(|axis| usize::from(exponents[axis]));
            table.places[graded] = table.multinomials.len();
            table.multinomials.push(factorial(i + j + k) / factorial(i) / factorial(j) / factorial(k));
        }
        table
    }
}

/// A monomial's coefficient after the division at b, and after that at c too.
#[derive(Clone, Copy)]
struct Quotients<V> {
    after_b: V,
    after_c: V,
}

/// Adds up the cones over the triangles that it is shown.
pub(super) struct Generating<'a, S: Simd, T: Real> {
    table: &'a Table<'a>,
    /// Where the cones start, as seen from the point that the moments are about.
    pub apex: Vec3<S, T>,
    /// The sum of the sizes of the weights' terms.
    weight_size: Lanes<S, T>,
    /// The square of how far the faces reach from the apex, and the largest size of a coordinate.
    extents: [Lanes<S, T>; 2],
    sums: Vec<Lanes<S, T>>,
    /// For the present power of x, by the powers of y and z.
    plane: Vec<Quotients<Lanes<S, T>>>,
}

impl<'a, S: Simd, T: Real> Generating<'a, S, T> {
    #[inline(always)]
    pub fn new(simd: S, table: &'a Table, apex: [f64; 3]) -> Self {
        let zero = splat::<S, T>(simd, 0.0);
        let sums = vec![zero; table.places.len()];
        let plane = vec![Quotients { after_b: zero, after_c: zero }; (table.degree + 1).pow(2)];
        Self { table, apex: Vec3::splat(simd, apex), weight_size: zero, extents: [zero; 2], sums, plane }
    }

    /// Writes the coefficients in graded order and then the size and the extents, and starts again from zero.
    #[inline(always)]
    pub fn take(&mut self, out: &mut Vec<Lanes<S, T>>) {
        let zero = splat::<S, T>(self.weight_size.token(), 0.0);
        out.resize(self.sums.len() + 3, zero);
        let (graded, sizes) = out.split_at_mut(self.sums.len());
        for (coefficient, &place) in graded.iter_mut().zip(&self.table.places) {
            *coefficient = std::mem::replace(&mut self.sums[place], zero);
        }
        divide(graded, &self.apex.0, self.table.monomials);
        sizes[0] = std::mem::replace(&mut self.weight_size, zero);
        sizes[1..].copy_from_slice(&std::mem::replace(&mut self.extents, [zero; 2]));
    }

    /// The sum over the lanes of the coefficients that [`add`](Self::add) has made, each times its factor in graded
    /// order. It starts again from zero.
    #[inline(always)]
    pub fn take_sum(&mut self, factors: impl Iterator<Item = T>) -> f64 {
        let simd = self.weight_size.token();
        let sums = &mut self.sums[..];
        let places = &self.table.places[..];
        simd.vectorize(
            #[inline(always)]
            move || {
                let zero = splat::<S, T>(simd, 0.0);
                // Two sums take turns, so that neither waits for its last step.
                let mut parts = [zero; 2];
                for (&place, factor) in places.iter().zip(factors) {
                    let coefficient = std::mem::replace(&mut sums[place], zero);
                    parts = [parts[1], coefficient.mul_add(factor, parts[0])];
                }
                (parts[0] + parts[1]).reduce_sum().into()
            },
        )
    }

    /// Compiled once for whoever traverses the triangles. At low degrees a loop would cost as much as its body.
    #[inline(never)]
    pub fn add(&mut self, corners: &[Vec3<S, T>; 3], weight: &Lanes<S, T>) {
        weight.token().vectorize(
            #[inline(always)]
            || match self.table.degree {
                2 => self.add_lines::<3>(*corners, *weight),
                3 => self.add_lines::<4>(*corners, *weight),
                4 => self.add_lines::<5>(*corners, *weight),
                5 => self.add_lines::<6>(*corners, *weight),
                6 => self.add_lines::<7>(*corners, *weight),
                _ => self.add_lines::<0>(*corners, *weight),
            },
        );
    }

    /// `SIDE` is one more than the degree, or 0 for any degree.
    #[inline(always)]
    fn add_lines<const SIDE: usize>(&mut self, corners: [Vec3<S, T>; 3], weight: Lanes<S, T>) {
        // A plane of its own can stay in registers.
        let mut own_plane = [[Quotients { after_b: weight, after_c: weight }; SIDE]; SIDE];
        let side = if SIDE == 0 { self.table.degree + 1 } else { SIDE };
        let plane = if SIDE == 0 { &mut self.plane[..] } else { own_plane.as_flattened_mut() };
        let count = count_in_space(side - 1);
        let mut sums = &mut self.sums[..count];
        let mut multinomials = &self.table.multinomials[..count];
        // The weight times xⁱ, and times xⁱ yʲ, at corner a.
        let mut power_x = weight;
        let mut power = weight;
        let [x, y, _] = corners[0].0;
        // A macro, so that the cases of i and j are constants in each copy.
        macro_rules! line {
            ($i:expr, $j:expr, $has_x:expr, $has_y:expr) => {{
                let length = side - $i - $j;
                let line_sums;
                (line_sums, sums) = sums.split_at_mut(length);
                let line_multinomials;
                (line_multinomials, multinomials) = multinomials.split_at(length);
                let (earlier_lines, less_x) = plane.split_at_mut($j * side);
                let less_y = &earlier_lines[if $has_y { earlier_lines.len() - side } else { 0 }..];
                if $has_x && !$has_y {
                    power_x *= x;
                }
                power = if $has_y { power * y } else { power_x };
                add_line::<S, T, { $has_x }, { $has_y }>(&corners, power, line_multinomials, less_y, less_x, line_sums);
            }};
        }
        macro_rules! unrolled {
            ($($i:literal: $($j:literal)+;)+) => {$($(
                if const { SIDE.saturating_sub($i + $j) != 0 } {
                    line!($i, $j, $i != 0, $j != 0);
                }
            )+)+};
        }
        if const { SIDE == 0 } {
            line!(0, 0, false, false);
            for j in 1..side {
                line!(0, j, false, true);
            }
            for i in 1..side {
                line!(i, 0, true, false);
                for j in 1..side - i {
                    line!(i, j, true, true);
                }
            }
        }
        unrolled!(0: 0 1 2 3 4 5 6; 1: 0 1 2 3 4 5; 2: 0 1 2 3 4; 3: 0 1 2 3; 4: 0 1 2; 5: 0 1; 6: 0;);
        debug_assert!(sums.is_empty() && multinomials.is_empty());
    }
}

impl<S: Simd, T: Real> Visitor<S, T> for Generating<'_, S, T> {
    #[inline(always)]
    fn visit(&mut self, _: usize, [a, b, c]: [Vec3<S, T>; 3]) {
        let area_normal = (b - a).cross(c - a);
        self.weight_size += area_normal.abs().dot(a.abs());
        let corners = [a + self.apex, b + self.apex, c + self.apex];
        let [x, y, z] = corners[0].abs().0;
        self.extents = [self.extents[0].max(a.dot(a)), self.extents[1].max(x).max(y.max(z))];
        self.add(&corners, &area_normal.dot(a));
    }
}

/// Adds the monomials xⁱ yʲ zᵏ for all k. `HAS_X` and `HAS_Y` say that i and j are not 0, and `power` is the weight
/// times xⁱ yʲ at corner a.
///
/// `less_x` and `less_y` are the lines with one x less and one y less. This line takes the place of `less_x`.
#[inline(always)]
fn add_line<S: Simd, T: Real, const HAS_X: bool, const HAS_Y: bool>(
    [a, b, c]: &[Vec3<S, T>; 3],
    mut power: Lanes<S, T>,
    multinomials: &[f64],
    less_y: &[Quotients<Lanes<S, T>>],
    less_x: &mut [Quotients<Lanes<S, T>>],
    sums: &mut [Lanes<S, T>],
) {
    let length = sums.len();
    let multinomials = &multinomials[..length];
    let less_y = &less_y[..if HAS_Y { length } else { 0 }];
    let less_x = &mut less_x[..length];
    // Until they are written, these are the quotients of the monomial with one z less.
    let mut after_b = power;
    let mut after_c = power;
    for k in 0..length {
        // Dividing by 1 − u·b adds each coordinate of b times the quotient of the monomial with one less of it.
        let mut partial_b = power * T::of(multinomials[k]);
        if HAS_X {
            partial_b = less_x[k].after_b.mul_add(b.0[0], partial_b);
        }
        if HAS_Y {
            partial_b = less_y[k].after_b.mul_add(b.0[1], partial_b);
        }
        after_b = if k == 0 { partial_b } else { after_b.mul_add(b.0[2], partial_b) };

        let partial_c = match (HAS_X, HAS_Y) {
            (true, true) => less_x[k].after_c.mul_add(c.0[0], less_y[k].after_c * c.0[1]) + after_b,
            (true, false) => less_x[k].after_c.mul_add(c.0[0], after_b),
            (false, true) => less_y[k].after_c.mul_add(c.0[1], after_b),
            (false, false) => after_b,
        };
        after_c = if k == 0 { partial_c } else { after_c.mul_add(c.0[2], partial_c) };
        sums[k] += after_c;

        // A monomial of the highest degree divides no other.
        if k + 1 == length {
            break;
        }
        less_x[k] = Quotients { after_b, after_c };
        power *= a.0[2];
    }
}
