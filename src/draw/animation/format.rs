/// The file format of an animated picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A GIF file. It has 255 colours, a pixel is either opaque or transparent, and it shows at most
    /// 50 frames a second.
    Gif,
    /// An animated PNG file, which keeps every pixel as it was painted.
    Apng,
}
