//! The patch that `swfgeom view` leaves when it is ended with unsaved edits.
#![cfg(unix)]

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use crate::support::run::Sandbox;

const MOVE: &str = r#"{"type": "edit", "path": "hud/health", "edit": {"move": [40, 0]}}"#;
const SAVE_PATCH: &str = r#"{"type": "save-patch"}"#;
const SAVE_MOVIE: &str = r#"{"type": "save-movie"}"#;
const UNDO: &str = r#"{"type": "undo"}"#;
const SIGINT: i32 = 2;
const SIGTERM: i32 = 15;

/// Starts the viewer, sends it requests and then a signal, and returns its standard error.
fn interrupt(mut viewer: Command, requests: &[&str], signal: i32) -> String {
    let mut server = viewer.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let address = BufReader::new(server.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let (host, token) = address.strip_prefix("http://").unwrap().split_once('/').unwrap();
    let mut statuses = Vec::new();
    for body in requests {
        let mut stream = TcpStream::connect(host).unwrap();
        let head = format!("POST /{token}api/request HTTP/1.1\r\nHost: {host}");
        write!(stream, "{head}\r\nContent-Length: {}\r\n\r\n{body}", body.len()).unwrap();
        let mut response = Vec::new();
        stream.read_to_end(&mut response).unwrap();
        statuses.push(response.starts_with(b"HTTP/1.1 200"));
    }
    let kill = format!("kill -{signal} {}", server.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    let output = server.wait_with_output().unwrap();
    assert!(!statuses.contains(&false), "a request failed");
    assert_eq!(output.status.signal(), Some(signal));
    String::from_utf8(output.stderr).unwrap()
}

#[test]
fn a_signal_keeps_unsaved_edits_and_replaces_no_file() {
    let sandbox = Sandbox::new().with("hud-recovered.toml", "# mine");
    sandbox.ok("edit hud.swf hud/health --move 40,0 -o wanted.swf");
    for (signal, patch) in [(SIGINT, "hud-recovered-2.toml"), (SIGTERM, "hud-recovered-3.toml")] {
        let notes = interrupt(sandbox.command("view hud.swf --no-open"), &[MOVE], signal);
        assert!(notes.contains(&format!("swfgeom view hud.swf --patch {patch}\n")), "{notes}");
        sandbox.ok(&format!("apply hud.swf {patch} -o got.swf"));
        assert_eq!(sandbox.read("got.swf"), sandbox.read("wanted.swf"));
    }
    assert_eq!(sandbox.read("hud-recovered.toml"), b"# mine");
}

#[test]
fn nothing_is_written_without_unsaved_edits() {
    let sandbox = Sandbox::new();
    let cases: [(&str, &[&str]); 5] = [
        ("", &[]),
        ("", &[MOVE, UNDO]),
        ("", &[MOVE, SAVE_PATCH]),
        ("--patch mod.toml", &[MOVE, SAVE_PATCH]),
        ("--patch mod.toml", &[]),
    ];
    for (flags, requests) in cases {
        interrupt(sandbox.command(&format!("view hud.swf --no-open {flags}")), requests, SIGINT);
        assert!(!sandbox.path("hud-recovered.toml").exists(), "{flags} {requests:?}");
    }
}

#[test]
fn a_replaced_movie_is_continued_from_its_backup() {
    let sandbox = Sandbox::new();
    let viewer = sandbox.command("view hud.swf --no-open -o hud.swf");
    let notes = interrupt(viewer, &[MOVE, SAVE_MOVIE, MOVE], SIGINT);
    assert!(notes.contains("swfgeom view hud.swf.bak --patch hud-recovered.toml"), "{notes}");
    assert!(sandbox.ok("apply hud.swf.bak hud-recovered.toml -n").stdout.contains("moved 80, 0"));
}

#[test]
fn the_temporary_folder_is_used_if_the_movies_folder_cannot_be_written() {
    let sandbox = Sandbox::new();
    fs::create_dir(sandbox.path("temp")).unwrap();
    // Permissions do not stop the superuser, but nobody can create a file beside a descriptor.
    let mut viewer = sandbox.command("view /dev/fd/0 --no-open");
    viewer.stdin(fs::File::open(sandbox.path("hud.swf")).unwrap());
    viewer.env("TMPDIR", sandbox.path("temp"));
    let notes = interrupt(viewer, &[MOVE], SIGINT);
    assert!(notes.contains("temp/0-recovered.toml"), "{notes}");
    assert!(sandbox.ok("apply hud.swf temp/0-recovered.toml -n").stdout.contains("moved 40, 0"));
}
