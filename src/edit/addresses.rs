//! The path that refers to a matrix record.

use super::target::embedded_matrix_step;
use crate::format::{FoundMatrix, Owner};
use crate::scene::{Path, Root, Step};

/// Returns the path by which [`plan`](super::plan) and patches refer to a matrix record, such as
/// `12:@3~1`, `25:fill1` or `23:text`.
///
/// Every kind of record that [`Movie::scan`](crate::format::Movie::scan) finds has an address.
/// `None` is reserved for kinds that cannot be edited.
///
/// ```
/// let movie = swfgeom::format::Movie::from_bytes(std::fs::read("examples/hud.swf")?)?;
/// let mut addresses = Vec::new();
/// movie.scan(|found| addresses.extend(swfgeom::edit::address(&found)));
/// assert!(addresses.contains(&"25:fill1".parse()?));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "path")]
pub fn address(found: &FoundMatrix) -> Option<Path> {
    let (root, step) = match found.owner {
        Owner::Placement { sprite, frame, depth, .. } => {
            (sprite.map_or(Root::Main, Root::Id), Step::at(depth, frame))
        }
        Owner::ButtonRecord { button, states, depth, .. } => {
            // A button's states are its frames. The first state that shows the record is used.
            let frame = if states == 0 { 1 } else { states.trailing_zeros() + 1 };
            (Root::Id(button), Step::at(depth, frame))
        }
        Owner::Text { text: id } | Owner::Fill { shape: id, .. } => {
            (Root::Id(id), embedded_matrix_step(found))
        }
    };
    Some(Path { root, steps: vec![step] })
}
