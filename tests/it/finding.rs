//! `find`, and the hints that say why nothing shows.

use serde_json::{Value, json};

use crate::support::build::*;
use crate::support::run::Sandbox;

const SQUARE: [i32; 4] = [0, 0, 1200, 1200];

fn html_field(id: u16, text: &str) -> Bytes {
    const DEFINE_EDIT_TEXT: u16 = 37;
    const HAS_TEXT: u8 = 0x80;
    const IS_HTML: u8 = 0x02;
    let fields = [words(&[id]), rect(SQUARE), vec![HAS_TEXT, IS_HTML], string(""), string(text)];
    tag(DEFINE_EDIT_TEXT, &fields.concat())
}

/// A HUD whose `warning` is only on frame 3 of a clip, and a symbol that nothing places.
fn menu() -> Bytes {
    let late = [shows(2), label("low"), place(1, 1).name("warning").tag(), show()];
    let panel = [place(1, 1).name("healthBar").tag(), place(2, 4).name("caption").tag(), show()];
    movie(&[
        shape(1, SQUARE),
        html_field(4, "<p><b>$MAGIC</b> &amp;</p><p>more</p>"),
        sprite(2, &late),
        sprite(3, &panel),
        export(3, "PANEL"),
        place(1, 2).name("meter").tag(),
        show(),
    ])
}

/// The one row that a search gives, and the row of `tree` that it leads to.
#[track_caller]
fn follow(sandbox: &Sandbox, file: &str, text: &str) -> (Value, Value) {
    let rows = sandbox.json(&format!("find {file} '{text}'"));
    let [found] = &rows.as_array().unwrap()[..] else { panic!("{rows}") };
    let flags: Vec<String> = serde_json::from_value(found["flags"].clone()).unwrap();
    let command =
        format!("tree {file} {} -d 0 --bounds visible {}", found["path"], flags.join(" "));
    (found.clone(), sandbox.json(&command)[0].clone())
}

#[test]
fn find_searches_every_frame_symbol_and_text() {
    let sandbox = Sandbox::new().with("m.swf", menu());
    for (file, text, path, matched) in [
        ("m.swf", "WARN", "meter/warning", "name"),
        ("m.swf", "health*bar", "PANEL:healthBar", "name"),
        ("m.swf", "magic & more", "PANEL:caption", "text"),
        ("m.swf", "panel", "PANEL:", "symbol"),
        ("hud.swf", "incoming", "warning/@2", "text"),
        ("hud.swf", "meter", "hud/stamina/meter", "name"),
        ("hud.swf", "stamina", "hud/stamina", "name"),
        ("hud.swf", "AmmoCounter", "hud/ammo", "symbol"),
    ] {
        let (found, shown) = follow(&sandbox, file, text);
        assert_eq!((&found["path"], &found["matched"]), (&json!(path), &json!(matched)));
        assert_eq!(shown["path"], path);
        assert!(shown["bounds"].is_array(), "{path} does not show with {}", found["flags"]);
    }
    assert_eq!(
        follow(&sandbox, "hud.swf", "meter").0["flags"],
        json!(["--goto", "hud/stamina=shown"])
    );
    sandbox.says("find m.swf '<b>'", 0, &["no name or text"]);
}

#[test]
fn find_says_which_file_of_a_folder_has_it() {
    let sandbox =
        Sandbox::new().with("ui/menu.swf", menu()).with("ui/hud.swf", crate::support::HUD);
    let files = sandbox.column("find ui caption", "file");
    assert!(
        matches!(&files.as_array().unwrap()[..], [file] if file.as_str().unwrap().ends_with("menu.swf"))
    );
    let table = sandbox.ok("find ui caption").stdout;
    assert!(table.contains("menu.swf") && !table.contains("hud.swf"), "{table}");
}

#[test]
fn tree_points_to_find_and_to_the_clip_that_has_a_label() {
    let sandbox = Sandbox::new().with("m.swf", menu());
    sandbox.says("tree m.swf --find warning", 0, &["swfgeom find m.swf warning"]);
    for command in ["tree m.swf", "draw m.swf -o m.png", "edit m.swf meter --hide -n"] {
        sandbox.says(&format!("{command} --frame low"), 1, &["--goto meter=low"]);
    }
    sandbox.says("tree m.swf 2:", 0, &["--frame 3", "--reveal"]);
}

#[test]
fn depth_0_shows_a_root_itself() {
    let sandbox = Sandbox::new().with("m.swf", menu());
    assert_eq!(sandbox.column("tree m.swf -d 0", "path"), json!(["/"]));
    assert_eq!(sandbox.column("tree m.swf 2: -d 0 --frames 2-3", "width"), json!([null, 60.0]));
    assert_eq!(sandbox.ok("tree m.swf 2: -d 0 --frames 1-3").stderr, "");
}

#[test]
fn piped_names_are_not_cut() {
    let name = "long".repeat(50);
    let file = movie(&[shape(1, SQUARE), export(1, &name), place(1, 1).name(&name).tag(), show()]);
    let table = Sandbox::new().with("m.swf", file).ok("tree m.swf").stdout;
    assert_eq!(table.matches(&name).count(), 2, "{table}");
}

#[test]
fn a_blank_picture_says_why_and_what_would_show_it() {
    let one = |placement: Place| movie(&[shape(1, SQUARE), placement.name("a").tag(), show()]);
    let white = filled(1, SQUARE, &[0, 255, 255, 255, 255]);
    let dummy =
        movie_on([0, 0, 20, 20], 11, &[shape(1, SQUARE), place(1, 1).at(2000, 2000).tag(), show()]);
    for (file, path, words) in [
        (
            crate::support::HUD.to_vec(),
            "hud/stamina",
            &["nothing of `hud/stamina`", "--reveal"][..],
        ),
        (menu(), "/", &["--reveal"]),
        (crate::support::HUD.to_vec(), "hud", &["hides 1 named clip", "--reveal"]),
        (movie(&[import("art.swf", 1, "A"), place(1, 1).tag(), show()]), "/", &["other files"]),
        (dummy, "/", &["dummy", "--off-stage", "--fit"]),
        (one(place(1, 1).at(-4000, 0)), "/", &["--off-stage"]),
        (one(place(1, 1).alpha(0)), "a", &["all of its frames", "`1:`"]),
        (one(place(1, 1).clip(5)), "a", &["mask", "--boxes"]),
        (movie(&[white, place(1, 1).tag(), show()]), "/", &["--background"]),
    ] {
        Sandbox::new().with("m.swf", file).says(&format!("draw m.swf {path} -o m.png"), 0, words);
    }
    for command in ["draw hud.swf -o m.png", "draw hud.swf hud/stamina --reveal -o m.png"] {
        assert_eq!(Sandbox::new().ok(command).stderr, "");
    }
    let sparse = Sandbox::new().with("m.swf", one(place(1, 1)));
    assert_eq!(sparse.ok("draw m.swf -o m.png").stderr, "");
}

#[test]
fn a_miss_says_what_is_there_or_where_to_look() {
    let sandbox = Sandbox::new();
    sandbox.says("at hud.swf 100,118 hud", 0, &["hud/stamina", "--reveal"]);
    sandbox.says("at hud.swf 700,60.5 hud", 0, &["hud/compass/strip", "--hidden"]);
    sandbox.says("at hud.swf 3000,0", 0, &["960 x 603"]);
}

#[test]
fn a_miss_names_the_clip_to_move_and_the_size_of_the_stage() {
    let sandbox = Sandbox::new().with("m.swf", menu());
    sandbox.says("at m.swf 9,9", 0, &["drawn there; ", "another frame of the clip `meter`"]);
    sandbox.says("at hud.swf 3000,0", 0, &["off the stage, which is 960 x 540"]);
}

#[test]
fn find_adds_reveal_where_it_is_needed_and_says_what_does_not_show() {
    let mut tags = vec![
        shape(1, SQUARE),
        sprite(2, &[show(), place(1, 1).tag(), show()]),
        sprite(3, &[place(1, 2).tag(), show()]),
        sprite(4, &[show()]),
        import("art.swf", 5, "A"),
    ];
    for id in 10..13 {
        tags.extend([sprite(id, &[show()]), export(id, format!("code.Box{id}"))]);
    }
    tags.extend([
        sprite(20, &[place(1, 1).tag(), show()]),
        export(20, "BoxEntry"),
        place(1, 3).name("boxGauge").tag(),
        place(2, 1).name("boxCatcher").alpha(0).tag(),
        place(3, 4).name("boxHolder").tag(),
        place(4, 5).name("boxIcon").tag(),
        place(5, 1).name("boxMask").clip(6).tag(),
        show(),
    ]);
    let sandbox = Sandbox::new().with("m.swf", movie(&tags));
    let (found, shown) = follow(&sandbox, "m.swf", "gauge");
    assert_eq!((&found["flags"], &shown["width"]), (&json!(["--reveal"]), &json!(60.0)));
    assert_eq!(
        sandbox.column("find m.swf box", "showing"),
        json!(["shown", "hidden", "empty", "imported", "mask", "shown", "empty", "empty", "empty"])
    );
    let table = sandbox.ok("find m.swf box").stdout;
    assert!(table.contains("boxCatcher  # does not show"), "{table}");
    assert!(table.contains("and 3 empty symbols") && !table.contains("Box12"), "{table}");
    assert!(sandbox.ok("find m.swf code").stdout.contains("code.Box12:"));
}

#[test]
fn a_picture_in_which_nothing_is_painted_says_why() {
    let field = [html_field(2, "<p></p>"), place(1, 2).name("caption").tag()].concat();
    let hidden = place(2, 1).name("map").visible(false).tag();
    let sandbox = Sandbox::new()
        .with("hidden.swf", movie(&[shape(1, SQUARE), field.clone(), hidden, show()]))
        .with("field.swf", movie(&[field, show()]));
    for flags in ["-o m.png", "-o m.svg --reveal"] {
        let words = ["visibility flag is off on 1 object", "`map`", "`1:`"];
        sandbox.says(&format!("draw hidden.swf {flags}"), 0, &words);
        sandbox.says(&format!("draw field.swf {flags}"), 0, &["only empty text fields"]);
    }
}

#[test]
fn a_hint_leads_to_something_that_can_be_drawn() {
    let file = movie(&[
        shape(1, SQUARE),
        sprite(2, &[shows(3)]),
        sprite(3, &[place(1, 1).name("back").alpha(0).tag(), show()]),
        sprite(4, &[show(), place(1, 1).tag(), show()]),
        place(1, 2).name("holder").tag(),
        place(2, 3).name("menu").tag(),
        place(3, 4).name("late").tag(),
        show(),
    ]);
    let sandbox = Sandbox::new().with("m.swf", file);
    for path in ["holder", "holder --reveal", "2:"] {
        sandbox.says(&format!("draw m.swf {path} -o m.png"), 1, &["empty on all of its frames"]);
    }
    sandbox.says("draw m.swf late -o m.png", 1, &["add --reveal"]);
    sandbox.says("draw m.swf late --reveal --goto late=1 -o m.png", 1, &["leave out"]);
    sandbox.says("draw m.swf menu -o m.png", 0, &["to see `menu/back`, draw its symbol `1:`"]);
}
