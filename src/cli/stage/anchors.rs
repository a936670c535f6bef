//! `stage --size` and `--aspect`.

use anyhow::{Context, Result, bail, ensure};
use swfgeom::edit::Patch;
use swfgeom::edit::stage::{self, Anchor, Anchored, Layout};
use swfgeom::geom::Vec2;
use swfgeom::scene::{Library, Moment, Path};

use crate::cli::output::table::number;
use crate::cli::output::terminal;

const HORIZONTAL: usize = 0;
const VERTICAL: usize = 1;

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

impl AnchorArgs {
    pub fn is_empty(&self) -> bool {
        self.containers.is_empty() && self.overrides.is_empty()
    }

    /// The patch, and a line for each object that was anchored.
    pub fn plan(
        &self,
        library: &Library,
        size: Vec2,
        path: Option<&Path>,
        moment: Moment,
    ) -> Result<(Patch, Vec<String>)> {
        let mut layout = Layout::default();
        layout.size = size;
        layout.moment = moment;
        let first = path.cloned().unwrap_or_default();
        let more = self.containers.iter().filter(|&container| *container != first).cloned();
        layout.containers = [first.clone()].into_iter().chain(more).collect();
        layout.anchors.clone_from(&self.overrides);
        let (patch, anchored) = stage::reanchor(library, &layout)?;
        for child in &anchored {
            if child.has_named_children && child.anchors[HORIZONTAL] == Anchor::Stretch {
                let path = &child.path;
                terminal::note(format_args!(
                    "`{path}` spans the stage, so it is stretched; to anchor its parts instead, \
                     add --in {path}"
                ));
            }
        }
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
