//! The flags that say what is to change, and the [`Edit`] that they stand for.

use anyhow::{Context, Result, bail};
use swfgeom::Edit;
use swfgeom::document::Flip;
use swfgeom::edit::{BoundsMode, Pivot};
use swfgeom::geom::{Angle, Vec2};
use swfgeom::notation::Notation;
use swfgeom::scene::{FrameRange, Path};

use crate::cli::frames;
use crate::cli::output::shell;
use crate::cli::select::{self, SceneArgs};
use crate::cli::values::{self, Usage};

#[derive(clap::Args)]
pub struct EditArgs {
    #[command(flatten)]
    change: ChangeArgs,
    /// Change everything inside the clip, and leave the clip's own matrix and colour alone; this
    /// holds where a script positions the clip. PATH may be a whole `Symbol:`
    #[arg(long, help_heading = "Change")]
    contents: bool,
    /// The point that stays in place, and that --to places: origin, centre, top, bottom, left, right, top-left
    /// and so on, or X,Y [default: origin]
    #[arg(long, value_name = "WHERE", allow_hyphen_values = true, help_heading = "Change")]
    pivot: Option<String>,
    /// The box that --pivot is on, and whose size is printed
    #[arg(long, value_enum, default_value_t, value_name = "KIND", help_heading = "Change")]
    bounds: BoundsModeArg,
    /// Measure lengths and axes in the parent's coordinates, not the stage's
    #[arg(long, help_heading = "Change")]
    local: bool,
    #[command(flatten)]
    pub(super) scene: SceneArgs,
    /// Change only these frames of the object's parent (of the clip, with --contents), adding keyframes as needed
    #[arg(long, value_name = "A-B", value_parser = frames::range)]
    frames: Option<FrameRange>,
    /// Like --frames, for the frames from this label to the one before the next label
    #[arg(long, value_name = "NAME", value_parser = frames::label, conflicts_with = "frames")]
    label: Option<FrameRange>,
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
    /// Scale it by this factor, such as 1.5; a percentage works too
    #[arg(long, value_name = "S|SX,SY", allow_hyphen_values = true, value_parser = values::scale)]
    scale: Option<Vec2>,
    /// Rotate it clockwise by so many degrees
    #[arg(long, value_name = "A", allow_hyphen_values = true)]
    rotate: Option<String>,
    /// Rotate its y axis, and optionally its x axis, clockwise by so many degrees
    #[arg(long, value_name = "AY[,AX]", allow_hyphen_values = true)]
    skew: Option<String>,
    /// Mirror it
    #[arg(long, value_enum, value_name = "AXIS")]
    flip: Option<FlipArg>,
    /// Give it this matrix in its parent, written as for `calc`
    #[arg(long, value_name = "EXPR", conflicts_with_all = ["to", "pivot", "scale", "rotate", "skew", "flip"])]
    set: Option<String>,
    /// Give a text field's box this size, without stretching the text; its top left corner stays,
    /// or --pivot
    #[arg(long = "box", value_name = "W,H", allow_hyphen_values = true, conflicts_with_all = ["contents", "frames", "label"])]
    text_box: Option<String>,
    /// Make it fully transparent
    #[arg(long)]
    hide: bool,
    /// Give it this opacity, from 0 to 1; a fade keeps its shape
    #[arg(long, value_name = "A", allow_hyphen_values = true, conflicts_with = "hide", value_parser = alpha)]
    alpha: Option<f64>,
}

#[derive(clap::ValueEnum, Clone, Copy)]
enum FlipArg {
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

#[derive(clap::ValueEnum, Clone, Copy, Default)]
enum BoundsModeArg {
    /// The box of what shows, on another frame if nothing shows on this one
    #[default]
    Visible,
    /// The box of everything in it, also what is hidden or masked away
    Stored,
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
    let complaint =
        format!("`{text}` is not origin, centre, an edge, a corner such as top-left, or X,Y");
    Ok(Pivot::from_name(text).ok_or(Usage(complaint))?)
}

impl EditArgs {
    pub fn to_edit(&self, notation: Notation) -> Result<Edit> {
        let change = &self.change;
        let mut edit = Edit::new().with_moment(self.scene.moment()).with_local(self.local);
        if let Some(text) = &self.pivot {
            edit.pivot = pivot(notation, text).context("--pivot")?;
        }
        if let Some(text) = &change.set {
            edit.set = Some(notation.matrix(text).context("--set")?);
        }
        if let Some(text) = &change.skew {
            let angles = notation.angles(text, &[1, 2]).context("--skew")?;
            edit.skew = Some([angles[0], angles.get(1).copied().unwrap_or(Angle::ZERO)]);
        }
        if let Some(text) = &change.rotate {
            edit.rotation = Some(notation.angles(text, &[1]).context("--rotate")?[0]);
        }
        if let Some(text) = &change.to {
            edit.move_to = Some(values::point(notation, text).context("--to")?);
        }
        if let Some(text) = &change.move_by {
            edit.move_by = Some(values::point(notation, text).context("--move")?);
        }
        if let Some(text) = &change.text_box {
            edit.text_box = Some(values::point(notation, text).context("--box")?);
        }
        edit.contents = self.contents;
        edit.bounds = match self.bounds {
            BoundsModeArg::Visible => BoundsMode::Visible,
            BoundsModeArg::Stored => BoundsMode::Stored,
        };
        edit.scale = change.scale;
        edit.flip = change.flip.map(|flip| match flip {
            FlipArg::X => Flip::X,
            FlipArg::Y => Flip::Y,
            FlipArg::Xy => Flip::Xy,
        });
        edit.alpha = if change.hide { Some(0.0) } else { change.alpha };
        edit.frames = self.frames.clone().or(self.label.clone());
        Ok(edit)
    }
}

/// The path and the flags that make this edit, which is the reverse of [`EditArgs::to_edit`].
/// Returns `None` for a combination that the command does not take.
pub fn to_words(path: &Path, edit: &Edit) -> Option<Vec<String>> {
    let mut flags = vec![path.to_string()];
    let mut add = |flag: &str, value: String| flags.extend([flag.into(), value]);
    let pair = |Vec2 { x, y }| format!("{x},{y}");
    if let Some(matrix) = edit.set {
        add(
            "--set",
            format!("matrix({})", matrix.to_array().map(|term| term.to_string()).join(", ")),
        );
    }
    match edit.flip {
        Some(Flip::X) => add("--flip", "x".into()),
        Some(Flip::Y) => add("--flip", "y".into()),
        Some(_) => add("--flip", "xy".into()),
        None => {}
    }
    if let Some(scale) = edit.scale {
        add("--scale", if scale.x == scale.y { scale.x.to_string() } else { pair(scale) });
    }
    if let Some([y_angle, x_angle]) = edit.skew {
        add("--skew", format!("{},{}", y_angle.degrees(), x_angle.degrees()));
    }
    if let Some(angle) = edit.rotation {
        add("--rotate", angle.degrees().to_string());
    }
    if let Some(point) = edit.move_to {
        add("--to", pair(point));
    }
    if let Some(distance) = edit.move_by {
        add("--move", pair(distance));
    }
    if let Some(size) = edit.text_box {
        add("--box", pair(size));
    }
    match edit.pivot {
        Pivot::Origin => {}
        Pivot::Point(point) => add("--pivot", pair(point)),
        named => add("--pivot", named.name()?.into()),
    }
    if edit.bounds == BoundsMode::Stored {
        add("--bounds", "stored".into());
    }
    if let Some(frames) = &edit.frames {
        add("--frames", shell::escape_label(&frames.to_string()));
    }
    match edit.alpha {
        Some(0.0) => flags.push("--hide".into()),
        Some(alpha) => flags.extend(["--alpha".into(), alpha.to_string()]),
        None => {}
    }
    if edit.contents {
        flags.push("--contents".into());
    }
    if edit.local {
        flags.push("--local".into());
    }
    flags.extend(select::to_flags(&edit.moment));
    EditArgs::from_words(&flags).is_ok().then_some(flags)
}

impl EditArgs {
    /// Parses a path, and the flags of `swfgeom edit` that say what is to change.
    pub fn from_words(words: &[String]) -> Result<(Path, Self)> {
        #[derive(clap::Parser)]
        #[command(no_binary_name = true, disable_help_flag = true)]
        struct Words {
            path: Path,
            #[command(flatten)]
            args: EditArgs,
        }
        match <Words as clap::Parser>::try_parse_from(words) {
            Ok(Words { path, args }) => Ok((path, args)),
            Err(error) => bail!("{}", error.to_string().lines().next().unwrap_or_default()),
        }
    }
}
