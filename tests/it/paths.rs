//! Parsing, printing and resolving paths to display objects.

use proptest::prelude::*;
use swfgeom::scene::{Moment, Path, Root, Step};

use crate::support::build::*;
use crate::support::generate::{self, SMALL};
use crate::support::{HUD, open, seeded};

fn error_message(file: &[u8], path: &str, moment: &Moment) -> String {
    let library = open(file);
    let path = path.parse().unwrap();
    library
        .scene(&path, moment)
        .and_then(|scene| scene.find(&path).map(drop))
        .unwrap_err()
        .to_string()
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn any_name_round_trips_through_a_path(symbol in r"[a1:/\\@~=\x00-\x1f]{1,4}", name in r"[-+u{}1:/\\@~= é\x00-\x1f]{1,8}", depth: Option<u16>) {
        let mut step = Step::named(name);
        step.depth = depth;
        let path = Path { root: Root::Name(symbol), steps: vec![step.clone(), step, Step::at(0, 1)] };
        assert!(!path.to_string().contains(char::is_control));
        assert_eq!(path.to_string().parse::<Path>().unwrap(), path);
    }
}

#[test]
fn malformed_paths_are_explained() {
    for (text, cause) in [
        ("a@b", "a depth"),
        ("a~0", "a frame"),
        ("a//b", "each step"),
        ("a\\", "backslash"),
        ("70000:", "65535"),
    ] {
        assert!(text.parse::<Path>().unwrap_err().to_string().contains(cause), "{text}");
    }
}

#[test]
fn every_printed_path_finds_its_object() {
    for seed in 0..40 {
        let library = open(generate::movie(seed, SMALL, swf::Compression::None));
        for frame in 1..10 {
            let scene = library.main().scene(frame).unwrap();
            for object in scene.objects() {
                let path: Path = object.path().to_string().parse().unwrap();
                assert_eq!(scene.find(&path).unwrap(), object);
                // Without a frame, the path finds this instance or an earlier one with its name.
                let first = library.scene(&path, &Moment::default()).unwrap();
                let found = first.find(&path).unwrap();
                assert_eq!(
                    found.track().unwrap().symbol(),
                    object.track().unwrap().symbol(),
                    "seed {seed}: {path}"
                );
                assert_eq!(found.parent().unwrap().symbol(), object.parent().unwrap().symbol());
            }
        }
    }
}

#[test]
fn steps_are_as_short_as_possible() {
    let library = open(movie(&[
        shape(1, [0; 4]),
        [
            place(1, 1),
            place(2, 1),
            place(3, 1).name("twin"),
            place(4, 1).name("twin"),
            place(5, 1).name("solo"),
        ]
        .map(Place::tag)
        .concat(),
        show(),
        [remove(2), remove(5), place(2, 1).tag(), place(6, 1).name("solo").tag()].concat(),
        show(),
    ]));
    let steps: Vec<_> =
        library.main().timeline().unwrap().tracks().map(|track| track.step().to_string()).collect();
    assert_eq!(steps, ["@1", "@2~1", "@2~2", "twin@3", "twin@4", "solo", "solo"]);
}

#[test]
fn a_wrong_path_gets_suggestions() {
    let any = Moment::default();
    assert!(
        error_message(HUD, "hud/helth/bar", &any)
            .starts_with("there is no object `hud/helth`; the nearest are `hud/health`")
    );
    assert!(error_message(HUD, "Healthbar:", &any).contains("the nearest are `HealthBar:`"));
    assert!(error_message(HUD, "Radar", &any).contains("the nearest are `Radar:`"));
    let twins = movie(&[
        shape(1, [0; 4]),
        show(),
        place(1, 1).name("a").tag(),
        place(2, 1).name("a").tag(),
        show(),
    ]);
    assert_eq!(error_message(&twins, "a", &any), "`a` is ambiguous; it could be `a@1`, `a@2`");
    assert_eq!(
        error_message(&twins, "a@1", &Moment::at(1)),
        "`a@1` is not there on frame 1 of the main timeline; it is on frames 2-2"
    );
}

#[test]
fn get_tells_an_object_on_other_frames_from_a_wrong_path() {
    let late = sprite(2, &[show(), place(1, 1).name("late").tag(), show()]);
    let library = open(movie(&[
        shape(1, [0; 4]),
        late,
        place(1, 1).name("clip").tag(),
        show(),
        remove(1),
        place(1, 2).name("clip").tag(),
        place(2, 1).name("second").tag(),
        show(),
    ]));
    let scene = library.main().scene(1).unwrap();
    let get = |path: &str| scene.get(&path.parse().unwrap()).map(|found| found.is_some());
    assert_eq!(get("clip"), Ok(true));
    assert_eq!(get("second"), Ok(false));
    assert_eq!(get("clip/late"), Ok(false));
    assert!(get("secnd").unwrap_err().to_string().contains("the nearest are `second`"));
}

#[test]
fn an_object_that_playback_never_reaches_is_found_by_holding_its_parent() {
    let late = sprite(2, &[shows(4), place(1, 1).name("late").tag(), show()]);
    let library =
        open(movie(&[shape(1, [0; 4]), late, show(), place(1, 2).name("brief").tag(), show()]));
    let scene = library.scene(&"brief/late".parse().unwrap(), &Moment::default()).unwrap();
    assert_eq!((scene.frame(), scene.holds()[0].to_string()), (2, "brief=5".into()));
}

#[test]
fn a_label_that_contains_the_wanted_one_is_suggested_first() {
    let frames = ["wake", "talking", "hero_anchor:walk"].map(|name| [label(name), show()].concat());
    let sandbox = crate::support::run::Sandbox::new().with("m.swf", movie(&frames));
    sandbox.says("tree m.swf --frame walk", 1, &["the labels `hero_anchor:walk`"]);
}
