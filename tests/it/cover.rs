//! Extending backdrops to the edges of a screen.

use serde_json::json;
use swfgeom::edit::stage::{self, Cover, Obstacle, ScaleMode};
use swfgeom::geom::Vec2;
use swfgeom::scene::Path;

use crate::support::build::*;
use crate::support::run::Sandbox;
use crate::support::{assert_near, open};

const SQUARE: u16 = 1;
const BAR: u16 = 2;
const WIDE: Vec2 = Vec2::new(32.0, 9.0);
const TALL: Vec2 = Vec2::new(4.0, 3.0);
/// The left and right edges of a bar that has been extended to a screen of 32:9.
const EXTENDED: [f64; 2] = [-641.0, 1921.0];

/// Builds a movie of 1280 x 720 with a square of 50 pixels, and a bar of 1280 x 75.
fn game(tags: &[Bytes]) -> Bytes {
    let art = [shape(SQUARE, [0, 0, 1000, 1000]), shape(BAR, [0, 0, 25_600, 1500])];
    movie_on([0, 0, 25_600, 14_400], 11, &[&art, tags, &[show()]].concat())
}

fn plan(file: &[u8], within: &str, screen: Vec2) -> Cover {
    let library = open(file);
    let visible = ScaleMode::ShowAll.visible(library.movie().stage(), screen);
    stage::cover(&library, &within.parse().unwrap(), visible).unwrap()
}

/// Returns the extended movie, and checks that a second run finds nothing to do.
fn covered(file: &[u8], screen: Vec2) -> Bytes {
    let once = plan(file, "/", screen).patch.apply(file).unwrap();
    assert_eq!(plan(&once, "/", screen).patch.changes, []);
    assert_eq!(open(&once[..]).movie().stage(), open(file).movie().stage());
    once
}

fn edges(file: &[u8], path: &str, frame: u64) -> [f64; 4] {
    let library = open(file);
    let path: Path = path.parse().unwrap();
    let scene = library.symbol_at(&path.root.clone().into()).unwrap().scene(frame).unwrap();
    scene.find(&path).unwrap().bounds().to_pixels().unwrap()
}

#[track_caller]
fn assert_spans(file: &[u8], path: &str, frame: u64, want: [f64; 2]) {
    let [left, _, right, _] = edges(file, path, frame);
    assert_near(&[left, right], &want, 0.7);
}

#[test]
fn a_bar_that_slides_and_fades_in_is_widened_and_its_icon_stays() {
    let file = game(&[
        sprite(3, &[place(1, BAR).tag(), place(2, SQUARE).at(800, 200).name("icon").tag(), show()]),
        place(1, 3).at(0, 14_400).alpha(0).name("bar").tag(),
        show(),
        modify(1).at(0, 12_900).alpha(256).tag(),
    ]);
    let wide = covered(&file, WIDE);
    assert_near(&edges(&wide, "bar/@1", 2), &[-641.0, 645.0, 1921.0, 720.0], 0.05);
    assert_eq!(edges(&wide, "bar/icon", 2), [40.0, 655.0, 90.0, 705.0]);
    assert_eq!(covered(&file, TALL), file);
}

#[test]
fn a_taller_screen_extends_panels_even_if_they_are_rotated() {
    let file = game(&[place(1, BAR).raw([0, ONE * 9 / 16, -ONE, 0, 4000, 0]).tag()]);
    assert_near(&edges(&covered(&file, TALL), "@1", 1), &[125.0, -121.0, 200.0, 841.0], 0.1);
    assert_eq!(covered(&file, WIDE), file);
}

#[test]
fn exported_symbols_are_extended_from_the_corner_or_the_centre() {
    let wide = covered(
        &game(&[
            sprite(3, &[place(1, BAR).tag(), show()]),
            sprite(4, &[place(1, BAR).at(-12_800, 0).tag(), show()]),
            sprite(5, &[place(1, BAR).tag(), show()]),
            export(3, "Corner"),
            export(4, "Centre"),
        ]),
        WIDE,
    );
    assert_spans(&wide, "Corner:@1", 1, EXTENDED);
    assert_spans(&wide, "Centre:@1", 1, [-1281.0, 1281.0]);
    assert_spans(&wide, "5:@1", 1, [0.0, 1280.0]);
}

#[test]
fn masks_are_extended_with_their_backdrops_only() {
    let wide = covered(
        &game(&[
            place(1, BAR).clip(2).tag(),
            place(2, BAR).tag(),
            place(3, SQUARE).clip(4).tag(),
            place(4, BAR).name("compass").tag(),
            place(5, BAR).clip(6).tag(),
            place(6, SQUARE).tag(),
        ]),
        WIDE,
    );
    assert_spans(&wide, "@1", 1, EXTENDED);
    assert_spans(&wide, "@2", 1, EXTENDED);
    assert_spans(&wide, "compass", 1, [0.0, 1280.0]);
    assert_spans(&wide, "@5", 1, [0.0, 1280.0]);
}

#[test]
fn a_symbol_that_is_also_used_small_is_not_harmed() {
    let enlarged = [ONE * 128 / 5, 0, 0, ONE, 0, 0];
    let file = game(&[
        sprite(3, &[place(1, SQUARE).tag(), show()]),
        place(1, 3).raw(enlarged).tag(),
        place(2, 3).name("small").tag(),
        place(3, 3).raw(enlarged).name("named").tag(),
    ]);
    let wide = covered(&file, WIDE);
    assert_spans(&wide, "@1", 1, EXTENDED);
    assert_spans(&wide, "small", 1, [0.0, 50.0]);
    assert_spans(&wide, "named", 1, [0.0, 1280.0]);
    let left_over = plan(&wide, "/", WIDE).backdrops;
    assert_eq!(left_over[0].obstacle, Some(Obstacle::Shared("named".parse().unwrap())));
    let sandbox = Sandbox::new().with("m.swf", file);
    sandbox.says("stage m.swf --cover 32:9 -n", 0, &["`named/@1` is not extended", "--scale \"2"]);
}

#[test]
fn text_ornaments_and_passing_sizes_are_left_alone() {
    let text = [words(&[3]), rect([0, 0, 25_600, 400]), matrix([ONE, 0, 0, ONE, 0, 0]), vec![0; 3]];
    let file = game(&[
        tag(11, &text.concat()),
        place(1, 3).tag(),
        place(2, BAR).raw([ONE * 24 / 25, 0, 0, ONE, 512, 0]).tag(),
        place(3, SQUARE).tag(),
        show(),
        modify(3).raw([26 * ONE, 0, 0, ONE, 0, 0]).alpha(50).tag(),
        show(),
        modify(3).raw([30 * ONE, 0, 0, ONE, 0, 0]).alpha(0).tag(),
    ]);
    assert_eq!(covered(&file, WIDE), file);
}

#[test]
fn a_backdrop_that_slides_sideways_keeps_its_motion() {
    let mut tags = vec![place(1, BAR).at(25_600, 0).tag()];
    for x in [12_800, 6400, 0] {
        tags.extend([show(), modify(1).at(x, 0).tag()]);
    }
    let file = game(&tags);
    assert!(plan(&file, "/", WIDE).backdrops[0].slides);
    let wide = covered(&file, WIDE);
    assert_spans(&wide, "@1", 4, EXTENDED);
    assert_spans(&wide, "@1", 1, EXTENDED.map(|edge| edge + 1280.0));
}

#[test]
fn only_the_frames_that_show_the_backdrop_change() {
    let file = game(&[place(1, SQUARE).tag(), show(), replace(1, BAR).tag()]);
    let wide = covered(&file, WIDE);
    assert_spans(&wide, "@1", 1, [0.0, 50.0]);
    assert_spans(&wide, "@1", 2, EXTENDED);
}

#[test]
fn a_search_that_would_not_end_is_refused() {
    let mut tags: Vec<Bytes> =
        (3..60).map(|id| sprite(id, &[place(1, id - 1).tag(), place(2, id - 1).tag()])).collect();
    tags.push(place(1, 59).tag());
    let sandbox = Sandbox::new().with("m.swf", game(&tags));
    sandbox.says("stage m.swf --cover 32:9 -n", 1, &["too many"]);
}

#[test]
fn the_command_checks_takes_a_path_and_writes_a_patch() {
    let file = game(&[place(1, BAR).name("top").tag(), place(2, BAR).at(-100, 900).tag()]);
    let sandbox = Sandbox::new().with("m.swf", file);
    let check = "stage m.swf --check 5120x1440";
    assert_eq!(sandbox.column(check, "verdict"), json!(["shows_more", "ends_short", "ends_short"]));
    assert_eq!(sandbox.column(check, "short_right"), json!([null, 640.0, 645.0]));
    sandbox.says(check, 0, &["--cover 5120x1440"]);

    sandbox.ok("stage m.swf top --cover 5120x1440 --patch p.toml");
    sandbox.ok("apply m.swf p.toml -o out.swf");
    assert_spans(&sandbox.read("out.swf"), "top", 1, EXTENDED);
    assert_spans(&sandbox.read("out.swf"), "@2", 1, [-5.0, 1275.0]);

    sandbox.says("stage m.swf --cover 32:9 --mode no-border -n", 0, &["changes nothing"]);
    sandbox.says("stage m.swf --cover 32:9 --mode no-scale -n", 2, &["pixels"]);
    sandbox.says("stage m.swf --cover wide -n", 2, &["32:9"]);
    sandbox.ok("stage hud.swf --cover 1000x600 --mode no-scale -o big.swf");
    assert_near(&edges(&sandbox.read("big.swf"), "backdrop/@1", 1), &[-21., -31., 981., 571.], 0.1);
}
