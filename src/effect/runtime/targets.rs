//! The textures that passes draw to and read from.

use super::feed::Variables;
use super::kit::{Canvas, MAX_MIB, mebibytes};
use crate::Result;
use crate::effect::model::Target;
use crate::error::bail;
use crate::gl::{Context, Format};

pub(super) struct Store {
    pub target: Target,
    /// Whether a pass reads what it held in the frame before.
    pub is_feedback: bool,
    /// Whether a pass reads it while drawing to it, which takes two textures.
    pub is_double: bool,
    pub has_mipmaps: bool,
    /// The first holds what was last drawn. There are none before the first frame.
    canvases: Vec<Canvas>,
}

impl Store {
    pub fn new(target: Target) -> Self {
        Self {
            target,
            is_feedback: false,
            is_double: false,
            has_mipmaps: false,
            canvases: Vec::new(),
        }
    }

    pub fn latest(&self) -> &Canvas {
        &self.canvases[0]
    }

    /// What the next pass draws to. Call [`Self::drawn`] afterwards.
    pub fn next(&self) -> &Canvas {
        &self.canvases[usize::from(self.is_double)]
    }

    pub fn drawn(&mut self) -> Result<()> {
        self.canvases.reverse();
        if self.has_mipmaps {
            self.latest().texture.generate_mipmaps()
        } else {
            Ok(())
        }
    }

    pub fn forget(&mut self) {
        self.canvases.clear();
    }

    fn wanted(&self, variables: &Variables, precision: Format) -> ([u32; 2], Format) {
        let size = [0, 1].map(|axis| match &self.target.size[axis] {
            Some(formula) => (variables.evaluate(formula) as u32).max(1),
            None => variables.size[axis],
        });
        (size, self.target.format.unwrap_or(precision))
    }
}

/// Gives every store the size that it should have now, and says whether any had to start again.
pub(super) fn fit(
    gl: &Context,
    stores: &mut [Store],
    variables: &Variables,
    precision: Format,
) -> Result<bool> {
    let (mut mib, most) = (0_u64, gl.limits().texture_size());
    for store in stores.iter_mut() {
        let (size @ [width, height], format) = store.wanted(variables, precision);
        if width.max(height) > most {
            bail!(
                Limit,
                "the pass `{}` would be {width}x{height}; this driver's limit is {most} a side",
                store.target.name
            );
        }
        mib += mebibytes(size, format) << u32::from(store.is_double);
        store.canvases.retain(|canvas| canvas.is(size, format));
    }
    if mib > MAX_MIB {
        bail!(
            Limit,
            "the effect's passes would take {mib} MiB, over the limit of {MAX_MIB} MiB; render it smaller"
        );
    }
    let mut is_new = false;
    for store in stores {
        while store.canvases.len() <= usize::from(store.is_double) {
            let (size, format) = store.wanted(variables, precision);
            store.canvases.push(Canvas::new(gl, size, format)?);
            is_new = true;
        }
    }
    Ok(is_new)
}
