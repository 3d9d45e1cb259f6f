use glowline::Picture;

use crate::{Folder, ends};

#[test]
fn a_dash_is_a_png_on_stdout() {
    let folder = Folder::new();
    let run = folder.succeeds("render copy --size 64x36 -o -");
    assert_eq!(folder.names(), [""; 0]);
    folder.succeeds("render copy --size 64x36 -o a.png");
    assert_eq!(
        Picture::decode(&run.stdout).unwrap(),
        folder.picture("a.png")
    );
    folder.fails("render copy --frames 0..2 -o -", 2, &["one frame"]);
}

#[test]
fn a_jpeg_takes_a_quality() {
    let folder = Folder::new();
    folder.succeeds("render copy --size 64x36 -o fine.jpg");
    folder.succeeds("render copy --size 64x36 --encoder quality=10 -o rough.jpg");
    let size = |name| std::fs::metadata(folder.path(name)).unwrap().len();
    assert!(size("rough.jpg") * 2 < size("fine.jpg"));
    folder.fails("render copy --encoder quality=0 -o a.jpg", 2, &["1 to 100"]);
    folder.fails(
        "render copy --encoder quality=9 -o a.png",
        2,
        &["no settings"],
    );
}

#[test]
fn a_percent_sign_is_a_character_in_the_name_of_one_frame() {
    let folder = Folder::new();
    for out in [
        "50%done.png",
        "a%d.gif",
        "b%dx.png --frames 3..4",
        "c%d.png --frames 3..4",
    ] {
        folder.succeeds(&format!("render pulse --size 1x1 -o {out}"));
    }
    folder.succeeds("render pulse --size 1x1 -o d%03d.png");
    assert_eq!(
        folder.names(),
        ["50%done.png", "a%d.gif", "b%dx.png", "c3.png", "d000.png"]
    );
}

#[test]
fn a_size_that_the_format_cannot_hold_is_refused_before_drawing() {
    let folder = Folder::new();
    // Drawing would take 900,000 frames first.
    let feedback = r#"/*{ "ISFVSN": "2", "PASSES": [{ "TARGET": "a", "PERSISTENT": true }] }*/
        void main() { gl_FragColor = IMG_THIS_PIXEL(a); }"#;
    folder.write("a.fs", feedback).fails(
        "render a.fs --size 300x300 --time 30000 -o a.ico",
        1,
        &["a.ico", "256"],
    );
}

#[test]
fn control_characters_are_spelled_out() {
    let folder = Folder::new();
    let isf = r#"/*{ "DESCRIPTION": "a\u001b[2J\u009b\rb", "INPUTS": [] }*/ void main() { gl_FragColor = vec4(1); }"#;
    folder
        .write("a.fs", isf)
        .write("b.frag", "#include \"\x1b[2J\"\nvoid main() {}");
    for line in [
        "describe a.fs",
        "describe a.fs --json",
        "check b.frag",
        "render copy --size 1\x1b[2J -o a.png",
    ] {
        let run = folder.command(line).output().unwrap();
        let said = String::from_utf8([run.stdout, run.stderr].concat()).unwrap();
        assert!(
            !said.is_empty() && !said.contains(['\x1b', '\u{9b}', '\r']),
            "{said:?}"
        );
    }
    let json: serde_json::Value =
        serde_json::from_slice(&folder.succeeds("describe a.fs --json").stdout).unwrap();
    assert!(
        json["description"]
            .as_str()
            .unwrap()
            .starts_with("a\x1b[2J\u{9b}")
    );
}

#[test]
fn a_pngs_gamma_of_one_is_said_to_be_taken_for_data() {
    let folder = Folder::new();
    for (gamma, is_lost) in [(1.0, true), (1.0 / 2.2, false)] {
        let mut file = Vec::new();
        let mut png = png::Encoder::new(&mut file, 1, 1);
        png.set_source_gamma(png::ScaledFloat::new(gamma));
        png.write_header().unwrap().write_image_data(&[90]).unwrap();
        let run = folder
            .write("in.png", file)
            .succeeds("render copy in.png -o out.png");
        assert_eq!(
            String::from_utf8_lossy(&run.stderr).contains("gAMA"),
            is_lost
        );
        assert_eq!(folder.pixels("out.png"), [[90, 90, 90, 255]]);
    }
}

#[test]
fn wrong_usage_is_shown_without_control_characters() {
    let mut command = Folder::new().command("render copy -o a.png --size a\u{9b}b\x07");
    let run = command.current_dir(".").env("CLICOLOR_FORCE", "1").output();
    let said = String::from_utf8(ends(run.unwrap(), 2, &["--size"]).stderr).unwrap();
    assert!(!said.contains(['\u{9b}', '\x07']), "{said:?}");
}

#[test]
fn a_built_ins_name_means_the_built_in_whatever_files_there_are() {
    let folder = Folder::new();
    folder.write("shape", "void main() { gl_FragColor = vec4(0, 1, 0, 1); }");
    folder.write("a.toml", "[[panel]]\neffect = './shape'");
    folder.succeeds("render a.toml --size 1x1 -o a.png");
    assert_eq!(folder.pixels("a.png"), [[0, 255, 0, 255]]);
    folder.write("text", "void main() { gl_FragColor = vec4(0, 1, 0, 1); }");
    folder.succeeds("render text --set Background=#f00 --set Text= --size 1x1 -o a.png");
    assert_eq!(folder.pixels("a.png"), [[255, 0, 0, 255]]);
}
