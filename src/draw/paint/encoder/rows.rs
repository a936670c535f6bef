//! Finds the runs and repetitions in the filtered rows of a picture.

use super::adler::Adler;
use super::deflate::{Deflater, MAX_DISTANCE, MIN_MATCH};
use super::filter::{FILTER_PAETH, FILTER_UP, paeth_filter};
use crate::draw::paint::simd::vectorized;
use crate::format::art::paint::Rgba;

/// A run of this many pixels is taken without looking for a longer match.
const LONG_RUN: usize = 16;
/// A longer row is compressed in parts, which bounds the size of a block and of the checksum's sums.
const MAX_PART_PIXELS: usize = 1 << 13;
const HASH_BITS: u32 = 12;
/// This is 2⁶⁴ divided by the golden ratio.
const HASH_FACTOR: u64 = 0x9e37_79b9_7f4a_7c15;

/// Where some pixels were last seen.
#[derive(Clone, Copy, Default)]
struct Occurrence {
    /// Their index in [`RowCompressor::history`].
    index: u32,
    /// The low bits of the number of their row.
    y: u32,
}

/// Compresses pixels, of which the file gets the first `CHANNELS` bytes.
pub(super) struct RowCompressor<const CHANNELS: usize> {
    width: usize,
    /// The number of the next row.
    y: u32,
    /// The last row of the previous call.
    last_row: Vec<Rgba>,
    /// The filtered rows that a match can still reach. Each has the place that its number gives,
    /// modulo `history_rows`.
    history: Vec<Rgba>,
    history_rows: usize,
    /// The last occurrence of three filtered pixels, by its hash.
    occurrences: Vec<Occurrence>,
    deflater: Deflater,
    checksum: Adler,
}

impl<const CHANNELS: usize> RowCompressor<CHANNELS> {
    pub fn new(width: usize) -> Self {
        let history_rows = MAX_DISTANCE / (1 + width * CHANNELS) + 1;
        Self {
            width,
            // No row is within reach of the occurrences that were never set.
            y: history_rows as u32,
            last_row: vec![[0; 4]; width],
            history: vec![[0; 4]; width * history_rows],
            history_rows,
            occurrences: vec![Occurrence::default(); 1 << HASH_BITS],
            deflater: Deflater::new(),
            checksum: Adler::new(),
        }
    }

    /// Adds some whole rows.
    pub fn add(&mut self, pixels: &[Rgba]) {
        let mut last_row = std::mem::take(&mut self.last_row);
        let mut above = last_row.as_slice();
        for row in pixels.chunks_exact(self.width) {
            let is_unchanged = row == above;
            let filter = if is_unchanged { FILTER_UP } else { FILTER_PAETH };
            self.deflater.add_literals([filter]);
            self.checksum.add(&[filter]);
            if is_unchanged {
                self.add_unchanged_row();
            } else {
                vectorized(
                    #[inline(always)]
                    || self.add_changed_row(row, above),
                );
            }
            self.y = self.y.wrapping_add(1);
            above = row;
        }
        if let Some(row) = pixels.rchunks_exact(self.width).next() {
            last_row.copy_from_slice(row);
        }
        self.last_row = last_row;
    }

    /// Returns the zlib stream.
    pub fn finish(self) -> Vec<u8> {
        self.deflater.finish(self.checksum.finish())
    }

    fn add_unchanged_row(&mut self) {
        for start in (0..self.width).step_by(MAX_PART_PIXELS) {
            self.add_run([0; 4], MAX_PART_PIXELS.min(self.width - start));
            self.end_part();
        }
    }

    #[inline(always)]
    fn add_changed_row(&mut self, row: &[Rgba], above: &[Rgba]) {
        let start = self.y as usize % self.history_rows * self.width;
        let end = start + self.width;
        let mut history = std::mem::take(&mut self.history);
        paeth_filter(row, above, &mut history[start..end]);
        for first in (start..end).step_by(MAX_PART_PIXELS) {
            self.add_part(&history, start, first, end.min(first + MAX_PART_PIXELS));
            self.end_part();
        }
        self.history = history;
    }

    fn end_part(&mut self) {
        self.checksum.reduce();
        self.deflater.end_block_if_full();
    }

    /// Compresses `history[index..end]`, which is a part of the row that starts at `row_start`.
    #[inline(always)]
    fn add_part(&mut self, history: &[Rgba], row_start: usize, mut index: usize, end: usize) {
        while let &[pixel, next, third, ..] = &history[index..end] {
            let rest = &history[index..end];
            let mut run = 1;
            if pixel == next && pixel == third {
                run = common_length(rest, &rest[1..]) + 1;
                if run >= LONG_RUN {
                    self.add_run(pixel, run);
                    index += run;
                    continue;
                }
            }
            let own = Occurrence { index: index as u32, y: self.y };
            let earlier = std::mem::replace(&mut self.occurrences[hash(pixel, next, third)], own);
            let source = &history[earlier.index as usize..];
            if source.starts_with(&[pixel, next, third])
                && let Some(repeat) = self.repeat_of(earlier, source, rest, index - row_start)
                && repeat.length > run
            {
                self.deflater.add_match(repeat.length * CHANNELS, repeat.distance);
                for pixel in &rest[..repeat.length] {
                    self.checksum.add(&pixel[..CHANNELS]);
                }
                index += repeat.length;
            } else if run > 1 {
                self.add_run(pixel, run);
                index += run;
            } else {
                self.add_literal(pixel);
                self.checksum.add(&pixel[..CHANNELS]);
                index += 1;
            }
        }
        for &pixel in &history[index..end] {
            self.add_run(pixel, 1);
        }
    }

    /// Returns how the pixels from column `x` on can be copied from an earlier occurrence, whose
    /// pixels are `source`.
    #[inline(always)]
    fn repeat_of(
        &self,
        earlier: Occurrence,
        source: &[Rgba],
        pixels: &[Rgba],
        x: usize,
    ) -> Option<Repeat> {
        let rows_back = self.y.wrapping_sub(earlier.y) as usize;
        if rows_back >= self.history_rows {
            return None;
        }
        let source_x = (earlier.index % self.width as u32) as usize;
        let row_bytes = 1 + self.width * CHANNELS;
        let distance = rows_back * row_bytes + x * CHANNELS - source_x * CHANNELS;
        // A match must not run on into the filter byte of the next row.
        let length = common_length(&source[..self.width - source_x], pixels);
        (distance <= MAX_DISTANCE).then_some(Repeat { length, distance })
    }

    #[inline(always)]
    fn add_literal(&mut self, pixel: Rgba) {
        self.deflater.add_literals::<CHANNELS>(std::array::from_fn(|channel| pixel[channel]));
    }

    /// Adds a filtered pixel `count` times.
    #[inline(always)]
    fn add_run(&mut self, pixel: Rgba, count: usize) {
        self.checksum.add_repeated(&pixel[..CHANNELS], count);
        let length = count * CHANNELS;
        if pixel == [0; 4] && length > MIN_MATCH {
            self.deflater.add_literals([0]);
            self.deflater.add_match(length - 1, 1);
            return;
        }
        self.add_literal(pixel);
        if count > 1 {
            self.deflater.add_match(length - CHANNELS, CHANNELS);
        }
    }
}

/// Pixels that are a copy of earlier ones.
struct Repeat {
    /// The number of pixels.
    length: usize,
    /// How many bytes of the uncompressed stream lie between the original and the copy.
    distance: usize,
}

#[inline(always)]
fn hash(first: Rgba, second: Rgba, third: Rgba) -> usize {
    /// It is not a multiple of 8, so that equal channels do not cancel out.
    const THIRD_SHIFT: u32 = 13;
    let [first, second, third] =
        [first, second, third].map(|pixel| u64::from(u32::from_le_bytes(pixel)));
    let key = (first | second << u32::BITS) ^ (third << THIRD_SHIFT);
    (key.wrapping_mul(HASH_FACTOR) >> (u64::BITS - HASH_BITS)) as usize
}

/// Returns how many pixels at the start of two slices are the same.
#[inline(always)]
fn common_length(a: &[Rgba], b: &[Rgba]) -> usize {
    const STEP: usize = 8;
    let mut length = 0;
    for (a, b) in a.as_chunks::<STEP>().0.iter().zip(b.as_chunks::<STEP>().0) {
        if a != b {
            // A bit for each pixel that differs finds the first without a branch for each.
            let mut differences = 0u32;
            for index in 0..STEP {
                differences |=
                    u32::from(u32::from_le_bytes(a[index]) != u32::from_le_bytes(b[index]))
                        << index;
            }
            return length + differences.trailing_zeros() as usize;
        }
        length += STEP;
    }
    length + a[length..].iter().zip(&b[length..]).take_while(|(a, b)| a == b).count()
}
