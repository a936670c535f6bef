//! Searching the strings of scripts for an instance name.

use super::cursor::{Cursor, ParseResult};
use super::place::Place;
use super::tag::{Tag, code};
use super::{Movie, button};

/// Before this version, ActionScript ignores the case of names.
const FIRST_CASE_SENSITIVE_VERSION: u8 = 7;
/// The characters between the names in a target path, in dot and slash syntax.
const PATH_SEPARATORS: &[u8] = b"./:";

impl Movie {
    /// Returns whether a name occurs in the strings of any script, alone or as a part of a target
    /// path.
    pub(crate) fn scripts_mention(&self, name: &[u8]) -> bool {
        let mut found = false;
        self.walk(&mut |tag: Tag, _| {
            found = found || self.tag_mentions(tag, name)?;
            Ok(())
        });
        found
    }

    fn tag_mentions(&self, tag: Tag, name: &[u8]) -> ParseResult<bool> {
        let actions = match tag.code {
            code::ABC | code::ABC2 => {
                let strings = abc_strings(&mut self.abc(tag)?)?;
                return Ok(strings.into_iter().any(|string| self.has_word(string, name)));
            }
            code::ACTION | code::INIT_ACTION => tag.body,
            code::BUTTON | code::BUTTON2 => button::records(self, tag, |_| {})?,
            _ if tag.is_placement() => Place::read(self, tag)?.rest,
            _ => return Ok(false),
        };
        // In ActionScript 1 and 2, a string has a zero byte on both sides, so the bytecode can be
        // searched without decoding it.
        Ok(self.has_word(self.cursor(actions).rest(), name))
    }

    /// Returns whether `name` is one of the zero-separated strings in `bytes`, or a part of a path
    /// there.
    fn has_word(&self, bytes: &[u8], name: &[u8]) -> bool {
        let ignores_case = self.version() < FIRST_CASE_SENSITIVE_VERSION;
        let is_same =
            |word: &[u8]| word == name || (ignores_case && word.eq_ignore_ascii_case(name));
        bytes.split(|&byte| byte == 0).any(|string| {
            is_same(string) || string.split(|byte| PATH_SEPARATORS.contains(byte)).any(is_same)
        })
    }
}

/// Reads the strings of the constant pool, which follow its integers and doubles.
fn abc_strings<'a>(cursor: &mut Cursor<'a>) -> ParseResult<Vec<&'a [u8]>> {
    let _version = cursor.u32()?;
    // Each pool's count includes entry 0, which is not stored.
    for _pool in ["signed integers", "unsigned integers"] {
        for _ in 1..cursor.varint()? {
            cursor.varint()?;
        }
    }
    for _ in 1..cursor.varint()? {
        cursor.skip(size_of::<f64>())?;
    }
    let mut strings = Vec::new();
    for _ in 1..cursor.varint()? {
        let length = cursor.varint()? as usize;
        let rest = cursor.rest();
        cursor.skip(length)?;
        strings.push(&rest[..length]);
    }
    Ok(strings)
}
