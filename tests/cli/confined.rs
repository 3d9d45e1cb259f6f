//! A file may name only what lies under its own folder, or under one that the user gave.

use crate::{Folder, ends};

const SECRET: [u8; 4] = [1, 2, 3, 255];
const TOY: &str = "void mainImage(out vec4 c, vec2 p) { c = texture(iChannel0, vec2(0.5)); }";

/// With pictures, a text, a scene and a mesh in `own things`, and nothing in `got`.
fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("got/readme", "");
    folder.write(
        "own things/notes.txt",
        "#define COLOR vec4(1, 2, 3, 255) / 255.0 // hush",
    );
    folder.write("own things/s.toml", "background = '#010203' # hush");
    folder.write(
        "own things/wall.obj",
        "v -9 -9 0\nv 9 -9 0\nv 0 9 0\nf 1 2 3 # hush",
    );
    folder.write("own things/f.ttf", dejavu::sans::regular());
    folder.write_picture("own things/p.png", [1, 1], &[SECRET]);
    folder
}

/// It is refused without a word of the file, and runs with the `-I` that the refusal gives.
#[track_caller]
fn needs_leave(folder: &Folder, effect: &str, draws_the_secret: bool) {
    let line = format!("render got/{effect} --size 1x1 -o out.png");
    let refused = ends(
        folder.command(&line).output().unwrap(),
        1,
        &["outside the folder"],
    );
    let said = String::from_utf8(refused.stderr).unwrap();
    assert!(!said.contains("hush"), "{said}");
    let given = said
        .split_once("`-I '")
        .unwrap()
        .1
        .split_once("'`")
        .unwrap()
        .0;
    assert!(given.ends_with("own things"), "{said}");
    ends(
        folder.command(&line).args(["-I", given]).output().unwrap(),
        0,
        &[],
    );
    assert!(
        !draws_the_secret || folder.pixels("out.png") == [SECRET],
        "{effect}"
    );
}

#[test]
fn every_way_of_naming_a_file_is_confined() {
    let folder = folder();
    let absolute = folder
        .path("own things")
        .display()
        .to_string()
        .replace('\\', "/");
    for there in [
        "../own things",
        r"..\own things",
        "../got/../own things",
        &absolute,
    ] {
        let json = there.replace('\\', "\\\\");
        for (name, text, draws_the_secret) in [
            (
                "a.frag",
                format!("#include \"{there}/notes.txt\"\nvoid main() {{ gl_FragColor = COLOR; }}"),
                true,
            ),
            (
                "a.fs",
                format!(
                    r#"/*{{"IMPORTED": {{"p": {{"PATH": "{json}/p.png"}}}}}}*/ void main() {{ gl_FragColor = IMG_THIS_PIXEL(p); }}"#
                ),
                true,
            ),
            (
                "a.glsl",
                format!("#iChannel0 \"file://{there}/p.png\"\n{TOY}"),
                true,
            ),
            (
                "a.toml",
                format!("[[panel]]\npicture = '{there}/p.png'"),
                true,
            ),
            (
                "a.toml",
                format!("[[panel]]\nset.Texture = '{there}/p.png'"),
                true,
            ),
            (
                "a.toml",
                format!("[[panel]]\neffect = '{there}/s.toml'"),
                true,
            ),
            (
                "a.toml",
                format!("[[panel]]\neffect = 'shape'\nset.Shape = '{there}/wall.obj'"),
                false,
            ),
            (
                "a.toml",
                format!("[[panel]]\neffect = 'text'\nset.Font = '{there}/f.ttf'"),
                false,
            ),
        ] {
            folder.write(&format!("got/{name}"), text);
            needs_leave(&folder, name, draws_the_secret);
        }
        folder.write(
            "got/a.toml",
            format!("[[panel]]\neffect = '{there}/notes.txt'"),
        );
        folder.fails("check got/a.toml", 1, &["outside the folder", "a.toml:2:"]);
    }
}

#[test]
#[cfg(unix)]
fn links_are_resolved() {
    let export = r#"{"renderpass": [{"type": "image", "code": "CODE", "inputs": [{"channel": 0, "ctype": "KIND", "src": "/media/a/x.png"}]}]}"#;
    let cube = export
        .replace("KIND", "cubemap")
        .replace("CODE", &TOY.replace("vec2(0.5)", "vec3(-1, 0, 0)"));
    let flat = export.replace("KIND", "texture").replace("CODE", TOY);
    let colored = "void mainImage(out vec4 c, vec2 p) { c = COLOR; }";
    for (name, text, link, to) in [
        (
            "a.frag",
            &*format!("#include \"lib.glsl\"\n{colored}"),
            "lib.glsl",
            "notes.txt",
        ),
        ("Image.glsl", colored, "Common.glsl", "notes.txt"),
        ("a.toml", "[[panel]]\npicture = 'door/p.png'", "door", ""),
        ("a.json", &flat, "x.png", "p.png"),
        ("a.json", &cube, "x_1.png", "p.png"),
    ] {
        let folder = folder();
        folder.write(&format!("got/{name}"), text);
        std::os::unix::fs::symlink(
            format!("../own things/{to}"),
            folder.path(&format!("got/{link}")),
        )
        .unwrap();
        for face in ["", "_2", "_3", "_4", "_5"]
            .iter()
            .filter(|_| link == "x_1.png")
        {
            folder.write_picture(&format!("got/x{face}.png"), [1, 1], &[[0; 4]]);
        }
        needs_leave(&folder, name, true);
    }

    let folder = folder();
    folder.write(
        "got/a.fs",
        "/*{}*/ void main() { gl_FragColor = vec4(TIME); }",
    );
    std::os::unix::fs::symlink("../own things/notes.txt", folder.path("got/a.vs")).unwrap();
    folder.fails("check got/a.fs", 1, &["outside the folder"]);
    folder.write("got/a.toml", "[[panel]]\npicture = '/dev/stdin'");
    folder.fails("check got/a.toml", 1, &["not a plain file"]);
}

#[test]
fn shader_text_subfolders_and_the_users_own_paths_are_free() {
    let folder = folder();
    folder.write("lib/light.GLSL", "#include \"data/table.txt\"");
    folder.write("lib/data/table.txt", "#define GAIN 1.0");
    let text = "#include \"../lib/light.GLSL\"\nuniform sampler2D T; void main() { gl_FragColor = GAIN * texture2D(T, vec2(0)); }";
    folder.write("effects/a.frag", text);
    folder.write("got/a.toml", "[[panel]]\neffect = '../effects/a.frag'");
    for picture in ["own~things/p.png", "--set T=own~things/p.png"] {
        folder.succeeds(&format!("render got/a.toml {picture} -o out.png"));
        assert_eq!(folder.pixels("out.png"), [SECRET]);
    }
    // A mesh's materials are not read at all, and a suggestion names no file that is out of reach.
    folder.write(
        "got/a.obj",
        "mtllib ../own things/notes.txt\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3",
    );
    assert!(
        folder
            .succeeds("render pulse got/a.obj --size 1x1 -o out.png")
            .stderr
            .is_empty()
    );
    folder.write("got/b.frag", "#include \"../own things/note.txt\"");
    let run = ends(folder.command("check got/b.frag").output().unwrap(), 1, &[]);
    assert!(!String::from_utf8_lossy(&run.stderr).contains("notes.txt"));
}

#[test]
#[ignore = "needs ffmpeg"]
fn a_video_is_never_a_playlist() {
    let folder = Folder::new();
    folder.ffmpeg("-f lavfi -i color=s=16x16:d=1 own.ts");
    let own = folder.path("own.ts");
    let hls = format!(
        "#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n{}\n#EXT-X-ENDLIST\n",
        own.display()
    );
    for list in [&*hls, "ffconcat version 1.0\nfile own.ts\n"] {
        folder.write("list.mp4", list);
        folder.fails("render copy list.mp4 -o out.png", 1, &["list.mp4"]);
    }
}
