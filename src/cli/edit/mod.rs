//! `swfgeom edit`

mod report;
mod wish;

use std::path::PathBuf;

use anyhow::{Context, Result};
use swfgeom::edit::{self, Action, Change, Plan};
use swfgeom::scene::{Library, Path};

use super::open::{OpenArgs, name_of};
use super::output::{OutputArgs, terminal};
use super::save::{PatchArgs, SaveArgs};
pub use wish::EditArgs;

/// Move, scale, turn or hide an object, and touch no other byte
///
/// The change is worked out in one scene, and then reaches every keyframe of the instance alike,
/// so that its animation survives. If a script positions the object, the game will overrule it.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  swfgeom edit hud.swf hud/health --move 40,0 -o modded.swf
  swfgeom edit hud.swf hud/radar --scale 150% --pivot top-right --in-place
  swfgeom edit hud.swf hud/crosshair --hide --patch no-crosshair.toml
  swfgeom edit hud.swf warning --to 480,90 --frame alert --dry-run
  swfgeom edit hud.swf 25:fill1 --flip x --pivot centre -o modded.swf")]
pub struct Edit {
    /// A SWF or GFX file; `-` is standard input
    file: PathBuf,
    /// The object, as `tree` prints it; or the address of a fill or text, as `list` does
    path: Path,
    #[command(flatten)]
    wish: EditArgs,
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
        let original = self.open.library(&self.file)?;
        let base = self.patch.base(&original, &self.open)?;
        let library = base.as_ref().unwrap_or(&original);
        let name = || name_of(&self.file);
        let plan = self.wish.plan(library, &self.path, self.rows.unit).with_context(name)?;
        let applied = self
            .save
            .apply(&self.file, library, std::slice::from_ref(&plan.patch), false)
            .with_context(name)?;
        self.save.write(&self.file, original.movie(), &applied.movie, &self.patch, &plan.patch)?;
        self.warn(library, &plan);
        let edited = self.open.link_again(applied.movie)?;
        report::print(library, &edited, &plan, self.rows, self.save.uses_stdout(&self.patch))
    }

    fn warn(&self, library: &Library, plan: &Plan) {
        let is_narrowed = |path: &Path| path.steps.last().is_some_and(|step| step.frame.is_some());
        if is_narrowed(&plan.path) && !is_narrowed(&self.path) {
            terminal::note(format_args!(
                "`{}` means other objects on other frames; only `{}` is changed",
                self.path, plan.path
            ));
        }
        if plan.patch.changes.is_empty() {
            return terminal::note("this changes nothing");
        }
        if plan.patch.changes.iter().any(reshapes) && travels(library, &plan.path) {
            terminal::warning(format_args!(
                "`{}` moves from frame to frame, and its way is scaled or turned \
                 with it; to keep its way, edit its children instead",
                plan.path
            ));
        }
        edit::warnings(library, &plan.path).into_iter().for_each(terminal::warning);
    }
}

fn reshapes(change: &Change) -> bool {
    matches!(change.action, Action::Transform(by) if by.to_array()[..4] != [1.0, 0.0, 0.0, 1.0])
}

fn travels(library: &Library, path: &Path) -> bool {
    let track = library.route(path).ok().and_then(|mut route| route.pop());
    let mut places = track
        .into_iter()
        .flat_map(|track| track.keys())
        .map(|key| key.matrix().to_player().translation());
    places.next().is_some_and(|first| places.any(|place| place != first))
}
