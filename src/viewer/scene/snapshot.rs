//! Finds the objects that differ between two scenes, without describing each of them in full.

use crate::Bounds;
use crate::format::ColorTransform;
use crate::geom::PlayerMatrix;
use crate::scene::{Object, Scene};

/// Which object it is. Edits change neither the symbols of a library nor the tracks of a timeline,
/// so two scenes with the same places have the same paths, names, labels and filters.
#[derive(PartialEq)]
struct Place {
    parent: Option<usize>,
    /// The parent's frame, which with the depth gives the track and its keyframe.
    parent_frame: Option<u32>,
    depth: Option<u16>,
    symbol: u32,
}

/// What an edit can change about an object.
#[derive(PartialEq)]
struct State {
    frame: Option<u32>,
    local: PlayerMatrix,
    world: PlayerMatrix,
    color: ColorTransform,
    world_color: ColorTransform,
    bounds: Bounds,
    /// The box of a leaf in its own coordinates.
    own_bounds: Bounds,
    perceptible_bounds: Bounds,
}

/// The objects of a scene, by their index.
#[derive(Default)]
pub struct Snapshot {
    places: Vec<Place>,
    states: Vec<State>,
}

impl Snapshot {
    pub fn of(scene: &Scene<'_>) -> Self {
        let mut snapshot = Self::default();
        let objects = [scene.root()].into_iter().chain(scene.objects());
        for (object, perceptible_bounds) in objects.zip(scene.perceptible_bounds()) {
            let parent = object.parent().map(Object::index);
            let inherited =
                parent.map_or(ColorTransform::IDENTITY, |index| snapshot.states[index].world_color);
            snapshot.places.push(Place {
                parent,
                parent_frame: object.parent().and_then(Object::frame),
                depth: object.track().map(|track| track.depth()),
                symbol: object.symbol().index,
            });
            snapshot.states.push(State {
                frame: object.frame(),
                local: object.local(),
                world: object.world(),
                color: object.color(),
                world_color: inherited * object.color(),
                bounds: object.bounds(),
                own_bounds: object.symbol().own_bounds(object.ratio()),
                perceptible_bounds,
            });
        }
        snapshot
    }

    /// Returns the box of what can be seen of an object.
    pub fn perceptible_bounds(&self, index: usize) -> Bounds {
        self.states[index].perceptible_bounds
    }

    /// Returns for each object whether it, or anything in it, differs from `earlier`. Returns `None`
    /// if the scenes do not have the same objects.
    pub fn changed_since(&self, earlier: &Self) -> Option<Vec<bool>> {
        if self.places != earlier.places {
            return None;
        }
        let mut changed: Vec<bool> =
            self.states.iter().zip(&earlier.states).map(|(new, old)| new != old).collect();
        // In reverse order, all children come before their parent.
        for (index, place) in self.places.iter().enumerate().rev() {
            if let Some(parent) = place.parent {
                changed[parent] |= changed[index];
            }
        }
        Some(changed)
    }
}
