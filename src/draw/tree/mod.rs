//! The render tree: one frame, resolved into groups, clips and painted paths.
//!
//! Morph shapes, text, buttons, nine-slice scaling, masks, colour transforms and the widths of
//! lines are worked out when the tree is built, so a program that draws it needs to know nothing
//! about timelines. The tree borrows nothing. It shares its outlines with the
//! [`Artist`](super::Artist), so each shape is read once for all its instances and frames.
//!
//! ```
//! use swfgeom::draw::tree::NodeKind;
//! use swfgeom::draw::{Artist, Options};
//! # let library = swfgeom::scene::Library::new(swfgeom::format::Movie::from_bytes(std::fs::read("examples/hud.swf")?)?);
//!
//! let scene = library.main().scene(1)?;
//! let tree = Artist::new(&library).render_tree(scene.root(), &Options::default())?;
//! for node in tree.root().descendants() {
//!     if let NodeKind::Leaf(leaf) = node.kind() {
//!         println!("{} has {} paths", node.object_path(), leaf.paths().count());
//!     }
//! }
//! let png = tree.to_png()?;
//! assert!(png.starts_with(b"\x89PNG"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub(super) mod area;
mod build;
pub(super) mod filter_area;
mod group;
mod leaf;
mod marks;
mod node;
pub(super) mod overlay;
mod path;
mod resolve;
pub(super) mod shape;

pub(super) use build::Purpose;
pub(super) use group::Effects;
pub use group::{Group, Visibility};
pub use leaf::{Leaf, LeafRole};
pub use node::{Clip, Node, NodeKind, RenderTree};
pub use path::{Bitmap, FillRule, Gradient, GradientStop, Paint, Path, Spread, Stroke, Style};
