//! The test card: a sunset over a lit grid, the library's name, colour bars and a grey ramp.
//!
//! x is measured from the middle and y from the bottom, both in heights of the card (in widths, if
//! it is narrow), so that circles stay round at any size. Every edge is smoothed over one pixel.

use std::f32::consts::PI;

use super::picture::Sample;

type Color = [f32; 3];

const HORIZON: f32 = 0.40;
const BARS_TOP: f32 = 0.11;
const RAMP_TOP: f32 = 0.04;
const SUN_CENTRE: f32 = 0.53;
const SUN_RADIUS: f32 = 0.20;

const SKY: [Color; 4] = [
    [1.00, 0.55, 0.30],
    [0.80, 0.24, 0.47],
    [0.28, 0.16, 0.52],
    [0.05, 0.11, 0.32],
];
const SUN: [Color; 2] = [[1.00, 0.42, 0.36], [1.00, 0.95, 0.50]];
const FLOOR: [Color; 3] = [[0.02, 0.16, 0.26], [0.05, 0.10, 0.28], [0.42, 0.14, 0.44]];
const GRID: Color = [0.25, 0.95, 0.95];
const RIDGES: [Color; 2] = [[0.45, 0.17, 0.47], [0.14, 0.08, 0.30]];
const BARS: [Color; 8] = [
    [1.0, 1.0, 1.0],
    [1.0, 0.85, 0.1],
    [0.1, 0.85, 0.9],
    [0.15, 0.8, 0.3],
    [0.9, 0.2, 0.8],
    [0.95, 0.15, 0.15],
    [0.15, 0.3, 0.95],
    [0.0, 0.0, 0.0],
];

/// A pen stroke, in units of half a small letter's height.
enum Stroke {
    Line([f32; 2], [f32; 2]),
    /// A centre, and the angles in half turns between which a circle of radius 1 is drawn.
    Arc([f32; 2], [f32; 2]),
}
use Stroke::{Arc, Line};

/// The name, as the width and the strokes of each letter.
#[rustfmt::skip]
const NAME: [(f32, &[Stroke]); 8] = [
    (2.0, &[Arc([1.0, 1.0], [0.0, 2.0]), Line([2.0, 2.0], [2.0, -0.1]), Arc([1.0, -0.1], [1.2, 2.0])]),
    (0.0, &[Line([0.0, 0.0], [0.0, 3.2])]),
    (2.0, &[Arc([1.0, 1.0], [0.0, 2.0])]),
    (2.6, &[Line([0.0, 2.0], [0.65, 0.0]), Line([0.65, 0.0], [1.3, 1.7]),
            Line([1.3, 1.7], [1.95, 0.0]), Line([1.95, 0.0], [2.6, 2.0])]),
    (0.0, &[Line([0.0, 0.0], [0.0, 3.2])]),
    (0.0, &[Line([0.0, 0.0], [0.0, 2.0]), Line([0.0, 2.85], [0.0, 2.9])]),
    (2.0, &[Line([0.0, 0.0], [0.0, 2.0]), Arc([1.0, 1.0], [0.0, 1.0]), Line([2.0, 1.0], [2.0, 0.0])]),
    (2.0, &[Arc([1.0, 1.0], [0.0, 1.78]), Line([0.0, 1.0], [2.0, 1.0])]),
];
const LETTER_GAP: f32 = 0.85;
const LETTER_UNIT: f32 = 0.038;
const PEN: f32 = 0.18;

/// RGBA bytes, bottom row first.
pub(super) fn paint([width, height]: [u32; 2]) -> Vec<u8> {
    let pixel = 1.0 / height.min(width) as f32;
    let tall = height as f32 * pixel;
    let columns: Vec<Column> = (0..width)
        .map(|index| Column::new(index as f32 + 0.5, width as f32, pixel))
        .collect();
    let mut bytes = Vec::with_capacity(width as usize * height as usize * 4);
    for index in 0..height {
        let v = (index as f32 + 0.5) / height as f32;
        // The scene stays in the middle of a tall card, and the sky and the floor grow.
        let y = v * tall - (tall - 1.0) * HORIZON;
        let sky = ramp(&SKY, (v - HORIZON) / (1.0 - HORIZON));
        let floor = ramp(&FLOOR, (v - BARS_TOP) / (HORIZON - BARS_TOP));
        for column in &columns {
            let [r, g, b] = match v {
                ..RAMP_TOP => [column.u; 3],
                ..BARS_TOP => BARS[(column.u * BARS.len() as f32) as usize],
                ..HORIZON => ground(floor, column.x, y, pixel),
                _ => sky_color(sky, column, y, pixel),
            };
            let byte = u8::from_unit;
            bytes.extend_from_slice(&[byte(r), byte(g), byte(b), 255]);
        }
    }
    bytes
}

/// What does not change up a column of pixels.
struct Column {
    u: f32,
    x: f32,
    /// The heights of the far and the near mountains.
    ridges: [f32; 2],
    /// The letter here, and x within it.
    letter: Option<(&'static [Stroke], f32)>,
}

impl Column {
    fn new(centre: f32, width: f32, pixel: f32) -> Self {
        let x = (centre - width / 2.0) * pixel;
        let zigzag = |at: f32| (at - at.floor() - 0.5).abs() * 2.0;
        let valley = ((x.abs() - 0.10) / 0.45).clamp(0.0, 1.0);
        let ridge = |phase: f32, height: f32| {
            let peaks = 0.6 * zigzag(x * 2.3 + phase) + 0.25 * zigzag(x * 5.9 + phase * 3.0);
            HORIZON - pixel + valley * height * (0.3 + peaks + 0.08 * zigzag(x * 17.0))
        };
        let name_width = NAME
            .iter()
            .map(|(width, _)| width + LETTER_GAP)
            .sum::<f32>()
            - LETTER_GAP;
        let mut within = x / LETTER_UNIT + name_width / 2.0;
        let letter = NAME.iter().find_map(|&(width, strokes)| {
            let at = within;
            within -= width + LETTER_GAP;
            (-LETTER_GAP / 2.0..width + LETTER_GAP / 2.0)
                .contains(&at)
                .then_some((strokes, at))
        });
        Self {
            u: centre / width,
            x,
            ridges: [ridge(0.15, 0.24), ridge(0.62, 0.14)],
            letter,
        }
    }
}

fn sky_color(sky: Color, column: &Column, y: f32, pixel: f32) -> Color {
    let (x, up) = (column.x, y - SUN_CENTRE);
    let from_sun = (x * x + up * up).sqrt() - SUN_RADIUS;
    let mut color = sky;
    if from_sun < 0.25 {
        let halo = 1.0 - from_sun.max(0.0) / 0.25;
        color = mix(color, [1.0, 0.6, 0.4], 0.45 * halo * halo * halo);
    }
    if from_sun < pixel {
        // Slits that widen towards the horizon.
        let slit = (0.04 - up) * 0.04 - distance_to_whole(y / 0.032) * 0.032;
        let sun = ramp(&SUN, (up + 0.13) / 0.3);
        color = mix(color, sun, inside(from_sun.max(slit), pixel));
    }
    for (height, ridge) in column.ridges.iter().zip(&RIDGES) {
        if y < height + pixel {
            color = mix(color, *ridge, inside(y - height, 1.3 * pixel));
        }
    }
    let y = (y - 0.815) / LETTER_UNIT;
    if let (Some((strokes, x)), -1.6..3.6) = (column.letter, y) {
        let distance = strokes
            .iter()
            .map(|stroke| stroke.distance(x, y))
            .fold(f32::MAX, f32::min);
        color = mix(color, [1.0; 3], inside(distance - PEN, pixel / LETTER_UNIT));
    }
    color
}

fn ground(floor: Color, x: f32, y: f32, pixel: f32) -> Color {
    // How far below the vanishing point this is, which sets the size of the cells.
    let below = HORIZON + 0.05 - y;
    let (spacing, lean) = (0.55 * below, x / below);
    let to_ray = distance_to_whole(x / spacing) * spacing / (1.0 + lean * lean).sqrt();
    let to_rung = distance_to_whole(0.62 / below) * below * below / 0.62;
    let (distance, half_width) = (to_ray.min(to_rung), 0.008 * below);
    let line = inside(distance - half_width, pixel) * (2.0 * half_width / pixel).min(1.0);
    let glow = (1.0 - distance / (7.0 * half_width)).max(0.0);
    let shine = (1.0 - x.abs() / 0.32).max(0.0) * (1.0 - below / 0.36).max(0.0);
    mix(
        mix(floor, SUN[0], 0.8 * shine * shine),
        GRID,
        line.max(0.3 * glow * glow),
    )
}

impl Stroke {
    fn distance(&self, x: f32, y: f32) -> f32 {
        match *self {
            Line([x0, y0], [x1, y1]) => {
                let (x, y, dx, dy) = (x - x0, y - y0, x1 - x0, y1 - y0);
                let along = ((x * dx + y * dy) / (dx * dx + dy * dy)).clamp(0.0, 1.0);
                (x - dx * along).hypot(y - dy * along)
            }
            Arc([x0, y0], [from, to]) => {
                let (x, y) = (x - x0, y - y0);
                let to_point = |angle: f32| (x - (angle * PI).cos()).hypot(y - (angle * PI).sin());
                if (from..=to).contains(&(y.atan2(x) / PI).rem_euclid(2.0)) {
                    (x.hypot(y) - 1.0).abs()
                } else {
                    to_point(from).min(to_point(to))
                }
            }
        }
    }
}

/// How much of a pixel a shape covers, from the distance outside its edge.
fn inside(distance: f32, pixel: f32) -> f32 {
    (0.5 - distance / pixel).clamp(0.0, 1.0)
}

fn distance_to_whole(value: f32) -> f32 {
    (value - value.round()).abs()
}

fn mix(a: Color, b: Color, share: f32) -> Color {
    [
        a[0] + (b[0] - a[0]) * share,
        a[1] + (b[1] - a[1]) * share,
        a[2] + (b[2] - a[2]) * share,
    ]
}

/// The colour at `at`, from 0 to 1, among evenly spaced stops.
fn ramp(stops: &[Color], at: f32) -> Color {
    let at = at.clamp(0.0, 1.0) * (stops.len() - 1) as f32;
    let index = (at as usize).min(stops.len() - 2);
    mix(stops[index], stops[index + 1], at - index as f32)
}
