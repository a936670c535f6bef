/// The reason why a picture cannot be made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The stage or the object has no area, or the zoom is not positive.
    #[error("there is nothing to draw: {0}")]
    Empty(&'static str),
    /// The picture is larger or more complex than the [`Limits`](crate::Limits) allow.
    #[error(transparent)]
    Limit(#[from] crate::LimitExceeded),
    /// The picture could not be painted, for example because that would take too much work.
    #[error("the picture cannot be painted: {0}")]
    Paint(String),
}
