//! Seeded property tests.

use glowline::source::check_varyings;
use glowline::{Source, Stage};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::{complaint_about, expand, place};

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// A part of a file, for a model of the preprocessor.
#[derive(Clone, Debug)]
enum Part {
    Uniform,
    Noise(&'static str),
    /// Of the file this many further on, so that there is no cycle.
    Include(usize),
    Define(usize, bool),
    If(usize, Vec<Part>, Vec<Part>),
}

/// The last is one that only the driver knows.
const MACROS: [&str; 3] = ["A", "B", "GL_X"];

fn files() -> impl Strategy<Value = Vec<(bool, Vec<Part>)>> {
    let noise = [
        "\n",
        "// #include <no>\n",
        "/* é\n#endif\n*/\n",
        "#line 9 9\n",
        "#pragma a \\\n b\n",
    ];
    let leaf = prop_oneof![
        Just(Part::Uniform),
        select(noise.to_vec()).prop_map(Part::Noise),
        (1..3_usize).prop_map(Part::Include),
        (0..2_usize, any::<bool>()).prop_map(|(name, on)| Part::Define(name, on)),
    ];
    let part = leaf.prop_recursive(2, 12, 3, |part| {
        (0..3_usize, vec(part.clone(), 0..4), vec(part, 0..3))
            .prop_map(|(name, yes, no)| Part::If(name, yes, no))
    });
    vec((any::<bool>(), vec(part, 1..6)), 4)
}

/// Writes the parts of `file`. A uniform is named after its file and line.
fn write(parts: &[Part], file: usize, text: &mut String) {
    for part in parts {
        match part {
            Part::Uniform => {
                *text += &format!("uniform float u{file}_{}_;\n", text.lines().count() + 1)
            }
            Part::Noise(noise) => *text += noise,
            Part::Include(step) if file + step < 4 => {
                *text += &format!("#include \"{}\"\n", file + step)
            }
            Part::Include(_) => {}
            Part::Define(name, on) => {
                *text += &format!(
                    "#{} {}\n",
                    if *on { "define" } else { "undef" },
                    MACROS[*name]
                )
            }
            Part::If(name, yes, no) => {
                *text += &format!("#ifdef {}\n", MACROS[*name]);
                write(yes, file, text);
                *text += "#else\n";
                write(no, file, text);
                *text += "#endif\n";
            }
        }
    }
}

/// A plain preprocessor that knows all the macros, as a driver does. It collects the lines of code.
#[derive(Default)]
struct Model {
    defined: Vec<String>,
    included: Vec<usize>,
    branches: Vec<bool>,
    code: Vec<String>,
}

impl Model {
    fn run(&mut self, text: &str, files: &[String]) {
        let text = text.replace("\n#endif\n*/", "");
        for line in text.lines() {
            let (word, rest) = line.split_once(' ').unwrap_or((line, ""));
            match word {
                "#ifdef" | "#ifndef" => self
                    .branches
                    .push(self.defined.iter().any(|name| name == rest) == (word == "#ifdef")),
                "#else" => *self.branches.last_mut().unwrap() ^= true,
                "#endif" => drop(self.branches.pop()),
                _ if self.branches.contains(&false) => {}
                "#define" => self.defined.push(rest.to_owned()),
                "#undef" => self.defined.retain(|name| name != rest),
                "uniform" => self.code.push(line.to_owned()),
                "#include" => {
                    let file: usize = rest.trim_matches('"').parse().unwrap();
                    if !(files[file].starts_with("#pragma once") && self.included.contains(&file)) {
                        self.included.push(file);
                        self.run(&files[file], files);
                    }
                }
                _ => {}
            }
        }
    }
}

fn soup() -> impl Strategy<Value = String> {
    let words = "\n|\n|\n#if |\n#ifdef |\n#else|\n#endif|\n#define |\n#include |\n#version |##|\\|/*|*/|//|\"|(|)|[|]|{|}|;|;|,|=|-|\
        in |out |uniform |const |struct |patch |layout(location=|vec2 |int |dmat4 |a|b |GL_X |0|1|2147483647|é|void f(){";
    vec(select(words.split('|').collect::<Vec<_>>()), 0..60).prop_map(|words| words.concat())
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_flat_text_means_what_the_files_mean_on_any_driver(files in files()) {
        let texts: Vec<String> = files.iter().zip(0..).map(|((once, parts), file)| {
            let mut text = if *once { "#pragma once\n" } else { "" }.to_owned();
            write(parts, file, &mut text);
            text
        }).collect();
        let main = "#include \"0\"\n#include \"1\"\n";
        let source = texts.iter().zip(0..).fold(Source::from(main), |source, (text, n)| source.embed(format!("{n}"), text));
        let shader = source.expand().unwrap();
        let declared = shader.uniforms();
        for driver in ["", "#define GL_X\n"] {
            let (mut expected, mut flat) = (Model::default(), Model::default());
            expected.run(&format!("{driver}{main}"), &texts);
            flat.run(&format!("{driver}{}", shader.text()), &[]);
            prop_assert_eq!(&flat.code, &expected.code);
            for line in &expected.code {
                let name = &line["uniform float ".len()..line.len() - 1];
                prop_assert!(declared.iter().any(|uniform| uniform.name() == name));
                prop_assert_eq!(place(&complaint_about(name, &shader)), format!("{}15", name[1..].replace('_', ":")));
            }
        }
    }

    #[test]
    fn a_log_line_keeps_its_line_and_words(form in 0..3, line in 1..=9_u32, column in 0..99, message in "[a-z][ -~]{0,30}[a-z]") {
        let log = match form {
            0 => format!("0:{line}({column}): error: {message}"),
            1 => format!("0({line}) : error {message}"),
            _ => format!("ERROR: 0:{line}: {message}"),
        };
        let diagnostics = expand(&"float a;\n".repeat(9)).diagnostics(&log);
        prop_assert_eq!((diagnostics.len(), diagnostics[0].line(), diagnostics[0].message()), (1, Some(line), &*message));
    }

    #[test]
    fn locations_follow_from_types(list in vec((any::<bool>(), 1..=4_u32, 2..=4_u32, 0..4_u32), 1..6), gap in select(vec![" ", "\n", "/* ; */"])) {
        let (mut text, mut expected) = ("layout(location = 0) out Block {".to_owned(), Vec::new());
        for (n, &(is_double, columns, rows, length)) in list.iter().enumerate() {
            let shape = if columns == 1 { format!("vec{rows}") } else { format!("mat{columns}x{rows}") };
            let array = if length > 0 { format!("[{gap}{length}]") } else { String::new() };
            text += &format!("{}{shape}{gap}v{n}{array};{gap}", if is_double { "d" } else { "" });
            let start = expected.last().map_or(0, |last: &std::ops::Range<u32>| last.end);
            expected.push(start..start + length.max(1) * columns * if is_double && rows > 2 { 2 } else { 1 });
        }
        let interface = expand(&(text + "};")).interface(Stage::Vertex);
        prop_assert_eq!(interface.outputs().iter().map(|output| output.locations().unwrap()).collect::<Vec<_>>(), expected);
    }
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn any_text_gives_a_shader_or_a_printable_error(text in soup(), line in 0..9, column in 0..40) {
        let shader = match Source::new("main", &text).embed("a", &text).expand() {
            Ok(shader) => shader,
            Err(error) => {
                prop_assert!(error.to_string().contains("-->"));
                return Ok(());
            }
        };
        prop_assert!(shader.text().is_ascii());
        for message in ["syntax error", "`a' undeclared", "too many parameters to `vec2' constructor"] {
            for diagnostic in shader.diagnostics(&format!("0:{line}({column}): error: {message}")) {
                prop_assert!(diagnostic.line().unwrap_or(1) as usize <= text.lines().count() + 1);
                prop_assert!(diagnostic.to_string().starts_with("error"));
            }
        }
        prop_assert!(shader.uniforms().iter().all(|uniform| !uniform.name().is_empty()));
        if let Err(error) = check_varyings(&[(Stage::Vertex, &shader), (Stage::Geometry, &shader)]) {
            prop_assert!(error.to_string().contains("-->"));
        }
    }
}
