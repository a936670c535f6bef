//! The answer that holds the objects and the picture of one scene.

use serde_json::{Map, Value, json};

use crate::document::SceneInfo;
use crate::draw::{Background, Options};
use crate::edit::stage::ScaleMode;
use crate::{Bounds, Document, Moment, Path, Result, Vec2};

const SCREENS: [(&str, Vec2); 4] = [
    ("4:3", Vec2::new(1440.0, 1080.0)),
    ("16:9", Vec2::new(1920.0, 1080.0)),
    ("21:9", Vec2::new(3440.0, 1440.0)),
    ("32:9", Vec2::new(5120.0, 1440.0)),
];
const SCALE_MODES: [(&str, ScaleMode); 4] = [
    ("show-all", ScaleMode::ShowAll),
    ("no-border", ScaleMode::NoBorder),
    ("exact-fit", ScaleMode::ExactFit),
    ("no-scale", ScaleMode::NoScale),
];
/// A picture always includes this box, so that even an empty scene has one.
const ONE_PIXEL: Bounds = Bounds::new(0, 0, 20, 20);

/// Describes and renders one scene.
pub fn answer(document: &Document, root: &Path, moment: &Moment, zoom: f64) -> Result<Value> {
    let scene = document.library().scene(root, moment)?;
    let stage = document.movie().stage();
    let options = Options::default()
        .with_view(stage.union(scene.root().bounds()).union(ONE_PIXEL))
        .with_zoom(zoom)
        .with_background(Background::Transparent);
    let picture = document.artist().picture(scene.root(), &options)?;
    let listing = SceneInfo::from(&scene);
    Ok(json!({
        // The page's security policy forbids style attributes, so its script sets them instead.
        "svg": picture.svg().replace(" style=\"", " data-style=\""),
        "omissions": Value::from_iter(picture.omissions()),
        "stage": listing.stage,
        "screens": screens(stage),
        "objects": listing.objects,
    }))
}

/// The part of the movie that each screen shows under each scale mode.
fn screens(stage: Bounds) -> Map<String, Value> {
    let by_mode = |size: Vec2| -> Map<String, Value> {
        let visible = |mode: ScaleMode| json!(mode.visible(stage, size).to_pixels());
        SCALE_MODES.iter().map(|&(name, mode)| (name.into(), visible(mode))).collect()
    };
    SCREENS.iter().map(|&(name, size)| (name.into(), by_mode(size).into())).collect()
}
