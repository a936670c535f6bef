//! Generates random movies with every kind of tag that holds a matrix. The `swf` crate writes them.

use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use swf::*;

/// The dimensions of a generated movie.
#[derive(Clone, Copy)]
pub struct Size {
    /// The total number of shapes, morph shapes, texts and buttons.
    pub leaves: u16,
    /// The number of edges in a shape.
    pub edges: usize,
    pub sprites: u16,
    /// The most frames that a timeline has.
    pub frames: u16,
    /// The number of depths that a timeline uses.
    pub depths: u16,
}

pub const SMALL: Size = Size { leaves: 10, edges: 12, sprites: 5, frames: 6, depths: 4 };

/// Instance names, some of which need escaping in a path or in CSV.
const NAMES: [&str; 6] = ["arm", "leg", "head", "a/b", "=1", "12"];

// The kinds of fill.
const LINEAR_GRADIENT: u8 = 0;
const RADIAL_GRADIENT: u8 = 1;
const BITMAP: u8 = 2;
const FOCAL_GRADIENT: u8 = 3;
const SOLID: u8 = 4;

// The last digits of the IDs of the leaves that are not shapes.
const MORPH_SHAPE: u16 = 7;
const TEXT: u16 = 8;
const BUTTON: u16 = 9;

/// An ID that no character has.
const MISSING_BITMAP: u16 = u16::MAX;

struct Generator {
    rng: SmallRng,
    size: Size,
}

/// Generates a movie. The same seed always gives the same one.
pub fn movie(seed: u64, size: Size, compression: Compression) -> Vec<u8> {
    let mut generator = Generator { rng: SmallRng::seed_from_u64(seed), size };
    let mut tags: Vec<Tag<'_>> = (1..=size.leaves).map(|id| generator.leaf(id)).collect();
    let last = size.leaves + size.sprites;
    for id in size.leaves + 1..=last {
        let num_frames = generator.rng.random_range(1..=size.frames);
        // A sprite places only the first few sprites, which keeps the nesting shallow.
        let sprites = size.leaves + 1..=(id - 1).min(size.leaves + 4);
        tags.push(Tag::DefineSprite(Sprite {
            id,
            num_frames,
            tags: generator.timeline(num_frames, sprites),
        }));
    }
    tags.extend(generator.timeline(size.frames, size.leaves + 1..=last));
    let stage_size = Rectangle {
        x_min: Twips::ZERO,
        y_min: Twips::ZERO,
        x_max: Twips::new(8000),
        y_max: Twips::new(6000),
    };
    let header = Header {
        compression,
        version: 11,
        stage_size,
        frame_rate: Fixed8::ONE,
        num_frames: size.frames,
    };
    let mut file = Vec::new();
    write_swf(&header, &tags, &mut file).unwrap();
    file
}

impl Generator {
    /// Returns true with the given probability.
    fn chance(&mut self, percent: u32) -> bool {
        self.rng.random_ratio(percent, 100)
    }

    fn twips(&mut self) -> Twips {
        let max = 1 << self.rng.random_range(3..12);
        Twips::new(self.rng.random_range(-max..max))
    }

    fn delta(&mut self) -> PointDelta<Twips> {
        PointDelta::new(self.twips(), self.twips())
    }

    fn rect(&mut self) -> Rectangle<Twips> {
        let x_min = self.twips();
        let y_min = self.twips();
        Rectangle { x_min, y_min, x_max: x_min + Twips::new(900), y_max: y_min + Twips::new(500) }
    }

    fn matrix(&mut self) -> Matrix {
        let mut matrix = Matrix::translate(self.twips(), self.twips());
        let is_scaled = self.chance(70);
        let is_rotated = self.chance(50);
        let mut factor = || Fixed16::from_bits(self.rng.random_range(-100_000..100_000));
        if is_scaled {
            (matrix.a, matrix.d) = (factor(), factor());
        }
        if is_rotated {
            (matrix.b, matrix.c) = (factor(), factor());
        }
        matrix
    }

    fn color(&mut self) -> Color {
        Color::from_rgb(self.rng.random(), 255)
    }

    fn fill(&mut self, kind: u8) -> FillStyle {
        let records = [0, 255].map(|ratio| GradientRecord { ratio, color: self.color() }).into();
        let spread = GradientSpread::Pad;
        let interpolation = GradientInterpolation::Rgb;
        let gradient = Gradient { matrix: self.matrix(), spread, interpolation, records };
        match kind {
            LINEAR_GRADIENT => FillStyle::LinearGradient(gradient),
            RADIAL_GRADIENT => FillStyle::RadialGradient(gradient),
            BITMAP => FillStyle::Bitmap {
                id: MISSING_BITMAP,
                matrix: gradient.matrix,
                is_smoothed: true,
                is_repeating: true,
            },
            FOCAL_GRADIENT => {
                FillStyle::FocalGradient { gradient, focal_point: Fixed8::from_f32(0.5) }
            }
            _ => FillStyle::Color(self.color()),
        }
    }

    /// Generates three fill styles and a line style. Two calls with the same `kind` give styles
    /// that can be the start and the end of a morph shape.
    fn styles(&mut self, kind: u8, filled_line: bool) -> ShapeStyles {
        let line = LineStyle::new().with_width(Twips::new(40));
        let line = if filled_line {
            line.with_join_style(LineJoinStyle::Miter(Fixed8::ONE))
                .with_fill_style(self.fill(kind % FOCAL_GRADIENT))
        } else {
            line.with_color(self.color())
        };
        ShapeStyles {
            fill_styles: vec![self.fill(kind), self.fill(SOLID), self.fill(SOLID)],
            line_styles: vec![line],
        }
    }

    /// Generates the records of an outline, which first switch to `new_styles` if there are any.
    fn records(&mut self, new_styles: Option<ShapeStyles>) -> Vec<ShapeRecord> {
        let change = |generator: &mut Self, new_styles: Option<ShapeStyles>| {
            let selects_styles = new_styles.is_none();
            ShapeRecord::StyleChange(Box::new(StyleChangeData {
                move_to: Some(Point::ZERO + generator.delta()),
                fill_style_0: None,
                fill_style_1: selects_styles.then_some(1),
                line_style: selects_styles.then_some(1),
                new_styles,
            }))
        };
        let mut records = Vec::new();
        if new_styles.is_some() {
            records.push(change(self, new_styles));
        }
        for edge in 0..self.size.edges {
            if edge % 10 == 0 {
                records.push(change(self, None));
            }
            records.push(match self.rng.random_range(0..5) {
                0 => {
                    ShapeRecord::StraightEdge { delta: PointDelta::new(Twips::ZERO, self.twips()) }
                }
                1 => ShapeRecord::StraightEdge { delta: self.delta() },
                _ => ShapeRecord::CurvedEdge {
                    control_delta: self.delta(),
                    anchor_delta: self.delta(),
                },
            });
        }
        records
    }

    /// Generates a character without a timeline. The last digit of the ID chooses its type.
    fn leaf(&mut self, id: u16) -> Tag<'static> {
        let kind = self.rng.random_range(0..SOLID + 1);
        // This chooses the later version of a tag, or a second set of styles for a shape.
        let use_variant = self.chance(50);
        let bounds = self.rect();
        match id % 10 {
            MORPH_SHAPE => {
                let shape = self.records(None);
                let mut morph_shape = || {
                    let ShapeStyles { fill_styles, line_styles } =
                        self.styles(kind % FOCAL_GRADIENT, use_variant);
                    MorphShape {
                        shape_bounds: self.rect(),
                        edge_bounds: bounds,
                        fill_styles,
                        line_styles,
                        shape: shape.clone(),
                    }
                };
                let start = morph_shape();
                let mut end = morph_shape();
                let flags = DefineMorphShapeFlag::empty();
                for record in &mut end.shape {
                    if let ShapeRecord::StyleChange(change) = record {
                        (change.fill_style_1, change.line_style) = (None, None);
                    }
                }
                Tag::DefineMorphShape(Box::new(DefineMorphShape {
                    version: 1 + u8::from(use_variant),
                    id,
                    flags,
                    start,
                    end,
                }))
            }
            TEXT => {
                let text =
                    Box::new(Text { id, bounds, matrix: self.matrix(), records: Vec::new() });
                if use_variant { Tag::DefineText2(text) } else { Tag::DefineText(text) }
            }
            BUTTON => {
                let mut record = |depth| ButtonRecord {
                    states: ButtonState::from_bits_truncate(self.rng.random_range(1..16)),
                    id: id - depth - 2,
                    depth,
                    matrix: self.matrix(),
                    color_transform: ColorTransform::IDENTITY,
                    filters: Vec::new(),
                    blend_mode: BlendMode::Normal,
                };
                let actions = vec![ButtonAction {
                    conditions: ButtonActionCondition::OVER_DOWN_TO_OVER_UP,
                    action_data: &[0],
                }];
                let button = Box::new(Button {
                    id,
                    is_track_as_menu: false,
                    records: vec![record(1), record(2)],
                    actions,
                });
                if use_variant { Tag::DefineButton2(button) } else { Tag::DefineButton(button) }
            }
            _ => {
                let version = if kind == FOCAL_GRADIENT { 4 } else { self.rng.random_range(1..=4) };
                let styles = self.styles(kind, version == 4);
                let mut shape = self.records(None);
                if version > 1 && use_variant {
                    let more = self.styles(kind, version == 4);
                    shape.extend(self.records(Some(more)));
                }
                let flags = ShapeFlag::empty();
                Tag::DefineShape(Box::new(Shape {
                    version,
                    id,
                    shape_bounds: bounds,
                    edge_bounds: bounds,
                    flags,
                    styles,
                    shape,
                }))
            }
        }
    }

    /// Generates the tags of a timeline that places leaves and the given sprites.
    fn timeline(
        &mut self,
        frames: u16,
        sprites: std::ops::RangeInclusive<u16>,
    ) -> Vec<Tag<'static>> {
        let mut tags = Vec::new();
        let mut occupied_depths = vec![false; self.size.depths.into()];
        for _ in 0..frames {
            for (depth, is_occupied) in (1..).zip(&mut occupied_depths) {
                if *is_occupied && self.chance(8) {
                    tags.push(Tag::RemoveObject(RemoveObject { depth, character_id: None }));
                    *is_occupied = false;
                }
                let ids = if !sprites.is_empty() && self.chance(35) {
                    sprites.clone()
                } else {
                    1..=self.size.leaves
                };
                let id = self.rng.random_range(ids);
                let action = match *is_occupied {
                    _ if self.chance(25) => continue,
                    false => PlaceObjectAction::Place(id),
                    true if self.chance(5) => PlaceObjectAction::Replace(id),
                    true => PlaceObjectAction::Modify,
                };
                tags.push(self.placement(action, depth));
                *is_occupied = true;
            }
            tags.push(Tag::ShowFrame);
        }
        tags
    }

    fn placement(&mut self, action: PlaceObjectAction, depth: u16) -> Tag<'static> {
        let is_new = matches!(action, PlaceObjectAction::Place(_));
        let version = self.rng.random_range(if is_new { 1 } else { 2 }..=4);
        let a_multiply = Fixed8::from_bits(self.rng.random_range(0..=256));
        let blur = BlurFilter {
            blur_x: Fixed16::ONE,
            blur_y: Fixed16::ONE,
            flags: BlurFilterFlags::from_passes(1),
        };
        Tag::PlaceObject(Box::new(PlaceObject {
            version,
            action,
            depth,
            matrix: (version == 1 || self.chance(85)).then(|| self.matrix()),
            color_transform: (version > 1 && self.chance(15))
                .then_some(ColorTransform { a_multiply, ..ColorTransform::IDENTITY }),
            ratio: (version > 1 && self.chance(10)).then(|| self.rng.random_range(0..3) * 30_000),
            name: (version > 1 && is_new && self.chance(40))
                .then(|| NAMES[self.rng.random_range(0..NAMES.len())].into()),
            clip_depth: (version > 1 && is_new && self.chance(4)).then_some(depth + 2),
            class_name: None,
            filters: (version > 2 && self.chance(2))
                .then(|| vec![Filter::BlurFilter(Box::new(blur))]),
            background_color: None,
            blend_mode: (version > 2 && self.chance(2)).then_some(BlendMode::Multiply),
            clip_actions: None,
            has_image: false,
            is_bitmap_cached: None,
            is_visible: (version > 2 && self.chance(4)).then(|| self.chance(50)),
            amf_data: (version == 4).then_some(&[]),
        }))
    }
}
