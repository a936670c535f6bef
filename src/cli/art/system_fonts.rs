//! The fonts that are installed on the computer, for characters that no other font has.

use std::ops::RangeInclusive;
use std::path::Path;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use fontdb::{Database, FaceInfo, Source, Stretch, Style, Weight};
use skrifa::{FontRef, GlyphId, MetadataProvider};
use swfgeom::draw::FontFile;

/// These characters mean something else in every font, so another font's glyph would be wrong.
const PRIVATE_USE: [RangeInclusive<char>; 2] = ['\u{e000}'..='\u{f8ff}', '\u{f0000}'..=char::MAX];

/// A font's file is opened for each of this many glyphs. After that, it is cheaper to copy all of it.
const MAX_SINGLE_GLYPHS: usize = 256;

/// The installed fonts. Nothing is read until the first character is asked for.
#[derive(Default)]
pub struct SystemFonts(OnceLock<Installed>);

struct Installed {
    database: Database,
    /// The fonts in the order in which they are tried.
    fonts: Vec<InstalledFont>,
}

struct InstalledFont {
    id: fontdb::ID,
    /// The code points that it has outlines for, in ascending order.
    characters: OnceLock<Vec<u32>>,
    /// How many characters it has been asked for.
    use_count: AtomicUsize,
    file: OnceLock<Option<FontFile>>,
}

impl InstalledFont {
    /// Returns the font, or a part of it that has one character.
    fn read(&self, database: &Database, character: char) -> Option<FontFile> {
        if self.use_count.fetch_add(1, Ordering::Relaxed) < MAX_SINGLE_GLYPHS {
            let read =
                |bytes: &[u8], index| FontFile::from_opentype_subset(bytes, index, &[character]);
            return database.with_face_data(self.id, read)?;
        }
        let read = |bytes: &[u8], index| FontFile::from_opentype(bytes, index);
        self.file.get_or_init(|| database.with_face_data(self.id, read)?).clone()
    }
}

impl SystemFonts {
    /// Returns the first font that has a character. The choice depends only on what is installed.
    pub fn find(&self, character: char) -> Option<FontFile> {
        if character.is_control() || PRIVATE_USE.iter().any(|range| range.contains(&character)) {
            return None;
        }
        let Installed { database, fonts } = self.0.get_or_init(Installed::list);
        for font in fonts {
            let list_characters =
                || database.with_face_data(font.id, characters_of).unwrap_or_default();
            if font.characters.get_or_init(list_characters).binary_search(&character.into()).is_ok()
            {
                return font.read(database, character);
            }
        }
        None
    }
}

impl Installed {
    fn list() -> Self {
        let mut database = Database::new();
        database.load_system_fonts();
        // Apple's font of last resort has a placeholder for every character.
        let is_real = |face: &&FaceInfo| !face.post_script_name.contains("LastResort");
        let mut faces: Vec<&FaceInfo> = database.faces().filter(is_real).collect();
        faces.sort_by_key(|face| Rank::of(face));
        let mut fonts = Vec::new();
        for FaceInfo { id, .. } in faces {
            fonts.push(InstalledFont {
                id: *id,
                characters: OnceLock::new(),
                use_count: AtomicUsize::new(0),
                file: OnceLock::new(),
            });
        }
        Self { database, fonts }
    }
}

/// The order of fonts: those that look most like the built-in Noto Sans come first. The file breaks
/// ties, so the order in which the system lists them does not matter.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank<'a> {
    is_slanted: bool,
    weight_difference: u16,
    is_stretched: bool,
    is_monospaced: bool,
    may_have_serifs: bool,
    file: Option<&'a Path>,
    index: u32,
}

impl<'a> Rank<'a> {
    fn of(face: &'a FaceInfo) -> Self {
        let file = match &face.source {
            Source::File(path) | Source::SharedFile(path, _) => Some(path.as_path()),
            Source::Binary(_) => None,
        };
        Self {
            is_slanted: face.style != Style::Normal,
            weight_difference: face.weight.0.abs_diff(Weight::NORMAL.0),
            is_stretched: face.stretch != Stretch::Normal,
            is_monospaced: face.monospaced,
            may_have_serifs: !face.post_script_name.contains("Sans"),
            file,
            index: face.index,
        }
    }
}

/// Lists the code points of a font. A font that has only bitmaps counts as having none.
fn characters_of(bytes: &[u8], index: u32) -> Vec<u32> {
    let Ok(font) = FontRef::from_index(bytes, index) else { return Vec::new() };
    if font.outline_glyphs().format().is_none() {
        return Vec::new();
    }
    let mapped = font.charmap().mappings().filter(|&(_, glyph)| glyph != GlyphId::NOTDEF);
    let mut characters: Vec<u32> = mapped.map(|(character, _)| character).collect();
    characters.sort_unstable();
    characters
}
