//! The tape in ball arithmetic: a real centre and a complex radius.
//!
//! Along a ray from z₀ to a point x of a piece the integrand is g(t) = f(z₀ + t(x − z₀)). For each ρ of [`RADII`],
//! one pass bounds |g(t) − f(z₀)| on |t| ≤ ρ for all rays at once, or finds that g may not be analytic there. Cauchy's
//! estimate then bounds every Taylor coefficient of g.
//!
//! For the arithmetic see van der Hoeven, "Ball arithmetic" (2009).

use std::array::from_fn;
use std::f64::consts::{FRAC_2_SQRT_PI, FRAC_PI_2};

use super::function::Function;
use super::interval::{Ranges, Side};
use super::op::Op;
use super::seed::Seed;
use super::tape::Tape;

/// The values of ρ. A jet at z₀ needs the first and a jet on a face the second; the others bound their tails.
pub(crate) const RADII: [f64; 8] = [1.0, 2.0, 3.0, 4.5, 7.0, 14.0, 40.0, 200.0];

#[derive(Clone, Copy, Debug)]
pub(crate) struct Ball {
    pub centre: f64,
    /// One for each ρ; infinite where the function may not be analytic.
    pub radii: [f64; RADII.len()],
    /// To first order, how much rounding changes the sum of a jet's coefficients, taken absolutely.
    pub rounding: f64,
}

/// Evaluates tapes on balls. It can be used again, to save allocations.
pub(crate) struct Balls {
    balls: Vec<Ball>,
    /// Which ρ the jets reach.
    reach: usize,
    roundoff: f64,
    /// The range of the backend's numbers, with room for sums.
    smallest: f64,
    largest: f64,
}

impl Balls {
    /// For jets at z₀ (`reach` 0) or on the faces (1).
    pub fn new(reach: usize, is_f32: bool) -> Self {
        let roundoff = if is_f32 { f64::from(f32::EPSILON) } else { f64::EPSILON } / 2.0;
        let smallest = if is_f32 { 1e-37 } else { 1e-306 };
        let largest = if is_f32 { 1e33 } else { 1e300 };
        Self { balls: Vec::new(), reach, roundoff, smallest, largest }
    }

    pub fn roundoff(&self) -> f64 {
        self.roundoff
    }

    /// The size of the integrand as far as the jets reach.
    pub fn size(&self, ball: &Ball) -> f64 {
        // An index that is not constant would keep the radii out of registers.
        ball.centre.abs() + if self.reach == 0 { ball.radii[0] } else { ball.radii[1] }
    }

    /// `ranges` are those of the same piece, and give each kink its side.
    pub fn evaluate(&mut self, tape: &Tape, seeds: &[Seed], uniforms: &[f64], ranges: &Ranges) -> Ball {
        self.balls.clear();
        self.balls.reserve(tape.ops.len());
        let mut sides = ranges.sides.iter().copied();
        let mut side = || sides.next().unwrap_or_default();
        for op in &tape.ops {
            let of = |operand: usize| &self.balls[operand];
            let point = |centre| Ball { centre, radii: [0.0; RADII.len()], rounding: 0.0 };
            let (ball, roundings) = match *op {
                Op::Constant(bits) => (point(f64::from_bits(bits)), 1.0),
                Op::Parameter(uniform) => (point(uniforms[uniform]), 1.0),
                Op::Variable(form) => {
                    let seed = &seeds[form];
                    let ray = if seed.imaginary == 0.0 { seed.radius() } else { seed.radius().hypot(seed.imaginary) };
                    let radii = RADII.map(|rho| rho * ray + seed.imaginary.abs());
                    (Ball { centre: seed.centre, radii, rounding: 2.0 * seed.error }, 2.0)
                }
                Op::Add(a, b) => (sum(of(a), of(b), 1.0), 1.0),
                Op::Sub(a, b) => (sum(of(a), of(b), -1.0), 1.0),
                Op::Mul(a, b) => (self.product(of(a), of(b)), 2.0),
                Op::Div(a, b) => (self.quotient(of(a), of(b)), 4.0),
                Op::Call(Function::Abs, a) => {
                    let Side { input: sign, overshoot, .. } = side();
                    let a = of(a);
                    let radii = if sign == 0.0 { [f64::INFINITY; RADII.len()] } else { a.radii };
                    (Ball { centre: sign * a.centre, radii, rounding: a.rounding + 2.0 * overshoot }, 0.0)
                }
                Op::Call(Function::Sign | Function::Floor, _) => {
                    let side = side();
                    (side.select(point(side.input - 0.5)), 0.0)
                }
                Op::Branch(_, a, b) => {
                    let side = side();
                    (side.select(*of(if side.input > 0.0 { a } else { b })), 0.0)
                }
                Op::Call(function @ (Function::Erf | Function::Erfc), a) => (self.call(function, of(a)), 16.0),
                Op::Call(function, a) => (self.call(function, of(a)), 6.0),
            };
            // A NaN comes from 0 × ∞ or from outside a domain.
            let least = if ball.centre.is_finite() { 0.0 } else { f64::INFINITY };
            let radii = ball.radii.map(|radius| if radius >= least { radius } else { f64::INFINITY });
            let size = self.size(&Ball { radii, ..ball });
            let own = roundings * self.roundoff * size + if size > 0.0 { self.smallest } else { 0.0 };
            let rounding = ball.rounding + own;
            let rounding = if rounding.is_nan() || size > self.largest { f64::INFINITY } else { rounding };
            self.balls.push(Ball { centre: ball.centre, radii, rounding });
        }
        self.balls[self.balls.len() - 1]
    }

    /// The forms, as bits, under the first operation that may not be analytic up to ρ = 3 in the last evaluation.
    pub fn blame(&self, tape: &Tape) -> Option<u64> {
        self.balls.iter().position(|ball| ball.radii[2] == f64::INFINITY).map(|node| tape.depends[node])
    }

    fn product(&self, a: &Ball, b: &Ball) -> Ball {
        Ball {
            centre: a.centre * b.centre,
            radii: from_fn(|i| a.centre.abs() * b.radii[i] + a.radii[i] * (b.centre.abs() + b.radii[i])),
            rounding: a.rounding * self.size(b) + b.rounding * self.size(a),
        }
    }

    fn quotient(&self, a: &Ball, b: &Ball) -> Ball {
        let centre = a.centre / b.centre;
        let clearance = b.radii.map(|radius| (b.centre.abs() - radius).max(0.0));
        let radii = from_fn(|i| (a.radii[i] + centre.abs() * b.radii[i]) / clearance[i]);
        let size = centre.abs() + radii[self.reach];
        Ball { centre, radii, rounding: (a.rounding + size * b.rounding) / clearance[self.reach] }
    }

    /// Each radius is the function's Taylor series about the centre with all its terms made positive, or more.
    fn call(&self, function: Function, a: &Ball) -> Ball {
        let centre = a.centre;
        let value = function.apply(a.centre);
        let reach = a.radii[self.reach];
        let (radii, slope) = match function {
            Function::Exp => {
                let radii = a.radii.map(|r| if r <= 1.0 { value * expm1_above(r) } else { (centre + r).exp() - value });
                (radii, value + radii[self.reach])
            }
            Function::Log => (a.within(centre, |r| log_above(r / centre)), 1.0 / (centre - reach)),
            Function::Sqrt => (a.within(centre, |r| r / (value + (centre - r).sqrt())), 0.5 / (centre - reach).sqrt()),
            Function::Atan => {
                let pole = centre.hypot(1.0);
                (a.within(pole, |r| log_above(r / pole)), 1.0 / (pole - reach))
            }
            Function::Sin | Function::Cos | Function::Sinh | Function::Cosh => {
                let derivative = match function {
                    Function::Sinh => value.hypot(1.0),
                    Function::Cosh => centre.sinh().abs(),
                    _ => (1.0 - value * value + 4.0 * f64::EPSILON).sqrt(),
                };
                // |value| (cosh r − 1) + |derivative| sinh r
                let radii = a.radii.map(expm1_above).map(|up| {
                    let down = up / (1.0 + up);
                    0.5 * (value.abs() * up * down + derivative * (up + down))
                });
                (radii, value.abs().max(derivative) * (1.0 + expm1_above(reach)))
            }
            Function::Tan | Function::Tanh => {
                // By the addition formula, with |tan w| and |tanh w| at most tan |w|.
                let derivative = if function == Function::Tan { 1.0 + value * value } else { centre.cosh().powi(-2) };
                let mut radii = a.within(FRAC_PI_2, |r| derivative * r.tan() / (1.0 - value.abs() * r.tan()).max(0.0));
                if function == Function::Tanh {
                    // Far from 0, tanh is ±(1 − 2E / (1 + E)) with a small E = exp(−2|x|).
                    let far = a.within(centre.abs(), |r| 4.0 / (2.0 * (centre.abs() - r)).exp_m1());
                    radii = from_fn(|i| radii[i].min(far[i]));
                }
                (radii, 1.0 + (value.abs() + radii[self.reach]).powi(2))
            }
            Function::Erf | Function::Erfc => {
                // On a disc, the real part of −z² is greatest at this distance from the centre toward 0.
                let steepest = |r: f64| {
                    let toward = r.min(0.5 * centre.abs());
                    FRAC_2_SQRT_PI * (r * r - toward * toward - (centre.abs() - toward).powi(2)).exp()
                };
                (a.radii.map(|r| r * steepest(r)), steepest(reach))
            }
            Function::Abs | Function::Sign | Function::Floor => ([f64::INFINITY; RADII.len()], 1.0),
        };
        let rounding = slope.abs() * (a.rounding + self.roundoff * self.size(a));
        Ball { centre: value, radii, rounding }
    }
}

impl Side {
    /// The ball of the piece's side of a jump, if it is on one side.
    fn select(self, ball: Ball) -> Ball {
        if self.input == 0.0 { Ball { radii: [f64::INFINITY; RADII.len()], ..ball } } else { ball }
    }
}

impl Ball {
    /// A function of each radius that is below the limit.
    fn within(&self, limit: f64, radius: impl Fn(f64) -> f64) -> [f64; RADII.len()] {
        self.radii.map(|r| if r < limit { radius(r) } else { f64::INFINITY })
    }
}

fn sum(a: &Ball, b: &Ball, sign: f64) -> Ball {
    let radii = from_fn(|i| a.radii[i] + b.radii[i]);
    Ball { centre: a.centre + sign * b.centre, radii, rounding: a.rounding + b.rounding }
}

/// At least exp(r) − 1.
fn expm1_above(r: f64) -> f64 {
    if r <= 1.0 { r * (1.0 + r * (0.5 + r * (1.0 / 6.0 + r * 0.052))) } else { r.exp() - 1.0 }
}

/// At least −log(1 − q), for 0 ≤ q < 1.
fn log_above(q: f64) -> f64 {
    q + q * q / (2.0 * (1.0 - q))
}
