//! Renders movies and checks their pixels.

use image::RgbaImage;
use swfgeom::draw::{Artist, Options, RenderTree};

use super::build::{Bytes, movie_on, show};

pub const RED: [u8; 3] = [255, 0, 0];
pub const BLUE: [u8; 3] = [0, 0, 255];
pub const WHITE: [u8; 3] = [255; 3];

/// How far a channel may be from its expected value.
const TOLERANCE: u8 = 8;
/// A pixel with a channel below this value does not count as white.
const WHITE_THRESHOLD: u8 = 200;

/// Builds a movie of one frame on a stage of 100 x 100 pixels.
pub fn still(tags: &[Bytes]) -> Bytes {
    movie_on([0, 0, 2000, 2000], 11, &[tags.concat(), show()])
}

/// Renders frame 1 of a movie.
pub fn paint(file: &[u8]) -> RgbaImage {
    let library = super::open(file);
    let tree = Artist::new(&library)
        .render_tree(library.main().scene(1).unwrap().root(), &Options::default())
        .unwrap();
    pixels_of(&tree)
}

/// Paints a render tree.
pub fn pixels_of(tree: &RenderTree) -> RgbaImage {
    let [width, height] = tree.size();
    RgbaImage::from_raw(width, height, tree.to_rgba().unwrap()).unwrap()
}

/// Decodes a PNG file.
pub fn decode(png: &[u8]) -> RgbaImage {
    image::load_from_memory(png).unwrap().into_rgba8()
}

/// Asserts that the pixel at each `(x, y)` is close to the given colour.
#[track_caller]
pub fn assert_colors(picture: &RgbaImage, want: &[((u32, u32), [u8; 3])]) {
    for &(at, color) in want {
        let got = picture[at].0;
        assert!(
            got.iter().zip(color).all(|(got, want)| got.abs_diff(want) <= TOLERANCE),
            "{at:?} is {got:?}, not {color:?}"
        );
    }
}

/// Returns `[xmin, ymin, xmax, ymax]` around all pixels that are clearly not white.
pub fn inked(picture: &RgbaImage) -> [u32; 4] {
    let [mut xmin, mut ymin, mut xmax, mut ymax] = [u32::MAX, u32::MAX, 0, 0];
    for (x, y, pixel) in picture.enumerate_pixels() {
        if pixel.0.iter().any(|&channel| channel < WHITE_THRESHOLD) {
            xmin = xmin.min(x);
            ymin = ymin.min(y);
            xmax = xmax.max(x + 1);
            ymax = ymax.max(y + 1);
        }
    }
    [xmin, ymin, xmax, ymax]
}
