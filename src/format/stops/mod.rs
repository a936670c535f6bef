//! Finding a plain, unconditional `stop()` in a frame script, without running it.

#[cfg(feature = "abc")]
pub(crate) mod avm2;

use super::Movie;
use super::cursor::{Cursor, ParseResult, Span};
use super::tag::code;

/// What an instruction does to the playhead, or to the flow of control. Targets are offsets.
#[derive(Clone, Copy)]
enum Flow {
    Stop,
    Play,
    /// After a goto, a stop holds some other frame.
    Goto,
    /// What lies before the target may not run, or may act on another clip.
    MaySkip(usize),
    Jump(usize),
    Return,
    Other,
}

/// What a script, given with the offset of each instruction, always leaves the playhead doing:
/// `Some(true)` if it stays.
fn verdict(script: impl IntoIterator<Item = (usize, Flow)>) -> Option<bool> {
    let (mut certain_from, mut dead_until, mut stops, mut goes) = (0, 0, None, false);
    for (offset, flow) in script {
        let is_certain = offset >= certain_from;
        match flow {
            _ if offset < dead_until && is_certain => {}
            Flow::Stop if is_certain => stops = Some(!goes),
            Flow::Play if is_certain => stops = Some(false),
            Flow::Goto if is_certain => (stops, goes) = (Some(false), true),
            Flow::Jump(target) if is_certain => dead_until = target,
            Flow::MaySkip(target) | Flow::Jump(target) => certain_from = certain_from.max(target),
            Flow::Return => break,
            _ => {}
        }
    }
    stops
}

impl Movie {
    /// The frames, from 1, on which the actions among these tags stop their own timeline.
    pub(crate) fn action_stops(&self, tags: Span) -> Vec<u32> {
        let (mut frame, mut stops) = (1, Vec::new());
        for tag in self.tags(tags) {
            frame += u32::from(tag.code == code::SHOW_FRAME);
            if tag.code == code::ACTION
                && let Some(stays) = verdict(actions(self.cursor(tag.body)))
            {
                stops.pop_if(|last| *last == frame);
                stops.extend(stays.then_some(frame));
            }
        }
        stops
    }
}

/// The actions of ActionScript 1 and 2, up to the first that cannot be read.
fn actions(mut cursor: Cursor<'_>) -> impl Iterator<Item = (usize, Flow)> {
    let (mut is_elsewhere, mut skippable) = (false, 0);
    std::iter::from_fn(move || {
        let offset = cursor.offset();
        let (action, body) = action(&mut cursor).ok()?;
        let (word, next) = (
            |bytes: Option<&[u8; 2]>| bytes.map_or(0, |&bytes| u16::from_le_bytes(bytes)),
            cursor.offset(),
        );
        let is_certain = !is_elsewhere && skippable == 0;
        skippable = u8::saturating_sub(skippable, 1);
        let flow = match action {
            0x07 if is_certain => Flow::Stop,
            0x06 if is_certain => Flow::Play,
            // NextFrame, PreviousFrame and the three gotos.
            0x04 | 0x05 | 0x81 | 0x8c | 0x9f if is_certain => Flow::Goto,
            // End, Throw and Return.
            0x00 | 0x2a | 0x3e => Flow::Return,
            0x99 => {
                Flow::Jump(next.saturating_add_signed((word(body.first_chunk()) as i16).into()))
            }
            0x9d => {
                Flow::MaySkip(next.saturating_add_signed((word(body.first_chunk()) as i16).into()))
            }
            // With, and the three blocks of Try.
            0x94 => Flow::MaySkip(next + usize::from(word(body.first_chunk()))),
            0x8f => Flow::MaySkip(
                next + [1, 3, 5]
                    .map(|at| usize::from(word(body.get(at..).and_then(<[u8]>::first_chunk))))
                    .iter()
                    .sum::<usize>(),
            ),
            _ => Flow::Other,
        };
        match action {
            // The body of a function follows its definition.
            0x8e | 0x9b => cursor.skip(word(body.last_chunk()).into()).ok()?,
            // tellTarget, which an empty name ends.
            0x20 | 0x8b => is_elsewhere = body != [0],
            // WaitForFrame may skip a number of actions.
            0x8a | 0x8d => skippable = body.last().copied().unwrap_or(0),
            _ => {}
        }
        Some((offset, flow))
    })
}

fn action<'a>(cursor: &mut Cursor<'a>) -> ParseResult<(u8, &'a [u8])> {
    let action = cursor.u8()?;
    let (length, rest) =
        (usize::from(cursor.when(action >= 0x80, Cursor::u16)?.unwrap_or(0)), cursor.rest());
    cursor.skip(length).map(|()| (action, &rest[..length]))
}
