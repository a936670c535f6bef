//! Opening the movie that the command line names, with its imports.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::{fs, io};

use anyhow::{Context, Result, bail};
use swfgeom::format::{CodePage, Irregularity, Movie, ReadOptions, Signature, Wrapper};
use swfgeom::scene::Library;
use swfgeom::{Document, Limit, Limits};

use super::files::wildcards;
use super::folder;
use super::output::terminal;

/// How many damaged places are described for one file.
const MAX_DAMAGE_SHOWN: usize = 3;
const MEBIBYTE: u64 = 1 << 20;
/// A file may be this much larger than the limit on its body, for its header and its compression.
const CONTAINER_OVERHEAD: u64 = 1024;
const SIGNATURE_LENGTH: usize = 4;

#[derive(clap::Args, Clone)]
#[command(next_help_heading = "Reading")]
pub struct ReadArgs {
    /// Fail on a damaged file, instead of warning and using what can be read
    #[arg(long)]
    pub strict: bool,
    /// The code page of old names, such as shift_jis or windows-1251 [default: guessed]
    #[arg(long, value_name = "LABEL", value_parser = code_page)]
    encoding: Option<CodePage>,
    /// The limit on a movie's uncompressed size
    #[arg(long, value_name = "MIB", default_value_t = Limits::default().body_bytes / MEBIBYTE, hide_short_help = true)]
    max_body: u64,
    /// The limit on levels of sprites inside sprites
    #[arg(long, value_name = "N", default_value_t = Limits::default().nesting, hide_short_help = true)]
    max_nesting: u64,
    /// The limit on objects in a frame
    #[arg(long, value_name = "N", default_value_t = Limits::default().objects, hide_short_help = true)]
    max_objects: u64,
    /// The limit on imported files
    #[arg(long, value_name = "N", default_value_t = Limits::default().imports, hide_short_help = true)]
    max_imports: u64,
    /// The limit on pixels in an image or picture
    #[arg(long, value_name = "N", default_value_t = Limits::default().pixels, hide_short_help = true)]
    max_pixels: u64,
    /// The limit on the size of a picture's SVG
    #[arg(long, value_name = "MIB", default_value_t = Limits::default().svg_bytes / MEBIBYTE, hide_short_help = true)]
    max_svg: u64,
    /// The limit on frames in a sprite sheet or an animated picture
    #[arg(long, value_name = "N", default_value_t = Limits::default().frames, hide_short_help = true)]
    max_frames: u64,
    /// The limit on the memory for the frames of a sprite sheet or an animated picture
    #[arg(long, value_name = "MIB", default_value_t = Limits::default().baked_bytes / MEBIBYTE, hide_short_help = true)]
    max_baked: u64,
}

#[derive(clap::Args, Clone)]
#[command(next_help_heading = "Reading")]
pub struct OpenArgs {
    /// Take imported symbols from the movies in this folder; nothing is ever fetched
    #[arg(long, value_name = "DIR")]
    pub imports: Option<PathBuf>,
    #[command(flatten)]
    pub read: ReadArgs,
}

fn code_page(label: &str) -> Result<CodePage, &'static str> {
    CodePage::from_label(label)
        .ok_or("not a known code page; try shift_jis, gbk, euc-kr, big5 or windows-1252")
}

/// The flag that raises a limit.
pub fn flag_for(limit: Limit) -> Option<&'static str> {
    match limit {
        Limit::BodyBytes => Some("--max-body"),
        Limit::Nesting => Some("--max-nesting"),
        Limit::Objects => Some("--max-objects"),
        Limit::Imports => Some("--max-imports"),
        Limit::Pixels => Some("--max-pixels"),
        Limit::SvgBytes => Some("--max-svg"),
        Limit::Frames => Some("--max-frames"),
        Limit::BakedBytes => Some("--max-baked"),
        _ => None,
    }
}

/// Whether the name is `-`, which stands for standard input or standard output.
pub fn is_standard_stream(file: &Path) -> bool {
    file == Path::new("-")
}

/// The first bytes of a regular file, which say what kind of file it is.
fn signature_of(file: &Path) -> Option<[u8; SIGNATURE_LENGTH]> {
    if !file.is_file() {
        return None;
    }
    let mut start = [0; SIGNATURE_LENGTH];
    fs::File::open(file).ok()?.read_exact(&mut start).ok()?;
    Some(start)
}

/// Whether it is a regular file that starts with the signature of a movie.
pub fn has_signature(file: &Path) -> bool {
    signature_of(file).is_some_and(|start| Signature::of(&start).is_some())
}

/// The kind of wrapper that a file is, or that its name says it should be.
pub fn wrapper_at(file: &Path) -> Option<Wrapper> {
    let by_name = match file.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("redswf") => Some(Wrapper::Redswf),
        Some("exe") => Some(Wrapper::Projector),
        _ => None,
    };
    signature_of(file).and_then(|start| Wrapper::of(&start)).or(by_name)
}

/// The name of an input file in messages.
pub fn name_of(file: &Path) -> String {
    if is_standard_stream(file) { "standard input".into() } else { file.display().to_string() }
}

/// Reads a file or standard input, and stops a little past `max_bytes`.
pub fn read_at_most(file: &Path, max_bytes: u64) -> Result<Vec<u8>> {
    let max_bytes = max_bytes.saturating_add(CONTAINER_OVERHEAD);
    let mut bytes = Vec::new();
    if is_standard_stream(file) {
        io::stdin().take(max_bytes).read_to_end(&mut bytes)?;
        return Ok(bytes);
    }
    if wildcards::is_pattern(file) {
        bail!("one file is needed here, so write its name without `*` or `?`");
    }
    let metadata = fs::metadata(file)?;
    if metadata.is_dir() {
        bail!("it is a folder, and one file is needed here");
    }
    bytes.try_reserve_exact(usize::try_from(metadata.len().min(max_bytes))?)?;
    fs::File::open(file)?.take(max_bytes).read_to_end(&mut bytes)?;
    Ok(bytes)
}

impl ReadArgs {
    pub fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.code_page = self.encoding;
        options.limits.body_bytes = self.max_body.saturating_mul(MEBIBYTE);
        options.limits.nesting = self.max_nesting;
        options.limits.objects = self.max_objects;
        options.limits.imports = self.max_imports;
        options.limits.pixels = self.max_pixels;
        options.limits.svg_bytes = self.max_svg.saturating_mul(MEBIBYTE);
        options.limits.frames = self.max_frames;
        options.limits.baked_bytes = self.max_baked.saturating_mul(MEBIBYTE);
        options
    }

    pub fn movie(&self, file: &Path) -> Result<Movie> {
        let options = self.options();
        let read = || -> Result<Movie> {
            let bytes = read_at_most(file, options.limits.body_bytes)?;
            let size = bytes.len() as u64;
            let movie = Movie::from_bytes_with(bytes, options)?;
            // A compressed file that was not read to its end must not be taken for a whole one.
            options.limits.check(Limit::BodyBytes, size.saturating_sub(CONTAINER_OVERHEAD - 1))?;
            if let Some(wrapper) = movie.wrapper() {
                terminal::note(format_args!(
                    "{}: reading the movie inside {wrapper}",
                    name_of(file)
                ));
            }
            Ok(movie)
        };
        read().with_context(|| name_of(file))
    }

    /// Returns a warning for each damaged place of a file. With `--strict`, damage is an error.
    pub fn judge(&self, file: &Path, irregularities: &[Irregularity]) -> Result<Vec<String>> {
        let name = name_of(file);
        let mut damage = irregularities.iter().filter(|irregularity| irregularity.is_damage());
        let mut warnings: Vec<String> = damage
            .by_ref()
            .take(MAX_DAMAGE_SHOWN)
            .map(|damage| format!("{name}: damaged {damage}"))
            .collect();
        if let more @ 1.. = damage.count() {
            warnings
                .push(format!("{name}: damaged in {more} more places, which `swfgeom info` lists"));
        }
        if self.strict && !warnings.is_empty() {
            bail!(warnings.swap_remove(0));
        }
        Ok(warnings)
    }

    /// Opens one movie without its imports, and warns of its damage.
    pub fn document(&self, file: &Path) -> Result<Document> {
        let library = Library::new(self.movie(file)?);
        self.warn_of_damage(file, &library.irregularities())?;
        Ok(library.into())
    }

    fn warn_of_damage(&self, file: &Path, irregularities: &[Irregularity]) -> Result<()> {
        for warning in self.judge(file, irregularities)? {
            terminal::warning(warning);
        }
        Ok(())
    }

    /// Opens an imported movie. Unless `--strict` is given, one that is unreadable is left out.
    pub fn import(&self, file: &Path) -> Result<Option<Movie>> {
        match self.movie(file) {
            Ok(movie) => {
                self.warn_of_damage(file, &movie.scan(|_| {}))?;
                Ok(Some(movie))
            }
            Err(error) if self.strict => Err(error),
            Err(error) => {
                terminal::warning(super::describe(&error));
                Ok(None)
            }
        }
    }
}

impl OpenArgs {
    /// Opens a movie with its imports, and warns of their damage.
    pub fn document(&self, file: &Path) -> Result<Document> {
        let Some(folder) = &self.imports else { return self.read.document(file) };
        let movie = self.read.movie(file)?;
        let files = folder::index(folder)?;
        let library = Library::with_imports(movie, |url| match files.find_movie(url) {
            Some(import) => self.read.import(import),
            None => {
                let (name, folder) = (name_of(file), folder.display());
                terminal::warning(format_args!("{name}: the import `{url}` is not in {folder}"));
                Ok(None)
            }
        })?;
        self.read.warn_of_damage(file, &library.irregularities())?;
        Ok(library.into())
    }

    /// The flags that another command needs to read the movie in the same way.
    pub fn to_flags(&self) -> Vec<String> {
        let mut flags = Vec::new();
        if let Some(folder) = &self.imports {
            flags.extend(["--imports".into(), folder.display().to_string()]);
        }
        if let Some(code_page) = self.read.encoding {
            flags.extend(["--encoding".into(), code_page.name().into()]);
        }
        flags
    }
}
