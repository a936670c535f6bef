//! Runs the command in a temporary folder.

use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde_json::Value;

/// A temporary folder that starts with the example movie in it, as `hud.swf`.
pub struct Sandbox(tempfile::TempDir);

/// The result of a command. `code` is -1 if a signal ended it.
pub struct Outcome {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap()).with("hud.swf", super::HUD)
    }

    /// Adds a file, and creates its folder if needed.
    pub fn with(self, name: &str, bytes: impl AsRef<[u8]>) -> Self {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    /// Prepares the command, splitting the arguments as a shell would.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_swfgeom"));
        command
            .args(shlex::split(arguments).unwrap())
            .current_dir(self.0.path())
            .stdin(Stdio::null());
        command.env_remove("CLICOLOR_FORCE");
        command
    }

    /// Runs the command, whether it succeeds or not.
    pub fn run(&self, arguments: &str) -> Outcome {
        let output = self.command(arguments).output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Outcome {
            code: output.status.code().unwrap_or(-1),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }

    /// Runs the command, and asserts that it succeeds.
    #[track_caller]
    pub fn ok(&self, arguments: &str) -> Outcome {
        let outcome = self.run(arguments);
        assert_eq!(outcome.code, 0, "{arguments}: {}", outcome.stderr);
        outcome
    }

    /// Runs the command, and asserts its exit code and that standard error has all of `words`.
    #[track_caller]
    pub fn says(&self, arguments: &str, code: i32, words: &[&str]) {
        let outcome = self.run(arguments);
        assert_eq!(outcome.code, code, "{arguments}: {}", outcome.stderr);
        for word in words {
            assert!(
                outcome.stderr.contains(word),
                "{arguments}: no `{word}` in: {}",
                outcome.stderr
            );
        }
    }

    /// Runs the command with `--format json`, and parses its output.
    #[track_caller]
    pub fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.ok(&format!("{arguments} --format json")).stdout).unwrap()
    }

    /// Runs the command, and returns one field of every row as a JSON array.
    #[track_caller]
    pub fn column(&self, arguments: &str, field: &str) -> Value {
        self.json(arguments).as_array().unwrap().iter().map(|row| row[field].clone()).collect()
    }
}
