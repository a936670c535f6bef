//! `Document`: scenes, edits, history and the net patch.
