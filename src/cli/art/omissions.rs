//! The warnings about what is missing from pictures and exports.

use std::collections::BTreeSet;
use std::path::Path;

use swfgeom::draw::{Omission, OmissionKind, Picture};

use super::ArtArgs;
use crate::cli::open::OpenArgs;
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

impl ArtArgs {
    /// Prints a warning for each kind of omission. It names the flag that would help, or says what
    /// was looked for in vain if that flag was given. `heading` introduces what is left out.
    pub fn warn_of_omissions(&self, heading: &str, omissions: Omissions, open: &OpenArgs) {
        let imports = open.imports.as_deref();
        let omissions = Vec::from_iter(omissions);
        for group in omissions.chunk_by(|first, second| first.kind == second.kind) {
            terminal::warning(match group[0].kind {
                OmissionKind::MissingImage => self.describe_images(group),
                OmissionKind::MissingFont => self.describe_fonts(group, imports),
                OmissionKind::MissingCharacters => self.describe_characters(),
                OmissionKind::MissingImport => {
                    format!("{heading}: {}", describe_imports(group, imports))
                }
                _ => {
                    let descriptions = group.iter().map(Omission::to_string).collect();
                    format!("{heading}: {}", list(descriptions, MAX_DESCRIPTIONS, "; "))
                }
            });
        }
    }

    fn describe_images(&self, group: &[Omission]) -> String {
        let names = names_of(group);
        let count = names.len();
        let names = list(names, MAX_NAMES, ", ");
        let (place, remedy) = match &self.images {
            Some(folder) => (format!(" in {}", folder.display()), ""),
            None => (String::new(), "; give the folder of the images with --images"),
        };
        if count == 1 {
            format!("the image {names} was not found{place}, so it is drawn as an outline{remedy}")
        } else {
            format!(
                "{count} images that were not found{place} are drawn as outlines: {names}{remedy}"
            )
        }
    }

    fn describe_fonts(&self, group: &[Omission], imports: Option<&Path>) -> String {
        const USE_FONT: &str = "give a font file or a movie of fonts with --font";
        let names = names_of(group);
        let (fonts, are, their) = match names.len() {
            0 => ("a font without a name".into(), "is", "its"),
            1 => (format!("the font {}", list(names, MAX_NAMES, ", ")), "is", "its"),
            _ => (format!("the fonts {}", list(names, MAX_NAMES, ", ")), "are", "their"),
        };
        let import_remedy = import_remedy(group, imports);
        if self.font.is_empty() {
            let remedy = match import_remedy {
                Some(import_remedy) if imports.is_some() => format!("{import_remedy}; {USE_FONT}"),
                Some(import_remedy) => format!("{import_remedy}, or {USE_FONT}"),
                None => USE_FONT.into(),
            };
            return format!(
                "{fonts} {are} not available, so {their} text is drawn in a fallback font; {remedy}"
            );
        }
        let files = self.font.iter().map(|file| file.display().to_string()).collect();
        format!(
            "nothing in {} matches {fonts}, so {their} text is drawn in the first font that has \
             the characters, starting with those from --font{}",
            list(files, MAX_NAMES, ", "),
            import_remedy.map(|remedy| format!("; {remedy}")).unwrap_or_default()
        )
    }

    fn describe_characters(&self) -> String {
        let remedy = if self.font.is_empty() {
            "give a font that has them with --font"
        } else {
            "the fonts from --font lack them too"
        };
        format!("characters that no available font has are drawn as boxes; {remedy}")
    }
}

fn describe_imports(group: &[Omission], imports: Option<&Path>) -> String {
    let remedy = import_remedy(group, imports).unwrap_or_else(|| match imports {
        Some(folder) => format!("no movie in {} defines them", folder.display()),
        None => "give the folder of those files with --imports".into(),
    });
    let names = names_of(group);
    if names.is_empty() {
        return format!("{}; {remedy}", group[0]);
    }
    format!("{}: {}; {remedy}", group[0], list(names, MAX_NAMES, ", "))
}

/// Names the movies that the omissions are imported from, if there are any.
fn import_remedy(group: &[Omission], imports: Option<&Path>) -> Option<String> {
    let files: BTreeSet<String> = group.iter().filter_map(|item| item.import.clone()).collect();
    if files.is_empty() {
        return None;
    }
    let files = list(files, MAX_NAMES, ", ");
    Some(match imports {
        Some(folder) => format!("{files} could not be loaded from {}", folder.display()),
        None => format!("give the folder that has {files} with --imports"),
    })
}

fn names_of(group: &[Omission]) -> BTreeSet<String> {
    group.iter().filter_map(|item| item.name.clone()).collect()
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
