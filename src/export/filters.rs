//! Converts filters to JSON, with the properties that they have in `flash.filters`.

use serde_json::{Value, json};

use crate::format::{BlurFilter, Filter};

/// The properties that shadows, glows and bevels have in common.
struct Shadow {
    blur: BlurFilter,
    colors: Vec<[u8; 4]>,
    degrees: f64,
    distance: f64,
    strength: f64,
    inner: bool,
    knockout: bool,
    hide_object: bool,
    on_top: bool,
}

impl Shadow {
    fn to_json(&self, name: &str) -> Value {
        let mut json = blur_json(name, self.blur);
        json["colors"] = json!(self.colors);
        json["angle"] = self.degrees.into();
        json["distance"] = self.distance.into();
        json["strength"] = self.strength.into();
        json["inner"] = self.inner.into();
        json["knockout"] = self.knockout.into();
        json["hide_object"] = self.hide_object.into();
        json["on_top"] = self.on_top.into();
        json
    }
}

pub(super) fn to_json(filter: &Filter) -> Value {
    let name = filter.name();
    match filter {
        Filter::Blur(blur) => blur_json(name, *blur),
        Filter::Glow(glow) => Shadow {
            blur: glow.blur,
            colors: vec![glow.color],
            degrees: 0.0,
            distance: 0.0,
            strength: glow.strength,
            inner: glow.inner,
            knockout: glow.knockout,
            hide_object: glow.hide_object,
            on_top: false,
        }
        .to_json(name),
        Filter::DropShadow(shadow) => Shadow {
            blur: shadow.blur,
            colors: vec![shadow.color],
            degrees: shadow.angle.degrees(),
            distance: shadow.distance,
            strength: shadow.strength,
            inner: shadow.inner,
            knockout: shadow.knockout,
            hide_object: shadow.hide_object,
            on_top: false,
        }
        .to_json(name),
        Filter::Bevel(bevel) => Shadow {
            blur: bevel.blur,
            colors: vec![bevel.highlight_color, bevel.shadow_color],
            degrees: bevel.angle.degrees(),
            distance: bevel.distance,
            strength: bevel.strength,
            inner: bevel.inner,
            knockout: bevel.knockout,
            hide_object: bevel.hide_object,
            on_top: bevel.on_top,
        }
        .to_json(name),
        Filter::GradientGlow(gradient) | Filter::GradientBevel(gradient) => {
            let shadow = Shadow {
                blur: gradient.blur,
                colors: gradient.stops.iter().map(|stop| stop.color).collect(),
                degrees: gradient.angle.degrees(),
                distance: gradient.distance,
                strength: gradient.strength,
                inner: gradient.inner,
                knockout: gradient.knockout,
                hide_object: gradient.hide_object,
                on_top: gradient.on_top,
            };
            let mut json = shadow.to_json(name);
            json["ratios"] = gradient.stops.iter().map(|stop| stop.ratio).collect();
            json
        }
        Filter::ColorMatrix(color) => json!({"type": name, "matrix": color.matrix.map(finite)}),
        Filter::Convolution(convolution) => json!({
            "type": name,
            "columns": convolution.columns,
            "matrix": convolution.matrix.iter().copied().map(finite).collect::<Vec<_>>(),
            "divisor": finite(convolution.divisor),
            "bias": finite(convolution.bias),
            "colors": [convolution.default_color],
            "clamp": convolution.clamp,
            "preserve_alpha": convolution.preserve_alpha,
        }),
    }
}

fn blur_json(name: &str, blur: BlurFilter) -> Value {
    json!({"type": name, "blur_x": blur.x, "blur_y": blur.y, "passes": blur.passes})
}

/// Replaces NaN and infinities, which JSON cannot hold, with zero.
fn finite(number: f32) -> f32 {
    if number.is_finite() { number } else { 0.0 }
}
