//! A Shadertoy shader in files: one alone, or with the tabs beside it and the shaders that its lines name.

use std::path::{Path, PathBuf};

use super::channels::{Channels, PassFile};
use super::pass::{
    CHANNELS, Role, buffer, channel_resolutions, feeds, keep_discarded, program, show_opaque,
};
use super::tabs::{Tabs, is_buffer, may_be_pass};
use super::wiring::{self, Reads, at_line};
use crate::Result;
use crate::effect::load::dialect::job::{Job, expand, stem};
use crate::effect::model::chain::free_name;
use crate::effect::model::definition::{Binding, Definition, Feed, Image, Pass, check_pass_count};
use crate::error::bail;
use crate::source::upgrade::expose_settings;
use crate::source::{Expanded, Source};

/// Lowers the shader whose main file has the text `shader`.
pub fn lower(job: &Job, shader: Expanded) -> Result<Definition> {
    let mut tabs = Tabs::beside(job)?;
    let (codes, lettered) = load(job, shader, &mut tabs)?;
    let is_main_read =
        lettered.contains(&0) || codes.iter().any(|code| code.reads.contains(&Some(0)));
    if is_main_read && (job.has_mesh || !job.others.is_empty()) {
        bail!(
            Unsupported,
            "{} reads its own frames, so it takes neither a mesh nor further stages; \
             move that work to a buffer",
            job.source.name()
        );
    }
    let order = in_order(&codes, &lettered);
    // Each pass draws to the target of its own place in the order.
    let buffers = &order[..order.len() - usize::from(!is_main_read)];

    let mut programs = Vec::new();
    for &index in &order {
        let code = &codes[index];
        let role = match buffers.contains(&index) {
            true => Role::Buffer,
            false => Role::Image,
        };
        let dimensions = code.wires.each_ref().map(|wire| wire.dimension());
        programs.push(program(
            job,
            &expose_settings(&code.shader)?,
            dimensions,
            role,
        )?);
    }

    // With no buffer to read, an open channel is an ordinary picture, and gets its slot as any sampler does.
    let is_ours = |channel: &usize| !buffers.is_empty() || codes[0].wires[*channel].reads.is_some();
    let ours = (0..4).filter(is_ours);
    let unbound = ours.map(|channel| Binding::new(CHANNELS[channel], Image::Black));
    let all_stages = programs.iter().rev().flatten().cloned().collect();
    let mut definition = job.define(all_stages, unbound.collect())?;
    let shared = definition.passes.remove(0);

    let channels = Channels {
        job,
        codes: &codes,
        buffers,
        has_cube_tab: tabs.has_cube,
    };
    // The last comes first, so that its channels keep their names.
    for (place, &index) in order.iter().enumerate().rev() {
        let (mut bindings, mut sizes) = (shared.bindings.clone(), [Image::Blank; 4]);
        for binding in &mut bindings {
            let Some(channel) = CHANNELS.iter().position(|name| *name == binding.uniform) else {
                continue;
            };
            channels.bind(binding, index, channel, &programs[place], &mut definition)?;
            sizes[channel] = binding.image;
        }
        let target = buffers.contains(&index).then_some(place);
        let pass = Pass {
            program: place,
            target,
            on_mesh: shared.on_mesh && target.is_none(),
            bindings,
            feeds: vec![channel_resolutions(sizes.map(Feed::Size))],
        };
        definition.passes.insert(0, pass);
    }
    let target = |&index: &usize| buffer(&codes[index].name);
    definition.targets = buffers.iter().map(target).collect();
    definition.programs = programs;
    definition.warnings.extend(tabs.warning());
    definition.feeds.extend(feeds());
    match is_main_read {
        true => show_opaque(definition, buffers.len() - 1),
        false => keep_discarded(definition),
    }
}

/// Reads every file that is a pass, and says which are the tabs A to D, in that order. Those are
/// all run if any channel is open, as it may be any of them.
fn load(job: &Job, shader: Expanded, tabs: &mut Tabs) -> Result<(Vec<PassFile>, Vec<usize>)> {
    let mut codes = Vec::new();
    add(&mut codes, &job.source, shader, tabs)?;
    let mut next = 0;
    while next < codes.len() {
        for channel in 0..4 {
            let wire = &codes[next].wires[channel];
            codes[next].reads[channel] = match &wire.reads {
                Some((Reads::Itself, _)) => Some(next),
                Some((Reads::File(path), line))
                    if may_be_pass(path, Path::new(job.source.name())) =>
                {
                    let (path, line) = (path.clone(), line.clone());
                    let found = job.allowed(wire.named_in.as_deref()).require(&path);
                    let found = found.and_then(|()| find_or_add(job, &mut codes, &path, tabs));
                    Some(found.map_err(|error| at_line(&line, error))?)
                }
                _ => None,
            };
        }
        if codes[next].is_open.contains(&true) {
            for path in tabs.buffers.clone() {
                job.allowed(job.source.path()).require(&path)?;
                find_or_add(job, &mut codes, &path, tabs)?;
            }
        }
        next += 1;
    }
    let is_any_open = codes.iter().any(|code| code.is_open.contains(&true));
    let lettered = tabs.buffers.iter().filter_map(|path| find(&codes, path));
    let lettered = lettered.filter(|&index| index > 0 || is_any_open).collect();
    // A buffer is not missed by a shader whose lines say all that it reads.
    let is_missed = |path: &PathBuf| is_any_open || !is_buffer(path);
    tabs.left_out
        .retain(|path| find(&codes, path).is_none() && is_missed(path));
    Ok((codes, lettered))
}

fn find(codes: &[PassFile], path: &Path) -> Option<usize> {
    let real = Some(crate::files::real(path)?);
    codes.iter().position(|code| code.real_path == real)
}

fn find_or_add(
    job: &Job,
    codes: &mut Vec<PassFile>,
    path: &Path,
    tabs: &mut Tabs,
) -> Result<usize> {
    if let Some(index) = find(codes, path) {
        return Ok(index);
    }
    check_pass_count(&job.name, codes.len() + 1)?;
    let source = job.loader.prepare(Source::file(path)?);
    add(codes, &source, expand(&source)?, tabs)?;
    Ok(codes.len() - 1)
}

fn add(codes: &mut Vec<PassFile>, source: &Source, alone: Expanded, tabs: &mut Tabs) -> Result<()> {
    let (shader, wires) = wiring::take(&tabs.below_common(source, alone)?)?;
    let is_open =
        std::array::from_fn(|i| wires[i].reads.is_none() && shader.tree().uses(CHANNELS[i]));
    let own = stem(Path::new(source.name()));
    codes.push(PassFile {
        name: free_name(&own, 0, |name| codes.iter().any(|code| code.name == name)),
        path: source.path().map(Path::to_owned),
        real_path: source.path().and_then(crate::files::real),
        shader: shader.clone(),
        wires,
        is_open,
        reads: [None; 4],
    });
    Ok(())
}

/// The tabs run by their letters, as on the site, and any other file before the first that reads it,
/// as in VS Code. The user's own file runs last.
fn in_order(codes: &[PassFile], lettered: &[usize]) -> Vec<usize> {
    fn visit(index: usize, codes: &[PassFile], is_taken: &mut [bool], order: &mut Vec<usize>) {
        for read in codes[index].reads.into_iter().flatten() {
            if !std::mem::replace(&mut is_taken[read], true) {
                visit(read, codes, is_taken, order);
            }
        }
        order.push(index);
    }
    let buffers = lettered.iter().copied().filter(|&index| index > 0);
    let fixed = || buffers.clone().chain([0]);
    let (mut is_taken, mut order) = (vec![false; codes.len()], Vec::new());
    fixed().for_each(|index| is_taken[index] = true);
    fixed().for_each(|index| visit(index, codes, &mut is_taken, &mut order));
    order
}
