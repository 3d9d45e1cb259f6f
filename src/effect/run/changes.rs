//! Finds the draws that a frame needs, given what is kept from the frames before.
//!
//! A surface has a 64-bit hash of all that went into it: the work, its numbers, and the hashes
//! of what it read. It has none if something on the way can change unnoticed.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;

use super::pool::{Canvas, Pool};
use super::programs::hash_work;
use crate::Result;
use crate::effect::model::id::ShaderId;
use crate::effect::plan::draws::{Backing, Draw, Plan, Surface, Values, Work};
use crate::gl::Context;

/// What to do about a draw in this frame.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Action {
    Skip,
    Draw,
    /// Draw its panel's picture, which has this hash, to a texture of its own. Then lay that on.
    KeepPanel(u64),
    /// Lay on the picture that was kept.
    LayKeptPanel,
}

#[derive(Default)]
pub(super) struct KeptPanel {
    /// The texture is at least as large as the picture, which lies in its corner.
    pub canvas: Option<Rc<Canvas>>,
    /// The picture's hash in the frame before, and whether it was new then.
    last: Option<(u64, bool)>,
    is_planned: bool,
}

#[derive(Default)]
pub(super) struct Changes {
    /// What to do about each draw of the plan.
    pub actions: Vec<Action>,
    /// These three lists say whether each surface is drawn or read, what its hash is, and which texture it
    /// has.
    pub is_needed: Vec<bool>,
    hashes: Vec<Option<u64>>,
    pub canvases: Vec<Option<Rc<Canvas>>>,
    /// The kept panels, by their [`panel_id`].
    pub panels: HashMap<ShaderId, KeptPanel>,
}

/// Tells a kept panel from the others, in any plan.
pub(super) fn panel_id(plan: &Plan, draw: &Draw) -> Option<ShaderId> {
    let steps = plan.steps_of(draw).iter().filter(|_| draw.keeps_panel);
    steps.rev().find_map(|step| Some(plan.pass_of(step)?.0.id))
}

fn hash_of(value: impl Hash) -> u64 {
    let mut state = DefaultHasher::new();
    value.hash(&mut state);
    state.finish()
}

fn refill<T: Clone>(list: &mut Vec<T>, length: usize, value: T) {
    list.clear();
    list.resize(length, value);
}

impl Changes {
    pub fn begin_frame(
        &mut self,
        gl: &Context,
        plan: &Plan,
        values: &Values,
        pool: &mut Pool,
    ) -> Result<()> {
        refill(&mut self.actions, plan.draws.len(), Action::Draw);
        refill(&mut self.is_needed, plan.surfaces.len(), false);
        refill(&mut self.hashes, plan.surfaces.len(), None);
        refill(&mut self.canvases, plan.surfaces.len(), None);
        if plan.surfaces.iter().any(|surface| surface.is_kept)
            || plan.draws.iter().any(|draw| draw.keeps_panel)
        {
            self.hash_surfaces(plan, values);
        }
        self.panels
            .retain(|_, panel| std::mem::take(&mut panel.is_planned));

        // The textures whose contents are still valid are claimed first, so that nothing draws over them.
        let kept = || {
            (0_usize..)
                .zip(&plan.surfaces)
                .filter(|(_, one)| one.is_kept)
        };
        for (id, _) in kept() {
            self.canvases[id] = self.hashes[id].and_then(|hash| pool.find(hash));
        }
        self.choose_draws(plan);
        for (id, surface) in kept() {
            if self.canvases[id].is_none() && self.is_needed[id] {
                self.canvases[id] = Some(pool.take(gl, surface)?);
            }
        }
        Ok(())
    }

    /// Notes what the kept textures hold now, if all was drawn, and lets go of every canvas.
    pub fn end_frame(&mut self, plan: &Plan, is_drawn: bool) {
        for (id, canvas) in self.canvases.drain(..).enumerate() {
            if let Some(canvas) = canvas.filter(|_| is_drawn && plan.surfaces[id].is_kept) {
                canvas.holds.set(self.hashes[id]);
            }
        }
    }

    fn hash_surfaces(&mut self, plan: &Plan, values: &Values) {
        for (hash, surface) in self.hashes.iter_mut().zip(&plan.surfaces) {
            *hash = initial_hash(surface, values);
        }
        for (i, draw) in plan.draws.iter().enumerate() {
            let panel = panel_id(plan, draw).map(|id| self.panels.entry(id).or_default());
            let picture = picture_hash(plan, values, &self.hashes, draw);
            if let Some(panel) = panel {
                panel.is_planned = true;
                if let Some(picture) = picture.filter(|_| !draw.is_skipped) {
                    self.actions[i] = panel.action(picture);
                }
            }
            if !draw.is_skipped {
                let both = self.hashes[draw.target].zip(picture);
                self.hashes[draw.target] =
                    both.map(|both| hash_of((both, placement_hash(plan, values, draw))));
            }
        }
    }

    /// Walks back from the output to find the draws that are needed, and stops at kept textures.
    fn choose_draws(&mut self, plan: &Plan) {
        for (draw, action) in plan.draws.iter().zip(&mut self.actions).rev() {
            let is_stale = self.is_needed[draw.target] && self.canvases[draw.target].is_none();
            if draw.is_skipped || !(is_stale || plan.is_wanted(draw)) {
                *action = Action::Skip;
                continue;
            }
            self.is_needed[draw.target] = true;
            for read in plan
                .reads_of(draw)
                .filter(|_| *action != Action::LayKeptPanel)
            {
                self.is_needed[read.surface] = true;
            }
        }
    }
}

impl KeptPanel {
    /// Decides how to draw a picture with this hash. One that has changed in two frames running is drawn straight
    /// to its place, and not kept.
    fn action(&mut self, hash: u64) -> Action {
        let (is_new, was_new) = self
            .last
            .map_or((true, false), |(last, was_new)| (last != hash, was_new));
        self.last = Some((hash, is_new));
        match &self.canvas {
            Some(canvas) if canvas.holds.get() == Some(hash) => Action::LayKeptPanel,
            Some(canvas) if is_new && was_new => {
                canvas.holds.set(None);
                Action::Draw
            }
            _ => Action::KeepPanel(hash),
        }
    }
}

/// The hash of a surface before anything draws to it.
fn initial_hash(surface: &Surface, values: &Values) -> Option<u64> {
    Some(match surface.backing {
        Backing::Given(texture) => values.textures[&texture].revision?,
        Backing::Keyboard => hash_of(values.keys),
        Backing::Lettering { values: i, .. } => {
            hash_of((values.letterings[i].map(f64::to_bits), surface.size))
        }
        Backing::Target { .. } | Backing::Samples if surface.is_dynamic => return None,
        Backing::Target { .. } => hash_of((surface.size, surface.format)),
        backing => hash_of((backing, surface.size, surface.format, surface.has_mipmaps)),
    })
}

/// Hashes how a draw's picture is composited: its position, its opacity and its background.
fn placement_hash(plan: &Plan, values: &Values, draw: &Draw) -> u64 {
    let mut state = DefaultHasher::new();
    let last = &plan.steps[draw.steps.end - 1];
    let opacity = if last.work == Work::LayOn {
        last.numbers.clone()
    } else {
        0..0
    };
    opacity
        .chain(draw.background.clone())
        .for_each(|i| state.write_u64(values.numbers[i].to_bits()));
    (draw.origin, draw.blend.is_some()).hash(&mut state);
    state.finish()
}

/// Hashes the picture that a draw makes, without its position and opacity.
fn picture_hash(plan: &Plan, values: &Values, hashes: &[Option<u64>], draw: &Draw) -> Option<u64> {
    let mut state = DefaultHasher::new();
    for step in plan.steps_of(draw) {
        hash_work(plan, step, &mut state);
        step.is_flipped.hash(&mut state);
        if step.work != Work::LayOn {
            step.format.hash(&mut state);
            values.numbers[step.numbers.clone()]
                .iter()
                .for_each(|number| state.write_u64(number.to_bits()));
        }
    }
    for read in plan.reads_of(draw) {
        (hashes[read.surface]?, read.is_flipped, read.sampling).hash(&mut state);
    }
    draw.size.hash(&mut state);
    Some(state.finish())
}
