//! Writes GIF files.

use std::borrow::Cow;

use gif::{DisposalMethod, Encoder, Frame, Repeat};

use super::Error;
use super::canvas::{Canvas, Region};
use super::encoded::{Patch, PatchKind};
use super::palette::{Palette, TRANSPARENT};

/// Returns whether a pixel turns transparent from one frame to the next. A GIF can only do that by
/// clearing the earlier frame.
fn needs_clearing(earlier: &Canvas<u8>, later: &Canvas<u8>) -> bool {
    let mut pairs = earlier.pixels.iter().zip(&later.pixels);
    pairs.any(|(&old, &new)| old != TRANSPARENT && new == TRANSPARENT)
}

/// Compresses a frame. The first has no `previous`, and `next` may be left out if it is opaque.
pub(super) fn encode(
    previous: Option<&Canvas<u8>>,
    current: &Canvas<u8>,
    next: Option<&Canvas<u8>>,
    delay: u16,
) -> Patch {
    let empty = current.cleared();
    let kept = previous.filter(|previous| !needs_clearing(previous, current));
    let before = kept.unwrap_or(&empty);
    let is_cleared = next.is_some_and(|next| needs_clearing(current, next));
    // A frame that is cleared covers all that shows, so that the next one starts from nothing.
    let region = match previous {
        None => Some(current.whole()),
        Some(_) if is_cleared => current.difference(&empty),
        Some(_) => current.difference(before),
    };
    let kind = match region {
        _ if is_cleared => PatchKind::OverThenClear,
        None if kept.is_some() => PatchKind::Unchanged,
        _ => PatchKind::Over,
    };
    let region = region.unwrap_or(Region::FIRST_PIXEL);
    // Holes for unchanged pixels usually compress better, but not if they break up flat areas.
    let mut data = compress(current.changes_in(region, before));
    if kept.is_some() {
        let whole = compress(current.pixels_in(region).collect());
        if whole.len() < data.len() {
            data = whole;
        }
    }
    Patch { region, data, kind, delay }
}

fn compress(indices: Vec<u8>) -> Vec<u8> {
    let mut frame = Frame { buffer: Cow::Owned(indices), ..Frame::default() };
    frame.make_lzw_pre_encoded();
    frame.buffer.into_owned()
}

/// Returns the bytes of the file. Its size must fit 16 bits. Zero `plays` loop forever.
pub(super) fn write(
    patches: &[Patch],
    [width, height]: [u32; 2],
    palette: &Palette,
    plays: u16,
) -> Result<Vec<u8>, Error> {
    let mut encoder = Encoder::new(Vec::new(), width as u16, height as u16, &palette.to_bytes())
        .map_err(Error::encode)?;
    match plays {
        0 => encoder.set_repeat(Repeat::Infinite).map_err(Error::encode)?,
        1 => {}
        _ => encoder.set_repeat(Repeat::Finite(plays - 1)).map_err(Error::encode)?,
    }
    for patch in patches {
        let is_cleared = patch.kind == PatchKind::OverThenClear;
        let frame = Frame {
            delay: patch.delay,
            dispose: if is_cleared { DisposalMethod::Background } else { DisposalMethod::Keep },
            transparent: Some(TRANSPARENT),
            left: patch.region.x as u16,
            top: patch.region.y as u16,
            width: patch.region.width as u16,
            height: patch.region.height as u16,
            buffer: Cow::Borrowed(&patch.data),
            ..Frame::default()
        };
        encoder.write_lzw_pre_encoded_frame(&frame).map_err(Error::encode)?;
    }
    encoder.into_inner().map_err(Error::encode)
}
