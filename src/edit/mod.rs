//! Moving, scaling and recolouring objects, while the rest of the movie stays byte for byte.
//!
//! Every edit is a [`Patch`]. [`plan()`], [`stage`] and [`diff()`] make patches, people can write
//! them by hand, and [`apply()`] applies them. In the uncompressed movie, only the edited records
//! change, along with the lengths and offsets that depend on them. Nothing here reads or writes
//! files.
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
mod boxes;
mod change_warnings;
mod diff;
mod draft;
mod error;
mod history;
mod overwritten;
mod patch;
mod plan;
mod request;
mod script_warnings;
mod stable_paths;
pub mod stage;
mod target;
mod warning;
mod write;

pub use addresses::address;
pub use apply::{Applied, ApplyOptions, Outcome, apply};
pub use boxes::{BoundsMode, BoundsSource};
pub use change_warnings::change_warnings;
pub use diff::{Diff, HeldBack, HoldReason, diff};
pub use error::{Error, Problem};
#[cfg_attr(not(feature = "document"), allow(unused_imports))]
pub(crate) use history::{net_changes, rerecord};
pub use overwritten::{Overwritten, Remedy};
pub use patch::{Action, Change, Patch, PatchError, PatchFile, Was};
pub use plan::{MeasuredBox, Plan, plan};
pub use request::{Pivot, Request};
pub use script_warnings::script_warnings;
pub use warning::{Warning, definition_warnings, object_warnings, warnings};
