//! The viewer without its transport: the page's files, its requests, and their answers.
//!
//! This is the private protocol between the page and its two hosts, which are `swfgeom view` and
//! the standalone page. It is not a stable API, and any release may change it. Use
//! [`Document`](crate::Document) instead.

mod editor;
mod history;
mod movie;
pub mod page;
mod request;
mod scene;

pub use editor::Editor;
pub use request::{Answer, Request};
pub use scene::View;
