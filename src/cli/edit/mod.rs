//! `swfgeom edit`

mod args;
mod report;
pub mod warnings;

use std::path::PathBuf;

use anyhow::{Context, Result};
use swfgeom::document::EditReport;
use swfgeom::edit::{BoundsMode, BoundsSource, Pivot};
use swfgeom::scene::Path;

use super::open::{OpenArgs, name_of};
use super::output::{OutputArgs, terminal};
use super::save::{self, PatchArgs, SaveArgs};
pub use args::{EditArgs, to_words};

/// Move, scale, rotate or hide an object, and touch no other byte
///
/// The object is measured on one frame. The same change is then made to all of its keyframes, so
/// that its animation is kept. If a script in the movie would undo the change, a warning says so;
/// --contents is then the way to make it hold.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  swfgeom edit hud.swf hud/health --move \"40,0\" -o modded.swf
  swfgeom edit hud.swf hud/radar --scale 1.5 --pivot top-right --in-place
  swfgeom edit hud.swf hud/crosshair --hide --patch no-crosshair.toml
  swfgeom edit hud.swf hud/stamina --contents --move \"0,300\" -o modded.swf
  swfgeom edit hud.swf hud/ammo/count --box \"120,50\" --pivot right -o modded.swf
  swfgeom edit hud.swf warning --to \"480,90\" --frame alert --dry-run
  swfgeom edit hud.swf 25:fill1 --flip x --pivot centre -o modded.swf")]
pub struct Edit {
    /// A SWF or GFX file; `-` is standard input
    file: PathBuf,
    /// The object, as `tree` prints it; or the address of a fill or text, as `list` does
    path: Path,
    #[command(flatten)]
    change: EditArgs,
    #[command(flatten)]
    save: SaveArgs,
    #[command(flatten)]
    patch: PatchArgs,
    #[command(flatten)]
    rows: OutputArgs,
    #[command(flatten)]
    open: OpenArgs,
}

impl Edit {
    pub fn run(&self) -> Result<()> {
        self.save.check(&self.file, &self.patch)?;
        let name = || name_of(&self.file);
        let mut document = self.save.prepare(self.open.document(&self.file)?);
        self.patch.continue_in(&mut document)?;
        let edit = self.change.to_edit(self.rows.unit.notation()).with_context(name)?;
        let report = document.edit(&self.path, &edit).map_err(save::explain).with_context(name)?;
        self.save.write(&self.file, &document, &self.patch)?;
        if self.change.scene.reveal
            && let Some(moment) = &report.plan.moment
        {
            let path = &report.plan.path;
            self.change.scene.print_choice(&document.library().scene(path, moment)?, path);
        }
        self.explain_box(&report);
        self.warn(&report);
        report::print(&report, self.rows, self.save.uses_stdout(&self.patch))
    }

    /// Says which box was used, if it is not the one that shows in the chosen scene.
    fn explain_box(&self, report: &EditReport) {
        let Some(measured) = &report.plan.measured_box else { return };
        if report.edit.bounds == BoundsMode::Stored || report.box_before.is_empty() {
            return;
        }
        let path = &self.path;
        let subject = match report.edit.pivot {
            Pivot::Box(_) => "its pivot and size are",
            _ => "its size is",
        };
        match measured.source {
            BoundsSource::Revealed => terminal::note(format_args!(
                "`{path}` shows nothing on this frame, so {subject} measured where it shows; \
                 `draw --reveal` draws it there"
            )),
            BoundsSource::Hidden => terminal::note(format_args!(
                "`{path}` is transparent, hidden or a mask, so {subject} measured on what it \
                 would show"
            )),
            BoundsSource::Stored => terminal::note(format_args!(
                "nothing in `{path}` shows, so {subject} measured on its stored box"
            )),
            _ => {}
        }
    }

    fn warn(&self, report: &EditReport) {
        let names_a_frame =
            |path: &Path| path.steps.last().is_some_and(|step| step.frame.is_some());
        if names_a_frame(&report.plan.path) && !names_a_frame(&self.path) {
            terminal::note(format_args!(
                "`{}` means other objects on other frames; only `{}` is changed",
                self.path, report.plan.path
            ));
        }
        if report.plan.patch.changes.is_empty() {
            terminal::note("this changes nothing");
        }
        let appended_to = self.save.appended_patch(&self.patch);
        warnings::print_for_edit(
            &report.warnings,
            &self.file,
            &self.path,
            &report.edit,
            appended_to,
        );
    }
}
