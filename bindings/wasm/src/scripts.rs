//! What a movie's scripts do to its objects.

use serde_json::json;
use swfgeom::script::Effect;
use wasm_bindgen::prelude::wasm_bindgen;

use crate::error::Result;
use crate::{Binding, to_json};

#[wasm_bindgen]
impl Binding {
    /// Analyses the scripts, and returns a `Scripts`.
    pub fn scripts(&self) -> Result<String> {
        let analysis = self.editor.document.scripts();
        let writes = analysis.writes().iter().map(|write| {
            json!({
                "path": write.path,
                "property": write.property.name(),
                "effect": if write.effect == Effect::Adjusts { "adjusts" } else { "sets" },
                "location": write.location,
            })
        });
        let attachments = analysis.attachments().iter().map(
            |attachment| json!({"symbol": attachment.symbol, "location": attachment.location}),
        );
        let unresolved = analysis
            .unresolved()
            .iter()
            .map(|place| json!({"location": place.location, "description": place.description}));
        to_json(&json!({
            "writes": Vec::from_iter(writes),
            "attachments": Vec::from_iter(attachments),
            "unresolved": Vec::from_iter(unresolved),
        }))
    }
}
