//! The DefineShape and DefineMorphShape tags.

use std::collections::BTreeMap;

use kurbo::BezPath;
use swf::ShapeRecord;

use super::edges::{self, Edge, EdgeStyles, NO_STYLE};
use super::paint::{Paint, Style};
use super::reader::reader;
use super::styles::{FindBitmap, Interpolator, StyleTable};
use crate::format::Movie;
use crate::format::tag::{Tag, code};

/// One fill or one line of a shape, in pixels.
pub(crate) struct StyledPath {
    pub path: BezPath,
    pub paint: Paint,
    pub style: Style,
}

/// Returns the paths of a shape from bottom to top, or `None` if the tag is damaged.
pub(crate) fn read_shape(
    movie: &Movie,
    tag: Tag,
    find_bitmap: FindBitmap<'_>,
) -> Option<Vec<StyledPath>> {
    let version = match tag.code {
        code::SHAPE => 1,
        code::SHAPE2 => 2,
        code::SHAPE3 => 3,
        code::SHAPE4 => 4,
        _ => return None,
    };
    let shape = reader(movie, tag).read_define_shape(version).ok()?;
    let interpolator = Interpolator { t: 0.0, find_bitmap };
    let mut tables = vec![interpolator.shape_table(&shape.styles)];
    for record in &shape.shape {
        if let ShapeRecord::StyleChange(change) = record
            && let Some(styles) = &change.new_styles
        {
            tables.push(interpolator.shape_table(styles));
        }
    }
    let is_non_zero = shape.flags.contains(swf::ShapeFlag::NON_ZERO_WINDING_RULE);
    let fill_rule = if is_non_zero { Style::NonZero } else { Style::EvenOdd };
    Some(styled_paths(&edges::from_records(&shape.shape), &tables, fill_rule))
}

/// Returns the paths of a morph shape at `ratio` from bottom to top, or `None` if the tag is
/// damaged.
pub(crate) fn read_morph(
    movie: &Movie,
    tag: Tag,
    ratio: u16,
    find_bitmap: FindBitmap<'_>,
) -> Option<Vec<StyledPath>> {
    let version = if tag.code == code::MORPH { 1 } else { 2 };
    let morph = reader(movie, tag).read_define_morph_shape(version).ok()?;
    let t = f64::from(ratio) / f64::from(u16::MAX);
    let table = Interpolator { t, find_bitmap }.morph_table(&morph.start, &morph.end);
    let mut edges = edges::from_records(&morph.start.shape);
    for (edge, end) in edges.iter_mut().zip(edges::from_records(&morph.end.shape)) {
        *edge = edge.morphed(end, t);
    }
    Some(styled_paths(&edges, &[table], Style::EvenOdd))
}

/// Builds the paths in drawing order: for each style table, its fills and then its lines.
fn styled_paths(edges: &[Edge], tables: &[StyleTable], fill_rule: Style) -> Vec<StyledPath> {
    let mut paths = Vec::new();
    for edges in edges.chunk_by(|edge, next| edge.table == next.table) {
        let Some(table) = tables.get(edges[0].table) else { break };
        let EdgesByStyle { fills, lines } = EdgesByStyle::new(edges);
        for (number, edges) in fills {
            if let Some(Some(paint)) = table.fills.get(number as usize - 1) {
                let path = edges::fill_path(&edges);
                paths.push(StyledPath { path, paint: paint.clone(), style: fill_rule });
            }
        }
        for (number, edges) in lines {
            if let Some(Some(line)) = table.lines.get(number as usize - 1) {
                paths.push(StyledPath {
                    path: edges::stroke_path(&edges, line.may_close),
                    paint: line.paint.clone(),
                    style: Style::Stroke(line.stroke),
                });
            }
        }
    }
    paths
}

/// The edges of each fill and each line, by style number (from 1).
#[derive(Default)]
struct EdgesByStyle {
    /// These edges all have their fill on the right.
    fills: BTreeMap<u32, Vec<Edge>>,
    lines: BTreeMap<u32, Vec<Edge>>,
}

impl EdgesByStyle {
    fn new(edges: &[Edge]) -> Self {
        let mut grouped = Self::default();
        for run in edges.chunk_by(|edge, next| edge.styles == next.styles) {
            let EdgeStyles { left_fill, right_fill, line } = run[0].styles;
            // An edge with the same fill on both sides is not a part of that fill's outline.
            let is_border = left_fill != right_fill;
            if is_border && left_fill != NO_STYLE {
                let reversed = run.iter().rev().map(|edge| edge.reversed());
                grouped.fills.entry(left_fill).or_default().extend(reversed);
            }
            if is_border && right_fill != NO_STYLE {
                grouped.fills.entry(right_fill).or_default().extend(run);
            }
            if line != NO_STYLE {
                grouped.lines.entry(line).or_default().extend(run);
            }
        }
        grouped
    }
}
