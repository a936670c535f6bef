//! Chooses how many rows of a picture to paint at a time.
//!
//! A band of rows stays in the processor's cache until it is encoded, and its memory is used again
//! for the next. For a simple picture that saves more time than the painting takes. But each band
//! repeats some work: it reads every outline that it touches, and paints the margins that filters
//! need. All costs here are rough, and in the unit of [`Budget`](super::budget::Budget).

use crate::draw::tree::area::Area;
use crate::draw::tree::filter_area::input_area;
use crate::draw::tree::{NodeKind, RenderTree};
use crate::format::Filter;

/// A band has at least about this many pixels.
const MIN_BAND_PIXELS: usize = 1 << 15;
/// The rasterizer works on this many rows at once.
const ROW_ALIGNMENT: usize = 4;
/// The work that may be repeated for each pixel of the picture.
const MAX_REPEATED_WORK: f64 = 1.0;
/// A picture whose nodes cover more pixels than this in all is painted in one piece. Then a layer
/// or a filter that is past a limit is refused before any of it is painted.
const MAX_COVERED_PIXELS: u64 = 1 << 28;

const WORK_PER_NODE: f64 = 10.0;
const WORK_PER_PATH: f64 = 500.0;
const WORK_PER_SEGMENT: f64 = 30.0;
const WORK_PER_STROKED_SEGMENT: f64 = 300.0;
const WORK_PER_FILTER: f64 = 4000.0;
const WORK_PER_FILTERED_PIXEL: f64 = 8.0;

/// A group with filters around the node that is being looked at.
struct Filtered {
    /// The index of the first node that is not inside it.
    end: usize,
    /// The pixels that are needed inside it, to paint the whole picture.
    needed: Area,
}

/// Returns the number of rows in each band of a picture that covers `canvas`.
pub(super) fn band_height(tree: &RenderTree, canvas: Area) -> usize {
    let overlay = &tree.overlay;
    let has_marks =
        !overlay.highlights.is_empty() || !overlay.lines.is_empty() || !overlay.labels.is_empty();
    let Some(work) = repeated_work(tree, canvas).filter(|_| !has_marks) else {
        return canvas.height();
    };
    let cheap_height = work / (canvas.pixel_count() as f64 * MAX_REPEATED_WORK);
    let height = (cheap_height as usize).max(MIN_BAND_PIXELS.div_ceil(canvas.width()));
    height.min(canvas.height()).next_multiple_of(ROW_ALIGNMENT)
}

/// Returns the work that would be repeated if each band were one row high, or `None` if the picture
/// must be painted in one piece. It falls in proportion as the bands get higher.
fn repeated_work(tree: &RenderTree, canvas: Area) -> Option<f64> {
    let mut work = 0.0;
    let mut covered_pixels = 0u64;
    let mut open: Vec<Filtered> = Vec::new();
    for (index, node) in tree.nodes.iter().enumerate() {
        while open.pop_if(|group| group.end <= index).is_some() {}
        let mut needed = open.last().map_or(canvas, |group| group.needed);
        let mut filter_count = 0;
        if let NodeKind::Group(group) = &node.kind
            && !group.filters().is_empty()
        {
            for filter in group.filters() {
                needed = input_area(filter, needed, tree.viewport.zoom);
                filter_count += match filter {
                    Filter::Convolution(kernel) => 1 + kernel.matrix.len() as u64,
                    _ => 1,
                };
            }
            open.push(Filtered { end: node.end, needed });
        }
        let area = node.area.intersect(needed);
        // A node is looked at in every band that its parent touches, even if it is not drawn.
        work += WORK_PER_NODE * tree.nodes[node.parent].area.intersect(needed).height() as f64;
        if area.is_empty() {
            continue;
        }
        // A band is painted with this many more rows than it has.
        let margin = needed.height().saturating_sub(canvas.height());
        let margin_pixels = area.width() as f64 * margin.min(area.height()) as f64;
        let mut work_per_band = 0.0;
        if let NodeKind::Leaf(leaf) = &node.kind {
            let shape = &leaf.shape;
            let has_strokes = shape.stroke_margin.is_some();
            let per_segment = if has_strokes { WORK_PER_STROKED_SEGMENT } else { WORK_PER_SEGMENT };
            work_per_band += shape.segment_count as f64 * per_segment
                + shape.art.layers.len() as f64 * WORK_PER_PATH
                + margin_pixels;
            covered_pixels = covered_pixels.saturating_add(area.pixel_count());
        }
        work_per_band +=
            filter_count as f64 * (WORK_PER_FILTER + margin_pixels * WORK_PER_FILTERED_PIXEL);
        covered_pixels =
            covered_pixels.saturating_add(area.pixel_count().saturating_mul(filter_count));
        work += work_per_band * (area.height() + margin).min(canvas.height()) as f64;
    }
    (covered_pixels <= MAX_COVERED_PIXELS).then_some(work)
}
