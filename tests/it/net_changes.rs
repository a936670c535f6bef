//! Merging an edit history is private to the crate, and is tested in `src/edit/history/tests.rs`.
