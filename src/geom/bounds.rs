//! Axis-aligned bounding boxes.

use core::fmt;

use super::{Point, Twips, Vec2};

/// The ratio at which a morph shape reaches its end.
const MAX_RATIO: i64 = u16::MAX as i64;

/// An axis-aligned bounding box, stored in twips (1/20 pixel). It may be empty.
///
/// Methods that take or return integers work in twips, and those with `f64` work in pixels.
///
/// [`EMPTY`](Self::EMPTY) is a special value, not a box at the origin, so a union with it changes
/// nothing. A box around a single point is not empty.
///
/// ```
/// use swfgeom::geom::Bounds;
///
/// let square = Bounds::new(100, 100, 200, 200);
/// assert_eq!(Bounds::EMPTY.union(square), square);
/// assert_eq!(square.to_pixels(), Some([5.0, 5.0, 10.0, 10.0]));
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(C)]
#[doc(alias = "rect", alias = "rectangle", alias = "bounding box", alias = "bbox", alias = "AABB")]
pub struct Bounds {
    // The empty box has the largest `min` and the smallest `max`, so that `union` needs no
    // special case for it.
    min: Point,
    max: Point,
}

impl Bounds {
    /// The empty box, which contains no points.
    pub const EMPTY: Self =
        Self { min: Point::new(i32::MAX, i32::MAX), max: Point::new(i32::MIN, i32::MIN) };

    /// Creates a box from two opposite corners, in **twips**. The corners may come in either order.
    pub const fn new(x0: i32, y0: i32, x1: i32, y1: i32) -> Self {
        let (x0, x1) = if x0 <= x1 { (x0, x1) } else { (x1, x0) };
        let (y0, y1) = if y0 <= y1 { (y0, y1) } else { (y1, y0) };
        Self { min: Point::new(x0, y0), max: Point::new(x1, y1) }
    }

    /// Creates a box from `[xmin, ymin, xmax, ymax]` in **pixels**, rounded to the nearest twip.
    ///
    /// Returns `None` if an edge is NaN, or does not fit an `i32` in twips.
    pub fn from_pixels(edges: [f64; 4]) -> Option<Self> {
        let [x0, y0, x1, y1] = edges.map(Twips::from_pixels);
        Some(Self::new(x0?.0, y0?.0, x1?.0, y1?.0))
    }

    /// Returns the smallest box that contains all the points, which are in twips.
    #[inline]
    #[doc(alias = "from_points")]
    pub fn around(points: impl IntoIterator<Item = Point>) -> Self {
        points
            .into_iter()
            .fold(Self::EMPTY, |bounds, point| bounds.union(Self { min: point, max: point }))
    }

    /// Returns whether this is [`EMPTY`](Self::EMPTY).
    #[inline]
    pub const fn is_empty(self) -> bool {
        self.min.x.0 > self.max.x.0
    }

    /// Returns `[xmin, ymin, xmax, ymax]` in **twips**, or `None` if the box is empty.
    #[inline]
    pub const fn to_twips(self) -> Option<[i32; 4]> {
        if self.is_empty() {
            return None;
        }
        Some([self.min.x.0, self.min.y.0, self.max.x.0, self.max.y.0])
    }

    /// Returns `[xmin, ymin, xmax, ymax]` in **pixels**, or `None` if the box is empty.
    pub fn to_pixels(self) -> Option<[f64; 4]> {
        Some(self.to_twips()?.map(|edge| Twips(edge).to_pixels()))
    }

    /// Returns the corners in **twips**, clockwise from the top left, or `None` if the box is
    /// empty.
    #[inline]
    pub fn corners(self) -> Option<[Point; 4]> {
        let [x0, y0, x1, y1] = self.to_twips()?;
        Some([self.min, Point::new(x1, y0), self.max, Point::new(x0, y1)])
    }

    /// Returns the width in **twips**, or 0 if the box is empty. For pixels, see
    /// [`size`](Self::size).
    pub fn width(self) -> u32 {
        self.to_twips().map_or(0, |[x0, _, x1, _]| x1.abs_diff(x0))
    }

    /// Returns the height in **twips**, or 0 if the box is empty. For pixels, see
    /// [`size`](Self::size).
    pub fn height(self) -> u32 {
        self.to_twips().map_or(0, |[_, y0, _, y1]| y1.abs_diff(y0))
    }

    /// Returns the width and height in **pixels**, or zeros if the box is empty.
    pub fn size(self) -> Vec2 {
        let pixels = |twips: u32| f64::from(twips) / Twips::PER_PIXEL;
        Vec2::new(pixels(self.width()), pixels(self.height()))
    }

    /// Returns the position in **pixels** at these fractions of the width and height, or `None` if
    /// the box is empty. For example, (0, 0) is the top left corner and (0.5, 0.5) is the centre.
    #[doc(alias = "center", alias = "centre", alias = "anchor")]
    pub fn at(self, across: f64, down: f64) -> Option<Vec2> {
        let [x0, y0, x1, y1] = self.to_pixels()?;
        Some(Vec2::new(x0 + (x1 - x0) * across, y0 + (y1 - y0) * down))
    }

    /// Returns the smallest box that contains both boxes.
    #[must_use]
    #[inline]
    pub fn union(self, other: Self) -> Self {
        Self {
            min: Point::new(self.min.x.0.min(other.min.x.0), self.min.y.0.min(other.min.y.0)),
            max: Point::new(self.max.x.0.max(other.max.x.0), self.max.y.0.max(other.max.y.0)),
        }
    }

    /// Returns the overlap of the two boxes, which is empty if they do not touch.
    #[must_use]
    #[doc(alias = "intersect")]
    pub fn intersection(self, other: Self) -> Self {
        let min = Point { x: self.min.x.max(other.min.x), y: self.min.y.max(other.min.y) };
        let max = Point { x: self.max.x.min(other.max.x), y: self.max.y.min(other.max.y) };
        Self::from_min_max(min, max)
    }

    /// Creates a box that is empty if `min` lies beyond `max` on either axis.
    fn from_min_max(min: Point, max: Point) -> Self {
        if min.x > max.x || min.y > max.y { Self::EMPTY } else { Self { min, max } }
    }

    /// Returns whether a point, in twips, lies inside the box or on its edge.
    pub fn contains(self, point: Point) -> bool {
        (self.min.x..=self.max.x).contains(&point.x) && (self.min.y..=self.max.y).contains(&point.y)
    }

    /// Returns the box with a margin, in twips, added on every side. A negative margin shrinks the
    /// box and can leave it empty.
    #[must_use]
    #[doc(alias = "inflate", alias = "expand", alias = "pad")]
    pub fn grown(self, margin: Twips) -> Self {
        let Some([x0, y0, x1, y1]) = self.to_twips() else { return self };
        let min = Point::new(x0.saturating_sub(margin.0), y0.saturating_sub(margin.0));
        let max = Point::new(x1.saturating_add(margin.0), y1.saturating_add(margin.0));
        Self::from_min_max(min, max)
    }

    /// Interpolates each edge from this box (`ratio` 0) to `end` (`ratio` 65535), as a morph shape
    /// does, and rounds to the nearest twip. If one box is empty, this returns the other.
    #[must_use]
    #[doc(alias = "lerp", alias = "interpolate")]
    pub fn morph(self, end: Self, ratio: u16) -> Self {
        let (Some(from), Some(to)) = (self.to_twips(), end.to_twips()) else {
            return self.union(end);
        };
        let [x0, y0, x1, y1] = core::array::from_fn(|edge| {
            let scaled = (i64::from(to[edge]) - i64::from(from[edge])) * i64::from(ratio);
            (i64::from(from[edge]) + (scaled + MAX_RATIO / 2).div_euclid(MAX_RATIO)) as i32
        });
        Self::new(x0, y0, x1, y1)
    }
}

impl Default for Bounds {
    fn default() -> Self {
        Self::EMPTY
    }
}

impl FromIterator<Bounds> for Bounds {
    /// Returns the union of all the boxes.
    fn from_iter<I: IntoIterator<Item = Self>>(boxes: I) -> Self {
        boxes.into_iter().fold(Self::EMPTY, Self::union)
    }
}

impl fmt::Debug for Bounds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.to_twips() {
            Some(edges) => write!(f, "Bounds{edges:?}"),
            None => f.write_str("Bounds::EMPTY"),
        }
    }
}
