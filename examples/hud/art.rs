//! Builds the `swf` crate's shapes and placements from coordinates in pixels.

use std::f64::consts::TAU;

use swf::*;

pub type Outline = Vec<ShapeRecord>;

pub const TWIPS_PER_PIXEL: f64 = 20.0;
/// SWF defines every gradient on a square from -16384 to 16384 twips. This is that in pixels.
const GRADIENT_RADIUS: f64 = 819.2;

pub fn twips(pixels: f64) -> Twips {
    Twips::new((pixels * TWIPS_PER_PIXEL).round() as i32)
}

pub fn rect([x0, y0, x1, y1]: [f64; 4]) -> Rectangle<Twips> {
    Rectangle { x_min: twips(x0), y_min: twips(y0), x_max: twips(x1), y_max: twips(y1) }
}

pub fn matrix(matrix: swfgeom::geom::Matrix) -> Matrix {
    let [a, b, c, d, tx, ty] = matrix.to_stored().expect("a small matrix").to_raw();
    let [a, b, c, d] = [a, b, c, d].map(Fixed16::from_bits);
    Matrix { a, b, c, d, tx: Twips::new(tx), ty: Twips::new(ty) }
}

pub fn color(rgba: u32) -> Color {
    let [r, g, b, a] = rgba.to_be_bytes();
    Color { r, g, b, a }
}

pub fn solid(rgba: u32) -> FillStyle {
    FillStyle::Color(color(rgba))
}

/// Builds a gradient from `(ratio, RGBA)` stops. `transform` maps the square from -1 to 1 to
/// pixels.
pub fn gradient(transform: swfgeom::geom::Matrix, stops: &[(u8, u32)]) -> Gradient {
    Gradient {
        matrix: matrix(transform.pre_scale(1.0 / GRADIENT_RADIUS, 1.0 / GRADIENT_RADIUS)),
        spread: GradientSpread::Pad,
        interpolation: GradientInterpolation::Rgb,
        records: stops
            .iter()
            .map(|&(ratio, rgba)| GradientRecord { ratio, color: color(rgba) })
            .collect(),
    }
}

fn point((x, y): (f64, f64)) -> Point<Twips> {
    Point::new(twips(x), twips(y))
}

fn move_to(at: (f64, f64)) -> ShapeRecord {
    ShapeRecord::StyleChange(Box::new(StyleChangeData {
        move_to: Some(point(at)),
        fill_style_0: None,
        fill_style_1: Some(1),
        line_style: None,
        new_styles: None,
    }))
}

pub fn polygon(corners: &[(f64, f64)]) -> Outline {
    let edge = |(&from, &to)| ShapeRecord::StraightEdge { delta: point(to) - point(from) };
    let edges = corners.iter().zip(corners.iter().cycle().skip(1)).map(edge);
    [move_to(corners[0])].into_iter().chain(edges).collect()
}

pub fn rectangle([x0, y0, x1, y1]: [f64; 4]) -> Outline {
    polygon(&[(x0, y0), (x1, y0), (x1, y1), (x0, y1)])
}

/// Builds a rectangle with its top left and bottom right corners cut off.
pub fn panel([x0, y0, x1, y1]: [f64; 4], cut: f64) -> Outline {
    polygon(&[(x0 + cut, y0), (x1, y0), (x1, y1 - cut), (x1 - cut, y1), (x0, y1), (x0, y0 + cut)])
}

/// Builds a circle around the origin from eight quadratic curves.
pub fn circle(radius: f64) -> Outline {
    let at = |sixteenths: u8, radius: f64| {
        let (sin, cos) = (f64::from(sixteenths) * TAU / 16.0).sin_cos();
        point((radius * cos, radius * sin))
    };
    let arcs = (0..16).step_by(2).map(|from| {
        let control = at(from + 1, radius / (TAU / 16.0).cos());
        ShapeRecord::CurvedEdge {
            control_delta: control - at(from, radius),
            anchor_delta: at(from + 2, radius) - control,
        }
    });
    [move_to((radius, 0.0))].into_iter().chain(arcs).collect()
}

/// Defines a shape with one fill, and optionally a stroke given as `(width, RGBA)`.
pub fn shape(
    id: u16,
    mut outline: Outline,
    fill: FillStyle,
    line: Option<(f64, u32)>,
) -> Tag<'static> {
    let mut pen = Point::ZERO;
    let mut bounds = Rectangle::INVALID;
    for record in &mut outline {
        match record {
            ShapeRecord::StyleChange(change) => {
                change.line_style = line.map(|_| 1);
                pen = change.move_to.unwrap_or(pen);
            }
            ShapeRecord::StraightEdge { delta } => pen += *delta,
            ShapeRecord::CurvedEdge { control_delta, anchor_delta } => {
                pen = pen + *control_delta + *anchor_delta
            }
        }
        bounds = bounds.encompass(pen);
    }
    let style = |(width, rgba)| LineStyle::new().with_width(twips(width)).with_color(color(rgba));
    Tag::DefineShape(Box::new(Shape {
        version: 3,
        id,
        shape_bounds: bounds.grow(twips(line.map_or(0.0, |(width, _)| width / 2.0))),
        edge_bounds: bounds,
        flags: ShapeFlag::empty(),
        styles: ShapeStyles {
            fill_styles: vec![fill],
            line_styles: line.map(style).into_iter().collect(),
        },
        shape: outline,
    }))
}

fn placement(
    action: PlaceObjectAction,
    depth: u16,
    at: swfgeom::geom::Matrix,
) -> PlaceObject<'static> {
    PlaceObject {
        version: 2,
        action,
        depth,
        matrix: Some(matrix(at)),
        color_transform: None,
        ratio: None,
        name: None,
        clip_depth: None,
        class_name: None,
        filters: None,
        background_color: None,
        blend_mode: None,
        clip_actions: None,
        has_image: false,
        is_bitmap_cached: None,
        is_visible: None,
        amf_data: None,
    }
}

/// Places a character. With an empty name, the object is unnamed.
pub fn place(depth: u16, id: u16, name: &'static str, at: swfgeom::geom::Matrix) -> Tag<'static> {
    let name = (!name.is_empty()).then(|| name.into());
    Tag::PlaceObject(Box::new(PlaceObject {
        name,
        ..placement(PlaceObjectAction::Place(id), depth, at)
    }))
}

/// Places a character as a mask for the depths up to `clip_depth`.
pub fn mask(depth: u16, id: u16, clip_depth: u16) -> Tag<'static> {
    let plain = placement(PlaceObjectAction::Place(id), depth, Default::default());
    Tag::PlaceObject(Box::new(PlaceObject { clip_depth: Some(clip_depth), ..plain }))
}

/// Gives the object at a depth a new matrix.
pub fn keyframe(depth: u16, at: swfgeom::geom::Matrix) -> Tag<'static> {
    Tag::PlaceObject(Box::new(placement(PlaceObjectAction::Modify, depth, at)))
}

/// Gives the object at a depth a new alpha, from 0 to 1.
pub fn fade(depth: u16, alpha: f64) -> Tag<'static> {
    let color = ColorTransform { a_multiply: Fixed8::from_f64(alpha), ..ColorTransform::IDENTITY };
    let plain = placement(PlaceObjectAction::Modify, depth, Default::default());
    Tag::PlaceObject(Box::new(PlaceObject { matrix: None, color_transform: Some(color), ..plain }))
}

pub fn label(name: &'static str) -> Tag<'static> {
    Tag::FrameLabel(FrameLabel { label: name.into(), is_anchor: false })
}

/// Builds a timeline from the tags of frame 1, and a function that gives each later frame's tags.
pub fn timeline(
    first: Vec<Tag<'static>>,
    frames: u16,
    later: impl Fn(u16) -> Vec<Tag<'static>>,
) -> Vec<Tag<'static>> {
    let mut tags = first;
    tags.push(Tag::ShowFrame);
    for frame in 2..=frames {
        tags.extend(later(frame));
        tags.push(Tag::ShowFrame);
    }
    tags
}

/// Defines a sprite from a timeline's tags.
pub fn sprite(id: u16, tags: Vec<Tag<'static>>) -> Tag<'static> {
    let num_frames = tags.iter().filter(|tag| matches!(tag, Tag::ShowFrame)).count() as u16;
    Tag::DefineSprite(Sprite { id, num_frames, tags })
}

/// Defines a sprite with one frame.
pub fn static_sprite(id: u16, tags: Vec<Tag<'static>>) -> Tag<'static> {
    sprite(id, timeline(tags, 1, |_| Vec::new()))
}
