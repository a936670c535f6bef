//! Two scenes side by side, with arrows for what has moved.

use std::collections::HashMap;
use std::fmt::Write;

use kurbo::Rect;

use super::picture::Frame;
use super::svg::{self, SvgWriter};
use super::{Artist, Error, Mark, Options, Picture};
use crate::geom::Bounds;
use crate::scene::{Object, Scene};

const GAP: u32 = 12;
const CAPTION: u32 = 28;

/// The scene before and after, each with its artist. Both show the same part of the root's space.
pub fn compare(
    before: (&Artist<'_>, &Scene<'_>),
    after: (&Artist<'_>, &Scene<'_>),
    options: &Options,
) -> Result<Picture, Error> {
    let arrows = arrows(before.1, after.1);
    let view = |(artist, scene): (&Artist<'_>, &Scene<'_>)| {
        artist.frame(scene.root(), options).map(|frame| super::art::bounds_of(frame.view))
    };
    let ends = arrows.iter().map(|(old, new, _)| old.union(*new));
    let whole =
        options.view.unwrap_or([view(before)?, view(after)?].into_iter().chain(ends).collect());
    let frame = Frame::new(whole, options.size)?;
    let marks = [
        arrows.iter().map(|&(old, ..)| Mark::Outline(old)).collect(),
        arrows.into_iter().map(|(old, new, label)| Mark::Arrow(old, new, label)).collect(),
    ];

    let [width, height] = frame.size;
    let size =
        [width.saturating_mul(2).saturating_add(3 * GAP), height.saturating_add(CAPTION + GAP)];
    let sheet =
        Frame { view: Rect::new(0.0, 0.0, size[0].into(), size[1].into()), size, zoom: 1.0 };
    let mut picture = Picture {
        svg: svg::opening(sheet),
        frame: sheet,
        omissions: Default::default(),
        has_seams: false,
        limits: *before.0.library.limits(),
    };
    picture.svg += "<rect width=\"100%\" height=\"100%\" fill=\"#20242c\"/>\n";
    let sides = [("before", before, GAP), ("after", after, width.saturating_add(2 * GAP))];
    for ((name, (artist, scene), left), marks) in sides.into_iter().zip::<[Vec<Mark>; 2]>(marks) {
        let mut options = options.clone();
        let stage = artist.library.movie().stage();
        options.marks.extend(marks.into_iter().chain(
            (scene.root().symbol().is_main() && stage != whole).then_some(Mark::Outline(stage)),
        ));
        let mut writer = SvgWriter::new(artist, frame, &name[..1]);
        writer.draw(scene.root(), &options)?;
        let mut side = writer.finish()?;
        let caption = svg::xml::PathData(&artist.fonts.line(name, 15.0).0).to_string();
        let _ = write!(
            picture.svg,
            "<g transform=\"translate({left} {CAPTION})\">\n<path transform=\"translate(0 -9)\" fill=\"#fff\" d=\"{caption}\"/>\n{}</g>\n",
            side.svg
        );
        picture.omissions.append(&mut side.omissions);
        picture.has_seams |= side.has_seams;
    }
    picture.svg += "</svg>\n";
    Ok(picture)
}

/// The old and new box, and the path, of each object whose own matrix or colour has changed.
fn arrows(before: &Scene<'_>, after: &Scene<'_>) -> Vec<(Bounds, Bounds, String)> {
    let extent = |object: Object<'_>| {
        if object.bounds().is_empty() {
            Bounds::around([object.world().translation()])
        } else {
            object.bounds()
        }
    };
    let old: HashMap<_, _> = before.objects().map(|object| (object.path().steps, object)).collect();
    let pairs = after.objects().filter_map(|new| Some((*old.get(&new.path().steps)?, new)));
    let changed =
        pairs.filter(|(old, new)| (old.local(), old.color()) != (new.local(), new.color()));
    changed.map(|(old, new)| (extent(old), extent(new), new.path().to_string())).collect()
}
