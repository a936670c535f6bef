use super::cursor::{BitWriter, Bits, Cursor, ParseResult, signed_width};
use crate::geom::{Fixed, OutOfRange, StoredMatrix};

/// A MATRIX record: the values, and exactly how they were written.
///
/// One matrix has many encodings, and real files use wasteful ones. A record that was read
/// writes the same bytes back; a [`new`](Self::new) one takes the shortest form.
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
    /// The name that the format gives it.
    pub name: &'static str,
    /// How many bits it takes.
    pub width: u32,
    /// Its value.
    pub value: i32,
}

impl MatrixRecord {
    /// The shortest record of a matrix. Fails if a term needs more than 31 bits.
    pub fn new(matrix: StoredMatrix) -> Result<Self, OutOfRange> {
        matrix.check_range()?;
        let [a, b, c, d, tx, ty] = matrix.to_raw();
        let width = |first, second| signed_width(&[first, second]) as u8;
        Ok(Self {
            matrix,
            // Some readers take a scale of no bits for no scale at all, so zeros get one bit.
            scale_width: ([a, d] != [Fixed::ONE.0; 2]).then(|| width(a, d).max(1)),
            rotate_width: ([b, c] != [0; 2]).then(|| width(b, c)),
            translate_width: width(tx, ty),
            padding: 0,
        })
    }

    /// The record at the start of `bytes`, or `None` if they end before it does.
    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        Self::read(&mut Cursor::new(bytes, 0..bytes.len())).ok()
    }

    #[inline(always)]
    pub(crate) fn read(cursor: &mut Cursor<'_>) -> ParseResult<Self> {
        /// A flag, and if it is set a width and two values.
        #[inline(always)]
        fn optional_pair(bits: &mut Bits<'_>, absent: i32) -> (Option<u8>, (i32, i32)) {
            let head = (bits.peek() >> 58) as u8;
            if head < 32 {
                bits.skip(1);
                return (None, (absent, absent));
            }
            bits.skip(6);
            (Some(head - 32), bits.signed_pair(u32::from(head - 32)))
        }
        let mut bits = cursor.start_bits();
        let (scale_width, (a, d)) = optional_pair(&mut bits, Fixed::ONE.0);
        let (rotate_width, (b, c)) = optional_pair(&mut bits, 0);
        let translate_width = bits.unsigned(5) as u8;
        let (tx, ty) = bits.signed_pair(translate_width.into());
        let (matrix, padding) = (StoredMatrix::from_raw([a, b, c, d, tx, ty]), bits.padding());
        cursor.finish_bits(&bits)?;
        Ok(Self { matrix, scale_width, rotate_width, translate_width, padding })
    }

    /// The six values.
    pub const fn matrix(&self) -> StoredMatrix {
        self.matrix
    }

    /// How many bytes the record takes: 1 to 26.
    pub fn size(&self) -> usize {
        self.unpadded_width().div_ceil(8) as usize
    }

    /// The record's bytes.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut writer = BitWriter::default();
        self.fields().for_each(|field| writer.put(field.value, field.width));
        writer.bytes
    }

    /// The bit fields in the order of the file, with the padding last.
    pub fn fields(&self) -> impl Iterator<Item = Field> + use<> {
        let field = |name, width, value| Field { name, width, value };
        let flag = |name, width: Option<u8>| field(name, 1, width.is_some().into());
        let pair = |names: [&'static str; 3], width: Option<u8>, first, second| {
            width.into_iter().flat_map(move |width| {
                let bits = u32::from(width);
                let count = field(names[0], 5, width.into());
                [count, field(names[1], bits, first), field(names[2], bits, second)]
            })
        };
        let [a, b, c, d, tx, ty] = self.matrix.to_raw();
        let translate = ["NTranslateBits", "TranslateX", "TranslateY"];
        [flag("HasScale", self.scale_width)]
            .into_iter()
            .chain(pair(["NScaleBits", "ScaleX", "ScaleY"], self.scale_width, a, d))
            .chain([flag("HasRotate", self.rotate_width)])
            .chain(pair(["NRotateBits", "RotateSkew0", "RotateSkew1"], self.rotate_width, b, c))
            .chain(pair(translate, Some(self.translate_width), tx, ty))
            .chain([field(
                "padding",
                self.unpadded_width().wrapping_neg() % 8,
                self.padding.into(),
            )])
    }

    fn unpadded_width(&self) -> u32 {
        let pair = |width: Option<u8>| width.map_or(0, |width| 5 + 2 * u32::from(width));
        2 + pair(self.scale_width) + pair(self.rotate_width) + pair(Some(self.translate_width))
    }
}
