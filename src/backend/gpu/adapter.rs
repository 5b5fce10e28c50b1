//! Finding an adapter, and opening a device on it.

use wgpu::{Adapter, Device, DeviceType, Features, Queue};

use super::host::{may_wait, wait_for};
use crate::backend::Precision;
use crate::error::Error;
use crate::sort::Arrange;

/// Where an integrator's device comes from.
#[derive(Clone, Debug, Default)]
pub(crate) enum GpuSource {
    /// The best adapter, even if it is software.
    #[default]
    Any,
    Hardware,
    Adapter(Adapter),
    Device(Device, Queue),
}

/// The adapters that can run compute shaders: discrete cards first, and software last.
///
/// wgpu's environment variables, such as `WGPU_BACKEND`, are respected. In a browser the list is empty.
pub fn adapters() -> Vec<Adapter> {
    if may_wait().is_err() || wgpu::Instance::enabled_backend_features().is_empty() {
        return Vec::new();
    }
    let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
    descriptor.flags = wgpu::InstanceFlags::empty();
    let instance = wgpu::Instance::new(descriptor.with_env());
    let mut adapters = wait_for(instance.enumerate_adapters(wgpu::Backends::all())).unwrap_or_default();
    adapters
        .retain(|adapter| adapter.get_downlevel_capabilities().flags.contains(wgpu::DownlevelFlags::COMPUTE_SHADERS));
    adapters.arrange_by_key(|adapter| match adapter.get_info().device_type {
        DeviceType::DiscreteGpu => 0,
        DeviceType::IntegratedGpu => 1,
        DeviceType::VirtualGpu | DeviceType::Other => 2,
        DeviceType::Cpu => 3,
    });
    adapters
}

impl GpuSource {
    pub(super) fn open(self, precision: Precision) -> Result<(Device, Queue), Error> {
        let needed = if precision == Precision::F64 { Features::SHADER_F64 } else { Features::empty() };
        let candidates = match self {
            Self::Device(device, queue) if device.features().contains(needed) => return Ok((device, queue)),
            Self::Device(..) => return Err(no_f64("the device was opened without SHADER_F64, so it")),
            Self::Adapter(adapter) => vec![adapter],
            Self::Any => adapters(),
            Self::Hardware => {
                let is_card = |kind| matches!(kind, DeviceType::DiscreteGpu | DeviceType::IntegratedGpu);
                adapters().into_iter().filter(|adapter| is_card(adapter.get_info().device_type)).collect()
            }
        };
        may_wait()?;
        let offer = |adapter: &Adapter| Offer {
            name: adapter.get_info().name,
            is_software: adapter.get_info().device_type == DeviceType::Cpu,
            has_precision: adapter.features().contains(needed),
        };
        let adapter = &candidates[choose(&candidates.iter().map(offer).collect::<Vec<_>>())?];
        let descriptor = wgpu::DeviceDescriptor {
            label: Some("polyflux"),
            required_features: needed | (adapter.features() & Features::TIMESTAMP_QUERY),
            required_limits: adapter.limits(),
            ..Default::default()
        };
        wait_for(adapter.request_device(&descriptor))?.map_err(|error| Error::Adapter(error.to_string()))
    }
}

struct Offer {
    name: String,
    is_software: bool,
    has_precision: bool,
}

/// The first adapter that has the precision. Software never stands in for hardware, since it is slower than the CPU.
fn choose(offers: &[Offer]) -> Result<usize, Error> {
    let Some(best) = offers.first() else {
        return Err(Error::Adapter(
            "there is no GPU adapter; use `--backend cpu`, or install a Vulkan driver \
             (in software on Debian: mesa-vulkan-drivers and libvulkan1)"
                .into(),
        ));
    };
    let suits = |offer: &Offer| offer.has_precision && offer.is_software == best.is_software;
    offers.iter().position(suits).ok_or_else(|| no_f64(&best.name))
}

fn no_f64(name: &str) -> Error {
    Error::Adapter(format!("{name} has no f64 in shaders; use `--precision f32`, or `--backend cpu`"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_card_without_f64_is_not_passed_over_for_software() {
        let offer = |name: &str, is_software, has_precision| Offer { name: name.into(), is_software, has_precision };
        let refusal = choose(&[offer("card", false, false), offer("software", true, true)]).unwrap_err().to_string();
        assert!(refusal.starts_with("card has no f64") && refusal.contains("--precision f32"));
        assert_eq!(choose(&[offer("card", false, false), offer("other card", false, true)]), Ok(1));
        assert_eq!(choose(&[offer("software", true, false), offer("other software", true, true)]), Ok(1));
    }
}
