//! Rasterizes SVG with resvg.

use std::collections::HashMap;
use std::fmt::Display;
use std::thread;

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{self, roxmltree};

use super::error::Error;
use crate::{Limit, Limits};

/// The maximum nesting of SVG elements. resvg is recursive, so this bounds its stack.
const MAX_DEPTH: u32 = 4000;
const STACK_BYTES_PER_LEVEL: usize = 32 << 10;
/// A path segment counts as this many bytes, however short its text is.
const BYTES_PER_SEGMENT: u64 = 32;
const CHANNELS: usize = 4;

/// Returns the RGBA pixels of an SVG. With `supersample`, it is rendered at twice the size and
/// scaled down.
pub(super) fn rasterize(
    svg: &str,
    size: [u32; 2],
    supersample: bool,
    limits: &Limits,
) -> Result<Vec<u8>, Error> {
    let work = || render(&parse(svg, limits)?, size, supersample);
    // WebAssembly has no threads.
    if cfg!(target_family = "wasm") {
        return work();
    }
    // The caller's stack may be too small, so the work is done on a thread with a large one.
    let builder = thread::Builder::new().stack_size(MAX_DEPTH as usize * STACK_BYTES_PER_LEVEL);
    thread::scope(|scope| {
        let worker = builder.spawn_scoped(scope, work).map_err(paint_error)?;
        worker.join().unwrap_or_else(|_| Err(paint_error("the SVG rasterizer failed")))
    })
}

fn paint_error(cause: impl Display) -> Error {
    Error::Paint(cause.to_string())
}

fn parse(svg: &str, limits: &Limits) -> Result<usvg::Tree, Error> {
    let document = roxmltree::Document::parse(svg).map_err(paint_error)?;
    // resvg copies a shared element for each use, so a small SVG can need a great deal of memory.
    limits.check(Limit::SvgBytes, ExpandedSize::of(&document))?;
    let options = usvg::Options { max_depth: MAX_DEPTH, ..usvg::Options::default() };
    usvg::Tree::from_xmltree(&document, &options, &usvg::Resolvers::default()).map_err(paint_error)
}

fn render(
    tree: &usvg::Tree,
    [width, height]: [u32; 2],
    supersample: bool,
) -> Result<Vec<u8>, Error> {
    let scale = if supersample { 2 } else { 1 };
    let mut pixmap = new_pixmap(width * scale, height * scale)?;
    resvg::render(tree, Transform::from_scale(scale as f32, scale as f32), &mut pixmap.as_mut());
    if supersample {
        pixmap = halve(&pixmap)?;
    }
    Ok(pixmap.take_demultiplied())
}

fn new_pixmap(width: u32, height: u32) -> Result<Pixmap, Error> {
    Pixmap::new(width, height).ok_or_else(|| paint_error("it is too wide"))
}

/// Scales an image down by averaging each square of four pixels.
fn halve(large: &Pixmap) -> Result<Pixmap, Error> {
    let mut small = new_pixmap(large.width() / 2, large.height() / 2)?;
    let large_pitch = CHANNELS * large.width() as usize;
    let small_rows = small.data_mut().chunks_exact_mut(large_pitch / 2);
    for (row, two_rows) in small_rows.zip(large.data().chunks_exact(2 * large_pitch)) {
        let (upper, lower) = two_rows.split_at(large_pitch);
        for (index, value) in row.iter_mut().enumerate() {
            let x = index / CHANNELS;
            let left = 2 * x * CHANNELS + index % CHANNELS;
            let right = left + CHANNELS;
            let samples = [upper[left], upper[right], lower[left], lower[right]];
            let sum: u16 = samples.into_iter().map(u16::from).sum();
            *value = ((sum + 2) / 4) as u8;
        }
    }
    Ok(small)
}

/// Estimates how many bytes an SVG would take if each reference were replaced by its target.
struct ExpandedSize<'a> {
    elements_by_id: HashMap<&'a str, roxmltree::Node<'a, 'a>>,
    sizes_by_id: HashMap<&'a str, u64>,
}

impl<'a> ExpandedSize<'a> {
    fn of(document: &'a roxmltree::Document<'a>) -> u64 {
        let with_id = document.descendants().filter_map(|node| Some((node.attribute("id")?, node)));
        let mut sizes = Self { elements_by_id: with_id.collect(), sizes_by_id: HashMap::new() };
        sizes.element(document.root_element(), 0)
    }

    fn element(&mut self, element: roxmltree::Node<'a, 'a>, depth: u32) -> u64 {
        // resvg rejects anything deeper, and draws definitions only where they are referenced.
        if depth > MAX_DEPTH || element.has_tag_name("defs") {
            return 0;
        }
        let id = element.attribute("id");
        if let Some(&size) = id.and_then(|id| self.sizes_by_id.get(id)) {
            return size;
        }
        let mut size: u64 = 0;
        for attribute in element.attributes() {
            size = size.saturating_add(self.attribute(attribute.name(), attribute.value(), depth));
        }
        for child in element.children().filter(roxmltree::Node::is_element) {
            size = size.saturating_add(self.element(child, depth + 1));
        }
        if let Some(id) = id {
            self.sizes_by_id.insert(id, size);
        }
        size
    }

    fn attribute(&mut self, name: &str, value: &str, depth: u32) -> u64 {
        let referenced_id = match name {
            "d" => {
                let segments = value.bytes().filter(u8::is_ascii_uppercase).count();
                return segments as u64 * BYTES_PER_SEGMENT;
            }
            "href" => value.strip_prefix('#'),
            "fill" | "stroke" | "clip-path" | "mask" | "filter" => {
                value.strip_prefix("url(#").and_then(|rest| rest.strip_suffix(')'))
            }
            _ => None,
        };
        match referenced_id.and_then(|id| self.elements_by_id.get(id)) {
            Some(&target) => self.element(target, depth + 1),
            None => value.len() as u64,
        }
    }
}
