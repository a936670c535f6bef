//! Why a picture shows nothing, or nearly nothing.

use std::collections::HashSet;

use super::{Document, IntoPath};
use crate::Result;
use crate::draw::{Background, Options, Size};
use crate::format::Kind;
use crate::geom::Bounds;
use crate::scene::{Moment, Object, Path, Scene, is_dummy_stage};

/// A picture is nearly blank if the boxes of what shows cover less than this share of it.
const NEARLY_BLANK: f64 = 0.1;
/// An interface covers less than this share of its picture, and a cartoon usually more.
const SPARSE: f64 = 0.5;
/// Another frame or view is only worth suggesting if it shows this many times as much.
const MUCH_MORE: f64 = 1.5;
/// Colours are compared on a thumbnail of at most this size.
const THUMBNAIL: Size = Size::Fit([256, 256]);
/// A pixel within this distance of the background on every channel cannot be told from it.
const FAINT: u8 = 12;

/// Why a picture is blank or nearly so, from [`Document::explain_blank`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Blank {
    /// The stage is only a few pixels large, and the content lies around it. Games ignore it.
    DummyStage,
    /// Most of what shows lies outside the picture.
    OutOfView,
    /// Much more shows on other frames, which [`Moment::reveal`] finds.
    ShowsOnOtherFrames,
    /// This many named clips are transparent here, and [`Moment::reveal`] shows them.
    HiddenClips(usize),
    /// The object is made of imported symbols, whose files are not loaded.
    ImportsNotLoaded,
    /// The object is a mask or a part of one, and masks are never drawn.
    IsMask,
    /// The object is transparent, hidden or masked away on all its frames. A script may show it.
    NeverShows,
}

/// The sum of the areas of the visible leaves of an object, in square pixels.
struct Coverage {
    in_view: f64,
    anywhere: f64,
}

impl Coverage {
    fn of(scene: &Scene<'_>, subject: Object<'_>, view: Bounds) -> Self {
        // A level line has a box without height, and still shows.
        let area = |bounds: Bounds| match bounds.is_empty() {
            true => 0.0,
            false => bounds.size().x.max(1.0) * bounds.size().y.max(1.0),
        };
        let boxes = scene.visible_bounds();
        let mut coverage = Self { in_view: 0.0, anywhere: 0.0 };
        for object in [subject].into_iter().chain(subject.descendants()) {
            if !object.kind().has_timeline() {
                coverage.in_view += area(boxes[object.index()].intersection(view));
                coverage.anywhere += area(boxes[object.index()]);
            }
        }
        coverage
    }
}

impl Document {
    /// Whether the stage is only a few pixels large. A game that lays out its interface from
    /// scripts ignores the stage, and often leaves it so.
    pub fn has_dummy_stage(&self) -> bool {
        is_dummy_stage(self.movie().stage())
    }

    /// Says why a picture of an object in this scene, which shows `view`, is blank or nearly so.
    /// It judges by boxes. Returns `None` if enough shows, or if nothing would show more.
    ///
    /// # Errors
    ///
    /// Fails if the object is not in the scene, or if a scene is past a limit.
    pub fn explain_blank(
        &self,
        path: impl IntoPath,
        scene: &Scene<'_>,
        view: Bounds,
    ) -> Result<Option<Blank>> {
        let path = path.into_path()?;
        let subject = scene.find(&path)?;
        let shown = Coverage::of(scene, subject, view);
        let is_mostly_outside = shown.anywhere > MUCH_MORE * shown.in_view;
        if subject.symbol().is_main() && self.has_dummy_stage() && is_mostly_outside {
            return Ok(Some(Blank::DummyStage));
        }
        let covered_share = shown.in_view / (view.size().x * view.size().y);
        if covered_share >= SPARSE {
            return Ok(None);
        }
        if covered_share >= NEARLY_BLANK {
            return self.hidden_clips(&path, scene);
        }
        if subject.lineage().any(|object| object.clip_depth().is_some()) {
            return Ok(Some(Blank::IsMask));
        }
        let revealed = self.revealed(&path)?;
        let revealed = Coverage::of(&revealed, revealed.find(&path)?, view);
        // A picture of a symbol or an object is framed anew when it is revealed.
        let gain = if subject.symbol().is_main() { revealed.in_view } else { revealed.anywhere };
        Ok(if gain > MUCH_MORE * shown.in_view {
            Some(Blank::ShowsOnOtherFrames)
        } else if is_mostly_outside {
            Some(Blank::OutOfView)
        } else if shown.anywhere > 0.0 {
            self.hidden_clips(&path, scene)?
        } else if subject.descendants().any(|object| object.kind() == Kind::Import) {
            Some(Blank::ImportsNotLoaded)
        } else if subject.bounds().is_empty() {
            None
        } else {
            Some(Blank::NeverShows)
        })
    }

    /// Whether an object is drawn, but only in the colour of the background. Many games draw their
    /// interface in white and tint it later. This paints a thumbnail, so it is not cheap.
    ///
    /// # Errors
    ///
    /// Fails if the picture cannot be painted.
    pub fn is_lost_in_background(&self, subject: Object<'_>, options: &Options) -> Result<bool> {
        let background = match options.background {
            Background::Movie => self.library().background().unwrap_or([u8::MAX; 3]),
            Background::Color(color) => color,
            Background::Transparent => return Ok(false),
        };
        let options = Options { marks: Vec::new(), ..options.clone() }
            .with_size(THUMBNAIL)
            .with_background(Background::Transparent);
        let pixels = self.artist().picture(subject, &options)?.to_rgba()?;
        let mut inked =
            pixels.as_chunks::<4>().0.iter().filter(|&&[.., alpha]| alpha > FAINT).peekable();
        let is_like_background = |pixel: &[u8; 4]| {
            pixel.iter().zip(background).all(|(&own, behind)| own.abs_diff(behind) <= FAINT)
        };
        Ok(inked.peek().is_some() && inked.all(is_like_background))
    }

    /// Counts the outermost named clips that show nothing in this scene, and do when revealed.
    fn hidden_clips(&self, path: &Path, scene: &Scene<'_>) -> Result<Option<Blank>> {
        let boxes = scene.visible_bounds();
        let shows = |object: Object<'_>| !boxes[object.index()].is_empty();
        let is_hidden_clip = |object: &Object<'_>| {
            object.name().is_some() && !shows(*object) && object.parent().is_some_and(shows)
        };
        let hidden: HashSet<Path> =
            scene.find(path)?.descendants().filter(is_hidden_clip).map(Object::path).collect();
        if hidden.is_empty() {
            return Ok(None);
        }
        let revealed = self.revealed(path)?;
        let boxes = revealed.visible_bounds();
        let shown = revealed.objects().filter(|object| !boxes[object.index()].is_empty());
        let count = shown
            .filter(|object| object.name().is_some() && hidden.contains(&object.path()))
            .count();
        Ok((count > 0).then_some(Blank::HiddenClips(count)))
    }

    fn revealed(&self, path: &Path) -> Result<Scene<'_>> {
        Ok(self.library().scene(path, &Moment::default().with_reveal(true))?)
    }
}
