//! The rows of a grid's cells, or of polygons in flat arrays: a run of them at a time, or their total.

use std::sync::Arc;

use super::body::{Form, Part};
use super::folds::judge_folds;
use super::members::Members;
use super::model::{Model, Modeller};
use super::parallel::Parallel;
use super::pending::{Summands, Unweighed};
use super::portions::{PORTION, add_in_pairs};
use super::row::Row;
use super::short_cut::Vouched;
use crate::fault::{Fault, Note};
use crate::geometry::CellType;
use crate::io::{Bulk, Grid, Labels, Record};

/// Bodies whose corners and results stay in the cache together.
pub(super) const RUN: usize = 256;

/// The cells of a total are added up in blocks of this many.
const BLOCK: usize = 1024;

impl Modeller {
    /// One row for each of some bodies, or for each of their components. The blank's name is that of a lone body.
    pub fn bulk_rows(
        &self,
        blank: &Row,
        bulk: &Bulk,
        bodies: impl ExactSizeIterator<Item = (usize, Option<Vouched>)>,
        parallel: Parallel,
    ) -> Vec<Row> {
        let mut rows = Vec::with_capacity(bodies.len());
        for (number, vouched) in bodies {
            let name = if bulk.len() > 1 { Some(bulk.label(number).to_string()) } else { bulk.name(number) };
            let mut row = blank.sibling(name);
            row.cell = blank.cell.as_ref().map(|(grid, _)| (grid.clone(), number));
            match vouched {
                Some(vouched) => {
                    vouched.write(&mut row);
                    row.unweighed = Some(Unweighed { density: bulk.density(number) });
                    rows.push(row);
                }
                None => rows.extend(self.rows(row, vec![bulk.record(number)], parallel)),
            }
        }
        rows
    }

    /// The scaled grid, if its cells' rows are to know it. A scale that does not fit fails those rows.
    pub fn grid_to_keep(&self, bulk: &Arc<Bulk>) -> Option<Arc<Bulk>> {
        let grid = bulk.grid().filter(|_| self.keeps_cells)?;
        let Some(scale) = &self.scale else { return Some(bulk.clone()) };
        let mut grid = grid.clone();
        grid.move_points(|point| scale.point(point)).ok()?;
        Some(Bulk::Cells(grid, Labels::Numbers).into())
    }

    /// The row of some bodies together.
    pub fn bulk_total(&self, mut row: Row, members: &Members, parallel: Parallel) -> Row {
        let Some(grid) = members.grid() else { return self.added(row, members, parallel) };
        if self.model == Model::Hull {
            return self.rows(row, self.outermost(members, parallel), parallel).remove(0);
        }
        if let Some(solid) = self.solid_within(members, grid) {
            return self.rows(row, vec![solid], parallel).remove(0);
        }
        if self.takes_portions && members.len() > PORTION {
            row.summands = Some(Summands { members: members.clone(), scale: self.scale.clone() }.into());
        } else {
            row = self.added(row, members, parallel);
        }
        row.put_first(judge_folds(members, grid, parallel));
        row
    }

    /// Records that have the hull of some cells. Of many cells, only the hull of each portion is kept.
    fn outermost(&self, members: &Members, parallel: Parallel) -> Vec<Record> {
        let records = |portion: &Members| portion.iter().map(|cell| portion.bulk.record(cell)).collect();
        if members.len() <= PORTION {
            return records(members);
        }
        let portions = parallel.map(members.runs(PORTION), |portion| {
            self.spanning(records(&portion)).map_or_else(|| records(&portion), |hull| vec![hull])
        });
        portions.into_iter().flatten().collect()
    }

    /// The solid round which some flat cells close, if they do and it is asked for.
    fn solid_within(&self, members: &Members, grid: &Grid) -> Option<Record> {
        let first = members.iter().next().filter(|&first| self.model == Model::Solid && grid.dimension(first) == 2)?;
        let solid = Record { density: grid.density(first), ..grid.enclosed(members.iter())? };
        if members.iter().all(|cell| grid.density(cell) == solid.density) {
            return Some(solid);
        }
        let message = "the cells close round a solid, but differ in density; for the surface use `--model shell`";
        Some(Record::new(None, Err(Fault::new(Note::Unsupported, message))))
    }

    /// The row with the body of each member.
    pub fn added(&self, row: Row, members: &Members, parallel: Parallel) -> Row {
        let may_add = members.len() > BLOCK && members.grid().is_some();
        let blocks = parallel.map(members.runs(BLOCK), |block| self.block(&block, may_add));
        let (records, sums): (Vec<_>, Vec<_>) = blocks.into_iter().unzip();
        let mut row = self.rows(row, records.into_iter().flatten().collect(), parallel).remove(0);
        row.body.parts.extend(sums.into_iter().flatten());
        row
    }

    /// Some bodies of a total as records, and the sums of the others: those with a density of their own, and without.
    ///
    /// The first body of each kind stays a record, so that the row is judged on all the dimensions that it has.
    fn block(&self, members: &Members, may_add: bool) -> (Vec<Record>, Vec<Part>) {
        let bulk = &*members.bulk;
        let mut records = Vec::new();
        let mut kinds = Vec::new();
        let mut weighed = Vec::new();
        let mut unweighed = Vec::new();
        for (number, vouched) in members.iter().zip(self.vouch(bulk, members.iter())) {
            match vouched {
                Some(vouched) if may_add && kinds.contains(&vouched.outline) => {
                    match bulk.density(number).filter(|_| self.uses_density) {
                        Some(density) => weighed.push(vouched.properties.with_density(density)),
                        None => unweighed.push(vouched.properties),
                    }
                }
                _ => {
                    kinds.extend(vouched.map(|vouched| vouched.outline));
                    records.push(Record { name: Some(members.name(number)), ..bulk.record(number) });
                }
            }
        }
        // A part's form is not looked at when its properties are given.
        let corners = [[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
        let part = |(terms, is_weighed): (Vec<_>, bool)| {
            let sum = (!terms.is_empty()).then(|| add_in_pairs(&terms))?;
            Some(Part {
                density: is_weighed.then_some(sum.density),
                exact: Some(Box::new(sum.with_density(1.0))),
                ..Part::plain(Form::Solid(CellType::Tetrahedron.mesh(corners.into())))
            })
        };
        (records, [(unweighed, false), (weighed, true)].into_iter().filter_map(part).collect())
    }
}
