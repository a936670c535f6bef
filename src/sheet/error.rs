use crate::scene::Path;
use crate::{LimitExceeded, draw, scene};

/// The reason why a sprite sheet cannot be made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A point does not exist, or the scene of a frame cannot be built.
    #[error(transparent)]
    Scene(#[from] scene::Error),
    /// A frame cannot be painted, or the sheet is past a limit.
    #[error(transparent)]
    Draw(#[from] draw::Error),
    /// No frame of any symbol has a visible pixel.
    #[error("nothing is drawn on any frame, so the sheet would be empty")]
    Empty,
    /// The main timeline has nothing to show on the stage, but has something outside it.
    #[error("nothing is drawn on the stage on any frame, so the sheet would be empty")]
    OffStage,
    /// One of [`Options::labels`](super::Options::labels) is not the name of an animation.
    #[error("there is no animation `{label}`")]
    #[non_exhaustive]
    UnknownLabel {
        /// The label that was asked for.
        label: String,
        /// The names of the animations that there are.
        animations: Vec<String>,
    },
    /// The largest frame does not fit on a page.
    #[error(
        "the largest frame, `{frame}`, is {} x {} pixels, and needs a page of {needed_size} with its \
         padding, but a page has at most {page_size} on each side", size[0], size[1]
    )]
    #[non_exhaustive]
    FrameTooLarge {
        /// The name of the frame.
        frame: String,
        /// Its width and height after trimming.
        size: [u32; 2],
        /// The smallest page size that holds it.
        needed_size: u32,
        /// The page size of the options.
        page_size: u16,
    },
    /// The frames need more than this many pages.
    #[error("the frames need more than {0} pages")]
    TooManyPages(usize),
    /// A frame is further from the symbol's origin than a sheet can say.
    #[error("at this scale, a frame lies too far from the origin of its symbol")]
    TooFarFromOrigin,
    /// The path of a point starts from a symbol that is not exported.
    #[error("the point `{0}` starts from a symbol that is not exported")]
    ForeignPoint(Path),
    /// A symbol comes from an imported file, and has no name or id in the movie itself.
    #[error("{0} has no name in this movie; export it from its own file")]
    ForeignSymbol(String),
    /// The frames or the file are not those of this sheet, or the frames are out of order.
    #[error("the frames or the file do not belong to this sheet")]
    Mismatch,
}

impl From<LimitExceeded> for Error {
    fn from(exceeded: LimitExceeded) -> Self {
        Self::Draw(exceeded.into())
    }
}
