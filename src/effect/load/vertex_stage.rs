//! The vertex stage that is supplied for a shader that has none.
//!
//! It repeats the shader's own declarations of its inputs as outputs, with the structs and constants
//! that they name, so the two agree whatever their types and qualifiers are.

use std::collections::{BTreeMap, HashSet};
use std::fmt::Write;

use crate::Result;
use crate::effect::model::definition::Semantic;
use crate::effect::model::inline::PICTURE_UV;
use crate::source::{Expanded, Node, Source, Stage, Syntax};

/// The matrix of a generated vertex stage.
pub(super) const TRANSFORM: &str = "glowline_ModelViewProjection";

/// How many statements may write the inputs. Drivers have room for far fewer values between stages.
const MAX_STATEMENTS: usize = 4096;

/// A vertex stage that writes each input of `next`, by what its name suggests.
pub(super) fn vertex_stage(stage: Stage, next: &Expanded) -> Result<Expanded> {
    let tree = next.tree();
    // Stages after the vertex stage and before the fragment stage have an element for each vertex.
    let skipped = usize::from(stage != Stage::Fragment);
    let (mut globals, mut names) = (BTreeMap::new(), HashSet::new());
    let mut body = Body {
        text: String::new(),
        left: MAX_STATEMENTS,
    };
    for declaration in tree
        .declarations()
        .filter(|one| one.is_input_of(stage) == Some(true))
    {
        let block = declaration.block();
        // An `#if` that only the driver can decide may declare a name on both of its sides.
        let is_new = |name: &str| !name.starts_with("gl_") && !names.contains(name);
        let mut variables = Vec::from_iter(declaration.variables());
        variables.retain(|&one| block.is_some() || (is_new(one.text()) && !is_sized_later(one)));
        let is_due = block.map_or(!variables.is_empty(), |block| is_new(block.text()));
        if !is_due || declaration.has("patch") || declaration.type_name().is_empty() {
            continue;
        }
        names.extend(block.iter().chain(&variables).map(|one| one.text()));
        globals.insert(
            declaration.word(),
            as_output(declaration, &variables, skipped),
        );
        add_what_it_names(declaration, &mut globals);
        for &variable in &variables {
            body.write(variable, variable.text(), skipped, 0);
        }
        for member in block
            .filter(|_| variables.is_empty())
            .into_iter()
            .flat_map(Node::members)
        {
            body.write(member, member.text(), 0, 0);
        }
    }
    let is_invariant = |name: &Node| name.parent().is_some_and(|one| one.has("invariant"));
    for name in tree
        .declarations()
        .flat_map(|one| one.children_of(Syntax::Name))
    {
        if is_invariant(&name) && names.contains(name.text()) {
            globals.insert(name.word(), format!("invariant {};", name.text()));
        }
    }

    let mut text = format!("#version {}\n", next.version().unwrap_or(410));
    for name in next.extensions() {
        let _ = writeln!(text, "#ifdef {name}\n#extension {name} : enable\n#endif");
    }
    let _ = writeln!(
        text,
        "in vec4 glowline_position, glowline_normal, glowline_uv, glowline_tangent;"
    );
    let _ = writeln!(text, "uniform mat4 {TRANSFORM};");
    if names.contains(PICTURE_UV) {
        text += include_str!("../../../glsl/effects/passes/place.glsl");
    }
    text.extend(globals.into_values().map(|global| global + "\n"));
    let body = body.text;
    let _ = writeln!(
        text,
        "void main() {{\n{body}gl_Position = {TRANSFORM} * glowline_position;\n}}"
    );
    Source::new("<the vertex stage that glowline supplies>", text).expand()
}

/// Whether it is an array with no length that the text goes on to declare again.
fn is_sized_later(variable: Node) -> bool {
    let mut namesakes = variable
        .tree
        .named(variable.text())
        .take_while(|&one| one != variable);
    variable.lengths().any(|length| length.child(0).is_none())
        && namesakes.any(|one| one.is_global() && one.is_certain())
}

/// A declaration of inputs as one of outputs, less the first `skipped` dimensions of each.
fn as_output(declaration: Node, variables: &[Node], skipped: usize) -> String {
    let Some(specifier) = declaration.specifier() else {
        return String::new();
    };
    let words = &declaration.tree.words;
    let end = specifier
        .children_of(Syntax::Length)
        .next()
        .map_or(specifier.words().end, Node::word);
    let head = (declaration.word()..end).filter(|&at| !words.is_hidden(at));
    let head = Vec::from_iter(head.map(|at| {
        if words.text(at) == "in" {
            "out"
        } else {
            words.text(at)
        }
    }));
    let declarator = |variable: &Node| {
        let lengths = variable.lengths().skip(skipped).map(Node::code);
        variable.text().to_owned() + &String::from_iter(lengths)
    };
    format!(
        "{} {};",
        head.join(" "),
        Vec::from_iter(variables.iter().map(declarator)).join(", ")
    )
}

/// Adds the constants and the structs that a declaration depends on, each by its place in the text.
fn add_what_it_names(declaration: Node, globals: &mut BTreeMap<usize, String>) {
    let mut left = vec![declaration];
    while let Some(node) = left.pop() {
        for named in node
            .descendants()
            .filter_map(Node::declaration)
            .filter(|one| !node.holds(*one))
        {
            let text = match named.syntax() {
                _ if globals.contains_key(&named.word()) => continue,
                // The output that defines it has it already.
                Syntax::Struct if named.parent().is_some_and(|one| one.has("in")) => continue,
                Syntax::Struct => format!("{};", named.code()),
                Syntax::Variable if !named.has("in") => {
                    let Some(specifier) = named.specifier() else {
                        continue;
                    };
                    let is_struct = specifier.is(Syntax::Struct);
                    left.push(specifier);
                    globals.extend(
                        is_struct.then(|| (specifier.word(), format!("{};", specifier.code()))),
                    );
                    let ty = if is_struct {
                        specifier.text().to_owned()
                    } else {
                        specifier.code()
                    };
                    // Only its `.length()` can be meant if it is no constant.
                    let qualifier = if named.has("const") { "const " } else { "" };
                    format!("{qualifier}{ty} {};", named.code())
                }
                _ => continue,
            };
            globals.insert(named.word(), text);
            left.push(named);
        }
    }
}

/// The statements that write the outputs.
struct Body {
    text: String,
    /// How many more there may be.
    left: usize,
}

impl Body {
    /// Writes all of `path`, which is declared as `variable`, and lies within `depth` loops and structs.
    fn write(&mut self, variable: Node, path: &str, skipped: usize, mut depth: usize) {
        if self.left == 0 || depth > 64 {
            return;
        }
        self.left -= 1;
        let (mut path, mut ends) = (path.to_owned(), String::new());
        for length in variable.lengths().skip(skipped) {
            // An array with no length ends at the last element that the text names.
            if length.child(0).is_none() {
                let last = variable.tree.elements_used(variable.text()).flatten().max();
                let elements = (0..=last.unwrap_or(0)).take(self.left);
                let count = variable
                    .lengths()
                    .position(|one| one == length)
                    .unwrap_or(0)
                    + 1;
                elements.for_each(|i| self.write(variable, &format!("{path}[{i}]"), count, depth));
                return self.text += &ends;
            }
            let i = format!("glowline_i{depth}");
            let _ = writeln!(
                self.text,
                "for (int {i} = 0; {i} < {path}.length(); {i}++) {{"
            );
            (path, ends, depth) = (format!("{path}[{i}]"), ends + "}\n", depth + 1);
        }
        let ty = variable.type_name();
        match variable.definition() {
            Some(definition) => {
                for member in definition.members().take(self.left) {
                    self.write(member, &format!("{path}.{}", member.text()), 0, depth + 1);
                }
            }
            None if ty.is_empty() => {}
            None => _ = writeln!(self.text, "{path} = {ty}({});", value(variable)),
        }
        self.text += &ends;
    }
}

fn value(variable: Node) -> &'static str {
    match Semantic::of_varying(variable.text()) {
        _ if variable.text() == PICTURE_UV => {
            "glowline_place(glowline_uv.xy, glowline_position.xyz)"
        }
        _ if variable.type_name().contains("mat") => "1.0",
        Semantic::Position => "glowline_position",
        Semantic::Normal => "glowline_normal",
        Semantic::Uv => "glowline_uv",
        Semantic::Tangent => "glowline_tangent",
        Semantic::Constant(_) => "vec4(1.0)",
    }
}
