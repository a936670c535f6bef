//! Decodes the first mipmap level of a DDS texture: DXT1, DXT3, DXT5, BC7 or uncompressed.

use std::ops::RangeInclusive;

use image::RgbaImage;

const MAGIC: &[u8] = b"DDS ";
const HEADER_SIZE: usize = 128;
/// The size of the extra header that follows when the FourCC is `DX10`.
const DX10_HEADER_SIZE: usize = 20;

/// The offsets of the header's fields from the start of the file.
mod offset {
    pub const HEIGHT: usize = 12;
    pub const WIDTH: usize = 16;
    pub const FORMAT_FLAGS: usize = 80;
    pub const FOUR_CC: usize = 84;
    pub const BITS_PER_PIXEL: usize = 88;
    pub const RED_MASK: usize = 92;
    pub const GREEN_MASK: usize = 96;
    pub const BLUE_MASK: usize = 100;
    pub const ALPHA_MASK: usize = 104;
    pub const DXGI_FORMAT: usize = 128;
}

/// The format flag that says that the FourCC field is in use.
const HAS_FOUR_CC: u32 = 0x04;

// Values of `DXGI_FORMAT`. Each format has a typeless, a linear and an sRGB variant.
const DXGI_R8G8B8A8: RangeInclusive<u32> = 27..=29;
const DXGI_BC1: RangeInclusive<u32> = 70..=72;
const DXGI_BC2: RangeInclusive<u32> = 73..=75;
const DXGI_BC3: RangeInclusive<u32> = 76..=78;
const DXGI_B8G8R8A8: [u32; 3] = [87, 90, 91];
const DXGI_BC7: RangeInclusive<u32> = 97..=99;

/// The bits of the red, green, blue and alpha channels in a little-endian pixel.
type ChannelMasks = [u32; 4];
const RGBA_MASKS: ChannelMasks = [0xff, 0xff00, 0xff_0000, 0xff00_0000];
const BGRA_MASKS: ChannelMasks = [0xff_0000, 0xff00, 0xff, 0xff00_0000];
const RGBA_SIZE: usize = 4;

/// A compressed block is a square of this many pixels on each side.
const BLOCK_SIDE: usize = 4;

struct BlockFormat {
    /// The size of a compressed block in bytes.
    size: usize,
    decode: fn(&[u8], &mut [u8], usize),
}

const BC1: BlockFormat = BlockFormat { size: 8, decode: bcdec_rs::bc1 };
const BC2: BlockFormat = BlockFormat { size: 16, decode: bcdec_rs::bc2 };
const BC3: BlockFormat = BlockFormat { size: 16, decode: bcdec_rs::bc3 };
const BC7: BlockFormat = BlockFormat { size: 16, decode: bcdec_rs::bc7 };

fn read_u32(file: &[u8], offset: usize) -> Option<u32> {
    file.get(offset..)?.first_chunk().copied().map(u32::from_le_bytes)
}

/// Returns the width and height, or `None` if the file is not a DDS texture or has no pixels.
pub(super) fn size(file: &[u8]) -> Option<[u32; 2]> {
    let size = [read_u32(file, offset::WIDTH)?, read_u32(file, offset::HEIGHT)?];
    (file.starts_with(MAGIC) && !size.contains(&0)).then_some(size)
}

/// Decodes the texture. Returns `None` if it is damaged or its format is not supported.
pub(super) fn decode(file: &[u8]) -> Option<RgbaImage> {
    let size = size(file)?;
    let data = file.get(HEADER_SIZE..)?;
    if read_u32(file, offset::FORMAT_FLAGS)? & HAS_FOUR_CC == 0 {
        let pixel_size = read_u32(file, offset::BITS_PER_PIXEL)? as usize / 8;
        let masks = [
            read_u32(file, offset::RED_MASK)?,
            read_u32(file, offset::GREEN_MASK)?,
            read_u32(file, offset::BLUE_MASK)?,
            read_u32(file, offset::ALPHA_MASK)?,
        ];
        return decode_uncompressed(data, size, pixel_size, masks);
    }
    match &read_u32(file, offset::FOUR_CC)?.to_le_bytes() {
        b"DXT1" => decode_blocks(data, size, BC1),
        b"DXT2" | b"DXT3" => decode_blocks(data, size, BC2),
        b"DXT4" | b"DXT5" => decode_blocks(data, size, BC3),
        b"DX10" => {
            decode_dxgi(data.get(DX10_HEADER_SIZE..)?, size, read_u32(file, offset::DXGI_FORMAT)?)
        }
        _ => None,
    }
}

fn decode_dxgi(data: &[u8], size: [u32; 2], format: u32) -> Option<RgbaImage> {
    if DXGI_R8G8B8A8.contains(&format) {
        decode_uncompressed(data, size, RGBA_SIZE, RGBA_MASKS)
    } else if DXGI_B8G8R8A8.contains(&format) {
        decode_uncompressed(data, size, RGBA_SIZE, BGRA_MASKS)
    } else if DXGI_BC1.contains(&format) {
        decode_blocks(data, size, BC1)
    } else if DXGI_BC2.contains(&format) {
        decode_blocks(data, size, BC2)
    } else if DXGI_BC3.contains(&format) {
        decode_blocks(data, size, BC3)
    } else if DXGI_BC7.contains(&format) {
        decode_blocks(data, size, BC7)
    } else {
        None
    }
}

fn decode_blocks(data: &[u8], [width, height]: [u32; 2], format: BlockFormat) -> Option<RgbaImage> {
    let columns = (width as usize).div_ceil(BLOCK_SIDE);
    let rows = (height as usize).div_ceil(BLOCK_SIDE);
    let data = data.get(..columns * rows * format.size)?;
    let padded_width = columns * BLOCK_SIDE;
    let padded_height = rows * BLOCK_SIDE;
    let pitch = padded_width * RGBA_SIZE;
    let mut pixels = vec![0; pitch * padded_height];
    for (index, block) in data.chunks_exact(format.size).enumerate() {
        let x = index % columns * BLOCK_SIDE;
        let y = index / columns * BLOCK_SIDE;
        (format.decode)(block, &mut pixels[y * pitch + x * RGBA_SIZE..], pitch);
    }
    let padded = RgbaImage::from_raw(padded_width as u32, padded_height as u32, pixels)?;
    Some(image::imageops::crop_imm(&padded, 0, 0, width, height).to_image())
}

fn decode_uncompressed(
    data: &[u8],
    [width, height]: [u32; 2],
    pixel_size: usize,
    masks: ChannelMasks,
) -> Option<RgbaImage> {
    if !(1..=RGBA_SIZE).contains(&pixel_size) {
        return None;
    }
    let pixel_count = width as usize * height as usize;
    let data = data.get(..pixel_count * pixel_size)?;
    let masks = match masks {
        // A greyscale or alpha-only texture has no green and blue masks.
        [grey, 0, 0, alpha] => [grey, grey, grey, alpha],
        _ => masks,
    };
    let mut pixels = Vec::with_capacity(pixel_count * RGBA_SIZE);
    for bytes in data.chunks_exact(pixel_size) {
        let mut padded = [0; RGBA_SIZE];
        padded[..pixel_size].copy_from_slice(bytes);
        let pixel = u32::from_le_bytes(padded);
        pixels.extend(masks.map(|mask| channel(pixel, mask)));
    }
    RgbaImage::from_raw(width, height, pixels)
}

/// Scales the masked bits of a pixel to a byte. A channel without bits is at its maximum.
fn channel(pixel: u32, mask: u32) -> u8 {
    if mask == 0 { u8::MAX } else { (u64::from(pixel & mask) * 255 / u64::from(mask)) as u8 }
}
