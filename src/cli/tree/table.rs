//! The table of `tree`. On a terminal it is cut to 100 columns; in a pipe or a file, never.

use std::io::{self, IsTerminal};

use anstyle::Style;
use swfgeom::format::Kind;

use super::Entry;
use crate::cli::output::Unit;
use crate::cli::output::table::{Table, number};
use crate::cli::output::terminal::DIM;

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

    pub fn push(&mut self, entry: &Entry<'_>, bytes: &mut Vec<u8>) {
        const HEADINGS: [&str; 11] = [
            ">frame", "object", "kind", ">x", ">y", ">width", ">height", ">scale", ">rot", ">skew",
            "notes",
        ];
        let object = entry.object;
        let name = if self.whole_paths { entry.path.into() } else { indented(entry) };
        let placement = self.unit.show_placement(object.world().into(), entry.bounds, 1);
        let cells = [entry.root_frame.to_string(), name, object.kind().to_string()]
            .into_iter()
            .chain(placement)
            .chain([notes(entry)]);
        let skipped = self.skipped_columns();
        let style = if object.name().is_some() { Style::new() } else { DIM };
        let page = self.page.get_or_insert_with(|| Table::new(&HEADINGS[skipped..]));
        page.push_styled(style, cells.skip(skipped));
        self.rows += 1;
        if self.rows.is_multiple_of(ROWS_PER_PAGE) {
            self.flush(bytes);
        }
    }

    /// The first column, the frame, is left out unless there are several frames.
    fn skipped_columns(&self) -> usize {
        if self.with_frames { 0 } else { 1 }
    }

    pub fn flush(&mut self, bytes: &mut Vec<u8>) {
        if let Some(mut page) = self.page.take() {
            if io::stdout().is_terminal() {
                // A whole path is there to be copied, so it is never cut.
                let name_column = 1 - self.skipped_columns();
                page.fit(WIDTH, if self.whole_paths { None } else { Some(name_column) });
            }
            page.write(bytes);
        }
    }
}

fn indented(entry: &Entry<'_>) -> String {
    let step = entry.object.track().map(|track| track.step().to_string());
    let step = step.unwrap_or_else(|| entry.path.into());
    match entry.level {
        level @ ..=MAX_INDENT_LEVEL => format!("{:indent$}{step}", "", indent = 2 * level),
        level => {
            format!("{:>indent$} {step}", format!("({level})"), indent = 2 * MAX_INDENT_LEVEL + 1)
        }
    }
}

fn notes(entry: &Entry<'_>) -> String {
    let object = entry.object;
    let symbol = object.symbol();
    let mut notes = Vec::new();
    if object.clip_depth().is_some() {
        notes.push("mask".into());
    }
    if object.key().is_some_and(|key| !key.visible()) {
        notes.push("hidden".into());
    }
    let alpha = object.color().alpha();
    if alpha != 1.0 {
        notes.push(format!("alpha {}", number(alpha, 2)));
    }
    if object.kind() == Kind::Sprite && symbol.frames() > 1 {
        notes.push(format!("{}/{}", object.frame().unwrap_or(1), symbol.frames()));
    }
    if let Some(name) = symbol.name().or_else(|| object.key()?.imported_name()) {
        notes.push(name.to_string());
    }
    if let Some(scripted) = &entry.scripted {
        notes.extend(scripted.note());
    }
    notes.join(" ")
}
