//! The kernels in other shading languages, through naga, for engines that do not use wgpu.

use naga::back::{glsl, hlsl, msl, spv};
use naga::valid::ModuleInfo;
use naga::{AddressSpace, Module, ResourceBinding, ShaderStage, StorageAccess};

use super::validate::validate;
use crate::backend::wgsl::{Shader, files, series_shader};
use crate::backend::{PlanKernel, Precision, ShaderBinding};
use crate::error::Error;
use crate::integrand::{Integrand, Ray, Tape};
use crate::series::{Context, Method, Series};
use crate::sort::Arrange;

/// The buffer slot that naga's Metal code reserves for the sizes of arrays. These kernels never read it.
const METAL_SIZES_SLOT: u8 = 30;

/// A shading language.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ShaderTarget {
    /// WGSL, with its comments.
    Wgsl,
    /// SPIR-V 1.3, as little-endian words.
    Spirv,
    /// Metal Shading Language 2.1. A binding is a `buffer` slot.
    Msl,
    /// HLSL for shader model 5.1. A binding is a `b`, `t` or `u` register.
    Hlsl,
    /// GLSL 4.50.
    Glsl,
}

impl ShaderTarget {
    /// The usual extension of its files.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Wgsl => "wgsl",
            Self::Spirv => "spv",
            Self::Msl => "metal",
            Self::Hlsl => "hlsl",
            Self::Glsl => "comp",
        }
    }
}

/// One compute kernel in f32, with workgroups of 64.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ExportedShader {
    /// The kernel's name in `docs/engines.md`.
    pub name: &'static str,
    /// The name of its function in this language.
    pub entry_point: String,
    /// Text in UTF-8, which starts with the bindings as a comment; or SPIR-V.
    pub code: Vec<u8>,
    /// The buffers that it uses, all in group 0.
    pub bindings: Vec<ShaderBinding>,
    /// The bytes of memory that a workgroup shares. If there are any, Metal must be told: give this length to
    /// `setThreadgroupMemoryLength` at index 0.
    pub workgroup_bytes: u32,
}

impl PlanKernel {
    /// The kernel in another language, with the same bindings.
    ///
    /// # Errors
    /// If naga cannot write the language.
    pub fn export(&self, target: ShaderTarget) -> Result<ExportedShader, Error> {
        export(self.name, self.wgsl.clone(), "", target)
    }
}

/// Kernels for tables of tiles that you build yourself: mass properties, cuts and moments, and with an integrand and an
/// order, its series. They need no optional feature, and making them needs no device. A [`GpuPlan`](crate::GpuPlan)
/// has faster ones, and comes with its tables.
///
/// # Errors
/// If a parameter has no single value, the order or the shader is past its limit, or naga cannot write the language.
pub fn export_shaders(target: ShaderTarget, series: Option<(&Integrand, usize)>) -> Result<Vec<ExportedShader>, Error> {
    let tiled = |entry, files| Shader::new(entry, files!("shared/face", "tiled/vertices")).with(files);
    let on_faces = |entry| {
        let shared = files!("shared/cones", "shared/clip", "resident/planes");
        tiled(entry, files!("tiled/tile", "tiled/faces", "tiled/mass", "tiled/tree")).with(shared)
    };
    let geometry = |entry| tiled(entry, files!("resident/body_mass", "tiled/geometry"));
    let mut shaders = Vec::from(["mass", "survey", "place_blades", "cut"].map(on_faces));
    shaders.push(Shader::new("reduce", files!("reduce")));
    shaders.push(tiled("finish", files!("resident/body_mass", "tiled/finish", "shared/cones", "resident/verdict")));
    shaders.extend(["corner_positions", "centroids"].map(geometry));
    shaders.extend(["start", "divide"].map(|entry| Shader::new(entry, files!("moments"))));
    shaders.push(Shader::new("collect", files!("resident/body_mass", "tiled/collect")));
    let mut inputs = String::new();
    if let Some((integrand, order)) = series {
        Method::from(Series::new(order)).check()?;
        let context = Context::new(Tape::new(integrand, 1)?, true, false);
        let forms = context.tape.forms(0, &[0.0; 3]).map_err(|fault| Error::Argument(fault.to_string()))?;
        let rule = context.rule(3, order).iter().map(|(weight, shares)| format!("//   {weight:?}, {shares:?}\n"));
        let affine = forms.affine_inputs(&context.tape).map(|row| format!("//   {row:?}\n"));
        inputs = format!(
            "// `affine`, for each body:\n{}// `rules`:\n{}",
            String::from_iter(affine),
            String::from_iter(rule)
        );
        shaders.extend(["corner_changes", "body_inputs"].map(geometry));
        let shader = Shader::new("series", files!("shared/planned", "tiled/series"));
        shaders.push(series_shader(shader, &context.kernel(3, order, Ray::AtFace).program, 3, Precision::F32)?);
    }
    let notes = |shader: &Shader| if shader.entry == "series" { inputs.as_str() } else { "" };
    shaders.iter().map(|shader| export(shader.entry, shader.wgsl(Precision::F32), notes(shader), target)).collect()
}

fn export(name: &'static str, wgsl: String, notes: &str, target: ShaderTarget) -> Result<ExportedShader, Error> {
    translate(name, wgsl, notes, target)
        .map_err(|error| Error::Argument(format!("cannot write `{name}` as {target:?}: {error}")))
}

type Failure = Box<dyn std::error::Error>;

fn translate(name: &'static str, wgsl: String, notes: &str, target: ShaderTarget) -> Result<ExportedShader, Failure> {
    let (module, info) = validate(&wgsl, name)?;
    let bindings = bindings(&module);
    let shared = module.global_variables.iter().filter(|(_, variable)| variable.space == AddressSpace::WorkGroup);
    let workgroup_bytes: u32 = shared.map(|(_, variable)| module.types[variable.ty].inner.size(module.to_ctx())).sum();
    let (entry_point, text) = match target {
        ShaderTarget::Wgsl => (name.into(), wgsl),
        ShaderTarget::Spirv => {
            let options = spv::Options { lang_version: (1, 3), fake_missing_bindings: true, ..spv::Options::default() };
            let code = spv::write_vec(&module, &info, &options, None)?.into_iter().flat_map(u32::to_le_bytes).collect();
            return Ok(ExportedShader { name, entry_point: name.into(), code, bindings, workgroup_bytes });
        }
        ShaderTarget::Msl => metal(&module, &info, name, &bindings)?,
        ShaderTarget::Hlsl => {
            let options = hlsl::Options { zero_initialize_workgroup_memory: false, ..Default::default() };
            let pipeline = hlsl::PipelineOptions::default();
            let mut text = String::new();
            let mut names =
                hlsl::Writer::new(&mut text, &options, &pipeline).write(&module, &info, None)?.entry_point_names;
            (names.remove(0)?, text)
        }
        ShaderTarget::Glsl => {
            let binding_map = bindings.iter().map(|binding| (resource(binding), binding.binding as u8)).collect();
            let options =
                glsl::Options { version: glsl::Version::Desktop(450), binding_map, ..glsl::Options::default() };
            let pipeline =
                glsl::PipelineOptions { shader_stage: ShaderStage::Compute, entry_point: name.into(), multiview: None };
            let mut text = String::new();
            glsl::Writer::new(&mut text, &module, &info, &options, &pipeline, Default::default())?.write()?;
            ("main".into(), text)
        }
    };
    let list = bindings
        .iter()
        .map(|binding| format!("//   {:>2}  {:<10}  {}\n", binding.binding, binding.access, binding.name));
    let header =
        format!("// polyflux kernel `{name}`, entry point `{entry_point}`. Bindings:\n{}", String::from_iter(list));
    let memory = match target == ShaderTarget::Msl && workgroup_bytes > 0 {
        true => format!("// Set the length of the threadgroup memory at index 0 to {workgroup_bytes} bytes.\n"),
        false => String::new(),
    };
    let code = format!("{header}{memory}{notes}{text}").into();
    Ok(ExportedShader { name, entry_point, code, bindings, workgroup_bytes })
}

fn bindings(module: &Module) -> Vec<ShaderBinding> {
    let binding = |(_, variable): (_, &naga::GlobalVariable)| {
        let access = match variable.space {
            AddressSpace::Storage { access } if access.contains(StorageAccess::STORE) => "read_write",
            AddressSpace::Storage { .. } => "read",
            _ => "uniform",
        };
        Some(ShaderBinding { binding: variable.binding.as_ref()?.binding, name: variable.name.clone()?, access })
    };
    let mut bindings: Vec<_> = module.global_variables.iter().filter_map(binding).collect();
    bindings.arrange_by_key(|binding| binding.binding);
    bindings
}

fn resource(binding: &ShaderBinding) -> ResourceBinding {
    ResourceBinding { group: 0, binding: binding.binding }
}

fn metal(
    module: &Module,
    info: &ModuleInfo,
    name: &str,
    bindings: &[ShaderBinding],
) -> Result<(String, String), Failure> {
    let slot = |binding: &ShaderBinding| {
        let buffer = Some(binding.binding as u8);
        let mutable = binding.access == "read_write";
        (resource(binding), msl::BindTarget { buffer, mutable, ..msl::BindTarget::default() })
    };
    let resources = bindings.iter().map(slot).collect();
    let resources =
        msl::EntryPointResources { resources, immediates_buffer: None, sizes_buffer: Some(METAL_SIZES_SLOT) };
    let per_entry_point_map = [(name.into(), resources)].into();
    let options =
        msl::Options { lang_version: (2, 1), per_entry_point_map, fake_missing_bindings: false, ..Default::default() };
    let (text, mut translated) = msl::write_string(module, info, &options, &msl::PipelineOptions::default())?;
    Ok((translated.entry_point_names.remove(0)?, text))
}
