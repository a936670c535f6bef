//! `swfgeom diff`

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use swfgeom::draw::Options;
use swfgeom::{Document, Patch};

use super::art::{self, ArtArgs, PictureType};
use super::changes::{self, Line};
use super::open::{OpenArgs, is_standard_stream, name_of};
use super::output::{OutputArgs, terminal};
use super::select::SceneArgs;
use super::values::Usage;
use super::{Reported, files, save};

/// Say what has moved between two movies, and keep it as a patch
///
/// Distances are in the pixels of each object's parent. A change that would leave an object further
/// from its place in NEW, because the art differs too, is held back and written as a comment.
/// The flags for the scene, images and fonts only affect --picture.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  swfgeom diff hud.swf modded.swf
  swfgeom diff hud.swf modded.swf -o my-mod.toml --picture my-mod.png")]
pub struct Diff {
    /// The movie as it was
    old: PathBuf,
    /// The movie as it should be
    new: PathBuf,
    /// Write the patch that turns OLD into NEW; `-` is standard output
    #[arg(long = "output", short = 'o', visible_alias = "patch", value_name = "PATCH.toml")]
    patch: Option<PathBuf>,
    /// Draw both side by side, with arrows for what has moved
    #[arg(long, value_name = "X.png|X.svg")]
    picture: Option<PathBuf>,
    /// Exit with 1 if the movies differ
    #[arg(long)]
    exit_code: bool,
    #[command(flatten)]
    scene: SceneArgs,
    #[command(flatten)]
    art: ArtArgs,
    #[command(flatten)]
    rows: OutputArgs,
    #[command(flatten)]
    open: OpenArgs,
}

impl Diff {
    pub fn run(&self) -> Result<()> {
        let outputs = || self.patch.iter().chain(&self.picture);
        for output in outputs() {
            files::protect(output, [&self.old, &self.new])?;
        }
        if let Some(file) = &self.patch {
            save::check_patch_file(file)?;
            let is_shared = self.picture.as_ref().is_some_and(|other| files::is_same(file, other));
            ensure!(!is_shared, Usage("the patch and the picture need a file each".into()));
        }
        let picture_type = self.picture.as_deref().map(PictureType::of).transpose()?;

        let old = self.open.document(&self.old)?;
        let new = self.open.document(&self.new)?;
        let is_same_encoding = old.movie().uncompressed() == new.movie().uncompressed();
        let diff = swfgeom::edit::diff(old.library(), new.library());
        if let Some(file) = &self.patch {
            files::write(file, diff.to_toml().as_bytes())?;
        }
        if let (Some(file), Some(picture_type)) = (&self.picture, picture_type) {
            let names = || format!("{} and {}", name_of(&self.old), name_of(&self.new));
            let bytes = self.picture(old, new, &diff.patch, picture_type).with_context(names)?;
            files::write(file, &bytes)?;
        }

        let other_differences = diff.rest.iter().map(|text| Line {
            change: None,
            status: "other",
            text: format!("not in the patch: {text}"),
        });
        let held_back = diff.held_back.iter().map(|held| Line {
            change: Some(&held.change),
            status: "held_back",
            text: format!("held back: {held}"),
        });
        let changes = diff.patch.changes.iter().map(Line::of);
        let lines = changes.chain(held_back).chain(other_differences);
        changes::report(lines, self.rows, outputs().any(|file| is_standard_stream(file)))?;
        if diff.patch.changes.is_empty() && diff.held_back.is_empty() && diff.rest.is_empty() {
            terminal::note(if is_same_encoding {
                "the movies are the same"
            } else {
                "the movies are the same, apart from how their values are encoded"
            });
        } else if self.exit_code {
            return Err(Reported.into());
        }
        Ok(())
    }

    fn picture(
        &self,
        old: Document,
        new: Document,
        patch: &Patch,
        picture_type: PictureType,
    ) -> Result<Vec<u8>> {
        let old = self.art.provide(old, &self.old)?;
        let new = self.art.provide(new, &self.new)?;
        let picture = old.compare(&new, patch, &self.scene.moment(), &Options::default())?;
        let omissions = match picture_type {
            PictureType::Svg => art::omissions_of(&picture),
            PictureType::Png => picture.pixel_omissions().cloned().collect(),
        };
        self.art.warn_of_omissions("not drawn", omissions, &self.open);
        picture_type.encode(&picture)
    }
}
