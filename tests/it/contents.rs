//! Changing the contents of a clip, and the box of a text field.

use serde_json::json;
use swfgeom::document::{Flip, NewProperties};
use swfgeom::edit::{self, ApplyOptions, Outcome, Patch, PatchFile, Pivot};
use swfgeom::geom::{Bounds, Matrix, Vec2};
use swfgeom::{Document, Edit};

use crate::support::build::*;
use crate::support::run::Sandbox;
use crate::support::{HUD, assert_near, open};

const SQUARE: [i32; 4] = [0, 0, 1000, 1000];
const DEFINE_EDIT_TEXT: u16 = 37;
const DEFINE_SCALING_GRID: u16 = 78;
const UPRIGHT: [i32; 6] = [ONE, 0, 0, ONE, 4000, 4000];
/// Placements that are upright, scaled unevenly, mirrored, and rotated and scaled.
const PLACEMENTS: [[i32; 6]; 4] = [
    UPRIGHT,
    [2 * ONE, 0, 0, ONE / 2, 4000, 4000],
    [-ONE, 0, 0, ONE, 4000, 4000],
    [ONE, ONE / 2, -ONE / 2, ONE, 4000, 4000],
];

/// Builds a movie in which `clip` has these tags, and is exported as `PANEL`.
fn with_clip(placement: [i32; 6], tags: &[Bytes]) -> Bytes {
    movie(&[
        shape(1, SQUARE),
        sprite(2, tags),
        export(2, "PANEL"),
        place(1, 2).raw(placement).name("clip").tag(),
        show(),
    ])
}

/// Builds a movie whose `clip` has a square at each of these x positions, in pixels.
fn row(positions: &[i32]) -> Bytes {
    let children = (1..).zip(positions).map(|(depth, x)| place(depth, 1).at(x * 20, 0).tag());
    with_clip(UPRIGHT, &children.chain([show()]).collect::<Vec<_>>())
}

fn with_field(placement: [i32; 6]) -> Bytes {
    let no_flags_or_variable = vec![0, 0, 0];
    let body = [words(&[1]), rect([-40, -40, 5960, 560]), no_flags_or_variable].concat();
    movie(&[tag(DEFINE_EDIT_TEXT, &body), place(1, 1).raw(placement).name("date").tag(), show()])
}

fn patch_for(file: &[u8], path: &str, edit: &Edit) -> Patch {
    let mut document = Document::open(file.to_vec()).unwrap();
    document.edit(path, edit).unwrap();
    document.patch().to_string().parse().unwrap()
}

fn apply(file: &[u8], patches: &[&Patch]) -> Result<(Bytes, Vec<Outcome>), edit::Error> {
    let patches: Vec<Patch> = patches.iter().copied().cloned().collect();
    let applied = edit::apply(&open(file), &patches, ApplyOptions::default())?;
    Ok((applied.movie.as_bytes().to_vec(), applied.outcomes))
}

/// Applies patches, and asserts that applying them again changes nothing.
#[track_caller]
fn apply_once(file: &[u8], patches: &[&Patch]) -> Bytes {
    let (once, _) = apply(file, patches).unwrap();
    let (twice, outcomes) = apply(&once, patches).unwrap();
    assert!(twice == once && outcomes.iter().all(|&outcome| outcome == Outcome::AlreadyMade));
    once
}

#[track_caller]
fn edited(file: &[u8], path: &str, edit: &Edit) -> Bytes {
    apply_once(file, &[&patch_for(file, path, edit)])
}

fn contents() -> Edit {
    Edit::new().with_contents(true)
}

/// Returns the box on the stage and the matrix in its parent of an object on frame 1.
fn measure(file: &[u8], path: &str) -> ([f64; 4], Matrix) {
    let library = open(file);
    let scene = library.main().scene(1).unwrap();
    let object = scene.find(&path.parse().unwrap()).unwrap();
    (object.bounds().to_pixels().unwrap(), object.local().to_matrix())
}

/// Returns the world matrices of all shapes on the first two frames, as one list of numbers.
fn shape_matrices(file: &[u8]) -> Vec<f64> {
    let library = open(file);
    let mut terms = Vec::new();
    for frame in 1..=2 {
        let scene = library.main().scene(frame).unwrap();
        for shape in scene.root().descendants().filter(|object| object.id() == Some(1)) {
            terms.extend(shape.world().to_matrix().to_array());
        }
    }
    terms
}

/// Returns the x position and the alpha of each child of `PANEL` on one of its frames.
fn children(file: &[u8], frame: u64) -> (Vec<f64>, Vec<f64>) {
    let library = open(file);
    let scene = library.by_name("PANEL").unwrap().scene(frame).unwrap();
    scene
        .root()
        .children()
        .map(|child| (child.local().to_matrix().tx, child.color().alpha()))
        .unzip()
}

fn positions(file: &[u8]) -> Vec<f64> {
    children(file, 1).0
}

#[test]
fn contents_end_up_where_the_plain_edit_puts_them() {
    let mut properties = NewProperties::default();
    properties.x = Some(50.0);
    properties.rotation = Some(40.0);
    let edits = [
        Edit::new().with_move(5.0, -40.0),
        Edit::new().with_move_to(30.0, 20.0).with_pivot(Pivot::CENTER),
        Edit::new().with_scale(2.0, 0.5).with_pivot(Pivot::Box(Vec2::new(1.0, 1.0))),
        Edit::new().with_rotation(30.0).with_move(7.0, 0.0).with_local(true),
        Edit::new().with_flip(Flip::X).with_pivot(Pivot::Point(Vec2::new(100.0, 0.0))),
        Edit::new().with_set(Matrix::new([0.0, 1.5, -1.0, 0.0, 10.0, 20.0])).with_move(3.0, 0.0),
        Edit::new().with_properties(properties),
    ];
    let tags = [
        place(1, 1).at(200, 0).clip(2).tag(),
        place(2, 1).at(600, 100).tag(),
        show(),
        modify(2).at(700, 0).tag(),
        place(3, 1).at(2000, 0).tag(),
        show(),
    ];
    for placement in PLACEMENTS {
        let file = with_clip(placement, &tags);
        for plain in &edits {
            let patch = patch_for(&file, "clip", &plain.clone().with_contents(true));
            assert_eq!(patch.changes.len(), 1);
            let inside = apply_once(&file, &[&patch]);
            assert_eq!(measure(&inside, "clip").1, measure(&file, "clip").1);
            assert_near(
                &shape_matrices(&inside),
                &shape_matrices(&edited(&file, "clip", plain)),
                0.16,
            );
        }
    }
}

#[test]
fn a_whole_symbol_or_the_main_timeline_moves_on_every_frame() {
    let file =
        with_clip(UPRIGHT, &[place(1, 1).tag(), show(), place(2, 1).at(1200, 0).tag(), show()]);
    let right = contents().with_move(10.0, 0.0);
    assert_eq!(children(&edited(&file, "PANEL:", &right), 2).0, [10.0, 70.0]);
    assert_eq!(measure(&edited(&file, "/", &right), "clip").0, [210.0, 200.0, 260.0, 250.0]);

    let second_frame = edited(&file, "clip", &right.with_frames("2-2".parse().unwrap()));
    assert_eq!(children(&second_frame, 1).0, [0.0]);
    assert_eq!(children(&second_frame, 2).0, [10.0, 70.0]);
}

#[test]
fn a_buttons_contents_move_in_all_states() {
    let moved = edited(HUD, "hud/pause", &contents().with_move(10.0, 0.0));
    let x_positions = |file: &[u8]| {
        let library = open(file);
        let button = library.symbol_at(&"hud/pause".parse().unwrap()).unwrap();
        let keys = button.timeline().unwrap().tracks().flat_map(|track| track.keys());
        keys.map(|key| key.matrix().to_matrix().tx).collect::<Vec<_>>()
    };
    let expected: Vec<f64> = x_positions(HUD).iter().map(|x| x + 10.0).collect();
    assert!(expected.len() > 2);
    assert_eq!(x_positions(&moved), expected);
}

#[test]
fn a_fade_keeps_relative_alphas_and_skips_masks() {
    let tags = [place(1, 1).clip(3).tag(), place(2, 1).tag(), place(3, 1).alpha(128).tag(), show()];
    let file = with_clip(UPRIGHT, &tags);
    let faded = edited(&file, "clip", &contents().with_alpha(0.5));
    assert_eq!(children(&faded, 1).1, [1.0, 0.5, 0.25]);
    assert_eq!(
        children(&edited(&faded, "clip", &contents().with_alpha(1.0)), 1).1,
        [1.0, 1.0, 0.5]
    );
    assert_eq!(children(&edited(&file, "clip", &contents().with_alpha(0.0)), 1).1, [1.0, 0.0, 0.0]);

    // The clip's own alpha counts towards the alpha that was asked for.
    let dim = edited(&file, "clip", &Edit::new().with_alpha(0.5));
    assert_eq!(
        children(&edited(&dim, "clip", &contents().with_alpha(0.25)), 1).1,
        [1.0, 0.5, 0.25]
    );

    let mut document = Document::open(file.clone()).unwrap();
    document.edit("clip/@3", &Edit::new().with_alpha(0.25)).unwrap();
    document.edit("clip", &contents().with_alpha(0.5)).unwrap();
    assert_eq!(children(&apply_once(&file, &[&document.patch()]), 1).1, [1.0, 0.5, 0.125]);
}

#[test]
fn a_nine_slice_grid_follows_the_contents() {
    let file = movie(&[
        shape(1, SQUARE),
        sprite(2, &[place(1, 1).tag(), show()]),
        tag(DEFINE_SCALING_GRID, &[words(&[2]), rect([200, 200, 800, 800])].concat()),
        place(1, 2).name("clip").tag(),
        show(),
    ]);
    let library =
        open(edited(&file, "clip", &contents().with_scale(2.0, 1.0).with_move(500.0, 0.0)));
    assert_eq!(
        library.by_id(2).unwrap().scaling_grid(),
        Some(Bounds::new(10_400, 200, 11_600, 800))
    );
}

#[test]
fn a_change_of_contents_survives_an_update_that_adds_a_child() {
    let old = row(&[0, 60]);
    let moved = patch_for(&old, "clip", &contents().with_move(25.0, 0.0));
    let scaled = patch_for(&old, "clip", &contents().with_scale(2.0, 2.0));
    // The new child comes last, first, and first at the very place where the move ends.
    for update in [[0, 60, 90], [90, 0, 60], [25, 0, 60]] {
        let file = row(&update);
        assert_eq!(positions(&apply_once(&file, &[&moved])), update.map(|x| f64::from(x + 25)));
        assert_eq!(positions(&apply_once(&file, &[&scaled])), update.map(|x| f64::from(x * 2)));
    }
    let (without_first, outcomes) = apply(&row(&[60]), &[&scaled]).unwrap();
    assert_eq!((positions(&without_first), outcomes), (vec![120.0], vec![Outcome::Adapted]));
}

#[test]
fn two_changes_of_contents_conflict_or_adapt() {
    let file = row(&[0, 60]);
    let moved = patch_for(&file, "clip", &contents().with_move(-60.0, 0.0));
    let scaled = patch_for(&file, "PANEL:", &contents().with_scale(2.0, 2.0));
    let error = apply(&file, &[&moved, &scaled]).unwrap_err().to_string();
    assert!(error.contains("`PANEL:` is also changed by patch 1"), "{error}");
    assert_eq!(positions(&apply_once(&file, &[&moved, &moved])), [-60.0, 0.0]);

    let (both, outcomes) = apply(&apply_once(&file, &[&moved]), &[&scaled]).unwrap();
    assert_eq!((positions(&both), outcomes), (vec![-60.0, 60.0], vec![Outcome::Adapted]));
}

#[test]
fn a_change_of_contents_adds_up_with_a_change_of_a_child() {
    let file = row(&[0, 60]);
    let moved = patch_for(&file, "clip", &contents().with_move(10.0, 0.0));
    for (child, expected) in [("clip/@1", [20.0, 70.0]), ("clip/@2", [10.0, 80.0])] {
        let nudged = patch_for(&file, child, &Edit::new().with_move(10.0, 0.0));
        assert_eq!(positions(&apply_once(&file, &[&moved, &nudged])), expected);
        assert_eq!(positions(&apply_once(&file, &[&nudged, &moved])), expected);
    }
    let nudged = patch_for(&file, "clip/@1", &Edit::new().with_move(10.0, 0.0));
    let scaled = patch_for(&file, "clip", &contents().with_scale(2.0, 2.0));
    assert_eq!(positions(&apply_once(&file, &[&nudged, &scaled])), [20.0, 120.0]);
}

#[test]
fn a_text_field_is_resized_about_its_pivot_without_stretching() {
    let right = Pivot::from_name("right").unwrap();
    let resize = Edit::new().with_text_box(400.0, 40.0);
    let cases = [
        (PLACEMENTS[0], resize.clone(), [198.0, 198.0, 598.0, 238.0]),
        (PLACEMENTS[0], resize.clone().with_pivot(right), [98.0, 193.0, 498.0, 233.0]),
        (PLACEMENTS[1], resize.clone(), [196.0, 199.0, 596.0, 239.0]),
        (PLACEMENTS[2], resize.clone().with_pivot(right), [-198.0, 193.0, 202.0, 233.0]),
        (
            PLACEMENTS[1],
            resize.clone().with_pivot(right).with_move_to(900.0, 20.0),
            [500.0, 0.0, 900.0, 40.0],
        ),
        (PLACEMENTS[0], resize.with_move(2.0, 2.0), [200.0, 200.0, 600.0, 240.0]),
    ];
    for (placement, edit, expected) in cases {
        let file = with_field(placement);
        let resized = edited(&file, "date", &edit);
        let (bounds, local) = measure(&resized, "date");
        assert_eq!(bounds, expected, "{edit:?}");
        assert_eq!(local.to_array()[..4], measure(&file, "date").1.to_array()[..4]);
    }
}

#[test]
fn two_resizes_conflict_or_adapt() {
    let file = with_field(UPRIGHT);
    let wider = patch_for(&file, "date", &Edit::new().with_text_box(400.0, 30.0));
    let higher = patch_for(&file, "1:", &Edit::new().with_text_box(300.0, 50.0));
    let error = apply(&file, &[&wider, &higher]).unwrap_err().to_string();
    assert!(error.contains("the box of `date` is also changed"), "{error}");
    let (both, outcomes) = apply(&apply_once(&file, &[&wider]), &[&higher]).unwrap();
    assert_eq!(outcomes, [Outcome::Adapted]);
    assert_eq!(measure(&both, "date").0, [198.0, 198.0, 598.0, 248.0]);
}

#[test]
fn only_new_keys_need_version_2() {
    let file = row(&[0, 60]);
    let plain = patch_for(&file, "clip", &Edit::new().with_move(1.0, 0.0));
    assert!(plain.to_string().contains("version = 1\n"));
    let inside = patch_for(&file, "clip", &contents().with_move(1.0, 0.0));
    let resized = patch_for(&with_field(UPRIGHT), "date", &Edit::new().with_text_box(9.0, 9.0));
    for (patch, key) in [(inside, "contents"), (resized, "box")] {
        let error = patch.to_string().replace("version = 2", "version = 1").parse::<Patch>();
        let expected =
            format!("`{key}` is new in version 2; write `version = 2` at the top of the patch");
        assert_eq!(error.unwrap_err().cause, expected);

        let mut grown: PatchFile = "version = 1 # mine\n".parse().unwrap();
        grown.append(&patch.changes);
        assert!(grown.to_string().starts_with("version = 2 # mine\n"));
        assert_eq!(grown.to_string().parse::<Patch>().unwrap().to_string(), patch.to_string());
    }
}

#[test]
fn mistakes_in_the_new_keys_are_explained() {
    for (keys, cause) in [
        ("contents = true\nset = [1, 0, 0, 1, 0, 0]", "goes only with `move`"),
        ("contents = \"yes\"\nhide = true", "true or false"),
        ("children = 2\nhide = true", "only with `contents = true`"),
        ("box = [400, 30]", "[left, top, right, bottom]"),
        ("box = [9, 0, 0, 9]", "[left, top, right, bottom]"),
        ("box = [0, 0, 9, 9]\nframes = [1, 2]", "takes no `frames`"),
    ] {
        let error = format!("version = 2\n[[change]]\npath = \"a\"\n{keys}").parse::<Patch>();
        assert!(error.as_ref().unwrap_err().cause.contains(cause), "{error:?}");
    }
}

#[test]
fn the_command_reports_the_box_and_refuses_unsuited_targets() {
    let imported = movie(&[import("parts.swf", 1, "Part"), place(1, 1).name("part").tag(), show()]);
    let sandbox = Sandbox::new()
        .with("row.swf", row(&[0, 60]))
        .with("empty.swf", row(&[]))
        .with("field.swf", with_field(UPRIGHT))
        .with("imported.swf", imported);
    let command = "edit row.swf clip --contents --move 5,-40 --dry-run";
    assert_eq!(
        sandbox.column(command, "bounds"),
        json!([[200.0, 200.0, 310.0, 250.0], [205.0, 160.0, 315.0, 210.0]])
    );
    let table = sandbox.ok(command).stdout;
    assert!(table.contains("box left") && table.contains("205"), "{table}");

    for (arguments, cause) in [
        ("empty.swf clip --contents --hide", "is empty"),
        ("row.swf clip/@1 --contents --hide", "not a sprite or a button"),
        ("imported.swf part --contents --hide", "is imported"),
        ("row.swf clip --box 9,9", "not a text field"),
        ("field.swf date --box 0,9", "above zero"),
        ("field.swf date --box 1e12,9", "does not fit"),
    ] {
        sandbox.says(&format!("edit {arguments} --dry-run"), 1, &[cause]);
    }
}
