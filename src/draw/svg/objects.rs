//! A group for each object, inside those of its masks.

use kurbo::Affine;

use super::SvgWriter;
use super::effects::Effects;
use super::xml::{Area, Color, Escaped, FILL, Transform, put};
use crate::draw::Error;
use crate::draw::art::{inverse, rect_of};
use crate::draw::artist::color_of;
use crate::draw::outline::leaves;
use crate::draw::read;
use crate::format::ColorTransform;
use crate::scene::Object;

/// An object whose group is open.
struct Open<'s> {
    object: Object<'s>,
    /// What its children's colours go through.
    color: ColorTransform,
    effects: Effects,
    path_length: usize,
    /// Where its content starts in the body.
    start: usize,
    /// The masks among its children whose groups are open.
    masks: Vec<Object<'s>>,
    /// False inside a mask, and inside what is hidden.
    is_drawn: bool,
}

impl SvgWriter<'_> {
    pub(super) fn objects(&mut self, subject: Object<'_>) -> Result<(), Error> {
        let mut path = subject.path().to_string();
        let above = subject.parent().map_or(ColorTransform::IDENTITY, Object::world_color);
        let mut open =
            vec![self.open(subject, subject.world().to_matrix().into(), &path, above, true)];
        open[0].path_length -= usize::from(path == "/");
        for object in subject.descendants() {
            while let Some(done) = open.pop_if(|last| Some(last.object) != object.parent()) {
                self.close(done, open.last_mut());
            }
            let Some((parent, track)) = open.last_mut().zip(object.track()) else { continue };
            while parent.masks.pop_if(|last| Some(*last) != object.masks().next()).is_some() {
                self.body += "</g>\n";
            }
            path.truncate(parent.path_length);
            put!(
                path,
                "{}{}",
                if parent.object.parent().is_some() { "/" } else { "" },
                track.step()
            );
            let is_drawn = parent.is_drawn
                && track.clip_depth().is_none()
                && object.key().is_some_and(|key| key.visible());
            let child =
                self.open(object, object.local().to_matrix().into(), &path, parent.color, is_drawn);
            open.push(child);
            self.check_size()?;
        }
        while let Some(done) = open.pop() {
            self.close(done, open.last_mut());
        }
        Ok(())
    }

    fn open<'s>(
        &mut self,
        object: Object<'s>,
        matrix: Affine,
        path: &str,
        above: ColorTransform,
        is_drawn: bool,
    ) -> Open<'s> {
        let color = above * color_of(object);
        let is_drawn = is_drawn && (color.multiply[3] > 0 || color.add[3] > 0);
        let effects = if is_drawn { self.effects(object, color) } else { Effects::default() };
        put!(
            self.body,
            r#"<g data-path="{}"{}{}"#,
            Escaped(path),
            Transform("transform", matrix),
            effects.opening
        );
        // A filter sees the colours as they are, and transforms its result.
        let color = if effects.has_filter { ColorTransform::IDENTITY } else { color };
        let background = object
            .track()
            .filter(|_| is_drawn)
            .and_then(|track| read::background(track.first_key()));
        if let Some((rgba, (area, back))) =
            background.zip(rect_of(object.bounds()).zip(inverse(object.world().to_matrix().into())))
        {
            put!(
                self.body,
                "<rect{}{}{}/>",
                Area(area),
                Transform("transform", back),
                Color(FILL, color.apply(rgba))
            );
        }
        if object.kind().has_timeline() {
            self.body.push('\n');
        } else if is_drawn && let Some(id) = self.look(object, color) {
            put!(self.body, r##"<use href="#{id}"/>"##);
        }
        Open {
            object,
            color,
            effects,
            path_length: path.len(),
            start: self.body.len(),
            masks: Vec::new(),
            is_drawn,
        }
    }

    fn close<'s>(&mut self, done: Open<'s>, parent: Option<&mut Open<'s>>) {
        self.body += &"</g>\n".repeat(done.masks.len());
        self.body += &done.effects.closing;
        let Some(parent) = parent else { return };
        if let Some(mask) = done.effects.cuts_layer.filter(|_| parent.masks.is_empty()) {
            self.body.insert_str(parent.start, &format!("<g mask=\"url(#{mask})\">\n"));
            self.body += "</g>\n";
        }
        if done.object.clip_depth().is_some() {
            let clip = parent
                .is_drawn
                .then(|| format!(r#" clip-path="url(#{})""#, self.clip(done.object)));
            put!(self.body, "<g{}>\n", clip.unwrap_or_default());
            parent.masks.push(done.object);
        }
    }

    /// Defines what a mask lets through, in its parent's space: its fills, whatever their colour.
    fn clip(&mut self, mask: Object<'_>) -> String {
        let back = mask
            .parent()
            .and_then(|parent| inverse(parent.world().to_matrix().into()))
            .unwrap_or_default();
        let mut content = String::new();
        for leaf in leaves(mask) {
            let matrix = if leaf == mask {
                leaf.local().to_matrix().into()
            } else {
                back * Affine::from(leaf.world().to_matrix())
            };
            if let Some(outline) = self.silhouette(leaf) {
                put!(content, r##"<use href="#{outline}"{}/>"##, Transform("transform", matrix));
            }
        }
        // Some painters take an empty clip for none.
        self.define(
            "clipPath",
            "",
            if content.is_empty() { r#"<path d="M-9e6 -9e6h1v1z"/>"# } else { &content },
        )
    }
}
