//! Probing must not change the answer.

use glowline::effect::{Loader, Moment};
use glowline::{Format, Framebuffer};

use super::{SIZE, count, files};
use crate::support;

/// Takes every 320th export that loads, from the eighth. None is excused for being chaotic.
#[test]
#[ignore = "needs the collections"]
fn a_probe_ends_on_the_rendered_pixel() {
    let gl = support::gl();
    let exports = files("shadertoy-api-shaders/shaders", "", ".json").into_iter();
    let target = Framebuffer::new(&gl, SIZE, Format::Rgba8).unwrap();
    let renders = |path: &std::path::PathBuf| {
        let effect = Loader::new().test_cards().open(&gl, path);
        effect
            .and_then(|mut effect| effect.plan(None, &target, 0.0))
            .is_ok()
    };
    let sample = exports
        .skip(7)
        .step_by(320)
        .filter(renders)
        .take(100)
        .collect();
    count("Shadertoy probes", sample, 0.98, |path| {
        let mut effect = Loader::new().test_cards().open(&gl, path)?;
        let moment = Moment::at(3.0)
            .frame(0)
            .date("2026-01-01T10:09:35".parse()?);
        let probe = effect.probe(None, &target, moment, [71, 38])?;
        effect.reset();
        effect.render(None, &target, moment)?;
        let drawn = target.read::<[u8; 4]>()?[38 * SIZE[0] as usize + 71];
        let ended = probe
            .color()
            .unwrap_or_default()
            .map(|x| (x * 255.0).round() as u8);
        match (0..3).all(|i| drawn[i].abs_diff(ended[i]) <= 1) && probe.count() > 0 {
            true => Ok(()),
            false => Err(glowline::Error::new(
                glowline::ErrorKind::Invalid,
                format!("{drawn:?} is drawn, and {ended:?} probed"),
            )),
        }
    });
}
