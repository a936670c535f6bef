//! Choosing a scene: a frame, and clips to hold.

use std::fmt;
use std::str::FromStr;

use super::{Error, Library, Path, Scene, Symbol, parse_path};

/// A frame, by number or by label. It parses from either.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Frame {
    /// From 1.
    Number(u64),
    /// A frame label, the name of a scene, or the state of a button.
    Label(String),
}

impl FromStr for Frame {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let fail = |cause| Err(Error::Syntax { text: text.into(), cause });
        match text.parse::<i128>() {
            Ok(..=0) => fail("frames count from 1"),
            Ok(number) => {
                u64::try_from(number).map(Self::Number).or(fail("the number is too large"))
            }
            Err(_) if text.is_empty() => fail("a frame is a number or a label"),
            // A backslash in front keeps a label of digits from being a number.
            Err(_) => Ok(Self::Label(text.strip_prefix('\\').unwrap_or(text).into())),
        }
    }
}

impl fmt::Display for Frame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Label(label) => label.fmt(f),
        }
    }
}

/// Keeps a nested clip on one frame, as `gotoAndStop` on its first tick would. Its children play
/// on. It parses from `PATH=FRAME`.
///
/// A path that starts from a symbol holds the clip in every instance of that symbol.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hold {
    /// The sprite or button.
    pub path: Path,
    /// The frame to keep it on.
    pub frame: Frame,
}

impl FromStr for Hold {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let cause = "a hold is written PATH=FRAME";
        let (path, frame) =
            parse_path::split(text, '=').ok_or(Error::Syntax { text: text.into(), cause })?;
        Ok(Self { path: path.parse()?, frame: frame.parse()? })
    }
}

impl fmt::Display for Hold {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}={}", self.path, self.frame)
    }
}

/// Which scene [`Library::scene`] builds.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Moment {
    /// The frame of the root. If `None`, the first on which the path's object exists.
    pub frame: Option<Frame>,
    /// The clips to hold.
    pub holds: Vec<Hold>,
    /// Whether playheads rest on the first of their timeline's [`stops`](super::Timeline::stops).
    pub stops: bool,
}

impl Moment {
    /// This frame, with nothing held.
    pub fn at(frame: u64) -> Self {
        Self { frame: Some(Frame::Number(frame)), ..Self::default() }
    }
}

impl Symbol<'_> {
    /// The number of a frame with this symbol as the root, where numbers go on past the end.
    pub fn frame_number(self, frame: &Frame) -> Result<u64, Error> {
        match (frame, self.timeline()) {
            (&Frame::Number(number), _) => Ok(number),
            (_, Some(timeline)) => timeline.frame_number(frame).map(u64::from),
            (_, None) => Err(Error::NoTimeline(self.path())),
        }
    }
}

impl Library {
    /// The scene of a path's root at a moment. [`Scene::find`] then gives the object.
    ///
    /// Without a frame, it is the first scene that has the object. If playing alone never gets
    /// there, the clips above it are held, which [`Scene::holds`] shows.
    pub fn scene(&self, path: &Path, moment: &Moment) -> Result<Scene<'_>, Error> {
        let root = self.root(path)?;
        if let Some(frame) = &moment.frame {
            return Scene::new(root, root.frame_number(frame)?, moment.holds.clone(), moment.stops);
        }
        let mut scene = Scene::new(root, 1, moment.holds.clone(), moment.stops)?;
        if scene.contains(path) {
            return Ok(scene);
        }
        let route = self.route(path)?;
        let firsts = route.iter().map(|track| u64::from(*track.frames().start()));
        scene.seek(1 + firsts.clone().map(|first| first - 1).sum::<u64>())?;
        if scene.contains(path) {
            return Ok(scene);
        }
        let (mut above, mut holds) = (root.path(), moment.holds.clone());
        if moment.stops {
            holds.extend(
                firsts
                    .clone()
                    .next()
                    .map(|first| Hold { path: above.clone(), frame: Frame::Number(first) }),
            );
        }
        for (track, childs_first) in route.iter().zip(firsts.clone().skip(1)) {
            above.steps.push(track.step());
            holds.push(Hold { path: above.clone(), frame: Frame::Number(childs_first) });
        }
        Scene::new(root, firsts.clone().next().unwrap_or(1), holds, moment.stops)
    }
}
