//! Runs the commands that the README and the manual show, and compares what they print.
//!
//! In a `console` block, a line that starts with `$ ` is a command and the lines under it are its
//! output, where `...` stands for the rest. A command with nothing under it only has to succeed.
//! A `toml` block that opens with `# NAME` is a file. The commands of a page share one folder.
//! `BLESS=1 cargo test manual` rewrites the output in the pages.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::HUD;
use crate::support::run::Sandbox;

/// Returns the README and the pages of the manual.
pub fn pages() -> Vec<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let docs = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .chain([root.join("README.md")])
        .collect()
}

/// Runs one command of a page, and returns its standard output followed by its standard error.
fn output_of(sandbox: &Sandbox, command: &str) -> String {
    let command = command.split("  # ").next().unwrap();
    if let Some(file) = command.strip_prefix("cat ") {
        return String::from_utf8(sandbox.read(file)).unwrap();
    }
    let arguments = command
        .strip_prefix("swfgeom ")
        .or(command.strip_prefix("cargo run --release -- "))
        .expect(command);
    let outcome = sandbox.run(arguments.split(" > ").next().unwrap());
    assert_eq!(
        outcome.code != 0,
        outcome.stderr.starts_with("error: "),
        "{command}: {}",
        outcome.stderr
    );
    outcome.stdout + &outcome.stderr
}

/// Runs the commands of a `console` block, and returns the block with their actual output.
fn replay(sandbox: &Sandbox, block: &str) -> String {
    let mut replayed = String::new();
    for entry in format!("\n{block}").split("\n$ ").skip(1) {
        let (command, shown) = entry.trim_end().split_once('\n').unwrap_or((entry.trim_end(), ""));
        let output = output_of(sandbox, command);
        assert_eq!(
            output.starts_with("error: "),
            shown.starts_with("error: "),
            "{command}: {output}"
        );
        let is_truncated = shown.ends_with("...");
        let max_lines = if shown.is_empty() {
            0
        } else if is_truncated {
            shown.lines().count() - 1
        } else {
            usize::MAX
        };
        replayed += &format!("$ {command}\n");
        for line in output.trim_end().lines().take(max_lines) {
            replayed += &format!("{line}\n");
        }
        if is_truncated {
            replayed += "...\n";
        }
    }
    replayed
}

#[test]
fn the_commands_in_the_manual_print_what_it_says() {
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let mut sandbox = Sandbox::new().with("examples/hud.swf", HUD);
        let mut parts: Vec<String> = text.split("```").map(Into::into).collect();
        // Every second part is the inside of a code block.
        for part in parts.iter_mut().skip(1).step_by(2) {
            if let Some(block) = part.strip_prefix("console\n") {
                *part = format!("console\n{}", replay(&sandbox, block));
            } else if let Some((name, content)) =
                part.strip_prefix("toml\n# ").and_then(|file| file.split_once('\n'))
            {
                sandbox = sandbox.with(name, content);
            }
        }
        let replayed = parts.join("```");
        if std::env::var_os("BLESS").is_some() {
            fs::write(&page, replayed).unwrap();
        } else {
            for (actual, shown) in replayed.lines().zip(text.lines()) {
                assert_eq!(actual, shown, "{}", page.display());
            }
            assert_eq!(replayed.len(), text.len(), "{}", page.display());
        }
    }
}

#[test]
fn the_links_in_the_manual_lead_somewhere() {
    for page in pages() {
        for link in fs::read_to_string(&page).unwrap().split("](").skip(1) {
            let target = link.split([')', '#']).next().unwrap();
            assert!(
                target.starts_with("http") || page.parent().unwrap().join(target).exists(),
                "{}: {target}",
                page.display()
            );
        }
    }
}
