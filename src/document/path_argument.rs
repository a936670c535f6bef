//! Paths as arguments: parsed already, or as text.

use crate::Result;
use crate::scene::Path;

/// What [`Document`](super::Document) takes as the path of an object: a [`Path`], or its text.
pub trait IntoPath {
    /// Converts it to a path.
    ///
    /// # Errors
    ///
    /// Fails if it is text that is not written as a path.
    fn into_path(self) -> Result<Path>;
}

impl IntoPath for Path {
    fn into_path(self) -> Result<Path> {
        Ok(self)
    }
}

impl IntoPath for &Path {
    fn into_path(self) -> Result<Path> {
        Ok(self.clone())
    }
}

impl IntoPath for &str {
    fn into_path(self) -> Result<Path> {
        Ok(self.parse()?)
    }
}

impl IntoPath for &String {
    fn into_path(self) -> Result<Path> {
        self.as_str().into_path()
    }
}

impl IntoPath for String {
    fn into_path(self) -> Result<Path> {
        self.as_str().into_path()
    }
}
