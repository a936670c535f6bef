//! Names the clips that a note or a warning is about.

use std::collections::{BTreeMap, BTreeSet};

use super::recipes::Recipe;
use crate::export::godot::effects::Reason;

/// A list of names ends before it gets longer than this many bytes, but has at least one name.
const MAX_LIST_LENGTH: usize = 120;

/// The clips that a message is about, by the reason why they need pictures.
#[derive(Default)]
pub(super) struct ClipNames(BTreeMap<Reason, BTreeSet<String>>);

impl ClipNames {
    /// Adds the symbol that a recipe shows. A sliced shape is named by the clip that has the grid.
    pub fn add(&mut self, recipe: &Recipe<'_>) {
        let name = if recipe.reason == Reason::NineSlice {
            recipe.owner().to_string()
        } else if recipe.track.name().is_some() {
            let path = recipe.owner().path().join(recipe.track.step());
            format!("{} at {path}", recipe.track.symbol())
        } else {
            format!("{} in {}", recipe.track.symbol(), recipe.owner())
        };
        self.0.entry(recipe.reason).or_default().insert(name);
    }

    /// Iterates over the description of each reason, with the list of its clips.
    pub fn lists(&self) -> impl Iterator<Item = (&'static str, String)> {
        self.0.iter().map(|(reason, names)| (reason.description(), name_list(names)))
    }

    /// Returns one description and one list for all the reasons, or `None` if there are no clips.
    pub fn combined_list(&self) -> Option<(&'static str, String)> {
        if self.0.len() < 2 {
            return self.lists().next();
        }
        Some(("effects", name_list(&self.0.values().flatten().cloned().collect())))
    }
}

/// Lists the first few names, and counts the rest.
pub(in crate::export::godot) fn name_list(names: &BTreeSet<String>) -> String {
    let mut list = String::new();
    for (index, name) in names.iter().enumerate() {
        if index > 0 {
            if list.len() + name.len() > MAX_LIST_LENGTH {
                return format!("{list} and {} more", names.len() - index);
            }
            list += ", ";
        }
        list += name;
    }
    list
}
