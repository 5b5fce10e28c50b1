//! exp, log, sin, cos and atan in lanes: a reduction to a small range, and a Taylor polynomial there.
//!
//! Each is within a few units in the last place, of the result or, for sin and cos, of the argument if that is larger.
//! `shaders/shared/elementary.wgsl` is their twin.

use std::f64::consts::{FRAC_1_PI, FRAC_1_SQRT_2, FRAC_PI_2, FRAC_PI_4, LN_2, LOG2_E, SQRT_2};

use fearless_simd::prelude::*;

use super::lanes::{Lanes, Real, splat};
use crate::integrand::Primitive;

/// log 2 and π in two parts, of which the first has so few bits that its multiples are exact.
const LN_2_PARTS: [f64; 2] = [0.693_359_375, -2.121_944_400_546_905_8e-4];
const PI_PARTS: [f64; 2] = [3.140_625, 9.676_535_897_932_385e-4];

/// 1 / k!.
const INVERSE_FACTORIALS: [f64; 22] = {
    let (mut table, mut k) = ([1.0; 22], 1);
    let mut factorial = 1.0;
    while k < 22 {
        factorial *= k as f64;
        table[k] = 1.0 / factorial;
        k += 1;
    }
    table
};

#[inline(always)]
pub(super) fn call<S: Simd, T: Real>(simd: S, primitive: Primitive, x: Lanes<S, T>) -> Lanes<S, T> {
    match primitive {
        Primitive::Recip => x.recip(),
        Primitive::Sqrt => x.sqrt(),
        Primitive::Exp => exp::<S, T>(simd, x, 0.0),
        Primitive::Expm1 => exp::<S, T>(simd, x, 1.0),
        Primitive::Log => log::<S, T>(simd, x),
        Primitive::Sin => sin::<S, T>(simd, x, 0.0),
        Primitive::Cos => sin::<S, T>(simd, x, 0.5),
        Primitive::Atan => atan::<S, T>(simd, x),
        Primitive::Sign => splat::<S, T>(simd, 1.0).copysign(x),
    }
}

/// Σ coefficient(k) xᵏ, with as many terms as f32 or f64 needs.
#[inline(always)]
fn horner<S: Simd, T: Real>(x: Lanes<S, T>, terms: [usize; 2], coefficient: impl Fn(usize) -> f64) -> Lanes<S, T> {
    let last = terms[size_of::<T>() / 8] - 1;
    let mut sum = splat::<S, T>(x.token(), coefficient(last));
    for k in (0..last).rev() {
        sum = sum.mul_add(x, T::of(coefficient(k)));
    }
    sum
}

/// x − k × a constant in two parts.
#[inline(always)]
fn reduce<S: Simd, T: Real>(x: Lanes<S, T>, k: Lanes<S, T>, [first, second]: [f64; 2]) -> Lanes<S, T> {
    k.mul_add(T::of(-second), k.mul_add(T::of(-first), x))
}

/// exp(x) − `less`.
#[inline(always)]
fn exp<S: Simd, T: Real>(simd: S, x: Lanes<S, T>, less: f64) -> Lanes<S, T> {
    // Adding `shift` rounds to a whole number k, and leaves k + bias in the lowest bits.
    let shift = T::of(1.5 * (1_u64 << T::MANTISSA_BITS) as f64 + T::EXPONENT_BIAS);
    let shifted = x.mul_add(T::of(LOG2_E), shift);
    let power = Lanes::<S, T>::from_bits(shifted.to_bits() << T::MANTISSA_BITS);
    let r = reduce::<S, T>(x, shifted - shift, LN_2_PARTS);
    let value = (r * horner::<S, T>(r, [7, 13], |k| INVERSE_FACTORIALS[k + 1])).mul_add(power, power - T::of(less));
    let value = x.simd_lt(T::of((1.0 - T::EXPONENT_BIAS) * LN_2)).select(splat::<S, T>(simd, -less), value);
    x.simd_gt(T::of(T::EXPONENT_BIAS * LN_2)).select(splat::<S, T>(simd, f64::INFINITY), value)
}

#[inline(always)]
fn log<S: Simd, T: Real>(simd: S, x: Lanes<S, T>) -> Lanes<S, T> {
    // x = 2ᵉ m with m between √½ and √2, and log m = 2 atanh((m − 1) / (m + 1)).
    let (one, whole) = (splat::<S, T>(simd, 1.0), splat::<S, T>(simd, (1_u64 << T::MANTISSA_BITS) as f64));
    let biased = (x.to_bits() + one.to_bits() - splat::<S, T>(simd, FRAC_1_SQRT_2).to_bits()) >> T::MANTISSA_BITS;
    let e = Lanes::<S, T>::from_bits(biased | whole.to_bits()) - (whole + T::of(T::EXPONENT_BIAS));
    let m = Lanes::<S, T>::from_bits(x.to_bits() - (biased << T::MANTISSA_BITS) + one.to_bits());
    let s = (m - one) / (m + one);
    let value = reduce::<S, T>(s * horner::<S, T>(s * s, [5, 11], |k| 2.0 / (2 * k + 1) as f64), -e, LN_2_PARTS);
    (x.is_normal() & x.simd_gt(T::of(0.0))).select(value, splat::<S, T>(simd, f64::NAN))
}

/// sin(x + `turn` × π).
#[inline(always)]
fn sin<S: Simd, T: Real>(simd: S, x: Lanes<S, T>, turn: f64) -> Lanes<S, T> {
    let k = x.mul_add(T::of(FRAC_1_PI), T::of(turn)).round_ties_even();
    let r = reduce::<S, T>(x, k - T::of(turn), PI_PARTS);
    let odd = k - (k * T::of(0.5)).floor() * T::of(2.0);
    let sign = odd.mul_add(T::of(-2.0), splat::<S, T>(simd, 1.0));
    sign * r * horner::<S, T>(-(r * r), [7, 11], |k| INVERSE_FACTORIALS[2 * k + 1])
}

#[inline(always)]
fn atan<S: Simd, T: Real>(simd: S, x: Lanes<S, T>) -> Lanes<S, T> {
    let (size, one) = (x.abs(), splat::<S, T>(simd, 1.0));
    let (large, middle) = (size.simd_gt(T::of(SQRT_2 + 1.0)), size.simd_gt(T::of(SQRT_2 - 1.0)));
    let t = large.select(-one, middle.select(size - one, size)) / large.select(size, middle.select(size + one, one));
    let base = middle.select(splat::<S, T>(simd, FRAC_PI_4), splat::<S, T>(simd, 0.0));
    let base = large.select(splat::<S, T>(simd, FRAC_PI_2), base);
    t.mul_add(horner::<S, T>(-(t * t), [9, 21], |k| 1.0 / (2 * k + 1) as f64), base).copysign(x)
}
