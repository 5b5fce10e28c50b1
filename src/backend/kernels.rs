//! What every backend does.

use crate::error::Error;
use crate::fault::{Note, Outcome};
use crate::geometry::{Batch, Plane};
use crate::results::{About, AreaProperties, Inertial, MassProperties, Portion};
use crate::series::{Aim, Context, MomentJob, Monomials, Piece, Total};

/// The numbers that the kernels work in. Frames and plans are always made in f64.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Precision {
    /// About 1e-11 relative on well-shaped bodies. Not every GPU has it.
    #[default]
    F64,
    /// About 5e-5 relative on well-shaped bodies.
    F32,
}

/// A body's result never depends on what else is in the call.
pub(crate) trait Kernels: Sync {
    /// Writes the mass properties of each solid, and leaves the other bodies' places alone.
    fn mass(&self, batch: &Batch, out: &mut [Outcome<MassProperties>]) -> Result<(), Error>;

    /// The same below one plane, or one for each body.
    fn cut(&self, batch: &Batch, planes: &[Plane], out: &mut [Outcome<Portion>]) -> Result<(), Error>;

    /// Like [`mass`](Self::mass), without the area or a test of closure. Returns whether the backend has such a kernel.
    fn lean_mass(&self, _batch: &Batch, _out: &mut [Outcome<Inertial>]) -> bool {
        false
    }

    /// Writes the mass properties of those polygons and cells that the backend can take from their corners alone.
    /// Returns the other polygons and cells, in order.
    fn plain_mass(&self, batch: &Batch, _out: &mut [Outcome<MassProperties>]) -> Vec<usize> {
        (0..batch.len()).filter(|&index| batch.plain(index).is_some()).collect()
    }

    /// The same for the rings that some offsets mark out, of which `out` has the number.
    fn ring_areas(&self, _points: &[[f64; 2]], _offsets: &[usize], out: &mut [Outcome<AreaProperties>]) -> Vec<usize> {
        (0..out.len()).collect()
    }

    /// The moments up to `degree` of those solids that the backend can take without a plan. It may give fewer entries
    /// than there are bodies.
    fn solid_moments(
        &self,
        _batch: &Batch,
        _monomials: &Monomials,
        _degree: usize,
        _about: About,
    ) -> Vec<Option<Vec<f64>>> {
        Vec::new()
    }

    /// The same for the integrals over some bodies.
    fn solid_series(&self, _batch: &Batch, _bodies: &[usize], _context: &Context, _aim: Aim<'_>) -> Vec<Option<Total>> {
        Vec::new()
    }

    /// The moments of each job, in the job's scaled units.
    fn moments(&self, jobs: &[&MomentJob]) -> Result<Vec<Vec<f64>>, Error>;

    /// The sums of the pieces, one piece after another. All have the same number of columns.
    fn series(&self, pieces: &[&Piece]) -> Result<Vec<f64>, Error>;

    /// About how many numbers the plans of one call should hold: few for a cache, many for a device.
    fn appetite(&self) -> usize {
        1 << 11
    }
}

/// The result for a whole solid or for a cut one, so that one piece of code serves both.
pub(crate) trait SolidResult: Sized + Send {
    const IS_CUT: bool;
    /// Whether it does without the area and the test of closure.
    const IS_LEAN: bool = false;

    fn plane(planes: &[Plane], body: usize) -> Option<&Plane>;

    fn new(properties: Outcome<MassProperties>, section: f64) -> Outcome<Self>;
}

impl SolidResult for MassProperties {
    const IS_CUT: bool = false;

    #[inline(always)]
    fn plane(_: &[Plane], _: usize) -> Option<&Plane> {
        None
    }

    #[inline(always)]
    fn new(properties: Outcome<MassProperties>, _: f64) -> Outcome<Self> {
        properties
    }
}

impl SolidResult for Inertial {
    const IS_CUT: bool = false;
    const IS_LEAN: bool = true;

    #[inline(always)]
    fn plane(_: &[Plane], _: usize) -> Option<&Plane> {
        None
    }

    #[inline(always)]
    fn new(properties: Outcome<MassProperties>, _: f64) -> Outcome<Self> {
        properties.map(Self::from)
    }
}

impl SolidResult for Portion {
    const IS_CUT: bool = true;

    #[inline(always)]
    fn plane(planes: &[Plane], body: usize) -> Option<&Plane> {
        planes.get(body).or(planes.first())
    }

    #[inline(always)]
    fn new(properties: Outcome<MassProperties>, section: f64) -> Outcome<Self> {
        match properties {
            Ok(properties) => Ok(Self { properties: Some(properties), section: section.max(0.0) }),
            Err(fault) if fault.note() == Note::Empty => Ok(Self::NOTHING),
            Err(fault) => Err(fault),
        }
    }
}
