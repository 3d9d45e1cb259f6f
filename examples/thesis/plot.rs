//! Graphs of GLSL's built-in functions, worked out by the fragment shader itself. Thesis chapter 5,
//! and sections 9.3 and 9.4.

#[path = "../support/mod.rs"]
mod support;

use glowline::{Blend, DrawState, Mesh, Primitive, Program, Rect, Result, source};

const WIDE: [f32; 4] = [-3.5, -2.9, 3.5, 2.4];
const POSITIVE: [f32; 4] = [0.0, -1.9, 4.5, 3.4];
const UNIT: [f32; 4] = [-0.25, -0.35, 1.25, 1.15];

/// The left, bottom, right and top of each graph, and up to three GLSL expressions in `x` and `A`.
const GRAPHS: [([f32; 4], &[&str]); 9] = [
    (WIDE, &["abs(x)", "sign(x)"]),
    (WIDE, &["floor(x)", "fract(x)", "mod(x, A)"]),
    (WIDE, &["min(x, A)", "clamp(x, -1, 1)"]),
    (POSITIVE, &["pow(x, A)", "sqrt(x)", "inversesqrt(x)"]),
    (POSITIVE, &["exp(-x)", "log(x)", "log2(x)"]),
    (WIDE, &["sin(A * x)", "cos(x)", "atan(x)"]),
    (UNIT, &["step(0.5, x)", "mix(0.2, 0.8, x)"]),
    (UNIT, &["smoothstep(0, 1, x)", "smootherstep(0, 1, x)"]),
    // The red, green and blue of `pulse`: 2.094 is a third of a turn.
    (
        [0.0, -1.7, 9.0, 1.3],
        &["sin(x)", "sin(x + 2.094)", "sin(x + 4.189)"],
    ),
];
const INKS: [[f32; 3]; 3] = [[1.0, 0.42, 0.42], [0.45, 0.88, 0.5], [0.4, 0.68, 1.0]];

fn main() -> Result<()> {
    let mut app = support::App::new()?;
    let gl = app.gl();
    let only = app.whole('g', "Graph", 0, 0..=GRAPHS.len() as i32); // 0 shows them all
    let a = app.number('a', "A", 2.0, 0.1..=4.1);
    let labels = app.labels()?;

    let triangle = Mesh::empty(&gl, Primitive::Triangles, 3);
    let vertex = source!("../../glsl/plot/plot.vert");
    let paper = Program::new(&gl, &vertex, source!("../../glsl/plot/paper.frag"))?;
    let curve = |function: &&str| {
        let fragment = source!("../../glsl/plot/curve.frag").define("FUNCTION", function);
        Program::new(&gl, &vertex, fragment)
    };
    let curves = GRAPHS
        .iter()
        .map(|(_, functions)| functions.iter().map(curve).collect());
    let curves: Vec<Vec<Program>> = curves.collect::<Result<_>>()?;

    app.run(|frame| {
        let (panes, first) = match only.get() {
            0 => (frame.grid(3, 3)?, 0),
            number => (frame.grid(1, 1)?, number as usize - 1),
        };
        for (pane, index) in panes.iter().zip(first..) {
            let (window, functions) = GRAPHS[index];
            let [width, height] = pane.size();
            let gap = width.min(height) / 60;
            let sheet =
                DrawState::new().scissor(Rect::new(gap, gap, width - 2 * gap, height - 2 * gap));
            paper.set("Window", window)?;
            pane.draw(&paper, &triangle, &sheet)?;
            for (curve, ink) in curves[index].iter().zip(INKS) {
                curve.set("Window", window)?;
                curve.set("A", a.get())?;
                curve.set("Ink", ink)?;
                curve.set("Radius", (height as f32 / 160.0).clamp(1.5, 3.0))?;
                pane.draw(curve, &triangle, &sheet.blend(Blend::ALPHA))?;
            }
            labels.legend(pane, functions.iter().copied().zip(INKS))?;
        }
        Ok(())
    })
}
