//! Exports to JSON and to Godot.

mod art;
mod baking;
mod folders;
mod records;

use serde_json::{Value, json};

use crate::drawing::HAS_FILTERS;
use crate::support::build::*;
use crate::support::generate::{self, SMALL};
use crate::support::pixels::*;
use crate::support::run::Sandbox;

fn timeline(sandbox: &Sandbox, arguments: &str) -> Value {
    sandbox.ok(&format!("export {arguments} --to json -o out"));
    serde_json::from_slice(&sandbox.read("out/timeline.json")).unwrap()
}

fn listing(sandbox: &Sandbox, folder: &str) -> Vec<String> {
    let mut names: Vec<String> = std::fs::read_dir(sandbox.path(folder))
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

#[test]
fn exports_match_the_schema_and_have_no_dangling_references() {
    let schema = jsonschema::validator_for(
        &serde_json::from_str(include_str!("../../docs/timeline.schema.json")).unwrap(),
    )
    .unwrap();
    let filters = [(0, 23), (1, 9), (2, 15), (3, 27), (4, 20), (5, 15), (6, 80), (7, 20)]
        .map(|(kind, size)| [vec![kind], vec![0; size]].concat());
    let unusual = movie(&[
        shape(0, [0, 0, 9, 9]),
        import("x.swf", 5, "X"),
        place(1, 0).with(HAS_FILTERS, [vec![8], filters.concat()].concat()).tag(),
        place(2, 5).tag(),
        show(),
    ]);
    for file in (0..4).map(|seed| generate::movie(seed, SMALL, swf::Compression::None)).chain([
        unusual,
        records::noisy_movie(),
        crate::support::HUD.into(),
    ]) {
        let sandbox = Sandbox::new().with("m.swf", file);
        let mut export = timeline(&sandbox, "m.swf --for unity");
        schema.validate(&export).unwrap();
        let list = |value: &Value| value.as_array().unwrap().clone();
        for symbol in export["symbols"].as_object().unwrap().values() {
            let keys = list(&symbol["tracks"]).into_iter().flat_map(|track| list(&track["keys"]));
            assert!(keys.into_iter().all(|key| key["symbol"] != 0
                && export["symbols"].get(key["symbol"].to_string()).is_some()));
            assert!(
                list(&symbol["art"])
                    .iter()
                    .all(|art| sandbox.path("out").join(art["file"].as_str().unwrap()).is_file())
            );
        }
        export["symbols"]["0"]["tracks"][0]["keys"][0]["matrix"] = json!([1]);
        assert!(!schema.is_valid(&export));
    }
}

/// Runtimes rely on these fields of version 1. Others may be added beside them.
#[test]
fn version_1_keeps_its_fields() {
    let export = timeline(&Sandbox::new(), "hud.swf hud --stops");
    let assert_fields = |value: &Value, want: Value| {
        for (field, want) in want.as_object().unwrap() {
            assert_eq!(&value[field], want, "{field}");
        }
    };
    assert_fields(
        &export,
        json!({"format": "swfgeom-timeline", "version": 1, "root": 80, "stage": [0.0, 0.0, 960.0, 540.0], "background": "#0b1026", "frame_rate": 30.0, "obey_stops": true}),
    );
    let symbols = &export["symbols"];
    assert_fields(
        &symbols["20"],
        json!({"kind": "sprite", "export_name": "HealthBar", "frames": 60, "loops": true, "stops": [60], "labels": [{"frame": 1, "name": "full"}, {"frame": 51, "name": "low"}], "bounds": [-0.75, -0.75, 288.75, 68.75]}),
    );
    assert_fields(&symbols["60"], json!({"states": {"up": 1, "over": 2, "down": 3, "hit": 4}}));
    assert_fields(
        &symbols["30"]["tracks"][2],
        json!({"depth": 3, "first": 1, "last": 60, "name": null, "clip_depth": 4, "survives_loop": false}),
    );
    assert_fields(&symbols["30"]["tracks"][3], json!({"name": "sweep", "survives_loop": true}));
    let key = json!({"frame": 1, "symbol": 52, "matrix": [-1.0, 0.0, 0.0, 1.0, 0.0, 0.0], "multiply": [1.0, 1.0, 1.0, 1.0], "add": [0, 0, 0, 0], "visible": true, "blend_mode": "normal", "ratio": 0, "filters": []});
    assert_fields(&symbols["50"]["tracks"][1]["keys"][0], key);
    assert_fields(
        &symbols["31"]["art"][0],
        json!({"ratio": 0, "file": "art/shape_31.svg", "mask_file": "art/shape_31-mask.svg", "origin": [72.0, 72.0], "size": [144.0, 144.0], "scale": 1.0}),
    );
    assert!(symbols.get("0").is_none() && symbols.get("70").is_none());
}

#[test]
fn rotation_continues_past_180_degrees() {
    let export = timeline(&Sandbox::new(), "hud.swf Radar: --art none --for css");
    assert_eq!(
        export["symbols"]["30"]["tracks"][3]["keys"][59]["pose"]["rotate"]
            .as_f64()
            .unwrap()
            .round(),
        354.0
    );
}

#[test]
fn each_ratio_of_a_morph_gets_an_image_with_its_origin() {
    let sandbox = Sandbox::new().with(
        "m.swf",
        movie(&[
            morph(1, [-200, 100, 0, 200], [-200, 100, 400, 200]),
            place(1, 1).tag(),
            show(),
            modify(1).ratio(65535).tag(),
            show(),
        ]),
    );
    let export = timeline(&sandbox, "m.swf --art png --scale 2");
    for (art, right) in export["symbols"]["1"]["art"].as_array().unwrap().iter().zip([0.0, 40.0]) {
        let mut image = decode(&sandbox.read(&format!("out/{}", art["file"].as_str().unwrap())));
        image.pixels_mut().filter(|pixel| pixel[3] == 0).for_each(|pixel| pixel.0 = [255; 4]);
        let around_origin: Vec<f64> = inked(&image)
            .iter()
            .enumerate()
            .map(|(edge, &at)| f64::from(at) - art["origin"][edge % 2].as_f64().unwrap())
            .collect();
        assert_eq!(around_origin, [-20.0, 10.0, right, 20.0]);
    }
    assert_eq!(listing(&sandbox, "out/art"), ["morph_1-0.png", "morph_1-65535.png"]);
}

#[test]
fn file_names_are_safe_and_distinct() {
    let names = ["../../evil", "CON", "con", "C:\\x*?.", "ボタン"];
    let tags: Vec<Bytes> = (1..)
        .zip(names)
        .map(|(id, name)| [shape(id, [0, 0, 9, 9]), export(id, name)].concat())
        .collect();
    let sandbox = Sandbox::new().with("m.swf", movie(&tags));
    timeline(&sandbox, "m.swf");
    assert_eq!(
        listing(&sandbox, "out/art"),
        ["CON_2.svg", "C_x_4.svg", "con_3.svg", "evil_1.svg", "shape_5.svg"]
    );
}

#[test]
fn the_file_size_depends_on_keyframes_and_not_on_frames() {
    let size = |frames, target| {
        let sandbox = Sandbox::new().with(
            "m.swf",
            movie(&[
                shape(1, [0; 4]),
                (1..200).flat_map(|depth| place(depth, 1).tag()).collect(),
                shows(frames),
            ]),
        );
        sandbox.ok(&format!("export m.swf --to {target} --art none -o out"));
        sandbox
            .read(if target == "json" { "out/timeline.json" } else { "out/scenes/timeline_0.tscn" })
            .len()
    };
    assert!(
        ["json", "godot"]
            .into_iter()
            .all(|target| size(50_000, target) < size(100, target) * 102 / 100)
    );
}

#[test]
fn a_failed_export_writes_nothing_and_existing_files_are_kept() {
    let sandbox =
        Sandbox::new().with("mine/notes.txt", "notes").with("mine/project.godot", "my project");
    sandbox.says(
        "export hud.swf --to json --art png --max-pixels 9000 -o new/deep",
        1,
        &["art/shape_11.png", "--max-pixels"],
    );
    sandbox.says("export hud.swf --to godot --art none -o mine", 1, &["project.godot", "--force"]);
    assert_eq!(
        (listing(&sandbox, "."), listing(&sandbox, "mine")),
        (vec!["hud.swf".into(), "mine".into()], vec!["notes.txt".into(), "project.godot".into()])
    );

    sandbox.ok("export hud.swf --to json -o mine");
    sandbox.ok("export hud.swf --to json --scale 2 -o mine");
    let sandbox = sandbox.with("mine/art/shape_11.svg", "retouched");
    sandbox.says("export hud.swf --to json -o mine", 1, &["shape_11.svg", "changed since"]);
    sandbox.ok("export hud.swf --to json -o mine --force");
    assert_eq!(
        (sandbox.read("mine/notes.txt"), sandbox.read("mine/project.godot")),
        (b"notes".into(), b"my project".into())
    );
}

#[test]
fn a_button_colour_reaches_the_export() {
    let export = timeline(&Sandbox::new().with("m.swf", crate::drawing::tinted_button()), "m.swf");
    let key = &export["symbols"]["2"]["tracks"][0]["keys"][0];
    assert_eq!(key["multiply"], json!([0.5, 1.0, 1.0, 1.0]));
    assert_eq!(key["add"], json!([0, 0, 100, 0]));
}

#[test]
fn many_symbols_can_hold_one_large_scene() {
    // Each sprite holds the previous one twice, so sprite 21 has two million objects.
    let mut tags = vec![shape(1, [0, 0, 20, 20])];
    for id in 2..=21 {
        tags.push(sprite(id, &[place(1, id - 1).tag(), place(2, id - 1).at(20, 0).tag(), show()]));
    }
    for id in 100..1100 {
        tags.push(sprite(id, &[place(1, 21).at(0, 200).tag(), show()]));
    }
    let sandbox = Sandbox::new().with("m.swf", movie(&tags));
    let export = timeline(&sandbox, "m.swf --art none");
    assert_eq!(export["symbols"]["1099"]["bounds"], json!([0.0, 10.0, 21.0, 11.0]));
    sandbox.says(
        "export m.swf --to json --art none --max-objects 2000000 -o limited",
        1,
        &["2000000 objects", "--max-objects"],
    );
}

#[test]
fn a_mask_inside_another_keeps_the_depth_order_and_the_paths() {
    let tags = [
        shape(1, [0, 0, 400, 400]),
        place(1, 1).clip(9).tag(),
        place(2, 1).clip(3).tag(),
        place(3, 1).name("inner").tag(),
        place(4, 1).name("above").tag(),
    ];
    let sandbox = Sandbox::new().with("m.swf", still(&tags));
    sandbox.ok("export m.swf --to godot -o out");
    let scene = String::from_utf8(sandbox.read("out/scenes/timeline_0.tscn")).unwrap();
    let positions = [
        r#"name="inner" type="Node2D" parent="masked_2""#,
        r#"name="masked_1_from_4" type="Node2D" parent=".""#,
        r#"name="above" type="Node2D" parent="masked_1""#,
        r#"drawn_by = NodePath("../../masked_1_from_4")"#,
    ]
    .map(|text| scene.find(text).expect(text));
    assert!(positions.is_sorted(), "{scene}");
}
