//! The CXFORM records, and blend modes.

use std::ops::Mul;

use super::cursor::{BitWriter, Cursor, ParseResult, signed_width};

/// The number of channels in a CXFORM record, which has no alpha.
pub(crate) const RGB: usize = 3;
/// The number of channels in a CXFORMWITHALPHA record.
pub(crate) const RGBA: usize = 4;

/// The factor 1.0 in 8.8 fixed point.
const ONE: i16 = 256;
/// The size in bits of the field that gives the width of the terms.
const WIDTH_BITS: u32 = 4;

/// A colour transform, which changes each of red, green, blue and alpha to `channel * multiply /
/// 256 + add`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(align(8))]
#[doc(alias("cxform", "tint"))]
pub struct ColorTransform {
    /// The factors for red, green, blue and alpha, where 256 leaves a channel unchanged.
    pub multiply: [i16; 4],
    /// The offsets for red, green, blue and alpha, where a channel runs from 0 to 255.
    pub add: [i16; 4],
}

impl ColorTransform {
    /// The transform that changes nothing.
    pub const IDENTITY: Self = Self { multiply: [ONE; 4], add: [0; 4] };

    /// Returns the alpha factor as ActionScript 3 reports it, where 1 is opaque.
    #[doc(alias = "opacity")]
    pub fn alpha(self) -> f64 {
        f64::from(self.multiply[3]) / f64::from(ONE)
    }

    /// Transforms a colour that is not premultiplied, and clamps each channel to 0 to 255.
    pub fn apply(self, rgba: [u8; 4]) -> [u8; 4] {
        std::array::from_fn(|index| self.channel(index, rgba[index].into()).clamp(0, 255) as u8)
    }

    /// Transforms the value of one channel, without clamping it.
    fn channel(self, index: usize, value: i16) -> i32 {
        ((i32::from(value) * i32::from(self.multiply[index])) >> 8) + i32::from(self.add[index])
    }

    /// Returns the shortest record with [`RGB`] or [`RGBA`] channels, or `None` if a term needs
    /// more than 15 bits.
    pub(crate) fn write(self, channels: usize) -> Option<Vec<u8>> {
        let has_multiply = self.multiply != Self::IDENTITY.multiply;
        let has_add = self.add != Self::IDENTITY.add;
        let mut terms = Vec::new();
        if has_multiply {
            terms.extend_from_slice(&self.multiply.map(i32::from)[..channels]);
        }
        if has_add {
            terms.extend_from_slice(&self.add.map(i32::from)[..channels]);
        }
        let width = signed_width(&terms);
        if width >= 1 << WIDTH_BITS {
            return None;
        }
        let mut writer = BitWriter::default();
        writer.put(has_add.into(), 1);
        writer.put(has_multiply.into(), 1);
        writer.put(width as i32, WIDTH_BITS);
        for term in terms {
            writer.put(term, width);
        }
        Some(writer.bytes)
    }

    /// Moves past a record without decoding its terms. It fails exactly where `read` does.
    #[inline(always)]
    pub(crate) fn skip(cursor: &mut Cursor<'_>, channels: usize) -> ParseResult<()> {
        let mut bits = cursor.start_bits();
        let flags_and_width = bits.unsigned(2 + WIDTH_BITS);
        let has_add = flags_and_width >> (WIDTH_BITS + 1);
        let has_multiply = (flags_and_width >> WIDTH_BITS) & 1;
        let width = flags_and_width % (1 << WIDTH_BITS);
        bits.skip((has_add + has_multiply) * channels as u32 * width);
        cursor.finish_bits(&bits)
    }

    /// Reads a record with [`RGB`] or [`RGBA`] channels.
    #[inline]
    pub(crate) fn read(cursor: &mut Cursor<'_>, channels: usize) -> ParseResult<Self> {
        cursor.bits(|bits| {
            let has_add = bits.flag();
            let has_multiply = bits.flag();
            let width = bits.unsigned(WIDTH_BITS);
            let mut terms = |present: bool, default: i32| {
                if !present {
                    return [default as i16; 4];
                }
                let (red, green) = bits.signed_pair(width);
                let (blue, alpha) = if channels == RGBA {
                    bits.signed_pair(width)
                } else {
                    (bits.signed(width), default)
                };
                [red as i16, green as i16, blue as i16, alpha as i16]
            };
            Self { multiply: terms(has_multiply, ONE.into()), add: terms(has_add, 0) }
        })
    }
}

impl Default for ColorTransform {
    fn default() -> Self {
        Self::IDENTITY
    }
}

impl Mul for ColorTransform {
    type Output = Self;

    /// Combines a parent's transform with its child's. The child's is applied first.
    fn mul(self, child: Self) -> Self {
        let saturate = |term: i32| term.clamp(i16::MIN.into(), i16::MAX.into()) as i16;
        let factors = Self { add: [0; 4], ..self };
        Self {
            multiply: std::array::from_fn(|index| {
                saturate(factors.channel(index, child.multiply[index]))
            }),
            add: std::array::from_fn(|index| saturate(self.channel(index, child.add[index]))),
        }
    }
}

/// How a display object's colours are combined with the background. The names are those of
/// `flash.display.BlendMode`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BlendMode {
    /// Draws the object over the background.
    #[default]
    Normal,
    /// Draws the object into a separate layer first, and then draws that over the background.
    Layer,
    /// Multiplies the two colours, which darkens.
    Multiply,
    /// Multiplies the complements of the two colours, which lightens.
    Screen,
    /// Keeps the lighter value of each channel.
    Lighten,
    /// Keeps the darker value of each channel.
    Darken,
    /// Takes the absolute difference of the two colours.
    Difference,
    /// Adds the two colours.
    Add,
    /// Subtracts the object's colour from the background.
    Subtract,
    /// Inverts the background.
    Invert,
    /// Applies the object's alpha to the enclosing layer.
    Alpha,
    /// Erases the enclosing layer where the object is opaque.
    Erase,
    /// Multiplies where the background is dark, and screens where it is light.
    Overlay,
    /// Multiplies where the object is dark, and screens where it is light.
    HardLight,
}

impl BlendMode {
    /// The modes and their names, in the order of their codes, which start at 1.
    const ALL: [(Self, &'static str); 14] = [
        (Self::Normal, "normal"),
        (Self::Layer, "layer"),
        (Self::Multiply, "multiply"),
        (Self::Screen, "screen"),
        (Self::Lighten, "lighten"),
        (Self::Darken, "darken"),
        (Self::Difference, "difference"),
        (Self::Add, "add"),
        (Self::Subtract, "subtract"),
        (Self::Invert, "invert"),
        (Self::Alpha, "alpha"),
        (Self::Erase, "erase"),
        (Self::Overlay, "overlay"),
        (Self::HardLight, "hardlight"),
    ];

    /// Reads the code of a mode. Zero and unknown codes mean `Normal`.
    pub(crate) fn read(cursor: &mut Cursor<'_>) -> ParseResult<Self> {
        let index = usize::from(cursor.u8()?).saturating_sub(1);
        Ok(Self::ALL.get(index).map_or(Self::Normal, |&(mode, _)| mode))
    }

    /// Returns the name that ActionScript uses, such as `hardlight`.
    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].1
    }
}
