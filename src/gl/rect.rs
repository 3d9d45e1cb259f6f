//! Rectangles of pixels.

/// A rectangle of pixels, from its bottom left corner.
///
/// One that is [`signed`](Rect::signed) can hang over the left or the bottom edge. Its fields then
/// describe the part that does not, and [`origin`](Rect::origin) and [`size`](Rect::size) all of it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Rect {
    /// The left edge.
    pub x: u32,
    /// The bottom edge.
    pub y: u32,
    /// The extent to the right.
    pub width: u32,
    /// The extent upwards.
    pub height: u32,
    /// The further columns that lie left of 0, and the further rows below it.
    pub(super) overhang: [u32; 2],
}

impl Rect {
    /// The rectangle with this corner and size.
    pub const fn new(x: u32, y: u32, width: u32, height: u32) -> Rect {
        Rect {
            x,
            y,
            width,
            height,
            overhang: [0; 2],
        }
    }

    /// Like [`Rect::new`], with a corner that may be negative, as a viewport's can be.
    pub fn signed(x: i32, y: i32, width: u32, height: u32) -> Rect {
        Rect::at([x.into(), y.into()], [width, height])
    }

    fn at(origin: [i64; 2], size: [u32; 2]) -> Rect {
        let [x, y] = origin.map(|at| at.clamp(0, u32::MAX.into()) as u32);
        let overhang = [0, 1].map(|i| (-origin[i]).clamp(0, size[i].into()) as u32);
        Rect {
            overhang,
            ..Rect::new(x, y, size[0] - overhang[0], size[1] - overhang[1])
        }
    }

    /// The bottom left corner.
    pub const fn origin(self) -> [i64; 2] {
        let [left, below] = self.overhang;
        [self.x as i64 - left as i64, self.y as i64 - below as i64]
    }

    /// The width and the height.
    pub const fn size(self) -> [u32; 2] {
        let [left, below] = self.overhang;
        [
            self.width.saturating_add(left),
            self.height.saturating_add(below),
        ]
    }

    /// The part that does not hang over an edge.
    pub(super) fn shown(self) -> Rect {
        Rect::new(self.x, self.y, self.width, self.height)
    }

    pub(super) fn overhangs(self) -> bool {
        self.overhang != [0; 2]
    }

    /// The corner just past the top right.
    pub(super) fn end(self) -> [u32; 2] {
        [
            self.x.saturating_add(self.width),
            self.y.saturating_add(self.height),
        ]
    }

    pub(super) fn fits(self, [width, height]: [u32; 2]) -> bool {
        self.end()[0] <= width && self.end()[1] <= height
    }

    /// The same rectangle, given from the corner of `outer`, in the coordinates that `outer` is in.
    pub(super) fn within(self, outer: Rect) -> Rect {
        Rect::at(
            [0, 1].map(|i| outer.origin()[i] + self.origin()[i]),
            self.size(),
        )
    }

    pub(super) fn intersection(self, other: Rect) -> Rect {
        let [right, top] = [0, 1].map(|i| self.end()[i].min(other.end()[i]));
        let (x, y) = (self.x.max(other.x).min(right), self.y.max(other.y).min(top));
        Rect::new(x, y, right - x, top - y)
    }

    pub(super) fn is_empty(self) -> bool {
        self.size().contains(&0)
    }

    pub(super) fn words(self) -> [u32; 4] {
        [self.x, self.y, self.width, self.height]
    }
}

/// The rectangle of this size at the origin.
impl From<[u32; 2]> for Rect {
    fn from([width, height]: [u32; 2]) -> Rect {
        Rect::new(0, 0, width, height)
    }
}

impl std::fmt::Display for Rect {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let ([width, height], [x, y]) = (self.size(), self.origin());
        write!(f, "{width}x{height} at ({x}, {y})")
    }
}
