//! One body's result.

use std::sync::Arc;

use nalgebra::{Matrix3, Point3};

use super::Field;
use super::body::Body;
use super::pending::{Audit, Bounds, Summands, Total, Unweighed};
use super::verdict::Verdict;
use crate::fault::{Fault, Note, Status};
use crate::io::robot::Inertial;
use crate::io::{Bulk, CellArrays, Unit};

/// What polyflux says about one file, object, cell or record. Every number in it is finite.
#[derive(Clone, Debug)]
pub struct Row {
    pub(super) source: Arc<str>,
    pub(super) name: Option<String>,
    pub(super) function: Option<Arc<str>>,
    pub(super) verdict: Verdict,
    pub(super) ambient_dimension: usize,
    /// Each field, and where it ends in `numbers`.
    ends: Vec<(Field, usize)>,
    numbers: Vec<f64>,
    pub(super) body: Body,
    /// The grid whose cell this row is, and the cell's number.
    pub(super) cell: Option<(Arc<Bulk>, usize)>,
    /// The cell arrays of its file, if there are any.
    pub(super) arrays: Option<Arc<CellArrays>>,
    pub(super) unit: Option<Unit>,
    /// What it is to weigh together with its neighbours.
    pub(super) total: Option<Arc<Total>>,
    pub(super) summands: Option<Box<Summands>>,
    pub(super) bounds: Option<Box<Bounds>>,
    pub(super) audit: Option<Box<Audit>>,
    pub(super) unweighed: Option<Unweighed>,
}

impl Row {
    pub(super) fn new(source: Arc<str>, name: Option<String>) -> Self {
        let (ends, numbers, body) = Default::default();
        Self {
            source,
            name,
            function: None,
            verdict: Verdict::OK,
            ambient_dimension: 0,
            ends,
            numbers,
            body,
            cell: None,
            arrays: None,
            unit: None,
            total: None,
            summands: None,
            bounds: None,
            audit: None,
            unweighed: None,
        }
    }

    /// Another blank row of the same input. Without a name, it has this one's.
    pub(super) fn sibling(&self, name: Option<String>) -> Self {
        let name = name.or_else(|| self.name.clone());
        Self {
            unit: self.unit,
            arrays: self.arrays.clone(),
            total: self.total.clone(),
            ..Self::new(self.source.clone(), name)
        }
    }

    /// Gives it all its fields at once. A short cut has vouched that the numbers are finite.
    pub(super) fn set_fields(&mut self, space: usize, ends: Vec<(Field, usize)>, numbers: Vec<f64>) {
        self.ambient_dimension = space;
        self.ends = ends;
        self.numbers = numbers;
    }

    /// The file's path, or the source given with bytes. It is empty for a mesh in memory and for a batch.
    pub fn source(&self) -> &str {
        &self.source
    }

    /// The object, cell or record. One that has no name, and is not alone in its file, has its number from 0.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The name of the function that was integrated, if it was [`named`](super::Function::named).
    pub fn function(&self) -> Option<&str> {
        self.function.as_deref()
    }

    /// The worst of what reading, repair and integration found.
    pub fn status(&self) -> Status {
        self.verdict.status
    }

    /// The reasons for the status, without repeats.
    pub fn notes(&self) -> &[Note] {
        &self.verdict.notes
    }

    /// The cause, the place and the way out, unless the status is [`Status::Ok`].
    pub fn message(&self) -> Option<&str> {
        (self.status() != Status::Ok).then_some(&self.verdict.message)
    }

    /// The dimension n of the body's space, unless the row failed.
    pub fn ambient_dimension(&self) -> Option<usize> {
        (self.status() != Status::Failed).then_some(self.ambient_dimension)
    }

    /// The fields that the row holds, with their numbers. A failed row has none.
    pub fn fields(&self) -> impl Iterator<Item = (Field, &[f64])> {
        let starts = [0].into_iter().chain(self.ends.iter().map(|&(_, end)| end));
        self.ends.iter().zip(starts).map(|(&(field, end), start)| (field, &self.numbers[start..end]))
    }

    /// A field's numbers, if the row holds it.
    pub fn get(&self, field: Field) -> Option<&[f64]> {
        self.fields().find(|(held, _)| *held == field).map(|(_, numbers)| numbers)
    }

    /// A field that is one number, if the row holds it.
    pub fn number(&self, field: Field) -> Option<f64> {
        self.get(field).filter(|_| field.rank() == 0)?.first().copied()
    }

    /// The unit of its lengths, if that is known and the row has not failed.
    pub fn unit(&self) -> Option<Unit> {
        self.unit.filter(|_| self.status() != Status::Failed)
    }

    /// Its mass, centroid and inertia, if it has them in three dimensions.
    ///
    /// For a link that is checked, they are those of its geometry at the stated mass, even if what it states fails it.
    pub fn inertial(&self) -> Option<Inertial> {
        if let Some(audit) = &self.audit {
            return audit.computed;
        }
        let centroid = Point3::from_slice(self.get(Field::Centroid).filter(|centroid| centroid.len() == 3)?);
        Some(Inertial {
            mass: self.number(Field::Mass)?,
            centroid,
            inertia: Matrix3::from_row_slice(self.get(Field::Inertia)?),
        })
    }

    /// Whether it is a link of a robot, under [`Job::check`](super::Job::check).
    pub fn is_checked_link(&self) -> bool {
        self.audit.is_some()
    }

    /// What a link that is checked states, even if that fails it.
    pub fn stated_inertial(&self) -> Option<Inertial> {
        self.audit.as_ref()?.stated
    }

    /// What was integrated. It is empty without [`Pipeline::keep_bodies`](super::Pipeline::keep_bodies).
    pub fn body(&self) -> &Body {
        &self.body
    }

    /// Adds a field. A number that is not finite fails the row.
    pub(super) fn push(&mut self, field: Field, numbers: &[f64]) {
        if self.status() == Status::Failed {
            return;
        }
        if !numbers.iter().all(|number| number.is_finite()) {
            return self.fail(out_of_range(field));
        }
        if self.ends.is_empty() {
            // Room for the mass properties of a solid.
            self.ends = Vec::with_capacity(9);
            self.numbers = Vec::with_capacity(29);
        }
        self.numbers.extend_from_slice(numbers);
        self.ends.push((field, self.numbers.len()));
    }

    /// Takes a field out again.
    pub(super) fn remove(&mut self, field: Field) {
        let kept = self.fields().filter(|(held, _)| *held != field);
        let kept: Vec<_> = kept.map(|(held, numbers)| (held, numbers.to_vec())).collect();
        self.ends.clear();
        self.numbers.clear();
        kept.iter().for_each(|(held, numbers)| self.push(*held, numbers));
    }

    /// Says that some numbers of a field are too small for floating point, while the others hold.
    pub(super) fn underflow(&mut self, field: Field) {
        let way_out = "use smaller units for the coordinates (`--scale`)";
        let message = format!("the least numbers of `{}` are too small for floating point; {way_out}", field.name());
        self.verdict.add(Verdict { status: Status::Approximate, notes: vec![Note::NotFinite], message });
    }

    /// Changes the mass, and all that is in proportion to it.
    pub(super) fn scale_weights(&mut self, change: impl Fn(f64) -> f64) {
        let mut start = 0;
        for &(field, end) in &self.ends {
            if matches!(field, Field::Mass | Field::Inertia | Field::PrincipalMoments | Field::InertiaAbout) {
                self.numbers[start..end].iter_mut().for_each(|number| *number = change(*number));
            }
            start = end;
        }
        let is_lost =
            |field| self.get(field).is_some_and(|numbers| numbers.len() > 1 && !numbers.iter().any(|x| x.is_normal()));
        if !self.numbers.iter().all(|number| number.is_finite()) || is_lost(Field::Inertia) {
            self.fail(out_of_range(Field::Inertia));
        }
    }

    /// Adds a verdict whose message comes first, unless the row's own is graver.
    pub(super) fn put_first(&mut self, mut verdict: Verdict) {
        verdict.add(std::mem::replace(&mut self.verdict, Verdict::OK));
        self.verdict = verdict;
        if self.status() == Status::Failed {
            self.ends.clear();
        }
    }

    pub(super) fn fail(&mut self, fault: Fault) {
        self.verdict.add(fault.into());
        self.ends.clear();
    }
}

pub(super) fn out_of_range(field: Field) -> Fault {
    let way_out = "use other units for the coordinates (`--scale`) or the density";
    Fault::new(Note::NotFinite, format!("`{}` is out of the range of floating point; {way_out}", field.name()))
}
