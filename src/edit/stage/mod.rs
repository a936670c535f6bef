//! Changing the stage, laying a movie out for another stage, and checking what a screen shows.
//!
//! Only the layout that is stored in the file is affected. A game's scripts often set the scale
//! mode and the positions themselves, and nothing here changes scripts.

mod children;
mod layout;
mod resize;
mod screen;

pub use layout::{Anchor, Anchored, Layout, reanchor};
pub use resize::{resize, scale, size_for_aspect};
pub use screen::{Exposure, Finding, ScaleMode, check, check_hidden};
