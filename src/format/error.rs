//! Why a file cannot be opened, and what it is if it is not a movie.

use crate::LimitExceeded;

/// The error for bytes that cannot be opened or saved as a movie.
///
/// Damage after the header is not an error. It is reported as an
/// [`Irregularity`](super::Irregularity), and the rest of the file is still read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The bytes are some other kind of file.
    #[error("not a movie: {0}")]
    NotAMovie(NotAMovie),
    /// The file ends before its first tag. The number is its length in bytes.
    #[error("the movie is too short to read: it ends at byte {0}, inside its header")]
    CutShort(usize),
    /// The compressed body is so damaged that not even the movie's header can be read from it.
    #[error("the body cannot be decompressed: {0}")]
    Undecodable(String),
    /// An edited movie was compressed again, and the result does not decompress to the same bytes.
    #[error("the recompressed movie failed its check and must not be saved: {0}")]
    Recompression(String),
    /// The uncompressed body is larger than the limit.
    #[error(transparent)]
    Limit(#[from] LimitExceeded),
}

// Deriving this would also make the kind the error's source, and a report would print it twice.
impl From<NotAMovie> for Error {
    fn from(kind: NotAMovie) -> Self {
        Self::NotAMovie(kind)
    }
}

/// The kind of a file that is not a movie, as far as its first bytes tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NotAMovie {
    /// The file has no bytes at all.
    #[error("the file is empty")]
    Empty,
    /// A web page.
    #[error("it is an HTML page; a download probably saved the page in place of the movie")]
    Html,
    /// An XML document.
    #[error("it is XML; if it is a dump of a movie, convert it back with the tool that wrote it")]
    Xml,
    /// A zip archive, such as a FLA, SWC or AIR file.
    #[error("it is a zip archive (as FLA, SWC and AIR files are); unpack or publish it first")]
    Zip,
    /// An OLE container, such as a FLA file from Flash CS4 or earlier.
    #[error("it is an OLE document (as FLA files were up to CS4); publish it as SWF first")]
    OldFla,
    /// The small text file that Git LFS stores in place of a large file.
    #[error("it is a Git LFS pointer; `git lfs pull` fetches the file itself")]
    LfsPointer,
    /// A movie that Harman's AIR has encrypted.
    #[error("it is encrypted (by Harman AIR), and cannot be read")]
    Encrypted,
    /// Another kind of file, with a description of it.
    #[error("it is {0}")]
    Other(&'static str),
    /// A file that was not recognized.
    #[error("it does not start with FWS, CWS, ZWS, GFX or CFX")]
    Unknown,
}

impl NotAMovie {
    /// Works out what a file without a movie's signature is.
    pub(crate) fn identify(file: &[u8]) -> Self {
        use NotAMovie::*;
        const INSPECTED_BYTES: usize = 1024;
        const MAGIC_BYTES: [(&[u8], NotAMovie); 15] = [
            (b"PK", Zip),
            (b"\xd0\xcf\x11\xe0", OldFla),
            (b"fWS", Encrypted),
            (b"cWS", Encrypted),
            (b"zWS", Encrypted),
            (b"ABC", Other("packed in a non-standard LZMA form (signature ABC)")),
            (b"MZ", Other("a Windows program with no movie appended, so not a Flash projector")),
            (b"CR2W", Other("a Witcher 3 resource with no movie in it")),
            (b"\x1f\x8b", Other("compressed with gzip; unpack it first")),
            (b"FLV", Other("an FLV video")),
            (b"\x89PNG", Other("a PNG image")),
            (b"\xff\xd8\xff", Other("a JPEG image")),
            (b"DDS ", Other("a DDS image")),
            (b"BSA\0", Other("a BSA archive; extract the movie from it first")),
            (b"BTDX", Other("a BA2 archive; extract the movie from it first")),
        ];
        if file.is_empty() {
            return Empty;
        }
        if let Some(&(_, kind)) = MAGIC_BYTES.iter().find(|(magic, _)| file.starts_with(magic)) {
            return kind;
        }
        // Keeping only visible ASCII drops byte-order marks, spaces and the zero bytes of UTF-16.
        let visible = file.iter().take(INSPECTED_BYTES).filter(|byte| byte.is_ascii_graphic());
        let text: String = visible.map(|&byte| char::from(byte.to_ascii_lowercase())).collect();
        let is_markup = text.starts_with('<');
        if text.starts_with("versionhttps://git-lfs") {
            LfsPointer
        } else if is_markup && (text.contains("<html") || !text.starts_with("<?xml")) {
            Html
        } else if is_markup {
            Xml
        } else {
            Unknown
        }
    }
}
