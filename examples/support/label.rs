//! Captions for panes, in a small font made of straight strokes.

use glowline::{Blend, Buffer, DrawState, Framebuffer, Mesh, Primitive, Program, Result, source};

use super::{App, Knob};

/// A line for each character, then its strokes. A stroke is a run of points, each two digits, x and
/// y. The baseline is at y = 2. Small letters reach 7, and capitals 9.
const FONT: &str = include_str!("font.txt");

pub struct Labels {
    shown: Knob<bool>,
    program: Program,
    segments: Buffer<[f32; 4]>,
    quad: Mesh,
}

impl App {
    /// Captions, with a knob that hides them.
    pub fn labels(&mut self) -> Result<Labels> {
        let gl = self.gl();
        let segments = Buffer::zeroed(&gl, 1)?;
        Ok(Labels {
            shown: self.switch('x', "Labels", true),
            program: Program::new(
                &gl,
                source!("../../glsl/label/label.vert"),
                source!("../../glsl/label/label.frag"),
            )?,
            quad: Mesh::empty(&gl, Primitive::TriangleStrip, 4)
                .instance_attribute("segment", &segments)?,
            segments,
        })
    }
}

impl Labels {
    /// Writes `text` at the foot of `pane`, in the middle. Characters that the font lacks are spaces.
    pub fn draw(&self, pane: &Framebuffer, text: &str) -> Result<()> {
        self.legend(pane, [(text, [0.93, 0.94, 0.97])])
    }

    /// The same for a row of texts, each in its own colour.
    pub fn legend<'a>(
        &self,
        pane: &Framebuffer,
        entries: impl IntoIterator<Item = (&'a str, [f32; 3])>,
    ) -> Result<()> {
        const MARGIN: f32 = 11.0;
        if !self.shown.get() {
            return Ok(());
        }
        let entries: Vec<_> = entries
            .into_iter()
            .map(|(text, ink)| (lay_out(text), ink))
            .collect();
        let length = MARGIN
            + entries
                .iter()
                .map(|((_, length), _)| length + MARGIN)
                .sum::<f32>();
        let [width, height] = pane.size().map(|side| side as f32);
        let scale = ((width * height).sqrt() / 170.0)
            .clamp(1.5, 4.2)
            .min(width / length);
        self.program.set("PaneSize", [width, height])?;
        self.program.set("Scale", scale)?;

        let mut left = (width - length * scale) / 2.0 + MARGIN * scale;
        for ((segments, length), ink) in entries {
            self.segments.stream(&segments)?;
            self.program.set("Origin", [left, 4.0 * scale])?;
            // A dark rim first, so that the letters show on any background.
            for (radius, ink) in [(1.4, [0.08, 0.09, 0.13]), (0.5, ink)] {
                self.program.set("Radius", radius * scale)?;
                self.program.set("Ink", ink)?;
                let state = DrawState::new().blend(Blend::ALPHA);
                pane.draw(&self.program, self.quad.instances(segments.len()), &state)?;
            }
            left += (length + MARGIN) * scale;
        }
        Ok(())
    }
}

/// The two ends of every segment of `text`, and its length, in the font's units.
fn lay_out(text: &str) -> (Vec<[f32; 4]>, f32) {
    const GAP: f32 = 2.0;
    let (mut segments, mut left) = (Vec::new(), 0.0);
    for character in text.chars() {
        let glyph = FONT.lines().find_map(|line| line.strip_prefix(character));
        let mut right = if glyph.is_some() { left } else { left + GAP };
        for stroke in glyph.unwrap_or_default().split_whitespace() {
            let digits: Vec<f32> = stroke
                .bytes()
                .map(|digit| f32::from(digit - b'0'))
                .collect();
            for ends in digits.windows(4).step_by(2) {
                segments.push([left + ends[0], ends[1], left + ends[2], ends[3]]);
                right = right.max(left + ends[0].max(ends[2]));
            }
        }
        left = right + GAP;
    }
    (segments, left - GAP)
}
