//! What `diff` pairs, carries and holds back, and what it takes to be the same.

use proptest::prelude::*;
use serde_json::json;
use swfgeom::edit::{self, Diff, HoldReason, Patch};

use crate::support::build::*;
use crate::support::run::Sandbox;
use crate::support::{open, seeded};

const SQUARE: [i32; 4] = [0, 0, 1000, 1000];
const DOUBLE_WIDTH: [i32; 6] = [2 * ONE, 0, 0, ONE, 0, 0];

fn still(tags: &[Bytes]) -> Bytes {
    movie(&[tags, &[show()]].concat())
}

fn diff(old: &[u8], new: &[u8]) -> Diff {
    edit::diff(&open(old), &open(new))
}

fn changes(diff: &Diff) -> Vec<String> {
    diff.patch.changes.iter().map(ToString::to_string).collect()
}

fn held_paths(diff: &Diff) -> Vec<String> {
    diff.held_back.iter().map(|held| held.change.path.to_string()).collect()
}

#[test]
fn a_scale_that_only_suits_the_new_art_becomes_a_comment() {
    let name = "a\n[[change]]\r\u{7f}b";
    let old = still(&[shape(1, SQUARE), place(1, 1).raw(DOUBLE_WIDTH).name(name).tag()]);
    let new = still(&[shape(1, [0, 0, 2000, 1000]), place(1, 1).name(name).tag()]);
    let found = diff(&old, &new);
    assert!(matches!(found.held_back[0].reason, HoldReason::MovesAway { .. }));
    assert_eq!(found.to_toml().parse::<Patch>().unwrap().changes, []);

    let sandbox = Sandbox::new().with("old.swf", old).with("new.swf", new);
    let statuses = sandbox.column("diff old.swf new.swf -o p.toml", "status");
    assert_eq!(statuses, json!(["held_back", "other"]));
    assert!(String::from_utf8(sandbox.read("p.toml")).unwrap().contains("\n# Held back: "));
}

#[test]
fn only_the_change_that_does_harm_is_held_back() {
    let with = |art_x: i32, clip_x: i32, other_x: i32| {
        still(&[
            shape(1, [art_x, 0, art_x + 1000, 1000]),
            shape(2, [0, 0, 40, 40]),
            sprite(3, &[place(1, 1).tag(), show()]),
            sprite(4, &[place(1, 3).tag(), show()]),
            place(1, 4).at(clip_x, 0).name("clip").tag(),
            place(2, 2).at(other_x, 0).name("other").tag(),
        ])
    };
    let found = diff(&with(0, 600, 0), &with(600, 0, 200));
    assert_eq!(held_paths(&found), ["clip"]);
    assert_eq!(changes(&found), ["other moved 10, 0"]);
}

#[test]
fn a_move_that_makes_up_for_one_that_is_held_back_goes_with_it() {
    let with = |shift: i32| {
        still(&[
            shape(1, [-shift, 0, 1000 - shift, 1000]),
            shape(2, [0, 0, 40, 40]),
            sprite(3, &[place(1, 1).tag(), place(2, 2).at(-shift, 0).name("icon").tag(), show()]),
            place(1, 3).at(shift, 0).name("clip").tag(),
        ])
    };
    assert_eq!(held_paths(&diff(&with(0), &with(600))), ["clip", "clip/icon"]);
}

#[test]
fn a_clip_is_judged_while_the_clips_in_it_play() {
    let with = |x: i32, extra: Bytes| {
        still(&[
            shape(1, SQUARE),
            sprite(2, &[place(1, 1).tag(), show(), remove(1), show()]),
            sprite(3, &[place(1, 1).at(x, 0).name("a").tag(), place(2, 2).tag(), extra, show()]),
            place(1, 3).name("menu").tag(),
        ])
    };
    // On the second tick, only `a` marks the left edge of the old menu.
    let new = with(500, [place(3, 1).tag(), place(4, 1).at(500, 0).tag()].concat());
    let old = with(0, place(4, 1).at(500, 0).tag());
    assert_eq!(held_paths(&diff(&old, &new)), ["menu/a"]);
}

#[test]
fn the_move_of_recoloured_art_is_kept() {
    let old = still(&[shape(1, SQUARE), place(1, 1).tag()]);
    let new = still(&[filled(1, SQUARE, &[0, 0, 0, 255, 255]), place(1, 1).at(400, 0).tag()]);
    assert_eq!(changes(&diff(&old, &new)), ["@1 moved 20, 0"]);
}

#[test]
fn unnamed_objects_are_followed_to_other_depths_and_ids() {
    let with = |id: u16, depth: u16, y: i32| {
        still(&[
            shape(id, SQUARE),
            shape(id + 1, [0, 0, 40, 40]),
            sprite(id + 2, &[place(1, id).tag(), show()]),
            sprite(id + 3, &[place(1, id + 1).tag(), show()]),
            place(depth, id + 2).tag(),
            place(depth + 1, id + 3).at(4000, y).tag(),
            place(depth + 2, id + 3).at(6000, 0).tag(),
        ])
    };
    assert_eq!(changes(&diff(&with(1, 1, 0), &with(2, 2, 400))), ["@2 moved 0, 20"]);
}

#[test]
fn a_text_box_is_carried_with_its_move() {
    let with = |width: i32, x: i32| {
        let field = [words(&[1]), rect([0, 0, width, 600]), vec![0, 0], string("")];
        still(&[tag(37, &field.concat()), place(1, 1).at(x, 0).name("date").tag()])
    };
    let (old, new) = (with(6000, 2000), with(8000, 0));
    let found = diff(&old, &new);
    assert_eq!((found.patch.changes.len(), found.rest.len()), (2, 0));
    assert_eq!(boxes(&found.patch.apply(&old).unwrap(), 1), boxes(&new, 1));
}

#[test]
fn other_encodings_of_the_same_values_are_no_difference() {
    let art = |bounds: Bytes| {
        let outline = outline(&[(0, 0), (9, 0), (9, 9)]);
        [words(&[1]), bounds, vec![1, 0, 255, 0, 0, 255, 0], outline].concat()
    };
    let plain = movie(&[tag(32, &art(rect([0, 0, 9, 9]))), place(1, 1).tag(), shows(2)]);
    let narrow_rect = bits(&[(5, 5), (0, 5), (9, 5), (0, 5), (9, 5)]);
    let wide_identity =
        bits(&[(1, 1), (20, 5), (ONE, 20), (ONE, 20), (0, 1), (9, 5), (0, 9), (0, 9)]);
    let placements = [
        tag(4, &[words(&[1, 1]), wide_identity].concat()),
        place(1, 1).at(0, 0).alpha(256).ratio(0).tag(),
        place(1, 1).visible(true).tag(),
    ];
    for placement in placements {
        let redundant = modify(1).at(0, 0).tag();
        let other =
            movie(&[long_tag(32, &art(narrow_rect.clone())), placement, show(), redundant, show()]);
        let found = diff(&plain, &other);
        assert_eq!((changes(&found), found.rest), (vec![], vec![]));
    }
}

#[test]
fn differences_in_behaviour_are_named() {
    const HAS_CLIP_ACTIONS: u16 = 0x80;
    let with = |action: u8, order: [u8; 2]| {
        let on_load = vec![0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0, action, 0, 0, 0, 0, 0];
        still(&[
            shape(1, SQUARE),
            sprite(2, &[show()]),
            button(3, &[(1, 1, 1, DOUBLE_WIDTH)], &[0, 0, 8, 0, action, 0]),
            place(1, 2).name("clip").with(HAS_CLIP_ACTIONS, on_load).tag(),
            order.map(|action| tag(12, &[action, 0])).concat(),
        ])
    };
    let old = with(6, [6, 7]);
    let rest = diff(&old, &with(7, [6, 7])).rest;
    assert_eq!(rest, ["clip has other clip actions", "button 3 has other actions"]);
    assert!(diff(&old, &with(6, [7, 6])).rest[0].contains("another order"));
}

/// Returns the path and the box of each object on a frame.
fn boxes(file: &[u8], frame: u64) -> Vec<(String, [f64; 4])> {
    let library = open(file);
    let scene = library.main().scene(frame).unwrap();
    let objects = scene.root().descendants();
    objects.filter_map(|it| Some((it.path().to_string(), it.bounds().to_pixels()?))).collect()
}

/// Builds nested, shared and animated clips. Every size, position and choice comes from `genes`.
fn grown_from(genes: &[i32]) -> Bytes {
    let mut genes = genes.iter().copied();
    let mut next = || genes.next().unwrap();
    let mut tags = Vec::new();
    for id in 1..=2 {
        let [x, y] = [next() * 100, next() * 100];
        tags.push(shape(id, [x, y, x + 200 + next() * 100, y + 400]));
    }
    for id in 3..=5 {
        let mut timeline = Vec::new();
        for depth in 1..=3 {
            let raw = [ONE + next() * ONE / 4, 0, 0, ONE, next() * 100, next() * 100];
            let symbol = id - 1 - u16::from(next() > 5);
            if next() < 7 {
                timeline.push(place(depth, symbol).raw(raw).name(format!("n{depth}")).tag());
            }
        }
        timeline.extend([show(), modify(1).at(next() * 100, 0).tag(), show()]);
        tags.push(if id == 5 { timeline.concat() } else { sprite(id, &timeline) });
    }
    movie(&tags)
}

const GENE_COUNT: usize = 54;

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn a_patch_leaves_no_object_further_from_the_new_file(
        mut genes in prop::collection::vec(0..8, GENE_COUNT),
        mutations in prop::collection::vec((0..GENE_COUNT, 0..8), 1..12),
    ) {
        let old = grown_from(&genes);
        for (index, gene) in mutations {
            genes[index] = gene;
        }
        let new = grown_from(&genes);
        let text = diff(&old, &new).to_toml();
        let patched = text.parse::<Patch>().unwrap().apply(&old).unwrap();
        for frame in 1..=2 {
            let goals = boxes(&new, frame);
            for ((path, before), (_, after)) in boxes(&old, frame).iter().zip(boxes(&patched, frame)) {
                let Some((_, goal)) = goals.iter().find(|(other, _)| other == path) else { continue };
                let distance = |edges: &[f64; 4]| {
                    edges.iter().zip(goal).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
                };
                assert!(distance(&after) <= distance(before) + 0.5, "{path} on {frame}\n{text}");
            }
        }
    }
}
