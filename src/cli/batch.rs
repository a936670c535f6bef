//! Runs a command over files and whole folders.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use anyhow::Result;
use walkdir::WalkDir;

use super::Reported;
use super::files::wildcards;
use super::open::has_signature;
use super::output::{Output, terminal};
use super::parallel::{self, Jobs};

#[derive(clap::Args)]
pub struct Batch {
    /// Movies, or folders to search for them; names may have `*` and `?`, and `-` is standard input
    #[arg(required = true, value_name = "FILE|DIR")]
    inputs: Vec<PathBuf>,
    #[command(flatten)]
    jobs: Jobs,
}

/// A command's output for one file: its encoded rows, and warnings for standard error.
pub struct Report {
    pub rows: Vec<u8>,
    pub warnings: Vec<String>,
}

/// A file that may be a movie.
enum Candidate {
    /// It was named on the command line.
    Named(PathBuf),
    /// It was found in a folder.
    InFolder(PathBuf),
    /// A folder or one of its entries could not be read, or a pattern matches nothing.
    Unreadable(anyhow::Error),
}

impl Batch {
    /// Calls `report` for every movie, and prints the results in a stable order. A bad file makes
    /// the run fail, but the other files are still processed.
    pub fn run(
        &self,
        mut output: Output,
        report: impl Fn(&Path) -> Result<Report> + Sync,
    ) -> Result<()> {
        let bar = parallel::progress("files", || self.candidates().count() as u64);
        let stdout_is_terminal = io::stdout().is_terminal();
        let mut read = 0;
        let mut failed = 0;
        let work = |candidate| match candidate {
            Candidate::InFolder(file) if !might_be_movie(&file) => None,
            Candidate::Named(file) | Candidate::InFolder(file) => Some(report(&file)),
            Candidate::Unreadable(error) => Some(Err(error)),
        };
        self.jobs.map_in_order(self.candidates(), work, |result| {
            bar.inc(1);
            match result {
                None => {}
                Some(Err(error)) => {
                    failed += 1;
                    bar.suspend(|| terminal::error(super::describe(&error)));
                }
                Some(Ok(Report { rows, warnings })) => {
                    read += 1;
                    for warning in &warnings {
                        bar.suspend(|| terminal::warning(warning));
                    }
                    if stdout_is_terminal {
                        bar.suspend(|| output.write(&rows))?;
                    } else {
                        output.write(&rows)?;
                    }
                }
            }
            Ok(())
        })?;
        bar.finish_and_clear();
        output.finish()?;
        match (read, failed) {
            (0, 0) => terminal::note("no movies were found"),
            (_, 0) => {}
            (0, 1) => return Err(Reported.into()),
            _ => anyhow::bail!("{failed} of {} files could not be read", read + failed),
        }
        Ok(())
    }

    fn candidates(&self) -> impl Iterator<Item = Candidate> + Send {
        self.inputs.iter().flat_map(|input| candidates_for(input))
    }
}

/// Returns the files that one argument stands for.
fn candidates_for(input: &Path) -> Box<dyn Iterator<Item = Candidate> + Send> {
    match wildcards::expand(input) {
        Ok(matches) => Box::new(matches.into_iter().flat_map(|path| candidates_in(&path))),
        Err(error) => Box::new(std::iter::once(Candidate::Unreadable(error))),
    }
}

/// Returns the files under `input` in the order of their names, or `input` if it is not a folder.
fn candidates_in(input: &Path) -> Box<dyn Iterator<Item = Candidate> + Send> {
    if !input.is_dir() {
        return Box::new(std::iter::once(Candidate::Named(input.into())));
    }
    let entries = WalkDir::new(input).follow_links(true).sort_by_file_name().into_iter();
    Box::new(entries.filter_map(|entry| match entry {
        Ok(entry) if entry.file_type().is_file() => Some(Candidate::InFolder(entry.into_path())),
        Ok(_) => None,
        // A link to an enclosing folder leads only to files that are visited anyway.
        Err(error) if error.loop_ancestor().is_some() => None,
        Err(error) => Some(Candidate::Unreadable(anyhow::anyhow!("{error}"))),
    }))
}

/// Returns whether a file has a movie's extension or signature. Other files in a folder are skipped
/// without a message.
fn might_be_movie(file: &Path) -> bool {
    let extension = file.extension().unwrap_or_default();
    extension.eq_ignore_ascii_case("swf")
        || extension.eq_ignore_ascii_case("gfx")
        || extension.eq_ignore_ascii_case("redswf")
        || has_signature(file)
}
