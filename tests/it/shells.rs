//! The commands in the help, the manual and the hints work in a Unix shell, cmd.exe, PowerShell and
//! a batch file.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::manual::pages;
use crate::support::build::{label, movie, place, shape, show, sprite};
use crate::support::run::Sandbox;

/// Returns the first character of a command that some shell would not pass on as it is.
fn fault_in(command: &str) -> Option<char> {
    const NEVER: &str = "%$`!“”„";
    const ONLY_IN_QUOTES: &str = "',@&^;(){}<>|#\\‘’";
    let mut is_quoted = false;
    let mut previous = ' ';
    for character in command.chars() {
        let is_fault = match character {
            '"' | '\\' if previous == '\\' => true,
            '"' => {
                is_quoted = !is_quoted;
                false
            }
            _ => NEVER.contains(character) || !is_quoted && ONLY_IN_QUOTES.contains(character),
        };
        if is_fault {
            return Some(character);
        }
        previous = character;
    }
    is_quoted.then_some('"')
}

/// Returns the commands that a text shows, on lines of their own or between backticks.
fn commands_in(text: &str) -> Vec<String> {
    let mut commands = Vec::new();
    for line in text.lines() {
        let is_example = line.starts_with("  swfgeom ") || line.starts_with("$ swfgeom ");
        if is_example {
            // What follows two spaces is a description.
            commands.extend(line[2..].split("  ").next());
        } else {
            commands.extend(line.split('`').skip(1).step_by(2));
        }
    }
    for block in text.split("```sh\n").skip(1) {
        commands.extend(block.lines().take_while(|line| *line != "```"));
    }
    commands.retain(|command| command.starts_with("swfgeom "));
    // Redirections and pipes are meant for the shell.
    let before = |command: &str, operator| command.split(operator).next().unwrap().to_owned();
    commands.iter().map(|command| before(&before(command, " > "), " | ")).collect()
}

/// Returns the help of the program and of each of its commands.
fn help_texts(sandbox: &Sandbox) -> Vec<String> {
    let overview = sandbox.ok("--help").stdout;
    let list = overview.split("Commands:\n").nth(1).unwrap().split("\n\n").next().unwrap();
    let mut texts = Vec::new();
    for line in list.lines().filter(|line| !line.starts_with("   ")) {
        let name = line.split_whitespace().next().unwrap();
        texts.push(sandbox.ok(&format!("help {name}")).stdout);
    }
    texts.push(overview);
    texts
}

/// Runs a line as a batch file on Windows, and as a script of `sh` elsewhere. Returns its output.
#[track_caller]
fn run_in_shell(sandbox: &Sandbox, line: &str) -> String {
    let (shell, flags, script, text): (_, &[&str], _, _) = if cfg!(windows) {
        ("cmd", &["/d", "/v:on", "/c"], "script.bat", format!("@{line}\r\n"))
    } else {
        ("sh", &[], "script.sh", format!("{line}\n"))
    };
    fs::write(sandbox.path(script), text).unwrap();
    let mut folders = vec![Path::new(env!("CARGO_BIN_EXE_swfgeom")).parent().unwrap().into()];
    folders.extend(std::env::split_paths(&std::env::var_os("PATH").unwrap()));
    let mut command = Command::new(shell);
    command.args(flags).arg(script).current_dir(sandbox.path("")).stdin(Stdio::null());
    let output = command.env("PATH", std::env::join_paths(folders).unwrap()).output().unwrap();
    assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn the_scan_finds_each_kind_of_fault() {
    let faulty = ["'a*'", "40,0", "50%", "@3", "a^b", "a&b", r#""a!""#, r#""$a""#, r#""a\""#];
    for word in faulty {
        assert!(fault_in(&format!("swfgeom tree {word}")).is_some(), "{word}");
    }
    assert_eq!(fault_in(r#"swfgeom edit a.swf "@3/a&b" --move "40,0""#), None);
}

#[test]
fn every_command_in_the_help_and_the_manual_suits_every_shell() {
    let mut texts = help_texts(&Sandbox::new());
    for page in pages().iter().filter(|page| !page.ends_with("README.md")) {
        texts.push(fs::read_to_string(page).unwrap());
    }
    let commands: Vec<String> = texts.iter().flat_map(|text| commands_in(text)).collect();
    assert!(commands.len() > 100, "only {} commands were found", commands.len());
    let faulty: Vec<_> = commands.iter().filter(|command| fault_in(command).is_some()).collect();
    assert!(faulty.is_empty(), "{faulty:#?}");
}

#[test]
fn the_quoted_examples_of_the_help_give_the_same_result_through_a_shell() {
    let mut count = 0;
    for text in help_texts(&Sandbox::new()) {
        for command in commands_in(&text).iter().filter(|command| command.contains('"')) {
            let sandbox = || Sandbox::new().with("interface/hud.swf", crate::support::HUD);
            let direct = sandbox().ok(command.strip_prefix("swfgeom ").unwrap()).stdout;
            assert_eq!(run_in_shell(&sandbox(), command), direct, "{command}");
            count += 1;
        }
    }
    assert!(count > 10, "only {count} examples were found");
}

#[test]
fn names_and_labels_in_a_pasted_row_stay_text() {
    let names =
        ["$(exit) `exit`", "%PATH% !PATH!", "a\"&exit 1&\"b", "^a,b;c'", r"a\\b\", "-“a”\n", "12"];
    for name in names {
        // The object is only there at a label of the main timeline, and at one of its parent.
        let object = place(1, 1).name(format!("target{name}")).tag();
        let clip = sprite(2, &[show(), label(name), object, show()]);
        let parent = place(1, 2).name(name).tag();
        let bytes = movie(&[shape(1, [0, 0, 200, 200]), clip, show(), label(name), parent, show()]);
        let sandbox = Sandbox::new().with("m.swf", bytes);

        let table = sandbox.ok("find m.swf target").stdout;
        let row = table.lines().last().unwrap().rsplit("  ").next().unwrap();
        assert_eq!(fault_in(row), None, "{row}");
        let rows = run_in_shell(&sandbox, &format!("swfgeom tree m.swf --format json {row}"));
        let rows: Value = serde_json::from_str(&rows).unwrap();
        assert_eq!(rows[0]["name"], json!(format!("target{name}")), "{row}");
    }
}

#[test]
fn a_label_may_be_written_with_escapes() {
    let object = place(1, 1).name("box").tag();
    let clip = sprite(2, &[show(), label("$5%"), object, show()]);
    let parent = place(1, 2).name("clip").tag();
    let bytes = movie(&[shape(1, [0, 0, 200, 200]), clip, show(), label("$5%"), parent, show()]);
    let sandbox = Sandbox::new().with("m.swf", bytes);
    for label in [r"\u{24}5\u{25}", "$5%"] {
        let command = format!("tree m.swf --frame '{label}' --goto 'clip={label}'");
        assert_eq!(sandbox.column(&command, "name"), json!(["clip", "box"]));
        sandbox.ok(&format!("tree m.swf --frames '{label}-'"));
        sandbox.ok(&format!("tree m.swf --label '{label}'"));
    }
}

#[test]
fn the_comment_of_a_pasted_row_is_ignored() {
    let sandbox = Sandbox::new();
    let pasted = "swfgeom tree hud.swf hud/health  # does not show, even with --reveal";
    let plain = sandbox.ok("tree hud.swf hud/health").stdout;
    assert_eq!(run_in_shell(&sandbox, pasted), plain);
    assert_eq!(sandbox.ok(&pasted["swfgeom ".len()..].replace('#', "'#'")).stdout, plain);
    sandbox.says("find hud.swf '#'", 0, &["no name or text has `#`"]);
}
