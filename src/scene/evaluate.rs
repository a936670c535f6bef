//! Building the display list of one frame.

use std::fmt;

use super::compiled::{CompiledTimeline, KeyData};
use super::playhead::Playhead;
use super::reveal::Revealer;
use super::{Error, Hold, Moment, Object, Symbol, Timeline};
use crate::Limit;
use crate::format::Kind;
use crate::geom::{Bounds, PlayerMatrix};

/// The value of [`Node::mask`] for an object without a mask. Node 0 is the root, which never masks.
pub(super) const NO_MASK: u32 = 0;

/// The display list on one frame: every object under a root, with its world matrix and bounds.
///
/// World coordinates are the root's own coordinates. To play an animation, call
/// [`seek`](Self::seek) on one scene for each frame. That allocates nothing once the scene's
/// buffers have grown.
#[doc(alias("display list", "DisplayList", "scene graph"))]
pub struct Scene<'a> {
    pub(super) root: Symbol<'a>,
    frame: u64,
    holds: Vec<Hold>,
    stops: bool,
    /// This chooses the frame of each clip that is not held, if the scene is revealed.
    revealer: Option<Revealer>,
    /// The ratio of the root, if it is a morph.
    pub(crate) root_ratio: u16,
    /// The world matrix of the root. A change takes effect on the next [`seek`](Self::seek).
    pub(crate) root_matrix: PlayerMatrix,
    /// The objects up to this index report no colour transform.
    pub(super) last_uncolored: u32,
    /// The symbol that each hold's path starts from.
    hold_roots: Vec<Symbol<'a>>,
    /// The objects, starting with the root. Parents come before their children, and siblings are in
    /// depth order.
    pub(super) nodes: Vec<Node<'a>>,
    /// The ancestors of the timeline that is being walked.
    stack: Vec<OpenTimeline<'a>>,
    /// The holds that match so far, grouped by open timeline from the root down.
    hold_progress: Vec<HoldProgress>,
}

/// What a scene stores for each object.
#[derive(Clone, Copy)]
pub(super) struct Node<'a> {
    pub key: &'a KeyData,
    pub world: PlayerMatrix,
    pub bounds: Bounds,
    /// The index of its track on its parent's timeline.
    pub track: u32,
    pub parent: u32,
    /// One past the index of its last descendant.
    pub end: u32,
    /// The index of the innermost sibling that masks it, or [`NO_MASK`].
    pub mask: u32,
    /// Its current frame, if it has a timeline.
    pub frame: u32,
}

/// A hold whose path matches the objects that lead to an open timeline.
#[derive(Clone, Copy)]
struct HoldProgress {
    /// The index of the hold.
    hold: usize,
    /// How many steps of its path have been matched.
    matched_steps: usize,
}

/// A timeline whose children are being added to the scene.
struct OpenTimeline<'a> {
    symbol: Symbol<'a>,
    timeline: &'a CompiledTimeline,
    remaining_tracks: std::slice::Iter<'a, u32>,
    playhead: Playhead<'a>,
    world: PlayerMatrix,
    /// The union of the bounds of the children so far.
    bounds: Bounds,
    node: u32,
    /// The innermost mask at the current depth.
    mask: u32,
    /// Where its group starts in the scene's `hold_progress`.
    hold_progress_start: usize,
}

impl<'a> Scene<'a> {
    /// Builds the scene on `frame`, with the holds and the settings of `moment`.
    pub(crate) fn new(root: Symbol<'a>, frame: u64, moment: &Moment) -> Result<Self, Error> {
        Self::with_revealer(root, frame, moment, moment.reveal.then(|| Revealer::new(root)))
    }

    pub(super) fn with_revealer(
        root: Symbol<'a>,
        frame: u64,
        moment: &Moment,
        revealer: Option<Revealer>,
    ) -> Result<Self, Error> {
        let library = root.library;
        let mut hold_roots = Vec::new();
        for hold in &moment.holds {
            if !library.symbol_at(&hold.path)?.kind().has_timeline() {
                return Err(Error::NoTimeline(hold.path.clone()));
            }
            hold_roots.push(library.root(&hold.path)?);
        }
        let mut scene = Self {
            root,
            frame,
            holds: moment.holds.clone(),
            stops: moment.stops,
            revealer,
            root_ratio: 0,
            root_matrix: PlayerMatrix::IDENTITY,
            last_uncolored: 0,
            hold_roots,
            nodes: Vec::new(),
            stack: Vec::new(),
            hold_progress: Vec::new(),
        };
        scene.seek(frame)?;
        Ok(scene)
    }

    /// Returns the frame that was requested, which may be past the end of the root's timeline.
    pub fn frame(&self) -> u64 {
        self.frame
    }

    /// Returns the clips that are held on a frame.
    pub fn holds(&self) -> &[Hold] {
        &self.holds
    }

    /// Returns the root object, whose matrix is the identity.
    pub fn root(&self) -> Object<'_> {
        Object { scene: self, index: 0 }
    }

    /// Returns the object with an [index](Object::index) of this scene.
    #[cfg(feature = "export")]
    pub(crate) fn object_at(&self, index: usize) -> Object<'_> {
        Object { scene: self, index: index as u32 }
    }

    /// Removes the colour transforms of an object and of all that comes before it, which includes
    /// its ancestors. An export uses this to render an object that the engine will colour.
    #[cfg(feature = "export")]
    pub(crate) fn uncolored(self, index: usize) -> Self {
        Self { last_uncolored: index as u32, ..self }
    }

    /// Iterates over every object except the root. Parents come before their children, and siblings
    /// are in depth order.
    pub fn objects(
        &self,
    ) -> impl ExactSizeIterator<Item = Object<'_>> + DoubleEndedIterator + Clone {
        self.root().descendants()
    }

    /// Moves the scene to another frame, counted from 1. A distant frame costs no more than the
    /// next one.
    ///
    /// # Errors
    ///
    /// Returns [`Error::Syntax`] for frame 0, [`Error::Cycle`] if a sprite contains itself,
    /// [`Error::Limit`] if the scene is too deep or too large, and [`Error::UnknownFrame`] if a
    /// held clip does not have its hold's frame. After an error, the scene contains only its root.
    #[doc(alias = "goto")]
    pub fn seek(&mut self, frame: u64) -> Result<(), Error> {
        self.frame = frame;
        self.clear();
        let Some(age) = frame.checked_sub(1) else {
            return Err(Error::Syntax { text: "0".into(), cause: "frames count from 1" });
        };
        if !self.root.kind().has_timeline() {
            return Ok(());
        }
        let result = self.walk(age);
        if result.is_err() {
            self.clear();
        }
        result
    }

    /// Removes every object except the root.
    fn clear(&mut self) {
        self.stack.clear();
        self.hold_progress.clear();
        self.nodes.clear();
        self.nodes.push(Node {
            key: &KeyData::PLAIN,
            world: self.root_matrix,
            bounds: self.root_matrix * self.root.own_bounds(0),
            track: 0,
            parent: 0,
            end: 1,
            mask: NO_MASK,
            frame: 1,
        });
    }

    /// Adds the root's descendants after `age` ticks. An explicit stack keeps deep nesting from
    /// overflowing the call stack.
    fn walk(&mut self, age: u64) -> Result<(), Error> {
        let library = self.root.library;
        let max_objects = library.limits().max(Limit::Objects);
        let mut current = self.enter(self.root, age, self.root_matrix, None)?;
        loop {
            let Some(&track_index) = current.remaining_tracks.next() else {
                // This timeline is finished: complete its node, and return to its parent.
                let end = self.nodes.len() as u32;
                let node = &mut self.nodes[current.node as usize];
                node.bounds = current.bounds;
                node.end = end;
                node.frame = current.playhead.frame;
                self.hold_progress.truncate(current.hold_progress_start);
                let outer_mask = node.mask;
                let Some(mut parent) = self.stack.pop() else { return Ok(()) };
                // A mask that is a clip with nothing in it masks nothing.
                if parent.mask == current.node && end == current.node + 1 {
                    parent.mask = outer_mask;
                }
                current = OpenTimeline { bounds: parent.bounds.union(current.bounds), ..parent };
                continue;
            };
            let track = &current.timeline.tracks[track_index as usize];
            let frame = current.playhead.frame;
            if frame < track.first || track.last < frame {
                continue;
            }
            let index = self.nodes.len() as u32;
            if u64::from(index) > max_objects {
                library.limits().check(Limit::Objects, index.into())?;
            }
            // Leave the masks that end below this depth.
            while current.mask != NO_MASK {
                let mask = &self.nodes[current.mask as usize];
                if track.depth <= current.timeline.tracks[mask.track as usize].clip_depth {
                    break;
                }
                current.mask = mask.mask;
            }
            let timeline = Timeline { symbol: current.symbol, data: current.timeline };
            let (_, key) = timeline.key_at(track_index, frame);
            let symbol = library.symbol_by_index(key.symbol);
            let world = current.world * key.matrix.to_player();
            let bounds = world * symbol.own_bounds(key.ratio);
            self.nodes.push(Node {
                key,
                world,
                bounds,
                track: track_index,
                parent: current.node,
                end: index + 1,
                mask: current.mask,
                frame: 0,
            });
            current.bounds = current.bounds.union(bounds);
            if track.clip_depth != 0 {
                current.mask = index;
            }
            if symbol.kind().has_timeline() {
                let age = current.playhead.age_of(track);
                self.stack.push(current);
                current = self.enter(symbol, age, world, Some(track_index))?;
            }
        }
    }

    /// Opens the timeline of the node that was added last. `track` is that node's track in its
    /// parent, and is `None` for the root.
    #[inline(always)]
    fn enter(
        &mut self,
        symbol: Symbol<'a>,
        age: u64,
        world: PlayerMatrix,
        track: Option<u32>,
    ) -> Result<OpenTimeline<'a>, Error> {
        if self.stack.iter().any(|parent| parent.symbol == symbol) {
            return Err(Error::Cycle(symbol.to_string()));
        }
        symbol.library.limits().check(Limit::Nesting, self.stack.len() as u64)?;
        let timeline = symbol.compiled();
        let hold_progress_start = self.hold_progress.len();
        let held = if self.holds.is_empty() { None } else { self.follow_holds(symbol, track)? };
        let playhead = if let Some(frame) = held {
            Playhead::held(age, frame)
        } else if symbol.kind() == Kind::Button && track.is_some() {
            // A placed button shows its up state. Only a button that is the root plays its states.
            Playhead::held(age, 1)
        } else if let Some(revealer) = &mut self.revealer
            && track.is_some()
        {
            // Every earlier object is drawn below this clip, except for the clip's ancestors.
            let index = self.nodes.len() - 1;
            let objects_below = index - self.stack.len();
            Playhead::held(age, revealer.frame_for_clip(symbol, world, index, objects_below))
        } else if self.stops
            && let Some(timeline) = symbol.timeline()
        {
            scripted_playhead(timeline, age)?
        } else {
            Playhead::playing(age, timeline.frames, timeline.loops)
        };
        Ok(OpenTimeline {
            symbol,
            timeline,
            remaining_tracks: timeline.frame_index.candidates(playhead.frame).iter(),
            playhead,
            world,
            bounds: Bounds::EMPTY,
            node: self.nodes.len() as u32 - 1,
            mask: NO_MASK,
            hold_progress_start,
        })
    }

    /// Matches the holds' paths against the timeline that is being entered. Returns the frame of the
    /// first hold whose path ends there.
    fn follow_holds(
        &mut self,
        symbol: Symbol<'a>,
        track: Option<u32>,
    ) -> Result<Option<u32>, Error> {
        let start = self.hold_progress.len();
        if let Some(track) = track
            && let Some(parent) = self.stack.last()
            && let Some(parent_timeline) = parent.symbol.timeline()
        {
            for index in parent.hold_progress_start..start {
                let HoldProgress { hold, matched_steps } = self.hold_progress[index];
                let next_step = self.holds[hold].path.steps.get(matched_steps);
                if next_step.is_some_and(|step| step.matches(parent_timeline.track(track))) {
                    self.hold_progress
                        .push(HoldProgress { hold, matched_steps: matched_steps + 1 });
                }
            }
        }
        for (hold, &root) in self.hold_roots.iter().enumerate() {
            if root == symbol {
                self.hold_progress.push(HoldProgress { hold, matched_steps: 0 });
            }
        }
        let first_complete = self.hold_progress[start..]
            .iter()
            .filter(|progress| progress.matched_steps == self.holds[progress.hold].path.steps.len())
            .map(|progress| progress.hold)
            .min();
        match (first_complete, symbol.timeline()) {
            (Some(hold), Some(timeline)) => {
                timeline.frame_number(&self.holds[hold].frame).map(Some)
            }
            _ => Ok(None),
        }
    }
}

/// Returns the playhead of a timeline that has obeyed its stops and jumps for `age` ticks.
fn scripted_playhead(timeline: Timeline<'_>, age: u64) -> Result<Playhead<'_>, Error> {
    Ok(if let Some(schedule) = timeline.schedule()? {
        Playhead::scheduled(age, schedule)
    } else if let Some(&stop) = timeline.stops().first() {
        Playhead::playing(age, stop, false)
    } else {
        Playhead::playing(age, timeline.frames(), timeline.loops())
    })
}

impl fmt::Debug for Scene<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Scene({}, frame {}, {} objects)", self.root, self.frame, self.nodes.len() - 1)
    }
}
