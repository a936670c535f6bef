//! `edit`, `diff` and `apply`, and how they treat files.

use serde_json::json;

use crate::support::HUD;
use crate::support::run::Sandbox;

#[test]
fn flags_and_units_reach_the_matrix() {
    let sandbox = Sandbox::new();
    let cases = [
        ("--move -10,200tw", [1.0, 0.0, 0.0, 1.0, 470.0, 280.0]),
        ("--to 0,0 --pivot top-left", [1.0, 0.0, 0.0, 1.0, 34.0, 20.0]),
        ("--scale 50% --rotate -90 --pivot 0,0", [0.0, -0.5, 0.5, 0.0, 135.0, -240.0]),
        ("--flip x --pivot right", [-1.0, 0.0, 0.0, 1.0, 548.0, 270.0]),
        ("--skew 90", [1.0, 0.0, -1.0, 0.0, 480.0, 270.0]),
        ("--set 'translate(1, 2) scale(3)'", [3.0, 0.0, 0.0, 3.0, 1.0, 2.0]),
    ];
    for (flags, world) in cases {
        assert_eq!(
            sandbox.column(&format!("edit hud.swf hud/crosshair {flags} -o out.swf"), "world")[1],
            json!(world),
            "{flags}"
        );
        assert_eq!(
            sandbox.column("tree out.swf hud/crosshair -d 0", "world"),
            json!([world]),
            "{flags}"
        );
    }
    sandbox.ok("edit hud.swf hud/health/bar --hide --frames low- -o out.swf");
    assert_eq!(
        sandbox.column("tree out.swf hud/health/bar -d 0 --frames 50-51", "alpha"),
        json!([1.0, 0.0])
    );
}

#[test]
fn wrong_usage_is_exit_code_2() {
    let sandbox = Sandbox::new();
    sandbox.says("edit hud.swf hud --move 1,1", 2, &["-o OUT or --in-place"]);
    sandbox.says("edit hud.swf hud -o x.swf", 2, &["--move"]);
    sandbox.says("edit hud.swf hud --move 1,5,2 -n", 2, &["--move", "decimals take a point"]);
    sandbox.says("edit hud.swf hud --scale 2 --pivot tpo -n", 2, &["`tpo`"]);
}

#[test]
fn a_damaged_file_needs_force() {
    let sandbox = Sandbox::new().with("cut.swf", &HUD[..HUD.len() - 40]);
    sandbox.says("edit cut.swf hud --move 1,0 -o out.swf", 1, &["damaged at byte", "--force"]);
    assert!(!sandbox.path("out.swf").exists());
    sandbox.ok("edit cut.swf hud --move 1,0 -o out.swf --force");
    assert_eq!(sandbox.column("tree out.swf hud -d 0", "world_x"), json!([1.0]));
}

#[test]
fn a_patch_repeats_a_series_of_edits() {
    let sandbox = Sandbox::new().with("work.swf", HUD);
    for change in [
        "edit work.swf hud/health --move 40,0",
        "edit work.swf hud/health --rotate 5 --alpha 0.5",
        "stage work.swf --scale 2",
    ] {
        sandbox.ok(&format!("{change} --in-place --patch mod.toml --append"));
    }
    sandbox.ok("apply hud.swf mod.toml -o once.swf");
    sandbox.ok("diff once.swf work.swf --exit-code");
    assert_eq!(
        (
            sandbox.run("diff hud.swf work.swf").code,
            sandbox.run("diff hud.swf work.swf --exit-code").code
        ),
        (0, 1)
    );
    assert_eq!(
        sandbox.command("apply once.swf mod.toml -o -").output().unwrap().stdout,
        sandbox.read("once.swf")
    );
}

#[test]
fn a_conflict_names_both_patches_and_writes_nothing() {
    let sandbox = Sandbox::new();
    sandbox.ok("edit hud.swf hud/ammo --move 1,0 --patch a.toml");
    sandbox.ok("edit hud.swf hud/ammo --move 0,1 --patch b.toml");
    sandbox.says(
        "apply hud.swf a.toml b.toml -o out.swf",
        1,
        &["b.toml: line 4: `hud/ammo` is also changed by a.toml"],
    );
    assert!(!sandbox.path("out.swf").exists());
}

#[test]
fn any_name_stays_text_in_a_patch() {
    use crate::support::build::{movie, place, shape, show};
    let name = "../\"'\n[[change]]\npath = \"x\" # \\ \x1b[2J";
    let sandbox = Sandbox::new()
        .with("m.swf", movie(&[shape(1, [0, 0, 20, 20]), place(1, 1).name(name).tag(), show()]));
    sandbox.ok("edit m.swf @1 --move 3,0 -o edited.swf");
    assert!(!sandbox.ok("diff m.swf edited.swf -o p.toml").stdout.contains('\x1b'));
    assert!(!sandbox.read("p.toml").contains(&0x1b));
    sandbox.ok("apply m.swf p.toml -o applied.swf");
    assert_eq!(sandbox.read("applied.swf"), sandbox.read("edited.swf"));
}

#[test]
fn an_appended_change_starts_where_the_patch_ends() {
    let sandbox = Sandbox::new();
    for change in ["--move 40,0", "--move 40,0", "--scale 2"] {
        sandbox.ok(&format!("edit hud.swf hud/health {change} --patch p.toml --append"));
    }
    sandbox.ok("apply hud.swf p.toml --strict -o once.swf");
    assert_eq!(
        sandbox.column("tree once.swf hud/health -d 0", "world"),
        json!([[2.0, 0.0, 0.0, 2.0, 112.0, 32.0]])
    );
    sandbox.ok("apply once.swf p.toml -o twice.swf");
    assert_eq!(sandbox.read("twice.swf"), sandbox.read("once.swf"));
}

#[test]
fn likely_slips_get_a_hint() {
    let sandbox = Sandbox::new().with("p.toml", "version = 1\n[[change]]\npath = 'hud'\nscale = 2");
    sandbox.says("apply hud.swf p.toml -n", 1, &["line 4", "transform = \"scale("]);
    sandbox.says("edit hud.swf health --move 1,0 -n", 1, &["the nearest are `hud/health`"]);
    sandbox.says("edit hud.swf _root.hud.health.bar --hide -n", 1, &["are `hud/health/bar`"]);
    sandbox.says("edit hud.swf warning --scale 2 -n", 0, &["its motion path is scaled"]);
    assert_eq!(sandbox.ok("edit hud.swf warning --move 2,0 -n").stderr, "");
    sandbox.says("stage hud.swf --size 1920x1080 -n", 0, &["--scale 2"]);
    assert!(
        sandbox
            .ok("stage hud.swf --aspect 21:9 --in hud -n")
            .stdout
            .contains("backdrop is anchored")
    );
}

#[test]
fn numbers_may_be_typed_as_separate_words() {
    let sandbox = Sandbox::new().with("10", crate::support::HUD);
    sandbox.ok("edit hud.swf hud/health --move -40,-10 -o expected.swf");
    for words in ["-40 -10", "-40, -10", "\u{2212}40 \u{2212}10", "-800tw -10px"] {
        sandbox.ok(&format!("edit hud.swf hud/health --move {words} -o out.swf"));
        assert_eq!(sandbox.read("out.swf"), sandbox.read("expected.swf"), "{words}");
    }
    // A complete value takes nothing more, so this `10` is still the file.
    sandbox.ok("edit --scale 2 10 hud/health --dry-run");
    sandbox.ok("edit --move 1,2 10 hud/health --dry-run");
}

#[test]
fn a_path_with_backslashes_is_explained() {
    for command in [r"tree hud.swf 'hud\health'", r"edit hud.swf 'hud\health' --hide -n"] {
        Sandbox::new().says(command, 1, &["backslash", "try hud/health"]);
    }
}

#[test]
fn appending_keeps_the_comments_and_the_encoding_of_a_patch() {
    let text = "# d\u{e9}j\u{e0} vu\r\nversion = 1\r\n";
    let utf16: Vec<u8> =
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let ansi: Vec<u8> = text.chars().map(|letter| letter as u8).collect();
    for old in [utf16, ansi] {
        let sandbox = Sandbox::new().with("p.toml", &old);
        sandbox.ok("edit hud.swf hud/health --move 5,0 --patch p.toml --append");
        assert!(sandbox.read("p.toml").starts_with(&old));
        assert_eq!(sandbox.ok("apply hud.swf p.toml -n").stdout, "hud/health moved 5, 0\n");
    }
}

#[test]
fn a_collapse_or_a_huge_scale_is_warned_of_by_edit_and_apply() {
    let sandbox = Sandbox::new();
    for (scale, word) in [("0,8", "zero"), ("150", "150%")] {
        sandbox.says(&format!("edit hud.swf hud/radar --scale {scale} --patch p.toml"), 0, &[word]);
        sandbox.says("apply hud.swf p.toml -n", 0, &[word]);
    }
}

#[test]
fn replacing_a_patch_keeps_a_backup_if_it_had_other_work() {
    let sandbox = Sandbox::new();
    sandbox.ok("edit hud.swf hud/health --move 1,0 --patch p.toml");
    sandbox.ok("edit hud.swf hud/health --move 2,0 --patch p.toml");
    assert!(!sandbox.path("p.toml.bak").exists());
    let old = sandbox.read("p.toml");
    sandbox.says(
        "edit hud.swf hud/radar --move 2,0 --patch p.toml",
        0,
        &["p.toml.bak", "--append"],
    );
    assert_eq!(sandbox.read("p.toml.bak"), old);
    sandbox.says("stage hud.swf --scale 150 -n", 0, &["150%"]);
}

/// A bar that slides in from the left while it fades in, and a clip that is never opaque.
fn hidden_parts() -> Sandbox {
    use crate::support::build::*;

    let bar = [place(1, 1).name("bar").at(-4000, 0).alpha(0).tag(), show()];
    let shown = [label("shown"), modify(1).at(0, 0).alpha(256).tag(), show()];
    let window = [place(1, 1).clip(2).tag(), place(2, 2).name("strip").tag(), show()];
    let tags = [
        shape(1, [0, 0, 4000, 400]),
        shape(2, [0, 0, 20_000, 400]),
        sprite(3, &[&bar[..], &shown[..]].concat()),
        sprite(4, &window),
        place(1, 3).name("health").at(2000, 2000).tag(),
        place(2, 4).name("compass").tag(),
        place(3, 4).name("ghost").alpha(0).tag(),
        show(),
    ];
    Sandbox::new().with("m.swf", movie_on([0, 0, 25_600, 14_400], 9, &tags))
}

#[test]
fn a_pivot_is_on_the_visible_box() {
    let sandbox = hidden_parts();
    for (flags, expected) in [
        ("compass --scale 50% --pivot centre", [50.0, 5.0, 150.0, 15.0]),
        ("compass --scale 50% --pivot centre --local", [50.0, 5.0, 150.0, 15.0]),
        ("compass --to 300,20 --pivot bottom-right", [100.0, 0.0, 300.0, 20.0]),
        ("compass --scale 50% --pivot centre --bounds stored", [250.0, 5.0, 350.0, 15.0]),
        ("compass/strip --scale 1,0.5 --pivot right --local", [0.0, 5.0, 200.0, 15.0]),
        ("compass/strip --scale 0.1,1 --pivot right --local", [180.0, 0.0, 200.0, 20.0]),
    ] {
        sandbox.ok(&format!("edit m.swf {flags} -o out.swf"));
        let bounds = sandbox.column("tree out.swf compass -d 0 --bounds visible", "bounds");
        assert_eq!(bounds, serde_json::json!([expected]), "{flags}");
    }
    let rows = sandbox.json("edit m.swf compass --move 1,0 -n");
    assert_eq!(rows[0]["bounds"], serde_json::json!([0.0, 0.0, 1000.0, 20.0]));
    assert_eq!(rows[0]["measured_bounds"], serde_json::json!([0.0, 0.0, 200.0, 20.0]));
}

#[test]
fn a_hidden_object_keeps_its_pivot_where_it_shows() {
    let sandbox = hidden_parts();
    for target in ["health", "health --frame 1", "health/bar", "health/bar --local"] {
        let done =
            sandbox.ok(&format!("edit m.swf {target} --scale 50% --pivot centre -o out.swf"));
        assert!(done.stderr.contains("measured where it shows"), "{}", done.stderr);
        let bounds = sandbox.column("tree out.swf health -d 0 --goto health=shown", "bounds");
        assert_eq!(bounds, serde_json::json!([[150.0, 105.0, 250.0, 115.0]]), "{target}");
    }
    let rows = sandbox.json("edit m.swf ghost --scale 50% --pivot centre -n");
    assert_eq!(rows[1]["measured_bounds"], serde_json::json!([50.0, 5.0, 150.0, 15.0]));
}

#[test]
fn a_revealed_edit_reports_the_same_scene_before_and_after() {
    let sandbox = hidden_parts();
    let command = "edit m.swf health/bar --hide --reveal --print-gotos -n";
    sandbox.says(command, 0, &["--goto health=shown"]);
    let rows = sandbox.json(command);
    assert_eq!(rows[0]["world"], serde_json::json!([1.0, 0.0, 0.0, 1.0, 100.0, 100.0]));
    assert_eq!(rows[1]["world"], rows[0]["world"]);
    for mode in ["--fit -n", "--scale 2 -n", "--rect 0,0,9,9 -n", "--aspect 21:9 -n", "--check 9x9"]
    {
        let done = sandbox.ok(&format!("stage m.swf {mode} --reveal --print-gotos"));
        assert_eq!(done.stderr.matches("--goto health=shown").count(), 1, "{mode}");
    }
}

#[test]
fn missing_frames_are_counted_in_the_parent_that_was_named() {
    let expected = "`hud/health` is not there on frames 2-3 of `hud`, which has 1 frame";
    Sandbox::new().says("edit hud.swf hud/health --move 1,0 --frames 2-3 -n", 1, &[expected]);
}

#[test]
fn rotating_a_text_back_and_forth_does_not_keep_enlarging_its_box() {
    let sandbox = Sandbox::new();
    let size = || {
        let library = crate::support::open(sandbox.read("hud.swf"));
        let size = library.by_id(23).unwrap().own_bounds(0).size();
        [size.x, size.y]
    };
    let rotate_and_back = |degrees: i32| {
        for angle in [degrees, -degrees] {
            sandbox.ok(&format!("edit hud.swf 23:text --rotate {angle} --in-place"));
        }
    };
    let original = size();
    rotate_and_back(30);
    crate::support::assert_near(&size(), &original, 0.3);

    // At 45 degrees the box comes from the text's records, with room for any glyph.
    rotate_and_back(45);
    let padded = size();
    assert!(padded[0] >= original[0] && padded[1] >= original[1], "{padded:?}");
    assert!(padded[0] < original[0] + 20.0 && padded[1] < original[1] + 20.0, "{padded:?}");
    rotate_and_back(45);
    crate::support::assert_near(&size(), &padded, 0.3);
}
