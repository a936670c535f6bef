//! Extending backdrops to the edges of another screen.
