//! The baked pictures of an export, and the tables in which Godot's scripts look them up.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use kurbo::{Affine, Rect};

use super::budget::{self, Quality};
use super::content::Need;
use super::names::ClipNames;
use super::recipes::Recipes;
use super::survey::{self, Playback, Sighting, State, Survey};
use crate::draw::{Artist, Omission};
use crate::export::godot::effects::{Effects, Reason};
use crate::export::godot::text::{Resources, constructor, dictionary, transform};
use crate::export::inventory::Inventory;
use crate::export::names::file_stem;
use crate::export::resolution::MAX_TEXTURE_SIZE;
use crate::export::{Contents, Error};
use crate::scene::{Key, Symbol, Track};

/// One baked picture.
struct Picture {
    file: String,
    /// The playback, frame and object that it shows.
    playback: usize,
    frame: u64,
    object: usize,
    /// The pixels that it covers, with the origin of its scene at (0, 0).
    area: Rect,
    /// The number of its pixels for each pixel of the stage.
    zoom: f64,
    /// Maps its pixels to the object's coordinates.
    to_object: Affine,
    /// The factors of the object's world matrix, and then those that its scaling grid depends on.
    pose: Vec<f64>,
}

/// All that is baked for an export.
#[derive(Default)]
pub(in crate::export) struct Baking<'a> {
    recipes: Recipes<'a>,
    playbacks: Vec<Playback<'a>>,
    pictures: Vec<Picture>,
    /// The indices of the pictures of each content.
    by_content: HashMap<u64, Vec<usize>>,
    /// The content of each state that has pictures, by the index of the recipe's owner.
    states: HashMap<u32, BTreeMap<State, u64>>,
    /// The recipes that have any picture.
    baked_recipes: HashSet<usize>,
    pub notes: Vec<String>,
    pub omissions: BTreeSet<Omission>,
}

impl<'a> Baking<'a> {
    /// Plans the pictures. If the export bakes nothing, this only lists the effects that it lacks.
    pub(in crate::export::godot) fn new(
        inventory: &Inventory<'a>,
        effects: &Effects<'a>,
    ) -> Result<Self, Error> {
        let recipes = Recipes::new(&inventory.children_first, effects);
        let mut baking = Self { recipes, ..Self::default() };
        if !inventory.options.bake || inventory.options.art.is_none() {
            let mut clips = ClipNames::default();
            for recipe in &baking.recipes.list {
                clips.add(recipe);
            }
            for (reason, names) in clips.lists() {
                baking.omissions.insert(Omission::unsupported(format!("{reason} of {names}")));
            }
            return Ok(baking);
        }
        let mut survey = survey::survey(inventory, &baking.recipes, effects);
        keep_plain_lines(&mut survey, &baking.recipes, inventory);
        let selection = budget::select(&survey, &baking.recipes);
        let mut selected_contents = HashSet::new();
        for sighting in selection.sightings {
            let zoom = inventory.options.scale * selection.quality.resolution;
            baking.add_picture(
                inventory.artist,
                &survey.playbacks[sighting.playback],
                sighting,
                zoom,
            )?;
            selected_contents.insert(sighting.content);
        }
        baking.add_states(&survey);
        baking.add_messages(&survey, &selected_contents, selection.quality);
        baking.playbacks = survey.playbacks;
        Ok(baking)
    }

    fn add_picture(
        &mut self,
        artist: &Artist<'_>,
        playback: &Playback<'_>,
        sighting: &Sighting,
        zoom: f64,
    ) -> Result<(), Error> {
        // Rounding and the margins of filters do not shrink quite as much as the zoom does.
        const SHRINK_ALLOWANCE: f64 = 0.95;
        let recipe = &self.recipes.list[sighting.recipe];
        let scene = playback.scene(sighting.frame)?.uncolored(sighting.object);
        let object = scene.object_at(sighting.object);
        let mut zoom = zoom * recipe.resolution;
        let Some(mut area) = artist.object_area(object, zoom)? else { return Ok(()) };
        let excess = area.width().max(area.height()) / MAX_TEXTURE_SIZE;
        if excess > 1.0 {
            zoom *= SHRINK_ALLOWANCE / excess;
            area = artist.object_area(object, zoom)?.unwrap_or(area);
        }
        // A transparent border keeps the edges smooth when Godot rotates the picture.
        let area = area.inflate(1.0, 1.0);
        let to_stage = Affine::translate(area.origin().to_vec2()).then_scale(1.0 / zoom);
        let factors = sighting.world.factors().into_iter().chain(sighting.grid_factors);
        self.by_content.entry(sighting.content).or_default().push(self.pictures.len());
        self.pictures.push(Picture {
            file: format!("baked/{}-{}.png", file_stem(object.symbol()), self.pictures.len() + 1),
            playback: sighting.playback,
            frame: sighting.frame,
            object: sighting.object,
            area,
            zoom,
            to_object: Affine::from(sighting.world.to_matrix()).inverse() * to_stage,
            pose: factors.map(f64::from).collect(),
        });
        Ok(())
    }

    fn add_states(&mut self, survey: &Survey<'a>) {
        for (state, &need) in &survey.states {
            if let Need::Picture(content) = need
                && self.by_content.contains_key(&content)
            {
                let owner = self.recipes.list[state.recipe].owner();
                self.states.entry(owner.index).or_default().insert(state.clone(), content);
                self.baked_recipes.insert(state.recipe);
            }
        }
    }

    fn add_messages(&mut self, survey: &Survey<'a>, selected: &HashSet<u64>, quality: Quality) {
        let recipes = &self.recipes.list;
        let mut baked = ClipNames::default();
        for &index in &self.baked_recipes {
            baked.add(&recipes[index]);
        }
        for (reason, names) in baked.lists() {
            self.notes.push(format!("baked into pictures for {reason}: {names}"));
        }
        if quality != Quality::FULL {
            self.notes.push(format!(
                "to stay within their limit, the baked pictures have {:.0}% of the full resolution, \
                 and an effect may be off by {} px",
                quality.resolution * 100.0,
                quality.tolerance
            ));
        }

        let mut missing = survey.unfinished.clone();
        let dropped =
            survey.sightings.iter().filter(|sighting| !selected.contains(&sighting.content));
        missing.extend(dropped.map(|sighting| sighting.recipe));
        let mut over_budget = ClipNames::default();
        for index in missing {
            over_budget.add(&recipes[index]);
        }
        if let Some((reason, names)) = over_budget.combined_list() {
            let text = format!(
                "{reason} on some frames of {names} (too many pictures to bake; export one symbol \
                 at a time to get more)"
            );
            self.omissions.insert(Omission::unsupported(text));
        }

        let mut with_labels = ClipNames::default();
        for (state, _) in survey.states.iter().filter(|(_, need)| **need == Need::KeepsLabel) {
            with_labels.add(&recipes[state.recipe]);
        }
        for (reason, names) in with_labels.lists() {
            let text = format!("{reason} of {names} (a picture would hide a Label)");
            self.omissions.insert(Omission::unsupported(text));
        }
    }

    /// Iterates over the paths of the pictures, in the order of their indices.
    pub fn files(&self) -> impl Iterator<Item = &str> {
        self.pictures.iter().map(|picture| picture.file.as_str())
    }

    /// Renders the picture with this index.
    pub fn contents(&self, artist: &Artist<'_>, index: usize) -> Result<Contents, Error> {
        let picture = &self.pictures[index];
        let scene =
            self.playbacks[picture.playback].scene(picture.frame)?.uncolored(picture.object);
        let tree =
            artist.object_tree(scene.object_at(picture.object), picture.area, picture.zoom)?;
        Ok(Contents::new(tree.to_png()?, tree.omissions().cloned().collect()))
    }

    /// Returns the number of a keyframe's recipe in the tables, or 0 if it has no pictures.
    pub fn recipe_number(&self, track: Track<'_>, key: Key<'_>) -> usize {
        let index = self.recipes.index_of(track, key);
        index.filter(|index| self.baked_recipes.contains(index)).map_or(0, |index| index + 1)
    }

    /// Returns the properties of a scene's root in which its objects look up their pictures.
    pub(in crate::export::godot) fn tables(
        &self,
        owner: Symbol<'_>,
        resources: &mut Resources,
    ) -> String {
        let Some(states) = self.states.get(&owner.index) else { return String::new() };
        let mut content_indices: HashMap<u64, usize> = HashMap::new();
        let mut contents = Vec::new();
        let mut entries = Vec::new();
        for (state, content) in states {
            let index = *content_indices.entry(*content).or_insert_with(|| {
                let pictures = self.by_content[content].iter();
                let poses: Vec<String> =
                    pictures.map(|&index| self.pictures[index].entry(resources)).collect();
                contents.push(format!("[{}]", poses.join(", ")));
                contents.len() - 1
            });
            let mut name = (state.recipe + 1).to_string();
            for frame in &state.frames {
                name += &format!(" {frame}");
            }
            entries.push((name, index.to_string()));
        }
        format!(
            "baked_states = {}\nbaked_pictures = [\n{}\n]\n",
            dictionary(entries),
            contents.join(",\n")
        )
    }
}

/// Removes the sightings of shapes whose own image has their lines at the right width in every pose.
fn keep_plain_lines(survey: &mut Survey<'_>, recipes: &Recipes<'_>, inventory: &Inventory<'_>) {
    let needs_picture = |sighting: &&Sighting| {
        let recipe = &recipes.list[sighting.recipe];
        let image = inventory.images.get(&recipe.image);
        let Some(image) = image.filter(|_| recipe.reason == Reason::FixedLines) else {
            return true;
        };
        let stretch = image.scale / inventory.options.scale;
        let [a, b, c, d] = sighting.world.factors().map(f64::from);
        let changes = [a.hypot(b) / stretch.x, c.hypot(d) / stretch.y];
        changes.iter().any(|change| (change - 1.0).abs() * recipe.spread > Quality::FULL.tolerance)
    };
    let contents: HashSet<u64> =
        survey.sightings.iter().filter(needs_picture).map(|sighting| sighting.content).collect();
    survey.sightings.retain(|sighting| contents.contains(&sighting.content));
}

impl Picture {
    fn entry(&self, resources: &mut Resources) -> String {
        format!(
            r#"{{"pose": {}, "texture": {}, "transform": {}}}"#,
            constructor("PackedFloat32Array", self.pose.iter().copied()),
            resources.reference("Texture2D", &self.file),
            transform(self.to_object),
        )
    }
}
