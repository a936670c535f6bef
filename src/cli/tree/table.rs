//! The table of `tree`. On a terminal it is cut to 100 columns; in a pipe or a file, never.

use std::io::{self, IsTerminal};

use anstyle::Style;
use swfgeom::format::Kind;

use super::Entry;
use crate::cli::output::table::{Table, push_integer, push_number, push_spaces};
use crate::cli::output::terminal::DIM;
use crate::cli::output::{Output, Unit};

const WIDTH: usize = 100;
/// Deeper objects are indented no further, and show their level as a number instead.
const MAX_INDENT_LEVEL: usize = 9;
/// Rows are aligned in pages, so that a huge scene need not be held as text.
const ROWS_PER_PAGE: usize = 50_000;

pub(super) struct TreeTable {
    unit: Unit,
    with_frames: bool,
    whole_paths: bool,
    page: Option<Table>,
    rows: usize,
}

impl TreeTable {
    pub fn new(unit: Unit, with_frames: bool, whole_paths: bool) -> Self {
        Self { unit, with_frames, whole_paths, page: None, rows: 0 }
    }

    pub fn push(&mut self, entry: &Entry<'_>, output: &mut Output) -> io::Result<()> {
        const HEADINGS: [&str; 11] = [
            ">frame", "object", "kind", ">x", ">y", ">width", ">height", ">scale", ">rot", ">skew",
            "notes",
        ];
        let object = entry.object;
        let skipped = self.skipped_columns();
        let page = self.page.get_or_insert_with(|| Table::new(&HEADINGS[skipped..]));
        if self.with_frames {
            page.push_plain_cell(|text| push_integer(text, entry.root_frame));
        }
        if self.whole_paths {
            page.push_cell(|text| text.push_str(entry.path));
        } else {
            page.push_cell(|text| write_indented(entry, text));
        }
        page.push_plain_cell(|text| text.push_str(object.kind().name()));
        for measure in self.unit.placement(object.world().into(), entry.bounds) {
            page.push_plain_cell(|text| measure.write(text, 1));
        }
        page.push_cell(|text| write_notes(entry, text));
        page.end_row(if object.name().is_some() { Style::new() } else { DIM });
        self.rows += 1;
        if self.rows.is_multiple_of(ROWS_PER_PAGE) {
            self.flush(output)?;
        }
        Ok(())
    }

    /// The first column, the frame, is left out unless there are several frames.
    fn skipped_columns(&self) -> usize {
        if self.with_frames { 0 } else { 1 }
    }

    pub fn flush(&mut self, output: &mut Output) -> io::Result<()> {
        if let Some(mut page) = self.page.take() {
            if io::stdout().is_terminal() {
                // A whole path is there to be copied, so it is never cut.
                let name_column = 1 - self.skipped_columns();
                page.fit(WIDTH, if self.whole_paths { None } else { Some(name_column) });
            }
            page.print(output)?;
        }
        Ok(())
    }
}

fn write_indented(entry: &Entry<'_>, text: &mut String) {
    if entry.level <= MAX_INDENT_LEVEL {
        push_spaces(text, 2 * entry.level);
    } else {
        let level = format!("({}) ", entry.level);
        push_spaces(text, (2 * (MAX_INDENT_LEVEL + 1)).saturating_sub(level.len()));
        text.push_str(&level);
    }
    text.push_str(entry.step);
}

/// Appends the notes on an object, separated by spaces.
fn write_notes(entry: &Entry<'_>, text: &mut String) {
    let object = entry.object;
    let symbol = object.symbol();
    let key = object.key();
    let start = text.len();
    if object.clip_depth().is_some() {
        text.push_str("mask ");
    }
    if key.is_some_and(|key| !key.visible()) {
        text.push_str("hidden ");
    }
    let alpha = object.color().alpha();
    if alpha != 1.0 {
        text.push_str("alpha ");
        push_number(text, alpha, 2);
        text.push(' ');
    }
    if object.kind() == Kind::Sprite && symbol.frames() > 1 {
        push_integer(text, object.frame().unwrap_or(1));
        text.push('/');
        push_integer(text, symbol.frames());
        text.push(' ');
    }
    if let Some(name) = symbol.name().or_else(|| key?.imported_name()) {
        text.push_str(&name.decode());
        text.push(' ');
    }
    if let Some(note) = entry.scripted.as_ref().and_then(|scripted| scripted.note()) {
        text.push_str(&note);
        text.push(' ');
    }
    // The last note needs no space after it.
    if text.len() > start {
        text.pop();
    }
}
