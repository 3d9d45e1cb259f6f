//! What a video says of itself, and an ffmpeg that lacks an encoder.

use serde_json::Value;

use crate::{Folder, ends};

const TITLE: &str = "Dawn; #1 = a\\b\n[CHAPTER] č";

fn report(folder: &Folder, name: &str) -> Value {
    let line = format!("-v error -of json -show_format -show_streams -show_chapters {name}");
    serde_json::from_slice(&folder.other("ffprobe", &line).output().unwrap().stdout).unwrap()
}

/// The tag of the file or of its picture, in either letter case.
fn tag(report: &Value, name: &str) -> Option<String> {
    let all = [&report["format"]["tags"], &report["streams"][0]["tags"]];
    let mut tags = all.into_iter().filter_map(Value::as_object).flatten();
    Some(
        tags.find(|(key, _)| key.eq_ignore_ascii_case(name))?
            .1
            .as_str()?
            .to_owned(),
    )
}

fn chapters(report: &Value) -> Vec<String> {
    let each = report["chapters"]
        .as_array()
        .unwrap()
        .iter()
        .map(|chapter| {
            let [start, end] = ["start_time", "end_time"]
                .map(|key| chapter[key].as_str().unwrap().parse::<f64>().unwrap());
            format!(
                "{} {start:.1} {end:.1}",
                chapter["tags"]["title"].as_str().unwrap()
            )
        });
    each.collect()
}

#[test]
#[ignore = "needs ffmpeg"]
fn a_video_keeps_its_title_date_timecode_and_chapters() {
    let folder = Folder::new();
    let chapter = |name, start| {
        format!(
            "[CHAPTER]\nTIMEBASE=1/1\nSTART={start}\nEND={}\ntitle={name}\n",
            start + 1
        )
    };
    let head = ";FFMETADATA1\ntitle=Dawn\\; \\#1 \\= a\\\\b\\\n[CHAPTER] č\ncreation_time=2020-01-02T03:04:05Z\nlocation=+50+014/\n";
    folder.write(
        "notes.txt",
        [
            head.into(),
            chapter("A", 0),
            chapter("B", 1),
            chapter("C", 2),
        ]
        .concat(),
    );
    for (sound, input) in [("", "in.mp4"), ("-f lavfi -i sine=d=3", "in.mkv")] {
        folder.ffmpeg(&format!(
            "-f lavfi -i testsrc=s=16x16:r=25:d=3 -i notes.txt {sound} -map_metadata 1 -timecode 01:02:03:04 -pix_fmt yuv420p {input}"
        ));
        for out in ["out.mp4", "out.mov", "out.mkv", "out.webm"] {
            for (part, timecode, wanted) in [
                (
                    "",
                    "01:02:03:04",
                    &["A 0.0 1.0", "B 1.0 2.0", "C 2.0 3.0"][..],
                ),
                (
                    "--time 1.4 --frames 0..20",
                    "01:02:04:14",
                    &["B 0.0 0.6", "C 0.6 0.8"],
                ),
            ] {
                folder.succeeds(&format!("render copy {input} {part} -o {out}"));
                let (report, what) = (report(&folder, out), format!("{input} {part} to {out}"));
                let tags = ["title", "creation_time", "timecode", "location"]
                    .map(|name| tag(&report, name));
                let date = "2020-01-02T03:04:05.000000Z";
                assert_eq!(
                    tags.each_ref().map(Option::as_deref),
                    [Some(TITLE), Some(date), Some(timecode), None],
                    "{what}"
                );
                assert_eq!(chapters(&report), wanted, "{what}");
            }
        }
    }
}

#[test]
#[cfg(unix)]
#[ignore = "needs ffmpeg"]
fn a_video_is_not_written_by_a_poorer_encoder_in_silence() {
    use std::os::unix::fs::PermissionsExt;

    // The real ffmpeg, with each library's encoder under a name that it does not have.
    let folder = Folder::new();
    let script = "#!/bin/sh\nfor word; do shift; set -- \"$@\" \"$(echo \"$word\" | sed 's/\\(^\\|=\\)lib/\\1no/')\"; done
        PATH=${PATH#*:} exec ffmpeg \"$@\"";
    folder.write("bin/ffmpeg", script);
    std::fs::set_permissions(folder.path("bin/ffmpeg"), PermissionsExt::from_mode(0o755)).unwrap();
    let path = format!(
        "{}:{}",
        folder.path("bin").display(),
        std::env::var("PATH").unwrap()
    );
    let run = |more: &str| {
        let mut command =
            folder.command(&format!("render pulse --size 16x16 --frames 0..2 {more}"));
        command.env("PATH", &path).output().unwrap()
    };
    for (out, encoder) in [
        ("a.mp4", "libx264"),
        ("a.mkv", "libx264"),
        ("a.webm", "libvpx-vp9"),
        ("a.ogv", "libtheora"),
    ] {
        ends(
            run(&format!("-o {out}")),
            1,
            &[encoder, "--encoder c:v=NAME"],
        );
    }
    assert!(
        ends(run("-o a.mp4 --encoder c:v=mpeg4 --encoder q=2"), 0, &[])
            .stderr
            .is_empty()
    );
    assert_eq!(folder.names(), ["a.mp4", "bin"]);
}
