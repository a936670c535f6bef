//! The routes of version 0.1, such as `api/scene` and `api/edit`, for programs that use them.
//!
//! Each is translated to a typed request, and the keys of its answer are put in camel case.

use anyhow::{Context, Result, bail};
use serde::Deserialize;
use serde_json::{Value, json};
use swfgeom::Moment;
use swfgeom::notation::Notation;
use swfgeom::viewer::{Answer, Request};

use super::requests;
use super::session::Session;
use crate::cli::edit::EditArgs;

#[derive(Deserialize)]
struct SceneArguments {
    root: swfgeom::Path,
    frame: u64,
    /// Each is written `PATH=FRAME`.
    holds: Vec<String>,
    stops: Option<bool>,
    zoom: Option<f64>,
}

#[derive(Deserialize)]
struct EditArguments {
    /// The arguments of `swfgeom edit`, without the file.
    words: Vec<String>,
}

pub fn answer(session: &mut Session<'_>, route: &str, arguments: Value) -> Result<Answer> {
    let mut answer = requests::answer(session, translate(route, arguments)?)?;
    requests::add_commands(session, &mut answer);
    if let Answer::Json(value) | Answer::History(value) = &mut answer {
        camel_case_keys(value);
        if let Some(Value::Array(holds)) = value.pointer_mut("/start/holds") {
            for hold in holds {
                *hold = json!([hold["path"], hold["frame"].to_string()]);
            }
        }
    }
    Ok(answer)
}

fn translate(route: &str, arguments: Value) -> Result<Request> {
    Ok(match route {
        "movie" => Request::Movie,
        "history" => Request::History,
        "undo" => Request::Undo,
        "redo" => Request::Redo,
        "save-patch" => Request::SavePatch,
        "save-movie" => Request::SaveMovie,
        "warnings" => {
            let path = arguments["path"].as_str().context("a path is needed")?;
            Request::Warnings { path: path.parse()? }
        }
        "scene" => {
            let scene: SceneArguments = serde_json::from_value(arguments)?;
            let mut moment = Moment::at(scene.frame).with_stops(scene.stops.unwrap_or(false));
            for hold in scene.holds {
                moment.holds.push(hold.parse()?);
            }
            Request::WholeScene { root: scene.root, moment, zoom: scene.zoom.unwrap_or(1.0) }
        }
        "edit" => {
            let EditArguments { words } = serde_json::from_value(arguments)?;
            let (path, args) = EditArgs::from_words(&words)?;
            Request::Edit { path, edit: Box::new(args.to_edit(Notation::default())?) }
        }
        _ => bail!("there is no route `{route}`"),
    })
}

fn camel_case_keys(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(camel_case_keys),
        Value::Object(fields) => {
            for (key, mut field) in std::mem::take(fields) {
                camel_case_keys(&mut field);
                fields.insert(camel_case(&key), field);
            }
        }
        _ => {}
    }
}

fn camel_case(snake_case: &str) -> String {
    let mut words = snake_case.split('_');
    let mut name = words.next().unwrap_or_default().to_owned();
    for word in words {
        let mut letters = word.chars();
        name.extend(letters.next().map(|first| first.to_ascii_uppercase()));
        name.extend(letters);
    }
    name
}
