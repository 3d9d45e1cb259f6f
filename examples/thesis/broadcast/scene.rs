//! The panels, from back to front. A rectangle is left, bottom, width and height, from 0 to 1.

use glowline::effect::{Panel, Scene};
use glowline::{Context, Effect, Result, source};

pub fn build(gl: &Context) -> Result<Effect> {
    let hills = Effect::new(gl, source!("../../../glsl/broadcast/hills.frag"))?;
    let lettered = |source: glowline::Source| {
        Effect::new(
            gl,
            source.embed(
                "letters.glsl",
                include_str!("../../../glsl/broadcast/letters.glsl"),
            ),
        )
    };
    let logo = lettered(source!("../../../glsl/broadcast/logo.frag"))?;
    let title = lettered(source!("../../../glsl/broadcast/title.frag"))?;

    // The only effect here that takes a picture, so it gets the scene's live input.
    let insert = Effect::builtin(gl, "edge_fill")?;

    let mut clock = Effect::builtin(gl, "clock")?;
    clock.set("Thickness", 2.0)?;
    clock.set("ClockAmbient", [0.05, 0.07, 0.2])?;
    clock.set("MaterialAmbient", [0.05, 0.07, 0.2])?;
    clock.set("MaterialAlpha", 0.0)?;

    let mut band = Effect::builtin(gl, "moving_band")?;
    band.set("BandAmbient", [1.0, 0.9, 0.55])?;
    band.set("MaterialAmbient", [0.9, 0.25, 0.2])?;

    Scene::new()
        .panel(Panel::new(hills))
        .panel(
            Panel::new(insert)
                .name("insert")
                .rect([0.5, 0.44, 0.45, 0.45]),
        )
        .panel(Panel::new(logo).rect([0.04, 0.8, 0.26, 0.12]))
        .panel(
            Panel::new(title)
                .rect([0.05, 0.09, 0.76, 0.14])
                .opacity(0.92),
        )
        .panel(
            Panel::new(band)
                .name("band")
                .rect([0.05, 0.23, 0.76, 0.015]),
        )
        .panel(Panel::new(clock).rect([0.82, 0.045, 0.145, 0.245]))
        .build(gl)
}
