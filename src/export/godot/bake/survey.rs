//! Plays the movie, and records the states and poses in which its effects occur.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};

use super::content::{Need, need_of};
use super::recipes::Recipes;
use crate::export::godot::effects::Effects;
use crate::export::inventory::Inventory;
use crate::export::symbols::tracks;
use crate::format::Kind;
use crate::geom::{Bounds, PlayerMatrix};
use crate::scene::{self, Frame, Hold, Moment, Object, Scene, Symbol};

/// The number of objects that may be evaluated in the playbacks that collect poses. The other
/// playbacks have as many again, so that one large movie cannot keep them from running.
const MAX_WORK: usize = 1 << 24;
/// One playback may evaluate this many objects after the end of its timeline.
const MAX_EXTRA_WORK: usize = MAX_WORK / 16;
/// A scene with more objects is not baked, because it is evaluated again for each picture.
const MAX_SCENE_OBJECTS: usize = 1 << 16;
/// This also applies to each of the two kinds of playback.
const MAX_SIGHTINGS: usize = 1 << 17;
/// A playback that never repeats itself ends this many frames after the end of its timeline.
const MAX_EXTRA_FRAMES: u64 = 2048;
/// The frames of a button's over and down states.
const PRESSED_STATES: [u64; 2] = [2, 3];

/// One way of playing a symbol.
pub(super) struct Playback<'a> {
    root: Symbol<'a>,
    matrix: PlayerMatrix,
    moment: Moment,
    /// Whether only a script or the user can lead to its states.
    pub is_optional: bool,
}

/// An object in a new state or a new pose.
pub(super) struct Sighting {
    pub recipe: usize,
    /// It is the same for objects that look the same in the same pose.
    pub content: u64,
    pub world: PlayerMatrix,
    /// The factors of the parent's own matrix if the object is sliced, and otherwise zeros.
    pub grid_factors: [f32; 4],
    /// The object's box on the stage, without its filters.
    pub bounds: Bounds,
    /// The index of the playback.
    pub playback: usize,
    pub frame: u64,
    /// The index of the object in its scene.
    pub object: usize,
}

/// A recipe, with the frames of the clips that it depends on.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct State {
    pub recipe: usize,
    /// The frame of the parent if the object is sliced. Then come the frames of the object and its
    /// descendants in depth order, without those that have only one frame.
    pub frames: Vec<u32>,
}

#[derive(Default)]
pub(super) struct Survey<'a> {
    pub playbacks: Vec<Playback<'a>>,
    pub sightings: Vec<Sighting>,
    pub states: HashMap<State, Need>,
    /// The recipes that have more states than could be played.
    pub unfinished: BTreeSet<usize>,
}

struct Surveyor<'s, 'a> {
    survey: Survey<'a>,
    recipes: &'s Recipes<'a>,
    effects: &'s Effects<'a>,
    keeps_labels: bool,
    /// The hashes of the contents and poses that have been sighted.
    poses: HashSet<u64>,
    sighted_contents: HashSet<u64>,
    /// The first world matrix of each symbol that has recipes, by the symbol's index.
    owner_matrices: HashMap<u32, PlayerMatrix>,
    /// The indices of the symbols that have been seen inside a picture.
    baked_symbols: HashSet<u32>,
    /// The frame of the current playback on which each recipe last had a new state.
    latest_states: HashMap<usize, u64>,
    /// The number of objects that have been evaluated in the current playback.
    work: usize,
    /// What the finished playbacks that collect poses have used.
    pose_usage: Usage,
    /// What the other finished playbacks have used.
    state_usage: Usage,
}

#[derive(Clone, Copy, Default)]
struct Usage {
    work: usize,
    sightings: usize,
}

impl<'a> Playback<'a> {
    /// Returns the scene on one of its frames.
    pub fn scene(&self, frame: u64) -> Result<Scene<'a>, scene::Error> {
        let mut scene = Scene::new(self.root, frame, &self.moment)?;
        if self.matrix != PlayerMatrix::IDENTITY {
            scene.root_matrix = self.matrix;
            scene.seek(frame)?;
        }
        Ok(scene)
    }
}

/// Plays every root of an export, and then each timeline with effects by itself.
pub(super) fn survey<'a>(
    inventory: &Inventory<'a>,
    recipes: &Recipes<'a>,
    effects: &Effects<'a>,
) -> Survey<'a> {
    let mut surveyor = Surveyor {
        survey: Survey::default(),
        recipes,
        effects,
        keeps_labels: inventory.options.text_labels,
        poses: HashSet::new(),
        sighted_contents: HashSet::new(),
        owner_matrices: HashMap::new(),
        baked_symbols: HashSet::new(),
        latest_states: HashMap::new(),
        work: 0,
        pose_usage: Usage::default(),
        state_usage: Usage::default(),
    };
    let stops = inventory.options.stops;
    let moment = Moment::default().with_stops(stops);
    let roots = inventory.roots.iter().filter(|root| recipes.holders.contains(root));
    let owners =
        inventory.children_first.iter().rev().filter(|owner| recipes.owners.contains(owner));
    let matrix = PlayerMatrix::IDENTITY;
    for &root in roots.clone() {
        surveyor.play(Playback { root, matrix, moment: moment.clone(), is_optional: false }, true);
    }
    // A movie that takes long to repeat itself may not have shown all the states of each effect.
    for &root in owners.clone() {
        if let Some(&matrix) = surveyor.owner_matrices.get(&root.index) {
            let playback = Playback { root, matrix, moment: moment.clone(), is_optional: false };
            if !surveyor.play(playback, false) {
                surveyor.note_unfinished(root);
            }
        }
    }

    // The rest is for the frames that a script can go to, and for the buttons' other states.
    if stops {
        for &root in roots {
            surveyor.play(
                Playback { root, matrix, moment: Moment::default(), is_optional: true },
                true,
            );
        }
    }
    for &root in owners {
        let seen_matrix = surveyor.owner_matrices.get(&root.index).copied();
        if seen_matrix.is_none() && surveyor.baked_symbols.contains(&root.index) {
            continue;
        }
        let matrix = seen_matrix.unwrap_or(matrix);
        let playback = |moment| Playback { root, matrix, moment, is_optional: true };
        if !surveyor.play(playback(moment.clone()), false) {
            surveyor.note_unfinished(root);
        }
        if stops {
            surveyor.play(playback(Moment::default()), false);
        }
        for frame in PRESSED_STATES {
            let holds = button_holds(root, frame);
            if !holds.is_empty() {
                surveyor.play(playback(Moment { holds, ..moment.clone() }), false);
            }
        }
    }
    surveyor.survey
}

/// Returns the holds that put a timeline's own buttons into a state.
fn button_holds(owner: Symbol<'_>, frame: u64) -> Vec<Hold> {
    const MAX_HOLDS: usize = 64;
    let mut seen = HashSet::new();
    let symbols = tracks(owner).map(|track| track.symbol());
    let buttons =
        symbols.filter(|symbol| symbol.kind() == Kind::Button && seen.insert(symbol.index));
    let hold = |button: Symbol<'_>| Hold { path: button.path(), frame: Frame::Number(frame) };
    buttons.take(MAX_HOLDS).map(hold).collect()
}

impl<'a> Surveyor<'_, 'a> {
    /// Plays until all effects repeat themselves, and returns whether they did within the limits.
    /// Without `adds_poses`, only contents that have no pose yet are sighted.
    fn play(&mut self, playback: Playback<'a>, adds_poses: bool) -> bool {
        let used = if adds_poses { self.pose_usage } else { self.state_usage };
        let earlier_sightings = self.survey.sightings.len();
        let limit = Usage {
            work: MAX_WORK.saturating_sub(used.work),
            sightings: earlier_sightings + MAX_SIGHTINGS.saturating_sub(used.sightings),
        };
        self.work = 0;
        let is_finished = self.play_within(limit, playback, adds_poses);
        let usage = if adds_poses { &mut self.pose_usage } else { &mut self.state_usage };
        usage.work += self.work;
        usage.sightings += self.survey.sightings.len() - earlier_sightings;
        is_finished
    }

    fn play_within(&mut self, limit: Usage, playback: Playback<'a>, adds_poses: bool) -> bool {
        self.latest_states.clear();
        if !self.has_capacity(limit) {
            return false;
        }
        let own_frames = u64::from(playback.root.frames());
        let Ok(mut scene) = playback.scene(1) else { return false };
        self.survey.playbacks.push(playback);
        let mut seen = HashSet::new();
        let mut own_work = 0;
        let mut extra_frames = 0;
        for frame in 1..=own_frames + MAX_EXTRA_FRAMES {
            if !self.has_capacity(limit) || scene.seek(frame).is_err() {
                self.latest_states.clear();
                return false;
            }
            self.work += scene.objects().len() + 1;
            if scene.objects().len() > MAX_SCENE_OBJECTS {
                self.latest_states.clear();
                return false;
            }
            if !seen.insert(self.visit(&scene, adds_poses)) {
                return true;
            }
            if frame <= own_frames {
                own_work = self.work;
            } else {
                extra_frames += 1;
            }
            if self.work - own_work > MAX_EXTRA_WORK {
                break;
            }
        }
        // The clips may only be out of step with each other, while each has shown all its states.
        self.latest_states.retain(|_, frame| *frame > own_frames + extra_frames / 2);
        self.latest_states.is_empty()
    }

    fn has_capacity(&self, limit: Usage) -> bool {
        self.work < limit.work && self.survey.sightings.len() < limit.sightings
    }

    /// Records the recipes that were still changing, or else all those of the timeline.
    fn note_unfinished(&mut self, owner: Symbol<'a>) {
        self.survey.unfinished.extend(self.latest_states.keys());
        if self.latest_states.is_empty() {
            for track in tracks(owner) {
                let recipes = track.keys().filter_map(|key| self.recipes.index_of(track, key));
                self.survey.unfinished.extend(recipes);
            }
        }
    }

    /// Records the outermost effects of a scene. Returns a hash of every frame that they depend on.
    fn visit(&mut self, scene: &Scene<'_>, adds_poses: bool) -> u64 {
        let mut hasher = DefaultHasher::new();
        let mut parents = vec![scene.root()];
        while let Some(parent) = parents.pop() {
            parent.frame().hash(&mut hasher);
            let is_owner = self.recipes.owners.contains(&parent.symbol());
            if is_owner {
                self.owner_matrices.entry(parent.symbol().index).or_insert(parent.world());
            }
            for child in parent.children().filter(|child| child.clip_depth().is_none()) {
                let mut is_baked = false;
                if is_owner && let Some(state) = self.state_of(child) {
                    self.work += child.descendants().len();
                    state.hash(&mut hasher);
                    is_baked = self.record(child, state, scene.frame(), adds_poses);
                }
                if !is_baked && self.recipes.holders.contains(&child.symbol()) {
                    parents.push(child);
                }
            }
        }
        hasher.finish()
    }

    fn state_of(&self, object: Object<'_>) -> Option<State> {
        let recipe = self.recipes.index_of(object.track()?, object.key()?)?;
        let parent = object.parent().filter(|_| self.recipes.list[recipe].is_sliced);
        let clips = parent.into_iter().chain([object]).chain(object.descendants());
        let frames = clips.filter(|clip| clip.symbol().frames() > 1).filter_map(Object::frame);
        Some(State { recipe, frames: frames.collect() })
    }

    /// Records an object's state and pose, and returns whether it needs a picture.
    fn record(&mut self, object: Object<'_>, state: State, frame: u64, adds_poses: bool) -> bool {
        let index = state.recipe;
        let recipe = &self.recipes.list[index];
        let need = match self.survey.states.get(&state) {
            Some(&need) => need,
            None => {
                let need = need_of(object, recipe, self.effects, self.keeps_labels);
                if let Need::Picture(_) = need {
                    self.baked_symbols.insert(object.symbol().index);
                    self.baked_symbols.extend(object.descendants().map(|part| part.symbol().index));
                }
                self.latest_states.insert(index, frame);
                self.survey.states.insert(state, need);
                need
            }
        };
        let Need::Picture(content) = need else { return false };

        let world = object.world();
        let grid_parent = object.parent().filter(|_| recipe.is_sliced);
        let grid_factors = grid_parent.map_or([0.0; 4], |parent| parent.local().factors());
        let is_wanted =
            if adds_poses { object.is_drawn() } else { !self.sighted_contents.contains(&content) };
        let pose =
            hash_of((content, world.factors().map(f32::to_bits), grid_factors.map(f32::to_bits)));
        if is_wanted && world.to_matrix().inverse().is_some() && self.poses.insert(pose) {
            self.sighted_contents.insert(content);
            self.survey.sightings.push(Sighting {
                recipe: index,
                content,
                world,
                grid_factors,
                bounds: object.bounds(),
                playback: self.survey.playbacks.len() - 1,
                frame,
                object: object.index(),
            });
        }
        true
    }
}

fn hash_of(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
