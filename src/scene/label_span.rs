//! The frames that belong to a label.

use std::ops::RangeInclusive;

use super::{Error, Frame, Label, Timeline};

impl<'a> Timeline<'a> {
    /// Returns the frames from a label to the one before the next label or authoring scene. For
    /// the name of an authoring scene, it returns all the frames of that scene.
    ///
    /// # Errors
    ///
    /// Returns [`Error::UnknownFrame`] if there is no such label.
    pub fn label_span(self, name: &str) -> Result<RangeInclusive<u32>, Error> {
        let first = self.frame_number(&Frame::Label(name.into()))?;
        let labels = self.labels();
        let is_label = labels
            .iter()
            .any(|label| label.frame == first && label.name.decode().eq_ignore_ascii_case(name));
        let ending_labels = if is_label { labels.as_slice() } else { &[] };
        Ok(self.span_from(first, ending_labels, &self.scenes()))
    }

    /// Returns the frames from `first` to the one before the next of these labels or scenes, which
    /// must be in frame order.
    pub(super) fn span_from(
        self,
        first: u32,
        labels: &[Label<'a>],
        scenes: &[Label<'a>],
    ) -> RangeInclusive<u32> {
        let last_before = |marks: &[Label<'a>]| {
            let next = marks.get(marks.partition_point(|mark| mark.frame <= first));
            next.map_or(self.frames(), |mark| mark.frame - 1)
        };
        first..=last_before(labels).min(last_before(scenes))
    }
}
