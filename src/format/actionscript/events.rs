//! Finding the scripts of ActionScript 1 and 2 in the tags that hold them.

use crate::format::cursor::{Cursor, ParseResult, Span};
use crate::format::place::{Place, flag};
use crate::format::tag::{Tag, code};
use crate::format::{Movie, button};

/// The flag of a PlaceObject2 or PlaceObject3 that has clip events.
const HAS_CLIP_ACTIONS: u16 = 0x80;
/// From this version on, the flags of a clip event take 32 bits instead of 16.
const FIRST_VERSION_WITH_WIDE_EVENTS: u8 = 6;
/// The clip event whose actions follow a key code.
const KEY_PRESS: u32 = 0x2_0000;
const BACKGROUND_SIZE: usize = 4;
/// The size of the length and the conditions before each script of a DefineButton2.
const CONDITION_HEADER_SIZE: usize = 4;

fn take(cursor: &mut Cursor<'_>, size: usize) -> ParseResult<Span> {
    let start = cursor.offset();
    cursor.skip(size)?;
    Ok(cursor.since(start))
}

impl Movie {
    /// Returns the DoAction scripts among these tags, each with its frame, counted from 1.
    pub(crate) fn frame_scripts(&self, tags: Span) -> Vec<(u32, Span)> {
        let mut frame = 1;
        let mut scripts = Vec::new();
        for tag in self.tags(tags) {
            match tag.code {
                code::SHOW_FRAME => frame += 1,
                code::ACTION => scripts.push((frame, tag.body)),
                _ => {}
            }
        }
        scripts
    }

    /// Returns the DoInitAction scripts among these tags, each with the id of its sprite.
    pub(crate) fn init_scripts(&self, tags: Span) -> Vec<(u16, Span)> {
        let mut scripts = Vec::new();
        for tag in self.tags(tags).filter(|tag| tag.code == code::INIT_ACTION) {
            let mut cursor = self.cursor(tag.body);
            if let Ok(id) = cursor.u16() {
                scripts.push((id, Span::new(cursor.offset(), tag.body.end as usize)));
            }
        }
        scripts
    }

    /// Returns the clip event handlers of a PlaceObject tag, or the scripts of a button's
    /// definition, up to the first that is damaged.
    pub(crate) fn event_scripts(&self, tag: Tag) -> Vec<Span> {
        let mut scripts = Vec::new();
        let _ = match tag.code {
            code::BUTTON | code::BUTTON2 => self.read_button_scripts(tag, &mut scripts),
            _ if tag.is_placement() => self.read_clip_events(tag, &mut scripts),
            _ => Ok(()),
        };
        scripts
    }

    fn read_clip_events(&self, tag: Tag, scripts: &mut Vec<Span>) -> ParseResult<()> {
        let place = Place::read(self, tag)?;
        if place.head.flags & HAS_CLIP_ACTIONS == 0 {
            return Ok(());
        }
        let mut cursor = self.cursor(place.rest);
        if place.head.flags & flag::BACKGROUND != 0 {
            cursor.skip(BACKGROUND_SIZE)?;
        }
        let is_wide = self.version() >= FIRST_VERSION_WITH_WIDE_EVENTS;
        let read_events = |cursor: &mut Cursor<'_>| {
            if is_wide { cursor.u32() } else { cursor.u16().map(u32::from) }
        };
        let _reserved = cursor.u16()?;
        let _all_events = read_events(&mut cursor)?;
        loop {
            let events = read_events(&mut cursor)?;
            if events == 0 {
                return Ok(());
            }
            let size = cursor.u32()? as usize;
            let key_size = usize::from(events & KEY_PRESS != 0);
            cursor.skip(key_size)?;
            scripts.push(take(&mut cursor, size.saturating_sub(key_size))?);
        }
    }

    fn read_button_scripts(&self, tag: Tag, scripts: &mut Vec<Span>) -> ParseResult<()> {
        let actions = button::records(self, tag, |_| {})?;
        if tag.code == code::BUTTON {
            scripts.push(actions);
            return Ok(());
        }
        let mut cursor = self.cursor(actions);
        while cursor.remaining() > 0 {
            let size = usize::from(cursor.u16()?);
            let _conditions = cursor.u16()?;
            // The last script has a size of 0.
            let size = size.checked_sub(CONDITION_HEADER_SIZE).unwrap_or(cursor.remaining());
            scripts.push(take(&mut cursor, size)?);
        }
        Ok(())
    }
}
