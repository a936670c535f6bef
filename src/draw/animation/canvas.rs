//! The pixels of one frame, and the rectangle in which two frames differ.

/// A rectangle of pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Region {
    pub x: u32,
    pub y: u32,
    pub width: u32,
    pub height: u32,
}

impl Region {
    /// The smallest region that a frame can have.
    pub const FIRST_PIXEL: Self = Self { x: 0, y: 0, width: 1, height: 1 };
}

/// A whole frame, row by row from the top. The default value of a pixel is transparent.
pub(super) struct Canvas<Pixel> {
    pub width: u32,
    pub pixels: Vec<Pixel>,
}

impl<Pixel: Copy + Default + PartialEq> Canvas<Pixel> {
    /// Returns a transparent canvas of the same size.
    pub fn cleared(&self) -> Self {
        Self { width: self.width, pixels: vec![Pixel::default(); self.pixels.len()] }
    }

    pub fn whole(&self) -> Region {
        let height = (self.pixels.len() / self.width as usize) as u32;
        Region { x: 0, y: 0, width: self.width, height }
    }

    /// Returns the smallest region around the pixels that differ, or `None` if none do.
    pub fn difference(&self, other: &Self) -> Option<Region> {
        let width = self.width as usize;
        let mut left = width;
        let mut right = 0;
        let mut top = None;
        let mut bottom = 0;
        let rows = self.pixels.chunks(width).zip(other.pixels.chunks(width));
        for (y, (row, other_row)) in rows.enumerate() {
            if row == other_row {
                continue;
            }
            let differs = |x: &usize| row[*x] != other_row[*x];
            left = (0..left).find(differs).unwrap_or(left);
            right = (right..width).rfind(differs).unwrap_or(right);
            top.get_or_insert(y);
            bottom = y;
        }
        let top = top?;
        Some(Region {
            x: left as u32,
            y: top as u32,
            width: (right - left + 1) as u32,
            height: (bottom - top + 1) as u32,
        })
    }

    /// Iterates over the pixels of a region, row by row.
    pub fn pixels_in(&self, region: Region) -> impl Iterator<Item = Pixel> {
        let rows = self.pixels.chunks(self.width as usize).skip(region.y as usize);
        rows.take(region.height as usize)
            .flat_map(move |row| &row[region.x as usize..][..region.width as usize])
            .copied()
    }

    /// Returns the pixels of a region, with those that `before` has too made transparent.
    pub fn changes_in(&self, region: Region, before: &Self) -> Vec<Pixel> {
        let pairs = self.pixels_in(region).zip(before.pixels_in(region));
        pairs.map(|(new, old)| if new == old { Pixel::default() } else { new }).collect()
    }
}
