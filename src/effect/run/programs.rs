//! The programs that a plan needs beside the shaders' own: merged ones, and filters.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::hash::{DefaultHasher, Hash, Hasher};

use crate::Result;
use crate::effect::plan::draws::FilterPass::{
    self, Average, Fade, Gaussian, Halve, Quarter, ShortGaussian,
};
use crate::effect::plan::draws::{Plan, Step, Work};
use crate::effect::plan::merged_text;
use crate::error::bail;
use crate::gl::{Context, Format, Program, SamplerUniform, Shader, Uniform};
use crate::source::{Source, Stage};

/// A step that lays a kept panel on. It belongs to no plan.
pub(super) const LAY_ON: Step = Step {
    work: Work::LayOn,
    numbers: 0..0,
    reads: 0..1,
    is_flipped: false,
    can_flip_input: false,
    format: Format::Rgba8,
};

#[derive(Default)]
pub(super) struct Programs {
    /// The merged programs, by their [`key`].
    merged: HashMap<u64, Merged>,
    /// Panels with the same effect share a program. Every uniform is set for every draw.
    by_text: HashMap<[String; 2], Program>,
    filters: HashMap<FilterPass, Program>,
}

/// A program of [`merged_text::program`].
pub(super) struct Merged {
    pub program: Program,
    pub steps: Vec<StepUniforms>,
}

pub(super) struct StepUniforms {
    /// The name that each of the shader's uniforms has in the merged program, if it is still active.
    pub own: Vec<Option<String>>,
    /// The sampler for each of the step's reads, if it is still active.
    pub samplers: Vec<Option<SamplerUniform>>,
    pub window: Uniform<[f32; 4]>,
    pub scale: Uniform<[f32; 4]>,
    pub shift: Uniform<[f32; 4]>,
    pub size: Uniform<[f32; 2]>,
    pub flip: Uniform<[f32; 2]>,
    pub opacity: Uniform<f32>,
    pub below: Uniform<[f32; 4]>,
}

/// Whether these steps are drawn by a merged program, and not by a shader's own or a filter.
pub(super) fn is_merged(steps: &[Step], is_unweighed: bool) -> bool {
    let [step] = steps else { return true };
    match step.work {
        Work::Clear | Work::Filter(_) => false,
        Work::Shader { .. } => step.can_flip_input || is_unweighed,
        _ => true,
    }
}

/// Feeds `state` what a step does, whatever its place in the plan is.
pub(super) fn hash_work(plan: &Plan, step: &Step, state: &mut DefaultHasher) {
    match step.work {
        Work::Shader { shader, pass } => {
            (u8::MAX, plan.shaders[shader].shader.id, pass).hash(state)
        }
        work => work.hash(state),
    }
}

/// Hashes all that a merged program's text depends on.
fn key(plan: &Plan, steps: &[Step], is_unweighed: bool) -> u64 {
    let mut state = DefaultHasher::new();
    for (i, step) in steps.iter().enumerate() {
        hash_work(plan, step, &mut state);
        let is_turned = step.is_flipped != steps[0].is_flipped;
        let clamps = merged_text::clamps(steps, i);
        (step.can_flip_input, is_turned, clamps).hash(&mut state);
    }
    is_unweighed.hash(&mut state);
    state.finish()
}

impl Programs {
    /// Compiles all that the plan needs with any values of the parameters. If the driver refuses a
    /// merged text, this marks its shaders and returns `false`: there has to be a new plan.
    pub fn compile(&mut self, gl: &Context, plan: &Plan) -> Result<bool> {
        let shrinks = [false, true].map(|weighs| [Halve(weighs), Quarter(weighs)]);
        let blurs = (shrinks.into_iter().flatten())
            .chain([Gaussian, Fade])
            .chain(FilterPass::RADII.map(ShortGaussian));
        for filter in (blurs.filter(|_| plan.may_blur)).chain(plan.may_average.then_some(Average)) {
            if let Entry::Vacant(entry) = self.filters.entry(filter) {
                let vertex = crate::source!("../../../glsl/effects/passes/screen.vert");
                entry.insert(Program::new(gl, vertex, filter_source(filter))?);
            }
        }
        // A scene's lowest panel may be drawn without its last step.
        let variants = plan.draws.iter().flat_map(|draw| {
            let steps = plan.steps_of(draw);
            let panel =
                (draw.is_lowest && steps.len() > 1).then(|| (&steps[..steps.len() - 1], true));
            [(steps, false)].into_iter().chain(panel)
        });
        for (steps, is_panel) in variants {
            if steps[steps.len() - 1].work == Work::LayOn {
                self.merge(gl, plan, &[LAY_ON], false)?;
            }
            let weighs = steps.iter().any(|step| plan.weighs(step));
            for is_unweighed in [false, weighs]
                .into_iter()
                .filter(|&variant| is_merged(steps, variant) || is_panel)
            {
                if let Err(error) = self.merge(gl, plan, steps, is_unweighed) {
                    return refuse(plan, steps, error);
                }
            }
        }
        Ok(true)
    }

    pub fn merged(&self, plan: &Plan, steps: &[Step], is_unweighed: bool) -> &Merged {
        &self.merged[&key(plan, steps, is_unweighed)]
    }

    pub fn all_merged(&self) -> impl Iterator<Item = &Program> {
        self.by_text.values()
    }

    pub fn filter(&self, filter: FilterPass) -> &Program {
        &self.filters[&filter]
    }

    fn merge(
        &mut self,
        gl: &Context,
        plan: &Plan,
        steps: &[Step],
        is_unweighed: bool,
    ) -> Result<()> {
        let key = key(plan, steps, is_unweighed);
        if self.merged.contains_key(&key) {
            return Ok(());
        }
        let texts = merged_text::program(plan, steps, is_unweighed);
        let program = match self.by_text.get(&texts) {
            Some(program) => program.clone(),
            None => {
                let mut program = Program::create(gl)?;
                for (stage, text) in [Stage::Vertex, Stage::Fragment].into_iter().zip(&texts) {
                    let source = Source::new("<merged passes>", text);
                    program = program.attach(&Shader::new(gl, stage, source)?);
                }
                // The mistakes of its parts were reported when they were loaded.
                program.link_with(&[])?
            }
        };
        let uniforms = |(i, step)| step_uniforms(&program, plan, step, &merged_text::prefix(i));
        let steps: Vec<_> = (0..).zip(steps).map(uniforms).collect::<Result<_>>()?;

        let samplers = (program.uniforms().iter()).filter(|one| one.glsl_type().scalar().is_none());
        let active: usize = samplers.map(|one| one.array_len().unwrap_or(1)).sum();
        let supplied = steps.iter().flat_map(|step| &step.samplers).flatten();
        if active != supplied.count() {
            bail!(Link, "it reads a picture that its parts do not");
        }
        self.by_text.insert(texts, program.clone());
        self.merged.insert(key, Merged { program, steps });
        Ok(())
    }
}

/// Keeps the shaders of a refused text apart from now on. If it has none, the error stands.
fn refuse(plan: &Plan, steps: &[Step], error: crate::Error) -> Result<bool> {
    let mut shaders = steps
        .iter()
        .filter_map(|step| plan.pass_of(step))
        .peekable();
    if shaders.peek().is_none() {
        return Err(error);
    }
    log::debug!("the driver refuses a merged shader, so its parts are drawn one by one: {error}");
    shaders.for_each(|(shader, _)| {
        shader
            .kept_apart
            .set(Some("is in a merged text that the driver refused"))
    });
    Ok(false)
}

fn step_uniforms(
    program: &Program,
    plan: &Plan,
    step: &Step,
    prefix: &str,
) -> Result<StepUniforms> {
    let named = |name: &str| format!("{prefix}{name}");
    let sampler =
        |name: &str| (program.sampler(&named(name)).ok()).filter(SamplerUniform::is_active);
    let is_active = |name: &String| program.uniforms().iter().any(|one| one.name() == name);
    let (own, samplers) = match plan.pass_of(step) {
        Some((_, pass)) => (
            pass.uniforms
                .iter()
                .map(|uniform| Some(named(&uniform.name)).filter(is_active))
                .collect(),
            (pass.samplers.iter().zip(&plan.reads[step.reads.clone()]))
                .map(|(own, read)| sampler(&own.uniform).filter(|_| !read.is_merged))
                .collect(),
        ),
        None => (
            Vec::new(),
            (0..step.reads.len())
                .map(|i| sampler(&format!("{i}source")))
                .collect(),
        ),
    };
    Ok(StepUniforms {
        own,
        samplers,
        window: program.uniform(&named("0window"))?,
        scale: program.uniform(&named("0scale"))?,
        shift: program.uniform(&named("0shift"))?,
        size: program.uniform(&named("0size"))?,
        flip: program.uniform(&named("0flip"))?,
        below: program.uniform(&named("0below"))?,
        opacity: program.uniform(&named("0opacity"))?,
    })
}

fn filter_source(filter: FilterPass) -> Source {
    let shrink = || crate::source!("../../../glsl/effects/passes/shrink.frag");
    match filter {
        Average => crate::source!("../../../glsl/effects/passes/average.frag"),
        Halve(weighs) => shrink().define("FACTOR", 2).define("WEIGHS", weighs),
        Quarter(weighs) => shrink().define("FACTOR", 4).define("WEIGHS", weighs),
        ShortGaussian(radius) => crate::source!("../../../glsl/effects/passes/short_gaussian.frag")
            .define("RADIUS", radius),
        Gaussian => crate::source!("../../../glsl/effects/passes/gaussian.frag"),
        Fade => crate::source!("../../../glsl/effects/passes/fade.frag"),
    }
}
