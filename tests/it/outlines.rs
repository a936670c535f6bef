//! Hit tests with `at`, and `--bounds tight`.

use serde_json::json;

use crate::drawing::corner;
use crate::support::build::*;
use crate::support::pixels::still;
use crate::support::run::Sandbox;

#[test]
fn a_point_hits_outlines_and_not_boxes() {
    let sandbox = Sandbox::new();
    let paths = |arguments: &str| sandbox.column(&format!("at hud.swf {arguments}"), "path");
    assert_eq!(paths("66,66"), json!(["hud/health/@2", "hud/health/@1", "backdrop/@1"]));
    assert_eq!(paths("52,78"), json!(["hud/health/@1", "backdrop/@1"]));
    assert_eq!(
        paths("512,270 hud --parents"),
        json!(["hud/crosshair/right/@1", "hud/crosshair/right", "hud/crosshair", "hud"])
    );
    assert_eq!(sandbox.json("at hud.swf 512,271")[0]["point"], json!([-32.0, 1.0]));
    assert_eq!(paths("-5,-5"), json!([]));
}

#[test]
fn masked_and_hidden_objects_are_not_hit() {
    let sandbox = Sandbox::new();
    assert_eq!(
        sandbox.column("at hud.swf 60,-5 Radar:", "path"),
        json!(["Radar:sweep/@1", "Radar:@1"])
    );
    assert_eq!(sandbox.column("at hud.swf 80,-5 Radar:", "path"), json!([]));
    assert_eq!(
        sandbox.column("at hud.swf 80,-5 Radar: --hidden", "path"),
        json!(["Radar:sweep/@1"])
    );
    sandbox.ok("edit hud.swf hud --hide -o bare.swf");
    assert_eq!(sandbox.column("at bare.swf 66,66", "path"), json!(["backdrop/@1"]));
}

#[test]
fn a_mask_inside_a_mask_is_ignored_in_hits_and_in_svg() {
    let tags = [
        shape(1, [0, 0, 2000, 2000]),
        shape(2, [800, 800, 1200, 1200]),
        shape(3, [0, 0, 1000, 2000]),
        sprite(4, &[place(1, 3).clip(2).tag(), place(2, 2).tag(), show()]),
        place(1, 4).clip(2).tag(),
        place(2, 1).name("masked").tag(),
    ];
    let sandbox = Sandbox::new().with("m.swf", still(&tags));
    assert_eq!(sandbox.column("at m.swf 55,50", "path"), json!(["masked"]));
    assert_eq!(sandbox.column("at m.swf 10,10", "path"), json!([]));
    sandbox.ok("draw m.swf -o m.svg");
    let svg = String::from_utf8(sandbox.read("m.svg")).unwrap();
    assert!(svg.contains("#shape2-mask") && !svg.contains("#shape3-mask"), "{svg}");
}

#[test]
fn strokes_are_hit_and_measured_by_their_width() {
    let tags = [
        corner(1, [400, 400, 1000, 1000], 200, [0x60, 1]),
        corner(2, [0, 1800, 1000, 2000], 0, [0, 0]),
        place(1, 1).tag(),
        place(2, 2).tag(),
    ];
    let sandbox = Sandbox::new().with("m.swf", still(&tags));
    let hits = ["30,24", "30,26", "19,20", "9,90.3", "9,91"]
        .map(|point| sandbox.column(&format!("at m.swf {point}"), "path"));
    assert_eq!(json!(hits), json!([["@1"], [], [], ["@2"], []]));
    assert_eq!(
        sandbox.column("tree m.swf --bounds tight", "bounds"),
        json!([[20.0, 15.0, 55.0, 50.0], [0.0, 90.0, 50.0, 100.0]])
    );
}

#[test]
fn the_tight_bounds_of_a_circle_do_not_grow_when_it_rotates() {
    let sandbox = Sandbox::new();
    sandbox.ok("edit hud.swf hud/radar/@5 --rotate 45 -o rotated.swf");
    assert_eq!(sandbox.column("tree rotated.swf hud/radar/@5", "width"), json!([11.3]));
    assert_eq!(
        sandbox.column("tree rotated.swf hud/radar/@5 --bounds tight", "width"),
        json!([8.1])
    );
    assert!(
        sandbox
            .ok("stage rotated.swf hud/radar/@5 --fit --bounds tight -n")
            .stdout
            .contains("8.1 x 8.1 at 881.95, 61.95")
    );
}

#[test]
fn a_mask_that_is_an_empty_clip_does_not_stop_a_hit() {
    let tags = [
        sprite(1, &[]),
        shape(2, [0, 0, 2000, 2000]),
        place(1, 1).clip(2).tag(),
        place(2, 2).tag(),
        show(),
    ];
    let sandbox = Sandbox::new().with("m.swf", movie(&tags));
    assert_eq!(sandbox.column("at m.swf 50,50", "path"), json!(["@2"]));
}
