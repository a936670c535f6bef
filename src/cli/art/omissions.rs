//! The warnings about what is missing from pictures and exports.

use std::collections::BTreeSet;

use swfgeom::draw::{Omission, OmissionKind, Picture};

use crate::cli::output::terminal;

/// How many descriptions are listed for one kind of omission.
const MAX_DESCRIPTIONS: usize = 12;
/// How many images, fonts or files are named in one list.
const MAX_NAMES: usize = 4;

/// Everything that is missing from some pictures. Those of one kind are next to each other.
pub type Omissions = BTreeSet<Omission>;

pub fn omissions_of(picture: &Picture) -> Omissions {
    picture.omission_details().cloned().collect()
}

/// Prints a warning for each kind of omission, with the flag that would help.
pub fn warn_of_omissions(heading: &str, omissions: Omissions) {
    let omissions = Vec::from_iter(omissions);
    for group in omissions.chunk_by(|first, second| first.kind == second.kind) {
        match remedy(group) {
            Some(remedy) => {
                terminal::warning(format_args!("{heading}: {}; {remedy}", summary(group)))
            }
            None => terminal::warning(format_args!("{heading}: {}", summary(group))),
        }
    }
}

/// Describes omissions that are all of one kind.
fn summary(group: &[Omission]) -> String {
    let names: BTreeSet<String> = group.iter().filter_map(|item| item.name.clone()).collect();
    let count = names.len();
    match group[0].kind {
        OmissionKind::MissingImage if count > 1 => format!(
            "{count} images that were not found (outlines are drawn instead): {}",
            list(names, MAX_NAMES, ", ")
        ),
        OmissionKind::MissingFont if count > 1 => {
            format!("the fonts {} (a fallback font is used instead)", list(names, MAX_NAMES, ", "))
        }
        OmissionKind::MissingImport if count > 0 => {
            format!("{}: {}", group[0], list(names, MAX_NAMES, ", "))
        }
        _ => list(group.iter().map(Omission::to_string).collect(), MAX_DESCRIPTIONS, "; "),
    }
}

/// Says how to get what is missing, for omissions that are all of one kind.
fn remedy(group: &[Omission]) -> Option<String> {
    const USE_FONT: &str = "give a font file or a movie of fonts with --font";
    let files: BTreeSet<String> = group.iter().filter_map(|item| item.import.clone()).collect();
    let has_files = !files.is_empty();
    let use_imports =
        format!("give the folder that has {} with --imports", list(files, MAX_NAMES, ", "));
    Some(match group[0].kind {
        OmissionKind::MissingImage => "give the folder of the images with --images".into(),
        OmissionKind::MissingImport if has_files => use_imports,
        OmissionKind::MissingImport => "give the folder of those files with --imports".into(),
        OmissionKind::MissingFont if has_files => format!("{use_imports}, or {USE_FONT}"),
        OmissionKind::MissingFont => USE_FONT.into(),
        OmissionKind::MissingCharacters => "give a font that has them with --font".into(),
        _ => return None,
    })
}

/// Joins the first few items, and says how many more there are.
fn list(items: BTreeSet<String>, max_count: usize, separator: &str) -> String {
    let hidden_count = items.len().saturating_sub(max_count);
    let mut shown: Vec<String> = items.into_iter().take(max_count).collect();
    if hidden_count > 0 {
        shown.push(format!("and {hidden_count} more"));
    }
    shown.join(separator)
}
