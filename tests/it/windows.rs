//! What users of Windows meet. `tests/windows/run` runs these under Wine, with all other tests.

use std::io::{BufRead, BufReader};
use std::path::MAIN_SEPARATOR;
use std::process::Stdio;

use serde_json::json;

use crate::support::HUD;
use crate::support::build::{export, movie, place, shape, show, sprite};
use crate::support::run::Sandbox;

const EDIT: &str = "edit hud.swf hud/health --move 40,0";

#[test]
fn wildcards_stand_for_their_matches_in_alphabetical_order() {
    let mut sandbox = Sandbox::new().with("notes.txt", "").with("._hud.swf", "not a movie");
    for name in ["Z.SWF", "a[1].swf", "mod1/m.swf", "mod2/other.swf", "mod3/m.swf"] {
        sandbox = sandbox.with(name, HUD);
    }
    assert_eq!(sandbox.column("info *.swf", "file"), json!(["a[1].swf", "hud.swf", "Z.SWF"]));
    assert_eq!(sandbox.column("info ?[1].*", "file"), json!(["a[1].swf"]));
    let in_folders = [1, 3].map(|number| format!("mod{number}{MAIN_SEPARATOR}m.swf"));
    assert_eq!(sandbox.column("info mod?/m.swf", "file"), json!(in_folders));
    let absolute = std::fs::canonicalize(sandbox.path("mod2")).unwrap().join("*.swf");
    assert!(sandbox.ok(&format!("info '{}'", absolute.display())).stdout.contains("other.swf"));
}

#[test]
fn a_pattern_without_a_match_is_an_error() {
    let sandbox = Sandbox::new();
    let message = "*.gfx: no file matches this pattern";
    sandbox.says("info *.gfx", 1, &[message]);
    sandbox.says("apply hud.swf none/*.gfx -n", 1, &[message]);
    sandbox.says("draw hud.swf --font *.gfx -o m.png", 1, &[message]);
    assert!(sandbox.run("info *.gfx hud.swf").stdout.contains("hud.swf"));
    sandbox.says("tree *.swf", 1, &["*.swf: one file is needed here"]);
}

#[test]
fn patches_that_match_are_applied_in_order_and_protected() {
    let sandbox = Sandbox::new().with("mods/readme.txt", "");
    sandbox.ok(&format!("{EDIT} --patch mods/a.toml -o first.swf"));
    sandbox.ok("edit first.swf hud/health --scale 2 --patch mods/B.toml -o wanted.swf");
    sandbox.ok(&format!("apply hud.swf 'mods{MAIN_SEPARATOR}*.toml' --strict -o got.swf"));
    let matrices = |file| sandbox.ok(&format!("tree {file} --format csv")).stdout;
    assert_eq!(matrices("got.swf"), matrices("wanted.swf"));
    sandbox.says("apply hud.swf mods/* -o mods/readme.txt", 1, &["it is an input"]);
}

#[test]
fn search_patterns_are_not_taken_for_files() {
    let sandbox = Sandbox::new().with("health.txt", "");
    for command in ["find *.swf heal*", "find hud.swf *", "tree hud.swf --find heal*"] {
        assert!(sandbox.ok(command).stdout.contains("health"), "{command}");
    }
}

#[cfg(unix)]
#[test]
fn a_file_with_a_wildcard_in_its_name_is_itself() {
    let sandbox = Sandbox::new().with("*.swf", HUD);
    assert_eq!(sandbox.column("info *.swf", "file"), json!(["*.swf"]));
    sandbox.ok("tree *.swf");
}

#[test]
fn exported_names_differ_in_more_than_case() {
    let mut tags = vec![shape(1, [0, 0, 200, 200])];
    for (id, name) in [(2, "Icon"), (3, "icon"), (4, "ICON")] {
        tags.push(sprite(id, &[place(1, 1).tag(), show()]));
        tags.push(export(id, name));
        tags.push(place(id, id).name(name).tag());
    }
    tags.push(show());
    let sandbox = Sandbox::new().with("m.swf", movie(&tags));
    sandbox.ok("export m.swf --to godot -o out");
    let manifest = String::from_utf8(sandbox.read("out/.swfgeom-export")).unwrap().to_lowercase();
    let names = manifest.lines().map(|line| line.split_once(' ').unwrap().1);
    let icons: std::collections::HashSet<_> = names.filter(|name| name.contains("icon")).collect();
    assert_eq!(icons.len(), 3, "{manifest}");
}

#[cfg(windows)]
#[test]
fn names_that_differ_only_in_case_are_one_file() {
    let sandbox = Sandbox::new().with("old.png", HUD);
    sandbox.says(&format!("{EDIT} -o Über --patch üBER"), 2, &["a file each"]);
    sandbox.says("diff hud.swf hud.swf -o A.png --picture a.PNG", 2, &["a file each"]);
    sandbox.says(&format!("{EDIT} --patch HUD.SWF"), 1, &["it is an input"]);
    sandbox.says("draw old.png -o OLD.png", 1, &["it is an input"]);
    sandbox.says(&format!("{EDIT} -o HUD.SWF"), 0, &["the old file is kept"]);
    assert_eq!(sandbox.read("hud.swf.bak"), HUD);
}

#[cfg(windows)]
#[test]
fn a_file_that_another_program_holds_gets_a_hint() {
    use std::os::windows::fs::OpenOptionsExt;

    const SHARE_NOTHING: u32 = 0;
    const SHARE_READING: u32 = 1;
    const HINT: &str = "another program has the file open";
    let sandbox = Sandbox::new();
    let hold = |name, mode| {
        std::fs::File::options().read(true).share_mode(mode).open(sandbox.path(name)).unwrap()
    };

    let held = hold("hud.swf", SHARE_NOTHING);
    sandbox.says("tree hud.swf", 1, &["hud.swf", HINT]);
    sandbox.says("info hud.swf", 1, &["hud.swf", HINT]);
    drop(held);

    let _held = hold("hud.swf", SHARE_READING);
    sandbox.says(&format!("{EDIT} --in-place"), 1, &["hud.swf: cannot write it", HINT]);
    assert_eq!(sandbox.read("hud.swf"), HUD);
    assert_eq!(std::fs::read_dir(sandbox.path("")).unwrap().count(), 1);

    let export = "export hud.swf --to json --art none -o out";
    sandbox.ok(export);
    let _held = hold("out/timeline.json", SHARE_READING);
    sandbox.says(export, 1, &[HINT]);
}

#[test]
fn paths_may_be_longer_than_260_characters() {
    let folder = vec!["a-long-folder-name".repeat(5); 3].join("/");
    let file = format!("{folder}/m.swf");
    let sandbox = Sandbox::new().with(&file, HUD);
    sandbox.ok(&format!("edit {file} hud/health --move 40,0 --in-place --patch {folder}/p.toml"));
    assert_eq!(sandbox.read(&format!("{file}.bak")), HUD);
    sandbox.ok(&format!("apply {file}.bak {folder}/*.toml -o {folder}/out.swf"));
    assert_eq!(sandbox.read(&format!("{folder}/out.swf")), sandbox.read(&file));
    sandbox.ok(&format!("draw {file} -o {folder}/m.svg"));
    sandbox.ok(&format!("export {file} --to json --art none -o {folder}/export"));
    assert!(sandbox.path(&format!("{folder}/export/timeline.json")).is_file());
}

#[test]
fn a_file_alone_opens_the_viewer() {
    let sandbox = Sandbox::new().with("movie", HUD);
    for arguments in ["hud.swf --no-open", "movie hud/health --no-open"] {
        let mut command = sandbox.command(arguments);
        let mut server = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let address = BufReader::new(server.stdout.take().unwrap()).lines().next();
        server.kill().unwrap();
        server.wait().unwrap();
        assert!(address.unwrap().unwrap().starts_with("http://127.0.0.1:"), "{arguments}");
    }
    sandbox.says("missing.swf", 1, &["error: missing.swf: "]);
    sandbox.says("hud.swf movie", 2, &["one movie at a time"]);
}

#[test]
fn a_command_is_never_taken_for_a_file() {
    let sandbox = Sandbox::new().with("info", HUD).with("tre", "text").with("exports/a", "");
    assert!(sandbox.ok("info hud.swf").stdout.contains("hud.swf"));
    sandbox.says("tre hud.swf", 2, &["similar subcommand", "'tree'"]);
    sandbox.says("exports hud.swf", 2, &["similar subcommand", "'export'"]);
    sandbox.says("", 2, &["Usage: swfgeom", "Examples:"]);
}

#[test]
fn a_slash_and_a_question_mark_ask_for_help() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.ok("/?").stdout, sandbox.ok("--help").stdout);
    assert_eq!(sandbox.ok("edit /?").stdout, sandbox.ok("edit --help").stdout);
}

#[cfg(windows)]
#[test]
fn a_backslash_before_a_closing_quote_gets_a_hint() {
    use std::os::windows::process::CommandExt;

    let sandbox = Sandbox::new();
    let output = sandbox.command("export hud.swf").raw_arg(r#"-o "my out\" --to json"#).output();
    let stderr = String::from_utf8(output.unwrap().stderr).unwrap();
    assert!(stderr.contains("leave out the backslash"), "{stderr}");
}
