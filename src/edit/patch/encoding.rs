//! The bytes of a patch file, and the text that they encode.

use std::char::REPLACEMENT_CHARACTER;
use std::ops::Range;

const UTF8_BOM: &[u8] = b"\xef\xbb\xbf";

/// Characters that old editors and the `copy` command leave at the end of a file: NUL and Ctrl-Z.
pub(super) const PADDING: [char; 2] = ['\0', '\u{1a}'];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Encoding {
    Utf8,
    Utf16Le,
    Utf16Be,
    /// An unknown code page. Only its ASCII characters can be read or written.
    Ansi,
}

/// A text file that is edited without being encoded again, so that untouched bytes stay the same.
#[derive(Clone, Debug)]
pub(super) struct EncodedText {
    bytes: Vec<u8>,
    encoding: Encoding,
    /// The text after the byte-order mark, with U+FFFD for whatever could not be decoded.
    text: String,
    /// The offset in `bytes` of each byte of `text`, and then of the end of the text.
    offsets: Vec<usize>,
    /// The offsets in `text` of the characters that could not be decoded.
    undecoded: Vec<usize>,
}

/// The replacement of a byte range of the decoded text.
pub(super) struct Splice {
    pub range: Range<usize>,
    pub text: String,
}

impl EncodedText {
    /// Detects the encoding of a file and decodes it.
    pub fn decode(bytes: Vec<u8>) -> Self {
        // Without a byte-order mark, UTF-16 shows in the zero byte of its first character.
        let (encoding, bom_size) = match bytes[..] {
            [0xff, 0xfe, ..] => (Encoding::Utf16Le, 2),
            [0xfe, 0xff, ..] => (Encoding::Utf16Be, 2),
            [0, ..] => (Encoding::Utf16Be, 0),
            [_, 0, ..] => (Encoding::Utf16Le, 0),
            _ if bytes.starts_with(UTF8_BOM) => (Encoding::Utf8, UTF8_BOM.len()),
            _ if str::from_utf8(&bytes).is_ok() => (Encoding::Utf8, 0),
            _ => (Encoding::Ansi, 0),
        };
        let mut file = Self {
            bytes: Vec::new(),
            encoding,
            text: String::new(),
            offsets: vec![bom_size],
            undecoded: Vec::new(),
        };
        match encoding {
            Encoding::Utf8 | Encoding::Ansi => file.push_utf8(&bytes[bom_size..]),
            Encoding::Utf16Le => file.push_utf16(&bytes[bom_size..], u16::from_le_bytes),
            Encoding::Utf16Be => file.push_utf16(&bytes[bom_size..], u16::from_be_bytes),
        }
        Self { bytes, ..file }
    }

    fn push_utf8(&mut self, bytes: &[u8]) {
        for chunk in bytes.utf8_chunks() {
            for character in chunk.valid().chars() {
                self.push(Some(character), character.len_utf8());
            }
            if !chunk.invalid().is_empty() {
                self.push(None, chunk.invalid().len());
            }
        }
    }

    /// An odd byte at the end, such as a Ctrl-Z, is not part of the text and stays where it is.
    fn push_utf16(&mut self, bytes: &[u8], read_unit: fn([u8; 2]) -> u16) {
        let (units, _odd_byte) = bytes.as_chunks();
        for decoded in char::decode_utf16(units.iter().copied().map(read_unit)) {
            let character = decoded.ok();
            self.push(character, size_of::<u16>() * character.map_or(1, char::len_utf16));
        }
    }

    /// Adds a character that takes `size` bytes in the file. `None` is one that cannot be decoded.
    fn push(&mut self, character: Option<char>, size: usize) {
        let start = self.offsets[self.text.len()];
        if character.is_none() {
            self.undecoded.push(self.text.len());
        }
        self.text.push(character.unwrap_or(REPLACEMENT_CHARACTER));
        self.offsets.resize(self.text.len(), start);
        self.offsets.push(start + size);
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Returns whether a range of the text has a character that could not be decoded.
    pub fn has_undecoded(&self, range: Range<usize>) -> bool {
        let first = self.undecoded.partition_point(|&offset| offset < range.start);
        self.undecoded.get(first).is_some_and(|offset| range.contains(offset))
    }

    /// Returns whether the file is UTF-16 that ends in the middle of a character.
    pub fn is_truncated(&self) -> bool {
        let rest = &self.bytes[self.offsets[self.text.len()]..];
        rest.iter().any(|&byte| !byte.is_ascii_whitespace() && !PADDING.contains(&byte.into()))
    }

    /// Returns whether new text must be ASCII, because the file's code page is unknown.
    pub fn is_ascii_only(&self) -> bool {
        self.encoding == Encoding::Ansi
    }

    /// Makes the replacements, which must not overlap.
    pub fn splice(&mut self, mut splices: Vec<Splice>) {
        splices.sort_by_key(|splice| (splice.range.start, splice.range.end));
        let mut bytes = Vec::with_capacity(self.bytes.len());
        let mut copied = 0;
        for Splice { range, text } in splices {
            bytes.extend(&self.bytes[copied..self.offsets[range.start]]);
            match self.encoding {
                Encoding::Utf8 | Encoding::Ansi => bytes.extend(text.bytes()),
                Encoding::Utf16Le => bytes.extend(text.encode_utf16().flat_map(u16::to_le_bytes)),
                Encoding::Utf16Be => bytes.extend(text.encode_utf16().flat_map(u16::to_be_bytes)),
            }
            copied = self.offsets[range.end];
        }
        bytes.extend(&self.bytes[copied..]);
        *self = Self::decode(bytes);
    }
}
