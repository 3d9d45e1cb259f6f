//! How often the warnings about likely mistakes fire on other people's shaders. Each is printed.

use glowline::effect::Loader;
use glowline::{Diagnostic, Source, Stage};

use super::{files, files_below, narrowed, root};
use crate::support;

const KINDS: [&str; 7] = [
    "is never written",
    "hides the output",
    "is used uninitialized",
    "divides whole numbers",
    "is two numbers",
    "only the last counts",
    "the vertices have no place",
];

#[test]
#[ignore = "needs the collections"]
fn few_shaders_get_a_warning() {
    let gl = support::gl();
    let exports = files("shadertoy-api-shaders/shaders", "", ".json");
    for (name, paths) in [
        ("LearnOpenGL", files_below("LearnOpenGL", &["fs"])),
        ("ISF-Files", files("ISF-Files/ISF", "", ".fs")),
        (
            "gl-transitions",
            files("gl-transitions/transitions", "", ".glsl"),
        ),
        ("glslViewer", files_below("glslViewer/examples", &["frag"])),
        ("mesa-demos", files_below("mesa-demos", &["frag"])),
        (
            "Shadertoy",
            exports.into_iter().skip(1).step_by(6).collect(),
        ),
    ] {
        let (mut loaded, mut warned) = (0, 0);
        for path in narrowed(paths) {
            let mut loader = Loader::new().search_path(root());
            for (stage, extension) in [
                (Stage::Vertex, "vs"),
                (Stage::Vertex, "vert"),
                (Stage::Geometry, "gs"),
            ] {
                if let (Ok(source), false) = (
                    Source::file(path.with_extension(extension)),
                    name == "ISF-Files",
                ) {
                    loader = loader.stage(stage, source);
                }
            }
            let Ok(effect) = loader.open(&gl, &path) else {
                continue;
            };
            let is_ours = |one: &&Diagnostic| KINDS.iter().any(|kind| one.message().contains(kind));
            let found = effect.warnings().iter().filter(is_ours);
            warned += found.inspect(|one| println!("{one}\n")).count().min(1);
            loaded += 1;
        }
        println!("{name}: {warned} of the {loaded} that load get a warning");
        assert!(warned * 10 <= loaded, "{name}");
    }
}
