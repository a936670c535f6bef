//! A range of frames as people write it.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use super::{Error, Symbol};
use crate::notation::typography::is_minus;

/// A range of frames: `A-B` by numbers or labels, `A-` for the rest of the timeline, `A` alone,
/// `label:NAME` for the span of a label, or `all`.
///
/// ```
/// use swfgeom::scene::FrameRange;
/// # let library = swfgeom::scene::Library::new(swfgeom::format::Movie::from_bytes(std::fs::read("examples/hud.swf")?)?);
///
/// let range: FrameRange = "5-".parse()?;
/// assert_eq!(range.resolve(library.by_name("Radar").unwrap())?, 5..=60);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FrameRange {
    /// A label may contain hyphens, so the text can only be split once the labels are known.
    text: String,
}

const ALL: &str = "all";
const LABEL_PREFIX: &str = "label:";
const BACKWARDS: &str = "the first frame comes after the last";

impl FrameRange {
    /// The frames from `first` to `last`, both included.
    pub fn numbers(first: u64, last: u64) -> Self {
        Self { text: format!("{first}-{last}") }
    }

    /// Every frame of a timeline.
    pub fn all() -> Self {
        Self { text: ALL.into() }
    }

    /// The frames from a label to the one before the next label.
    pub fn label(name: &str) -> Self {
        Self { text: format!("{LABEL_PREFIX}{name}") }
    }

    /// The name of the label, if this is a [`FrameRange::label`].
    pub fn label_name(&self) -> Option<&str> {
        self.text.strip_prefix(LABEL_PREFIX)
    }

    /// Whether this is [`FrameRange::all`].
    pub fn is_all(&self) -> bool {
        self.text == ALL
    }

    /// The frame numbers on the timeline of `symbol`. They may go on past its end, where it loops.
    ///
    /// [`Library::frame_span`](super::Library::frame_span) also looks inside a timeline of one frame.
    ///
    /// # Errors
    ///
    /// Fails if the timeline has no such label, or if the range runs backwards.
    pub fn resolve(&self, symbol: Symbol<'_>) -> Result<RangeInclusive<u64>, Error> {
        let Some(name) = self.label_name() else { return self.resolve_ends(symbol) };
        let timeline = symbol.timeline().ok_or_else(|| Error::NoTimeline(symbol.path()))?;
        match timeline.label_span(name) {
            Ok(span) => Ok(u64::from(*span.start())..=u64::from(*span.end())),
            // The name of a label may itself start with the prefix.
            Err(error) => self.resolve_ends(symbol).or(Err(error)),
        }
    }

    /// Reads the text as `all`, as one frame, or as a first and a last frame.
    fn resolve_ends(&self, symbol: Symbol<'_>) -> Result<RangeInclusive<u64>, Error> {
        let text = self.text.as_str();
        let last_frame = u64::from(symbol.frames());
        let frame_or = |text: &str, default: u64| match text {
            "" => Ok(default),
            _ => symbol.frame_number(&text.parse()?),
        };
        let mut failure = match frame_or(text, 1) {
            Ok(only) => return Ok(only..=only),
            Err(_) if self.is_all() => return Ok(1..=last_frame),
            Err(error) => error,
        };
        for (at, hyphen) in text.match_indices(is_minus) {
            match (frame_or(&text[..at], 1), frame_or(&text[at + hyphen.len()..], last_frame)) {
                (Ok(first), Ok(last)) if first <= last => return Ok(first..=last),
                (Ok(_), Ok(_)) => {
                    return Err(Error::Syntax { text: text.into(), cause: BACKWARDS });
                }
                (Err(error), _) | (_, Err(error)) => failure = error,
            }
        }
        Err(failure)
    }
}

impl FromStr for FrameRange {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let numbers: Vec<u64> = text.split(is_minus).map_while(|part| part.parse().ok()).collect();
        let cause = match numbers[..] {
            [0, ..] => "frames count from 1",
            [first, last] if first > last => BACKWARDS,
            _ if text.is_empty() => "a range of frames is written A-B",
            _ => return Ok(Self { text: text.into() }),
        };
        Err(Error::Syntax { text: text.into(), cause })
    }
}

impl fmt::Display for FrameRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
