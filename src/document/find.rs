//! Searching every frame of every symbol.

use std::collections::{HashMap, HashSet};

use serde::Serialize;

use super::showing::{Showing, ShowingChecker};
use super::{Document, NamePattern};
use crate::Result;
use crate::draw::Artist;
use crate::format::{Kind, Text};
use crate::scene::{Frame, Hold, Key, Moment, Path, Reachable, Symbol, Track};

/// An object that [`Document::find`] found.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Found {
    /// Its path. If the clip that holds it is placed several times, this leads through one of them.
    pub path: Path,
    /// A moment whose scene has it, and shows it if any does.
    pub moment: Moment,
    /// Whether it can be seen at that moment.
    pub showing: Showing,
    /// What kind of object it is.
    pub kind: Kind,
    /// Which of its names or its text matched.
    pub matched: Matched,
    /// That name or text.
    pub text: String,
}

impl Found {
    /// Returns whether it is a symbol that nothing places and that has no art.
    pub fn is_empty_symbol(&self) -> bool {
        self.path.steps.is_empty() && self.showing == Showing::Empty
    }
}

/// The part of an object that matched a search.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Matched {
    /// Its instance name.
    Name,
    /// The export name, class name or import name of its symbol.
    Symbol,
    /// The words of a text field or a static text.
    Text,
}

impl Matched {
    /// The name in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Name => "name",
            Self::Symbol => "symbol",
            Self::Text => "text",
        }
    }
}

type Match = (Matched, String);

struct Matcher<'a> {
    pattern: &'a NamePattern,
    artist: Artist<'a>,
    /// Each symbol is only examined once, however often it is placed.
    by_symbol: HashMap<Symbol<'a>, Option<Match>>,
}

impl<'a> Matcher<'a> {
    fn name(&self, matched: Matched, name: Option<Text<'_>>) -> Option<Match> {
        let name = name?.decode();
        self.pattern.matches(&name).then(|| (matched, name.into_owned()))
    }

    fn symbol(&mut self, symbol: Symbol<'a>) -> Option<Match> {
        if let Some(known) = self.by_symbol.get(&symbol) {
            return known.clone();
        }
        let in_text = || {
            // A phrase is found even if a line break falls inside it.
            let text = self.artist.text(symbol)?.split_whitespace().collect::<Vec<_>>().join(" ");
            self.pattern.matches(&text).then_some((Matched::Text, text))
        };
        let found = self
            .name(Matched::Symbol, symbol.export_name())
            .or_else(|| self.name(Matched::Symbol, symbol.class_name()))
            .or_else(in_text);
        self.by_symbol.insert(symbol, found.clone());
        found
    }

    /// The first keyframe of a track that matches. A later one may show another text.
    fn track(&mut self, track: Track<'a>) -> Option<(Key<'a>, Match)> {
        let by_name = self.name(Matched::Name, track.name());
        track.keys().find_map(|key| {
            let found = by_name
                .clone()
                .or_else(|| self.symbol(key.symbol()))
                .or_else(|| self.name(Matched::Symbol, key.imported_name()));
            Some((key, found?))
        })
    }
}

impl Document {
    /// Finds the objects whose instance name, symbol name or text matches, on every frame of every
    /// symbol. A symbol that nothing places is found by itself, with a path such as `Panel:`.
    /// Those that are also empty, such as the holders of ActionScript 2 classes, come last.
    ///
    /// ```
    /// use swfgeom::{Document, document::NamePattern};
    ///
    /// let document = Document::open(std::fs::read("examples/hud.swf")?)?;
    /// let found = document.find(&NamePattern::new("incoming"))?;
    /// assert_eq!(found[0].path.to_string(), "warning/@2");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails only if the path of an object that was found does not lead back to it.
    #[doc(alias = "search")]
    pub fn find(&self, pattern: &NamePattern) -> Result<Vec<Found>> {
        let mut matcher = Matcher { pattern, artist: self.artist(), by_symbol: HashMap::new() };
        let reachable = self.reach_all_symbols();
        let mut checker = ShowingChecker::new(self.library(), self.artist());
        let mut placed = HashSet::new();
        let mut found = Vec::new();
        for timeline in reachable.symbols().iter().filter_map(|symbol| symbol.timeline()) {
            let mut seen_steps = HashSet::new();
            for track in timeline.tracks() {
                placed.extend(track.keys().map(Key::symbol));
                // Later placements under the same name are the same object.
                if let Some((key, (matched, text))) = matcher.track(track)
                    && seen_steps.insert(track.step())
                {
                    let path = reachable.path_to(timeline.symbol()).join(track.step());
                    let mut moment = self.moment_with_key(&path, track, key)?;
                    let showing = checker.check(&path, &mut moment);
                    let kind = key.symbol().kind();
                    found.push(Found { path, moment, showing, kind, matched, text });
                }
            }
        }
        for symbol in self.library().symbols().filter(|symbol| !placed.contains(symbol)) {
            if let Some((matched, text)) = matcher.symbol(symbol) {
                let path = symbol.path();
                let mut moment = self.library().moment_showing(&path)?;
                let showing = checker.check(&path, &mut moment);
                found.push(Found { moment, showing, path, kind: symbol.kind(), matched, text });
            }
        }
        found.sort_by_key(Found::is_empty_symbol);
        Ok(found)
    }

    /// Reaches each symbol from the main timeline if possible, and otherwise from a symbol that has
    /// a name. A symbol is defined after its parts, so going backwards meets the outer ones first.
    fn reach_all_symbols(&self) -> Reachable<'_> {
        let mut roots: Vec<Symbol<'_>> = self.library().symbols().collect();
        roots.reverse();
        roots.sort_by_key(|symbol| symbol.name().is_none());
        let mut reachable = Reachable::default();
        for root in [self.library().main()].into_iter().chain(roots) {
            reachable.add_root(root);
        }
        reachable
    }

    /// The plainest moment that shows a path's object with the symbol of this keyframe.
    fn moment_with_key(&self, path: &Path, track: Track<'_>, key: Key<'_>) -> Result<Moment> {
        let mut moment = self.library().moment_showing(path)?;
        if track.keys().any(|other| other.symbol() != key.symbol()) {
            let frame = Frame::Number(key.frame().into());
            let parent = path.prefix(path.steps.len() - 1);
            moment.holds.retain(|hold| hold.path != parent);
            if parent.steps.is_empty() {
                moment.frame = Some(frame);
            } else {
                moment.holds.push(Hold { path: parent, frame });
            }
        }
        // On the root's first frame, every clip is on its own first frame without being held.
        if moment.frame == Some(Frame::Number(1)) {
            moment.frame = None;
            let is_first_frame = |hold: &Hold| {
                let clip = self.library().symbol_at(&hold.path);
                clip.is_ok_and(|clip| clip.frame_number(&hold.frame) == Ok(1))
            };
            moment.holds.retain(|hold| !is_first_frame(hold));
        }
        Ok(moment)
    }
}
