//! `swfgeom find`

use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, Result};
use swfgeom::document::{Found, NamePattern, Showing};
use swfgeom::{Document, Library};

use super::batch::{Batch, Report};
use super::open::{ReadArgs, name_of};
use super::output::rows::Encoder;
use super::output::table::{self, Table};
use super::output::terminal::{self, BOLD, DIM};
use super::output::{Format, OutputArgs, shell};
use super::select;

/// In the table, a long text is cut to this many columns.
const MAX_TEXT_WIDTH: usize = 40;
/// Below other rows, more empty symbols than this are summed up in one line.
const MAX_EMPTY_SYMBOLS: usize = 2;

/// What the table says about an object that does not show.
pub const REMARKS: [(Showing, &str); 4] = [
    (Showing::Hidden, "does not show, even with --reveal"),
    (Showing::Mask, "a mask, which is never drawn"),
    (Showing::Empty, "empty on all frames"),
    (Showing::Imported, "its art is in another file"),
];

/// Search instance names, symbol names and texts, on every frame of every symbol
///
/// Each row has the flags with which `tree`, `draw` and `edit` show the object. Give it a game's
/// whole interface folder to learn which file holds something.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  swfgeom find hud.swf stamina
  swfgeom find interface/ \"level*up\"")]
pub struct Find {
    #[command(flatten)]
    batch: Batch,
    /// What to look for, in any case; `*` matches anything
    #[arg(required = true)]
    text: String,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    read: ReadArgs,
}

impl Find {
    pub fn run(&self) -> Result<()> {
        let (encoder, output) = self.output.start();
        let has_rows = AtomicBool::new(false);
        self.batch.run(output, |file| {
            let report = self.report(file, &encoder)?;
            has_rows.fetch_or(!report.rows.is_empty(), Ordering::Relaxed);
            Ok(report)
        })?;
        if !has_rows.into_inner() {
            terminal::note(format_args!("no name or text has `{}` in it", self.text));
        }
        Ok(())
    }

    fn report(&self, file: &Path, encoder: &Encoder) -> Result<Report> {
        let library = Library::new(self.read.movie(file)?);
        let warnings = self.read.judge(file, &library.irregularities())?;
        let pattern = NamePattern::new(&self.text);
        let found = Document::from(library).find(&pattern).with_context(|| name_of(file))?;
        let mut rows = Vec::new();
        if self.output.format == Format::Table {
            write_table(file, &found, &mut rows);
            return Ok(Report { rows, warnings });
        }
        for found in &found {
            encoder.row(&mut rows, |row| {
                row.text("file", Some(&file.to_string_lossy()))
                    .path("path", &found.path.to_string())
                    .value("flags", select::to_flags(&found.moment))
                    .text("kind", Some(found.kind.name()))
                    .text("matched", Some(found.matched.name()))
                    .text("text", Some(&found.text))
                    .text("showing", Some(found.showing.name()));
            });
        }
        Ok(Report { rows, warnings })
    }
}

fn write_table(file: &Path, found: &[Found], bytes: &mut Vec<u8>) {
    if found.is_empty() {
        return;
    }
    let mut table = Table::new(&["kind", "match", "path and flags"]);
    let (others, empty) = found.split_at(found.partition_point(|found| !found.is_empty_symbol()));
    let is_summed_up = !others.is_empty() && empty.len() > MAX_EMPTY_SYMBOLS;
    for found in if is_summed_up { others } else { found } {
        let mut words = vec![found.path.to_string()];
        words.extend(select::to_flags(&found.moment));
        table.push([
            found.kind.to_string(),
            format!("{}: {}", found.matched.name(), table::truncate(&found.text, MAX_TEXT_WIDTH)),
            shell::words(&words) + &remark(found.showing),
        ]);
    }
    terminal::line(bytes, BOLD.underline(), name_of(file));
    table.write(bytes);
    if is_summed_up {
        let summary = format!(
            "and {} empty symbols that nothing places, such as {}; --format csv lists them",
            empty.len(),
            empty[0].text
        );
        terminal::line(bytes, DIM, summary);
    }
}

/// Says why an object does not show. It is a shell comment, so the row can still be pasted.
fn remark(showing: Showing) -> String {
    match REMARKS.iter().find(|(reason, _)| *reason == showing) {
        Some((_, remark)) => format!("  # {remark}"),
        None => String::new(),
    }
}
