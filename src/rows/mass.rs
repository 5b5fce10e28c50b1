//! The rows of mass properties.

use super::Field;
use super::body::Counts;
use super::job::{Grading, Weighing};
use super::row::{Row, out_of_range};
use super::tally::{Share, Tally};
use super::verdict::Verdict;
use crate::error::Error;
use crate::fault::{Fault, Note, Outcome};
use crate::geometry::{LEAST_WITH_DIGITS, Plane};
use crate::integrator::Weight;
use crate::results::{Distribution, MassPropertiesNd, Portion, Section, Weighted, inertia, sum};

/// What is known of one body.
struct Measured {
    /// What is kept of it, at density 1.
    shape: Option<MassPropertiesNd>,
    cut_area: f64,
    section: Option<Box<Section>>,
    /// What the job's density function makes of it.
    weight: Option<Box<Weight>>,
}

impl Measured {
    fn whole(shape: MassPropertiesNd) -> Self {
        Self { shape: Some(shape), cut_area: 0.0, section: None, weight: None }
    }

    fn cut(portion: Portion, section: Option<Section>) -> Self {
        let shape = portion.mass_properties().map(|part| MassPropertiesNd::of_solid(&part));
        Self { shape, cut_area: portion.section(), section: section.map(Box::new), weight: None }
    }
}

/// What makes a body's mass of its volume.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Load {
    Density(f64),
    Mass(f64),
}

impl Load {
    /// The mass or a moment of inertia, from what it is at density 1.
    #[inline]
    pub fn apply(self, weight: f64, volume: f64) -> f64 {
        match self {
            Self::Density(density) => weight * density,
            Self::Mass(mass) => weight / volume * mass,
        }
    }
}

/// `first_row` is how many rows came before these, for the amounts that have one value per row.
pub(super) fn fill(mut tally: Tally, weighing: &Weighing, first_row: usize) -> Result<(), Error> {
    if let Some((name, values)) = weighing.lists().find(|(_, values)| values.len() < first_row + tally.rows.len()) {
        return Err(Error::Argument(format!("`{name}` has {} values, but there are more rows", values.len())));
    }
    for ((row, _), number) in tally.rows.iter_mut().zip(first_row..).filter(|((row, _), _)| row.unweighed.is_some()) {
        weighing.weigh(row, number);
    }
    let row_of = tally.row_of_each_body(first_row);
    let mut results = measure(&tally, &weighing.below)?;
    if let Some(grading) = &weighing.grading {
        grade(&tally, grading, &weighing.below, &row_of, &mut results)?;
    }
    tally.fill(&results, |row, shares| weighing.push_fields(row, row_of[shares[0].place], shares));
    Ok(())
}

fn measure(tally: &Tally, below: &[Plane]) -> Result<Vec<Outcome<Measured>>, Error> {
    match below {
        [] => Ok(tally.mass_properties()?.into_iter().map(|shape| shape.map(Measured::whole)).collect()),
        [_] => tally.results(|integrator, batch, _| {
            let portions = integrator.below(batch, below)?;
            let sections = integrator.sections_of(batch, below, &portions);
            Ok(portions
                .into_iter()
                .zip(sections)
                .map(|(portion, section)| Ok(Measured::cut(portion?, section?)))
                .collect())
        }),
        _ => tally.results(|integrator, batch, _| {
            Ok(integrator
                .below_all(batch, below)?
                .into_iter()
                .map(|portion| Ok(Measured::cut(portion?, None)))
                .collect())
        }),
    }
}

/// Weighs the bodies that state no density of their own.
fn grade(
    tally: &Tally,
    grading: &Grading,
    below: &[Plane],
    row_of: &[usize],
    results: &mut [Outcome<Measured>],
) -> Result<(), Error> {
    let is_open = |place: &usize| {
        tally.bodies.part(*place).is_none_or(|part| part.density.is_none() && part.counts != Counts::Size)
    };
    let batches = tally.batches(|integrator, batch, first| {
        let places = first..first + batch.len();
        let shape = |place: usize| Some((place - first, results[place].as_ref().ok()?.shape.as_ref()?));
        let bodies: Vec<_> = places.clone().filter(is_open).filter_map(shape).collect();
        let density = tally.bodies.bind(&grading.density, places, row_of)?;
        let weights = integrator.weights(batch, below, &bodies, &density, grading.tolerance)?;
        Ok(Vec::from_iter(bodies.iter().map(|(body, _)| first + body).zip(weights)))
    })?;
    for (place, weight) in batches.into_iter().flatten() {
        match (&mut results[place], tally.bodies.check_cell(&grading.density, place).and(weight)) {
            (Ok(measured), Ok(weight)) => measured.weight = Some(weight.into()),
            (result, Err(fault)) => *result = Err(fault),
            (Err(_), _) => {}
        }
    }
    Ok(())
}

fn counts<T>(share: &Share<T>) -> Counts {
    share.part.map_or(Counts::Both, |part| part.counts)
}

impl Weighing {
    fn push_fields(&self, row: &mut Row, number: usize, shares: &[Share<Measured>]) {
        let kept: Vec<_> = shares.iter().filter_map(|share| Some((share, share.result.shape.as_ref()?))).collect();
        let size = |of: fn(&MassPropertiesNd) -> f64| {
            sum(&kept, &|&(share, shape)| if counts(share) == Counts::Mass { 0.0 } else { of(shape) })
        };
        row.push(Field::Volume, &[size(MassPropertiesNd::volume)]);
        row.push(Field::Boundary, &[size(MassPropertiesNd::boundary)]);
        if !self.below.is_empty() {
            let area =
                |share: &Share<Measured>| if counts(share) == Counts::Mass { 0.0 } else { share.result.cut_area };
            row.push(Field::Section, &[sum(shares, &area)]);
        }
        let weighed = kept.iter().filter(|(share, _)| counts(share) != Counts::Size);
        let weighted = weighed.map(|&(share, shape)| match share.result.weight.as_deref() {
            Some(weight) => (weight.graded.as_ref().unwrap_or(shape), weight.density),
            None => (shape, self.density_of(share, number)),
        });
        push_weights(row, &weighted.filter(|&(_, density)| density != 0.0).collect::<Vec<_>>(), self.mass_of(number));
        self.about.iter().for_each(|point| push_inertia_about(row, point));
        push_section(row, shares);
        if shares.iter().filter_map(|share| share.result.weight.as_ref()).any(|weight| !weight.meets_tolerance) {
            let message = "the integrals of the density did not reach the tolerance. Loosen `--tol`, or split the body \
                           where the density has a jump, a pole or a sharp peak";
            row.verdict.add(Verdict::approximate(Note::Unconverged, message));
        }
    }

    /// Gives its density or mass to a row that has its fields at density 1.
    fn weigh(&self, row: &mut Row, number: usize) {
        let volume = row.number(Field::Volume).unwrap_or_default();
        let load = self.load(row.unweighed.and_then(|unweighed| unweighed.density), number);
        if !load.apply(volume, volume).is_normal() {
            row.fail(out_of_range(Field::Mass));
        } else if load != Load::Density(1.0) {
            row.scale_weights(|weight| load.apply(weight, volume));
        }
        self.about.iter().for_each(|point| push_inertia_about(row, point));
    }

    /// What the body of a row is given, if this is its own density.
    pub fn load(&self, own: Option<f64>, row: usize) -> Load {
        self.mass_of(row).map_or_else(|| Load::Density(self.density_in_row(own, row)), Load::Mass)
    }

    fn density_of<T>(&self, share: &Share<T>, row: usize) -> f64 {
        if self.uses_densities() { self.density_in_row(share.part.and_then(|part| part.density), row) } else { 1.0 }
    }

    /// A body's own density, or else the job's, or else 1.
    fn density_in_row(&self, own: Option<f64>, row: usize) -> f64 {
        own.or_else(|| Some(self.density.as_ref()?.of_row(row))).unwrap_or(1.0)
    }

    fn mass_of(&self, row: usize) -> Option<f64> {
        Some(self.mass.as_ref()?.of_row(row))
    }
}

fn push_weights(row: &mut Row, parts: &[Weighted], given_mass: Option<f64>) {
    let Some(mut whole) = Distribution::new(parts) else { return row.push(Field::Mass, &[0.0]) };

    let own_mass = sum(parts, &|(part, density)| part.volume() * density);
    let mass = given_mass.unwrap_or(own_mass);
    if given_mass.is_some() {
        whole.inertia.iter_mut().chain(&mut whole.moments).for_each(|x| *x = *x / own_mass * mass);
    }
    if !mass.is_normal() {
        return row.fail(out_of_range(Field::Mass));
    }
    // On a line there is nothing to turn about, and the inertia is 0.
    if whole.moments.len() > 1 && !whole.moments.max().is_normal() {
        return row.fail(out_of_range(Field::Inertia));
    }
    if parts[0].0.dimension() > 1 && whole.moments[0] < LEAST_WITH_DIGITS {
        row.underflow(Field::PrincipalMoments);
    }
    row.push(Field::Mass, &[mass]);
    row.push(Field::Centroid, whole.centroid.as_slice());
    row.push(Field::Inertia, whole.inertia.as_slice());
    row.push(Field::PrincipalMoments, whole.moments.as_slice());
    row.push(Field::PrincipalAxes, whole.axes.as_slice());
}

fn push_section(row: &mut Row, shares: &[Share<Measured>]) {
    let outlines = shares.iter().filter(|share| counts(share) != Counts::Mass);
    let sections: Vec<_> = outlines.filter_map(|share| share.result.section.as_deref().copied()).collect();
    if let Some(section) = Section::sum(&sections) {
        row.push(Field::SectionCentroid, section.centroid().coords.as_slice());
        row.push(Field::SectionInertia, section.inertia().as_slice());
    }
}

/// By the parallel-axis theorem.
fn push_inertia_about(row: &mut Row, point: &[f64]) {
    let (Some(mass), Some(centroid), Some(central)) =
        (row.number(Field::Mass), row.get(Field::Centroid), row.get(Field::Inertia))
    else {
        return;
    };
    let n = centroid.len();
    if point.len() < n {
        let message =
            format!("the point has {} coordinates, but the body has {n}; give `--about` one for each", point.len());
        return row.fail(Fault::new(Note::Invalid, message));
    }
    let shift = inertia(n, |i, j| mass * ((centroid[i] - point[i]) * (centroid[j] - point[j])));
    let about: Vec<_> = central.iter().enumerate().map(|(place, entry)| entry + shift(place / n, place % n)).collect();
    drop(shift);
    row.push(Field::InertiaAbout, &about);
}
