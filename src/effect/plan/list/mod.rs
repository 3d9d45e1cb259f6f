//! Walks the graph, and writes down one draw for each pass, panel and conversion.
//!
//! This list is what an effect means. It is right with no rule applied, only slow.

mod feed;
mod filters;
mod scene;
mod shader;
mod writer;

use super::draws::{Backing, OUTPUT, SurfaceId};
use super::precision::rgba;
use crate::effect::model::form::Form;
use crate::effect::model::graph::{Body, Node};
use crate::effect::model::texture::TextureId;
use crate::effect::moment::Frame;
use crate::gl::{Blend, Format};
pub(super) use writer::Lister;
use writer::{Output, between};

/// What an effect is drawn from, and to.
pub(crate) struct Ends {
    pub input: Option<TextureId>,
    pub size: [u32; 2],
    pub format: Option<Format>,
    pub is_off_origin: bool,
    pub blend: Option<Blend>,
}

impl Lister {
    pub fn list(&mut self, graph: &Node, ends: &Ends, frame: &Frame) {
        self.plan.clear();
        self.plan.is_off_origin = ends.is_off_origin;
        let values = &mut self.values;
        values.numbers.clear();
        values.letterings.clear();
        (values.keys, values.is_paused) = (frame.keys, frame.paused);

        let surface = self.surface(
            Backing::Output,
            ends.size,
            ends.format.map_or(Format::Rgba8, rgba),
        );
        let input = ends.input.map(|input| self.given(input));
        if let Some(input) = input.filter(|&input| self.plan.surfaces[input].size == ends.size) {
            self.plan.surfaces[input].sized_as = OUTPUT;
        }
        self.node(
            graph,
            input,
            Output {
                surface,
                blend: ends.blend,
            },
            frame,
        );
    }

    /// A node's body, between the conversions from and to the host's forms.
    fn node(&mut self, node: &Node, input: Option<SurfaceId>, output: Output, frame: &Frame) {
        let input = input.map(|input| match node.inputs.is_empty() {
            true => input,
            false => self.as_shaders_read(input, node.input_form),
        });
        // A scene is put together with premultiplied alpha, so it does its own converting.
        if node.output_form == Form::default() || matches!(node.body, Body::Scene(_)) {
            return self.body(node, input, output, frame);
        }
        let result = self.scratch_like(output.surface, self.precision(input, output));
        self.body(node, input, Output::replacing(result), frame);
        self.convert(result, between(Form::default(), node.output_form), output);
    }

    fn body(&mut self, node: &Node, input: Option<SurfaceId>, output: Output, frame: &Frame) {
        match &node.body {
            Body::Shader(shader) => self.shader(node, shader, input, output, frame),
            Body::Scene(spec) => self.scene(node, spec, input, output, frame),
            Body::Chain => self.chain(&node.parts, input, output, frame),
        }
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
        let format = self.precision(input, output);
        for link in others {
            let result = self.scratch_like(output.surface, format);
            self.node(link, input, Output::replacing(result), frame);
            input = Some(result);
        }
        self.node(last, input, output, frame);
    }
}
