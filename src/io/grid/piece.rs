//! Cells on points of their own: a whole grid, or the share of it that one process has written.

use std::ops::Range;

use nalgebra::Vector3;

use super::cells::{Cell, checked_end, in_turn};
use super::curved::Numbering;
use super::kind;
use super::lattice::Lattice;
use super::nodes::Nodes;
use super::points::Points;
use crate::fault::Fault;
use crate::geometry::CellType;
use crate::io::Outline;
use crate::io::faults::{invalid, too_many_records};
use crate::limits;

/// Cells that vote on whether a structured grid's axes are left-handed.
const VOTERS: usize = 101;

/// The type of some cells, the points of their grid, and the numbers of their corners among those.
pub(crate) type CellsAlike<'a> = (CellType, &'a [[f64; 3]], &'a [u32]);

/// Its cells have the numbers that the file gives them, less those that were left out.
#[derive(Clone, Debug)]
pub(super) struct Piece {
    pub points: Points,
    cells: Cells,
    /// The file's number for each cell, if some were left out.
    kept: Option<Vec<u32>>,
}

#[derive(Clone, Debug)]
enum Cells {
    Listed(CellList),
    /// If the axes are left-handed, two of them change places, so that the cells are not inside out.
    Structured {
        lattice: Lattice,
        is_mirrored: bool,
    },
}

#[derive(Clone, Debug, Default)]
pub(super) struct CellList {
    kinds: Vec<u8>,
    /// Where each cell ends in `nodes`.
    ends: Vec<usize>,
    /// Point numbers. A polyhedron has its number of faces, then each face's length and points.
    pub nodes: Nodes,
}

impl CellList {
    /// Takes over whole lists, with a kind and an end for each cell.
    pub(super) fn new(kinds: Vec<u8>, ends: Vec<i64>, mut nodes: Nodes) -> Result<Self, Fault> {
        if kinds.len() != ends.len() {
            return Err(invalid(format!("there are {} types for {} cells", kinds.len(), ends.len())));
        }
        if kinds.len() > limits::RECORDS {
            return Err(too_many_records());
        }
        let mut start = 0;
        let checked = |end| checked_end(end, start, nodes.len()).inspect(|&end| start = end);
        let ends = ends.into_iter().map(checked).collect::<Result<_, _>>()?;
        nodes.truncate(start);
        Ok(Self { kinds, ends, nodes })
    }

    pub(super) fn push(&mut self, kind: u8, nodes: impl IntoIterator<Item = i64>) -> Result<(), Fault> {
        if self.len() == limits::RECORDS {
            return Err(too_many_records());
        }
        nodes.into_iter().for_each(|node| self.nodes.push(node));
        self.kinds.push(kind);
        self.ends.push(self.nodes.len());
        Ok(())
    }

    pub(super) fn append(&mut self, other: Self) -> Result<(), Fault> {
        if self.len() == 0 {
            *self = other;
            return Ok(());
        }
        (0..other.len()).try_for_each(|cell| self.push(other.kinds[cell], other.nodes_of(cell)))
    }

    pub(super) fn len(&self) -> usize {
        self.kinds.len()
    }

    pub(super) fn kind(&self, cell: usize) -> u8 {
        self.kinds[cell]
    }

    pub(super) fn nodes_of(&self, cell: usize) -> impl Iterator<Item = i64> {
        self.nodes.exact(self.places(cell))
    }

    /// Where a cell lies in `nodes`.
    pub(super) fn places(&self, cell: usize) -> Range<usize> {
        cell.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[cell]
    }
}

impl Piece {
    pub(super) fn listed(points: Vec<[f64; 3]>, cells: CellList) -> Self {
        Self { points: Points::Listed(points), cells: Cells::Listed(cells), kept: None }
    }

    pub(super) fn structured(lattice: Lattice, points: Points) -> Result<Self, Fault> {
        let is_complete = match &points {
            Points::Rectilinear(_, ticks) => (0..3).all(|axis| ticks[axis].len() == lattice.sizes[axis] as usize),
            _ => points.len() == lattice.point_count(),
        };
        if !is_complete && lattice.point_count() > 0 {
            let [columns, rows, layers] = lattice.sizes;
            let cause = format!("the coordinates are not those of the {columns} by {rows} by {layers} points declared");
            return Err(invalid(format!("{cause}; export the file again")));
        }
        let is_mirrored = lattice.dimension() == 3 && is_left_handed(&lattice, &points);
        Ok(Self { points, cells: Cells::Structured { lattice, is_mirrored }, kept: None })
    }

    pub(super) fn len(&self) -> usize {
        match (&self.kept, &self.cells) {
            (Some(kept), _) => kept.len(),
            (None, Cells::Listed(list)) => list.len(),
            (None, Cells::Structured { lattice, .. }) => lattice.cell_count(),
        }
    }

    pub(super) fn lattice(&self) -> Option<Lattice> {
        if let Cells::Structured { lattice, .. } = self.cells { Some(lattice) } else { None }
    }

    #[inline]
    pub(super) fn number_in_file(&self, cell: usize) -> usize {
        self.kept.as_ref().map_or(cell, |kept| kept[cell] as usize)
    }

    /// `keep` has a flag for each cell.
    pub(super) fn retain(&mut self, keep: &[bool]) {
        let kept = (0..self.len()).filter(|&cell| keep[cell]).map(|cell| self.number_in_file(cell) as u32);
        self.kept = Some(kept.collect());
    }

    #[inline]
    pub(super) fn kind(&self, cell: usize) -> u8 {
        match &self.cells {
            Cells::Listed(list) => list.kinds[self.number_in_file(cell)],
            Cells::Structured { lattice, .. } => {
                [kind::VERTEX, kind::LINE, kind::QUAD, kind::HEXAHEDRON][lattice.dimension()]
            }
        }
    }

    pub(super) fn cell(&self, cell: usize) -> Cell<'_> {
        let nodes = match &self.cells {
            Cells::Listed(list) => list.nodes_of(self.number_in_file(cell)).collect(),
            Cells::Structured { .. } => self.nodes(cell, &mut [0; 8]).iter().map(|&node| i64::from(node)).collect(),
        };
        Cell { kind: self.kind(cell), nodes, points: &self.points, numbering: Numbering::Vtk, degrees: None }
    }

    /// Appends a cell's corners, if it has an outline. Otherwise it may append some of them.
    ///
    /// A cell of higher order gets that of the linear one, whether it is straight or not.
    #[inline]
    pub(super) fn frame(&self, cell: usize, corners: &mut Vec<[f64; 3]>) -> Option<Outline> {
        let mut kind = self.kind(cell);
        let room = &mut [0; 8];
        let mut nodes = self.nodes(cell, room);
        if let Some(linear) = kind::linear(kind) {
            kind = linear;
            nodes = nodes.get(..kind::point_count(linear).unwrap_or(nodes.len() / 2))?;
        }
        if nodes.is_empty() || kind::point_count(kind).is_some_and(|count| count != nodes.len()) {
            return None;
        }
        let outline = match kind {
            kind::TRIANGLE | kind::QUAD | kind::PIXEL | kind::POLYGON => Outline::Ring(3),
            _ => Outline::Cell(kind::cell_type(kind)?),
        };
        for corner in 0..nodes.len() {
            corners.push(self.points.get(nodes[in_turn(kind, corner)] as usize)?);
        }
        Some(outline)
    }

    /// Nothing if the cells run past the end, or need any gathering.
    pub(super) fn cells_alike(&self, cells: Range<usize>) -> Option<CellsAlike<'_>> {
        let (Points::Listed(points), Cells::Listed(list), None) = (&self.points, &self.cells, &self.kept) else {
            return None;
        };
        let kinds = list.kinds.get(cells.clone())?;
        // A voxel's corners are not in turn.
        let kind = kinds.first().filter(|&&kind| kind != kind::VOXEL && kinds.iter().all(|&other| other == kind))?;
        let kind = kind::cell_type(*kind)?;
        let places = list.places(cells.start).start..list.ends[cells.end - 1];
        let are_whole = cells.into_iter().all(|cell| list.places(cell).len() == kind.corners());
        are_whole.then(|| (kind, &points[..], list.nodes.narrow(places)))
    }

    /// A cell's point numbers. Those of a structured grid are written into `room`.
    #[inline]
    pub(super) fn nodes<'a>(&'a self, cell: usize, room: &'a mut [u32; 8]) -> &'a [u32] {
        let cell = self.number_in_file(cell);
        match &self.cells {
            Cells::Listed(list) => list.nodes.narrow(list.places(cell)),
            Cells::Structured { lattice, is_mirrored } => {
                *room = lattice.corners(cell, *is_mirrored);
                &room[..1 << lattice.dimension()]
            }
        }
    }
}

fn is_left_handed(lattice: &Lattice, points: &Points) -> bool {
    let vote = |cell: usize| {
        let corners = lattice.corners(cell, false);
        let corner = |number: usize| Vector3::from(points.get(corners[number] as usize).unwrap_or_default());
        // The diagonals still span a cell that has a collapsed edge.
        let volume = (corner(6) - corner(0)).dot(&(corner(7) - corner(1)).cross(&(corner(4) - corner(2))));
        i32::from(volume > 0.0) - i32::from(volume < 0.0)
    };
    (0..lattice.cell_count()).step_by(lattice.cell_count() / VOTERS + 1).map(vote).sum::<i32>() < 0
}
