//! What shadows, glows and bevels share: they blur the object's alpha, look up a colour for each
//! pixel of it, and combine that with the object.

use kurbo::Vec2;

use super::blur;
use crate::draw::Error;
use crate::draw::paint::budget::Budget;
use crate::draw::paint::gradient::{Ramp, ramp};
use crate::draw::paint::pixel::{
    Pixel, TRANSPARENT, alpha_of, each_pixel, over, scale, weighted_sum,
};
use crate::draw::paint::raster::{Pixmap, Raster};
use crate::draw::paint::simd::vectorized;
use crate::draw::tree::area::Area;
use crate::draw::tree::filter_area::BoxBlur;
use crate::format::GradientFilter;

/// The work of colouring one pixel and combining it with the object.
const WORK_PER_PIXEL: u64 = 4;
/// The work of making the table of colours.
const WORK_PER_TABLE: u64 = 4096;
/// Positions between pixels are in steps of one part in this many.
const SUBPIXELS: u16 = 256;

pub(super) struct Effect {
    pub blur: BoxBlur,
    /// How far the blurred silhouette is moved, in the picture's pixels.
    pub offset: Vec2,
    pub colors: Colors,
    pub side: Side,
    /// Whether the object is cut out of the result.
    pub knockout: bool,
    pub hide_object: bool,
}

pub(super) enum Colors {
    /// The colour for each alpha of the moved silhouette.
    ByAlpha(Vec<Pixel>),
    /// The colour for each slope, from -255 to 255. The slope is the alpha of the silhouette when
    /// it is moved towards the light, minus its alpha when it is moved away.
    BySlope(Vec<Pixel>),
}

/// Where an effect shows.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    /// On the object only.
    Inner,
    /// Behind the object.
    Outer,
    /// Over the object and around it.
    Full,
}

impl Side {
    pub fn new(inner: bool, on_top: bool) -> Self {
        match (on_top, inner) {
            (true, _) => Self::Full,
            (false, true) => Self::Inner,
            (false, false) => Self::Outer,
        }
    }
}

/// Multiplies an alpha by a filter's strength, and clamps it to 0 to 255.
pub(super) fn strengthen(alpha: i32, strength: f64) -> u8 {
    (f64::from(alpha) * strength + 0.5) as u8
}

/// Returns the colours of a gradient glow or a gradient bevel.
pub(super) fn ramp_of(filter: &GradientFilter) -> Ramp {
    ramp(filter.stops.iter().map(|stop| (stop.ratio.into(), stop.color)), false)
}

impl Effect {
    /// Returns the pixels in `output` of a layer with this effect.
    pub fn apply(&self, layer: Pixmap, output: Area, budget: &mut Budget) -> Result<Pixmap, Error> {
        budget.spend(WORK_PER_TABLE)?;
        budget.spend_on_buffer(output, WORK_PER_PIXEL)?;
        let mut sampled = output.translate(-self.offset);
        if let Colors::BySlope(_) = self.colors {
            sampled = sampled.union(output.translate(self.offset));
        }
        let silhouette = self.blurred_alpha(&layer, sampled, budget)?;
        let towards = match self.colors {
            Colors::ByAlpha(_) => Raster::default(),
            Colors::BySlope(_) => moved(&silhouette, -self.offset, output),
        };
        let away = if self.offset == Vec2::ZERO {
            silhouette.into_area(output)
        } else {
            moved(&silhouette, self.offset, output)
        };

        let mut layer = layer.into_area(output);
        let mut effect = vec![TRANSPARENT; output.width()];
        for y in output.rows() {
            let pixels = effect.iter_mut().zip(away.row(output, y));
            match &self.colors {
                Colors::ByAlpha(colors) => {
                    let colors = &colors[..=usize::from(u8::MAX)];
                    for (color, &[alpha]) in pixels {
                        *color = colors[alpha as usize];
                    }
                }
                Colors::BySlope(colors) => {
                    for ((color, &[away]), &[towards]) in pixels.zip(towards.row(output, y)) {
                        *color = colors[255 + towards as usize - away as usize];
                    }
                }
            }
            vectorized(
                #[inline(always)]
                || self.combine(&effect, layer.row_mut(output, y)),
            );
        }
        Ok(layer)
    }

    /// Returns the blurred alpha of a layer. It is right for the pixels in `needed`.
    fn blurred_alpha(
        &self,
        layer: &Pixmap,
        needed: Area,
        budget: &mut Budget,
    ) -> Result<Raster<[u8; 1]>, Error> {
        let area = blur::needed_input(layer.area, needed, self.blur);
        budget.spend_on_buffer(area, 1)?;
        let mut alphas = Raster::new(area);
        for y in area.rows() {
            for (alpha, pixel) in alphas.row_mut(area, y).iter_mut().zip(layer.row(area, y)) {
                *alpha = [alpha_of(*pixel)];
            }
        }
        blur::apply(alphas, self.blur, needed, budget)
    }

    /// Combines a row of the effect with a row of the object.
    #[inline(always)]
    fn combine(&self, effect: &[Pixel], object: &mut [Pixel]) {
        let shows_object = !self.knockout && !self.hide_object;
        match self.side {
            Side::Inner if shows_object => each_pixel(effect, object, |effect, object| {
                weighted_sum(effect, alpha_of(object), object, u8::MAX - alpha_of(effect))
            }),
            Side::Inner => {
                each_pixel(effect, object, |effect, object| scale(effect, alpha_of(object)))
            }
            Side::Outer if shows_object => {
                each_pixel(effect, object, |effect, object| over(object, effect))
            }
            Side::Outer if self.knockout => {
                each_pixel(effect, object, |effect, object| {
                    scale(effect, u8::MAX - alpha_of(object))
                });
            }
            Side::Full if shows_object => each_pixel(effect, object, over),
            Side::Outer | Side::Full => object.copy_from_slice(effect),
        }
    }
}

/// Returns the pixels in `output` of a silhouette that is moved by `offset`. An offset that is not
/// whole is interpolated.
fn moved(silhouette: &Raster<[u8; 1]>, offset: Vec2, output: Area) -> Raster<[u8; 1]> {
    let source = output.translate(-offset);
    let mut copy = silhouette.copy_of(source.intersect(silhouette.area.inflate([1, 1])));
    if copy.area.is_empty() {
        return Raster::new(output);
    }
    // Each pixel is mixed with its neighbours to the right and below, and then moves by whole pixels.
    let whole = offset.ceil();
    let width = copy.area.width();
    let alphas = copy.data.as_flattened_mut();
    if whole.x != offset.x {
        for row in alphas.chunks_exact_mut(width) {
            mix_with_next(row, 1, whole.x - offset.x);
        }
    }
    if whole.y != offset.y {
        mix_with_next(alphas, width, whole.y - offset.y);
    }
    let area = copy.area.translate(whole);
    if area.pixel_count() != copy.area.pixel_count() {
        // It was moved past the largest coordinates.
        return Raster::new(output);
    }
    Raster { area, data: copy.data }.into_area(output)
}

/// Mixes each value with the one that is `distance` places after it, which gets the share `amount`.
fn mix_with_next(values: &mut [u8], distance: usize, amount: f64) {
    let amount = (amount * f64::from(SUBPIXELS)) as u16;
    // The next values are copied first, so that many can be mixed at once.
    const BATCH: usize = 256;
    let mut next = [0; BATCH];
    let count = values.len() - distance;
    for start in (0..count).step_by(BATCH) {
        let next = &mut next[..BATCH.min(count - start)];
        next.copy_from_slice(&values[start + distance..][..next.len()]);
        for (value, &next) in values[start..].iter_mut().zip(&*next) {
            let sum = u16::from(*value) * (SUBPIXELS - amount) + u16::from(next) * amount;
            *value = ((sum + SUBPIXELS / 2) / SUBPIXELS) as u8;
        }
    }
}
