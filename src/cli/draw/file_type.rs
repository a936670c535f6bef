//! The types of file that `draw` writes.

use std::path::Path;

use anyhow::{Result, bail};
use clap::ValueEnum;
use swfgeom::draw::animation::Format;

use crate::cli::open::is_standard_stream;
use crate::cli::values::Usage;

#[derive(ValueEnum, Clone, Copy, PartialEq, Eq)]
pub enum FileType {
    Svg,
    Png,
    Gif,
    Apng,
}

impl FileType {
    /// The type that a file's extension asks for. Standard output gets SVG.
    pub fn of(file: &Path) -> Result<Self> {
        let extension = file.extension().unwrap_or_default().to_string_lossy();
        match Self::from_str(&extension, true) {
            Ok(file_type) => Ok(file_type),
            Err(_) if is_standard_stream(file) => Ok(Self::Svg),
            Err(_) => bail!(Usage(format!(
                "{}: the name of a picture must end in .svg or .png, or in .gif or .apng for an \
                 animation",
                file.display()
            ))),
        }
    }

    /// The format, if all frames go into one file.
    pub fn animation_format(self) -> Option<Format> {
        match self {
            Self::Svg | Self::Png => None,
            Self::Gif => Some(Format::Gif),
            Self::Apng => Some(Format::Apng),
        }
    }
}
