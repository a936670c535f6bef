//! Moving things without touching another byte. Bytes in, bytes out: no file system is used.
//!
//! Every change is a [`Patch`]. [`plan()`], [`stage`] and [`diff()`] make one, people can write one by
//! hand, and [`apply()`] carries it out. In the uncompressed movie only the edited records change,
//! with the lengths and offsets that enclose them.
//!
//! ```
//! use swfgeom::edit::Patch;
//!
//! let patch: Patch = r#"
//!     version = 1
//!
//!     [[change]]
//!     path = "hud/health"
//!     move = [40, 0]
//! "#.parse()?;
//! let original = std::fs::read("examples/hud.swf")?;
//! let edited = patch.apply(&original)?;
//! # assert_ne!(edited, original);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod adapt;
mod addresses;
mod apply;
mod change_warnings;
mod diff;
mod draft;
mod error;
#[allow(dead_code)]
mod history;
mod patch;
mod plan;
pub mod stage;
mod target;
mod warning;
mod write;

pub use addresses::address;
pub use apply::{Applied, ApplyOptions, Outcome, apply};
pub use change_warnings::change_warnings;
pub use diff::{Diff, diff};
pub use error::{Error, Problem};
#[allow(unused_imports)]
pub(crate) use history::{net_changes, rerecord};
pub use patch::{Action, Change, Patch, PatchError, PatchFile, Was};
pub use plan::{Pivot, Plan, Request, plan};
pub use warning::{Warning, warnings};
