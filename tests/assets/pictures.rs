use std::fs;

use glowline::{DrawState, ErrorKind, Format, Framebuffer, Mesh, Picture, Primitive, Program};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::assert_near;
use crate::support::{self, fails};

/// The bytes of the picture's file, and the picture that they give.
fn through(picture: &Picture, extension: &str) -> (Vec<u8>, Picture) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(format!("žlutý kůň.{extension}"));
    picture.save(&path).unwrap();
    (fs::read(&path).unwrap(), Picture::open(&path).unwrap())
}

fn patchwork() -> Picture {
    Picture::from_rgba8([3, 2], (0..24).map(|index| index * 11).collect()).unwrap()
}

#[test]
fn lossless_formats_keep_every_byte_whatever_the_name() {
    for extension in ["png", "PNG", "webp", "tiff", "bmp", "tga", "qoi", "ico"] {
        let (bytes, opened) = through(&patchwork(), extension);
        assert_eq!(opened.to_rgba8(), patchwork().to_rgba8(), "{extension}");
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("wrong.jpg"), bytes).unwrap();
        assert_eq!(
            Picture::open(folder.path().join("wrong.jpg")).unwrap(),
            patchwork(),
            "{extension}"
        );
    }
}

#[test]
fn sixteen_bits_survive_the_gpu_and_the_formats_that_hold_them() {
    let file = b"P6 1 2 65535 \x12\x34\x00\x01\xFF\xFE\x80\x00\x80\x01\x00\x00";
    let picture = Picture::decode(file).unwrap();
    let gl = support::gl();
    let texture = picture.to_texture(&gl).unwrap();
    assert_eq!(
        texture.read::<u16>().unwrap(),
        [0x8000, 0x8001, 0, 0xFFFF, 0x1234, 1, 0xFFFE, 0xFFFF]
    );
    let read = Picture::read(&Framebuffer::builder(&gl).color(&texture).build().unwrap()).unwrap();
    for extension in ["png", "tiff", "ppm"] {
        assert_eq!(through(&read, extension).1, picture, "{extension}");
    }
    assert_eq!(
        through(&read, "bmp").1.to_rgba8(),
        [18, 0, 255, 255, 128, 128, 0, 255]
    );
}

#[test]
fn floats_stay_over_one_where_they_can_and_clamp_elsewhere() {
    let bright = Picture::from_fn([2, 1], |u, _| [16.0 * u, 0.5, 0.0, 1.0]).unwrap();
    for extension in ["exr", "hdr", "tiff"] {
        assert_eq!(
            through(&bright, extension).1.pixel(1, 0),
            Some([12.0, 0.5, 0.0, 1.0]),
            "{extension}"
        );
    }
    let wild = Picture::from_fn([1, 1], |_, _| [12.0, -1.0, f32::NAN, 1.0]).unwrap();
    let png = through(&wild, "png").1;
    assert_eq!(
        (png.format(), png.pixel(0, 0)),
        (Format::Rgba16, Some([1.0, 0.0, 0.0, 1.0]))
    );
    for extension in ["jpg", "gif", "hdr", "exr", "ppm"] {
        assert_eq!(through(&wild, extension).1.size(), [1, 1]);
    }
}

#[test]
fn transparency_is_laid_over_white_in_a_jpeg() {
    let half_red = Picture::from_fn([8, 8], |_, _| [1.0, 0.0, 0.0, 0.5]).unwrap();
    assert_near(
        through(&half_red, "jpg").1.pixel(3, 3).unwrap(),
        [1.0, 0.5, 0.5, 1.0],
        0.015,
    );
}

#[test]
fn a_quality_is_for_jpeg_alone() {
    let card = Picture::test_card([64, 48]);
    let [low, usual, high] = [Some(10), None, Some(100)].map(|q| card.encode("JPG", q).unwrap());
    assert!(low.len() < usual.len() && usual.len() < high.len());
    assert_eq!(usual, through(&card, "jpg").0);
    fails(
        card.encode("jpg", Some(0)),
        ErrorKind::Invalid,
        &["1 to 100"],
    );
    fails(
        card.encode("png", Some(80)),
        ErrorKind::Invalid,
        &[".png", "no quality"],
    );
}

#[test]
fn the_extremes_of_floats_do_not_wrap_round_in_radiance_hdr() {
    let extremes = [f32::INFINITY, 1e-44];
    let picture = Picture::from_fn([2, 1], |u, _| [extremes[(u * 2.0) as usize], 0.0, 0.0, 1.0]);
    let opened = through(&picture.unwrap(), "hdr").1;
    assert!(opened.pixel(0, 0).unwrap()[0] > 1e36);
    assert_eq!(opened.pixel(1, 0), Some([0.0, 0.0, 0.0, 1.0]));
}

#[test]
fn an_error_has_the_underlying_one_as_its_source() {
    use std::error::Error;

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.png");
    let missing = Picture::open(&path).unwrap_err();
    let cause = missing.source().unwrap().downcast_ref::<std::io::Error>();
    assert_eq!(cause.unwrap().kind(), std::io::ErrorKind::NotFound);
    fs::write(&path, &patchwork().encode("png", None).unwrap()[..20]).unwrap();
    let damaged = Picture::open(&path).unwrap_err();
    assert!(damaged.source().unwrap().is::<image::ImageError>());
}

#[test]
fn a_rare_kind_of_jpeg_is_named() {
    let mut file = patchwork().encode("jpg", None).unwrap();
    let frame = file
        .windows(2)
        .position(|marker| marker == b"\xFF\xC0")
        .unwrap();
    file[frame + 1] = 0xC9;
    fails(
        Picture::decode(&file),
        ErrorKind::Parse,
        &["this kind", "arithmetic"],
    );
}

#[cfg(feature = "image")]
#[test]
fn the_image_crates_buffers_convert_both_ways() {
    use glowline::reexports::image::{DynamicImage, ImageBuffer, Luma, RgbImage, RgbaImage};

    let grey = ImageBuffer::from_fn(1, 2, |_, y| Luma([0x1234_u16 * y as u16]));
    let picture = Picture::try_from(grey).unwrap();
    assert_eq!(picture.pixel(0, 0), Some([0.0, 0.0, 0.0, 1.0]));
    let back = DynamicImage::from(picture);
    assert_eq!(
        back.as_rgba16().unwrap()[(0, 1)].0,
        [0x1234, 0x1234, 0x1234, 0xFFFF]
    );
    let long = RgbaImage::from_raw(1, 1, (0..8).collect()).unwrap();
    assert_eq!(Picture::try_from(long).unwrap().to_rgba8(), [0, 1, 2, 3]);
    fails(
        Picture::try_from(RgbImage::new(0, 3)),
        ErrorKind::Limit,
        &["0x3"],
    );
}

#[test]
fn the_top_row_is_at_v_1_and_comes_back_on_top() {
    let gl = support::gl();
    let vertex = "#version 410
        void main() { gl_Position = vec4(gl_VertexID / 2 * 4 - 1, gl_VertexID % 2 * 4 - 1, 0, 1); }";
    let fragment = "#version 410
        uniform sampler2D Tex; out vec4 color;
        void main() { color = gl_FragCoord.y > 1.0 ? texture(Tex, vec2(0, 1)) : vec4(1); }";
    let program = Program::new(&gl, vertex, fragment).unwrap();
    program
        .set_texture("Tex", &patchwork().to_texture(&gl).unwrap())
        .unwrap();
    let target = Framebuffer::new(&gl, [1, 2], Format::Rgba8).unwrap();
    let mesh = Mesh::empty(&gl, Primitive::Triangles, 3);
    target.draw(&program, &mesh, &DrawState::default()).unwrap();
    assert_eq!(
        Picture::read(&target).unwrap().to_rgba8(),
        [0, 11, 22, 33, 255, 255, 255, 255]
    );
}

#[test]
fn all_eight_exif_orientations_come_upright() {
    let corner = |u: f32, v: f32| [f32::from(u < 0.5 && v > 0.5), 0.0, 0.0, 1.0];
    let (plain, _) = through(&Picture::from_fn([32, 16], corner).unwrap(), "jpg");
    // Where the stored top left corner is shown, by the EXIF standard.
    let places = [
        (0, 0),
        (31, 0),
        (31, 15),
        (0, 15),
        (0, 0),
        (15, 0),
        (15, 31),
        (0, 31),
    ];
    for (orientation, (x, y)) in (1..).zip(places) {
        let exif = b"\xFF\xE1\0\x22Exif\0\0MM\0\x2A\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0";
        let file = [
            &plain[..2],
            exif,
            &[orientation, 0, 0, 0, 0, 0, 0],
            &plain[2..],
        ]
        .concat();
        let picture = Picture::decode(&file).unwrap();
        assert_eq!(
            picture.size(),
            if orientation < 5 { [32, 16] } else { [16, 32] }
        );
        assert_near(picture.pixel(x, y).unwrap(), [1.0, 0.0, 0.0, 1.0], 0.05);
    }
}

#[test]
fn a_file_that_is_cut_off_is_refused() {
    let card = Picture::test_card([64, 48]);
    for extension in [
        "png", "jpg", "gif", "webp", "tiff", "bmp", "tga", "qoi", "ppm", "hdr", "exr",
    ] {
        let (bytes, _) = through(&card, extension);
        let error = Picture::decode(&bytes[..bytes.len() * 2 / 3]).expect_err(extension);
        assert!(
            error.kind() == ErrorKind::Parse && error.message().contains("cut off"),
            "{error}"
        );
    }
}

#[test]
fn what_is_not_a_picture_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("photo.png");
    fails(
        Picture::open(&path),
        ErrorKind::Io,
        &["photo.png", "no such file"],
    );
    fails(Picture::open(&folder), ErrorKind::Io, &["cannot read"]);
    for (contents, kind, words) in [
        (&b""[..], ErrorKind::Parse, "empty"),
        (b"<!DOCTYPE html>", ErrorKind::Unsupported, "web page"),
        (
            b"\0\0\0\x18ftypheic\0\0\0\0",
            ErrorKind::Unsupported,
            "HEIC",
        ),
        (
            b"version https://git-lfs.github.com/spec/v1",
            ErrorKind::Parse,
            "git lfs pull",
        ),
        (b"hello", ErrorKind::Unsupported, "PNG, JPEG"),
    ] {
        fs::write(&path, contents).unwrap();
        fails(Picture::open(&path), kind, &["photo.png", words]);
    }
}

#[test]
fn sizes_over_the_limits_are_refused_from_the_header() {
    fails(
        Picture::decode(b"P6 40000 1 255 "),
        ErrorKind::Limit,
        &["40000x1", "32768"],
    );
    fails(
        Picture::decode(b"P6 20000 20000 255 "),
        ErrorKind::Limit,
        &["512 MiB"],
    );
    fails(
        Picture::from_fn([0, 4], |_, _| [0.0; 4]),
        ErrorKind::Limit,
        &["0x4"],
    );
    fails(
        Picture::from_rgba8([2, 2], vec![0; 12]),
        ErrorKind::OutOfBounds,
        &["16", "12"],
    );

    let folder = tempfile::tempdir().unwrap();
    let wide = Picture::test_card([300, 2]);
    fails(
        wide.save(folder.path().join("a.ico")),
        ErrorKind::Limit,
        &["a.ico", "256"],
    );
    fails(
        wide.save(folder.path().join("a.doc")),
        ErrorKind::Unsupported,
        &["a.doc", "png"],
    );
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[test]
fn the_test_card_is_opaque_at_any_size_with_its_grey_ramp_at_the_bottom() {
    for size in [[1, 1], [1, 50], [333, 1], [90, 160]] {
        let card = Picture::test_card(size);
        assert_eq!(card.size(), size);
        assert!(card.to_rgba8().chunks(4).all(|pixel| pixel[3] == 255));
    }
    assert_eq!(Picture::test_card([0, u32::MAX]).size(), [1, 8192]);
    assert_near(
        Picture::test_card([100, 50]).pixel(25, 49).unwrap(),
        [0.255, 0.255, 0.255, 1.0],
        0.003,
    );
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn damaged_files_give_a_picture_or_an_error(
        extension in prop::sample::select(&["png", "jpg", "gif", "webp", "tiff", "bmp", "qoi", "ppm", "hdr", "ico", "exr"][..]),
        damage in prop::collection::vec((any::<prop::sample::Index>(), any::<u8>()), 1..4),
    ) {
        let (mut bytes, _) = through(&Picture::test_card([9, 7]), extension);
        for (place, value) in damage {
            *place.get_mut(&mut bytes) = value;
        }
        match Picture::decode(&bytes) {
            Ok(picture) => prop_assert!(picture.pixel(picture.size()[0] - 1, picture.size()[1] - 1).is_some()),
            Err(error) => prop_assert!(matches!(error.kind(), ErrorKind::Parse | ErrorKind::Limit | ErrorKind::Unsupported)),
        }
    }
}
