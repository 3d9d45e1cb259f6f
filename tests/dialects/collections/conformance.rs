//! A shader that the driver takes as it is written also runs as an effect, with the same pixels.
//!
//! The shaders are the tests of piglit and glslang. Raw GL calls find out what the driver takes.
//! If the process dies, `conformance-NAME.txt` in `target/tmp` names the file that it had come to.

use std::collections::BTreeMap;
use std::fs;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

use glowline::effect::Loader;
use glowline::reexports::glow::{self, HasContext};
use glowline::{
    Context, Effect, Error, ErrorKind, Format, Framebuffer, Result, Shader, Source, Stage,
};

use super::piglit::{SIDE, Step, Test};
use super::{files, files_below, narrowed, stem};

type Stages = [(Stage, String)];

/// Files with one of these in their names crash the driver by themselves, or use up its memory.
const TOO_MUCH_FOR_THE_DRIVER: [&str; 4] = [
    "crash",
    "explosion",
    "vs_block_array",
    "interface-block-copy-",
];

/// Mesa links these, though they are no valid core programs.
const INVALID: [&str; 3] = [
    "layout-13",                // Two of its outputs have one location and one index.
    "generate-zero-primitives", // Its geometry stage is GLSL 1.10, and states no primitive.
    "vs-gs-linking",            // It reads an input that nothing writes.
];

/// The driver takes these, and an effect does not. `docs/dialects.md` says why.
const KNOWN_FAILURES: [&str; 7] = [
    "component-layout/type-mismatch-",
    "component-layout/width-mismatch-",
    "component-layout/vs-attribs-array",
    "component-layout/query-component",
    "overlapping-attrib-locations-2",
    "redeclare_built-in_variable",
    "version-macro-default",
];

/// An effect is not held to the colours that the files with these in their paths expect.
const OTHER_PIXELS: [&str; 6] = [
    // These read the light's ambient colour, which is not black in an effect.
    "gl_lightsource_indirect",
    "glsl-fs-statevar-call",
    // Mesa gets these wrong by itself, once a block's members are plain uniforms.
    "fp64/uniform_buffers/fs-nested-struct",
    "fp64/uniform_buffers/gs-nested-struct",
    "fp64/uniform_buffers/vs-nested-struct",
    // Mesa gets this wrong as it is written.
    "vs-fs-array-dvec3",
];

#[derive(Default)]
struct Tally {
    counts: BTreeMap<String, usize>,
    failures: usize,
}

impl Tally {
    fn count(&mut self, what: impl Into<String>) {
        *self.counts.entry(what.into()).or_default() += 1;
    }

    fn fail(&mut self, path: &Path, check: &str, error: impl std::fmt::Display) {
        println!("FAILED {} ({check}): {error}\n", path.display());
        self.count(format!("{check}: FAILED"));
        let name = path.to_string_lossy().replace('\\', "/");
        self.failures += usize::from(!KNOWN_FAILURES.iter().any(|known| name.contains(known)));
    }

    /// Counts the outcome of one check, and says whether it passed.
    fn note<T>(&mut self, path: &Path, check: &str, stages: &Stages, outcome: Result<T>) -> bool {
        match &outcome {
            Ok(_) => self.count(format!("{check}: passed")),
            Err(error) => match purpose(error, stages) {
                Some(purpose) => self.count(format!("{check}: refused on purpose, {purpose}")),
                None => self.fail(path, check, error),
            },
        }
        outcome.is_ok()
    }
}

/// Says which of the documented refusals an error is, if any.
fn purpose(error: &Error, stages: &Stages) -> Option<String> {
    let details = error.diagnostics().iter().map(|one| one.message());
    let said: String = details.chain([error.message()]).collect();
    let es_lines = (stages.iter().filter(|(_, text)| is_es(text)))
        .flat_map(|(_, text)| text.lines().filter(|line| line.contains("extension")));
    let mut words = es_lines.flat_map(|line| line.split([' ', '\t', ':']));
    if let Some(name) = words.find(|word| word.starts_with("GL_") && said.contains(word)) {
        return Some(format!("the ES extension {name}"));
    }
    let is_no_picture = said.contains("an effect's pictures are");
    let has_no_buffer = said.contains("has no buffer for");
    let purpose = match () {
        _ if error.kind() != ErrorKind::Unsupported => return None,
        _ if said.contains("is a compute shader") => "a compute shader",
        _ if said.contains("64-bit integer") => "a 64-bit integer",
        _ if has_no_buffer && mentions(stages, "atomic_uint") => "an atomic counter",
        _ if said.contains("stores to none") && has_type(&said, "image") => "an image",
        _ if is_no_picture && has_type(&said, "sampler") => "a sampler with no picture",
        _ if has_no_buffer && mentions(stages, "buffer") => "a storage block",
        _ => return None,
    };
    Some(purpose.into())
}

fn has_type(message: &str, family: &str) -> bool {
    let is_it = |sign| message.contains(&format!("is a {sign}{family}"));
    ["", "i", "u"].into_iter().any(is_it)
}

fn mentions(stages: &Stages, word: &str) -> bool {
    let is_gap = |c: char| !c.is_alphanumeric() && c != '_';
    (stages.iter()).any(|(_, text)| text.split(is_gap).any(|own| own == word))
}

fn is_es(text: &str) -> bool {
    let versions = text.lines().filter_map(|line| line.split_once("#version"));
    let mut words = versions.flat_map(|(_, rest)| rest.split_whitespace().take(2));
    words.any(|word| matches!(word, "es" | "100"))
}

#[derive(PartialEq)]
enum Verdict {
    Refused,
    Compiled,
    Linked,
}

/// What the driver alone makes of the stages. A lone stage is linked as a separable program.
fn verdict(gl: &Context, stages: &Stages) -> Verdict {
    // SAFETY: the calls use only objects that they make and delete.
    let calls = |raw: &glow::Context| unsafe {
        let (program, mut compiled) = (raw.create_program().unwrap(), true);
        for (stage, text) in stages {
            let kind = match stage {
                Stage::Vertex => glow::VERTEX_SHADER,
                Stage::TessControl => glow::TESS_CONTROL_SHADER,
                Stage::TessEvaluation => glow::TESS_EVALUATION_SHADER,
                Stage::Geometry => glow::GEOMETRY_SHADER,
                Stage::Fragment => glow::FRAGMENT_SHADER,
                _ => glow::COMPUTE_SHADER,
            };
            let shader = raw.create_shader(kind).unwrap();
            raw.shader_source(shader, text);
            raw.compile_shader(shader);
            compiled &= raw.get_shader_compile_status(shader);
            raw.attach_shader(program, shader);
            raw.delete_shader(shader);
        }
        let mut verdict = Verdict::Refused;
        if compiled {
            let parameter: extern "system" fn(u32, u32, i32) =
                std::mem::transmute(gl.get_proc_address(c"glProgramParameteri"));
            let is_alone = i32::from(stages.len() == 1);
            parameter(program.0.get(), glow::PROGRAM_SEPARABLE, is_alone);
            raw.link_program(program);
            verdict = match raw.get_program_link_status(program) {
                true => Verdict::Linked,
                false => Verdict::Compiled,
            };
        }
        raw.delete_program(program);
        verdict
    };
    // SAFETY: as above.
    unsafe { gl.with_glow(calls) }.unwrap()
}

/// Loads the stages as an effect, with a fragment stage of ours if they have none.
fn load(gl: &Context, stages: &Stages) -> Result<Effect> {
    let mut loader = Loader::new().test_cards();
    let mut fragment = match mentions(stages, "gl_FrontColor") {
        true => "void main() { gl_FragColor = gl_Color; }",
        false => "void main() { gl_FragColor = vec4(1.0); }",
    };
    for (stage, text) in stages {
        match stage {
            Stage::Fragment => fragment = text,
            _ => loader = loader.stage(*stage, text.as_str()),
        }
    }
    loader.source(gl, fragment)
}

/// Runs `check` on each file, prints the counts, and fails if any check did.
fn run(name: &str, paths: Vec<PathBuf>, check: impl Fn(&Context, &Path, &str, &mut Tally)) {
    let (gl, mut tally) = (Context::headless().unwrap(), Tally::default());
    let progress = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("conformance-{name}.txt"));
    for path in narrowed(paths) {
        let is_left_out = (TOO_MUCH_FOR_THE_DRIVER.iter()).any(|part| stem(&path).contains(part));
        let Some(text) = fs::read_to_string(&path).ok().filter(|_| !is_left_out) else {
            tally.count("files left out");
            continue;
        };
        tally.count("files");
        fs::write(&progress, path.to_str().unwrap()).unwrap();
        if catch_unwind(AssertUnwindSafe(|| check(&gl, &path, &text, &mut tally))).is_err() {
            tally.fail(&path, "no panic", "it panicked");
        }
    }
    for (what, count) in &tally.counts {
        println!("{name}: {count:5} {what}");
    }
    let has_passed = tally.counts.keys().any(|what| what.ends_with("passed"));
    assert!(has_passed || std::env::var_os("GLOWLINE_ONLY").is_some());
    assert_eq!(tally.failures, 0);
}

/// Checks that `Shader` takes a stage if the driver compiles it.
fn check_shader(gl: &Context, path: &Path, stage: &(Stage, String), tally: &mut Tally) -> Verdict {
    let verdict = verdict(gl, std::slice::from_ref(stage));
    if verdict != Verdict::Refused {
        tally.note(path, "as a Shader", &[], Shader::new(gl, stage.0, &stage.1));
    }
    verdict
}

/// Many compiler tests have no `main`, so they get one.
fn check_lone_stage(gl: &Context, path: &Path, text: &str, tally: &mut Tally) {
    let stage = Stage::from_path(path).unwrap();
    let mut stages = [(stage, text.to_owned())];
    let mut found = check_shader(gl, path, &stages[0], tally);
    if found == Verdict::Compiled {
        stages[0].1 += match stage {
            Stage::Vertex => "\nvoid main() { gl_Position = vec4(0.0); }\n",
            _ => "\nvoid main() {}\n",
        };
        found = verdict(gl, &stages);
    }
    let is_invalid = text.contains("expect_result: fail") || INVALID.contains(&stem(path));
    if found == Verdict::Linked && is_invalid {
        tally.count("alone: left out, as only a lenient driver takes it");
    } else if found == Verdict::Linked {
        tally.note(path, "alone", &stages, load(gl, &stages));
        check_signature(path, &stages, tally);
    }
}

/// What the driver links does not stop a build with `program!`, unless only the driver can tell its types.
fn check_signature(path: &Path, stages: &Stages, tally: &mut Tally) {
    let expand = |(stage, text): &(Stage, String)| Ok((*stage, Source::from(&**text).expand()?));
    let expanded = stages.iter().map(expand).collect::<Result<Vec<_>>>();
    match expanded.and_then(|stages| glowline::__private::Signature::of(&stages)) {
        Ok(_) => tally.count("typed: passed"),
        Err(error) if error.kind() == ErrorKind::Unsupported => {
            println!("{}: {error}", path.display());
            tally.count("typed: refused on purpose")
        }
        Err(error) => tally.fail(path, "typed", error),
    }
}

fn check_shader_test(gl: &Context, path: &Path, text: &str, tally: &mut Tally) {
    let Test { stages, steps } = Test::parse(text);
    for stage in &stages {
        if check_shader(gl, path, stage, tally) == Verdict::Linked && stage.0 == Stage::Fragment {
            let alone = std::slice::from_ref(stage);
            tally.note(path, "alone", alone, load(gl, alone));
        }
    }
    if stages.is_empty() || verdict(gl, &stages) != Verdict::Linked {
        return;
    }
    if INVALID.contains(&stem(path)) {
        return tally.count("with its stages: left out, as only a lenient driver takes it");
    }
    check_signature(path, &stages, tally);
    let repeats = |at: usize| stages[..at].iter().any(|other| other.0 == stages[at].0);
    if (0..stages.len()).any(repeats) {
        return tally.count("with its stages: left out, as an effect has one text for a stage");
    }
    if !tally.note(path, "with its stages", &stages, load(gl, &stages)) {
        return;
    }
    let is_exempt = (OTHER_PIXELS.iter()).any(|part| path.to_str().unwrap().contains(part));
    let steps = steps.filter(|_| !is_exempt);
    if let Some((steps, stages)) = steps.zip(without_matrices(&stages)) {
        tally.note(path, "pixels", &stages, follow(gl, &stages, &steps));
    }
}

/// piglit's matrices are the identity, while an effect that uses one draws a sphere.
fn without_matrices(stages: &Stages) -> Option<Vec<(Stage, String)>> {
    let flat = stages.iter().map(|(stage, text)| {
        let text = text.replace("ftransform()", "gl_Vertex");
        let text = text.replace("gl_ModelViewProjectionMatrix", "mat4(1.0)");
        let has_more = text.contains("gl_ModelView") || text.contains("gl_Projection");
        (!has_more).then_some((*stage, text))
    });
    flat.collect()
}

fn follow(gl: &Context, stages: &Stages, steps: &[Step]) -> Result<()> {
    let mut effect = load(gl, stages)?;
    let target = Framebuffer::new(gl, [SIDE as u32; 2], Format::Rgba8)?;
    let (mut pixels, mut background) = (Vec::new(), &[0.0; 4][..]);
    for step in steps {
        match step {
            Step::ClearColor(color) => background = color,
            Step::Uniform(name, values) => set(&mut effect, name, values)?,
            Step::Draw => {
                effect.render(None, &target, 0.0)?;
                pixels = target.read::<[u8; 4]>()?;
            }
            Step::Probe([x, y, width, height], color) => {
                let rows = pixels.chunks(SIDE).skip(*y).take(*height);
                let mut probed: Vec<_> = rows.flat_map(|row| &row[*x..x + width]).collect();
                probed.dedup();
                // Where nothing is drawn, piglit sees its clear colour and an effect is clear.
                let may_be_bare = background.starts_with(color);
                let is_right = |pixel: &[u8; 4]| {
                    let mut pairs = pixel.iter().zip(color);
                    pairs.all(|(a, b)| (f64::from(*a) - 255.0 * b.clamp(0.0, 1.0)).abs() <= 3.0)
                        || may_be_bare && *pixel == [0; 4]
                };
                if let Some(wrong) = probed.into_iter().find(|pixel| !is_right(pixel)) {
                    let message = format!("expected {color:?}, found {wrong:?}");
                    return Err(Error::new(ErrorKind::Invalid, message));
                }
            }
        }
    }
    gl.check()
}

/// piglit may set one element of an array, which is a part of one parameter. It calls a block's
/// member by the block's name, and a parameter has the instance's.
fn set(effect: &mut Effect, name: &str, values: &[f64]) -> Result<()> {
    let element = name
        .strip_suffix(']')
        .and_then(|rest| rest.rsplit_once('['));
    let (name, index) = match element.filter(|_| effect.parameter(name).is_err()) {
        Some((array, index)) => (array, index.parse().unwrap()),
        None => (name, 0),
    };
    let member = |name: &str| name.split_once('.').map(|(_, member)| member.to_owned());
    let mut all = effect.parameters().iter();
    let namesake = all.find(|one| name.contains('.') && member(one.name()) == member(name));
    let parameter = (effect.parameter(name)).or_else(|error| namesake.ok_or(error))?;
    let is_switch = parameter.type_name().starts_with('b');
    let (name, mut all) = (parameter.name().to_owned(), parameter.value().to_vec());
    for (old, new) in all.iter_mut().skip(index * values.len()).zip(values) {
        *old = if is_switch {
            f64::from(*new != 0.0)
        } else {
            *new
        };
    }
    effect.set(&name, &all[..])
}

fn piglit_files(extensions: &[&str]) -> Vec<PathBuf> {
    let folders = ["spec", "shaders", "glslparsertest"].into_iter();
    let files = folders.flat_map(|name| files_below(&format!("piglit/tests/{name}"), extensions));
    files.collect()
}

#[test]
#[ignore = "needs the collections"]
fn piglit_shader_tests_run_as_effects() {
    let paths = piglit_files(&["shader_test"]);
    run("piglit-shader-tests", paths, check_shader_test);
}

#[test]
#[ignore = "needs the collections"]
fn piglit_compiler_tests_load_as_effects() {
    let paths = piglit_files(&["frag", "vert"]);
    run("piglit-compiler-tests", paths, check_lone_stage);
}

#[test]
#[ignore = "needs the collections"]
fn glslang_tests_load_as_effects() {
    let paths = ["frag", "vert"].map(|end| files("glslang/Test", "", &format!(".{end}")));
    run("glslang", paths.concat(), check_lone_stage);
}
