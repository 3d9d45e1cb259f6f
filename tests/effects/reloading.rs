//! Building an effect again when its files are saved.

use std::time::{Duration, Instant};

use glowline::effect::{Loader, Panel, Scene, Watcher};
use glowline::{Context, Effect, ErrorKind, Result, Source, Stage};

use crate::image::{Color, Folder, Image, builtin, render, shader_text};
use crate::support::{self, fails};

fn color(gl: &Context, effect: &mut Effect) -> Color {
    render(gl, effect, None, [1, 1], 0.0).at(0, 0)
}

fn reloaded(watcher: &mut Watcher, effect: &mut Effect) -> Result<()> {
    let start = Instant::now();
    while !watcher.poll(effect)? {
        assert!(
            start.elapsed() < Duration::from_secs(20),
            "the save went unnoticed"
        );
        std::thread::sleep(Duration::from_millis(5));
    }
    Ok(())
}

#[test]
fn a_reload_keeps_what_was_set_and_takes_new_defaults() {
    let (gl, folder) = (support::gl(), Folder::new());
    let save = |declarations: &str| {
        folder.write(
            "a.frag",
            shader_text(declarations, "vec4(A, B, C, texture(T, UV).a)"),
        )
    };
    let path = save("uniform float A = 1, B = 1, C = 1; uniform sampler2D T;");
    let chain = Effect::open(&gl, path)
        .unwrap()
        .then(builtin(&gl, "copy", &[]));
    let mut scene = Scene::new()
        .background([0.0; 4])
        .panel(Panel::new(chain))
        .build(&gl)
        .unwrap();
    scene.set("A", 5).unwrap();
    scene.set("C", 5).unwrap();
    scene.set("T", &Image::flat([0.5; 4]).texture(&gl)).unwrap();
    scene.set("opacity", 0.5).unwrap();

    save("uniform sampler2D T; uniform float B = 2, A = 2;\n/// @range 0 3\nuniform float C = 2;");
    scene.reload().unwrap();
    assert_eq!(color(&gl, &mut scene), [5.0, 2.0, 2.0, 0.25]);

    save("a mistake");
    fails(scene.reload(), ErrorKind::Compile, &["a.frag:4:"]);
    assert_eq!(color(&gl, &mut scene), [5.0, 2.0, 2.0, 0.25]);
}

#[test]
fn a_panel_keeps_its_own_picture_through_reloads() {
    let gl = support::gl();
    let picture = Image::flat([0.25, 0.5, 0.75, 1.0]).texture(&gl);
    let panel = Panel::new(builtin(&gl, "copy", &[])).picture(&picture);
    let inner = Scene::new().panel(panel).build(&gl).unwrap();
    let mut scene = Scene::new().panel(Panel::new(inner)).build(&gl).unwrap();
    drop(picture);
    for _ in 0..2 {
        scene.reload().unwrap();
        assert_eq!(color(&gl, &mut scene), [0.25, 0.5, 0.75, 1.0]);
    }
}

#[test]
fn saves_of_includes_and_saves_by_rename_are_noticed() {
    let (gl, folder) = (support::gl(), Folder::new());
    let include = folder.write("lib/level.glsl", "#define LEVEL 1");
    let main = folder.write(
        "main.frag",
        shader_text("#include \"lib/level.glsl\"", "vec4(LEVEL)"),
    );
    let mut effect = Effect::open(&gl, main).unwrap();
    let mut watcher = Watcher::new(&effect).unwrap();

    for level in 2..5 {
        std::fs::rename(
            folder.write("lib/.swap", format!("#define LEVEL {level}")),
            &include,
        )
        .unwrap();
        reloaded(&mut watcher, &mut effect).unwrap();
        assert_eq!(color(&gl, &mut effect), [f64::from(level); 4]);
    }

    // Neither other files nor its own reading set it off.
    folder.write("notes.txt", "");
    std::thread::sleep(Duration::from_millis(150));
    assert!(!watcher.poll(&mut effect).unwrap());

    folder.write(
        "main.frag",
        shader_text("#include \"new/late.glsl\"", "vec4(LEVEL)"),
    );
    fails(
        reloaded(&mut watcher, &mut effect),
        ErrorKind::Source,
        &["late.glsl"],
    );
    assert_eq!(color(&gl, &mut effect), [4.0; 4]);

    // The folder appears whole, with a mistake in a file that has never been part of the effect.
    let elsewhere = Folder::new();
    elsewhere.write("new/late.glsl", "mistake");
    std::fs::rename(elsewhere.path("new"), folder.path("new")).unwrap();
    fails(reloaded(&mut watcher, &mut effect), ErrorKind::Compile, &[]);
    folder.write("new/late.glsl", "#define LEVEL 9");
    reloaded(&mut watcher, &mut effect).unwrap();
    assert_eq!(color(&gl, &mut effect), [9.0; 4]);
}

#[test]
fn scene_files_and_further_stages_are_watched() {
    let (gl, folder) = (support::gl(), Folder::new());
    let scene = |red: u8| {
        folder.write(
            "s.toml",
            format!("[[panel]]\neffect = 'c.frag'\nset.Red = {red}"),
        )
    };
    folder.write(
        "c.frag",
        shader_text("uniform float Red, Green;", "vec4(Red, Green, 0, 1)"),
    );
    let mut effect = Effect::open(&gl, scene(1)).unwrap();
    let mut watcher = Watcher::new(&effect).unwrap();
    effect.set("Green", 3).unwrap();
    scene(2);
    reloaded(&mut watcher, &mut effect).unwrap();
    assert_eq!(color(&gl, &mut effect), [2.0, 3.0, 0.0, 1.0]);

    let vertex = |level: u8| {
        let text = format!(
            "#version 410\nin vec4 position; out vec2 UV; void main() {{ UV = vec2({level}); gl_Position = position; }}"
        );
        folder.write("v.vert", text)
    };
    let loader = Loader::new().stage(Stage::Vertex, Source::file(vertex(1)).unwrap());
    let mut effect = loader.source(&gl, shader_text("", "UV.xyxy")).unwrap();
    let mut watcher = Watcher::new(&effect).unwrap();
    vertex(2);
    reloaded(&mut watcher, &mut effect).unwrap();
    assert_eq!(color(&gl, &mut effect), [2.0; 4]);
}

#[test]
fn a_folder_may_be_removed_or_replaced() {
    let (gl, folder) = (support::gl(), Folder::new());
    let save = |level: u8| folder.write("a/lib/level.glsl", format!("#define LEVEL {level}"));
    save(1);
    let main = folder.write(
        "main.frag",
        shader_text("#include \"a/lib/level.glsl\"", "vec4(LEVEL)"),
    );
    let mut effect = Effect::open(&gl, main).unwrap();
    let mut watcher = Watcher::new(&effect).unwrap();

    std::fs::remove_dir_all(folder.path("a")).unwrap();
    fails(
        reloaded(&mut watcher, &mut effect),
        ErrorKind::Source,
        &["level.glsl"],
    );
    let mut shows = |level: u8| {
        save(level);
        while color(&gl, &mut effect) != [f64::from(level); 4] {
            reloaded(&mut watcher, &mut effect).unwrap();
        }
    };
    shows(2);
    shows(3);
    std::fs::rename(folder.path("a"), folder.path("old")).unwrap();
    shows(44);
    shows(5);
}

#[test]
fn what_a_save_has_no_place_for_comes_back_with_a_later_one() {
    let (gl, folder) = (support::gl(), Folder::new());
    let whole = shader_text(
        "uniform sampler2D T, Bloom; uniform float Gain = 1;",
        "Gain * texture(Bloom, UV)",
    );
    let mut effect = Effect::open(&gl, folder.write("a.frag", &whole))
        .unwrap()
        .then(builtin(&gl, "copy", &[]));
    effect
        .set("Bloom", &Image::flat([0.25; 4]).texture(&gl))
        .unwrap();
    effect.set("Gain", 4).unwrap();
    let lacking = [
        "",
        "uniform vec3 Gain; uniform samplerCube Bloom;",
        "/// @range 0 2\nuniform float Gain, Bloom;",
    ];
    for declarations in lacking {
        folder.write("a.frag", shader_text(declarations, "vec4(0)"));
        effect.reload().unwrap();
        assert_eq!(
            effect.warnings().len(),
            2 * usize::from(!declarations.is_empty())
        );
    }
    // What is set meanwhile is newer.
    for (newer, wanted) in [(None, 1.0), (Some(2), 0.5)] {
        folder.write("a.frag", shader_text(lacking[2], "vec4(0)"));
        effect.reload().unwrap();
        newer
            .into_iter()
            .for_each(|gain| effect.set("Gain", gain).unwrap());
        folder.write("a.frag", &whole);
        effect.reload().unwrap();
        assert_eq!(color(&gl, &mut effect), [wanted; 4]);
    }
}

#[test]
fn what_is_put_aside_outlasts_the_joining_of_two_chains() -> Result<()> {
    let (gl, folder) = (support::gl(), Folder::new());
    let copy = || builtin(&gl, "copy", &[]);
    let whole = shader_text("uniform float Gain = 1;", "vec4(Gain)");
    let mut tail = copy().then(Effect::open(&gl, folder.write("a.frag", &whole))?);
    tail.set("Gain", 0.5)?;
    folder.write("a.frag", shader_text("", "vec4(0)"));
    tail.reload()?;
    let mut effect = copy().then(tail);
    folder.write("a.frag", &whole);
    effect.reload()?;
    assert_eq!(color(&gl, &mut effect), [0.5; 4]);
    Ok(())
}

#[test]
fn a_file_that_was_looked_for_is_taken_up_when_it_arrives() {
    let gl = support::gl();
    let white = glowline::Picture::from_rgba8([1, 1], vec![255; 4])
        .unwrap()
        .encode("png", None)
        .unwrap();
    let toy = "void mainImage(out vec4 c, vec2 p) { c = texture(iChannel0, vec2(0)); }";
    let lit = "void mainImage(out vec4 c, vec2 p) { c = vec4(1); }";
    let export = format!(
        r#"{{"renderpass": [{{"type": "image", "code": "{toy}", "inputs": [{{"channel": 0, "ctype": "texture", "src": "/x.png"}}]}}]}}"#
    );
    let isf = r#"/*{"IMPORTED": {"p": {"PATH": "sub/x.png"}}}*/ void main() { gl_FragColor = IMG_THIS_PIXEL(p); }"#;
    for (name, text, late, contents) in [
        (
            "a.toml",
            "[[panel]]\npicture = 'sub/deep/x.png'",
            "sub/deep/x.png",
            &white[..],
        ),
        (
            "a.toml",
            "[[panel]]\neffect = 'sub/b.toml'",
            "sub/b.toml",
            b"background = '#fff'",
        ),
        (
            "a.toml",
            "[[panel]]\neffect = 'mine'",
            "mine",
            lit.as_bytes(),
        ),
        (
            "a.frag",
            "#include <lit.glsl>",
            "far/lit.glsl",
            lit.as_bytes(),
        ),
        ("a.fs", isf, "sub/x.png", &white),
        ("a.json", &export, "media/x.png", &white),
        ("Image.glsl", toy, "bufb.glsl", lit.as_bytes()),
    ] {
        let folder = Folder::new();
        let first = if name == "a.toml" {
            "background = '#000'"
        } else {
            "void main() { gl_FragColor = vec4(0); }"
        };
        let loader = Loader::new().search_path(folder.path("far"));
        let mut effect = loader.open(&gl, folder.write(name, first)).unwrap();
        // A save before the watcher starts counts too.
        folder.write(name, text);
        let mut watcher = Watcher::new(&effect).unwrap();
        let _ = reloaded(&mut watcher, &mut effect);
        folder.write("other.glsl", "");
        std::thread::sleep(Duration::from_millis(120));
        assert!(!watcher.poll(&mut effect).unwrap(), "{text}");
        folder.write(late, contents);
        reloaded(&mut watcher, &mut effect).unwrap();
        assert_eq!(color(&gl, &mut effect), [1.0; 4], "{text}");
    }
}
