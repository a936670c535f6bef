//! Lists the keyframes that may need baked pictures.

use std::collections::{HashMap, HashSet};

use crate::export::godot::effects::{Effects, Reason};
use crate::export::symbols::{ImageKey, tracks};
use crate::format::BlendMode;
use crate::scene::{Key, Symbol, Track};

/// What a keyframe shows with an effect. The keyframes of one timeline that are alike share it.
pub(super) struct Recipe<'a> {
    /// The first track that has it.
    pub track: Track<'a>,
    pub image: ImageKey,
    pub reason: Reason,
    /// It is the same for equal filters.
    pub filter_hash: u64,
    /// How far its filters spread a pixel, or the width of its lines that do not scale,
    /// in stage pixels.
    pub spread: f64,
    /// The fraction of the full resolution that its pictures need.
    pub resolution: f64,
    /// Whether it follows the scaling grid of its parent.
    pub is_sliced: bool,
}

/// Keyframes share a recipe if they agree in all of this.
#[derive(PartialEq, Eq, Hash)]
struct Ingredients<'a> {
    owner: Symbol<'a>,
    image: ImageKey,
    reason: Reason,
    filter_hash: u64,
    blend_mode: BlendMode,
    background: Option<[u8; 4]>,
    /// A sliced shape's matrix decides where the grid cuts it.
    sliced_matrix: Option<[i32; 6]>,
}

/// Identifies a keyframe in a library.
#[derive(PartialEq, Eq, Hash)]
struct KeyId {
    owner: u32,
    track: u32,
    frame: u32,
}

#[derive(Default)]
pub(super) struct Recipes<'a> {
    pub list: Vec<Recipe<'a>>,
    indices: HashMap<KeyId, usize>,
    /// The symbols whose own timeline has a recipe.
    pub owners: HashSet<Symbol<'a>>,
    /// The symbols that have a recipe at any depth of nesting.
    pub holders: HashSet<Symbol<'a>>,
}

impl KeyId {
    fn of(track: Track<'_>, key: Key<'_>) -> Self {
        Self { owner: key.owner.index, track: track.index, frame: key.frame() }
    }
}

impl<'a> Recipe<'a> {
    /// Returns the symbol whose timeline has the recipe.
    pub fn owner(&self) -> Symbol<'a> {
        self.track.timeline().symbol()
    }
}

impl<'a> Recipes<'a> {
    /// Lists the recipes of symbols, each of which must come after all the symbols that it places.
    pub fn new(children_first: &[Symbol<'a>], effects: &Effects<'a>) -> Self {
        let mut recipes = Self::default();
        let mut known: HashMap<Ingredients<'a>, usize> = HashMap::new();
        for &owner in children_first {
            for track in tracks(owner) {
                if recipes.holders.contains(&track.symbol()) {
                    recipes.holders.insert(owner);
                }
                for key in track.keys() {
                    let Some(reason) = effects.reason(track, key) else { continue };
                    let filters = effects.filters(key);
                    let is_sliced = effects.is_sliced(key);
                    let ingredients = Ingredients {
                        owner,
                        image: ImageKey::of(key),
                        reason,
                        filter_hash: filters.hash,
                        blend_mode: key.blend_mode(),
                        background: track.first_key().opaque_background(),
                        sliced_matrix: is_sliced.then(|| key.matrix().to_raw()),
                    };
                    let index = *known.entry(ingredients).or_insert(recipes.list.len());
                    if index == recipes.list.len() {
                        recipes.list.push(Recipe {
                            track,
                            reason,
                            filter_hash: filters.hash,
                            spread: filters.spread.max(effects.fixed_line_width(key)),
                            image: ImageKey::of(key),
                            resolution: filters.resolution,
                            is_sliced,
                        });
                    }
                    recipes.indices.insert(KeyId::of(track, key), index);
                    recipes.owners.insert(owner);
                    recipes.holders.insert(owner);
                }
            }
        }
        recipes
    }

    /// Returns the index of a keyframe's recipe, if it has one.
    pub fn index_of(&self, track: Track<'_>, key: Key<'_>) -> Option<usize> {
        self.indices.get(&KeyId::of(track, key)).copied()
    }
}
