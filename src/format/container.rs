//! The signature, and undoing the compression that it names.

use std::io::Read;
use std::sync::Arc;

use flate2::{Decompress, FlushDecompress, Status};
use lzma_rust2::LzmaReader;

use super::{Error, Irregularity, IrregularityKind};
use crate::{Limit, Limits};

/// Signature, version and length: the part of a file that is never compressed.
pub(crate) const HEADER: usize = 8;

/// The first three bytes of a movie, which say how the rest is packed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Signature {
    /// Flash, uncompressed.
    Fws,
    /// Flash, zlib.
    Cws,
    /// Flash, LZMA.
    Zws,
    /// Scaleform, uncompressed.
    Gfx,
    /// Scaleform, zlib.
    Cfx,
}

impl Signature {
    /// The signature that `file` starts with, if any.
    pub fn of(file: &[u8]) -> Option<Self> {
        let all = [Self::Fws, Self::Cws, Self::Zws, Self::Gfx, Self::Cfx];
        all.into_iter().find(|signature| file.starts_with(signature.name().as_bytes()))
    }

    /// The three letters.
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

/// A compressed file as it came.
pub(crate) struct Packed {
    pub file: Vec<u8>,
    /// Where the compressed stream stops, and any spare bytes start.
    pub stream_end: usize,
}

pub(crate) struct Unpacked {
    /// The header, then the uncompressed body.
    pub data: Vec<u8>,
    pub packed: Option<Arc<Packed>>,
    pub notes: Vec<Irregularity>,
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

pub(crate) fn declared_length(file: &[u8]) -> usize {
    let field = file.get(4..).and_then(<[u8]>::first_chunk);
    field.map_or(0, |&field| u32::from_le_bytes(field) as usize)
}

/// `file` must hold a whole [`HEADER`].
pub(crate) fn unpack(
    file: Vec<u8>,
    signature: Signature,
    limits: &Limits,
) -> Result<Unpacked, Error> {
    let decode = match signature {
        Signature::Fws | Signature::Gfx => {
            limits.check(Limit::BodyBytes, (file.len() - HEADER) as u64)?;
            return Ok(Unpacked { data: file, packed: None, notes: Vec::new() });
        }
        Signature::Cws | Signature::Cfx => inflate,
        Signature::Zws => unlzma,
    };
    // The declared length is a hint, believed as far as the file's size makes it plausible.
    let plausible = declared_length(&file).min(file.len().saturating_mul(16));
    let most = limits.max(Limit::BodyBytes) as usize;
    let mut data = Vec::with_capacity(plausible.min(most) + 1024);
    data.extend_from_slice(&file[..HEADER]);
    let mut unpacked = Unpacked { data, packed: None, notes: Vec::new() };
    let stream_end = decode(&file, most + HEADER, &mut unpacked);
    limits.check(Limit::BodyBytes, (unpacked.data.len() - HEADER) as u64)?;
    if stream_end < file.len() {
        let detail = format!("{} bytes follow the compressed stream", file.len() - stream_end);
        unpacked.note(IrregularityKind::TrailingBytes, detail);
    }
    unpacked.packed = Some(Arc::new(Packed { file, stream_end }));
    Ok(unpacked)
}

impl Unpacked {
    fn note(&mut self, kind: IrregularityKind, detail: impl Into<String>) {
        self.notes.push(Irregularity::new(kind, self.data.len(), detail));
    }

    /// Doubles the room once it is used up, to one byte past `most`. False when that is reached.
    fn make_room(&mut self, most: usize) -> bool {
        let length = self.data.len();
        if length == self.data.capacity() && length <= most {
            self.data.reserve_exact(length.min(most + 1 - length));
        }
        length <= most
    }
}

/// Keeps what comes out before any damage, and returns where the stream ends.
fn inflate(file: &[u8], most: usize, out: &mut Unpacked) -> usize {
    use IrregularityKind::{BrokenStream, Checksum};
    // zlib's framing is read here, to tell a bad checksum from a bad stream.
    let Some((&[method, _], deflated)) = file[HEADER..].split_first_chunk() else {
        out.note(BrokenStream, "the zlib stream is missing");
        return file.len();
    };
    if method & 0x0f != 8 {
        out.note(BrokenStream, "it is no zlib stream, and may be encrypted");
        return file.len();
    }
    let mut stream = Decompress::new(false);
    while out.make_room(most) {
        let before = (stream.total_in(), stream.total_out());
        let input = &deflated[before.0 as usize..];
        let status = stream.decompress_vec(input, &mut out.data, FlushDecompress::None);
        let at = HEADER + 2 + stream.total_in() as usize;
        match status {
            Ok(Status::StreamEnd) => {
                let checksum = zlib_rs::adler32::adler32(1, &out.data[HEADER..]).to_be_bytes();
                match file[at..].first_chunk() {
                    Some(stored) if *stored == checksum => {}
                    Some(_) => out.note(Checksum, "the zlib checksum does not match the body"),
                    None => {
                        out.note(BrokenStream, "the zlib stream breaks off before its checksum")
                    }
                }
                return file.len().min(at + 4);
            }
            Ok(_) if before != (stream.total_in(), stream.total_out()) => continue,
            Ok(_) => out.note(BrokenStream, "the zlib stream breaks off"),
            Err(_) => {
                out.note(BrokenStream, format!("the zlib stream is corrupt (packed byte {at})"));
            }
        }
        break;
    }
    file.len()
}

/// Keeps what comes out before any damage, and returns where the stream ends.
fn unlzma(file: &[u8], most: usize, out: &mut Unpacked) -> usize {
    const CHUNK: usize = 1 << 16;
    let Some((LzmaHeader { properties, dictionary_size }, stream)) =
        LzmaHeader::split(&file[HEADER..])
    else {
        out.note(IrregularityKind::BrokenStream, "the LZMA stream is missing");
        return file.len();
    };
    let window = dictionary_size.min(most.min(1 << 31) as u32);
    // Decoding runs to the end marker, since the declared length can be wrong either way.
    let decoded = LzmaReader::new_with_props(stream, u64::MAX, properties, window, None).and_then(
        |mut reader| {
            reader.set_defer_errors(true);
            while out.make_room(most) {
                let start = out.data.len();
                out.data.resize(out.data.capacity().min(start + CHUNK), 0);
                let read = reader.read(&mut out.data[start..]);
                out.data.truncate(start + read.as_ref().map_or(0, |&count| count));
                if read? == 0 {
                    break;
                }
            }
            let (unread, buffered) = reader.into_parts();
            Ok(file.len() - unread.len() - buffered.len())
        },
    );
    decoded.unwrap_or_else(|error| {
        // A stream without an end marker stops like this too, a few bytes past its length.
        let declared = declared_length(file);
        if declared > HEADER && (declared..declared + CHUNK).contains(&out.data.len()) {
            out.data.truncate(declared);
        } else {
            out.note(
                IrregularityKind::BrokenStream,
                format!("the LZMA stream breaks off ({error})"),
            );
        }
        file.len()
    })
}
