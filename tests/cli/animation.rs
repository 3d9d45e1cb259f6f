use std::fs::File;
use std::io::BufReader;
use std::time::Duration;

use glowline::Picture;
use image::AnimationDecoder;
use image::codecs::gif::GifDecoder;
use png::{BlendOp, DisposeOp};

use crate::{Folder, ends};

const RED: [u8; 4] = [255, 0, 0, 255];
const GREEN: [u8; 4] = [0, 255, 0, 255];
const CLEAR: [u8; 4] = [0; 4];

/// The first pixel and the milliseconds of each frame, and how often they repeat.
fn gif(folder: &Folder, name: &str) -> (Vec<([u8; 4], u128)>, gif::Repeat) {
    let file = || BufReader::new(File::open(folder.path(name)).unwrap());
    let frames = GifDecoder::new(file())
        .unwrap()
        .into_frames()
        .map(Result::unwrap);
    let frames = frames.map(|f| (f.buffer()[(0, 0)].0, Duration::from(f.delay()).as_millis()));
    (
        frames.collect(),
        gif::Decoder::new(file()).unwrap().repeat(),
    )
}

#[test]
fn a_webp_and_a_gif_keep_their_delays_and_repeats() {
    let chunk =
        |name: &[u8], body: &[u8]| [name, &(body.len() as u32).to_le_bytes(), body].concat();
    let mut body = [
        b"WEBP".to_vec(),
        chunk(b"VP8X", &[2, 0, 0, 0, 0, 0, 0, 0, 0, 0]),
        chunk(b"ANIM", &[0, 0, 0, 0, 3, 0]),
    ]
    .concat();
    for (color, delay) in [(RED, 40_u32), (GREEN, 0), (RED, 2000)] {
        let still = Picture::from_rgba8([1, 1], color.into())
            .unwrap()
            .encode("webp", None)
            .unwrap();
        body.extend(chunk(
            b"ANMF",
            &[&[0; 12], &delay.to_le_bytes()[..], &still[12..]].concat(),
        ));
    }
    let folder = Folder::new();
    folder.write("in.webp", chunk(b"RIFF", &body));
    for (from, to) in [("in.webp", "a.gif"), ("a.gif", "b.gif")] {
        folder.succeeds(&format!("render copy {from} -o {to}"));
        assert_eq!(
            gif(&folder, to),
            (
                vec![(RED, 40), (GREEN, 100), (RED, 2000)],
                gif::Repeat::Finite(2)
            )
        );
    }
    folder.succeeds("render copy in.webp --time 0.13 -o at.png");
    assert_eq!(folder.pixels("at.png"), [GREEN]);
    ends(
        folder.succeeds("render copy in.webp -o one.webp"),
        0,
        &["first frame"],
    );
}

#[test]
fn an_animated_png_is_put_together_as_its_specification_says() {
    let folder = Folder::new();
    for depth in [png::BitDepth::Eight, png::BitDepth::Sixteen] {
        let mut png = png::Encoder::new(File::create(folder.path("in.png")).unwrap(), 2, 1);
        png.set_color(png::ColorType::Rgba);
        png.set_depth(depth);
        png.set_animated(4, 0).unwrap();
        let mut png = png.write_header().unwrap();
        png.set_frame_delay(1, 10).unwrap();
        for (pixels, blend, dispose) in [
            (&[RED, RED][..], BlendOp::Source, DisposeOp::None),
            (&[[0, 255, 0, 51]], BlendOp::Over, DisposeOp::Background),
            (&[GREEN], BlendOp::Source, DisposeOp::Previous),
            (&[CLEAR], BlendOp::Over, DisposeOp::None),
        ] {
            png.set_frame_dimension(pixels.len() as u32, 1).unwrap();
            png.set_blend_op(blend).unwrap();
            png.set_dispose_op(dispose).unwrap();
            let bytes = pixels
                .as_flattened()
                .iter()
                .flat_map(|byte| vec![*byte; depth as usize / 8]);
            png.write_image_data(&Vec::from_iter(bytes)).unwrap();
        }
        png.finish().unwrap();
        folder.succeeds("render copy in.png -o %d.png");
        for (n, first) in [RED, [204, 51, 0, 255], GREEN, CLEAR]
            .into_iter()
            .enumerate()
        {
            assert_eq!(
                folder.pixels(&format!("{n}.png")),
                [first, RED],
                "frame {n}"
            );
        }
    }
}

#[test]
fn an_animation_is_turned_upright_as_a_picture_is() {
    let mut info = png::Info::with_size(2, 2);
    info.color_type = png::ColorType::Rgba;
    // Orientation 6: the first column is the top.
    let exif = b"MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0";
    (info.exif_metadata, info.width) = (Some(exif[..].into()), 3);
    let mut file = Vec::new();
    let mut png = png::Encoder::with_info(&mut file, info).unwrap();
    png.set_animated(2, 0).unwrap();
    let mut png = png.write_header().unwrap();
    for top in [RED, GREEN] {
        png.write_image_data(&[[top; 3], [CLEAR; 3]].concat().concat())
            .unwrap();
    }
    png.finish().unwrap();

    let folder = Folder::new();
    folder
        .write("in.png", file)
        .succeeds("render copy in.png -o %d.png");
    assert_eq!(folder.picture("1.png").size(), [2, 3]);
    assert_eq!(folder.pixels("1.png"), [CLEAR, GREEN].repeat(3));
}

#[test]
fn a_gif_that_is_cut_off_in_its_second_frame_says_so() {
    let folder = Folder::new();
    folder.succeeds("render spiral --size 64x64 --frames 0..2 -o whole.gif");
    let whole = std::fs::read(folder.path("whole.gif")).unwrap();
    folder.write("cut.gif", &whole[..whole.len() * 4 / 5]);
    folder.fails(
        "render copy cut.gif -o out.gif",
        1,
        &["cut.gif", "damaged or cut off"],
    );
}
