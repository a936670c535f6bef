//! The `calc` command, and the notation for matrices and numbers.

use serde_json::{Value, json};
use swfgeom::notation::Notation;

use crate::support::assert_near;
use crate::support::run::Sandbox;

fn numbers(answer: &Value, fields: &[&str]) -> Vec<f64> {
    fields.iter().map(|field| answer[field].as_f64().unwrap()).collect()
}

#[test]
fn the_rightmost_function_applies_first() {
    let answer = Sandbox::new()
        .json("calc 'translate(100, 50) rotate(90) scale(2, 3)' --point -1,0 --point 0,1,5");
    assert_eq!(answer["matrix"], json!([0.0, 2.0, -3.0, 0.0, 100.0, 50.0]));
    assert_eq!(answer["points"], json!([[100.0, 48.0], [97.0, 50.0, 5.0]]));
    assert_eq!(
        numbers(&answer, &["scale_x", "scale_y", "rotation", "skew"]),
        [2.0, 3.0, 90.0, 0.0]
    );
    assert_eq!(answer["matrix3d"][13], 50.0);
}

#[test]
fn records_are_encoded_and_decoded() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.json("calc 'translateX(20400)' --twips")["record"], "209f600000");
    assert_eq!(sandbox.json("calc 'record(20 00 28 00 00)'")["matrix"][4], 1.0);
    assert_eq!(sandbox.json("calc 'scale(20000)'")["record"], Value::Null);
    assert_eq!(sandbox.json("calc 'record(83200002000000)'")["inverse"], Value::Null);
}

#[test]
fn a_known_scale_or_angle_gives_the_other_in_either_direction() {
    let sandbox = Sandbox::new();
    let fields = ["scale_x", "scale_y", "rotation", "residual"];
    let matrix = "calc 'matrix(1.7320508, -1, 1.5, 2.5980762, 0, 0)'";
    assert_near(
        &numbers(&sandbox.json(&format!("{matrix} --known-scale 2,3 --ccw")), &fields),
        &[2.0, 3.0, 30.0, 0.0],
        1e-6,
    );
    assert_near(
        &numbers(&sandbox.json(&format!("{matrix} --known-angle -30")), &fields),
        &[2.0, 3.0, -30.0, 0.0],
        1e-6,
    );
    assert_eq!(sandbox.json("calc 'rotate(90)' --ccw")["matrix"][1], -1.0);
}

#[test]
fn a_3d_matrix_has_null_2d_fields() {
    let sandbox = Sandbox::new();
    let answer = sandbox.json("calc 'perspective(100) translateZ(50)' --point 10,0");
    assert!(
        ["matrix", "record", "scale_x", "rotation", "inverse"]
            .iter()
            .all(|field| answer[field].is_null())
    );
    assert_eq!(answer["points"], json!([[20.0, 0.0, 100.0]]));
    assert_near(
        &numbers(&sandbox.json("calc 'rotateX(60)' --flatten"), &["scale_y"]),
        &[0.5],
        1e-12,
    );
}

#[test]
fn every_function_matches_css() {
    let same = [
        ("translateX(1) translateY(40tw) translateZ(3px)", "translate3d(1 2 3)"),
        ("scaleX(2) scaleY(300%) scaleZ(4)", "scale3d(2, 3, 4)"),
        ("rotate(100grad), ROTATEZ(0.25turn)", "rotate3d(0, 0, 7, 3.141592653589793rad)"),
        ("rotate(90, 10, 0)", "matrix(0, 1, -1, 0, 10, -10)"),
        ("skewX(45)", "matrix(1, 0, 1, 1, 0, 0)"),
        ("skewY(45)", "skew(0, 45)"),
        ("inverse(scale(2) translate(1e1))", "matrix3d(.5,0,0,0, 0,.5,0,0, 0,0,1,0, -10,0,0,1)"),
        ("rotateY(30) rotate3d(0, -1, 0, 30)", "none"),
    ];
    for (one, other) in same {
        let [one, other] =
            [one, other].map(|text| Notation::default().matrix3d(text).unwrap().to_array());
        assert_near(&one, &other, 1e-12);
    }
}

#[test]
fn a_matrix_from_json_output_can_be_pasted_back() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.json("calc [1,0,0,1,5,5]")["matrix"], json!([1.0, 0.0, 0.0, 1.0, 5.0, 5.0]));
    for unit in ["", "--twips"] {
        let answer = sandbox.json(&format!("calc 'translate(40, -60) scale(2, -3)' {unit}"));
        for field in ["matrix", "matrix3d"] {
            assert_eq!(sandbox.json(&format!("calc '{:#}' {unit}", answer[field])), answer);
        }
    }
    let product = Notation::default().matrix("scale(2) inverse([1 0 0 1 5 5])").unwrap();
    assert_eq!(product.to_array(), [2.0, 0.0, 0.0, 2.0, -10.0, -10.0]);
}

#[test]
fn typographic_minus_signs_and_spaces_are_read_as_plain_ones() {
    let notation = Notation::default();
    for text in ["−4,\u{a0}–0.5", "\u{200b}—4\u{200b}px\u{202f}‑5e−1\u{feff}", "[-4, -.5]"]
    {
        assert_eq!(notation.lengths(text, &[2]).unwrap(), [-4.0, -0.5], "{text}");
    }
    let rotation = notation.with_counter_clockwise(true).matrix("rotate(−90)\u{200b}");
    assert_eq!(rotation, notation.matrix("rotate(90)"));
    assert_eq!(notation.with_twips(true).lengths("−40", &[1]).unwrap(), [-2.0]);
}

#[test]
fn an_error_names_its_column_and_cause() {
    let deep = "inverse(".repeat(10_000);
    let wrong = [
        ("", 1, "expected a function"),
        ("scale(2) rotat(3)", 10, "the nearest is `rotate`"),
        ("rotate(30px)", 8, "not a unit for an angle"),
        ("translate(1,5, 2,5)", 11, "decimals take a point"),
        ("[1, 2, 3]", 2, "6 or 16 numbers, not 3"),
        ("[1, 0, 0, 1, 0, 0", 18, "expected `]`"),
        ("scale(2", 8, "expected `)`"),
        ("inverse(scale(0))", 9, "singular"),
        ("record(0c a0)", 8, "more bytes"),
        ("record(0g)", 9, "hex digit"),
        ("skewX(90)", 1, "infinite"),
        ("rotateX(5)", 1, "leaves the plane"),
        (&deep, 513, "limit"),
    ];
    for (text, column, cause) in wrong {
        let error = Notation::default().matrix(text).unwrap_err();
        assert!(error.column() == column && error.cause.contains(cause), "{error}");
    }
    Sandbox::new().says(
        "calc 'scale(2) rotat(3)'",
        2,
        &["  scale(2) rotat(3)\n           ^^^^^\n"],
    );
}
