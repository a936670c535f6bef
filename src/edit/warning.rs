//! What may surprise about an edit.

use std::collections::{HashMap, HashSet};
use std::fmt;

use super::target::Target;
use crate::format::Kind;
use crate::scene::{Library, Path, Step, Symbol, Track, hint};

/// The search for other instances stops at this many, or after so many steps.
const MAX_INSTANCES: usize = 200;
const MAX_STEPS: usize = 100_000;

/// A way in which editing an object may not do what one expects.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning {
    /// The symbol that holds it is used elsewhere, where it changes too.
    #[non_exhaustive]
    Shared {
        /// That symbol, in words.
        symbol: String,
        /// The other instances; the first 200 if there are more.
        others: Vec<Path>,
    },
    /// Its name occurs in a script, which may set its position itself.
    Scripted(String),
    /// It is a mask, so it changes what shows of others, and its alpha does nothing.
    Mask,
    /// It is a part of a button that has other art in other states.
    OtherStates,
    /// The change scales or rotates an animated object, which does the same to its motion path.
    #[non_exhaustive]
    MotionPath {
        /// The object.
        path: Path,
    },
    /// The change gives the object a scale of zero, so that it has no width or no height.
    #[non_exhaustive]
    Collapsed {
        /// The object.
        path: Path,
    },
    /// The change makes the object at least 100 times as wide or as high.
    #[non_exhaustive]
    HugeScale {
        /// The object.
        path: Path,
    },
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Shared { symbol, others } => {
                write!(f, "{symbol} is shared{}", hint(", so this also changes ", others))
            }
            Self::Scripted(name) => write!(
                f,
                "the name `{name}` occurs in a script, so the game may set its \
                 position itself"
            ),
            Self::Mask => f.write_str(
                "it is a mask: it decides what shows of others, and its alpha has \
                 no effect",
            ),
            Self::OtherStates => f.write_str(
                "the button's other states have parts of their own, which stay; to \
                 move them all, edit the button",
            ),
            Self::MotionPath { path } => write!(
                f,
                "`{path}` moves from frame to frame, and its motion path is scaled or rotated \
                 too; to keep the motion path, edit its children instead"
            ),
            Self::Collapsed { path } => write!(
                f,
                "`{path}` gets a scale of zero, which makes it invisible; decimals take a point, \
                 not a comma, so `scale(0,8)` means 0 across and 8 down, unlike `scale(0.8)`"
            ),
            Self::HugeScale { path } => write!(
                f,
                "`{path}` is scaled by 100 times or more; a batch file turns `150%` into `150`, \
                 so write `1.5` there"
            ),
        }
    }
}

/// The warnings for editing what an exact path, such as [`Plan::path`](super::Plan::path), means.
pub fn warnings(library: &Library, path: &Path) -> Vec<Warning> {
    let (Ok(target), Some(step)) = (Target::find(library, path), path.steps.last()) else {
        return Vec::new();
    };
    let owner = target.owner();
    let mut others = instances(owner, step);
    others.retain(|other| other != path);
    // A symbol that is edited as such is expected to change where it is placed once.
    let expected =
        usize::from(library.root(path).is_ok_and(|root| {
            !root.is_main() && others.iter().all(|other| other.root != path.root)
        }));
    let mut warnings = Vec::from_iter(
        (others.len() > expected).then(|| Warning::Shared { symbol: owner.to_string(), others }),
    );
    if let Target::Instance(tracks) = target {
        let track = tracks[0];
        let scripted = track.name().filter(|name| owner.movie().scripts_mention(name.bytes()));
        warnings.extend(scripted.map(|name| Warning::Scripted(name.to_string())));
        warnings.extend(track.clip_depth().map(|_| Warning::Mask));
        let is_elsewhere = |other: Track<'_>| {
            other.frames().start() > track.frames().end()
                || other.frames().end() < track.frames().start()
        };
        warnings.extend(
            (owner.kind() == Kind::Button && track.timeline().tracks().any(is_elsewhere))
                .then_some(Warning::OtherStates),
        );
    }
    warnings
}

/// The paths of `last` in every instance of a symbol, from the main timeline or from a symbol that
/// nothing places.
fn instances(symbol: Symbol<'_>, last: &Step) -> Vec<Path> {
    let library = symbol.library;
    let mut users: HashMap<Symbol<'_>, Vec<Track<'_>>> = HashMap::new();
    let timelines =
        [library.main()].into_iter().chain(library.symbols()).flat_map(Symbol::timeline);
    for track in timelines.filter(|_| !symbol.is_main()).flat_map(|timeline| timeline.tracks()) {
        users.entry(track.symbol()).or_default().push(track);
    }
    let (mut found, mut seen) = (Vec::new(), HashSet::new());
    let mut open = vec![(symbol, vec![last.clone()])];
    let mut budget = MAX_STEPS;
    while let Some((symbol, mut steps)) = open.pop().filter(|_| found.len() < MAX_INSTANCES) {
        let Some(users) = users.get(&symbol) else {
            steps.reverse();
            let path = Path { steps, ..symbol.path() };
            found.extend(seen.insert(path.clone()).then_some(path));
            continue;
        };
        let users = &users[..users.len().min(MAX_INSTANCES)];
        let Some(left) = budget.checked_sub(users.len() * steps.len()) else { break };
        budget = left;
        open.extend(
            users
                .iter()
                .rev()
                .map(|user| (user.timeline().symbol(), [&steps[..], &[user.step()]].concat())),
        );
    }
    found
}
