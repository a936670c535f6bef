//! Warnings about what a change does to its target.

use swfgeom::edit::{self, Patch, Warning};

use crate::support::build::*;
use crate::support::open;

/// Returns the warnings for one change, which is given as the other keys of its table.
fn warnings(path: &str, keys: &str) -> Vec<Warning> {
    let library = open(movie(&[
        shape(1, [0, 0, 200, 200]),
        place(1, 1).name("still").tag(),
        place(2, 1).name("flat").raw([0, 0, 0, ONE, 0, 0]).tag(),
        place(3, 1).name("tilted").raw([40_001, 30_003, -30_003, 40_001, 0, 0]).tag(),
        place(4, 1).name("moving").tag(),
        show(),
        modify(4).at(100, 0).tag(),
        shows(2),
    ]));
    let patch: Patch = format!("version = 1\n[[change]]\npath = '{path}'\n{keys}").parse().unwrap();
    edit::change_warnings(&library, &patch.changes[0])
}

#[test]
fn collapsing_an_object_draws_a_warning() {
    for (path, keys) in [
        ("still", "transform = 'scale(0,8)'"),
        ("still", "transform = 'scale(0.000001, 1)'"),
        ("still", "set = [1, 0, 0, 0, 0, 0]"),
        ("tilted", "transform = [0.3, 0.7, 0.6, 1.4, 0, 0]"),
    ] {
        let found = warnings(path, keys);
        assert!(matches!(found[..], [Warning::Collapsed { .. }]), "{keys}: {found:?}");
        let text = found[0].to_string();
        assert!([path, "zero"].iter().all(|word| text.contains(word)), "{text}");
    }
}

#[test]
fn commas_are_blamed_only_for_one_axis_of_exactly_zero() {
    for (transform, is_blamed) in [
        ("scale(0,8)", true),
        ("scale(1,0)", true),
        ("scale(0)", false),
        ("scale(0.000001, 1)", false),
    ] {
        let text = warnings("still", &format!("transform = '{transform}'"))[0].to_string();
        assert_eq!(text.contains("comma"), is_blamed, "{transform}: {text}");
    }
}

#[test]
fn a_huge_scale_draws_a_warning() {
    for keys in ["transform = 'scale(150)'", "set = [1, 0, 0, -100, 0, 0]"] {
        let found = warnings("still", keys);
        assert!(matches!(found[..], [Warning::HugeScale { .. }]), "{keys}: {found:?}");
        let text = found[0].to_string();
        assert!(["`still`", "`150%`", "`1.5`"].iter().all(|word| text.contains(word)), "{text}");
    }
}

#[test]
fn scaling_a_motion_path_draws_a_warning() {
    let found = warnings("moving", "transform = 'scale(2)'");
    assert!(matches!(found[..], [Warning::MotionPath { .. }]), "{found:?}");
}

#[test]
fn ordinary_changes_draw_no_warning() {
    for (path, keys) in [
        ("still", "transform = 'scale(99, 0.001)'"),
        ("still", "hide = true"),
        ("flat", "transform = 'scale(0, 2)'"),
        ("flat", "set = [1, 0, 0, 1, 0, 0]"),
        ("moving", "move = [5, 5]"),
        ("moving", "transform = 'scale(2)'\nframes = [2, 3]"),
        ("missing", "transform = 'scale(0)'"),
    ] {
        assert_eq!(warnings(path, keys), [], "{path}: {keys}");
    }
}
