//! Shadertoy: a file with `mainImage`, or a whole shader exported as JSON.

mod export;
mod files;
mod input;
mod pass;
mod tabs;

pub(super) use export::lower as lower_export;
pub(crate) use files::open as open_media;
pub(super) use pass::feeds;

use std::collections::HashSet;

use self::pass::{CHANNELS, Role, buffer, channel_resolutions, keep_discarded, program};
use self::tabs::Tabs;
use super::job::{Job, add_passes};
use crate::Result;
use crate::effect::model::{Definition, Fallback, Feed, Image, Shape};
use crate::error::bail;
use crate::gl::{Sampling, Wrap};
use crate::source::Expanded;
use crate::source::upgrade::{Outline, expose_settings};

/// Fails for the kinds of pass that draw no picture.
pub(super) fn is_one(shader: &Expanded, outline: &Outline) -> Result<bool> {
    if outline.uses("mainImage") || shader.macros().any(|one| one.name == "mainImage") {
        return Ok(true);
    }
    for (function, kind) in [("mainSound", "sound"), ("mainCubemap", "cube")] {
        if outline.has_function(function) && !outline.has_function("main") {
            let name = shader.name();
            bail!(
                Unsupported,
                "{name} is a Shadertoy {kind} pass, which draws no picture by itself; run the whole shader's export as JSON"
            );
        }
    }
    Ok(false)
}

pub(super) fn lower_file(job: &Job, shader: &Expanded) -> Result<Definition> {
    let tabs = Tabs::beside(job, shader)?;
    let buffers = tabs
        .buffers
        .iter()
        .map(|(_, source)| (source, Role::Buffer));
    let (mut programs, mut settings) = (Vec::new(), HashSet::new());
    for (source, role) in buffers.chain([(job.main.1, Role::Image)]) {
        let shader = expose_settings(&tabs.expand(source)?, &mut settings)?;
        programs.push(program(job, &shader, ["sampler2D"; 4], role)?);
    }
    let all_stages = programs.iter().rev().flatten().cloned().collect();
    let mut definition = job.define(all_stages, Vec::new())?;
    for parameter in &mut definition.parameters {
        parameter.is_implied = settings.contains(parameter.name());
    }

    let (mut image, mut images) = (definition.passes.remove(0), [Image::Blank; 4]);
    for binding in &mut image.bindings {
        let Some(channel) = CHANNELS.iter().position(|name| *name == binding.uniform) else {
            continue;
        };
        images[channel] = binding.image;
        let buffer = tabs
            .buffers
            .iter()
            .position(|(letter, _)| *letter == channel);
        match (buffer, binding.image) {
            (Some(target), Image::Slot(slot)) if definition.slots[slot].shape == Shape::Flat => {
                definition.slots[slot].fallback = Fallback::Target(target);
            }
            // What the site picks for a picture.
            _ => {
                (binding.sampling, binding.mipmaps) = (Sampling::MIPMAPPED.wrap(Wrap::Repeat), true)
            }
        }
    }
    let targets = tabs.buffers.iter().map(|(letter, _)| buffer(*letter));
    add_passes(&mut definition, programs, targets, image);
    definition.warnings.extend(tabs.warnings);
    definition
        .feeds
        .extend(feeds().chain([channel_resolutions(images.map(Feed::Size))]));
    keep_discarded(definition)
}
