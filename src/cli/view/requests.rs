//! What the server adds to the editor's answers: saving to the disk, and the shell commands.

use anyhow::{Context, Result};
use serde_json::{Value, json};
use swfgeom::viewer::{Answer, Request};

use super::commands;
use super::session::Session;

pub fn answer_json(session: &mut Session<'_>, request: Value) -> Result<Answer> {
    let request = serde_json::from_value(request).context("the request is not valid")?;
    // The commands grow with every edit, so they are only sent when the history is asked for.
    let wants_commands = matches!(request, Request::History);
    let mut answer = answer(session, request)?;
    if wants_commands {
        add_commands(session, &mut answer);
    }
    Ok(answer)
}

/// Fills in the shell commands, if this answer is the history.
pub fn add_commands(session: &Session<'_>, answer: &mut Answer) {
    if let Answer::History(history) = answer {
        history["commands"] = commands::script(session).into();
    }
}

pub fn answer(session: &mut Session<'_>, request: Request) -> Result<Answer> {
    let saved = |file: &std::path::Path| Answer::Json(json!({"saved": file.to_string_lossy()}));
    if let Request::SavePatch = request {
        let Some(file) = &session.args.patch else {
            session.mark_patch_saved();
            return Ok(session.editor.answer(request)?);
        };
        session.save_patch(file)?;
        return Ok(saved(file));
    }
    if let Request::SaveMovie = request {
        let Some(file) = &session.args.output else {
            return Ok(Answer::Download(session.movie_bytes()?.to_vec()));
        };
        session.save_movie(file)?;
        return Ok(saved(file));
    }
    if let Request::AnalyzeScripts = request {
        // If no thread can be started, the first request that needs the analysis makes it.
        let _ = std::thread::Builder::new().spawn(session.editor.script_analysis_job());
        return Ok(Answer::Json(Value::Null));
    }
    Ok(session.editor.answer(request)?)
}
