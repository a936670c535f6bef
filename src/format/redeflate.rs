//! Compressing an edited body quickly.
//!
//! The original deflate blocks before and after the change are copied as they are. Only the bytes
//! between them are compressed again, in parallel.

use std::io;
use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use flate2::{Compress, Compression, FlushCompress, Status};
use miniz_oxide::inflate::TINFLStatus;
use miniz_oxide::inflate::core::inflate_flags::{
    TINFL_FLAG_STOP_ON_BLOCK_BOUNDARY, TINFL_FLAG_USING_NON_WRAPPING_OUTPUT_BUF,
};
use miniz_oxide::inflate::core::{DecompressorOxide, decompress};

/// New bytes are compressed in pieces of this fixed size, so the output does not depend on the
/// number of cores.
const PIECE_SIZE: usize = 96 << 10;
/// The largest distance of a back-reference in deflate.
const WINDOW_SIZE: usize = 32 << 10;
/// This level compresses to within 1% of the best level, in two thirds of its time.
const LEVEL: u32 = 7;

/// The start of a deflate block.
#[derive(Clone, Copy, Default)]
struct Boundary {
    /// Its position in the compressed stream, in bits.
    bit: u64,
    /// Its position in the uncompressed body, in bytes.
    output: usize,
}

impl Boundary {
    /// Returns the index of the byte in which the block starts.
    fn byte(self) -> usize {
        (self.bit / 8) as usize
    }

    /// Returns how many low bits of that byte belong to the previous block.
    fn bits_before(self) -> u32 {
        (self.bit % 8) as u32
    }
}

/// A decompressed deflate stream, with the boundaries between its blocks.
#[derive(Default)]
struct Blocks {
    body: Vec<u8>,
    boundaries: Vec<Boundary>,
    /// The size of the compressed stream in bytes.
    length: usize,
}

impl Blocks {
    /// Decompresses a stream, or returns `None` if it is damaged or much longer than
    /// `expected_size`. This uses `miniz_oxide`, because it reports the bit at which each block
    /// ends.
    fn read(stream: &[u8], expected_size: usize) -> Option<Self> {
        let flags = TINFL_FLAG_USING_NON_WRAPPING_OUTPUT_BUF | TINFL_FLAG_STOP_ON_BLOCK_BOUNDARY;
        let mut blocks = Self {
            body: vec![0; expected_size + expected_size / 8 + WINDOW_SIZE],
            ..Self::default()
        };
        let mut inflater = Box::<DecompressorOxide>::default();
        let mut output = 0;
        loop {
            let (status, read, written) = decompress(
                &mut inflater,
                &stream[blocks.length..],
                &mut blocks.body,
                output,
                flags,
            );
            blocks.length += read;
            output += written;
            match status {
                TINFLStatus::BlockBoundary => {
                    let unread = inflater.block_boundary_state()?.num_bits;
                    blocks.boundaries.push(Boundary {
                        bit: blocks.length as u64 * 8 - u64::from(unread),
                        output,
                    });
                }
                TINFLStatus::Done => break,
                _ => return None,
            }
        }
        blocks.body.truncate(output);
        Some(blocks)
    }

    /// Finds the blocks that can be reused for the body `new`. Returns the end of the unchanged
    /// blocks at the start, and the start of the unchanged blocks at the end.
    fn unchanged(&self, new: &[u8]) -> (Boundary, Option<Boundary>) {
        // Comparing whole chunks is faster than comparing bytes, and precise enough.
        const CHUNK: usize = 256;
        let old = &self.body;
        let from_start = old.chunks_exact(CHUNK).zip(new.chunks_exact(CHUNK));
        let prefix = CHUNK * from_start.take_while(|(old, new)| old == new).count();
        let from_end = old[prefix..].rchunks_exact(CHUNK).zip(new[prefix..].rchunks_exact(CHUNK));
        let suffix = CHUNK * from_end.take_while(|(old, new)| old == new).count();
        let head = self.boundaries.iter().rfind(|boundary| boundary.output <= prefix);
        // A copied block must not refer back into the changed bytes. It must also start at an even
        // bit, because the empty blocks that realign it are ten bits long.
        let earliest_tail = old.len() - suffix + WINDOW_SIZE;
        let can_be_tail = |boundary: &&Boundary| {
            boundary.output >= earliest_tail && boundary.bit.is_multiple_of(2)
        };
        let tail = self.boundaries.iter().find(can_be_tail);
        (head.copied().unwrap_or_default(), tail.copied())
    }
}

/// Appends a deflate stream of `body` to `out`, reusing the unchanged blocks of the `old` stream.
pub(super) fn append(old: &[u8], body: &[u8], out: &mut Vec<u8>) -> io::Result<()> {
    let blocks = Blocks::read(old, body.len()).unwrap_or_default();
    let (head, tail) = blocks.unchanged(body);
    append_head(old, head, out);
    let tail_length = tail.map_or(0, |tail| blocks.body.len() - tail.output);
    deflate_in_parallel(body, head.output..body.len() - tail_length, tail.is_none(), out)?;
    if let Some(tail) = tail {
        append_tail(&old[..blocks.length], tail, out);
    }
    Ok(())
}

/// Copies the blocks before `end`, and pads them to a byte boundary with an empty stored block.
fn append_head(old: &[u8], end: Boundary, out: &mut Vec<u8>) {
    /// A stored block starts with three zero bits, and is then padded to the next byte.
    const STORED_HEADER_BITS: u32 = 3;
    /// A length of zero, and its complement.
    const EMPTY_LENGTH: [u8; 4] = [0, 0, 0xff, 0xff];
    out.extend_from_slice(&old[..end.byte()]);
    let bits = end.bits_before();
    if bits > 0 {
        out.push(old[end.byte()] & !(0xff << bits));
        if bits + STORED_HEADER_BITS > 8 {
            out.push(0);
        }
        out.extend(EMPTY_LENGTH);
    }
}

/// Copies the blocks from `start` on. They must keep their position within a byte, because stored
/// blocks among them are byte-aligned. Each empty block in front shifts them by two bits.
fn append_tail(old: &[u8], start: Boundary, out: &mut Vec<u8>) {
    /// A block with fixed Huffman codes that holds only the end-of-block code.
    const EMPTY_BLOCK: u32 = 0b010;
    const EMPTY_BLOCK_BITS: u32 = 10;
    let bits = start.bits_before();
    let block_count = bits as usize / 2;
    let mut padding = 0u32;
    for _ in 0..block_count {
        padding = (padding << EMPTY_BLOCK_BITS) | EMPTY_BLOCK;
    }
    let padding = padding.to_le_bytes();
    out.extend_from_slice(&padding[..block_count]);
    out.push(padding[block_count] | (old[start.byte()] & (0xff << bits)));
    out.extend_from_slice(&old[start.byte() + 1..]);
}

/// Compresses a range of `body`. If `is_last` is set, its last block ends the stream.
fn deflate_in_parallel(
    body: &[u8],
    range: Range<usize>,
    is_last: bool,
    out: &mut Vec<u8>,
) -> io::Result<()> {
    let piece_count = range.len().div_ceil(PIECE_SIZE).max(1);
    let results: Vec<OnceLock<io::Result<Vec<u8>>>> =
        (0..piece_count).map(|_| OnceLock::new()).collect();
    let next_piece = AtomicUsize::new(0);
    let work = || {
        loop {
            let index = next_piece.fetch_add(1, Ordering::Relaxed);
            let Some(result) = results.get(index) else { break };
            let start = range.start + index * PIECE_SIZE;
            let piece = start..range.end.min(start + PIECE_SIZE);
            result.get_or_init(|| deflate(body, piece, is_last && index + 1 == piece_count));
        }
    };
    let thread_count = thread::available_parallelism().map_or(1, usize::from).min(piece_count);
    thread::scope(|scope| {
        for _ in 1..thread_count {
            // If a thread cannot be started, the current thread does its share.
            let _ = thread::Builder::new().spawn_scoped(scope, work);
        }
        work();
    });
    for result in results.into_iter().filter_map(OnceLock::into_inner) {
        out.extend(result?);
    }
    Ok(())
}

/// Compresses one piece. It ends on a byte boundary, so that the pieces can be concatenated.
fn deflate(body: &[u8], piece: Range<usize>, is_last: bool) -> io::Result<Vec<u8>> {
    let flush = if is_last { FlushCompress::Finish } else { FlushCompress::Sync };
    let mut deflater = Compress::new(Compression::new(LEVEL), false);
    deflater.set_dictionary(&body[piece.start.saturating_sub(WINDOW_SIZE)..piece.start])?;
    // The dictionary may count as input.
    let initial_total = deflater.total_in();
    let mut out = Vec::new();
    loop {
        out.reserve(PIECE_SIZE + PIECE_SIZE / 8);
        let consumed = (deflater.total_in() - initial_total) as usize;
        let status =
            deflater.compress_vec(&body[piece.start + consumed..piece.end], &mut out, flush)?;
        // A flush is complete once it leaves some of the output buffer unused.
        if status == Status::StreamEnd || out.len() < out.capacity() {
            return Ok(out);
        }
    }
}
