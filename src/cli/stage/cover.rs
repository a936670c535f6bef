//! `stage --cover`

use anyhow::{Context, Result, ensure};
use swfgeom::edit::stage::{self, Backdrop, Obstacle, ScaleMode};
use swfgeom::scene::Root;
use swfgeom::{Bounds, Document, Patch, Vec2};

use super::Stage;
use super::check::Mode;
use crate::cli::output::{Unit, shell, terminal};
use crate::cli::values::{self, Usage};

/// The size of a new document in Flash. Libraries of icons often keep it.
const DEFAULT_STAGE_SIZE: Vec2 = Vec2::new(550.0, 400.0);
/// Monitors that are sold under this ratio are up to 3% wider.
const NOMINAL_ULTRAWIDE: &str = "21:9";

/// Reads the screen as a ratio, or as a size in pixels.
pub(super) fn screen(text: &str, mode: Mode) -> Result<Vec2> {
    const HINT: &str = "give the screen as a ratio or in pixels, as in 32:9 or 5120x1440";
    if text.contains(['x', 'X', '×', ',']) {
        return values::size(Default::default(), text).context(HINT);
    }
    let ratio = super::aspect(text).map_err(|_| Usage(HINT.into()))?;
    ensure!(
        !matches!(mode, Mode::NoScale),
        Usage("with --mode no-scale, give the screen in pixels, as in 5120x1440".into())
    );
    if text == NOMINAL_ULTRAWIDE {
        terminal::note(
            "most monitors that are sold as 21:9 are a little wider; to be exact, give the screen \
             in pixels, as in 3440x1440",
        );
    }
    Ok(Vec2::new(ratio, 1.0))
}

/// Returns the patch, and says what it leaves out.
pub(super) fn plan(args: &Stage, document: &Document, screen_text: &str) -> Result<Patch> {
    let stage = document.movie().stage();
    let visible = ScaleMode::from(args.mode).visible(stage, screen(screen_text, args.mode)?);
    let cover = stage::cover(document.library(), &args.path(), visible)?;
    if visible.union(stage) == stage {
        terminal::note("in this --mode the screen shows nothing outside the stage");
    } else if cover.backdrops.is_empty() {
        terminal::note("no shape or bitmap spans the stage and ends short of this screen");
    }
    let is_exported = |backdrop: &Backdrop| backdrop.path.root != Root::Main;
    if stage.size() == DEFAULT_STAGE_SIZE && cover.backdrops.iter().any(is_exported) {
        terminal::warning(
            "the stage has Flash's default size of 550 x 400; if this file is a library of \
             symbols, its large icons are mistaken for backdrops",
        );
    }
    for backdrop in &cover.backdrops {
        explain(backdrop, visible);
    }
    Ok(cover.patch)
}

fn explain(backdrop: &Backdrop, visible: Bounds) {
    let path = &backdrop.path;
    match &backdrop.obstacle {
        Some(obstacle @ Obstacle::Shared(clip)) => {
            let [left, _, right, _] = backdrop.short_by;
            let size = backdrop.bounds.size();
            let factor = |screen: f64, own: f64| (screen / own * 100.0).ceil() / 100.0;
            let scale = if left + right > 0.0 {
                format!("{},1", factor(visible.size().x, size.x))
            } else {
                format!("1,{}", factor(visible.size().y, size.y))
            };
            terminal::warning(format_args!(
                "`{path}` is not extended: {obstacle}; to stretch that clip with all that is in \
                 it, use `swfgeom edit` with {} --scale \"{scale}\" --pivot centre",
                shell::word(&clip.to_string())
            ));
        }
        Some(obstacle) => terminal::warning(format_args!("`{path}` is not extended: {obstacle}")),
        None if backdrop.slides => terminal::note(format_args!(
            "`{path}` slides in the direction in which it is extended, so more of it may show \
             while it is parked"
        )),
        None => {}
    }
}

/// Describes the gaps between a backdrop and the screen, as in `480 left, 480 right`.
pub(super) fn gaps(backdrop: &Backdrop, unit: Unit) -> String {
    let mut gaps = Vec::new();
    for (gap, side) in backdrop.short_by.into_iter().zip(["left", "top", "right", "bottom"]) {
        if gap > 0.0 {
            gaps.push(format!("{} {side}", unit.show(gap)));
        }
    }
    gaps.join(", ")
}
