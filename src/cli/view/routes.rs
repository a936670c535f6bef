//! The page's files, and the calls that it makes.

use std::sync::mpsc::{self, Receiver, Sender};

use anyhow::{Result, bail};
use serde_json::{Value, json};
use swfgeom::draw::Artist;

use super::answers;
use super::http::{Request, Response};
use super::session::Session;

macro_rules! page {
    ($($name:literal)*) => { &[$(($name, include_bytes!(concat!("page/", $name)))),*] };
}

const PAGE: &[(&str, &[u8])] = page!(
    "index.html" "style.css" "stage.css" "panels.css" "icon.svg" "camera.js" "changes.js" "dom.js"
    "gestures.js" "inspector.js" "keys.js" "library.js" "list.js" "main.js" "matrix.js" "overlay.js"
    "screens.js" "snapping.js" "stage.js" "store.js" "timeline.js" "tree.js"
);

pub struct Call {
    name: String,
    arguments: Value,
    reply: Sender<Response>,
}

/// Files are answered at once. Calls queue up for the thread that owns the session.
pub fn route(request: Request, calls: &Sender<Call>) -> Response {
    if let Some(name) = request.path.strip_prefix("api/").filter(|_| request.is_post) {
        let Ok(arguments) = serde_json::from_slice(&request.body) else {
            return Response::text(400, "a call takes JSON");
        };
        let (reply, answer) = mpsc::channel();
        let _ = calls.send(Call { name: name.into(), arguments, reply });
        return answer.recv().unwrap_or_else(|_| Response::text(503, "swfgeom is ending"));
    }
    let name = if request.path.is_empty() { "index.html" } else { &request.path };
    let content_type = match name.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css",
        Some("svg") => "image/svg+xml",
        _ => "text/javascript",
    };
    let file = PAGE.iter().find(|(known, _)| *known == name && !request.is_post);
    file.map_or_else(
        || Response::text(404, "there is no such page"),
        |&(_, body)| Response { status: 200, content_type, body: body.into() },
    )
}

pub fn answer_calls(mut session: Session<'_>, inbox: &Receiver<Call>) -> Result<()> {
    loop {
        // One artist serves until the movie changes, so playback reads no art twice.
        let artist = session.args.art.artist(session.library(), &session.args.file)?;
        let change = loop {
            let call = inbox.recv()?;
            if matches!(call.name.as_str(), "edit" | "undo" | "redo") {
                break call;
            }
            call.finish(look(&session, &artist, &call));
        };
        drop(artist);
        let done = match change.name.as_str() {
            "edit" => {
                answers::words(&change.arguments["words"]).and_then(|words| session.edit(words))
            }
            "undo" => session.undo(),
            _ => session.redo(),
        };
        change.finish(done.map(|()| json(&answers::history(&session))));
    }
}

fn look(
    session: &Session<'_>,
    artist: &Artist<'_>,
    Call { name, arguments, .. }: &Call,
) -> Result<Response> {
    let download = |bytes: Vec<u8>| Response {
        status: 200,
        content_type: "application/octet-stream",
        body: bytes.into(),
    };
    let saved = |name: String| json(&json!({"saved": name}));
    Ok(match name.as_str() {
        "movie" => json(&answers::movie(session)?),
        "history" => json(&answers::history(session)),
        "scene" => json(&answers::scene(session.library(), artist, arguments)?),
        "warnings" => json(&answers::warnings(session.library(), arguments)?),
        "save-patch" => session
            .save_patch()?
            .map_or_else(|| download(session.patch().to_string().into()), saved),
        "save-movie" => match (session.movie()?, &session.args.output) {
            (movie, Some(file)) => saved(session.save_movie(&movie, file)?),
            (movie, None) => download(movie.as_bytes().into()),
        },
        _ => bail!("there is no call `{name}`"),
    })
}

fn json(value: &Value) -> Response {
    Response {
        status: 200,
        content_type: "application/json",
        body: value.to_string().into_bytes().into(),
    }
}

impl Call {
    fn finish(&self, result: Result<Response>) {
        let _ = self
            .reply
            .send(result.unwrap_or_else(|error| Response::text(422, crate::cli::describe(&error))));
    }
}
