//! Lays out text in aligned columns.

use std::borrow::Cow;
use std::io::Write;

use anstyle::Style;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::terminal::{BOLD, printable};

const COLUMN_GAP: usize = 2;
/// A wider cell overflows its column, so that one huge cell does not pad all other rows.
const MAX_COLUMN_WIDTH: usize = 120;
const MIN_LAST_COLUMN_WIDTH: usize = 8;
const MIN_OTHER_COLUMN_WIDTH: usize = 16;

pub struct Table {
    columns: Vec<Column>,
    /// All cells, each followed by a tab, with a newline after each row. Cells contain neither,
    /// because control characters are escaped.
    text: String,
    /// The style of each row.
    styles: Vec<Style>,
}

struct Column {
    is_right_aligned: bool,
    width: usize,
    /// Whether a cell that is too wide is truncated. Otherwise it overflows.
    truncates: bool,
}

impl Table {
    /// Creates a table. A heading that starts with `>` makes its column right-aligned. If all
    /// headings are empty, there is no header row.
    pub fn new(headings: &[&str]) -> Self {
        let column = |heading: &&str| Column {
            is_right_aligned: heading.starts_with('>'),
            width: 0,
            truncates: false,
        };
        let mut table = Self {
            columns: headings.iter().map(column).collect(),
            text: String::new(),
            styles: Vec::new(),
        };
        let names = headings.iter().map(|heading| heading.trim_start_matches('>'));
        if names.clone().any(|name| !name.is_empty()) {
            table.push_styled(BOLD, names.map(String::from));
        }
        table
    }

    /// Adds a row.
    pub fn push(&mut self, cells: impl IntoIterator<Item = String>) {
        self.push_styled(Style::new(), cells);
    }

    pub fn push_styled(&mut self, style: Style, cells: impl IntoIterator<Item = String>) {
        for (cell, column) in cells.into_iter().zip(&mut self.columns) {
            let cell = printable(&cell);
            column.width = column.width.max(cell.width().min(MAX_COLUMN_WIDTH));
            self.text.extend([&*cell, "\t"]);
        }
        self.text.push('\n');
        self.styles.push(style);
    }

    /// Tries to make the table fit `width` by narrowing the last column, and then `other_column`.
    pub fn fit(&mut self, width: usize, other_column: Option<usize>) {
        self.narrow(self.columns.len() - 1, MIN_LAST_COLUMN_WIDTH, width);
        if let Some(index) = other_column {
            self.narrow(index, MIN_OTHER_COLUMN_WIDTH, width);
        }
    }

    fn narrow(&mut self, index: usize, min_column_width: usize, table_width: usize) {
        let gaps = COLUMN_GAP * (self.columns.len() - 1);
        let total = self.columns.iter().map(|column| column.width).sum::<usize>() + gaps;
        let excess = total.saturating_sub(table_width);
        let column = &mut self.columns[index];
        let available = column.width.saturating_sub(excess).max(min_column_width);
        column.width = column.width.min(available);
        column.truncates = true;
    }

    /// Appends the table to `bytes`.
    pub fn write(&self, bytes: &mut Vec<u8>) {
        let mut line = String::new();
        for (style, row) in self.styles.iter().zip(self.text.lines()) {
            line.clear();
            for (cell, column) in row.split_terminator('\t').zip(&self.columns) {
                let cell =
                    if column.truncates { truncate(cell, column.width) } else { cell.into() };
                let padding = column.width.saturating_sub(cell.width());
                let before = if column.is_right_aligned { padding } else { 0 };
                line.extend(std::iter::repeat_n(' ', before));
                line.push_str(&cell);
                line.extend(std::iter::repeat_n(' ', padding - before + COLUMN_GAP));
            }
            let _ = writeln!(bytes, "{style}{}{style:#}", line.trim_end());
        }
    }
}

/// Truncates the text with an ellipsis if it is wider than `width`.
pub fn truncate(text: &str, width: usize) -> Cow<'_, str> {
    if text.width() <= width {
        return text.into();
    }
    let mut truncated = String::new();
    // The ellipsis takes one column.
    let mut used = 1;
    for character in text.chars() {
        used += character.width().unwrap_or(0);
        if used > width {
            break;
        }
        truncated.push(character);
    }
    truncated.push('…');
    truncated.into()
}

/// Formats a number with at most `decimals` decimal places and no trailing zeros.
pub fn number(value: f64, decimals: usize) -> String {
    // Integers are formatted several times as fast as floats, so the number is scaled to one.
    let unit = 10_u64.pow(decimals as u32);
    let units = (value.abs() * unit as f64).round();
    if !(0.0..1e18).contains(&units) {
        return format!("{value:.3e}");
    }
    let whole = units as u64 / unit;
    let fraction = units as u64 % unit;
    let sign = if value < 0.0 && units > 0.0 { "-" } else { "" };
    if fraction == 0 {
        return format!("{sign}{whole}");
    }
    let mut text = format!("{sign}{whole}.{fraction:0decimals$}");
    text.truncate(text.trim_end_matches('0').len());
    text
}

#[test]
fn numbers_have_no_needless_digits() {
    let shown = [0.0, -0.004, -0.05, 1.996, 120.0, -3.25, 2e20].map(|value| number(value, 2));
    assert_eq!(shown, ["0", "0", "-0.05", "2", "120", "-3.25", "2.000e20"]);
}

#[test]
fn a_table_is_cut_to_fit() {
    let mut table = Table::new(&["name", ">x", "notes"]);
    table.push(["n".repeat(200), "12".into(), "s".repeat(200)]);
    table.fit(100, Some(0));
    let mut bytes = Vec::new();
    table.write(&mut bytes);
    let row = String::from_utf8(bytes).unwrap().lines().nth(1).unwrap().to_owned();
    assert_eq!((row.width(), row.matches('…').count()), (100, 2), "{row}");
}
