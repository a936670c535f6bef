//! Encodes painted rows as a PNG file.

use std::io::Write;

use png::{ColorType, DeflateCompression, Filter};

use crate::draw::Error;
use crate::format::art::paint::Rgba;

/// Beside level 6 with adaptive filters, this takes half the time and makes files a sixth larger.
/// Level 1 saves another quarter of the time, and makes them two thirds larger.
const COMPRESSION: DeflateCompression = DeflateCompression::Level(2);
/// Most of a painted picture is the same as the row above it.
const FILTER: Filter = Filter::Up;
const CHUNK_BYTES: usize = 1 << 16;

/// Returns a PNG file. `paint` passes all the rows of the picture to its argument, from the top, a
/// few at a time and without premultiplied alpha. The file of an opaque picture has no alpha channel.
pub(super) fn encode(
    [width, height]: [u32; 2],
    is_opaque: bool,
    paint: impl FnOnce(&mut dyn FnMut(&[Rgba])) -> Result<(), Error>,
) -> Result<Vec<u8>, Error> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width, height);
    encoder.set_color(if is_opaque { ColorType::Rgb } else { ColorType::Rgba });
    encoder.set_deflate_compression(COMPRESSION);
    encoder.set_filter(FILTER);
    let mut writer = encoder.write_header().map_err(failure)?;
    let mut stream = writer.stream_writer_with_size(CHUNK_BYTES).map_err(failure)?;

    let mut rgb_row = vec![[0; 3]; if is_opaque { width as usize } else { 0 }];
    let mut write_row = |row: &[Rgba]| {
        if !is_opaque {
            return stream.write_all(row.as_flattened());
        }
        drop_alpha(row, &mut rgb_row);
        stream.write_all(rgb_row.as_flattened())
    };
    let mut result = Ok(());
    paint(&mut |rows| {
        if result.is_ok() {
            result = rows.chunks(width as usize).try_for_each(&mut write_row);
        }
    })?;
    result.map_err(failure)?;
    stream.finish().map_err(failure)?;
    writer.finish().map_err(failure)?;
    Ok(file)
}

fn drop_alpha(row: &[Rgba], rgb_row: &mut [[u8; 3]]) {
    super::simd::vectorized(
        #[inline(always)]
        || {
            for (rgb, &[red, green, blue, _]) in rgb_row.iter_mut().zip(row) {
                *rgb = [red, green, blue];
            }
        },
    );
}

fn failure(error: impl ToString) -> Error {
    Error::Paint(error.to_string())
}
