//! Chooses the sightings that get a picture, so that the pictures stay within a budget.

use std::collections::{BTreeMap, HashMap, HashSet};

use kurbo::Affine;

use super::recipes::{Recipe, Recipes};
use super::survey::{Sighting, Survey};
use crate::export::godot::effects::Reason;
use crate::export::resolution::MAX_TEXTURE_SIZE;
use crate::geom::PlayerMatrix;

/// All pictures together may cover this many stage pixels, which take 96 MiB as textures.
const MAX_PIXELS: f64 = (24 << 20) as f64;
const MAX_PICTURES: usize = 4096;
/// The states that only a script or the user can lead to may have this part of the budget.
const OPTIONAL_SHARE: f64 = 0.5;
/// A picture is compared with at most this many others of the same content.
const MAX_CANDIDATES: usize = 64;
/// For each pixel of tolerance, a picture may be magnified by this fraction.
const MAGNIFICATION_PER_PIXEL: f64 = 0.2;
/// A blurred edge is about this far from the object, as a fraction of the filter's full spread.
const VISIBLE_SPREAD: f64 = 0.5;

/// How closely the pictures follow the movie.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Quality {
    /// A picture serves other poses if that moves its effect by at most this many stage pixels.
    pub tolerance: f64,
    /// The fraction of the full resolution that the pictures get.
    pub resolution: f64,
}

impl Quality {
    pub const FULL: Self = Self { tolerance: 0.5, resolution: 1.0 };
    const LOWEST: Self = Self { tolerance: 16.0, resolution: 0.5 };
    /// The first of these that fits into the budget applies.
    const STEPS: [Self; 5] = [
        Self::FULL,
        Self { tolerance: 1.0, resolution: 1.0 },
        Self { tolerance: 2.0, resolution: 1.0 },
        Self { tolerance: 4.0, resolution: 0.7 },
        Self::LOWEST,
    ];
}

/// The sightings that get a picture.
pub(super) struct Selection<'s> {
    pub sightings: Vec<&'s Sighting>,
    pub quality: Quality,
}

#[derive(Clone, Copy, Default)]
struct Cost {
    pixels: f64,
    pictures: usize,
}

impl Cost {
    fn add(&mut self, sighting: &Sighting, recipe: &Recipe<'_>, quality: Quality) {
        let size = sighting.bounds.size();
        let length = |length: f64| {
            let scaled = (length + 2.0 * recipe.spread) * recipe.resolution * quality.resolution;
            scaled.min(MAX_TEXTURE_SIZE)
        };
        self.pixels += length(size.x) * length(size.y);
        self.pictures += 1;
    }

    /// Returns the part of the budget that it takes.
    fn share(self) -> f64 {
        (self.pixels / MAX_PIXELS).max(self.pictures as f64 / MAX_PICTURES as f64)
    }
}

pub(super) fn select<'s>(survey: &'s Survey<'_>, recipes: &Recipes<'_>) -> Selection<'s> {
    let is_optional = |sighting: &&Sighting| survey.playbacks[sighting.playback].is_optional;
    let (optional, needed): (Vec<&Sighting>, Vec<&Sighting>) =
        survey.sightings.iter().partition(is_optional);
    let mut selection = Selection::of(&needed, recipes, Quality::FULL);
    if selection.cost(recipes).share() > 1.0 {
        // Blending the parts one by one is nearly right, so these pictures get only what is left.
        let (blends, others): (Vec<&Sighting>, Vec<&Sighting>) = needed
            .iter()
            .partition(|sighting| recipes.list[sighting.recipe].reason == Reason::GroupBlend);
        selection = Selection::best_within_budget(&others, recipes);
        selection.add_cheapest_clips(&blends, recipes, 1.0);
    }
    let max_share = (selection.cost(recipes).share() + OPTIONAL_SHARE).min(1.0);
    selection.add_cheapest_clips(&optional, recipes, max_share);
    selection
}

impl<'s> Selection<'s> {
    /// Selects each sighting that no earlier picture serves.
    fn of(sightings: &[&'s Sighting], recipes: &Recipes<'_>, quality: Quality) -> Self {
        Self::after(&[], sightings, recipes, quality)
    }

    /// Selects each sighting that neither the `existing` pictures nor an earlier one serves.
    fn after(
        existing: &[&'s Sighting],
        sightings: &[&'s Sighting],
        recipes: &Recipes<'_>,
        quality: Quality,
    ) -> Self {
        let mut by_content: HashMap<u64, Vec<&Sighting>> = HashMap::new();
        for &picture in existing {
            by_content.entry(picture.content).or_default().push(picture);
        }
        let mut selected = Vec::new();
        for &sighting in sightings {
            let recipe = &recipes.list[sighting.recipe];
            let pictures = by_content.entry(sighting.content).or_default();
            let mut candidates = pictures.iter().rev().take(MAX_CANDIDATES);
            if !candidates.any(|picture| serves(picture, sighting, recipe, quality.tolerance)) {
                pictures.push(sighting);
                selected.push(sighting);
            }
        }
        Self { sightings: selected, quality }
    }

    fn cost(&self, recipes: &Recipes<'_>) -> Cost {
        let mut cost = Cost::default();
        for sighting in &self.sightings {
            cost.add(sighting, &recipes.list[sighting.recipe], self.quality);
        }
        cost
    }

    /// Selects as many clips as fit at the lowest quality, and gives them the best that fits.
    fn best_within_budget(sightings: &[&'s Sighting], recipes: &Recipes<'_>) -> Self {
        let mut lowest = Self { sightings: Vec::new(), quality: Quality::LOWEST };
        lowest.add_cheapest_clips(sightings, recipes, 1.0);
        // The clips that are left out anyway must not lower the quality of the others.
        let contents: HashSet<u64> =
            lowest.sightings.iter().map(|sighting| sighting.content).collect();
        let mut kept = sightings.to_vec();
        kept.retain(|sighting| contents.contains(&sighting.content));
        for step in Quality::STEPS {
            let mut selection = Self::of(&kept, recipes, step);
            // If only the number of pictures is too high, a lower resolution would not help.
            for resolution in [Quality::FULL.resolution, step.resolution] {
                selection.quality.resolution = resolution;
                if selection.cost(recipes).share() <= 1.0 {
                    return selection;
                }
            }
        }
        lowest
    }

    /// Adds the pictures of the cheapest clips, until all take `max_share` of the budget. A clip
    /// gets all these pictures or none, so that its effect does not flicker.
    fn add_cheapest_clips(
        &mut self,
        sightings: &[&'s Sighting],
        recipes: &Recipes<'_>,
        max_share: f64,
    ) {
        let clip_of = |sighting: &Sighting| {
            let recipe = &recipes.list[sighting.recipe];
            (recipe.owner().index, recipe.track.symbol().index)
        };
        let mut added = Self::after(&self.sightings, sightings, recipes, self.quality).sightings;
        let mut costs: BTreeMap<(u32, u32), Cost> = BTreeMap::new();
        for sighting in &added {
            let recipe = &recipes.list[sighting.recipe];
            costs.entry(clip_of(sighting)).or_default().add(sighting, recipe, self.quality);
        }
        let mut cheapest_first = Vec::from_iter(costs.clone());
        cheapest_first.sort_by(|(_, first), (_, second)| first.share().total_cmp(&second.share()));
        let mut total = self.cost(recipes);
        for (clip, cost) in cheapest_first {
            let sum = Cost {
                pixels: total.pixels + cost.pixels,
                pictures: total.pictures + cost.pictures,
            };
            if sum.share() > max_share {
                costs.remove(&clip);
            } else {
                total = sum;
            }
        }
        added.retain(|sighting| costs.contains_key(&clip_of(sighting)));
        self.sightings.extend(added);
    }
}

fn linear_part(matrix: PlayerMatrix) -> Affine {
    Affine::from(matrix.to_matrix()).with_translation(kurbo::Vec2::ZERO)
}

/// Returns whether the picture of one sighting looks right in the pose of another.
fn serves(picture: &Sighting, other: &Sighting, recipe: &Recipe<'_>, tolerance: f64) -> bool {
    // Godot applies this to the picture, and so to its effect, which Flash would leave alone.
    let change = linear_part(other.world) * linear_part(picture.world).inverse();
    let [a, b, c, d, ..] = change.as_coeffs();
    let distortion = Affine::new([a - 1.0, b, c, d - 1.0, 0.0, 0.0]).spectral_norm();
    let filter_error = distortion * recipe.spread * VISIBLE_SPREAD;

    // A corner of a nine-slice grid is at most half as large as the picture.
    let size = other.bounds.size();
    let mut slice_error: f64 = 0.0;
    for (old, new) in picture.grid_factors.into_iter().zip(other.grid_factors) {
        if old != new {
            let change = f64::from((new - old) / old).abs();
            slice_error = slice_error.max(change * size.x.min(size.y) / 2.0);
        }
    }
    change.spectral_norm() <= 1.0 + MAGNIFICATION_PER_PIXEL * tolerance
        && filter_error <= tolerance
        && slice_error <= tolerance
}
