//! `swfgeom export`

mod common;
pub mod destination;
mod sheet;
mod sheet_report;
mod timeline;

use anyhow::{Result, ensure};
use swfgeom::export::Target;

use super::open::is_standard_stream;
use super::values::Usage;
use common::CommonArgs;
use sheet::SheetArgs;
use timeline::TimelineArgs;

/// Take the timelines and art to another engine, or bake a sprite sheet
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  swfgeom export hud.swf Radar: --to sheet --scale 2 --point sweep -o radar-sheet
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
    #[command(flatten)]
    sheet: SheetArgs,
}

#[derive(clap::ValueEnum, Clone, Copy)]
enum To {
    /// timeline.json
    Json,
    /// A Godot 4 project
    Godot,
    /// A sprite sheet for PixiJS, Phaser and Godot, with filters, masks and blends baked in
    Sheet,
}

impl Export {
    pub fn run(&self) -> Result<()> {
        ensure!(
            !is_standard_stream(&self.common.output),
            Usage("an export is a folder, not standard output".into())
        );
        if matches!(self.to, To::Sheet) {
            ensure!(
                self.timeline == TimelineArgs::default(),
                Usage(
                    "the flags under \"JSON and Godot\" in --help do not go with --to sheet; \
                     for the size of a sheet, use --scale instead of --zoom"
                        .into()
                )
            );
        } else {
            ensure!(
                self.sheet == SheetArgs::default(),
                Usage(
                    "--point, --all-symbols, --label, --frames, --off-stage, --page-size and \
                     --padding go with --to sheet"
                        .into()
                )
            );
        }
        match self.to {
            To::Sheet => self.sheet.run(&self.common),
            To::Json => self.timeline.run(Target::Json, &self.common),
            To::Godot => self.timeline.run(Target::Godot, &self.common),
        }
    }
}
