//! Decides which animations a sheet has, and names them.

use std::collections::{HashMap, HashSet};

use super::source::Source;
use super::{Error, Options};
use crate::Limit;
use crate::scene::{Library, Moment, Path, Root, Sequence, Symbol};

/// The animations of one symbol, before they are painted.
pub(super) struct PlannedSprite<'a> {
    pub name: String,
    /// The points that the symbol has. Their paths start from it.
    pub points: Vec<Path>,
    pub animations: Vec<PlannedAnimation<'a>>,
}

pub(super) struct PlannedAnimation<'a> {
    /// Its name in the sheet.
    pub name: String,
    /// Its name after that of its symbol.
    pub full_name: String,
    pub source: Source<'a>,
}

/// Makes names unique by adding `_2`, `_3` and so on.
#[derive(Default)]
struct UniqueNames {
    /// Every name that is taken, with the last suffix that was tried for it.
    last_suffix: HashMap<String, u32>,
}

impl UniqueNames {
    fn reserve(&mut self, preferred: &str) -> String {
        let mut name = preferred.to_owned();
        while self.last_suffix.contains_key(&name) {
            let suffix = self.last_suffix.entry(preferred.into()).or_insert(1);
            *suffix += 1;
            name = format!("{preferred}_{suffix}");
        }
        self.last_suffix.insert(name.clone(), 1);
        name
    }
}

/// Plans a sprite for each symbol that has one of the chosen animations.
pub(super) fn sprites<'a>(
    library: &'a Library,
    symbols: &[Symbol<'a>],
    options: &Options,
) -> Result<Vec<PlannedSprite<'a>>, Error> {
    let mut sprites = Vec::new();
    let mut short_names = UniqueNames::default();
    let mut full_names = UniqueNames::default();
    let mut frame_count = 0;
    for &symbol in symbols {
        if library.root(&symbol.path()) != Ok(symbol) {
            return Err(Error::ForeignSymbol(symbol.to_string()));
        }
        let symbol_name = name_of(symbol, options);
        let mut animations = Vec::new();
        for source in sources(library, symbol, options)? {
            frame_count = source.len().saturating_add(frame_count);
            library.limits().check(Limit::Frames, frame_count)?;
            let label = source.label();
            let full_name = full_names.reserve(&match label {
                Some(label) => format!("{symbol_name}/{label}"),
                None => symbol_name.clone(),
            });
            let name = match symbols {
                [_] => short_names.reserve(label.unwrap_or(&symbol_name)),
                _ => full_name.clone(),
            };
            animations.push(PlannedAnimation { name, full_name, source });
        }
        sprites.push(PlannedSprite { name: symbol_name, points: Vec::new(), animations });
    }
    for point in &options.points {
        add_point(library, symbols, &mut sprites, point)?;
    }
    if !options.labels.is_empty() {
        keep_labels(&mut sprites, &options.labels)?;
    }
    Ok(sprites)
}

/// Returns the source of each animation of a symbol.
fn sources<'a>(
    library: &'a Library,
    symbol: Symbol<'a>,
    options: &Options,
) -> Result<Vec<Source<'a>>, Error> {
    let stops = options.stops;
    let Some(range) = &options.frames else {
        return Ok(Sequence::all_of(symbol, stops)?.into_iter().map(Source::Label).collect());
    };
    let root = symbol.path();
    let frames = library.frame_span(&root, &Moment::default().with_stops(stops), range)?.frames;
    Ok(vec![Source::Range { library, root, frames, stops }])
}

/// Removes the animations that none of the labels names, and the sprites that have none left.
fn keep_labels(sprites: &mut Vec<PlannedSprite<'_>>, labels: &[String]) -> Result<(), Error> {
    let animations = || sprites.iter().flat_map(|sprite| &sprite.animations);
    let named = |is_wanted: &dyn Fn(&str) -> bool| -> Vec<String> {
        animations()
            .filter(|one| is_wanted(&one.name) || one.source.label().is_some_and(is_wanted))
            .map(|one| one.full_name.clone())
            .collect()
    };
    let mut kept = HashSet::new();
    for label in labels {
        let mut matches = named(&|name| name == label);
        if matches.is_empty() {
            matches = named(&|name| name.eq_ignore_ascii_case(label));
        }
        if matches.is_empty() {
            let animations = animations().map(|one| one.name.clone()).collect();
            return Err(Error::UnknownLabel { label: label.clone(), animations });
        }
        kept.extend(matches);
    }
    for sprite in sprites.iter_mut() {
        sprite.animations.retain(|animation| kept.contains(&animation.full_name));
    }
    sprites.retain(|sprite| !sprite.animations.is_empty());
    Ok(())
}

fn name_of(symbol: Symbol<'_>, options: &Options) -> String {
    match symbol.name().map(|name| name.to_string()) {
        _ if symbol.is_main() => options.movie_name.clone(),
        Some(name) if !name.is_empty() => name,
        _ => format!("{}_{}", symbol.kind().name(), symbol.id().unwrap_or_default()),
    }
}

/// Gives a point to the sprites whose symbols have it. At least one must.
fn add_point(
    library: &Library,
    symbols: &[Symbol<'_>],
    sprites: &mut [PlannedSprite<'_>],
    point: &Path,
) -> Result<(), Error> {
    let named_root = if point.root == Root::Main { None } else { Some(library.root(point)?) };
    let mut first_failure = None;
    let mut is_found = false;
    for (&symbol, sprite) in symbols.iter().zip(sprites) {
        if named_root.is_some_and(|root| root != symbol) {
            continue;
        }
        let path = Path { steps: point.steps.clone(), ..symbol.path() };
        match library.route(&path) {
            Ok(_) => {
                is_found = true;
                if !sprite.points.contains(&path) {
                    sprite.points.push(path);
                }
            }
            Err(error) => {
                first_failure.get_or_insert(error);
            }
        }
    }
    if is_found {
        return Ok(());
    }
    Err(first_failure.map_or_else(|| Error::ForeignPoint(point.clone()), Error::Scene))
}
