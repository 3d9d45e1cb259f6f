//! Rectangles of pixels.

/// A rectangle of pixels, from its bottom left corner.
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
}

impl Rect {
    /// The rectangle with this corner and size.
    pub const fn new(x: u32, y: u32, width: u32, height: u32) -> Rect {
        Rect {
            x,
            y,
            width,
            height,
        }
    }

    /// The width and the height.
    pub const fn size(self) -> [u32; 2] {
        [self.width, self.height]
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
        let (x, y) = (
            outer.x.saturating_add(self.x),
            outer.y.saturating_add(self.y),
        );
        Rect { x, y, ..self }
    }

    pub(super) fn intersection(self, other: Rect) -> Rect {
        let [right, top] = [0, 1].map(|i| self.end()[i].min(other.end()[i]));
        let (x, y) = (self.x.max(other.x).min(right), self.y.max(other.y).min(top));
        Rect::new(x, y, right - x, top - y)
    }

    pub(super) fn is_empty(self) -> bool {
        self.width == 0 || self.height == 0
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
        write!(
            f,
            "{}x{} at ({}, {})",
            self.width, self.height, self.x, self.y
        )
    }
}
