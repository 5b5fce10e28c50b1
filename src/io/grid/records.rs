//! The record of each cell of a grid.

use foldhash::HashMap;

use super::cells::curved_doubt;
use super::nodes::Nodes;
use super::whole::Grid;
use crate::fault::Fault;
use crate::io::Record;
use crate::io::scanner::Line;

/// What the file calls its cells.
#[derive(Clone, Debug)]
pub(crate) enum Labels {
    /// They have only their numbers.
    Numbers,
    /// Gmsh's tag for each, its line if the file is text, and the faults that only its reader can word, by the cell's number.
    Elements { tags: Nodes, lines: Nodes, faults: HashMap<usize, Fault> },
}

impl Labels {
    pub(in crate::io) fn tag(&self, number: usize) -> Option<i64> {
        match self {
            Self::Numbers => None,
            Self::Elements { tags, .. } => Some(tags.get(number)),
        }
    }

    pub(in crate::io) fn record(&self, grid: &Grid, number: usize) -> Record {
        let outcome = grid.cell(number).shape().map_err(|fault| self.locate(fault, number));
        Record {
            density: grid.density(number),
            cell: grid.values(number),
            doubt: matches!(outcome, Ok((_, true))).then(curved_doubt),
            ..Record::new(self.tag(number).map(|tag| tag.to_string()), outcome.map(|(shape, _)| shape))
        }
    }

    fn locate(&self, fault: Fault, number: usize) -> Fault {
        let Self::Elements { tags, lines, faults } = self else { return fault.at(format_args!("cell {number}")) };
        let fault = faults.get(&number).cloned().unwrap_or(fault).at(format_args!("element {}", tags.get(number)));
        if number < lines.len() { fault.at(Line(lines.get(number) as usize)) } else { fault }
    }
}
