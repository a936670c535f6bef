//! The shell commands that give the same movie as the page's edits.

use super::session::Session;
use crate::cli::edit;
use crate::cli::output::shell;

const NEEDS_PATCH: &str =
    "# No `swfgeom edit` makes one of these steps. Save the patch, and use `swfgeom apply`.\n";
const NEEDS_OTHER_NAME: &str = "# The name of a file or its folder has a $, %, ` or quotation \
    mark, which cmd.exe or PowerShell would change. Save the patch, and use `swfgeom apply`.\n";

/// A subcommand, and its arguments after the movie.
struct Command {
    name: &'static str,
    /// The object's path and the flags of an edit.
    edit_words: Vec<String>,
    /// The arguments that may be file names, which are quoted in another way.
    file_words: Vec<String>,
}

/// The commands as text, one to a line.
///
/// They start from the files as they are on the disk now. Saving changes those files, so an edit
/// that is in the saved patch is left to `apply`, and a replaced movie is read from its backup.
pub fn script(session: &Session<'_>) -> String {
    let Some(commands) = commands(session) else { return NEEDS_PATCH.into() };
    write_script(session, commands).unwrap_or_else(|| NEEDS_OTHER_NAME.into())
}

/// Returns `None` if a file name cannot be quoted.
fn write_script(session: &Session<'_>, commands: Vec<Command>) -> Option<String> {
    let args = session.args;
    let output = args
        .output
        .as_ref()
        .map_or(session.editor.output_name(), |file| file.display().to_string());
    let output = shell::literal(&output)?;
    let original = shell::literal(&session.original_file.to_string_lossy())?;
    let mut script = String::new();
    for (index, command) in commands.into_iter().enumerate() {
        let is_first = index == 0;
        let input = if is_first { &original } else { &output };
        let mut words = vec![command.name.into(), input.clone()];
        for word in &command.edit_words {
            words.push(shell::word(word).into());
        }
        for word in &command.file_words {
            words.push(shell::literal(word)?);
        }
        if args.force {
            words.push("--force".into());
        }
        if is_first {
            words.extend(["-o".into(), output.clone()]);
        } else {
            words.push("--in-place".into());
        }
        script += &format!("swfgeom {}\n", words.join(" "));
    }
    Some(script)
}

/// Goes back through the history until it meets a revision that a patch file holds. Returns `None`
/// if a step on the way is not an edit.
fn commands(session: &Session<'_>) -> Option<Vec<Command>> {
    let mut commands = Vec::new();
    for revision in session.editor.document.revisions().rev() {
        if let Some((_, file)) = session.patch_files.iter().rfind(|(saved, _)| *saved == revision) {
            let file_words = vec![file.display().to_string()];
            commands.push(Command { name: "apply", edit_words: Vec::new(), file_words });
            break;
        }
        for (path, edit) in session.editor.edits.get(&revision)?.iter().rev() {
            commands.push(Command {
                name: "edit",
                edit_words: edit::to_words(path, edit)?,
                file_words: session.args.open.to_flags(),
            });
        }
    }
    commands.reverse();
    Some(commands)
}
