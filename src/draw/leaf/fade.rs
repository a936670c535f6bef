//! Renders a leaf with each of its fills faded, as Flash does under an alpha below 1.

use super::{LeafView, Resolution};
use crate::draw::tree::{NodeKind, RenderTree};
use crate::draw::{Artist, Error};
use crate::format::art::paint::ALPHA;
use crate::scene::Symbol;

/// The two ways of fading are compared on an image of about this many pixels.
const SAMPLE_PIXELS: f64 = 128.0 * 128.0;
/// A smaller difference in a channel, which runs from 0 to 255, is hard to see.
const VISIBLE_DIFFERENCE: f64 = 12.0;

/// The alpha terms of a colour transform.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Fade {
    /// The factor, where 256 leaves alpha unchanged.
    pub multiply: i16,
    /// The offset, where alpha runs from 0 to 255.
    pub add: i16,
}

impl Fade {
    pub const NONE: Self = Self { multiply: 256, add: 0 };

    /// Returns the factor, where 1 leaves alpha unchanged.
    pub fn factor(self) -> f64 {
        f64::from(self.multiply) / f64::from(Self::NONE.multiply)
    }

    /// Returns the offset, where alpha runs from 0 to 1.
    pub fn offset(self) -> f64 {
        f64::from(self.add) / 255.0
    }
}

impl Artist<'_> {
    /// Returns the render tree of a leaf whose fills are each faded.
    pub(crate) fn faded_leaf_tree(
        &self,
        symbol: Symbol<'_>,
        ratio: u16,
        view: LeafView,
        fade: Fade,
    ) -> Result<RenderTree, Error> {
        let mut tree = self.leaf_tree(symbol, ratio, view, false)?;
        for node in &mut tree.nodes {
            if let NodeKind::Leaf(leaf) = &mut node.kind {
                leaf.color.multiply[ALPHA] = fade.multiply;
                leaf.color.add[ALPHA] = fade.add;
            }
        }
        Ok(tree)
    }

    /// Returns the fraction of a leaf's painted pixels that look different if its whole image is
    /// faded instead of each fill.
    pub(crate) fn stacked_fraction(
        &self,
        symbol: Symbol<'_>,
        ratio: u16,
        view: LeafView,
        fade: Fade,
    ) -> Result<f64, Error> {
        // An offset also changes a single fill differently, if that is translucent.
        let min_layers = if fade.add == 0 { 2 } else { 1 };
        if self.symbol_art(symbol, ratio).layers.len() < min_layers {
            return Ok(0.0);
        }
        let reduction = (SAMPLE_PIXELS / view.area.area()).sqrt().min(1.0);
        let resolution = Resolution { zoom: view.resolution.zoom * reduction, ..view.resolution };
        let Some(view) = self.leaf_view(symbol, ratio, resolution) else { return Ok(0.0) };
        let plain = self.leaf_tree(symbol, ratio, view, false)?.to_rgba()?;
        let faded = self.faded_leaf_tree(symbol, ratio, view, fade)?.to_rgba()?;
        let alpha = (fade.factor() + fade.offset()).clamp(0.0, 1.0);
        let mut painted = 0_u32;
        let mut different = 0_u32;
        for (&plain, &faded) in plain.as_chunks().0.iter().zip(faded.as_chunks().0) {
            let mut channels = premultiplied(plain).into_iter().zip(premultiplied(faded));
            painted += u32::from(plain[ALPHA] > 0);
            if channels.any(|(plain, faded)| (plain * alpha - faded).abs() > VISIBLE_DIFFERENCE) {
                different += 1;
            }
        }
        Ok(f64::from(different) / f64::from(painted.max(1)))
    }
}

fn premultiplied(pixel: [u8; 4]) -> [f64; 4] {
    let [red, green, blue, alpha] = pixel.map(f64::from);
    let opacity = alpha / 255.0;
    [red * opacity, green * opacity, blue * opacity, alpha]
}
