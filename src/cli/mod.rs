//! The commands, and how their failures reach the user.
//!
//! The Python binding compiles this module too. It uses the public items to read and write files
//! as the command does, and has its own `crate::host`.

mod apply;
mod arguments;
pub mod art;
mod at;
mod batch;
mod bounds;
mod calc;
mod changes;
mod desktop;
mod diff;
mod draw;
mod edit;
pub mod export;
pub mod files;
mod find;
pub mod folder;
mod frames;
mod info;
mod list;
mod manuals;
pub mod open;
mod output;
pub mod parallel;
pub mod save;
mod scripts;
mod select;
mod stage;
mod tree;
mod values;
mod view;

use std::ffi::{OsStr, OsString};
use std::io;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use swfgeom::{LimitExceeded, format, notation, scene};

use output::terminal;

/// See where everything is in a Flash (SWF) or Scaleform (GFX) file, move it, and export it
#[derive(Parser)]
#[command(name = "swfgeom", version, max_term_width = 100, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

/// The exit code for a mistake in the command line.
const WRONG_USAGE: u8 = 2;

const EXAMPLES: &str = "\
Examples:
  swfgeom tree hud.swf                                       where every object is on frame 1
  swfgeom find interface/ stamina                            which file has it, and on which frame
  swfgeom view hud.swf                                       look, drag and save in the browser
  swfgeom edit hud.swf hud/health --move \"40,0\" -o out.swf   move one thing
  swfgeom export hud.swf --to godot -o project               take it to another engine

A path names an object: `hud/health` by instance names, `@3` by depth, `Chicken:` or `12:` for a
symbol instead of the main timeline. `swfgeom COMMAND --help` has more.

`swfgeom FILE` is short for `swfgeom view FILE`.";

// Defining the arguments of every command takes longer than reading a small movie.
#[derive(Subcommand)]
#[command(defer = true)]
enum Command {
    Tree(tree::Tree),
    Find(find::Find),
    Scripts(scripts::Scripts),
    Info(info::Info),
    List(list::List),
    Calc(calc::Calc),
    Edit(edit::Edit),
    Stage(stage::Stage),
    Diff(diff::Diff),
    Apply(apply::Apply),
    Draw(draw::Draw),
    At(at::At),
    Export(export::Export),
    View(view::View),
    Completions(manuals::Completions),
    Man(manuals::Man),
}

/// A failure whose message has been printed already.
#[derive(Debug, thiserror::Error)]
#[error("failed")]
struct Reported;

/// Returns the definition of the command line for help and manuals. A command's description is
/// deferred with its arguments, so it has to be copied into the list of commands.
fn described_commands() -> clap::Command {
    Cli::command().mut_subcommands(|command| {
        let mut complete = command.clone();
        complete.build();
        command.about(complete.get_about().cloned().unwrap_or_default())
    })
}

fn is_command(name: &OsStr) -> bool {
    name == "help" || Cli::command().find_subcommand(name).is_some()
}

/// Parses the command line. The error is a mistake in it, or the help that was asked for.
fn parse_arguments(arguments: Vec<OsString>) -> Result<Cli, clap::Error> {
    let mut definition = Cli::command();
    if arguments.get(1).is_none_or(|name| definition.find_subcommand(name).is_none()) {
        definition = described_commands();
    }
    let mut matches = definition.try_get_matches_from_mut(arguments)?;
    Cli::from_arg_matches_mut(&mut matches).map_err(|error| error.format(&mut definition))
}

pub fn main() -> ExitCode {
    let mut arguments = arguments::join_pairs(crate::host::arguments());
    arguments::remove_remark(&mut arguments);
    arguments::translate_help(&mut arguments);
    // A script that names a command must never wait for a key, even in a new console.
    let has_no_command = arguments.len() == 1 || desktop::starts_with_file(&arguments);
    let is_from_desktop = has_no_command && desktop::has_own_console();
    if is_from_desktop && arguments.len() == 1 {
        terminal::note("choose a movie to view; for the other commands, run swfgeom in a terminal");
        arguments.extend(desktop::choose_movie().map(OsString::from));
    }
    let code = run(arguments);
    if code != ExitCode::SUCCESS
        && let Some(hint) = arguments::quote_hint(crate::host::arguments())
    {
        terminal::note(hint);
    }
    if is_from_desktop && code != ExitCode::SUCCESS {
        desktop::wait_for_enter();
    }
    code
}

fn run(mut arguments: Vec<OsString>) -> ExitCode {
    if desktop::starts_with_file(&arguments)
        && let Err(error) = desktop::insert_view(&mut arguments)
    {
        return report_failure(&error);
    }
    let command = match parse_arguments(arguments) {
        Ok(cli) => cli.command,
        Err(message) => {
            // A failure to print cannot be reported.
            let _ = message.print();
            return if message.use_stderr() { WRONG_USAGE.into() } else { ExitCode::SUCCESS };
        }
    };
    let result = match command {
        Command::Tree(command) => command.run(),
        Command::Find(command) => command.run(),
        Command::Scripts(command) => command.run(),
        Command::Info(command) => command.run(),
        Command::List(command) => command.run(),
        Command::Calc(command) => command.run(),
        Command::Draw(command) => command.run(),
        Command::At(command) => command.run(),
        Command::View(command) => command.run(),
        Command::Export(command) => command.run(),
        Command::Edit(command) => command.run(),
        Command::Stage(command) => command.run(),
        Command::Diff(command) => command.run(),
        Command::Apply(command) => command.run(),
        Command::Completions(command) => command.run(),
        Command::Man(command) => command.run(),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => report_failure(&error),
    }
}

fn report_failure(error: &anyhow::Error) -> ExitCode {
    if !error.is::<Reported>() {
        terminal::error(describe(error));
    }
    if let Some(mistyped) = error.downcast_ref::<notation::Error>() {
        terminal::point_at(&mistyped.text, mistyped.span.clone());
        return ExitCode::from(WRONG_USAGE);
    }
    if let Some(hint) = arguments::backslash_hint(error, crate::host::arguments()) {
        terminal::note(hint);
    }
    if let Some(hint) = select::nested_label_hint(error) {
        terminal::note(hint);
    }
    if error.is::<values::Usage>() { ExitCode::from(WRONG_USAGE) } else { ExitCode::FAILURE }
}

/// Whether the program that reads our output, such as `head`, has stopped. That is no failure.
fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}

/// The error with all its causes. If it is about a limit, it names the flag that raises the limit.
pub fn describe(error: &anyhow::Error) -> String {
    if error.chain().filter_map(|cause| cause.downcast_ref()).any(files::is_in_use) {
        return format!(
            "{error:#}; another program has the file open, such as the game, a mod manager or an \
             editor. Close that program and try again"
        );
    }
    let exceeded = library_error(error).and_then(|error| error.limit());
    match exceeded.and_then(|exceeded| open::flag_for(exceeded.limit)) {
        Some(flag) => format!("{error:#}; {flag} raises it"),
        None => format!("{error:#}"),
    }
}

/// The cause of a failure, if it is a wrong path or frame.
fn scene_error(error: &anyhow::Error) -> Option<scene::Error> {
    match library_error(error)? {
        swfgeom::Error::Scene(cause) | swfgeom::Error::Edit(swfgeom::edit::Error::Scene(cause)) => {
            Some(cause)
        }
        _ => None,
    }
}

/// The cause of a failure as the library's own error, from whichever of its modules it came.
pub fn library_error(error: &anyhow::Error) -> Option<swfgeom::Error> {
    fn cause<E>(error: &anyhow::Error) -> Option<swfgeom::Error>
    where
        E: std::error::Error + Clone + Into<swfgeom::Error> + 'static,
    {
        error.chain().find_map(|cause| cause.downcast_ref::<E>()).cloned().map(Into::into)
    }
    use swfgeom::draw::animation;
    use swfgeom::sheet;
    match error.downcast_ref() {
        Some(sheet::Error::Scene(cause)) => return Some(cause.clone().into()),
        Some(sheet::Error::Draw(cause)) => return Some(cause.clone().into()),
        _ => {}
    }
    match error.downcast_ref() {
        Some(animation::Error::Scene(cause)) => return Some(cause.clone().into()),
        Some(animation::Error::Draw(cause)) => return Some(cause.clone().into()),
        _ => {}
    }
    cause::<swfgeom::Error>(error)
        .or_else(|| cause::<format::Error>(error))
        .or_else(|| cause::<scene::Error>(error))
        .or_else(|| cause::<swfgeom::edit::Error>(error))
        .or_else(|| cause::<swfgeom::draw::Error>(error))
        .or_else(|| cause::<swfgeom::export::Error>(error))
        .or_else(|| cause::<LimitExceeded>(error))
}
