//! One error type for the whole crate.

#[cfg(feature = "draw")]
use crate::draw;
#[cfg(feature = "edit")]
use crate::edit;
use crate::{LimitExceeded, format, notation, scene};
#[cfg(feature = "export")]
use crate::{draw::animation, export, sheet};

/// A result whose error is the crate's [`Error`], unless another is named.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Any error of this crate. The error of each module converts into it, so `?` works on all of them.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The bytes cannot be opened as a movie, or the movie cannot be saved.
    #[error(transparent)]
    Format(#[from] format::Error),
    /// A path or a frame is wrong, or a scene cannot be built.
    #[error(transparent)]
    Scene(#[from] scene::Error),
    /// A typed number or matrix cannot be read.
    #[error(transparent)]
    Notation(#[from] notation::Error),
    /// A file asks for more than the limits allow. Other variants can hold this too, so use
    /// [`Error::limit`] to test for it.
    #[error(transparent)]
    Limit(#[from] LimitExceeded),
    /// A change cannot be made.
    #[cfg(feature = "edit")]
    #[error(transparent)]
    Edit(#[from] edit::Error),
    /// The text of a patch cannot be read.
    #[cfg(feature = "edit")]
    #[error(transparent)]
    Patch(#[from] edit::PatchError),
    /// A picture cannot be made.
    #[cfg(feature = "draw")]
    #[error(transparent)]
    Draw(#[from] draw::Error),
    /// An export cannot be made.
    #[cfg(feature = "export")]
    #[error(transparent)]
    Export(#[from] export::Error),
    /// A sprite sheet cannot be made.
    #[cfg(feature = "export")]
    #[error(transparent)]
    Sheet(#[from] sheet::Error),
    /// An animated picture cannot be made.
    #[cfg(feature = "export")]
    #[error(transparent)]
    Animation(#[from] animation::Error),
    /// A file that the movie imports from cannot be opened.
    #[cfg(feature = "document")]
    #[error("the import `{url}` cannot be opened")]
    #[non_exhaustive]
    Import {
        /// What the movie calls the file.
        url: String,
        /// What is wrong with the file.
        source: format::Error,
    },
    /// The bytes that were given as a font are not one.
    #[cfg(feature = "document")]
    #[error("it is not a TrueType or OpenType font")]
    NotAFont,
    /// An object has nothing in it, so a picture of it has no size.
    #[cfg(feature = "document")]
    #[error("`{path}` is empty on frame {frame}, so there is nothing to draw")]
    #[non_exhaustive]
    EmptyObject {
        /// The object.
        path: scene::Path,
        /// The last frame that was tried.
        frame: u64,
    },
    /// A document was given its files or its patch after it had been changed.
    #[cfg(feature = "document")]
    #[error(
        "the document has been changed already; give it its files and its patch before editing"
    )]
    AlreadyEdited,
    /// A document has no change at this index.
    #[cfg(feature = "document")]
    #[error("there is no change at index {index}; the patch has {count}")]
    #[non_exhaustive]
    NoSuchChange {
        /// The index that was asked for, from 0.
        index: usize,
        /// How many changes there are.
        count: usize,
    },
    /// A change of a loaded patch cannot be removed, because the movie had it when it was opened.
    #[cfg(feature = "document")]
    #[error(
        "the movie already had the change \"{0}\" when it was opened; to remove the change, open \
         the unpatched movie"
    )]
    ChangeInOriginal(String),
}

impl Error {
    /// The limit that was exceeded, if that is the cause of the error.
    pub fn limit(&self) -> Option<LimitExceeded> {
        match self {
            Self::Limit(exceeded)
            | Self::Format(format::Error::Limit(exceeded))
            | Self::Scene(scene::Error::Limit(exceeded)) => Some(*exceeded),
            #[cfg(feature = "edit")]
            Self::Edit(
                edit::Error::Open(format::Error::Limit(exceeded))
                | edit::Error::Scene(scene::Error::Limit(exceeded)),
            ) => Some(*exceeded),
            #[cfg(feature = "draw")]
            Self::Draw(draw::Error::Limit(exceeded)) => Some(*exceeded),
            #[cfg(feature = "export")]
            Self::Export(
                export::Error::Scene(scene::Error::Limit(exceeded))
                | export::Error::Draw(draw::Error::Limit(exceeded)),
            ) => Some(*exceeded),
            #[cfg(feature = "export")]
            Self::Sheet(
                sheet::Error::Scene(scene::Error::Limit(exceeded))
                | sheet::Error::Draw(draw::Error::Limit(exceeded)),
            )
            | Self::Animation(
                animation::Error::Scene(scene::Error::Limit(exceeded))
                | animation::Error::Draw(draw::Error::Limit(exceeded)),
            ) => Some(*exceeded),
            #[cfg(feature = "document")]
            Self::Import { source: format::Error::Limit(exceeded), .. } => Some(*exceeded),
            _ => None,
        }
    }
}
