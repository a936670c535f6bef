//! Movies inside other files.
