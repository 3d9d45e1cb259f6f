//! Chains, forms and scenes at 1080p, each against the one pass that it should cost.

use glowline::effect::{Alpha, Panel, Rows, Scene};
use glowline::{Context, Effect, Picture};

use crate::Result;
use crate::effects::{FULL_HD, Stage};
use crate::race::{race, report};

const ROUNDS: usize = 31;

pub fn run() -> Result {
    let gl = Context::headless()?;
    let builtin = |name| Effect::builtin(&gl, name);
    let compare =
        |[stage, beside]: &[Stage; 2], work: &str, mut effect: Effect, against, target| -> Result {
            let mut other = builtin(against)?;
            let [ours, theirs] = race(
                ROUNDS,
                [&mut || stage.play(&mut effect, 1), &mut || {
                    beside.play(&mut other, 1)
                }],
            )?;
            report(work, &format!("`{against}`"), &ours, &theirs, target);
            Ok(())
        };
    let stages = [Stage::new(&gl, FULL_HD)?, Stage::new(&gl, FULL_HD)?];

    let chain = builtin("spiral")?.then(builtin("grayscale")?);
    compare(
        &stages,
        "`spiral`, then `grayscale`",
        chain,
        "spiral",
        Some(1.15),
    )?;

    let mut video = builtin("grayscale")?;
    video.set_input_form(Rows::TopFirst, Alpha::Straight);
    video.set_output_form(Rows::TopFirst, Alpha::Premultiplied);
    let work = "`grayscale` on top-first video, put out top-first and premultiplied";
    compare(&stages, work, video, "grayscale", Some(1.1))?;

    let disc = |u: f32, v: f32| [1.0, 1.0, 1.0, f32::from((u - 0.5).hypot(v - 0.5) < 0.45)];
    let logo = Picture::from_rgba8([256, 256], Picture::from_fn([256, 256], disc)?.to_rgba8())?
        .to_texture(&gl)?;
    let with_logo = || {
        let logo = Panel::new(builtin("copy")?)
            .picture(&logo)
            .rect([0.04, 0.78, 0.09, 0.16]);
        Scene::new()
            .panel(Panel::new(builtin("copy")?))
            .panel(logo)
            .build(&gl)
    };
    compare(
        &stages,
        "A scene of the live picture and a small logo",
        with_logo()?,
        "copy",
        Some(1.15),
    )?;

    let still = Panel::new(builtin("blur")?.then(builtin("edges")?)).picture(&stages[0].picture);
    let work = "A scene of one still picture under `blur` and `edges`";
    compare(
        &stages,
        work,
        Scene::new().panel(still).build(&gl)?,
        "copy",
        Some(1.2),
    )?;

    let half = Panel::new(builtin("copy")?).rect([0.0, 0.0, 0.5, 0.5]);
    let work = "A scene of the live picture, averaged to half its width and height";
    compare(
        &stages,
        work,
        Scene::new().panel(half).build(&gl)?,
        "copy",
        None,
    )?;

    // Nothing is known of a texture whose name has been handed out, as of a host's.
    for picture in stages
        .iter()
        .flat_map(|stage| [&stage.picture, &stage.twin])
    {
        picture.gl_name();
    }
    compare(
        &stages,
        "The scene with the logo, on a picture that may have alpha",
        with_logo()?,
        "copy",
        Some(1.15),
    )
}
