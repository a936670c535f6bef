//! From a path to the symbol, the tracks or the object that it means.

use std::collections::HashSet;

use super::naming::overlap;
use super::{Error, Library, Object, Path, Root, Scene, Step, Symbol, Track};

const SUGGESTIONS: usize = 5;

impl Library {
    /// The symbol that a path starts from.
    pub fn root(&self, path: &Path) -> Result<Symbol<'_>, Error> {
        let (found, wanted) = match &path.root {
            Root::Main => return Ok(self.main()),
            Root::Id(id) => (self.by_id(*id), id.to_string()),
            Root::Name(name) => (self.by_name(name), name.clone()),
        };
        found.ok_or_else(|| Error::UnknownSymbol {
            nearest: self.symbols_like(&wanted),
            symbol: wanted,
        })
    }

    /// The symbol that a path ends on, whatever the frame.
    pub fn symbol_at(&self, path: &Path) -> Result<Symbol<'_>, Error> {
        self.route(path)?.last().map_or_else(|| self.root(path), |track| Ok(track.symbol()))
    }

    /// The track that each step of a path means, whatever the frame. Where a step matches one
    /// track after another, it is the earliest that the rest of the path leads on from.
    pub fn route(&self, path: &Path) -> Result<Vec<Track<'_>>, Error> {
        let mut parents = vec![self.root(path)?];
        // For each step: its tracks, one for each symbol, with the parent that each came from.
        let mut levels: Vec<Vec<(usize, Track<'_>)>> = Vec::new();
        for (at, step) in path.steps.iter().enumerate() {
            let (mut level, mut seen) = (Vec::new(), HashSet::new());
            for (parent, timeline) in
                parents.iter().enumerate().flat_map(|(at, parent)| Some((at, parent.timeline()?)))
            {
                let tracks = timeline.matching(step);
                if overlap(tracks.iter().copied()) {
                    return Err(ambiguous(path, at, tracks));
                }
                level.extend(
                    tracks
                        .into_iter()
                        .filter(|track| seen.insert(track.symbol()))
                        .map(|track| (parent, track)),
                );
            }
            if level.is_empty() {
                return Err(unknown(path, at, parents[0]));
            }
            parents = level.iter().map(|(_, track)| track.symbol()).collect();
            levels.push(level);
        }
        let mut chosen = 0;
        let choose = |level: &Vec<(usize, _)>| {
            let track;
            (chosen, track) = level[chosen];
            track
        };
        let mut route: Vec<Track<'_>> = levels.iter().rev().map(choose).collect();
        route.reverse();
        Ok(route)
    }

    fn symbols_like(&self, wanted: &str) -> Vec<Path> {
        let mut names: Vec<String> =
            self.symbols().flat_map(Symbol::name).map(|name| name.to_string()).collect();
        names.sort_by_cached_key(|name| name_distance(wanted, name));
        names.into_iter().take(SUGGESTIONS).map(|name| Root::Name(name).into()).collect()
    }
}

impl Scene<'_> {
    /// The object that a path means, or `None` if it is only there on other frames.
    pub fn get(&self, path: &Path) -> Result<Option<Object<'_>>, Error> {
        match self.find(path) {
            Err(Error::NotOnFrame { .. }) => Ok(None),
            Err(Error::UnknownObject { .. }) if self.root.library.route(path).is_ok() => Ok(None),
            found => found.map(Some),
        }
    }

    /// The object that a path means in this scene, which must be one of the path's root.
    pub fn find(&self, path: &Path) -> Result<Object<'_>, Error> {
        if self.root.library.root(path)? != self.root {
            return Err(Error::UnknownObject { path: path.clone(), nearest: Vec::new() });
        }
        path.steps.iter().enumerate().try_fold(self.root(), |parent, (at, step)| {
            let matches =
                |child: &Object<'_>| child.track().is_some_and(|track| step.matches(track));
            match parent.children().filter(matches).collect::<Vec<_>>()[..] {
                [only] => Ok(only),
                [] => Err(absent(path, at, parent)),
                ref several => {
                    Err(ambiguous(path, at, several.iter().flat_map(|child| child.track())))
                }
            }
        })
    }
}

fn ambiguous<'a>(path: &Path, at: usize, tracks: impl IntoIterator<Item = Track<'a>>) -> Error {
    let mut seen = HashSet::new();
    let steps = tracks.into_iter().map(Track::step).filter(|step| seen.insert(step.clone()));
    let candidates = steps.map(|step| path.prefix(at).join(step)).collect();
    Error::Ambiguous { path: path.prefix(at + 1), candidates }
}

fn absent(path: &Path, at: usize, parent: Object<'_>) -> Error {
    let timeline = parent.symbol().timeline();
    let Some(track) =
        timeline.and_then(|timeline| timeline.matching(&path.steps[at]).first().copied())
    else {
        return unknown(path, at, parent.symbol());
    };
    let (first, last) = track.frames().into_inner();
    let name = if at == 0 { parent.symbol().to_string() } else { format!("`{}`", path.prefix(at)) };
    Error::NotOnFrame {
        path: path.prefix(at + 1),
        parent: name,
        frame: parent.frame().unwrap_or(1),
        first,
        last,
    }
}

fn unknown(path: &Path, at: usize, parent: Symbol<'_>) -> Error {
    let wanted = &path.steps[at];
    let mut tracks: Vec<Track<'_>> =
        parent.timeline().into_iter().flat_map(|timeline| timeline.tracks()).collect();
    tracks.sort_by_cached_key(|track| match (&wanted.name, track.name()) {
        (Some(wanted), Some(name)) => name_distance(wanted, &name.decode()),
        (Some(_), None) => u32::MAX,
        (None, _) => wanted.depth.unwrap_or(0).abs_diff(track.depth()).into(),
    });
    let mut seen = HashSet::new();
    let steps = tracks.into_iter().map(Track::step).filter(|step| seen.insert(step.clone()));
    let mut nearest: Vec<Path> =
        steps.take(SUGGESTIONS).map(|step| path.prefix(at).join(step)).collect();
    if let Some(name) = &wanted.name {
        // ActionScript writes a path with dots.
        let own_name = name.rsplit('.').next().unwrap_or(name);
        nearest.splice(0..0, named_below(parent, path.prefix(at), own_name));
    }
    // The colon after a symbol's name is easily forgotten.
    if let (0, Root::Main, Step { name: Some(name), .. }) = (at, &path.root, wanted) {
        let symbol =
            parent.library.by_name(name).or_else(|| parent.library.by_id(name.parse().ok()?));
        nearest.splice(0..0, symbol.map(Symbol::path));
    }
    Error::UnknownObject { path: path.prefix(at + 1), nearest }
}

/// The first few instances of that name further down, for a path that has left out their parents.
fn named_below(top: Symbol<'_>, path: Path, name: &str) -> Vec<Path> {
    const LEVELS: usize = 16;
    let (mut found, mut seen, mut level) = (Vec::new(), HashSet::from([top]), vec![(top, path)]);
    for down in 0..LEVELS {
        for (symbol, path) in std::mem::take(&mut level) {
            for track in symbol.timeline().into_iter().flat_map(|timeline| timeline.tracks()) {
                let own = || path.clone().join(track.step());
                let is_meant = down > 0
                    && track.name().is_some_and(|own| own.decode().eq_ignore_ascii_case(name));
                if is_meant && found.len() < SUGGESTIONS && !found.contains(&own()) {
                    found.push(own());
                }
                if track.symbol().kind().has_timeline() && seen.insert(track.symbol()) {
                    level.push((track.symbol(), own()));
                }
            }
        }
    }
    found
}

/// Sorts the more similar name first.
pub(super) fn name_distance(wanted: &str, name: &str) -> u32 {
    let short = |text: &str| text.chars().take(100).collect::<String>().to_lowercase();
    ((1.0 - strsim::jaro_winkler(&short(wanted), &short(name))) * 1e6) as u32
}
