//! `swfgeom scripts`

use std::collections::HashSet;
use std::path::PathBuf;

use anyhow::{Context, Result};
use swfgeom::Library;
use swfgeom::scene::Path;
use swfgeom::script::{self, Analysis, Property, Write};

use super::open::{OpenArgs, name_of};
use super::output::table::{self, Table};
use super::output::terminal;
use super::output::{Format, OutputArgs};

/// The number of decimals of a value in the table.
const DECIMALS: usize = 3;

/// Say which objects the movie's scripts move, scale or fade
///
/// The scripts are read, not run. Where a script `sets` a property, it undoes an edit of that
/// property; `edit --contents` still works. Where it `adjusts` one, the edit survives. What the
/// game's own code does is not in the file.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  swfgeom scripts hud.swf
  swfgeom scripts hud.swf hud/stamina
  swfgeom scripts hud.swf --unresolved")]
pub struct Scripts {
    /// The movie
    file: PathBuf,
    /// Only this object and those inside it
    path: Option<Path>,
    /// List the symbols that scripts create at run time instead
    #[arg(long, conflicts_with_all = ["path", "unresolved"])]
    attached: bool,
    /// List what could not be followed instead
    #[arg(long, conflicts_with = "path")]
    unresolved: bool,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    open: OpenArgs,
}

impl Scripts {
    pub fn run(&self) -> Result<()> {
        let document = self.open.document(&self.file)?;
        let library = document.library();
        let analysis = script::analyze(library);
        let (encoder, mut output) = self.output.start();
        let is_table = self.output.format == Format::Table;
        let mut bytes = Vec::new();
        if self.unresolved && is_table {
            write_unresolved(&analysis, &mut bytes);
        } else if self.unresolved {
            for gap in analysis.unresolved() {
                encoder.row(&mut bytes, |row| {
                    row.text("where", Some(&gap.location)).text("what", Some(&gap.description));
                });
            }
        } else if self.attached && is_table {
            write_attachments(&analysis, &mut bytes);
        } else if self.attached {
            for attachment in analysis.attachments() {
                encoder.row(&mut bytes, |row| {
                    row.path("path", &attachment.symbol.to_string())
                        .text("where", Some(&attachment.location));
                });
            }
        } else {
            let writes =
                self.selected_writes(library, &analysis).with_context(|| name_of(&self.file))?;
            if is_table {
                write_table(&writes, &mut bytes);
                if self.path.is_none() {
                    write_attachments(&analysis, &mut bytes);
                }
            } else {
                for write in &writes {
                    encoder.row(&mut bytes, |row| {
                        row.path("path", &write.path.to_string())
                            .text("property", Some(write.property.name()))
                            .text("effect", Some(write.effect.name()))
                            .text("where", Some(&write.location))
                            .real("value", write.value);
                    });
                }
            }
            output.write(&bytes)?;
            output.finish()?;
            self.print_notes(&analysis, writes.is_empty());
            return Ok(());
        }
        output.write(&bytes)?;
        Ok(output.finish()?)
    }

    /// Returns the writes to the chosen object and to those inside it, grouped by object.
    fn selected_writes<'a>(
        &self,
        library: &Library,
        analysis: &'a Analysis,
    ) -> Result<Vec<&'a Write>> {
        let mut writes: Vec<&Write> = analysis.writes().iter().collect();
        if let Some(path) = &self.path {
            let route = library.route(path)?;
            let root = library.root(path)?;
            let direct: HashSet<*const Write> =
                analysis.writes_to(library, path).into_iter().map(std::ptr::from_ref).collect();
            // Tracks are compared instead of steps, because a path has many spellings.
            let is_inside = |write: &Write| {
                let Ok(own) = library.route(&write.path) else { return false };
                match route.last() {
                    Some(track) => own.contains(track),
                    None => own.iter().any(|track| track.timeline().symbol() == root),
                }
            };
            writes.retain(|&write| direct.contains(&std::ptr::from_ref(write)) || is_inside(write));
        }
        writes.sort_by_cached_key(|write| {
            let root = Path::from(write.path.root.clone());
            let is_in_symbol = root != Path::default();
            (is_in_symbol, write.path.to_string(), write.property, write.effect)
        });
        Ok(writes)
    }

    fn print_notes(&self, analysis: &Analysis, is_empty: bool) {
        match &self.path {
            _ if !is_empty => {}
            Some(path) => {
                terminal::note(format_args!("no script was found to move, scale or fade `{path}`"))
            }
            None => terminal::note("no script was found to move, scale or fade an object"),
        }
        if self.path.is_none()
            && self.output.format != Format::Table
            && !analysis.attachments().is_empty()
        {
            terminal::note("scripts also create symbols at run time, which --attached lists");
        }
        if let count @ 1.. = analysis.unresolved().len() {
            let places = terminal::count(count, "place");
            terminal::note(format_args!(
                "{places} in the scripts could not be followed; see --unresolved"
            ));
        }
    }
}

fn write_table(writes: &[&Write], bytes: &mut Vec<u8>) {
    if writes.is_empty() {
        return;
    }
    let mut table = Table::new(&["object", "property", "effect", "value", "where"]);
    for same_object in writes.chunk_by(|left, right| left.path == right.path) {
        for (index, write) in same_object.iter().enumerate() {
            let value = write.value.map(|value| match write.property {
                Property::Visible => (value != 0.0).to_string(),
                _ => table::number(value, DECIMALS),
            });
            table.push([
                if index == 0 { write.path.to_string() } else { String::new() },
                write.property.name().into(),
                write.effect.name().into(),
                value.unwrap_or_default(),
                write.location.clone(),
            ]);
        }
    }
    table.write(bytes);
}

fn write_attachments(analysis: &Analysis, bytes: &mut Vec<u8>) {
    if analysis.attachments().is_empty() {
        return;
    }
    if !bytes.is_empty() {
        bytes.push(b'\n');
    }
    let mut table = Table::new(&["created at run time", "where"]);
    for attachment in analysis.attachments() {
        table.push([attachment.symbol.to_string(), attachment.location.clone()]);
    }
    table.write(bytes);
}

fn write_unresolved(analysis: &Analysis, bytes: &mut Vec<u8>) {
    if analysis.unresolved().is_empty() {
        return terminal::note("the scripts were followed to their ends");
    }
    let mut table = Table::new(&["where", "what could not be followed"]);
    for gap in analysis.unresolved() {
        table.push([gap.location.clone(), gap.description.clone()]);
    }
    table.write(bytes);
}
