use crate::{Folder, STOPWATCH, ends};

fn tool(folder: &Folder, program: &str, line: &str) -> Vec<u8> {
    ends(
        folder
            .other(program, &format!("-v error {line}"))
            .output()
            .unwrap(),
        0,
        &[],
    )
    .stdout
}

fn probe(folder: &Folder, entries: &str, file: &str) -> String {
    let report = tool(
        folder,
        "ffprobe",
        &format!("-count_frames -of csv=p=0 -show_entries {entries} {file}"),
    );
    String::from_utf8(report)
        .unwrap()
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
}

/// Five lossless frames of 4 by 2, at 10 a second: red is 40 times the frame, green 200 times the row.
fn make_clip(folder: &Folder, name: &str) {
    let frames =
        "-f lavfi -i color=size=4x2:rate=10:duration=0.5,format=gbrp,geq=r=40*N:g=200*Y:b=0";
    let sound = "-f lavfi -i sine=duration=0.5 -c:a pcm_s16le";
    tool(
        folder,
        "ffmpeg",
        &format!("{frames} {sound} -c:v ffv1 -f matroska file:{name}"),
    );
}

#[test]
#[ignore = "needs ffmpeg"]
fn a_video_has_its_frames_rate_and_colours() {
    let folder = Folder::new();
    folder.write("a.frag", STOPWATCH);
    for out in ["out.mp4", "out.webm", "out.mkv", "out.avi"] {
        folder.succeeds(&format!(
            "render a.frag --size 32x16 --frames 2..6 --fps 5/2 -o {out}"
        ));
        assert_eq!(
            probe(
                &folder,
                "stream=width,height,r_frame_rate,nb_read_frames",
                out
            ),
            "32,16,5/2,4"
        );
        let pixels = tool(
            &folder,
            "ffmpeg",
            &format!("-i {out} -f rawvideo -pix_fmt rgb24 -"),
        );
        for (frame, red) in pixels.chunks(32 * 16 * 3).zip([80, 120, 160, 200]) {
            assert!(
                frame[0].abs_diff(red) < 5 && frame[1] < 5,
                "{out}: {:?} for {red}",
                &frame[..3]
            );
        }
    }
    ends(
        folder.succeeds("render pulse --size 33x17 --frames 0..2 -o odd.mp4"),
        0,
        &["padded to 34x18"],
    );
}

#[test]
#[ignore = "needs ffmpeg"]
fn a_video_comes_in_upright_frame_by_frame() {
    let folder = Folder::new();
    make_clip(&folder, "clip");
    folder.succeeds("render copy clip -o all%d.png");
    assert_eq!(folder.names().len(), 1 + 5);
    for frame in 0..5 {
        let pixels = folder.pixels(&format!("all{frame}.png"));
        assert_eq!(
            [pixels[0], pixels[7]],
            [[frame * 40, 0, 0, 255], [frame * 40, 200, 0, 255]]
        );
    }
    ends(
        folder.succeeds("render copy clip --frames 3..7 -o part%d.png"),
        0,
        &["last frame was repeated"],
    );
    folder.succeeds("render copy --set Texture=clip --time 0.2 -o at.png");
    assert_eq!(
        ["part3.png", "part6.png", "at.png"].map(|name| folder.pixels(name)[0][0]),
        [120, 160, 80]
    );
    folder.fails(
        "render copy clip --time 9 -o late.png",
        1,
        &["ends before frame 90"],
    );

    folder.succeeds("render copy clip -o clip.gif");
    folder.succeeds("render copy clip.gif -o gif%d.png");
    assert_eq!(folder.pixels("gif4.png"), folder.pixels("all4.png"));
    folder.write("broken.mp4", "not a video").fails(
        "render copy broken.mp4 -o x.png",
        1,
        &["broken.mp4"],
    );
}

#[test]
#[ignore = "needs ffmpeg"]
fn a_phones_sideways_video_comes_upright() {
    let folder = Folder::new();
    make_clip(&folder, "clip.mkv");
    tool(&folder, "ffmpeg", "-i clip.mkv -an -c:v png plain.mov");
    // The track's matrix, from none to a quarter turn clockwise.
    let mut file = std::fs::read(folder.path("plain.mov")).unwrap();
    let matrix = file.windows(4).position(|name| name == b"tkhd").unwrap() + 44;
    let turned = [0, 1 << 16, 0, -1 << 16, 0].map(i32::to_be_bytes).concat();
    file[matrix..matrix + 20].copy_from_slice(&turned);
    folder
        .write("turned.mov", file)
        .succeeds("render copy turned.mov -o out.png");
    assert_eq!(folder.picture("out.png").size(), [2, 4]);
    assert_eq!(
        folder.pixels("out.png")[..2],
        [[0, 200, 0, 255], [0, 0, 0, 255]]
    );
}

#[cfg(unix)]
#[test]
#[ignore = "needs ffmpeg"]
fn names_reach_ffmpeg_as_names_and_a_video_can_be_written_over_with_its_sound() {
    let folder = Folder::new();
    for name in ["-y.mkv", "pipe:1~%d.mkv"] {
        make_clip(&folder, name);
        folder.succeeds(&format!("render --out={name} grayscale -- {name}"));
        let streams = probe(
            &folder,
            "stream=codec_type,codec_name,nb_read_frames",
            &format!("file:{name}"),
        );
        assert!(
            streams.starts_with("h264,video,5 ") && streams.contains("audio"),
            "{streams}"
        );
    }
    assert_eq!(folder.names(), ["-y.mkv", "pipe:1 %d.mkv"]);
}
