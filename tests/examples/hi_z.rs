//! `hi_z`: every level of the example's own pyramid, against the depths that it was made from.

#[path = "../../examples/companion/hi_z/pyramid.rs"]
mod pyramid;

use crate::kit::*;
use pyramid::Pyramid;

/// A level's size, and its nearest and farthest depths.
type Level = ([u32; 2], Vec<[f32; 2]>);

fn levels(gl: &Context, size: [u32; 2], depth: impl Fn(u32) -> f32) -> Vec<Level> {
    let program = pyramid::reduce::Program::new(gl).unwrap();
    let pyramid = Pyramid::new(gl, size).unwrap();
    let depths: Vec<_> = (0..size[0] * size[1]).map(|i| [depth(i); 2]).collect();
    pyramid.texture.write(&depths).unwrap();
    pyramid
        .reduce(&program, &Mesh::empty(gl, Primitive::Points, 1))
        .unwrap();
    let read = |level| {
        (
            pyramid.texture.level_size(level),
            pyramid.texture.read_level(level).unwrap(),
        )
    };
    (0..pyramid.texture.levels()).map(read).collect()
}

/// The range of the texels of `fine` that overlap texel `index` of a level of this `size`.
fn overlapped((fine_size, fine): &Level, size: [u32; 2], index: u32) -> [f32; 2] {
    let overlap = |a: u32, a_count: u32, b: u32, b_count: u32| {
        a * b_count < (b + 1) * a_count && b * a_count < (a + 1) * b_count
    };
    let within = (0..).zip(fine).filter(|(i, _)| {
        overlap(i % fine_size[0], fine_size[0], index % size[0], size[0])
            && overlap(i / fine_size[0], fine_size[1], index / size[0], size[1])
    });
    within.fold([1.0, 0.0], |[near, far], (_, range)| {
        [range[0].min(near), range[1].max(far)]
    })
}

#[test]
fn every_level_holds_the_range_of_all_that_it_covers() {
    let gl = gl();
    let scattered = |i: u32| (i.wrapping_mul(2_654_435_761) >> 12) as f32 / (1 << 20) as f32;
    for (size, count) in [
        ([37, 23], 6),
        ([16, 16], 5),
        ([1, 9], 4),
        ([6, 1], 3),
        ([1, 1], 1),
    ] {
        let levels = levels(&gl, size, scattered);
        assert_eq!(levels.len(), count);
        for (below, (size, texels)) in levels.iter().zip(&levels[1..]) {
            assert_eq!(*size, below.0.map(|side| (side / 2).max(1)));
            for (index, &[near, far]) in (0..).zip(texels) {
                assert_eq!(
                    [near, far],
                    overlapped(below, *size, index),
                    "{size:?}, texel {index}"
                );
                let [least, greatest] = overlapped(&levels[0], *size, index);
                assert!(near <= least && far >= greatest, "{size:?}, texel {index}");
            }
        }
    }
}

/// Blocks of 2 by 2, as in the lecture, never reach the last row and column of an odd size.
#[test]
fn the_last_pixel_of_an_odd_size_reaches_the_top() {
    let levels = levels(
        &gl(),
        [37, 23],
        |i| if i == 37 * 23 - 1 { 0.25 } else { 0.75 },
    );
    for (_, texels) in &levels[1..] {
        assert_eq!(texels.last(), Some(&[0.25, 0.75]));
    }
}

#[test]
fn the_example_shows_the_nearest_depths_wider_and_the_farthest_narrower() {
    let panes = Shot::of("hi_z", [444, 184], "Labels=off Level=1").grid(3, 2);
    let is_solid = |pane: usize, place| !panes[pane].at(place).abs_diff_eq(BACKGROUND, STEP);
    // Farthest at levels 3 and 1, the depths themselves, then nearest at levels 1 and 3.
    let order = [5, 4, 3, 1, 2];
    for pair in order.windows(2) {
        let places = || panes[0].pixels().map(|(place, _)| place);
        assert!(
            places().all(|place| !is_solid(pair[0], place) || is_solid(pair[1], place)),
            "{pair:?}"
        );
        assert!(
            places().any(|place| !is_solid(pair[0], place) && is_solid(pair[1], place)),
            "{pair:?}"
        );
    }
}
