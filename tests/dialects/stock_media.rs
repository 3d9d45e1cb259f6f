//! The stand-ins for Shadertoy's stock media, and the files that take their place.

use glowline::effect::Loader;
use glowline::{Context, Effect, ErrorKind, Picture};
use serde_json::{Value, json};

use crate::kit::*;
use crate::shadertoy::{api, image, open};
use crate::support::{self, fails};

/// An export with one input, whose rows are as in its file.
fn export(kind: &str, file: &str, color: &str) -> Value {
    let sampler = json!({"filter": "nearest", "wrap": "repeat", "vflip": "false"});
    let input =
        json!({"channel": 0, "ctype": kind, "src": format!("/media/a/{file}"), "sampler": sampler});
    api(json!([image(color, json!([input]))]))
}

/// A stand-in's texels in bytes, top row first. It must have that size.
fn texels(gl: &Context, file: &str, [width, height]: [u32; 2]) -> Vec<[f32; 4]> {
    let color = format!(
        "texelFetch(iChannel0, ivec2(p) % ivec2({width}, {height}), 0) * 255.0;
        if (p.y > {height}.0) c = vec4(c.a, iChannelResolution[0].xy, 0)"
    );
    let mut effect = open(gl, export("texture", file, &color)).unwrap();
    let both = draw_at(gl, &mut effect, 0.0, [width, 2 * height]).unwrap();
    let (colors, alphas) = both.split_at(both.len() / 2);
    assert_eq!(alphas[0][1..3], [width as f32, height as f32]);
    let joined = colors.iter().zip(alphas);
    joined
        .map(|(&[r, g, b, _], &[a, ..])| [r, g, b, a].map(f32::round))
        .collect()
}

fn correlation(pairs: impl Iterator<Item = [f32; 2]>) -> f64 {
    let (mut both, mut own) = (0.0, 0.0);
    for [a, b] in pairs.map(|pair| pair.map(|byte| f64::from(byte) - 127.5)) {
        (both, own) = (both + a * b, own + a * a);
    }
    both / own
}

#[track_caller]
fn is_uniform(bytes: impl ExactSizeIterator<Item = f32>) {
    let (all, mut eighths) = (bytes.len() as f32, [0.0_f32; 8]);
    bytes.for_each(|byte| eighths[byte as usize / 32] += 8.0 / all);
    assert!(
        eighths.iter().all(|share| (share - 1.0).abs() < 0.06),
        "{eighths:?}"
    );
}

#[test]
fn noises_have_the_structure_that_shaders_rely_on() {
    let gl = support::gl();
    let rgba = texels(&gl, "f735bee5.png", [256, 256]);
    for (at, [r, _, b, _]) in rgba.iter().enumerate() {
        let [_, g, _, a] = rgba[(at / 256 + 17) % 256 * 256 + (at + 37) % 256];
        assert_eq!([g, a], [*r, *b]);
    }
    is_uniform(rgba.iter().map(|texel| texel[0]));
    assert!(correlation(rgba.iter().map(|texel| [texel[0], texel[2]])).abs() < 0.02);
    assert!(correlation(rgba.windows(2).map(|two| [two[0][0], two[1][0]])).abs() < 0.02);

    let gray = texels(&gl, "0c7bf5fe.png", [256, 256]);
    is_uniform(gray.iter().map(|texel| texel[0]));
    assert!(gray.iter().all(|texel| texel[1..] == [0.0, 0.0, 255.0]));

    let blue = &texels(&gl, "cb49c003.png", [1024, 1024])[..1 << 16];
    is_uniform(blue.iter().map(|texel| texel[3]));
    assert!(correlation(blue.windows(2).map(|two| [two[0][1], two[1][1]])) < -0.2);

    // Each doubling of the matrix is 4M, 4M + 2 above 4M + 3, 4M + 1.
    let bayer = texels(&gl, "85a6d686.png", [8, 8]);
    for (at, texel) in bayer.into_iter().enumerate() {
        let quarter = |size: usize| [[0.0, 2.0], [3.0, 1.0]][at / 8 / size % 2][at % 8 / size % 2];
        let rank = 16.0 * quarter(1) + 4.0 * quarter(2) + quarter(4);
        assert!((texel[0] - rank * 255.0 / 63.0).abs() < 0.51);
    }
}

#[test]
#[cfg(feature = "text")]
fn the_font_has_its_letters_in_place_with_their_distances() {
    let font = texels(&support::gl(), "08b42b43.png", [1024, 1024]);
    let at = |letter: u8, x: usize, y: usize| {
        font[(usize::from(letter / 16) * 64 + y) * 1024 + usize::from(letter % 16) * 64 + x]
    };
    let places = || (0..64).flat_map(|y| (0..64).map(move |x| (x, y)));
    assert!(places().all(|(x, y)| at(b' ', x, y) == [0.0, 128.0, 128.0, 255.0]));

    // The site's H covers columns 20 to 43 and rows 13 to 49.
    let inked = |letter| {
        places()
            .filter(|&(x, y)| at(letter, x, y)[0] > 127.0)
            .collect::<Vec<_>>()
    };
    let (first, last) = (inked(b'H')[0], inked(b'H').pop().unwrap());
    for (found, wanted) in [(first.0, 20), (first.1, 13), (last.0, 43), (last.1, 49)] {
        assert!(found.abs_diff(wanted) <= 1, "{first:?} to {last:?}");
    }
    for letter in [b'H', b'g', b'4', 0xe9] {
        let ink = inked(letter);
        for (x, y) in places().step_by(7) {
            let [red, right, down, alpha] = at(letter, x, y);
            let distance = (alpha / 255.0 - 0.5) * 64.0;
            let to_ink = |x: f32, y: f32| {
                ink.iter()
                    .map(|&(i, j)| (x - i as f32).hypot(y - j as f32))
                    .fold(99.0, f32::min)
            };
            // Alpha ends half a cell away.
            if alpha == 255.0 {
                assert!(to_ink(x as f32, y as f32) > 31.0);
                continue;
            }
            if red > 127.0 {
                assert!(distance <= 0.2);
                continue;
            }
            assert!(
                (distance - (to_ink(x as f32, y as f32) - 0.5)).abs() < 1.0,
                "{letter} at {x}, {y}"
            );
            let [right, down] = [right, down].map(|byte| (byte / 127.5 - 1.0) * distance);
            assert!(
                to_ink(x as f32 - right, y as f32 - down) < 1.5,
                "{letter} at {x}, {y}"
            );
        }
    }
}

#[test]
fn photographs_have_the_mean_colour_of_the_sites() {
    let gl = support::gl();
    for (file, side, mean) in [
        ("1f7dca9c.jpg", 1024.0, [147.0, 80.0, 41.0]),
        ("10eb4fe0.jpg", 512.0, [153.0, 128.0, 115.0]),
    ] {
        let color = "vec4(texture(iChannel0, p / iResolution.xy).rgb * 255.0, 0); if (p == vec2(0.5)) c.r = iChannelResolution[0].x";
        let mut effect = open(&gl, export("texture", file, color)).unwrap();
        let pixels = draw_at(&gl, &mut effect, 0.0, [64, 64]).unwrap();
        assert_eq!(pixels[0][0], side);
        for (channel, wanted) in mean.into_iter().enumerate() {
            let found = pixels[1..].iter().map(|pixel| pixel[channel]).sum::<f32>() / 4095.0;
            assert!((found - wanted).abs() < 8.0, "{file}: {found}");
        }
    }
}

#[test]
fn the_sky_is_up_the_volume_is_noise_and_the_figure_moves_on_green() {
    let gl = support::gl();
    let color = "vec4(texture(iChannel0, vec3(0, 1, 0)).b, texture(iChannel0, vec3(0, -1, 0)).b, textureSize(iChannel0, 0).x, 0)";
    let forest = export("cubemap", "0681c014.png", color);
    let [up, down, side, _] = draw(&gl, &mut open(&gl, forest.clone()).unwrap(), 0.0)[0];
    assert!(up > 0.9 && down < 0.2 && side == 64.0);
    let mut flipped = Effect::new(&gl, forest.to_string().replace("false", "true")).unwrap();
    near(draw(&gl, &mut flipped, 0.0)[0], [down, up, side, 1.0]);

    let color = "255.0 * texelFetch(iChannel0, ivec3(int(p.x) % 32, p.y, p.x / 32.0), 0) * float(iChannelResolution[0] == vec3(32))";
    let mut volume = open(&gl, export("volume", "aea6b99d.bin", color)).unwrap();
    is_uniform(
        draw_at(&gl, &mut volume, 0.0, [1024, 32])
            .unwrap()
            .iter()
            .map(|texel| texel[2]),
    );

    let mut video = open(
        &gl,
        export(
            "video",
            "35c87bcb.webm",
            "texture(iChannel0, p / iResolution.xy)",
        ),
    )
    .unwrap();
    assert!(!video.has_feedback());
    let [before, after] = [0.0, 1.0].map(|time| draw_at(&gl, &mut video, time, [32, 18]).unwrap());
    let green = before
        .iter()
        .filter(|[r, g, b, _]| *g > 2.0 * r.max(*b))
        .count();
    assert!((350..550).contains(&green) && before != after, "{green}");
    video.set("iChannel0", &solid([51; 4])).unwrap();
    near(draw(&gl, &mut video, 2.0)[0], [0.2, 0.2, 0.2, 1.0]);
}

#[test]
fn one_warning_lists_the_stand_ins_until_they_are_set() {
    let gl = support::gl();
    let input = |channel, file| json!({"channel": channel, "ctype": "texture", "src": file});
    let inputs = json!([
        input(0, "/presets/tex15.png"),
        input(1, "/media/a/3083c722.png"),
        input(2, "/media/a/0a405623.png")
    ]);
    let mut effect = open(
        &gl,
        api(json!([image(
            "texture(iChannel0, p) + texture(iChannel1, p)",
            inputs
        )])),
    )
    .unwrap();
    let listed = |effect: &Effect| match effect.warnings() {
        [one] => one.notes().map(str::to_owned).collect::<Vec<_>>(),
        all => panic!("{all:?}"),
    };
    assert!(
        effect.warnings()[0]
            .help()
            .unwrap()
            .contains("--set iChannel0=FILE")
    );
    assert_eq!(
        listed(&effect),
        [
            "`iChannel0`: Bayer, /presets/tex15.png",
            "`iChannel1`: RGBA Noise Small, /media/a/3083c722.png"
        ]
    );
    let stand_ins = |effect: &Effect| {
        ["iChannel0", "iChannel1"].map(|name| effect.parameter(name).unwrap().has_stand_in())
    };
    assert_eq!(stand_ins(&effect), [true, true]);
    effect.set("iChannel0", &steps()).unwrap();
    assert_eq!(stand_ins(&effect), [false, true]);
    assert_eq!(listed(&effect).len(), 1);
    let mut chain = effect.then(Effect::builtin(&gl, "copy").unwrap());
    assert!(listed(&chain)[0].starts_with("`toy.iChannel1`"));
    chain.set("iChannel1", &steps()).unwrap();
    assert!(chain.warnings().is_empty());
}

/// A volume of 2×2×2 with one channel, whose texel i is 10 i.
fn bin() -> Vec<u8> {
    let header = [
        *b"BIN\n",
        [2, 0, 0, 0],
        [2, 0, 0, 0],
        [2, 0, 0, 0],
        [1, 0, 0, 0],
    ];
    header
        .into_iter()
        .flatten()
        .chain((0..8).map(|i| 10 * i))
        .collect()
}

#[test]
fn the_sites_own_files_win_wherever_the_warning_says_to_put_them() {
    let gl = support::gl();
    for (kind, file, color, wanted) in [
        (
            "texture",
            "0a405623.png",
            "texture(iChannel0, p)",
            [0.2, 0.0, 0.0],
        ),
        (
            "cubemap",
            "0681c014.png",
            "vec4(texture(iChannel0, vec3(1, 0, 0)).r, texture(iChannel0, vec3(0, -1, 0)).r, 0, 0)",
            [0.2, 0.8, 0.0],
        ),
        (
            "volume",
            "27012b4e.bin",
            "25.5 * texelFetch(iChannel0, ivec3(1, 0, 1), 0)",
            [5.0, 0.0, 0.0],
        ),
    ] {
        for place in ["", "media", "media/a", "searched", "set"] {
            let folder = folder(&[("toy.json", &export(kind, file, color).to_string())]);
            let (media, toy) = (folder.path().join(place), folder.path().join("toy.json"));
            std::fs::create_dir_all(&media).unwrap();
            match kind {
                "volume" => std::fs::write(media.join(file), bin()).unwrap(),
                _ => solid([51, if place == "set" { 0 } else { 51 }, 0, 255])
                    .save(media.join(file))
                    .unwrap(),
            }
            for face in 1..6 {
                let picture = solid([if face == 3 { 204 } else { 0 }, 0, 0, 255]);
                picture
                    .save(media.join(format!("0681c014_{face}.png")))
                    .unwrap();
            }
            let mut effect = Loader::new()
                .search_path(folder.path().join("searched"))
                .open(&gl, toy)
                .unwrap();
            if place == "set" {
                warns(&effect, "stand-in");
                effect
                    .set_text("iChannel0", media.join(file).to_str().unwrap())
                    .unwrap();
            }
            assert!(effect.warnings().is_empty(), "{kind} in {place}");
            let [r, g, b] = wanted;
            near(draw(&gl, &mut effect, 0.0)[0], [r, g, b, 1.0]);
        }
    }
}

#[test]
fn a_damaged_volume_or_cube_map_is_named() {
    let (gl, folder) = (support::gl(), folder(&[]));
    let mut effect = Effect::new(&gl, "uniform sampler3D v; uniform samplerCube c; void main() { gl_FragColor = texture(v, vec3(0)) + texture(c, vec3(1)); }").unwrap();
    let path = |name| folder.path().join(name).to_str().unwrap().to_owned();
    let huge = [&bin()[..4], &[255; 12], &bin()[16..]].concat();
    for (bytes, kind, words) in [
        (&bin()[..9], ErrorKind::Parse, "too short"),
        (&bin()[..25], ErrorKind::Parse, "ends before"),
        (&huge, ErrorKind::Unsupported, "at most 256"),
    ] {
        std::fs::write(path("a.bin"), bytes).unwrap();
        fails(
            effect.set_text("v", &path("a.bin")),
            kind,
            &["a.bin", words],
        );
    }
    solid([0; 4]).save(path("sky.png")).unwrap();
    Picture::test_card([2, 2]).save(path("sky_1.png")).unwrap();
    fails(
        effect.set_text("c", &path("sky.png")),
        ErrorKind::Invalid,
        &["sky_1.png", "1x1"],
    );
}

#[test]
fn one_cube_map_can_be_read_both_ways_up() {
    let gl = support::gl();
    let input = |channel: u32, vflip: &str| {
        json!({"channel": channel, "ctype": "cubemap", "src": "/media/a/0681c014.png",
            "sampler": {"vflip": vflip}})
    };
    let sky = |inputs: Value| {
        let color = "texture(iChannel0, vec3(0, 1, 0))";
        let mut effect = open(&gl, api(json!([image(color, inputs)]))).unwrap();
        draw(&gl, &mut effect, 0.0)[0]
    };
    let flipped = sky(json!([input(0, "true")]));
    assert_ne!(flipped, sky(json!([input(0, "false")])));
    assert_eq!(flipped, sky(json!([input(1, "false"), input(0, "true")])));
}
