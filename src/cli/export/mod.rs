//! `swfgeom export`

mod common;
mod destination;
mod timeline;

use anyhow::{Result, ensure};
use swfgeom::export::Target;

use super::open::is_standard_stream;
use super::values::Usage;
use common::CommonArgs;
use timeline::TimelineArgs;

/// Take the timelines and art to another engine
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  swfgeom export hud.swf --to json -o hud
  swfgeom export hud.swf Radar: --to json --art png --scale 2 --for phaser -o radar
  swfgeom export hud.swf --to godot --stops -o hud-godot")]
pub struct Export {
    /// What to write
    #[arg(long, value_enum)]
    to: To,
    #[command(flatten)]
    common: CommonArgs,
    #[command(flatten)]
    timeline: TimelineArgs,
}

#[derive(clap::ValueEnum, Clone, Copy)]
enum To {
    /// timeline.json
    Json,
    /// A Godot 4 project
    Godot,
}

impl Export {
    pub fn run(&self) -> Result<()> {
        ensure!(
            !is_standard_stream(&self.common.output),
            Usage("an export is a folder, not standard output".into())
        );
        match self.to {
            To::Json => self.timeline.run(Target::Json, &self.common),
            To::Godot => self.timeline.run(Target::Godot, &self.common),
        }
    }
}
