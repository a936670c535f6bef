//! `swfgeom info`

mod sounds;

use std::collections::BTreeMap;
use std::path::Path;

use anstyle::Style;
use anyhow::Result;
use serde_json::{Value, json};
use swfgeom::format::Irregularity;
use swfgeom::scene::{Jump, Label, Library, Symbol};

use super::batch::{Batch, Report};
use super::open::{ReadArgs, name_of};
use super::output::rows::{Encoder, Row};
use super::output::table::{Table, number};
use super::output::terminal::{self, BOLD, count};
use super::output::{Format, OutputArgs};

/// Show a movie's header, stage, symbols, labels, sounds, imports and irregularities
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  swfgeom info hud.swf
  swfgeom info interface/ --format jsonl")]
pub struct Info {
    #[command(flatten)]
    batch: Batch,
    /// In the table, list unnamed shapes, texts and bitmaps too
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    read: ReadArgs,
}

impl Info {
    pub fn run(&self) -> Result<()> {
        let (encoder, output) = self.output.start();
        self.batch.run(output, |file| self.report(file, &encoder))
    }

    fn report(&self, file: &Path, encoder: &Encoder) -> Result<Report> {
        let library = Library::new(self.read.movie(file)?);
        let irregularities = library.irregularities();
        let warnings = self.read.judge(file, &irregularities)?;
        let mut rows = Vec::new();
        if self.output.format == Format::Table {
            terminal::line(&mut rows, BOLD.underline(), name_of(file));
            self.summary(&library, &irregularities).write(&mut rows);
            self.write_symbols(&library, &mut rows);
        } else {
            encoder.row(&mut rows, |row| self.fields(row, file, &library, &irregularities));
        }
        Ok(Report { rows, warnings })
    }

    /// Builds the table that describes the movie as a whole. Empty values are left out.
    fn summary(&self, library: &Library, irregularities: &[Irregularity]) -> Table {
        let movie = library.movie();
        let main = library.main();
        let mut table = Table::new(&["", ""]);
        let mut add_row = |what: &str, text: String| {
            if !text.is_empty() {
                table.push([what.into(), text]);
            }
        };
        let scripts = if library.is_actionscript3() { ", ActionScript 3" } else { "" };
        let file_size = movie.as_bytes().len();
        let uncompressed_size = movie.uncompressed().len();
        add_row(
            "format",
            format!("{}, version {}{scripts}", movie.signature().name(), movie.version()),
        );
        add_row("size", format!("{file_size} bytes, {uncompressed_size} uncompressed"));
        add_row("stage", self.output.unit.show_bounds(movie.stage()));
        add_row("background", background(library).unwrap_or_default());
        let empty = if main.placements() == 0 { ", empty" } else { "" };
        add_row(
            "timeline",
            format!(
                "{} at {} fps{empty}",
                count(main.frames(), "frame"),
                number(movie.frame_rate(), 2)
            ),
        );
        add_row("class", main.class_name().map(|name| name.to_string()).unwrap_or_default());
        add_row("scenes", join_labels(&scenes(main)));
        add_row("labels", join_labels(&labels(main)));
        add_row("jumps", join_jumps(jumps(main)));
        add_row("sound cues", sounds::join_cues(main));
        add_row("code page", movie.code_page().map(|page| page.name().into()).unwrap_or_default());
        add_row("symbols", count_by_kind(library));
        for import in library.imports() {
            let names: Vec<String> =
                import.symbols.iter().map(|(id, name)| format!("{name} ({id})")).collect();
            let separator = if names.is_empty() { "" } else { ": " };
            add_row("imports", format!("{}{separator}{}", import.url, names.join(", ")));
        }
        for irregularity in irregularities {
            add_row(
                if irregularity.is_damage() { "damaged" } else { "irregular" },
                irregularity.to_string(),
            );
        }
        table
    }

    fn write_symbols(&self, library: &Library, bytes: &mut Vec<u8>) {
        let is_shown = |symbol: &Symbol<'_>| {
            self.all || symbol.kind().has_timeline() || symbol.name().is_some()
        };
        let mut symbols = library.symbols().filter(is_shown).peekable();
        if symbols.peek().is_some() {
            let mut table = Table::new(&[">id", "kind", "name", ">frames", "labels"]);
            for symbol in symbols {
                table.push([
                    symbol.id().unwrap_or(0).to_string(),
                    symbol.kind().to_string(),
                    symbol.name().map(|name| name.to_string()).unwrap_or_default(),
                    if symbol.kind().has_timeline() {
                        symbol.frames().to_string()
                    } else {
                        String::new()
                    },
                    join_labels(&labels(symbol)),
                ]);
            }
            bytes.push(b'\n');
            table.write(bytes);
        }
        write_jumps(library, bytes);
        sounds::write_tables(library, bytes);
        terminal::line(bytes, Style::new(), "");
    }

    fn symbol_json(&self, symbol: Symbol<'_>) -> Value {
        let edges = symbol.own_bounds(0).to_pixels();
        json!({
            "id": symbol.id(),
            "kind": symbol.kind().name(),
            "path": symbol.path().to_string(),
            "export_name": symbol.export_name().map(|name| name.decode()),
            "class_name": symbol.class_name().map(|name| name.decode()),
            "frames": symbol.kind().has_timeline().then(|| symbol.frames()),
            "labels": labels_json(&labels(symbol)),
            "stops": symbol.timeline().map_or(&[][..], |timeline| timeline.stops()),
            "jumps": jumps_json(jumps(symbol)),
            "sound_cues": sounds::cues_json(symbol),
            "bounds": edges.map(|edges| edges.map(|edge| self.output.unit.of(edge))),
        })
    }

    /// Fills the row for the JSON and CSV formats.
    fn fields(
        &self,
        row: &mut Row<'_>,
        file: &Path,
        library: &Library,
        irregularities: &[Irregularity],
    ) {
        let movie = library.movie();
        let main = library.main();
        let imports = library.imports().map(|import| {
            let symbols =
                import.symbols.iter().map(|(id, name)| json!({"id": id, "name": name.decode()}));
            json!({"url": import.url.decode(), "symbols": Value::from_iter(symbols)})
        });
        let irregularities = irregularities.iter().map(|irregularity| {
            json!({
                "offset": irregularity.offset(),
                "damage": irregularity.is_damage(),
                "message": irregularity.to_string(),
            })
        });
        row.text("file", Some(&file.to_string_lossy()))
            .text("signature", Some(movie.signature().name()))
            .whole("version", Some(movie.version()))
            .whole("size", Some(movie.as_bytes().len()))
            .whole("uncompressed_size", Some(movie.uncompressed().len()))
            .bounds("stage", movie.stage())
            .text("background", background(library).as_deref())
            .real("frame_rate", movie.frame_rate())
            .whole("frames", Some(main.frames()))
            .value("actionscript3", library.is_actionscript3())
            .text("code_page", movie.code_page().map(|page| page.name()))
            .value("scenes", labels_json(&scenes(main)))
            .value("labels", labels_json(&labels(main)))
            .value("stops", main.timeline().map_or(&[][..], |timeline| timeline.stops()))
            .value(
                "symbols",
                Value::from_iter(library.symbols().map(|symbol| self.symbol_json(symbol))),
            )
            .value("imports", Value::from_iter(imports))
            .value("irregularities", Value::from_iter(irregularities))
            .value("jumps", jumps_json(jumps(main)))
            .value("sounds", sounds::sounds_json(library))
            .value("sound_cues", sounds::cues_json(main));
    }
}

/// Writes a table of the symbols that have jumps, if there are any.
fn write_jumps(library: &Library, bytes: &mut Vec<u8>) {
    let mut symbols = library.symbols().filter(|&symbol| !jumps(symbol).is_empty()).peekable();
    if symbols.peek().is_none() {
        return;
    }
    let mut table = Table::new(&[">id", "name", "jumps"]);
    for symbol in symbols {
        table.push([
            symbol.id().unwrap_or(0).to_string(),
            symbol.name().map(|name| name.to_string()).unwrap_or_default(),
            join_jumps(jumps(symbol)),
        ]);
    }
    bytes.push(b'\n');
    table.write(bytes);
}

fn jumps(symbol: Symbol<'_>) -> &[Jump] {
    symbol.timeline().map(|timeline| timeline.jumps()).unwrap_or_default()
}

/// Returns a text such as `12 to 2 (play), 20 to 1 (stop)`.
fn join_jumps(jumps: &[Jump]) -> String {
    let describe = |jump: &Jump| {
        format!("{} to {} ({})", jump.frame, jump.to, if jump.plays { "play" } else { "stop" })
    };
    jumps.iter().map(describe).collect::<Vec<_>>().join(", ")
}

fn jumps_json(jumps: &[Jump]) -> Value {
    let to_json = |jump: &Jump| {
        json!({
            "frame": jump.frame,
            "to": jump.to,
            "plays": jump.plays,
            "runs_script": jump.runs_script,
        })
    };
    jumps.iter().map(to_json).collect()
}

/// Returns a text such as `3 shapes, 1 sprite`.
fn count_by_kind(library: &Library) -> String {
    let mut kinds = BTreeMap::new();
    for symbol in library.symbols() {
        *kinds.entry(symbol.kind().name()).or_insert(0u32) += 1;
    }
    let counts: Vec<_> = kinds.iter().map(|(kind, &number)| count(number, kind)).collect();
    counts.join(", ")
}

/// Returns the background colour as `#rrggbb`.
pub fn background(library: &Library) -> Option<String> {
    library.background().map(|[red, green, blue]| format!("#{red:02x}{green:02x}{blue:02x}"))
}

/// Returns a symbol's frame labels. A symbol without a timeline has none.
pub fn labels(symbol: Symbol<'_>) -> Vec<Label<'_>> {
    symbol.timeline().map(|timeline| timeline.labels()).unwrap_or_default()
}

fn scenes(symbol: Symbol<'_>) -> Vec<Label<'_>> {
    symbol.timeline().map(|timeline| timeline.scenes()).unwrap_or_default()
}

/// Returns a text such as `full (1), low (51)`.
fn join_labels(labels: &[Label<'_>]) -> String {
    labels
        .iter()
        .map(|label| format!("{} ({})", label.name, label.frame))
        .collect::<Vec<_>>()
        .join(", ")
}

/// Returns the labels as an array of objects with `frame` and `name`.
pub fn labels_json(labels: &[Label<'_>]) -> Value {
    labels.iter().map(|label| json!({"frame": label.frame, "name": label.name.decode()})).collect()
}
