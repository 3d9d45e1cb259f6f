//! Each built-in against its formula, over seeded random parameters, sizes and times.

use std::cell::OnceCell;
use std::f64::consts::TAU;

use glowline::Effect;
use glowline::effect::{Kind, Moment};

use crate::image::{Color, Image, Random, distance, mean, mix, premultiplied, render, straight};
use crate::support;

const MONTH: f64 = 30.0 * 86_400.0;

/// All that a formula may depend on. The date is midnight at time 0.
pub struct Case<'a> {
    pub effect: &'a Effect,
    pub picture: &'a Image,
    pub size: [u32; 2],
    pub t: f64,
    pub seen: OnceCell<Image>,
}

impl Case<'_> {
    fn values(&self, name: &str) -> &[f64] {
        self.effect.parameter(name).unwrap().value()
    }

    fn get(&self, name: &str) -> f64 {
        self.values(name)[0]
    }

    fn color(&self, rgb: &str, alpha: &str) -> Color {
        let rgb = self.values(rgb);
        [rgb[0], rgb[1], rgb[2], self.get(alpha)]
    }

    fn background(&self) -> Color {
        self.color("MaterialAmbient", "MaterialAlpha")
    }

    /// The size at which a picture is shown.
    fn shown(&self, picture: &Image) -> [f64; 2] {
        let ([w, h], [sw, sh]) = (self.size.map(f64::from), picture.size.map(f64::from));
        let wider = sw * h > w * sh;
        match self.get("ScaleMethod") as u32 {
            0 => [w, h],
            3 => [sw, sh],
            method if (method == 1) == wider => [w, w * sh / sw],
            _ => [h * sw / sh, h],
        }
    }

    /// The picture, averaged down where it is shown smaller.
    fn seen(&self) -> &Image {
        self.seen
            .get_or_init(|| self.picture.shown_at(self.shown(self.picture), self.size))
    }

    /// The picture's coordinates at (u, v).
    fn resized(&self, u: f64, v: f64) -> (f64, f64) {
        let ([w, h], shown) = (self.size.map(f64::from), self.shown(self.seen()));
        (
            (u * w - (w - shown[0]) / 2.0) / shown[0],
            (v * h - (h - shown[1]) / 2.0) / shown[1],
        )
    }

    /// `color` of the picture's coordinates, faded, over the background.
    fn on_picture(&self, u: f64, v: f64, color: impl Fn(f64, f64) -> Color) -> Color {
        let (u, v) = self.resized(u, v);
        if inside(u, v) {
            faded(color(u, v), self.get("MaterialAlpha"))
        } else {
            self.background()
        }
    }

    /// Fails unless every pixel is within 2/255 of the formula. Rounding may put a pixel that lies
    /// on a hard edge on either side, so a point a hair away may answer for it.
    #[track_caller]
    pub fn assert(&self, drawn: &Image, formula: Formula) {
        let [w, h] = self.size.map(f64::from);
        for (i, &actual) in drawn.pixels.iter().enumerate() {
            let (u, v) = ((i as f64 % w + 0.5) / w, ((i as f64 / w).floor() + 0.5) / h);
            let hairs = [
                (0.0, 0.0),
                (1e-5, 1e-5),
                (-1e-5, 1e-5),
                (1e-5, -1e-5),
                (-1e-5, -1e-5),
            ];
            assert!(
                hairs
                    .iter()
                    .any(|(du, dv)| distance(actual, formula(self, u + du, v + dv)) <= 2.0),
                "{actual:?} is not {:?} at ({u}, {v}) of {:?} from {:?}, t = {}, {:?}",
                formula(self, u, v),
                self.size,
                self.picture.size,
                self.t,
                self.effect
                    .parameters()
                    .iter()
                    .map(|p| (p.name(), p.value()))
                    .collect::<Vec<_>>(),
            );
        }
    }
}

pub type Formula = fn(&Case, f64, f64) -> Color;

fn inside(u: f64, v: f64) -> bool {
    (0.0..=1.0).contains(&u) && (0.0..=1.0).contains(&v)
}

fn faded([r, g, b, a]: Color, alpha: f64) -> Color {
    [r, g, b, a * alpha]
}

fn smoothstep(from: f64, to: f64, x: f64) -> f64 {
    let s = ((x - from) / (to - from)).clamp(0.0, 1.0);
    3.0 * s.powi(2) - 2.0 * s.powi(3)
}

fn luminance([r, g, b, _]: Color) -> f64 {
    0.299 * r + 0.587 * g + 0.114 * b
}

fn gradient(c: &Case, u: f64, v: f64) -> Color {
    let x = [u, 1.0 - u, v, 1.0 - v][c.get("ShadowDirection") as usize];
    let range = c.values("ShadowRange");
    let s = ((x - range[0]) / (range[1] - range[0])).clamp(0.0, 1.0);
    let g =
        [smoothstep(0.0, 1.0, s), s.powf(c.get("ShadowExponent"))][c.get("ShadowType") as usize];
    mix(
        [0.0, 0.0, 0.0, c.get("MaterialAlpha")],
        c.background(),
        1.0 - c.get("ShadowIntensity") * (1.0 - g),
    )
}

fn pulse(c: &Case, _: f64, _: f64) -> Color {
    let wave = |third: f64| (c.t + third * TAU / 3.0).sin().max(0.0);
    [wave(0.0), wave(1.0), wave(2.0), c.get("MaterialAlpha")]
}

fn point_light(case: &Case, u: f64, v: f64) -> Color {
    let (c, p) = (case.t.fract(), 0.1 * case.get("LightPower"));
    let u = if case.get("Reverse") == 1.0 {
        1.0 - u
    } else {
        u
    };
    let d2 = (u - c).powi(2) + (v - 0.5).powi(2);
    let light = match () {
        () if p <= 0.0 => 0.0,
        () if c > 0.5 => (1.0 - c) * p / (d2 + p / 2.0),
        () if case.get("Continuous") == 1.0 => c * p / (d2 + p / 2.0),
        () => c * p / (d2 + p),
    };
    mix(
        case.background(),
        case.color("LightAmbient", "LightAlpha"),
        light,
    )
}

pub fn moving_band(c: &Case, u: f64, v: f64) -> Color {
    let (x, count) = ([u, v][c.get("BandDirection") as usize], c.get("BandCount"));
    let f = (count * (x - c.get("BandSpeed") * c.t)).rem_euclid(1.0);
    let s = (f.min(1.0 - f) / count / (c.get("BandWidth") / 2.0)).min(1.0);
    let step = 6.0 * s.powi(5) - 15.0 * s.powi(4) + 10.0 * s.powi(3);
    mix(
        c.background(),
        c.color("BandAmbient", "BandAlpha"),
        1.0 - step,
    )
}

pub fn clock(c: &Case, u: f64, v: f64) -> Color {
    let (x, y) = (
        (2.0 * u - 1.0) * f64::from(c.size[0]) / f64::from(c.size[1]),
        2.0 * v - 1.0,
    );
    let k = if c.get("Thickness") < 0.0 {
        0.015
    } else {
        0.01 * c.get("Thickness")
    };
    let (radius, bearing) = (x.hypot(y), x.atan2(y));
    let spoke = |turn: f64, from: f64, to: f64| {
        let (across, along) = (bearing - TAU * turn).sin_cos();
        (radius * across).hypot((from - radius * along).max(radius * along - to).max(0.0))
    };
    let count = |unit: f64| {
        if c.get("Sweep") == 1.0 {
            c.t / unit
        } else {
            (c.t / unit).floor()
        }
    };
    let ink = c.color("ClockAmbient", "ClockAlpha");
    let shapes = [
        (radius, 0.8 + k, ink),
        (radius, 0.8 - k, c.color("ClockInAmbient", "ClockAlpha")),
        (radius, k + 0.02, ink),
        (spoke(count(1.0) / 60.0, 0.0, 0.65), k - 0.01, ink),
        (spoke(count(60.0) / 60.0, 0.0, 0.65), k, ink),
        (spoke(count(3600.0) / 12.0, 0.0, 0.5), k, ink),
    ];
    let ticks = (0..12).map(|hour| (spoke(f64::from(hour) / 12.0, 0.73, 0.8), k / 3.0, ink));
    shapes
        .into_iter()
        .chain(ticks)
        .fold(c.background(), |below, (d, reach, color)| {
            let width = (c.get("Smooth") * 3.0 / f64::from(c.size[1])).max(0.01);
            mix(
                below,
                color,
                1.0 - smoothstep(-0.5, 0.5, (d - reach - 0.005) / width),
            )
        })
}

fn copy(c: &Case, u: f64, v: f64) -> Color {
    let (u, v) = c.resized(u, v);
    if inside(u, v) {
        c.seen().weighed(u, v)
    } else {
        c.background()
    }
}

fn strips(c: &Case, u: f64, v: f64) -> Color {
    let (u, v) = c.resized(u, v);
    let shift = |x: f64, n: f64| if (x * n).floor() % 2.0 == 0.0 { 0.5 } else { -0.5 } * c.t.cos();
    let (u, v) = match (c.get("BandsNumVertical"), c.get("BandsNumHorizontal")) {
        (n, 0.0) if n > 0.0 => (u, v + shift(u, n)),
        (0.0, n) if n > 0.0 => (u + shift(v, n), v),
        _ => (u, v),
    };
    if inside(u, v) {
        faded(c.seen().weighed(u, v), c.get("BandsAlpha"))
    } else {
        c.background()
    }
}

pub fn spiral(c: &Case, u: f64, v: f64) -> Color {
    c.on_picture(u, v, |u, v| {
        let (x, y) = (2.0 * u - 1.0, 2.0 * v - 1.0);
        let r = x.hypot(y).max(1e-12);
        let falloff = 1.0 - c.get("Falloff") * smoothstep(0.0, 1.0, r);
        let angle =
            y.atan2(x) + c.get("SpiralDensity").max(0.0) * (1.5 * c.t).sin() * r.ln() * falloff;
        c.seen()
            .weighed(0.5 + r * angle.cos() / 2.0, 0.5 + r * angle.sin() / 2.0)
    })
}

/// By Newton's method, which shares nothing with the shader's quadratic. For convex corners.
pub fn corner_pin(case: &Case, u: f64, v: f64) -> Color {
    let [a, b, c, d] =
        ["A", "B", "C", "D"].map(|name| [0, 1].map(|i| case.values(name)[i].clamp(0.0, 1.0)));
    let left_of =
        |p: [f64; 2], q: [f64; 2]| (q[0] - p[0]) * (v - p[1]) - (q[1] - p[1]) * (u - p[0]) > 0.0;
    let sides = [left_of(a, b), left_of(b, c), left_of(c, d), left_of(d, a)];
    if sides != [sides[0]; 4] {
        return case.background();
    }
    let map = |x: f64, y: f64| {
        [0, 1]
            .map(|i| (a[i] * (1.0 - x) + b[i] * x) * (1.0 - y) + (d[i] * (1.0 - x) + c[i] * x) * y)
    };
    let (mut x, mut y, mut steps) = (0.5, 0.5, [[0.0; 2]; 2]);
    for _ in 0..12 {
        let p = map(x, y);
        let [dx, dy] = [map(x + 1.0, y), map(x, y + 1.0)].map(|q| [q[0] - p[0], q[1] - p[1]]);
        let determinant = dx[0] * dy[1] - dx[1] * dy[0];
        steps = [[dy[1], -dx[1]], [-dy[0], dx[0]]].map(|step| step.map(|s| s / determinant));
        x += ((u - p[0]) * dy[1] - (v - p[1]) * dy[0]) / determinant;
        y += ((v - p[1]) * dx[0] - (u - p[0]) * dx[1]) / determinant;
    }
    // From one pixel to the next, in the picture. Beyond two texels there are several taps, under a tent.
    let (seen, size) = (case.seen(), case.size.map(f64::from));
    let steps =
        [0, 1].map(|i| [0, 1].map(|j| steps[i][j] / size[i] * size[j] / case.shown(seen)[j]));
    let [across, up] = steps.map(|[du, dv]| {
        let texels = (du * f64::from(seen.size[0])).hypot(dv * f64::from(seen.size[1]));
        let reach = smoothstep(2.0, 3.0, texels);
        let count = (2.0 * reach * texels).ceil().clamp(1.0, 128.0);
        let places = (0..count as u32).map(|i| f64::from(2 * i + 1) / count - 1.0);
        places
            .map(|at| (1.0 - at.abs(), du * reach * at, dv * reach * at))
            .collect::<Vec<_>>()
    });
    case.on_picture(x, y, |u, v| {
        let taps = across.iter().flat_map(|a| up.iter().map(move |b| (a, b)));
        let tap = |du: f64, dv: f64| premultiplied(seen.weighed(u + du, v + dv));
        match mean(taps.map(|(a, b)| (a.0 * b.0, tap(a.1 + b.1, a.2 + b.2)))) {
            [.., 0.0] => seen.weighed(u, v),
            color => straight(color),
        }
    })
}

fn grayscale(c: &Case, u: f64, v: f64) -> Color {
    c.on_picture(u, v, |u, v| {
        let color @ [r, g, b, a] = c.seen().weighed(u, v);
        match c.get("GrayscaleMethod") as usize {
            0 => color,
            method => {
                let (most, least) = (r.max(g).max(b), r.min(g).min(b));
                let (mean, middle) = ((r + g + b) / 3.0, (most + least) / 2.0);
                let gray = [mean, luminance(color), r, g, b, middle, most][method - 1];
                [gray, gray, gray, a]
            }
        }
    })
}

fn gauss(c: &Case, u: f64, v: f64) -> Color {
    let e = c.get("EdgeDist").clamp(0.0, 0.03);
    let (rows, sum) = match () {
        () if e <= 0.006 => ("1 2 1 / 2 4 2 / 1 2 1", 16.0),
        () if e <= 0.01 => (
            "1 4 7 4 1 / 4 16 26 16 4 / 7 26 41 26 7 / 4 16 26 16 4 / 1 4 7 4 1",
            273.0,
        ),
        () => (
            "1 1 2 2 2 1 1 / 1 2 2 4 2 2 1 / 2 2 4 8 4 2 2 / 2 4 8 16 8 4 2 / \
             2 2 4 8 4 2 2 / 1 2 2 4 2 2 1 / 1 1 2 2 2 1 1",
            140.0,
        ),
    };
    let step = e / rows.split('/').count() as f64;
    c.on_picture(u, v, |u, v| {
        let tap = |u, v| premultiplied(c.seen().weighed(u, v));
        match convolve(tap, rows, [u, v], [step; 2]).map(|x| x / sum) {
            [.., 0.0] => c.seen().weighed(u, v),
            color => straight(color),
        }
    })
}

/// The kernel's rows are given from the top. An even one has its top left tap at (u, v).
fn convolve(
    picture: impl Fn(f64, f64) -> Color,
    rows: &str,
    [u, v]: [f64; 2],
    step: [f64; 2],
) -> Color {
    let centre = ((rows.split('/').count() - 1) / 2) as f64;
    let mut sum = [0.0; 4];
    for (y, row) in rows.split('/').enumerate() {
        for (x, weight) in row.split_whitespace().enumerate() {
            let tap = picture(
                u + (x as f64 - centre) * step[0],
                v - (y as f64 - centre) * step[1],
            );
            let weight: f64 = weight.parse().unwrap();
            sum = std::array::from_fn(|i| sum[i] + weight * tap[i]);
        }
    }
    sum
}

fn edges(c: &Case, u: f64, v: f64) -> Color {
    let kernels: &[&str] = match c.get("Operator") as u32 {
        0 => &["1 0 / 0 -1", "0 1 / -1 0"],
        1 => &["-1 -1 -1 / -1 8 -1 / -1 -1 -1"],
        2 => {
            &["-1 -1 -1 -1 -1 / -1 -1 -1 -1 -1 / -1 -1 24 -1 -1 / -1 -1 -1 -1 -1 / -1 -1 -1 -1 -1"]
        }
        3 => &["1 0 -1 / 2 0 -2 / 1 0 -1", "1 2 1 / 0 0 0 / -1 -2 -1"],
        4 => &["-1 0 1 / -1 0 1 / -1 0 1", "-1 -1 -1 / 0 0 0 / 1 1 1"],
        _ => &[
            "-2 -1 0 1 2 / -2 -1 0 1 2 / -2 -1 0 1 2 / -2 -1 0 1 2 / -2 -1 0 1 2",
            "-2 -2 -2 -2 -2 / -1 -1 -1 -1 -1 / 0 0 0 0 0 / 1 1 1 1 1 / 2 2 2 2 2",
        ],
    };
    let diagonal: &[&str] = match c.get("Operator") as u32 {
        3 => &["0 1 2 / -1 0 1 / -2 -1 0", "2 1 0 / 1 0 -1 / 0 -1 -2"],
        4 => &["0 1 1 / -1 0 1 / -1 -1 0", "1 1 0 / 1 0 -1 / 0 -1 -1"],
        5 => &[
            "0 1 2 2 2 / -1 0 1 1 2 / -2 -1 0 1 2 / -2 -1 -1 0 1 / -2 -2 -2 -1 0",
            "2 2 2 1 0 / 2 1 1 0 -1 / 2 1 0 -1 -2 / 1 0 -1 -1 -2 / 0 -1 -2 -2 -2",
        ],
        _ => &[],
    };
    let kernels = match c.get("Kernels") as u32 {
        1 if !diagonal.is_empty() => diagonal.to_vec(),
        2 => [kernels, diagonal].concat(),
        _ => kernels.to_vec(),
    };
    let texel = c.seen().size.map(|n| 1.0 / f64::from(n));
    c.on_picture(u, v, |u, v| {
        let g = |i: usize| {
            luminance(convolve(
                |u, v| c.seen().sample(u, v),
                kernels[i],
                [u, v],
                texel,
            ))
        };
        let edge = match kernels.len() {
            1 => g(0).max(0.0),
            4 => (0..4).map(|i| g(i).abs()).fold(0.0, f64::max),
            _ if c.get("Approximate") == 1.0 => g(0).abs() + g(1).abs(),
            _ => g(0).hypot(g(1)),
        };
        [edge, edge, edge, c.seen().sample(u, v)[3]]
    })
}

/// Gives each parameter a random value. Soft ranges are overrun a little at both ends.
fn scramble(effect: &mut Effect, random: &mut Random) {
    for p in effect.parameters().to_vec() {
        let mut number = |i: usize| match (p.kind(), p.min().zip(p.max())) {
            (Kind::Bool, _) => random.int(0, 1).into(),
            (Kind::Choice, _) => random.int(0, p.choices().len() as u32 - 1).into(),
            (Kind::Int, Some((min, _))) => random.real(min[i] - 5.0, 9.0).floor().max(min[i]),
            (_, Some((min, max))) => {
                let beyond = if p.is_strict() {
                    0.0
                } else {
                    (max[i] - min[i]) / 5.0
                };
                random.real(min[i] - beyond, max[i] + beyond)
            }
            _ => panic!("`{}` has no range", p.name()),
        };
        if p.kind() != Kind::Picture {
            effect
                .set(
                    p.name(),
                    &(0..p.value().len()).map(&mut number).collect::<Vec<_>>()[..],
                )
                .unwrap();
        }
    }
}

/// Half of the cases are set a month after the start, where a float's steps are a quarter of a second.
fn check(name: &str, formula: Formula, adjust: fn(&mut Effect, &mut Random, u32)) {
    let gl = support::gl();
    let mut effect = Effect::builtin(&gl, name).unwrap();
    let mut random = Random(name.bytes().map(u64::from).sum());
    for i in 0..36 {
        scramble(&mut effect, &mut random);
        adjust(&mut effect, &mut random, i);
        let size = match i {
            0 | 1 => [1, 1],
            2 | 3 => [37, 23],
            _ => random.size(32),
        };
        let picture = Image::noise(if i % 3 == 0 { size } else { random.size(24) }, &mut random);
        let t = random.real(0.0, 86_400.0) + MONTH * f64::from(i % 2);
        let moment = Moment::at(t).date("2026-03-01T00:00:00".parse().unwrap());
        let drawn = render(&gl, &mut effect, Some(&picture), size, moment);
        Case {
            effect: &effect,
            picture: &picture,
            size,
            t,
            seen: OnceCell::new(),
        }
        .assert(&drawn, formula);
    }
}

macro_rules! formulas {
    ($($name:ident $(: $adjust:expr)?;)*) => {
        mod agrees_with {
            use super::{Effect, Random, TAU, check};
            $(#[test]
            fn $name() {
                let adjustments: &[fn(&mut Effect, &mut Random, u32)] = &[|_, _, _| (), $($adjust)?];
                check(stringify!($name), super::$name, adjustments[adjustments.len() - 1]);
            })*
        }
    };
}

formulas! {
    copy;
    gradient: |effect, random, _| effect.set("ShadowExponent", random.real(0.3, 6.0)).unwrap();
    pulse;
    point_light;
    moving_band: |effect, random, _| effect.set("BandWidth", random.real(0.02, 0.6)).unwrap();
    clock;
    strips;
    spiral;
    grayscale: |effect, _, i| effect.set("GrayscaleMethod", i % 8).unwrap();
    gauss: |effect, _, _| effect.set("Sparse", false).unwrap();
    edges: |effect, _, i| {
        effect.set("Operator", i / 6).unwrap();
        effect.set("Approximate", i % 2).unwrap();
        effect.set("Kernels", i / 2 % 3).unwrap();
    };
    corner_pin: |effect, random, i| {
        // Points in order round a circle are convex. Every other case is mirrored.
        let (start, way) = (random.real(0.0, 1.0), if i % 2 == 0 { TAU } else { -TAU });
        for (quarter, name) in (0..).zip(["A", "B", "C", "D"]) {
            let angle = way * (start + f64::from(quarter) / 4.0 + random.real(-0.08, 0.08));
            effect.set(name, [0.5 + 0.5 * angle.cos(), 0.5 + 0.5 * angle.sin()]).unwrap();
        }
    };
}

#[test]
fn animation_is_as_smooth_after_a_month() {
    let gl = support::gl();
    let picture = Image::from_uv([32, 32], |u, v| [u, v, u * v, 1.0]);
    for name in [
        "pulse",
        "point_light",
        "moving_band",
        "clock",
        "strips",
        "spiral",
    ] {
        let mut effect = Effect::builtin(&gl, name).unwrap();
        if name == "clock" {
            effect.set("Sweep", true).unwrap();
        }
        // A whole number of each effect's periods.
        let period = match name {
            "pulse" | "strips" | "spiral" => 2.0 * TAU,
            _ => 86_400.0,
        };
        let later = (MONTH / period).ceil() * period;
        let start = Moment::at(0.0).date("2026-03-01T23:59:00".parse().unwrap());
        let mut at = |t| render(&gl, &mut effect, Some(&picture), [64, 64], start.time(t));
        for frame in 10..16 {
            let t = f64::from(frame) / 60.0;
            let now = at(later + t);
            now.assert_near(&at(t), 0.05);
            assert!(
                now.distance(&at(later + t + 1.0 / 60.0)) > 0.2,
                "{name} stands still"
            );
        }
    }
}
