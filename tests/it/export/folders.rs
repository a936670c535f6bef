//! Exporting into a folder that the user has worked in.

use super::listing;
use crate::support::run::Sandbox;

const EXPORT: &str = "export hud.swf --to godot --art none -o out";

#[test]
fn the_settings_that_the_editor_has_rewritten_are_kept() {
    let sandbox = Sandbox::new();
    sandbox.ok(EXPORT);
    let sandbox = sandbox.with("out/project.godot", "; saved by the editor");
    assert!(!sandbox.ok(EXPORT).stderr.contains("project.godot"));
    sandbox.ok(&format!("{EXPORT} --force"));
    // Another root would have another window, and a note says that the old one stays.
    sandbox.says(&format!("{EXPORT} Radar:"), 0, &["project.godot", "keeps its settings"]);
    assert_eq!(sandbox.read("out/project.godot"), b"; saved by the editor");
    assert!(!sandbox.path("out/project.godot.bak").exists());
}

#[test]
fn all_conflicts_are_listed_and_force_keeps_a_copy_of_each() {
    let sandbox = Sandbox::new();
    sandbox.ok(EXPORT);
    let sandbox = sandbox.with("out/main.tscn", "first").with("out/swf/swf_clip.gd", "script");
    sandbox.says(EXPORT, 1, &["main.tscn", "swf_clip.gd", "--force"]);
    sandbox.says(&format!("{EXPORT} --force"), 0, &["main.tscn.bak", "swf_clip.gd.bak"]);
    let sandbox = sandbox.with("out/main.tscn", "second");
    sandbox.ok(&format!("{EXPORT} --force"));
    sandbox.ok(&format!("{EXPORT} --force"));
    let copies = ["main.tscn.bak", "main.tscn.bak2", "swf/swf_clip.gd.bak"];
    assert_eq!(
        copies.map(|name| sandbox.read(&format!("out/{name}"))),
        [&b"first"[..], b"second", b"script"]
    );
    assert_eq!(listing(&sandbox, "out").iter().filter(|name| name.contains(".bak")).count(), 2);
}
