//! Lists a movie's sounds, and the frames on which they start.

use serde_json::{Value, json};
use swfgeom::scene::{Library, Sound, SoundCue, SoundSync, Symbol};

use crate::cli::output::table::{Table, number};

/// Writes a table of the sounds and one of the timelines that have cues, if there are any.
pub fn write_tables(library: &Library, bytes: &mut Vec<u8>) {
    if library.sounds().next().is_some() {
        let mut table = Table::new(&[">id", "sound", ">seconds", "format"]);
        for sound in library.sounds() {
            let channels = if sound.is_stereo { "stereo" } else { "mono" };
            table.push([
                sound.id.to_string(),
                sound.name.map(|name| name.to_string()).unwrap_or_default(),
                number(sound.seconds, 2),
                format!("{}, {} Hz, {channels}", sound.codec, sound.sample_rate),
            ]);
        }
        bytes.push(b'\n');
        table.write(bytes);
    }
    let mut symbols = library.symbols().filter(|&symbol| !cues(symbol).is_empty()).peekable();
    if symbols.peek().is_some() {
        let mut table = Table::new(&[">id", "name", "sound cues"]);
        for symbol in symbols {
            table.push([
                symbol.id().unwrap_or(0).to_string(),
                symbol.name().map(|name| name.to_string()).unwrap_or_default(),
                join_cues(symbol),
            ]);
        }
        bytes.push(b'\n');
        table.write(bytes);
    }
}

fn cues(symbol: Symbol<'_>) -> Vec<SoundCue<'_>> {
    symbol.timeline().map(|timeline| timeline.sound_cues()).unwrap_or_default()
}

/// Returns a text such as `Step (2), stop Music (9), stream (10-40)`.
pub fn join_cues(symbol: Symbol<'_>) -> String {
    cues(symbol).iter().map(describe).collect::<Vec<_>>().join(", ")
}

fn describe(cue: &SoundCue<'_>) -> String {
    if let Some(last_frame) = cue.last_frame {
        return format!("stream ({}-{last_frame})", cue.frame);
    }
    let action = if cue.sync == SoundSync::Stop { "stop " } else { "" };
    match cue.name {
        Some(name) => format!("{action}{name} ({})", cue.frame),
        None => format!("{action}sound {} ({})", cue.id.unwrap_or(0), cue.frame),
    }
}

/// Returns the sounds that a movie defines, as an array.
pub fn sounds_json(library: &Library) -> Value {
    let to_json = |sound: Sound<'_>| {
        json!({
            "id": sound.id,
            "name": sound.name.map(|name| name.decode()),
            "codec": sound.codec,
            "sample_rate": sound.sample_rate,
            "stereo": sound.is_stereo,
            "seconds": sound.seconds,
        })
    };
    library.sounds().map(to_json).collect()
}

/// Returns the cues of a symbol's timeline, as an array.
pub fn cues_json(symbol: Symbol<'_>) -> Value {
    let to_json = |cue: &SoundCue<'_>| {
        json!({
            "frame": cue.frame,
            "name": cue.name.map(|name| name.decode()),
            "id": cue.id,
            "sync": cue.sync.name(),
        })
    };
    cues(symbol).iter().map(to_json).collect()
}
