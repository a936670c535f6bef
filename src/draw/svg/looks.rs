//! The art of the leaves. A symbol's outlines are defined once. Flash applies a colour transform to
//! each fill, and keeps thin lines a pixel wide, so a symbol may have several *looks* that share them.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use kurbo::{Affine, BezPath, Cap, Join, Shape};

use super::SvgWriter;
use super::xml::{Area, Color, FILL, PathData, STROKE, Short, Transform, put};
use crate::draw::Error;
use crate::draw::art::{Art, Gradient, Layer, Paint, Stroke, Style, inverse};
use crate::format::{ColorTransform, Kind};
use crate::scene::Object;

#[derive(Default)]
pub(super) struct Symbols {
    entries: Vec<Entry>,
    /// By the address of the art, which the entries keep alive.
    by_art: HashMap<*const Art, usize>,
    names: HashSet<String>,
    /// The id of each look, by its entry.
    looks: HashMap<(usize, Look), String>,
}

struct Entry {
    art: Arc<Art>,
    name: String,
    looks: Vec<(Look, String)>,
    silhouette: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Look {
    color: ColorTransform,
    /// The bits of the world matrix's factors, if a stroke's width depends on them.
    factors: Option<[u32; 4]>,
}

impl Look {
    fn matrix(self) -> Option<Affine> {
        self.factors
            .map(|bits| bits.map(|bits| f64::from(f32::from_bits(bits))))
            .map(|[a, b, c, d]| Affine::new([a, b, c, d, 0.0, 0.0]))
    }
}

/// Whether a matrix scales about alike in all directions.
fn is_even(matrix: Affine) -> bool {
    let [a, b, c, d, ..] = matrix.as_coeffs();
    a * a + b * b + c * c + d * d < 2.05 * matrix.determinant().abs()
}

impl SvgWriter<'_> {
    fn entry(&mut self, leaf: Object<'_>) -> usize {
        let art = self.artist.art_of(leaf, &mut self.grids);
        if let Some(&index) = self.symbols.by_art.get(&Arc::as_ptr(&art)) {
            return index;
        }
        let (index, ratio) = (
            self.symbols.entries.len(),
            if leaf.kind() == Kind::Morph { format!("at{}", leaf.ratio()) } else { String::new() },
        );
        let mut name = format!("{}{}{}{ratio}", self.prefix, leaf.kind(), leaf.id().unwrap_or(0));
        if !self.symbols.names.insert(name.clone()) {
            put!(name, "_{index}");
        }
        self.symbols.by_art.insert(Arc::as_ptr(&art), index);
        self.symbols.entries.push(Entry { art, name, looks: Vec::new(), silhouette: None });
        index
    }

    /// The width on the stage of a stroke that does not simply scale with its object.
    fn own_width(&self, stroke: Stroke, world: Affine) -> Option<f64> {
        let (width, thinnest) = (stroke.width * stroke.scale_under(world), 1.0 / self.frame.zoom);
        (width < thinnest * 0.999 || stroke.scales != [true; 2]).then_some(width.max(thinnest))
    }

    /// The id of a leaf's art as it looks here, or `None` if it has none.
    pub(super) fn look(&mut self, leaf: Object<'_>, color: ColorTransform) -> Option<String> {
        let (index, world) = (self.entry(leaf), Affine::from(leaf.world().to_matrix()));
        let art = &self.symbols.entries[index].art;
        self.omissions.extend(art.omissions.iter().cloned());
        let strokes = || {
            art.layers.iter().filter_map(|layer| match layer.style {
                Style::Stroke(stroke) => Some(stroke),
                _ => None,
            })
        };
        let factors = strokes().any(|stroke| self.own_width(stroke, world).is_some()).then(|| {
            // To about 1%, so that instances of nearly one size share a look.
            let scale = (world.determinant().abs().sqrt() as f32).to_bits() & !0xffff;
            if is_even(world) && strokes().all(|stroke| stroke.scales[0] == stroke.scales[1]) {
                [scale, 0, 0, scale]
            } else {
                leaf.world().factors().map(f32::to_bits)
            }
        });
        let (look, entry) = (
            Look { color, factors },
            Some(&mut self.symbols.entries[index]).filter(|entry| !entry.art.layers.is_empty())?,
        );
        let id = self.symbols.looks.entry((index, look)).or_insert_with(|| {
            let id = if entry.looks.is_empty() {
                entry.name.clone()
            } else {
                format!("{}-{}", entry.name, entry.looks.len() + 1)
            };
            entry.looks.push((look, id.clone()));
            id
        });
        Some(id.clone())
    }

    /// The id of one path around all that a leaf fills.
    pub(super) fn silhouette(&mut self, leaf: Object<'_>) -> Option<String> {
        let index = self.entry(leaf);
        let Entry { art, name, silhouette, .. } = &mut self.symbols.entries[index];
        if silhouette.is_none() {
            let path: BezPath = art.frame.map_or_else(
                || art.fills().flat_map(|layer| layer.path.iter()).collect(),
                |frame| frame.to_path(0.0),
            );
            // All outlines run the same way round, so where two fills meet their edges cancel.
            let is_single =
                art.fills().count() == 1 && art.fills().all(|layer| layer.style == Style::EvenOdd);
            let rule = if is_single { r#" clip-rule="evenodd" fill-rule="evenodd""# } else { "" };
            if !path.is_empty() {
                put!(
                    self.definitions,
                    "<path id=\"{name}-mask\"{rule} d=\"{}\"/>\n",
                    PathData(&path)
                );
                *silhouette = Some(format!("{name}-mask"));
            }
        }
        silhouette.clone()
    }

    /// Writes every look that was asked for. Returns whether any art has fills that may meet.
    pub(super) fn define_symbols(&mut self) -> Result<bool, Error> {
        let entries = std::mem::take(&mut self.symbols.entries);
        for Entry { art, name, looks, .. } in entries.iter().filter(|entry| !entry.looks.is_empty())
        {
            let mut outlines: Vec<String> = art
                .layers
                .iter()
                .map(|layer| format!(r#"path d="{}""#, PathData(&layer.path)))
                .collect();
            if looks.len() > 1 {
                for (number, outline) in (1..).zip(&mut outlines) {
                    put!(self.definitions, "<{outline} id=\"{name}.{number}\"/>\n");
                    *outline = format!(r##"use href="#{name}.{number}""##);
                }
            }
            let overflows = |frame: &kurbo::Rect| {
                art.layers.iter().any(|layer| {
                    !layer.path.is_empty() && !frame.contains_rect(layer.path.control_box())
                })
            };
            let clip = art
                .frame
                .filter(overflows)
                .map(|frame| self.define("clipPath", "", &format!("<rect{}/>", Area(frame))));
            let clip = clip.map(|id| format!(r#" clip-path="url(#{id})""#)).unwrap_or_default();
            for (look, id) in looks {
                let layers =
                    art.layers.iter().zip(&outlines).filter(|(layer, _)| !layer.path.is_empty());
                let content: String =
                    layers.map(|(layer, outline)| self.layer(layer, outline, *look)).collect();
                put!(self.definitions, "<g id=\"{id}\"{clip}>\n{content}</g>\n");
                self.check_size()?;
            }
        }
        Ok(entries
            .iter()
            .any(|entry| entry.art.frame.is_none() && entry.art.fills().nth(1).is_some()))
    }

    /// `outline` is an element's name with the attribute that gives its shape.
    fn layer(&mut self, layer: &Layer, outline: &str, look: Look) -> String {
        let names = if matches!(layer.style, Style::Stroke(_)) { STROKE } else { FILL };
        let paint = match &layer.paint {
            Paint::Solid(color) => Color(names, look.color.apply(*color)).to_string(),
            Paint::Gradient(gradient) => {
                format!(r#" {}="url(#{})""#, names[0], self.gradient(gradient, look.color))
            }
            Paint::Bitmap { .. } => match self.bitmap(layer, outline, names[0], look.color) {
                std::ops::ControlFlow::Continue(paint) => paint,
                std::ops::ControlFlow::Break(whole) => return whole,
            },
        };
        let stroke = match layer.style {
            Style::EvenOdd => return format!("<{outline} fill-rule=\"evenodd\"{paint}/>\n"),
            Style::NonZero => return format!("<{outline}{paint}/>\n"),
            Style::Stroke(stroke) => stroke,
        };
        let own = look
            .matrix()
            .and_then(|world| Some((world, inverse(world)?, self.own_width(stroke, world)?)));
        let (outline, width) = match own {
            None => (outline.into(), stroke.width),
            // Only an outline that is stretched beforehand can have an even line.
            Some((world, back, width))
                if !is_even(world) && matches!(layer.paint, Paint::Solid(_)) =>
            {
                (
                    format!(
                        r#"path d="{}"{}"#,
                        PathData(&(world * &layer.path)),
                        Transform("transform", back)
                    ),
                    width,
                )
            }
            Some((world, _, width)) => (outline.into(), width / world.determinant().abs().sqrt()),
        };
        format!(
            "<{outline} fill=\"none\"{paint} stroke-width=\"{}\"{}/>\n",
            width as f32,
            ends_and_corners(stroke)
        )
    }

    fn gradient(&mut self, gradient: &Gradient, color: ColorTransform) -> String {
        let (element, place) = match gradient.focus {
            None => ("linearGradient", r#"x1="-1" x2="1""#.into()),
            Some(focus) => {
                ("radialGradient", format!(r#"cx="0" cy="0" r="1" fx="{}" fy="0""#, Short(focus)))
            }
        };
        let spread = if gradient.spread == "pad" {
            String::new()
        } else {
            format!(r#" spreadMethod="{}""#, gradient.spread)
        };
        let mut stops = String::new();
        for &(offset, rgba) in &gradient.stops {
            put!(
                stops,
                r#"<stop offset="{}"{}/>"#,
                Short(offset),
                Color(["stop-color", "stop-opacity"], color.apply(rgba))
            );
        }
        self.define(
            element,
            &format!(
                r#" gradientUnits="userSpaceOnUse" {place}{spread}{}"#,
                Transform("gradientTransform", gradient.matrix)
            ),
            &stops,
        )
    }
}

fn ends_and_corners(stroke: Stroke) -> String {
    let cap = match stroke.cap {
        Cap::Butt => "",
        Cap::Round => r#" stroke-linecap="round""#,
        Cap::Square => r#" stroke-linecap="square""#,
    };
    match stroke.join {
        Join::Round => format!(r#"{cap} stroke-linejoin="round""#),
        Join::Bevel => format!(r#"{cap} stroke-linejoin="bevel""#),
        Join::Miter => format!(r#"{cap} stroke-miterlimit="{}""#, Short(stroke.miter_limit)),
    }
}
