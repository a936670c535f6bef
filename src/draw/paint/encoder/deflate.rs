//! Writes literals and matches as a Deflate stream (RFC 1951) in zlib's wrapper.

use super::huffman::{Code, codes_for};

pub(super) const MIN_MATCH: usize = 3;
const MAX_MATCH: usize = 258;
pub(super) const MAX_DISTANCE: usize = 1 << 15;

/// It stands for Deflate with a window of 32 KiB and a fast compressor.
const ZLIB_HEADER: [u8; 2] = [0x78, 0x5e];
const DYNAMIC_BLOCK: u32 = 2;
const END_OF_BLOCK: usize = 256;
const FIRST_LENGTH_SYMBOL: usize = 257;
const LITERAL_AND_LENGTH_SYMBOLS: usize = 286;
const DISTANCE_SYMBOLS: usize = 30;
const MAX_CODE_LENGTH: u8 = 15;

/// A block's header lists the lengths of its code words, in a code of its own.
const HEADER_SYMBOL_ORDER: [usize; 19] =
    [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
const MIN_HEADER_SYMBOLS: usize = 4;
const MAX_HEADER_CODE_LENGTH: u8 = 7;
/// This symbol of the header stands for 11 to 138 lengths of zero.
const ZEROS_SYMBOL: usize = 18;
const MIN_ZEROS: usize = 11;
const MAX_ZEROS: usize = 138;
const ZEROS_EXTRA_BITS: u8 = 7;

/// A block ends once it has this many tokens.
const TOKENS_PER_BLOCK: usize = 1 << 15;
/// A token is an index into the table of a block's bit strings. The literals come first, then
/// each length of a match, and then the symbols of the distances.
const LENGTH_TOKENS: usize = 256;
const DISTANCE_TOKENS: usize = 512;
const TOKEN_KINDS: usize = 1 << TOKEN_KIND_BITS;
/// The rest of a token holds the extra bits of a distance.
const TOKEN_KIND_BITS: u32 = 10;

/// A symbol for a range of numbers, and the bits that choose one of them.
#[derive(Clone, Copy, Default)]
struct Symbol {
    index: usize,
    extra: u32,
    extra_bits: u8,
}

impl Symbol {
    /// Lengths and distances have `1 << precision` symbols for each power of two.
    #[inline(always)]
    fn of(number: usize, precision: u32) -> Self {
        let extra_bits = (number | 1 << precision).ilog2() - precision;
        Self {
            index: ((extra_bits as usize) << precision) + (number >> extra_bits),
            extra: number as u32 & ((1 << extra_bits) - 1),
            extra_bits: extra_bits as u8,
        }
    }

    fn of_length(length: usize) -> Self {
        if length == MAX_MATCH {
            return Self { index: LITERAL_AND_LENGTH_SYMBOLS - 1, ..Self::default() };
        }
        let symbol = Self::of(length - MIN_MATCH, 2);
        Self { index: FIRST_LENGTH_SYMBOL + symbol.index, ..symbol }
    }

    #[inline(always)]
    fn of_distance(distance: usize) -> Self {
        Self::of(distance - 1, 1)
    }
}

/// What is written for one kind of token.
#[derive(Clone, Copy, Default)]
struct BitString {
    bits: u32,
    /// The length of the code word, after which the token's own extra bits go.
    code_length: u8,
    total_length: u8,
}

impl BitString {
    fn new(code: Code, extra: u32, extra_bits: u8) -> Self {
        Self {
            bits: u32::from(code.bits) | extra << code.length,
            code_length: code.length,
            total_length: code.length + extra_bits,
        }
    }
}

pub(super) struct Deflater {
    /// The tokens of the current block.
    tokens: Vec<u32>,
    output: BitWriter,
}

impl Deflater {
    pub fn new() -> Self {
        let output = BitWriter { bytes: ZLIB_HEADER.into(), pending: 0, pending_bits: 0 };
        Self { tokens: Vec::with_capacity(2 * TOKENS_PER_BLOCK), output }
    }

    #[inline(always)]
    pub fn add_literals<const N: usize>(&mut self, bytes: [u8; N]) {
        self.tokens.extend_from_slice(&bytes.map(u32::from));
    }

    /// Repeats `length` bytes from `distance` bytes back. `length` is at least [`MIN_MATCH`].
    #[inline(always)]
    pub fn add_match(&mut self, mut length: usize, distance: usize) {
        let symbol = Symbol::of_distance(distance);
        let distance = (DISTANCE_TOKENS + symbol.index) as u32 | symbol.extra << TOKEN_KIND_BITS;
        let tokens = |length: usize| [(LENGTH_TOKENS + length - MIN_MATCH) as u32, distance];
        while length > MAX_MATCH {
            let part = MAX_MATCH.min(length - MIN_MATCH);
            self.tokens.extend_from_slice(&tokens(part));
            length -= part;
        }
        self.tokens.extend_from_slice(&tokens(length));
    }

    pub fn end_block_if_full(&mut self) {
        if self.tokens.len() >= TOKENS_PER_BLOCK {
            self.write_block(false);
        }
    }

    /// Returns the stream, given the Adler-32 checksum of the bytes that it stands for.
    pub fn finish(mut self, checksum: u32) -> Vec<u8> {
        self.write_block(true);
        let mut bytes = self.output.bytes;
        if self.output.pending_bits > 0 {
            bytes.push(self.output.pending as u8);
        }
        bytes.extend(checksum.to_be_bytes());
        bytes
    }

    fn write_block(&mut self, is_last: bool) {
        let counts = count_kinds(&self.tokens);
        let lengths = (MIN_MATCH..=MAX_MATCH).map(Symbol::of_length);
        let mut literal_counts = [0; LITERAL_AND_LENGTH_SYMBOLS];
        literal_counts[..LENGTH_TOKENS].copy_from_slice(&counts[..LENGTH_TOKENS]);
        literal_counts[END_OF_BLOCK] = 1;
        for (symbol, count) in lengths.clone().zip(&counts[LENGTH_TOKENS..]) {
            literal_counts[symbol.index] += count;
        }
        let distance_counts = std::array::from_fn(|symbol| counts[DISTANCE_TOKENS + symbol]);
        let literal_codes = codes_for(&literal_counts, MAX_CODE_LENGTH);
        let distance_codes = codes_for::<DISTANCE_SYMBOLS>(&distance_counts, MAX_CODE_LENGTH);

        let mut strings = [BitString::default(); TOKEN_KINDS];
        for (string, &code) in strings.iter_mut().zip(&literal_codes[..LENGTH_TOKENS]) {
            *string = BitString::new(code, 0, 0);
        }
        for (string, symbol) in strings[LENGTH_TOKENS..].iter_mut().zip(lengths) {
            *string = BitString::new(literal_codes[symbol.index], symbol.extra, symbol.extra_bits);
        }
        for (symbol, &code) in distance_codes.iter().enumerate() {
            let extra_bits = (symbol as u8 / 2).saturating_sub(1);
            strings[DISTANCE_TOKENS + symbol] = BitString::new(code, 0, extra_bits);
        }

        self.output.write(is_last.into(), 1);
        self.output.write(DYNAMIC_BLOCK, 2);
        self.write_codes(&literal_codes, &distance_codes);
        let bit_count = (counts.iter().zip(&strings))
            .map(|(&count, string)| count as usize * usize::from(string.total_length))
            .sum();
        self.output.write_tokens(&self.tokens, &strings, bit_count);
        self.output.write_code(literal_codes[END_OF_BLOCK]);
        self.tokens.clear();
    }

    /// Writes the part of a block's header that describes its two codes.
    fn write_codes(&mut self, literal_codes: &[Code], distance_codes: &[Code]) {
        let all_codes = [literal_codes, distance_codes].concat();
        let mut symbols = Vec::with_capacity(all_codes.len());
        for run in all_codes.chunk_by(|a, b| a.length == b.length) {
            for part in run.chunks(MAX_ZEROS) {
                let index = usize::from(part[0].length);
                if index == 0 && part.len() >= MIN_ZEROS {
                    let extra = (part.len() - MIN_ZEROS) as u32;
                    symbols.push(Symbol {
                        index: ZEROS_SYMBOL,
                        extra,
                        extra_bits: ZEROS_EXTRA_BITS,
                    });
                } else {
                    symbols
                        .resize(symbols.len() + part.len(), Symbol { index, ..Symbol::default() });
                }
            }
        }
        let mut counts = [0; HEADER_SYMBOL_ORDER.len()];
        for symbol in &symbols {
            counts[symbol.index] += 1;
        }
        let codes = codes_for(&counts, MAX_HEADER_CODE_LENGTH);

        self.output.write((literal_codes.len() - FIRST_LENGTH_SYMBOL) as u32, 5);
        self.output.write((distance_codes.len() - 1) as u32, 5);
        self.output.write((codes.len() - MIN_HEADER_SYMBOLS) as u32, 4);
        for symbol in HEADER_SYMBOL_ORDER {
            self.output.write(codes[symbol].length.into(), 3);
        }
        for symbol in symbols {
            self.output.write_code(codes[symbol.index]);
            self.output.write(symbol.extra, symbol.extra_bits);
        }
    }
}

/// Returns how often each kind of token occurs.
fn count_kinds(tokens: &[u32]) -> [u32; TOKEN_KINDS] {
    // With several tables, counting a token need not wait for an equal one just before it.
    const TABLES: usize = 4;
    let mut tables = [[0; TOKEN_KINDS]; TABLES];
    let (groups, rest) = tokens.as_chunks::<TABLES>();
    for group in groups {
        for (table, &token) in tables.iter_mut().zip(group) {
            table[token as usize % TOKEN_KINDS] += 1;
        }
    }
    for &token in rest {
        tables[0][token as usize % TOKEN_KINDS] += 1;
    }
    std::array::from_fn(|kind| tables.iter().map(|table| table[kind]).sum())
}

/// Packs bits into bytes, from the lowest bit of each.
struct BitWriter {
    bytes: Vec<u8>,
    /// The bits that do not fill a byte yet.
    pending: u64,
    pending_bits: u32,
}

impl BitWriter {
    fn write(&mut self, bits: u32, count: u8) {
        self.pending |= u64::from(bits) << self.pending_bits;
        self.pending_bits += u32::from(count);
        while self.pending_bits >= u8::BITS {
            self.bytes.push(self.pending as u8);
            self.pending >>= u8::BITS;
            self.pending_bits -= u8::BITS;
        }
    }

    fn write_code(&mut self, code: Code) {
        self.write(code.bits.into(), code.length);
    }

    /// Writes tokens that take `bit_count` bits in all. The loop has no branches to predict: it
    /// always stores eight bytes, and then advances by those that are complete.
    fn write_tokens(
        &mut self,
        tokens: &[u32],
        strings: &[BitString; TOKEN_KINDS],
        bit_count: usize,
    ) {
        let mut position = self.bytes.len();
        self.bytes.resize(position + bit_count.div_ceil(8) + size_of::<u64>(), 0);
        let bytes = self.bytes.as_mut_slice();
        let mut pending = self.pending;
        let mut pending_bits = self.pending_bits;
        // Two tokens have at most 48 bits, since a distance never follows another.
        let mut write = |tokens: &[u32]| {
            for &token in tokens {
                let string = strings[token as usize % TOKEN_KINDS];
                let bits = string.bits | (token >> TOKEN_KIND_BITS) << string.code_length;
                pending |= u64::from(bits) << pending_bits;
                pending_bits += u32::from(string.total_length);
            }
            bytes[position..position + size_of::<u64>()].copy_from_slice(&pending.to_le_bytes());
            let complete_bytes = pending_bits / u8::BITS;
            position += complete_bytes as usize;
            pending >>= complete_bytes * u8::BITS;
            pending_bits %= u8::BITS;
        };
        let (pairs, rest) = tokens.as_chunks::<2>();
        for pair in pairs {
            write(pair);
        }
        write(rest);
        self.bytes.truncate(position);
        self.pending = pending;
        self.pending_bits = pending_bits;
    }
}
