//! Patches as people save and paste them, and changing their text.

use proptest::prelude::*;
use swfgeom::edit::{Action, Change, Patch, PatchFile, Was};
use swfgeom::geom::{Bounds, Matrix};
use swfgeom::scene::{Path, Step};

use crate::support::seeded;

fn moving(path: &str, dx: f64, dy: f64) -> Change {
    Change::new(path.parse().unwrap(), Action::Transform(Matrix::translate(dx, dy)))
}

/// Parses a patch whose only change has these keys.
fn change(keys: &str) -> Change {
    let patch: Patch = format!("version = 1\n[[change]]\n{keys}\n").parse().expect(keys);
    let mut change = patch.changes[0].clone();
    change.line = None;
    change
}

fn step_names(path_value: &str) -> Vec<String> {
    let path = change(&format!("path = {path_value}\nhide = true")).path;
    path.steps.into_iter().map(|step| step.name.unwrap()).collect()
}

const COMMENTED: &str = "\
# <1> top
version = 1

# <2> above
[[change]] # <3> header
  path = 'a#b'   # <4> path
  move = [ # <5> opening
    1,
    # <6> inside
    2,
  ]

[[change]]
path = \"c\"
transform = \"\"\"
scale(2)
\"\"\"
was = [1, 0, 0, 1,
  0, 0]";

const INLINE: &str = "\
change = [ # <1>
  { path = \"a\", hide = true }, # <2>
  # <3>
  { path = \"b\", move = [.5, −1] } ]
version = 1 # <4>";

#[test]
fn removing_a_change_keeps_every_comment() {
    let mut file: PatchFile = COMMENTED.parse().unwrap();
    assert_eq!(file.remove(2), None);
    assert_eq!(file.remove(1).unwrap().path.to_string(), "c");
    file.remove(0);
    assert_eq!(
        file.to_string(),
        "# <1> top\nversion = 1\n\n# <2> above\n# <3> header\n  # <4> path\n  # <5> opening\n    \
         # <6> inside\n"
    );
}

#[test]
fn replacing_a_change_rewrites_only_the_keys_that_differ() {
    let mut file: PatchFile = COMMENTED.parse().unwrap();
    let mut new = moving("a#b", 3.0, 4.0);
    new.frames = Some(2..=5);
    file.replace(0, new);
    let old = "[ # <5> opening\n    1,\n    # <6> inside\n    2,\n  ]";
    let new = "[3, 4] # <5> opening\n    # <6> inside\n  frames = [2, 5]";
    assert_eq!(file.to_string(), COMMENTED.replace(old, new));
}

#[test]
fn removing_an_appended_change_restores_the_file() {
    let mut file = PatchFile::default().with_name("mine.toml".into());
    file.append(&[moving("a", 1.0, 2.0)]);
    file.remove(0);
    assert_eq!(file.to_bytes(), b"format = \"swfgeom-patch\"\nversion = 1\n");
    assert_eq!(file.patch().name.as_deref(), Some("mine.toml"));
}

#[test]
fn changes_are_appended_inside_a_code_fence_and_before_padding() {
    let mut file: PatchFile = "```toml\rversion = 1\r```\r\u{1a}".parse().unwrap();
    file.append(&[moving("a", 1.0, 2.0)]);
    assert_eq!(
        file.to_string(),
        "```toml\rversion = 1\r\r[[change]]\rpath = \"a\"\rmove = [1, 2]\r```\r\u{1a}"
    );
}

#[test]
fn an_ansi_file_keeps_its_bytes_and_escapes_new_names() {
    // The comment is Shift JIS, in which the second byte of a character can be a backslash.
    let original = b"version = 1#\x95\x5c\x8e\xa6\n";
    let mut file = PatchFile::from_bytes(original).unwrap();
    file.append(&[moving("é😀", 1.0, 2.0)]);
    let appended = b"\n[[change]]\npath = \"\\u00E9\\U0001F600\"\nmove = [1, 2]\n";
    assert_eq!(file.to_bytes(), [&original[..], appended].concat());
}

#[test]
fn typographic_characters_outside_names_are_read_as_plain_ones() {
    for keys in [
        "path = \"a\"\nmove = [−10, 0.5]",
        "path = \"a\"\nmove = [–10., .5]",
        "path = “a” # “why”\nmove = [—10, +.5]",
        "path = „a“\nmove = [-1\u{200b}0, 5e‐1]",
        "path = \"a”\ntransform = ‘translate(-10, .5)’",
        "\u{a0}\u{a0}path\u{a0}=\u{202f}'a'\u{200b}\n\u{feff}move\u{3000}= [-10,\u{2009}0.5]",
    ] {
        assert_eq!(change(keys), moving("a", -10.0, 0.5), "{keys}");
    }
    for alpha in [".5", "50%", "50 %", "\"50%\"", "50.0%"] {
        assert_eq!(change(&format!("path = 'a'\nalpha = {alpha}")).action, Action::Alpha(0.5));
    }
}

#[test]
fn names_keep_their_typographic_characters() {
    assert_eq!(step_names("\"“a” – b\u{a0}.5 50% #1\""), ["“a” – b\u{a0}.5 50% #1"]);
    assert_eq!(step_names("‘Bob’s’"), ["Bob’s"]);
    assert_eq!(step_names("'''it's “x”'''"), ["it's “x”"]);
}

#[test]
fn a_backslash_before_a_letter_separates_steps() {
    for name in ["health", "bar", "text", "name", "root", "ui", "xp", "_mc", "Énergie"] {
        for value in
            [format!(r#""hud\{name}""#), format!(r#""hud\\{name}""#), format!(r"'hud\{name}'")]
        {
            assert_eq!(step_names(&value), ["hud", name], "{value}");
        }
    }
}

#[test]
fn escapes_in_a_path_keep_their_meaning() {
    for (value, name) in [
        (r"'left\/right'", "left/right"),
        (r#""left\\/right""#, "left/right"),
        (r#""left\/right""#, "left/right"),
        (r"'a\\b'", r"a\b"),
        (r#""a\\\\b""#, r"a\b"),
        (r"'\-a\u{1b}'", "-a\u{1b}"),
        (r#""\u00e9\"\xe9""#, "é\"é"),
    ] {
        assert_eq!(step_names(value), [name], "{value}");
    }
}

#[test]
fn errors_in_a_pasted_patch_name_the_line_and_the_cause() {
    for (line, cause) in [
        ("alpha = 150%", "0 to 1"),
        ("alpha = -5%", "0 to 1"),
        ("move = [50%, 0]", "percentage"),
        ("alpha = 0,5", "comma"),
        ("alpha = '0.5'", "without quotes"),
        ("alpha = ''", "expected a number"),
        ("transform = scale(2)", "in quotes"),
        ("transform = &quot;scale(2)&quot;", "HTML"),
        ("`hide = true`", "backticks"),
        ("Then save the file.", "must start with `#`"),
        ("move = [1，2]", "U+FF0C"),
    ] {
        let text = format!("```toml\r\nversion = “1”\r\n[[change]]\r\npath = “a”\r\n{line}\r\n```");
        let error = text.parse::<Patch>().unwrap_err();
        assert!(error.line == 5 && error.cause.contains(cause), "{line}: {error}");
    }
}

#[derive(Clone, Debug)]
enum Edit {
    Append(Vec<Change>),
    Remove(usize),
    Replace(usize, Change),
}

fn any_change() -> impl Strategy<Value = Change> {
    let action = prop_oneof![
        (-1e3..1e3, -1e3..1e3).prop_map(|(dx, dy)| Action::Transform(Matrix::translate(dx, dy))),
        prop::array::uniform6(-9.0..9.0).prop_map(|terms| Action::Transform(Matrix::new(terms))),
        (0.0..=1.0).prop_map(Action::Alpha),
        Just(Action::Alpha(0.0)),
        Just(Action::Stage(Bounds::from_pixels([0.0, 0.0, 8.0, 6.5]).unwrap())),
    ];
    let name = "[abnu{#\"'\\\\/ “”’−\u{a0}\u{200b}é😀\n\t.5%=`]{1,6}";
    (name, action, any::<bool>()).prop_map(|(name, action, has_all_keys)| {
        let mut change = Change::new(Path::default(), action);
        if !matches!(action, Action::Stage(_)) {
            change.path.steps.push(Step::named(name));
        }
        if has_all_keys {
            change.frames = Some(2..=7);
            change.at = Some(3);
            change.was = matches!(action, Action::Alpha(_)).then_some(Was::Alpha(77));
        }
        change
    })
}

fn any_edit() -> impl Strategy<Value = Edit> {
    prop_oneof![
        prop::collection::vec(any_change(), 0..3).prop_map(Edit::Append),
        (0..3usize).prop_map(Edit::Remove),
        (0..3usize, any_change()).prop_map(|(index, change)| Edit::Replace(index, change)),
    ]
}

/// Encoders for UTF-8, Latin-1 and UTF-16. Latin-1 has no minus sign, so that becomes a hyphen.
const ENCODERS: [fn(&str) -> Vec<u8>; 4] = [
    |text| text.into(),
    |text| text.replace('\u{feff}', "").chars().map(|c| u8::try_from(c).unwrap_or(b'-')).collect(),
    |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
];

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn an_edited_file_parses_to_the_same_changes_and_keeps_its_comments(
        body in prop::sample::select(&[COMMENTED, INLINE, "\nversion=1", "version=1\nchange=[]"]),
        start in prop::sample::select(&["", "\u{feff}", "```toml\n"]),
        end in prop::sample::select(&["", "\n", "\n ", "\n```", "\n```\n\n", "\n\0\0", "\u{1a}"]),
        line_ending in prop::sample::select(&["\n", "\r\n", "\r"]),
        encode in prop::sample::select(&ENCODERS),
        edits in prop::collection::vec(any_edit(), 1..6),
    ) {
        let text = format!("{start}{body}{end}").replace('\n', line_ending).replace('>', "é>");
        let original = encode(&text);
        let mut file = PatchFile::from_bytes(&original).unwrap();
        prop_assert_eq!(file.to_bytes(), original);

        let mut expected = file.patch().changes.clone();
        for edit in edits {
            match edit {
                Edit::Append(changes) => {
                    file.append(&changes);
                    expected.extend(changes);
                }
                Edit::Remove(index) if index < expected.len() => {
                    file.remove(index);
                    expected.remove(index);
                }
                Edit::Replace(index, change) if index < expected.len() => {
                    file.replace(index, change.clone());
                    expected[index] = change;
                }
                _ => continue,
            }
            let parsed = Patch::from_bytes(&file.to_bytes()).unwrap_or_else(|error| panic!("{error}: {file:?}"));
            prop_assert_eq!(&parsed, file.patch());
            prop_assert_eq!(parsed.to_string(), Patch::from(expected.clone()).to_string());
        }

        let bytes = file.to_bytes();
        for number in 1..=body.matches('<').count() {
            let comment = encode(&format!("# <{number}é>"));
            prop_assert_eq!(bytes.windows(comment.len()).filter(|part| *part == comment).count(), 1);
        }
        let text = file.to_string();
        prop_assert!(!text.replace(line_ending, "").contains(['\r', '\n']), "{text:?}");
    }
}
