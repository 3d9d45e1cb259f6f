//! Puts a program's module together.

use glowline::__private::{Member, Signature};
use glowline::Stage;

use crate::arguments::Arguments;
use crate::names::{self, Items};
use crate::uniforms::Uniforms;
use crate::{Outcome, blocks, files};

/// The code that is the same for every program.
const PROGRAM: &str = r#"
    /// The program, with its uniforms looked up. It derefs to the plain `Program`.
    #[derive(Clone)]
    pub struct Program(::glowline::__private::Resolved);

    impl Program {
        /// Compiles and links the text that is built in. It fails on what only a driver can tell.
        pub fn new(context: &::glowline::Context) -> ::glowline::Result<Self> {
            ::glowline::__private::Resolved::new(context, &RECIPE).map(Self)
        }

        /// Takes a program that you have compiled and linked step by step. It fails unless its
        /// uniforms, blocks, attributes and outputs are those of this module.
        pub fn from_linked(program: ::glowline::Program) -> ::glowline::Result<Self> {
            ::glowline::__private::Resolved::from_linked(program, &RECIPE).map(Self)
        }
    }

    impl ::core::ops::Deref for Program {
        type Target = ::glowline::Program;

        #[inline]
        fn deref(&self) -> &::glowline::Program {
            &self.0.program
        }
    }

    impl ::core::fmt::Debug for Program {
        fn fmt(&self, formatter: &mut ::core::fmt::Formatter) -> ::core::fmt::Result {
            ::core::fmt::Debug::fmt(&self.0.program, formatter)
        }
    }

    impl ::glowline::Reload for Program {
        fn watch(&mut self, visit: &mut dyn ::core::ops::FnMut(&mut ::glowline::__private::Watch)) {
            ::glowline::Reload::watch(&mut self.0, visit)
        }

        fn reload_if_due(&mut self) -> ::glowline::Result<bool> {
            ::glowline::Reload::reload_if_due(&mut self.0)
        }
    }
"#;

const DRAW: &str = r#"
    /// Sets the uniforms and draws, as `Framebuffer::draw` does.
    #[inline]
    pub fn draw<'m>(
        &self,
        target: &impl ::glowline::typed::Target<Outputs>,
        mesh: impl ::core::convert::Into<::glowline::Draw<'m>>,
        uniforms: &Uniforms,
        state: &::glowline::DrawState,
    ) -> ::glowline::Result<()> {
        self.set_uniforms(uniforms)?;
        ::glowline::typed::Target::framebuffer(target).draw(&self.0.program, mesh, state)
    }

    /// Says what `draw` would do with these arguments, as `Framebuffer::explain` does.
    pub fn explain<'m>(
        &self,
        target: &impl ::glowline::typed::Target<Outputs>,
        mesh: impl ::core::convert::Into<::glowline::Draw<'m>>,
        uniforms: &Uniforms,
        state: &::glowline::DrawState,
    ) -> ::glowline::Result<::glowline::Explanation> {
        self.set_uniforms(uniforms)?;
        ::glowline::typed::Target::framebuffer(target).explain(&self.0.program, mesh, state)
    }

    /// Lists what the fragment shader of that `draw` does at a pixel, as `Framebuffer::probe` does.
    pub fn probe<'m>(
        &self,
        target: &impl ::glowline::typed::Target<Outputs>,
        mesh: impl ::core::convert::Into<::glowline::Draw<'m>>,
        uniforms: &Uniforms,
        state: &::glowline::DrawState,
        pixel: [u32; 2],
    ) -> ::glowline::Result<::glowline::Probe> {
        self.set_uniforms(uniforms)?;
        ::glowline::typed::Target::framebuffer(target).probe(&self.0.program, mesh, state, pixel)
    }
"#;

const DISPATCH: &str = r#"
    /// Sets the uniforms and runs this many work groups, as the plain program's `dispatch` does.
    #[inline]
    pub fn dispatch(&self, groups: [u32; 3], uniforms: &Uniforms) -> ::glowline::Result<()> {
        self.set_uniforms(uniforms)?;
        self.0.program.dispatch(groups)
    }
"#;

/// All that stands in the module.
pub fn code(arguments: &Arguments) -> Outcome {
    let (signature, recipe) = files::read(arguments)?;
    let is_compute = arguments.stages[0].0 == Stage::Compute;
    let mut items = Items::default();
    for name in ["Program", "Uniforms", "Outputs"] {
        items.reserve(name);
    }
    add_attributes(&mut items, &signature.attributes, &arguments.per_instance)?;
    let Uniforms {
        names,
        by_setter,
        by_name,
        ..
    } = Uniforms::declare(&mut items, &signature.uniforms, arguments.is_glam)?;
    let paths = Vec::from_iter(arguments.stages.iter().map(|(_, path)| format!("`{path}`")));
    Ok(format!(
        "#![doc = {doc:?}]
        #![allow(dead_code, unused, non_snake_case, non_upper_case_globals, clippy::all, clippy::pedantic, rustdoc::all)]

        static RECIPE: ::glowline::__private::Recipe = ::glowline::__private::Recipe {{ {recipe} names: {names:?} }};
        {PROGRAM}
        impl Program {{
            {run}

            /// Sets the uniforms, for whatever is done with the plain program next.
            #[inline]
            pub fn set_uniforms(&self, uniforms: &Uniforms) -> ::glowline::Result<()> {{
                let program = &self.0.program;
                {by_name}
                let mut setter = self.0.setter();
                {by_setter}
                ::glowline::Result::Ok(())
            }}
        }}
        {sources} {ends} {types}",
        doc = format!("The program of {}.", paths.join(", ")),
        names = names.map(|list| list.join(" ")),
        run = if is_compute { DISPATCH } else { DRAW },
        sources = sources(&arguments.stages),
        ends = ends(&signature, is_compute),
        types = items.code,
    ))
}

fn add_attributes(
    items: &mut Items,
    attributes: &[Member],
    per_instance: &[String],
) -> Outcome<()> {
    let is_named = |member: &Member, name: &String| {
        *name == member.name || *name == names::snake_case(&member.name)
    };
    if let Some(name) = per_instance
        .iter()
        .find(|name| !attributes.iter().any(|member| is_named(member, name)))
    {
        let all = Vec::from_iter(attributes.iter().map(|member| &*member.name)).join(", ");
        return Err(format!(
            "`per_instance` names `{name}`, and the vertex shader's inputs are: {all}"
        )
        .into());
    }
    if let Some(member) = attributes
        .iter()
        .find(|member| !blocks::is_numbers(&member.shape))
    {
        return Err(format!(
            "the attribute `{}` is not made of numbers, so no mesh can feed it",
            member.name
        )
        .into());
    }
    let (of_instance, of_vertex) = names::fields(attributes)
        .into_iter()
        .partition(|(member, _)| per_instance.iter().any(|name| is_named(member, name)));
    let doc = "The attributes of a vertex, for `Mesh::vertices`.";
    blocks::attributes(items, "Vertex", doc, of_vertex);
    let doc = "The attributes of an instance, for `Mesh::per_instance`.";
    blocks::attributes(items, "Instance", doc, of_instance);
    Ok(())
}

/// A function for each shader, such as `vertex_source`. Further ones of a stage get a number.
fn sources(stages: &[(Stage, String)]) -> String {
    let function = |(index, (stage, path)): (usize, &(Stage, String))| {
        let earlier = stages[..index]
            .iter()
            .filter(|(other, _)| other == stage)
            .count();
        let number = if earlier > 0 {
            format!("_{}", earlier + 1)
        } else {
            String::new()
        };
        let name = names::snake_case(&format!("{stage:?}Source{number}"));
        let doc = format!("`{path}` with its includes and defines, to compile step by step.");
        format!(
            "#[doc = {doc:?}] pub fn {name}() -> ::glowline::Source {{ RECIPE.source({index}) }}"
        )
    };
    stages.iter().enumerate().map(function).collect()
}

/// The outputs, or the size of a work group.
fn ends(signature: &Signature, is_compute: bool) -> String {
    let outputs = signature
        .outputs
        .iter()
        .map(|&scalar| blocks::numbers(scalar, 1, 1) + ",");
    match signature.work_group {
        Some(size) => format!("#[doc = \"The size of a work group.\"] pub const WORK_GROUP: [u32; 3] = {size:?};"),
        None if is_compute => String::new(),
        None => format!(
            "/// The kind of number of each output, by location. A typed target's formats must match them.
            pub type Outputs = ({});",
            String::from_iter(outputs)
        ),
    }
}
