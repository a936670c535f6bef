//! Finding objects by a part of their name.

use crate::scene::Object;

/// A part of a name to look for, in any case, where `*` stands for any run of characters.
///
/// ```
/// use swfgeom::document::NamePattern;
///
/// assert!(NamePattern::new("health*bar").matches("PlayerHealthMeterBar"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(alias("search", "find", "glob"))]
pub struct NamePattern {
    lowercase: String,
}

impl NamePattern {
    /// The pattern for this text.
    pub fn new(text: &str) -> Self {
        Self { lowercase: text.to_lowercase() }
    }

    /// Whether the pattern occurs anywhere in `text`.
    pub fn matches(&self, text: &str) -> bool {
        let text = text.to_lowercase();
        let mut rest = text.as_str();
        for part in self.lowercase.split('*') {
            match rest.split_once(part) {
                Some((_, after)) => rest = after,
                None => return false,
            }
        }
        true
    }

    /// Whether the pattern occurs in an object's instance name, export name or class name.
    pub fn matches_object(&self, object: Object<'_>) -> bool {
        let names = [object.name(), object.symbol().export_name(), object.symbol().class_name()];
        names.into_iter().flatten().any(|name| self.matches(&name.decode()))
    }
}
