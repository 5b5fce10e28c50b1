//! The CPU's way to each kernel.

use fearless_simd::dispatch;

use super::tasks::{Cpu, Workload};
use super::{moments, series};
use crate::backend::{Kernels, Precision};
use crate::error::Error;
use crate::fault::Outcome;
use crate::geometry::{Batch, Plane};
use crate::results::{About, AreaProperties, Inertial, MassProperties, Portion};
use crate::series::{Aim, Context, Faces, MomentJob, Monomials, Piece, Total};

impl Kernels for Cpu {
    fn mass(&self, batch: &Batch, out: &mut [Outcome<MassProperties>]) -> Result<(), Error> {
        self.solids(batch, &[], out);
        Ok(())
    }

    fn cut(&self, batch: &Batch, planes: &[Plane], out: &mut [Outcome<Portion>]) -> Result<(), Error> {
        self.solids(batch, planes, out);
        Ok(())
    }

    fn lean_mass(&self, batch: &Batch, out: &mut [Outcome<Inertial>]) -> bool {
        self.in_f64().solids(batch, &[], out);
        true
    }

    fn plain_mass(&self, batch: &Batch, out: &mut [Outcome<MassProperties>]) -> Vec<usize> {
        self.mass_of_plain(batch, out)
    }

    fn ring_areas(&self, points: &[[f64; 2]], offsets: &[usize], out: &mut [Outcome<AreaProperties>]) -> Vec<usize> {
        self.areas_of_rings(points, offsets, out)
    }

    fn solid_moments(
        &self,
        batch: &Batch,
        monomials: &Monomials,
        degree: usize,
        about: About,
    ) -> Vec<Option<Vec<f64>>> {
        self.moments_of_solids(batch, monomials, degree, about)
    }

    fn solid_series(&self, batch: &Batch, bodies: &[usize], context: &Context, aim: Aim<'_>) -> Vec<Option<Total>> {
        self.series_of_solids(batch, bodies, context, aim)
    }

    fn moments(&self, jobs: &[&MomentJob]) -> Result<Vec<Vec<f64>>, Error> {
        let workload = |job: &MomentJob| match &job.faces {
            Faces::Simplices { simplices, .. } => {
                Workload { faces: simplices.len(), products_per_face: job.monomials.lower.len() }
            }
            Faces::Lattice(_) => Workload { faces: 1, products_per_face: job.size() * job.monomials.len() },
        };
        let sums = self.run(jobs, moments::BLOCK, workload, |tasks| match self.precision {
            Precision::F64 => dispatch!(self.level, simd => moments::run::<_, f64>(simd, tasks)),
            Precision::F32 => dispatch!(self.level, simd => moments::run::<_, f32>(simd, tasks)),
        });
        Ok(jobs.iter().zip(sums).map(|(job, sums)| job.moments_from(sums)).collect())
    }

    fn series(&self, pieces: &[&Piece]) -> Result<Vec<f64>, Error> {
        let workload = |piece: &Piece| Workload {
            faces: piece.faces.len(),
            products_per_face: piece.rule.len() * piece.kernel.program.cost / 4,
        };
        let sums = self.run(pieces, series::BLOCK, workload, |tasks| match self.precision {
            Precision::F64 => dispatch!(self.level, simd => series::run::<_, f64>(simd, tasks)),
            Precision::F32 => dispatch!(self.level, simd => series::run::<_, f32>(simd, tasks)),
        });
        Ok(sums.concat())
    }
}
