//! A tour of GLSL: twelve pieces of the language, each in a pane under its own code. It takes a
//! picture. Thesis sections 5.1 to 5.5.

#[path = "../support/mod.rs"]
mod support;

use glowline::{DrawState, Result};
use glowline_macros::program;

program!(mod tour, "glsl/props/screen.vert", "glsl/language/tour.frag");

/// In the order of the cases in `tour.frag`.
const STOPS: [(&str, &str); 12] = [
    ("A sampler", "c = texture(Texture, uv).rgb"),
    ("A constructor", "vec3(uv, 0.5)"),
    ("A swizzle", "c.bgr"),
    ("A swizzled place", "texture(Texture, uv.yx)"),
    ("Writing to a swizzle", "c.gb = vec2(0)"),
    ("Arithmetic on each part", "c * c * c"),
    ("Booleans", "greaterThan(c, vec3(0.5))"),
    ("A matrix, by columns", "mat2(1, 0, -0.5, 1) * uv"),
    ("Integers", "cell.x ^ cell.y"),
    ("Structs, arrays, inout", "i < LAMPS.length()"),
    ("A loop", "while (dot(z, z) < 4.0 ...)"),
    ("Dropping fragments", "if (c.r < 0.5) discard"),
];
const CODE_INK: [f32; 3] = [1.0, 0.8, 0.4];

fn main() -> Result<()> {
    let mut app = support::App::new()?;
    let only = app.whole('s', "Stop", 0, 0..=STOPS.len() as i32); // 0 shows them all
    let labels = app.labels()?;

    let tour = tour::Program::new(&app.gl())?;
    let triangle = support::screen::triangle(&app.gl());
    let texture = &app.texture([640, 360])?;

    app.run(|frame| {
        let (panes, first) = match only.get() {
            0 => (frame.tiles(4, 3)?, 0),
            number => (frame.grid(1, 1)?, number as usize - 1),
        };
        for (pane, index) in panes.iter().zip(first..) {
            let (subject, code) = STOPS[index];
            let (stop, pane_within) = (index as i32 + 1, labels.clear_of(pane, true)?);
            let uniforms = tour::Uniforms { texture, stop };
            tour.draw(&pane_within, &triangle, &uniforms, &DrawState::new())?;
            labels.title(pane, subject)?;
            labels.legend(pane, &[(code, CODE_INK)])?;
        }
        Ok(())
    })
}
