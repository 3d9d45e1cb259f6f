//! The textures that a shader's own passes draw to and read from.

use super::faces::Faces;
use super::pool::{Canvas, MAX_MIB};
use crate::Result;
use crate::effect::model::definition::Target;
use crate::effect::plan::draws::Surface;
use crate::effect::plan::precision::bytes;
use crate::error::bail;
use crate::gl::{Context, Filter, Rect, Sampled, Sampling};

/// One target's textures: two if a pass reads it while drawing to it, and none before the first
/// frame. The first holds what was last drawn.
pub(super) struct TargetTextures {
    canvases: Vec<Canvas>,
    /// The cube map that passes read, if the target is one.
    faces: Option<Faces>,
    is_persistent: bool,
}

impl TargetTextures {
    pub fn new(target: &Target) -> Self {
        Self {
            canvases: Vec::new(),
            faces: None,
            is_persistent: target.persistent,
        }
    }

    pub fn sampled(&self, sampling: Sampling) -> Sampled {
        match &self.faces {
            Some(faces) => faces.cube.sampled(sampling),
            None => self.canvases[0].texture.sampled(sampling),
        }
    }

    /// What the next pass draws to. Call [`Self::drawn`] afterwards.
    pub fn next(&self) -> &Canvas {
        &self.canvases[self.canvases.len() - 1]
    }

    pub fn drawn(&mut self, own: &Target) -> Result<()> {
        self.canvases.reverse();
        match &self.faces {
            Some(faces) => faces.fill(&self.canvases[0].target, own.has_mipmaps),
            None if own.has_mipmaps => self.canvases[0].texture.generate_mipmaps(),
            None => Ok(()),
        }
    }

    /// Forgets the frames so far.
    pub fn reset(&mut self) {
        if self.is_persistent {
            self.canvases.clear();
        }
    }
}

/// Gives every target the size and format that it should have now, and says whether any feedback starts
/// from nothing.
pub(super) fn fit(
    gl: &Context,
    stores: &mut [TargetTextures],
    targets: &[Target],
    surfaces: &[Surface],
) -> Result<bool> {
    let (mut mib, most) = (0_u64, gl.limits().texture_size());
    for (own, surface) in targets.iter().zip(surfaces) {
        let (size @ [width, height], format) = (surface.size, surface.format);
        if width.max(height) > most {
            bail!(
                Limit,
                "the pass `{}` would be {width}x{height}; this driver's limit is {most} a side",
                own.name
            );
        }
        mib += bytes(size, format) >> 20 << u32::from(own.is_double || own.is_cube);
    }
    if mib > MAX_MIB {
        bail!(
            Limit,
            "the effect's passes would take {mib} MiB, over the limit of {MAX_MIB} MiB; render it smaller"
        );
    }
    let mut is_new = false;
    for (store, (own, surface)) in stores.iter_mut().zip(targets.iter().zip(surfaces)) {
        let (size, format) = (surface.size, surface.format);
        let last = store.canvases.first();
        if last.is_some_and(|last| last.is(size, format)) {
            continue;
        }
        let count = 1 + usize::from(own.is_double);
        let canvases = (0..count).map(|_| Canvas::new(gl, size, format));
        let canvases = canvases.collect::<Result<Vec<_>>>()?;
        let pairs = store.canvases.iter().zip(&canvases);
        for (old, new) in pairs.filter(|_| own.is_feedback) {
            carry_over(old, new, own)?;
        }
        is_new |= store.canvases.is_empty();
        if own.is_cube {
            store.faces = Some(Faces::of(gl, &canvases[0].target, format, own.has_mipmaps)?);
        }
        store.canvases = canvases;
    }
    Ok(is_new)
}

/// Copies feedback to a texture of another size or format. It may hold any data, so nothing is filtered.
fn carry_over(old: &Canvas, new: &Canvas, own: &Target) -> Result<()> {
    let [width, height] = [0, 1].map(|axis| old.texture.size()[axis].min(new.texture.size()[axis]));
    let both = Rect::new(0, 0, width, height);
    match own.keeps_pixels {
        true => {
            (old.target.region(both)?).blit_filtered(&new.target.region(both)?, Filter::Nearest)?
        }
        false => old.target.blit_filtered(&new.target, Filter::Nearest)?,
    }
    match own.has_mipmaps {
        true => new.texture.generate_mipmaps(),
        false => Ok(()),
    }
}
