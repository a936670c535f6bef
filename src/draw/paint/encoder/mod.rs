//! A PNG encoder for painted pictures.
//!
//! Most of such a picture is the same as the row above it. A general compressor still has to hash
//! and checksum each of those bytes, which takes longer than painting them. This one compares whole
//! pixels, so that a run of them costs little more than one.

mod adler;
mod deflate;
mod filter;
mod huffman;
mod rows;

use flate2::Crc;

use crate::draw::Error;
use crate::format::art::paint::Rgba;
use rows::RowCompressor;

const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
const BITS_PER_CHANNEL: u8 = 8;
const COLOR_TYPE_RGB: u8 = 2;
const COLOR_TYPE_RGBA: u8 = 6;
/// The methods of compression, filtering and interlacing.
const STANDARD_METHODS: [u8; 3] = [0; 3];
/// The length of a chunk must fit into 31 bits.
const MAX_CHUNK_BYTES: usize = 1 << 30;

pub(super) struct PngEncoder {
    size: [u32; 2],
    rows: Rows,
}

enum Rows {
    Rgb(RowCompressor<3>),
    Rgba(RowCompressor<4>),
}

impl PngEncoder {
    /// Starts a picture. The file of an opaque picture has no alpha channel.
    pub fn new(size: [u32; 2], is_opaque: bool) -> Result<Self, Error> {
        if size.contains(&0) {
            return Err(Error::Paint("it has no pixels".into()));
        }
        let width = size[0] as usize;
        let rows = if is_opaque {
            Rows::Rgb(RowCompressor::new(width))
        } else {
            Rows::Rgba(RowCompressor::new(width))
        };
        Ok(Self { size, rows })
    }

    /// Adds some whole rows below those that were added before. Alpha is not premultiplied.
    pub fn add_rows(&mut self, pixels: &[Rgba]) {
        match &mut self.rows {
            Rows::Rgb(rows) => rows.add(pixels),
            Rows::Rgba(rows) => rows.add(pixels),
        }
    }

    /// Returns the file.
    pub fn finish(self) -> Vec<u8> {
        let (color_type, stream) = match self.rows {
            Rows::Rgb(rows) => (COLOR_TYPE_RGB, rows.finish()),
            Rows::Rgba(rows) => (COLOR_TYPE_RGBA, rows.finish()),
        };
        let mut header = self.size.map(u32::to_be_bytes).concat();
        header.extend([BITS_PER_CHANNEL, color_type]);
        header.extend(STANDARD_METHODS);

        /// This is enough for everything but the pixels.
        const OTHER_BYTES: usize = 64;
        let mut file = Vec::with_capacity(stream.len() + OTHER_BYTES);
        file.extend(SIGNATURE);
        write_chunk(&mut file, b"IHDR", &header);
        for part in stream.chunks(MAX_CHUNK_BYTES) {
            write_chunk(&mut file, b"IDAT", part);
        }
        write_chunk(&mut file, b"IEND", &[]);
        file
    }
}

fn write_chunk(file: &mut Vec<u8>, name: &[u8; 4], data: &[u8]) {
    let mut crc = Crc::new();
    crc.update(name);
    crc.update(data);
    file.extend((data.len() as u32).to_be_bytes());
    file.extend(name);
    file.extend(data);
    file.extend(crc.sum().to_be_bytes());
}
