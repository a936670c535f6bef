//! What to say when a picture is blank or nearly so.

use std::path::Path as FilePath;

use anyhow::Result;
use swfgeom::document::Blank;
use swfgeom::draw::{Options, Picture};
use swfgeom::{Document, Path, Scene};

use crate::cli::open::name_of;
use crate::cli::output::Unit;
use crate::cli::output::terminal::{self, shell_words};
use crate::cli::tree;

/// Whether a PNG file is so small that its picture may be of one colour.
pub fn may_be_flat(picture: &Picture, png: &[u8]) -> bool {
    const HEADER_BYTES: u64 = 400;
    const PIXELS_PER_BYTE: u64 = 100;
    let [width, height] = picture.size().map(u64::from);
    (png.len() as u64) < HEADER_BYTES + width * height / PIXELS_PER_BYTE
}

/// The picture that has just been written.
pub struct Drawn<'a> {
    pub document: &'a Document,
    pub file: &'a FilePath,
    pub path: &'a Path,
    pub scene: &'a Scene<'a>,
    pub options: &'a Options,
    /// Whether `--reveal` was given.
    pub is_revealed: bool,
    /// Whether the file is so small that the picture may be of one colour.
    pub may_be_flat: bool,
}

impl Drawn<'_> {
    /// Prints why the picture is blank, if it is, and what would help.
    pub fn explain_if_blank(&self) -> Result<()> {
        let subject = self.scene.find(self.path)?;
        let view = self.options.view.unwrap_or_default();
        let blank = self.document.explain_blank(self.path, self.scene, view)?;
        let name = if self.path.steps.is_empty() {
            subject.symbol().to_string()
        } else {
            format!("`{}`", self.path)
        };
        let how_much = if subject.visible_bounds().intersection(view).is_empty() {
            "nothing"
        } else {
            "only a part"
        };
        let note = match blank {
            Some(Blank::DummyStage) => format!(
                "the stage is a dummy of {}, and the content lies around it; add --off-stage to \
                 see it all, or fit the stage to it with `{}`",
                Unit::default().show_bounds(self.document.movie().stage()),
                self.command("stage", &["--fit", "-o", "fitted.swf"])
            ),
            Some(Blank::ShowsOnOtherFrames) if !self.is_revealed => format!(
                "{how_much} of {name} shows on this frame, as its parts are transparent, off the \
                 stage or not placed yet; add --reveal to hold each clip where it shows"
            ),
            Some(Blank::HiddenClips(count)) if !self.is_revealed => format!(
                "this frame hides {}; add --reveal to hold each clip where it shows",
                terminal::count(count, "named clip")
            ),
            Some(Blank::ImportsNotLoaded) => {
                format!("{name} gets its art from other files; add --imports with their folder")
            }
            Some(Blank::OutOfView) => {
                format!("{how_much} of {name} is on the stage; add --off-stage to see the rest")
            }
            Some(Blank::IsMask) => {
                format!("{name} is a mask, which is never drawn; add --boxes to see where it is")
            }
            Some(Blank::NeverShows) => format!(
                "{name} is transparent, hidden or masked away on all of its frames, so only a \
                 script can show it; {}",
                if subject.parent().is_some() {
                    format!("draw its symbol `{}` instead, or add --boxes", subject.symbol().path())
                } else {
                    "add --boxes to see where its parts are".into()
                }
            ),
            _ if self.path.steps.is_empty() && subject.children().next().is_none() => {
                if subject.kind().has_timeline() {
                    tree::explain_empty(self.document, self.scene, self.file);
                }
                return Ok(());
            }
            _ if self.may_be_flat
                && self.document.is_lost_in_background(subject, self.options)? =>
            {
                format!("{name} has the same colour as the background; try --background grey")
            }
            _ if subject.bounds().is_empty() => format!(
                "{name} has no art of its own, so a script or an import must fill it; `{}` lists \
                 the symbols and imports",
                self.command("info", &[])
            ),
            _ => return Ok(()),
        };
        terminal::note(note);
        Ok(())
    }

    fn command(&self, name: &str, flags: &[&str]) -> String {
        let mut words = vec!["swfgeom".into(), name.into(), name_of(self.file)];
        words.extend(flags.iter().map(|&flag| flag.into()));
        shell_words(&words)
    }
}
