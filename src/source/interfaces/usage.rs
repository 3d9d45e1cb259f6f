//! What a shader's code does with the things that it is given, which no driver tells.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::ops::Range;

use crate::source::syntax::statement::{Declaration, Storage};
use crate::source::{Diagnostic, Expanded, Severity, Stage, Word, has};

/// The code of a shader that has compiled, with its brackets matched.
pub(crate) struct Usage<'a> {
    shader: &'a Expanded,
    words: Vec<Word<'a>>,
    /// For each word, the bracket that it stands in. A closing one stands in its own.
    inside: Vec<Option<usize>>,
    /// For an opening bracket, the one that closes it.
    closer: Vec<usize>,
}

/// GLSL's own functions that have `out` parameters.
const WRITERS: &str = "modf frexp uaddCarry usubBorrow umulExtended imulExtended";
/// Those that take an image or a counter and leave it as it is.
const READERS: &str = "imageLoad imageSize imageSamples atomicCounter";
const ASSIGNMENTS: &str = "= += -= *= /= %= <<= >>= &= |= ^= ++ --";
const BRANCHES: &str = "if else for while do switch ? && ||";

impl<'a> Usage<'a> {
    pub fn of(shader: &'a Expanded) -> Self {
        let mut words = Vec::new();
        shader.code(|word| words.push(word));
        let (mut open, mut inside) = (Vec::new(), Vec::new());
        let mut closer = vec![words.len(); words.len()];
        for (at, word) in words.iter().enumerate() {
            inside.push(open.last().copied());
            match &*word.text {
                "(" | "[" | "{" => open.push(at),
                ")" | "]" | "}" => _ = open.pop().map(|opener| closer[opener] = at),
                _ => {}
            }
        }
        Self {
            shader,
            words,
            inside,
            closer,
        }
    }

    /// Empty outside the code.
    fn text(&self, at: usize) -> &str {
        self.words.get(at).map_or("", |word| &word.text)
    }

    fn before(&self, at: usize) -> &str {
        self.text(at.wrapping_sub(1))
    }

    /// Where a name stands other than as a member.
    fn mentions(&self, name: &str) -> impl Iterator<Item = usize> {
        (0..self.words.len()).filter(move |&at| self.text(at) == name && self.before(at) != ".")
    }

    /// The parentheses around a word, innermost first, up to an index or a brace.
    fn parentheses(&self, at: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self.inside[at], |&open| self.inside[open])
            .take_while(|&open| self.text(open) == "(")
    }

    /// Whether the shader may write to the storage block, image or counter of this name. In doubt
    /// it may. `None` if it has none.
    pub fn may_store(&self, name: &str) -> Option<bool> {
        let is_it = |declaration: &&Declaration| {
            matches!(
                declaration.storage,
                Some(Storage::Uniform | Storage::Buffer)
            ) && match &declaration.block {
                Some(block) => block.name == name,
                None => declaration.variables.iter().any(|v| v.name == name),
            }
        };
        let is_hidden = self.words.iter().any(|word| word.hidden);
        let is_fixed =
            |declaration: &Declaration| declaration.has("readonly") && !declaration.doubtful;
        let stores = |declaration: &Declaration| match &declaration.block {
            _ if is_fixed(declaration) => false,
            None => is_hidden || self.mentions(name).any(|at| self.is_handed_on(at)),
            Some(block) => {
                let open = block.members.iter().filter(|member| !is_fixed(member));
                let members: Vec<_> = open.flat_map(|member| &member.variables).collect();
                let instance = declaration.variables.first();
                let writers = self.writers();
                !members.is_empty()
                    && (is_hidden
                        || (instance.map_or(members, |instance| vec![instance]).iter())
                            .flat_map(|root| self.mentions(&root.name))
                            .any(|at| self.is_assigned(at, &writers)))
            }
        };
        let own = self.shader.declarations().list.iter().filter(is_it);
        // The declaration may be one that could not be read.
        let unread = || (is_hidden || self.mentions(name).next().is_some()).then_some(true);
        own.map(stores).max().or_else(unread)
    }

    /// Whether an image or a counter goes to a function that may change it.
    fn is_handed_on(&self, at: usize) -> bool {
        let mut calls = self
            .parentheses(at)
            .filter(|&open| !self.before(open).is_empty());
        self.words[at].doubtful
            || calls
                .next()
                .is_some_and(|open| !has(READERS, self.before(open)))
    }

    /// The names of the functions that have `out` parameters.
    fn writers(&self) -> HashSet<&str> {
        let outs = self.mentions("out").chain(self.mentions("inout"));
        let own = outs.filter_map(|at| Some(self.before(self.parentheses(at).next()?)));
        // A subroutine is called by the name of its uniform, which may be an array.
        let subroutines = self.mentions("subroutine").next().map(|_| {
            let declared = self.shader.declarations().list.iter();
            let names = declared.flat_map(|declaration| &declaration.variables);
            names.map(|variable| variable.name.as_str()).chain(["]"])
        });
        (own.chain(subroutines.into_iter().flatten()))
            .chain(WRITERS.split(' '))
            .collect()
    }

    /// Whether the variable at `at`, or a part of it, may be assigned to.
    fn is_assigned(&self, at: usize, writers: &HashSet<&str>) -> bool {
        let (mut start, mut end) = (at, at + 1);
        while self.before(start) == "(" {
            start -= 1;
        }
        loop {
            end = match self.text(end) {
                "[" => self.closer[end] + 1,
                "." => end + 2,
                ")" => end + 1,
                _ => break,
            };
        }
        let is_out = |open: usize| {
            let function = self.before(open);
            // An extension's functions end in its vendor's capitals.
            let is_foreign = ["ARB", "EXT", "NV", "AMD", "INTEL"].map(|v| function.ends_with(v));
            writers.contains(function)
                || is_foreign.contains(&true)
                || (function.starts_with("atomic") && open >= start)
                || self.words[open].doubtful
        };
        let around = &self.words[start.saturating_sub(1)..self.words.len().min(end + 1)];
        has(ASSIGNMENTS, self.text(end))
            || has("++ --", self.before(start))
            || around.iter().any(|word| word.doubtful)
            || self.parentheses(at).any(is_out)
    }

    /// The samplers, such as `maps[1]`, that are read whichever branches are taken.
    pub fn always_sampled(&self) -> BTreeSet<String> {
        // The parameters and the body of each function, unless it is overloaded.
        let mut functions: HashMap<&str, Option<(Range<usize>, usize)>> = HashMap::new();
        for body in self.mentions("{").filter(|&at| self.inside[at].is_none()) {
            if let Some(open) = (self.before(body) == ")")
                .then(|| self.inside[body - 1])
                .flatten()
            {
                let entry = functions.entry(self.before(open));
                entry
                    .and_modify(|e| *e = None)
                    .or_insert(Some((open..body, body)));
            }
        }
        let (mut found, mut called) = (BTreeSet::new(), vec!["main"]);
        while let Some(name) = called.pop() {
            let Some((parameters, body)) = functions.remove(name).flatten() else {
                continue;
            };
            let parameters: HashSet<&str> = parameters.map(|at| self.text(at)).collect();
            for open in self.unconditional(body).filter(|&at| self.text(at) == "(") {
                called.push(self.before(open));
                if self.before(open).starts_with("tex") && !parameters.contains(self.text(open + 1))
                {
                    let argument = (open + 1..self.closer[open]).map(|at| self.text(at));
                    found.insert(argument.take_while(|&word| word != ",").collect());
                }
            }
        }
        found
    }

    /// The words of a function's statements that are sure to run in full.
    fn unconditional(&self, body: usize) -> impl Iterator<Item = usize> {
        let (mut sure, mut start) = (Vec::new(), body + 1);
        for at in body + 1..self.closer[body] {
            let owner = match self.text(at) {
                ";" => self.inside[at],
                "}" => self.inside[at].and_then(|open| self.inside[open]),
                _ => None,
            };
            if owner != Some(body) {
                continue;
            }
            let words = &self.words[start..at];
            if !words
                .iter()
                .any(|w| w.doubtful || w.hidden || has(BRANCHES, &w.text))
            {
                sure.push(start..at);
            }
            if words
                .iter()
                .any(|word| word.is("return") || word.is("discard"))
            {
                break;
            }
            start = at + 1;
        }
        sure.into_iter().flatten()
    }

    /// Whether it may use a built-in variable, other than to declare it again.
    pub fn may_use(&self, name: &str) -> bool {
        let uses = |at: usize| self.text(at) == name && self.before(at) != "float";
        (0..self.words.len()).any(|at| self.words[at].hidden || uses(at))
    }

    /// Whether a `layout` may have a qualifier that starts so.
    pub fn may_have_layout(&self, start: &str) -> bool {
        let is_in_layout = |at: usize| self.inside[at].is_some_and(|o| self.before(o) == "layout");
        let is_it = |at: usize| self.text(at).starts_with(start) && is_in_layout(at);
        (0..self.words.len()).any(|at| self.words[at].hidden || is_it(at))
    }

    /// A bit for each of the first eight clip distances that it may write.
    pub fn clip_distances(&self) -> u8 {
        let bits = |at: usize| match (self.text(at), self.text(at + 2).parse::<u8>()) {
            ("gl_ClipDistance", _) if self.before(at) == "float" => 0,
            ("gl_ClipDistance", Ok(index @ 0..8)) if self.text(at + 3) == "]" => 1 << index,
            ("gl_ClipDistance" | "gl_ClipVertex", _) => u8::MAX,
            _ if self.words[at].hidden => u8::MAX,
            _ => 0,
        };
        (0..self.words.len())
            .map(bits)
            .fold(0, |all, own| all | own)
    }

    /// A warning for each side on which a stage of a separable program uses `gl_PerVertex` without
    /// declaring it, as OpenGL requires from GLSL 1.50 on.
    pub fn undeclared_per_vertex(&self, stage: Stage) -> Vec<Diagnostic> {
        if stage >= Stage::Fragment || self.shader.version().is_none_or(|version| version < 150) {
            return Vec::new();
        }
        let instance = if stage == Stage::TessControl {
            " gl_out[]"
        } else {
            ""
        };
        let outputs = "gl_Position gl_PointSize gl_ClipDistance gl_CullDistance gl_out";
        let sides = [("in", "gl_in", " gl_in[]"), ("out", outputs, instance)];
        let warn = |(side, names, instance): (&str, &str, &str)| {
            if self
                .mentions("gl_PerVertex")
                .any(|at| self.before(at) == side)
            {
                return None;
            }
            let at = names
                .split(' ')
                .filter_map(|name| self.mentions(name).next())
                .min()?;
            let message = format!(
                "a separable program must declare `gl_PerVertex` to use `{}`, and some drivers do \
                 not link it otherwise",
                self.text(at)
            );
            let help = format!(
                "add `{side} gl_PerVertex {{ vec4 gl_Position; }}{instance};`, with each built-in in use"
            );
            let place = self.shader.locate(self.words[at].span.clone());
            Some(
                Diagnostic::new(Severity::Warning, message)
                    .at(place)
                    .with_help(help),
            )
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
            let usage = Usage::of(&shader);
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
        let found = Usage::of(&shader).always_sampled();
        assert_eq!(Vec::from_iter(found), ["G", "m.a[1]"]);
    }
}
