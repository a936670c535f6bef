//! The MATRIX record.

use super::cursor::{BitWriter, Bits, Cursor, ParseResult, signed_width};
use crate::geom::{Fixed, OutOfRange, StoredMatrix};

/// The size in bits of the field that gives the width of a pair of values.
const WIDTH_BITS: u32 = 5;
/// Two flags, three widths, six values and the padding.
const MAX_FIELDS: usize = 12;

/// A MATRIX record: the six values of a matrix, together with the bit widths that they were stored
/// with.
///
/// One matrix has many encodings, and real files use wasteful ones. A record that was parsed writes
/// the same bytes back, and one made by [`new`](Self::new) uses the shortest encoding.
///
/// ```
/// use swfgeom::format::MatrixRecord;
///
/// let wasteful = [0x20, 0x00, 0x28, 0x00, 0x00];
/// let record = MatrixRecord::from_bytes(&wasteful).unwrap();
/// assert_eq!(record.matrix().tx.0, 20);
/// assert_eq!(record.to_bytes(), wasteful);
/// assert_eq!(MatrixRecord::new(record.matrix())?.to_bytes(), [0x0c, 0xa0, 0x00]);
/// # Ok::<(), swfgeom::geom::OutOfRange>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MatrixRecord {
    matrix: StoredMatrix,
    scale_width: Option<u8>,
    rotate_width: Option<u8>,
    translate_width: u8,
    padding: u8,
}

/// One bit field of a [`MatrixRecord`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Field {
    /// The field's name in the SWF specification, such as `NScaleBits`.
    pub name: &'static str,
    /// The field's size in bits.
    pub width: u32,
    /// The stored integer.
    pub value: i32,
}

impl MatrixRecord {
    /// Returns the shortest record for a matrix.
    ///
    /// # Errors
    ///
    /// Returns [`OutOfRange`] if a value needs more than 31 bits.
    pub fn new(matrix: StoredMatrix) -> Result<Self, OutOfRange> {
        matrix.check_range()?;
        let [a, b, c, d, tx, ty] = matrix.to_raw();
        let width = |first, second| signed_width(&[first, second]) as u8;
        Ok(Self {
            matrix,
            // Some parsers treat a scale that is 0 bits wide as absent, so a zero scale gets one bit.
            scale_width: ([a, d] != [Fixed::ONE.0; 2]).then(|| width(a, d).max(1)),
            rotate_width: ([b, c] != [0; 2]).then(|| width(b, c)),
            translate_width: width(tx, ty),
            padding: 0,
        })
    }

    /// Parses the record at the start of `bytes`, or returns `None` if they are too short.
    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        Self::read(&mut Cursor::new(bytes, 0..bytes.len())).ok()
    }

    #[inline(always)]
    pub(crate) fn read(cursor: &mut Cursor<'_>) -> ParseResult<Self> {
        /// Reads a flag and, if it is set, a width and two values. Otherwise both are `default`.
        #[inline(always)]
        fn optional_pair(bits: &mut Bits<'_>, default: i32) -> (Option<u8>, (i32, i32)) {
            const FLAG: u8 = 1 << WIDTH_BITS;
            let flag_and_width = (bits.peek() >> (u64::BITS - 1 - WIDTH_BITS)) as u8;
            if flag_and_width < FLAG {
                bits.skip(1);
                return (None, (default, default));
            }
            bits.skip(1 + WIDTH_BITS);
            let width = flag_and_width - FLAG;
            (Some(width), bits.signed_pair(width.into()))
        }
        let mut bits = cursor.start_bits();
        let (scale_width, (a, d)) = optional_pair(&mut bits, Fixed::ONE.0);
        let (rotate_width, (b, c)) = optional_pair(&mut bits, 0);
        let translate_width = bits.unsigned(WIDTH_BITS) as u8;
        let (tx, ty) = bits.signed_pair(translate_width.into());
        let matrix = StoredMatrix::from_raw([a, b, c, d, tx, ty]);
        let padding = bits.padding();
        cursor.finish_bits(&bits)?;
        Ok(Self { matrix, scale_width, rotate_width, translate_width, padding })
    }

    /// Moves past a record without decoding its values. It fails exactly where `read` does.
    #[inline(always)]
    pub(crate) fn skip(cursor: &mut Cursor<'_>) -> ParseResult<()> {
        #[inline(always)]
        fn skip_optional_pair(bits: &mut Bits<'_>) {
            const FLAG: u32 = 1 << WIDTH_BITS;
            let flag_and_width = (bits.peek() >> (u64::BITS - 1 - WIDTH_BITS)) as u32;
            let pair = flag_and_width.checked_sub(FLAG).map_or(0, |width| WIDTH_BITS + 2 * width);
            bits.skip(1 + pair);
        }
        let mut bits = cursor.start_bits();
        skip_optional_pair(&mut bits);
        skip_optional_pair(&mut bits);
        let translate_width = bits.unsigned(WIDTH_BITS);
        bits.skip(2 * translate_width);
        cursor.finish_bits(&bits)
    }

    /// Returns the matrix that the record stores.
    pub const fn matrix(&self) -> StoredMatrix {
        self.matrix
    }

    /// Returns the size of the record, which is 1 to 26 bytes.
    pub fn size(&self) -> usize {
        self.unpadded_width().div_ceil(8) as usize
    }

    /// Encodes the record.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut writer = BitWriter::default();
        for field in self.fields() {
            writer.put(field.value, field.width);
        }
        writer.bytes
    }

    /// Returns the bit fields in file order. The last one is the padding up to the next byte.
    pub fn fields(&self) -> impl Iterator<Item = Field> + use<> {
        let [a, b, c, d, tx, ty] = self.matrix.to_raw();
        let mut fields = Vec::with_capacity(MAX_FIELDS);
        let mut push = |name, width, value| fields.push(Field { name, width, value });
        push("HasScale", 1, self.scale_width.is_some().into());
        if let Some(width) = self.scale_width {
            push("NScaleBits", WIDTH_BITS, width.into());
            push("ScaleX", width.into(), a);
            push("ScaleY", width.into(), d);
        }
        push("HasRotate", 1, self.rotate_width.is_some().into());
        if let Some(width) = self.rotate_width {
            push("NRotateBits", WIDTH_BITS, width.into());
            push("RotateSkew0", width.into(), b);
            push("RotateSkew1", width.into(), c);
        }
        push("NTranslateBits", WIDTH_BITS, self.translate_width.into());
        push("TranslateX", self.translate_width.into(), tx);
        push("TranslateY", self.translate_width.into(), ty);
        let used_bits = self.unpadded_width();
        push("padding", used_bits.next_multiple_of(8) - used_bits, self.padding.into());
        fields.into_iter()
    }

    /// Returns the size of the record in bits, without its padding.
    fn unpadded_width(&self) -> u32 {
        const FLAG_BITS: u32 = 2;
        let pair = |width: Option<u8>| width.map_or(0, |width| WIDTH_BITS + 2 * u32::from(width));
        FLAG_BITS
            + pair(self.scale_width)
            + pair(self.rotate_width)
            + pair(Some(self.translate_width))
    }
}
