//! Text fields and sound cues.

use serde_json::json;

use super::timeline;
use crate::drawing::HAS_FILTERS;
use crate::drawing::framing::glow;
use crate::support::build::*;
use crate::support::run::Sandbox;

const DEFINE_SOUND: u16 = 14;
const START_SOUND: u16 = 15;
const DEFINE_BUTTON_SOUND: u16 = 17;
const SOUND_STREAM_BLOCK: u16 = 19;
const DEFINE_EDIT_TEXT: u16 = 37;
const SOUND_STREAM_HEAD_2: u16 = 45;
const START_SOUND_2: u16 = 89;

// The flags of a SOUNDINFO record.
const HAS_IN_POINT: u8 = 0x01;
const HAS_LOOPS: u8 = 0x04;
const NO_MULTIPLE: u8 = 0x10;
const STOP: u8 = 0x20;

const HTML: &str = r##"<p align="center"><font face="Lato" size="30" color="#00ff80"><b>"A" &amp; B</b></font></p>"##;

/// Returns a movie with every kind of sound cue, and with an HTML field that has a glow.
pub fn noisy_movie() -> Bytes {
    const MONO_MP3_AT_22050_HZ: u8 = 0x2a;
    const HAS_TEXT_AND_WRAPS: u8 = 0xc0;
    const IS_HTML: u8 = 0x02;
    let sound = [words(&[5]), vec![MONO_MP3_AT_22050_HZ], 11025u32.to_le_bytes().into()].concat();
    let flags = vec![HAS_TEXT_AND_WRAPS, IS_HTML];
    let field = [words(&[4]), rect([0, 0, 4000, 800]), flags, string("score"), string(HTML)];
    let head = tag(SOUND_STREAM_HEAD_2, &[0; 4]);
    let block = tag(SOUND_STREAM_BLOCK, &[0; 8]);
    let looped = [words(&[5]), vec![HAS_IN_POINT | HAS_LOOPS], vec![9; 4], words(&[3])].concat();
    movie(&[
        shape(1, [0, 0, 200, 200]),
        button(2, &[(0x0f, 1, 1, [ONE, 0, 0, ONE, 0, 0])], &[]),
        sprite(3, &[head.clone(), show()]),
        tag(DEFINE_EDIT_TEXT, &field.concat()),
        tag(DEFINE_SOUND, &sound),
        export(5, "Step"),
        // Only the change from over to down has a sound.
        tag(DEFINE_BUTTON_SOUND, &[words(&[2, 0, 0, 5]), vec![0], words(&[0])].concat()),
        place(1, 4).name("total").with(HAS_FILTERS, glow()).tag(),
        head,
        tag(START_SOUND, &looped),
        show(),
        block.clone(),
        tag(START_SOUND_2, &[string("Step"), vec![NO_MULTIPLE]].concat()),
        show(),
        block,
        tag(START_SOUND, &[words(&[5]), vec![STOP]].concat()),
        tag(START_SOUND, &[5]),
        show(),
    ])
}

#[test]
fn every_kind_of_sound_leaves_a_cue() {
    let sandbox = Sandbox::new().with("m.swf", noisy_movie());
    let symbols = &timeline(&sandbox, "m.swf")["symbols"];
    let cues = |id: &str| -> Vec<_> {
        let fields = ["frame", "sync", "name", "id", "loops", "last_frame", "from_frame"];
        let cues = symbols[id]["sounds"].as_array().unwrap();
        cues.iter().map(|cue| json!(fields.map(|field| &cue[field]))).collect()
    };
    let main = [
        json!([1, "event", "Step", 5, 3, null, null]),
        json!([2, "stream", null, null, 1, 3, null]),
        json!([2, "start", "Step", 5, 1, null, null]),
        json!([3, "stop", "Step", 5, 1, null, null]),
    ];
    assert_eq!(cues("0"), main);
    assert_eq!(cues("2"), [json!([3, "event", "Step", 5, 1, null, 2])]);
    assert!(cues("3").is_empty());
    for target in ["json", "godot"] {
        let export = format!("export m.swf --to {target} -o {target}");
        sandbox.says(&export, 0, &["warning: not in the export:", "the audio of sounds"]);
        assert!(!sandbox.ok(&format!("{export} 3:")).stderr.contains("sound"));
    }
}

#[test]
fn info_lists_sounds_and_their_cues() {
    let sandbox = Sandbox::new().with("m.swf", noisy_movie());
    let table = sandbox.ok("info m.swf").stdout;
    for text in ["Step (1), stream (2-3), Step (2), stop Step (3)", "mp3, 22050 Hz, mono"] {
        assert!(table.contains(text), "{table}");
    }
    let info = &sandbox.json("info m.swf")[0];
    let sound = json!({"id": 5, "name": "Step", "codec": "mp3", "sample_rate": 22050, "stereo": false, "seconds": 0.5});
    assert_eq!(info["sounds"], json!([sound]));
    assert_eq!(info["symbols"][1]["sound_cues"][0]["frame"], 3);
}

#[test]
fn a_field_has_the_format_of_its_first_character() {
    let export = timeline(&Sandbox::new().with("m.swf", noisy_movie()), "m.swf");
    let want = json!({"text": "\"A\" & B", "html": HTML, "font": "Lato", "size": 30.0, "color": "#00ff80", "bold": true, "align": "center", "variable": "score", "word_wrap": true});
    for (field, value) in want.as_object().unwrap() {
        assert_eq!(&export["symbols"]["4"]["text"][field], value, "{field}");
    }
    assert!(export["symbols"]["1"]["text"].is_null());
}

#[test]
fn a_label_is_never_hidden_by_a_baked_picture() {
    let sandbox = Sandbox::new().with("m.swf", noisy_movie());
    sandbox.says(
        "export m.swf --to godot --text label -o out",
        0,
        &["filters of", "total", "Label"],
    );
    let scene = String::from_utf8(sandbox.read("out/scenes/timeline_0.tscn")).unwrap();
    for text in [r#"[node name="Label" type="Label" parent="total"]"#, r#"text = "\"A\" & B""#] {
        assert!(scene.contains(text), "{scene}");
    }
    assert!(scene.contains("max_lines_visible = 1\n"), "{scene}");
    assert!(!sandbox.path("out/baked").exists());
    sandbox.says("export m.swf --to json --text label -o out", 2, &["--to godot"]);
}
