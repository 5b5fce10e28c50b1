//! Work in chunks that fit the device's limits.
//!
//! A job is cut into *blocks* of faces, whose size follows from the job and the device alone. A *chunk* is as many
//! blocks as fit. The device sums each block, and the host adds a job's blocks in order, so neighbours change no bit.

use std::ops::Range;

use super::device::Gpu;
use super::passes::{Passes, Rows, Span};
use super::submission::Submission;
use crate::backend::wgsl::Recorder;
use crate::error::Error;
use crate::geometry::Simplices;
use crate::sort::Arrange;

/// So many triangles have fewer than 65,536 corners.
const BLOCK: usize = 16_384;

/// Some faces of one job.
pub(super) struct Block<T> {
    pub job: usize,
    /// At least what the block takes of any one buffer.
    pub bytes: usize,
    pub content: T,
}

impl Gpu {
    /// The most faces of a block, if a face takes at most `bytes` of any one buffer.
    pub(super) fn block_length(&self, bytes: usize) -> usize {
        (self.chunk_bytes() / bytes).clamp(1, BLOCK)
    }

    /// The faces of each block of a job.
    pub(super) fn block_ranges(&self, faces: usize, bytes: usize) -> impl Iterator<Item = Range<usize>> + use<> {
        let block = self.block_length(bytes);
        (0..faces).step_by(block).map(move |first| first..faces.min(first + block))
    }

    /// The bytes of a chunk that so many operations count as, so that no submission runs into a driver's watchdog.
    pub(super) fn bytes_for(&self, operations: usize) -> usize {
        operations / (self.precision.most_operations() / self.chunk_bytes())
    }

    /// Has `record` make one row for each block of a chunk, and gives each row to `add` with its job.
    ///
    /// The next chunk is prepared while the device works on the last.
    pub(super) fn in_chunks<T>(
        &self,
        blocks: impl Iterator<Item = Block<T>>,
        mut record: impl FnMut(&mut Passes, &[Block<T>]) -> Result<Rows, Error>,
        mut add: impl FnMut(usize, &[f64]),
    ) -> Result<(), Error> {
        let mut blocks = blocks.peekable();
        let most = self.chunk_bytes();
        let mut running: Option<(Submission, Vec<usize>)> = None;
        loop {
            let mut chunk = Vec::new();
            let mut bytes = 0;
            while let Some(block) = blocks.next_if(|block| chunk.is_empty() || bytes + block.bytes <= most) {
                bytes += block.bytes;
                chunk.push(block);
            }
            let submit = || {
                let mut passes = Passes::once(self);
                let rows = record(&mut passes, &chunk)?;
                Ok((Submission::new(passes, rows)?, chunk.iter().map(|block| block.job).collect()))
            };
            let next = if chunk.is_empty() { None } else { Some(self.guarded(submit)?) };
            if let Some((submission, jobs)) = std::mem::replace(&mut running, next) {
                self.guarded(|| submission.wait(|block, row| add(jobs[block], row)))?;
            }
            if running.is_none() {
                return Ok(());
            }
        }
    }
}

/// Calls `run` on the positions of each set of jobs that have one key, in the order of their first.
pub(super) fn by_key<J, K: std::hash::Hash + Eq>(
    jobs: &[J],
    key: impl Fn(&J) -> K,
    mut run: impl FnMut(&[usize]) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut sets = foldhash::HashMap::<K, Vec<usize>>::default();
    jobs.iter().enumerate().for_each(|(position, job)| sets.entry(key(job)).or_default().push(position));
    let mut sets: Vec<_> = sets.into_values().collect();
    sets.arrange_by_key(|set| set[0]);
    sets.iter().try_for_each(|set| run(set))
}

/// The faces of a chunk, and the points that they use.
#[derive(Default)]
pub(super) struct Faces {
    pub indices: Vec<u32>,
    pub points: Vec<f64>,
    pub weights: Vec<f64>,
    pub point_count: usize,
}

/// [`Faces`] on the device.
pub(super) struct FaceBuffers {
    pub indices: Span,
    pub points: Span,
    pub weights: Span,
    pub count: usize,
}

impl FaceBuffers {
    /// The bindings of `shaders/moments.wgsl`.
    pub fn with_rows<'a>(&'a self, rows: &'a Span) -> [(&'static str, &'a Span); 4] {
        [("indices", &self.indices), ("points", &self.points), ("rows", rows), ("weights", &self.weights)]
    }
}

impl Faces {
    /// Adds a run of simplices on points of `width` numbers. It takes no more points than it has corners.
    pub fn push(&mut self, simplices: &Simplices, faces: Range<usize>, points: &[f64], width: usize) {
        let corners = &simplices.indices[faces.start * simplices.corners..faces.end * simplices.corners];
        let (least, most) = corners.iter().fold((u32::MAX, 0), |(least, most), &i| (least.min(i), most.max(i)));
        let first = self.point_count as u32;
        let span = most.saturating_sub(least) as usize + 1;
        if span <= corners.len() {
            self.points.extend(&points[least as usize * width..][..span * width]);
            self.indices.extend(corners.iter().map(|index| index - least + first));
        } else {
            corners.iter().for_each(|&index| self.points.extend(&points[index as usize * width..][..width]));
            self.indices.extend((first..).take(corners.len()));
        }
        self.point_count += span.min(corners.len());
        self.weights.extend(&simplices.weights[faces]);
    }

    pub fn upload(&self, passes: &mut Passes) -> Result<FaceBuffers, Error> {
        let indices = passes.upload(&self.indices)?;
        let points = passes.upload_reals(&self.points)?;
        Ok(FaceBuffers { indices, points, weights: passes.upload_reals(&self.weights)?, count: self.weights.len() })
    }
}
