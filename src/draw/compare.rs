//! Renders two scenes side by side, with arrows for the objects that have changed.

use std::collections::{BTreeSet, HashMap, HashSet};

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
use crate::scene::{Object, Path, Scene};

/// The space around and between the two sides, in pixels.
const GAP: u32 = 12;
const CAPTION_HEIGHT: u32 = 28;
const CAPTION_FONT_SIZE: f64 = 15.0;
/// The distance from a caption's baseline down to its side's picture.
const CAPTION_OFFSET: u32 = 9;
/// A label leaves out the start of a path that has more characters than this.
const MAX_PATH_LENGTH: usize = 24;
const BACKGROUND_COLOR: [u8; 3] = [0x20, 0x24, 0x2c];

/// An object whose own matrix or colour transform differs between the scenes.
struct Change {
    old: Bounds,
    new: Bounds,
    label: String,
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
    Picture::comparison(before, after, options, &|_| false)
}

impl Picture {
    /// Renders the picture of [`compare`]. A changed object of the later scene for which
    /// `changed_with_siblings` holds is not marked itself. Its parent is marked instead.
    pub(crate) fn comparison(
        before: (&Artist<'_>, &Scene<'_>),
        after: (&Artist<'_>, &Scene<'_>),
        options: &Options,
        changed_with_siblings: &dyn Fn(Object<'_>) -> bool,
    ) -> Result<Picture, Error> {
        let (old_artist, old_scene) = before;
        let (new_artist, new_scene) = after;
        let old_view = to_bounds(old_artist.viewport(old_scene.root(), options)?.view);
        let new_view = to_bounds(new_artist.viewport(new_scene.root(), options)?.view);
        let mut everything = old_view.union(new_view);
        let mut outlines = Vec::new();
        let mut arrows = Vec::new();
        for Change { old, new, label } in changes(old_scene, new_scene, changed_with_siblings) {
            everything = everything.union(old).union(new);
            outlines.push(Mark::Outline(old));
            arrows.push(Mark::Arrow(old, new, label));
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
        let content =
            Sheet { size: sheet.size, background: BACKGROUND_COLOR, panels: [left, right] };
        Ok(Picture { svg, viewport: sheet, content: Content::Comparison(Box::new(content)) })
    }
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

fn changes(
    before: &Scene<'_>,
    after: &Scene<'_>,
    changed_with_siblings: &dyn Fn(Object<'_>) -> bool,
) -> Vec<Change> {
    let old_by_path: HashMap<_, _> =
        before.objects().map(|object| (object.path().steps, object)).collect();
    let old_boxes = before.perceptible_bounds();
    let new_boxes = after.perceptible_bounds();
    let mut changes = Vec::new();
    let mut marked = HashSet::new();
    for mut new in after.objects() {
        let Some(mut old) = old_by_path.get(&new.path().steps).copied() else { continue };
        if old.local() == new.local() && old.color() == new.color() {
            continue;
        }
        if let (Some(old_parent), Some(new_parent)) = (old.parent(), new.parent())
            && changed_with_siblings(new)
        {
            old = old_parent;
            new = new_parent;
        }
        if marked.insert(new.index()) {
            changes.push(Change {
                old: marked_box(old, old_boxes[old.index()]),
                new: marked_box(new, new_boxes[new.index()]),
                label: label(new.path()),
            });
        }
    }
    changes
}

/// Returns a short path whole, and a long one from its last instance name on.
fn label(path: Path) -> String {
    let whole = path.to_string();
    let last_named = path.steps.iter().rposition(|step| step.name.is_some());
    match last_named {
        Some(start) if whole.chars().count() > MAX_PATH_LENGTH => {
            Vec::from_iter(path.steps[start..].iter().map(ToString::to_string)).join("/")
        }
        _ => whole,
    }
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

#[cfg(test)]
mod tests {
    use super::label;

    #[test]
    fn a_long_path_is_labelled_from_its_last_name() {
        let label = |path: &str| label(path.parse().unwrap());
        assert_eq!(label("hud/health"), "hud/health");
        assert_eq!(label("the_whole_interface/holder/compass"), "compass");
        assert_eq!(label("the_whole_interface/holder/compass/@2"), "compass/@2");
    }
}
