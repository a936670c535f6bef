//! Runs the command's code inside Python: as the whole program, or as a part of one call.

use std::cell::RefCell;
use std::ffi::OsString;
use std::fmt::Display;
use std::io::{self, Write};
use std::panic;
use std::process::ExitCode;
use std::sync::OnceLock;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::{cli, error};

/// The status with which a Rust program exits after a panic.
const PANIC_STATUS: u8 = 101;

static ARGUMENTS: OnceLock<Vec<OsString>> = OnceLock::new();

thread_local! {
    /// The messages of the call that this thread is in, if any.
    static MESSAGES: RefCell<Option<Vec<Message>>> = const { RefCell::new(None) };
}

struct Message {
    is_note: bool,
    text: String,
}

/// Returns the command line. That of the process would start with the interpreter's own options.
pub fn arguments() -> impl Iterator<Item = OsString> {
    ARGUMENTS.get().into_iter().flatten().cloned()
}

/// Keeps a message for Python, and returns true, unless the whole command is being run.
pub fn take_message(label: &str, message: &dyn Display) -> bool {
    MESSAGES.with_borrow_mut(|messages| {
        let Some(messages) = messages else { return false };
        messages.push(Message { is_note: label == "note", text: message.to_string() });
        true
    })
}

/// Issues a Python warning when the current call ends.
pub fn warn(message: impl Display) {
    take_message("warning", &message);
}

/// Logs a message when the current call ends.
pub fn note(message: impl Display) {
    take_message("note", &message);
}

/// Does some work without the GIL. Its warnings go to `warnings`, its notes go to `logging`, and
/// its error becomes an exception.
pub fn call<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> anyhow::Result<T> + Send,
) -> PyResult<T> {
    MESSAGES.set(Some(Vec::new()));
    let result = py.detach(work);
    for Message { is_note, text } in MESSAGES.take().unwrap_or_default() {
        let function = if is_note { "note" } else { "warn" };
        py.import("swfgeom._errors")?.call_method1(function, (text,))?;
    }
    result.map_err(|cause| error::to_exception(py, cause))
}

/// Runs the `swfgeom` command, and returns its exit status. It may end the process by itself.
#[pyfunction]
pub fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> PyResult<u8> {
    if ARGUMENTS.set(arguments).is_err() {
        return Err(PyRuntimeError::new_err("the command runs only once in a process"));
    }
    let code = py.detach(|| panic::catch_unwind(cli::main)).unwrap_or(PANIC_STATUS.into());
    // A Rust program does this as it exits, and ignores a failure too.
    let _ = io::stdout().flush();
    // An exit code can be compared, but not converted to a number.
    Ok((0..=u8::MAX).find(|&status| ExitCode::from(status) == code).unwrap_or(PANIC_STATUS))
}
