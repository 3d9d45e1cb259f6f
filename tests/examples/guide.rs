//! The guide quotes real code, and links to, shows and names only what exists.

use std::fs;
use std::path::Path;

use crate::every_example::examples;
use crate::kit::*;

struct Page {
    name: String,
    /// All but the blocks of code.
    prose: String,
    /// The language and the lines of each.
    blocks: Vec<(String, Vec<String>)>,
}

impl Page {
    fn read(file: &Path) -> Page {
        let (mut prose, mut blocks) = (String::new(), Vec::new());
        for (index, part) in fs::read_to_string(file).unwrap().split("\n```").enumerate() {
            let mut lines = part.lines().map(str::to_owned);
            match index % 2 {
                0 => prose += part,
                _ => blocks.push((lines.next().unwrap(), lines.collect())),
            }
        }
        let name = file.file_name().unwrap().to_str().unwrap().to_owned();
        Page {
            name,
            prose,
            blocks,
        }
    }

    fn links(&self) -> impl Iterator<Item = &str> {
        self.prose
            .split("](")
            .skip(1)
            .map(|rest| rest.split_once(')').unwrap().0)
    }

    /// What a link calls each heading.
    fn anchors(&self) -> impl Iterator<Item = String> {
        let headings = self.prose.lines().filter(|line| line.starts_with('#'));
        headings.map(|heading| {
            let words = heading
                .trim_start_matches('#')
                .trim()
                .to_lowercase()
                .replace(' ', "-");
            words.replace(|c: char| !c.is_alphanumeric() && !"-_".contains(c), "")
        })
    }

    /// What stands between backticks.
    fn code_words(&self) -> impl Iterator<Item = &str> {
        self.prose.split('`').skip(1).step_by(2)
    }
}

fn pages() -> Vec<Page> {
    files(&path("docs/guide"), "md")
        .iter()
        .map(|file| Page::read(file))
        .collect()
}

#[track_caller]
fn assert_none(faults: Vec<String>) {
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

/// An excerpt names its file in a comment on its first line. Its other lines are in that file, in
/// order, whatever their spacing. Rust that is no excerpt is a doc test.
#[test]
fn all_code_is_an_excerpt_or_is_compiled() {
    let squeezed = |text: &str| text.split_whitespace().collect::<String>();
    let mut faults = Vec::new();
    for Page { name, blocks, .. } in pages() {
        for (language, lines) in blocks.iter().filter(|(language, _)| language != "sh") {
            if language.starts_with("rust") && !lines[0].starts_with("// examples/") {
                continue;
            }
            let file = lines[0].trim_start_matches(['/', '#', ' ']);
            let Ok(text) = fs::read_to_string(path(file)) else {
                faults.push(format!("{name}: `{}` names no file", lines[0]));
                continue;
            };
            let mut rest = &squeezed(&text)[..];
            for line in &lines[1..] {
                match rest.split_once(&squeezed(line)) {
                    Some((_, after)) => rest = after,
                    None => faults.push(format!("{name}: {file} has no `{}`", line.trim())),
                }
            }
        }
    }
    assert_none(faults);
}

#[test]
fn each_thing_to_try_has_a_folded_answer() {
    for Page { name, prose, .. } in pages() {
        let tries = prose.matches("**Try:**").count() + prose.matches("## Try").count();
        assert_eq!(prose.matches("<details>").count(), tries, "{name}");
    }
}

#[test]
fn links_and_pictures_lead_somewhere() {
    let mut faults = Vec::new();
    for page in pages() {
        for link in page.links().filter(|link| !link.starts_with("http")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let file = path("docs/guide").join(if file.is_empty() { &page.name } else { file });
            if !file.exists()
                || !(anchor.is_empty() || Page::read(&file).anchors().any(|a| a == anchor))
            {
                faults.push(format!("{}: {link}", page.name));
            }
        }
    }
    assert_none(faults);
}

#[test]
fn every_page_is_in_the_index_and_every_example_has_its_command_picture_and_row() {
    let pages = pages();
    let [index, map] =
        ["README.md", "map.md"].map(|name| Page::read(&path("docs/guide").join(name)));
    for Page { name, .. } in &pages {
        assert!(
            *name == index.name || index.links().any(|link| link == name),
            "{name}"
        );
    }
    let is_from_a_text = |file: &str| file.contains("/thesis/") || file.contains("/companion/");
    for (name, _) in examples().iter().filter(|(_, file)| is_from_a_text(file)) {
        let shows = |page: &Page| {
            page.links()
                .any(|link| link == format!("pictures/{name}.jpg"))
                && commands(page).any(|words| words[0] == name)
        };
        assert!(pages.iter().any(shows), "{name} has no page");
        for page in [&index, &map] {
            assert!(
                page.code_words().any(|word| word == name),
                "{name} is not in {}",
                page.name
            );
        }
    }
}

/// The name and the arguments in each command that runs an example.
fn commands(page: &Page) -> impl Iterator<Item = Vec<&str>> {
    let lines = page.blocks.iter().flat_map(|(_, lines)| lines);
    let rests = lines.filter_map(|line| Some(line.split_once(" --example ")?.1));
    rests.map(|rest| {
        rest.split_whitespace()
            .take_while(|&word| word != "#")
            .collect()
    })
}

#[test]
fn commands_name_real_examples_and_settings() {
    let examples = examples();
    for page in pages() {
        for words in commands(&page) {
            assert!(
                examples.iter().any(|(name, _)| name == words[0]),
                "{}: {words:?}",
                page.name
            );
            let settings: Vec<_> = words
                .windows(2)
                .filter(|pair| pair[0] == "--set")
                .flatten()
                .copied()
                .collect();
            if !settings.is_empty() {
                crate::example::draw(words[0], &[&settings[..], &["--size", "32x18"]].concat());
            }
        }
    }
}

#[test]
fn the_maps_name_real_calls_and_methods() {
    let sources = files(&path("src"), "rs")
        .into_iter()
        .map(|file| fs::read_to_string(file).unwrap());
    let sources: Vec<String> = sources.collect();
    let is_real = |word: &&str| match word.split_once("::") {
        Some((owner, item)) => sources.iter().any(|text| {
            let is_about = [" {", "<"]
                .iter()
                .any(|end| text.contains(&format!(" {owner}{end}")));
            let forms = [
                format!("fn {item}("),
                format!("fn {item}<"),
                format!("    {item}("),
            ];
            is_about && forms.iter().any(|form| text.contains(form))
        }),
        None => {
            !word.starts_with("gl")
                || word.starts_with("gl_")
                || sources
                    .iter()
                    .any(|text| text.contains(&format!("alias = \"{word}\"")))
        }
    };
    for file in ["docs/guide/map.md", "docs/learnopengl.md"] {
        let map = Page::read(&path(file));
        assert!(map.code_words().count() > 100);
        let unreal = map.code_words().filter(|word| !is_real(word));
        assert_none(unreal.map(str::to_owned).collect());
    }
}
