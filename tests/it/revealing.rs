//! Visible bounds, and the frames that `--reveal` chooses.

use serde_json::json;
use swfgeom::geom::PlayerMatrix;
use swfgeom::{Document, Moment};

use crate::support::build::*;
use crate::support::run::Sandbox;
use crate::support::{HUD, open};

const BAR: u16 = 1;
const HUGE: u16 = 2;
const CLIP: u16 = 3;

pub fn stop() -> Bytes {
    const DO_ACTION: u16 = 12;
    const ACTION_STOP: u8 = 0x07;
    tag(DO_ACTION, &[ACTION_STOP, 0])
}

fn scaled(factor: f64) -> Bytes {
    let factor = (factor * f64::from(ONE)) as i32;
    modify(1).raw([factor, 0, 0, factor, 0, 0]).tag()
}

fn fade(alpha: i32) -> Bytes {
    modify(1).alpha(alpha).tag()
}

/// A movie with one clip, whose frames have these tags.
fn with_clip(frames: &[&[Bytes]]) -> Bytes {
    let tags: Vec<Bytes> = frames.iter().map(|tags| [tags.concat(), show()].concat()).collect();
    movie(&[
        shape(BAR, [0, 0, 1000, 200]),
        shape(HUGE, [0, 0, 8000, 4000]),
        sprite(CLIP, &tags),
        sprite(4, &[place(1, CLIP).name("clip").tag(), show()]),
        place(1, 4).name("hud").tag(),
        show(),
    ])
}

/// The frame of `hud/clip` when the object at `path` is revealed.
#[track_caller]
fn frame_when_revealing(file: Bytes, path: &str) -> u32 {
    let library = open(file);
    let scene =
        library.scene(&path.parse().unwrap(), &Moment::default().with_reveal(true)).unwrap();
    scene.find(&"hud/clip".parse().unwrap()).unwrap().frame().unwrap()
}

#[track_caller]
fn revealed_frame(frames: &[&[Bytes]]) -> u32 {
    frame_when_revealing(with_clip(frames), "/")
}

fn bar() -> Bytes {
    place(1, BAR).tag()
}

fn hidden_bar() -> Bytes {
    place(1, BAR).alpha(0).tag()
}

#[test]
fn visible_bounds_leave_out_what_is_masked_transparent_or_hidden() {
    let parts = [
        place(1, 1).clip(2).tag(),
        place(2, 2).tag(),
        place(3, 1).at(0, 10000).alpha(0).tag(),
        place(4, 1).at(0, 20000).visible(false).tag(),
        show(),
    ];
    let file = movie(&[
        shape(1, [-3000, 0, 3000, 600]),
        shape(2, [-3000, 0, 25000, 600]),
        sprite(3, &parts),
        place(1, 3).at(12800, 800).name("compass").tag(),
        show(),
    ]);
    let boxes = Sandbox::new().with("m.swf", file).column("tree m.swf --bounds visible", "bounds");
    let window = json!([490.0, 40.0, 790.0, 70.0]);
    assert_eq!(boxes, json!([window, null, window, null, null]));
}

#[test]
fn masks_of_all_levels_cut_together_and_an_empty_clip_cuts_nothing() {
    let inner = [
        place(1, 1).at(1000, 0).clip(3).tag(),
        place(2, 4).clip(3).tag(),
        place(3, 2).tag(),
        show(),
    ];
    let library = open(movie(&[
        shape(1, [0, 0, 2000, 2000]),
        shape(2, [0, 0, 8000, 400]),
        sprite(4, &[show()]),
        sprite(3, &inner),
        place(1, 1).clip(2).tag(),
        place(2, 3).name("clip").tag(),
        show(),
    ]));
    let scene = library.main().scene(1).unwrap();
    let clip = scene.find(&"clip".parse().unwrap()).unwrap();
    assert_eq!(clip.visible_bounds().to_twips(), Some([1000, 0, 2000, 400]));
    assert_eq!(
        clip.visible_bounds_under(PlayerMatrix::IDENTITY).to_twips(),
        Some([1000, 0, 3000, 400])
    );
}

#[test]
fn one_objects_visible_box_is_that_of_the_whole_scenes_pass() {
    let library = open(HUD);
    let scene = library.main().scene(1).unwrap();
    let boxes = scene.visible_bounds();
    for object in scene.objects() {
        assert_eq!(object.visible_bounds(), boxes[object.index()], "{object:?}");
    }
    assert!(scene.objects().any(|object| boxes[object.index()] != object.bounds()));
}

#[test]
fn a_bar_that_fades_in_and_out_is_held_at_its_label() {
    let frames: [&[Bytes]; 4] =
        [&[hidden_bar()], &[fade(128)], &[label("shown"), fade(256)], &[fade(0)]];
    assert_eq!(revealed_frame(&frames), 3);
    let sandbox = Sandbox::new().with("m.swf", with_clip(&frames));
    sandbox.says("draw m.swf --reveal --print-gotos -o m.png", 0, &["--goto hud/clip=shown"]);
    let pixel = image::load_from_memory(&sandbox.read("m.png")).unwrap().into_rgba8()[(25, 5)];
    assert_eq!(pixel.0, [255, 0, 0, 255]);
}

#[test]
fn a_fade_without_marks_is_held_at_its_end() {
    assert_eq!(revealed_frame(&[&[hidden_bar()], &[fade(85)], &[fade(170)], &[fade(256)]]), 4);
    assert_eq!(
        revealed_frame(&[&[hidden_bar(), stop()], &[fade(85)], &[fade(170)], &[fade(256)]]),
        4
    );
}

#[test]
fn a_marked_frame_wins_among_equals() {
    assert_eq!(revealed_frame(&[&[hidden_bar()], &[fade(256)], &[], &[label("on")], &[]]), 4);
    assert_eq!(revealed_frame(&[&[hidden_bar()], &[fade(256)], &[stop()], &[], &[]]), 3);
}

#[test]
fn a_flash_or_an_overshoot_in_passing_does_not_win() {
    let flash = place(2, HUGE).tag();
    assert_eq!(
        revealed_frame(&[&[bar()], &[], std::slice::from_ref(&flash), &[remove(2)], &[]]),
        1
    );
    assert_eq!(revealed_frame(&[&[bar(), stop()], &[label("hit"), flash], &[remove(2)], &[]]), 1);
    assert_eq!(revealed_frame(&[&[bar()], &[scaled(2.0)], &[scaled(3.0)], &[scaled(2.0)]]), 1);
    let pop_in: [&[Bytes]; 4] =
        [&[hidden_bar()], &[fade(256), scaled(3.0)], &[scaled(2.0)], &[scaled(1.0), stop()]];
    assert_eq!(revealed_frame(&pop_in), 4);
}

#[test]
fn a_clip_that_only_flashes_stays_unseen_unless_it_is_asked_for() {
    let file = with_clip(&[
        &[hidden_bar(), stop()],
        &[label("flash"), fade(256)],
        &[fade(150)],
        &[fade(50)],
    ]);
    assert_eq!(frame_when_revealing(file.clone(), "/"), 1);
    assert_eq!(frame_when_revealing(file, "hud/clip"), 2);

    let blinking = [0, 256, 0, 256, 0].map(|alpha| [fade(alpha)]);
    let frames: Vec<&[Bytes]> = blinking.iter().map(|tags| &tags[..]).collect();
    let start = [hidden_bar()];
    assert_eq!(revealed_frame(&[&[&start[..]], &frames[..]].concat()), 1);
}

#[test]
fn a_panel_is_held_on_the_stage_and_a_meter_under_its_mask() {
    let slide = |x| modify(1).at(x, 0).tag();
    let parked = place(1, BAR).at(-3000, 0).tag();
    assert_eq!(revealed_frame(&[&[parked, stop()], &[slide(-500)], &[slide(100), stop()]]), 3);

    let fill = |x| modify(2).at(x, 0).tag();
    let empty = [place(1, BAR).clip(2).tag(), place(2, BAR).at(-1000, 0).tag(), label("empty")];
    assert_eq!(revealed_frame(&[&empty, &[fill(-500)], &[fill(0), label("full")]]), 3);
}

#[test]
fn the_ancestors_of_the_object_asked_for_are_held_where_it_shows() {
    let warning = place(2, BAR).name("warning").alpha(0).tag();
    let file =
        with_clip(&[&[place(1, HUGE).tag()], &[remove(1), warning], &[modify(2).alpha(256).tag()]]);
    assert_eq!(frame_when_revealing(file.clone(), "/"), 1);
    assert_eq!(frame_when_revealing(file, "hud/clip/warning"), 3);
}

#[test]
fn goto_and_frame_overrule_reveal() {
    let sandbox = Sandbox::new();
    let frame = |path: &str, flags: &str| {
        sandbox.json(&format!("tree hud.swf {path} -d 0 --reveal {flags}"))[0].clone()
    };
    assert_eq!(frame("hud/stamina", "")["frame"], 10);
    assert_eq!(frame("hud/stamina", "--goto hud/stamina=4")["frame"], 4);
    assert_eq!(frame("warning", "")["world_y"], 160.0);
    assert_eq!(frame("warning", "--stops")["world_y"], 160.0);
    assert_eq!(frame("warning", "--frame 1")["world_y"], -40.0);
}

#[test]
fn the_chosen_holds_give_the_same_scene_without_revealing() {
    let document = Document::open(HUD).unwrap();
    let revealing = Moment::default().with_reveal(true);
    let chosen = document.library().scene(&Default::default(), &revealing).unwrap().to_moment();
    assert!(!chosen.reveal);
    let objects = |moment| document.scene("/", moment).unwrap().objects;
    assert_eq!(objects(&chosen), objects(&revealing));
}

#[test]
fn deep_shared_and_circular_symbols_are_judged_once() {
    let mut tags = vec![shape(1, [0, 0, 200, 200])];
    for id in 2..20_000 {
        tags.push(sprite(id, &[place(1, id - 1).tag(), place(2, id - 1).tag(), shows(2)]));
    }
    tags.push(sprite(
        20_000,
        &[show(), place(1, 19_999).tag(), place(2, 20_000).name("again").tag(), show()],
    ));
    let library = open(movie(&tags));
    let moment = library.moment_showing(&"20000:again".parse().unwrap()).unwrap();
    assert_eq!(moment.frame, Moment::at(2).frame);
}

#[test]
fn an_overlay_is_not_revealed_over_the_hud() {
    let overlay = [place(1, HUGE).alpha(0).tag(), show(), fade(200), stop(), show()];
    let with_bars = |count: u16| {
        let mut tags = vec![
            shape(BAR, [0, 0, 1000, 200]),
            shape(HUGE, [0, 0, 8000, 4000]),
            sprite(CLIP, &overlay),
        ];
        tags.extend((1..=count).map(|depth| place(depth, BAR).tag()));
        tags.extend([
            sprite(4, &[place(1, CLIP).name("clip").tag(), show()]),
            place(9, 4).name("hud").tag(),
            show(),
        ]);
        movie(&tags)
    };
    assert_eq!(frame_when_revealing(with_bars(5), "/"), 1);
    assert_eq!(frame_when_revealing(with_bars(5), "hud/clip"), 2);
    assert_eq!(frame_when_revealing(with_bars(0), "/"), 2);
}

#[test]
fn a_picture_is_framed_by_what_shows_unless_stored_bounds_are_asked_for() {
    let sandbox = Sandbox::new();
    for (flags, width) in [("", 210), ("--bounds stored", 545)] {
        sandbox.ok(&format!("draw hud.swf hud/compass -o m.png {flags}"));
        assert_eq!(image::load_from_memory(&sandbox.read("m.png")).unwrap().width(), width);
    }
}

#[test]
fn a_gauge_is_held_where_it_is_full() {
    let fill = |tenths: i32| modify(1).raw([ONE * tenths / 10, 0, 0, ONE, 0, 0]).tag();
    for (first_tenths, marks) in
        [(0, vec![]), (1, vec![]), (0, stop()), (1, stop()), (1, label("a"))]
    {
        let mut frames = vec![vec![bar(), fill(first_tenths), marks]];
        frames.extend((2..=10).map(|tenths| vec![fill(tenths)]));
        let frames: Vec<&[Bytes]> = frames.iter().map(Vec::as_slice).collect();
        assert_eq!(revealed_frame(&frames), 10);
    }
    // What swells in both directions from its normal size is an effect.
    assert_eq!(revealed_frame(&[&[bar(), stop()], &[scaled(2.0)], &[scaled(3.0)]]), 1);
}

#[test]
fn what_is_too_faint_to_see_does_not_count_as_showing() {
    let faint = place(2, HUGE).name("flash").alpha(2).tag();
    let file = with_clip(&[&[hidden_bar(), faint], &[fade(256), remove(2), stop()]]);
    let sandbox = Sandbox::new().with("m.swf", file);
    assert_eq!(sandbox.column("tree m.swf hud -d 0 --bounds visible", "width"), json!([400.0]));
    sandbox.says("draw m.swf hud -o m.png", 0, &["nothing of `hud`", "--reveal"]);
    sandbox.says("at m.swf 300,100", 0, &["hud/clip/flash", "--hidden"]);
    assert_eq!(sandbox.column("find m.swf flash", "showing"), json!(["hidden"]));
    sandbox.ok("edit m.swf hud --scale 50% --pivot centre -o out.swf");
    assert_eq!(sandbox.column("tree out.swf hud -d 0", "world_x"), json!([12.5]));
}

#[test]
fn only_the_gotos_that_affect_the_object_are_printed() {
    let file = movie(&[
        shape(BAR, [0, 0, 1000, 200]),
        sprite(CLIP, &[show(), bar(), show()]),
        sprite(4, &[show(), place(1, CLIP).name("inner").tag(), show()]),
        sprite(
            5,
            &[show(), place(1, 4).name("gauge").tag(), place(2, 4).name("next").tag(), show()],
        ),
        place(1, CLIP).name("window").clip(2).tag(),
        place(2, 5).name("hud").tag(),
        place(3, CLIP).name("other").tag(),
        show(),
    ]);
    let sandbox = Sandbox::new().with("m.swf", file);
    assert_eq!(
        sandbox.ok("tree m.swf hud/gauge --reveal --print-gotos").stderr.trim_end(),
        "note: --reveal chose --frame 1 --goto window=2 --goto hud=2 --goto hud/gauge=2 \
         --goto hud/gauge/inner=2"
    );
    sandbox.says("tree m.swf --reveal --print-gotos", 0, &["other=2", "hud/next/inner=2"]);
}
