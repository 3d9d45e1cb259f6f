//! Runs one frame: makes the draws of a plan in order, each with its textures.

use std::collections::HashMap;
use std::rc::Rc;

use super::changes::{Action, Changes, panel_id};
use super::draw::{Drawer, Placement};
use super::geometry::Geometry;
use super::objects::ShaderObjects;
use super::pictures::OwnPictures;
use super::pool::{self, Canvas, Pool};
use super::programs::{LAY_ON, Programs, is_merged};
use super::shapes;
use super::targets::{self, TargetTextures};
use super::texture::Textures;
use crate::Result;
use crate::effect::VideoFrame;
use crate::effect::ends::Destination;
use crate::effect::model::shader::ShaderId;
use crate::effect::plan::draws::{Backing, Draw, Plan, Read, Step, Values, Work};
use crate::gl::{Context, Framebuffer, Mesh, Primitive, Program, Sampled};

/// All the GL objects of an effect.
pub(crate) struct Runner {
    gl: Context,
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

    pub fn gl(&self) -> &Context {
        &self.gl
    }

    /// Takes over the GL objects of a shader that has just been loaded.
    pub fn add(&mut self, shader: ShaderId, objects: ShaderObjects) {
        self.objects.insert(shader, objects);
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
        self.objects
            .values_mut()
            .flat_map(|objects| &mut objects.stores)
            .for_each(TargetTextures::reset);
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
                if action != Action::LayKeptPanel {
                    self.gather_textures(plan, values, draw, output)?;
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
        for used in plan
            .shaders
            .iter()
            .filter(|used| self.changes.is_needed[used.targets.clone()].contains(&true))
        {
            let (objects, surfaces) = (
                objects(&mut self.objects, used.shader.id),
                &plan.surfaces[used.targets.clone()],
            );
            objects.is_new = targets::fit(
                &self.gl,
                &mut objects.stores,
                &used.shader.targets,
                surfaces,
            )?;
        }
        Ok(())
    }

    /// A paused frame does not advance feedback.
    fn is_paused(&self, plan: &Plan, values: &Values, draw: &Draw) -> bool {
        let Backing::Target { shader, target } = plan.surfaces[draw.target].backing else {
            return false;
        };
        let shader = &plan.shaders[shader].shader;
        values.is_paused && shader.targets[target].is_feedback && !self.objects[&shader.id].is_new
    }

    fn gather_textures(
        &mut self,
        plan: &Plan,
        values: &Values,
        draw: &Draw,
        output: Destination,
    ) -> Result<()> {
        for read in plan
            .steps_of(draw)
            .iter()
            .flat_map(|step| step.reads.clone())
        {
            if !plan.reads[read].is_merged {
                self.sampled[read] = Some(self.texture(plan, values, plan.reads[read], output)?);
            }
        }
        Ok(())
    }

    fn texture(
        &mut self,
        plan: &Plan,
        values: &Values,
        read: Read,
        output: Destination,
    ) -> Result<Sampled> {
        let (surface, sampling) = (&plan.surfaces[read.surface], read.sampling);
        Ok(
            match (surface.backing, &self.changes.canvases[read.surface]) {
                (Backing::Scratch, Some(canvas)) => canvas.texture.sampled(sampling),
                (Backing::Given(texture), _) => {
                    self.textures[&texture].sampled(read.plane, sampling)
                }
                (Backing::Samples, _) => frame(output)
                    .whole()?
                    .1
                    .expect("only Y'CbCr is subsampled")
                    .sampled(sampling),
                (Backing::Target { shader, target }, _) => {
                    self.objects[&plan.shaders[shader].shader.id].stores[target].sampled(sampling)
                }
                (Backing::TestCard, _) => self
                    .pictures
                    .test_card(&self.gl, surface.size)?
                    .sampled(sampling),
                (Backing::Keyboard, _) => self
                    .pictures
                    .keyboard(&self.gl, values.keys)?
                    .sampled(sampling),
                #[cfg(feature = "text")]
                (Backing::Lettering { shader, values: i }, _) => {
                    let own = objects(&mut self.objects, plan.shaders[shader].shader.id);
                    let lettering = own.lettering.as_mut().expect("`link` has made it");
                    let texture =
                        lettering.texture(&self.gl, surface.size, values.letterings[i])?;
                    texture.sampled(sampling)
                }
                (Backing::Black, _) => self.pictures.black(&self.gl)?.sampled(sampling),
                (Backing::Blank(dimension), _) => self
                    .pictures
                    .blank(&self.gl, dimension)?
                    .sampled(0, sampling),
                _ => {
                    unreachable!("a plan reads only what it has drawn or was given")
                }
            },
        )
    }

    fn target(&mut self, plan: &Plan, draw: &Draw, output: Destination) -> Result<Framebuffer> {
        let surface = &plan.surfaces[draw.target];
        Ok(
            match (surface.backing, &mut self.changes.canvases[draw.target]) {
                // Shaders write stored values, which an sRGB target must not encode again.
                (Backing::Output, _) => output.framebuffer()?.with_srgb(false),
                (Backing::Plane(plane), _) => frame(output).targets()?[plane].clone(),
                (Backing::Target { shader, target }, _) => {
                    self.objects[&plan.shaders[shader].shader.id].stores[target]
                        .next()
                        .target
                        .clone()
                }
                (_, Some(canvas)) => canvas.target.clone(),
                (_, empty) => empty
                    .insert(self.pool.take(&self.gl, surface)?)
                    .target
                    .clone(),
            },
        )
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
        let (steps, placement) = (
            plan.steps_of(draw),
            Placement::of(plan, values, draw, target),
        );
        let merged = || self.programs.merged(plan, steps, draw.is_unweighed);
        if let Some(kept) = kept {
            if let Action::KeepPanel(hash) = action {
                kept.holds.set(None);
                drawer.merged(
                    steps,
                    merged(),
                    &Placement::whole(draw.size, &kept.target),
                    false,
                )?;
                kept.holds.set(Some(hash));
            }
            let lay_on = self.programs.merged(plan, &[LAY_ON], false);
            return drawer.kept_panel(&steps[steps.len() - 1], &kept.texture, lay_on, &placement);
        }
        if draw.skips_laying {
            let steps = &steps[..steps.len() - 1];
            return drawer.merged(
                steps,
                self.programs.merged(plan, steps, draw.is_unweighed),
                &placement,
                true,
            );
        }
        let step = &steps[0];
        match step.work {
            Work::Clear => drawer.clear(step, target),
            Work::Filter(filter) => {
                drawer.filter(filter, step, self.programs.filter(filter), &placement)
            }
            Work::Shader { shader, pass } if !is_merged(steps, draw.is_unweighed) => {
                let shader = &plan.shaders[shader].shader;
                let (own, objects) = (
                    &shader.passes[pass],
                    &mut objects(&mut self.objects, shader.id).passes[pass],
                );
                let keeps_the_rest = own
                    .target
                    .is_some_and(|target| shader.targets[target].target.persistent);
                drawer.as_written(step, own, objects, &placement, keeps_the_rest)
            }
            _ => drawer.merged(steps, merged(), &placement, true),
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
        let (format, most) = (
            plan.steps[draw.steps.end - 2].format,
            self.gl.limits().texture_size(),
        );
        let suits = |canvas: &Canvas| {
            canvas.texture.format() == format && pool::suits(canvas.texture.size(), draw.size)
        };
        if draw.size.iter().any(|&side| side >= most) {
            return Ok(None);
        }
        if !panel.canvas.as_deref().is_some_and(suits) {
            panel.canvas = Some(Rc::new(Canvas::new(
                &self.gl,
                draw.size.map(|side| side + 1),
                format,
            )?));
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
