//! Art that a small file repeats many times, and the limit on an SVG.

use swfgeom::Limit;
use swfgeom::draw::{Artist, Error, Options, Picture};
use swfgeom::format::{Movie, ReadOptions};
use swfgeom::geom::Vec2;
use swfgeom::scene::Library;

use super::{ALL, MIDDLE};
use crate::support::build::*;
use crate::support::open;
use crate::support::pixels::*;

fn picture_of(library: &Library) -> Result<Picture, Error> {
    Artist::new(library).picture(library.main().scene(1).unwrap().root(), &Options::default())
}

fn exceeds_svg_limit<T>(result: Result<T, Error>) -> bool {
    matches!(result, Err(Error::Limit(exceeded)) if exceeded.limit == Limit::SvgBytes)
}

/// Returns an outline that goes `laps` times around a square of 1024 twips above the origin.
pub fn repeated_square(laps: usize) -> Bytes {
    let edge = |dx, dy| [(0b1111111, 7), (dx, 17), (dy, 17)];
    let lap = [edge(0, -1024), edge(1024, 0), edge(0, 1024), edge(-1024, 0)].concat();
    let one_fill_bit = (0x10, 8);
    let select_right_fill = [(0b000100, 6), (1, 1)];
    let end = (0, 6);
    bits(&[&[one_fill_bit][..], &select_right_fill, &lap.repeat(laps), &[end]].concat())
}

/// Returns a font, and text 2 with `records` times 255 red squares of 20 pixels. All the squares
/// cover the area from (10, 30) to (30, 50).
fn repeated_glyph(laps: usize, records: usize) -> Bytes {
    let font = tag(10, &[words(&[1, 2]), repeated_square(laps)].concat());
    let record =
        [vec![0x8f], words(&[1]), RED.into(), words(&[200, 1000, 400]), vec![255]].concat();
    // The matrix is the identity, and a glyph's index and advance take no bits.
    let header = [words(&[2]), rect(ALL), vec![0, 0, 0]].concat();
    [font, tag(11, &[header, record.repeat(records), vec![0]].concat())].concat()
}

#[test]
fn a_glyph_that_is_repeated_many_times_is_shared() {
    let library = open(still(&[repeated_glyph(5000, 100), place(1, 2).tag()]));
    let picture = picture_of(&library).unwrap();
    assert_eq!(picture.svg().matches("<path").count(), 1);
    assert_eq!(picture.svg().matches(r##"href="#glyph1""##).count(), 25_500);
    assert!(exceeds_svg_limit(picture.to_png()));

    let artist = Artist::new(&library);
    let scene = library.main().scene(1).unwrap();
    assert_eq!(artist.hits(scene.root(), Vec2::new(20.0, 40.0)).len(), 1);
    assert!(artist.hits(scene.root(), Vec2::new(35.0, 40.0)).is_empty());
    assert_eq!(artist.tight_bounds(&scene)[0].to_pixels(), Some([10.0, 30.0, 30.0, 50.0]));
}

#[test]
fn shared_glyphs_are_drawn_and_mask_like_merged_ones() {
    // The first text is small enough to be merged into one path, and the second is not.
    for (laps, is_shared) in [(1, false), (1100, true)] {
        let text = repeated_glyph(laps, 1);
        let as_text = still(&[text.clone(), place(1, 2).tag()]);
        let as_mask = still(&[text, shape(3, ALL), place(1, 2).clip(2).tag(), place(2, 3).tag()]);
        for file in [as_text, as_mask] {
            assert_eq!(
                picture_of(&open(file.clone())).unwrap().svg().contains("#glyph1"),
                is_shared
            );
            assert_eq!(inked(&paint(&file)), [10, 30, 30, 50]);
        }
    }
}

#[test]
fn an_endless_text_is_cut_short_with_a_warning() {
    let library = open(still(&[repeated_glyph(1, 5000), place(1, 2).tag()]));
    let picture = picture_of(&library).unwrap();
    let omissions: Vec<&str> = picture.omissions().collect();
    assert_eq!(omissions, ["the end of text 2, which is past the limit of 1048576 characters"]);
}

#[test]
fn copies_of_a_shape_count_towards_the_svg_limit() {
    let one_red_fill = vec![1, 0, 255, 0, 0, 0];
    let large = tag(2, &[words(&[1]), rect(ALL), one_red_fill, repeated_square(500)].concat());
    let grid = tag(78, &[words(&[2]), rect(MIDDLE)].concat());
    let with_copies_at_scale = |scale: i32| {
        let mut tags = vec![large.clone(), sprite(2, &[place(1, 1).tag(), show()]), grid.clone()];
        tags.extend((1..50).map(|depth| place(depth, 2).raw([scale, 0, 0, ONE, 0, 0]).tag()));
        let mut options = ReadOptions::default();
        options.limits.svg_bytes = 1 << 20;
        Library::new(Movie::from_bytes_with(still(&tags), options).unwrap())
    };
    // Plain copies share their outline in the SVG, but not when it is rasterized.
    assert!(exceeds_svg_limit(picture_of(&with_copies_at_scale(ONE)).unwrap().to_png()));
    // Nine-slice scaling gives each copy an outline of its own.
    assert!(exceeds_svg_limit(picture_of(&with_copies_at_scale(2 * ONE))));
}
