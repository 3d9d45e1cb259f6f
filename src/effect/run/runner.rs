//! Runs one frame: makes the draws of a plan in order, each with its textures.

use std::collections::HashMap;
use std::rc::Rc;

use super::changes::{Action, Changes, panel_id};
use super::draw::{Drawer, PassObjects, Placement};
use super::geometry::Geometry;
#[cfg(feature = "text")]
use super::lettering::Lettering;
use super::pictures::OwnPictures;
use super::pool::{self, Canvas, Pool};
use super::programs::{LAY_ON, Programs, is_merged};
use super::shapes;
use super::targets::{self, TargetTextures};
use super::texture::Textures;
use crate::Result;
use crate::effect::VideoFrame;
use crate::effect::ends::Destination;
use crate::effect::model::id::ShaderId;
use crate::effect::model::parameter::Parameter;
use crate::effect::model::shader::Shader;
use crate::effect::plan::draws::{Backing, Draw, Plan, Read, Step, Values, Work};
use crate::gl::{Context, Framebuffer, Mesh, Primitive, Program, Sampled};

/// All the GL objects of an effect.
pub(crate) struct Runner {
    pub gl: Context,
    pub textures: Textures,
    objects: HashMap<ShaderId, ShaderObjects>,
    programs: Programs,
    triangle: Mesh,
    pool: Pool,
    pictures: OwnPictures,
    changes: Changes,
    /// See [`Drawer::textures`].
    sampled: Vec<Option<Sampled>>,
}

/// The GL objects of one shader.
struct ShaderObjects {
    passes: Vec<PassObjects>,
    /// The textures of each of the shader's targets.
    stores: Vec<TargetTextures>,
    /// Whether a target had to start again in this frame.
    is_new: bool,
    #[cfg(feature = "text")]
    lettering: Option<Lettering>,
}

impl Runner {
    pub fn new(gl: &Context) -> Self {
        Self {
            gl: gl.clone(),
            textures: Textures::new(),
            objects: HashMap::new(),
            programs: Programs::default(),
            triangle: Mesh::empty(gl, Primitive::Triangles, 3),
            pool: Pool::default(),
            pictures: OwnPictures::default(),
            changes: Changes::default(),
            sampled: Vec::new(),
        }
    }

    /// Takes over the GL objects of a shader that has just been loaded with these parameters.
    #[cfg_attr(not(feature = "text"), expect(unused_variables))]
    pub fn add(
        &mut self,
        shader: &Shader,
        passes: Vec<PassObjects>,
        parameters: &[Parameter],
    ) -> Result<()> {
        let objects = ShaderObjects {
            passes,
            stores: Vec::from_iter(shader.targets.iter().map(TargetTextures::new)),
            is_new: false,
            #[cfg(feature = "text")]
            lettering: Lettering::of(parameters)?,
        };
        self.objects.insert(shader.id, objects);
        Ok(())
    }

    /// Acts on a new value for a built-in's text parameter. On an error nothing has changed.
    pub fn set_text(&mut self, shader: ShaderId, parameter: &str, text: &str) -> Result<()> {
        let own = objects(&mut self.objects, shader);
        #[cfg(feature = "text")]
        if let Some(lettering) = &mut own.lettering {
            return match parameter {
                "Font" => lettering.set_font(text),
                _ => lettering.set_text(text),
            };
        }
        debug_assert_eq!(parameter, "Shape");
        let (model, pass) = (shapes::open(text)?, &mut own.passes[0]);
        let (program, triangles) = (&pass.program, Primitive::Triangles);
        pass.mesh =
            Geometry::Model(&model).mesh(&self.gl, program, triangles, &[], &mut Vec::new())?;
        Ok(())
    }

    /// Takes over the shaders and textures of an effect that becomes a part of this one.
    pub fn adopt(&mut self, part: Runner) {
        self.objects.extend(part.objects);
        self.textures.extend(part.textures);
    }

    /// The program of a shader's step, as it was written.
    pub fn program_of(&self, plan: &Plan, step: &Step) -> Option<&Program> {
        let Work::Shader { shader, pass } = step.work else {
            return None;
        };
        Some(&self.objects[&plan.shaders[shader].shader.id].passes[pass].program)
    }

    /// Forgets the frames so far.
    pub fn reset(&mut self) {
        for objects in self.objects.values_mut() {
            objects.stores.iter_mut().for_each(TargetTextures::reset);
        }
    }

    /// Compiles what the plan needs. It returns `false` if the frame must be planned again.
    pub fn compile(&mut self, plan: &Plan) -> Result<bool> {
        let is_whole = self.programs.compile(&self.gl, plan)?;
        // A picture that turns opaque, or stops being so, changes which program draws it.
        let mut merged = self.programs.all_merged();
        merged.try_for_each(|program| self.triangle.prepare_for(program))?;
        Ok(is_whole)
    }

    pub fn run(&mut self, plan: &Plan, values: &Values, output: Destination) -> Result<()> {
        let drawn = self.draw_all(plan, values, output);
        self.sampled.clear();
        self.changes.end_frame(plan, drawn.is_ok());
        self.pool.end_frame(plan);
        self.pictures.end_frame(plan);
        drawn
    }

    fn draw_all(&mut self, plan: &Plan, values: &Values, output: Destination) -> Result<()> {
        self.changes
            .begin_frame(&self.gl, plan, values, &mut self.pool)?;
        self.check_media(plan)?;
        self.fit_targets(plan)?;
        self.sampled.resize(plan.reads.len(), None);
        for (i, draw) in plan.draws.iter().enumerate() {
            let action = self.changes.actions[i];
            if action != Action::Skip && !self.is_paused(plan, values, draw) {
                let reads = (plan.steps_of(draw).iter()).flat_map(|step| step.reads.clone());
                for i in
                    reads.filter(|&i| action != Action::LayKeptPanel && !plan.reads[i].is_merged)
                {
                    self.sampled[i] = Some(self.texture(plan, values, plan.reads[i], output)?);
                }
                let target = self.target(plan, draw, output)?;
                self.draw(plan, values, draw, action, &target)?;
                self.finish_target(plan, draw)?;
            }
            for read in plan.reads_of(draw) {
                let surface = &plan.surfaces[read.surface];
                if surface.is_reused && surface.uses.last_read == i {
                    self.changes.canvases[read.surface] = None;
                }
            }
        }
        Ok(())
    }

    fn check_media(&self, plan: &Plan) -> Result<()> {
        for (surface, is_needed) in plan.surfaces.iter().zip(&self.changes.is_needed) {
            if let (Backing::Missing { shader, slot }, true) = (surface.backing, is_needed) {
                let slot = &plan.shaders[shader].shader.slots[slot];
                slot.refusal.clone().map_or(Ok(()), Err)?;
            }
        }
        Ok(())
    }

    fn fit_targets(&mut self, plan: &Plan) -> Result<()> {
        for used in &plan.shaders {
            let (shader, targets) = (&used.shader, &used.targets);
            if self.changes.is_needed[targets.clone()].contains(&true) {
                let own = objects(&mut self.objects, shader.id);
                let surfaces = &plan.surfaces[targets.clone()];
                own.is_new = targets::fit(&self.gl, &mut own.stores, &shader.targets, surfaces)?;
            }
        }
        Ok(())
    }

    /// Whether a draw is left out because the frame is paused, which must not advance feedback.
    fn is_paused(&self, plan: &Plan, values: &Values, draw: &Draw) -> bool {
        let Backing::Target { shader, target } = plan.surfaces[draw.target].backing else {
            return false;
        };
        let shader = &plan.shaders[shader].shader;
        values.is_paused && shader.targets[target].is_feedback && !self.objects[&shader.id].is_new
    }

    /// The texture that a read samples.
    fn texture(
        &mut self,
        plan: &Plan,
        values: &Values,
        read: Read,
        output: Destination,
    ) -> Result<Sampled> {
        let (gl, surface, sampling) = (&self.gl, &plan.surfaces[read.surface], read.sampling);
        Ok(
            match (surface.backing, &self.changes.canvases[read.surface]) {
                (Backing::Scratch, Some(canvas)) => canvas.texture.sampled(sampling),
                (Backing::Given(id), _) => self.textures[&id].sampled(read.plane, sampling),
                (Backing::Samples, _) => {
                    let (_, samples) = frame(output).whole()?;
                    samples
                        .expect("only Y'CbCr is subsampled")
                        .sampled(sampling)
                }
                (Backing::Target { shader, target }, _) => {
                    self.objects[&plan.shaders[shader].shader.id].stores[target].sampled(sampling)
                }
                #[cfg(feature = "text")]
                (Backing::Lettering { shader, values: i }, _) => {
                    let own = objects(&mut self.objects, plan.shaders[shader].shader.id);
                    let lettering = own.lettering.as_mut().expect("`link` has made it");
                    let texture = lettering.texture(gl, surface.size, values.letterings[i])?;
                    texture.sampled(sampling)
                }
                (Backing::Keyboard, _) => {
                    self.pictures.keyboard(gl, values.keys)?.sampled(sampling)
                }
                _ => self.pictures.still(gl, surface)?.sampled(0, sampling),
            },
        )
    }

    /// The framebuffer that a draw goes to.
    fn target(&mut self, plan: &Plan, draw: &Draw, output: Destination) -> Result<Framebuffer> {
        let surface = &plan.surfaces[draw.target];
        let canvas = match (surface.backing, &mut self.changes.canvases[draw.target]) {
            // Shaders write stored values, which an sRGB target must not encode again.
            (Backing::Output, _) => return Ok(output.framebuffer()?.with_srgb(false)),
            (Backing::Plane(plane), _) => return Ok(frame(output).targets()?[plane].clone()),
            (Backing::Target { shader, target }, _) => {
                self.objects[&plan.shaders[shader].shader.id].stores[target].next()
            }
            (_, Some(canvas)) => canvas,
            (_, empty) => empty.insert(self.pool.take(&self.gl, surface)?),
        };
        Ok(canvas.target.clone())
    }

    fn finish_target(&mut self, plan: &Plan, draw: &Draw) -> Result<()> {
        let surface = &plan.surfaces[draw.target];
        match (surface.backing, &self.changes.canvases[draw.target]) {
            (Backing::Target { shader, target }, _) => {
                let shader = &plan.shaders[shader].shader;
                objects(&mut self.objects, shader.id).stores[target].drawn(&shader.targets[target])
            }
            (_, Some(canvas)) if surface.has_mipmaps => canvas.texture.generate_mipmaps(),
            _ => Ok(()),
        }
    }

    fn draw(
        &mut self,
        plan: &Plan,
        values: &Values,
        draw: &Draw,
        action: Action,
        target: &Framebuffer,
    ) -> Result<()> {
        let kept = self.panel_canvas(plan, draw, action)?;
        let drawer = Drawer {
            plan,
            values,
            textures: &self.sampled,
            triangle: &self.triangle,
        };
        let (steps, area) = (plan.steps_of(draw), plan.area_of(draw));
        let placement = Placement { target, draw, area };
        let merged = |steps| self.programs.merged(plan, steps, draw.is_unweighed);
        if let Some(kept) = kept {
            if let Action::KeepPanel(hash) = action {
                let (target, size, area) = (&kept.target, draw.size, draw.size.into());
                let draw = &Draw {
                    size,
                    ..Draw::default()
                };
                kept.holds.set(None);
                drawer.merged(
                    steps,
                    merged(steps),
                    &Placement { target, draw, area },
                    false,
                )?;
                kept.holds.set(Some(hash));
            }
            let lay_on = self.programs.merged(plan, &[LAY_ON], false);
            return drawer.kept_panel(&steps[steps.len() - 1], &kept.texture, lay_on, &placement);
        }
        let step = &steps[0];
        match step.work {
            Work::Clear => drawer.clear(step, target),
            Work::Filter(filter) => {
                drawer.filter(filter, step, self.programs.filter(filter), &placement)
            }
            Work::Shader { shader, pass } if !is_merged(steps, draw.is_unweighed) => {
                let shader = &plan.shaders[shader].shader;
                let objects = &mut objects(&mut self.objects, shader.id).passes[pass];
                drawer.as_written(step, (shader, &shader.passes[pass]), objects, &placement)
            }
            _ => {
                let steps = &steps[..steps.len() - usize::from(draw.skips_laying)];
                drawer.merged(steps, merged(steps), &placement, true)
            }
        }
    }

    /// The texture that keeps a panel's picture, if this frame draws to it or from it.
    fn panel_canvas(
        &mut self,
        plan: &Plan,
        draw: &Draw,
        action: Action,
    ) -> Result<Option<Rc<Canvas>>> {
        let id = panel_id(plan, draw).filter(|_| action != Action::Draw);
        let Some(panel) = id.and_then(|id| self.changes.panels.get_mut(&id)) else {
            return Ok(None);
        };
        // A panel that slides is a pixel wider in some frames, which must not take a new texture.
        let format = plan.steps[draw.steps.end - 2].format;
        let most = self.gl.limits().texture_size();
        let suits = |canvas: &Canvas| {
            canvas.texture.format() == format && pool::suits(canvas.texture.size(), draw.size)
        };
        if draw.size.iter().any(|&side| side >= most) {
            return Ok(None);
        }
        if !panel.canvas.as_deref().is_some_and(suits) {
            let canvas = Canvas::new(&self.gl, draw.size.map(|side| side + 1), format)?;
            panel.canvas = Some(Rc::new(canvas));
        }
        Ok(panel.canvas.clone())
    }
}

fn frame(output: Destination<'_>) -> &VideoFrame {
    output
        .frame()
        .expect("only the plan for a video frame has planes")
}

fn objects(all: &mut HashMap<ShaderId, ShaderObjects>, id: ShaderId) -> &mut ShaderObjects {
    all.get_mut(&id)
        .expect("a runner has adopted every shader of its graph")
}
