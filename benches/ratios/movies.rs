//! Loads or generates the movies that are measured.

use std::path::Path;

use swfgeom::format::Movie;

use crate::build::{self, ONE};
use crate::generate::{self, SMALL, Size};

pub struct Sample {
    /// The frames to draw.
    pub frames: Vec<u64>,
    /// The original file.
    pub file: Vec<u8>,
    /// The file uncompressed, with the signature `FWS`.
    pub plain: Vec<u8>,
    /// The input for the `swf` crate's parser.
    pub buffer: swf::SwfBuf,
}

impl Sample {
    /// Returns `None` unless both swfgeom and the `swf` crate can read the file.
    fn new(file: Vec<u8>) -> Option<Self> {
        let mut plain = Movie::from_bytes(&file[..]).ok()?.uncompressed().to_vec();
        let length = (plain.len() as u32).to_le_bytes();
        plain[..3].copy_from_slice(b"FWS");
        plain[4..8].copy_from_slice(&length);
        let buffer = swf::decompress_swf(&plain[..]).ok()?;
        swf::parse_swf(&buffer).ok()?;
        Some(Self { frames: vec![1], file, plain, buffer })
    }
}

/// Generates twenty small movies and three large ones: one with much art, one with much animation,
/// and one with both.
pub fn generated() -> Vec<Sample> {
    let art = Size { leaves: 900, edges: 120, sprites: 60, frames: 20, depths: 8 };
    let animation = Size { leaves: 100, edges: 60, sprites: 150, frames: 60, depths: 12 };
    let both = Size { leaves: 400, edges: 100, sprites: 100, frames: 40, depths: 12 };
    let sizes = [art, animation, both].into_iter().chain([SMALL; 20]);
    (0..)
        .zip(sizes)
        .flat_map(|(seed, size)| Sample::new(generate::movie(seed, size, swf::Compression::Zlib)))
        .collect()
}

/// Generates an uncompressed movie like a game's largest menu. Frame 1 has 5,200 objects, and
/// reaches every timeline, with 72,000 keyframes in all.
pub fn large_menu() -> Vec<u8> {
    const SHAPE: u16 = 1;
    const PANELS: u16 = 400;
    const PARTS_OF_A_PANEL: u16 = 12;
    const FRAMES: i32 = 15;
    let mut tags = vec![build::shape(SHAPE, [0, 0, 900, 500])];
    for panel in 1..=PANELS {
        let mut timeline = Vec::new();
        for frame in 1..=FRAMES {
            for depth in 1..=PARTS_OF_A_PANEL {
                let place =
                    if frame == 1 { build::place(depth, SHAPE) } else { build::modify(depth) };
                let scale = ONE + 997 * frame;
                let x = i32::from(panel) * 7 + frame * 31;
                let y = i32::from(depth) * 413;
                timeline.push(place.raw([scale, 0, 0, scale, x, y]).alpha(frame * 17).tag());
            }
            timeline.push(build::show());
        }
        tags.push(build::sprite(SHAPE + panel, &timeline));
        tags.push(build::place(panel, SHAPE + panel).name(format!("panel{panel}")).tag());
    }
    tags.push(build::show());
    build::movie(&tags)
}

/// Loads the movies under a folder. `frames` has lines of `MOVIE<tab>FRAME` that choose the frames
/// to draw.
pub fn in_folder(folder: &Path, frames: Option<&str>) -> Vec<Sample> {
    let entries = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter().flatten();
    let mut samples = Vec::new();
    for entry in entries {
        let Ok(file) = std::fs::read(entry.path()) else { continue };
        let Some(mut sample) = Sample::new(file) else { continue };
        if let Some(list) = frames {
            sample.frames = listed_frames(list, entry.path());
        }
        samples.push(sample);
    }
    samples
}

fn listed_frames(list: &str, file: &Path) -> Vec<u64> {
    let mut frames = Vec::new();
    for line in list.lines() {
        if let Some((movie, frame)) = line.split_once('\t')
            && file.ends_with(movie)
            && let Ok(frame) = frame.parse()
        {
            frames.push(frame);
        }
    }
    frames
}
