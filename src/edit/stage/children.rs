//! Measuring the children of one container, and finding out which of them hold text.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

use crate::edit::boxes::{BoundsMode, BoundsSource, has_area};
use crate::edit::error::Error;
use crate::format::Kind;
use crate::geom::{Bounds, PlayerMatrix};
use crate::scene::{Key, Library, Moment, Object, Path, Scene, Symbol, Track};

/// Where a child is on the stage.
#[derive(Clone, Copy)]
pub(super) struct ChildBox {
    /// The left, top, right and bottom edges, in pixels. An empty child is a point at its origin.
    pub edges: [f64; 4],
    pub source: BoundsSource,
    /// The container's world matrix in the scene that the child was measured in.
    pub container_world: PlayerMatrix,
}

/// The boxes of one child in one scene.
#[derive(Clone, Copy)]
struct Boxes {
    stored: Bounds,
    visible: Bounds,
    /// What would show if the child itself were opaque and not masked.
    unhidden: Bounds,
}

/// The boxes of a container's children in one scene.
struct SceneBoxes {
    container_world: PlayerMatrix,
    by_track: HashMap<u32, Boxes>,
}

impl SceneBoxes {
    fn new(scene: &Scene<'_>, container: Object<'_>) -> Self {
        let visible = scene.perceptible_bounds();
        let mut by_track = HashMap::new();
        for child in container.children() {
            let Some(track) = child.track() else { continue };
            let boxes = Boxes {
                stored: child.bounds(),
                visible: visible[child.index()],
                unhidden: child.perceptible_bounds_under(child.world()),
            };
            by_track.insert(track.index, boxes);
        }
        Self { container_world: container.world(), by_track }
    }

    fn of(&self, tracks: &[Track<'_>]) -> Option<Boxes> {
        tracks.iter().find_map(|track| self.by_track.get(&track.index)).copied()
    }

    /// Returns one of an instance's boxes, if it is in the scene and that box covers anything.
    fn child_box(&self, tracks: &[Track<'_>], source: BoundsSource) -> Option<ChildBox> {
        let boxes = self.of(tracks)?;
        let bounds = if source == BoundsSource::Hidden { boxes.unhidden } else { boxes.visible };
        let edges = bounds.to_pixels().filter(|_| has_area(bounds))?;
        Some(ChildBox { edges, source, container_world: self.container_world })
    }
}

/// Measures the children of a container, from the chosen scene and one revealed scene.
pub(super) struct Children<'a> {
    library: &'a Library,
    container_path: Path,
    mode: BoundsMode,
    chosen: SceneBoxes,
    revealed: OnceCell<Option<SceneBoxes>>,
    /// The revealed box of each symbol that neither scene shows, in its own coordinates.
    symbol_boxes: HashMap<u32, Bounds>,
}

impl<'a> Children<'a> {
    pub fn new(
        library: &'a Library,
        scene: &Scene<'_>,
        container: Object<'_>,
        mode: BoundsMode,
    ) -> Self {
        Self {
            library,
            container_path: container.path(),
            mode,
            chosen: SceneBoxes::new(scene, container),
            revealed: OnceCell::new(),
            symbol_boxes: HashMap::new(),
        }
    }

    /// Returns the box that an instance is anchored by.
    pub fn measure(&mut self, tracks: &[Track<'_>]) -> Result<ChildBox, Error> {
        if self.mode == BoundsMode::Stored {
            return self.stored_box(tracks);
        }
        let found = self
            .chosen
            .child_box(tracks, BoundsSource::Visible)
            .or_else(|| self.revealed_box(tracks))
            .or_else(|| self.box_on_clearest_key(tracks))
            .or_else(|| self.chosen.child_box(tracks, BoundsSource::Hidden))
            .or_else(|| self.revealed()?.child_box(tracks, BoundsSource::Hidden));
        found.map_or_else(|| self.stored_box(tracks), Ok)
    }

    /// Returns the box of an instance when all the clips in it are revealed.
    pub fn revealed_box(&self, tracks: &[Track<'_>]) -> Option<ChildBox> {
        self.revealed()?.child_box(tracks, BoundsSource::Revealed)
    }

    fn revealed(&self) -> Option<&SceneBoxes> {
        // A fault on some other frame is no reason to refuse the layout.
        let measure = || {
            let moment = Moment::default().with_reveal(true);
            let scene = self.library.scene(&self.container_path, &moment).ok()?;
            Some(SceneBoxes::new(&scene, scene.find(&self.container_path).ok()?))
        };
        self.revealed.get_or_init(measure).as_ref()
    }

    /// Measures an instance that shows on other frames of the container than those of both scenes.
    fn box_on_clearest_key(&mut self, tracks: &[Track<'_>]) -> Option<ChildBox> {
        if tracks[0].clip_depth().is_some() {
            return None;
        }
        let key = clearest_key(tracks)?;
        let symbol = key.symbol();
        let library = self.library;
        let own_box = *self.symbol_boxes.entry(symbol.index).or_insert_with(|| {
            if !symbol.kind().has_timeline() {
                return symbol.own_bounds(key.ratio());
            }
            let scene = library.scene(&symbol.path(), &Moment::default().with_reveal(true));
            scene.map_or(Bounds::EMPTY, |scene| scene.root().perceptible_bounds())
        });
        let container_world = self.revealed().unwrap_or(&self.chosen).container_world;
        let bounds = (container_world * key.matrix().to_player()) * own_box;
        let edges = bounds.to_pixels().filter(|_| has_area(bounds))?;
        Some(ChildBox { edges, source: BoundsSource::Revealed, container_world })
    }

    /// An instance that is not in the chosen scene is measured as it first appears.
    fn stored_box(&self, tracks: &[Track<'_>]) -> Result<ChildBox, Error> {
        let container_world = self.chosen.container_world;
        let key = tracks[0].first_key();
        let world = container_world * key.matrix().to_player();
        let bounds = match self.chosen.of(tracks) {
            Some(boxes) => boxes.stored,
            None => key.symbol().scene(1)?.root().bounds_under(world),
        };
        let origin = world.translation().to_pixels();
        let edges = bounds.to_pixels().unwrap_or([origin.x, origin.y, origin.x, origin.y]);
        Ok(ChildBox { edges, source: BoundsSource::Stored, container_world })
    }
}

/// Returns the most opaque keyframe of an instance, and among equals the one that lasts longest.
/// Returns `None` if the instance is transparent on all of them.
fn clearest_key<'a>(tracks: &[Track<'a>]) -> Option<Key<'a>> {
    let mut clearest = None;
    let mut best_rank = (0, 0);
    for track in tracks {
        let next_frames = track.keys().skip(1).map(Key::frame).chain([track.frames().end() + 1]);
        for (key, next_frame) in track.keys().zip(next_frames) {
            let [.., alpha] = key.color().apply([u8::MAX; 4]);
            let rank = (alpha, next_frame.saturating_sub(key.frame()));
            if key.visible() && alpha > 0 && rank >= best_rank {
                best_rank = rank;
                clearest = Some(key);
            }
        }
    }
    clearest
}

pub(super) fn is_text(symbol: Symbol<'_>) -> bool {
    matches!(symbol.kind(), Kind::Text | Kind::EditText)
}

/// Finds text inside symbols, on any frame and at any depth.
#[derive(Default)]
pub(super) struct TextSearch {
    /// The answers so far, by the index of the symbol.
    known: HashMap<u32, bool>,
}

impl TextSearch {
    /// Returns whether an instance is a text, or ever holds one.
    pub fn holds_text(&mut self, tracks: &[Track<'_>]) -> bool {
        let mut keys = tracks.iter().flat_map(|track| track.keys());
        keys.any(|key| self.is_in_symbol(key.symbol()))
    }

    fn is_in_symbol(&mut self, root: Symbol<'_>) -> bool {
        let mut seen = HashSet::from([root.index]);
        let mut stack = vec![root];
        while let Some(symbol) = stack.pop() {
            let known = self.known.get(&symbol.index).copied();
            if known == Some(true) || is_text(symbol) {
                self.known.insert(root.index, true);
                return true;
            }
            if known.is_none()
                && let Some(timeline) = symbol.timeline()
            {
                let inner = timeline.tracks().flat_map(Track::keys).map(Key::symbol);
                stack.extend(inner.filter(|inner| seen.insert(inner.index)));
            }
        }
        self.known.extend(seen.into_iter().map(|index| (index, false)));
        false
    }
}
