//! `tree`, `list` and `info`.

use std::io::Write;
use std::process::Stdio;

use serde_json::json;

use crate::support::HUD;
use crate::support::build::*;
use crate::support::run::Sandbox;

#[test]
fn the_table_has_no_colour_in_a_pipe() {
    let table = Sandbox::new().ok("tree hud.swf").stdout;
    assert!(
        table.lines().all(|line| line.chars().count() <= 100) && !table.contains('\x1b'),
        "{table}"
    );
}

#[test]
fn rows_have_the_fixed_fields_in_either_unit() {
    let sandbox = Sandbox::new();
    let row = &sandbox.json("tree hud.swf hud/crosshair/right")[0];
    let fields =
        ["path", "depths", "id", "name", "kind", "frame", "local", "bounds", "world_scale_y"]
            .map(|field| &row[field]);
    let want = json!([
        "hud/crosshair/right",
        [2, 4, 2],
        52,
        "right",
        "sprite",
        1,
        [-1.0, 0.0, 0.0, 1.0, 0.0, 0.0],
        [496.0, 250.0, 514.0, 290.0],
        -1.0
    ]);
    assert_eq!(json!(fields), want);
    assert_eq!(
        sandbox.json("tree hud.swf hud/health --twips")[0]["world"],
        json!([1.0, 0.0, 0.0, 1.0, 640, 640])
    );
    assert_eq!(sandbox.json("tree hud.swf hud/radar/sweep")[0]["masked_by"], "hud/radar/@3");
}

#[test]
fn frames_depth_and_search_choose_the_rows() {
    let sandbox = Sandbox::new();
    assert_eq!(
        sandbox.column("tree hud.swf --depth 1", "path"),
        json!(["backdrop", "hud", "warning"])
    );
    assert_eq!(sandbox.column("tree hud.swf --find 'AM*ter'", "path"), json!(["hud/ammo"]));
    assert_eq!(sandbox.column("tree hud.swf Radar: --find sweep", "path"), json!(["Radar:sweep"]));
    assert_eq!(
        sandbox.column("tree hud.swf warning --depth 0 --frame alert", "world_y"),
        json!([160.0])
    );
    assert_eq!(
        sandbox.column("tree hud.swf warning --depth 0 --frames 60-61", "world_y"),
        json!([160.0, -40.0])
    );
    assert_eq!(
        sandbox.column("tree hud.swf warning --depth 0 --frames alert-46", "root_frame"),
        json!([45, 46])
    );
    assert_eq!(
        sandbox.column("tree hud.swf hud/health -d 0 --goto hud/health=low", "frame"),
        json!([51])
    );
    sandbox.says("tree hud.swf --frame alrt", 1, &["hud.swf", "no frame `alrt`", "labels `alert`"]);
    sandbox.says("tree hud.swf --goto hud/health=99", 1, &["frames 1-60"]);
    sandbox.says("tree hud.swf --frame 0", 2, &["count from 1"]);
}

#[test]
fn an_empty_main_timeline_points_to_the_symbols() {
    let file = movie(&[
        shape(1, [0; 4]),
        sprite(2, &[place(1, 1).tag(), show()]),
        export(2, "Chicken"),
        show(),
    ]);
    let sandbox = Sandbox::new().with("zoo.swf", file);
    sandbox.says("tree zoo.swf", 0, &["main timeline is empty", "swfgeom tree zoo.swf Chicken:"]);
    assert_eq!(sandbox.json("tree zoo.swf"), json!([]));
}

#[test]
fn damage_warns_unless_strict() {
    let sandbox = Sandbox::new().with("cut.swf", &HUD[..HUD.len() - 60]);
    for command in ["tree", "list", "info"] {
        sandbox.says(&format!("{command} cut.swf"), 0, &["warning: cut.swf: damaged at byte"]);
        sandbox.says(
            &format!("{command} cut.swf --strict"),
            1,
            &["error: cut.swf: damaged at byte"],
        );
    }
}

#[test]
fn a_folder_is_read_in_order_past_bad_files() {
    let sandbox = (0..30)
        .fold(Sandbox::new(), |sandbox, index| sandbox.with(&format!("d/{index:02}.bin"), HUD));
    let sandbox = sandbox.with("d/15.swf", "<html>").with("d/notes.txt", "words");
    let outcome = sandbox.run("info d --format json --jobs 4");
    assert_eq!(outcome.code, 1);
    assert!(
        outcome.stderr.contains("15.swf: not a movie: it is an HTML page")
            && !outcome.stderr.contains("notes")
    );
    let rows: Vec<serde_json::Value> = serde_json::from_str(&outcome.stdout).unwrap();
    assert!(rows.len() == 30 && rows.is_sorted_by_key(|row| row["file"].as_str()));
    assert_eq!(
        rows[0]["labels"],
        json!([{"frame": 1, "name": "calm"}, {"frame": 45, "name": "alert"}])
    );
}

#[test]
fn imports_come_from_inside_the_folder_only() {
    let shared = movie(&[shape(1, [0, 0, 200, 200]), export(1, "Icon")]);
    let user = |url| movie(&[import(url, 7, "Icon"), place(1, 7).tag(), show()]);
    let sandbox = Sandbox::new()
        .with("lib/ui/Shared.gfx", &shared)
        .with("secret.swf", &shared)
        .with("a.swf", user(r"..\UI\shared.swf"))
        .with("b.swf", user("../secret.swf"));
    assert_eq!(sandbox.column("tree a.swf", "kind"), json!(["import"]));
    assert_eq!(sandbox.column("tree a.swf --imports lib", "width"), json!([10.0]));
    assert_eq!(sandbox.column("tree b.swf --imports lib", "kind"), json!(["import"]));
    sandbox.says("tree b.swf --imports lib", 0, &["`../secret.swf` is not in lib"]);
}

#[test]
fn names_stay_text_in_terminals_and_spreadsheets() {
    let evil = "=cmd|'/c calc'!A0,\"\n\x1b[2J";
    let inner = sprite(2, &[place(1, 1).name(evil).tag(), label(evil), show()]);
    let sandbox = Sandbox::new().with(
        "m.swf",
        movie(&[shape(1, [0; 4]), inner, export(2, evil), place(1, 2).tag(), show()]),
    );
    for arguments in [
        "tree m.swf",
        "info m.swf",
        "tree m.swf --format csv",
        "tree m.swf @1/x",
        "tree m.swf 2: --frame x",
    ] {
        let output = sandbox.command(arguments).env("CLICOLOR_FORCE", "1").output().unwrap();
        assert!(
            ![output.stdout, output.stderr].concat().windows(4).any(|bytes| bytes == b"\x1b[2J"),
            "{arguments}"
        );
    }
    let csv = sandbox.ok("tree m.swf --format csv").stdout;
    let row = csv::Reader::from_reader(csv.as_bytes()).records().nth(1).unwrap().unwrap();
    assert!(row.iter().all(|cell| !cell.starts_with(['=', '@'])), "{row:?}");
    assert_eq!(
        sandbox.column(&format!("tree m.swf {}", shlex::try_quote(&row[0]).unwrap()), "name"),
        json!([evil])
    );
}

#[test]
fn standard_input_is_read_and_a_closed_pipe_is_no_error() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command("tree - --frames 1-100000 --format jsonl");
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(HUD).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

#[test]
fn completions_and_man_pages_know_every_command() {
    let sandbox = Sandbox::new();
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(sandbox.ok(&format!("completions {shell}")).stdout.contains("no-open"), "{shell}");
    }
    assert!(sandbox.ok("man").stdout.contains("swfgeom\\-export(1)"));
    sandbox.ok("man -o man1");
    assert!(String::from_utf8(sandbox.read("man1/swfgeom-edit.1")).unwrap().contains("pivot"));
}

#[cfg(unix)]
#[test]
fn an_import_may_be_a_symbolic_link() {
    let shared = movie(&[shape(1, [0, 0, 200, 200]), export(1, "Box"), show()]);
    let main = movie(&[import("shared.swf", 5, "Box"), place(1, 5).tag(), show()]);
    let sandbox = Sandbox::new().with("mods/real.swf", shared).with("game/main.swf", main);
    std::os::unix::fs::symlink("../mods/real.swf", sandbox.path("game/shared.swf")).unwrap();
    assert_eq!(sandbox.column("tree game/main.swf --imports game", "kind"), json!(["shape"]));
}

#[test]
fn a_refusal_gives_its_reason_once() {
    let outcome = Sandbox::new().with("empty.swf", "").run("tree empty.swf");
    assert_eq!(outcome.stderr, "error: empty.swf: not a movie: the file is empty\n");
}

#[test]
fn a_range_of_frames_may_have_a_typographic_dash() {
    let frames =
        Sandbox::new().column("tree hud.swf warning -d 0 --frames 2\u{2013}3", "root_frame");
    assert_eq!(frames, json!([2, 3]));
}
