//! A failed or interrupted write never loses a file.

use serde_json::json;

use crate::support::HUD;
use crate::support::run::Sandbox;

#[test]
fn the_original_is_never_lost() {
    let sandbox = Sandbox::new();
    sandbox.ok("edit hud.swf hud --move 1,0 --dry-run -o out.swf --patch p.toml");
    assert!(!sandbox.path("out.swf").exists() && !sandbox.path("p.toml").exists());
    sandbox.says("edit hud.swf hud --move 1,0 --patch hud.swf", 1, &["would be lost"]);
    sandbox.says("diff hud.swf hud.swf -o ./hud.swf", 1, &["would be lost"]);
    sandbox.says(
        "edit hud.swf hud --move 1,0 --in-place --patch missing/p.toml",
        1,
        &["p.toml: cannot write it"],
    );
    assert_eq!(sandbox.read("hud.swf"), HUD);

    sandbox.says("edit hud.swf hud --move 1,0 --in-place", 0, &["hud.swf.bak"]);
    sandbox.says("edit hud.swf hud --move 1,0 -o ./hud.swf", 0, &["hud.swf.bak2"]);
    assert_eq!(sandbox.read("hud.swf.bak"), HUD);
    assert_eq!(sandbox.column("tree hud.swf hud -d 0", "world_x"), json!([2.0]));
}

#[test]
fn no_other_command_writes_over_its_input() {
    let sandbox = Sandbox::new().with("hud.svg", HUD).with("out/timeline.json", HUD);
    sandbox.says("draw hud.svg -o hud.svg", 1, &["would be lost"]);
    sandbox.says("export out/timeline.json --to json -o out", 1, &["timeline.json"]);
    sandbox.says("view hud.swf --no-open --patch hud.swf", 1, &["would be lost"]);
    for file in ["hud.swf", "hud.svg", "out/timeline.json"] {
        assert_eq!(sandbox.read(file), HUD);
    }
}

#[test]
fn a_patch_and_a_movie_do_not_replace_each_other() {
    let sandbox = Sandbox::new().with("other.swf", HUD).with("p.toml", "mine");
    sandbox.says("edit hud.swf hud --move 1,0 --patch other.swf", 1, &["it is a movie"]);
    sandbox.says("diff hud.swf hud.swf -o other.swf", 1, &["it is a movie"]);
    sandbox.says("edit hud.swf hud --move 1,0 -o p.toml", 2, &["a name for a patch"]);
    assert_eq!((sandbox.read("other.swf"), sandbox.read("p.toml")), (HUD.into(), b"mine".into()));
}

#[test]
fn a_read_only_file_is_left_alone() {
    let sandbox = Sandbox::new();
    let mut permissions = std::fs::metadata(sandbox.path("hud.swf")).unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(sandbox.path("hud.swf"), permissions).unwrap();
    sandbox.says("edit hud.swf hud --move 1,0 --in-place", 1, &["hud.swf", "read-only"]);
    assert_eq!(sandbox.read("hud.swf"), HUD);
}

#[cfg(unix)]
mod unix {
    use std::fs;
    use std::os::unix::fs::{MetadataExt, PermissionsExt};
    use std::os::unix::process::CommandExt;
    use std::process::{Command, Output};

    use super::*;

    const WRITERS: [&str; 4] = [
        "edit hud.swf hud --move 1,0 --in-place",
        "edit hud.swf hud --move 1,0 -o old.svg",
        "stage hud.swf --scale 2 --in-place",
        "draw hud.swf -o old.svg",
    ];

    /// Runs the command with files limited to 512 bytes. The system kills a process that writes more,
    /// unless `prelude` ignores the signal. Then the write fails, as it does on a full disk.
    fn run_with_file_size_limit(prelude: &str, arguments: &str) -> (Sandbox, Output) {
        let sandbox = Sandbox::new().with("old.svg", "old");
        let script = format!("{prelude} ulimit -c 0; ulimit -f 1; exec \"$0\" {arguments}");
        let output = Command::new("sh")
            .args(["-c", &script, env!("CARGO_BIN_EXE_swfgeom")])
            .current_dir(sandbox.path(""))
            .output()
            .unwrap();
        assert_eq!((sandbox.read("hud.swf"), sandbox.read("old.svg")), (HUD.into(), b"old".into()));
        (sandbox, output)
    }

    #[test]
    fn a_full_disk_leaves_the_old_files_and_no_others() {
        for arguments in WRITERS {
            let (sandbox, output) = run_with_file_size_limit("trap '' XFSZ;", arguments);
            assert_eq!(output.status.code(), Some(1));
            assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write it"));
            assert_eq!(fs::read_dir(sandbox.path("")).unwrap().count(), 2);
        }
    }

    #[test]
    fn a_kill_in_the_middle_of_a_write_leaves_the_old_files() {
        for arguments in WRITERS {
            assert_eq!(
                run_with_file_size_limit("", arguments).1.status.code(),
                None,
                "{arguments}"
            );
        }
    }

    #[test]
    fn a_read_only_folder_is_an_error() {
        const NOBODY: u32 = 65534;
        let sandbox = Sandbox::new().with("game/hud.swf", HUD);
        let set_mode = |name, mode| {
            fs::set_permissions(sandbox.path(name), fs::Permissions::from_mode(mode)).unwrap()
        };
        // The superuser can write anywhere, so in that case the command runs as another user.
        let is_superuser = fs::metadata(sandbox.path("")).unwrap().uid() == 0;
        assert!(
            Command::new("cp")
                .arg(env!("CARGO_BIN_EXE_swfgeom"))
                .arg(sandbox.path(""))
                .status()
                .unwrap()
                .success()
        );
        for (name, mode) in
            [("", 0o755), ("swfgeom", 0o755), ("game/hud.swf", 0o666), ("game", 0o555)]
        {
            set_mode(name, mode);
        }
        for (arguments, message) in [
            ("edit game/hud.swf hud --move 1,0 --in-place", "hud.swf: cannot write it"),
            ("export game/hud.swf --to json -o game/out", "game/out"),
        ] {
            let mut command = Command::new("./swfgeom");
            if is_superuser {
                command.uid(NOBODY);
            }
            let output =
                command.args(arguments.split(' ')).current_dir(sandbox.path("")).output().unwrap();
            let said = String::from_utf8_lossy(&output.stderr);
            assert!(output.status.code() == Some(1) && said.contains(message), "{said}");
        }
        assert_eq!(sandbox.read("game/hud.swf"), HUD);
        set_mode("game", 0o755);
    }
}
