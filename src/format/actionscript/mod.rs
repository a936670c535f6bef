//! Reading ActionScript bytecode without running it.
//!
//! Both generations are lowered to one [instruction set](instruction). The [`machine`] interprets
//! it symbolically, and leaves the meaning of objects and calls to a [`World`](world::World).
//! [`playhead`] is the smallest such world. The `script` layer has one for the display list.

pub(crate) mod abc;
mod avm1;
mod avm2;
pub(crate) mod events;
pub(crate) mod instruction;
pub(crate) mod machine;
pub(crate) mod names;
mod playhead;
pub(crate) mod program;
pub(crate) mod world;

pub(crate) use playhead::Classes;
