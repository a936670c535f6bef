//! Positions labels so that they do not overlap.

use std::collections::HashSet;

use kurbo::{Point, Rect, Size};

/// Occupied space is tracked in square cells of this size, in pixels.
const CELL_SIZE: f64 = 3.0;
/// Labels avoid objects of less than this area, in square pixels. On a larger object, a label hides
/// little.
const SMALL_OBJECT_AREA: f64 = 5000.0;

/// The column and row of a cell.
type Cell = (i32, i32);

pub(super) struct LabelLayout {
    canvas: Rect,
    label_cells: HashSet<Cell>,
    small_object_cells: HashSet<Cell>,
}

impl LabelLayout {
    pub fn new(canvas: Rect) -> Self {
        Self { canvas, label_cells: HashSet::new(), small_object_cells: HashSet::new() }
    }

    /// Records an object's box. If it is small, labels avoid it where they can.
    pub fn add_object(&mut self, bounds: Rect) {
        if bounds.area() < SMALL_OBJECT_AREA && bounds.overlaps(self.canvas) {
            let interior = bounds.intersect(self.canvas).inset(-CELL_SIZE).abs();
            self.small_object_cells.extend(cells(interior));
        }
    }

    /// Reserves the nearest free rectangle next to `target`, at most `max_distance` label heights
    /// away. Returns `None` if there is none.
    pub fn place(&mut self, target: Rect, size: Size, max_distance: u8) -> Option<Rect> {
        let target = target.intersect(self.canvas);
        let mut free = (0..=max_distance)
            .flat_map(|distance| candidate_origins(target, size, distance))
            .map(|origin| self.move_onto_canvas(origin, size))
            .filter(|&rect| !overlaps(rect, &self.label_cells));
        // At the edge of the picture, a candidate may have been pushed onto its own target.
        let is_small = target.area() < SMALL_OBJECT_AREA;
        let hides_target = |rect: Rect| is_small && rect.overlaps(target.inset(-CELL_SIZE).abs());
        let clear_of_objects = free
            .clone()
            .find(|&rect| !hides_target(rect) && !overlaps(rect, &self.small_object_cells));
        let rect = clear_of_objects.or_else(|| free.next())?;
        self.label_cells.extend(cells(rect));
        Some(rect)
    }

    fn move_onto_canvas(&self, origin: Point, size: Size) -> Rect {
        let x = origin.x.min(self.canvas.x1 - size.width).max(0.0);
        let y = origin.y.min(self.canvas.y1 - size.height).max(0.0);
        Rect::from_origin_size(Point::new(x, y).round(), size)
    }
}

/// Returns the top left corners to try for a label around `target`, best first.
fn candidate_origins(target: Rect, size: Size, distance: u8) -> [Point; 8] {
    let gap = f64::from(distance) * (size.height + CELL_SIZE);
    let above = target.y0 - size.height - gap;
    let below = target.y1 + gap;
    let left = target.x0 - size.width - CELL_SIZE - gap;
    let right = target.x1 + CELL_SIZE + gap;
    let right_aligned = target.x1 - size.width;
    [
        Point::new(target.x0, above),
        Point::new(target.x0, below),
        Point::new(right_aligned, above),
        Point::new(right_aligned, below),
        Point::new(right, target.y0),
        Point::new(left, target.y0),
        Point::new(right, below),
        Point::new(left, below),
    ]
}

/// Returns the cells that a rectangle touches.
fn cells(rect: Rect) -> impl Iterator<Item = Cell> {
    let range =
        |start: f64, end: f64| (start / CELL_SIZE).floor() as i32..(end / CELL_SIZE).ceil() as i32;
    range(rect.y0, rect.y1).flat_map(move |y| range(rect.x0, rect.x1).map(move |x| (x, y)))
}

fn overlaps(rect: Rect, occupied: &HashSet<Cell>) -> bool {
    cells(rect).any(|cell| occupied.contains(&cell))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_label_does_not_hide_a_small_target_at_the_top_edge() {
        let mut layout = LabelLayout::new(Rect::new(0.0, 0.0, 300.0, 300.0));
        let target = Rect::new(100.0, 0.0, 200.0, 20.0);
        let label = layout.place(target, Size::new(60.0, 15.0), 0).unwrap();
        assert_eq!(label.origin(), Point::new(100.0, 20.0));
    }
}
