//! Turns errors into the exceptions of `swfgeom._errors`.

use std::fmt::Display;
use std::io;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use swfgeom::{Error, edit, scene, sheet};

use crate::cli;

/// An argument that makes no sense, which is a `ValueError`.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct BadArgument(pub String);

/// A file that is refused as a movie, which is a `FormatError`.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct BadMovie(String);

/// Gives a type to a failure to open a movie that is only a message, as that of `strict` is.
pub fn classify_opening(error: anyhow::Error) -> anyhow::Error {
    let has_type = cli::library_error(&error).is_some() || io_cause(&error).is_some();
    if has_type { error } else { BadMovie(cli::describe(&error)).into() }
}

fn io_cause(error: &anyhow::Error) -> Option<&io::Error> {
    error.chain().find_map(|cause| cause.downcast_ref())
}

/// Creates an exception of one of the package's own classes.
pub fn exception(class: &str, message: impl Display) -> PyErr {
    Python::attach(|py| {
        let module = py.import("swfgeom._errors");
        match module.and_then(|module| module.call_method1(class, (message.to_string(),))) {
            Ok(exception) => PyErr::from_value(exception),
            Err(failure) => failure,
        }
    })
}

pub fn matrix_error(message: impl Display) -> PyErr {
    exception("MatrixError", message)
}

pub fn scene_error(error: scene::Error) -> PyErr {
    exception(class_of(&error.clone().into()), error)
}

/// Creates the exception for a failure, with the message that the command would print.
pub fn to_exception(py: Python<'_>, error: anyhow::Error) -> PyErr {
    let message = cli::describe(&error);
    if let Some(cause) = cli::library_error(&error) {
        return exception(class_of(&cause), message);
    }
    if let Some(cause) = io_cause(&error) {
        return os_error(py, cause, message);
    }
    if error.is::<BadArgument>() {
        return PyValueError::new_err(message);
    }
    let class = if error.is::<edit::PatchError>() {
        "PatchError"
    } else if error.is::<BadMovie>() {
        "FormatError"
    } else if error.is::<sheet::Error>() {
        "ExportError"
    } else {
        "Error"
    };
    exception(class, message)
}

/// Creates the subclass of `OSError` that Python itself would raise, with the same `errno`.
fn os_error(py: Python<'_>, cause: &io::Error, message: String) -> PyErr {
    let exception = PyErr::from(io::Error::new(cause.kind(), message));
    if let Some(code) = cause.raw_os_error() {
        let name = if cfg!(windows) { "winerror" } else { "errno" };
        if let Err(failure) = exception.value(py).setattr(name, code) {
            return failure;
        }
    }
    exception
}

fn class_of(error: &Error) -> &'static str {
    match error {
        _ if error.limit().is_some() => "LimitError",
        Error::Format(_)
        | Error::Import { .. }
        | Error::Scene(scene::Error::Cycle(_))
        | Error::Edit(edit::Error::Damaged(_)) => "FormatError",
        Error::Scene(_)
        | Error::Edit(edit::Error::Scene(_))
        | Error::Export(swfgeom::export::Error::Scene(_)) => "PathError",
        Error::Notation(_) => "MatrixError",
        Error::Patch(_) | Error::Edit(edit::Error::Rejected(_)) => "PatchError",
        Error::Edit(_) => "EditError",
        Error::Draw(_) | Error::EmptyObject { .. } => "DrawError",
        Error::Export(_) => "ExportError",
        _ => "Error",
    }
}
