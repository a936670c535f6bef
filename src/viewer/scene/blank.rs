//! Says why a picture is blank, in terms of the page's own controls.

use crate::document::Blank;
use crate::scene::Scene;
use crate::{Bounds, Document, Result};

const SEE_THE_PARTS: &str =
    "Turn on Invisible to see where its parts are, or open a symbol in the Library.";

/// Returns a note for a scene of which nothing is drawn. `view` must hold the whole scene.
pub fn note(
    document: &Document,
    scene: &Scene<'_>,
    view: Bounds,
    is_revealed: bool,
) -> Result<String> {
    Ok(match document.explain_blank(scene.root().path(), scene, view)? {
        Some(Blank::ShowsOnOtherFrames | Blank::HiddenClips(_)) if !is_revealed => {
            "Nothing shows on this frame. Turn on Reveal, or choose another frame.".into()
        }
        Some(Blank::ShowsOnOtherFrames) => "Nothing shows on this frame. Choose another.".into(),
        Some(Blank::ImportsNotLoaded) => "All of this gets its art from other files.".into(),
        Some(Blank::NeverShows | Blank::VisibilityOff(_)) => {
            format!("All of this is hidden until a script shows it. {SEE_THE_PARTS}")
        }
        _ => format!("This has no art until a script fills it. {SEE_THE_PARTS}"),
    })
}
