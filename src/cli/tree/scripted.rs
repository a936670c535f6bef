//! What `tree --scripts` says about an object.

use swfgeom::Document;
use swfgeom::scene::Object;
use swfgeom::script::Effect;

/// The names of the properties of one object that scripts write.
#[derive(Default)]
pub(super) struct Scripted {
    pub sets: Vec<&'static str>,
    /// Those that are only ever computed from their old value.
    pub adjusts: Vec<&'static str>,
}

impl Scripted {
    pub fn of(document: &Document, object: Object<'_>) -> Self {
        let mut writes = document.scripts().writes_to(document.library(), &object.path());
        // `Sets` sorts first, so it is the one that is kept where a property has both effects.
        writes.sort_by_key(|write| (write.property, write.effect));
        writes.dedup_by_key(|write| write.property);
        let mut scripted = Self::default();
        for write in writes {
            match write.effect {
                Effect::Sets => scripted.sets.push(write.property.name()),
                _ => scripted.adjusts.push(write.property.name()),
            }
        }
        scripted
    }

    /// Returns a note for the table, such as `[script sets x, y; adjusts alpha]`.
    pub fn note(&self) -> Option<String> {
        let mut parts = Vec::new();
        for (verb, properties) in [("sets", &self.sets), ("adjusts", &self.adjusts)] {
            if !properties.is_empty() {
                parts.push(format!("{verb} {}", properties.join(", ")));
            }
        }
        (!parts.is_empty()).then(|| format!("[script {}]", parts.join("; ")))
    }
}
