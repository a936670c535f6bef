//! Showing an edited movie on the frames that were revealed in its original.

use std::sync::{Arc, Mutex, PoisonError};

use super::Revealer;
use crate::scene::{Error, Library, Moment, Path, Scene};

/// The frames that were chosen for one scene.
struct Choice {
    root: Path,
    /// The moment that was asked for.
    asked: Moment,
    /// That moment with the root's frame, and with any holds that revealing added.
    resolved: Moment,
    root_frame: u64,
    /// The frame of each object, by its index.
    frames: Arc<[u32]>,
}

/// The latest choice. An editor asks for the same one after each edit.
#[derive(Default)]
pub(in crate::scene) struct LatestChoice(Mutex<Option<Arc<Choice>>>);

impl Library {
    /// Builds a revealed scene with each clip on the frame that is chosen for it in `original`. This
    /// library must be that one, or be made from it by edits, which add and remove no objects.
    pub(crate) fn scene_revealed_as(
        &self,
        original: &Self,
        root: &Path,
        moment: &Moment,
    ) -> Result<Scene<'_>, Error> {
        let choice = original.choose_frames(root, moment)?;
        let symbol = self.root(root)?;
        let revealer =
            Revealer { repeated: Some(Arc::clone(&choice.frames)), ..Revealer::new(symbol) };
        Scene::with_revealer(symbol, choice.root_frame, &choice.resolved, Some(revealer))
    }

    fn choose_frames(&self, root: &Path, moment: &Moment) -> Result<Arc<Choice>, Error> {
        let mut latest = self.latest_choice.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(choice) = &*latest
            && choice.root == *root
            && choice.asked == *moment
        {
            return Ok(Arc::clone(choice));
        }
        let scene = self.scene(root, moment)?;
        let choice = Choice {
            root: root.clone(),
            asked: moment.clone(),
            resolved: Moment { holds: scene.holds().to_vec(), ..moment.clone() },
            root_frame: scene.frame(),
            frames: scene.nodes.iter().map(|node| node.frame).collect(),
        };
        Ok(Arc::clone(latest.insert(Arc::new(choice))))
    }
}
