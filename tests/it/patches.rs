//! `diff`, the text of a patch, and applying a patch to a file that has changed since.

use proptest::prelude::*;
use swfgeom::edit::{self, Action, ApplyOptions, Error, Outcome, Patch, Pivot, Request};
use swfgeom::geom::{Angle, Matrix, Vec2};

use crate::editing::{geometry, moved, some_path, try_edit};
use crate::support::build::*;
use crate::support::generate::{self, SMALL, Size};
use crate::support::{HUD, open, seeded};

/// Returns the patch from one file to another, after printing it and parsing it again.
fn patch(old: &[u8], new: &[u8]) -> Patch {
    edit::diff(&open(old), &open(new)).patch.to_string().parse().unwrap()
}

fn apply(file: &[u8], patches: &[Patch], strict: bool) -> Result<(Bytes, Vec<Outcome>), Error> {
    let options = ApplyOptions::default().with_strict(strict);
    edit::apply(&open(file), patches, options)
        .map(|applied| (applied.movie.as_bytes().to_vec(), applied.outcomes))
}

fn requests() -> impl Strategy<Value = Request> {
    (0..6, -50.0..50.0, 0.1..3.0, proptest::option::weighted(0.3, (1..6u32, 0..3u32))).prop_map(
        |(kind, length, factor, frames)| {
            let mut request = Request::default();
            request.frames = frames.map(|(first, more)| first..=first + more);
            request.pivot = Pivot::Point(Vec2::new(length, 7.0));
            match kind {
                0 | 1 => request.move_by = Some(Vec2::new(length, factor)),
                2 => request.reshape = Some(Matrix::scale(factor, -1.5)),
                3 => request.reshape = Some(Matrix::rotate(Angle::from_degrees(length))),
                4 => request.set = Some(Matrix::scale(factor, 0.0)),
                _ => request.alpha = Some(factor / 3.0),
            }
            request
        },
    )
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn applying_a_diff_gives_the_new_geometry_once(seed: u64, edits in prop::collection::vec((0..12usize, requests()), 1..5)) {
        let old = generate::movie(seed, Size { edges: 1, ..SMALL }, swf::Compression::None);
        let edit = |file: Bytes, (choice, wanted): (usize, Request)| try_edit(&file, &some_path(&file, choice), |request| *request = wanted).unwrap_or(file);
        let new = edits.into_iter().fold(old.clone(), edit);
        let patch = patch(&old, &new);
        let once = patch.apply(&old).unwrap();
        assert_eq!(geometry(&once), geometry(&new), "{patch}");
        assert!(patch.apply(&once).unwrap() == once, "{patch}");
    }
}

#[test]
fn a_diff_is_short_and_keyed_by_names() {
    let diff = edit::diff(&open(HUD), &open(moved(HUD, "80:@1", 40.0, 0.0)));
    assert_eq!(
        (diff.patch.changes[0].to_string(), diff.rest),
        ("hud/health moved 40, 0".into(), vec![])
    );
    let text = "format = \"swfgeom-patch\"\nversion = 1\n\n[[change]]\npath = \"hud/health\"\nmove = [40, 0]\nwas = [1, 0, 0, 1, 32, 32]\n";
    assert_eq!(diff.patch.to_string(), text);

    for reshape in
        [Matrix::scale(1.5, 1.5), Matrix::rotate(Angle::from_degrees(17.0)).then_scale(0.83, 1.0)]
    {
        let new = try_edit(HUD, "hud/radar/sweep", |request| {
            *request = Request::default().with_reshape(reshape).with_pivot(Pivot::CENTER)
        })
        .unwrap();
        let changes = patch(HUD, &new).changes;
        assert!(
            matches!(changes[..], [edit::Change { action: Action::Transform(_), .. }]),
            "{changes:?}"
        );
    }
}

#[test]
fn a_patch_still_applies_after_ids_and_depths_change() {
    let game = |id: u16, depth, tx| {
        movie(&[
            shape(id, [0; 4]),
            sprite(id + 1, &[place(depth, id).name("bar").at(tx, 0).tag(), show()]),
            export(id + 1, "Hud"),
            show(),
        ])
    };
    let patch = patch(&game(1, 1, 0), &game(1, 1, 800));
    assert_eq!(patch.apply(&game(7, 3, 0)).unwrap(), game(7, 3, 800));
    let rest = edit::diff(&open(game(1, 1, 0)), &open(game(7, 3, 0))).rest;
    assert_eq!(rest[0], "Hud:bar lies at another depth");
}

#[test]
fn differences_that_a_patch_cannot_express_are_listed() {
    let with = |art, more: Bytes| open(movie(&[shape(1, art), place(1, 1).tag(), more, show()]));
    let rest = edit::diff(
        &with([0; 4], vec![]),
        &with([0, 0, 9, 9], [tag(12, &[7, 0]), place(2, 1).tag()].concat()),
    )
    .rest;
    assert_eq!(
        rest,
        [
            "@2 is new",
            "shape 1 has other art",
            "DoAction differs: 0 only in the old file, 1 only in the new"
        ]
    );
    assert_eq!(edit::diff(&with([0; 4], vec![]), &with([0; 4], modify(1).tag())).rest.len(), 0);
}

#[test]
fn a_change_adapts_to_a_target_that_has_moved() {
    let (ours, theirs) =
        (patch(HUD, &moved(HUD, "hud/health", 40.0, 0.0)), moved(HUD, "hud/health", 0.0, 9.0));
    let (file, outcomes) = apply(&theirs, std::slice::from_ref(&ours), false).unwrap();
    assert_eq!(
        (geometry(&file), outcomes),
        (geometry(&moved(HUD, "hud/health", 40.0, 9.0)), vec![Outcome::Adapted])
    );
    assert!(
        apply(&theirs, &[ours], true).unwrap_err().to_string().contains("`hud/health` has changed")
    );

    let doubled = |file: &[u8]| {
        try_edit(file, "hud/health", |request| request.reshape = Some(Matrix::scale(2.0, 2.0)))
            .unwrap()
    };
    assert_eq!(
        geometry(&patch(HUD, &doubled(HUD)).apply(&theirs).unwrap()),
        geometry(&doubled(&theirs))
    );
}

#[test]
fn patches_conflict_unless_one_builds_on_the_other() {
    let (right, down) = (moved(HUD, "hud/health", 40.0, 0.0), moved(HUD, "hud/health", 0.0, 9.0));
    let both = moved(&right, "hud/health", 0.0, 9.0);
    let stacked = [patch(HUD, &right), patch(HUD, &right), patch(&right, &both)];
    assert_eq!(geometry(&apply(HUD, &stacked, true).unwrap().0), geometry(&both));
    assert_eq!(
        apply(&both, &[stacked[0].clone(), stacked[2].clone()], true).unwrap(),
        (both, vec![Outcome::AlreadyMade; 2])
    );
    assert!(
        apply(HUD, &[patch(HUD, &right), patch(HUD, &moved(HUD, "hud/ammo", 1.0, 1.0))], true)
            .is_ok()
    );

    let missing = "version = 1\n[[change]]\npath = 'hud/fuel'\nhide = true".parse().unwrap();
    let Err(Error::Rejected(problems)) =
        apply(HUD, &[patch(HUD, &right), patch(HUD, &down), missing], false)
    else {
        panic!()
    };
    assert!(
        problems[0].to_string().starts_with("line 2: there is no object `hud/fuel`"),
        "{problems:?}"
    );
    assert!(
        problems[1].to_string().contains("`hud/health` is also changed by patch 1"),
        "{problems:?}"
    );
}

/// A patch with these changes to `hud/health`, each given as the other keys of its table.
fn health_patch(changes: &[&str]) -> Patch {
    let tables: Vec<String> =
        changes.iter().map(|keys| format!("{{ path = 'hud/health', {keys} }}")).collect();
    format!("version = 1\nchange = [{}]", tables.join(", ")).parse().unwrap()
}

const RED: &str = "color = [256, 0, 0, 256, 0, 0, 0, 0], was = 1";
const BLUE: &str = "color = [0, 0, 256, 256, 0, 0, 0, 0], was = 1";
const FAINT_BLUE: &str = "color = [0, 0, 256, 128, 0, 0, 0, 0], was = 1";
const HALF_ALPHA: &str = "alpha = 0.5, was = 1";

#[test]
fn two_colours_for_one_object_conflict() {
    let both =
        |first, second| apply(HUD, &[health_patch(&[first]), health_patch(&[second])], false);
    let without_was = BLUE.trim_end_matches(", was = 1");
    for (first, second) in [(RED, BLUE), (RED, without_was), (HALF_ALPHA, FAINT_BLUE)] {
        let error = both(first, second).unwrap_err().to_string();
        assert!(error.contains("also changed by patch 1"), "{error}");
    }
    assert_eq!(both(RED, RED).unwrap().1, [Outcome::Made, Outcome::AlreadyMade]);
    assert_eq!(both(RED, HALF_ALPHA).unwrap().1, [Outcome::Made; 2]);
    let on_top = RED.replace("was = 1", "was = 0.5");
    assert_eq!(both(FAINT_BLUE, &on_top).unwrap().1, [Outcome::Made; 2]);
}

#[test]
fn a_colour_is_not_taken_for_applied_because_of_its_alpha() {
    let faint = health_patch(&[HALF_ALPHA]).apply(HUD).unwrap();
    let blue = health_patch(&[FAINT_BLUE]);
    assert_eq!(geometry(&blue.apply(&faint).unwrap()), geometry(&blue.apply(HUD).unwrap()));
}

#[test]
fn a_colour_patch_is_applied_only_once() {
    for changes in [&[FAINT_BLUE][..], &[RED, BLUE], &[RED, HALF_ALPHA], &[RED, FAINT_BLUE]] {
        let patch = health_patch(changes);
        let once = patch.apply(HUD).unwrap();
        let again = apply(&once, &[patch], true).unwrap();
        assert!(again == (once, vec![Outcome::AlreadyMade; changes.len()]), "{changes:?}");
    }
}

#[test]
fn a_long_patch_is_applied_only_once() {
    const COUNT: usize = 10_000;
    let file = movie(&[shape(1, [0; 4]), place(1, 1).name("a").tag(), shows(COUNT)]);
    let one_target: fn(usize) -> String = |n| format!("was = [1, 0, 0, 1, {n}, 0]");
    let each_frame = |n| format!("was = [1, 0, 0, 1, 0, 0]\nframes = [{0}, {0}]", COUNT - n);
    for keys in [one_target, each_frame] {
        let table = |n| format!("[[change]]\npath = 'a'\nmove = [1, 0]\n{}\n", keys(n));
        let text = format!("version = 1\n{}", (0..COUNT).map(table).collect::<String>());
        let patches = [text.parse().unwrap()];
        let (once, outcomes) = apply(&file, &patches, true).unwrap();
        assert!(outcomes == [Outcome::Made; COUNT]);
        let again = apply(&once, &patches, true).unwrap();
        assert!(again == (once, vec![Outcome::AlreadyMade; COUNT]));
    }
}

/// Every key of version 1. Patches like it are in users' hands, so this text must not change.
const VERSION_1: &str = r#"# Größer
format = "swfgeom-patch"
version = 1

[[change]]
path = "hud/health"
move = [40, -0.5]
was = [1, 0, 0, 1, 32, 32]

[[change]]
path = "warning"
frames = [40, 50]
transform = "scale(2)"
was = [1, 0, 0, 1, 480, 160]
at = 45

[[change]]
path = "25:fill1"
set = [0.5, 0, 0, 0.5, 0, 0]

[[change]]
path = "AmmoCounter:count"
hide = true

[[change]]
path = "hud/radar"
alpha = 0.5
was = 1

[[change]]
path = "backdrop"
color = [256, 0, 0, 256, 0, 9, 0, 0]

[[change]]
stage = [0, 0, 1280, 540]
was = [0, 0, 960, 540]
"#;

#[test]
fn every_key_of_version_1_still_works() {
    let (file, outcomes) = apply(HUD, &[VERSION_1.parse().unwrap()], true).unwrap();
    let mut lines: Vec<String> =
        patch(HUD, &file).changes.iter().map(ToString::to_string).collect();
    lines.sort();
    let want = [
        "backdrop recoloured",
        "hud/ammo/count hidden",
        "hud/health moved 40, -0.5",
        "hud/health/bar/@1/fill1 moved -100, -9; scaled by 4.096, 45.5111",
        "hud/radar given alpha 0.5",
        "the stage became 1280 x 540 at 0, 0",
        "warning moved 480, 141.05; scaled by 2, 2 on frames 40-50",
    ];
    assert_eq!((lines, outcomes), (want.map(String::from).into(), vec![Outcome::Made; 7]));
}

#[test]
fn a_patch_reads_the_same_in_every_encoding_of_notepad() {
    let (want, windows) = (
        VERSION_1.parse::<Patch>().unwrap(),
        format!("\u{feff}{}", VERSION_1.replace('\n', "\r\n")),
    );
    let wide = |text: &str, order: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(order).collect::<Bytes>()
    };
    let ansi = VERSION_1.chars().map(|character| character as u8).collect();
    for file in [
        windows.clone().into_bytes(),
        wide(&windows, u16::to_le_bytes),
        wide(&windows, u16::to_be_bytes),
        wide(VERSION_1, u16::to_le_bytes),
        ansi,
    ] {
        assert_eq!(Patch::from_bytes(&file).unwrap(), want);
    }
}

#[test]
fn typographic_quotes_are_read_as_plain_ones() {
    let pasted = VERSION_1.replace("\"warning\"", "“warning”");
    assert_eq!(pasted.parse::<Patch>().unwrap(), VERSION_1.parse().unwrap());
}

#[test]
fn a_mistake_is_named_with_its_line() {
    let mistakes = [
        (
            "move = [40, -0.5]",
            "mvoe = [40, 0]",
            "line 7: there is no key `mvoe` here; the nearest is `move`",
        ),
        ("-0.5", "-0,5", "line 7: expected 2 numbers, not 3 (decimals take a point"),
        ("alpha = 0.5", "alpha = 0,5", "decimals take a point"),
        ("alpha = 0.5", "alpha = 50", "line 27: alpha runs from 0 to 1"),
        (
            "version = 1",
            "version = 3",
            "line 3: this release reads patches of version 1 to version 2",
        ),
        ("scale(2)", "scal(2)", "line 13: there is no function `scal`"),
        ("path = \"backdrop\"", "", "line 30: this change needs a `path`"),
    ];
    for (right, wrong, message) in mistakes {
        let error = VERSION_1.replace(right, wrong).parse::<Patch>().unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}
