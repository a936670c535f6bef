//! The properties of an object that scripts overwrite, and what to edit instead.

use std::fmt;

use super::target::{clip_timelines, parent_path};
use crate::format::Kind;
use crate::scene::{Library, Path};
use crate::script::{Analysis, Effect, Property, Write};

/// Properties of one object that a script sets, whatever the file says. An edit of them has no
/// effect in the game. It prints as a sentence that says so, and what to do instead.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias("scripted", "overruled", "undone"))]
pub struct Overwritten {
    /// The object.
    pub path: Path,
    /// The properties, in the order of [`Property`]. There is at least one.
    pub properties: Vec<Property>,
    /// The methods or frame scripts that set them. There is at least one.
    pub locations: Vec<String>,
    /// The edit that holds instead.
    pub remedy: Remedy,
}

/// What to edit in place of an object whose properties a script sets.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remedy {
    /// Make the same edit to the object's contents.
    Contents,
    /// Edit this parent, which changes the object's siblings too.
    Parent(Path),
    /// Only a change to the script would help.
    None,
}

impl Overwritten {
    /// Finds the properties of an object that scripts set, apart from its visibility, which no
    /// edit changes. Returns `None` if there are none, or if the path refers to nothing.
    pub fn find(library: &Library, scripts: &Analysis, path: &Path) -> Option<Self> {
        Self::from_writes(library, scripts, path, &overwrites(library, scripts, path))
    }

    /// Returns whether a script sets the object's position along either axis.
    pub fn includes_position(&self) -> bool {
        self.properties.iter().any(|&property| is_position(property))
    }

    pub(super) fn from_writes(
        library: &Library,
        scripts: &Analysis,
        path: &Path,
        writes: &[&Write],
    ) -> Option<Self> {
        let mut properties: Vec<Property> = writes.iter().map(|write| write.property).collect();
        properties.sort();
        properties.dedup();
        if properties.is_empty() {
            return None;
        }
        let mut locations: Vec<String> = Vec::new();
        for write in writes {
            if !locations.contains(&write.location) {
                locations.push(write.location.clone());
            }
        }
        let remedy = choose_remedy(library, scripts, path, &properties);
        Some(Self { path: path.clone(), properties, locations, remedy })
    }
}

/// Returns the writes that replace something which the file stores for an object.
pub(super) fn overwrites<'a>(
    library: &Library,
    scripts: &'a Analysis,
    path: &Path,
) -> Vec<&'a Write> {
    if scripts.writes().is_empty() {
        return Vec::new();
    }
    let mut writes = scripts.writes_to(library, path);
    writes.retain(|write| write.effect == Effect::Sets && write.property != Property::Visible);
    writes
}

pub(super) fn is_text_field(library: &Library, path: &Path) -> bool {
    library.symbol_at(path).is_ok_and(|symbol| symbol.kind() == Kind::EditText)
}

fn is_position(property: Property) -> bool {
    matches!(property, Property::X | Property::Y | Property::Matrix)
}

/// Setting a clip's width or height scales it to fit, whatever the size of its contents.
pub(super) fn is_size(property: Property) -> bool {
    matches!(property, Property::Width | Property::Height)
}

fn choose_remedy(
    library: &Library,
    scripts: &Analysis,
    path: &Path,
    properties: &[Property],
) -> Remedy {
    let has_contents = clip_timelines(library, path)
        .is_ok_and(|timelines| timelines.iter().any(|timeline| timeline.tracks().len() > 0));
    if has_contents && !properties.iter().all(|&property| is_size(property)) {
        return Remedy::Contents;
    }
    let parent = parent_path(path);
    let is_parent_overwritten = overwrites(library, scripts, &parent)
        .iter()
        .any(|write| write.property == Property::Matrix || properties.contains(&write.property));
    if parent.steps.is_empty() || is_parent_overwritten {
        Remedy::None
    } else {
        Remedy::Parent(parent)
    }
}

fn in_words(property: Property) -> &'static str {
    match property {
        Property::ScaleX => "horizontal scale",
        Property::ScaleY => "vertical scale",
        other => other.name(),
    }
}

impl fmt::Display for Overwritten {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a script sets the ")?;
        for (index, &property) in self.properties.iter().enumerate() {
            let separator = match index {
                0 => "",
                _ if index + 1 == self.properties.len() => " and ",
                _ => ", ",
            };
            write!(f, "{separator}{}", in_words(property))?;
        }
        write!(f, " of `{}` (", self.path)?;
        match self.locations.as_slice() {
            [] => {}
            [only] => write!(f, "in {only}")?,
            [first, second] => write!(f, "in {first} and in {second}")?,
            [first, others @ ..] => write!(f, "in {first} and {} other places", others.len())?,
        }
        let pronoun = if self.properties.len() == 1 { "it" } else { "them" };
        write!(f, "), so the game will undo a change to {pronoun}; ")?;
        match &self.remedy {
            Remedy::Contents => f.write_str("an edit with --contents holds"),
            Remedy::Parent(parent) => {
                write!(
                    f,
                    "--contents cannot help here, but an edit of its parent `{parent}` holds; \
                     it changes all of that clip's children"
                )
            }
            Remedy::None => {
                f.write_str("--contents cannot help here, so the script itself must be changed")
            }
        }
    }
}
