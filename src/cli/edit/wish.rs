//! The flags that say what is to change.

use anyhow::{Context, Result, bail};
use swfgeom::edit::{self, Pivot, Plan, Request};
use swfgeom::geom::{Angle, Matrix, Vec2};
use swfgeom::notation::Notation;
use swfgeom::scene::{Library, Path};

use crate::cli::output::Unit;
use crate::cli::select::{FrameRange, SceneArgs};
use crate::cli::values::{self, Usage};

#[derive(clap::Args)]
pub struct EditArgs {
    #[command(flatten)]
    change: ChangeArgs,
    /// What stays still, and what --to places: origin, centre, top, bottom, left, right, top-left
    /// and so on, or X,Y [default: origin]
    #[arg(long, value_name = "WHERE", allow_hyphen_values = true, help_heading = "Change")]
    pivot: Option<String>,
    /// Lengths and axes are the parent's own, not the stage's
    #[arg(long, help_heading = "Change")]
    local: bool,
    #[command(flatten)]
    scene: SceneArgs,
    /// Change only these frames of the object's parent, adding keyframes as needed
    #[arg(long, value_name = "A-B")]
    frames: Option<FrameRange>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Change")]
#[group(required = true, multiple = true)]
struct ChangeArgs {
    /// Move it by this much, in stage pixels
    #[arg(long = "move", value_name = "DX,DY", allow_hyphen_values = true)]
    move_by: Option<String>,
    /// Move it to this point of the stage
    #[arg(long, value_name = "X,Y", allow_hyphen_values = true, conflicts_with = "move_by")]
    to: Option<String>,
    /// Scale it by this factor, such as 1.5 or 150%
    #[arg(long, value_name = "S|SX,SY", allow_hyphen_values = true, value_parser = values::scale)]
    scale: Option<Vec2>,
    /// Turn it clockwise by so many degrees
    #[arg(long, value_name = "A", allow_hyphen_values = true)]
    rotate: Option<String>,
    /// Turn its y axis, and perhaps its x axis, clockwise by so many degrees
    #[arg(long, value_name = "AY[,AX]", allow_hyphen_values = true)]
    skew: Option<String>,
    /// Mirror it
    #[arg(long, value_enum, value_name = "AXIS")]
    flip: Option<Flip>,
    /// Give it this matrix in its parent, written as for `calc`
    #[arg(long, value_name = "EXPR", conflicts_with_all = ["to", "pivot", "scale", "rotate", "skew", "flip"])]
    set: Option<String>,
    /// Make it wholly transparent
    #[arg(long)]
    hide: bool,
    /// Give it this opacity, from 0 to 1; a fade keeps its shape
    #[arg(long, value_name = "A", allow_hyphen_values = true, conflicts_with = "hide", value_parser = alpha)]
    alpha: Option<f64>,
}

#[derive(clap::ValueEnum, Clone, Copy)]
enum Flip {
    /// Left to right
    #[value(aliases = ["h", "horizontal"])]
    X,
    /// Top to bottom
    #[value(aliases = ["v", "vertical"])]
    Y,
    /// Both
    #[value(alias = "both")]
    Xy,
}

fn alpha(text: &str) -> Result<f64> {
    let alpha = Notation::default().factors(text, &[1])?[0];
    if (0.0..=1.0).contains(&alpha) {
        Ok(alpha)
    } else {
        bail!("alpha runs from 0 to 1, or to 100%")
    }
}

fn pivot(notation: Notation, text: &str) -> Result<Pivot> {
    if !text.starts_with(char::is_alphabetic) {
        return Ok(Pivot::Point(values::point(notation, text)?));
    }
    let mut at = Vec2::new(0.5, 0.5);
    for word in text.to_lowercase().split(['-', ' ', '_']) {
        match word {
            "origin" => return Ok(Pivot::Origin),
            "centre" | "center" => {}
            "left" => at.x = 0.0,
            "right" => at.x = 1.0,
            "top" => at.y = 0.0,
            "bottom" => at.y = 1.0,
            _ => bail!(Usage(format!(
                "`{text}` is not origin, centre, an edge, a corner such as top-left, or X,Y"
            ))),
        }
    }
    Ok(Pivot::Box(at))
}

impl ChangeArgs {
    /// Flip, scale, skew and rotation, in that order.
    fn reshape(&self, notation: Notation) -> Result<Option<Matrix>> {
        let flip = self.flip.map(|flip| match flip {
            Flip::X => Matrix::scale(-1.0, 1.0),
            Flip::Y => Matrix::scale(1.0, -1.0),
            Flip::Xy => Matrix::scale(-1.0, -1.0),
        });
        let angles = |text: &Option<String>, count| {
            text.as_ref().map(|text| notation.angles(text, count)).transpose()
        };
        let skew = angles(&self.skew, &[1, 2]).context("--skew")?;
        let skew = skew
            .map(|angles| Matrix::skew(angles.get(1).copied().unwrap_or(Angle::ZERO), angles[0]));
        let rotate =
            angles(&self.rotate, &[1]).context("--rotate")?.map(|angles| Matrix::rotate(angles[0]));
        let scale = self.scale.map(|scale| Matrix::scale(scale.x, scale.y));
        Ok([flip, scale, skew, rotate].into_iter().flatten().reduce(Matrix::then))
    }
}

impl EditArgs {
    pub fn plan(&self, library: &Library, path: &Path, unit: Unit) -> Result<Plan> {
        let (notation, change) = (unit.notation(), &self.change);
        let point = |text: &Option<String>| {
            text.as_ref().map(|text| values::point(notation, text)).transpose()
        };
        let mut request = Request::default();
        request.moment = self.scene.moment();
        request.local = self.local;
        request.pivot = self
            .pivot
            .as_ref()
            .map_or(Ok(Pivot::Origin), |text| pivot(notation, text))
            .context("--pivot")?;
        request.set =
            change.set.as_ref().map(|text| notation.matrix(text)).transpose().context("--set")?;
        request.reshape = change.reshape(notation)?;
        request.move_to = point(&change.to).context("--to")?;
        request.move_by = point(&change.move_by).context("--move")?;
        request.alpha = change.alpha.or(change.hide.then_some(0.0));
        if let Some(frames) = &self.frames {
            let parent = Path {
                root: path.root.clone(),
                steps: path.steps.split_last().map_or(&[][..], |(_, above)| above).into(),
            };
            let parent = library.symbol_at(&parent)?;
            let (first, last) = frames.resolve(parent)?.into_inner();
            request.frames = Some(
                u32::try_from(first).unwrap_or(u32::MAX)..=u32::try_from(last).unwrap_or(u32::MAX),
            );
        }
        Ok(edit::plan(library, path, &request)?)
    }
}
