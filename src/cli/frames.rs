//! The flags that choose a range of frames.

use anyhow::{Result, bail};
use swfgeom::Document;
use swfgeom::scene::{self, Frame, FrameRange, FrameSpan, Moment, Path, SpanSource};

use super::output::{shell, terminal};

/// Reads the value of `--label`.
pub fn label(name: &str) -> Result<FrameRange, &'static str> {
    if name.is_empty() {
        Err("a label has a name")
    } else {
        Ok(FrameRange::label(&shell::unescape_label(name)))
    }
}

/// Reads the value of `--frames`, whose labels may have escapes.
pub fn range(text: &str) -> Result<FrameRange, scene::Error> {
    shell::unescape_label(text).parse()
}

/// Returns the frames to play for a range, and prints how they were chosen if nested clips decided.
pub fn choose(
    document: &Document,
    path: &Path,
    moment: &Moment,
    range: &FrameRange,
) -> Result<FrameRange> {
    let library = document.library();
    let span = match library.frame_span(path, moment, range) {
        Ok(span) => span,
        Err(error) => {
            if let scene::Error::UnknownFrame { nested, .. } = &error
                && let Some(hold) = nested.first()
            {
                let symbol = library.symbol_at(&hold.path)?.path().to_string();
                bail!("{error}; to play it, start from its symbol, {}", shell::word(&symbol));
            }
            return Err(error.into());
        }
    };
    let root = library.root(path)?;
    let first = span.frames.start();
    let last = span.frames.end();
    let reason = match &span.source {
        SpanSource::Clip(clip) => Some(format!("in which `{clip}` plays once")),
        SpanSource::LongestClip(clip) => Some(format!(
            "in which the longest clip, `{clip}`, plays once; shorter loops do not end with it"
        )),
        SpanSource::CommonLoop(count) => Some(format!("after which its {count} loops line up")),
        SpanSource::Label(clip) => Some(format!("where `{clip}` has that label")),
        _ => None,
    };
    if let Some(reason) = reason {
        terminal::note(format_args!(
            "{root} stays on one frame, so these are frames {first}-{last}, {reason}"
        ));
    }
    if range.label_name().is_some() && moment.stops {
        warn_if_label_is_missed(document, path, moment, &span)?;
    }
    Ok(span.to_range())
}

/// Warns if scripts keep the labelled timeline from arriving at its label on time.
fn warn_if_label_is_missed(
    document: &Document,
    path: &Path,
    moment: &Moment,
    span: &FrameSpan,
) -> Result<()> {
    let library = document.library();
    let clip = match &span.source {
        SpanSource::Root => library.root(path)?.path(),
        SpanSource::Label(clip) => clip.clone(),
        _ => return Ok(()),
    };
    let frame_with = |stops: bool| -> Result<Option<u32>> {
        let moment = moment.clone().with_frame(Frame::Number(*span.frames.start()));
        let scene = library.scene(&clip, &moment.with_stops(stops))?;
        Ok(scene.get(&clip)?.and_then(|object| object.frame()))
    };
    if frame_with(true)? != frame_with(false)? {
        terminal::warning(format_args!(
            "the scripts of `{clip}` keep it from playing to that label; leave out --stops"
        ));
    }
    Ok(())
}
