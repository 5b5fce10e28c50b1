//! A job on resident bodies as plain data, for an engine to carry out on its own device.

use bytemuck::Pod;

use super::instances::Instances;
use super::recorder::{Limits, Recorder, find_binding};
use super::resident::{EngineBuffers, Scene};
use super::shader::{Shader, ShaderBinding};
use crate::backend::Precision;
use crate::error::Error;
use crate::integrand::Integrand;
use crate::sort::Arrange;

/// WebGPU's default limits, which every device meets.
const LIMITS: Limits = Limits { binding_bytes: 128 << 20, workgroups: 65_535 };

/// All that one job needs, in f32 and within WebGPU's default limits.
///
/// Once, compile the kernels and make the buffers that are not yours. In each frame, run the dispatches in order, each
/// after the one before it has written its results. Workgroups have 64 invocations and no shared memory.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GpuPlan {
    /// The shaders.
    pub kernels: Vec<PlanKernel>,
    /// The buffers, yours included.
    pub buffers: Vec<PlanBuffer>,
    /// The work of one frame.
    pub dispatches: Vec<PlanDispatch>,
    /// The place of the results among the buffers.
    pub output: usize,
}

/// One compute shader of a [`GpuPlan`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PlanKernel {
    /// Its name, which is also that of its function in the WGSL.
    pub name: &'static str,
    /// The whole source.
    pub wgsl: String,
    /// The buffers that it uses, all in group 0, in ascending order.
    pub bindings: Vec<ShaderBinding>,
}

/// One buffer of a [`GpuPlan`]. It is always bound from its start.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PlanBuffer {
    /// Who fills it, and how it is used.
    pub role: BufferRole,
    /// The bytes that it must have.
    pub size: u64,
    /// What it starts with, unless it is yours. The rest must start as zeros.
    pub contents: Vec<u8>,
}

/// What a buffer of a [`GpuPlan`] is for. All but [`Uniform`](Self::Uniform) are storage buffers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BufferRole {
    /// Your vertices.
    Vertices,
    /// Your indices.
    Indices,
    /// Your transforms.
    Transforms,
    /// Your planes: for each body four `f32`, the normal and the offset of the half-space normal · x ≤ offset.
    Planes,
    /// The table of the bodies. All plans of one [`Instances`] may share it, and [`Instances::take_writes`] updates it.
    Table,
    /// Parameters that never change.
    Uniform,
    /// Constants, work space or the results.
    Storage,
}

/// One dispatch of a [`GpuPlan`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PlanDispatch {
    /// Its place among the kernels.
    pub kernel: usize,
    /// For each of the kernel's bindings in turn, a place among the buffers.
    pub buffers: Vec<usize>,
    /// Workgroups along x, y and z.
    pub workgroups: [u32; 3],
}

impl Instances {
    /// The plan that leaves a [`BodyMass`](crate::BodyMass) for each body.
    ///
    /// # Errors
    /// If a buffer would be past WebGPU's default limit of 128 MiB.
    pub fn mass_properties(&self) -> Result<GpuPlan, Error> {
        self.plan(None, |scene, _| scene.mass_properties())
    }

    /// The plan that leaves a [`BodyMass`](crate::BodyMass) for the part of each body below its own
    /// [plane](BufferRole::Planes). Planes lie in the space that the transforms lead to.
    ///
    /// # Errors
    /// If a buffer would be past the limit.
    pub fn below(&self) -> Result<GpuPlan, Error> {
        self.plan(Some(16 * self.capacity().max(1) as u64), |scene, planes| scene.below(&planes))
    }

    /// The plan that leaves each body's moments up to `degree` about the origin as `f32`, body by body, in the order of
    /// [`Moments::values`](crate::Moments::values). Those of a body that has failed are NaN.
    ///
    /// # Errors
    /// If the degree or a buffer is past its limit.
    pub fn moments(&self, degree: usize) -> Result<GpuPlan, Error> {
        self.plan(None, |scene, _| Ok(scene.moments(degree)?.0))
    }

    /// The plan that leaves one `f32` for each body: the sum of terms 0 to `order` of the series about its centroid,
    /// with no bound on the error, or NaN if it has failed. A list of parameters has [`capacity`](Self::capacity) values.
    ///
    /// # Errors
    /// If a parameter has no value, or the order, the shader or a buffer is past its limit.
    pub fn series(&self, integrand: &Integrand, order: usize) -> Result<GpuPlan, Error> {
        self.plan(None, |scene, _| scene.series(integrand, order))
    }

    /// `job` is given the place of the planes, if they have any bytes, and returns that of the output.
    fn plan(
        &self,
        plane_bytes: Option<u64>,
        job: impl FnOnce(&mut Scene<GpuPlan>, usize) -> Result<usize, Error>,
    ) -> Result<GpuPlan, Error> {
        let layout = &self.layout;
        let mut plan = GpuPlan { kernels: Vec::new(), buffers: Vec::new(), dispatches: Vec::new(), output: 0 };
        let transform_bytes = layout.transforms.map(|(_, transforms)| transforms.end(self.capacity()));
        let buffers = EngineBuffers {
            vertices: plan.borrow(BufferRole::Vertices, layout.positions.end(layout.vertex_count as usize))?,
            indices: plan.borrow(BufferRole::Indices, layout.index_bytes().max(4))?,
            transforms: transform_bytes.map(|bytes| plan.borrow(BufferRole::Transforms, bytes)).transpose()?,
            table: plan.own(BufferRole::Table, 0, bytemuck::cast_slice(&self.table.words))?,
        };
        let planes = plane_bytes.map(|bytes| plan.borrow(BufferRole::Planes, bytes)).transpose()?;
        plan.output = job(&mut Scene::new(&mut plan, self, &buffers)?, planes.unwrap_or_default())?;
        Ok(plan)
    }
}

impl GpuPlan {
    fn borrow(&mut self, role: BufferRole, size: u64) -> Result<usize, Error> {
        if size > LIMITS.binding_bytes {
            let most = LIMITS.binding_bytes;
            let what = format!("{role:?}").to_lowercase();
            return Err(Error::Argument(format!(
                "the {what} need a binding of {size} bytes, past the limit of {most}"
            )));
        }
        self.buffers.push(PlanBuffer { role, size, contents: Vec::new() });
        Ok(self.buffers.len() - 1)
    }

    fn own(&mut self, role: BufferRole, bytes: usize, contents: &[u8]) -> Result<usize, Error> {
        let size = LIMITS.binding(bytes.max(contents.len()))?;
        self.buffers.push(PlanBuffer { role, size, contents: contents.into() });
        Ok(self.buffers.len() - 1)
    }
}

impl Recorder for GpuPlan {
    type Buffer = usize;

    fn precision(&self) -> Precision {
        Precision::F32
    }

    fn limits(&self) -> Limits {
        LIMITS
    }

    fn storage(&mut self, bytes: usize) -> Result<usize, Error> {
        self.own(BufferRole::Storage, bytes, &[])
    }

    fn upload<T: Pod>(&mut self, items: &[T]) -> Result<usize, Error> {
        self.own(BufferRole::Storage, 0, bytemuck::cast_slice(items))
    }

    fn uniform(&mut self, words: &[u32]) -> Result<usize, Error> {
        self.own(BufferRole::Uniform, 0, bytemuck::cast_slice(words))
    }

    fn launch(
        &mut self,
        shader: &Shader,
        [x, y]: [u32; 2],
        _: usize,
        bindings: &[(&str, &usize)],
    ) -> Result<(), Error> {
        let declared = shader.declared();
        let declaration = |&(name, &buffer): &(&str, &usize)| Ok((find_binding(&declared, name)?.clone(), buffer));
        let mut bound = bindings.iter().map(declaration).collect::<Result<Vec<_>, Error>>()?;
        bound.arrange_by_key(|(binding, _)| binding.binding);
        let (bindings, buffers) = bound.into_iter().unzip();
        // Within one job, a name is one kernel.
        let kernel = self.kernels.iter().position(|kernel| kernel.name == shader.entry).unwrap_or_else(|| {
            self.kernels.push(PlanKernel { name: shader.entry, wgsl: shader.wgsl(Precision::F32), bindings });
            self.kernels.len() - 1
        });
        self.dispatches.push(PlanDispatch { kernel, buffers, workgroups: [x, y, 1] });
        Ok(())
    }
}
