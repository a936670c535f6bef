//! Merging a history of changes into the shortest patch.
