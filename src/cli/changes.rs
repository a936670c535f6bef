//! Prints a list of changes, as plain lines or as rows.

use anstyle::Style;
use anyhow::Result;
use swfgeom::edit::{Action, Change};

use super::output::{Format, OutputArgs, terminal};

/// One line of the report. `change` is `None` for a difference that a patch cannot express.
pub struct Line<'a> {
    pub change: Option<&'a Change>,
    /// The value of the `status` field in JSON and CSV.
    pub status: &'static str,
    pub text: String,
}

impl<'a> Line<'a> {
    /// Returns the line that describes a change.
    pub fn of(change: &'a Change) -> Self {
        Self { change: Some(change), status: "change", text: change.to_string() }
    }
}

/// Prints the lines. With `to_stderr` they go to standard error as plain text, for when standard
/// output carries a file.
pub fn report<'a>(
    lines: impl IntoIterator<Item = Line<'a>>,
    args: OutputArgs,
    to_stderr: bool,
) -> Result<()> {
    let (encoder, mut output) = args.start();
    let mut bytes = Vec::new();
    for Line { change, status, text } in lines {
        if to_stderr || args.format == Format::Table {
            terminal::line(&mut bytes, Style::new(), text);
            continue;
        }
        let path = change
            .filter(|change| !matches!(change.action, Action::Stage(_)))
            .map(|change| change.path.to_string());
        let frames = change.and_then(|change| change.frames.clone());
        encoder.row(&mut bytes, |row| {
            row.text("status", Some(status))
                .path("path", path.as_deref().unwrap_or("/"))
                .whole("first_frame", frames.as_ref().map(|frames| *frames.start()))
                .whole("last_frame", frames.as_ref().map(|frames| *frames.end()))
                .text("description", Some(&text));
        });
    }
    if to_stderr {
        terminal::aside(&bytes);
        return Ok(());
    }
    output.write(&bytes)?;
    Ok(output.finish()?)
}
