//! Captions for panes, and numbers for axes.

use std::cell::RefCell;
use std::collections::HashMap;

use glam::{UVec2, Vec2, vec2};
use glowline::{Blend, DrawState, Framebuffer, Mesh, Picture, Primitive, Rect, Result, Texture2D};
use glowline_macros::program;

use super::{App, Knob};

program!(mod label, "glsl/label/label.vert", "glsl/label/label.frag", glam);

const WHITE: [f32; 3] = [0.93, 0.94, 0.97];
const GREY: [f32; 3] = [0.66, 0.69, 0.76];
/// A caption that follows a knob or the clock is a new text each time, so old ones are dropped.
const MOST_KEPT: usize = 256;

pub struct Labels {
    shown: Knob<bool>,
    program: label::Program,
    quad: Mesh,
    /// By text, and size in pixels.
    kept: RefCell<HashMap<(String, u32), Texture2D>>,
}

impl App {
    /// Captions, with a knob that hides them.
    pub fn labels(&mut self) -> Result<Labels> {
        let gl = self.gl();
        Ok(Labels {
            shown: self.switch('x', "Labels", true),
            program: label::Program::new(&gl)?,
            quad: Mesh::empty(&gl, Primitive::TriangleStrip, 4),
            kept: RefCell::default(),
        })
    }
}

impl Labels {
    /// Writes `text` at the foot of `pane`, in the middle, on a dark plate.
    pub fn draw(&self, pane: &Framebuffer, text: &str) -> Result<()> {
        self.legend(pane, &[(text, WHITE)])
    }

    /// The same for a row of texts, each in its own colour.
    pub fn legend(&self, pane: &Framebuffer, entries: &[(&str, [f32; 3])]) -> Result<()> {
        self.row(pane, entries, 0.0)
    }

    /// As [`Labels::draw`], at the head of `pane`.
    pub fn title(&self, pane: &Framebuffer, text: &str) -> Result<()> {
        self.row(pane, &[(text, WHITE)], 1.0)
    }

    /// The part of `pane` that a caption leaves free, and a title too if it `has_title`.
    pub fn clear_of(&self, pane: &Framebuffer, has_title: bool) -> Result<Framebuffer> {
        let [width, height] = pane.size();
        let strip = ((1.6 * caption_size(pane)) as u32).min(height / 3);
        let foot = if self.shown.get() { strip } else { 0 };
        let head = if has_title { foot } else { 0 };
        pane.region(Rect::new(0, foot, width, height - foot - head))
    }

    /// Writes grey text of `size` pixels with no plate. `anchor` is the point of the text, from
    /// (0, 0) at its bottom left to (1, 1), that goes to `place`, in pixels.
    pub fn note(
        &self,
        pane: &Framebuffer,
        text: &str,
        size: f32,
        place: Vec2,
        anchor: Vec2,
    ) -> Result<()> {
        if !self.shown.get() {
            return Ok(());
        }
        let letters = self.letters(pane, text, size)?;
        let corner = place - anchor * extent(&letters);
        self.put(pane, &letters, corner, 0.0, GREY)
    }

    /// `height` is 0 for the pane's foot, and 1 for its head.
    fn row(&self, pane: &Framebuffer, entries: &[(&str, [f32; 3])], height: f32) -> Result<()> {
        if !self.shown.get() {
            return Ok(());
        }
        let room = UVec2::from(pane.size()).as_vec2();
        let lay_out = |size: f32| -> Result<(Vec<Texture2D>, f32, f32)> {
            let texts = entries
                .iter()
                .map(|(text, _)| self.letters(pane, text, size));
            let texts: Vec<Texture2D> = texts.collect::<Result<_>>()?;
            let margin = (0.4 * size).ceil();
            let length = texts.iter().map(|text| extent(text).x + 2.0 * margin).sum();
            Ok((texts, margin, length))
        };
        let size = caption_size(pane);
        let (_, _, length) = lay_out(size)?;
        let (texts, margin, length) = lay_out(size * (0.96 * room.x / length).min(1.0))?;

        let mut left = (room.x - length) / 2.0;
        for (letters, (_, ink)) in texts.iter().zip(entries) {
            let bottom = margin / 2.0 + height * (room.y - extent(letters).y - margin);
            self.put(pane, letters, vec2(left + margin, bottom), margin, *ink)?;
            left += extent(letters).x + 2.0 * margin;
        }
        Ok(())
    }

    fn letters(&self, pane: &Framebuffer, text: &str, size: f32) -> Result<Texture2D> {
        let (key, mut kept) = ((text.into(), (size as u32).max(1)), self.kept.borrow_mut());
        if let Some(letters) = kept.get(&key) {
            return Ok(letters.clone());
        }
        if kept.len() == MOST_KEPT {
            kept.clear();
        }
        let letters = Picture::text(text, key.1 as f32)?.to_texture(pane.context())?;
        kept.insert(key, letters.clone());
        Ok(letters)
    }

    /// A plate reaches `margin` pixels to each side. With a margin of 0 there is none.
    fn put(
        &self,
        pane: &Framebuffer,
        letters: &Texture2D,
        corner: Vec2,
        margin: f32,
        ink: [f32; 3],
    ) -> Result<()> {
        let uniforms = label::Uniforms {
            pane_size: UVec2::from(pane.size()).as_vec2(),
            corner: corner.round(),
            ink: ink.into(),
            margin,
            letters,
        };
        let state = DrawState::new().blend(Blend::ALPHA);
        self.program.draw(pane, &self.quad, &uniforms, &state)
    }
}

fn caption_size(pane: &Framebuffer) -> f32 {
    let room = UVec2::from(pane.size()).as_vec2();
    (room.element_product().sqrt() / 15.0).clamp(12.0, 36.0)
}

fn extent(letters: &Texture2D) -> Vec2 {
    UVec2::from(letters.size()).as_vec2()
}
