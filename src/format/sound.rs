//! The tags that define and start sounds. The audio itself is not decoded.

use super::Movie;
use super::cursor::{Cursor, ParseResult, Span};
use super::tag::{Tag, code};

// The flags of a SOUNDINFO record.
const HAS_IN_POINT: u8 = 0x01;
const HAS_OUT_POINT: u8 = 0x02;
const HAS_LOOPS: u8 = 0x04;
const HAS_ENVELOPE: u8 = 0x08;
const NO_MULTIPLE: u8 = 0x10;
const STOP: u8 = 0x20;
/// A point of an envelope has a position of four bytes, and two levels of two bytes each.
const ENVELOPE_POINT_SIZE: usize = 8;

/// The sample rates in hertz, by their code.
const SAMPLE_RATES: [u32; 4] = [5512, 11025, 22050, 44100];
/// A DefineButtonSound has a sound for each of this many changes of state.
pub(crate) const BUTTON_TRANSITIONS: usize = 4;

/// The start of a DefineSound.
pub(crate) struct SoundHeader {
    pub id: u16,
    pub codec: &'static str,
    pub sample_rate: u32,
    pub is_stereo: bool,
    /// The number of samples in each channel.
    pub sample_count: u32,
}

/// The sound that a tag starts or stops.
#[derive(Clone, Copy)]
pub(crate) enum SoundReference {
    Id(u16),
    Class(Span),
}

/// A sound with its SOUNDINFO record.
#[derive(Clone, Copy)]
pub(crate) struct SoundStart {
    pub sound: SoundReference,
    pub stops: bool,
    /// Whether the sound is left alone if it is playing already.
    pub no_multiple: bool,
    /// How many times it plays.
    pub loops: u16,
}

impl SoundHeader {
    pub fn read(movie: &Movie, tag: Tag) -> ParseResult<Self> {
        let mut cursor = movie.cursor(tag.body);
        let id = cursor.u16()?;
        let mut bits = cursor.start_bits();
        let codec = bits.unsigned(4);
        let stored_rate = SAMPLE_RATES[bits.unsigned(2) as usize];
        let _is_16_bit = bits.flag();
        let is_stereo = bits.flag();
        cursor.finish_bits(&bits)?;
        // Some codecs have a fixed rate, and ignore the stored one.
        let (codec, sample_rate) = match codec {
            0 | 3 => ("pcm", stored_rate),
            1 => ("adpcm", stored_rate),
            2 => ("mp3", stored_rate),
            4 => ("nellymoser", 16000),
            5 => ("nellymoser", 8000),
            6 => ("nellymoser", stored_rate),
            11 => ("speex", 16000),
            _ => ("unknown", stored_rate),
        };
        Ok(Self { id, codec, sample_rate, is_stereo, sample_count: cursor.u32()? })
    }
}

impl SoundStart {
    /// Parses a StartSound or a StartSound2.
    pub fn read(movie: &Movie, tag: Tag) -> ParseResult<Self> {
        let mut cursor = movie.cursor(tag.body);
        let sound = if tag.code == code::START_SOUND2 {
            SoundReference::Class(cursor.string()?)
        } else {
            SoundReference::Id(cursor.u16()?)
        };
        Self::read_info(&mut cursor, sound)
    }

    fn read_info(cursor: &mut Cursor<'_>, sound: SoundReference) -> ParseResult<Self> {
        let flags = cursor.u8()?;
        cursor.when(flags & HAS_IN_POINT != 0, Cursor::u32)?;
        cursor.when(flags & HAS_OUT_POINT != 0, Cursor::u32)?;
        let loops = cursor.when(flags & HAS_LOOPS != 0, Cursor::u16)?.unwrap_or(1).max(1);
        let points = cursor.when(flags & HAS_ENVELOPE != 0, Cursor::u8)?.unwrap_or(0);
        cursor.skip(usize::from(points) * ENVELOPE_POINT_SIZE)?;
        Ok(Self { sound, stops: flags & STOP != 0, no_multiple: flags & NO_MULTIPLE != 0, loops })
    }
}

/// Returns the id of the button that a DefineButtonSound is for.
pub(crate) fn button_id(movie: &Movie, tag: Tag) -> ParseResult<u16> {
    movie.cursor(tag.body).u16()
}

/// Returns the sounds of a DefineButtonSound, for the changes from over to up, from up to over,
/// from over to down, and from down to over. Some tags end before the last of them.
pub(crate) fn button_sounds(movie: &Movie, tag: Tag) -> [Option<SoundStart>; BUTTON_TRANSITIONS] {
    const NO_SOUND: u16 = 0;
    let mut cursor = movie.cursor(tag.body);
    let mut sounds = [None; BUTTON_TRANSITIONS];
    let _button_id = cursor.u16();
    for sound in &mut sounds {
        let Ok(id) = cursor.u16() else { break };
        if id != NO_SOUND {
            let Ok(start) = SoundStart::read_info(&mut cursor, SoundReference::Id(id)) else {
                break;
            };
            *sound = Some(start);
        }
    }
    sounds
}
