//! Makes one draw: sets its uniforms and its textures, and calls GL.

use super::programs::{Merged, StepUniforms};
use crate::Result;
use crate::effect::model::shader::{Shader, ShaderPass};
use crate::effect::plan::draws::{Draw, FilterPass, Plan, Step, Values, Work};
use crate::gl::{
    Compare, DrawState, Face, Format, Framebuffer, Mesh, Program, Rect, Sampled, SamplerUniform,
    Sampling, Texture2D,
};

/// A mesh is drawn with as many samples as every OpenGL 4 driver has.
const MESH_SAMPLES: u32 = 4;

/// The GL objects of one of a shader's passes.
pub(crate) struct PassObjects {
    pub program: Program,
    pub mesh: Mesh,
    /// The uniform of each of the described pass's samplers.
    pub samplers: Vec<SamplerUniform>,
    /// A mesh is drawn to this framebuffer first, and then resolved to the target.
    pub multisampled: Option<Framebuffer>,
}

/// What the draws of one frame work from.
pub(super) struct Drawer<'a> {
    pub plan: &'a Plan,
    pub values: &'a Values,
    /// The texture for each of the plan's reads. Only those of the present draw are sure to be there.
    pub textures: &'a [Option<Sampled>],
    /// A triangle that covers any target, and has no vertex data.
    pub triangle: &'a Mesh,
}

/// Where a draw's picture lands.
pub(super) struct Placement<'a> {
    pub target: &'a Framebuffer,
    pub draw: &'a Draw,
    /// The part of the target that the picture covers.
    pub area: Rect,
}

impl Placement<'_> {
    /// Draws over the area, with the draw's blend.
    fn draw(&self, program: &Program, mesh: &Mesh) -> Result<()> {
        let state = state_for(program);
        let state = self.draw.blend.map_or(state, |blend| state.blend(blend));
        self.target.region(self.area)?.draw(program, mesh, &state)
    }

    /// The scale and offset from the area's coordinates to the picture's.
    fn window(&self, is_flipped: bool) -> [f64; 4] {
        let (draw, area) = (self.draw, self.area);
        let (size, corner) = (draw.size.map(f64::from), [area.x, area.y]);
        let [width, height] = [0, 1].map(|i| f64::from(area.size()[i]) / size[i]);
        let [x, y] = [0, 1].map(|i| (f64::from(corner[i]) - draw.origin[i] as f64) / size[i]);
        let window = [width, height, x, y];
        if is_flipped { flipped(window) } else { window }
    }

    /// Tells a step where its pixels are.
    fn place(&self, uniforms: &StepUniforms, is_flipped: bool) {
        let corner = self.target.area().origin();
        let [width, height] = self.draw.size.map(|side| side as f32);
        let [x, y] = [0, 1].map(|i| (corner[i] + self.draw.origin[i]) as f32);
        let (up, bottom) = if is_flipped {
            (-1.0, y + height)
        } else {
            (1.0, -y)
        };
        let window = self.window(is_flipped);
        uniforms.window.set(window.map(|number| number as f32));
        uniforms.scale.set([1.0, up, 1.0, 1.0]);
        uniforms.shift.set([-x, bottom, 0.0, 0.0]);
        uniforms.size.set([width, height]);
    }
}

/// Turns on the clip distances that a program writes, as a user cannot give an effect a draw state.
fn state_for(program: &Program) -> DrawState {
    DrawState::new().clip_distances(program.clip_distances())
}

fn flipped([width, height, x, y]: [f64; 4]) -> [f64; 4] {
    [width, -height, x, 1.0 - y]
}

impl Drawer<'_> {
    fn numbers(&self, step: &Step) -> &[f64] {
        &self.values.numbers[step.numbers.clone()]
    }

    fn textures(&self, step: &Step) -> impl Iterator<Item = Option<Sampled>> {
        self.textures[step.reads.clone()].iter().cloned()
    }

    /// Each of a pass's uniforms, with its numbers.
    fn uniforms<'p>(
        &self,
        step: &Step,
        pass: &'p ShaderPass,
    ) -> impl Iterator<Item = (&'p str, &[f64])> {
        let mut rest = self.numbers(step);
        let uniforms = pass.fed(self.values.has_dropped);
        uniforms.map(move |one| (&*one.name, rest.split_off(..one.count).unwrap_or_default()))
    }

    /// The premultiplied colour that a panel is laid on.
    fn below(&self, placement: &Placement) -> [f32; 4] {
        let below = &self.values.numbers[placement.draw.background.clone()];
        std::array::from_fn(|i| below.get(i).map_or(0.0, |&part| part as f32))
    }

    /// Draws the triangle if the program's samplers were `set`. A texture may be a host's, so none is kept.
    fn finish(&self, program: &Program, set: Result<()>, placement: &Placement) -> Result<()> {
        let drawn = set.and_then(|()| placement.draw(program, self.triangle));
        program.unset_textures();
        drawn
    }

    pub fn clear(&self, step: &Step, target: &Framebuffer) -> Result<()> {
        target.clear_color(std::array::from_fn(|i| self.numbers(step)[i] as f32))
    }

    pub fn filter(
        &self,
        filter: FilterPass,
        step: &Step,
        program: &Program,
        placement: &Placement,
    ) -> Result<()> {
        let mut rest = self.numbers(step);
        let is_flipped = self.plan.reads[step.reads.start].is_flipped;
        for &(name, count) in filter.uniforms() {
            match (name, rest.split_off(..count).unwrap_or_default()) {
                ("Window", &[width, height, x, y]) if is_flipped => {
                    program.set_numbers(name, &flipped([width, height, x, y]))?
                }
                ("Step", &[x, y]) if is_flipped => program.set_numbers(name, &[x, -y])?,
                (_, numbers) => program.set_numbers(name, numbers)?,
            }
        }
        let mut samplers = ["Source", "Other"]
            .into_iter()
            .zip(self.textures(step).flatten());
        let set = samplers.try_for_each(|(name, texture)| program.set_texture(name, texture));
        self.finish(program, set, placement)
    }

    /// Draws a pass with its own program.
    pub fn as_written(
        &self,
        step: &Step,
        (shader, pass): (&Shader, &ShaderPass),
        objects: &mut PassObjects,
        placement: &Placement,
    ) -> Result<()> {
        for (name, numbers) in self.uniforms(step, pass) {
            objects.program.set_numbers(name, numbers)?;
        }
        // In a persistent target, the pixels that the pass does not write stay as they are.
        let keeps_the_rest = pass.target.is_some_and(|i| shader.targets[i].persistent);
        let mut samplers = objects.samplers.iter().zip(self.textures(step).flatten());
        let drawn = samplers
            .try_for_each(|(sampler, texture)| sampler.set(texture))
            .and_then(|()| {
                if pass.on_mesh {
                    return on_mesh(shader, objects, placement, step.format);
                }
                if !pass.covers && !keeps_the_rest && placement.draw.blend.is_none() {
                    placement.target.clear_color([0.0; 4])?;
                }
                placement.draw(&objects.program, &objects.mesh)
            });
        objects.program.unset_textures();
        drawn
    }

    /// Draws with a merged program. With `lays_on` off, a panel's picture comes out as its effect made it.
    pub fn merged(
        &self,
        steps: &[Step],
        merged: &Merged,
        placement: &Placement,
        lays_on: bool,
    ) -> Result<()> {
        let mut both = steps.iter().zip(&merged.steps);
        let set = both.try_for_each(|(step, uniforms)| {
            let input = self.plan.input_of(step).map(|read| self.plan.reads[read]);
            let reads_flipped = input.is_some_and(|read| read.is_flipped && !read.is_merged);
            match self.plan.pass_of(step) {
                Some((_, pass)) => {
                    placement.place(uniforms, step.is_flipped);
                    let flip = f32::from(reads_flipped);
                    uniforms.flip.set([1.0 - 2.0 * flip, flip]);
                    for (name, (_, numbers)) in uniforms.own.iter().zip(self.uniforms(step, pass)) {
                        name.as_ref()
                            .map_or(Ok(()), |name| merged.program.set_numbers(name, numbers))?;
                    }
                }
                None => placement.place(uniforms, step.is_flipped != reads_flipped),
            }
            if step.work == Work::LayOn {
                uniforms.below.set(self.below(placement));
                let opacity = self.numbers(step)[0] as f32;
                uniforms.opacity.set(if lays_on { opacity } else { -1.0 });
            }
            let samplers = uniforms.samplers.iter().zip(self.textures(step));
            samplers
                .filter_map(|(sampler, texture)| sampler.as_ref().zip(texture))
                .try_for_each(|(sampler, texture)| sampler.set(texture))
        });
        self.finish(&merged.program, set, placement)
    }

    /// Lays on a panel's picture that lies in the corner of `kept`. `merged` has only that step.
    pub fn kept_panel(
        &self,
        step: &Step,
        kept: &Texture2D,
        merged: &Merged,
        placement: &Placement,
    ) -> Result<()> {
        let (uniforms, window) = (&merged.steps[0], placement.window(false));
        let share =
            [0, 1].map(|axis| f64::from(placement.draw.size[axis]) / f64::from(kept.size()[axis]));
        uniforms
            .window
            .set(std::array::from_fn(|i| (window[i] * share[i % 2]) as f32));
        uniforms.opacity.set(self.numbers(step)[0] as f32);
        uniforms.below.set(self.below(placement));
        let mut samplers = uniforms.samplers.iter().flatten();
        let set = samplers.try_for_each(|sampler| sampler.set(kept.sampled(Sampling::NEAREST)));
        self.finish(&merged.program, set, placement)
    }
}

/// Draws a mesh by way of a framebuffer of its own, for its depth and its smooth edges.
fn on_mesh(
    shader: &Shader,
    objects: &mut PassObjects,
    placement: &Placement,
    format: Format,
) -> Result<()> {
    let target = placement.target;
    let (gl, size) = (target.context(), target.size());
    objects
        .multisampled
        .take_if(|own| own.size() != size || own.format() != Some(format));
    let own = match &mut objects.multisampled {
        Some(own) => own,
        empty => empty.insert(Framebuffer::with_samples(gl, size, format, MESH_SAMPLES)?),
    };
    own.clear([0.0, 0.0, 0.0, f32::from(!shader.traits.on_clear)])?;
    let mut state = state_for(&objects.program).depth_test(Compare::Less);
    if placement.draw.skips_back_faces {
        state = state.cull(Face::Back);
    }
    own.draw(&objects.program, &objects.mesh, &state)?;
    own.blit_to(target)
}
