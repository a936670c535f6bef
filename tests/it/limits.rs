//! Movies that exceed a limit: the commands that evaluate a frame refuse them, and the others work.

use crate::support::build::*;
use crate::support::run::Sandbox;

/// These commands build the display list of a frame.
const SCENE_COMMANDS: [&str; 9] = [
    "tree m.swf",
    "at m.swf 1,1",
    "draw m.swf -o m.svg",
    "edit m.swf @1 --move 1,0 -n",
    "stage m.swf --fit -n",
    "stage m.swf --aspect 21:9 -n",
    "stage m.swf --check 800x600",
    "diff m.swf m.swf --picture m.png",
    "view m.swf --no-open",
];
/// These commands read each definition once, however often it is placed.
const DEFINITION_COMMANDS: [&str; 4] =
    ["info m.swf", "list m.swf", "diff m.swf m.swf", "stage m.swf --scale 2 -n"];

/// Builds a movie of nested sprites, each of which places the level below it `copies` times.
fn nested(levels: u16, copies: u16) -> Sandbox {
    let mut tags = vec![shape(1, [0, 0, 20, 20])];
    for id in 2..=levels {
        let mut children: Vec<_> = (1..=copies).map(|depth| place(depth, id - 1).tag()).collect();
        children.push(show());
        tags.push(sprite(id, &children));
    }
    tags.extend([place(1, levels).tag(), show()]);
    Sandbox::new().with("m.swf", movie(&tags))
}

/// Asserts that the scene commands fail with all of `words`, and that the others succeed.
fn assert_refused(sandbox: &Sandbox, flags: &str, words: &[&str]) {
    for command in SCENE_COMMANDS {
        sandbox.says(&format!("{command} {flags}"), 1, &[&["m.swf"], words].concat());
    }
    for command in DEFINITION_COMMANDS {
        sandbox.ok(&format!("{command} {flags}"));
    }
}

#[test]
fn a_sprite_inside_itself() {
    let tags = [sprite(7, &[place(1, 7).tag(), show()]), place(1, 7).tag(), show()];
    let sandbox = Sandbox::new().with("m.swf", movie(&tags));
    assert_refused(&sandbox, "", &["sprite 7", "itself"]);
    sandbox.says("export m.swf --to godot -o out", 1, &["sprite 7", "itself"]);
}

#[test]
fn too_many_levels() {
    let sandbox = nested(3000, 1);
    assert_refused(&sandbox, "", &["256 levels", "--max-nesting"]);
    sandbox.says("export m.swf --to godot -o out", 1, &["256 levels", "--max-nesting"]);
    sandbox.ok("tree m.swf --depth 1 --max-nesting 3000");
    sandbox.ok("draw m.swf -o m.svg --max-nesting 3000");
}

#[test]
fn too_many_objects() {
    assert_refused(&nested(40, 2), "--max-objects 1000", &["1000 objects", "--max-objects"]);
}

#[test]
fn too_large_a_body() {
    const DEFINE_BINARY_DATA: u16 = 87;
    let large = packed("CWS", &movie(&[tag(DEFINE_BINARY_DATA, &vec![0; 2 << 20]), show()]));
    let sandbox = Sandbox::new().with("m.swf", large).with("p.toml", "version = 1");
    let others = ["export m.swf --to json -o out", "apply m.swf p.toml -n"];
    for command in SCENE_COMMANDS.into_iter().chain(DEFINITION_COMMANDS).chain(others) {
        sandbox.says(&format!("{command} --max-body 1"), 1, &["m.swf", "1 MiB", "--max-body"]);
    }
}
