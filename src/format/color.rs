//! The CXFORM records, and blend modes.

use std::ops::Mul;

use super::cursor::{BitWriter, Cursor, ParseResult, signed_width};

/// What happens to red, green, blue and alpha: `channel * multiply / 256 + add`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(align(8))]
pub struct ColorTransform {
    /// The factors, where 256 leaves a channel as it is.
    pub multiply: [i16; 4],
    /// The offsets, where a channel runs from 0 to 255.
    pub add: [i16; 4],
}

impl ColorTransform {
    /// The transform that changes nothing.
    pub const IDENTITY: Self = Self { multiply: [256; 4], add: [0; 4] };

    /// The alpha factor, as scripts read it: 1 is opaque.
    pub fn alpha(self) -> f64 {
        f64::from(self.multiply[3]) / 256.0
    }

    /// What becomes of a colour.
    pub fn apply(self, rgba: [u8; 4]) -> [u8; 4] {
        std::array::from_fn(|at| self.channel(at, rgba[at].into()).clamp(0, 255) as u8)
    }

    fn channel(self, at: usize, value: i16) -> i32 {
        ((i32::from(value) * i32::from(self.multiply[at])) >> 8) + i32::from(self.add[at])
    }

    /// The shortest CXFORM (3 channels) or CXFORMA (4), or `None` if a term needs more than 15 bits.
    pub(crate) fn write(self, channels: usize) -> Option<Vec<u8>> {
        let (has_multiply, has_add) =
            (self.multiply != Self::IDENTITY.multiply, self.add != Self::IDENTITY.add);
        let groups = [has_multiply.then_some(self.multiply), has_add.then_some(self.add)]
            .into_iter()
            .flatten();
        let terms: Vec<i32> =
            groups.flat_map(|group| group.into_iter().take(channels)).map(i32::from).collect();
        let (width, mut writer) = (signed_width(&terms), BitWriter::default());
        writer.put(has_add.into(), 1);
        writer.put(has_multiply.into(), 1);
        writer.put(width as i32, 4);
        terms.into_iter().for_each(|term| writer.put(term, width));
        (width < 16).then_some(writer.bytes)
    }

    /// Reads a CXFORM (3 channels) or a CXFORMA (4).
    #[inline]
    pub(crate) fn read(cursor: &mut Cursor<'_>, channels: usize) -> ParseResult<Self> {
        cursor.bits(|bits| {
            let (has_add, has_multiply, width) = (bits.flag(), bits.flag(), bits.unsigned(4));
            let mut terms = |present: bool, absent: i32| {
                if !present {
                    return [absent as i16; 4];
                }
                let (red, green) = bits.signed_pair(width);
                let (blue, alpha) = if channels == 4 {
                    bits.signed_pair(width)
                } else {
                    (bits.signed(width), absent)
                };
                [red as i16, green as i16, blue as i16, alpha as i16]
            };
            Self { multiply: terms(has_multiply, 256), add: terms(has_add, 0) }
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

    /// Parent times child: the child acts first.
    fn mul(self, child: Self) -> Self {
        let narrow = |term: i32| term.clamp(i16::MIN.into(), i16::MAX.into()) as i16;
        let factors = Self { add: [0; 4], ..self };
        Self {
            multiply: std::array::from_fn(|at| narrow(factors.channel(at, child.multiply[at]))),
            add: std::array::from_fn(|at| narrow(self.channel(at, child.add[at]))),
        }
    }
}

/// How an object mixes with what lies under it. The names are those of `flash.display.BlendMode`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BlendMode {
    /// Covers it.
    #[default]
    Normal,
    /// Covers it, after its own parts have been merged into one picture.
    Layer,
    /// Multiplies the colours.
    Multiply,
    /// Multiplies their complements.
    Screen,
    /// Keeps the lighter.
    Lighten,
    /// Keeps the darker.
    Darken,
    /// Takes their distance.
    Difference,
    /// Adds them.
    Add,
    /// Takes its colour away.
    Subtract,
    /// Inverts it.
    Invert,
    /// Gives its alpha to the layer around it.
    Alpha,
    /// Cuts itself out of the layer around it.
    Erase,
    /// Multiplies or screens, by the colour below.
    Overlay,
    /// Multiplies or screens, by its own colour.
    HardLight,
}

impl BlendMode {
    /// In the order of their codes, from 1.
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

    pub(crate) fn read(cursor: &mut Cursor<'_>) -> ParseResult<Self> {
        let index = usize::from(cursor.u8()?).saturating_sub(1);
        Ok(Self::ALL.get(index).map_or(Self::Normal, |&(mode, _)| mode))
    }

    /// The name that scripts use.
    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].1
    }
}
