//! Mass properties under a density that varies.
//!
//! The mass is one integral. The first and second moments are then taken in each body's own frame: from its centroid,
//! along its principal axes, in units of its radii of gyration and of its mass. There they are all about 1 or less, so
//! one absolute tolerance serves every body, however far away or slender it is. Where the mass turns out to be gathered
//! in a small part of the body, they are taken again in the frame of that part.

use nalgebra::{DMatrix, DVector};

use super::builder::Integrator;
use crate::error::Error;
use crate::fault::{Fault, Note, Outcome, Status};
use crate::geometry::{Batch, Plane};
use crate::integrand::{Integrand, Tape, ray_jet};
use crate::results::{Integral, MassPropertiesNd, Spread};
use crate::series::{Method, negative_point};
use crate::sort::Arrange;

/// A frame suits a distribution unless one of its radii is this many times too large.
const MISFIT: f64 = 4.0;
const FRAMES: usize = 4;

/// No radius is taken for less than this share of the largest, since a segment has none across it.
const LEAST_RADIUS: f64 = 1e-4;

/// The tolerance of the moments of a body whose mass has no bound.
const ROUGH: f64 = 1e-4;

/// How a body is weighed.
pub(crate) struct Weight {
    pub density: f64,
    /// What takes the place of the body's own properties if the density varies. Its volume is the mass.
    pub graded: Option<MassPropertiesNd>,
    pub meets_tolerance: bool,
}

impl Weight {
    pub fn even(density: f64) -> Self {
        Self { density, graded: None, meets_tolerance: true }
    }
}

/// A body whose moments are still to be taken.
struct Framed {
    /// Among the bodies that were asked for, and in their batch.
    place: usize,
    body: usize,
    dimension: usize,
    centre: DVector<f64>,
    axes: DMatrix<f64>,
    radii: DVector<f64>,
    mass: f64,
    /// The mass; or more if that missed the tolerance, which the moments then need not try to meet.
    unit: f64,
    meets_tolerance: bool,
}

impl Integrator {
    /// The weights of what planes keep of some bodies of a batch. Each comes with that part's properties at density 1.
    pub(crate) fn weights(
        &self,
        batch: &Batch,
        below: &[Plane],
        bodies: &[(usize, &MassPropertiesNd)],
        density: &Integrand,
        tolerance: Option<f64>,
    ) -> Result<Vec<Outcome<Weight>>, Error> {
        let tape = Tape::new(density, batch.len())?;
        if tape.variables == 0 {
            return Ok(bodies.iter().map(|&(body, _)| even_weight(&tape, body)).collect());
        }
        let tolerance = tolerance.unwrap_or(if self.is_f32() { 1e-4 } else { 1e-9 });
        let clipped = self.clipped(batch, below);
        let batch = clipped.batch();
        let indices: Vec<_> = bodies.iter().map(|&(body, _)| body).collect();
        let is_kept = |place: usize| !clipped.is_nothing(indices[place]);
        let mut weights = self.for_each_body(&batch.select(&indices), |place| {
            if is_kept(place) {
                check_sign(&tape, indices[place], batch)?;
            }
            Ok(Weight::even(0.0))
        });

        let places: Vec<_> = (0..bodies.len()).filter(|&place| is_kept(place) && weights[place].is_ok()).collect();
        let indices: Vec<_> = places.iter().map(|&place| indices[place]).collect();
        let method = Method::tolerance(tolerance);
        let masses = self.integrate(&batch.select(&indices), &density.for_bodies(&indices)?, method)?;
        let mut framed = Vec::new();
        for (place, mass) in places.into_iter().zip(masses) {
            match mass {
                Ok(mass) if mass.value() > 0.0 => framed.push(Framed::new(place, bodies[place], &mass, tolerance)),
                Ok(mass) => {
                    weights[place] = Ok(Weight { meets_tolerance: mass.status() == Status::Ok, ..Weight::even(0.0) });
                }
                Err(fault) => weights[place] = Err(of_density(fault)),
            }
        }

        framed.arrange_by_key(|body| body.centre.len());
        for frames_left in (0..FRAMES).rev() {
            let mut moments = Vec::with_capacity(framed.len());
            for alike in framed.chunk_by(|one, other| one.centre.len() == other.centre.len()) {
                moments.extend(self.framed_moments(batch, alike, density, tolerance)?);
            }
            let mut moments = moments.into_iter();
            framed.retain_mut(|body| {
                let Some(moments) = moments.next() else { return false };
                let mut fits = true;
                weights[body.place] = moments.map_err(of_density).map(|moments| {
                    let graded = body.distribution(&moments);
                    fits = body.move_to(&graded);
                    let are_within = moments.iter().all(|moment| moment.status() == Status::Ok);
                    Weight {
                        density: 1.0,
                        graded: Some(graded),
                        meets_tolerance: body.meets_tolerance && are_within && fits,
                    }
                });
                !fits && frames_left > 0
            });
        }
        Ok(weights)
    }

    /// The density of each of `count` bodies, or 0 where that is no positive number. `None` if it varies within them.
    pub(crate) fn even_densities(density: &Integrand, count: usize) -> Option<Vec<f64>> {
        let tape = Tape::new(density, count).ok().filter(|tape| tape.variables == 0)?;
        let of_body = |body| even_weight(&tape, body).ok().map(|weight| weight.density).filter(|own| own.is_normal());
        Some((0..count).map(|body| of_body(body).unwrap_or(0.0)).collect())
    }

    /// The moments of degree 1 and 2 in graded order, each in its frame's units, for some bodies of one space.
    fn framed_moments(
        &self,
        batch: &Batch,
        bodies: &[Framed],
        density: &Integrand,
        tolerance: f64,
    ) -> Result<Vec<Outcome<Vec<Integral>>>, Error> {
        let n = bodies[0].centre.len();
        let indices: Vec<_> = bodies.iter().map(|body| body.body).collect();
        let batch = batch.select(&indices);
        // No text can name these parameters, since they have a space.
        let each = |name: String, value: &dyn Fn(&Framed) -> f64| {
            Integrand::parameter(&name).with_each(&name, bodies.iter().map(value))
        };
        let coordinate = |own: usize| {
            (0..n).try_fold(Integrand::from(0.0), |sum, axis| {
                let centre = each(format!("centre {axis}"), &|body| body.centre[axis])?;
                let slope = each(format!("slope {own} {axis}"), &|body| body.axes[(axis, own)] / body.radii[own])?;
                Ok(sum + slope * (Integrand::variable(axis) - centre))
            })
        };
        let coordinates = (0..n).map(coordinate).collect::<Result<Vec<_>, Error>>()?;
        let weight = density.for_bodies(&indices)? * each("per unit".into(), &|body| body.unit.recip())?;
        let products = pairs(n).map(|(i, j)| &coordinates[i] * &coordinates[j]);
        let mut moments = vec![Ok(Vec::new()); bodies.len()];
        for monomial in coordinates.iter().cloned().chain(products) {
            let method = Method::tolerance(0.0).or_absolute(tolerance);
            for (own, next) in moments.iter_mut().zip(self.integrate(&batch, &(&weight * monomial), method)?) {
                match (own.as_mut(), next) {
                    (Ok(own), Ok(next)) => own.push(next),
                    (_, Err(fault)) => *own = Err(fault),
                    (Err(_), _) => {}
                }
            }
        }
        Ok(moments)
    }
}

impl Framed {
    fn new(place: usize, (body, shape): (usize, &MassPropertiesNd), mass: &Integral, tolerance: f64) -> Self {
        let meets_tolerance = mass.status() == Status::Ok;
        let error = mass.error_estimate().map_or(ROUGH, |error| MISFIT * error / mass.value());
        Self {
            place,
            body,
            dimension: shape.dimension(),
            centre: shape.centroid(),
            axes: shape.principal_axes(),
            radii: radii(shape),
            mass: mass.value(),
            unit: mass.value() * if meets_tolerance { 1.0 } else { (error / tolerance).max(1.0) },
            meets_tolerance,
        }
    }

    fn distribution(&self, moments: &[Integral]) -> MassPropertiesNd {
        let squares = pairs(self.centre.len()).map(|(i, j)| self.radii[i] * self.radii[j]);
        let lengths = self.radii.iter().copied().chain(squares);
        let higher = moments.iter().zip(lengths).map(|(moment, length)| moment.value() * self.unit * length);
        let all: Vec<_> = [self.mass].into_iter().chain(higher).collect();
        Spread::new(self.dimension, 0.0, self.centre.as_slice(), &all, Some(self.axes.clone())).into()
    }

    /// Takes the frame of a distribution, and says whether the former one suited it.
    fn move_to(&mut self, distribution: &MassPropertiesNd) -> bool {
        if self.centre.len() == 1 {
            return true;
        }
        // The tolerance leaves no digits of a radius that is much smaller than the frame's.
        let radii = radii(distribution).zip_map(&self.radii, |radius, former| radius.max(1e-3 * former));
        let fits = self.radii.iter().zip(&radii).all(|(former, radius)| *former <= MISFIT * radius);
        self.centre = distribution.centroid();
        self.axes = distribution.principal_axes();
        self.radii = radii;
        fits
    }
}

/// The axes of the monomials of degree 2, in graded order.
fn pairs(n: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..n).flat_map(move |i| (i..n).map(move |j| (i, j)))
}

/// For each principal axis, the least radius of gyration about another. An error along the axis enters just those.
fn radii(body: &MassPropertiesNd) -> DVector<f64> {
    let radii = body.principal_moments().map(|moment| (moment / body.volume()).max(0.0).sqrt());
    let n = radii.len();
    if n == 1 {
        return DVector::from_element(1, body.volume() / 2.0);
    }
    DVector::from_fn(n, |axis, _| radii[usize::from(axis == 0)].max(LEAST_RADIUS * radii[n - 1]))
}

/// The weight under a density that does not depend on position.
fn even_weight(tape: &Tape, body: usize) -> Outcome<Weight> {
    let forms = tape.forms(body, &[0.0]).map_err(of_density)?;
    match ray_jet(tape, &forms, &[0.0.into()], 0)[0].re {
        density if density >= 0.0 => Ok(Weight::even(density)),
        density => Err(Fault::new(Note::NotPositive, format!("the density is {density}; it must not be negative"))),
    }
}

fn check_sign(tape: &Tape, index: usize, batch: &Batch) -> Outcome<()> {
    let body = batch.body(index).map_err(Fault::clone)?;
    negative_point(tape, index, body).map_err(of_density)?.map_or(Ok(()), |point| {
        let way_out = "give one that is nowhere negative on the body, as with `max(0, …)`";
        Err(Fault::new(Note::NotPositive, format!("the density is negative at {point:?}; {way_out}")))
    })
}

fn of_density(fault: Fault) -> Fault {
    fault.at("the density")
}
