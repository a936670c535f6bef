//! The display list as scripts see it: every instance that exists on any frame.

use std::collections::HashMap;
use std::rc::Rc;

use super::analyzer::{Analyzer, Child, Contents};
use super::heap::{Clip, Kind, Source};
use super::values::ObjectId;
use crate::format::actionscript::instruction::Value;
use crate::format::actionscript::names::Name;
use crate::format::cursor::Span;
use crate::format::{self, Movie};
use crate::scene::{Path, Symbol, Track};

/// Clips that are nested more deeply are not looked at.
const MAX_NESTING: usize = 64;
/// The scripts of a placement are read in this many copies of the symbol that holds it.
const MAX_COPIES: usize = 4;

impl<'a> Analyzer<'a> {
    pub fn add_script(&mut self, movie: &Movie, actions: Span, source: Source<'a>) -> ObjectId {
        let code = self.program.add_actions(movie, actions);
        self.add_function(Some(code), None, source)
    }

    pub fn contents(&mut self, symbol: Symbol<'a>) -> Rc<Contents<'a>> {
        if let Some(contents) = self.contents.get(&symbol) {
            return Rc::clone(contents);
        }
        let mut contents = Contents::default();
        let mut by_step = HashMap::new();
        for track in symbol.timeline().iter().flat_map(|timeline| timeline.tracks()) {
            if track.name().is_none()
                && !track.symbol().kind().has_timeline()
                && !self.is_actionscript3
            {
                continue;
            }
            let index = *by_step
                .entry(track.step())
                .or_insert_with(|| self.add_child(&mut contents, track));
            if *track.frames().start() == 1 {
                contents.on_first_frame.push(index);
            }
            if !self.is_actionscript3
                && symbol.kind() == format::Kind::Sprite
                && let Some(tag) = symbol.movie().tag_at(track.first_key().data.source)
            {
                for actions in symbol.movie().event_scripts(tag) {
                    let script =
                        self.add_script(symbol.movie(), actions, Source::Event(track.symbol()));
                    contents.children[index].scripts.push(script);
                }
            }
        }
        if !self.is_actionscript3 {
            contents.scripts = self.own_scripts(symbol);
        }
        let contents = Rc::new(contents);
        self.contents.insert(symbol, Rc::clone(&contents));
        contents
    }

    fn add_child(&mut self, contents: &mut Contents<'a>, track: Track<'a>) -> usize {
        let index = contents.children.len();
        let step = track.step();
        if let Some(name) = &step.name {
            let names = &mut self.program.names;
            contents.by_name.entry(names.intern(name)).or_default().push(index);
            let is_digit = |character: char| character.is_ascii_digit();
            if let Some((start, end)) = name.rsplit_once(is_digit) {
                let pattern = names.intern(&format!("{}{end}", start.trim_end_matches(is_digit)));
                contents.by_pattern.entry(pattern).or_default().push(index);
            }
        }
        contents.children.push(Child { step, symbol: track.symbol(), scripts: Vec::new() });
        index
    }

    fn own_scripts(&mut self, symbol: Symbol<'a>) -> Vec<ObjectId> {
        let movie = symbol.movie();
        let mut scripts = Vec::new();
        if symbol.kind() == format::Kind::Button {
            for actions in movie.event_scripts(symbol.data.definition) {
                scripts.push(self.add_script(movie, actions, Source::Event(symbol)));
            }
        } else {
            for (frame, actions) in movie.frame_scripts(symbol.data.tags.running) {
                scripts.push(self.add_script(movie, actions, Source::Frame(symbol, frame)));
            }
        }
        scripts
    }

    /// Returns the clip that stands for the main timeline, or for every run-time copy of a symbol.
    /// On first use, it and the clips inside it become entry points.
    pub fn root_clip(&mut self, symbol: Symbol<'a>) -> ObjectId {
        if let Some(&clip) = self.root_clips.get(&symbol) {
            return clip;
        }
        let clip = self.add_object(Kind::Clip(Clip { symbol, placement: None, nesting: 0 }));
        self.root_clips.insert(symbol, clip);
        self.instances.push(clip);
        clip
    }

    pub fn main_clip(&mut self) -> Value {
        let main = self.root_clip(self.library.main());
        self.heap[main].value
    }

    /// Makes entry points of a clip's children. `copies` counts the clips of each symbol for which
    /// that has been done.
    pub fn add_child_instances(
        &mut self,
        parent: ObjectId,
        copies: &mut HashMap<Symbol<'a>, usize>,
    ) {
        let Some(clip) = self.heap.clip(parent) else { return };
        let count = copies.entry(clip.symbol).or_default();
        *count += 1;
        if *count > MAX_COPIES && clip.placement.is_some() {
            return;
        }
        for (index, child) in self.contents(clip.symbol).children.iter().enumerate() {
            if child.symbol.kind().has_timeline() || !child.scripts.is_empty() {
                let child = self.child(parent, index);
                self.instances.extend(child);
            }
        }
    }

    fn child(&mut self, parent: ObjectId, index: usize) -> Option<ObjectId> {
        if let Some(&child) = self.placed_clips.get(&(parent, index)) {
            return Some(child);
        }
        let clip = self.heap.clip(parent).filter(|clip| clip.nesting < MAX_NESTING)?;
        let symbol = self.contents(clip.symbol).children[index].symbol;
        let child = Clip { symbol, placement: Some((parent, index)), nesting: clip.nesting + 1 };
        let child = self.add_object(Kind::Clip(child));
        self.placed_clips.insert((parent, index), child);
        Some(child)
    }

    /// Returns any of the children of a clip that `select` lists.
    pub fn children(
        &mut self,
        parent: ObjectId,
        select: impl for<'c> FnOnce(&'c Contents<'a>) -> Option<&'c [usize]>,
    ) -> Option<Value> {
        let contents = self.contents(self.heap.clip(parent)?.symbol);
        let mut found = None;
        for &index in select(&contents)? {
            if !self.charge(1) {
                break;
            }
            if let Some(child) = self.child(parent, index) {
                self.values.add(&mut found, self.heap[child].value);
            }
        }
        found
    }

    pub fn child_named(&mut self, parent: ObjectId, name: Name) -> Option<Value> {
        self.children(parent, |contents| Some(contents.by_name.get(&name)?))
    }

    /// Returns the path of a clip.
    pub fn path(&self, clip: ObjectId) -> Path {
        match self.heap.clip(clip) {
            Some(Clip { placement: Some((parent, index)), .. }) => {
                let mut path = self.path(parent);
                path.steps
                    .extend(self.placed_child(parent, index).map(|(_, child)| child.step.clone()));
                path
            }
            root => root.map(|root| root.symbol.path()).unwrap_or_default(),
        }
    }

    /// Returns the symbol of a parent, and one of the children on its timeline.
    pub fn placed_child(&self, parent: ObjectId, index: usize) -> Option<(Symbol<'a>, &Child<'a>)> {
        let symbol = self.heap.clip(parent)?.symbol;
        Some((symbol, self.contents.get(&symbol)?.children.get(index)?))
    }
}
