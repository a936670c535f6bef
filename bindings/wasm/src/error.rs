//! The errors that JavaScript catches.

use wasm_bindgen::JsValue;

use crate::host;

pub type Result<T> = std::result::Result<T, Error>;

/// A failure, worded as the command words it.
pub struct Error {
    pub message: String,
}

impl Error {
    pub fn new(message: String) -> Self {
        Self { message }
    }

    /// Puts the name of the file that is at fault before the message.
    pub fn in_file(self, name: &str) -> Self {
        Self::new(format!("{name}: {}", self.message))
    }
}

impl<E: std::error::Error> From<E> for Error {
    fn from(error: E) -> Self {
        let mut message = error.to_string();
        let mut source = error.source();
        while let Some(cause) = source {
            message += &format!(": {cause}");
            source = cause.source();
        }
        Self::new(message)
    }
}

impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        host::create_error(&error.message)
    }
}
