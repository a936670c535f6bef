//! Checking whether the objects that a search found can be seen.

use serde::Serialize;

use super::blank::{Blank, subtree, why_without_art};
use crate::draw::Artist;
use crate::format::Kind;
use crate::scene::{Library, Moment, Object, Path, Scene};

/// One search examines at most about this many objects, in all the scenes that it builds.
const MAX_OBJECTS_EXAMINED: u64 = 20_000_000;

/// Whether an object that was [found](super::Found) can be seen at its moment, or why not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Showing {
    /// It shows. A text field counts even without text, because a script usually gives it some.
    Shown,
    /// It is transparent, hidden or masked away, even with [`Moment::reveal`].
    Hidden,
    /// It is a mask or a part of one, and masks are never drawn.
    Mask,
    /// It has no art on any frame.
    Empty,
    /// All of its art is in other files.
    Imported,
    /// It was not checked, because its scene or the search is past a limit.
    Unknown,
}

impl Showing {
    /// Returns the name in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Shown => "shown",
            Self::Hidden => "hidden",
            Self::Mask => "mask",
            Self::Empty => "empty",
            Self::Imported => "imported",
            Self::Unknown => "unknown",
        }
    }
}

/// Checks the objects of one search, with a limit on the work.
pub(super) struct ShowingChecker<'a> {
    library: &'a Library,
    artist: Artist<'a>,
    /// The last scene without revealing, with its root and moment. Neighbours often share it.
    last_scene: Option<(Path, Moment, Scene<'a>)>,
    objects_left: u64,
}

impl<'a> ShowingChecker<'a> {
    pub fn new(library: &'a Library, artist: Artist<'a>) -> Self {
        Self { library, artist, last_scene: None, objects_left: MAX_OBJECTS_EXAMINED }
    }

    /// Says whether an object shows at a moment. If it only shows when the clips in it are
    /// revealed, this sets [`Moment::reveal`].
    pub fn check(&mut self, path: &Path, moment: &mut Moment) -> Showing {
        self.try_check(path, moment).unwrap_or(Showing::Unknown)
    }

    fn try_check(&mut self, path: &Path, moment: &mut Moment) -> Option<Showing> {
        if self.objects_left == 0 {
            return None;
        }
        let root = path.prefix(0);
        let scene = match self.last_scene.take() {
            Some((last_root, last, scene)) if last_root == root && last == *moment => scene,
            _ => self.scene(&root, moment)?,
        };
        let showing = scene.find(path).ok().map(|object| self.judge(object));
        self.last_scene = Some((root, moment.clone(), scene));
        if let Some(showing @ (Showing::Shown | Showing::Mask)) = showing {
            return Some(showing);
        }

        self.spend(self.library.symbols().count());
        match why_without_art(self.library.symbol_at(path).ok()?) {
            Some(Blank::Empty) => return Some(Showing::Empty),
            Some(_) => return Some(Showing::Imported),
            None => {}
        }
        let revealing = moment.clone().with_reveal(true);
        let scene = self.scene(path, &revealing)?;
        let showing = self.judge(scene.find(path).ok()?);
        if showing == Showing::Shown {
            *moment = revealing;
        }
        Some(showing)
    }

    fn scene(&mut self, path: &Path, moment: &Moment) -> Option<Scene<'a>> {
        let Ok(scene) = self.library.scene(path, moment) else {
            // A scene that fails may have got as far as the limit on objects.
            let limit = self.library.main().movie().options().limits.objects;
            self.objects_left = self.objects_left.saturating_sub(limit);
            return None;
        };
        self.spend(scene.objects().len());
        Some(scene)
    }

    fn spend(&mut self, object_count: usize) {
        self.objects_left = self.objects_left.saturating_sub(object_count as u64);
    }

    fn judge(&mut self, subject: Object<'_>) -> Showing {
        if subject.lineage().any(|object| object.clip_depth().is_some()) {
            return Showing::Mask;
        }
        self.spend(subject.descendants().len());
        for (object, bounds) in subtree(subject).zip(subject.perceptible_boxes()) {
            let has_content = || match object.kind() {
                Kind::Shape | Kind::Morph => self.artist.has_paint(object),
                kind => !kind.has_timeline(),
            };
            if !bounds.is_empty() && has_content() {
                return Showing::Shown;
            }
        }
        Showing::Hidden
    }
}
