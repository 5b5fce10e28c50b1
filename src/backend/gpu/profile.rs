//! Counts and times of the work given to a device.

use std::time::Duration;

/// What an integrator has asked of its device. Times on the host are summed over its threads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct GpuProfile {
    /// Bytes sent to the device.
    pub uploaded_bytes: u64,
    /// Bytes read back from it.
    pub read_bytes: u64,
    /// Compute dispatches.
    pub dispatches: u64,
    /// Submissions to the queue. The host waits once for each.
    pub submissions: u64,
    /// The host's time in handing bytes and commands to the queue.
    pub upload: Duration,
    /// The device's time in the kernels, if it has time stamps.
    pub kernel: Option<Duration>,
    /// The host's time in waiting for the device.
    pub wait: Duration,
    /// The host's time in copying results out.
    pub read_back: Duration,
}
