//! Writes a Godot 4 project: a scene for each sprite, and the scripts that play them as Flash does.

mod animation;
mod bake;
mod draw_order;
mod effect_plan;
mod effects;
mod fades;
mod label;
mod nodes;
mod paths;
mod project;
mod properties;
mod scene;
mod text;

pub(super) use effect_plan::EffectPlan;
pub(super) use project::{ProjectFile, contents, files};
pub(crate) use text::quoted;
