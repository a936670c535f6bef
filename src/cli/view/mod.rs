//! `swfgeom view`: a page, served from the binary, for placing things by eye.

mod commands;
mod guard;
mod http;
mod legacy;
mod recovery;
mod requests;
mod routes;
mod session;
mod signals;

use std::io::Write;
use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};
use std::thread;

use anyhow::{Context, Result};
use swfgeom::scene::Path;

use super::art::ArtArgs;
use super::open::{OpenArgs, name_of};
use super::output::terminal;
use super::{files, save};
use guard::Guard;
use session::Session;
use signals::Signals;

/// Look at a movie in the browser, drag things, and save the patch
///
/// The page is served on 127.0.0.1 and needs no network. It saves through the browser's downloads,
/// or to the files that are named here. Like `draw`, it reads Scaleform's images beside the movie.
/// Ctrl+C keeps unsaved edits in a patch beside the movie.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  swfgeom view hud.swf
  swfgeom view hud.swf --patch my-mod.toml -o modded.swf")]
pub struct View {
    /// A SWF or GFX file; `-` is standard input
    file: PathBuf,
    /// Start at this object or symbol
    #[arg(default_value = "/", hide_default_value = true)]
    path: Path,
    /// Start from this patch if it exists, and save the patch there
    #[arg(long, value_name = "PATCH.toml")]
    patch: Option<PathBuf>,
    /// Save the edited movie there
    #[arg(long, short, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Allow saving the movie even though it is damaged
    #[arg(long)]
    force: bool,
    /// The port to listen on [default: any that is free]
    #[arg(long, default_value_t = 0, hide_default_value = true)]
    port: u16,
    /// Only print the address
    #[arg(long)]
    no_open: bool,
    #[command(flatten)]
    art: ArtArgs,
    #[command(flatten)]
    open: OpenArgs,
}

impl View {
    pub fn run(&self) -> Result<()> {
        if let Some(patch) = &self.patch {
            files::protect(patch, [&self.file])?;
            if let Some(output) = &self.output {
                save::check_separate(output, patch)?;
            }
        }
        if let Some(output) = &self.output {
            save::check_not_wrapper(output)?;
        }
        let session = Session::open(self)?;
        // A wrong path is reported here, and not first in the browser.
        session.editor.document.starting_point(&self.path).with_context(|| name_of(&self.file))?;

        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, self.port))
            .with_context(|| format!("cannot listen on port {}", self.port))?;
        let guard = Guard::new(listener.local_addr()?.port())?;
        let signals = Signals::catch().context("cannot watch for Ctrl+C")?;
        let address = guard.address();
        writeln!(std::io::stdout(), "{address}")?;
        if !self.no_open
            && let Err(error) = open::that_detached(&address)
        {
            terminal::warning(format_args!(
                "cannot open a browser ({error}); open that address yourself"
            ));
        }
        terminal::note("Ctrl+C ends it");
        let session = Mutex::new(session);
        let recover = || {
            // The lock waits for a save that is under way, and keeps another from starting.
            let session = session.lock().unwrap_or_else(PoisonError::into_inner);
            recovery::save_unsaved_edits(&session);
            session
        };
        thread::scope(|scope| {
            scope.spawn(|| signals.exit_after(recover));
            http::serve(&listener, &guard, |request| routes::route(&request, &session));
        });
        Ok(())
    }
}
