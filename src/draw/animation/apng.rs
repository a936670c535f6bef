//! Writes animated PNG files.

use png::{BlendOp, ColorType, DeflateCompression, Encoder, EncodingError, FrameControl, chunk};

use super::Error;
use super::canvas::{Canvas, Region};
use super::encoded::{Patch, PatchKind};

const ALPHA: usize = 3;
const COMPRESSION_LEVEL: u8 = 6;
const SIGNATURE_SIZE: usize = 8;
const CHECKSUM_SIZE: usize = 4;
/// A chunk starts with its length and its type, of four bytes each.
const CHUNK_HEADER_SIZE: usize = 8;

/// Compresses a frame. The first has no `previous`.
pub(super) fn encode(
    previous: Option<&Canvas<[u8; 4]>>,
    current: &Canvas<[u8; 4]>,
    delay: u16,
) -> Result<Patch, Error> {
    let replace = |region: Region| -> Result<Patch, Error> {
        let data = compress(&current.pixels_in(region).collect::<Vec<_>>(), region)?;
        Ok(Patch { region, data, kind: PatchKind::Replace, delay })
    };
    let Some(previous) = previous else { return replace(current.whole()) };
    let Some(region) = current.difference(previous) else {
        return Ok(Patch { kind: PatchKind::Unchanged, ..replace(Region::FIRST_PIXEL)? });
    };
    let patch = replace(region)?;
    // If the new pixels are opaque, the unchanged ones can be left out, which is often smaller.
    let mut pairs = current.pixels_in(region).zip(previous.pixels_in(region));
    if pairs.all(|(new, old)| new == old || new[ALPHA] == u8::MAX) {
        let data = compress(&current.changes_in(region, previous), region)?;
        if data.len() < patch.data.len() {
            return Ok(Patch { region, data, kind: PatchKind::Over, delay });
        }
    }
    Ok(patch)
}

/// Returns the filtered and compressed rows of an image.
///
/// The encoder compresses a file's frames one after another. To do it on any thread, each frame is
/// encoded as a file of its own, and the data is taken out of that.
fn compress(pixels: &[[u8; 4]], region: Region) -> Result<Vec<u8>, Error> {
    let mut file = Vec::new();
    let mut encoder = Encoder::new(&mut file, region.width, region.height);
    encoder.set_color(ColorType::Rgba);
    encoder.set_deflate_compression(DeflateCompression::Level(COMPRESSION_LEVEL));
    let mut writer = encoder.write_header().map_err(Error::encode)?;
    writer.write_image_data(pixels.as_flattened()).map_err(Error::encode)?;
    writer.finish().map_err(Error::encode)?;

    let mut data = Vec::new();
    let mut chunks = &file[SIGNATURE_SIZE..];
    while let Some((header, rest)) = chunks.split_first_chunk::<CHUNK_HEADER_SIZE>() {
        let [length, chunk_type] = header.as_chunks::<4>().0 else { break };
        let (body, rest) = rest.split_at(u32::from_be_bytes(*length) as usize);
        if *chunk_type == chunk::IDAT.0 {
            data.extend_from_slice(body);
        }
        chunks = &rest[CHECKSUM_SIZE..];
    }
    Ok(data)
}

/// Returns the bytes of the file. Zero `plays` loop forever.
pub(super) fn write(
    patches: &[Patch],
    [width, height]: [u32; 2],
    ticks_per_second: u16,
    plays: u16,
) -> Result<Vec<u8>, EncodingError> {
    let mut file = Vec::new();
    let mut encoder = Encoder::new(&mut file, width, height);
    encoder.set_color(ColorType::Rgba);
    encoder.set_animated(patches.len() as u32, plays.into())?;
    let mut writer = encoder.write_header()?;
    let mut sequence_number = 0;
    for (index, patch) in patches.iter().enumerate() {
        let control = FrameControl {
            sequence_number,
            width: patch.region.width,
            height: patch.region.height,
            x_offset: patch.region.x,
            y_offset: patch.region.y,
            delay_num: patch.delay,
            delay_den: ticks_per_second,
            blend_op: if patch.kind == PatchKind::Over { BlendOp::Over } else { BlendOp::Source },
            ..FrameControl::default()
        };
        let mut control_chunk = Vec::new();
        control.encode(&mut control_chunk)?;
        let body = &control_chunk[CHUNK_HEADER_SIZE..control_chunk.len() - CHECKSUM_SIZE];
        writer.write_chunk(chunk::fcTL, body)?;
        sequence_number += 1;
        if index == 0 {
            writer.write_chunk(chunk::IDAT, &patch.data)?;
        } else {
            let body = [&sequence_number.to_be_bytes(), patch.data.as_slice()].concat();
            writer.write_chunk(chunk::fdAT, &body)?;
            sequence_number += 1;
        }
    }
    writer.finish()?;
    Ok(file)
}
