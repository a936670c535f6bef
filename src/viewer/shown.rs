//! The scene that the page shows, which is the one that its requests are measured in.

use crate::format::Kind;
use crate::scene::{Frame, Hold, Object, Scene};
use crate::{Document, Moment, Path, Result};

/// Builds the scene of a path's root.
///
/// Revealed frames are chosen in the movie as it was opened, so that they stay the same while the
/// user edits, and the work of choosing them is done once.
pub fn shown_scene<'a>(document: &'a Document, path: &Path, moment: &Moment) -> Result<Scene<'a>> {
    let root = path.prefix(0);
    let library = document.library();
    if moment.reveal {
        return Ok(library.scene_revealed_as(document.original(), &root, moment)?);
    }
    Ok(library.scene(&root, moment)?)
}

/// Returns a short moment in which an object stands where it does in the scene of `shown`.
///
/// It becomes the flags of a copied command, so it holds only the clips around the object.
pub fn moment_for_edit(scene: &Scene<'_>, object: Object<'_>, shown: &Moment) -> Moment {
    let mut moment = shown.clone();
    if shown.reveal {
        moment = Moment::at(scene.frame());
        for clip in object.lineage().filter(|clip| clip.parent().is_some()) {
            let Some(frame) = clip.frame() else { continue };
            let has_played = clip.kind() != Kind::Button && clip.symbol().frames() > 1;
            if frame > 1 || (has_played && scene.frame() > 1) {
                let hold = Hold { path: clip.path(), frame: Frame::Number(frame.into()) };
                moment.holds.insert(0, hold);
            }
        }
    }
    if moment == Moment::at(1) { Moment::default() } else { moment }
}
