//! The little that we read of scripts.

use super::cursor::{Cursor, ParseResult, Span};
use super::place::Place;
use super::tag::{Tag, code};
use super::{Movie, button};

/// Before this version, ActionScript ignores the case of names.
const FIRST_CASE_SENSITIVE_VERSION: u8 = 7;

impl Movie {
    /// Whether a name occurs in the strings of any script, alone or as a part of a path.
    pub(crate) fn scripts_mention(&self, name: &[u8]) -> bool {
        let mut found = false;
        self.walk(&mut |tag: Tag, _| {
            let in_actions = |span: Span| self.has_word(self.cursor(span).rest(), name);
            found = found
                || match tag.code {
                    code::ACTION | code::INIT_ACTION => in_actions(tag.body),
                    code::BUTTON | code::BUTTON2 => in_actions(button::records(self, tag, |_| {})?),
                    code::ABC | code::ABC2 => abc_strings(&mut self.abc(tag)?)?
                        .into_iter()
                        .any(|string| self.has_word(string, name)),
                    _ => tag.is_placement() && in_actions(Place::read(self, tag)?.rest),
                };
            Ok(())
        });
        found
    }

    /// The ActionScript 3 bytecode of a DoABC tag.
    pub(crate) fn abc(&self, tag: Tag) -> ParseResult<Cursor<'_>> {
        let mut cursor = self.cursor(tag.body);
        if tag.code == code::ABC2 {
            cursor.u32()?;
            cursor.string()?;
        }
        Ok(cursor)
    }

    /// In ActionScript 1 and 2 a string has a zero on both sides, so its code can be searched as it is.
    fn has_word(&self, bytes: &[u8], name: &[u8]) -> bool {
        let any_case = self.version() < FIRST_CASE_SENSITIVE_VERSION;
        let is_same = |word: &[u8]| word == name || any_case && word.eq_ignore_ascii_case(name);
        bytes.split(|&byte| byte == 0).any(|string| {
            is_same(string) || string.split(|byte| b"./:".contains(byte)).any(is_same)
        })
    }
}

/// The strings of the constant pool, which follow its integers and doubles.
fn abc_strings<'a>(cursor: &mut Cursor<'a>) -> ParseResult<Vec<&'a [u8]>> {
    let _version = cursor.u32()?;
    for _signed_then_unsigned in 0..2 {
        (1..cursor.varint()?).try_for_each(|_| cursor.varint().map(drop))?;
    }
    (1..cursor.varint()?).try_for_each(|_| cursor.skip(8))?;
    let strings = (1..cursor.varint()?).map(|_| {
        let (length, rest) = (cursor.varint()? as usize, cursor.rest());
        cursor.skip(length).map(|()| &rest[..length])
    });
    strings.collect()
}
