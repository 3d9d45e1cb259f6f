use glowline::{Format, Picture};

use crate::{assert_near, support};

/// The colorants of Display P3 and of sRGB, adapted to D50.
const P3: [[f64; 3]; 3] = [
    [0.5151, 0.2412, -0.0011],
    [0.292, 0.6922, 0.0419],
    [0.1571, 0.0666, 0.7841],
];
const SRGB: [[f64; 3]; 3] = [
    [0.4361, 0.2225, 0.0139],
    [0.3851, 0.7169, 0.0971],
    [0.1431, 0.0606, 0.7141],
];

pub fn tag(start: &[u8], numbers: &[f64]) -> Vec<u8> {
    let fixed = numbers
        .iter()
        .flat_map(|number| ((number * 65536.0).round() as i32).to_be_bytes());
    start.iter().copied().chain(fixed).collect()
}

pub fn icc(space: &str, tags: &[(&str, Vec<u8>)]) -> Vec<u8> {
    let mut file = vec![0; 128];
    file[8] = 4;
    file[12..24].copy_from_slice(format!("mntr{space}XYZ ").as_bytes());
    file[36..40].copy_from_slice(b"acsp");
    file[68..80].copy_from_slice(&tag(b"", &[0.9642, 1.0, 0.8249]));
    file.extend((tags.len() as u32).to_be_bytes());
    let mut offset = 132 + 12 * tags.len() as u32;
    for (name, data) in tags {
        let length = data.len() as u32;
        file.extend(
            [
                name.as_bytes(),
                &offset.to_be_bytes(),
                &length.to_be_bytes(),
            ]
            .concat(),
        );
        offset += length;
    }
    file.extend(tags.iter().flat_map(|(_, data)| data));
    let length = file.len() as u32;
    file[..4].copy_from_slice(&length.to_be_bytes());
    file
}

/// A profile with these colorants and sRGB's curve.
fn rgb_profile(colorants: [[f64; 3]; 3]) -> Vec<u8> {
    let [red, green, blue] = colorants.map(|colorant| tag(b"XYZ \0\0\0\0", &colorant));
    let numbers = [2.4, 1.0 / 1.055, 0.055 / 1.055, 1.0 / 12.92, 0.04045];
    let curve = || tag(b"para\0\0\0\0\0\x03\0\0", &numbers);
    let tags = [
        ("rXYZ", red),
        ("gXYZ", green),
        ("bXYZ", blue),
        ("rTRC", curve()),
        ("gTRC", curve()),
        ("bTRC", curve()),
    ];
    icc("RGB ", &tags)
}

fn encoded(light: f32) -> f32 {
    1.055 * light.powf(1.0 / 2.4) - 0.055
}

/// A Display P3 picture, and its colour in sRGB.
fn coral() -> (Picture, [f32; 4]) {
    let picture = Picture::from_rgba8([8, 8], [200, 100, 80, 255].repeat(64)).unwrap();
    let [r, g, b, _] = picture
        .pixel(0, 0)
        .unwrap()
        .map(|value| ((value + 0.055) / 1.055).powf(2.4));
    let light = [
        1.2249 * r - 0.2249 * g,
        1.0421 * g - 0.0421 * r,
        1.0983 * b - 0.0196 * r - 0.0786 * g,
        1.0,
    ];
    (
        picture.with_profile(Some(&rgb_profile(P3))),
        light.map(encoded),
    )
}

#[test]
fn a_profile_is_kept_where_the_format_holds_one_and_applied_elsewhere() {
    let (picture, shown) = coral();
    for extension in [
        "png", "jpg", "webp", "tiff", "bmp", "tga", "qoi", "ppm", "ico", "gif",
    ] {
        let opened = Picture::decode(&picture.encode(extension, None).unwrap()).unwrap();
        let holds = ["png", "jpg", "webp", "tiff"].contains(&extension);
        assert_eq!(
            opened.profile(),
            picture.profile().filter(|_| holds),
            "{extension}"
        );
        assert_near(opened.into_srgb().pixel(3, 3).unwrap(), shown, 0.01);
    }
}

#[cfg(feature = "image")]
#[test]
fn an_image_gets_the_colours_that_the_profile_meant() {
    let (picture, shown) = coral();
    let image = glowline::reexports::image::DynamicImage::from(picture);
    let back = Picture::try_from(image).unwrap();
    assert_near(back.pixel(0, 0).unwrap(), shown, 0.005);
}

#[test]
fn a_profile_is_applied_at_every_depth_and_leaves_alpha() {
    let (bytes, [red, green, blue, _]) = coral();
    let [r, g, b, _] = bytes.pixel(0, 0).unwrap();
    let floats = Picture::from_fn([1, 1], |_, _| [r, g, b, 0.4])
        .unwrap()
        .with_profile(bytes.profile());
    let words = Picture::decode(&floats.encode("png", None).unwrap()).unwrap();
    for picture in [floats, words] {
        let converted = picture.clone().into_srgb();
        assert_eq!(
            (converted.format(), converted.profile()),
            (picture.format(), None)
        );
        assert_near(
            converted.pixel(0, 0).unwrap(),
            [red, green, blue, 0.4],
            0.002,
        );
    }
    let texture = bytes.to_texture_as(&support::gl(), Format::Srgba8).unwrap();
    let stored = texture.read::<[u8; 4]>().unwrap()[0].map(|value| f32::from(value) / 255.0);
    assert_near(stored, [red, green, blue, 1.0], 0.005);
}

#[test]
fn a_grey_profile_goes_on_as_one_for_rgb() {
    let linear = icc("GRAY", &[("kTRC", tag(b"para\0\0\0\0\0\0\0\0", &[1.0]))]);
    let picture = Picture::from_rgba8([1, 1], vec![51, 51, 51, 255])
        .unwrap()
        .with_profile(Some(&linear));
    assert_eq!(&picture.profile().unwrap()[16..20], b"RGB ");
    let grey = encoded(0.2);
    assert_near(
        picture.into_srgb().pixel(0, 0).unwrap(),
        [grey, grey, grey, 1.0],
        0.005,
    );
}

#[test]
fn srgbs_own_profile_and_a_damaged_one_change_no_value() {
    let card = Picture::test_card([64, 48]);
    for profile in [
        &rgb_profile(SRGB)[..],
        &rgb_profile(P3)[..200],
        b"junk",
        &icc("CMYK", &[]),
    ] {
        assert_eq!(card.clone().with_profile(Some(profile)).into_srgb(), card);
    }
}

#[test]
fn a_profile_over_the_limit_is_left_out() {
    let mut profile = rgb_profile(P3);
    for (length, is_kept) in [(15 << 20, true), ((15 << 20) + 1, false)] {
        profile.resize(length, 0);
        let picture = Picture::test_card([1, 1]).with_profile(Some(&profile));
        assert_eq!(picture.profile().is_some(), is_kept);
    }
}

#[test]
fn white_and_grey_stay_neutral_through_a_table_to_lab_of_any_version() {
    let identity = [1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0];
    // Two steps for each channel. With no red, L* is 50 and with all of it 100, and a* and b* are 0.
    let grid = |grey: u16, white: u16, zero: u16| {
        [[grey, zero, zero].repeat(4), [white, zero, zero].repeat(4)].concat()
    };
    let mut wide = tag(b"mft2\0\0\0\0\x03\x03\x02\0", &identity);
    let ramps = [0, 0xFFFF].repeat(3);
    let words = [
        vec![2, 2],
        ramps.clone(),
        grid(0x7F80, 0xFF00, 0x8000),
        ramps,
    ];
    wide.extend(words.concat().into_iter().flat_map(u16::to_be_bytes));
    let mut narrow = tag(b"mft1\0\0\0\0\x03\x03\x02\0", &identity);
    let ramps = Vec::from_iter(0..256).repeat(3);
    let bytes = [ramps.clone(), grid(128, 255, 128), ramps];
    narrow.extend(bytes.concat().into_iter().map(|byte| byte as u8));

    for (table, lightness) in [(wide, 50.0_f32), (narrow, 128.0 / 2.55)] {
        let grey = encoded(((lightness + 16.0) / 116.0).powi(3));
        for version in [[2, 0x10], [4, 0], [4, 0x30]] {
            let mut profile = icc("RGB ", &[("A2B0", table.clone())]);
            profile[8..10].copy_from_slice(&version);
            profile[12..24].copy_from_slice(b"scnrRGB Lab ");
            let pixels = [[255; 4], [0, 0, 0, 255]].concat();
            let picture = Picture::from_rgba8([2, 1], pixels).unwrap();
            let shown = picture.with_profile(Some(&profile)).into_srgb();
            assert_eq!(shown.to_rgba8()[..4], [255; 4], "{version:?}");
            assert_near(
                shown.pixel(1, 0).unwrap(),
                [grey, grey, grey, 1.0],
                0.6 / 255.0,
            );
        }
    }
}
