//! `swfgeom list`

use std::path::Path;

use anyhow::Result;
use swfgeom::edit;
use swfgeom::format::{FoundMatrix, Owner, Paint};

use super::batch::{Batch, Report};
use super::open::{ReadArgs, name_of};
use super::output::rows::{Encoder, Row};
use super::output::table::Table;
use super::output::terminal::{self, BOLD};
use super::output::{Format, OutputArgs};

/// List every MATRIX record, in file order
///
/// Offsets count in the uncompressed file, its 8-byte header included. A folder is searched for
/// movies by their signature.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  swfgeom list hud.swf
  swfgeom list interface/ --format jsonl > matrices.jsonl")]
pub struct List {
    #[command(flatten)]
    batch: Batch,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    read: ReadArgs,
}

impl List {
    pub fn run(&self) -> Result<()> {
        let (encoder, output) = self.output.start();
        self.batch.run(output, |file| self.report(file, &encoder))
    }

    fn report(&self, file: &Path, encoder: &Encoder) -> Result<Report> {
        let movie = self.read.movie(file)?;
        let name = file.to_string_lossy();
        let mut rows = Vec::new();
        let mut table =
            Table::new(&[">offset", "address", "role", ">a", ">b", ">c", ">d", ">tx", ">ty"]);
        let irregularities = movie.scan(|found| {
            let owner = OwnerFields::of(&found);
            if self.output.format == Format::Table {
                let numbers = self.output.unit.show_matrix(found.record.matrix().to_matrix());
                table.push(
                    [found.offset.to_string(), owner.address, owner.role.into()]
                        .into_iter()
                        .chain(numbers),
                );
            } else {
                encoder.row(&mut rows, |row| fields(row, &name, &found, &owner));
            }
        });
        if self.output.format == Format::Table {
            terminal::line(&mut rows, BOLD.underline(), name_of(file));
            table.write(&mut rows);
        }
        Ok(Report { rows, warnings: self.read.judge(file, &irregularities)? })
    }
}

/// The output fields that say what a matrix belongs to.
#[derive(Default)]
struct OwnerFields {
    role: &'static str,
    /// The path that `edit` takes to change this matrix.
    address: String,
    /// The symbol that contains the matrix, or `None` for the main timeline.
    symbol: Option<u16>,
    frame: Option<u32>,
    depth: Option<u16>,
    /// The character or the bitmap that the matrix places.
    character: Option<u16>,
}

impl OwnerFields {
    fn of(found: &FoundMatrix) -> Self {
        let mut fields = Self::default();
        if let Some(path) = edit::address(found) {
            fields.address = path.to_string();
            fields.frame = path.steps.first().and_then(|step| step.frame);
        }
        match found.owner {
            Owner::Placement { sprite, depth, character, .. } => {
                fields.role = "place";
                fields.symbol = sprite;
                fields.depth = Some(depth);
                fields.character = character;
            }
            Owner::ButtonRecord { button, depth, character, .. } => {
                fields.role = "button";
                fields.symbol = Some(button);
                fields.depth = Some(depth);
                fields.character = Some(character);
            }
            Owner::Text { text, .. } => {
                fields.role = "text";
                fields.symbol = Some(text);
            }
            Owner::Fill { shape, style, .. } => {
                fields.role = match style.paint {
                    Paint::Bitmap(_) => "bitmap",
                    Paint::Linear => "linear",
                    Paint::Radial => "radial",
                    _ => "focal",
                };
                fields.symbol = Some(shape);
                if let Paint::Bitmap(id) = style.paint {
                    fields.character = Some(id);
                }
            }
            _ => {}
        }
        fields
    }
}

fn fields(row: &mut Row<'_>, file: &str, found: &FoundMatrix, owner: &OwnerFields) {
    let matrix = found.record.matrix();
    row.text("file", Some(file))
        .whole("offset", Some(found.offset))
        .whole("size", Some(found.record.size()))
        .raw_matrix("raw", matrix.to_raw())
        .matrix("matrix", matrix.to_matrix())
        .text("tag", Some(found.tag_name()))
        .text("role", Some(owner.role))
        .path("address", &owner.address)
        .whole("symbol", Some(owner.symbol.unwrap_or(0)))
        .whole("frame", owner.frame)
        .whole("depth", owner.depth)
        .whole("character", owner.character);
}
