//! The mass properties of a grid's cells, or of polygons in flat arrays, from their bare corners.
//!
//! A body that the backend vouches for needs no record, repair or plan. Every other body goes the general way.

use std::ops::Range;

use super::field::Field;
use super::model::Modeller;
use super::row::Row;
use crate::backend::{Cpu, Kernels};
use crate::fault::{Fault, Note, Outcome};
use crate::geometry::{Batch, CellType};
use crate::io::{Bulk, Outline};
use crate::results::MassProperties;

/// The corners of a cell whose points have been gathered in order.
const IN_ORDER: [u32; CellType::MOST_CORNERS] = [0, 1, 2, 3, 4, 5, 6, 7];

/// A flat cell goes the general way if it lies this many times the length of its first edge from the plane z = 0.
const HIGHEST: f64 = 1e9;

/// What the backend has vouched for, at density 1.
pub(super) struct Vouched {
    pub outline: Outline,
    pub properties: MassProperties,
}

/// One body among the gathered corners.
struct Gathered {
    /// In its run.
    place: usize,
    outline: Outline,
    corners: Range<usize>,
    /// The z of a ring.
    level: f64,
}

impl Modeller {
    /// [`vouch`](Self::vouch) for bodies that follow one another. Cells of one type are read where they lie.
    pub fn vouch_for_run(&self, bulk: &Bulk, numbers: Range<usize>) -> Vec<Option<Vouched>> {
        if let (Some(cpu), None, false) = (&self.short_cut, &self.scale, self.is_graded)
            && let Some((kind, points, corners)) = bulk.grid().and_then(|grid| grid.cells_alike(numbers.clone()))
        {
            let mut batch = Batch::new();
            batch.borrow_cells(kind, points, corners);
            let vouched = |properties| Vouched { outline: Outline::Cell(kind), properties };
            return plain_mass(cpu, &batch).into_iter().map(|result| result.ok().map(vouched)).collect();
        }
        self.vouch(bulk, numbers)
    }

    /// For each of some bodies, its properties if the backend vouches for them.
    pub fn vouch(&self, bulk: &Bulk, numbers: impl ExactSizeIterator<Item = usize>) -> Vec<Option<Vouched>> {
        let mut vouched: Vec<_> = (0..numbers.len()).map(|_| None).collect();
        let Some(cpu) = &self.short_cut else { return vouched };
        let mut in_space = Vec::with_capacity(CellType::MOST_CORNERS * numbers.len());
        let mut in_plane = Vec::new();
        let gather = |(place, number)| self.gather(bulk, number, place, &mut in_space, &mut in_plane);
        let is_even = |&(_, number): &(usize, usize)| !self.is_graded || bulk.density(number).is_some();
        let gathered: Vec<_> = numbers.enumerate().filter(is_even).filter_map(gather).collect();

        let mut batch = Batch::with_capacity(gathered.len());
        for Gathered { outline, corners, .. } in &gathered {
            match *outline {
                Outline::Cell(kind) => batch.borrow_cells(kind, &in_space[corners.clone()], &IN_ORDER[..corners.len()]),
                Outline::Ring(_) => batch.borrow_polygons(&in_plane, &[corners.start, corners.end]),
            };
        }
        for (Gathered { place, outline, level, .. }, result) in gathered.into_iter().zip(plain_mass(cpu, &batch)) {
            if let Ok(mut properties) = result {
                properties.centroid[2] += level;
                vouched[place] = Some(Vouched { outline, properties });
            }
        }
        vouched
    }

    /// Appends the scaled corners of a cell to `in_space`, or those of a ring on which z is constant to `in_plane`.
    fn gather(
        &self,
        bulk: &Bulk,
        number: usize,
        place: usize,
        in_space: &mut Vec<[f64; 3]>,
        in_plane: &mut Vec<[f64; 2]>,
    ) -> Option<Gathered> {
        let start = in_space.len();
        let outline = bulk.outline(number, in_space)?;
        if let Some(scale) = &self.scale {
            in_space[start..].iter_mut().try_for_each(|corner| scale.point(&mut corner[..outline.space()])).ok()?;
        }
        if let Outline::Cell(_) = outline {
            return Some(Gathered { place, outline, corners: start..in_space.len(), level: 0.0 });
        }
        let &[[x, y, level], next] = in_space[start..].first_chunk()?;
        let is_level = in_space[start..].iter().all(|corner| corner[2] == level)
            && level.abs() <= HIGHEST * ((next[0] - x).abs() + (next[1] - y).abs());
        let first = in_plane.len();
        in_plane.extend(in_space.drain(start..).map(|[x, y, _]| [x, y]));
        is_level.then_some(Gathered { place, outline, corners: first..in_plane.len(), level })
    }
}

fn plain_mass(cpu: &Cpu, batch: &Batch) -> Vec<Outcome<MassProperties>> {
    let mut results = Vec::new();
    results.resize_with(batch.len(), || Err(Fault::new(Note::Unsupported, "the body is not vouched for")));
    cpu.plain_mass(batch, &mut results);
    results
}

impl Vouched {
    /// Its fields, in the order of [`each_field`](Self::each_field).
    pub const FIELDS: [Field; 8] = {
        use Field::*;
        [Dimension, Volume, Boundary, Mass, Centroid, Inertia, PrincipalMoments, PrincipalAxes]
    };

    /// Hands over the numbers of each field. `weigh` changes those that are in proportion to the density.
    #[inline(always)]
    pub fn each_field(&self, weigh: impl Fn(f64) -> f64, mut take: impl FnMut(&[f64])) {
        let MassProperties { volume, boundary, centroid: [x, y, z], .. } = self.properties;
        let [xx, xy, xz, yy, yz, zz] = self.properties.inertia.map(&weigh);
        let [least, middle, most] = self.properties.principal_moments.map(&weigh);
        let axes = self.properties.principal_axes();
        take(&[if let Outline::Cell(_) = self.outline { 3.0 } else { 2.0 }]);
        take(&[volume]);
        take(&[boundary]);
        take(&[weigh(volume)]);
        if self.outline.space() == 2 {
            take(&[x, y]);
            take(&[xx, xy, xy, yy]);
            take(&[least, middle]);
            take(&[axes.m11, axes.m21, 0.0 - axes.m21, axes.m11]);
        } else {
            take(&[x, y, z]);
            take(&[xx, xy, xz, xy, yy, yz, xz, yz, zz]);
            take(&[least, middle, most]);
            take(axes.as_slice());
        }
    }

    /// How many numbers it has in a field.
    pub fn length(&self, field: Field) -> usize {
        let n = self.outline.space();
        if Self::FIELDS.contains(&field) { [1, n, n * n][field.rank()] } else { 0 }
    }

    pub fn write(&self, row: &mut Row) {
        let mut end = 0;
        let ends = Self::FIELDS.map(|field| {
            end += self.length(field);
            (field, end)
        });
        let mut numbers = Vec::with_capacity(end);
        self.each_field(|weight| weight, |own| numbers.extend_from_slice(own));
        row.set_fields(self.outline.space(), ends.into(), numbers);
    }
}
