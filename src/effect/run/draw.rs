//! Makes one draw: sets its uniforms and its textures, and calls GL.

use super::objects::PassObjects;
use super::programs::{Merged, StepUniforms};
use crate::Result;
use crate::effect::model::shader::ShaderPass;
use crate::effect::plan::draws::{Draw, FilterPass, Plan, Step, Values, Work};
use crate::gl::{
    Blend, Compare, DrawState, Face, Format, Framebuffer, Mesh, Program, Rect, Sampled, Sampling,
    Texture2D,
};

/// A mesh is drawn with as many samples as every OpenGL 4 driver has.
const MESH_SAMPLES: u32 = 4;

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
    /// The picture's corner on the target, its size, and the part of the target that it covers.
    pub origin: [i64; 2],
    pub size: [u32; 2],
    pub area: Rect,
    pub blend: Option<Blend>,
    /// The premultiplied colour that a panel is laid on.
    pub below: [f32; 4],
    pub skips_back_faces: bool,
}

impl<'a> Placement<'a> {
    pub fn of(plan: &Plan, values: &Values, draw: &Draw, target: &'a Framebuffer) -> Self {
        let below = &values.numbers[draw.background.clone()];
        Self {
            target,
            origin: draw.origin,
            size: draw.size,
            area: plan.area_of(draw),
            blend: draw.blend,
            below: std::array::from_fn(|i| below.get(i).map_or(0.0, |&part| part as f32)),
            skips_back_faces: draw.skips_back_faces,
        }
    }

    /// Places a whole picture in the corner of a target.
    pub fn whole(size: [u32; 2], target: &'a Framebuffer) -> Self {
        Self {
            target,
            origin: [0; 2],
            size,
            area: size.into(),
            blend: None,
            below: [0.0; 4],
            skips_back_faces: false,
        }
    }

    fn draw(&self, program: &Program, mesh: &Mesh) -> Result<()> {
        let state = state_for(program);
        let state = self.blend.map_or(state, |blend| state.blend(blend));
        self.target.region(self.area)?.draw(program, mesh, &state)
    }

    /// The scale and offset from the area's coordinates to the picture's.
    fn window(&self, is_flipped: bool) -> [f64; 4] {
        let ([width, height], area) = (self.size.map(f64::from), self.area);
        let [x, y] = [
            f64::from(area.x) - self.origin[0] as f64,
            f64::from(area.y) - self.origin[1] as f64,
        ];
        let window = [
            f64::from(area.width) / width,
            f64::from(area.height) / height,
            x / width,
            y / height,
        ];
        if is_flipped { flipped(window) } else { window }
    }

    /// Tells a step where its pixels are.
    fn place(&self, uniforms: &StepUniforms, is_flipped: bool) {
        let (corner, [width, height]) = (
            self.target.area().origin(),
            self.size.map(|side| side as f32),
        );
        let [x, y] = [0, 1].map(|i| (corner[i] + self.origin[i]) as f32);
        uniforms
            .window
            .set(self.window(is_flipped).map(|number| number as f32));
        uniforms
            .scale
            .set([1.0, if is_flipped { -1.0 } else { 1.0 }, 1.0, 1.0]);
        uniforms
            .shift
            .set([-x, if is_flipped { y + height } else { -y }, 0.0, 0.0]);
        uniforms.size.set([width, height]);
    }
}

/// A user cannot give an effect a draw state, so the clip distances that its shader writes are on.
fn state_for(program: &Program) -> DrawState {
    DrawState::new().clip_distances(program.clip_distances())
}

fn flipped([width, height, x, y]: [f64; 4]) -> [f64; 4] {
    [width, -height, x, 1.0 - y]
}

/// A texture may be a host's, and must not be kept beyond the draw.
fn then_unset(program: &Program, drawn: Result<()>) -> Result<()> {
    program.unset_textures();
    drawn
}

impl Drawer<'_> {
    fn numbers(&self, step: &Step) -> &[f64] {
        &self.values.numbers[step.numbers.clone()]
    }

    fn textures(&self, step: &Step) -> impl Iterator<Item = Option<Sampled>> {
        self.textures[step.reads.clone()].iter().cloned()
    }

    /// The numbers of each of a pass's uniforms.
    fn uniforms(&self, step: &Step, pass: &ShaderPass) -> impl Iterator<Item = &[f64]> {
        let mut rest = self.numbers(step);
        pass.fed(self.values.has_dropped)
            .map(move |uniform| rest.split_off(..uniform.count).unwrap_or_default())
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
        let (mut rest, is_flipped) = (
            self.numbers(step),
            self.plan.reads[step.reads.start].is_flipped,
        );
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
        then_unset(
            program,
            set.and_then(|()| placement.draw(program, self.triangle)),
        )
    }

    /// Draws a pass with its own program. `keeps_the_rest` leaves the pixels that it does not write as they
    /// are.
    pub fn as_written(
        &self,
        step: &Step,
        pass: &ShaderPass,
        objects: &mut PassObjects,
        placement: &Placement,
        keeps_the_rest: bool,
    ) -> Result<()> {
        for (uniform, numbers) in pass
            .fed(self.values.has_dropped)
            .zip(self.uniforms(step, pass))
        {
            objects.program.set_numbers(&uniform.name, numbers)?;
        }
        let mut samplers = objects.samplers.iter().zip(self.textures(step).flatten());
        let drawn = samplers
            .try_for_each(|(sampler, texture)| sampler.set(texture))
            .and_then(|()| {
                if pass.on_mesh {
                    return on_mesh(pass, objects, placement, step.format);
                }
                if !pass.covers && !keeps_the_rest && placement.blend.is_none() {
                    placement.target.clear_color([0.0; 4])?;
                }
                placement.draw(&objects.program, &objects.mesh)
            });
        then_unset(&objects.program, drawn)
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
                    uniforms.flip.set(if reads_flipped {
                        [-1.0, 1.0]
                    } else {
                        [1.0, 0.0]
                    });
                    for (name, numbers) in uniforms.own.iter().zip(self.uniforms(step, pass)) {
                        name.as_ref()
                            .map_or(Ok(()), |name| merged.program.set_numbers(name, numbers))?;
                    }
                }
                None => placement.place(uniforms, step.is_flipped != reads_flipped),
            }
            if step.work == Work::LayOn {
                uniforms.below.set(placement.below);
                uniforms.opacity.set(if lays_on {
                    self.numbers(step)[0] as f32
                } else {
                    -1.0
                });
            }
            let samplers = uniforms.samplers.iter().zip(self.textures(step));
            samplers
                .filter_map(|(sampler, texture)| sampler.as_ref().zip(texture))
                .try_for_each(|(sampler, texture)| sampler.set(texture))
        });
        then_unset(
            &merged.program,
            set.and_then(|()| placement.draw(&merged.program, self.triangle)),
        )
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
            [0, 1].map(|axis| f64::from(placement.size[axis]) / f64::from(kept.size()[axis]));
        uniforms
            .window
            .set(std::array::from_fn(|i| (window[i] * share[i % 2]) as f32));
        uniforms.opacity.set(self.numbers(step)[0] as f32);
        uniforms.below.set(placement.below);
        let mut samplers = uniforms.samplers.iter().flatten();
        let set = samplers.try_for_each(|sampler| sampler.set(kept.sampled(Sampling::NEAREST)));
        then_unset(
            &merged.program,
            set.and_then(|()| placement.draw(&merged.program, self.triangle)),
        )
    }
}

/// A mesh is drawn to a framebuffer of its own first, for its depth and its smooth edges.
fn on_mesh(
    pass: &ShaderPass,
    objects: &mut PassObjects,
    placement: &Placement,
    format: Format,
) -> Result<()> {
    let (target, size) = (placement.target, placement.target.size());
    objects
        .multisampled
        .take_if(|own| own.size() != size || own.format() != Some(format));
    let own = match &mut objects.multisampled {
        Some(own) => own,
        empty => empty.insert(Framebuffer::with_samples(
            target.context(),
            size,
            format,
            MESH_SAMPLES,
        )?),
    };
    own.clear([0.0, 0.0, 0.0, f32::from(!pass.on_clear)])?;
    let mut state = state_for(&objects.program).depth_test(Compare::Less);
    if placement.skips_back_faces {
        state = state.cull(Face::Back);
    }
    own.draw(&objects.program, &objects.mesh, &state)?;
    own.blit_to(target)
}
