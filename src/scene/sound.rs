//! The sounds of a movie, and the frames on which they start.

use super::{Library, Timeline};
use crate::format::sound::{self, BUTTON_TRANSITIONS, SoundHeader, SoundReference, SoundStart};
use crate::format::tag::code;
use crate::format::{Kind, Text};

// The frames of a button's states.
const UP: u32 = 1;
const OVER: u32 = 2;
const DOWN: u32 = 3;
/// The states that a button leaves and enters, in the order in which their sounds are stored.
const TRANSITIONS: [(u32, u32); BUTTON_TRANSITIONS] =
    [(OVER, UP), (UP, OVER), (OVER, DOWN), (DOWN, OVER)];

/// A sound that a movie defines. Its audio is not decoded.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
#[doc(alias("audio", "DefineSound"))]
pub struct Sound<'a> {
    /// Its character id.
    pub id: u16,
    /// Its export name or class name.
    pub name: Option<Text<'a>>,
    /// How it is compressed: `pcm`, `adpcm`, `mp3`, `nellymoser`, `speex` or `unknown`.
    pub codec: &'static str,
    /// The number of samples in each second.
    pub sample_rate: u32,
    /// Whether it has two channels.
    pub is_stereo: bool,
    /// Its length in seconds.
    pub seconds: f64,
}

/// A sound that starts or stops when a timeline enters a frame.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
#[doc(alias("StartSound", "SoundStreamHead", "DefineButtonSound"))]
pub struct SoundCue<'a> {
    /// The frame, counted from 1.
    pub frame: u32,
    /// What happens to the sound.
    pub sync: SoundSync,
    /// The sound's character id. A stream has none, and nor has a class of another file.
    pub id: Option<u16>,
    /// The sound's export name or class name.
    pub name: Option<Text<'a>>,
    /// How many times the sound plays.
    pub loops: u16,
    /// The last frame of a stream.
    pub last_frame: Option<u32>,
    /// For a button, the cue applies only if this is the state that it comes from.
    pub from_frame: Option<u32>,
}

/// What a [`SoundCue`] does. The names are those of the Sync menu in Flash.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SoundSync {
    /// The sound starts, even if it is playing already.
    Event,
    /// The sound starts, unless it is playing already.
    Start,
    /// The sound stops.
    Stop,
    /// Audio that is stored in the timeline plays in step with its frames.
    Stream,
}

impl SoundSync {
    /// Returns the name in lower case, such as `event`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Event => "event",
            Self::Start => "start",
            Self::Stop => "stop",
            Self::Stream => "stream",
        }
    }
}

impl Library {
    /// Iterates over the sounds that the library's own movie defines, in file order.
    pub fn sounds(&self) -> impl Iterator<Item = Sound<'_>> {
        let file = self.main().file();
        file.tags_with_code(code::SOUND).filter_map(|tag| {
            let header = SoundHeader::read(&file.movie, tag).ok()?;
            Some(Sound {
                id: header.id,
                name: file.name_of(header.id),
                codec: header.codec,
                sample_rate: header.sample_rate,
                is_stereo: header.is_stereo,
                seconds: f64::from(header.sample_count) / f64::from(header.sample_rate),
            })
        })
    }
}

impl<'a> Timeline<'a> {
    /// Returns the sounds that the timeline starts and stops, in frame order.
    pub fn sound_cues(self) -> Vec<SoundCue<'a>> {
        if self.symbol.kind() == Kind::Button {
            return self.button_cues();
        }
        let movie = self.symbol.movie();
        let mut cues: Vec<SoundCue<'a>> = Vec::new();
        let mut frame = 1;
        // This is the index of the latest stream among the cues.
        let mut stream: Option<usize> = None;
        for tag in movie.tags(self.symbol.data.tags.running) {
            match tag.code {
                code::SHOW_FRAME => frame += 1,
                code::START_SOUND | code::START_SOUND2 => {
                    if let Ok(start) = SoundStart::read(movie, tag) {
                        cues.push(self.cue(frame, start));
                    }
                }
                // Flash writes a stream's head into silent timelines too, so only its blocks count.
                code::SOUND_STREAM_BLOCK => match stream {
                    Some(index) if cues[index].last_frame >= Some(frame - 1) => {
                        cues[index].last_frame = Some(frame);
                    }
                    _ => {
                        stream = Some(cues.len());
                        cues.push(stream_cue(frame));
                    }
                },
                _ => {}
            }
        }
        cues
    }

    fn button_cues(self) -> Vec<SoundCue<'a>> {
        let file = self.symbol.file();
        let Some(&tag) = self.symbol.id().and_then(|id| file.catalog.button_sounds.get(&id)) else {
            return Vec::new();
        };
        let mut cues = Vec::new();
        for (start, (from, to)) in
            sound::button_sounds(&file.movie, tag).into_iter().zip(TRANSITIONS)
        {
            if let Some(start) = start {
                cues.push(SoundCue { from_frame: Some(from), ..self.cue(to, start) });
            }
        }
        cues.sort_by_key(|cue| cue.frame);
        cues
    }

    fn cue(self, frame: u32, start: SoundStart) -> SoundCue<'a> {
        let file = self.symbol.file();
        let (id, name) = match start.sound {
            SoundReference::Id(id) => (Some(id), file.name_of(id)),
            SoundReference::Class(class) => {
                let name = file.movie.text(class);
                (file.id_of(&name.decode()), Some(name))
            }
        };
        let sync = match start {
            SoundStart { stops: true, .. } => SoundSync::Stop,
            SoundStart { no_multiple: true, .. } => SoundSync::Start,
            _ => SoundSync::Event,
        };
        SoundCue { frame, sync, id, name, loops: start.loops, last_frame: None, from_frame: None }
    }
}

fn stream_cue(frame: u32) -> SoundCue<'static> {
    SoundCue {
        frame,
        sync: SoundSync::Stream,
        id: None,
        name: None,
        loops: 1,
        last_frame: Some(frame),
        from_frame: None,
    }
}
