//! Writes a group for each display object, nested inside the groups of its masks.

use kurbo::Affine;

use super::effects::Effects;
use super::writer::SvgWriter;
use super::xml::{Color, Escaped, FILL, RectAttributes, Transform, append};
use crate::draw::Error;
use crate::draw::art::{inverse, local_matrix, to_rect, world_matrix};
use crate::format::ColorTransform;
use crate::format::art::paint::ALPHA;
use crate::scene::Object;

/// An object whose end tag has not been written yet.
struct OpenGroup<'s> {
    object: Object<'s>,
    /// The colour transform that applies to its children.
    color: ColorTransform,
    effects: Effects,
    /// The length of the part of its path that its children's paths start with.
    path_length: usize,
    /// The offset of its content in the body.
    content_start: usize,
    /// The masks among its children whose groups are open, from the outermost.
    masks: Vec<Object<'s>>,
    /// False for masks, hidden objects, and everything inside them.
    is_drawn: bool,
}

impl SvgWriter<'_> {
    /// Writes an object and all its descendants.
    pub(super) fn write_objects(&mut self, subject: Object<'_>) -> Result<(), Error> {
        let mut path = subject.path().to_string();
        let parent_color = subject.parent().map_or(ColorTransform::IDENTITY, Object::world_color);
        let mut root = self.open_group(subject, world_matrix(subject), &path, parent_color, true);
        if path == "/" {
            // The main timeline's children have no slash in front of their paths.
            root.path_length = 0;
        }
        let mut stack = vec![root];
        for object in subject.descendants() {
            while let Some(group) = stack.pop_if(|group| Some(group.object) != object.parent()) {
                self.close_group(group, stack.last_mut())?;
            }
            let Some(parent) = stack.last_mut() else { continue };
            let Some(track) = object.track() else { continue };
            let innermost_mask = object.masks().next();
            while parent.masks.pop_if(|mask| Some(*mask) != innermost_mask).is_some() {
                self.body += "</g>\n";
            }
            path.truncate(parent.path_length);
            if parent.object.parent().is_some() {
                path.push('/');
            }
            append!(path, "{}", track.step());
            let is_drawn = parent.is_drawn
                && track.clip_depth().is_none()
                && object.key().is_some_and(|key| key.visible());
            let group =
                self.open_group(object, local_matrix(object), &path, parent.color, is_drawn);
            stack.push(group);
            self.check_size(0)?;
        }
        while let Some(group) = stack.pop() {
            self.close_group(group, stack.last_mut())?;
        }
        Ok(())
    }

    fn open_group<'s>(
        &mut self,
        object: Object<'s>,
        matrix: Affine,
        path: &str,
        parent_color: ColorTransform,
        is_drawn: bool,
    ) -> OpenGroup<'s> {
        let color = parent_color * object.color();
        let is_drawn = is_drawn && (color.multiply[ALPHA] > 0 || color.add[ALPHA] > 0);
        let effects = if is_drawn { self.effects(object, color) } else { Effects::default() };
        let transform = Transform("transform", matrix);
        append!(self.body, r#"<g data-path="{}"{transform}{}"#, Escaped(path), effects.opening);
        // Flash applies the colour transform after the filters, so the filter includes it.
        let color = if effects.has_filter { ColorTransform::IDENTITY } else { color };
        if is_drawn {
            self.write_opaque_background(object, color);
        }
        if object.kind().has_timeline() {
            self.body.push('\n');
        } else if is_drawn && let Some(id) = self.variant_id(object, color) {
            append!(self.body, r##"<use href="#{id}"/>"##);
        }
        OpenGroup {
            object,
            color,
            effects,
            path_length: path.len(),
            content_start: self.body.len(),
            masks: Vec::new(),
            is_drawn,
        }
    }

    /// Fills the object's bounds on the stage with its opaque background, if it has one.
    fn write_opaque_background(&mut self, object: Object<'_>, color: ColorTransform) {
        if let Some(track) = object.track()
            && let Some(background) = track.first_key().opaque_background()
            && let Some(bounds) = to_rect(object.bounds())
            && let Some(to_local) = inverse(world_matrix(object))
        {
            let transform = Transform("transform", to_local);
            let fill = Color(FILL, color.apply(background));
            append!(self.body, "<rect{}{transform}{fill}/>", RectAttributes(bounds));
        }
    }

    fn close_group<'s>(
        &mut self,
        group: OpenGroup<'s>,
        parent: Option<&mut OpenGroup<'s>>,
    ) -> Result<(), Error> {
        self.body += &"</g>\n".repeat(group.masks.len());
        self.body += &group.effects.closing;
        let Some(parent) = parent else { return Ok(()) };
        if let Some(id) = group.effects.layer_mask
            && parent.masks.is_empty()
        {
            self.body.insert_str(parent.content_start, &format!("<g mask=\"url(#{id})\">\n"));
            self.body += "</g>\n";
        }
        if group.object.clip_depth().is_some() {
            // The siblings that the mask clips go into a new group.
            if parent.is_drawn {
                let id = self.define_mask(group.object)?;
                append!(self.body, "<g clip-path=\"url(#{id})\">\n");
            } else {
                self.body += "<g>\n";
            }
            parent.masks.push(group.object);
        }
        Ok(())
    }
}
