//! The viewer without its transport: the page's files, its requests, and their answers.
//!
//! This is the private protocol between the page and its two hosts, which are `swfgeom view` and
//! the standalone page. It is not a stable API, and any release may change it. Use
//! [`Document`](crate::Document) instead.

mod boxes;
mod contents;
mod details;
mod editor;
mod history;
pub mod installing;
mod movie;
mod overview;
pub mod page;
mod request;
mod scene;
mod scripted;
mod search;
mod selection;
mod shown;
mod stage;
mod thumbnail;

pub use editor::Editor;
pub use request::{Answer, Request};
pub use scene::View;
