//! The pixels of a frame or a page.

use crate::draw;

pub(super) const BYTES_PER_PIXEL: usize = 4;
const ALPHA: usize = 3;
const COMPRESSION_LEVEL: u8 = 6;

/// RGBA pixels, row by row from the top. Alpha is not premultiplied.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Image {
    pub width: u32,
    pub height: u32,
    pub bytes: Vec<u8>,
}

impl Image {
    pub fn transparent([width, height]: [u32; 2]) -> Self {
        Self { width, height, bytes: vec![0; width as usize * height as usize * BYTES_PER_PIXEL] }
    }

    pub fn size(&self) -> [u32; 2] {
        [self.width, self.height]
    }

    fn row_size(&self) -> usize {
        self.width as usize * BYTES_PER_PIXEL
    }

    /// Returns the smallest part that has all visible pixels, and its position. Returns `None` if
    /// there are none.
    pub fn trimmed(&self) -> Option<(Self, [u32; 2])> {
        let is_visible = |pixel: &[u8; BYTES_PER_PIXEL]| pixel[ALPHA] != 0;
        let mut left = self.width as usize;
        let mut right = 0;
        let mut top = None;
        let mut bottom = 0;
        for (y, row) in self.bytes.chunks(self.row_size()).enumerate() {
            let (pixels, _) = row.as_chunks();
            let Some(first) = pixels.iter().position(is_visible) else { continue };
            let last = pixels.iter().rposition(is_visible).unwrap_or(first);
            left = left.min(first);
            right = right.max(last + 1);
            top.get_or_insert(y);
            bottom = y + 1;
        }
        let top = top?;
        let mut bytes = Vec::with_capacity((right - left) * (bottom - top) * BYTES_PER_PIXEL);
        for row in self.bytes.chunks(self.row_size()).take(bottom).skip(top) {
            bytes.extend_from_slice(&row[left * BYTES_PER_PIXEL..right * BYTES_PER_PIXEL]);
        }
        let part = Self { width: (right - left) as u32, height: (bottom - top) as u32, bytes };
        Some((part, [left as u32, top as u32]))
    }

    /// Copies another image to a position at which it fits.
    pub fn paste(&mut self, other: &Self, [x, y]: [u32; 2]) {
        let row_size = self.row_size();
        let rows = self.bytes.chunks_mut(row_size).skip(y as usize);
        for (row, pasted) in rows.zip(other.bytes.chunks(other.row_size())) {
            row[x as usize * BYTES_PER_PIXEL..][..pasted.len()].copy_from_slice(pasted);
        }
    }

    /// Returns the bytes of a PNG file. A game ships it, so it is compressed well.
    pub fn to_png(&self) -> Result<Vec<u8>, draw::Error> {
        let failure = |error: png::EncodingError| draw::Error::Paint(error.to_string());
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, self.width, self.height);
        encoder.set_color(png::ColorType::Rgba);
        encoder.set_deflate_compression(png::DeflateCompression::Level(COMPRESSION_LEVEL));
        let mut writer = encoder.write_header().map_err(failure)?;
        writer.write_image_data(&self.bytes).map_err(failure)?;
        writer.finish().map_err(failure)?;
        Ok(file)
    }
}
