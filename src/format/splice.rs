//! Replacing some bytes of a movie, and updating the lengths and offsets that enclose them.

use super::container::{self, HEADER, LENGTH_OFFSET};
use super::cursor::Span;
use super::tag::{LENGTH_BITS, LONG, Tag, code};
use super::{Movie, button, rect, shape};

/// The size of the id and the frame count in front of a sprite's tags.
const SPRITE_HEADER_SIZE: usize = 4;
/// The size of the field in a morph that holds the offset of its end shape.
const MORPH_OFFSET_SIZE: usize = 4;
/// The output has this many spare bytes, so that most edits fit without another allocation.
const SPARE_CAPACITY: usize = 1024;

/// A replacement of the bytes in a span. An empty span makes it an insertion.
pub(crate) struct Splice {
    /// The offset of a byte inside exactly those tag bodies that will contain the new bytes. At the
    /// end of a tag, the span alone cannot tell "at the end of this tag" from "before the next
    /// one".
    anchor: u32,
    span: Span,
    bytes: Vec<u8>,
}

impl Splice {
    /// Replaces a field, or inserts it if `span` is empty.
    pub fn field(span: Span, bytes: Vec<u8>) -> Self {
        // An inserted field belongs to the same tag as the byte before it.
        let anchor = if span.is_empty() { span.start - 1 } else { span.start };
        Self { anchor, span, bytes }
    }

    /// Inserts a new tag in front of `next`.
    pub fn tag_before(next: Tag, tag_code: u16, body: &[u8]) -> Self {
        let mut bytes = Vec::new();
        write_header(&mut bytes, tag_code, body.len() as u32, false);
        bytes.extend_from_slice(body);
        Self { anchor: next.offset, span: Span { start: next.offset, end: next.offset }, bytes }
    }
}

/// The error for a length or an offset that no longer fits its field. The text names the field.
pub(crate) struct Overflow(pub &'static str);

fn write_header(out: &mut Vec<u8>, tag_code: u16, length: u32, force_long: bool) {
    let code_bits = tag_code << LENGTH_BITS;
    if force_long || length >= u32::from(LONG) {
        out.extend((code_bits | LONG).to_le_bytes());
        out.extend(length.to_le_bytes());
    } else {
        out.extend((code_bits | length as u16).to_le_bytes());
    }
}

/// Adds `growth` to a little-endian field, or leaves it alone and returns false if the sum does not
/// fit. A zero is kept, because it means "none" or "unknown".
fn add_to_field(field: &mut [u8], growth: i64) -> bool {
    let mut bytes = [0; 8];
    bytes[..field.len()].copy_from_slice(field);
    let old = i64::from_le_bytes(bytes);
    let new = if old == 0 { 0 } else { old + growth };
    let fits = (0..1 << (8 * field.len())).contains(&new);
    if fits {
        field.copy_from_slice(&new.to_le_bytes()[..field.len()]);
    }
    fits
}

impl Movie {
    /// Returns the span of the stage's rectangle in the header.
    pub(crate) fn stage_span(&self) -> Span {
        let mut cursor = self.cursor(Span::new(HEADER, self.first_tag));
        let _ = rect::read(&mut cursor);
        cursor.since(HEADER)
    }

    /// Returns a copy of the movie with the splices applied. They must not overlap.
    pub(crate) fn spliced(&self, mut splices: Vec<Splice>) -> Result<Self, Overflow> {
        if splices.is_empty() {
            return Ok(self.clone());
        }
        splices.sort_by_key(|splice| (splice.anchor, splice.span.start));
        let old = self.uncompressed();
        let mut data = Vec::with_capacity(old.len() + SPARE_CAPACITY);
        self.rewrite(Span::new(0, old.len()), Some(self.first_tag), &splices, &mut data)?;
        u32::try_from(data.len()).or(Err(Overflow("the file's length")))?;
        // A declared length that was wrong stays wrong by the same amount, because Scaleform files
        // have padding that it does not count. A meaningless length is left as it is.
        if container::declared_length(old) != u32::MAX as usize {
            let growth = data.len() as i64 - old.len() as i64;
            add_to_field(&mut data[LENGTH_OFFSET..HEADER], growth);
        }
        self.with_data(data).or(Err(Overflow("the header")))
    }

    /// Appends the bytes of `span` to `out`, with the splices applied. If the span contains tags,
    /// `first_tag` is the offset of the first one.
    fn rewrite(
        &self,
        span: Span,
        first_tag: Option<usize>,
        mut splices: &[Splice],
        out: &mut Vec<u8>,
    ) -> Result<(), Overflow> {
        let data = self.uncompressed();
        let end = span.end as usize;
        let mut tags = self.tags(Span::new(first_tag.unwrap_or(end), end)).peekable();
        let mut copied = span.start as usize;
        while let Some(splice) = splices.first() {
            // Skip the tags before the splice. If it is inside the next tag, rewrite that tag.
            while tags.next_if(|tag| tag.body.end <= splice.anchor).is_some() {}
            if let Some(tag) = tags.next_if(|tag| tag.body.start <= splice.anchor) {
                let count = splices.partition_point(|splice| splice.anchor < tag.body.end);
                let (inside, later) = splices.split_at(count);
                splices = later;
                out.extend_from_slice(&data[copied..tag.offset as usize]);
                self.rewrite_tag(tag, inside, out)?;
                copied = tag.body.end as usize;
            } else {
                out.extend_from_slice(&data[copied..splice.span.start as usize]);
                out.extend_from_slice(&splice.bytes);
                copied = splice.span.end as usize;
                splices = &splices[1..];
            }
        }
        out.extend_from_slice(&data[copied..end]);
        Ok(())
    }

    /// Appends a tag to `out`, with the splices applied and its length and offsets updated.
    fn rewrite_tag(&self, tag: Tag, splices: &[Splice], out: &mut Vec<u8>) -> Result<(), Overflow> {
        let start = tag.body.start as usize;
        let first_tag = (tag.code == code::SPRITE).then_some(start + SPRITE_HEADER_SIZE);
        let mut body = Vec::new();
        self.rewrite(tag.body, first_tag, splices, &mut body)?;
        let growth = body.len() as i64 - tag.body.range().len() as i64;
        // Buttons and morphs store an offset that points past all of their matrices.
        if tag.code == code::BUTTON2
            && !add_to_field(&mut body[button::ACTION_OFFSET_FIELD], growth)
        {
            return Err(Overflow("a button's action offset"));
        }
        let mut cursor = self.cursor(tag.body);
        if matches!(tag.code, code::MORPH | code::MORPH2)
            && shape::skip_boxes(&mut cursor, tag.code).is_ok()
        {
            let field = &mut body[cursor.offset() - start..][..MORPH_OFFSET_SIZE];
            if !add_to_field(field, growth) {
                return Err(Overflow("a morph's offset"));
            }
        }
        // The new length is based on the declared one, so a truncated tag still lacks as many bytes.
        let mut header = self.cursor(Span::new(tag.offset as usize, start));
        let short_length = header.u16().unwrap_or_default() & LONG;
        let declared = header.u32().unwrap_or(short_length.into());
        let length =
            u32::try_from(i64::from(declared) + growth).or(Err(Overflow("a tag's length")))?;
        write_header(out, tag.code, length, short_length == LONG);
        out.append(&mut body);
        Ok(())
    }
}
