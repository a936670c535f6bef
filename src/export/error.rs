use crate::{draw, scene};

/// The reason why an export failed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A symbol contains itself, exceeds a limit, or needs a timeline and has none.
    #[error(transparent)]
    Scene(#[from] scene::Error),
    /// An image cannot be rendered.
    #[error(transparent)]
    Draw(#[from] draw::Error),
}
