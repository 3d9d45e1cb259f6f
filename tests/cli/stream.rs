use std::fs::File;
use std::io::{Read, Write};
use std::process::{Child, Stdio};

use crate::{Folder, STOPWATCH, ends};

fn start(folder: &Folder, line: &str) -> Child {
    let mut command = folder.command(line);
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

#[test]
fn frames_come_out_in_order_and_a_cut_off_one_is_reported() {
    let folder = Folder::new();
    let input: Vec<u8> = (0..3 * 5 * 4 * 20 + 7_u32)
        .map(|index| (index * 37 % 251) as u8)
        .collect();
    let blue = input
        .as_chunks()
        .0
        .iter()
        .flat_map(|&[_, _, blue, alpha]| [blue, blue, blue, alpha]);
    let expected: Vec<u8> = blue.collect();
    for (length, status, words) in [
        (1200, 0, ""),
        (0, 0, ""),
        (1207, 1, "cut off, at 7 of 60 bytes"),
    ] {
        folder.write("in.raw", &input[..length]);
        let mut command = folder.command("stream grayscale --set GrayscaleMethod=5 --size 3x5");
        let run = command
            .stdin(File::open(folder.path("in.raw")).unwrap())
            .output()
            .unwrap();
        assert_eq!(
            ends(run, status, &[words]).stdout,
            expected[..length.min(1200)]
        );
    }
}

#[test]
fn each_frame_is_answered_before_the_next_is_sent_with_its_time_and_top_row_first() {
    let folder = Folder::new();
    folder.write(
        "top.frag",
        "uniform sampler2D u_tex0; uniform float u_time;
        void main() {
            float top = texture2D(u_tex0, vec2(0.5, 1.0)).r;
            gl_FragColor = vec4(u_time * 100.0 / 255.0, top, gl_FragCoord.y > 1.0, 1.0);
        }",
    );
    let mut child = start(&folder, "stream top.frag --size 1x2 --fps 10 --time 1");
    for index in 0..4 {
        child
            .stdin
            .as_mut()
            .unwrap()
            .write_all(&[index, 0, 0, 255, 99, 0, 0, 255])
            .unwrap();
        let mut frame = [0; 8];
        child
            .stdout
            .as_mut()
            .unwrap()
            .read_exact(&mut frame)
            .unwrap();
        let time = 100 + 10 * index;
        assert_eq!(frame, [time, index, 255, 255, time, index, 0, 255]);
    }
    ends(child.wait_with_output().unwrap(), 0, &[]);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::new();
    let mut child = start(
        folder.write("a.frag", STOPWATCH),
        "stream a.frag --size 8x8",
    );
    child.stdout = None;
    while child.stdin.as_mut().unwrap().write_all(&[0; 256]).is_ok() {}
    let run = ends(child.wait_with_output().unwrap(), 0, &[]);
    // Mesa's Vulkan loader, under zink, has a complaint of its own.
    let said = String::from_utf8_lossy(&run.stderr);
    assert!(
        said.lines().all(|line| line.contains("XDG_RUNTIME_DIR")),
        "{said}"
    );
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "slow: streams 10,000 frames"]
fn memory_is_flat_over_ten_thousand_frames() {
    let folder = Folder::new();
    let mut child = start(&folder, "stream grayscale --size 32x32");
    let (mut stdin, mut frame) = (child.stdin.take().unwrap(), [0; 4096]);
    let feeder = std::thread::spawn(move || {
        (0..10_500).for_each(|_| stdin.write_all(&[9; 4096]).unwrap());
        stdin
    });
    let [early, late] = [500, 10_000].map(|frames| {
        (0..frames).for_each(|_| {
            child
                .stdout
                .as_mut()
                .unwrap()
                .read_exact(&mut frame)
                .unwrap()
        });
        let sizes = std::fs::read_to_string(format!("/proc/{}/statm", child.id())).unwrap();
        sizes.split(' ').nth(1).unwrap().parse::<u64>().unwrap()
    });
    drop(feeder.join().unwrap());
    ends(child.wait_with_output().unwrap(), 0, &[]);
    println!("resident pages: {early}, then {late}");
    assert!(late < early + 256);
}

fn streamed(folder: &Folder, line: &str, bytes: &[u8]) -> Vec<u8> {
    folder.write("in.raw", bytes);
    let mut command = folder.command(line);
    let run = command
        .stdin(File::open(folder.path("in.raw")).unwrap())
        .output()
        .unwrap();
    ends(run, 0, &[]).stdout
}

#[test]
#[ignore = "needs ffmpeg"]
fn each_pixel_format_means_what_it_does_to_ffmpeg() {
    let folder = Folder::new();
    let source = "-f lavfi -i color=s=64x48,format=gbrp,geq=r=40+2.5*X:g=200-3*Y:b=128+70*sin(X/12+Y/9) -frames:v 1";
    let rgba = folder.ffmpeg(&format!("{source} -pix_fmt rgba -f rawvideo -"));
    let worst = |one: &[u8], other: &[u8]| {
        assert_eq!(one.len(), other.len());
        // The outermost pixels lie beyond the last chroma sample, so they cannot follow its slope.
        let inner = (0..one.len())
            .filter(|i| (1..63).contains(&(i / 4 % 64)) && (1..47).contains(&(i / 256)));
        inner.map(|i| one[i].abs_diff(other[i])).max().unwrap()
    };
    let names = "nv12 nv21 yuv420p yuv422p yuv444p yuva420p p010le yuv420p10le yuv422p10le yuv444p10le yuyv422 uyvy422 bgra";
    for (i, name) in names.split(' ').enumerate() {
        let (matrix, range) = (["bt601", "bt709", "bt2020"][i % 3], ["tv", "pc"][i / 3 % 2]);
        let scale = |side: &str| {
            format!(
                "-vf scale={side}_color_matrix={matrix}:{side}_range={range}:flags=bilinear+accurate_rnd+full_chroma_int+full_chroma_inp"
            )
        };
        let stream = format!(
            "stream copy --size 64x48 --colorspace {matrix} --color-range {range} --chroma-location center"
        );
        let theirs = folder.ffmpeg(&format!(
            "{source} {} -pix_fmt {name} -f rawvideo -",
            scale("out")
        ));
        assert_eq!(
            streamed(&folder, &format!("{stream} --pix-fmt {name}"), &theirs),
            theirs,
            "{name}"
        );
        let read = streamed(
            &folder,
            &format!("{stream} --pix-fmt {name} --out-pix-fmt rgba"),
            &theirs,
        );
        assert!(
            worst(&read, &rgba) <= 5,
            "{name} is read {} off",
            worst(&read, &rgba)
        );

        folder.write(
            "ours.raw",
            streamed(&folder, &format!("{stream} --out-pix-fmt {name}"), &rgba),
        );
        let back = format!(
            "-f rawvideo -s 64x48 -pix_fmt {name} -i ours.raw {} -pix_fmt gbrp16le -f nut -c:v rawvideo -y wide.nut",
            scale("in")
        );
        folder.ffmpeg(&back);
        let back = folder.ffmpeg("-i wide.nut -pix_fmt rgba -f rawvideo -");
        assert!(
            worst(&back, &rgba) <= 5,
            "{name} is written {} off",
            worst(&back, &rgba)
        );
    }
}

#[test]
fn a_pixel_format_that_cannot_be_is_refused() {
    let folder = Folder::new();
    folder.fails(
        "stream copy --size 5x4 --pix-fmt nv12",
        1,
        &["even width", "5x4"],
    );
    folder.fails("stream copy --size 4x4 --pix-fmt yuv420", 2, &["`yuv420p`"]);
}

#[test]
fn a_link_reads_an_earlier_one_and_a_fed_uniform_is_set() {
    let folder = Folder::new();
    folder.write(
        "mix.frag",
        "#version 410\nin vec2 UV; uniform sampler2D A, B; uniform float u_time; out vec4 c;
        void main() { c = vec4(texture(A, UV).r, texture(B, UV).g, u_time, 1); }",
    );
    let line = "stream grayscale --set GrayscaleMethod=5 --then mix.frag --set B=@input --set u_time=0.2 --size 1x1";
    assert_eq!(
        streamed(&folder, line, &[10, 20, 30, 255]),
        [30, 20, 51, 255]
    );
}
