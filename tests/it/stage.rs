//! Resizing the stage, anchoring objects, and checking what a screen shows.

use serde_json::json;
use swfgeom::edit::stage::{self, ScaleMode};
use swfgeom::geom::{Bounds, Vec2};

use crate::support::build::*;
use crate::support::open;
use crate::support::run::Sandbox;

#[test]
fn a_placeholder_stage_is_fitted_to_the_content() {
    let inner = sprite(2, &[place(1, 1).tag(), show(), modify(1).at(100, 0).tag(), show()]);
    let file = movie_on(
        [0, 0, 20, 20],
        9,
        &[
            shape(1, [-300, -200, 300, 200]),
            inner,
            place(1, 2).raw([2 * ONE, 0, 0, 2 * ONE, 1000, 500]).tag(),
            show(),
        ],
    );
    let sandbox = Sandbox::new().with("m.swf", file);
    for (flags, stage) in [
        ("--fit", [400, 100, 1600, 900]),
        ("--fit --frames all --margin 5", [300, 0, 1900, 1000]),
        ("--rect -1,0,2,3", [-20, 0, 40, 60]),
    ] {
        sandbox.ok(&format!("stage m.swf {flags} -o out.swf"));
        assert_eq!(sandbox.column("info out.swf --twips", "stage"), json!([stage]));
    }
}

#[test]
fn fitting_one_frame_says_when_others_reach_further() {
    let sliding = |x: i32| {
        let frames = [place(1, 1).tag(), shows(2), modify(1).at(x, 0).tag(), show()];
        Sandbox::new().with("m.swf", movie(&[shape(1, [0, 0, 400, 400]), frames.concat()]))
    };
    sliding(100).says("stage m.swf --fit -n", 0, &["frame 3 reaches past", "--frames all"]);
    for (x, flags) in [(0, ""), (100, "--frames all"), (100, "--frame 1"), (100, "--margin 5")] {
        assert_eq!(sliding(x).ok(&format!("stage m.swf --fit {flags} -n")).stderr, "", "{flags}");
    }
}

#[test]
fn fitting_to_a_symbol_that_nothing_places_says_so() {
    let symbol = sprite(2, &[place(1, 1).tag(), show()]);
    let file = movie(&[shape(1, [0, 0, 400, 400]), symbol, export(2, "Hero"), show()]);
    let sandbox = Sandbox::new().with("m.swf", file);
    sandbox.says("stage m.swf Hero: --fit -n", 0, &["the main timeline is empty"]);
}

#[test]
fn a_wider_stage_warns_of_what_was_parked_beside_the_old_one() {
    let parts =
        [place(1, 1).name("bar").tag(), place(2, 1).name("popup").at(26_000, 0).tag(), show()];
    let sandbox = wide_movie(&[sprite(4, &parts), place(1, 4).name("hud").tag()]);
    let stderr = |flags: &str| sandbox.ok(&format!("stage m.swf --aspect 21:9 {flags} -n")).stderr;
    assert!(stderr("--anchor hud=left").contains("is on the new one: `hud/popup`;"));
    assert!(!stderr("--in hud").contains("parked"));
}

#[test]
fn a_screen_is_checked_by_its_ratio_as_by_its_pixels() {
    let sandbox = Sandbox::new();
    let by_ratio = sandbox.ok("stage hud.swf --check 32:9");
    assert_eq!(by_ratio.stdout, sandbox.ok("stage hud.swf --check 5120x1440").stdout);
    assert!(by_ratio.stderr.contains("--cover 32:9"), "{}", by_ratio.stderr);
    sandbox.says("stage hud.swf --check 21:9", 0, &["a little wider"]);
}

#[test]
fn scaling_the_stage_scales_its_objects() {
    let sandbox = Sandbox::new();
    sandbox.ok("stage hud.swf --scale 2 -o big.swf");
    assert_eq!(sandbox.column("info big.swf", "stage"), json!([[0.0, 0.0, 1920.0, 1080.0]]));
    assert_eq!(
        sandbox.column("tree big.swf warning -d 0 --frame alert", "world"),
        json!([[2.0, 0.0, 0.0, 2.0, 960.0, 320.0]])
    );
}

#[test]
fn children_keep_to_their_edges() {
    let sandbox = Sandbox::new();
    sandbox
        .ok("stage hud.swf --size 1260x640 --in / --in hud --anchor hud/pause=centre -o wide.swf");
    let at = |path: &str| {
        let row = &sandbox.json(&format!("tree wide.swf {path} -d 0"))[0];
        [&row["world_x"], &row["world_y"]].map(|length| length.as_f64().unwrap())
    };
    let want = [
        [32.0, 32.0],
        [1158.0, 102.0],
        [1036.0, 540.0],
        [630.0, 320.0],
        [182.0, 564.0],
        [630.0, -40.0],
    ];
    assert_eq!(
        ["hud/health", "hud/radar", "hud/ammo", "hud/crosshair", "hud/pause", "warning"].map(at),
        want
    );
    assert_eq!(
        sandbox.column("tree wide.swf backdrop -d 0", "bounds"),
        json!([[0.0, 0.0, 1260.0, 640.0]])
    );
    assert!(
        sandbox.ok("stage hud.swf --aspect 21:9 -n").stdout.contains("the stage became 1260 x 540")
    );
    sandbox.says(
        "stage hud.swf --aspect 21:9 --anchor hud/ammo=left -n",
        1,
        &["`hud/ammo` is not among the children"],
    );
}

#[test]
fn a_wide_screen_crops_or_exposes() {
    let (stage, screen) = (Bounds::new(0, 0, 25_600, 14_400), Vec2::new(3440.0, 1440.0));
    assert_eq!(ScaleMode::NoBorder.visible(stage, screen).size(), Vec2::new(1280.0, 535.8));
    assert_eq!(
        ScaleMode::ShowAll.visible(stage, screen).to_pixels(),
        Some([-220.0, 0.0, 1500.0, 720.0])
    );

    let sandbox = Sandbox::new();
    let verdict = |flags: &str, path: &str| {
        let rows = sandbox.json(&format!("stage hud.swf {flags}"));
        rows.as_array()
            .unwrap()
            .iter()
            .find(|row| row["path"] == path)
            .map(|row| row["verdict"].clone())
    };
    assert_eq!(verdict("--check 1024x768", "warning"), Some(json!("now_shows")));
    assert_eq!(
        verdict("--check 3440x1440 --mode no-border", "hud/health"),
        Some(json!("partly_cut_off"))
    );
    assert_eq!(verdict("--check 400x300 --mode no-scale", "hud/pause"), Some(json!("cut_off")));
    assert_eq!(sandbox.json("stage hud.swf --check 3440x1440 --mode exact-fit"), json!([]));
}

#[test]
fn a_check_clips_art_by_its_own_masks_and_those_of_its_parents() {
    let inner = sprite(3, &[place(1, 1).at(0, 300).clip(2).tag(), place(2, 2).tag(), show()]);
    let library = open(movie(&[
        shape(1, [0, 0, 1000, 1000]),
        shape(2, [-5000, -5000, 5000, 5000]),
        inner,
        place(1, 1).at(200, 0).clip(3).tag(),
        place(2, 1).at(-100, 0).clip(3).tag(),
        place(3, 3).name("masked").tag(),
        place(4, 1).name("plain").tag(),
        show(),
    ]));
    let scene = library.main().scene(1).unwrap();
    let findings = stage::check(&scene, Bounds::new(0, 0, 2000, 2000), Bounds::new(0, 0, 20, 20));
    let boxes: Vec<_> =
        findings.iter().map(|finding| (finding.path.to_string(), finding.bounds)).collect();
    let expected = [
        ("masked".to_string(), Bounds::new(200, 300, 900, 1000)),
        ("plain".to_string(), Bounds::new(0, 0, 1000, 1000)),
    ];
    assert_eq!(boxes, expected);
}

/// A stage of 1280 x 720 with these objects. Shape 1 is 200 x 20, and shape 2 as wide as the stage.
fn wide_movie(tags: &[Bytes]) -> Sandbox {
    let shapes = [shape(1, [0, 0, 4000, 400]), shape(2, [0, 0, 25_600, 400])];
    let tags = [&shapes[..], tags, &[show()]].concat();
    Sandbox::new().with("m.swf", movie_on([0, 0, 25_600, 14_400], 9, &tags))
}

fn static_text(id: u16, bounds: [i32; 4]) -> Bytes {
    tag(11, &[words(&[id]), rect(bounds), vec![0; 4]].concat())
}

#[test]
fn an_anchor_follows_the_visible_box() {
    let sandbox = wide_movie(&[
        sprite(3, &[place(1, 1).clip(2).tag(), place(2, 2).tag(), show()]),
        place(1, 3).name("compass").at(10_800, 0).tag(),
    ]);
    for (flags, x) in [("", 740.0), ("--bounds stored", 940.0)] {
        sandbox.ok(&format!("stage m.swf --aspect 21:9 {flags} -o out.swf"));
        assert_eq!(sandbox.column("tree out.swf compass -d 0", "world_x"), json!([x]));
    }
}

#[test]
fn hidden_parts_are_anchored_and_checked_where_they_show() {
    let slide_in = [place(1, 1).alpha(0).tag(), show(), modify(1).at(21_600, 0).alpha(256).tag()];
    let sandbox = wide_movie(&[
        sprite(3, &[&slide_in[..], &[shows(3)]].concat()),
        place(1, 3).name("bar").tag(),
        place(2, 2).name("band").at(0, 7000).tag(),
        place(3, 1).name("late").alpha(0).tag(),
        shows(8),
        remove(2),
        modify(3).at(21_600, 7000).alpha(256).tag(),
    ]);
    let done = sandbox.ok("stage m.swf --aspect 21:9 -n");
    for expected in ["bar is anchored right, top", "late is anchored right, middle"] {
        assert!(done.stdout.contains(expected), "{}", done.stdout);
    }
    assert!(done.stderr.contains("where it shows: `bar`, `late`"), "{}", done.stderr);

    let check = "stage m.swf --check 3440x1440 --mode no-border";
    assert_eq!(sandbox.column(check, "path"), json!(["bar"]));
    assert_eq!(sandbox.column(check, "revealed"), json!([true]));
    assert_eq!(sandbox.json(&format!("{check} --bounds stored")), json!([]));
}

#[test]
fn text_is_never_stretched() {
    let sandbox = wide_movie(&[
        static_text(3, [0, 0, 25_600, 400]),
        sprite(4, &[show(), place(1, 3).tag(), show()]),
        sprite(5, &[place(1, 2).tag(), place(2, 4).tag(), show()]),
        place(1, 3).name("title").tag(),
        place(2, 5).name("banner").tag(),
        place(3, 2).name("band").tag(),
    ]);
    let done = sandbox.ok("stage m.swf --aspect 21:9 -o out.swf");
    assert!(done.stderr.contains("--in banner"), "{}", done.stderr);
    assert!(!done.stderr.contains("--in title"), "{}", done.stderr);
    for (path, scale, x) in [("title", 1.0, 200.0), ("banner", 1.0, 200.0), ("band", 1.3125, 0.0)] {
        let world = sandbox.column(&format!("tree out.swf {path} -d 0"), "world");
        assert_eq!(world, json!([[scale, 0.0, 0.0, 1.0, x, 0.0]]), "{path}");
    }
    sandbox.says("stage m.swf --aspect 21:9 --anchor banner=stretch -n", 1, &["`banner`", "text"]);
}

#[test]
fn a_clip_that_holds_the_whole_interface_is_centred() {
    let parts = [
        place(1, 3).name("score").tag(),
        place(2, 1).name("ammo").at(18_000, 0).alpha(0).tag(),
        show(),
        modify(2).alpha(256).tag(),
        shows(3),
    ];
    let sandbox = wide_movie(&[
        static_text(3, [0, 0, 2000, 400]),
        sprite(4, &parts),
        place(1, 4).name("hud").tag(),
    ]);
    sandbox.says("stage m.swf --aspect 21:9 -o out.swf", 0, &["--in hud"]);
    assert_eq!(sandbox.column("tree out.swf hud -d 0", "world_x"), json!([200.0]));
    sandbox.says("stage m.swf --aspect 21:9 --anchor hud/ammo=left -n", 1, &["add --in hud"]);
}
