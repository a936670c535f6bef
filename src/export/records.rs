//! Converts sound cues and text fields to JSON.

use serde_json::{Value, json};

use crate::draw::FieldDescription;
use crate::format::art::edit_text::Align;
use crate::scene::SoundCue;

pub(super) fn sound_json(cue: &SoundCue<'_>) -> Value {
    json!({
        "frame": cue.frame,
        "name": cue.name.map(|name| name.decode()),
        "id": cue.id,
        "sync": cue.sync.name(),
        "loops": cue.loops,
        "last_frame": cue.last_frame,
        "from_frame": cue.from_frame,
    })
}

pub(super) fn text_json(description: &FieldDescription) -> Value {
    let field = &description.field;
    let [red, green, blue, alpha] = description.color;
    let align = match description.align {
        Align::Left => "left",
        Align::Center => "center",
        Align::Right => "right",
    };
    json!({
        "text": description.text,
        "html": field.is_html.then_some(&field.text),
        "font": (!description.font.is_empty()).then_some(&description.font),
        "bold": description.style.bold,
        "italic": description.style.italic,
        "size": description.size,
        "color": format!("#{red:02x}{green:02x}{blue:02x}"),
        "alpha": f64::from(alpha) / 255.0,
        "align": align,
        "variable": (!field.variable.is_empty()).then_some(&field.variable),
        "left_margin": field.left_margin,
        "right_margin": field.right_margin,
        "indent": field.indent,
        "leading": field.leading,
        "multiline": field.is_multiline,
        "word_wrap": field.word_wrap,
        "auto_size": field.auto_size,
        "border": field.has_border,
        "password": field.is_password,
        "editable": field.is_editable,
        "max_length": field.max_length,
    })
}
