use crate::{LimitExceeded, draw, scene};

/// The reason why an animated picture cannot be made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The scene of a frame cannot be built.
    #[error(transparent)]
    Scene(#[from] scene::Error),
    /// A frame cannot be painted, or the animation is past a limit.
    #[error(transparent)]
    Draw(#[from] draw::Error),
    /// The picture is wider or taller than a GIF file can be.
    #[error("a GIF has at most 65535 pixels on each side, and this picture has {0} x {1}")]
    TooLargeForGif(u32, u32),
    /// The encoder of the file format has failed.
    #[error("the animation cannot be encoded: {0}")]
    Encode(String),
}

impl Error {
    pub(super) fn encode(cause: impl ToString) -> Self {
        Self::Encode(cause.to_string())
    }
}

impl From<LimitExceeded> for Error {
    fn from(exceeded: LimitExceeded) -> Self {
        Self::Draw(exceeded.into())
    }
}
