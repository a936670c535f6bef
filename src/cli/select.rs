//! The flags that choose a scene.

use anyhow::Result;
use swfgeom::Document;
use swfgeom::document::Playback;
use swfgeom::scene::{self, Frame, FrameRange, Hold, Moment, Path, Scene};

use super::frames;
use super::output::{shell, terminal};

#[derive(clap::Args, Clone, Default)]
#[command(next_help_heading = "Scene")]
pub struct SceneArgs {
    /// The frame, by number or label; past the end, the timeline loops [default: the first that
    /// has the object]
    #[arg(long, short, value_name = "N|LABEL", value_parser = parse_frame)]
    pub frame: Option<Frame>,
    /// Hold a nested clip on a frame or label (may be repeated)
    #[arg(long = "goto", value_name = "PATH=FRAME", value_parser = parse_hold)]
    pub holds: Vec<Hold>,
    /// Obey each plain `stop()`, `gotoAndStop()` and `gotoAndPlay()` of a frame, as a player would
    #[arg(long)]
    stops: bool,
    /// Hold each clip that --goto does not name on the frame where it shows best
    #[arg(long)]
    pub reveal: bool,
    /// With --reveal: print the --frame and --goto flags that it chose
    #[arg(long, requires = "reveal")]
    print_gotos: bool,
}

impl SceneArgs {
    pub fn moment(&self) -> Moment {
        let mut moment = Moment::default().with_stops(self.stops).with_reveal(self.reveal);
        moment.frame.clone_from(&self.frame);
        moment.holds.clone_from(&self.holds);
        moment
    }

    /// Turns the range of `--frames` or `--label`, if there is one, into frame numbers.
    pub fn choose_frames(
        &self,
        document: &Document,
        path: &Path,
        range: Option<&FrameRange>,
    ) -> Result<Option<FrameRange>> {
        range.map(|range| frames::choose(document, path, &self.moment(), range)).transpose()
    }

    /// Plays a range of frames. Without one, it gives the chosen scene alone, with notes on how
    /// that was found.
    pub fn play<'a>(
        &self,
        document: &'a Document,
        path: &Path,
        frames: Option<&FrameRange>,
    ) -> Result<Playback<'a>> {
        let playback = document.play(path, &self.moment(), frames)?;
        if frames.is_none() {
            self.explain(playback.scene(), path);
        }
        self.print_choice(playback.scene(), path);
        Ok(playback)
    }

    /// With `--print-gotos`, prints the flags that give the object at `path` without `--reveal`.
    pub fn print_choice(&self, scene: &Scene<'_>, path: &Path) {
        if self.print_gotos {
            let moment = scene.find(path).unwrap_or(scene.root()).to_moment();
            let flags = shell::words(&to_flags(&moment));
            terminal::note(format_args!("--reveal chose {flags}"));
        }
    }

    /// Prints what the user may not expect about the scene that these flags chose.
    fn explain(&self, scene: &Scene<'_>, path: &Path) {
        let frame = scene.frame();
        let added_holds = &scene.holds()[self.holds.len()..];
        if self.frame.is_none() && !self.reveal && (frame > 1 || !added_holds.is_empty()) {
            let goto = |hold| format!(" --goto {}", shell::word(&hold_text(hold)));
            let holds: String = added_holds.iter().map(goto).collect();
            terminal::note(format_args!("`{path}` first appears at --frame {frame}{holds}"));
        }

        let root = scene.root();
        if self.stops
            && matches!(self.frame, Some(Frame::Label(_)))
            && let Some(shown) = root.frame()
            && u64::from(shown) != frame
            && let Some(timeline) = root.symbol().timeline()
            && !self.holds.iter().any(|hold| hold.path == root.path())
        {
            let what_happens = if timeline.jumps().is_empty() {
                format!("stops on frame {shown}, before that label")
            } else {
                format!("follows its scripts to frame {shown} instead of that label")
            };
            terminal::note(format_args!(
                "{} {what_happens}; --goto {} sends it there",
                root.symbol(),
                shell::word(&format!("{}=LABEL", root.path()))
            ));
        }

        for hold in self.holds.iter().filter(|hold| hold.path.root == path.root) {
            if let Err(error) = scene.find(&hold.path) {
                terminal::warning(format_args!("--goto {hold} has no effect here: {error}"));
            }
        }
    }
}

/// A hint for a `--frame` label that belongs to a nested clip.
pub fn nested_label_hint(error: &anyhow::Error) -> Option<String> {
    let scene::Error::UnknownFrame { nested, .. } = super::scene_error(error)? else { return None };
    let hold = hold_text(nested.first()?);
    Some(format!("--frame is for the outermost timeline; try --goto {}", shell::word(&hold)))
}

/// Reads a frame number, or a label in which `\u{24}` stands for that character, as in a path.
fn parse_frame(text: &str) -> Result<Frame, scene::Error> {
    let label = shell::unescape_label(text);
    if label == text { text.parse() } else { Ok(Frame::Label(label)) }
}

/// Reads `PATH=FRAME`, where the frame is written as for [`parse_frame`].
fn parse_hold(text: &str) -> Result<Hold, scene::Error> {
    let mut hold: Hold = text.parse()?;
    if let Frame::Label(label) = &hold.frame
        && let Some(before) = text.strip_suffix(label.as_str())
    {
        // The library has dropped a backslash at the label's start, which may begin an escape.
        let start = before.strip_suffix('\\').unwrap_or(before).len();
        hold.frame = parse_frame(&text[start..])?;
    }
    Ok(hold)
}

/// Writes a frame so that [`parse_frame`] reads it back.
fn frame_text(frame: &Frame) -> String {
    let Frame::Label(label) = frame else { return frame.to_string() };
    let text = shell::escape_label(label);
    if let Some(rest) = text.strip_prefix('-') {
        // A hyphen would make it look like a flag.
        format!("{}{rest}", '-'.escape_unicode())
    } else if text.parse::<i128>().is_ok() {
        format!("\\{text}")
    } else {
        text
    }
}

fn hold_text(hold: &Hold) -> String {
    format!("{}={}", hold.path, frame_text(&hold.frame))
}

/// The flags that choose this moment.
pub fn to_flags(moment: &Moment) -> Vec<String> {
    let mut flags = Vec::new();
    if let Some(frame) = &moment.frame {
        flags.extend(["--frame".into(), frame_text(frame)]);
    }
    for hold in &moment.holds {
        flags.extend(["--goto".into(), hold_text(hold)]);
    }
    if moment.stops {
        flags.push("--stops".into());
    }
    if moment.reveal {
        flags.push("--reveal".into());
    }
    flags
}
