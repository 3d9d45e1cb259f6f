//! One shader's draws: its passes, and the copies of its pictures that they want.

use std::rc::Rc;

use super::feed::{Feeder, Variables};
use super::filters::Blurred;
use super::writer::{Lister, Output, between};
use crate::effect::model::definition::{Binding, Dimension, Feed, Image, LETTERING};
use crate::effect::model::form::{Alpha, Form};
use crate::effect::model::graph::Node;
use crate::effect::model::parameter::Parameter;
use crate::effect::model::shader::Shader;
use crate::effect::moment::Frame;
use crate::effect::plan::draws::{
    Backing, Conversion, OUTPUT, Read, ShaderUse, Surface, SurfaceId, Work,
};
use crate::effect::plan::precision::{rgba, with_headroom};
use crate::gl::{Format, Sampling};

/// What the passes of one shader share in one frame.
struct PassContext<'a> {
    shader: &'a Shader,
    /// The shader's index in [`Plan::shaders`](crate::effect::plan::draws::Plan::shaders).
    index: usize,
    variables: Variables<'a>,
    first_target: SurfaceId,
    /// The input, averaged if it is shown smaller.
    shown: Option<SurfaceId>,
    blurred: Blurred,
    node: &'a Node,
}

impl Lister {
    pub(super) fn shader(
        &mut self,
        node: &Node,
        shader: &Rc<Shader>,
        input: Option<SurfaceId>,
        output: Output,
        frame: &Frame,
    ) {
        let index = self.plan.shaders.len();
        let size = self.plan.surfaces[output.surface].size;
        let variables = Variables {
            parameters: &node.parameters,
            frame,
            size,
        };
        self.fill_slots(node, shader, input, size);
        // A stand-in that a pass draws gives way to the input.
        let target_in = |slot: usize| {
            let is_given = shader.input == Some(slot) && input.is_some();
            shader.target_in(slot, &node.pictures).filter(|_| !is_given)
        };
        let input = shader.input.filter(|&slot| target_in(slot).is_none());
        let input = input.map(|slot| self.slots[slot]);
        let format = self.format_for(node, input, output);
        let first_target = self.plan.surfaces.len();
        self.add_targets(shader, &variables, format);
        for (slot, surface) in self.slots.iter_mut().enumerate() {
            *surface = target_in(slot).map_or(*surface, |target| first_target + target);
        }

        let shown = input.map(|input| self.as_shown(shader, input, output.surface, &variables));
        if let Some((slot, shown)) = shader.input.zip(shown) {
            self.slots[slot] = shown;
        }
        let blurred = match input.zip(shown).zip(shader.sigma) {
            Some(((input, shown), sigma)) => {
                let sigma = node.parameters[sigma].value[0];
                self.blur([input, shown], sigma, size, format)
            }
            None => Blurred::NOT,
        };
        let context = PassContext {
            shader,
            index,
            variables,
            first_target,
            shown,
            blurred,
            node,
        };
        self.passes(&context, output, format);
    }

    /// Lists the passes. The last goes through a surface of `format` if it cannot draw straight to `output`.
    fn passes(&mut self, context: &PassContext, output: Output, format: Format) {
        let (shader, first_target) = (context.shader, context.first_target);
        let mut result = output.surface;
        for (i, pass) in shader.passes.iter().enumerate() {
            let would_be_misled =
                pass.depends_on_position && output.surface == OUTPUT && self.plan.is_off_origin;
            let onto = match pass.target {
                Some(target) => Output::replacing(first_target + target),
                None if pass.on_mesh || would_be_misled => {
                    Output::replacing(self.scratch_like(output.surface, format))
                }
                None => output,
            };
            self.pass(context, i, onto);
            result = onto.surface;
        }
        if result != output.surface {
            let mut form = Form::default();
            if shader.traits.on_clear {
                form.alpha = Alpha::Premultiplied;
            }
            self.convert(result, between(form, Form::default()), output);
        }
    }

    /// Finds what each slot shows: what it was set to, the input, its fallback, or the test card.
    fn fill_slots(
        &mut self,
        node: &Node,
        shader: &Shader,
        input: Option<SurfaceId>,
        size: [u32; 2],
    ) {
        self.slots.clear();
        for (slot, (picture, own)) in node.pictures.iter().zip(&shader.slots).enumerate() {
            let given = input.filter(|_| shader.input == Some(slot));
            let surface = match (self.set_picture(picture, size).or(given), picture.fallback) {
                (Some(surface), _) => surface,
                (_, Some(texture)) => self.given(texture),
                // This blank is a placeholder until the shader's targets have their surfaces.
                _ if shader.target_in(slot, &node.pictures).is_some() => {
                    self.surface(Backing::Blank(Dimension::D2), [1, 1], Format::Rgba8)
                }
                _ if own.refusal.is_some() => {
                    let shader = self.plan.shaders.len();
                    self.surface(Backing::Missing { shader, slot }, [0; 2], Format::Rgba8)
                }
                _ => self.test_card(size),
            };
            let surface = match own.dimension {
                Dimension::D2 => self.as_shaders_read(surface, Form::default()),
                _ => surface,
            };
            self.slots.push(surface);
        }
    }

    fn add_targets(&mut self, shader: &Rc<Shader>, variables: &Variables, precision: Format) {
        let first = self.plan.surfaces.len();
        for (target, own) in shader.targets.iter().enumerate() {
            let size = [0, 1].map(|axis| match &own.size[axis] {
                Some(formula) => (variables.evaluate(formula) as u32).max(1),
                None => variables.size[axis],
            });
            let backing = Backing::Target {
                shader: self.plan.shaders.len(),
                target,
            };
            let id = self.surface(backing, size, own.format.unwrap_or(precision));
            self.plan.surfaces[id].is_dynamic = shader.has_feedback();
        }
        self.plan.shaders.push(ShaderUse {
            shader: shader.clone(),
            targets: first..self.plan.surfaces.len(),
            is_kept_apart: shader.kept_apart.get().is_some(),
        });
    }

    /// Averages a built-in's input down to the size at which its `ScaleMethod` shows it.
    fn as_shown(
        &mut self,
        shader: &Shader,
        input: SurfaceId,
        output: SurfaceId,
        variables: &Variables,
    ) -> SurfaceId {
        let from = &self.plan.surfaces[input];
        let to = &self.plan.surfaces[output];
        let pass = &shader.passes[0];
        if !shader.traits.is_builtin || pass.on_mesh || from.sized_as == to.sized_as {
            return input;
        }
        self.plan.may_average = true;
        let method = pass.uniforms.iter().find(|one| one.name == "ScaleMethod");
        let method = match method.map(|uniform| &uniform.feed) {
            Some(Feed::Parameter(i)) => variables.parameters[*i].value[0],
            Some(Feed::Expression(formula)) => variables.evaluate(formula),
            _ => 0.0,
        };
        // The zoom is the one that `ResizeUV` works out in GLSL.
        let stretch @ [x, y] =
            [0, 1].map(|axis| f64::from(to.size[axis]) / f64::from(from.size[axis]));
        let zoom = match method as u8 {
            0 => stretch,
            1 => [x.min(y); 2],
            2 => [x.max(y); 2],
            _ => [1.0; 2],
        };
        // The picture and the target are centred, so their pixels line up if their sizes differ by an even
        // number.
        let size = [0, 1].map(|axis| {
            let (own, available) = (f64::from(from.size[axis]), f64::from(to.size[axis]));
            let shown = available + 2.0 * ((own * zoom[axis] - available) / 2.0).round();
            match zoom[axis] < 1.0 {
                true => shown.min(own).max(1.0) as u32,
                false => from.size[axis],
            }
        });
        self.average(input, size)
    }

    fn pass(&mut self, context: &PassContext, index: usize, output: Output) {
        let (shader, pass) = (context.shader, &context.shader.passes[index]);
        let mut reads = std::mem::take(&mut self.pending);
        reads.clear();
        reads.extend(pass.samplers.iter().map(|one| self.read_for(context, one)));
        let (traits, parameters) = (shader.traits, context.variables.parameters);
        let is_on_opaque = (context.shown).is_none_or(|input| self.plan.surfaces[input].is_opaque);
        let is_faded = |one: &Parameter| one.name.ends_with("Alpha") && one.value != [1.0];
        let keeps_opacity = traits.is_builtin
            && pass.covers
            && !pass.on_mesh
            && is_on_opaque
            && !parameters.iter().any(is_faded)
            && (pass.samplers.iter()).all(|one| one.image != Image::Lettering);
        // All that is left to a blur's own shader is to magnify, to undo the weighing by alpha and to fade.
        let size = self.plan.surfaces[output.surface].size;
        let is_whole = |blurred: SurfaceId| {
            self.plan.surfaces[blurred].size == size
                && context.blurred.window == Blurred::NOT.window
        };
        let only_copies = keeps_opacity
            && traits.copies == Some(Image::Blurred)
            && context.node.fed.is_empty()
            && context.blurred.surface.is_some_and(is_whole);

        let work = Work::Shader {
            shader: context.index,
            pass: index,
        };
        let draw = self.draw(work, &reads, &[], output);
        draw.is_solid = traits.on_clear && is_on_opaque && shows_only_front_faces(parameters);
        draw.only_copies = only_copies;
        self.pending = reads;
        self.feed(context, index, output.surface);
        let is_opaque = keeps_opacity || pass.inline.as_ref().is_ok_and(|inline| inline.is_opaque);
        self.plan.surfaces[output.surface].is_opaque =
            is_opaque && pass.target.is_none() && output.blend.is_none();
    }

    /// Finds or makes the surface that a sampler reads.
    fn read_for(&mut self, context: &PassContext, sampler: &Binding) -> Read {
        let surface = match (sampler.image, context.shown) {
            (Image::Slot(slot), _) => return self.read_slot(context, sampler, slot),
            (Image::Target(target), _) => context.first_target + target,
            (Image::Keyboard, _) => self.surface(Backing::Keyboard, [256, 3], Format::R8),
            (Image::Lettering, _) => self.lettering(context),
            (Image::Black, _) => self.surface(Backing::Black, [1, 1], Format::Rgba8),
            (Image::Blurred, Some(shown)) => context.blurred.surface.unwrap_or(shown),
            (Image::Blank | Image::Blurred, _) => {
                self.surface(Backing::Blank(sampler.dimension), [1, 1], Format::Rgba8)
            }
        };
        Read::new(surface, sampler.sampling)
    }

    fn read_slot(&mut self, context: &PassContext, sampler: &Binding, slot: usize) -> Read {
        let (shader, mut surface) = (context.shader, self.slots[slot]);
        // The binding of an open channel is meant for a picture, and does not hold while it shows a buffer.
        let is_buffer = matches!(self.plan.surfaces[surface].backing, Backing::Target { .. });
        if is_buffer && shader.slots[slot].open_channel.is_some() {
            return Read::new(surface, Sampling::LINEAR);
        }
        // A texture that the user has set may say how it is read. The built-ins filter in their own way.
        let set = (context.node.pictures[slot].set).filter(|_| !shader.traits.is_builtin);
        let chosen = set.and_then(|texture| self.values.textures[&texture].sampling);
        if sampler.dimension == Dimension::D2 {
            surface = self.adapted(surface, sampler, chosen);
        }
        Read::new(surface, chosen.unwrap_or(sampler.sampling))
    }

    fn lettering(&mut self, context: &PassContext) -> SurfaceId {
        let parameters = context.variables.parameters;
        let named = |name: &&str| parameters.iter().find(|one| one.name == *name);
        let mut numbers = LETTERING
            .iter()
            .filter_map(named)
            .flat_map(|one| &one.value);
        let backing = Backing::Lettering {
            shader: context.index,
            values: self.values.letterings.len(),
        };
        let numbers = std::array::from_fn(|_| numbers.next().copied().unwrap_or_default());
        self.values.letterings.push(numbers);
        self.surface(backing, context.variables.size, Format::R8)
    }

    /// Copies a picture if a binding wants it flipped, decoded or with mipmaps. Its own texture is never changed.
    fn adapted(
        &mut self,
        picture: SurfaceId,
        binding: &Binding,
        chosen: Option<Sampling>,
    ) -> SurfaceId {
        let (upside_down, decode_srgb) = (binding.upside_down, binding.decode_srgb);
        let Surface {
            format, backing, ..
        } = self.plan.surfaces[picture];
        let mipmaps = chosen.map_or(binding.mipmaps, Sampling::reads_mipmaps);
        let has_own_mipmaps = chosen.is_some() && matches!(backing, Backing::Given(_));
        let needs_copy = (mipmaps && !has_own_mipmaps) || upside_down || decode_srgb;
        if !needs_copy || matches!(backing, Backing::Missing { .. }) {
            return picture;
        }
        let widened = if decode_srgb { with_headroom } else { rgba };
        let copy = self.scratch_like(picture, widened(format));
        self.plan.surfaces[copy].has_mipmaps = mipmaps;
        let conversion = Conversion {
            decode_srgb,
            ..Conversion::default()
        };
        self.convert(picture, (conversion, upside_down), Output::replacing(copy));
        copy
    }

    /// Works out the uniforms of the step that was added last.
    fn feed(&mut self, context: &PassContext, pass: usize, target: SurfaceId) {
        let (plan, values, slots) = (&mut self.plan, &mut self.values, &self.slots);
        let pass = &context.shader.passes[pass];
        let size_of = |image| {
            let surface = match image {
                Image::Slot(slot) => &plan.surfaces[slots[slot]],
                Image::Target(target) => &plan.surfaces[context.first_target + target],
                Image::Keyboard => return [256, 3, 1],
                Image::Blank | Image::Black | Image::Blurred | Image::Lettering => return [0; 3],
            };
            match surface.backing {
                Backing::Given(texture) => values.textures[&texture].size,
                Backing::Missing { .. } => [0; 3],
                _ => [surface.size[0], surface.size[1], 1],
            }
        };
        let feeder = Feeder {
            variables: &context.variables,
            resolution: plan.surfaces[target].size,
            on_mesh: pass.on_mesh,
            bounds: pass.bounds,
            blurred: &context.blurred,
            size_of: &size_of,
        };
        for uniform in pass.fed(values.has_dropped) {
            let start = values.numbers.len();
            values.numbers.resize(start + uniform.count, 0.0);
            let numbers = &mut values.numbers[start..];
            match context.node.fed.iter().find(|set| set.name == uniform.name) {
                Some(set) => numbers
                    .iter_mut()
                    .zip(&set.value)
                    .for_each(|(to, from)| *to = *from),
                None => feeder.fill(&uniform.feed, numbers, uniform.glsl_type.rows()),
            }
        }
        // No uniform reads this count. It changes the draw's hash when a text or a shape has been set.
        values.numbers.push(context.node.texts_set as f64);
        if let Some(step) = plan.steps.last_mut() {
            step.numbers.end = values.numbers.len();
        }
    }
}

/// Whether the model of the built-in `shape` is closed, not inside out, and wholly in front of the eye.
fn shows_only_front_faces(parameters: &[Parameter]) -> bool {
    let named = |name: &str| parameters.iter().find(|one| one.name == name);
    let numbers = |name| named(name).map_or(&[][..], |one| &one.value);
    let is_closed = |shape: &str| ["sphere", "cube", "torus"].contains(&shape);
    let placing = ["Scale", "Bend", "Position", "Perspective"].map(numbers);
    let [&[x, y, z], &[0.0], &[_, _, forwards], &[perspective]] = placing else {
        return false;
    };
    // `shape.vert` clips at a depth of 64, and just before the eye.
    let nearest = forwards + x.hypot(y).hypot(z);
    named("Shape")
        .and_then(Parameter::text)
        .is_some_and(is_closed)
        && x * y * z > 0.0
        && nearest * (perspective + 1.0 / 64.0) < 1.0
}
