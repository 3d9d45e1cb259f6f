//! An atlas laid out as Shadertoy's font: 16×16 cells of 64 pixels, from the top left in the order of Latin-1.
//!
//! Red is the ink. Alpha is 0.5 plus the distance from the outline, in cells and negative inside. Green and blue are
//! the direction in which that grows, to the right and downwards, moved to lie from 0 to 1.

use std::sync::OnceLock;

use crate::Result;
use crate::assets::Picture;
use crate::assets::text::{Fit, TextBox, Typesetter};

const CELL: usize = 64;
const SIDE: usize = 16 * CELL;

/// What the site has in place of the control characters 0 to 31 and 128 to 159, as near as our font has it.
const SIGNS: &str = "⇤«◀●■▶‖»⇥♩♪♫♬♭♮♯←↑→↓↔↕↖↗↘↙↺↻★☻◁◀αβγδεθλμξπρστφψωΓΔΘΛΠΣΦΨΩ∞ƒ∘∫∂∇√";

pub(super) fn atlas() -> Result<Picture> {
    static MADE: OnceLock<Picture> = OnceLock::new();
    if let Some(atlas) = MADE.get() {
        return Ok(atlas.clone());
    }
    // Capitals then run from row 13 to row 49 of their cell, as on the site.
    let layout = TextBox {
        area: [CELL as u32; 2],
        size: 50.0,
        margin: [0.0; 2],
        align: [0.5, 0.75],
        fit: Fit::Lines,
    };
    let (mut typesetter, mut signs) = (Typesetter::new("mono")?, SIGNS.chars());
    let (mut pixels, mut ink) = (vec![[0; 4]; SIDE * SIDE], Vec::new());
    for code in 0..=255_u8 {
        let letter = match code {
            0..32 | 128..160 => signs.next().unwrap_or(' '),
            127 | 173 => ' ',
            _ => code.into(),
        };
        typesetter.set_text(&letter.to_string())?;
        typesetter.paint(&layout, 0.0, &mut ink)?;
        let top_first = ink.rchunks_exact(CELL).collect::<Vec<_>>().concat();
        let corner = CELL * (usize::from(code / 16) * SIDE + usize::from(code % 16));
        for (y, row) in cell(&top_first).chunks_exact(CELL).enumerate() {
            pixels[corner + y * SIDE..][..CELL].copy_from_slice(row);
        }
    }
    let atlas = Picture::from_rgba8([SIDE as u32; 2], pixels.into_flattened())?;
    Ok(MADE.get_or_init(|| atlas).clone())
}

/// A point of the outline, and the direction out of the letter there.
#[derive(Clone, Copy)]
struct Edge {
    x: f32,
    y: f32,
    outwards: [f32; 2],
}

fn cell(ink: &[u8]) -> Vec<[u8; 4]> {
    // Each pixel's nearest edge so far, with the square of its distance.
    let mut nearest: Vec<(f32, usize)> = vec![(f32::MAX, 0); CELL * CELL];
    let mut edges = Vec::new();
    for at in CELL + 1..CELL * (CELL - 1) - 1 {
        let is_inside = ink[at] > 127;
        let is_at_edge = (ink[at - 1] > 127) != is_inside
            || (ink[at + 1] > 127) != is_inside
            || (ink[at - CELL] > 127) != is_inside
            || (ink[at + CELL] > 127) != is_inside;
        if is_at_edge {
            let (edge, distance) = edge_near(ink, at);
            nearest[at] = (distance * distance, edges.len());
            edges.push(edge);
        }
    }
    if edges.is_empty() {
        return vec![[0, 128, 128, 255]; CELL * CELL];
    }
    let mut try_neighbour = |at: isize, offset: isize| {
        let (at, other) = (at as usize, (at + offset) as usize);
        if other < CELL * CELL && nearest[other].0 < f32::MAX {
            let index = nearest[other].1;
            let x = (at % CELL) as f32 - edges[index].x;
            let y = (at / CELL) as f32 - edges[index].y;
            if x * x + y * y < nearest[at].0 {
                nearest[at] = (x * x + y * y, index);
            }
        }
    };
    // Down and then up, each row takes the edges of the one before, and passes them along both ways.
    let side = CELL as isize;
    for (first, step) in [(0, 1), (side * side - 1, -1)] {
        for row in 0..side {
            let start = first + step * row * side;
            for column in 0..side {
                let at = start + step * column;
                try_neighbour(at, -step);
                try_neighbour(at, -step * (side - 1));
                try_neighbour(at, -step * side);
                try_neighbour(at, -step * (side + 1));
            }
            for column in (0..side).rev() {
                try_neighbour(start + step * column, step);
            }
        }
    }
    let byte = |signed: f32| (128.0 + 127.5 * signed) as u8;
    let texel = |(at, &(squared, index)): (usize, &(f32, usize))| {
        let edge: Edge = edges[index];
        let distance = if ink[at] > 127 {
            -squared.sqrt()
        } else {
            squared.sqrt()
        };
        let [x, y] = match squared < 2.0 {
            true => edge.outwards,
            false => [
                ((at % CELL) as f32 - edge.x) / distance,
                ((at / CELL) as f32 - edge.y) / distance,
            ],
        };
        [
            ink[at],
            byte(x),
            byte(y),
            byte(2.0 * distance / CELL as f32),
        ]
    };
    nearest.iter().enumerate().map(texel).collect()
}

/// Where the outline passes a pixel that it touches, and how far from its centre. The ink's slope gives the
/// direction, and its amount the distance.
fn edge_near(ink: &[u8], at: usize) -> (Edge, f32) {
    let slope = |along: usize, across: usize| {
        let side = |at: usize| {
            f32::from(ink[at - across]) + 2.0 * f32::from(ink[at]) + f32::from(ink[at + across])
        };
        side(at - along) - side(at + along)
    };
    let (x, y) = (slope(1, CELL), slope(CELL, 1));
    let length = x.hypot(y).max(1.0);
    let outwards = [x / length, y / length];
    // A pixel that is all ink or all paper says nothing itself, but its neighbour across the edge does.
    let cover = |at: usize| f32::from(ink[at]) / 255.0;
    let around = [at - 1, at + 1, at - CELL, at + CELL].map(cover);
    let distance = match ink[at] {
        0 => 1.5 - around.into_iter().fold(0.0, f32::max),
        255 => -0.5 - around.into_iter().fold(1.0, f32::min),
        _ => 0.5 - cover(at),
    };
    let edge = Edge {
        x: (at % CELL) as f32 - distance * outwards[0],
        y: (at / CELL) as f32 - distance * outwards[1],
        outwards,
    };
    (edge, distance)
}
