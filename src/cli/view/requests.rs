//! What the page can ask for, and what it is told. The same types are in `page/api.js`.

use anyhow::{Context, Result};
use serde::Deserialize;
use serde_json::{Map, Value, json};
use swfgeom::document::SceneInfo;
use swfgeom::draw::{Background, Options};
use swfgeom::edit::stage::ScaleMode;
use swfgeom::edit::{self, Change, Warning};
use swfgeom::{Bounds, Document, Edit, Moment, Path, Vec2};

use super::commands;
use super::session::Session;
use crate::cli::info;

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

#[derive(Deserialize)]
#[serde(tag = "type", rename_all = "kebab-case", deny_unknown_fields)]
pub enum Request {
    /// Everything about the movie that no edit changes.
    Movie,
    /// The objects and the picture of one scene. The zoom decides how thin a hairline is.
    Scene {
        root: Path,
        moment: Moment,
        zoom: f64,
    },
    /// What may be surprising about editing an object.
    Warnings {
        path: Path,
    },
    /// The changes so far. Each request that changes the movie is answered with this too.
    History,
    Edit {
        path: Path,
        edit: Box<Edit>,
    },
    Undo,
    Redo,
    RemoveChange {
        index: usize,
    },
    SavePatch,
    SaveMovie,
}

pub enum Answer {
    Json(Value),
    /// A file for the browser to save.
    Download(Vec<u8>),
}

pub fn answer_json(session: &mut Session<'_>, request: Value) -> Result<Answer> {
    answer(session, serde_json::from_value(request).context("the request is not valid")?)
}

pub fn answer(session: &mut Session<'_>, request: Request) -> Result<Answer> {
    let value = match request {
        Request::Movie => movie(session)?,
        Request::Scene { root, moment, zoom } => scene(&session.document, &root, &moment, zoom)?,
        Request::Warnings { path } => texts(&edit::warnings(session.document.library(), &path)),
        Request::History => history(session, &[]),
        Request::Edit { path, edit } => {
            let warnings = session.edit(&path, &edit)?;
            history(session, &warnings)
        }
        Request::Undo => {
            session.document.undo()?;
            history(session, &[])
        }
        Request::Redo => {
            session.document.redo()?;
            history(session, &[])
        }
        Request::RemoveChange { index } => {
            session.document.remove_change(index)?;
            history(session, &[])
        }
        Request::SavePatch => match &session.args.patch {
            Some(file) => {
                session.save_patch(file)?;
                json!({"saved": file.to_string_lossy()})
            }
            None => return Ok(Answer::Download(session.document.patch_file().to_bytes())),
        },
        Request::SaveMovie => match &session.args.output {
            Some(file) => {
                session.save_movie(file)?;
                json!({"saved": file.to_string_lossy()})
            }
            None => return Ok(Answer::Download(session.movie_bytes()?.to_vec())),
        },
    };
    Ok(Answer::Json(value))
}

fn texts(warnings: &[Warning]) -> Value {
    warnings.iter().map(ToString::to_string).collect()
}

fn movie(session: &Session<'_>) -> Result<Value> {
    let document = &session.document;
    let (start, moment) = document.starting_point(&session.args.path)?;
    let selected =
        document.object_at(&start, &moment).ok().filter(|object| object.parent.is_some());
    let damage = document.damage().first().map(ToString::to_string);
    Ok(json!({
        "name": session.args.file.file_name().unwrap_or_default().to_string_lossy(),
        "output_name": session.output_name(),
        "background": info::background(document.library()).unwrap_or("#ffffff".into()),
        "frame_rate": document.movie().frame_rate(),
        "symbols": document.symbols(),
        "start": {
            "root": document.library().root(&start)?.path(),
            "frame": moment.frame,
            "holds": moment.holds,
            "selected": selected.map(|object| object.path),
        },
        "start_revision": session.start_revision,
        "damage": damage.as_slice(),
    }))
}

/// `warnings` are those of the edit that was just made.
fn history(session: &Session<'_>, warnings: &[Warning]) -> Value {
    let document = &session.document;
    let row = |change: &Change| json!({"text": change.to_string(), "path": change.path});
    json!({
        "revision": document.revision(),
        "changes": Value::from_iter(document.changes().iter().map(row)),
        "can_undo": document.can_undo(),
        "can_redo": document.can_redo(),
        "commands": commands::script(session),
        "warnings": texts(warnings),
    })
}

fn scene(document: &Document, root: &Path, moment: &Moment, zoom: f64) -> Result<Value> {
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
