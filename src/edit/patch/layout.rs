//! Which lines of a patch file hold the version, each change, and each key of a change.

use std::ops::{Range, RangeInclusive};

use toml::de::DeTable;

use super::encoding::Splice;
use super::source::{Line, Source};

/// The structure of a patch's text. All line numbers in it count from 0.
#[derive(Clone, Debug)]
pub(super) struct Layout {
    lines: Vec<Line>,
    /// The line ending that new lines get, which is that of the first line.
    line_ending: String,
    /// The `version` key.
    pub version: Option<Entry>,
    /// The `change` key, if the changes are written as `change = [{ ... }]`.
    pub inline_changes: Option<Entry>,
    /// The table of each change.
    pub tables: Vec<Table>,
}

/// A key with its value.
#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub key: String,
    pub lines: RangeInclusive<usize>,
}

/// The table of one change.
#[derive(Clone, Debug)]
pub(super) struct Table {
    /// The lines from `[[change]]` to the end of the last value.
    pub lines: RangeInclusive<usize>,
    pub entries: Vec<Entry>,
}

impl Layout {
    /// Finds the structure of a text that is known to be valid TOML.
    pub fn new(text: &str) -> Self {
        let source = Source::new(text);
        let document = DeTable::parse_recoverable(&source.toml).0.into_inner();
        let header = entries(&source, &document);
        let header_entry = |key: &str| header.iter().find(|entry| entry.key == key).cloned();

        let mut inline_changes = None;
        let mut tables = Vec::new();
        if let Some((key, changes)) = document.get_key_value("change") {
            // The span of an array of `[[change]]` tables starts before the key.
            if changes.span().start > key.span().start {
                inline_changes = header_entry("change");
            }
            for change in changes.get_ref().as_array().into_iter().flatten() {
                let Some(table) = change.get_ref().as_table() else { continue };
                let entries = entries(&source, table);
                let first = source.line_index(change.span().start);
                let last = entries.iter().map(|entry| *entry.lines.end()).max().unwrap_or(first);
                tables.push(Table { lines: first..=last, entries });
            }
        }

        let first_line = &source.lines[0];
        let line_ending = match &text[first_line.comment.end..first_line.whole.end] {
            "" => "\n".into(),
            ending => ending.into(),
        };
        let version = header_entry("version");
        Self { lines: source.lines, line_ending, version, inline_changes, tables }
    }

    /// Deletes everything but the comments from some lines.
    pub fn delete(&self, lines: RangeInclusive<usize>) -> Vec<Splice> {
        let mut splices = Vec::new();
        for line in &self.lines[lines] {
            if !line.comment.is_empty() {
                splices.push(deletion(line.code.start..line.comment.start));
            } else if !line.is_fence {
                splices.push(deletion(line.whole.clone()));
            }
        }
        splices
    }

    /// Deletes a table, and the blank line above it unless that now sets off a comment.
    pub fn delete_table(&self, table: &Table) -> Vec<Splice> {
        let mut splices = self.delete(table.lines.clone());
        let has_comment =
            self.lines[table.lines.clone()].iter().any(|line| !line.comment.is_empty());
        if let Some(above) = self.lines[..*table.lines.start()].last()
            && above.is_blank()
            && !has_comment
        {
            splices.push(deletion(above.whole.clone()));
        }
        splices
    }

    /// Replaces a key and its value with one line of code, and keeps the comments.
    pub fn replace(&self, entry: &Entry, code: String) -> Vec<Splice> {
        let (first, last) = entry.lines.clone().into_inner();
        let mut splices = self.delete(first + 1..=last);
        splices.push(Splice { range: self.lines[first].code.clone(), text: code });
        splices
    }

    /// Inserts a line of code below a key, with the same indentation.
    pub fn insert_below(&self, entry: &Entry, code: &str, text: &str) -> Splice {
        let first = &self.lines[*entry.lines.start()];
        let indentation = &text[first.whole.start..first.code.start];
        let last = &self.lines[*entry.lines.end()];
        self.insert(last.comment.end, &format!("\n{indentation}{code}"))
    }

    /// Inserts tables at the end of the text, but inside its code fence. Each of them starts with
    /// a blank line.
    pub fn append(&self, tables: &str) -> Splice {
        let last_code = self.lines.iter().rposition(|line| !line.code.is_empty());
        let closing_fence = last_code.filter(|&index| self.lines[index].is_fence);
        let index = closing_fence.unwrap_or(self.lines.len() - 1);
        let line = &self.lines[index];
        if !line.is_fence && !line.whole.is_empty() {
            // The last line has no line ending yet.
            return self.insert(line.whole.end, &format!("\n{tables}"));
        }
        let follows_blank_line = self.lines[..index].last().is_some_and(Line::is_blank);
        self.insert(line.whole.start, if follows_blank_line { tables.trim_start() } else { tables })
    }

    fn insert(&self, offset: usize, text: &str) -> Splice {
        Splice { range: offset..offset, text: text.replace('\n', &self.line_ending) }
    }
}

fn entries(source: &Source, table: &DeTable<'_>) -> Vec<Entry> {
    let mut entries = Vec::new();
    for (key, value) in table {
        let lines = source.line_index(key.span().start)..=source.line_index(value.span().end);
        entries.push(Entry { key: key.get_ref().to_string(), lines });
    }
    entries
}

fn deletion(range: Range<usize>) -> Splice {
    Splice { range, text: String::new() }
}
