use crate::ffmpeg::{assert_near, beep, ramp, ramp_frame};
use crate::{Folder, STOPWATCH, ends};

/// Frames 0 to 3 of a ramp at 0, 0.04, 0.1 and 0.9 s, and the rest from 1 s on.
const UNEVEN: &str = "-vf settb=1/1000,setpts='40*eq(N,1)+100*eq(N,2)+900*eq(N,3)+gte(N,4)*(840+40*N)' \
                      -fps_mode passthrough -enc_time_base:v 1/1000";

fn frames(folder: &Folder, file: &str) -> Vec<u32> {
    folder.grays(file).into_iter().map(ramp_frame).collect()
}

#[test]
#[ignore = "needs ffmpeg"]
fn an_effect_sees_each_frames_own_time_unless_a_rate_is_given() {
    let folder = Folder::new();
    folder.write("a.frag", STOPWATCH);
    folder.ffmpeg(&format!("{} {UNEVEN} -c:v ffv1 in.mkv", ramp(25, 6)));
    folder.succeeds("render a.frag in.mkv -o t%d.png");
    let reds = [0, 1, 2, 3, 4, 5].map(|n| folder.pixels(&format!("t{n}.png"))[0][0]);
    assert_eq!(reds, [0, 4, 10, 90, 100, 104]);

    folder.succeeds("render copy in.mkv --fps 5 --encoder crf=0 -o even.mp4");
    assert_eq!(frames(&folder, "even.mp4"), [0, 2, 2, 2, 2, 4]);
    folder.succeeds("render copy in.mkv --time 0.8 --frames 0..3 --encoder crf=0 -o cut.mp4");
    assert_eq!(frames(&folder, "cut.mp4"), [2, 3, 4]);
    assert_near(
        &folder.times("cut.mp4"),
        &[0.0, 0.1, 0.2],
        0.001,
        "from --time",
    );
    // The frame that rests for 0.8 s is the last of these.
    for out in ["part.mp4", "part.webm", "part.gif", "part.avi"] {
        folder.succeeds(&format!("render copy in.mkv --frames 1..3 -o {out}"));
        assert_near(&[folder.seconds(out)], &[0.86], 0.02, out);
    }
    assert_eq!(frames(&folder, "part.mp4"), [1, 2]);
}

#[test]
#[ignore = "needs ffmpeg"]
fn a_container_with_a_fixed_rate_has_every_frame_near_its_time() {
    let folder = Folder::new();
    let (picture, sound) = (
        ramp(25, 6).replace("2*N", "40*N").replace("16x16", "32x32"),
        beep(1.2, 1.5),
    );
    folder.ffmpeg(&format!(
        "-itsoffset 0 {picture} {sound} {} -c:v ffv1 -c:a flac in.mkv",
        UNEVEN.replace("='", "='300+")
    ));
    // Some builds of ffmpeg lack Theora, and Ogg holds VP8 too.
    let has_theora = String::from_utf8_lossy(&folder.ffmpeg("-encoders")).contains("libtheora");
    let ogg = if has_theora {
        ""
    } else {
        "--encoder c:v=libvpx"
    };
    for (out, options) in [("out.avi", ""), ("out.mpg", ""), ("out.ogv", ogg)] {
        ends(
            folder.succeeds(&format!("render copy in.mkv -o {out} {options}")),
            0,
            &["fixed rate"],
        );
        let (times, grays) = (folder.times(out), folder.grays(out));
        let start = |n: u8| times[grays.iter().position(|gray| *gray > 46 * n - 20).unwrap()];
        let from_beep = [1, 2, 3, 4, 5]
            .map(start)
            .map(|time| time - folder.beep(out));
        assert_near(&from_beep, &[-0.86, -0.8, 0.0, 0.1, 0.14], 0.04, out);
    }
}

#[test]
#[ignore = "needs ffmpeg"]
fn a_seek_finds_the_frame_and_the_sound_of_a_full_run() {
    let folder = Folder::new();
    let inputs = format!("{} {}", ramp(10, 100), beep(7.5, 10.0));
    folder.ffmpeg(&format!("{inputs} -qp 1 -g 25 -sc_threshold 0 in.mp4"));
    folder.ffmpeg("-i in.mp4 -c copy in.mkv -c copy in.ts");
    for file in ["in.mp4", "in.mkv", "in.ts"] {
        folder.succeeds(&format!(
            "render copy {file} --time 7.2 --frames 1..6 --encoder crf=0 -o out.mp4"
        ));
        assert_eq!(frames(&folder, "out.mp4"), [73, 74, 75, 76, 77], "{file}");
        let late = folder.beep(file) - folder.times(file)[75];
        assert_near(
            &[folder.beep("out.mp4") - late, folder.seconds("out.mp4")],
            &[0.2, 0.5],
            0.025,
            file,
        );
    }
    folder.fails(
        "render copy in.ts --time 10.5 -o a.png",
        1,
        &["ends before frame 105"],
    );
    folder.fails(
        "render copy in.ts --frames 2000000000..2000000001 -o a.png",
        1,
        &["ends before frame 2000000000"],
    );

    // Damage from 4 s to 5 s goes unnoticed by a seek past it.
    let places = folder.probe("packet=pos,size -select_streams v", "in.mp4");
    let place = places
        .split(' ')
        .nth(40)
        .unwrap()
        .split_once(',')
        .unwrap()
        .1;
    let mut file = std::fs::read(folder.path("in.mp4")).unwrap();
    file[place.parse::<usize>().unwrap()..][..8].fill(255);
    folder.write("in.mp4", file);
    let run = folder.succeeds("render copy in.mp4 --time 9 -o late.gif");
    assert!(!String::from_utf8_lossy(&run.stderr).contains("damaged"));
    ends(
        folder.succeeds("render copy in.mp4 -o all.gif"),
        0,
        &["damaged"],
    );
}

#[test]
#[ignore = "needs ffmpeg"]
fn a_stream_may_change_its_size_shape_and_format() {
    let folder = Folder::new();
    let parts = ["-s 32x16", "-s 64x32 -pix_fmt yuv444p10le", "-s 16x16"];
    for (n, part) in parts.iter().enumerate() {
        let picture = ramp(10, 3).replace("20+", "120+");
        folder.ffmpeg(&format!(
            "{picture} {part} -aspect {} -lossless 1 {n}.webm",
            [2, 2, 1][n]
        ));
    }
    folder.write("list", "file 0.webm\nfile 1.webm\nfile 2.webm\n");
    folder.ffmpeg("-f concat -i list -c copy in.webm");
    folder.succeeds("render copy in.webm -o %d.png");
    assert_eq!(folder.names().len(), 5 + 9);
    for n in 0..9 {
        let pixels = folder.pixels(&format!("{n}.png"));
        let gray = f64::from(104 + n % 3 * 2) * 255.0 / 219.0;
        assert_near(
            &[pixels[16][0], pixels[0][0]],
            &[gray, if n < 6 { gray } else { 0.0 }],
            1.5,
            "frame",
        );
    }
}

#[test]
#[ignore = "needs ffmpeg"]
fn sound_is_copied_if_it_fits_and_converted_if_not() {
    let folder = Folder::new();
    let inputs = format!("{} {}", ramp(10, 10), beep(0.5, 1.0));
    folder.ffmpeg(&format!("{inputs} -map 0 -map 1 -map 1 -c:a:0 ac3 -filter:a:0 aformat=channel_layouts=5.1(side) -c:a:1 aac in.mp4"));
    folder.succeeds("render copy in.mp4 -o out.mp4");
    let packets = |file: &str| folder.ffmpeg(&format!("-i {file} -map 0:a:0 -c copy -f data -"));
    assert!(packets("in.mp4") == packets("out.mp4"));
    folder.succeeds("render copy in.mp4 -o out.webm");
    assert_eq!(
        folder.probe("stream=codec_name,channels -select_streams a", "out.webm"),
        "opus,6 opus,1"
    );
    ends(
        folder.succeeds("render copy in.mp4 -o out.mpg"),
        0,
        &["6 channels"],
    );
}

#[test]
#[ignore = "needs ffmpeg"]
fn lost_sound_leaves_the_rest_in_step() {
    let folder = Folder::new();
    let inputs = format!("{} {}", ramp(10, 20), beep(1.5, 2.0));
    let whole = folder.ffmpeg(&format!("{inputs} -c:v libx264 -c:a aac -f mpegts -"));
    let mut packets: Vec<&[u8]> = whole.chunks(188).collect();
    let sound_starts = (0..packets.len()).filter(|&n| packets[n][1..3] == [0x41, 1]);
    packets.remove(Vec::from_iter(sound_starts)[2]);
    folder
        .write("in.ts", packets.concat())
        .succeeds("render copy in.ts -o out.mp4");
    let times = folder.times("out.mp4");
    assert_eq!(times.len(), 20);
    assert_near(&[folder.beep("out.mp4")], &[times[15]], 0.025, "the beep");
}

#[test]
#[ignore = "needs ffmpeg"]
fn too_many_frames_are_refused_before_any_is_drawn() {
    let folder = Folder::new();
    folder.ffmpeg("-f lavfi -i color=s=16x16:r=1/100:d=2000 long.mp4");
    folder.fails(
        "render copy long.mp4 --fps 1000 -o out.mp4",
        1,
        &["limit of 1000000 frames"],
    );
}

#[test]
#[ignore = "needs ffmpeg"]
fn a_time_that_a_fixed_rate_would_take_too_many_frames_to_reach_is_refused() {
    let folder = Folder::new();
    let leap = "-vf setpts='PTS+eq(N,2)*100000/TB' -fps_mode passthrough";
    folder.ffmpeg(&format!("{} {leap} -c:v ffv1 in.mkv", ramp(25, 3)));
    folder.fails("render copy in.mkv -o out.avi", 1, &["limit of 1000000"]);
    folder.succeeds("render copy in.mkv -o out.mkv");
    assert_eq!(folder.times("out.mkv"), folder.times("in.mkv"));
}

#[test]
#[ignore = "needs ffmpeg"]
fn rates_at_the_edges_keep_their_frames() {
    let folder = Folder::new();
    for (fps, out) in [("29.97", "a.ts"), ("23.976", "b.ts"), ("1000", "c.mp4")] {
        folder.succeeds(&format!(
            "render pulse --size 64x48 --frames 0..10 --fps {fps} -o {out}"
        ));
        assert_eq!(folder.grays(out).len(), 10, "{fps}");
    }
    folder.ffmpeg(&format!("{} {} in.mp4", ramp(10, 10), beep(0.1, 1.0)));
    folder.succeeds("render copy in.mp4 --fps 0.4 -o slow.mkv");
    assert_eq!(folder.grays("slow.mkv").len(), 1);

    folder.ffmpeg(&format!(
        "-i in.mp4 -map 0:v {} -c copy many.mkv",
        "-map 0:a ".repeat(40)
    ));
    folder.succeeds("render copy many.mkv -o many.avi");
    assert_eq!(frames(&folder, "many.avi"), Vec::from_iter(0..10));
}

#[test]
#[ignore = "needs ffmpeg"]
fn a_late_pause_keeps_its_length_and_one_of_hours_is_named() {
    let folder = Folder::new();
    let pause = |milliseconds: u32| {
        folder.ffmpeg(&format!(
            "{} -vf settb=1/1000,setpts='PTS+gte(N,299)*{milliseconds}' -fps_mode passthrough \
             -enc_time_base:v 1/1000 -c:v ffv1 in.mkv",
            ramp(25, 300)
        ))
    };
    pause(5000);
    folder.succeeds("render copy in.mkv -o a.mp4");
    let seconds: f64 = folder.probe("stream=duration", "a.mp4").parse().unwrap();
    assert_near(&[seconds], &[17.0], 0.05, "the track's length");

    pause(36_000_000);
    folder.fails("render copy in.mkv -o b.mp4", 1, &["36000 s", ".mkv"]);
    ends(
        folder.succeeds("render copy in.mkv -o b.gif"),
        0,
        &["655 s"],
    );
}
