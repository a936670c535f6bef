//! `stage --size` and `--aspect`.

use anyhow::{Context, Result, anyhow, bail, ensure};
use swfgeom::edit::stage::{self, Anchor, Anchored, Layout};
use swfgeom::edit::{self, BoundsSource, Patch};
use swfgeom::scene::{Library, Path};

use crate::cli::output::table::number;
use crate::cli::output::{shell, terminal};

const HORIZONTAL: usize = 0;
const VERTICAL: usize = 1;
/// A note names this many objects, and counts the others.
const MAX_NAMED: usize = 3;

/// The horizontal and the vertical name of each anchor.
const NAMES: [(Anchor, [&str; 2]); 4] = [
    (Anchor::Start, ["left", "top"]),
    (Anchor::Center, ["centre", "middle"]),
    (Anchor::End, ["right", "bottom"]),
    (Anchor::Stretch, ["stretch", "stretch"]),
];

/// An object, with the horizontal and the vertical anchor that the user gave it.
type AnchorOverride = (Path, [Option<Anchor>; 2]);

#[derive(clap::Args)]
#[command(next_help_heading = "Anchoring, with --size or --aspect")]
pub struct AnchorArgs {
    /// Anchor the children of this object too; `/` is the main timeline (may be repeated)
    #[arg(long = "in", value_name = "PATH")]
    containers: Vec<Path>,
    /// Choose a child's anchors: left, centre, right or stretch, then top, middle, bottom or
    /// stretch (may be repeated)
    #[arg(long = "anchor", value_name = "PATH=H[,V]", value_parser = parse_override)]
    overrides: Vec<AnchorOverride>,
}

fn parse_override(text: &str) -> Result<AnchorOverride> {
    let (path, words) = text.rsplit_once('=').context("write it as PATH=right,bottom")?;
    let words = words.to_lowercase().replace("center", "centre");
    let mut anchors = [None; 2];
    for word in words.split([',', '-']).map(str::trim) {
        let Some(&(anchor, names)) = NAMES.iter().find(|(_, names)| names.contains(&word)) else {
            bail!("`{word}` is not left, centre, right, top, middle, bottom or stretch");
        };
        // `centre` and `stretch` suit either axis, so they are horizontal unless that is taken.
        let is_vertical = match word {
            "centre" | "stretch" => anchors[HORIZONTAL].is_some(),
            _ => word == names[VERTICAL],
        };
        let axis = if is_vertical { VERTICAL } else { HORIZONTAL };
        ensure!(anchors[axis].is_none(), "each axis takes one anchor");
        anchors[axis] = Some(anchor);
    }
    Ok((path.parse()?, anchors))
}

fn describe(child: &Anchored) -> String {
    let name = |axis: usize| {
        let known = NAMES.iter().find(|(anchor, _)| *anchor == child.anchors[axis]);
        known.map_or("", |(_, names)| names[axis])
    };
    format!("{} is anchored {}, {}", child.path, name(HORIZONTAL), name(VERTICAL))
}

/// Adds the `--in` that is missing, if the error is about an `--anchor` on a nested object.
fn suggest_container(error: edit::Error, library: &Library, layout: &Layout) -> anyhow::Error {
    if let edit::Error::Unsuited { path, .. } = &error
        && !path.steps.is_empty()
        && layout.anchors.iter().any(|(anchored, _)| anchored == path)
    {
        let mut parent = path.clone();
        parent.steps.pop();
        let is_parent = |other: &Path| library.symbol_at(other) == library.symbol_at(&parent);
        if !layout.containers.iter().any(is_parent) {
            return anyhow!("{error}; add {}", in_flag(&parent));
        }
    }
    error.into()
}

fn in_flag(container: &Path) -> String {
    shell::words(&["--in".to_string(), container.to_string()])
}

/// Says what became of a child that spans the stage, and how to anchor its parts.
fn explain_spanning(child: &Anchored) {
    let path = &child.path;
    let flag = in_flag(path);
    if child.is_centered_for_text && child.is_text {
        terminal::note(format_args!(
            "`{path}` spans the stage, but text is never stretched, so it is centred"
        ));
    } else if child.is_centered_for_text {
        terminal::note(format_args!(
            "`{path}` spans the stage and holds text, so it is centred as a whole and not \
             stretched; to keep its parts at the edges, add {flag}"
        ));
    } else if child.has_named_children && child.anchors[HORIZONTAL] == Anchor::Stretch {
        terminal::note(format_args!(
            "`{path}` spans the stage, so it is stretched; to anchor its parts instead, add {flag}"
        ));
    }
}

/// Names the first few objects, and counts the others.
pub(super) fn summarize_paths(paths: &[&Path]) -> String {
    let named: Vec<String> = paths.iter().take(MAX_NAMED).map(|path| format!("`{path}`")).collect();
    match paths.len().saturating_sub(MAX_NAMED) {
        0 => named.join(", "),
        others => format!("{} and {others} more", named.join(", ")),
    }
}

/// Names the children that were measured on another frame.
fn explain_revealed(anchored: &[Anchored]) {
    let revealed = anchored.iter().filter(|child| child.source == BoundsSource::Revealed);
    let paths: Vec<&Path> = revealed.map(|child| &child.path).collect();
    if !paths.is_empty() {
        terminal::note(format_args!(
            "what is hidden on this frame is anchored by where it shows: {}",
            summarize_paths(&paths)
        ));
    }
}

impl AnchorArgs {
    pub fn is_empty(&self) -> bool {
        self.containers.is_empty() && self.overrides.is_empty()
    }

    /// The patch, and a line for each object that was anchored. `first` is the first container.
    pub fn plan(
        &self,
        library: &Library,
        mut layout: Layout,
        first: Path,
    ) -> Result<(Patch, Vec<String>)> {
        let size = layout.size;
        let more = self.containers.iter().filter(|&container| *container != first).cloned();
        layout.containers = [first.clone()].into_iter().chain(more).collect();
        layout.anchors.clone_from(&self.overrides);
        let (patch, anchored) = stage::reanchor(library, &layout)
            .map_err(|error| suggest_container(error, library, &layout))?;
        for child in &anchored {
            explain_spanning(child);
        }
        explain_revealed(&anchored);
        let old = library.movie().stage().size();
        if old.x * size.y == old.y * size.x && old.x > 0.0 && old != size {
            terminal::note(format_args!(
                "the aspect ratio stays the same; to scale everything evenly, use --scale {}",
                number(size.x / old.x, 4)
            ));
        }
        Ok((patch, anchored.iter().map(describe).collect()))
    }
}
