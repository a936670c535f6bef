//! `swfgeom draw`

mod blank;
mod canvas;
mod overlays;

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, Result, ensure};
use swfgeom::Document;
use swfgeom::document::Playback;
use swfgeom::draw::Options;
use swfgeom::scene::{Frame, FrameRange, Path};

use super::art::{self, ArtArgs, PictureType};
use super::files;
use super::open::{OpenArgs, is_standard_stream, name_of};
use super::parallel::{self, Jobs};
use super::select::SceneArgs;
use super::values::Usage;

/// Frame numbers in file names are padded with zeros to at least this many digits.
const MIN_FRAME_DIGITS: usize = 4;

/// Draw a frame as SVG or PNG
///
/// The main timeline is drawn as its stage, and a symbol or object is framed by its bounds.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  swfgeom draw hud.swf -o hud.png --boxes
  swfgeom draw hud.swf Radar: -o radar.svg --background none --zoom 2
  swfgeom draw hud.swf --trail warning --off-stage -o motion.png
  swfgeom draw hud.swf --frames all -o frames/hud.png          hud-0001.png and so on")]
pub struct Draw {
    /// A SWF or GFX file; `-` is standard input
    file: PathBuf,
    /// Draw only this object, or this symbol (`Name:` or `12:`)
    #[arg(default_value = "/", hide_default_value = true)]
    path: Path,
    /// The picture; with --frames, `{}` in its name stands for the frame
    #[arg(long, short, value_name = "X.svg|X.png")]
    output: PathBuf,
    /// The type of picture, if the name does not end in .svg or .png
    #[arg(long = "type", value_enum, value_name = "TYPE")]
    kind: Option<PictureType>,
    #[command(flatten)]
    jobs: Jobs,
    #[command(flatten)]
    canvas: canvas::CanvasArgs,
    #[command(flatten)]
    overlays: overlays::OverlayArgs,
    #[command(flatten)]
    scene: SceneArgs,
    /// Draw a picture for each of these frames: A-B, A- or all. With --trail: its frames
    #[arg(long, value_name = "A-B")]
    frames: Option<FrameRange>,
    #[command(flatten)]
    art: ArtArgs,
    #[command(flatten)]
    open: OpenArgs,
}

impl Draw {
    pub fn run(&self) -> Result<()> {
        let kind = self.kind.map_or_else(|| PictureType::of(&self.output), Ok)?;
        if self.sequence().is_some() {
            ensure!(
                self.scene.frame.is_none(),
                Usage("--frame and --frames only go together with --trail".into())
            );
            ensure!(
                !is_standard_stream(&self.output),
                Usage("--frames needs a file name, not standard output".into())
            );
        }
        let document = self.art.provide(self.open.document(&self.file)?, &self.file)?;
        self.draw(&document, kind).with_context(|| name_of(&self.file))
    }

    /// The frames that each get a picture. With `--trail`, `--frames` is for the trail instead.
    fn sequence(&self) -> Option<&FrameRange> {
        self.frames.as_ref().filter(|_| !self.overlays.has_trails())
    }

    fn draw(&self, document: &Document, kind: PictureType) -> Result<()> {
        let mut playback = self.scene.play(document, &self.path, self.sequence())?;
        let frames = playback.frames();
        let options = self.options(document, &mut playback)?;
        let scene = playback.scene();
        if !is_standard_stream(&self.output) {
            std::fs::create_dir_all(files::folder_of(&self.output))
                .with_context(|| self.output.display().to_string())?;
        }

        let artist = document.artist();
        let mut moment = self.scene.moment();
        moment.holds = scene.holds().to_vec();
        let may_be_flat = AtomicBool::new(false);
        let draw_frame = |frame: u64| -> Result<art::Omissions> {
            let moment = moment.clone().with_frame(Frame::Number(frame));
            let scene = document.library().scene(&self.path, &moment)?;
            let Some(subject) = scene.get(&self.path)? else { return Ok(art::Omissions::new()) };
            let mut options = options.clone();
            options.marks.extend(self.overlays.marks(&scene, self.sequence().is_some())?);
            let file = self.file_for(frame, *frames.end());
            files::protect(&file, [&self.file])?;
            if kind == PictureType::Svg {
                let picture = artist.picture(subject, &options)?;
                files::write(&file, picture.svg().as_bytes())?;
                return Ok(art::omissions_of(&picture));
            }
            let tree = artist.render_tree(subject, &options)?;
            let [width, height] = tree.size();
            let png = tree.to_png().with_context(|| format!("a picture of {width} x {height}"))?;
            if blank::may_be_flat(tree.size(), &png) {
                may_be_flat.store(true, Ordering::Relaxed);
            }
            files::write(&file, &png)?;
            Ok(tree.omissions().cloned().collect())
        };

        let mut omissions = BTreeSet::new();
        let progress = parallel::progress("frames", || frames.end() - frames.start() + 1);
        let result = self.jobs.map_in_order(frames.clone(), draw_frame, |frame_omissions| {
            progress.inc(1);
            omissions.extend(frame_omissions?);
            Ok(())
        });
        progress.finish_and_clear();
        self.art.warn_of_omissions("not drawn", omissions, &self.open);
        result?;

        let drawn = blank::Drawn {
            document,
            file: &self.file,
            path: &self.path,
            scene,
            options: &options,
            is_revealed: self.scene.reveal,
            has_imports: self.open.imports.is_some(),
            may_be_flat: may_be_flat.into_inner(),
        };
        // One blank frame says little about a sequence, but a dummy stage spoils all of it.
        let has_dummy_stage = scene.root().symbol().is_main() && document.has_dummy_stage();
        if self.sequence().is_none() || has_dummy_stage && self.path.steps.is_empty() {
            drawn.explain_if_blank()?;
        }
        Ok(())
    }

    /// The options that the pictures of all frames share.
    fn options(&self, document: &Document, playback: &mut Playback<'_>) -> Result<Options> {
        let moment = self.scene.moment();
        let mut options = Options::default();
        options.marks =
            self.overlays.trails(document, &moment, playback.scene(), self.frames.as_ref())?;
        match document.frame_view(&self.path, playback, self.canvas.framing(), options) {
            Ok(options) => Ok(self.canvas.apply_to(options)),
            Err(error @ swfgeom::Error::EmptyObject { .. }) => {
                Err(blank::explain_empty_object(&error, document, self)?)
            }
            Err(error) => Err(error.into()),
        }
    }

    fn file_for(&self, frame: u64, last_frame: u64) -> PathBuf {
        if self.sequence().is_none() {
            return self.output.clone();
        }
        let digits = last_frame.to_string().len().max(MIN_FRAME_DIGITS);
        let number = format!("{frame:0digits$}");
        let stem = self.output.file_stem().unwrap_or_default().to_string_lossy();
        let stem = if stem.contains("{}") {
            stem.replace("{}", &number)
        } else {
            format!("{stem}-{number}")
        };
        self.output
            .with_file_name(stem)
            .with_added_extension(self.output.extension().unwrap_or_default())
    }
}
