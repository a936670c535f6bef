//! Filters, and the colour transforms of first-generation buttons.

use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use swf::{Color, Fixed8, Fixed16};
use swfgeom::format::{BlurFilter, ColorTransform, Filter};
use swfgeom::geom::Angle;

use crate::support::build::*;
use crate::support::open;

const HAS_FILTERS: u16 = 0x0100;
const IDENTITY: [i32; 6] = [ONE, 0, 0, ONE, 0, 0];

/// Returns a filter of the given type whose fields are random bytes.
fn random_filter(filter_type: u8, random: &mut SmallRng) -> Bytes {
    let first: u8 = random.random_range(0..5);
    let second: u8 = random.random_range(0..5);
    let (counts, size) = match filter_type {
        0 => (vec![], 23),
        1 => (vec![], 9),
        2 => (vec![], 15),
        3 => (vec![], 27),
        5 => (vec![first, second], 13 + 4 * first * second),
        6 => (vec![], 80),
        _ => (vec![first], 19 + 5 * first),
    };
    [vec![filter_type], counts, (0..size).map(|_| random.random()).collect()].concat()
}

fn rgba(color: Color) -> [u8; 4] {
    [color.r, color.g, color.b, color.a]
}

fn float_bits(numbers: &[f32]) -> Vec<u32> {
    numbers.iter().map(|number| number.to_bits()).collect()
}

fn assert_blur(ours: BlurFilter, x: Fixed16, y: Fixed16, passes: u8) {
    assert_eq!((ours.x, ours.y, ours.passes), (x.to_f64(), y.to_f64(), passes));
}

/// Compares the fields that shadows, glows and bevels share.
macro_rules! assert_effect {
    ($ours:ident, $theirs:ident) => {
        assert_blur($ours.blur, $theirs.blur_x, $theirs.blur_y, $theirs.num_passes());
        assert_eq!($ours.strength, Fixed8::to_f64($theirs.strength));
        assert_eq!(($ours.inner, $ours.knockout), ($theirs.is_inner(), $theirs.is_knockout()));
        let composite_source = swf::GlowFilterFlags::COMPOSITE_SOURCE.bits();
        assert_eq!($ours.hide_object, $theirs.flags.bits() & composite_source == 0);
    };
}

macro_rules! assert_offset {
    ($ours:ident, $theirs:ident) => {
        assert_eq!($ours.angle, Angle::from_radians($theirs.angle.to_f64()));
        assert_eq!($ours.distance, $theirs.distance.to_f64());
    };
}

fn assert_same(ours: &Filter, theirs: &swf::Filter) {
    use swf::Filter as Swf;
    match (ours, theirs) {
        (Filter::DropShadow(ours), Swf::DropShadowFilter(theirs)) => {
            assert_effect!(ours, theirs);
            assert_offset!(ours, theirs);
            assert_eq!(ours.color, rgba(theirs.color));
        }
        (Filter::Blur(ours), Swf::BlurFilter(theirs)) => {
            assert_blur(*ours, theirs.blur_x, theirs.blur_y, theirs.num_passes());
        }
        (Filter::Glow(ours), Swf::GlowFilter(theirs)) => {
            assert_effect!(ours, theirs);
            assert_eq!(ours.color, rgba(theirs.color));
        }
        (Filter::Bevel(ours), Swf::BevelFilter(theirs)) => {
            assert_effect!(ours, theirs);
            assert_offset!(ours, theirs);
            assert_eq!(ours.highlight_color, rgba(theirs.highlight_color));
            assert_eq!(ours.shadow_color, rgba(theirs.shadow_color));
            assert_eq!(ours.on_top, theirs.is_on_top());
        }
        (Filter::GradientGlow(ours), Swf::GradientGlowFilter(theirs))
        | (Filter::GradientBevel(ours), Swf::GradientBevelFilter(theirs)) => {
            assert_effect!(ours, theirs);
            assert_offset!(ours, theirs);
            assert_eq!(ours.on_top, theirs.is_on_top());
            let their_stops = theirs.colors.iter().map(|stop| (stop.ratio, rgba(stop.color)));
            assert!(ours.stops.iter().map(|stop| (stop.ratio, stop.color)).eq(their_stops));
        }
        (Filter::Convolution(ours), Swf::ConvolutionFilter(theirs)) => {
            use swf::ConvolutionFilterFlags as Flags;
            assert_eq!((ours.columns, ours.rows), (theirs.num_matrix_cols, theirs.num_matrix_rows));
            assert_eq!(float_bits(&ours.matrix), float_bits(&theirs.matrix));
            assert_eq!(ours.divisor.to_bits(), theirs.divisor.to_bits());
            assert_eq!(ours.bias.to_bits(), theirs.bias.to_bits());
            assert_eq!(ours.default_color, rgba(theirs.default_color));
            assert_eq!(ours.clamp, theirs.flags.contains(Flags::CLAMP));
            assert_eq!(ours.preserve_alpha, theirs.flags.contains(Flags::PRESERVE_ALPHA));
        }
        (Filter::ColorMatrix(ours), Swf::ColorMatrixFilter(theirs)) => {
            assert_eq!(float_bits(&ours.matrix), float_bits(&theirs.matrix));
        }
        _ => panic!("{ours:?} is another kind of filter than {theirs:?}"),
    }
}

#[test]
fn every_field_of_every_filter_matches_the_swf_crate() {
    let mut random = SmallRng::seed_from_u64(1);
    for _ in 0..100 {
        let list: Bytes = (0..8).flat_map(|kind| random_filter(kind, &mut random)).collect();
        let placed = place(1, 1).with(HAS_FILTERS, [&[8], &list[..]].concat());
        let library = open(movie(&[sprite(1, &[show()]), placed.tag(), show()]));
        let filters = library.main().scene(1).unwrap().objects().next().unwrap().filters();
        assert_eq!(
            filters.iter().map(Filter::name).collect::<Vec<_>>().join(" "),
            "drop_shadow blur glow bevel gradient_glow convolution color_matrix gradient_bevel"
        );
        let mut oracle = swf::read::Reader::new(&list, 10);
        for filter in &filters {
            assert_same(filter, &oracle.read_filter().unwrap());
        }
    }
}

#[test]
fn filters_last_until_a_tag_replaces_them() {
    let blur = vec![1, 1, 0, 0, 4, 0, 0, 0, 2, 0, 8];
    let library = open(movie(&[
        sprite(1, &[show()]),
        place(1, 1).with(HAS_FILTERS, blur).tag(),
        show(),
        modify(1).at(20, 0).tag(),
        show(),
        modify(1).with(HAS_FILTERS, vec![0]).tag(),
        show(),
    ]));
    let track = library.main().timeline().unwrap().tracks().next().unwrap();
    assert_eq!(track.keys().map(|key| key.filters().len()).collect::<Vec<_>>(), [1, 1, 0]);
    assert_eq!(library.main().scene(1).unwrap().root().filters(), []);
}

/// Returns a DefineButtonCxform with one transform for each of the red offsets.
fn button_colors(id: u16, red_offsets: &[i32]) -> Bytes {
    let transform = |&red: &i32| bits(&[(0b10, 2), (9, 4), (red, 9), (0, 9), (0, 9)]);
    tag(23, &[words(&[id]), red_offsets.iter().flat_map(transform).collect()].concat())
}

/// Returns the red offset of each part of a button with id 2.
fn red_offsets(tags: &[Bytes]) -> Vec<i16> {
    let library = open(movie(&[shape(1, [0, 0, 20, 20]), tags.concat(), show()]));
    let scene = library.by_id(2).unwrap().scene(1).unwrap();
    let colors: Vec<ColorTransform> = scene.objects().map(|part| part.color()).collect();
    assert!(colors.iter().all(|color| color.multiply == [256; 4]));
    colors.iter().map(|color| color.add[0]).collect()
}

#[test]
fn define_button_cxform_colours_the_parts_of_a_first_generation_button() {
    let record = |depth| [vec![0x0f], words(&[1, depth]), matrix(IDENTITY)].concat();
    let old = tag(7, &[words(&[2]), record(2), record(1), vec![0, 0]].concat());
    assert_eq!(red_offsets(&[old.clone(), button_colors(2, &[50])]), [50, 50]);
    assert_eq!(red_offsets(&[old.clone(), button_colors(2, &[50, 60])]), [60, 50]);
    assert_eq!(red_offsets(&[old.clone(), button_colors(2, &[5]), button_colors(2, &[7])]), [7, 7]);
    assert_eq!(red_offsets(&[old, button_colors(3, &[50])]), [0, 0]);

    let new = button(2, &[(0x0f, 1, 1, IDENTITY)], &[]);
    assert_eq!(red_offsets(&[new, button_colors(2, &[50])]), [0]);
}
