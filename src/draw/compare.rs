//! Renders two scenes side by side, with arrows for the objects that have changed.

use std::collections::{BTreeSet, HashMap};

use kurbo::{Affine, Rect, Vec2};

use super::art::to_bounds;
use super::paint::{Panel, Sheet};
use super::picture::{Content, Svg};
use super::svg;
use super::svg::xml::{PathData, append};
use super::tree::Visibility;
use super::viewport::Viewport;
use super::{Artist, Error, Mark, Options, Picture};
use crate::geom::Bounds;
use crate::scene::{Object, Scene};

/// The space around and between the two sides, in pixels.
const GAP: u32 = 12;
const CAPTION_HEIGHT: u32 = 28;
const CAPTION_FONT_SIZE: f64 = 15.0;
/// The distance from a caption's baseline down to its side's picture.
const CAPTION_OFFSET: u32 = 9;
const BACKGROUND_COLOR: [u8; 3] = [0x20, 0x24, 0x2c];

/// An object whose own matrix or colour transform differs between the scenes.
struct Change {
    old: Bounds,
    new: Bounds,
    path: String,
}

/// One half of the comparison.
struct Side<'a> {
    caption: &'static str,
    id_prefix: &'static str,
    artist: &'a Artist<'a>,
    root: Object<'a>,
    /// The x coordinate of its left edge in the whole picture.
    left: u32,
    marks: Vec<Mark>,
}

/// Renders a scene before and after a change side by side, with an arrow for each changed object.
///
/// Each scene is passed with the artist of its library. Both sides show the same rectangle.
///
/// # Errors
///
/// Fails for the same reasons as [`Artist::picture`].
#[doc(alias = "diff")]
pub fn compare(
    before: (&Artist<'_>, &Scene<'_>),
    after: (&Artist<'_>, &Scene<'_>),
    options: &Options,
) -> Result<Picture, Error> {
    let (old_artist, old_scene) = before;
    let (new_artist, new_scene) = after;
    let old_view = to_bounds(old_artist.viewport(old_scene.root(), options)?.view);
    let new_view = to_bounds(new_artist.viewport(new_scene.root(), options)?.view);
    let mut everything = old_view.union(new_view);
    let mut outlines = Vec::new();
    let mut arrows = Vec::new();
    for Change { old, new, path } in changes(old_scene, new_scene) {
        everything = everything.union(old).union(new);
        outlines.push(Mark::Outline(old));
        arrows.push(Mark::Arrow(old, new, path));
    }
    let view = options.view.unwrap_or(everything);
    let viewport = Viewport::new(view, options.size)?;

    let [width, height] = viewport.size;
    let total_width = width.saturating_mul(2).saturating_add(3 * GAP);
    let total_height = height.saturating_add(CAPTION_HEIGHT + GAP);
    let sheet = Viewport {
        view: Rect::new(0.0, 0.0, total_width.into(), total_height.into()),
        size: [total_width, total_height],
        zoom: 1.0,
    };
    let mut svg = Svg { text: svg::start_tag(sheet), omissions: BTreeSet::new() };
    let [red, green, blue] = BACKGROUND_COLOR;
    append!(
        svg.text,
        "<rect width=\"100%\" height=\"100%\" fill=\"#{red:02x}{green:02x}{blue:02x}\"/>\n"
    );
    let left_side = Side {
        caption: "before",
        id_prefix: "b",
        artist: old_artist,
        root: old_scene.root(),
        left: GAP,
        marks: outlines,
    };
    let left = left_side.draw(view, viewport, options, &mut svg)?;
    let right_side = Side {
        caption: "after",
        id_prefix: "a",
        artist: new_artist,
        root: new_scene.root(),
        left: width.saturating_add(2 * GAP),
        marks: arrows,
    };
    let right = right_side.draw(view, viewport, options, &mut svg)?;
    svg.text += "</svg>\n";
    let content = Sheet { size: sheet.size, background: BACKGROUND_COLOR, panels: [left, right] };
    Ok(Picture { svg, viewport: sheet, content: Content::Comparison(Box::new(content)) })
}

impl Side<'_> {
    /// Adds the side to the SVG, and returns it for painting.
    fn draw(
        self,
        view: Bounds,
        viewport: Viewport,
        options: &Options,
        svg: &mut Svg,
    ) -> Result<Panel, Error> {
        let mut options = options.clone();
        options.marks.extend(self.marks);
        let stage = self.artist.library.movie().stage();
        if self.root.symbol().is_main() && stage != view {
            options.marks.push(Mark::Outline(stage));
        }
        let tree = self.artist.build_tree(self.root, Visibility::Drawn, viewport, &options)?;
        let mut side = svg::write(&tree, self.id_prefix)?;
        let (caption, _) = self.artist.fonts.label(self.caption, CAPTION_FONT_SIZE);
        append!(svg.text, "<g transform=\"translate({} {CAPTION_HEIGHT})\">\n", self.left);
        append!(
            svg.text,
            "<path transform=\"translate(0 -{CAPTION_OFFSET})\" fill=\"#fff\" d=\"{}\"/>\n",
            PathData(&caption)
        );
        append!(svg.text, "{}</g>\n", side.text);
        svg.omissions.append(&mut side.omissions);

        let offset = Vec2::new(self.left.into(), CAPTION_HEIGHT.into());
        let baseline = offset - Vec2::new(0.0, CAPTION_OFFSET.into());
        Ok(Panel { tree, offset, caption: Affine::translate(baseline) * caption })
    }
}

fn changes(before: &Scene<'_>, after: &Scene<'_>) -> Vec<Change> {
    let old_by_path: HashMap<_, _> =
        before.objects().map(|object| (object.path().steps, object)).collect();
    let old_boxes = before.perceptible_bounds();
    let new_boxes = after.perceptible_bounds();
    let mut changes = Vec::new();
    for new in after.objects() {
        let path = new.path();
        let Some(&old) = old_by_path.get(&path.steps) else { continue };
        if old.local() != new.local() || old.color() != new.color() {
            changes.push(Change {
                old: marked_box(old, old_boxes[old.index()]),
                new: marked_box(new, new_boxes[new.index()]),
                path: path.to_string(),
            });
        }
    }
    changes
}

/// Returns the box of what shows of an object, or else its stored box, or else its origin.
fn marked_box(object: Object<'_>, shown: Bounds) -> Bounds {
    if !shown.is_empty() {
        shown
    } else if object.bounds().is_empty() {
        Bounds::around([object.world().translation()])
    } else {
        object.bounds()
    }
}
