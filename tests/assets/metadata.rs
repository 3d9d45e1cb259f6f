//! Dates, resolutions, and colours that a file states with no profile.

use std::io::Cursor;

use exif::{Field, In, Tag, Value};
use glowline::{ErrorKind, Picture};

use crate::assert_near;
use crate::support::fails;

const DATE: &str = "2020:01:02 03:04:05";

/// A JPEG that lies on its side, at 300 by 150 an inch, with a date and a place.
fn photograph() -> Picture {
    let ascii = |text: &str| Value::Ascii(vec![text.into()]);
    let fields = [
        (Tag::DateTimeOriginal, ascii(DATE)),
        (Tag::OffsetTimeOriginal, ascii("+01:00")),
        (Tag::Artist, ascii("Us")),
        (Tag::GPSLatitudeRef, ascii("N")),
        (Tag::Orientation, Value::Short(vec![6])),
        (Tag::XResolution, Value::Rational(vec![(300, 1).into()])),
        (Tag::YResolution, Value::Rational(vec![(150, 1).into()])),
    ];
    let fields = fields.map(|(tag, value)| Field {
        tag,
        ifd_num: In::PRIMARY,
        value,
    });
    let (mut writer, mut block) = (exif::experimental::Writer::new(), Cursor::new(Vec::new()));
    fields.iter().for_each(|field| writer.push_field(field));
    writer.write(&mut block, true).unwrap();
    let (block, plain) = (
        block.into_inner(),
        Picture::test_card([4, 2]).encode("jpg", None).unwrap(),
    );
    // Its JFIF header says 72 an inch, as many cameras' do.
    let plain = [&plain[..13], &[1, 0, 72, 0, 72], &plain[18..]].concat();
    let length = (block.len() as u16 + 8).to_be_bytes();
    Picture::decode(
        &[
            b"\xFF\xD8\xFF\xE1",
            &length[..],
            b"Exif\0\0",
            &block,
            &plain[2..],
        ]
        .concat(),
    )
    .unwrap()
}

#[test]
fn the_date_and_the_resolution_go_from_format_to_format_and_the_place_does_not() {
    let mut original = photograph();
    assert!(original.left_out().eq(["EXIF data"]));
    for extension in ["png", "tiff", "webp", "jpg"] {
        let file = Picture::test_card([2, 4])
            .with_metadata_of(&original)
            .encode(extension, None)
            .unwrap();
        let exif = exif::Reader::new()
            .read_from_container(&mut Cursor::new(&file))
            .unwrap();
        let shown = |tag| {
            Some(
                exif.get_field(tag, In::PRIMARY)?
                    .display_value()
                    .with_unit(&exif)
                    .to_string(),
            )
        };
        assert_eq!(
            shown(Tag::DateTimeOriginal).unwrap(),
            "2020-01-02 03:04:05",
            "{extension}"
        );
        assert_eq!(shown(Tag::OffsetTimeOriginal).unwrap(), "\"+01:00\"");
        assert_eq!(shown(Tag::Artist).unwrap(), "\"Us\"");
        assert_eq!(shown(Tag::XResolution).unwrap(), "150 pixels per inch");
        assert_eq!(shown(Tag::YResolution).unwrap(), "300 pixels per inch");
        assert_eq!(
            (shown(Tag::GPSLatitudeRef), shown(Tag::Orientation)),
            (None, None)
        );
        original = Picture::decode(&file).unwrap();
        assert_eq!(original.left_out().count(), 0, "{extension}");
    }

    let file = |extension| original.encode(extension, None).unwrap();
    let pixels = png::Decoder::new(Cursor::new(file("png")))
        .read_info()
        .unwrap()
        .info()
        .pixel_dims
        .unwrap();
    assert_eq!([pixels.xppu, pixels.yppu], [5906, 11811]);
    assert_eq!(
        file("bmp")[38..46],
        *[5906_u32, 11811].map(u32::to_le_bytes).as_flattened()
    );
    assert_eq!(file("jpg")[13..18], [1, 0, 150, 1, 44]);
    let exr = exr::meta::MetaData::read_from_buffered(&file("exr")[..], true).unwrap();
    let own = &exr.headers[0].own_attributes;
    assert_eq!(
        (
            own.capture_date.as_ref().unwrap().to_string(),
            own.horizontal_density
        ),
        (DATE.into(), Some(150.0))
    );
}

fn png_with(kind: &[u8; 4], contents: &[u8], color: [u8; 3]) -> glowline::Result<Picture> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, 1, 1);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header().unwrap();
    writer
        .write_chunk(png::chunk::ChunkType(*kind), contents)
        .unwrap();
    writer.write_image_data(&color).unwrap();
    writer.finish().unwrap();
    Picture::decode(&file)
}

#[test]
fn a_pngs_gamma_primaries_and_code_points_are_a_profile() {
    let light = |picture: glowline::Result<Picture>| {
        picture.unwrap().into_linear().unwrap().pixel(0, 0).unwrap()
    };
    let gamma = png_with(b"gAMA", &55_556_u32.to_be_bytes(), [128; 3]);
    assert_near(light(gamma), [0.2892, 0.2892, 0.2892, 1.0], 0.002);

    // Display P3 to sRGB takes linear (r, g, g) to (1.2249 r - 0.2249 g, -0.0421 r + 1.0421 g, -0.0196 r + 1.0196 g).
    let p3 = [
        31_270_u32, 32_900, 68_000, 32_000, 26_500, 69_000, 15_000, 6_000,
    ]
    .map(u32::to_be_bytes);
    let chromaticities = png_with(b"cHRM", p3.as_flattened(), [188, 137, 137]);
    for picture in [
        chromaticities,
        png_with(b"cICP", &[12, 13, 0, 1], [188, 137, 137]),
    ] {
        assert_near(light(picture), [0.5597, 0.2395, 0.2452, 1.0], 0.003);
    }
    fails(
        png_with(b"cICP", &[9, 16, 0, 1], [0; 3]),
        ErrorKind::Parse,
        &["HDR"],
    );
}

#[test]
fn an_exrs_primaries_are_brought_to_srgbs() {
    use exr::meta::attribute::Chromaticities;
    use exr::prelude::{Image, SpecificChannels, Vec2, WritableImage};

    // The first columns of the matrices from ACEScg, by Bradford's adaptation, and from CIE XYZ.
    for (primaries, wanted) in [
        (
            [
                (0.713, 0.293),
                (0.165, 0.83),
                (0.128, 0.044),
                (0.32168, 0.33767),
            ],
            [1.7051, -0.1303, -0.024, 1.0],
        ),
        (
            [(1.0, 0.0), (0.0, 1.0), (0.0, 0.0), (1.0 / 3.0, 1.0 / 3.0)],
            [3.241, -0.9692, 0.0556, 1.0],
        ),
    ] {
        let mut image = Image::from_channels(
            (1, 1),
            SpecificChannels::rgb(|_| (1.0_f32, 0.0_f32, 0.0_f32)),
        );
        let [red, green, blue, white] = primaries.map(|(x, y)| Vec2(x, y));
        image.attributes.chromaticities = Some(Chromaticities {
            red,
            green,
            blue,
            white,
        });
        let mut file = Cursor::new(Vec::new());
        image.write().non_parallel().to_buffered(&mut file).unwrap();
        assert_near(
            Picture::decode(file.get_ref())
                .unwrap()
                .pixel(0, 0)
                .unwrap(),
            wanted,
            0.003,
        );
    }
}

#[test]
fn radiances_primaries_are_a_profile() {
    let head = "#?RADIANCE\nPRIMARIES= 0.68 0.32 0.265 0.69 0.15 0.06 0.3127 0.329\n\n-Y 1 +X 1\n";
    let red = Picture::decode(&[head.as_bytes(), &[128, 0, 0, 129]].concat()).unwrap();
    assert_near(
        red.into_linear().unwrap().pixel(0, 0).unwrap(),
        [1.2249, -0.0421, -0.0196, 1.0],
        0.003,
    );
}
