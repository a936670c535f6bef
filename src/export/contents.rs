/// The generated contents of a [`File`](super::File).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Contents {
    /// The bytes to write.
    pub bytes: Vec<u8>,
    /// Descriptions of what is missing from the file, or cannot be expressed in the target format.
    pub omissions: Vec<String>,
}
