use std::fmt;
use std::sync::{Arc, OnceLock};

use super::container::{self, HEADER, Packed, Unpacked};
use super::cursor::{Cursor, Span};
use super::{
    CodePage, Error, Irregularity, IrregularityKind, NotAMovie, Signature, Text, rect, repack,
};
use crate::Limits;
use crate::geom::Bounds;

/// Choices for [`Movie::from_bytes_with`].
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// How much the file may ask for.
    pub limits: Limits,
    /// The code page of names that are not UTF-8. Guessed from the names if `None`.
    pub code_page: Option<CodePage>,
}

/// A SWF or GFX file, uncompressed, with its header read.
///
/// ```
/// use swfgeom::format::{Movie, Signature};
///
/// let movie = Movie::from_bytes(std::fs::read("examples/hud.swf")?)?;
/// assert_eq!(movie.signature(), Signature::Cws);
/// assert_eq!(movie.stage().to_pixels(), Some([0.0, 0.0, 960.0, 540.0]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Movie {
    /// The header and the uncompressed body. An `Arc<[u8]>` would cost a copy on opening.
    data: Arc<Vec<u8>>,
    /// The original file, if it was compressed.
    packed: Option<Arc<Packed>>,
    /// This is `Some` once `data` has been edited. `packed` then only shows how to compress it.
    repacked: Option<Arc<Repacked>>,
    signature: Signature,
    stage: Bounds,
    frame_rate: u16,
    pub(super) declared_frames: u16,
    pub(super) first_tag: usize,
    pub(super) container_notes: Vec<Irregularity>,
    pub(super) guessed_code_page: OnceLock<Option<CodePage>>,
    options: ReadOptions,
}

/// The compressed form of an edited movie, which is made and checked on first use.
#[derive(Default)]
struct Repacked {
    file: OnceLock<Vec<u8>>,
    verification: OnceLock<Result<(), Error>>,
}

impl Movie {
    /// Opens a file's bytes, whichever of the five signatures they have.
    pub fn from_bytes(file: impl Into<Vec<u8>>) -> Result<Self, Error> {
        Self::from_bytes_with(file, ReadOptions::default())
    }

    /// The same, with other limits or a known code page.
    pub fn from_bytes_with(file: impl Into<Vec<u8>>, options: ReadOptions) -> Result<Self, Error> {
        let file = file.into();
        let signature = Signature::of(&file).ok_or_else(|| NotAMovie::identify(&file))?;
        if file.len() < HEADER {
            return Err(Error::CutShort(file.len()));
        }
        Self::from_unpacked(
            container::unpack(file, signature, &options.limits)?,
            signature,
            options,
        )
    }

    /// This movie with other uncompressed bytes. They are compressed when someone asks for the file.
    pub(super) fn with_data(&self, data: Vec<u8>) -> Result<Self, Error> {
        let unpacked = Unpacked { data, packed: self.packed.clone(), notes: Vec::new() };
        let movie = Self::from_unpacked(unpacked, self.signature, self.options)?;
        Ok(Self { repacked: Some(Arc::default()), ..movie })
    }

    fn from_unpacked(
        Unpacked { data, packed, mut notes }: Unpacked,
        signature: Signature,
        options: ReadOptions,
    ) -> Result<Self, Error> {
        let mut cursor = Cursor::new(&data, HEADER..data.len());
        let header =
            rect::read(&mut cursor).and_then(|stage| Ok((stage, cursor.u16()?, cursor.u16()?)));
        let Ok((stage, frame_rate, declared_frames)) = header else {
            let damage = notes.iter().find(|note| note.is_damage());
            return Err(damage
                .map_or(Error::CutShort(data.len()), |note| Error::Undecodable(note.to_string())));
        };
        let declared = container::declared_length(&data);
        if declared != data.len() {
            let detail = format!("the header declares {declared} bytes; there are {}", data.len());
            notes.push(Irregularity::new(IrregularityKind::HeaderLength, 4, detail));
        }
        Ok(Self {
            first_tag: cursor.offset(),
            data: Arc::new(data),
            packed,
            repacked: None,
            signature,
            stage,
            frame_rate,
            declared_frames,
            container_notes: notes,
            guessed_code_page: OnceLock::new(),
            options,
        })
    }

    /// How the file is packed.
    pub fn signature(&self) -> Signature {
        self.signature
    }

    /// The version of the format.
    pub fn version(&self) -> u8 {
        self.data[3]
    }

    /// What the window shows. Its top left need not be (0, 0).
    pub fn stage(&self) -> Bounds {
        self.stage
    }

    /// Frames a second.
    pub fn frame_rate(&self) -> f64 {
        f64::from(self.frame_rate) / 256.0
    }

    /// The 8-byte header and the uncompressed body. Every offset counts in these bytes.
    pub fn uncompressed(&self) -> &[u8] {
        &self.data
    }

    /// The file: exactly as it came, or after an edit, packed as it was.
    pub fn as_bytes(&self) -> &[u8] {
        match (&self.packed, &self.repacked) {
            (None, _) => &self.data,
            (Some(packed), None) => &packed.file,
            (Some(packed), Some(repacked)) => repacked
                .file
                .get_or_init(|| repack::compress_like(packed, self.signature, &self.data)),
        }
    }

    /// Returns the same bytes as [`as_bytes`](Self::as_bytes), after checking that they are safe to
    /// save. If the movie was compressed again after an edit, the result is decompressed and
    /// compared with [`uncompressed`](Self::uncompressed). The check runs only once.
    ///
    /// # Errors
    ///
    /// Returns [`Error::Recompression`] if the compressed bytes do not give the movie back.
    pub fn verified_bytes(&self) -> Result<&[u8], Error> {
        let file = self.as_bytes();
        if let (Some(_), Some(repacked)) = (&self.packed, &self.repacked) {
            let verify = || repack::verify(file, self.signature, &self.data);
            repacked.verification.get_or_init(verify).clone()?;
        }
        Ok(file)
    }

    /// The options that it was opened with.
    pub fn options(&self) -> &ReadOptions {
        &self.options
    }

    #[inline]
    pub(crate) fn cursor(&self, span: Span) -> Cursor<'_> {
        Cursor::new(&self.data, span.range())
    }

    pub(crate) fn text(&self, span: Span) -> Text<'_> {
        Text::new(&self.data[span.range()], self)
    }
}

impl fmt::Debug for Movie {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Movie")
            .field("signature", &self.signature)
            .field("version", &self.version())
            .field("stage", &self.stage)
            .field("length", &self.data.len())
            .finish_non_exhaustive()
    }
}
