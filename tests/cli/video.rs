use crate::{FADE, Folder, STOPWATCH, ends};

/// Five lossless frames of 4 by 2, at 10 a second: red is 40 times the frame, green 200 times the row.
fn make_clip(folder: &Folder, name: &str) {
    let frames =
        "-f lavfi -i color=size=4x2:rate=10:duration=0.5,format=gbrp,geq=r=40*N:g=200*Y:b=0";
    let sound = "-f lavfi -i sine=duration=0.5 -c:a pcm_s16le";
    folder.ffmpeg(&format!(
        "{frames} {sound} -c:v ffv1 -f matroska file:{name}"
    ));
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
            folder.probe("stream=width,height,avg_frame_rate,nb_read_frames", out),
            "32,16,5/2,4",
            "{out}"
        );
        let pixels = folder.ffmpeg(&format!("-i {out} -f rawvideo -pix_fmt rgb24 -"));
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
fn a_transition_plays_over_a_whole_video() {
    let folder = Folder::new();
    make_clip(&folder, "clip.mkv");
    folder.write("fade.glsl", FADE);
    folder.write_picture("blue.png", [1, 1], &[[0, 0, 200, 255]]);
    folder.succeeds("render fade.glsl clip.mkv blue.png -o %d.png");
    let blues = [0, 1, 2, 3, 4].map(|n| folder.pixels(&format!("{n}.png"))[0][2]);
    assert_eq!(blues, [0, 50, 100, 150, 200]);
}

#[test]
#[ignore = "needs ffmpeg"]
fn a_phones_sideways_video_comes_upright() {
    let folder = Folder::new();
    make_clip(&folder, "clip.mkv");
    folder.ffmpeg("-i clip.mkv -an -c:v png plain.mov");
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
        make_clip(&folder, "master.mkv");
        folder.succeeds(&format!("render --out={name} copy master.mkv"));
        folder.succeeds(&format!("render --out={name} grayscale -- {name}"));
        let streams = folder.probe(
            "stream=codec_type,codec_name,nb_read_frames",
            &format!("file:{name}"),
        );
        assert!(
            streams.starts_with("h264,video,5 ") && streams.contains("audio"),
            "{streams}"
        );
    }
    assert_eq!(folder.names(), ["-y.mkv", "master.mkv", "pipe:1 %d.mkv"]);
}

#[test]
#[ignore = "needs ffmpeg"]
fn encoder_settings_are_passed_on_or_refused() {
    let folder = Folder::new();
    let render = "render copy --size 64x64 --frames 0..2";
    let size = |name| std::fs::metadata(folder.path(name)).unwrap().len();
    folder.succeeds(&format!("{render} -o fine.mp4"));
    folder.succeeds(&format!("{render} --encoder crf=45 -o rough.mp4"));
    assert!(size("rough.mp4") * 3 < size("fine.mp4") * 2);

    folder.succeeds("render copy --size 64x64 -o card.png");
    folder.succeeds(&format!(
        "{render} --encoder vcodec=ffv1 --encoder pix_fmt=bgra -o exact.mkv"
    ));
    let exact = folder.ffmpeg("-i exact.mkv -frames:v 1 -f rawvideo -pix_fmt rgba -");
    assert!(exact == folder.picture("card.png").to_rgba8());

    let run = folder.succeeds(&format!("{render} --encoder cpu-used=2 -o a.mp4"));
    ends(run, 0, &["cpu-used did nothing"]);
    for (setting, status, words) in [
        ("y=other.mp4", 2, "no setting `y`"),
        ("quality=80", 2, "crf=23"),
        ("c:v=h265", 1, "no encoder `h265`"),
        ("pix_fmt=yuva420p", 1, "has no yuva420p"),
        ("preset=quick", 1, "quick"),
    ] {
        folder.fails(
            &format!("{render} --encoder {setting} -o b.mp4"),
            status,
            &[words],
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs ffmpeg"]
fn memory_is_flat_over_a_long_video() {
    let folder = Folder::new();
    folder.ffmpeg("-f lavfi -i testsrc=s=64x64:r=100:d=40 -f lavfi -i sine=d=40:r=8000 -pix_fmt yuv420p -preset ultrafast in.mp4");
    // In KiB, of the program and of the largest ffmpeg that it starts.
    let peaks = |frames: u32| {
        let line = format!(
            "render copy in.mp4 --frames 0..{frames} --encoder preset=ultrafast -o out.mp4"
        );
        let mut program = folder.command(&line).spawn().unwrap();
        let read = |id: &str, file: &str| std::fs::read_to_string(format!("/proc/{id}/{file}"));
        let peak = |id: &str| {
            let status = read(id, "status").ok()?;
            let line = status
                .lines()
                .find_map(|line| line.strip_prefix("VmHWM:"))?;
            line.trim_end_matches("kB").trim().parse::<u64>().ok()
        };
        let (id, mut peaks) = (program.id().to_string(), [0; 2]);
        while program.try_wait().unwrap().is_none() {
            peaks[0] = peaks[0].max(peak(&id).unwrap_or(0));
            for task in std::fs::read_dir(format!("/proc/{id}/task"))
                .unwrap()
                .flatten()
            {
                let children =
                    std::fs::read_to_string(task.path().join("children")).unwrap_or_default();
                let ffmpegs = children
                    .split_whitespace()
                    .filter(|id| read(id, "comm").is_ok_and(|name| name.starts_with("ffmpeg")));
                peaks[1] = ffmpegs.filter_map(peak).fold(peaks[1], u64::max);
            }
            std::thread::sleep(std::time::Duration::from_millis(20));
        }
        assert!(program.wait().unwrap().success());
        assert_eq!(folder.times("out.mp4").len(), frames as usize);
        peaks
    };
    // Keeping each frame would take 21 MiB more, and as RGBA 56.
    let (short, long) = (peaks(400), peaks(4000));
    assert!(
        short[0] > 0 && (0..2).all(|n| long[n] < short[n] + 8192),
        "{short:?}, {long:?}"
    );
}
