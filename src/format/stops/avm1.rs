//! Finding `stop()` in ActionScript 1 and 2, where a frame script is a DoAction tag.

use super::flow::{Flow, Playback, final_playback};
use crate::format::Movie;
use crate::format::cursor::{Cursor, ParseResult, Span};
use crate::format::tag::code;

const END: u8 = 0x00;
const NEXT_FRAME: u8 = 0x04;
const PREVIOUS_FRAME: u8 = 0x05;
const PLAY: u8 = 0x06;
const STOP: u8 = 0x07;
const SET_TARGET2: u8 = 0x20;
const THROW: u8 = 0x2a;
const RETURN: u8 = 0x3e;
const GOTO_FRAME: u8 = 0x81;
const WAIT_FOR_FRAME: u8 = 0x8a;
const SET_TARGET: u8 = 0x8b;
const GOTO_LABEL: u8 = 0x8c;
const WAIT_FOR_FRAME2: u8 = 0x8d;
const DEFINE_FUNCTION2: u8 = 0x8e;
const TRY: u8 = 0x8f;
const WITH: u8 = 0x94;
const JUMP: u8 = 0x99;
const DEFINE_FUNCTION: u8 = 0x9b;
const IF: u8 = 0x9d;
const GOTO_FRAME2: u8 = 0x9f;

/// Opcodes from this one on are followed by a length and that many bytes of operands.
const FIRST_WITH_OPERANDS: u8 = 0x80;
/// Where the operands of a Try hold the sizes of its try, catch and finally blocks.
const TRY_BLOCK_SIZES: [usize; 3] = [1, 3, 5];

impl Movie {
    /// Returns the frames, from 1, on which the actions among these tags stop their own timeline.
    pub(crate) fn action_stops(&self, tags: Span) -> Vec<u32> {
        let mut frame = 1;
        let mut stops = Vec::new();
        for tag in self.tags(tags) {
            if tag.code == code::SHOW_FRAME {
                frame += 1;
            } else if tag.code == code::ACTION
                && let Some(playback) = final_playback(Actions::new(self.cursor(tag.body)))
            {
                // A later script on the same frame overrides an earlier one.
                stops.pop_if(|last| *last == frame);
                if playback == Playback::Stopped {
                    stops.push(frame);
                }
            }
        }
        stops
    }
}

/// Iterates over the offset and the flow of each action, up to the first that cannot be read.
struct Actions<'a> {
    cursor: Cursor<'a>,
    /// Whether a `tellTarget` directs the actions at another clip.
    has_other_target: bool,
    /// How many of the next actions an `ifFrameLoaded` may skip.
    skippable: u8,
}

impl<'a> Actions<'a> {
    fn new(cursor: Cursor<'a>) -> Self {
        Self { cursor, has_other_target: false, skippable: 0 }
    }

    /// Reads the opcode and the operands of the next action.
    fn read_action(&mut self) -> ParseResult<(u8, &'a [u8])> {
        let opcode = self.cursor.u8()?;
        let length = if opcode >= FIRST_WITH_OPERANDS { self.cursor.u16()?.into() } else { 0 };
        let rest = self.cursor.rest();
        self.cursor.skip(length)?;
        Ok((opcode, &rest[..length]))
    }

    /// Classifies the action that has just been read.
    fn flow(&self, opcode: u8, operands: &[u8]) -> Flow {
        let next = self.cursor.offset();
        let jump_target = || next.saturating_add_signed((u16_at(operands, 0) as i16).into());
        let block_size = |offset| usize::from(u16_at(operands, offset));
        match opcode {
            END | THROW | RETURN => Flow::Return,
            JUMP => Flow::Jump(jump_target()),
            IF => Flow::MaySkip(jump_target()),
            WITH => Flow::MaySkip(next + block_size(0)),
            TRY => Flow::MaySkip(next + TRY_BLOCK_SIZES.into_iter().map(block_size).sum::<usize>()),
            _ if self.has_other_target || self.skippable > 0 => Flow::Other,
            STOP => Flow::Stop,
            PLAY => Flow::Play,
            NEXT_FRAME | PREVIOUS_FRAME | GOTO_FRAME | GOTO_LABEL | GOTO_FRAME2 => Flow::Goto,
            _ => Flow::Other,
        }
    }
}

impl Iterator for Actions<'_> {
    type Item = (usize, Flow);

    fn next(&mut self) -> Option<Self::Item> {
        let offset = self.cursor.offset();
        let (opcode, operands) = self.read_action().ok()?;
        let flow = self.flow(opcode, operands);
        self.skippable = self.skippable.saturating_sub(1);
        match opcode {
            // A function's body follows its definition, whose last operand is the body's size.
            DEFINE_FUNCTION | DEFINE_FUNCTION2 => {
                let body_size = operands.last_chunk().copied().map_or(0, u16::from_le_bytes);
                self.cursor.skip(body_size.into()).ok()?;
            }
            // An empty name ends the `tellTarget` block.
            SET_TARGET | SET_TARGET2 => self.has_other_target = operands != [0],
            WAIT_FOR_FRAME | WAIT_FOR_FRAME2 => {
                self.skippable = operands.last().copied().unwrap_or(0);
            }
            _ => {}
        }
        Some((offset, flow))
    }
}

/// Reads a 16-bit operand, or returns 0 if the operands are too short.
fn u16_at(operands: &[u8], offset: usize) -> u16 {
    operands.get(offset..).and_then(<[u8]>::first_chunk).copied().map_or(0, u16::from_le_bytes)
}
