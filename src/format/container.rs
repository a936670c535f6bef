//! The file signature, and decompressing the body.

use std::io::{self, Read};
use std::sync::Arc;

use flate2::{Decompress, FlushDecompress, Status};
use lzma_rust2::LzmaReader;

use super::{Error, Irregularity, IrregularityKind};
use crate::{Limit, Limits};

/// The size of the signature, version and length, which are never compressed.
pub(crate) const HEADER: usize = 8;
pub(super) const VERSION_OFFSET: usize = 3;
pub(super) const LENGTH_OFFSET: usize = 4;

const ZLIB_HEADER_SIZE: usize = 2;
const ZLIB_CHECKSUM_SIZE: usize = 4;
/// The first byte of a zlib stream names the compression method in its low four bits.
const ZLIB_METHOD_MASK: u8 = 0x0f;
const ZLIB_METHOD_DEFLATE: u8 = 8;

const LZMA_CHUNK_SIZE: usize = 64 << 10;
const MAX_LZMA_DICTIONARY: usize = 1 << 31;

/// The first allocation for a body is at most this many times the size of the file.
const PLAUSIBLE_COMPRESSION_RATIO: usize = 16;
/// The first allocation has this many extra bytes, so that an exact fit does not make it double.
const SPARE_CAPACITY: usize = 1024;

/// The first three bytes of a movie, which say how the rest is compressed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[doc(alias("compression", "magic"))]
pub enum Signature {
    /// An uncompressed Flash movie.
    Fws,
    /// A Flash movie compressed with zlib.
    Cws,
    /// A Flash movie compressed with LZMA.
    Zws,
    /// An uncompressed Scaleform movie.
    Gfx,
    /// A Scaleform movie compressed with zlib.
    Cfx,
}

impl Signature {
    /// Returns the signature that `file` starts with, or `None` if it is not a movie.
    pub fn of(file: &[u8]) -> Option<Self> {
        let all = [Self::Fws, Self::Cws, Self::Zws, Self::Gfx, Self::Cfx];
        all.into_iter().find(|signature| file.starts_with(signature.name().as_bytes()))
    }

    /// Returns the three letters, such as `CWS`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Fws => "FWS",
            Self::Cws => "CWS",
            Self::Zws => "ZWS",
            Self::Gfx => "GFX",
            Self::Cfx => "CFX",
        }
    }
}

/// A compressed file, exactly as it was opened.
pub(crate) struct Packed {
    pub file: Vec<u8>,
    /// The offset at which the compressed stream ends and any trailing bytes start.
    pub stream_end: usize,
}

/// The result of decompressing a file.
pub(crate) struct Unpacked {
    /// The header, followed by the uncompressed body.
    pub data: Vec<u8>,
    /// The original file, if it was compressed.
    pub packed: Option<Arc<Packed>>,
    pub irregularities: Vec<Irregularity>,
}

/// The fields between a ZWS file's header and its LZMA data.
pub(super) struct LzmaHeader {
    /// The encoder's `lc`, `lp` and `pb` settings in one byte.
    pub properties: u8,
    pub dictionary_size: u32,
}

impl LzmaHeader {
    /// Splits the bytes after the file's header into these fields and the LZMA data.
    pub fn split(stream: &[u8]) -> Option<(Self, &[u8])> {
        let (_compressed_length, rest) = stream.split_first_chunk::<4>()?;
        let (&properties, rest) = rest.split_first()?;
        let (&dictionary_size, rest) = rest.split_first_chunk()?;
        Some((Self { properties, dictionary_size: u32::from_le_bytes(dictionary_size) }, rest))
    }
}

/// Returns the uncompressed length that the header declares, which may be wrong.
pub(crate) fn declared_length(file: &[u8]) -> usize {
    let field = file.get(LENGTH_OFFSET..).and_then(<[u8]>::first_chunk);
    field.map_or(0, |&field| u32::from_le_bytes(field) as usize)
}

/// Decompresses a file, which must be at least [`HEADER`] bytes long.
pub(crate) fn unpack(
    file: Vec<u8>,
    signature: Signature,
    limits: &Limits,
) -> Result<Unpacked, Error> {
    let decompress = match signature {
        Signature::Fws | Signature::Gfx => {
            limits.check(Limit::BodyBytes, (file.len() - HEADER) as u64)?;
            return Ok(Unpacked { data: file, packed: None, irregularities: Vec::new() });
        }
        Signature::Cws | Signature::Cfx => decompress_zlib,
        Signature::Zws => decompress_lzma,
    };
    // The declared length is only a hint, so that a small file cannot cause a huge allocation.
    let plausible_length =
        declared_length(&file).min(file.len().saturating_mul(PLAUSIBLE_COMPRESSION_RATIO));
    let max_body = limits.max(Limit::BodyBytes) as usize;
    let mut data = Vec::with_capacity(plausible_length.min(max_body) + SPARE_CAPACITY);
    data.extend_from_slice(&file[..HEADER]);
    let mut unpacked = Unpacked { data, packed: None, irregularities: Vec::new() };
    let stream_end = decompress(&file, HEADER + max_body, &mut unpacked);
    limits.check(Limit::BodyBytes, (unpacked.data.len() - HEADER) as u64)?;
    if stream_end < file.len() {
        let detail = format!("{} bytes follow the compressed stream", file.len() - stream_end);
        unpacked.report(IrregularityKind::TrailingBytes, detail);
    }
    unpacked.packed = Some(Arc::new(Packed { file, stream_end }));
    Ok(unpacked)
}

impl Unpacked {
    /// Records an irregularity at the end of what has been decompressed so far.
    fn report(&mut self, kind: IrregularityKind, detail: impl Into<String>) {
        self.irregularities.push(Irregularity::new(kind, self.data.len(), detail));
    }

    /// Makes sure that there is capacity for more output, or returns false if the data is already
    /// longer than `max_length`. The capacity doubles, but stops one byte past `max_length`.
    fn reserve(&mut self, max_length: usize) -> bool {
        let length = self.data.len();
        if length > max_length {
            return false;
        }
        if length == self.data.capacity() {
            self.data.reserve_exact(length.min(max_length + 1 - length));
        }
        true
    }
}

/// Appends the body up to any damage, and returns the offset at which the stream ends.
fn decompress_zlib(file: &[u8], max_length: usize, out: &mut Unpacked) -> usize {
    use IrregularityKind::{BrokenStream, Checksum};
    // The zlib header and checksum are handled here, to tell a wrong checksum from a corrupt stream.
    let Some((&[method, _], deflated)) = file[HEADER..].split_first_chunk() else {
        out.report(BrokenStream, "the zlib stream is missing");
        return file.len();
    };
    if method & ZLIB_METHOD_MASK != ZLIB_METHOD_DEFLATE {
        out.report(BrokenStream, "the data is not a zlib stream, and may be encrypted");
        return file.len();
    }
    let mut stream = Decompress::new(false);
    while out.reserve(max_length) {
        let read_before = stream.total_in();
        let written_before = stream.total_out();
        let input = &deflated[read_before as usize..];
        let status = stream.decompress_vec(input, &mut out.data, FlushDecompress::None);
        let made_progress =
            stream.total_in() != read_before || stream.total_out() != written_before;
        let offset = HEADER + ZLIB_HEADER_SIZE + stream.total_in() as usize;
        match status {
            Ok(Status::StreamEnd) => {
                let checksum = zlib_rs::adler32::adler32(1, &out.data[HEADER..]).to_be_bytes();
                match file[offset..].first_chunk() {
                    Some(stored) if *stored == checksum => {}
                    Some(_) => out.report(Checksum, "the zlib checksum does not match the body"),
                    None => out.report(BrokenStream, "the zlib stream ends before its checksum"),
                }
                return file.len().min(offset + ZLIB_CHECKSUM_SIZE);
            }
            Ok(_) if made_progress => continue,
            Ok(_) => out.report(BrokenStream, "the zlib stream is truncated"),
            Err(_) => {
                let detail =
                    format!("the zlib stream is corrupt at byte {offset} of the compressed file");
                out.report(BrokenStream, detail);
            }
        }
        break;
    }
    file.len()
}

/// Appends the body up to any damage, and returns the offset at which the stream ends.
fn decompress_lzma(file: &[u8], max_length: usize, out: &mut Unpacked) -> usize {
    let Some((header, stream)) = LzmaHeader::split(&file[HEADER..]) else {
        out.report(IrregularityKind::BrokenStream, "the LZMA stream is missing");
        return file.len();
    };
    let error = match read_lzma(&header, stream, max_length, out) {
        Ok(unread) => return file.len() - unread,
        Err(error) => error,
    };
    // A valid stream without an end marker also fails, a few bytes past its declared length.
    let declared = declared_length(file);
    if declared > HEADER && (declared..declared + LZMA_CHUNK_SIZE).contains(&out.data.len()) {
        out.data.truncate(declared);
    } else {
        let detail = format!("the LZMA stream is truncated or corrupt ({error})");
        out.report(IrregularityKind::BrokenStream, detail);
    }
    file.len()
}

/// Decodes up to the end marker, and returns how many bytes of `stream` were left unread. The
/// declared length is not used, because it can be too small or too large.
fn read_lzma(
    header: &LzmaHeader,
    stream: &[u8],
    max_length: usize,
    out: &mut Unpacked,
) -> io::Result<usize> {
    const UNKNOWN_LENGTH: u64 = u64::MAX;
    let dictionary_size = header.dictionary_size.min(max_length.min(MAX_LZMA_DICTIONARY) as u32);
    let mut reader = LzmaReader::new_with_props(
        stream,
        UNKNOWN_LENGTH,
        header.properties,
        dictionary_size,
        None,
    )?;
    reader.set_defer_errors(true);
    while out.reserve(max_length) {
        let start = out.data.len();
        out.data.resize(out.data.capacity().min(start + LZMA_CHUNK_SIZE), 0);
        let result = reader.read(&mut out.data[start..]);
        out.data.truncate(start + result.as_ref().map_or(0, |&count| count));
        if result? == 0 {
            break;
        }
    }
    let (unread, buffered) = reader.into_parts();
    Ok(unread.len() + buffered.len())
}
