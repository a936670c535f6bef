//! Finding a plain, unconditional `stop()` in a frame script, without running the script.

#[cfg(feature = "abc")]
mod abc;
mod avm1;
#[cfg(feature = "abc")]
pub(crate) mod avm2;
mod flow;
