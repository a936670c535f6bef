//! Keeps the unsaved edits as a patch when the viewer is ended from the terminal.

use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::session::Session;
use crate::cli::open::is_standard_stream;
use crate::cli::output::{shell, terminal};
use crate::cli::{describe, files};

/// Writes a recovery patch if there are unsaved edits, and says how to continue with it.
pub fn save_unsaved_edits(session: &Session<'_>) {
    let Some(patch) = session.unsaved_patch() else { return };
    let movie = &session.args.file;
    let written = write_in(files::folder_of(movie), movie, &patch)
        .or_else(|_| write_in(&std::env::temp_dir(), movie, &patch));
    match written {
        Ok(file) => {
            let mut words = vec!["view".into(), session.original_file.display().to_string()];
            words.extend(["--patch".into(), file.display().to_string()]);
            words.extend(session.args.open.to_flags());
            terminal::note(format_args!("your unsaved edits are kept in {}", file.display()));
            terminal::note(format_args!("to continue: swfgeom {}", shell::literals(&words)));
        }
        Err(error) => {
            terminal::error(describe(&error));
            terminal::note("your unsaved edits follow; copy them into a patch file");
            for line in String::from_utf8_lossy(&patch).lines() {
                terminal::aside(format!("{}\n", terminal::printable(line)).as_bytes());
            }
        }
    }
}

/// Writes `hud-recovered.toml`, or else the first of `hud-recovered-2.toml` and so on that is free.
fn write_in(folder: &Path, movie: &Path, patch: &[u8]) -> Result<PathBuf> {
    let stem = movie.file_stem().filter(|_| !is_standard_stream(movie));
    let stem = stem.unwrap_or("movie".as_ref()).display();
    let folder = if folder == Path::new(".") { Path::new("") } else { folder };
    let mut path = folder.join(format!("{stem}-recovered.toml"));
    let mut number = 1;
    let created = loop {
        match File::create_new(&path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => number += 1,
            result => break result,
        }
        path = folder.join(format!("{stem}-recovered-{number}.toml"));
    };
    let cannot_write = || format!("{}: cannot write it", path.display());
    let mut file = created.with_context(cannot_write)?;
    if let Err(error) = file.write_all(patch).and_then(|()| file.sync_all()) {
        // Half a patch would look like a whole one. The error to report is the write's.
        let _ = fs::remove_file(&path);
        return Err(error).with_context(cannot_write);
    }
    Ok(path)
}
