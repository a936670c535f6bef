use crate::LimitExceeded;

/// Why some bytes cannot be opened as a movie. Damage further in is no error: it is an
/// [`Irregularity`](super::Irregularity), and the rest is read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// They are something else.
    #[error("not a movie: {0}")]
    NotAMovie(#[from] NotAMovie),
    /// They break off before the first tag.
    #[error("the movie breaks off inside its header, at byte {0}: it is too short to read")]
    CutShort(usize),
    /// Not even the header comes out of the compressed body.
    #[error("the body cannot be decompressed: {0}")]
    Undecodable(String),
    /// An edited movie was compressed again, and the result does not decompress to the same bytes.
    #[error("the recompressed movie failed its check and must not be saved: {0}")]
    Recompression(String),
    /// The body is too large.
    #[error(transparent)]
    Limit(#[from] LimitExceeded),
}

/// What a file is, when it is no movie.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NotAMovie {
    /// No bytes at all.
    #[error("the file is empty")]
    Empty,
    /// A web page.
    #[error("it is an HTML page; a download probably saved the page in place of the movie")]
    Html,
    /// An XML document.
    #[error("it is XML; if it is a dump of a movie, convert it back with the tool that wrote it")]
    Xml,
    /// A zip archive, which FLA, SWC and AIR files are.
    #[error("it is a zip archive (as FLA, SWC and AIR files are); unpack or publish it first")]
    Zip,
    /// An OLE container, which FLA files were up to Flash CS4.
    #[error("it is an OLE document (as FLA files were up to CS4); publish it as SWF first")]
    OldFla,
    /// The stand-in that Git leaves for a large file.
    #[error("it is a Git LFS pointer; `git lfs pull` fetches the file itself")]
    LfsPointer,
    /// A movie that Harman's AIR has encrypted.
    #[error("it is encrypted (by Harman AIR), and cannot be read")]
    Encrypted,
    /// Another kind of file that is known by its first bytes.
    #[error("it is {0}")]
    Other(&'static str),
    /// None of these.
    #[error("it does not start with FWS, CWS, ZWS, GFX or CFX")]
    Unknown,
}

impl NotAMovie {
    pub(crate) fn identify(file: &[u8]) -> Self {
        use NotAMovie::*;
        const MARKS: [(&[u8], NotAMovie); 14] = [
            (b"PK", Zip),
            (b"\xd0\xcf\x11\xe0", OldFla),
            (b"fWS", Encrypted),
            (b"cWS", Encrypted),
            (b"zWS", Encrypted),
            (b"ABC", Other("packed in a non-standard LZMA form (signature ABC)")),
            (b"MZ", Other("a Windows program; if it is a projector, extract its movie first")),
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
        if let Some(&(_, what)) = MARKS.iter().find(|(mark, _)| file.starts_with(mark)) {
            return what;
        }
        // Keeping only visible ASCII reads through byte-order marks and UTF-16 alike.
        let visible = file.iter().take(1024).filter(|byte| byte.is_ascii_graphic());
        let text: String = visible.map(|&byte| char::from(byte.to_ascii_lowercase())).collect();
        let markup = text.starts_with('<');
        if text.starts_with("versionhttps://git-lfs") {
            LfsPointer
        } else if markup && (text.contains("<html") || !text.starts_with("<?xml")) {
            Html
        } else if markup {
            Xml
        } else {
            Unknown
        }
    }
}
