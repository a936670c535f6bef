//! Sprite sheets, read back as an engine reads them.

use image::{RgbaImage, imageops};
use serde_json::{Value, json};
use swfgeom::draw::Artist;
use swfgeom::sheet::{BakedFrames, Baker, Error, Options};

use crate::frame_spans::{goto_and_play, moving_clip, stop};
use crate::support::build::*;
use crate::support::open;
use crate::support::pixels::decode;
use crate::support::run::Sandbox;

const DOT: [i32; 4] = [-100, -200, 100, 0];

/// The pages of an exported sheet.
struct Pages(Vec<(Value, RgbaImage)>);

impl Pages {
    fn export(file: Bytes, flags: &str) -> Self {
        let sandbox = Sandbox::new().with("m.swf", file);
        sandbox.ok(&format!("export m.swf {flags} --to sheet -o out"));
        let read = |name: &str| {
            let data: Value =
                serde_json::from_slice(&sandbox.read(&format!("out/{name}"))).unwrap();
            let image =
                decode(&sandbox.read(&format!("out/{}", data["meta"]["image"].as_str().unwrap())));
            (data, image)
        };
        let mut pages = vec![read("sheet.json")];
        let others =
            pages[0].0["meta"]["related_multi_packs"].as_array().cloned().unwrap_or_default();
        pages.extend(others.iter().map(|name| read(name.as_str().unwrap())));
        Self(pages)
    }

    fn first(&self) -> &Value {
        &self.0[0].0
    }

    fn animation_names(&self) -> Vec<&str> {
        self.first()["animations"].as_object().unwrap().keys().map(String::as_str).collect()
    }

    /// Returns the entry and the page of each frame of an animation.
    fn frames(&self, animation: &str) -> Vec<(&Value, &RgbaImage)> {
        let find = |name: &Value| {
            let mut pages = self.0.iter();
            pages
                .find_map(|(data, page)| Some((data["frames"].get(name.as_str()?)?, page)))
                .unwrap()
        };
        self.first()["animations"][animation].as_array().unwrap().iter().map(find).collect()
    }

    /// Returns how far the left edge of each frame is from the pivot.
    fn left_edges(&self, animation: &str) -> Vec<i64> {
        self.frames(animation).iter().map(|(entry, _)| offset(entry)[0]).collect()
    }
}

fn cell(entry: &Value) -> [u32; 4] {
    ["x", "y", "w", "h"].map(|key| entry["frame"][key].as_u64().unwrap() as u32)
}

fn offset(entry: &Value) -> [i64; 2] {
    [("x", "w"), ("y", "h")].map(|(axis, length)| {
        let number = |field: &str, key: &str| entry[field][key].as_f64().unwrap();
        let pixels = number("spriteSourceSize", axis)
            - number("anchor", axis) * number("sourceSize", length);
        assert!((pixels - pixels.round()).abs() < 1e-6);
        pixels.round() as i64
    })
}

/// Builds a movie whose symbol `Hero` has one frame, and shows sprite 3 as `rig`.
fn wrapped(sprites: &[Bytes]) -> Bytes {
    let wrapper = sprite(9, &[place(1, 3).name("rig").tag(), show()]);
    movie(&[shape(1, DOT), sprites.concat(), wrapper, export(9, "Hero"), show()])
}

#[test]
fn pages_hold_every_frame_apart_from_the_others() {
    let mut tags = vec![shape(1, DOT), place(1, 1).tag()];
    for step in 0..60 {
        let scale = |pixels: i32| ONE * pixels / 10;
        tags.extend([
            modify(1).raw([scale(2 + step % 13 * 4), 0, 0, scale(1 + step), 0, 0]).tag(),
            show(),
        ]);
    }
    let pages = Pages::export(movie(&tags), "--page-size 128 --padding 3 --off-stage");
    assert!(pages.0.len() > 2);
    for (step, (entry, page)) in (0..).zip(pages.frames("m")) {
        let [x, y, width, height] = cell(entry);
        assert_eq!([width, height], [2 + step % 13 * 4, 1 + step]);
        assert_eq!(offset(entry), [-i64::from(width / 2), -i64::from(height)]);
        assert!(page.width() <= 128 && page.height() <= 128);
        for (column, row) in (x - 3..x + width + 3)
            .flat_map(|column| (y - 3..y + height + 3).map(move |row| (column, row)))
        {
            let is_inside = (x..x + width).contains(&column) && (y..y + height).contains(&row);
            assert_eq!(page[(column, row)][3] > 200, is_inside, "frame {step} at {column}, {row}");
        }
    }
}

#[test]
fn a_frame_has_the_pixels_that_draw_gives() {
    let sandbox = Sandbox::new();
    let pages = Pages::export(sandbox.read("hud.swf"), "Radar: --scale 0.5");
    let (entry, page) = pages.frames(pages.animation_names()[0])[6];
    let library = open(sandbox.read("hud.swf"));
    let scene = library.by_name("Radar").unwrap().scene(7).unwrap();
    let [x, y, width, height] = cell(entry);
    let [left, top] = offset(entry).map(|pixels| 2.0 * pixels as f64);
    let view = [left, top, left + 2.0 * f64::from(width), top + 2.0 * f64::from(height)];
    let options = swfgeom::draw::Options::default()
        .with_view(swfgeom::Bounds::from_pixels(view).unwrap())
        .with_zoom(0.5)
        .with_background(swfgeom::draw::Background::Transparent);
    let drawn =
        Artist::new(&library).render_tree(scene.root(), &options).unwrap().to_rgba().unwrap();
    let baked = imageops::crop_imm(page, x, y, width, height).to_image();
    assert_eq!(baked.len(), drawn.len());
    for (baked, drawn) in baked.pixels().zip(drawn.chunks(4)) {
        let weighted =
            |pixel: &[u8], channel: usize| u32::from(pixel[channel]) * u32::from(pixel[3]) / 255;
        assert!(
            (0..4)
                .all(|channel| weighted(&baked.0, channel).abs_diff(weighted(drawn, channel)) <= 3)
        );
    }
}

#[test]
fn a_wrapper_takes_the_labels_of_its_clip_and_records_points() {
    let extra = [(3, label("walk")), (5, label("walk")), (6, remove(1))];
    let pages = Pages::export(
        wrapped(&[moving_clip(3, 6, &extra)]),
        "Hero: --scale 2 --point Hero:rig/dot",
    );
    assert_eq!(pages.animation_names(), ["Hero", "walk", "walk_2"]);
    assert_eq!(pages.left_edges("Hero"), [-10, -8]);
    assert_eq!(pages.left_edges("walk"), [-6, -4]);
    let last_frames = pages.frames("walk_2");
    assert_eq!(last_frames[0].0["points"], json!({"rig/dot": [1.0, 0.0, 0.0, 1.0, 4.0, 0.0]}));
    assert_eq!(last_frames[1].0["points"], json!({"rig/dot": null}));
    assert_eq!(cell(last_frames[1].0)[2..], [1, 1]);
    assert_eq!(cell(last_frames[0].0), cell(pages.frames("Hero")[0].0), "an image is stored once");
    assert_eq!(last_frames[0].0["anchor"], pages.frames("Hero")[0].0["anchor"]);
    let meta = &pages.first()["meta"];
    assert_eq!([&meta["scale"], &meta["frame_rate"]], [&json!("2"), &json!(24.0)]);
}

#[test]
fn a_label_on_which_nothing_changes_plays_the_clip_that_it_shows() {
    let still_clip = sprite(4, &[place(1, 1).tag(), shows(9)]);
    let states = [
        label("idle"),
        place(1, 4).tag(),
        shows(2),
        label("run"),
        remove(1),
        place(1, 2).tag(),
        shows(2),
    ];
    let file = wrapped(&[moving_clip(2, 5, &[(4, stop())]), still_clip, sprite(3, &states)]);
    let pages = Pages::export(file.clone(), "Hero:");
    assert_eq!(pages.left_edges("idle"), [-5, -5]);
    assert_eq!(pages.left_edges("run"), [-5, -4, -3, -2, -1]);
    Sandbox::new().with("m.swf", file.clone()).says(
        "export m.swf Hero: --to sheet -o out",
        0,
        &["plays that clip: run (5 frames instead of 2)\n"],
    );
    let pages = Pages::export(file, "Hero: --stops");
    assert_eq!(pages.left_edges("run"), [-5, -4, -3, -2]);
    assert_eq!(pages.first()["meta"]["loops"], json!({"idle": true, "run": false}));
}

#[test]
fn scripts_end_an_animation_but_do_not_keep_it_from_starting() {
    let extra = [
        (1, label("idle")),
        (2, stop()),
        (4, label("walk")),
        (7, goto_and_play(4)),
        (8, label("hit")),
        (9, place(2, 2).name("spark").tag()),
        (13, goto_and_play(1)),
    ];
    let file = wrapped(&[moving_clip(2, 6, &[(3, stop())]), moving_clip(3, 13, &extra)]);
    let pages = Pages::export(file, "Hero: --stops --point rig/spark/dot");
    assert_eq!(pages.left_edges("idle"), [-5, -4]);
    assert_eq!(pages.left_edges("walk"), [-2, -1, 0]);
    assert_eq!(pages.first()["meta"]["loops"], json!({"idle": false, "walk": true, "hit": false}));
    let spark = pages
        .frames("hit")
        .into_iter()
        .map(|(entry, _)| entry["points"]["rig/spark/dot"][4].clone());
    assert_eq!(spark.collect::<Value>(), json!([null, 0.0, 1.0, 2.0, 2.0]));
}

#[test]
fn all_symbols_share_a_sheet_and_their_names_stay_text() {
    const NAME: &str = "../a\"b\\c\n]";
    let file = wrapped(&[
        moving_clip(3, 2, &[(1, label("go"))]),
        export(1, NAME),
        sprite(4, &[show()]),
        export(4, "Nothing"),
    ]);
    let pages = Pages::export(file.clone(), "--all-symbols --point rig");
    assert_eq!(pages.animation_names(), [NAME, "Hero/go"]);
    assert_eq!(pages.frames(NAME)[0].0["points"], json!({}));

    let sandbox = Sandbox::new().with("m.swf", file);
    sandbox.says(
        "export m.swf --all-symbols --to sheet -o out",
        0,
        &["left out 1 symbol", "Nothing"],
    );
    let resource = String::from_utf8(sandbox.read("out/sheet.tres")).unwrap();
    assert!(resource.contains(r#""name": &"../a\"b\\c\u000a]","#), "{resource}");
    let phaser: Value = serde_json::from_slice(&sandbox.read("out/phaser.json")).unwrap();
    assert_eq!(phaser["anims"][1]["frames"][1], json!({"key": "m", "frame": "Hero/go/0002"}));
}

#[test]
fn what_cannot_be_exported_is_explained_and_nothing_is_written() {
    let sandbox = Sandbox::new().with("m.swf", wrapped(&[moving_clip(3, 6, &[])]));
    let fails = |flags: &str, code: i32, words: &[&str]| {
        sandbox.says(&format!("export m.swf {flags} -o out"), code, words);
        assert!(!sandbox.path("out").exists());
    };
    fails("--to sheet", 1, &["m.swf", "is empty", "Hero:", "--all-symbols"]);
    fails(
        "Hero: --to sheet --page-size 13",
        1,
        &["`Hero/0001`, is 10 x 10", "of 14", "--page-size"],
    );
    fails("Hero: --to sheet --scale 10000", 1, &["--max-pixels"]);
    fails("Hero: --to sheet --scale 1e300", 1, &["too far from the origin"]);
    fails("Hero: --to sheet --point rig/dto", 1, &["rig/dto", "rig/dot"]);
    fails("Hero: --to sheet --point 3:dot", 1, &["`3:dot`", "not exported"]);
    fails("Hero: --to sheet --max-frames 5", 1, &["--max-frames"]);
    fails("Hero: --to sheet --max-baked 0", 1, &["--max-baked"]);
    fails("Hero: --to sheet --art png", 2, &["--to sheet"]);
    fails("Hero: --to sheet --zoom 2", 2, &["use --scale"]);
    fails("Hero: --to sheet --label run", 1, &["no animation `run`", "are Hero"]);
    fails("Hero: --to sheet --label a --frames 1-2", 2, &["--frames"]);
    fails("Hero: --to sheet --frames 1-18446744073709551615", 1, &["--max-frames"]);
    fails("Hero: --to json --label run", 2, &["--label"]);
    fails("Hero: --to json --point rig", 2, &["--point"]);
}

#[test]
fn frames_must_be_added_in_order_and_in_full() {
    let library = open(wrapped(&[moving_clip(3, 2, &[])]));
    let artist = Artist::new(&library);
    let baker = Baker::new(&artist, &[library.by_id(9).unwrap()], Options::default()).unwrap();
    let mut frames = BakedFrames::default();
    assert_eq!(baker.add(&mut frames, baker.bake(1).unwrap()), Err(Error::Mismatch));
    assert_eq!(baker.bake(2).unwrap_err(), Error::Mismatch);
    assert_eq!(baker.pack(frames).unwrap_err(), Error::Mismatch);
    assert_eq!(baker.to_sheet().unwrap().page_sizes(), [[14, 14]]);
}

#[test]
fn labels_and_frames_choose_what_is_exported() {
    let labels = [(1, label("idle")), (3, label("walk")), (5, label("die"))];
    let file = wrapped(&[moving_clip(3, 6, &labels), export(1, "Dot")]);
    let pages = Pages::export(file.clone(), "Hero: --label DIE --label idle");
    assert_eq!(pages.first()["animations"].as_object().unwrap().len(), 2);
    assert_eq!(pages.left_edges("idle"), [-5, -4]);
    assert_eq!(pages.left_edges("die"), [-1, 0]);

    let pages = Pages::export(file.clone(), "Hero: --frames 2-5");
    assert_eq!(pages.animation_names(), ["Hero"]);
    assert_eq!(pages.left_edges("Hero"), [-4, -3, -2, -1]);
    assert_eq!(Pages::export(file.clone(), "Hero: --frames all").frames("Hero").len(), 6);

    let pages = Pages::export(file, "--all-symbols --frames label:walk");
    assert_eq!(pages.animation_names(), ["Hero/walk"]);
    assert_eq!(pages.first()["meta"]["name"], "m");
}

#[test]
fn the_main_timeline_is_cut_to_a_real_stage() {
    const STAGE: [i32; 4] = [0, 0, 8000, 4000];
    let on = |stage, edges| movie_on(stage, 11, &[shape(1, edges), place(1, 1).tag(), show()]);
    let place_and_size = |file, flags| {
        let pages = Pages::export(file, flags);
        let (entry, _) = pages.frames("m")[0];
        (offset(entry), cell(entry)[2], cell(entry)[3])
    };
    let wide = [-2000, 200, 10000, 400];
    assert_eq!(place_and_size(on(STAGE, wide), "--scale 0.5"), ([0, 5], 200, 5));
    assert_eq!(place_and_size(on(STAGE, wide), "--off-stage"), ([-100, 10], 600, 10));
    assert_eq!(place_and_size(on([0, 0, 20, 20], wide), ""), ([-100, 10], 600, 10));

    let export = "export m.swf --to sheet -o out";
    let sandbox = |edges| Sandbox::new().with("m.swf", on(STAGE, edges));
    sandbox(wide).says(export, 0, &["cut to the stage", "--off-stage"]);
    sandbox(DOT).says(export, 1, &["nothing is drawn on the stage", "--off-stage"]);
    assert!(!sandbox([0, 0, 200, 200]).ok(export).stderr.contains("--off-stage"));
}

/// Builds a movie whose symbol `Hero` is a square with each of these sizes in turn, in pixels.
fn squares(sizes: &[i32]) -> Bytes {
    let mut tags = vec![place(1, 1).tag()];
    for size in sizes {
        tags.extend([modify(1).raw([ONE * size / 10, 0, 0, ONE * size / 10, 0, 0]).tag(), show()]);
    }
    wrapped(&[sprite(3, &tags)])
}

#[test]
fn the_advice_for_a_small_page_works_the_first_time() {
    let sandbox = Sandbox::new().with("m.swf", squares(&[20, 60, 100, 80]));
    let export = "export m.swf Hero: --to sheet -o out";
    let advice = ["`Hero/0003`, is 100 x 100", "--page-size 104, or --scale 0.42"];
    sandbox.says(&format!("{export} --page-size 50"), 1, &advice);
    sandbox.ok(&format!("{export} --page-size 104"));
    sandbox.ok(&format!("{export} --page-size 50 --scale 0.42"));
}

#[test]
fn the_notes_give_the_size_of_the_textures_and_name_old_pages() {
    let sandbox = Sandbox::new().with("m.swf", squares(&[100, 80]));
    let export = "export m.swf Hero: --to sheet -o out";
    let notes = sandbox.ok(&format!("{export} --page-size 104")).stderr;
    assert!(notes.contains("2 pages (70 KiB of textures)"), "{notes}");
    assert!(!notes.contains("warning") && !notes.contains("earlier sheet"), "{notes}");

    sandbox.says(export, 0, &["earlier sheet", "sheet-2.json, sheet-2.png"]);
    assert!(sandbox.path("out/sheet-2.png").exists());

    sandbox.says(
        &format!("{export} --page-size 4200 --padding 2050"),
        0,
        &["warning: the pages take 133.9 MiB", "--scale", "--label", "--to godot"],
    );
}

#[test]
fn a_clip_that_runs_alongside_the_labels_does_not_lengthen_them() {
    let plain = moving_clip(2, 9, &[]);
    let head = moving_clip(4, 9, &[(1, label("talk"))]);
    let body = [
        // The clip stays after this label of several frames.
        label("start"),
        place(1, 2).tag(),
        shows(2),
        // It was placed before these two.
        label("idle0"),
        show(),
        label("idle1"),
        shows(3),
        // This clip has the same label.
        label("talk"),
        remove(1),
        place(1, 4).tag(),
        show(),
    ];
    let file = wrapped(&[plain, head, sprite(3, &body)]);
    for flags in ["Hero:", "3:", "Hero: --stops"] {
        let pages = Pages::export(file.clone(), flags);
        assert_eq!(pages.left_edges("start"), [-5, -4]);
        assert_eq!(pages.left_edges("idle0"), [-3]);
        assert_eq!(pages.left_edges("idle1"), [-2, -1, 0]);
        assert_eq!(pages.left_edges("talk"), [-5]);
    }
}
