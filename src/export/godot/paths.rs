//! The paths of the scripts and scenes in the project.

use crate::export::names::file_stem;
use crate::scene::Symbol;

pub(super) const OBJECT_SCRIPT: &str = "swf/swf_object.gd";
pub(super) const CLIP_SCRIPT: &str = "swf/swf_clip.gd";
pub(super) const MASK_SCRIPT: &str = "swf/swf_mask.gd";

pub(super) fn scene_path(symbol: Symbol<'_>) -> String {
    format!("scenes/{}.tscn", file_stem(symbol))
}
