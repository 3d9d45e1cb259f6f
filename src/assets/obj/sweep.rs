//! Cutting a large face into triangles in one sweep from top to bottom, in time that grows as n log n.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::polygon::area;

type Point = [f64; 2];

/// The higher point comes first, and of two as high, the left one.
fn order(a: Point, b: Point) -> Ordering {
    // Adding zero makes -0 equal to 0.
    let compare = |a: f64, b: f64| (a + 0.0).total_cmp(&(b + 0.0));
    compare(b[1], a[1]).then(compare(a[0], b[0]))
}

/// A side of the face, from its top to its bottom. Those that the sweep crosses are ordered from the left.
#[derive(Clone, Copy, PartialEq)]
struct Side(Point, Point);

impl Eq for Side {}

impl PartialOrd for Side {
    fn partial_cmp(&self, other: &Side) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Side {
    fn cmp(&self, other: &Side) -> Ordering {
        if order(self.0, other.0).is_lt() {
            return other.cmp(self).reverse();
        }
        let beside = |point| (area(other.0, other.1, point) + 0.0).total_cmp(&0.0);
        beside(self.0).then_with(|| beside(self.1))
    }
}

/// The corners above the sweep that still lack triangles, in one stretch of the inside.
struct Chain {
    corners: Vec<u32>,
    /// The side that the last of them is on.
    is_left: bool,
}

struct Sweep<'a> {
    points: &'a [Point],
    triangles: Vec<u32>,
}

impl Sweep<'_> {
    fn close(&mut self, chain: &Chain, corner: u32) {
        for pair in chain.corners.windows(2) {
            self.triangles.extend([pair[0], pair[1], corner]);
        }
    }

    fn add(&mut self, mut chain: Chain, corner: u32, is_left: bool) -> Chain {
        if chain.is_left != is_left {
            self.close(&chain, corner);
            chain.corners.drain(..chain.corners.len() - 1);
        }
        while let [.., a, b] = chain.corners[..] {
            let [p, q, r] = [a, b, corner].map(|at| self.points[at as usize]);
            if area(p, q, r) * if is_left { 1.0 } else { -1.0 } <= 0.0 {
                break;
            }
            self.triangles.extend([a, b, corner]);
            chain.corners.pop();
        }
        chain.corners.push(corner);
        Chain { is_left, ..chain }
    }

    /// Of two chains that have met, a corner ends the one on its own side and joins the other.
    fn join(&mut self, stretch: Stretch, corner: u32, is_left: bool) -> Chain {
        let kept = match stretch {
            (only, None) => only,
            (left, Some(right)) => {
                let (ended, kept) = if is_left {
                    (left, right)
                } else {
                    (right, left)
                };
                self.close(&ended, corner);
                kept
            }
        };
        self.add(kept, corner, is_left)
    }
}

/// The inside to the right of a side. It has two chains just below where two stretches have met.
type Stretch = (Chain, Option<Chain>);

/// Three indices for each triangle, in either winding. The outline runs anticlockwise. If it crosses or
/// touches itself, the result is `None` or is wrong.
pub(super) fn cut(points: &[Point]) -> Option<Vec<u32>> {
    let point = |at: u32| points[at as usize];
    let mut ring = Vec::from_iter(0..points.len() as u32);
    ring.retain(|&at| point(at) != points[(at as usize + 1) % points.len()]);
    let around = |i: usize| [ring.len() - 1, 0, 1].map(|step| ring[(i + step) % ring.len()]);
    let mut corners = Vec::from_iter((0..ring.len()).map(around));
    corners.sort_by(|a, b| order(point(a[1]), point(b[1])));

    let triangles = Vec::with_capacity(3 * ring.len());
    let (mut sweep, mut open) = (
        Sweep { points, triangles },
        BTreeMap::<Side, Stretch>::new(),
    );
    let starting = |corner: u32| Chain {
        corners: vec![corner],
        is_left: true,
    };
    for [before, corner, after] in corners {
        let [from, at, to] = [before, corner, after].map(point);
        let (ends_side, starts_side) = (order(from, at).is_lt(), order(at, to).is_lt());
        let is_convex = area(from, at, to) > 0.0;
        let own = match ends_side {
            true => Some(open.remove(&Side(from, at))?),
            false => None,
        };
        let mut right = match own {
            Some((first, second)) if is_convex && !starts_side => {
                [Some(first), second]
                    .iter()
                    .flatten()
                    .for_each(|one| sweep.close(one, corner));
                continue;
            }
            Some(stretch) => Some(sweep.join(stretch, corner, true)),
            None => (is_convex && starts_side).then(|| starting(corner)),
        };
        if !(starts_side && right.is_some()) {
            // The inside is also to the left of this corner.
            let side = *open.range(..Side(at, at)).next_back()?.0;
            let mut stretch = open.remove(&side)?;
            if starts_side {
                let last = starting(*stretch.0.corners.last()?);
                let (left, other) = match stretch {
                    (left, Some(right)) => (left, right),
                    (only, None) if only.is_left => (last, only),
                    (only, None) => (only, last),
                };
                (stretch, right) = ((left, None), Some(sweep.add(other, corner, true)));
            }
            let left = sweep.join(stretch, corner, false);
            open.insert(side, (left, right.take_if(|_| !starts_side)));
        }
        if starts_side {
            open.insert(Side(at, to), (right?, None));
        }
    }
    Some(sweep.triangles)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    /// Checks that the triangles are as many as the face needs, and have its area by the shoelace formula.
    fn check(points: &[Point]) {
        let triangles = cut(points).unwrap();
        assert_eq!(triangles.len(), 3 * (points.len() - 2));
        let next = points.iter().cycle().skip(1);
        let face: f64 = (points
            .iter()
            .zip(next)
            .map(|(a, b)| a[0] * b[1] - a[1] * b[0]))
        .sum();
        let areas = triangles.as_chunks::<3>().0.iter().map(|triangle| {
            let [a, b, c] = triangle.map(|corner| points[corner as usize]);
            area(a, b, c).abs()
        });
        assert!((areas.sum::<f64>() - face).abs() < face * 1e-9);
    }

    proptest! {
        #[test]
        fn any_star_is_covered(radii in prop::collection::vec(0.1..9.0_f64, 4..300)) {
            let step = std::f64::consts::TAU / radii.len() as f64;
            let corner = |(radius, i): (&f64, u32)| {
                let (y, x) = (step * f64::from(i)).sin_cos();
                [radius * x, radius * y]
            };
            check(&Vec::from_iter(radii.iter().zip(0..).map(corner)));
        }

        /// Many of its corners are level with each other, or in one line.
        #[test]
        fn so_is_a_row_of_columns(columns in prop::collection::vec([1..4_u8, 1..4_u8], 2..60)) {
            let side = |at: usize, sign: f64| {
                let heights = columns.iter().map(move |column| sign * f64::from(column[at]));
                let ends = |(y, x): (f64, u32)| [[f64::from(x), y], [f64::from(x + 1), y]];
                Vec::from_iter(heights.zip(0..).flat_map(ends))
            };
            let mut points = Vec::from_iter(side(0, -1.0).into_iter().chain(side(1, 1.0).into_iter().rev()));
            points.dedup();
            check(&points);
            check(&Vec::from_iter(points.iter().map(|&[x, y]| [-y, x])));
        }

        #[test]
        fn a_tangle_gives_no_index_out_of_range(points in prop::collection::vec([0..6_u8, 0..6_u8], 1..80)) {
            let points = Vec::from_iter(points.iter().map(|point| point.map(f64::from)));
            let triangles = cut(&points).unwrap_or_default();
            prop_assert!(triangles.iter().all(|&corner| (corner as usize) < points.len()));
        }
    }
}
