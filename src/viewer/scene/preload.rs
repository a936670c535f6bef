//! Sends the art of a timeline ahead, so that a played frame needs only its differences.

use crate::draw::{Artist, DefinitionStore, Options};
use crate::scene::{Object, Reachable, Scene};
use crate::{Moment, Path};

/// The frames that are looked at have at most this many objects together.
const MAX_OBJECTS: usize = 60_000;
/// No further art is added once this many bytes wait to be sent. The rest is sent when it shows.
const MAX_BYTES: usize = 8 << 20;

/// Adds the art that playing a scene's root will need to the new definitions of `store`.
///
/// `options` must have a view. A frame or a symbol that cannot be drawn is passed over, and gives
/// its error when it is shown.
pub fn add_art(
    artist: &Artist<'_>,
    scene: &Scene<'_>,
    stops: bool,
    options: &Options,
    store: &mut DefinitionStore,
) {
    let root = scene.root().symbol();
    let path: Path = root.path();
    // The frames give each symbol with the colours and the line widths that it is shown with.
    if let Ok(mut playing) = root.library.scene(&path, &Moment::at(1).with_stops(stops)) {
        let frame_count = longest_timeline(scene.root());
        let affordable = (MAX_OBJECTS / (scene.objects().len() + 1)).max(1);
        let mut objects_seen = 0;
        for frame in (1..=frame_count).step_by((frame_count as usize).div_ceil(affordable)) {
            if objects_seen > MAX_OBJECTS
                || store.unsent_bytes() > MAX_BYTES
                || playing.seek(frame.into()).is_err()
            {
                break;
            }
            objects_seen += playing.objects().len() + 1;
            artist.preload(playing.root(), options, store);
        }
    }
    // The symbols give the outlines and images that those frames have missed.
    let mut reachable = Reachable::default();
    reachable.add_root(root);
    for symbol in reachable.symbols().iter().filter(|symbol| !symbol.kind().has_timeline()) {
        if store.unsent_bytes() > MAX_BYTES {
            break;
        }
        if let Ok(alone) = symbol.scene(1) {
            artist.preload(alone.root(), options, store);
        }
    }
}

/// Returns the frame count of the longest timeline in a scene.
fn longest_timeline(root: Object<'_>) -> u32 {
    let inner = root.descendants().map(|object| object.symbol().frames());
    inner.fold(root.symbol().frames().max(1), u32::max)
}
