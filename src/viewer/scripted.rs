//! What scripts do to an edit, in the page's words. The library's own messages name flags.

use serde_json::{Value, json};

use crate::edit::{Overwritten, Remedy, Warning};
use crate::script::Property;
use crate::{Document, Edit, Path, Result};

/// A message names this many children, and counts the others.
const MAX_NAMED: usize = 3;

/// Whether a script would undo this edit of a clip, and would not undo that of its contents.
pub fn needs_contents(document: &Document, path: &Path, edit: &Edit) -> Result<bool> {
    let has_remedy = |warning: &Warning| matches!(warning, Warning::Overwritten(found) if found.remedy == Remedy::Contents);
    if edit.contents || document.overwritten(path)?.is_none() {
        return Ok(false);
    }
    Ok(document.script_warnings_for(path, edit)?.iter().any(has_remedy))
}

/// Says which properties of an object scripts set. It is `null` if they set none.
pub fn describe(document: &Document, path: &Path) -> Result<Value> {
    let Some(found) = document.overwritten(path)? else { return Ok(Value::Null) };
    let has_remedy = found.remedy == Remedy::Contents;
    Ok(json!({
        "text": format!("A script sets its {}{}.", properties(&found), advice(&found)),
        "places": found.locations,
        "has_remedy": has_remedy,
        "moves_contents": has_remedy && found.includes_position(),
    }))
}

/// The message of a warning about an edit.
pub fn message(warning: &Warning) -> String {
    match warning {
        Warning::Overwritten(found) => format!(
            "the game will undo this, because a script sets the {} of `{}`{}",
            properties(found),
            found.path,
            advice(found)
        ),
        Warning::OverwrittenChildren(children) => {
            let mut names: Vec<String> =
                children.iter().take(MAX_NAMED).map(|child| format!("`{}`", child.path)).collect();
            if children.len() > MAX_NAMED {
                names.push(format!("{} more", children.len() - MAX_NAMED));
            }
            format!("scripts undo this for {}; edit those parts by themselves too", listed(&names))
        }
        other => other.to_string(),
    }
}

/// What to edit instead, as the end of a sentence. The page has a switch for editing the contents.
fn advice(found: &Overwritten) -> String {
    match &found.remedy {
        Remedy::Contents => String::new(),
        Remedy::Parent(parent) => format!("; to change that, edit its parent `{parent}`"),
        Remedy::None => "; to change that, the script itself must be changed".into(),
    }
}

fn properties(found: &Overwritten) -> String {
    let in_words = |property: &Property| match property {
        Property::ScaleX => "horizontal scale".to_string(),
        Property::ScaleY => "vertical scale".to_string(),
        Property::Alpha => "opacity".to_string(),
        other => other.name().to_string(),
    };
    listed(&Vec::from_iter(found.properties.iter().map(in_words)))
}

/// Joins words as in `a, b and c`.
fn listed(words: &[String]) -> String {
    match words {
        [] => String::new(),
        [only] => only.clone(),
        [others @ .., last] => format!("{} and {last}", others.join(", ")),
    }
}
