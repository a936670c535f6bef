//! Writing the records that an edit changes, and comparing the bytes that it cannot change.

mod button;
pub(crate) mod compare;
mod place;
mod text_box;
mod writer;

pub(crate) use button::ButtonEdit;
pub(crate) use place::Placement;
pub(crate) use writer::{WriteError, Writer};
