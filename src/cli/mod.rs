//! The commands, and how their failures reach the user.

mod apply;
pub mod art;
mod at;
mod batch;
mod bounds;
mod calc;
mod changes;
mod diff;
mod draw;
pub mod edit;
mod export;
pub mod files;
mod folder;
pub mod info;
mod list;
mod manuals;
pub mod open;
pub mod output;
mod parallel;
pub mod save;
mod select;
mod stage;
mod tree;
mod values;
mod view;

use std::io;
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use swfgeom::notation;

use output::terminal;

/// See where everything is in a Flash (SWF) or Scaleform (GFX) file, move it, and export it
#[derive(Parser)]
#[command(name = "swfgeom", version, max_term_width = 100, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

const EXAMPLES: &str = "\
Examples:
  swfgeom tree hud.swf                                       where every object is on frame 1
  swfgeom view hud.swf                                       look, drag and save in the browser
  swfgeom edit hud.swf hud/health --move 40,0 -o moved.swf   move one thing
  swfgeom export hud.swf --to godot -o project               take it to another engine

A path names an object: `hud/health` by instance names, `@3` by depth, `Chicken:` or `12:` for a
symbol instead of the main timeline. `swfgeom COMMAND --help` has more.";

#[derive(Subcommand)]
enum Command {
    Tree(tree::Tree),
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

/// A failure that has been explained already.
#[derive(Debug, thiserror::Error)]
#[error("failed")]
struct Reported;

pub fn main() -> ExitCode {
    let result = match Cli::parse().command {
        Command::Tree(command) => command.run(),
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
        Err(error) => {
            if !error.is::<Reported>() {
                terminal::error(describe(&error));
            }
            let mistyped = error.downcast_ref::<notation::Error>();
            mistyped.inspect(|error| terminal::point_at(&error.text, error.span.clone()));
            ExitCode::from(if mistyped.is_some() || error.is::<values::Usage>() { 2 } else { 1 })
        }
    }
}

/// The reader, say `head`, has had enough.
fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}

/// The error with all its causes, and the flag that raises a limit.
pub fn describe(error: &anyhow::Error) -> String {
    match error.chain().find_map(open::flag_for) {
        Some(flag) => format!("{error:#}; {flag} raises it"),
        None => format!("{error:#}"),
    }
}
