//! `swfgeom apply`

use std::path::PathBuf;

use anyhow::{Context, Result};
use swfgeom::edit::{Change, Outcome, Patch};

use super::changes::{self, Line};
use super::edit::warnings;
use super::files;
use super::open::{ReadArgs, name_of};
use super::output::OutputArgs;
use super::save::{self, PatchArgs, SaveArgs};

/// Apply patches to a movie: all of their changes, or none
///
/// A change that the movie already has is not made again. If another mod or an update has moved a
/// target, it is moved by the same amount from where it is now, unless --strict is given.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  swfgeom apply hud.swf wider.toml no-radar.toml -o modded.swf
  swfgeom apply hud.swf mods/*.toml -o modded.swf")]
pub struct Apply {
    /// A SWF or GFX file; `-` is standard input
    file: PathBuf,
    /// The patches, in order; a name with `*` or `?` stands for its matches in alphabetical order
    #[arg(required = true, value_name = "PATCH")]
    patches: Vec<PathBuf>,
    #[command(flatten)]
    save: SaveArgs,
    #[command(flatten)]
    rows: OutputArgs,
    #[command(flatten)]
    read: ReadArgs,
}

impl Apply {
    pub fn run(&self) -> Result<()> {
        let no_patch = PatchArgs::default();
        self.save.check(&self.file, &no_patch)?;
        let patch_files = files::wildcards::expand_all(&self.patches)?;
        if let Some(output) = &self.save.output {
            files::protect(output, &patch_files)?;
        }
        let mut patches: Vec<Patch> = Vec::new();
        for file in &patch_files {
            patches.push(save::read_patch(file)?.patch().clone());
        }

        let mut document = self.save.prepare(self.read.document(&self.file)?);
        let applied = if self.read.strict {
            document.apply_strictly(&patches)
        } else {
            document.apply(&patches)
        };
        let report = applied.map_err(save::explain).with_context(|| name_of(&self.file))?;
        self.save.write(&self.file, &document, &no_patch)?;
        let changes: Vec<&Change> = patches.iter().flat_map(|patch| &patch.changes).collect();
        warnings::print_for_changes(&report.warnings, &self.file, &changes);

        let lines =
            changes.into_iter().zip(report.outcomes).map(|(change, outcome)| line(change, outcome));
        changes::report(lines, self.rows, self.save.uses_stdout(&no_patch))
    }
}

fn line(change: &Change, outcome: Outcome) -> Line<'_> {
    match outcome {
        Outcome::AlreadyMade => Line {
            change: Some(change),
            status: "already",
            text: format!("already applied: {change}"),
        },
        Outcome::Adapted => {
            save::note_adapted(change);
            Line { status: "adapted", ..Line::of(change) }
        }
        _ => Line::of(change),
    }
}
