//! The build script. It makes the module `manual` out of the README, the changelog and these pages, so
//! that the API docs show them and the Rust in them is tested. Only rustdoc reads what it writes.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use path_clean::PathClean;

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-env-changed=DOCS_RS");
    let changelog = module(Path::new("CHANGELOG.md"), "")?;
    let guide = module(Path::new("docs/guide/README.md"), &pages("docs/guide")?)?;
    let within = [pages("docs")?, guide, changelog].concat();
    let manual = module(Path::new("README.md"), &within)?;
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    // A link that Markdown needs may be one that rustdoc would find by itself.
    let allow = "#[allow(rustdoc::redundant_explicit_links)]";
    fs::write(out.join("manual.rs"), format!("{allow}\n{manual}"))
}

/// Makes a module of each page in a folder, but for the folder's own README.
fn pages(folder: &str) -> io::Result<String> {
    println!("cargo::rerun-if-changed={folder}");
    let mut modules = String::new();
    for entry in fs::read_dir(folder)? {
        let file = entry?.path();
        if module_path(&file).is_some() && !file.ends_with("README.md") {
            modules += &module(&file, "")?;
        }
    }
    Ok(modules)
}

/// Makes a module whose doc is a page, and which holds the modules `within`.
fn module(page: &Path, within: &str) -> io::Result<String> {
    println!("cargo::rerun-if-changed={}", page.display());
    let path = module_path(page).unwrap_or_default();
    let name = path.rsplit("::").next().unwrap_or_default();
    // An excerpt starts with the name of its file, and does not compile alone.
    let text = fs::read_to_string(page)?
        .replace("\r\n", "\n")
        .replace("```rust\n// examples/", "```rust,ignore\n// examples/");
    let text = relinked(&text, page);
    Ok(format!(
        "#[doc = {text:?}]\npub mod {name} {{\n{within}}}\n"
    ))
}

/// Gives the Rust path of the module that shows a file, if that file is a page.
fn module_path(file: &Path) -> Option<String> {
    let page = file.to_str()?.strip_suffix(".md")?.to_lowercase();
    let mut path = String::from("crate::manual");
    for part in page.split(['/', '\\']) {
        match part {
            "docs" | "readme" => {}
            _ if part.starts_with(|c: char| c.is_ascii_alphabetic()) => {
                path += &format!("::{part}")
            }
            _ => path += &format!("::chapter_{part}"),
        }
    }
    Some(path.replace(|c: char| !c.is_ascii_alphanumeric() && c != ':', "_"))
}

/// Points a page's links at where their targets are for a reader of the API docs.
fn relinked(text: &str, page: &Path) -> String {
    let mut parts = text.split("](");
    let mut done = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let (link, rest) = part.split_once(')').unwrap_or((part, ""));
        let is_code = done.matches('`').count() % 2 == 1;
        let is_relative = !is_code && !link.starts_with('#') && !link.contains("://");
        match is_relative.then(|| target(link, page)) {
            None => done += &format!("]({part}"),
            Some(Some(target)) => done += &format!("]({target}){rest}"),
            // The package leaves the pictures out, so their descriptions stand for them.
            Some(None) => {
                let start = done.rfind('[').unwrap_or_default();
                let words = done.split_off(start).replacen('[', "", 1);
                done = format!("{}*{words}*{rest}", done.trim_end_matches('!'));
            }
        }
    }
    done
}

/// Finds what a relative link leads to: a module, or a file of the package.
fn target(link: &str, page: &Path) -> Option<String> {
    let (file, anchor) = link.split_at(link.find('#').unwrap_or(link.len()));
    let file = page.with_file_name(file).clean();
    let whole = std::path::absolute(&file).ok().filter(|it| it.exists())?;
    Some(match module_path(&file) {
        Some(module) => module + anchor,
        None if env::var_os("DOCS_RS").is_some() => {
            let version = env!("CARGO_PKG_VERSION");
            format!("/crate/glowline/{version}/source/{}", file.display())
        }
        None => format!("<file:///{}>", whole.to_str()?.trim_start_matches('/')).replace('\\', "/"),
    })
}
