//! Choosing which scene to build: a frame, and the clips to hold on frames of their own.

use std::fmt;
use std::str::FromStr;

use super::{Error, Library, Path, Scene, Symbol, parse_path, reachable};

/// A frame, given by its number or by a label. Parsing a string gives a number if it is one, and
/// otherwise a label.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "document", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "document", serde(untagged, expecting = "a frame number or a label"))]
pub enum Frame {
    /// A frame number, counted from 1.
    Number(u64),
    /// A frame label, the name of an authoring scene, or the state of a button.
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
            // A leading backslash marks a label that would otherwise be read as a number.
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

/// Keeps a nested clip on one frame, as if it called `gotoAndStop` when it was created. Its
/// children keep playing. It is written as `PATH=FRAME`.
///
/// If the path starts from a symbol, the clip is held in every instance of that symbol.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "document", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "document", serde(deny_unknown_fields))]
#[doc(alias = "gotoAndStop")]
pub struct Hold {
    /// The path of the sprite or button.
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

/// The options of [`Library::scene`], which say where every playhead is.
///
/// ```
/// use swfgeom::scene::Moment;
///
/// let moment = Moment::default()
///     .with_frame("alert".parse()?)
///     .with_hold("hud/health=low".parse()?)
///     .with_stops(true);
/// assert_eq!(moment.holds.len(), 1);
/// # Ok::<(), swfgeom::scene::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "document", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "document", serde(default, deny_unknown_fields))]
#[non_exhaustive]
pub struct Moment {
    /// The frame of the root. If it is `None`, the first frame that has the path's object is used.
    pub frame: Option<Frame>,
    /// The clips to hold on a frame.
    pub holds: Vec<Hold>,
    /// Whether each timeline obeys its [`stops`](super::Timeline::stops) and follows its
    /// [`jumps`](super::Timeline::jumps). A held clip stays on its frame regardless.
    pub stops: bool,
    /// Whether each clip that has no hold is held on the frame where it shows best, judged by its
    /// visible area times its alpha. If there is no `frame`, the root's is chosen that way too.
    pub reveal: bool,
}

impl Moment {
    /// Returns the moment at this frame number, with no clips held.
    pub fn at(frame: u64) -> Self {
        Self { frame: Some(Frame::Number(frame)), ..Self::default() }
    }

    /// Returns this moment with the root on another frame.
    #[must_use]
    pub fn with_frame(mut self, frame: Frame) -> Self {
        self.frame = Some(frame);
        self
    }

    /// Returns this moment with one more held clip.
    #[must_use]
    pub fn with_hold(mut self, hold: Hold) -> Self {
        self.holds.push(hold);
        self
    }

    /// Returns this moment with another value for [`stops`](Self::stops).
    #[must_use]
    pub fn with_stops(mut self, stops: bool) -> Self {
        self.stops = stops;
        self
    }

    /// Returns this moment with another value for [`reveal`](Self::reveal).
    #[must_use]
    pub fn with_reveal(mut self, reveal: bool) -> Self {
        self.reveal = reveal;
        self
    }
}

impl Symbol<'_> {
    /// Returns the number of a frame when this symbol is the root of a scene. A number may be past
    /// the end of the timeline.
    ///
    /// # Errors
    ///
    /// For a label, returns [`Error::NoTimeline`] if the symbol has no timeline, and
    /// [`Error::UnknownFrame`] if the timeline does not have the label.
    pub fn frame_number(self, frame: &Frame) -> Result<u64, Error> {
        match (frame, self.timeline()) {
            (&Frame::Number(number), _) => Ok(number),
            (_, Some(timeline)) => timeline.frame_number(frame).map(u64::from),
            (_, None) => Err(Error::NoTimeline(self.path())),
        }
    }

    /// Like `frame_number`, but its error also names the nested clips that have the label.
    fn root_frame_number(self, frame: &Frame) -> Result<u64, Error> {
        let mut number = self.frame_number(frame);
        if let Err(Error::UnknownFrame { frame, nested, .. }) = &mut number {
            *nested = reachable::clips_with_label(self, frame);
        }
        number
    }
}

impl Library {
    /// Builds the scene of a path's root at a moment. [`Scene::find`] then gives the path's object.
    ///
    /// If the moment has no frame, this is the first scene that contains the object. If normal
    /// playback never reaches the object, its ancestors are held on the right frames, and
    /// [`Scene::holds`] lists them. With [`Moment::reveal`], its ancestors are held where it shows.
    ///
    /// # Errors
    ///
    /// Fails if the path's root, a hold or the frame label cannot be resolved, and in the same
    /// cases as [`Scene::seek`]. If the moment has no frame, it also fails in the same cases as
    /// [`route`](Self::route).
    pub fn scene(&self, path: &Path, moment: &Moment) -> Result<Scene<'_>, Error> {
        let root = self.root(path)?;
        let frame = moment.frame.as_ref().map(|frame| root.root_frame_number(frame)).transpose()?;
        if moment.reveal {
            return self.revealed_scene(path, moment);
        }
        if let Some(frame) = frame {
            return Scene::new(root, frame, moment);
        }
        let mut scene = Scene::new(root, 1, moment)?;
        if scene.contains(path) {
            return Ok(scene);
        }

        // Try the frame on which every ancestor has played just long enough to place its child.
        let route = self.route(path)?;
        let first_frames: Vec<u64> =
            route.iter().map(|track| u64::from(*track.frames().start())).collect();
        let mut ticks = 0;
        for track in &route {
            let schedule = if moment.stops { track.timeline().schedule()? } else { None };
            let first_tick =
                schedule.and_then(|schedule| schedule.first_tick_showing(track.frames()));
            ticks += first_tick.unwrap_or(u64::from(track.frames().start() - 1));
        }
        scene.seek(1 + ticks)?;
        if scene.contains(path) {
            return Ok(scene);
        }

        // Playback does not reach the object, so hold each ancestor where its child appears.
        let root_frame = first_frames.first().copied().unwrap_or(1);
        let mut ancestor = root.path();
        let mut holds = moment.holds.clone();
        if moment.stops && !route.is_empty() {
            holds.push(Hold { path: ancestor.clone(), frame: Frame::Number(root_frame) });
        }
        for (track, &child_frame) in route.iter().zip(first_frames.iter().skip(1)) {
            ancestor.steps.push(track.step());
            holds.push(Hold { path: ancestor.clone(), frame: Frame::Number(child_frame) });
        }
        Scene::new(root, root_frame, &Moment { holds, ..moment.clone() })
    }
}
