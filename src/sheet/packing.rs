//! Arranges rectangles on as few and as small pages as it can.

use std::cmp::Reverse;

use guillotiere::{AtlasAllocator, size2};

use super::Error;

/// No engine could load more pages, and each page takes a pass over all rectangles that are left.
const MAX_PAGES: usize = 1000;
/// A page that is not full is tried at this many widths, and the smallest result is kept.
const WIDTH_TRIALS: u32 = 16;

/// Where a rectangle is.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cell {
    pub page: usize,
    pub position: [u32; 2],
}

pub(super) struct Packing {
    /// The cell of each rectangle.
    pub cells: Vec<Cell>,
    /// The width and height of each page.
    pub page_sizes: Vec<[u32; 2]>,
}

/// The result of filling one page.
struct Page {
    /// The index and the position of each rectangle that fits.
    placed: Vec<(usize, [u32; 2])>,
    /// The indices of the others.
    left_over: Vec<usize>,
    /// The size that the placed rectangles need, with their padding.
    size: [u32; 2],
}

impl Page {
    fn area(&self) -> u64 {
        u64::from(self.size[0]) * u64::from(self.size[1])
    }
}

/// Packs rectangles without rotating them. Each must fit on a page with `padding` on all its sides.
pub(super) fn pack(sizes: &[[u32; 2]], page_size: u32, padding: u32) -> Result<Packing, Error> {
    let mut waiting: Vec<usize> = (0..sizes.len()).collect();
    waiting.sort_by_key(|&index| Reverse([sizes[index][1], sizes[index][0]]));
    let mut packing = Packing { cells: vec![Cell::default(); sizes.len()], page_sizes: Vec::new() };
    while !waiting.is_empty() {
        if packing.page_sizes.len() == MAX_PAGES {
            return Err(Error::TooManyPages(MAX_PAGES));
        }
        let mut page = fill_page(sizes, &waiting, [page_size; 2], padding);
        if page.left_over.is_empty() {
            page = shrink_page(sizes, &waiting, page, page_size, padding);
        }
        for (index, position) in page.placed {
            packing.cells[index] = Cell { page: packing.page_sizes.len(), position };
        }
        packing.page_sizes.push(page.size);
        waiting = page.left_over;
    }
    Ok(packing)
}

/// Returns the smallest page that is found for rectangles that all fit on `page`.
fn shrink_page(
    sizes: &[[u32; 2]],
    indices: &[usize],
    mut page: Page,
    page_size: u32,
    padding: u32,
) -> Page {
    let padded_area = |&index: &usize| {
        let [width, height] = sizes[index].map(|length| u64::from(length + padding));
        width * height
    };
    // The widths go from that of a square with no gaps to twice as much.
    let square_side = indices.iter().map(padded_area).sum::<u64>().isqrt() as u32 + padding;
    for trial in 0..WIDTH_TRIALS {
        let width = (square_side + square_side * trial / WIDTH_TRIALS).min(page_size);
        let other = fill_page(sizes, indices, [width, page_size], padding);
        if other.left_over.is_empty() && other.area() < page.area() {
            page = other;
        }
    }
    page
}

/// Places as many rectangles as fit. They must be ordered from the tallest.
///
/// Each rectangle that fits in no earlier gap opens a strip as tall as itself across the page, and
/// the allocator fills the strips. That keeps the used part of the page as low as it can be.
fn fill_page(sizes: &[[u32; 2]], indices: &[usize], max_size: [u32; 2], padding: u32) -> Page {
    // Each rectangle has its padding on the right and below, and the page has it on the left and above.
    let [max_width, max_height] = max_size.map(|length| length.saturating_sub(padding) as i32);
    let mut page = Page { placed: Vec::new(), left_over: Vec::new(), size: [0; 2] };
    let mut strips: Vec<(i32, AtlasAllocator)> = Vec::new();
    let mut used_height = 0;
    for &index in indices {
        let [width, height] = sizes[index].map(|length| (length + padding) as i32);
        let allocate = |(top, strip): &mut (i32, AtlasAllocator)| {
            let corner = strip.allocate(size2(width, height))?.rectangle.min;
            Some([corner.x, *top + corner.y])
        };
        let mut corner = strips.iter_mut().find_map(allocate);
        if corner.is_none() && width <= max_width && used_height + height <= max_height {
            strips.push((used_height, AtlasAllocator::new(size2(max_width, height))));
            used_height += height;
            corner = strips.last_mut().and_then(allocate);
        }
        let Some(corner) = corner else {
            page.left_over.push(index);
            continue;
        };
        let [x, y] = corner.map(|coordinate| coordinate as u32 + padding);
        page.placed.push((index, [x, y]));
        page.size = [page.size[0].max(x + width as u32), page.size[1].max(y + height as u32)];
    }
    page
}
