//! Ten times the work against the work.

use glowline::effect::{Panel, Scene};
use glowline::{Context, Effect, Model, Source, Stage};

use crate::race::{race, report};
use crate::{Result, effects};

/// `prepare` gives the work of a size.
fn tenfold<W: FnMut() -> Result>(
    what: &str,
    size: u32,
    prepare: impl Fn(u32) -> Result<W>,
) -> Result {
    let [large, small] = race(21, [&mut prepare(size * 10)?, &mut prepare(size)?])?;
    report(
        &format!("{} {what}", size * 10),
        &size.to_string(),
        &large,
        &small,
        Some(11.0),
    );
    Ok(())
}

/// All that glowline does with a text before the driver sees it.
fn read(source: &Source) -> Result {
    let expanded = source.expand()?;
    std::hint::black_box((expanded.uniforms(), expanded.interface(Stage::Fragment)));
    Ok(())
}

pub fn run() -> Result {
    let gl = Context::headless()?;
    let playing = |size: [u32; 2], mut effect: Effect, frames: u32| {
        let stage = effects::Stage::new(&gl, size)?;
        Ok(move || stage.play(&mut effect, frames))
    };
    tenfold("rows of 1920 pixels", 216, |rows| {
        playing([1920, rows], Effect::builtin(&gl, "spiral")?, 1)
    })?;
    tenfold("frames", 20, |frames| {
        playing([320, 180], Effect::builtin(&gl, "spiral")?, frames)
    })?;
    tenfold("panels", 10, |count| {
        let mut scene = Scene::new();
        for i in 0..count {
            let [x, y] = [i % 10, i / 10].map(|cell| f64::from(cell) / 10.0);
            scene = scene.panel(Panel::new(Effect::builtin(&gl, "spiral")?).rect([x, y, 0.1, 0.1]));
        }
        playing([1280, 720], scene.build(&gl)?, 1)
    })?;
    tenfold("corners of a star-shaped OBJ face", 10_000, |count| {
        let corner = |i: u32| {
            let (y, x) = (std::f64::consts::TAU * f64::from(i) / f64::from(count)).sin_cos();
            let radius = f64::from(2 + i % 2);
            format!("v {:.9} {:.9} 0\n", radius * x, radius * y)
        };
        let face = String::from_iter((1..=count).map(|i| format!(" {i}")));
        let path = std::env::temp_dir().join(format!("glowline-face-{count}.obj"));
        std::fs::write(
            &path,
            String::from_iter((0..count).map(corner)) + "f" + &face,
        )?;
        Ok(move || Ok(Model::open(&path).map(drop)?))
    })?;
    tenfold("entries of a colour table", 27_000, |count| {
        let side = f64::from(count).cbrt().round() as u32;
        let entry = |i: u32| {
            let [red, green, blue] = [1, side, side * side].map(|step| i / step % side);
            format!("0.{red:06} 0.{green:06} 0.{blue:06}\n")
        };
        let path = std::env::temp_dir().join(format!("glowline-table-{side}.cube"));
        let entries = String::from_iter((0..side.pow(3)).map(entry));
        std::fs::write(&path, format!("LUT_3D_SIZE {side}\n{entries}"))?;
        let gl = gl.clone();
        Ok(move || Ok(glowline::assets::open_lut(&gl, &path).map(drop)?))
    })?;
    tenfold("links of a scene file", 10, |count| {
        let link = "[[link]]\neffect = 'spiral'\n".repeat(count as usize);
        let path = std::env::temp_dir().join(format!("glowline-links-{count}.toml"));
        std::fs::write(&path, link)?;
        let gl = gl.clone();
        Ok(move || Ok(Effect::open(&gl, &path).map(drop)?))
    })?;
    let line = |i: u32| format!("uniform float u{i}; float f{i}(float x) {{ return x * u{i}; }}\n");
    tenfold("includes", 300, |count| {
        let main = Source::from(
            (0..count)
                .map(|i| format!("#include \"{i}.glsl\"\n"))
                .collect::<String>(),
        );
        let source = (0..count).fold(main, |source, i| source.embed(format!("{i}.glsl"), line(i)));
        Ok(move || read(&source))
    })?;
    tenfold("source lines", 3000, |count| {
        let source = Source::from((0..count).map(line).collect::<String>());
        Ok(move || read(&source))
    })
}
