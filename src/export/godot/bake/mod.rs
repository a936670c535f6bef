//! Bakes the effects that Godot cannot show into pictures.
//!
//! What an object with an effect looks like depends on three things:
//!
//! - its *recipe*: the symbol and the filters of its keyframe;
//! - its *state*: the recipe together with the current frame of every clip inside it;
//! - its *pose*: its rotation and scale, because a filter's sizes are in stage pixels.
//!
//! The export plays the movie to find the states and poses that occur, and renders a picture for
//! each. In Godot, the object's script looks up its state, and shows the picture with the nearest
//! pose in place of its parts. In a state that has no picture, it shows its parts without the effect.

mod budget;
mod content;
mod names;
mod plan;
mod recipes;
mod survey;

pub(super) use names::name_list;
pub(in crate::export) use plan::Baking;
