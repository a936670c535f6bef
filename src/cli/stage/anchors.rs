//! `stage --size` and `--aspect`.

use anyhow::{Context, Result, bail, ensure};
use swfgeom::edit::Patch;
use swfgeom::edit::stage::{self, Anchor, Anchored, Layout};
use swfgeom::geom::Vec2;
use swfgeom::scene::{Library, Moment, Path};

use crate::cli::output::table::number;
use crate::cli::output::terminal;

const NAMES: [(Anchor, [&str; 2]); 4] = [
    (Anchor::Start, ["left", "top"]),
    (Anchor::Center, ["centre", "middle"]),
    (Anchor::End, ["right", "bottom"]),
    (Anchor::Stretch, ["stretch", "stretch"]),
];

type AnchorOverride = (Path, [Option<Anchor>; 2]);

#[derive(clap::Args)]
#[command(next_help_heading = "Anchoring, with --size or --aspect")]
pub struct AnchorArgs {
    /// Anchor the children of this object too; `/` is the main timeline (may be repeated)
    #[arg(long = "in", value_name = "PATH")]
    containers: Vec<Path>,
    /// Overrule a child's anchors: left, centre, right or stretch, then top, middle, bottom or
    /// stretch (may be repeated)
    #[arg(long = "anchor", value_name = "PATH=H[,V]", value_parser = wish)]
    wishes: Vec<AnchorOverride>,
}

fn wish(text: &str) -> Result<AnchorOverride> {
    let (path, words) = text.rsplit_once('=').context("write it as PATH=right,bottom")?;
    let mut anchors = [None; 2];
    for (place, word) in words
        .to_lowercase()
        .replace("center", "centre")
        .split([',', '-'])
        .map(str::trim)
        .enumerate()
    {
        let Some(&(anchor, names)) = NAMES.iter().find(|(_, names)| names.contains(&word)) else {
            bail!("`{word}` is not left, centre, right, top, middle, bottom or stretch");
        };
        // `centre` and `stretch` serve either axis, so their place decides.
        let axis = if matches!(word, "centre" | "stretch") {
            usize::from(anchors[0].is_some())
        } else {
            usize::from(word == names[1])
        };
        ensure!(place < 2 && anchors[axis].replace(anchor).is_none(), "each axis takes one anchor");
    }
    Ok((path.parse()?, anchors))
}

impl AnchorArgs {
    pub fn is_empty(&self) -> bool {
        self.containers.is_empty() && self.wishes.is_empty()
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
        (layout.size, layout.moment) = (size, moment);
        let first = path.cloned().unwrap_or_default();
        let more = self.containers.iter().filter(|&container| *container != first).cloned();
        layout.containers = [first.clone()].into_iter().chain(more).collect();
        layout.anchors.clone_from(&self.wishes);
        let (patch, anchored) = stage::reanchor(library, &layout)?;
        for Anchored { path, .. } in anchored
            .iter()
            .filter(|child| child.has_named_children && child.anchors[0] == Anchor::Stretch)
        {
            terminal::note(format_args!(
                "`{path}` spans the stage, so it is stretched; to anchor its parts instead, add --in {path}"
            ));
        }
        let old = library.movie().stage().size();
        if old.x * size.y == old.y * size.x && old.x > 0.0 && old != size {
            terminal::note(format_args!(
                "the shape stays the same; to scale everything evenly, use --scale {}",
                number(size.x / old.x, 4)
            ));
        }
        let name = |anchor, axis: usize| {
            NAMES.iter().find(|(known, _)| *known == anchor).map_or("", |(_, names)| names[axis])
        };
        let line = |child: &Anchored| {
            format!(
                "{} is anchored {}, {}",
                child.path,
                name(child.anchors[0], 0),
                name(child.anchors[1], 1)
            )
        };
        Ok((patch, anchored.iter().map(line).collect()))
    }
}
