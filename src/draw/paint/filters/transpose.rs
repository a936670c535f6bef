//! Turns the rows of a buffer into its columns.

/// Pixels are transposed in squares of this size.
const BLOCK_SIZE: usize = 8;

/// `source` has `height` rows of `width` pixels, and `target` gets `width` rows of `height`.
pub(super) fn transpose<const N: usize>(
    source: &[[u8; N]],
    target: &mut [[u8; N]],
    width: usize,
    height: usize,
) {
    if width < BLOCK_SIZE || height < BLOCK_SIZE {
        for (y, row) in source.chunks_exact(width).enumerate() {
            for (x, &value) in row.iter().enumerate() {
                target[x * height + y] = value;
            }
        }
        return;
    }
    // The last block of each row and column overlaps the one before it.
    let starts = |length: usize| {
        (0..length).step_by(BLOCK_SIZE).map(move |start| start.min(length - BLOCK_SIZE))
    };
    for top in starts(height) {
        for left in starts(width) {
            let mut block = [[[0; N]; BLOCK_SIZE]; BLOCK_SIZE];
            for (y, row) in block.iter_mut().enumerate() {
                row.copy_from_slice(&source[(top + y) * width + left..][..BLOCK_SIZE]);
            }
            transpose_block(&mut block);
            for (x, column) in block.iter().enumerate() {
                target[(left + x) * height + top..][..BLOCK_SIZE].copy_from_slice(column);
            }
        }
    }
}

#[inline(always)]
fn transpose_block<const N: usize>(block: &mut [[[u8; N]; BLOCK_SIZE]; BLOCK_SIZE]) {
    if N > 1 {
        let rows = *block;
        for (x, column) in block.iter_mut().enumerate() {
            for (value, row) in column.iter_mut().zip(&rows) {
                *value = row[x];
            }
        }
        return;
    }
    // A row of single bytes is one `u64`. In each square of 2, then 4, then 8 bytes, the top right
    // and bottom left quarters change places. A mask selects the left halves of the squares.
    const STEPS: [(usize, u64); 3] =
        [(1, 0x00ff_00ff_00ff_00ff), (2, 0x0000_ffff_0000_ffff), (4, 0x0000_0000_ffff_ffff)];
    let lines = block.as_flattened_mut().as_flattened_mut().as_chunks_mut::<BLOCK_SIZE>().0;
    let mut rows: [u64; BLOCK_SIZE] = std::array::from_fn(|y| u64::from_le_bytes(lines[y]));
    for (half, mask) in STEPS {
        let shift = half as u32 * u8::BITS;
        for y in 0..BLOCK_SIZE {
            if y & half == 0 {
                let difference = ((rows[y] >> shift) ^ rows[y + half]) & mask;
                rows[y] ^= difference << shift;
                rows[y + half] ^= difference;
            }
        }
    }
    for (line, row) in lines.iter_mut().zip(rows) {
        *line = row.to_le_bytes();
    }
}
