//! Starts the viewer when the program is double-clicked, or a movie is dropped on it.

use std::ffi::OsString;
use std::io;
use std::path::Path;

use anyhow::{Result, ensure};

use super::open;
use super::output::terminal;
use super::values::Usage;
pub use platform::{choose_movie, has_own_console};

/// Returns whether the first argument names a file. Any other word is a command, right or mistyped.
pub fn starts_with_file(arguments: &[OsString]) -> bool {
    let Some(first) = arguments.get(1) else { return false };
    let text = first.to_string_lossy();
    let is_like_a_path = text.contains('.') || text.contains(std::path::is_separator);
    if text.starts_with('-') {
        return false;
    }
    is_like_a_path || !super::is_command(first) && open::has_signature(first.as_ref())
}

/// Turns `swfgeom FILE ...` into `swfgeom view FILE ...`.
pub fn insert_view(arguments: &mut Vec<OsString>) -> Result<()> {
    // `view` would take a second dropped movie for the path of an object.
    let has_second_movie =
        arguments.get(2).is_some_and(|name| open::has_signature(Path::new(name)));
    ensure!(!has_second_movie, Usage("the viewer shows one movie at a time".into()));
    arguments.insert(1, "view".into());
    Ok(())
}

/// Waits for the Enter key, so that a message can be read before its window closes.
pub fn wait_for_enter() {
    terminal::aside(b"\nPress Enter to close this window.\n");
    // If the keyboard cannot be read, there is nobody to wait for.
    let _ = io::stdin().read_line(&mut String::new());
}

#[cfg(windows)]
mod platform {
    use std::io::{self, IsTerminal};
    use std::path::PathBuf;

    /// Returns whether Windows opened a console just for this program, and will close it at the end.
    /// It must be called before anything is printed.
    ///
    /// The cursor of a new console is at the top left. In a shell it is below the typed command.
    pub fn has_own_console() -> bool {
        let screen = winapi_util::console::screen_buffer_info(winapi_util::HandleRef::stdout());
        io::stdin().is_terminal() && screen.is_ok_and(|screen| screen.cursor_position() == (0, 0))
    }

    /// Shows the system's dialog for opening a file. Returns `None` if the user cancels it.
    pub fn choose_movie() -> Option<PathBuf> {
        rfd::FileDialog::new()
            .set_title("Open a movie in swfgeom")
            .add_filter("Flash and Scaleform movies", &["swf", "gfx", "redswf"])
            .add_filter("All files", &["*"])
            .pick_file()
    }
}

/// Other systems do not open a console for a program that is double-clicked.
#[cfg(not(windows))]
mod platform {
    pub fn has_own_console() -> bool {
        false
    }

    pub fn choose_movie() -> Option<std::path::PathBuf> {
        None
    }
}
