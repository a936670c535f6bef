//! The marks that `draw` puts over a picture.

use anyhow::{Result, ensure};
use swfgeom::Document;
use swfgeom::draw::Mark;
use swfgeom::geom::Bounds;
use swfgeom::scene::{self, FrameRange, Moment, Object, Path, Scene};

use crate::cli::frames;

#[derive(clap::Args)]
#[command(next_help_heading = "Overlays")]
pub struct OverlayArgs {
    /// Draw the bounds, origins and paths of the objects
    #[arg(long)]
    boxes: bool,
    /// With --boxes: go at most this many levels down
    #[arg(long, short, value_name = "N", requires = "boxes")]
    depth: Option<usize>,
    /// Dim all but this object (may be repeated)
    #[arg(long = "highlight", value_name = "PATH")]
    highlights: Vec<Path>,
    /// Draw the motion path of this object's origin (may be repeated)
    #[arg(long = "trail", value_name = "PATH")]
    trails: Vec<Path>,
}

impl OverlayArgs {
    pub fn has_trails(&self) -> bool {
        !self.trails.is_empty()
    }

    /// The mark of each `--trail`, for a picture of the scene `shown`.
    pub fn trails(
        &self,
        document: &Document,
        moment: &Moment,
        shown: &Scene<'_>,
        range: Option<&FrameRange>,
    ) -> Result<Vec<Mark>> {
        let mut marks = Vec::new();
        for path in &self.trails {
            ensure!(
                document.library().root(path)? == shown.root().symbol(),
                "--trail {path} does not start from the symbol that is drawn"
            );
            let chosen = range.map(|range| frames::choose(document, path, moment, range));
            marks.push(Mark::Trail(document.trail(path, moment, chosen.transpose()?.as_ref())?));
        }
        Ok(marks)
    }

    /// The marks for one scene. In a sequence, a highlighted object need not be on every frame.
    pub fn marks(&self, scene: &Scene<'_>, in_sequence: bool) -> Result<Vec<Mark>, scene::Error> {
        let mut marks = Vec::new();
        if self.boxes {
            marks.push(Mark::Boxes(self.depth.unwrap_or(usize::MAX)));
        }
        for path in &self.highlights {
            let object = if in_sequence { scene.get(path)? } else { Some(scene.find(path)?) };
            if let Some(object) = object {
                marks.push(highlight(object));
            }
        }
        Ok(marks)
    }
}

/// An empty object is highlighted at its origin.
fn highlight(object: Object<'_>) -> Mark {
    let bounds = if object.bounds().is_empty() {
        Bounds::around([object.world().translation()])
    } else {
        object.bounds()
    };
    Mark::Highlight(bounds, object.path().to_string())
}
