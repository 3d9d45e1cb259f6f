//! What an example is given to draw one frame.

use glowline::{Framebuffer, Rect, Result};

use super::Camera;

/// The dark blue-grey that the examples clear to.
pub const BACKGROUND: [f32; 4] = [0.08, 0.09, 0.13, 1.0];

pub struct Frame {
    /// The window, or the picture for `--out`. It has a depth buffer, and starts cleared to
    /// [`BACKGROUND`].
    pub target: Framebuffer,
    pub camera: Camera,
    /// Seconds, as a shader takes them.
    pub time: f32,
    /// The same in full, as an effect takes them.
    pub clock: f64,
}

impl Frame {
    /// The target as `N` panes, from left to right.
    pub fn panes<const N: usize>(&self) -> Result<[Framebuffer; N]> {
        let panes = self.grid(N as u32, 1)?;
        Ok(std::array::from_fn(|index| panes[index].clone()))
    }

    /// The target as rows of panes, in reading order. In a target too small for that they overlap.
    pub fn grid(&self, columns: u32, rows: u32) -> Result<Vec<Framebuffer>> {
        let [width, height] = self.target.size();
        let span = |index: u32, count: u32, whole: u32| {
            let start = whole * index / count;
            (start, (whole * (index + 1) / count - start).max(1))
        };
        (0..columns * rows)
            .map(|index| {
                let (x, width) = span(index % columns, columns, width);
                let (y, height) = span(rows - 1 - index / columns, rows, height);
                self.target.region(Rect::new(x, y, width, height))
            })
            .collect()
    }

    /// As [`Frame::grid`], with a gap between panes whose pictures would otherwise run together.
    /// A target under 400 pixels high has no room for one.
    pub fn tiles(&self, columns: u32, rows: u32) -> Result<Vec<Framebuffer>> {
        let shrunk = |pane: &Framebuffer| {
            let [width, height] = pane.size();
            let whole = self.target.size()[1];
            let gap = (u32::from(whole >= 400) * whole / 72).min(width.min(height) / 4);
            pane.region(Rect::new(gap, gap, width - 2 * gap, height - 2 * gap))
        };
        self.grid(columns, rows)?.iter().map(shrunk).collect()
    }
}

/// Width over height.
pub fn aspect(target: &Framebuffer) -> f32 {
    let [width, height] = target.size();
    width as f32 / height as f32
}

/// Something that must be made again when the window changes size, such as an offscreen target.
pub struct PerSize<T>(Option<([u32; 2], T)>);

impl<T> PerSize<T> {
    pub fn new() -> Self {
        Self(None)
    }

    /// The one for `size`, from `make` if the last was for another.
    pub fn get(&mut self, size: [u32; 2], make: impl FnOnce([u32; 2]) -> Result<T>) -> Result<&T> {
        let kept = match self.0.take() {
            Some(kept) if kept.0 == size => kept,
            _ => (size, make(size)?),
        };
        Ok(&self.0.insert(kept).1)
    }
}
