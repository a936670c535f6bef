//! The lines and labels that are drawn over a picture. All lengths are in the picture's own pixels.

use kurbo::{BezPath, Rect};

/// Red, green and blue.
pub(in crate::draw) type Rgb = [u8; 3];

/// The colour of a label's text, and of the edges of lines.
pub(in crate::draw) const DARK_COLOR: Rgb = [0x10, 0x13, 0x1a];
/// The opacity of the black that covers everything outside the highlights, out of 255.
pub(in crate::draw) const DIM_ALPHA: u8 = 140;
pub(in crate::draw) const LABEL_CORNER_RADIUS: f64 = 2.0;

/// What the marks of a picture look like. The fields are in drawing order.
#[derive(Clone, Default)]
pub(in crate::draw) struct Overlay {
    /// If there are any, everything outside these rectangles is dimmed.
    pub highlights: Vec<Rect>,
    pub lines: Vec<OverlayLine>,
    pub labels: Vec<Label>,
}

#[derive(Clone)]
pub(in crate::draw) struct OverlayLine {
    pub path: BezPath,
    pub color: Rgb,
    pub alpha: u8,
    pub width: f64,
    pub style: LineStyle,
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::draw) enum LineStyle {
    Solid,
    RoundCaps,
    Dotted,
    Dashed,
}

/// Dark text on a coloured rectangle.
#[derive(Clone)]
pub(in crate::draw) struct Label {
    /// The whole text, of which the glyphs may show only the end.
    pub text: String,
    pub rect: Rect,
    pub color: Rgb,
    pub glyphs: BezPath,
}

impl LineStyle {
    /// Returns the lengths of a dash and of a gap, or nothing for an unbroken line.
    pub fn dashes(self) -> &'static [f64] {
        match self {
            Self::Solid | Self::RoundCaps => &[],
            Self::Dotted => &[2.0, 3.0],
            Self::Dashed => &[5.0, 4.0],
        }
    }
}
