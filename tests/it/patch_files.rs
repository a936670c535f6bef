//! Patches as people save and paste them, and changing their text.
