//! Reading the FILTERLIST record.

use super::types::{
    BevelFilter, BlurFilter, ColorMatrixFilter, ConvolutionFilter, DropShadowFilter, Filter,
    GlowFilter, GradientFilter, GradientFilterStop,
};
use crate::format::Movie;
use crate::format::cursor::{Cursor, ParseError, ParseResult, Span};
use crate::geom::Angle;

// The byte in front of each filter.
const DROP_SHADOW: u8 = 0;
const BLUR: u8 = 1;
const GLOW: u8 = 2;
const BEVEL: u8 = 3;
const GRADIENT_GLOW: u8 = 4;
const CONVOLUTION: u8 = 5;
const COLOR_MATRIX: u8 = 6;
const GRADIENT_BEVEL: u8 = 7;

// The size of each filter in bytes, without its type, its counts and what they count.
const DROP_SHADOW_SIZE: usize = 23;
const BLUR_SIZE: usize = 9;
const GLOW_SIZE: usize = 15;
const BEVEL_SIZE: usize = 27;
const GRADIENT_SIZE: usize = 19;
const CONVOLUTION_SIZE: usize = 13;
const COLOR_MATRIX_SIZE: usize = 80;
const GRADIENT_STOP_SIZE: usize = 5;
const WEIGHT_SIZE: usize = 4;

// The last byte of a shadow, a glow or a bevel.
const INNER: u8 = 0x80;
const KNOCKOUT: u8 = 0x40;
const COMPOSITE_SOURCE: u8 = 0x20;
const ON_TOP: u8 = 0x10;
const SHADOW_PASSES: u8 = 0x1f;
/// Bevels and gradient filters give one bit of the count to [`ON_TOP`].
const BEVEL_PASSES: u8 = 0x0f;

/// A plain blur keeps its passes in the top five bits of its last byte.
const BLUR_PASSES_SHIFT: u8 = 3;

// The last byte of a convolution.
const CLAMP: u8 = 0x02;
const PRESERVE_ALPHA: u8 = 0x01;

/// Skips a list of filters, and returns its span, which includes the count in front.
#[inline]
pub(crate) fn skip_list(cursor: &mut Cursor<'_>) -> ParseResult<Span> {
    let start = cursor.offset();
    for _ in 0..cursor.u8()? {
        let size = match cursor.u8()? {
            DROP_SHADOW => DROP_SHADOW_SIZE,
            BLUR => BLUR_SIZE,
            GLOW => GLOW_SIZE,
            BEVEL => BEVEL_SIZE,
            GRADIENT_GLOW | GRADIENT_BEVEL => {
                let stops = usize::from(cursor.u8()?);
                GRADIENT_SIZE + stops * GRADIENT_STOP_SIZE
            }
            CONVOLUTION => {
                let [columns, rows] = cursor.array()?.map(usize::from);
                CONVOLUTION_SIZE + columns * rows * WEIGHT_SIZE
            }
            COLOR_MATRIX => COLOR_MATRIX_SIZE,
            unknown => return Err(ParseError::FilterType(unknown)),
        };
        cursor.skip(size)?;
    }
    Ok(cursor.since(start))
}

/// Returns the number of filters in a list. An empty span has none.
pub(crate) fn count(movie: &Movie, list: Span) -> u8 {
    movie.cursor(list).u8().unwrap_or(0)
}

/// Reads a list that [`skip_list`] has accepted. An empty span gives no filters.
pub(crate) fn read_list(movie: &Movie, list: Span) -> Vec<Filter> {
    let mut cursor = movie.cursor(list);
    let count = cursor.u8().unwrap_or(0);
    (0..count).map_while(|_| read_filter(&mut cursor).ok()).collect()
}

fn read_filter(cursor: &mut Cursor<'_>) -> ParseResult<Filter> {
    match cursor.u8()? {
        DROP_SHADOW => drop_shadow(cursor).map(Filter::DropShadow),
        BLUR => blur(cursor).map(Filter::Blur),
        GLOW => glow(cursor).map(Filter::Glow),
        BEVEL => bevel(cursor).map(Filter::Bevel),
        GRADIENT_GLOW => gradient(cursor).map(Filter::GradientGlow),
        CONVOLUTION => convolution(cursor).map(Filter::Convolution),
        COLOR_MATRIX => color_matrix(cursor).map(Filter::ColorMatrix),
        GRADIENT_BEVEL => gradient(cursor).map(Filter::GradientBevel),
        unknown => Err(ParseError::FilterType(unknown)),
    }
}

fn drop_shadow(cursor: &mut Cursor<'_>) -> ParseResult<DropShadowFilter> {
    let color = cursor.array()?;
    let x = fixed_16_16(cursor)?;
    let y = fixed_16_16(cursor)?;
    let angle = Angle::from_radians(fixed_16_16(cursor)?);
    let distance = fixed_16_16(cursor)?;
    let strength = fixed_8_8(cursor)?;
    let flags = cursor.u8()?;
    Ok(DropShadowFilter {
        color,
        blur: BlurFilter { x, y, passes: flags & SHADOW_PASSES },
        angle,
        distance,
        strength,
        inner: flags & INNER != 0,
        knockout: flags & KNOCKOUT != 0,
        hide_object: flags & COMPOSITE_SOURCE == 0,
    })
}

fn blur(cursor: &mut Cursor<'_>) -> ParseResult<BlurFilter> {
    let x = fixed_16_16(cursor)?;
    let y = fixed_16_16(cursor)?;
    Ok(BlurFilter { x, y, passes: cursor.u8()? >> BLUR_PASSES_SHIFT })
}

fn glow(cursor: &mut Cursor<'_>) -> ParseResult<GlowFilter> {
    let color = cursor.array()?;
    let x = fixed_16_16(cursor)?;
    let y = fixed_16_16(cursor)?;
    let strength = fixed_8_8(cursor)?;
    let flags = cursor.u8()?;
    Ok(GlowFilter {
        color,
        blur: BlurFilter { x, y, passes: flags & SHADOW_PASSES },
        strength,
        inner: flags & INNER != 0,
        knockout: flags & KNOCKOUT != 0,
        hide_object: flags & COMPOSITE_SOURCE == 0,
    })
}

fn bevel(cursor: &mut Cursor<'_>) -> ParseResult<BevelFilter> {
    // The specification lists the shadow first, but real files have the highlight first.
    let highlight_color = cursor.array()?;
    let shadow_color = cursor.array()?;
    let x = fixed_16_16(cursor)?;
    let y = fixed_16_16(cursor)?;
    let angle = Angle::from_radians(fixed_16_16(cursor)?);
    let distance = fixed_16_16(cursor)?;
    let strength = fixed_8_8(cursor)?;
    let flags = cursor.u8()?;
    Ok(BevelFilter {
        highlight_color,
        shadow_color,
        blur: BlurFilter { x, y, passes: flags & BEVEL_PASSES },
        angle,
        distance,
        strength,
        inner: flags & INNER != 0,
        knockout: flags & KNOCKOUT != 0,
        hide_object: flags & COMPOSITE_SOURCE == 0,
        on_top: flags & ON_TOP != 0,
    })
}

fn gradient(cursor: &mut Cursor<'_>) -> ParseResult<GradientFilter> {
    // All the colours come first, and then all the ratios.
    let mut stops = Vec::new();
    for _ in 0..cursor.u8()? {
        stops.push(GradientFilterStop { ratio: 0, color: cursor.array()? });
    }
    for stop in &mut stops {
        stop.ratio = cursor.u8()?;
    }
    let x = fixed_16_16(cursor)?;
    let y = fixed_16_16(cursor)?;
    let angle = Angle::from_radians(fixed_16_16(cursor)?);
    let distance = fixed_16_16(cursor)?;
    let strength = fixed_8_8(cursor)?;
    let flags = cursor.u8()?;
    Ok(GradientFilter {
        stops,
        blur: BlurFilter { x, y, passes: flags & BEVEL_PASSES },
        angle,
        distance,
        strength,
        inner: flags & INNER != 0,
        knockout: flags & KNOCKOUT != 0,
        hide_object: flags & COMPOSITE_SOURCE == 0,
        on_top: flags & ON_TOP != 0,
    })
}

fn convolution(cursor: &mut Cursor<'_>) -> ParseResult<ConvolutionFilter> {
    let [columns, rows] = cursor.array()?;
    let divisor = float(cursor)?;
    let bias = float(cursor)?;
    let weights = usize::from(columns) * usize::from(rows);
    let matrix = (0..weights).map(|_| float(cursor)).collect::<ParseResult<_>>()?;
    let default_color = cursor.array()?;
    let flags = cursor.u8()?;
    Ok(ConvolutionFilter {
        columns,
        rows,
        matrix,
        divisor,
        bias,
        default_color,
        clamp: flags & CLAMP != 0,
        preserve_alpha: flags & PRESERVE_ALPHA != 0,
    })
}

fn color_matrix(cursor: &mut Cursor<'_>) -> ParseResult<ColorMatrixFilter> {
    let mut matrix = [0.0; 20];
    for entry in &mut matrix {
        *entry = float(cursor)?;
    }
    Ok(ColorMatrixFilter { matrix })
}

fn fixed_16_16(cursor: &mut Cursor<'_>) -> ParseResult<f64> {
    Ok(f64::from(i32::from_le_bytes(cursor.array()?)) / 65536.0)
}

fn fixed_8_8(cursor: &mut Cursor<'_>) -> ParseResult<f64> {
    Ok(f64::from(i16::from_le_bytes(cursor.array()?)) / 256.0)
}

fn float(cursor: &mut Cursor<'_>) -> ParseResult<f32> {
    cursor.array().map(f32::from_le_bytes)
}
