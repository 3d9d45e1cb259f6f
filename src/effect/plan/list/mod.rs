//! Walks the graph, and writes down one draw for each pass, panel and conversion.
//!
//! This list is what an effect means. It is right with no rule applied, only slow.

mod feed;
mod filters;
mod frames;
mod scene;
mod shader;
mod writer;

use super::draws::{Backing, OUTPUT, SurfaceId};
use super::planes::Coding;
use super::precision::rgba;
use crate::effect::model::form::Form;
use crate::effect::model::graph::{Body, Node};
use crate::effect::model::id::TextureId;
use crate::effect::model::video_format::VideoFormat;
use crate::effect::model::wire::Wire;
use crate::effect::moment::Frame;
use crate::gl::{Blend, Format};
pub(super) use writer::Lister;
use writer::{Output, between};

/// What an effect is drawn from, and to.
pub(crate) struct Ends {
    pub input: Option<TextureId>,
    pub size: [u32; 2],
    pub format: Option<Format>,
    /// The output's format, if it is a video frame.
    pub video: Option<VideoFormat>,
    pub is_off_origin: bool,
    pub blend: Option<Blend>,
}

impl Lister {
    pub fn list(&mut self, graph: &Node, ends: &Ends, frame: &Frame) {
        self.plan.clear();
        self.plan.is_off_origin = ends.is_off_origin;
        self.wired.clear();
        let values = &mut self.values;
        values.numbers.clear();
        values.letterings.clear();
        (values.keys, values.is_paused) = (frame.keys, frame.paused);

        let depth = ends.format.map_or(Format::Rgba8, rgba);
        self.surface(Backing::Output, ends.size, depth);
        let mut input = ends.input.map(|input| self.given(input));
        let sized = input.filter(|&input| self.plan.surfaces[input].size == ends.size);
        sized.inspect(|&input| self.plan.surfaces[input].sized_as = OUTPUT);

        // A video frame states its own form.
        let mut forms = graph.forms();
        forms[1] = ends.video.map_or(forms[1], frames::form_for);
        let from = (ends.input).and_then(|input| self.values.textures[&input].coding);
        let both = from.zip(ends.video).filter(|_| sized.is_some());
        let is_paired = both.is_some_and(|(from, to)| from.format.shares_chroma_with(to));
        // A copy runs no shader and clamps nothing, so samples that no colour has come through too.
        let is_copy = both.is_some() && graph.is_copy();
        let is_raw = is_copy && from.is_some_and(|from| !from.format.is_rgb());
        let raw = is_raw.then_some(Format::Rgba32F);
        if let Some((planes, from)) = input.zip(from) {
            let format = raw.unwrap_or(self.depth_for(planes));
            input = Some(self.unpack(planes, Coding { is_paired, ..from }, format));
            forms[0] = from.format.form;
        }

        let packed = ends.video.filter(|format| !format.is_rgba());
        let output = match packed {
            Some(_) => Output::replacing(self.scratch_like(OUTPUT, raw.unwrap_or(depth))),
            None => Output {
                surface: OUTPUT,
                blend: ends.blend,
            },
        };
        match input.filter(|_| is_copy) {
            Some(input) => self.convert(input, between(forms[0], forms[1]), output),
            None => self.node(forms, graph, input, output, frame),
        }
        if let Some(format) = packed {
            let coding = Coding {
                format,
                has_rectangles: false,
                is_paired,
            };
            self.pack(output.surface, coding);
        }
    }

    /// Draws a node over `output`, by way of a surface of its own if it has a scale or a format.
    fn node(
        &mut self,
        [from, to]: [Form; 2],
        node: &Node,
        input: Option<SurfaceId>,
        output: Output,
        frame: &Frame,
    ) {
        if !node.has_own_surface() {
            return self.converted([from, to], node, input, output, frame);
        }
        let (forms, precision) = ([from, Form::default()], self.precision(input, output));
        let result = self.link(forms, node, input, output.surface, precision, frame);
        self.convert(result, between(Form::default(), to), output);
    }

    /// Draws a node to a surface of its own, whose size is a part of that of `sized`. It has the `precision`
    /// of its chain, or else floats that keep every value.
    fn link(
        &mut self,
        forms: [Form; 2],
        node: &Node,
        input: Option<SurfaceId>,
        sized: SurfaceId,
        precision: Format,
        frame: &Frame,
    ) -> SurfaceId {
        let usual = match node.clamps() {
            true => precision,
            false => Format::Rgba32F,
        };
        let (format, scale) = (node.format.unwrap_or(usual), node.scale.unwrap_or(1.0));
        let scaled = |side: u32| ((f64::from(side) * scale).round() as u32).max(1);
        let size = self.plan.surfaces[sized].size.map(scaled);
        let result = match node.scale {
            None => self.scratch_like(sized, format),
            Some(_) => self.surface(Backing::Scratch, size, format),
        };
        let frame = frame.with_pointer(|point| point.map(|at| at * scale));
        self.plan.surfaces[result].precision = node.format.unwrap_or(precision);
        self.converted(forms, node, input, Output::replacing(result), &frame);
        result
    }

    /// Draws a node's body, between the conversions from and to the host's forms.
    fn converted(
        &mut self,
        [from, to]: [Form; 2],
        node: &Node,
        input: Option<SurfaceId>,
        output: Output,
        frame: &Frame,
    ) {
        let may_read = !(node.inputs.is_empty() && node.parts.is_empty());
        let read = input.filter(|_| may_read);
        let input = read
            .map(|input| self.as_shaders_read(input, from))
            .or(input);
        self.wired.push((Wire::InputOf(node.id), input));
        self.wired
            .push((Wire::ResultOf(node.id), Some(output.surface)));
        // A scene is put together with premultiplied alpha, so it does its own converting.
        let own = match &node.body {
            Body::Scene(spec) => return self.scene(node, spec, input, (output, to), frame),
            _ if to == Form::default() => output,
            _ => Output::replacing(self.scratch_for(node, input, output)),
        };
        match &node.body {
            Body::Shader(shader) => self.shader(node, shader, input, own, frame),
            _ => self.chain(&node.parts, input, own, frame),
        }
        if own.surface != output.surface {
            self.convert(own.surface, between(Form::default(), to), output);
        }
    }

    /// A surface for a node's result on its way to `output`. It clamps only what `output` or the node would.
    fn scratch_for(&mut self, node: &Node, input: Option<SurfaceId>, output: Output) -> SurfaceId {
        let result = self.scratch_like(output.surface, self.format_for(node, input, output));
        self.plan.surfaces[result].precision = self.precision(input, output);
        result
    }

    fn chain(
        &mut self,
        links: &[Node],
        mut input: Option<SurfaceId>,
        output: Output,
        frame: &Frame,
    ) {
        let Some((last, others)) = links.split_last() else {
            return;
        };
        let precision = self.precision(input, output);
        for link in others {
            input = Some(self.link(link.forms(), link, input, output.surface, precision, frame));
        }
        self.node(last.forms(), last, input, output, frame);
    }
}
