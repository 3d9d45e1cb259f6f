//! A set of varyings, declared once and written out for each stage.

use std::collections::HashSet;
use std::fmt::Write;
use std::sync::Arc;

use crate::error::bail;
use crate::source::{Edits, Expanded, Node, Setting, Source, Stage, Varying, check_varyings};
use crate::{ErrorKind, Result};

/// The file name under which the generated GLSL appears in messages.
const GENERATED: &str = "<varyings>";

/// Varyings declared once in Rust, with locations assigned. [`Source::varyings`] writes them into each stage.
///
/// Stages that match by location need not share names, so a geometry or tessellation stage can go in between a vertex
/// and a fragment shader with no change to either. For `vec2 uv`:
///
/// | Stage | Reads | Writes | `pass_varyings` sets all the outputs |
/// | --- | --- | --- | --- |
/// | Vertex | | `uv` | |
/// | Tessellation control | `uv_in[i]` | `uv[gl_InvocationID]` | `pass_varyings()` |
/// | Tessellation evaluation | `uv_in[i]` | `uv` | `pass_varyings(gl_TessCoord)` for triangles, `(gl_TessCoord.xy)` for quads |
/// | Geometry | `uv_in[i]` | `uv` | `pass_varyings(i)`, before each `EmitVertex()` |
/// | Fragment | `uv` | | |
///
/// A shader may also declare some of them itself, under these names. They are then given their locations.
///
/// ```
/// use glowline::{Source, Stage, Varyings};
///
/// let varyings = Varyings::new(["vec2 uv", "mat3 basis", "flat int id"])?;
/// let geometry = Source::from(
///     "#version 410
///     layout(triangles) in;
///     layout(triangle_strip, max_vertices = 3) out;
///     void main() {
///         for (int i = 0; i < 3; i++) {
///             pass_varyings(i);
///             gl_Position = gl_in[i].gl_Position;
///             EmitVertex();
///         }
///     }",
/// )
/// .varyings(Stage::Geometry, &varyings);
/// assert!(geometry.expand()?.text().contains("layout(location = 4) flat in int id_in[];"));
/// # Ok::<(), glowline::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Varyings(Arc<[Member]>);

#[derive(Debug)]
struct Member {
    varying: Varying,
    location: u32,
    /// Its interpolation qualifiers, each followed by a space.
    qualifiers: String,
}

impl Varyings {
    /// Takes GLSL declarations without `in` or `out`, such as `"vec2 uv"` or `"noperspective float edge[3]"`.
    ///
    /// Each gets the locations after those of the one before, unless it begins with a `layout(location = …)`. Integers
    /// and doubles are made `flat`. An array that goes through a middle stage needs OpenGL 4.3.
    ///
    /// # Errors
    ///
    /// The kind is [`ErrorKind::Varying`] if a string does not declare one numeric scalar, vector, matrix or array, if
    /// two locations overlap, or if two names are equal with or without `_in`. A string with characters that GLSL does
    /// not have gives [`ErrorKind::Source`].
    pub fn new(declarations: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self> {
        let (mut members, mut names, mut next) = (Vec::new(), HashSet::new(), 0);
        for declaration in declarations {
            let member = Member::parse(declaration.as_ref(), next)?;
            let name = member.varying.name();
            if !names.insert(name.to_owned()) || !names.insert(format!("{name}_in")) {
                bail!(
                    Varying,
                    "the varying `{name}` clashes with another: names must differ, also with `_in` added"
                );
            }
            next = member
                .location
                .saturating_add(member.varying.location_count().unwrap_or(0));
            members.push(member);
        }
        let varyings = Self(members.into());
        let alone = Source::new(GENERATED, "#version 410")
            .varyings(Stage::Vertex, &varyings)
            .expand()?;
        check_varyings(&[(Stage::Vertex, &alone)])?;
        Ok(varyings)
    }

    /// The location that the varying `name` was given.
    pub fn location(&self, name: &str) -> Option<u32> {
        self.0
            .iter()
            .find(|member| member.varying.name() == name)
            .map(|member| member.location)
    }

    pub(in crate::source) fn add_to(&self, stage: Stage, shader: &Expanded) -> Result<Expanded> {
        if stage == Stage::Compute {
            bail!(
                Varying,
                "{} is a compute shader, and those have no varyings",
                shader.name()
            );
        }
        let own = shader.interface(stage);
        let mut edits = Edits::new(shader);
        let (mut preamble, mut unplaced) = (String::new(), Vec::new());
        let is_middle = stage.has_arrayed_inputs();
        let mut add_side = |side: &str, declared: &[Varying], suffix: &str, is_arrayed: bool| {
            let vertices = if is_arrayed { "[]" } else { "" };
            for member in self.0.iter() {
                let (location, qualifiers) = (member.location, &member.qualifiers);
                let name = format!("{}{suffix}", member.varying.name());
                if let Some(declared) = declared.iter().find(|declared| declared.name() == name) {
                    member.check(declared)?;
                    unplaced
                        .extend((declared.location == Setting::Absent).then_some((name, location)));
                    continue;
                }
                let (ty, lengths) = member
                    .varying
                    .type_name()
                    .split_at(member.varying.ty.name.len());
                _ = writeln!(
                    preamble,
                    "layout(location = {location}) {qualifiers}{side} {ty} {name}{vertices}{lengths};"
                );
            }
            Result::<()>::Ok(())
        };
        if stage != Stage::Vertex {
            add_side(
                "in",
                own.inputs(),
                if is_middle { "_in" } else { "" },
                is_middle,
            )?;
        }
        if stage != Stage::Fragment {
            add_side("out", own.outputs(), "", stage == Stage::TessControl)?;
        }
        for declaration in shader.tree().declarations() {
            place(&mut edits, declaration, &unplaced);
        }

        let rewrite = &mut edits.rewrite;
        // 4.10 gave varyings locations and reserved no new word, so a 4.00 shader can simply become one.
        let version = shader.declared_version();
        if version.is_some_and(|version| version.number == 400 && !version.compatibility) {
            rewrite.version("410");
        } else if shader.is_older_than(410) {
            rewrite.directives(
                GENERATED,
                "#extension GL_ARB_separate_shader_objects : enable",
            );
        }
        let has_arrays = self.0.iter().any(|one| !one.varying.ty.lengths.is_empty());
        if is_middle && has_arrays && shader.is_older_than(430) {
            rewrite.directives(GENERATED, "#extension GL_ARB_arrays_of_arrays : enable");
        }
        // The bodies go last: an input array has no size until the shader has named its primitive.
        if shader.tree().needs("pass_varyings") {
            for (signature, body) in self.helpers(stage) {
                _ = writeln!(preamble, "void pass_varyings({signature});");
                rewrite.epilogue(
                    GENERATED,
                    &format!("void pass_varyings({signature}) {{\n{body}}}"),
                );
            }
        }
        rewrite.preamble(GENERATED, &preamble);
        edits.finish()
    }

    /// The parameters and the body of each `pass_varyings` of a stage.
    fn helpers(&self, stage: Stage) -> Vec<(&'static str, String)> {
        let copy = |to: &str, from: &str| {
            let names = self.0.iter().map(|member| member.varying.name());
            names
                .map(|name| format!("    {name}{to} = {name}_in[{from}];\n"))
                .collect()
        };
        let blend = |weights: &[&str]| self.0.iter().map(|member| member.blend(weights)).collect();
        let triangle = ["pass_at.x", "pass_at.y", "pass_at.z"];
        let quad = [
            "(1.0 - pass_at.x) * (1.0 - pass_at.y)",
            "pass_at.x * (1.0 - pass_at.y)",
            "pass_at.x * pass_at.y",
            "(1.0 - pass_at.x) * pass_at.y",
        ];
        match stage {
            Stage::TessControl => vec![("", copy("[gl_InvocationID]", "gl_InvocationID"))],
            Stage::Geometry => vec![("int pass_vertex", copy("", "pass_vertex"))],
            Stage::TessEvaluation => vec![
                ("vec3 pass_at", blend(&triangle)),
                ("vec2 pass_at", blend(&quad)),
            ],
            _ => Vec::new(),
        }
    }
}

impl Member {
    fn parse(declaration: &str, next: u32) -> Result<Self> {
        let declaration = declaration.trim().trim_end_matches(';');
        let shader = Source::new(GENERATED, format!("out {declaration};")).expand()?;
        let whole = shader.tree().root().child(0);
        let is_alone = shader.tree().root().children().count() == 1
            && shader.tree().initialisers().next().is_none();
        let interface = shader.interface(Stage::Vertex);
        let is_usable = |varying: &Varying| {
            varying.ty.numeric().is_some_and(|ty| ty.scalar != 'b')
                && (varying.location_count().is_some() && varying.ty.lengths.len() <= 1)
                && (varying.location != Setting::Unknown && varying.component == Setting::Absent)
                && (varying.block().is_none() && !varying.is_patch())
        };
        let varying = match interface.outputs() {
            [varying] if is_usable(varying) && is_alone => varying.clone(),
            _ => bail!(
                Varying,
                "`{declaration}` is not one varying: write a scalar, vector or matrix type other than bool, then a name, \
                 as in `vec2 uv`, `flat int id` or `float weights[4]`"
            ),
        };
        let has = |word: &&str| whole.is_some_and(|whole| whole.has(word));
        let qualifiers = match varying.ty.numeric() {
            Some(ty) if ty.scalar == 'f' => ["flat", "noperspective", "centroid", "sample"]
                .into_iter()
                .filter(has)
                .flat_map(|word| [word, " "])
                .collect(),
            _ => "flat ".to_owned(),
        };
        Ok(Self {
            location: varying.location().unwrap_or(next),
            varying,
            qualifiers,
        })
    }

    /// Checks a shader's own declaration of this varying.
    fn check(&self, declared: &Varying) -> Result<()> {
        let fault = if declared.block().is_some() {
            "in a block"
        } else if declared.ty.differs_from(&self.varying.ty) {
            "with another type"
        } else if declared
            .location()
            .is_some_and(|location| location != self.location)
        {
            "at another location"
        } else {
            return Ok(());
        };
        let (name, ty, at) = (self.varying.name(), self.varying.type_name(), self.location);
        let file = declared.declared_at().file();
        let summary = format!("{file} does not fit its set of varyings");
        Err(declared
            .error(format!("the shader declares `{}` {fault}", declared.name()))
            .with_note(format!("the set has {ty} {name} at location {at}"))
            .with_help("make the two agree, or leave the declaration to the set")
            .into_error(ErrorKind::Varying, summary))
    }

    /// The statement that sets the output to a weighted sum over the vertices. A flat one takes the first's value.
    fn blend(&self, weights: &[&str]) -> String {
        let name = self.varying.name();
        if self.qualifiers.starts_with("flat") {
            return format!("    {name} = {name}_in[0];\n");
        }
        let (repeat, element) = match self.varying.ty.lengths[..] {
            [Some(length)] => (
                format!("for (int pass_i = 0; pass_i < {length}; pass_i++) "),
                "[pass_i]",
            ),
            _ => (String::new(), ""),
        };
        let terms: Vec<_> = weights
            .iter()
            .zip(0..)
            .map(|(weight, i)| format!("{weight} * {name}_in[{i}]{element}"))
            .collect();
        format!("    {repeat}{name}{element} = {};\n", terms.join(" + "))
    }
}

/// Gives locations to those of a declaration's names that are in `unplaced`, splitting a list of names for it.
fn place(edits: &mut Edits, declaration: Node, unplaced: &[(String, u32)]) {
    let layout = |variable: Node| {
        let (_, location) = unplaced.iter().find(|(name, _)| name == variable.text())?;
        Some(format!("layout(location = {location}) "))
    };
    let mut variables = declaration.variables();
    let is_due =
        declaration.block().is_none() && variables.clone().any(|one| layout(one).is_some());
    let Some(first) = variables.next().filter(|_| is_due) else {
        return;
    };
    let start = declaration.words().start;
    let head = edits.written(start..first.word());
    edits.prefix(start, &layout(first).unwrap_or_default());
    for variable in variables {
        let layout = layout(variable).unwrap_or_default();
        edits.set(variable.word() - 1, format!("; {layout}{head} "));
    }
}
