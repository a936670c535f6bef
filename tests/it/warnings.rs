//! Warnings about edits.
