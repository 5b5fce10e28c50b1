//! Keeps the chatter of Mesa's Vulkan drivers from the user.

/// Without `XDG_RUNTIME_DIR`, Mesa's layer for choosing a display's device prints an error that means nothing here.
///
/// Only a variable turns the layer off, and a process cannot safely set its own, so this starts the command again
/// with it. Call it before anything is read or written. If the restart fails, the command goes on as it is.
pub fn hush() {
    #[cfg(all(feature = "gpu", target_os = "linux"))]
    {
        use std::env;
        use std::os::unix::process::CommandExt;

        const LAYER_OFF: &str = "NODEVICE_SELECT";
        if env::var_os("XDG_RUNTIME_DIR").is_none_or(|folder| folder.is_empty())
            && env::var_os(LAYER_OFF).is_none()
            && let Ok(program) = env::current_exe()
        {
            _ = std::process::Command::new(program).args(env::args_os().skip(1)).env(LAYER_OFF, "1").exec();
        }
    }
}
