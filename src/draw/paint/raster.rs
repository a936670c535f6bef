//! A buffer with one value for each pixel of an area.

use super::pixel::{Pixel, TRANSPARENT, fill};
use super::simd::vectorized;
use crate::draw::tree::area::Area;

/// The values are stored row by row from the top. Coordinates are those of the picture.
#[derive(Default)]
pub(super) struct Raster<T> {
    pub area: Area,
    pub data: Vec<T>,
}

pub(super) type Pixmap = Raster<Pixel>;
/// A buffer of alpha or coverage values.
pub(super) type Plane = Raster<u8>;

impl Pixmap {
    /// Moves the buffer to another area, and fills it with one colour.
    pub fn reset(&mut self, area: Area, color: Pixel) {
        self.area = area;
        let length = area.width() * area.height();
        if self.data.len() < length {
            self.data = vec![TRANSPARENT; length];
        }
        self.data.truncate(length);
        vectorized(
            #[inline(always)]
            || fill(&mut self.data, color),
        );
    }
}

impl<T: Copy + Default> Raster<T> {
    /// Returns a buffer that is all zero.
    pub fn new(area: Area) -> Self {
        Self { area, data: vec![T::default(); area.width() * area.height()] }
    }

    #[inline(always)]
    fn index(&self, x: i32, y: i32) -> usize {
        (y - self.area.y0) as usize * self.area.width() + (x - self.area.x0) as usize
    }

    /// Returns `length` values from (`x`, `y`) to the right. They must lie inside the buffer.
    #[inline(always)]
    pub fn run(&self, x: i32, y: i32, length: usize) -> &[T] {
        let start = self.index(x, y);
        &self.data[start..start + length]
    }

    #[inline(always)]
    pub fn run_mut(&mut self, x: i32, y: i32, length: usize) -> &mut [T] {
        let start = self.index(x, y);
        &mut self.data[start..start + length]
    }

    /// Returns the part of row `y` that lies in `area`, which must be inside the buffer.
    #[inline(always)]
    pub fn row(&self, area: Area, y: i32) -> &[T] {
        self.run(area.x0, y, area.width())
    }

    #[inline(always)]
    pub fn row_mut(&mut self, area: Area, y: i32) -> &mut [T] {
        self.run_mut(area.x0, y, area.width())
    }

    /// Returns a copy that covers another area. It is zero where this buffer has no values.
    pub fn copy_of(&self, area: Area) -> Self {
        let mut copy = Self::new(area);
        let shared = area.intersect(self.area);
        for y in shared.rows() {
            copy.row_mut(shared, y).copy_from_slice(self.row(shared, y));
        }
        copy
    }

    /// Does the same as [`copy_of`](Self::copy_of), but copies nothing if the area is unchanged.
    pub fn into_area(self, area: Area) -> Self {
        if area == self.area { self } else { self.copy_of(area) }
    }
}
