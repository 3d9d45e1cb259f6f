//! What a shader's code does with the things that it is given, which no driver tells.

use std::collections::{BTreeSet, HashSet};

use crate::source::{Diagnostic, Expanded, Node, Severity, Stage, Storage, Syntax, Tree, has};

/// The functions that take an image or a counter and leave it as it is.
const READERS: &str = "imageLoad imageSize imageSamples atomicCounter";

impl Tree {
    /// Whether the shader may write to the storage block, image or counter of this name. In doubt
    /// it may. It is `None` if the shader has nothing of this name.
    pub fn may_store(&self, name: &str) -> Option<bool> {
        let is_hidden = self.words.has_hidden;
        let is_fixed = |node: Node| node.has("readonly") && node.head().is_certain();
        let stores = |own: Node| {
            let declaration = own.parent()?;
            let is_given = matches!(
                declaration.storage(),
                Some(Storage::Uniform | Storage::Buffer)
            );
            let mut open = own.members().filter(|&member| !is_fixed(member)).peekable();
            let is_written = |root: Node| is_hidden || self.any_use(root, Node::may_be_written);
            Some(match own.syntax() {
                Syntax::Variable | Syntax::Block if is_given && is_fixed(declaration) => false,
                Syntax::Variable if is_given => is_hidden || self.any_use(own, is_handed_on),
                Syntax::Block if is_given => match declaration.variables().next() {
                    Some(instance) => open.peek().is_some() && is_written(instance),
                    None => open.any(is_written),
                },
                _ => return None,
            })
        };
        // The declaration may be one that could not be read.
        let unread = || (is_hidden || self.needs(name)).then_some(true);
        self.named(name).filter_map(stores).max().or_else(unread)
    }

    /// Whether any use of a variable passes a test. A local that only the driver may see hides nothing.
    fn any_use<'t>(&'t self, variable: Node, test: impl Fn(Node<'t>) -> bool) -> bool {
        let is_it = |one: Node| one == variable || !one.is_certain();
        let mut names = self.named(variable.text());
        names.any(|node| node.declaration().is_some_and(is_it) && test(node))
    }

    /// The samplers, such as `maps[1]`, that are read whichever branches are taken.
    pub fn always_sampled(&self) -> BTreeSet<String> {
        let (mut found, mut called) = (BTreeSet::new(), vec!["main"]);
        let mut seen = HashSet::new();
        while let Some(name) = called.pop() {
            let body = self.only_function(name).and_then(Node::body);
            let statements = body.into_iter().flat_map(unconditional);
            for call in statements.flat_map(|one| one.all(Syntax::Call)) {
                let is_global = |sampler: &Node| {
                    let name = sampler.accessed();
                    name.is_some_and(|name| name.declaration().is_none_or(Node::is_global))
                };
                if call.calls_own() {
                    called.extend(seen.insert(call.text()).then_some(call.text()));
                } else if call.text().starts_with("tex") {
                    let sampler = call.child(0).filter(is_global);
                    found.extend(sampler.map(|sampler| sampler.bare().compact_code()));
                }
            }
        }
        found
    }

    /// The uses of a built-in variable, also as a member of `gl_PerVertex`.
    fn built_in_uses(&self, name: &str) -> impl Iterator<Item = Node<'_>> + use<'_> {
        (self.named(name)).filter(|node| matches!(node.syntax(), Syntax::Name | Syntax::Field))
    }

    /// Whether it may use a built-in variable, other than to declare it again.
    pub fn may_use(&self, name: &str) -> bool {
        self.built_in_uses(name).next().is_some() || self.hidden_names.contains(name)
    }

    /// Whether some `layout` may have a key that begins with `start`.
    pub fn may_have_layout(&self, start: &str) -> bool {
        let items = self.all(Syntax::LayoutItem).map(Node::text);
        let mut names = items.chain(self.hidden_names.iter().map(String::as_str));
        names.any(|name| name.starts_with(start))
    }

    /// For each use of a built-in array, the element that it names, if that is known.
    pub fn elements_used(&self, array: &str) -> impl Iterator<Item = Option<u32>> + use<'_> {
        let element = |name: Node| {
            let index = name.parent().filter(|one| one.is(Syntax::Index))?;
            index.child(1)?.value()?.try_into().ok()
        };
        let hidden = self.hidden_names.contains(array).then_some(None);
        self.built_in_uses(array).map(element).chain(hidden)
    }

    /// A bit for each of the first eight clip distances that it may write.
    pub fn clip_distances(&self) -> u8 {
        let bits = |index: Option<u32>| index.and_then(|i| 1_u8.checked_shl(i)).unwrap_or(u8::MAX);
        if self.may_use("gl_ClipVertex") {
            return u8::MAX;
        }
        (self.elements_used("gl_ClipDistance")).fold(0, |all, index| all | bits(index))
    }
}

/// Whether an image or a counter goes to a function that may change it.
fn is_handed_on(name: Node) -> bool {
    let reads = |call: Node| match call.syntax() {
        Syntax::Call => call.is_certain() && call.is_free() && has(READERS, call.text()),
        // A method with no arguments is `.length()`.
        syntax => syntax == Syntax::Method && call.arguments().next().is_none(),
    };
    !name.access().parent().is_some_and(reads)
}

/// The statements of a function that are sure to run in full.
fn unconditional(body: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let branches = |node: Node| match node.syntax() {
        Syntax::If | Syntax::Loop | Syntax::Switch | Syntax::Conditional | Syntax::Error => true,
        syntax => syntax == Syntax::Binary && matches!(node.text(), "&&" | "||"),
    };
    let leaves = |jump: Node| matches!(jump.text(), "return" | "discard");
    let mut may_have_left = false;
    let reached = body.children().take_while(move |statement| {
        !std::mem::replace(&mut may_have_left, statement.all(Syntax::Jump).any(leaves))
    });
    reached
        .filter(move |statement| statement.is_certain() && !statement.descendants().any(branches))
}

impl Expanded {
    /// A warning for each side on which a stage of a separable program uses `gl_PerVertex` without
    /// declaring it, as OpenGL requires from GLSL 1.50 on.
    pub(crate) fn undeclared_per_vertex(&self, stage: Stage) -> Vec<Diagnostic> {
        if stage >= Stage::Fragment || self.version().is_none_or(|version| version < 150) {
            return Vec::new();
        }
        let tree = self.tree();
        let instance = if stage == Stage::TessControl {
            " gl_out[]"
        } else {
            ""
        };
        let outputs = "gl_Position gl_PointSize gl_ClipDistance gl_CullDistance gl_out";
        let sides = [("in", "gl_in", " gl_in[]"), ("out", outputs, instance)];
        let warn = |(side, names, instance): (&str, &str, &str)| {
            let mut declarations = tree.named("gl_PerVertex").filter_map(Node::parent);
            if declarations.any(|declaration| declaration.has(side)) {
                return None;
            }
            let uses = names.split(' ').flat_map(|name| tree.named(name));
            let first = uses
                .filter(|one| one.is(Syntax::Name))
                .min_by_key(|one| one.word())?;
            let message = format!(
                "a separable program must declare `gl_PerVertex` to use `{}`, and some drivers do \
                 not link it otherwise",
                first.text()
            );
            let help = format!(
                "add `{side} gl_PerVertex {{ vec4 gl_Position; }}{instance};`, with each built-in in use"
            );
            let warning = Diagnostic::new(Severity::Warning, message);
            Some(warning.at(self.place_of(first)).with_help(help))
        };
        sides.into_iter().filter_map(warn).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Source;

    fn expand(text: &str) -> Expanded {
        Source::from(format!("#version 450\n{text}"))
            .expand()
            .unwrap()
    }

    #[test]
    fn every_way_to_write_memory_is_seen_and_reading_is_not() {
        let declared = "buffer B { uint a[]; }; buffer C { uvec2 v; } c[2];
            layout(r32ui) uniform uimageBuffer I; layout(binding = 0) uniform atomic_uint N;
            void set(out uint x) {} uint get(uint x) { return x; }
            #define SET(x) x = 1u\n";
        for (code, written) in [
            ("a[0] = 1u;", "B"),
            ("(a)[a[0]] <<= 1u;", "B"),
            ("--((a[0]));", "B"),
            ("SET(a[0]);", "B"),
            ("set((a[0]));", "B"),
            ("uaddCarry(1u, 2u, c[0].v.x);", "C"),
            ("c[a[0]].v.y++;", "C"),
            ("atomicAdd((c[1].v.x), a[0]);", "C"),
            ("imageStore(I, 0, uvec4(a[0]));", "I"),
            ("get(imageAtomicAdd(I, 0, atomicCounter(N)));", "I"),
            ("atomicCounterIncrement(N);", "N"),
            ("a[0]\n#ifdef GL_ARB_x\n+ 1u;\n#else\n= 1u;\n#endif\n", "B"),
            (
                "uint x = get(a[0]) + imageLoad(I, 0).x; x += c[0].v.x; x = a[x++];",
                "",
            ),
            ("if (a[0] == 1u || a[1] >= 2u) return;", ""),
        ] {
            let shader = expand(&format!("{declared} void main() {{ {code} }}"));
            let usage = shader.tree();
            for name in ["B", "C", "I", "N"] {
                assert_eq!(
                    usage.may_store(name),
                    Some(name == written),
                    "{name}: {code}"
                );
            }
            assert_eq!(usage.may_store("D"), None);
        }
    }

    #[test]
    fn only_samplers_outside_all_branches_are_always_sampled() {
        let shader = expand(
            "vec4 own(sampler2D P) { return texture(P, uv) + texture(m.a[1], uv); }
             vec4 rare() { return texture(B, uv); }
             void main() {
                 c = own(C);
                 if (x) { c = rare(); } else c = texture(D, uv);
                 for (int i = 0; i < n; i++) c += texture(E, uv);
                 c += x ? texture(F, uv) : c;
                 c += texelFetch(G, ivec2(0), 0);
                 if (x) return;
                 c += texture(H, uv);
             }",
        );
        let found = shader.tree().always_sampled();
        assert_eq!(Vec::from_iter(found), ["G", "m.a[1]"]);
    }
}
