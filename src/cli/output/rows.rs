//! Encodes rows as JSON, JSON Lines or CSV, so that a command lists its fields only once.

use std::borrow::Cow;
use std::io::{self, Write};
use std::sync::{Arc, OnceLock};

use serde_json::Value;
use swfgeom::geom::{Bounds, Matrix, Vec2};

use super::{Format, Output, OutputArgs, terminal};

/// Collects the fields of one row, in order. Each method adds a field, and `None` becomes null in
/// JSON and an empty cell in CSV.
pub struct Row<'a> {
    args: OutputArgs,
    target: Target<'a>,
}

enum Target<'a> {
    Json {
        bytes: &'a mut Vec<u8>,
        /// Where this row starts in `bytes`.
        start: usize,
    },
    /// CSV has a column for each number of a matrix or a box. `names` collects the header, and is
    /// `None` once that is known.
    Csv { names: Option<Vec<String>>, cells: Vec<String> },
}

const MATRIX_COLUMNS: [&str; 6] = ["a", "b", "c", "d", "tx", "ty"];
const BOUNDS_COLUMNS: [&str; 4] = ["xmin", "ymin", "xmax", "ymax"];

#[derive(Clone, Copy)]
enum Number {
    Integer(i64),
    /// It is always written with a decimal point, so that a program that guesses a column's type
    /// from the first rows guesses right.
    Float(f64),
}

impl Number {
    fn write(self, bytes: &mut Vec<u8>) {
        // Writing to memory cannot fail.
        let _ = match self {
            Self::Integer(number) => serde_json::to_writer(bytes, &number),
            // Adding zero turns -0.0 into 0.0.
            Self::Float(number) => serde_json::to_writer(bytes, &(number + 0.0)),
        };
    }

    fn cell(number: Option<Self>) -> String {
        let mut bytes = Vec::new();
        if let Some(number) = number {
            number.write(&mut bytes);
        }
        String::from_utf8(bytes).unwrap_or_default()
    }
}

impl Row<'_> {
    /// Adds a field by calling whichever of the two encoders the format needs.
    fn field(
        &mut self,
        name: &str,
        json: impl FnOnce(&mut Vec<u8>),
        csv: impl FnOnce() -> String,
    ) -> &mut Self {
        match &mut self.target {
            Target::Json { bytes, start } => {
                bytes.extend_from_slice(if bytes.len() == *start { b"{\"" } else { b",\"" });
                bytes.extend_from_slice(name.as_bytes());
                bytes.extend_from_slice(b"\":");
                json(bytes);
            }
            Target::Csv { names, cells } => {
                if let Some(names) = names {
                    names.push(name.into());
                }
                cells.push(csv());
            }
        }
        self
    }

    fn scalar(&mut self, name: &str, number: Option<Number>) -> &mut Self {
        let json = |bytes: &mut Vec<u8>| match number {
            Some(number) => number.write(bytes),
            None => bytes.extend_from_slice(b"null"),
        };
        self.field(name, json, || Number::cell(number))
    }

    /// Adds a JSON array, or a CSV column named `NAME_PART` for each part.
    fn array<const N: usize>(
        &mut self,
        name: &str,
        parts: [&str; N],
        numbers: Option<[Number; N]>,
    ) -> &mut Self {
        if let Target::Csv { names, cells } = &mut self.target {
            if let Some(names) = names {
                names.extend(parts.map(|part| format!("{name}_{part}")));
            }
            cells.extend((0..N).map(|index| Number::cell(numbers.map(|numbers| numbers[index]))));
            return self;
        }
        let Some(numbers) = numbers else { return self.scalar(name, None) };
        let json = |bytes: &mut Vec<u8>| {
            for (index, number) in numbers.into_iter().enumerate() {
                bytes.push(if index == 0 { b'[' } else { b',' });
                number.write(bytes);
            }
            bytes.push(b']');
        };
        self.field(name, json, String::new)
    }

    fn in_unit(&self, pixels: f64) -> Number {
        let unit = self.args.unit;
        if unit.twips { Number::Integer(unit.of(pixels) as i64) } else { Number::Float(pixels) }
    }

    /// Adds a string.
    pub fn text(&mut self, name: &str, text: Option<&str>) -> &mut Self {
        let json = |bytes: &mut Vec<u8>| drop(serde_json::to_writer(bytes, &text));
        self.field(name, json, || escape_cell(text.unwrap_or_default(), "'").into())
    }

    /// Adds an object's path. In CSV it is escaped with a leading `/`, which keeps it a valid path.
    pub fn path(&mut self, name: &str, path: &str) -> &mut Self {
        let json = |bytes: &mut Vec<u8>| drop(serde_json::to_writer(bytes, path));
        // A spreadsheet cannot call a function from a path like `@3/hat`, so that needs no prefix.
        let is_harmless = |byte: u8| byte.is_ascii_alphanumeric() || b"@~/:_".contains(&byte);
        self.field(name, json, || {
            if path.bytes().all(is_harmless) { path.into() } else { escape_cell(path, "/").into() }
        })
    }

    /// Adds an integer.
    pub fn whole(&mut self, name: &str, number: Option<impl TryInto<i64>>) -> &mut Self {
        self.scalar(name, number.and_then(|number| number.try_into().ok()).map(Number::Integer))
    }

    /// Adds a floating-point number that has no unit of length.
    pub fn real(&mut self, name: &str, number: impl Into<Option<f64>>) -> &mut Self {
        self.scalar(name, number.into().map(Number::Float))
    }

    /// Adds a length, converted from pixels to the output's unit.
    pub fn length(&mut self, name: &str, pixels: impl Into<Option<f64>>) -> &mut Self {
        self.scalar(name, pixels.into().map(|pixels| self.in_unit(pixels)))
    }

    /// Adds a matrix, with its translation in the output's unit.
    pub fn matrix(&mut self, name: &str, matrix: impl Into<Option<Matrix>>) -> &mut Self {
        let numbers = matrix.into().map(|Matrix { a, b, c, d, tx, ty }| {
            let [a, b, c, d] = [a, b, c, d].map(Number::Float);
            [a, b, c, d, self.in_unit(tx), self.in_unit(ty)]
        });
        self.array(name, MATRIX_COLUMNS, numbers)
    }

    /// Adds a point, converted from pixels to the output's unit.
    pub fn point(&mut self, name: &str, point: Vec2) -> &mut Self {
        self.array(name, ["x", "y"], Some([self.in_unit(point.x), self.in_unit(point.y)]))
    }

    /// Adds a matrix as the file stores it: 16.16 fixed-point factors and twips.
    pub fn raw_matrix(&mut self, name: &str, raw: impl Into<Option<[i32; 6]>>) -> &mut Self {
        self.array(
            name,
            MATRIX_COLUMNS,
            raw.into().map(|raw| raw.map(|term| Number::Integer(term.into()))),
        )
    }

    /// Adds the edges of a box in the output's unit, or null if it is empty.
    pub fn bounds(&mut self, name: &str, bounds: Bounds) -> &mut Self {
        self.array(
            name,
            BOUNDS_COLUMNS,
            bounds.to_pixels().map(|edges| edges.map(|edge| self.in_unit(edge))),
        )
    }

    /// Adds a boolean, a list or an object. CSV stores it as JSON in one cell.
    pub fn value(&mut self, name: &str, value: impl Into<Value>) -> &mut Self {
        let value = value.into();
        let json = |bytes: &mut Vec<u8>| drop(serde_json::to_writer(bytes, &value));
        self.field(name, json, || if value.is_null() { String::new() } else { value.to_string() })
    }
}

/// Escapes control characters, and adds `prefix` if a spreadsheet would run the text as a formula.
fn escape_cell<'a>(text: &'a str, prefix: &str) -> Cow<'a, str> {
    let text = terminal::printable(text);
    if text.trim_start().starts_with(['=', '+', '-', '@']) {
        format!("{prefix}{text}").into()
    } else {
        text
    }
}

/// Encodes rows as bytes. Several threads can share one encoder.
pub struct Encoder {
    args: OutputArgs,
    csv_header: Arc<OnceLock<Vec<u8>>>,
}

fn csv_line(cells: &[String], bytes: &mut Vec<u8>) {
    let mut writer = csv::WriterBuilder::new().buffer_capacity(512).from_writer(bytes);
    let _ = writer.write_record(cells);
}

impl Encoder {
    /// Appends one row to `bytes`. `fill` adds its fields.
    pub fn row(&self, bytes: &mut Vec<u8>, fill: impl FnOnce(&mut Row<'_>)) {
        let args = self.args;
        if args.format == Format::Csv {
            let names = self.csv_header.get().is_none().then(Vec::new);
            let mut row = Row { args, target: Target::Csv { names, cells: Vec::new() } };
            fill(&mut row);
            if let Target::Csv { names, cells } = row.target {
                self.csv_header.get_or_init(|| {
                    let mut header = Vec::new();
                    csv_line(&names.unwrap_or_default(), &mut header);
                    header
                });
                csv_line(&cells, bytes);
            }
            return;
        }
        let (before, after): (&[u8], &[u8]) =
            if args.format == Format::Json { (b",\n", b"}") } else { (b"", b"}\n") };
        bytes.extend_from_slice(before);
        fill(&mut Row { args, target: Target::Json { start: bytes.len(), bytes } });
        bytes.extend_from_slice(after);
    }
}

impl OutputArgs {
    /// Returns an encoder for rows, and the output that prints them.
    pub fn start(self) -> (Encoder, Output) {
        let csv_header = Arc::default();
        let output =
            Output { format: self.format, has_rows: false, csv_header: Arc::clone(&csv_header) };
        (Encoder { args: self, csv_header }, output)
    }

    /// Prints a result that is one object, not a list of rows.
    pub fn print_one(self, fill: impl FnOnce(&mut Row<'_>)) -> io::Result<()> {
        let format = if self.format == Format::Json { Format::Jsonl } else { self.format };
        let (encoder, mut output) = Self { format, ..self }.start();
        let mut bytes = Vec::new();
        encoder.row(&mut bytes, fill);
        output.write(&bytes)?;
        io::stdout().flush()
    }
}

/// Returns the bytes as lower-case hexadecimal digits.
pub fn hex(bytes: &[u8]) -> String {
    let digit = |nibble: u8| char::from(b"0123456789abcdef"[usize::from(nibble)]);
    bytes.iter().flat_map(|byte| [digit(byte >> 4), digit(byte & 15)]).collect()
}
