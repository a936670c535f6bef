//! `swfgeom tree`

mod empty;
mod fields;
mod scripted;
mod table;

use std::fmt::Write;
use std::path::PathBuf;

use anyhow::{Context, Result};
use swfgeom::Document;
use swfgeom::document::{NamePattern, SceneBounds};
use swfgeom::geom::Bounds;
use swfgeom::scene::{FrameRange, Object, Path};

use super::bounds::BoundsArg;
use super::frames;
use super::open::{self, OpenArgs};
use super::output::{Format, OutputArgs, shell, terminal};
use super::select::SceneArgs;
use scripted::Scripted;
use table::TreeTable;

pub use empty::explain as explain_empty;

/// Say where every object is on a frame
///
/// Positions, sizes, scales and angles are those on the stage. Scripts are not run, so this is
/// where the timeline puts things, before a game moves them.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  swfgeom tree hud.swf                              everything on frame 1
  swfgeom tree hud.swf hud/health --frame alert     one object and its children, at a label
  swfgeom tree hud.swf --find \"ammo*\"               search by name
  swfgeom tree hud.swf HealthBar:                   a symbol instead of the main timeline
  swfgeom tree hud.swf hud --scripts                what the game's scripts overwrite
  swfgeom tree hud.swf --goto hud/health=low        hold a nested clip
  swfgeom tree hud.swf hud/radar/sweep --frames 1-30 --format csv")]
pub struct Tree {
    /// A SWF or GFX file; `-` is standard input
    file: PathBuf,
    /// Show only this object, or start from this symbol (`Name:` or `12:`)
    #[arg(default_value = "/", hide_default_value = true)]
    path: Path,
    /// Go at most this many levels down; 0 is the object or symbol alone
    #[arg(long, short, value_name = "N", visible_alias = "max-depth")]
    depth: Option<usize>,
    /// Show only objects whose instance or symbol name contains this, in any case; `*` matches anything
    #[arg(long, value_name = "TEXT", visible_alias = "name")]
    find: Option<String>,
    /// Which box to print
    #[arg(long, value_enum, default_value_t, value_name = "KIND")]
    bounds: BoundsArg,
    #[command(flatten)]
    scene: SceneArgs,
    /// Follow the objects through these frames: A-B by number or label, A-, or all
    #[arg(long, value_name = "A-B", conflicts_with = "frame", value_parser = frames::range)]
    frames: Option<FrameRange>,
    /// The frames from this label to the one before the next label
    #[arg(long, value_name = "NAME", value_parser = frames::label, conflicts_with_all = ["frame", "frames"])]
    label: Option<FrameRange>,
    /// Also say which properties of each object scripts set or adjust
    #[arg(long)]
    scripts: bool,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    open: OpenArgs,
}

/// An object that is shown.
struct Entry<'a> {
    object: Object<'a>,
    path: &'a str,
    /// The last step of the path, or the whole path of a root.
    step: &'a str,
    /// The depth of each step.
    depths: &'a [u16],
    /// How many levels it is below the first object that is shown.
    level: usize,
    bounds: Bounds,
    root_frame: u64,
    /// What scripts do to it, if that was asked for.
    scripted: Option<Scripted>,
}

impl Tree {
    pub fn run(&self) -> Result<()> {
        let document = self.open.document(&self.file)?;
        let result = self.print(&document).with_context(|| open::name_of(&self.file));
        // The process ends next, which frees a large movie's timelines much faster than `drop`.
        std::mem::forget(document);
        result
    }

    fn print(&self, document: &Document) -> Result<()> {
        let range = self.frames.as_ref().or(self.label.as_ref());
        let range = self.scene.choose_frames(document, &self.path, range)?;
        let mut playback = self.scene.play(document, &self.path, range.as_ref())?;
        let (encoder, mut output) = self.output.start();
        let mut table = TreeTable::new(self.output.unit, range.is_some(), self.find.is_some());
        let mut rows = Vec::new();
        let mut has_rows = false;
        while let Some(scene) = playback.next_scene()? {
            let Some(subject) = scene.get(&self.path)? else { continue };
            let bounds = document.measure(scene, self.bounds.into());
            self.walk(document, subject, scene.frame(), &bounds, |entry| {
                has_rows = true;
                match self.output.format {
                    Format::Table => table.push(entry, &mut output)?,
                    _ => encoder.row(&mut rows, |row| fields::write(entry, row)),
                }
                Ok(output.drain(&mut rows)?)
            })?;
        }
        table.flush(&mut output)?;
        output.write(&rows)?;
        output.finish()?;

        if has_rows {
            return Ok(());
        }
        if let Some(text) = &self.find {
            terminal::note(format_args!(
                "no name here has `{text}` in it; `swfgeom find {} {}` searches every frame, symbol \
                 and text",
                shell::file(&self.file),
                shell::literal(text).unwrap_or_else(|| "TEXT".into())
            ));
        } else if self.path.steps.is_empty() {
            explain_empty(document, playback.scene(), &self.file);
        } else if range.is_some() {
            terminal::note(format_args!("`{}` is on none of these frames", self.path));
        }
        Ok(())
    }

    /// Visits the subject and the objects below it that are to be shown. A root is only shown
    /// with `--depth 0`, where there would be no row at all otherwise.
    fn walk(
        &self,
        document: &Document,
        subject: Object<'_>,
        root_frame: u64,
        bounds: &SceneBounds,
        mut visit: impl FnMut(&Entry<'_>) -> Result<()>,
    ) -> Result<()> {
        let pattern = self.find.as_deref().map(NamePattern::new);
        let mut depths = subject.depths();
        let subject_level = depths.len();
        let mut show = |object: Object<'_>, path: &str, step: &str, depths: &[u16]| {
            if pattern.as_ref().is_some_and(|pattern| !pattern.matches_object(object)) {
                return Ok(());
            }
            let level = depths.len().saturating_sub(subject_level.max(1));
            let bounds = bounds.of(object);
            let scripted = self.scripts.then(|| Scripted::of(document, object));
            visit(&Entry { object, path, step, depths, level, bounds, root_frame, scripted })
        };

        // One path is cut back and extended, which is much faster than printing each anew.
        let mut path = subject.path().to_string();
        if subject_level > 0 || self.depth == Some(0) {
            let step = subject.track().map(|track| track.step().to_string());
            show(subject, &path, step.as_ref().unwrap_or(&path), &depths)?;
        }
        let path_length = if path == "/" { 0 } else { path.len() };
        let mut ancestors = vec![Ancestor { object: subject, path_length }];
        for object in subject.descendants() {
            let Some(track) = object.track() else { continue };
            while ancestors.pop_if(|last| Some(last.object) != object.parent()).is_some() {}
            if self.depth.is_none_or(|max_depth| ancestors.len() <= max_depth) {
                depths.truncate(subject_level + ancestors.len() - 1);
                path.truncate(ancestors.last().map_or(0, |parent| parent.path_length));
                if !depths.is_empty() {
                    path.push('/');
                }
                let step_start = path.len();
                write!(path, "{}", track.step())?;
                depths.push(track.depth());
                show(object, &path, &path[step_start..], &depths)?;
            }
            ancestors.push(Ancestor { object, path_length: path.len() });
        }
        Ok(())
    }
}

/// An object above the one that is being visited.
struct Ancestor<'a> {
    object: Object<'a>,
    /// How much of the current path is this object's.
    path_length: usize,
}
