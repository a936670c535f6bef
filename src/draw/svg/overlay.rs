//! Writes the lines and labels that are drawn over a picture.

use super::writer::SvgWriter;
use super::xml::{
    Color, Escaped, FILL, Number, PathData, RectAttributes, STROKE, Transform, append,
};
use crate::draw::tree::overlay::{
    DARK_COLOR, DIM_ALPHA, LABEL_CORNER_RADIUS, Label, LineStyle, OverlayLine, Rgb,
};
use crate::format::art::paint::Rgba;

impl SvgWriter<'_> {
    pub(super) fn write_overlay(&mut self) {
        let overlay = &self.tree.overlay;
        if overlay.lines.is_empty() && overlay.labels.is_empty() {
            return;
        }
        let transform = Transform("transform", self.viewport.to_pixels().inverse());
        append!(self.body, "<g class=\"marks\"{transform} fill=\"none\">\n");
        self.dim_around_highlights();
        for line in &overlay.lines {
            self.write_line(line);
        }
        for label in &overlay.labels {
            self.write_label(label);
        }
        self.body += "</g>\n";
    }

    fn dim_around_highlights(&mut self) {
        let highlights = &self.tree.overlay.highlights;
        if highlights.is_empty() {
            return;
        }
        let id = format!("{}spotlight", self.id_prefix);
        let canvas = RectAttributes(self.viewport.canvas());
        append!(self.body, "<mask id=\"{id}\"><rect{canvas} fill=\"#fff\"/>");
        for &rect in highlights {
            append!(self.body, "<rect{} fill=\"#000\"/>", RectAttributes(rect));
        }
        let black = Color(FILL, [0, 0, 0, DIM_ALPHA]);
        append!(self.body, "</mask><rect{canvas}{black} mask=\"url(#{id})\"/>\n");
    }

    fn write_line(&mut self, line: &OverlayLine) {
        let color = Color(STROKE, with_alpha(line.color, line.alpha));
        let width = Number(line.width);
        append!(self.body, r#"<path d="{}"{color} stroke-width="{width}""#, PathData(&line.path));
        if line.style == LineStyle::RoundCaps {
            self.body += r#" stroke-linecap="round""#;
        }
        if let [dash, gap] = line.style.dashes() {
            append!(self.body, r#" stroke-dasharray="{dash} {gap}""#);
        }
        self.body += "/>\n";
    }

    fn write_label(&mut self, label: &Label) {
        append!(
            self.body,
            "<g aria-label=\"{}\"><rect{} rx=\"{LABEL_CORNER_RADIUS}\"{}/><path{} d=\"{}\"/></g>\n",
            Escaped(&label.text),
            RectAttributes(label.rect),
            Color(FILL, with_alpha(label.color, u8::MAX)),
            Color(FILL, with_alpha(DARK_COLOR, u8::MAX)),
            PathData(&label.glyphs)
        );
    }
}

fn with_alpha([red, green, blue]: Rgb, alpha: u8) -> Rgba {
    [red, green, blue, alpha]
}
