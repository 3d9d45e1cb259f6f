//! Random graphs and scenes, with random forms, formats, scales, planes, regions and changes between frames.

use super::{distances, with_no_rules};
use crate::effect::ends::Destination;
use crate::effect::{
    Alpha, Input, Kind, Moment, Panel, Parameter, Rows, Scene, Siting, VideoFormat, VideoFrame,
    builtins,
};
use crate::{Blend, Context, Effect, Format, Framebuffer, Picture, Rect, Texture2D};

/// Every dialect, with shaders that can merge and shaders that cannot. All are smooth in their
/// input, so that rounding stays rounding.
const SHADERS: [&str; 17] = [
    "#version 410\nin vec2 UV; out vec4 c; uniform sampler2D T; uniform float Gain = 1.4;
     void main() { c = texture(T, UV) * vec4(vec3(Gain), 1) - vec4(0.2, 0.1, 0.2 * UV.y, 0); }",
    "#version 330\nout vec4 c; uniform sampler2D T; uniform vec2 u_mouse;
     void main() { c = texelFetch(T, ivec2(gl_FragCoord.xy), 0).gbra; c.rg += (gl_FragCoord.xy - u_mouse) / 90.0; }",
    "#version 410\nin vec2 UV; out vec4 c; uniform sampler2D T;
     void main() { c = 0.5 * texture(T, UV * 0.8) + 0.5 * texelFetch(T, ivec2(0), 0); }",
    "#version 410\nin vec2 UV; out vec4 c; uniform sampler2D T, Second;
     void main() { c = mix(texture(T, UV), texture(Second, UV.yx), 0.3); }",
    "#version 410\nin vec2 UV; out vec4 c; uniform sampler2D T;
     void main() { if (int(gl_FragCoord.y) % 3 == 0) discard; c = texture(T, UV); }",
    "#version 410\nin vec2 UV; out vec4 c; uniform sampler2D T;
     void main() { c = texture(T, UV); c.g = 0.5 + dFdy(UV.y * UV.y); }",
    "#version 410\n#include <glowline/picture.glsl>\nout vec4 c;
     void main() { vec2 uv = PictureUV(); c = OrBackground(uv, Faded(texture(Texture, uv).bgra)); }",
    "uniform sampler2D u_tex0; uniform vec2 u_resolution; uniform float u_time;
     vec2 st = gl_FragCoord.xy / u_resolution;
     void main() { gl_FragColor = texture2D(u_tex0, st) * (0.8 + 0.2 * sin(u_time + st.y)); }",
    "#version 120\nuniform sampler2D tex; void main() { gl_FragColor = texture2D(tex, gl_TexCoord[0].st).grba; }",
    r#"/*{"INPUTS": [{"NAME": "inputImage", "TYPE": "image"}, {"NAME": "lift", "TYPE": "float", "DEFAULT": 0.2}]}*/
     void main() { vec4 c = IMG_THIS_PIXEL(inputImage); gl_FragColor = vec4(c.rgb + lift * isf_FragNormCoord.y, c.a); }"#,
    r#"/*{"INPUTS": [{"NAME": "inputImage", "TYPE": "image"}, {"NAME": "flash", "TYPE": "event"}]}*/
     void main() { gl_FragColor = flash ? vec4(1) : IMG_PIXEL(inputImage, gl_FragCoord.xy + vec2(0, 1)); }"#,
    r#"/*{"INPUTS": [{"NAME": "inputImage", "TYPE": "image"}], "PASSES": [{"TARGET": "trail", "PERSISTENT": true}, {}]}*/
     void main() { gl_FragColor = mix(IMG_THIS_PIXEL(inputImage), IMG_THIS_PIXEL(trail), 0.5); }"#,
    r#"/*{"INPUTS": [{"NAME": "inputImage", "TYPE": "image"}], "PASSES": [{"TARGET": "small", "WIDTH": "$WIDTH / 2"}, {}]}*/
     void main() { gl_FragColor = PASSINDEX == 0 ? IMG_THIS_PIXEL(inputImage) : IMG_THIS_PIXEL(small).gbra; }"#,
    "void mainImage(out vec4 o, vec2 p) { vec2 uv = p / iResolution.xy; vec4 c = texture(iChannel0, uv); o = c * c.a * uv.y; }",
    "void mainImage(out vec4 o, vec2 p) { o = texture(iChannel0, p / iResolution.xy + 0.3); o *= o.a; }",
    "void mainImage(out vec4 o, vec2 p) { o = vec4(p / iResolution.xy, 0.5 + 0.5 * sin(iTime), 0); }",
    "vec4 transition(vec2 uv) { return mix(getFromColor(uv), getToColor(uv), progress * uv.y); }",
];

/// SplitMix64.
#[derive(Clone)]
struct Random(u64);

impl Random {
    fn real(&mut self, low: f64, high: f64) -> f64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        low + (high - low) * ((z ^ (z >> 31)) >> 11) as f64 / (1_u64 << 53) as f64
    }

    fn below(&mut self, count: usize) -> usize {
        self.real(0.0, count as f64) as usize
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    fn size(&mut self) -> [u32; 2] {
        [(); 2].map(|()| 8 + self.below(24) as u32)
    }

    fn form(&mut self) -> (Rows, Alpha) {
        (
            self.pick(&[Rows::BottomFirst, Rows::TopFirst]),
            self.pick(&[Alpha::Straight, Alpha::Premultiplied]),
        )
    }

    fn rect(&mut self) -> [f64; 4] {
        let anywhere = [(-0.3, 0.8), (-0.3, 0.8), (0.0, 1.2), (0.0, 1.2)]
            .map(|(low, high)| self.real(low, high));
        self.pick(&[anywhere, anywhere, [0.0, 0.0, 1.0, 1.0]])
    }

    /// Waves, which differ from their own mirror image. They are valid as premultiplied colours too.
    fn pixels(&mut self, [width, height]: [u32; 2]) -> Vec<[u8; 4]> {
        let (phase, is_opaque) = (self.real(0.0, 6.0), self.one_in(2));
        let pixel = |i: u32| {
            let (x, y) = (f64::from(i % width), f64::from(i / width));
            let wave = |across: f64, up: f64| 0.5 + 0.5 * (phase + across * x + up * y).sin();
            let alpha = if is_opaque {
                1.0
            } else {
                0.5 + 0.5 * wave(0.2, -0.3)
            };
            [wave(0.5, 0.1), wave(-0.1, 0.6), wave(0.3, 0.3), 1.0]
                .map(|part| (255.0 * part * alpha) as u8)
        };
        (0..width * height).map(pixel).collect()
    }

    fn picture(&mut self, gl: &Context, size: [u32; 2]) -> Texture2D {
        let format = self.pick(&[
            Format::Rgba8,
            Format::Rgba8,
            Format::Srgba8,
            Format::Rgba16,
            Format::Rgba32F,
        ]);
        // The planner knows that a texture is opaque only if it came from a picture.
        let picture = Picture::from_rgba8(size, self.pixels(size).concat()).unwrap();
        picture.to_texture_as(gl, format).unwrap()
    }

    fn effect(&mut self, gl: &Context, depth: usize) -> Effect {
        let mut effect = match self.below(4) {
            _ if depth == 0 => self.shader(gl),
            0 | 1 => (0..=self.below(3)).fold(self.shader(gl), |chain, _| {
                chain.then(self.effect(gl, depth - 1))
            }),
            2 => self.scene(gl, depth - 1),
            _ => self.shader(gl),
        };
        if self.one_in(8) {
            effect.set_input_form(Rows::TopFirst, Alpha::Straight);
        }
        if self.one_in(8) {
            let (rows, alpha) = self.form();
            effect.set_output_form(rows, alpha);
        }
        if self.one_in(8) {
            effect.set_scale(self.pick(&[0.5, 0.3, 1.5])).unwrap();
        }
        if self.one_in(10) {
            effect
                .set_format(self.pick(&[Format::Rgba8, Format::Rgba16, Format::Rgba16F]))
                .unwrap();
        }
        for _ in 0..effect.graph.parts.len().saturating_sub(1) {
            self.wire(&mut effect);
        }
        effect
    }

    /// Has some picture show the input or an earlier part.
    fn wire(&mut self, effect: &mut Effect) {
        let parts = &effect.graph.parts;
        let reader = 1 + self.below(parts.len() - 1);
        let source = self.pick(&["input", &parts[0].label, &parts[reader - 1].label]);
        let pictures = parts[reader]
            .parameters
            .iter()
            .filter(|one| one.kind() == Kind::Picture);
        let pictures =
            Vec::from_iter(pictures.map(|one| format!("{}.{}", parts[reader].label, one.name())));
        // A name that a nearer part has too would mean that one.
        let is_clear = parts[reader].parts.is_empty() || source == "input";
        if is_clear && !pictures.is_empty() {
            let (name, source) = (&pictures[self.below(pictures.len())], format!("@{source}"));
            effect.set_text(name, &source).unwrap();
        }
    }

    fn video_format(&mut self) -> VideoFormat {
        let name = self.pick(&[
            "nv12",
            "nv12",
            "yuva420p",
            "yuv422p10le",
            "p010le",
            "yuyv422",
            "yuv444p",
            "bgra",
            "rgba",
        ]);
        let (rows, alpha) = self.form();
        let siting = self.pick(&[Siting::Left, Siting::Center, Siting::TopLeft]);
        VideoFormat::named(name)
            .unwrap()
            .form(rows, alpha)
            .siting(siting)
    }

    fn shader(&mut self, gl: &Context) -> Effect {
        let last = builtins().len() - 1;
        let builtin = |i: usize| Effect::builtin(gl, builtins()[i].name()).unwrap();
        let mut effect = match self.below(8) {
            // `text` and `shape`, which have most ways of their own to change.
            0 => builtin(last - self.below(2)),
            1..4 => builtin(self.below(last + 1)),
            _ => crate::effect::Loader::new()
                .test_cards()
                .source(gl, self.pick(&SHADERS))
                .unwrap(),
        };
        // With an odd number of strips, no whole column of pixels lies right between two.
        if effect.name() == "strips" {
            effect.set("BandsNumVertical", 7).unwrap();
        }
        for name in ["Text", "Shape", "Scroll", "Rotation"] {
            if let Some(text) = effect.parameter(name).ok().and_then(|one| self.text(one)) {
                effect.set_text(name, &text).unwrap();
            }
        }
        effect
    }

    fn scene(&mut self, gl: &Context, depth: usize) -> Effect {
        let mut scene = Scene::new().background([0.2, 0.5, 0.7, self.pick(&[1.0, 1.0, 0.5, 0.0])]);
        for _ in 0..=self.below(3) {
            let panel = Panel::new(self.effect(gl, depth))
                .rect(self.rect())
                .opacity(self.pick(&[1.0, 1.0, 0.6, 0.0]));
            let size = self.size();
            scene = scene.panel(if self.one_in(3) {
                panel.picture(&self.picture(gl, size))
            } else {
                panel
            });
        }
        let mut scene = scene.build(gl).unwrap();
        // The first panel's rectangle and opacity.
        let places = scene.parameters()[1..3].to_vec();
        for place in places {
            if let Some(formulas) = self.text(&place) {
                scene.set_text(place.name(), &formulas).unwrap();
            }
        }
        scene
    }

    /// A value for a text, or at times formulas that move real numbers about where they are.
    fn text(&mut self, parameter: &Parameter) -> Option<String> {
        let choices: &[&str] = match (parameter.kind(), parameter.name().rsplit('.').next()?) {
            (Kind::Text, "Shape") => &["sphere", "plane", "cube", "torus"],
            (Kind::Text, "Font") => &["sans", "bold"],
            (Kind::Text, _) => &["Ž", "W i", "řeka\nHM", ""],
            (Kind::Float | Kind::Color, name) if self.one_in(2) => {
                let reach = if name == "Rotation" { 70.0 } else { 0.3 };
                // One that comes to rest lets what it moved be kept again.
                let motion = self.pick(&["sin(5 * TIME)", "ramp(0.5, 1, TIME)"]);
                let formula = |start| format!("{start} + {} * {motion}", self.real(-reach, reach));
                let formulas: Vec<_> = parameter.value().iter().map(formula).collect();
                return Some(formulas.join(", "));
            }
            _ => return None,
        };
        Some(self.pick(choices).into())
    }

    /// Makes the same change to both effects.
    fn change(&mut self, gl: &Context, effects: &mut [Effect; 2]) {
        let all = effects[0].parameters();
        let places: Vec<_> = all
            .iter()
            .filter(|one| one.name().contains("panel."))
            .collect();
        let parameter = match self.one_in(2) && !places.is_empty() {
            true => self.pick(&places).clone(),
            false if all.is_empty() => return,
            false => all[self.below(all.len())].clone(),
        };
        let name = parameter.name();
        if let Some(text) = self.text(&parameter) {
            return effects
                .iter_mut()
                .for_each(|effect| effect.set_text(name, &text).unwrap());
        }
        if parameter.kind() == Kind::Picture {
            let size = self.size();
            let picture = self.picture(gl, size);
            return effects
                .iter_mut()
                .for_each(|effect| effect.set(name, &picture).unwrap());
        }
        let number = |i: usize| match (parameter.kind(), parameter.min().zip(parameter.max())) {
            // Its taps are drawn by lot, from a pixel's place.
            _ if name.ends_with("Sparse") => 0.0,
            (Kind::Bool | Kind::Event, _) => self.below(2) as f64,
            (Kind::Choice, _) => self
                .pick(
                    &parameter
                        .choices()
                        .iter()
                        .map(|one| one.0)
                        .collect::<Vec<_>>(),
                )
                .into(),
            (Kind::Int, _) => (1 + 2 * self.below(3)) as f64,
            (_, Some((min, max))) => self
                .real(min[i], 1.3 * max[i].min(min[i] + 9.0))
                .min(max[i]),
            _ => self.real(0.0, 1.5),
        };
        let value: Vec<f64> = (0..parameter.value().len()).map(number).collect();
        let value = if name.ends_with("panel.rect") {
            self.rect().into()
        } else {
            value
        };
        effects
            .iter_mut()
            .for_each(|effect| effect.set(name, &value).unwrap());
    }
}

/// As [`distances`], for each texel of each plane. A sample counts by the alpha of its first pixel.
fn sample_distances(frames: [&VideoFrame; 2]) -> Vec<f32> {
    let format = frames[0].format();
    let [one, other] = frames.map(|frame| frame.targets().unwrap());
    // These planes use only the lowest 10 of their 16 bits.
    let gain = if format.to_string().ends_with("p10le") {
        64.0
    } else {
        1.0
    };
    let is_straight = format.has_alpha && format.form.alpha == Alpha::Straight;
    let alpha = one
        .get(3)
        .filter(|_| is_straight)
        .map(|plane| plane.read::<[f32; 4]>().unwrap());
    let of_plane = |(one, other): (&Framebuffer, &Framebuffer)| {
        let (width, step) = (
            one.size()[0] as usize,
            (frames[0].size()[0] / one.size()[0]) as usize,
        );
        let weight = |i: usize| {
            alpha.as_ref().map_or(1.0, |alpha| {
                alpha[step * (i / width * width * step + i % width)][0]
            })
        };
        let all = distances(one, other, is_straight).into_iter().enumerate();
        Vec::from_iter(all.map(|(i, distance)| distance * gain * weight(i)))
    };
    one.iter().zip(other).flat_map(of_plane).collect()
}

/// Returns how many draws the two plans had.
fn check(gl: &Context, seed: u64) -> [usize; 2] {
    let mut random = Random(seed);
    let mut effects = [
        random.clone().effect(gl, 2),
        with_no_rules(random.effect(gl, 2)),
    ];
    let has_planes = [random.one_in(3), random.one_in(3)];
    let block = if has_planes.contains(&true) { 2 } else { 1 };
    let [size, other_size] =
        [(); 2].map(|()| random.size().map(|side| side.next_multiple_of(block)));
    let input_size = random.pick(&[size, size, other_size]);
    let input = random.picture(gl, input_size);
    let format = random.pick(&[
        Format::Rgba8,
        Format::Rgba8,
        Format::Rgba16,
        Format::Rgba16F,
        Format::Rgba32F,
    ]);
    let region = Rect::new(random.pick(&[0, 3]), random.pick(&[0, 1]), size[0], size[1]);
    let targets =
        [(); 2].map(|()| Framebuffer::new(gl, [size[0] + 4, size[1] + 4], format).unwrap());
    let [from, to] = [(); 2].map(|()| {
        if random.one_in(2) {
            random.form()
        } else {
            Default::default()
        }
    });
    let [format_in, format_out] = [random.video_format(), random.video_format()];
    let video = has_planes[0].then(|| VideoFrame::new(gl, format_in, input_size).unwrap());
    let frames =
        [(); 2].map(|()| has_planes[1].then(|| VideoFrame::new(gl, format_out, size).unwrap()));
    let mut copy = Effect::builtin(gl, "copy").unwrap();
    let blend = (random.one_in(6) && !has_planes[1]).then_some(Blend::ALPHA);
    for effect in &mut effects {
        effect.set_input_form(from.0, from.1);
        effect.set_output_form(to.0, to.1);
        effect.set_blend(blend);
    }

    let mut plans = [String::new(), String::new()];
    for frame in 0..8 {
        let moment = Moment::at(0.3 + f64::from(frame) * 0.17).pointer([5.0, 7.0], false);
        let moment = moment.date("2026-01-01T10:09:35".parse().unwrap());
        video
            .iter()
            .for_each(|video| copy.render(&input, video, 0.0).unwrap());
        let source = video.as_ref().map_or(Input::from(&input), Input::from);
        for (i, effect) in effects.iter_mut().enumerate() {
            let region = targets[i].region(region).unwrap();
            let target = frames[i]
                .as_ref()
                .map_or(Destination::Framebuffer(&region), Destination::Frame);
            targets[i].clear([0.9, 0.1, 0.6, 0.8]).unwrap();
            effect.render(source, &target, moment).unwrap();
            plans[i] = effect.plan(source, &target, moment).unwrap();
        }
        // `edges` multiplies its input's rounding by up to 48. A pixel that lies right on a hard edge
        // may fall on either side of it.
        let gain = if plans[1].contains("`edges`") {
            8.0
        } else {
            1.0
        };
        let distances = match &frames {
            [Some(one), Some(other)] => sample_distances([one, other]),
            _ => distances(&targets[0], &targets[1], to.1 == Alpha::Straight),
        };
        let far = distances
            .iter()
            .filter(|&&distance| distance > 2.01 * gain)
            .count();
        let worst = distances.iter().copied().fold(0.0, f32::max);
        assert!(
            far <= 2,
            "seed {seed}, frame {frame}: {far} pixels differ, by up to {worst}/255\n{}",
            plans.join("\n")
        );

        match random.below(5) {
            0 => input.write(&random.pixels(input_size)).unwrap(),
            1 => {}
            _ => random.change(gl, &mut effects),
        }
    }
    gl.check().unwrap();
    plans.map(|plan| plan.lines().filter(|line| !line.starts_with(' ')).count())
}

fn check_all(seeds: std::ops::Range<u64>) {
    let gl = Context::headless().unwrap();
    let [planned, listed] = seeds
        .map(|seed| check(&gl, seed))
        .fold([0; 2], |sum, one| [sum[0] + one[0], sum[1] + one[1]]);
    println!("{planned} draws in place of {listed}");
    assert!(
        4 * planned < 3 * listed,
        "{planned} draws in place of {listed}"
    );
}

#[test]
fn plans_draw_what_no_rule_does() {
    check_all(0..16);
}

#[test]
#[ignore = "slow"]
fn so_do_many_more() {
    check_all(16..120);
}
