//! Saving movies and patches: backups, links and failures.

use std::fs;

use crate::support::HUD;
use crate::support::run::Sandbox;

const EDIT: &str = "edit hud.swf hud --move 1,0";

#[track_caller]
fn assert_refused_as_one_file(sandbox: &Sandbox, movie: &str, patch: &str) {
    sandbox.says(&format!("{EDIT} -o {movie} --patch {patch}"), 2, &["movie", "patch"]);
    assert!(!sandbox.path(movie).exists());
}

#[test]
fn two_spellings_of_a_new_file_are_one_file() {
    let sandbox = Sandbox::new().with("dir/other", "");
    for patch in ["./out", "dir/../out", "missing/../out"] {
        assert_refused_as_one_file(&sandbox, "out", patch);
    }
    sandbox.ok(&format!("{EDIT} -o out --patch dir/out"));
}

#[cfg(unix)]
#[test]
fn symbolic_links_to_a_new_file_are_followed() {
    use std::os::unix::fs::symlink;

    let sandbox = Sandbox::new().with("dir/inner/other", "");
    symlink("dir/inner", sandbox.path("shortcut")).unwrap();
    symlink("inner/out", sandbox.path("dir/dangling")).unwrap();
    assert_refused_as_one_file(&sandbox, "dir/inner/out", "shortcut/out");
    assert_refused_as_one_file(&sandbox, "dir/inner/out", "dir/dangling");
    assert_refused_as_one_file(&sandbox, "dir/out", "shortcut/../out");

    sandbox.ok(&format!("{EDIT} -o dir/dangling"));
    assert!(sandbox.path("dir/dangling").is_symlink());
    assert!(sandbox.path("dir/inner/out").is_file());

    symlink("loop", sandbox.path("loop")).unwrap();
    sandbox.says(&format!("{EDIT} -o loop"), 1, &["loop: cannot write it"]);
}

#[test]
fn two_hard_links_are_one_file() {
    let sandbox = Sandbox::new().with("one", "old");
    fs::hard_link(sandbox.path("one"), sandbox.path("two")).unwrap();
    sandbox.says(&format!("{EDIT} -o one --patch two"), 2, &["movie", "patch"]);
    assert_eq!(sandbox.read("one"), b"old");
}

#[test]
fn breaking_a_hard_link_gives_a_warning() {
    for (option, file) in
        [("--in-place", "hud.swf"), ("-o out.swf", "out.swf"), ("--patch p.toml", "p.toml")]
    {
        let sandbox = Sandbox::new().with("out.swf", HUD).with("p.toml", "version = 1\n");
        let old = sandbox.read(file);
        fs::hard_link(sandbox.path(file), sandbox.path("deployed")).unwrap();
        let command = format!("{EDIT} {option}");
        sandbox.says(&command, 0, &["warning", file, "1 other hard link,", "old bytes"]);
        assert_eq!(sandbox.read("deployed"), old);
        assert_ne!(sandbox.read(file), old);
        assert!(!sandbox.ok(&command).stderr.contains("link"));
    }
}

#[test]
fn an_export_warns_of_the_hard_links_that_it_breaks() {
    let sandbox = Sandbox::new();
    let command = "export hud.swf --to json --art none -o out";
    assert!(!sandbox.ok(command).stderr.contains("link"));
    fs::hard_link(sandbox.path("out/timeline.json"), sandbox.path("deployed")).unwrap();
    sandbox.says(command, 0, &["1 file with other hard links", "timeline.json", "old bytes"]);
}

#[test]
fn a_missing_folder_is_named() {
    let message = "the folder new/deep does not exist";
    Sandbox::new().says(&format!("{EDIT} -o new/deep/out.swf"), 1, &[message]);
}

#[test]
fn saving_over_the_same_original_twice_makes_one_backup() {
    let sandbox = Sandbox::new();
    for _ in 0..2 {
        fs::write(sandbox.path("hud.swf"), HUD).unwrap();
        sandbox.ok(&format!("{EDIT} --in-place"));
    }
    assert_eq!(sandbox.read("hud.swf.bak"), HUD);
    assert!(!sandbox.path("hud.swf.bak2").exists());
}

#[cfg(unix)]
#[test]
fn a_symbolic_link_does_not_count_as_a_backup() {
    let sandbox = Sandbox::new();
    std::os::unix::fs::symlink("hud.swf", sandbox.path("hud.swf.bak")).unwrap();
    sandbox.ok(&format!("{EDIT} --in-place"));
    assert_eq!(sandbox.read("hud.swf.bak2"), HUD);
}

#[cfg(unix)]
#[test]
fn a_backup_has_the_permissions_of_its_original() {
    use std::os::unix::fs::PermissionsExt;

    for mode in [0o600, 0o640, 0o666] {
        let sandbox = Sandbox::new();
        fs::set_permissions(sandbox.path("hud.swf"), fs::Permissions::from_mode(mode)).unwrap();
        sandbox.ok(&format!("{EDIT} --in-place"));
        for name in ["hud.swf", "hud.swf.bak"] {
            let permissions = fs::metadata(sandbox.path(name)).unwrap().permissions();
            assert_eq!(permissions.mode() & 0o777, mode, "{name}");
        }
    }
}
