use proptest::prelude::*;

use super::{net_changes, rerecord};
use crate::edit::{Action, ApplyOptions, Change, Outcome, Patch, apply};
use crate::format::{ColorTransform, Movie};
use crate::geom::{Angle, Bounds, Matrix, Vec2};
use crate::scene::Library;

fn hud() -> Library {
    Library::new(Movie::from_bytes(&include_bytes!("../../../examples/hud.swf")[..]).unwrap())
}

fn change(path: &str, action: Action) -> Change {
    Change::new(path.parse().unwrap(), action)
}

fn moved(path: &str, dx: f64, dy: f64) -> Change {
    change(path, Action::Transform(Matrix::translate(dx, dy)))
}

fn history(library: &Library, changes: &[Change]) -> Vec<Change> {
    rerecord(library, changes).unwrap().into_iter().flatten().collect()
}

fn net_lines(changes: &[Change]) -> Vec<String> {
    let library = hud();
    let net = net_changes(&library, &history(&library, changes)).unwrap();
    net.iter().map(ToString::to_string).collect()
}

/// Applies changes strictly, and lists the stage and every object's state on every frame.
fn result_of(library: &Library, changes: &[Change]) -> Vec<String> {
    let options = ApplyOptions::default().with_strict(true);
    let applied = apply(library, &[Patch::from(changes.to_vec())], options).unwrap();
    let edited = Library::new(applied.movie);
    let mut rows = vec![format!("{:?}", edited.movie().stage())];
    for symbol in edited.symbols().chain([edited.main()]) {
        rows.push(format!("{:?} {:?}", symbol.own_bounds(0), symbol.scaling_grid()));
        for found in symbol.embedded_matrices() {
            rows.push(format!("{:?}", found.record.matrix().to_raw()));
        }
        for track in symbol.timeline().iter().flat_map(|timeline| timeline.tracks()) {
            for key in track.frames().filter_map(|frame| track.key_at(frame)) {
                rows.push(format!("{:?} {:?}", key.matrix().to_raw(), key.color()));
            }
        }
    }
    rows
}

#[test]
fn moves_merge_in_the_order_of_first_appearance() {
    let changes = [
        moved("hud/health", 1.0, 0.0),
        moved("warning", 5.0, 5.0),
        change("hud/ammo", Action::Alpha(0.5)),
        moved("80:@1", 2.0, 0.5),
        moved("warning", -5.0, -5.0),
        change("hud/ammo", Action::Alpha(0.25)),
    ];
    assert_eq!(net_lines(&changes), ["hud/health moved 3, 0.5", "hud/ammo given alpha 0.25"]);
}

#[test]
fn drags_of_contents_and_resizes_of_a_box_merge() {
    let dragged = |dx| moved("hud/radar", dx, 0.0).with_contents(true);
    let resized = |width| change("hud/ammo/count", Action::TextBox(Bounds::new(0, 0, width, 600)));
    let changes =
        [dragged(1.0), resized(900), moved("hud/radar", 5.0, 0.0), dragged(2.0), resized(2000)];
    let expected = [
        "the contents of hud/radar moved 3, 0",
        "hud/ammo/count given a box of 100 x 30 at 0, 0",
        "hud/radar moved 5, 0",
    ];
    assert_eq!(net_lines(&changes), expected);
}

#[test]
fn moves_of_different_frames_merge_separately() {
    let on = |frames, dx| Change { frames: Some(frames), ..moved("warning", dx, 0.0) };
    let changes = [on(2..=9, 1.0), on(5..=20, 2.0), on(2..=9, 3.0), on(5..=20, -2.0)];
    assert_eq!(net_lines(&changes), ["warning moved 4, 0 on frames 2-9"]);
}

#[test]
fn hiding_a_fade_and_showing_it_again_is_not_dropped() {
    let library = hud();
    let half = Change { frames: Some(2..=9), ..change("warning", Action::Alpha(0.5)) };
    let [hide, show] = [0.0, 0.75].map(|alpha| change("warning", Action::Alpha(alpha)));
    let changes = history(&library, &[half, hide, show]);
    let net = net_changes(&library, &changes).unwrap();
    assert_eq!(result_of(&library, &net), result_of(&library, &changes));
}

#[test]
fn rerecording_keeps_a_pivot_with_its_target() {
    let library = hud();
    let scale_about = |x| {
        change("hud/health", Action::Transform(Matrix::scale(2.0, 2.0).about(Vec2::new(x, 32.0))))
    };
    let changes = history(&library, &[moved("hud/health", 40.0, 0.0), scale_about(72.0)]);
    assert_eq!(history(&library, &changes[1..]), history(&library, &[scale_about(32.0)]));
    assert_eq!(rerecord(&library, &[moved("hud/health", 0.0, 0.0)]).unwrap(), [None]);
}

#[test]
fn made_holds_what_really_happened() {
    let library = hud();
    let ours = history(&library, &[moved("hud/health", 40.0, 0.0)]);
    let mut changes = vec![moved("hud/ammo", 0.0, 0.0), moved("hud/health", 0.0, 9.0)];
    changes.extend(ours);
    let applied = apply(&library, &[changes.into()], ApplyOptions::default()).unwrap();
    assert_eq!(applied.outcomes, [Outcome::AlreadyMade, Outcome::Made, Outcome::Adapted]);
    let expected = [moved("hud/health", 0.0, 9.0), moved("hud/health", 40.0, 0.0)];
    assert_eq!(applied.made, history(&library, &expected));
}

fn any_change() -> impl Strategy<Value = Change> {
    let paths = prop::sample::select(
        &["warning", "warning", "hud/radar/sweep", "hud/radar", "hud/health"][..],
    );
    let frames = prop::option::weighted(0.3, (1..4u32, 0..40u32));
    (paths, frames, 0..9, -3..4i16, any::<bool>()).prop_map(
        |(path, frames, kind, amount, contents)| {
            let number = f64::from(amount);
            let action = match kind {
                0 | 1 => Action::Transform(Matrix::translate(number, 0.33 * number)),
                2 => Action::Transform(Matrix::scale(1.0 + number / 3.0, 0.9)),
                3 => Action::Transform(Matrix::rotate(Angle::from_degrees(17.0 * number))),
                4 => Action::Set(Matrix::translate(number, 1.0).to_stored().unwrap()),
                5 => Action::Alpha(number.abs() / 3.0),
                6 => Action::Color(ColorTransform { add: [amount, 0, 0, 0], ..Default::default() }),
                7 => {
                    let bounds = Bounds::new(20 * i32::from(amount), 0, 1000, 700);
                    return change("hud/ammo/count", Action::TextBox(bounds));
                }
                _ => Action::Stage(Bounds::new(0, 0, 19_200 + i32::from(amount), 10_800)),
            };
            let contents = contents && action.suits_contents();
            // The frames are the clip's own for its contents, and otherwise its parent's.
            let is_animated = matches!(path, "hud/radar" | "hud/health") == contents;
            let frames = frames.filter(|_| is_animated);
            Change {
                contents,
                frames: frames.map(|(first, more)| first..=first + more),
                ..change(path, action)
            }
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200,
        rng_seed: prop::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn net_changes_leave_the_same_keyframes(changes in prop::collection::vec(any_change(), 0..14)) {
        let library = hud();
        let changes = history(&library, &changes);
        let net = net_changes(&library, &changes).unwrap();
        assert!(net.len() <= changes.len());
        assert_eq!(history(&library, &net), net);
        assert_eq!(result_of(&library, &net), result_of(&library, &changes));
    }
}
