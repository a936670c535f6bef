//! `swfgeom completions` and `swfgeom man`

use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, Result};

use super::described_commands;

/// Print a script that completes commands and flags in a shell
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  swfgeom completions bash > ~/.local/share/bash-completion/completions/swfgeom
  swfgeom completions powershell | Out-String | Invoke-Expression")]
pub struct Completions {
    shell: clap_complete::Shell,
}

impl Completions {
    pub fn run(&self) -> Result<()> {
        // The generator panics if it writes to a closed pipe, so it writes to memory first.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut described_commands(), "swfgeom", &mut script);
        Ok(io::stdout().write_all(&script)?)
    }
}

/// Print the man page, or write one for each command
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  swfgeom man -o ~/.local/share/man/man1")]
pub struct Man {
    /// Write all pages into this folder
    #[arg(long, short, value_name = "DIR")]
    output: Option<PathBuf>,
}

impl Man {
    pub fn run(&self) -> Result<()> {
        let Some(folder) = &self.output else {
            return Ok(clap_mangen::Man::new(described_commands()).render(&mut io::stdout())?);
        };
        fs::create_dir_all(folder)
            .and_then(|()| clap_mangen::generate_to(described_commands(), folder))
            .with_context(|| format!("{}: cannot write there", folder.display()))
    }
}
