//! Reads the shaders, and writes the recipe that builds their files in.

use std::path::{Component, Path, PathBuf};

use glowline::__private::{Recipe, Signature};

use crate::Outcome;
use crate::arguments::Arguments;

/// What the program takes and gives, and the fields of its `Recipe` but for `names`.
pub fn read(arguments: &Arguments) -> Outcome<(Signature, String)> {
    let folder = std::env::var_os("CARGO_MANIFEST_DIR")
        .ok_or("CARGO_MANIFEST_DIR is not set; build with Cargo")?;
    let folder = PathBuf::from(folder);
    // Messages name files as the user did.
    let start = folder.join("").display().to_string();
    read_in(&folder, arguments).map_err(|error| {
        let message = error.to_string().replace(&start, "");
        message.strip_prefix("error: ").unwrap_or(&message).into()
    })
}

fn read_in(folder: &Path, arguments: &Arguments) -> Outcome<(Signature, String)> {
    let stages = Vec::from_iter(arguments.stages.iter().map(|one| (one.0, &*one.1)));
    let search_paths = Vec::from_iter(arguments.search_paths.iter().map(String::as_str));
    let defines = Vec::from_iter(arguments.defines.iter().map(|one| (&*one.0, &*one.1)));
    let given = Recipe {
        stages: &stages,
        files: &[],
        search_paths: &search_paths,
        defines: &defines,
        package: ("", None),
        names: [""; 2],
    };
    let on_disk = given.on_disk(folder)?;
    let signature = Signature::of(&on_disk)?;

    let mut files: Vec<(String, Vec<u8>)> = Vec::new();
    for path in on_disk.iter().flat_map(|(_, glsl)| glsl.files()) {
        let name = relative(folder, path);
        if files.iter().all(|(other, _)| *other != name) {
            files.push((name, std::fs::read(path)?));
        }
    }
    let own = |path: &str| relative(folder, &folder.join(path));
    let stages = Vec::from_iter(stages.iter().map(|(stage, path)| (*stage, own(path))));
    let search_paths = Vec::from_iter(search_paths.iter().map(|path| own(path)));
    let embedded = Recipe {
        stages: &Vec::from_iter(stages.iter().map(|(stage, name)| (*stage, &**name))),
        files: &Vec::from_iter(files.iter().map(|(name, bytes)| (&**name, &**bytes))),
        search_paths: &Vec::from_iter(search_paths.iter().map(String::as_str)),
        ..given
    };
    for (index, (_, glsl)) in on_disk.iter().enumerate() {
        let built_in = embedded.source(index).expand();
        if !built_in
            .is_ok_and(|built_in| built_in.files().is_empty() && built_in.text() == glsl.text())
        {
            return Err(format!(
                "the includes of {} cannot be built in; name each by a relative path that leads through no link",
                stages[index].1
            ).into());
        }
    }

    let stages = stages
        .iter()
        .map(|(stage, name)| format!("(::glowline::Stage::{stage:?}, {name:?}),"));
    // `include_bytes!` also has Cargo build again when one of them changes.
    let files = files.iter().map(|(name, _)| {
        format!(
            "({name:?}, ::core::include_bytes!({:?})),",
            folder.join(name).to_string_lossy()
        )
    });
    let fields = format!(
        "stages: &[{}], files: &[{}], search_paths: &{search_paths:?}, defines: &{defines:?},
        package: (
            ::core::env!(\"CARGO_PKG_NAME\"),
            if ::core::cfg!(debug_assertions) {{ ::core::option_env!(\"CARGO_MANIFEST_DIR\") }} else {{ None }},
        ),",
        String::from_iter(stages),
        String::from_iter(files),
    );
    Ok((signature, fields))
}

/// The way from the folder to the path, with `/` between its parts.
fn relative(folder: &Path, path: &Path) -> String {
    let [from, to] = [folder, path].map(path_clean::clean);
    let shared = from
        .components()
        .zip(to.components())
        .take_while(|(a, b)| a == b)
        .count();
    let up = from
        .components()
        .skip(shared)
        .map(|_| Component::ParentDir)
        .filter(|_| shared > 0);
    let way = PathBuf::from_iter(up.chain(to.components().skip(shared)));
    way.to_string_lossy()
        .replace(std::path::MAIN_SEPARATOR, "/")
}
