//! Writes a Godot 4 project: a scene for each sprite, and three scripts that play them as Flash does.

mod animation;
mod nodes;
mod paths;
mod project;
mod properties;
mod scene;
mod text;

pub(super) use project::{ProjectFile, contents, files};
