//! The `swfgeom` command: arguments and output around the library.

mod cli;

/// What `cli` needs from the program around it. The Python binding has its own version.
mod host {
    pub use std::env::args_os as arguments;

    /// Returns whether the host has taken a message, so that it must not be printed.
    pub fn take_message(_label: &str, _message: &dyn std::fmt::Display) -> bool {
        false
    }
}

fn main() -> std::process::ExitCode {
    cli::main()
}
