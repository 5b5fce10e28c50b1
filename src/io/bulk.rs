//! Many small bodies in flat arrays, each of which becomes a record only when its turn comes.
//!
//! A record of a cell takes about ten times the memory of the cell's share in its grid.

use std::ops::Range;

use super::faults::{invalid, not_finite};
use super::grid::{Grid, Labels};
use super::outline::Outline;
use super::record::Record;
use super::shape::Shape;
use crate::fault::Fault;

#[derive(Clone, Debug)]
pub(crate) enum Bulk {
    Cells(Grid, Labels),
    Polygons(Polygons),
}

/// Multipolygons in GeoArrow's layout.
#[derive(Clone, Debug)]
pub(crate) struct Polygons {
    /// The number that names the first.
    first: usize,
    points: Vec<[f64; 2]>,
    /// Where each ring starts among the points, each polygon among the rings, and each body among the polygons.
    offsets: [Vec<usize>; 3],
}

impl Bulk {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Cells(grid, _) => grid.len(),
            Self::Polygons(polygons) => polygons.offsets[2].len() - 1,
        }
    }

    pub(crate) fn grid(&self) -> Option<&Grid> {
        if let Self::Cells(grid, _) = self { Some(grid) } else { None }
    }

    /// The name of a body's record.
    pub(crate) fn name(&self, number: usize) -> Option<String> {
        self.tag(number).map(|tag| tag.to_string())
    }

    /// The number that names a body among others.
    pub(crate) fn label(&self, number: usize) -> i64 {
        self.tag(number).unwrap_or(number as i64)
    }

    /// The number that the input gives a body, if any.
    fn tag(&self, number: usize) -> Option<i64> {
        match self {
            Self::Cells(_, labels) => labels.tag(number),
            Self::Polygons(polygons) => Some((polygons.first + number) as i64),
        }
    }

    /// A body's own.
    pub(crate) fn density(&self, number: usize) -> Option<f64> {
        self.grid()?.density(number)
    }

    pub(crate) fn record(&self, number: usize) -> Record {
        match self {
            Self::Cells(grid, labels) => labels.record(grid, number),
            Self::Polygons(polygons) => Record::new(self.name(number), polygons.shape(number)),
        }
    }

    /// Appends a body's corners, if they say all. Otherwise it may append some of them.
    pub(crate) fn outline(&self, number: usize, corners: &mut Vec<[f64; 3]>) -> Option<Outline> {
        match self {
            Self::Cells(grid, _) => grid.outline(number, corners),
            Self::Polygons(polygons) => {
                let only = |range: Range<usize>| (range.len() == 1).then_some(range.start);
                let ring = only(polygons.rings(only(polygons.polygons(number))?))?;
                corners.extend(polygons.ring(ring).iter().map(|&[x, y]| [x, y, 0.0]));
                Some(Outline::Ring(2))
            }
        }
    }

    /// How many of the bodies cannot be read.
    pub(super) fn count_failed(&self) -> usize {
        let mut corners = Vec::new();
        let has_failed = |&number: &usize| {
            corners.clear();
            let is_sound =
                self.outline(number, &mut corners).is_some() && corners.as_flattened().iter().all(|x| x.is_finite());
            !is_sound && self.record(number).shape.is_err()
        };
        (0..self.len()).filter(has_failed).count()
    }
}

impl Polygons {
    pub(crate) fn new(first: usize, points: Vec<[f64; 2]>, offsets: [Vec<usize>; 3]) -> Result<Self, Fault> {
        let mut count = points.len();
        for (level, what) in offsets.iter().zip(["rings", "polygons", "bodies"]) {
            if !level.is_sorted() || level.last().is_none_or(|&last| last > count) {
                return Err(invalid(format!("the offsets of the {what} must rise, and end at {count} or before")));
            }
            count = level.len() - 1;
        }
        Ok(Self { first, points, offsets })
    }

    fn ring(&self, ring: usize) -> &[[f64; 2]] {
        &self.points[self.offsets[0][ring]..self.offsets[0][ring + 1]]
    }

    fn rings(&self, polygon: usize) -> Range<usize> {
        self.offsets[1][polygon]..self.offsets[1][polygon + 1]
    }

    fn polygons(&self, body: usize) -> Range<usize> {
        self.offsets[2][body]..self.offsets[2][body + 1]
    }

    fn shape(&self, body: usize) -> Result<Shape, Fault> {
        let point = |(number, point): (usize, &[f64; 2])| match point.iter().all(|x| x.is_finite()) {
            true => Ok(point.to_vec()),
            false => Err(not_finite(format_args!("position {number}"))),
        };
        let ring = |ring| self.ring(ring).iter().enumerate().map(point).collect::<Result<_, _>>();
        let polygon = |polygon| self.rings(polygon).map(ring).collect::<Result<_, _>>().map(Shape::from_closed_rings);
        Shape::union(self.polygons(body).map(polygon).collect::<Result<Vec<_>, _>>()?).unless_empty()
    }
}
