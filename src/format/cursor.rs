//! Reading bytes and bits from a part of a movie. Offsets always count from the movie's start.

use std::fmt;
use std::ops::Range;

/// Why a record could not be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ParseError {
    CutShort,
    FillType(u8),
    FilterType(u8),
    NestedTooDeeply,
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::CutShort => f.write_str("it ends in the middle of a record"),
            Self::FillType(kind) => write!(f, "it has a fill of unknown type {kind:#04x}"),
            Self::FilterType(kind) => write!(f, "it has a filter of unknown type {kind}"),
            Self::NestedTooDeeply => {
                f.write_str("it lies inside too many other sprite definitions")
            }
        }
    }
}

pub(crate) type ParseResult<T> = Result<T, ParseError>;

/// Where some bytes lie in a movie.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        // Opening a movie refuses bodies whose offsets would not fit.
        Self { start: start as u32, end: end as u32 }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    /// The whole movie, so that a bit reader can load eight bytes at once near a tag's end.
    data: &'a [u8],
    at: usize,
    end: usize,
}

impl<'a> Cursor<'a> {
    #[inline(always)]
    pub fn new(data: &'a [u8], range: Range<usize>) -> Self {
        Self { data, at: range.start, end: range.end }
    }

    #[inline(always)]
    pub fn offset(&self) -> usize {
        self.at
    }

    #[inline(always)]
    pub fn remaining(&self) -> usize {
        self.end.saturating_sub(self.at)
    }

    pub fn rest(&self) -> &'a [u8] {
        self.data.get(self.at..self.end).unwrap_or_default()
    }

    /// From an earlier offset up to here.
    #[inline(always)]
    pub fn since(&self, start: usize) -> Span {
        Span::new(start, self.at)
    }

    #[inline(always)]
    pub fn skip(&mut self, count: usize) -> ParseResult<()> {
        if count > self.remaining() {
            return Err(ParseError::CutShort);
        }
        self.at += count;
        Ok(())
    }

    #[inline(always)]
    pub fn array<const N: usize>(&mut self) -> ParseResult<[u8; N]> {
        let start = self.at;
        self.skip(N)?;
        self.data.get(start..).and_then(<[u8]>::first_chunk).copied().ok_or(ParseError::CutShort)
    }

    #[inline(always)]
    pub fn u8(&mut self) -> ParseResult<u8> {
        self.array().map(u8::from_le_bytes)
    }

    #[inline(always)]
    pub fn u16(&mut self) -> ParseResult<u16> {
        self.array().map(u16::from_le_bytes)
    }

    #[inline(always)]
    pub fn u32(&mut self) -> ParseResult<u32> {
        self.array().map(u32::from_le_bytes)
    }

    /// Up to five bytes of seven bits each, low group first.
    pub fn varint(&mut self) -> ParseResult<u32> {
        let mut value = 0;
        for shift in (0..35).step_by(7) {
            let byte = self.u8()?;
            value |= u32::from(byte & 0x7f) << shift;
            if byte & 0x80 == 0 {
                break;
            }
        }
        Ok(value)
    }

    /// The bytes up to a zero, which is passed over.
    pub fn string(&mut self) -> ParseResult<Span> {
        let length = self.rest().iter().position(|&byte| byte == 0).ok_or(ParseError::CutShort)?;
        let span = Span::new(self.at, self.at + length);
        self.at += length + 1;
        Ok(span)
    }

    /// Reads a field only if its flag is set.
    #[inline(always)]
    pub fn when<T>(
        &mut self,
        flag: bool,
        read: impl FnOnce(&mut Self) -> ParseResult<T>,
    ) -> ParseResult<Option<T>> {
        if flag { read(self).map(Some) } else { Ok(None) }
    }

    /// Reads bit fields, then goes on at the next byte boundary.
    #[inline(always)]
    pub fn bits<T>(&mut self, read: impl FnOnce(&mut Bits<'a>) -> T) -> ParseResult<T> {
        let mut bits = self.start_bits();
        let value = read(&mut bits);
        self.finish_bits(&bits).map(|()| value)
    }

    #[inline(always)]
    pub fn start_bits(&self) -> Bits<'a> {
        Bits { data: self.data, at: self.at as u64 * 8, end: self.end as u64 * 8 }
    }

    #[inline(always)]
    pub fn finish_bits(&mut self, bits: &Bits<'_>) -> ParseResult<()> {
        if bits.is_past_end() {
            return Err(ParseError::CutShort);
        }
        self.at = bits.at.div_ceil(8) as usize;
        Ok(())
    }
}

/// Bit fields, most significant bit first. Reading past the end is noticed once, afterwards.
pub(crate) struct Bits<'a> {
    data: &'a [u8],
    at: u64,
    end: u64,
}

impl Bits<'_> {
    /// At least the next 57 bits, in the top of the result.
    #[inline(always)]
    pub fn peek(&self) -> u64 {
        let start = (self.at / 8) as usize;
        let whole = self.data.get(start..start + 8).and_then(<[u8]>::first_chunk).copied();
        let window = whole.unwrap_or_else(|| zero_padded(self.data, start));
        u64::from_be_bytes(window) << (self.at % 8)
    }

    #[inline(always)]
    pub fn skip(&mut self, width: u32) {
        self.at += u64::from(width);
    }

    #[inline(always)]
    pub fn unsigned(&mut self, width: u32) -> u32 {
        let value = self.peek() >> 32 >> (32 - width);
        self.skip(width);
        value as u32
    }

    /// Two signed fields of one width, in one load where both fit.
    #[inline(always)]
    pub fn signed_pair(&mut self, width: u32) -> (i32, i32) {
        if !(1..=28).contains(&width) {
            return (self.signed(width), self.signed(width));
        }
        let window = self.peek() as i64;
        self.skip(2 * width);
        ((window >> (64 - width)) as i32, (window << width >> (64 - width)) as i32)
    }

    #[inline(always)]
    pub fn signed(&mut self, width: u32) -> i32 {
        let value = self.peek() as i64 >> 32 >> (32 - width);
        self.skip(width);
        if width == 0 { 0 } else { value as i32 }
    }

    #[inline(always)]
    pub fn flag(&mut self) -> bool {
        self.unsigned(1) == 1
    }

    /// The bits up to the next byte boundary.
    #[inline(always)]
    pub fn padding(&mut self) -> u8 {
        self.unsigned((self.at.wrapping_neg() % 8) as u32) as u8
    }

    #[inline(always)]
    pub fn is_past_end(&self) -> bool {
        self.at > self.end
    }
}

#[cold]
fn zero_padded(data: &[u8], start: usize) -> [u8; 8] {
    let tail = data.get(start..).unwrap_or_default();
    let mut window = [0; 8];
    window[..tail.len()].copy_from_slice(tail);
    window
}

/// The counterpart of [`Bits`]. The last byte is padded with zeros.
#[derive(Default)]
pub(crate) struct BitWriter {
    pub bytes: Vec<u8>,
    written: usize,
}

impl BitWriter {
    /// Writes the low `width` bits of `value`.
    pub fn put(&mut self, value: i32, width: u32) {
        for bit in (0..width).rev() {
            self.bytes.resize(self.written / 8 + 1, 0);
            self.bytes[self.written / 8] |= ((value >> bit & 1) as u8) << (7 - self.written % 8);
            self.written += 1;
        }
    }
}

/// The fewest bits that hold all the values in two's complement; none if they are all zero.
pub(crate) fn signed_width(values: &[i32]) -> u32 {
    let width =
        |&value: &i32| if value == 0 { 0 } else { 33 - (value ^ value >> 31).leading_zeros() };
    values.iter().map(width).max().unwrap_or(0)
}
