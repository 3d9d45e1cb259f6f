//! What becomes one pass, and that merging and keeping never show.

use glowline::effect::{Alpha, Panel, Rows, Scene};
use glowline::{Context, Effect, Format, Framebuffer, Picture, Rect, Texture2D};

use crate::image::{Image, Random, assert_color, builtin, shader};
use crate::support;

fn ends(gl: &Context) -> (Texture2D, Framebuffer) {
    let input = Image::noise([8, 6], &mut Random(1)).texture8(gl, Format::Rgba8);
    (input, Framebuffer::new(gl, [8, 6], Format::Rgba8).unwrap())
}

fn passes(plan: &str) -> usize {
    plan.lines().filter(|line| !line.starts_with(' ')).count()
}

fn filter(gl: &Context, expression: &str) -> Effect {
    shader(
        gl,
        "uniform sampler2D T;",
        &expression.replace("seen", "texture(T, UV)"),
    )
}

#[test]
fn filters_of_every_dialect_are_one_pass_in_any_form_and_region() {
    let gl = support::gl();
    let texts = [
        "uniform sampler2D u_tex0; uniform vec2 u_resolution;
         void main() { gl_FragColor = texture2D(u_tex0, gl_FragCoord.xy / u_resolution).gbra; }",
        "#version 120\nuniform sampler2D tex; varying vec2 uv; void main() { gl_FragColor = texture2D(tex, uv); }",
        r#"/*{"INPUTS": [{"NAME": "inputImage", "TYPE": "image"}]}*/
         void main() { gl_FragColor = IMG_THIS_PIXEL(inputImage) * IMG_PIXEL(inputImage, gl_FragCoord.xy); }"#,
        "void mainImage(out vec4 o, in vec2 p) { vec2 uv = p.xy / iResolution.xy; o = texture(iChannel0, uv); }",
        "vec4 transition(vec2 uv) { return mix(getFromColor(uv), getToColor(uv), progress); }",
        "#version 410\n#include <glowline/picture.glsl>\nout vec4 c; void main() { c = texture(Texture, PictureUV()); }",
    ];
    let links = texts.map(|text| Effect::new(&gl, text).unwrap());
    let mut chain = links
        .into_iter()
        .fold(builtin(&gl, "grayscale", &[]), Effect::then);
    chain.set_input_form(Rows::TopFirst, Alpha::Premultiplied);
    chain.set_output_form(Rows::TopFirst, Alpha::Premultiplied);
    let input = Image::noise([8, 6], &mut Random(1)).texture8(&gl, Format::Srgba8);
    let target = Framebuffer::new(&gl, [12, 12], Format::Rgba8).unwrap();
    let plan = chain
        .plan(&input, &target.region(Rect::new(1, 3, 8, 6)).unwrap(), 0.0)
        .unwrap();
    assert_eq!(passes(&plan), 1, "{plan}");
}

#[test]
fn merged_links_clamp_only_where_their_format_would() {
    let gl = support::gl();
    for (format, expected) in [
        (Format::Rgba8, [0.25, 0.0, 0.6, 1.0]),
        (Format::Rgba32F, [0.6, 0.6, 0.6, 1.0]),
    ] {
        let mut first = filter(&gl, "seen * vec4(4, -1, 1, 1)");
        first.set_format(format).unwrap();
        let mut chain = first.then(filter(&gl, "abs(seen) * vec4(0.25, 1, 1, 1)"));
        let input = Image::flat([0.6, 0.6, 0.6, 1.0]).texture8(&gl, Format::Rgba8);
        let target = Framebuffer::new(&gl, [1, 1], Format::Rgba8).unwrap();
        assert_eq!(passes(&chain.plan(&input, &target, 0.0).unwrap()), 1);
        chain.render(&input, &target, 0.0).unwrap();
        assert_color(Image::read(&target).at(0, 0), expected);
    }
}

#[test]
fn what_the_driver_refuses_merged_is_drawn_apart() {
    let gl = support::gl();
    let (input, target) = ends(&gl);
    // Each link alone has as many samplers as every driver allows, and together they have more than any.
    let sum: String = (0..15)
        .map(|i| format!(" + texture(More[{i}], UV)"))
        .collect();
    let link = || {
        let mut link = shader(
            &gl,
            "uniform sampler2D T, More[15]; uniform float Zero;",
            &format!("texture(T, UV).gbra + Zero * (0.0{sum})"),
        );
        (0..15).for_each(|i| link.set(&format!("More[{i}]"), &input).unwrap());
        link
    };
    let mut chain = (1..15).fold(link(), |chain, _| chain.then(link()));
    let plan = chain.plan(&input, &target, 0.0).unwrap();
    assert!(passes(&plan) == 15 && plan.contains("refused"), "{plan}");
    chain.render(&input, &target, 0.0).unwrap();
    assert_eq!(target.read::<u8>().unwrap(), input.read::<u8>().unwrap());
}

#[test]
fn a_chain_may_read_the_texture_that_it_ends_in() {
    let gl = support::gl();
    let target = Framebuffer::new(&gl, [2, 2], Format::Rgba8).unwrap();
    let mut chain = filter(&gl, "seen + 0.2").then(filter(&gl, "seen"));
    chain.set("shader.T", &target.texture().unwrap()).unwrap();
    for frame in 1..4 {
        chain.render(None, &target, 0.0).unwrap();
        assert_color(Image::read(&target).at(0, 0), [0.2 * f64::from(frame); 4]);
    }
}

#[test]
fn a_kept_panel_follows_every_change_to_its_picture() {
    let gl = support::gl();
    let (_, target) = ends(&gl);
    let picture = Picture::from_rgba8([1, 1], vec![255; 4])
        .unwrap()
        .to_texture(&gl)
        .unwrap();
    let canvas = Framebuffer::builder(&gl).color(&picture).build().unwrap();
    let panel =
        Panel::new(builtin(&gl, "blur", &[]).then(builtin(&gl, "gauss", &[]))).picture(&picture);
    let mut scene = Scene::new()
        .background([0.0, 0.0, 1.0, 1.0])
        .panel(panel)
        .build(&gl)
        .unwrap();
    let mut shows = |color| {
        for _ in 0..3 {
            target.clear([0.5; 4]).unwrap();
            scene.render(None, &target, 0.0).unwrap();
            assert_color(Image::read(&target).at(3, 3), color);
        }
    };
    shows([1.0; 4]);
    // It was opaque, and now the background has to show.
    picture.write(&[255_u8, 0, 0, 51]).unwrap();
    shows([0.2, 0.0, 0.8, 1.0]);
    canvas.clear([0.0, 1.0, 0.0, 1.0]).unwrap();
    shows([0.0, 1.0, 0.0, 1.0]);
    shader(&gl, "", "vec4(1, 1, 0, 1)")
        .render(None, &canvas, 0.0)
        .unwrap();
    shows([1.0, 1.0, 0.0, 1.0]);
}

#[test]
fn a_globe_of_an_opaque_picture_has_no_far_side_until_a_texel_turns_clear() {
    let gl = support::gl();
    let (mut globe, (_, target)) = (builtin(&gl, "shape", &[]), ends(&gl));
    let mut skips = |input: &Texture2D| {
        let plan = globe.plan(input, &target, 0.0).unwrap();
        plan.contains("front faces")
    };
    let upload = |last_alpha: u8| {
        let mut texels = [[9, 9, 9, 255]; 48];
        texels[47][3] = last_alpha;
        let picture = Picture::from_rgba8([8, 6], texels.concat()).unwrap();
        picture.to_texture(&gl).unwrap()
    };
    assert!(!skips(&upload(254)));
    let (whole, part) = (upload(255), upload(255));
    assert!(skips(&whole) && skips(&part));
    whole.write(&[[9_u8, 9, 9, 254]; 48]).unwrap();
    assert!(!skips(&whole) && skips(&part));
    let corner = glowline::Region::default().rect(Rect::new(0, 0, 1, 1));
    part.write_region(corner, &[0_u8; 4]).unwrap();
    assert!(!skips(&part));

    let no_alpha = Texture2D::with_data(&gl, [8, 6], Format::Rgb8, &[[9_u8; 3]; 48]).unwrap();
    assert!(skips(&no_alpha));
}

#[test]
fn loops_that_are_sound_apart_stay_sound_in_a_chain() {
    let gl = support::gl();
    let (input, target) = ends(&gl);
    // Each takes 40,000 of the 65,535 rounds that llvmpipe gives a program.
    let link = |rounds: &str| {
        let counted = format!(
            "uniform sampler2D T; uniform int N = 40000; float share() {{ int i = 0; {rounds} return float(i) / float(N); }}"
        );
        shader(&gl, &counted, "texture(T, UV) * share()")
    };
    let mut chain = link("for (int j = 0; j < N; j++) i++;")
        .then(builtin(&gl, "copy", &[]))
        .then(link("while (i < N) i++;"))
        .then(link("do i++; while (i < N);"));
    let plan = chain.plan(&input, &target, 0.0).unwrap();
    assert!(passes(&plan) == 3 && plan.contains("has a loop"), "{plan}");
    chain.render(&input, &target, 0.0).unwrap();
    assert_eq!(target.read::<u8>().unwrap(), input.read::<u8>().unwrap());
}
