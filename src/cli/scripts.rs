//! `swfgeom scripts`

use anyhow::Result;

/// Say which objects the movie's scripts move, scale or fade
#[derive(clap::Args)]
pub struct Scripts {}

impl Scripts {
    pub fn run(&self) -> Result<()> {
        Ok(())
    }
}
