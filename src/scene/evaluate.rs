use std::fmt;

use super::compiled::{CompiledTimeline, KeyData};
use super::playhead::Playhead;
use super::{Error, Hold, Object, Symbol};
use crate::Limit;
use crate::format::Kind;
use crate::geom::{Bounds, PlayerMatrix};

/// Every object under a root on one frame, with its world matrix and bounds.
///
/// World coordinates are the root's own. To play, [`seek`](Self::seek) one scene from frame to
/// frame, which allocates nothing once it has grown.
pub struct Scene<'a> {
    pub(super) root: Symbol<'a>,
    frame: u64,
    holds: Vec<Hold>,
    stops: bool,
    /// For a root that is a morph.
    pub(crate) root_ratio: u16,
    /// The symbol that each hold's path starts from.
    hold_roots: Vec<Symbol<'a>>,
    /// The root, then parents before their children, in depth order.
    pub(super) nodes: Vec<Node<'a>>,
    /// The timelines around the one that is being walked.
    open: Vec<Level<'a>>,
    /// For each open timeline in turn: the holds that lead there, with the steps that they took.
    followed: Vec<(usize, usize)>,
}

#[derive(Clone, Copy)]
pub(super) struct Node<'a> {
    pub key: &'a KeyData,
    pub world: PlayerMatrix,
    pub bounds: Bounds,
    pub track: u32,
    pub parent: u32,
    /// One past its last descendant.
    pub end: u32,
    /// The innermost of the sibling masks over it, or 0.
    pub mask: u32,
    /// Its own playhead, if it has a timeline.
    pub frame: u32,
}

/// A timeline that is being walked.
struct Level<'a> {
    symbol: Symbol<'a>,
    timeline: &'a CompiledTimeline,
    rest: std::slice::Iter<'a, u32>,
    playhead: Playhead,
    world: PlayerMatrix,
    bounds: Bounds,
    node: u32,
    mask: u32,
    /// Where its part of `followed` starts.
    followed: usize,
}

impl<'a> Scene<'a> {
    pub(super) fn new(
        root: Symbol<'a>,
        frame: u64,
        holds: Vec<Hold>,
        stops: bool,
    ) -> Result<Self, Error> {
        let library = root.library;
        let check = |hold: &Hold| {
            if library.symbol_at(&hold.path)?.kind().has_timeline() {
                library.root(&hold.path)
            } else {
                Err(Error::NoTimeline(hold.path.clone()))
            }
        };
        let hold_roots = holds.iter().map(check).collect::<Result<_, _>>()?;
        let (nodes, open, followed) = Default::default();
        let mut scene =
            Self { root, frame, holds, stops, root_ratio: 0, hold_roots, nodes, open, followed };
        scene.seek(frame)?;
        Ok(scene)
    }

    /// The frame that was asked for, which may lie past the end of the root's timeline.
    pub fn frame(&self) -> u64 {
        self.frame
    }

    /// The clips that are held.
    pub fn holds(&self) -> &[Hold] {
        &self.holds
    }

    /// The root, as an object with the identity for its matrix.
    pub fn root(&self) -> Object<'_> {
        Object { scene: self, index: 0 }
    }

    /// Every object below the root: parents first, in depth order.
    pub fn objects(
        &self,
    ) -> impl ExactSizeIterator<Item = Object<'_>> + DoubleEndedIterator + Clone {
        self.root().descendants()
    }

    /// Goes to another frame, from 1. Any frame costs the same. After an error the scene is empty.
    pub fn seek(&mut self, frame: u64) -> Result<(), Error> {
        self.frame = frame;
        self.clear();
        let Some(age) = frame.checked_sub(1) else {
            return Err(Error::Syntax { text: "0".into(), cause: "frames count from 1" });
        };
        if !self.root.kind().has_timeline() {
            return Ok(());
        }
        self.walk(age).inspect_err(|_| self.clear())
    }

    fn clear(&mut self) {
        self.open.clear();
        self.followed.clear();
        self.nodes.clear();
        let (key, world, bounds) =
            (&KeyData::PLAIN, PlayerMatrix::IDENTITY, self.root.own_bounds(0));
        self.nodes.push(Node {
            key,
            world,
            bounds,
            track: 0,
            parent: 0,
            end: 1,
            mask: 0,
            frame: 1,
        });
    }

    fn walk(&mut self, age: u64) -> Result<(), Error> {
        let library = self.root.library;
        let most_objects = library.limits().max(Limit::Objects);
        let mut level = self.enter(self.root, age, PlayerMatrix::IDENTITY, None)?;
        loop {
            let Some(&track_index) = level.rest.next() else {
                let end = self.nodes.len() as u32;
                let node = &mut self.nodes[level.node as usize];
                (node.bounds, node.end, node.frame) = (level.bounds, end, level.playhead.frame);
                self.followed.truncate(level.followed);
                let Some(outer) = self.open.pop() else { return Ok(()) };
                level = Level { bounds: outer.bounds.union(level.bounds), ..outer };
                continue;
            };
            let (track, frame) =
                (&level.timeline.tracks[track_index as usize], level.playhead.frame);
            if frame < track.first || track.last < frame {
                continue;
            }
            let index = self.nodes.len() as u32;
            if u64::from(index) > most_objects {
                library.limits().check(Limit::Objects, index.into())?;
            }
            while level.mask != 0 {
                let mask = &self.nodes[level.mask as usize];
                if track.depth <= level.timeline.tracks[mask.track as usize].clip_depth {
                    break;
                }
                level.mask = mask.mask;
            }
            let (_, key) = level.timeline.key_at(track, frame);
            let symbol = library.symbol_by_index(key.symbol);
            let world = level.world * key.matrix.to_player();
            let bounds = world * symbol.own_bounds(key.ratio);
            let (parent, end, mask) = (level.node, index + 1, level.mask);
            self.nodes.push(Node {
                key,
                world,
                bounds,
                track: track_index,
                parent,
                end,
                mask,
                frame: 0,
            });
            level.bounds = level.bounds.union(bounds);
            if track.clip_depth != 0 {
                level.mask = index;
            }
            if symbol.kind().has_timeline() {
                let age = level.playhead.age_of(track);
                self.open.push(level);
                level = self.enter(symbol, age, world, Some(track_index))?;
            }
        }
    }

    /// Starts on the timeline of the latest node, which its parent has on `track`.
    #[inline(always)]
    fn enter(
        &mut self,
        symbol: Symbol<'a>,
        age: u64,
        world: PlayerMatrix,
        track: Option<u32>,
    ) -> Result<Level<'a>, Error> {
        if self.open.iter().any(|outer| outer.symbol == symbol) {
            return Err(Error::Cycle(symbol.to_string()));
        }
        symbol.library.limits().check(Limit::Nesting, self.open.len() as u64)?;
        let (timeline, followed) = (symbol.compiled(), self.followed.len());
        let held = if self.holds.is_empty() { None } else { self.follow_holds(symbol, track)? };
        let playhead = match held {
            Some(frame) => Playhead::held(age, frame),
            None if symbol.kind() == Kind::Button && track.is_some() => Playhead::held(age, 1),
            None => match self.stops.then(|| symbol.timeline()?.stops().first()).flatten() {
                Some(&stop) => Playhead::playing(age, stop, false),
                None => Playhead::playing(age, timeline.frames, timeline.loops),
            },
        };
        let rest = timeline.windows.around(playhead.frame).iter();
        let (node, bounds) = (self.nodes.len() as u32 - 1, Bounds::EMPTY);
        Ok(Level { symbol, timeline, rest, playhead, world, bounds, node, mask: 0, followed })
    }

    /// Takes the holds one step down, and returns the frame of the first that ends here.
    fn follow_holds(
        &mut self,
        symbol: Symbol<'a>,
        track: Option<u32>,
    ) -> Result<Option<u32>, Error> {
        let start = self.followed.len();
        let outer =
            self.open.last().and_then(|outer| Some((outer.followed, outer.symbol.timeline()?)));
        if let Some(((outer_start, timeline), track)) = outer.zip(track) {
            for at in outer_start..start {
                let (hold, taken) = self.followed[at];
                let next = self.holds[hold].path.steps.get(taken);
                if next.is_some_and(|step| step.matches(timeline.track(track))) {
                    self.followed.push((hold, taken + 1));
                }
            }
        }
        let starting = (0..self.holds.len()).filter(|&hold| self.hold_roots[hold] == symbol);
        self.followed.extend(starting.map(|hold| (hold, 0)));
        let ending = self.followed[start..]
            .iter()
            .filter(|&&(hold, taken)| taken == self.holds[hold].path.steps.len());
        let first = ending.map(|&(hold, _)| hold).min().zip(symbol.timeline());
        first.map(|(hold, timeline)| timeline.frame_number(&self.holds[hold].frame)).transpose()
    }
}

impl fmt::Debug for Scene<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Scene({}, frame {}, {} objects)", self.root, self.frame, self.nodes.len() - 1)
    }
}
