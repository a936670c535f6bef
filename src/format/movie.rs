//! An opened file: its bytes and its header.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::container::{self, HEADER, LENGTH_OFFSET, Packed, Unpacked, VERSION_OFFSET};
use super::cursor::{Cursor, ParseResult, Span};
use super::{
    CodePage, Error, Irregularity, IrregularityKind, NotAMovie, Signature, Text, Wrapper, rect,
    repack,
};
use crate::Limits;
use crate::geom::Bounds;

/// The options of [`Movie::from_bytes_with`].
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The limits on this movie, and on the scenes and pictures that are made from it.
    pub limits: Limits,
    /// The code page of names that are not UTF-8. If it is `None`, it is guessed from the names.
    pub code_page: Option<CodePage>,
}

impl ReadOptions {
    /// Returns these options with other limits.
    #[must_use]
    pub const fn with_limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Returns these options with a known code page, which turns off guessing.
    #[must_use]
    pub const fn with_code_page(mut self, code_page: CodePage) -> Self {
        self.code_page = Some(code_page);
        self
    }
}

/// A SWF or GFX file that has been decompressed and whose header has been parsed.
///
/// Cloning a movie is cheap, because the clones share their bytes.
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
#[doc(alias("swf", "gfx"))]
pub struct Movie {
    /// The header and the uncompressed body. An `Arc<[u8]>` would cost a copy on opening.
    data: Arc<Vec<u8>>,
    /// The original file, if it was compressed.
    packed: Option<Arc<Packed>>,
    /// This is `Some` once `data` has been edited. `packed` then only shows how to compress it.
    repacked: Option<Arc<Repacked>>,
    signature: Signature,
    wrapper: Option<Wrapper>,
    stage: Bounds,
    /// Frames per second, in 8.8 fixed point.
    frame_rate: u16,
    pub(super) declared_frames: u16,
    /// The offset of the first tag.
    pub(super) first_tag: usize,
    /// What was irregular in the header and the compression.
    pub(super) container_irregularities: Vec<Irregularity>,
    pub(super) guessed_code_page: OnceLock<Option<CodePage>>,
    options: ReadOptions,
}

/// The fields at the start of the body, before the first tag.
struct MovieHeader {
    stage: Bounds,
    frame_rate: u16,
    declared_frames: u16,
}

impl MovieHeader {
    fn read(cursor: &mut Cursor<'_>) -> ParseResult<Self> {
        Ok(Self {
            stage: rect::read(cursor)?,
            frame_rate: cursor.u16()?,
            declared_frames: cursor.u16()?,
        })
    }
}

/// The compressed form of an edited movie, which is made and checked on first use.
#[derive(Default)]
struct Repacked {
    file: OnceLock<Vec<u8>>,
    verification: OnceLock<Result<(), Error>>,
}

impl Movie {
    /// Opens the bytes of a file with any of the five [`Signature`]s, using the default options.
    /// A file that is a [`Wrapper`] gives the movie inside it.
    ///
    /// Damage after the header is not an error. [`scan`](Self::scan) reports it.
    ///
    /// # Errors
    ///
    /// Fails if the bytes are not a movie, if the header is incomplete or cannot be decompressed,
    /// or if the body is larger than [`Limits::body_bytes`].
    #[doc(alias("parse", "open", "load"))]
    pub fn from_bytes(file: impl Into<Vec<u8>>) -> Result<Self, Error> {
        Self::from_bytes_with(file, ReadOptions::default())
    }

    /// Opens the bytes of a file with other limits or a known code page.
    ///
    /// # Errors
    ///
    /// Fails in the same cases as [`from_bytes`](Self::from_bytes).
    pub fn from_bytes_with(file: impl Into<Vec<u8>>, options: ReadOptions) -> Result<Self, Error> {
        let mut file = file.into();
        let wrapper = Wrapper::of(&file);
        if let Some(range) = wrapper.and_then(|wrapper| wrapper.find_movie(&file)) {
            file = file[range].to_vec();
        }
        let signature = Signature::of(&file).ok_or_else(|| NotAMovie::identify(&file))?;
        if file.len() < HEADER {
            return Err(Error::CutShort(file.len()));
        }
        let unpacked = container::unpack(file, signature, &options.limits)?;
        Ok(Self { wrapper, ..Self::from_unpacked(unpacked, signature, options)? })
    }

    /// Returns this movie with other uncompressed bytes. They are only compressed when they are
    /// needed.
    pub(super) fn with_data(&self, data: Vec<u8>) -> Result<Self, Error> {
        let unpacked = Unpacked { data, packed: self.packed.clone(), irregularities: Vec::new() };
        let movie = Self::from_unpacked(unpacked, self.signature, self.options)?;
        Ok(Self { repacked: Some(Arc::default()), wrapper: self.wrapper, ..movie })
    }

    fn from_unpacked(
        unpacked: Unpacked,
        signature: Signature,
        options: ReadOptions,
    ) -> Result<Self, Error> {
        let Unpacked { data, packed, mut irregularities } = unpacked;
        let mut cursor = Cursor::new(&data, HEADER..data.len());
        let Ok(MovieHeader { stage, frame_rate, declared_frames }) = MovieHeader::read(&mut cursor)
        else {
            return Err(match irregularities.iter().find(|found| found.is_damage()) {
                Some(damage) => Error::Undecodable(damage.to_string()),
                None => Error::CutShort(data.len()),
            });
        };
        let declared = container::declared_length(&data);
        if declared != data.len() {
            let detail = format!("the header declares {declared} bytes; there are {}", data.len());
            irregularities.push(Irregularity::new(
                IrregularityKind::HeaderLength,
                LENGTH_OFFSET,
                detail,
            ));
        }
        Ok(Self {
            first_tag: cursor.offset(),
            data: Arc::new(data),
            packed,
            repacked: None,
            signature,
            wrapper: None,
            stage,
            frame_rate,
            declared_frames,
            container_irregularities: irregularities,
            guessed_code_page: OnceLock::new(),
            options,
        })
    }

    /// Returns the kind of file that the movie was found inside, if it was not a file of its own.
    /// [`as_bytes`](Self::as_bytes) is then the movie alone, and must not replace that file.
    pub fn wrapper(&self) -> Option<Wrapper> {
        self.wrapper
    }

    /// Returns the signature, which says whether the file is Flash or Scaleform and how it is
    /// compressed.
    pub fn signature(&self) -> Signature {
        self.signature
    }

    /// Returns the version of the SWF format that the header declares.
    pub fn version(&self) -> u8 {
        self.data[VERSION_OFFSET]
    }

    /// Returns the rectangle that the player's window shows, in twips. Its top left corner need not
    /// be (0, 0).
    #[doc(alias = "frame_size")]
    pub fn stage(&self) -> Bounds {
        self.stage
    }

    /// Returns the number of frames per second.
    #[doc(alias = "fps")]
    pub fn frame_rate(&self) -> f64 {
        f64::from(self.frame_rate) / 256.0
    }

    /// Returns the 8-byte header followed by the uncompressed body. Every offset in this crate is
    /// an index into these bytes.
    pub fn uncompressed(&self) -> &[u8] {
        &self.data
    }

    /// Returns the bytes of the file. An unedited movie gives exactly the bytes that were opened,
    /// and an edited one is compressed in the same way as its original.
    ///
    /// Use [`verified_bytes`](Self::verified_bytes) for bytes that will replace a file.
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

    /// Returns the options that the movie was opened with.
    pub fn options(&self) -> &ReadOptions {
        &self.options
    }

    #[inline]
    pub(crate) fn cursor(&self, span: Span) -> Cursor<'_> {
        Cursor::new(&self.data, span.range())
    }

    /// Returns whether a part of this movie has the same bytes as a part of another.
    #[cfg_attr(not(feature = "draw"), allow(dead_code))]
    pub(crate) fn has_same_bytes(&self, span: Span, other: &Self, other_span: Span) -> bool {
        self.data[span.range()] == other.data[other_span.range()]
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
