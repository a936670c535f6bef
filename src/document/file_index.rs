//! Matching the names that a movie gives its imports and images against a list of files.

use std::cmp::Reverse;
use std::collections::HashMap;

const MOVIE_EXTENSIONS: [&str; 2] = ["swf", "gfx"];
const IMAGE_EXTENSIONS: [&str; 5] = ["dds", "tga", "png", "jpg", "jpeg"];

/// Finds the file that a movie means by a URL or an image name, among a list of files.
///
/// The movie's text is only compared with the list, and never becomes a path, so `../`, drive
/// letters and URLs cannot lead elsewhere. Case is ignored, because the games ran on Windows. The
/// extension may differ, because exporters convert files and leave the old names in the movie.
/// Among files of one name, the one whose folders end most like the movie's text wins.
///
/// ```
/// use swfgeom::document::FileIndex;
///
/// let index: FileIndex<u32> = [("old/Fonts.swf", 1), ("shared/Fonts.gfx", 2)].into_iter().collect();
/// assert_eq!(index.find_movie(r"..\shared\fonts.swf"), Some(&2));
/// ```
#[derive(Clone, Debug)]
pub struct FileIndex<T> {
    /// The files by their name in lower case, without its extension.
    by_stem: HashMap<String, Vec<(FileName, T)>>,
}

/// The parts of a path or URL, in lower case.
#[derive(Clone, Debug)]
struct FileName {
    /// The innermost folder comes first.
    folders: Vec<String>,
    stem: String,
    extension: String,
}

impl FileName {
    fn parse(text: &str) -> Self {
        let text = text.to_lowercase();
        let mut parts = text.rsplit(['/', '\\']);
        let name = parts.next().unwrap_or_default();
        let (stem, extension) = name.rsplit_once('.').unwrap_or((name, ""));
        Self {
            folders: parts.map(String::from).collect(),
            stem: stem.into(),
            extension: extension.into(),
        }
    }

    fn shared_folders(&self, other: &Self) -> usize {
        self.folders.iter().zip(&other.folders).take_while(|(own, other)| own == other).count()
    }
}

impl<T> FileIndex<T> {
    /// The imported movie that `url` refers to.
    pub fn find_movie(&self, url: &str) -> Option<&T> {
        self.find(url, &MOVIE_EXTENSIONS)
    }

    /// The external image that `name` refers to.
    pub fn find_image(&self, name: &str) -> Option<&T> {
        self.find(name, &IMAGE_EXTENSIONS)
    }

    fn find(&self, url: &str, extensions: &[&str]) -> Option<&T> {
        let without_query = url.split_once('?').map_or(url, |(path, _)| path);
        let wanted = FileName::parse(without_query);
        let is_usable = |name: &FileName| {
            name.extension == wanted.extension || extensions.contains(&name.extension.as_str())
        };
        let rank = |name: &FileName| {
            let has_other_extension = name.extension != wanted.extension;
            (Reverse(name.shared_folders(&wanted)), has_other_extension, name.folders.len())
        };
        let candidates = self.by_stem.get(&wanted.stem)?.iter().filter(|(name, _)| is_usable(name));
        candidates.min_by_key(|(name, _)| rank(name)).map(|(_, file)| file)
    }
}

/// Makes an index from the path of each file, and whatever stands for its contents. Among equally
/// good matches, the earlier file wins.
impl<Name: AsRef<str>, T> FromIterator<(Name, T)> for FileIndex<T> {
    fn from_iter<I: IntoIterator<Item = (Name, T)>>(files: I) -> Self {
        let mut by_stem: HashMap<String, Vec<(FileName, T)>> = HashMap::new();
        for (name, file) in files {
            let name = FileName::parse(name.as_ref());
            by_stem.entry(name.stem.clone()).or_default().push((name, file));
        }
        Self { by_stem }
    }
}
