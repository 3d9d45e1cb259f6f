//! A headless context on an EGL device: Linux and the BSDs.

use std::ffi::{CStr, c_void};
use std::sync::{Mutex, PoisonError};

use glutin::api::egl::config::Config;
use glutin::api::egl::context::PossiblyCurrentContext;
use glutin::api::egl::device::Device;
use glutin::api::egl::display::Display;
use glutin::config::{Api, ConfigSurfaceTypes, ConfigTemplateBuilder};
use glutin::display::GetGlDisplay;
use glutin::error::ErrorKind as Cause;
use glutin::prelude::*;

use super::request;
use crate::Result;
use crate::gl::Backend;

/// The devices that have given a context, each with its configuration and so its display. EGL hands
/// every caller the same display, so closing it would pull it from under contexts on other threads.
static WORKING: Mutex<Vec<(Device, Config)>> = Mutex::new(Vec::new());

pub(super) struct Headless(PossiblyCurrentContext);

impl Headless {
    /// `number` counts the devices that work. Those after it are not woken.
    pub(super) fn new(number: usize) -> Result<Self, String> {
        let mut working = WORKING.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, config)) = working.get(number) {
            return Self::with_config(config);
        }
        let mut cause = "EGL lists no device".to_owned();
        let mut untried = devices()?;
        untried.retain(|device| working.iter().all(|known| known.0 != *device));
        for device in untried {
            match config_of(&device).and_then(|config| Ok((Self::with_config(&config)?, config))) {
                Ok((context, config)) => {
                    working.push((device, config));
                    if working.len() > number {
                        return Ok(context);
                    }
                }
                Err(refusal) => cause = refusal,
            }
        }
        Err(cause)
    }

    fn with_config(config: &Config) -> Result<Self, String> {
        // SAFETY: there is no window.
        let context = unsafe { request::newest_context(&config.display(), config, None) }?;
        Ok(Self(context.treat_as_possibly_current()))
    }
}

/// The devices in the order to try them: graphics cards first, unless Mesa is told otherwise.
fn devices() -> Result<Vec<Device>, String> {
    let mut devices: Vec<Device> = match Device::query_devices() {
        Ok(devices) => devices.collect(),
        Err(error) if error.error_kind() == Cause::NotFound => {
            return Err("libEGL is not installed".into());
        }
        Err(error) => return Err(format!("EGL has no driver that lists devices ({error})")),
    };
    let wants_software =
        std::env::var("LIBGL_ALWAYS_SOFTWARE").is_ok_and(|value| value == "1" || value == "true");
    devices.sort_by_key(|device| {
        device.extensions().contains("EGL_MESA_device_software") != wants_software
    });
    Ok(devices)
}

fn config_of(device: &Device) -> Result<Config, String> {
    // SAFETY: no native display is passed.
    let display = unsafe { Display::with_device(device, None) }
        .map_err(|error| format!("the EGL device did not start ({error})"))?;
    let template = ConfigTemplateBuilder::new()
        .with_api(Api::OPENGL)
        .with_surface_type(ConfigSurfaceTypes::empty())
        .build();
    // SAFETY: the template names no window.
    let configs = unsafe { display.find_configs(template) };
    let config = configs.ok().and_then(|mut configs| configs.next());
    config.ok_or_else(|| "the EGL device has no desktop OpenGL".into())
}

impl Backend for Headless {
    fn is_current(&self) -> bool {
        self.0.is_current()
    }

    fn make_current(&self) -> Result<()> {
        let made = self.0.make_current_surfaceless();
        made.map_err(|error| request::failure("make the context current", error))
    }

    fn entry_point(&self, name: &CStr) -> *const c_void {
        self.0.display().get_proc_address(name)
    }
}

impl Drop for Headless {
    fn drop(&mut self) {
        // EGL frees a context only once it is no longer current.
        if self.0.is_current() {
            let _ = self.0.make_not_current_in_place();
        }
    }
}
