//! Targets and inputs as a host has them: regions, sRGB, samples, row order and premultiplied alpha.

use glowline::effect::{Alpha, Panel, Rows, Scene};
use glowline::{Blend, Effect, ErrorKind, Format, Framebuffer, Rect};

use crate::image::{Image, Random, assert_color, builtin, premultiplied, render, shader};
use crate::support::{self, fails};

fn flipped(image: &Image) -> Image {
    Image::from_fn(image.size, |x, y| {
        image.at(x, i64::from(image.size[1]) - 1 - y)
    })
}

#[test]
fn a_region_starts_at_zero_and_nothing_else_is_touched() {
    let gl = support::gl();
    let target = Framebuffer::new(&gl, [9, 8], Format::Rgba32F).unwrap();
    for expression in [
        "vec4(gl_FragCoord.xy, TargetSize)",
        "vec4(UV * TargetSize, TargetSize)",
    ] {
        target.clear([7.0; 4]).unwrap();
        let region = target.region(Rect::new(3, 1, 4, 5)).unwrap();
        shader(&gl, "uniform vec2 TargetSize;", expression)
            .render(None, &region, 0.0)
            .unwrap();
        let expected = Image::from_fn([9, 8], |x, y| {
            match (3..7).contains(&x) && (1..6).contains(&y) {
                true => [x as f64 - 2.5, y as f64 - 0.5, 4.0, 5.0],
                false => [7.0; 4],
            }
        });
        Image::read(&target).assert_near(&expected, 0.01);
    }
}

#[test]
fn an_empty_target_is_left_alone() {
    let gl = support::gl();
    let target = Framebuffer::new(&gl, [1, 1], Format::Rgba8).unwrap();
    let mut chain = builtin(&gl, "spiral", &[]).then(builtin(&gl, "blur", &[]));
    chain
        .render(None, &target.region(Rect::new(0, 0, 0, 0)).unwrap(), 0.0)
        .unwrap();
    assert_eq!(target.read::<u8>().unwrap(), [0; 4]);
}

#[test]
fn stored_values_pass_through_srgb_and_multisampled_targets() {
    let gl = support::gl();
    let picture = Image::noise([8, 6], &mut Random(6));
    let targets = [
        Framebuffer::new(&gl, [8, 6], Format::Srgba8).unwrap(),
        Framebuffer::with_samples(&gl, [8, 6], Format::Rgba8, 4).unwrap(),
    ];
    for (target, format) in targets
        .iter()
        .flat_map(|target| [(target, Format::Rgba8), (target, Format::Srgba8)])
    {
        builtin(&gl, "copy", &[])
            .render(&picture.texture8(&gl, format), target, 0.0)
            .unwrap();
        let bytes = target.read::<[u8; 4]>().unwrap();
        let pixels = bytes
            .iter()
            .map(|pixel| pixel.map(|byte| f64::from(byte) / 255.0))
            .collect();
        Image {
            size: [8, 6],
            pixels,
        }
        .assert_near(&picture, 1.0);
    }
}

#[test]
fn row_order_and_alpha_are_converted_on_the_way_in_and_out() {
    let gl = support::gl();
    let picture = Image::noise([7, 5], &mut Random(7)).map(|[r, g, b, a]| [r, g, b, a.max(0.1)]);
    let held = |image: &Image, (rows, alpha)| {
        let image = if rows == Rows::TopFirst {
            flipped(image)
        } else {
            image.clone()
        };
        if alpha == Alpha::Premultiplied {
            image.map(premultiplied)
        } else {
            image
        }
    };
    let single = || {
        shader(
            &gl,
            "uniform sampler2D T;",
            "texture(T, UV) * vec4(gl_FragCoord.y / 5.0, 1, 1, 0.5)",
        )
    };
    let scene = Scene::new()
        .background([0.0; 4])
        .panel(Panel::new(single()))
        .build(&gl)
        .unwrap();
    let expected = render(&gl, &mut single(), Some(&picture), [7, 5], 0.0);

    let forms = [Rows::BottomFirst, Rows::TopFirst]
        .map(|rows| [(rows, Alpha::Straight), (rows, Alpha::Premultiplied)])
        .concat();
    for mut effect in [single(), single().then(builtin(&gl, "copy", &[])), scene] {
        for (&from, &to) in forms
            .iter()
            .flat_map(|from| forms.iter().map(move |to| (from, to)))
        {
            effect.set_input_form(from.0, from.1);
            effect.set_output_form(to.0, to.1);
            render(&gl, &mut effect, Some(&held(&picture, from)), [7, 5], 0.0)
                .assert_near(&held(&expected, to), 0.01);
        }
    }
}

#[test]
fn the_result_replaces_the_target_unless_it_is_blended() {
    let gl = support::gl();
    let text = "#version 410\nin vec2 UV; out vec4 c; void main() { if (UV.x > 0.5) discard; c = vec4(1, 0, 0, 0.5); }";
    let (mut effect, target) = (
        Effect::new(&gl, text).unwrap(),
        Framebuffer::new(&gl, [2, 1], Format::Rgba8).unwrap(),
    );
    for (blend, left, right) in [
        (None, [1.0, 0.0, 0.0, 0.5], [0.0; 4]),
        (
            Some(Blend::ALPHA),
            [0.5, 0.0, 0.5, 1.0],
            [0.0, 0.0, 1.0, 1.0],
        ),
    ] {
        target.clear([0.0, 0.0, 1.0, 1.0]).unwrap();
        effect.set_blend(blend);
        effect.render(None, &target, 0.0).unwrap();
        assert_color(Image::read(&target).at(0, 0), left);
        assert_color(Image::read(&target).at(1, 0), right);
    }
}

#[test]
fn drawing_over_the_input_is_an_error() {
    let gl = support::gl();
    let target = Framebuffer::new(&gl, [4, 4], Format::Rgba8).unwrap();
    let input = target.texture();
    let scene = Scene::new()
        .panel(Panel::new(builtin(&gl, "copy", &[])))
        .build(&gl)
        .unwrap();
    for mut effect in [
        builtin(&gl, "copy", &[]),
        builtin(&gl, "copy", &[]).then(builtin(&gl, "blur", &[])),
        scene,
    ] {
        fails(
            effect.render(input.as_ref(), &target, 0.0),
            ErrorKind::FeedbackLoop,
            &[],
        );
    }
}
