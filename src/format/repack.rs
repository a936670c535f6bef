//! Compressing an edited movie in the same way as the file that it came from.

use std::io::{self, Write};

use lzma_rust2::{LzmaOptions, LzmaWriter};

use super::container::{self, HEADER, Packed, Signature};
use super::error::Error;
use super::redeflate;
use crate::Limits;

/// The zlib headers for a 32 KiB window, from the fastest level to the best.
const ZLIB_HEADERS: [[u8; 2]; 4] = [[0x78, 0x01], [0x78, 0x5e], [0x78, 0x9c], BEST_ZLIB_HEADER];
const BEST_ZLIB_HEADER: [u8; 2] = [0x78, 0xda];

const LZMA_PRESET: u32 = 6;
const MIN_LZMA_DICTIONARY: u32 = 4096;
/// The properties byte is `(pb * 5 + lp) * 9 + lc`, and `pb` is at most 4.
const MAX_LZMA_PROPERTIES: u8 = 224;

/// Returns the file for `data`, with the compression and the trailing bytes of `original`.
///
/// Should the encoder fail, the result is the same movie without compression.
pub(super) fn compress_like(original: &Packed, signature: Signature, data: &[u8]) -> Vec<u8> {
    let (header, body) = data.split_at(HEADER);
    let old_stream = &original.file[HEADER..original.stream_end];
    let mut file = header.to_vec();
    let result = match signature {
        Signature::Zws => append_lzma(old_stream, body, &mut file),
        _ => append_zlib(old_stream, body, &mut file),
    };
    if result.is_err() {
        let plain = if signature == Signature::Cfx { Signature::Gfx } else { Signature::Fws };
        let letters = plain.name().as_bytes();
        return [letters, &data[letters.len()..]].concat();
    }
    file.extend_from_slice(&original.file[original.stream_end..]);
    file
}

/// Checks that `file` decompresses to exactly `data`, without any damage.
pub(super) fn verify(file: &[u8], signature: Signature, data: &[u8]) -> Result<(), Error> {
    let fail = |cause: &str| Err(Error::Recompression(cause.to_owned()));
    if file.get(..HEADER) != data.get(..HEADER) {
        return fail("its header has changed");
    }
    let limits = Limits { body_bytes: (data.len() - HEADER) as u64, ..Limits::default() };
    let Ok(unpacked) = container::unpack(file.to_vec(), signature, &limits) else {
        return fail("it decompresses to too many bytes");
    };
    if let Some(damage) = unpacked.irregularities.iter().find(|found| found.is_damage()) {
        return fail(&damage.to_string());
    }
    if unpacked.data != data {
        return fail("it decompresses to different bytes");
    }
    Ok(())
}

fn append_zlib(old_stream: &[u8], body: &[u8], file: &mut Vec<u8>) -> io::Result<()> {
    let old_header = ZLIB_HEADERS.into_iter().find(|header| old_stream.starts_with(header));
    let header = old_header.unwrap_or(BEST_ZLIB_HEADER);
    file.extend(header);
    redeflate::append(old_stream.get(header.len()..).unwrap_or_default(), body, file)?;
    file.extend(zlib_rs::adler32::adler32(1, body).to_be_bytes());
    Ok(())
}

fn append_lzma(old_stream: &[u8], body: &[u8], file: &mut Vec<u8>) -> io::Result<()> {
    let mut options = LzmaOptions::with_preset(LZMA_PRESET);
    let mut dictionary_size = options.dict_size;
    if let Some((old, _)) = container::LzmaHeader::split(old_stream)
        && old.properties <= MAX_LZMA_PROPERTIES
    {
        let properties = u32::from(old.properties);
        options.lc = properties % 9;
        options.lp = properties / 9 % 5;
        options.pb = properties / 45;
        dictionary_size = old.dictionary_size.max(MIN_LZMA_DICTIONARY);
    }
    // The file declares the old dictionary size, but the encoder allocates only what it can use.
    let useful_size = (body.len() as u32).max(MIN_LZMA_DICTIONARY);
    options.dict_size = options.dict_size.min(dictionary_size).min(useful_size);
    let mut writer = LzmaWriter::new_no_header(Vec::new(), &options, true)?;
    writer.write_all(body)?;
    let stream = writer.finish()?;
    file.extend((stream.len() as u32).to_le_bytes());
    file.push(options.get_props());
    file.extend(dictionary_size.to_le_bytes());
    file.extend(stream);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn verification_rejects_a_corrupt_or_different_stream() {
        for signature in [Signature::Cws, Signature::Cfx, Signature::Zws] {
            let mut data = [signature.name().as_bytes(), &[10], &5008u32.to_le_bytes()].concat();
            data.extend((0..5000u32).map(|index| (index * index % 251) as u8));
            let original = Packed { file: data[..HEADER].to_vec(), stream_end: HEADER };
            let file = compress_like(&original, signature, &data);
            assert_eq!(verify(&file, signature, &data), Ok(()));

            let is_rejected = |file: &[u8], data: &[u8]| {
                matches!(verify(file, signature, data), Err(Error::Recompression(_)))
            };
            let mut corrupt = file.clone();
            corrupt[file.len() / 2] ^= 0x10;
            assert!(is_rejected(&corrupt, &data));
            assert!(is_rejected(&file[..file.len() / 2], &data));
            assert!(is_rejected(&file, &data[..data.len() - 1]));
            data[100] ^= 1;
            assert!(is_rejected(&file, &data));
        }
    }
}
