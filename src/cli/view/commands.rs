//! The shell commands that give the same movie as the page's edits.

use super::session::Session;
use crate::cli::edit;
use crate::cli::output::terminal::shell_words;

const NEEDS_PATCH: &str =
    "# No `swfgeom edit` makes one of these steps. Save the patch, and use `swfgeom apply`.\n";

/// A subcommand, and its arguments after the movie.
struct Command {
    name: &'static str,
    arguments: Vec<String>,
}

/// The commands as text, one to a line.
///
/// They start from the files as they are on the disk now. Saving changes those files, so an edit
/// that is in the saved patch is left to `apply`, and a replaced movie is read from its backup.
pub fn script(session: &Session<'_>) -> String {
    let Some(commands) = commands(session) else { return NEEDS_PATCH.into() };
    let args = session.args;
    let output = args
        .output
        .as_ref()
        .map_or(session.editor.output_name(), |file| file.display().to_string());
    let mut script = String::new();
    for (index, command) in commands.into_iter().enumerate() {
        let is_first = index == 0;
        let input =
            if is_first { session.original_file.display().to_string() } else { output.clone() };
        let mut words = vec![command.name.into(), input];
        words.extend(command.arguments);
        if args.force {
            words.push("--force".into());
        }
        if is_first {
            words.extend(["-o".into(), output.clone()]);
        } else {
            words.push("--in-place".into());
        }
        script += &format!("swfgeom {}\n", shell_words(&words));
    }
    script
}

/// Goes back through the history until it meets a revision that a patch file holds. Returns `None`
/// if a step on the way is not an edit.
fn commands(session: &Session<'_>) -> Option<Vec<Command>> {
    let mut commands = Vec::new();
    for revision in session.editor.document.revisions().rev() {
        if let Some((_, file)) = session.patch_files.iter().rfind(|(saved, _)| *saved == revision) {
            commands.push(Command { name: "apply", arguments: vec![file.display().to_string()] });
            break;
        }
        for (path, edit) in session.editor.edits.get(&revision)?.iter().rev() {
            let mut arguments = edit::to_words(path, edit)?;
            arguments.extend(session.args.open.to_flags());
            commands.push(Command { name: "edit", arguments });
        }
    }
    commands.reverse();
    Some(commands)
}
