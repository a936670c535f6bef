//! The effects that are baked into pictures for Godot. The browser tests compare how they look.

use super::listing;
use crate::drawing::framing::glow;
use crate::drawing::{HAS_BLEND_MODE, HAS_FILTERS, corner};
use crate::support::build::*;
use crate::support::pixels::*;
use crate::support::run::Sandbox;

const LAYER: u8 = 2;
const SCREEN: u8 = 4;
const ERASE: u8 = 12;
const COLOR_MATRIX: u8 = 6;

fn glowing(place: Place) -> Place {
    place.with(HAS_FILTERS, glow())
}

/// Shape 1 is a square, and sprite 2 holds it.
fn square_clip() -> Bytes {
    [shape(1, [0, 0, 400, 400]), sprite(2, &[place(1, 1).tag(), show()])].concat()
}

/// Exports some tags, and returns the folder, the messages and the names of the baked pictures.
fn bake(tags: &[Bytes], flags: &str) -> (Sandbox, String, Vec<String>) {
    let sandbox = Sandbox::new().with("m.swf", still(tags));
    let messages = sandbox.ok(&format!("export m.swf --to godot -o out {flags}")).stderr;
    let has_pictures = sandbox.path("out/baked").exists();
    let pictures = if has_pictures { listing(&sandbox, "out/baked") } else { Vec::new() };
    (sandbox, messages, pictures)
}

#[test]
fn the_smallest_clip_is_baked_and_named() {
    let inner = glowing(place(1, 2)).name("halo").alpha(100).tag();
    let tags = [square_clip(), sprite(3, &[inner, place(2, 1).tag(), show()]), place(1, 3).tag()];
    let (sandbox, messages, pictures) = bake(&tags, "");
    assert!(messages.contains("baked into pictures for filters: sprite 2 at 3:halo"), "{messages}");
    assert!(!messages.contains("warning"), "{messages}");
    assert_eq!(pictures, ["sprite_2-1.png"]);
    // The picture has the halo, and leaves the object's alpha to Godot.
    let picture = decode(&sandbox.read("out/baked/sprite_2-1.png"));
    assert!(picture.width() > 24);
    assert_eq!(picture[(picture.width() / 2, picture.height() / 2)].0, [255, 0, 0, 255]);
    let scene = String::from_utf8(sandbox.read("out/scenes/sprite_3.tscn")).unwrap();
    assert!(scene.contains(r#"[node name="halo" parent="." instance="#), "{scene}");
}

#[test]
fn without_baking_a_warning_lists_the_effects() {
    let tags = [square_clip(), glowing(place(1, 2)).with(HAS_BLEND_MODE, vec![SCREEN]).tag()];
    for flags in ["--no-bake", "--art none"] {
        let (_, messages, pictures) = bake(&tags, flags);
        let warning = "warning: not in the export: filters of sprite 2 in the main timeline\n";
        assert!(messages.contains(warning), "{messages}");
        assert!(pictures.is_empty());
    }
}

#[test]
fn identical_pictures_are_stored_once() {
    // The clip has 40 frames and two looks. It is placed three times, and one of them moves.
    let blinking = [place(1, 1).tag(), shows(20), place(2, 1).at(200, 0).tag(), shows(20)];
    let mut tags = vec![shape(1, [0, 0, 400, 400]), sprite(2, &blinking)];
    tags.extend((1..=3).map(|depth| glowing(place(depth, 2)).at(900 * i32::from(depth), 0).tag()));
    for step in 1..50 {
        tags.extend([show(), modify(1).at(7 * step, 0).tag()]);
    }
    assert_eq!(bake(&tags, "").2.len(), 2);
}

#[test]
fn a_filter_keeps_its_size_on_a_scaled_object() {
    let doubled = glowing(place(2, 2)).raw([2 * ONE, 0, 0, 2 * ONE, 0, 0]);
    let (sandbox, _, pictures) =
        bake(&[square_clip(), glowing(place(1, 2)).tag(), doubled.tag()], "");
    let width = |name: &String| decode(&sandbox.read(&format!("out/baked/{name}"))).width();
    assert_eq!((pictures.len(), width(&pictures[1]) - width(&pictures[0])), (2, 20));
}

#[test]
fn lines_that_do_not_scale_are_baked_only_for_several_scales() {
    const NO_SCALING: u8 = 0x06;
    let line = corner(1, [0, 0, 400, 400], 80, [NO_SCALING, 0]);
    let doubled = place(1, 1).raw([2 * ONE, 0, 0, 2 * ONE, 0, 0]).tag();
    assert!(bake(&[line.clone(), doubled.clone()], "").2.is_empty());
    assert_eq!(bake(&[line, doubled, place(2, 1).tag()], "").2.len(), 2);
}

#[test]
fn frames_after_a_stop_are_baked_too() {
    const DO_ACTION: u16 = 12;
    const STOP: u8 = 7;
    let stop = tag(DO_ACTION, &[STOP, 0]);
    let tags = [square_clip(), stop, show(), label("attack"), glowing(place(1, 2)).tag()];
    assert_eq!(bake(&tags, "--stops").2.len(), 1);
}

#[test]
fn what_a_shader_can_show_is_not_baked() {
    let mut swap = [0.0f32; 20];
    for index in [1, 5, 12, 18] {
        swap[index] = 1.0;
    }
    let filter =
        [vec![1, COLOR_MATRIX], swap.iter().flat_map(|value| value.to_le_bytes()).collect()];
    let tags = [
        square_clip(),
        place(1, 2).with(HAS_FILTERS, filter.concat()).tag(),
        place(2, 2).with(HAS_BLEND_MODE, vec![SCREEN]).tag(),
        place(3, 2).with(HAS_BLEND_MODE, vec![LAYER]).tag(),
    ];
    let (_, messages, pictures) = bake(&tags, "");
    assert!(pictures.is_empty() && !messages.contains("warning"), "{messages}");
}

#[test]
fn an_eraser_is_baked_with_its_layer() {
    let eraser = place(2, 1).at(200, 0).with(HAS_BLEND_MODE, vec![ERASE]).tag();
    let tags = [
        shape(1, [0, 0, 400, 400]),
        sprite(2, &[place(1, 1).tag(), eraser, show()]),
        place(1, 2).with(HAS_BLEND_MODE, vec![LAYER]).tag(),
    ];
    let (sandbox, messages, _) = bake(&tags, "");
    assert!(messages.contains("blend modes inside a layer: sprite 2"), "{messages}");
    let picture = decode(&sandbox.read("out/baked/sprite_2-1.png"));
    assert_eq!([5, 15].map(|x| picture[(x, 10)][3]), [255, 0]);
}

#[test]
fn a_clip_that_needs_too_many_pictures_is_left_out_with_a_warning() {
    let mut frames = vec![place(1, 1).tag(), show()];
    for step in 1..100 {
        frames.extend([modify(1).at(20 * step, 0).tag(), show()]);
    }
    let tags = [
        shape(1, [0, 0, 60_000, 60_000]),
        sprite(2, &frames),
        shape(3, [0, 0, 200, 200]),
        sprite(4, &[place(1, 3).tag(), show()]),
        glowing(place(1, 2)).tag(),
        glowing(place(2, 4)).tag(),
    ];
    let (_, messages, pictures) = bake(&tags, "--art svg");
    let warning = "filters on some frames of sprite 2 in the main timeline (too many pictures";
    assert!(messages.contains(warning), "{messages}");
    assert!(messages.contains("export one symbol at a time"), "{messages}");
    assert_eq!(pictures, ["sprite_4-1.png"]);
    // The clip that is left out does not cost the other one its resolution.
    assert!(!messages.contains("of the full resolution"), "{messages}");
}

#[test]
fn a_faded_shape_is_baked_only_if_its_fills_are_stacked() {
    const DEFINE_SHAPE_3: u16 = 32;
    // The same square is filled in red and then in blue.
    let edge = |dx, dy| [(0b1111111, 7), (dx, 17), (dy, 17)];
    let square = [edge(400, 0), edge(0, 400), edge(-400, 0), edge(0, -400)].concat();
    let start = |fill| [(0b000101, 6), (1, 5), (0, 1), (0, 1), (fill, 2)];
    let records = [&[(0x20, 8)][..], &start(1), &square, &start(2), &square, &[(0, 6)]].concat();
    let styles = vec![2, 0, 255, 0, 0, 255, 0, 0, 0, 255, 255, 0];
    let body = [words(&[1]), rect([0, 0, 400, 400]), styles, bits(&records)].concat();
    let stacked = [tag(DEFINE_SHAPE_3, &body), sprite(2, &[place(1, 1).alpha(128).tag(), show()])];

    let tags = [stacked.concat(), place(1, 2).alpha(128).tag()];
    let (sandbox, messages, pictures) = bake(&tags, "");
    assert!(messages.contains("the fading of stacked fills: shape 1"), "{messages}");
    assert_eq!(pictures, ["shape_1-faded-1.png"]);
    // Two fills with an alpha of 1/4 cover 7/16 together.
    let picture = decode(&sandbox.read("out/baked/shape_1-faded-1.png"));
    assert!(picture[(10, 10)][3].abs_diff(112) <= 2, "{:?}", picture[(10, 10)]);
    let (_, messages, pictures) = bake(&tags, "--no-bake");
    assert!(pictures.is_empty() && messages.contains("stacked fills in shape 1"), "{messages}");

    assert!(bake(&[tag(DEFINE_SHAPE_3, &body), place(1, 1).tag()], "").2.is_empty());
    assert!(bake(&[square_clip(), place(1, 2).alpha(64).tag()], "").2.is_empty());
}
