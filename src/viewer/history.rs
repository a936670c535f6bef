//! The answer that lists the changes so far.

use serde_json::{Value, json};

use super::{Answer, Editor};
use crate::edit::{Change, Warning};

/// Describes the history. `warnings` are those of the edit that was just made.
pub fn answer(editor: &Editor, warnings: &[String]) -> Answer {
    let document = &editor.document;
    let row = |change: &Change| json!({"text": change.to_string(), "path": change.path});
    Answer::History(json!({
        "revision": document.revision(),
        "changes": Value::from_iter(document.changes().iter().map(row)),
        "can_undo": document.can_undo(),
        "can_redo": document.can_redo(),
        "commands": "",
        "warnings": warnings,
    }))
}

/// The messages of these warnings, as a JSON array.
pub fn texts(warnings: &[Warning]) -> Value {
    warnings.iter().map(ToString::to_string).collect()
}
