//! A grid as a whole: its pieces, with their cells numbered on from one to the next.

use std::ops::Range;
use std::sync::Arc;

use super::arrays::{CellArrays, CellValues};
use super::cells::Cell;
use super::curved::Numbering;
use super::kind;
use super::nodes::Nodes;
use super::piece::{CellList, CellsAlike, Piece};
use super::points::Points;
use crate::fault::{Fault, Outcome};
use crate::io::Outline;

/// The array in which VTK keeps the degrees of a Lagrange cell along its axes.
pub(super) const DEGREES: &str = "HigherOrderDegrees";

/// Some cells that belong together.
#[derive(Clone, Debug)]
pub(crate) struct Region {
    pub name: String,
    pub cells: Vec<u32>,
}

/// The points and cells of a file, as it gives them: one cell for each record.
#[derive(Clone, Debug, Default)]
pub(crate) struct Grid {
    pub(super) pieces: Vec<Piece>,
    /// How many cells each piece has together with those before it.
    ends: Vec<usize>,
    pub(crate) arrays: Arc<CellArrays>,
    pub(super) numbering: Numbering,
    /// Gmsh's physical groups, if they were wanted. A cell may be in several.
    pub(super) groups: Vec<Region>,
    /// Each cell's own density, or 0 if it has none. Empty if none has.
    pub(crate) densities: Vec<f64>,
}

impl Grid {
    /// Takes over whole lists, with a kind and an end for each cell.
    pub(crate) fn new(points: Vec<[f64; 3]>, kinds: Vec<u8>, ends: Vec<i64>, nodes: Nodes) -> Result<Self, Fault> {
        let piece = Piece::listed(points, CellList::new(kinds, ends, nodes)?);
        Ok(Self::of_pieces(vec![piece], CellArrays::default()))
    }

    pub(super) fn of_pieces(pieces: Vec<Piece>, arrays: CellArrays) -> Self {
        let ends = pieces.iter().scan(0, |end, piece| {
            *end += piece.len();
            Some(*end)
        });
        Self { ends: ends.collect(), pieces, arrays: arrays.into(), ..Self::default() }
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.last().copied().unwrap_or(0)
    }

    pub(super) fn cell(&self, number: usize) -> Cell<'_> {
        let (piece, cell) = self.find(number);
        let cell = Cell { numbering: self.numbering, ..piece.cell(cell) };
        let array =
            kind::linear(cell.kind).and_then(|_| self.arrays.get(DEGREES)).filter(|array| array.components == 3);
        let degrees = array.and_then(|array| array.numbers()?.as_chunks::<3>().0.get(number));
        Cell { degrees: degrees.map(|degrees| degrees.map(|degree| degree as usize)), ..cell }
    }

    pub(crate) fn dimension(&self, number: usize) -> usize {
        let (piece, cell) = self.find(number);
        kind::dimension(piece.kind(cell))
    }

    pub(crate) fn density(&self, number: usize) -> Option<f64> {
        self.densities.get(number).copied().filter(|&density| density > 0.0)
    }

    pub(super) fn kinds(&self) -> impl Iterator<Item = u8> {
        self.pieces.iter().flat_map(|piece| (0..piece.len()).map(|cell| piece.kind(cell)))
    }

    /// Appends a cell's corners, if they say all. Otherwise it may append some of them.
    #[inline]
    pub(in crate::io) fn outline(&self, number: usize, corners: &mut Vec<[f64; 3]>) -> Option<Outline> {
        let (piece, cell) = self.find(number);
        let is_straight = || self.cell(number).high_order().ok().flatten().is_some_and(|cell| cell.is_straight());
        if kind::linear(piece.kind(cell)).is_none() || is_straight() { piece.frame(cell, corners) } else { None }
    }

    /// The same for the linear cell on a cell's corners, even if the cell itself is curved.
    #[inline]
    pub(crate) fn frame(&self, number: usize, corners: &mut Vec<[f64; 3]>) -> Option<Outline> {
        let (piece, cell) = self.find(number);
        piece.frame(cell, corners)
    }

    /// Some cells as they lie in the lists, if they are all of one type that has a short cut.
    pub(crate) fn cells_alike(&self, numbers: Range<usize>) -> Option<CellsAlike<'_>> {
        let (piece, first) = self.find(numbers.start);
        piece.cells_alike(first..first + numbers.len())
    }

    /// A cell's place in the arrays, if there are any.
    pub(crate) fn values(&self, cell: usize) -> Option<CellValues> {
        (!self.arrays.0.is_empty()).then(|| CellValues { arrays: self.arrays.clone(), cell })
    }

    pub(crate) fn move_points(&mut self, change: impl Fn(&mut [f64]) -> Outcome<()>) -> Outcome<()> {
        for piece in &mut self.pieces {
            let mut points: Vec<_> = piece.points.iter().collect();
            points.iter_mut().try_for_each(|point| change(point))?;
            piece.points = Points::Listed(points);
        }
        Ok(())
    }

    #[inline]
    fn find(&self, number: usize) -> (&Piece, usize) {
        let place = self.ends.partition_point(|&end| end <= number);
        let first = place.checked_sub(1).map_or(0, |before| self.ends[before]);
        (&self.pieces[place], number - first)
    }
}
