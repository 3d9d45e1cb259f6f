//! Video frames in and out, against the equations of BT.601, BT.709 and BT.2020.

use glowline::effect::{Alpha, Matrix, Panel, Rows, Scene, Siting, VideoFormat, VideoFrame};
use glowline::*;

use crate::support::{fails, gl};

const SIZE: [usize; 2] = [12, 6];
const YUV: [&str; 15] = [
    "nv12",
    "nv21",
    "p010le",
    "p016le",
    "yuyv422",
    "uyvy422",
    "yuv420p",
    "yuv422p",
    "yuv444p",
    "yuv420p10le",
    "yuv422p10le",
    "yuv444p10le",
    "yuv444p16le",
    "yuva420p",
    "yuva444p10le",
];
const PASS: &str = "#version 410\nin vec2 UV; uniform sampler2D T; out vec4 c; void main() { c = texture(T, UV); }";

/// A format as ffmpeg's documentation describes it.
struct Layout(&'static str);

impl Layout {
    fn bits(&self) -> u32 {
        [("10", 10), ("16", 16)]
            .iter()
            .find(|(text, _)| self.0.contains(text))
            .map_or(8, |found| found.1)
    }

    fn block(&self) -> [usize; 2] {
        match self.0 {
            name if name.contains("444") => [1, 1],
            name if name.contains("422") => [2, 1],
            _ => [2, 2],
        }
    }

    /// The bytes of a frame whose sample `(component, x, y)` has this code. Rows count from the top.
    fn bytes(&self, code: impl Fn(usize, usize, usize) -> u32) -> Vec<u8> {
        let ([width, height], [across, down]) = (SIZE, self.block());
        let grid = |w: usize, h: usize| (0..h).flat_map(move |y| (0..w).map(move |x| (x, y)));
        let (pixels, blocks) = (
            || grid(width, height),
            || grid(width / across, height / down),
        );
        let luma = pixels().map(|(x, y)| code(0, x, y));
        let codes: Vec<u32> = match self.0 {
            "yuyv422" => blocks()
                .flat_map(|(x, y)| {
                    [
                        code(0, 2 * x, y),
                        code(1, x, y),
                        code(0, 2 * x + 1, y),
                        code(2, x, y),
                    ]
                })
                .collect(),
            "uyvy422" => blocks()
                .flat_map(|(x, y)| {
                    [
                        code(1, x, y),
                        code(0, 2 * x, y),
                        code(2, x, y),
                        code(0, 2 * x + 1, y),
                    ]
                })
                .collect(),
            "nv21" => luma
                .chain(blocks().flat_map(|(x, y)| [code(2, x, y), code(1, x, y)]))
                .collect(),
            "nv12" | "p010le" | "p016le" => luma
                .chain(blocks().flat_map(|(x, y)| [code(1, x, y), code(2, x, y)]))
                .collect(),
            name => {
                let chroma = [1, 2]
                    .into_iter()
                    .flat_map(|part| blocks().map(move |(x, y)| (part, x, y)));
                let alpha = pixels()
                    .filter(|_| name.starts_with("yuva"))
                    .map(|(x, y)| (3, x, y));
                luma.chain(chroma.chain(alpha).map(|(part, x, y)| code(part, x, y)))
                    .collect()
            }
        };
        match self.bits() {
            8 => codes.iter().map(|&code| code as u8).collect(),
            _ => codes
                .iter()
                .flat_map(|&code| ((code << self.shift()) as u16).to_le_bytes())
                .collect(),
        }
    }

    fn shift(&self) -> u32 {
        if self.0 == "p010le" { 6 } else { 0 }
    }

    fn codes(&self, bytes: &[u8]) -> Vec<f64> {
        match self.bits() {
            8 => bytes.iter().map(|&byte| byte.into()).collect(),
            _ => (bytes.as_chunks().0.iter())
                .map(|&word| f64::from(u16::from_le_bytes(word)) / f64::from(1 << self.shift()))
                .collect(),
        }
    }

    /// The code of zero and the codes in one unit, for luma, both chromas and alpha.
    fn levels(&self, is_full: bool) -> [(f64, f64); 4] {
        let (step, most) = (
            f64::from(1 << (self.bits() - 8)),
            f64::from((1 << self.bits()) - 1),
        );
        let chroma = (128.0 * step, if is_full { most } else { 224.0 * step });
        [
            if is_full {
                (0.0, most)
            } else {
                (16.0 * step, 219.0 * step)
            },
            chroma,
            chroma,
            (0.0, most),
        ]
    }
}

/// Each standard's own numbers: the shares of red, green and blue, and the divisors of Cb and Cr.
const STANDARDS: [(Matrix, [f64; 5]); 3] = [
    (Matrix::Bt601, [0.299, 0.587, 0.114, 1.772, 1.402]),
    (Matrix::Bt709, [0.2126, 0.7152, 0.0722, 1.8556, 1.5748]),
    (Matrix::Bt2020, [0.2627, 0.678, 0.0593, 1.8814, 1.4746]),
];
/// Where the first chroma sample of 4:2:0 lies, in pixels from the centre of the first pixel.
const SITINGS: [(Siting, [f64; 2]); 3] = [
    (Siting::Left, [0.0, 0.5]),
    (Siting::Center, [0.5, 0.5]),
    (Siting::TopLeft, [0.0, 0.0]),
];

fn noise(seed: usize) -> f64 {
    ((seed as f64 * 12.9898).sin() * 43758.5453).rem_euclid(1.0)
}

fn frame(gl: &Context, format: VideoFormat) -> VideoFrame {
    VideoFrame::new(gl, format, SIZE.map(|side| side as u32)).unwrap()
}

fn read(frame: &VideoFrame) -> Vec<u8> {
    let mut bytes = vec![0; frame.byte_len()];
    frame.start_read().unwrap();
    frame.finish_read(&mut bytes).unwrap();
    bytes
}

fn cases() -> impl Iterator<Item = (Layout, VideoFormat, [f64; 5], bool, [f64; 2])> {
    (0..3 * YUV.len()).map(|i| {
        let (layout, (matrix, numbers), (siting, site)) = (
            Layout(YUV[i / 3]),
            STANDARDS[(i + i / 3) % 3],
            SITINGS[i % 3],
        );
        let format = VideoFormat::named(layout.0)
            .unwrap()
            .matrix(matrix)
            .siting(siting)
            .full_range(i % 2 == 1);
        let site = [0, 1].map(|axis| site[axis] * (layout.block()[axis] - 1) as f64);
        (layout, format, numbers, i % 2 == 1, site)
    })
}

#[test]
fn every_format_gives_the_colours_of_its_standard() -> Result<()> {
    let gl = gl();
    let (mut effect, target) = (
        Effect::new(&gl, PASS)?,
        Framebuffer::new(&gl, [12, 6], Format::Rgba32F)?,
    );
    for (layout, format, [kr, kg, kb, to_b, to_r], is_full, site) in cases() {
        let (levels, block) = (layout.levels(is_full), layout.block());
        let code = |part: usize, x: usize, y: usize| {
            let value =
                noise(part + 4 * x + 100 * y) - if part.is_multiple_of(3) { 0.0 } else { 0.5 };
            (levels[part].0 + levels[part].1 * value * 0.9).round() as u32
        };
        let input = frame(&gl, format);
        input.write(&layout.bytes(code))?;
        effect.render(&input, &target, 0.0)?;
        for (i, got) in target.read::<[f32; 4]>()?.into_iter().enumerate() {
            let pixel = [i % 12, 5 - i / 12];
            let value = |part: usize, code: f64| (code - levels[part].0) / levels[part].1;
            let chroma = |part: usize| {
                let at = [0, 1].map(|i| {
                    ((pixel[i] as f64 - site[i]) / block[i] as f64)
                        .clamp(0.0, (SIZE[i] / block[i] - 1) as f64)
                });
                let tent =
                    |axis: usize, sample: usize| (1.0 - (at[axis] - sample as f64).abs()).max(0.0);
                value(
                    part,
                    (0..72)
                        .map(|i| {
                            tent(0, i % 12)
                                * tent(1, i / 12)
                                * f64::from(code(part, i % 12, i / 12))
                        })
                        .sum(),
                )
            };
            let own = |part| value(part, code(part, pixel[0], pixel[1]).into());
            let (red, blue) = (own(0) + to_r * chroma(2), own(0) + to_b * chroma(1));
            let alpha = if layout.0.starts_with("yuva") {
                own(3)
            } else {
                1.0
            };
            let wanted = [red, (own(0) - kr * red - kb * blue) / kg, blue, alpha]
                .map(|one| one.clamp(0.0, 1.0));
            // A driver may filter 8-bit texels in 8 bits, along each axis.
            let within = if layout.bits() == 8 && block != [1, 1] {
                2.0 * to_b / 224.0
            } else {
                2e-4
            };
            let is_near = (0..4).all(|i| (f64::from(got[i]) - wanted[i]).abs() < within);
            assert!(is_near, "{format:?} at {pixel:?}: {got:?}, not {wanted:?}");
        }
    }
    Ok(())
}

#[test]
fn every_format_gets_the_samples_of_its_standard() -> Result<()> {
    let gl = gl();
    let color = |x: usize, y: usize| [0, 1, 2, 3].map(|part| noise(part + 4 * x + 100 * y));
    let pixels = Vec::from_iter((0..72).map(|i| color(i % 12, 5 - i / 12).map(|one| one as f32)));
    let (mut effect, input) = (
        Effect::new(&gl, PASS)?,
        Texture2D::with_data(&gl, [12, 6], Format::Rgba32F, &pixels)?,
    );
    for (layout, format, [kr, kg, kb, to_b, to_r], is_full, site) in cases() {
        let (levels, block) = (layout.levels(is_full), layout.block());
        let value = |part: usize, x: usize, y: usize| {
            let [r, g, b, a] = color(x, y);
            // With no plane for alpha, the colour is laid over black.
            let [r, g, b] = [r, g, b].map(|one| {
                if layout.0.starts_with("yuva") {
                    one
                } else {
                    one * a
                }
            });
            let luma = kr * r + kg * g + kb * b;
            [luma, (b - luma) / to_b, (r - luma) / to_r, a][part]
        };
        let taps = |axis: usize, sample: usize| match (block[axis], site[axis]) {
            (1, _) => vec![(sample, 1.0)],
            (_, 0.5) => vec![(2 * sample, 0.5), (2 * sample + 1, 0.5)],
            _ => vec![
                ((2 * sample).saturating_sub(1), 0.25),
                (2 * sample, 0.5),
                (2 * sample + 1, 0.25),
            ],
        };
        let code = |part: usize, x: usize, y: usize| {
            let row = |&(y, share): &(usize, f64)| {
                share
                    * taps(0, x)
                        .iter()
                        .map(|&(x, share)| share * value(part, x, y))
                        .sum::<f64>()
            };
            let value = if part.is_multiple_of(3) {
                value(part, x, y)
            } else {
                taps(1, y).iter().map(row).sum()
            };
            (levels[part].0 + levels[part].1 * value).round() as u32
        };
        let output = frame(&gl, format);
        effect.render(&input, &output, 0.0)?;
        let [got, wanted] = [read(&output), layout.bytes(code)].map(|bytes| layout.codes(&bytes));
        let errors = Vec::from_iter(got.iter().zip(&wanted).map(|(got, wanted)| got - wanted));
        let bias = errors.iter().sum::<f64>() / errors.len() as f64;
        assert!(
            errors
                .iter()
                .all(|error| error.abs() <= 1.0 && error.fract() == 0.0),
            "{format:?}: {errors:?}"
        );
        assert!(
            bias.abs() < 0.15,
            "{format:?} is off by {bias} on the whole"
        );
    }
    Ok(())
}

#[test]
fn copy_changes_no_sample_even_between_packings() -> Result<()> {
    let gl = gl();
    let mut copy = Effect::builtin(&gl, "copy")?;
    let others = [
        ("nv12", "yuv420p"),
        ("yuv420p", "nv21"),
        ("yuyv422", "yuv422p"),
        ("yuv420p10le", "p010le"),
    ];
    for (from, to) in YUV.map(|name| (name, name)).into_iter().chain(others) {
        let most = f64::from(1 << Layout(from).bits());
        // Most of these stand for no colour at all.
        let code = |part: usize, x: usize, y: usize| (most * noise(part + 4 * x + 100 * y)) as u32;
        let [input, output] = [from, to].map(|name| frame(&gl, VideoFormat::named(name).unwrap()));
        input.write(&Layout(from).bytes(code))?;
        copy.render(&input, &output, 0.0)?;
        assert_eq!(read(&output), Layout(to).bytes(code), "{from} to {to}");
    }
    for (name, alpha) in [
        ("rgba", Alpha::Premultiplied),
        ("bgra", Alpha::Straight),
        ("rgba64le", Alpha::Straight),
    ] {
        let [input, output] = [(); 2].map(|()| {
            frame(
                &gl,
                VideoFormat::named(name)
                    .unwrap()
                    .form(Rows::TopFirst, alpha),
            )
        });
        let bytes = Vec::from_iter((0..input.byte_len()).map(|i| (256.0 * noise(i)) as u8));
        input.write(&bytes)?;
        copy.render(&input, &output, 0.0)?;
        assert_eq!(read(&output), bytes, "{name}");
    }
    Ok(())
}

#[test]
fn a_filter_between_equal_frames_is_one_pass_and_keeps_the_chroma_sharp() -> Result<()> {
    let gl = gl();
    let [input, output] = [(); 2].map(|()| frame(&gl, VideoFormat::named("nv12").unwrap()));
    let bytes =
        Layout("nv12").bytes(|part, x, y| 108 + (40.0 * noise(part + 4 * x + 100 * y)) as u32);
    input.write(&bytes)?;
    let mut effect = Effect::new(&gl, PASS)?.then(Effect::new(&gl, PASS)?);
    effect.render(&input, &output, 0.0)?;
    assert_eq!(read(&output), bytes);
    let plan = effect.plan(&input, &output, 0.0)?;
    assert_eq!(plan.lines().count(), 2, "{plan}");
    assert!(
        plan.starts_with("1. from nv12 + flip + `shader` + `shader` + ")
            && plan.contains("to nv12"),
        "{plan}"
    );
    Ok(())
}

#[test]
fn what_is_not_stated_is_as_players_take_it() -> Result<()> {
    let gl = gl();
    let nv12 = VideoFormat::named("NV12")?;
    for (size, matrix) in [
        ([720, 576], Matrix::Bt601),
        ([1280, 2], Matrix::Bt709),
        ([2, 578], Matrix::Bt709),
    ] {
        assert_eq!(
            VideoFrame::new(&gl, nv12, size)?.format(),
            nv12.matrix(matrix).siting(Siting::Left)
        );
    }
    let jpeg = VideoFormat::named("i420")?
        .full_range(true)
        .matrix(Matrix::Bt601)
        .siting(Siting::Center);
    assert_eq!(frame(&gl, VideoFormat::named("yuvj420p")?).format(), jpeg);
    Ok(())
}

#[test]
fn strides_and_reads_under_way_keep_each_frame_and_the_gaps() -> Result<()> {
    let gl = gl();
    let both = VideoFrame::new(&gl, VideoFormat::named("p010")?, [2, 2])?;
    for number in 0..3 {
        both.write_planes(&[
            (&[number, 1, 2, 3, 99, 99, 4, 5, 6, 7], 6),
            (&[8, 9, 10, 11], 64),
        ])?;
        both.start_read()?;
    }
    for number in 0..3 {
        let (mut luma, mut chroma) = ([77; 12], [77; 5]);
        assert_eq!(both.pending_reads(), 3 - usize::from(number));
        both.finish_read_planes(&mut [(&mut luma, 8), (&mut chroma, 4)])?;
        assert_eq!(
            (luma, chroma),
            (
                [number, 1, 2, 3, 77, 77, 77, 77, 4, 5, 6, 7],
                [8, 9, 10, 11, 77]
            )
        );
    }
    fails(
        both.finish_read(&mut [0; 12]),
        ErrorKind::Invalid,
        &["start_read"],
    );
    Ok(())
}

#[test]
fn any_picture_may_be_a_frame_with_its_own_rows_and_alpha() -> Result<()> {
    let gl = gl();
    let logo = Texture2D::with_data(
        &gl,
        [1, 2],
        Format::Rgba8,
        &[[51_u8, 0, 0, 51], [0, 0, 255, 255]],
    )?;
    let logo = VideoFrame::from_textures(
        VideoFormat::named("bgra")?.form(Rows::TopFirst, Alpha::Premultiplied),
        [&logo],
    )?;
    let mut scene = Scene::new()
        .panel(Panel::new(Effect::new(&gl, PASS)?))
        .build(&gl)?;
    scene.set("T", &logo)?;
    scene.set("background", [0.0; 4])?;
    let target = Framebuffer::new(&gl, [1, 2], Format::Rgba8)?;
    scene.render(None, &target, 0.0)?;
    assert_eq!(
        target.read::<[u8; 4]>()?,
        [[255, 0, 0, 255], [0, 0, 255, 51]]
    );

    // The chroma turns over with the luma: red above, and blue below.
    let planes = [[81; 4], [41; 4], [90, 240, 240, 110]].concat();
    for (rows, bottom) in [(Rows::TopFirst, 2), (Rows::BottomFirst, 0)] {
        let video = VideoFrame::new(
            &gl,
            VideoFormat::named("nv12")?.form(rows, Alpha::Straight),
            [2, 4],
        )?;
        video.write(&planes)?;
        scene.set("T", &video)?;
        let target = Framebuffer::new(&gl, [2, 4], Format::Rgba8)?;
        scene.render(None, &target, 0.0)?;
        let pixels = target.read::<[u8; 4]>()?;
        assert!(
            pixels[0][bottom] > 252 && pixels[7][2 - bottom] > 252,
            "{pixels:?}"
        );
    }
    Ok(())
}

#[test]
fn bad_frames_are_refused_with_the_cause() -> Result<()> {
    let gl = gl();
    let nv12 = VideoFormat::named("nv12")?;
    fails(
        VideoFormat::named("yuv420"),
        ErrorKind::UnknownName,
        &["Did you mean `yuv420p`", "p010le"],
    );
    fails(
        VideoFrame::new(&gl, nv12, [4, 3]),
        ErrorKind::Invalid,
        &["even width and height", "4x3"],
    );
    fails(
        VideoFrame::new(&gl, VideoFormat::named("yuyv422")?, [3, 2]),
        ErrorKind::Invalid,
        &["even width,"],
    );
    for size in [[0, 2], [1 << 30, 2]] {
        fails(
            VideoFrame::new(&gl, nv12, size),
            ErrorKind::Limit,
            &["width"],
        );
    }
    let video = VideoFrame::new(&gl, nv12, [4, 2])?;
    video.write(&[7; 12])?;
    fails(
        video.write(&[0; 11]),
        ErrorKind::OutOfBounds,
        &["12 bytes, not 11"],
    );
    for (chroma, stride, words) in [
        (3, 4, "takes 4 bytes"),
        (8, 3, "cannot be 3"),
        (8, 5, "no multiple of 2"),
    ] {
        fails(
            video.write_planes(&[(&[0; 8], 4), (&vec![0; chroma], stride)]),
            ErrorKind::OutOfBounds,
            &["plane 1", words],
        );
    }
    fails(
        video.write_planes(&[(&[0; 8], usize::MAX), (&[0; 4], 4)]),
        ErrorKind::OutOfBounds,
        &["plane 0"],
    );
    fails(
        video.write_planes(&[(&[0; 12], 4)]),
        ErrorKind::TypeMismatch,
        &["2 planes, not 1"],
    );
    assert_eq!(read(&video), [7; 12]);

    let luma = Texture2D::new(&gl, [4, 2], Format::R8)?;
    fails(
        VideoFrame::from_textures(nv12, [&luma, &luma]),
        ErrorKind::TypeMismatch,
        &["plane 1", "2x1 Rg8", "4x2 R8"],
    );
    fails(
        VideoFrame::from_textures(nv12, [&luma; 0]),
        ErrorKind::TypeMismatch,
        &["not 0"],
    );
    let mut copy = Effect::builtin(&gl, "copy")?;
    fails(
        copy.render(&video, &video, 0.0),
        ErrorKind::FeedbackLoop,
        &["own input"],
    );
    copy.set_blend(Some(Blend::ALPHA));
    fails(
        copy.render(None, &video, 0.0),
        ErrorKind::Invalid,
        &["blended", "nv12"],
    );
    Ok(())
}
