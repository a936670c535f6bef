//! Writes a group for each display object, nested inside the groups of its masks.

use kurbo::Affine;

use super::clips::{self, BackdropUsers, ClipPath};
use super::effects::Effects;
use super::live::shortened;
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
    /// The masks among its children that apply at the current depth, from the outermost.
    masks: Vec<Object<'s>>,
    /// The clip paths that its children need: those that were passed down to it, and then one for
    /// each of `masks`.
    clip_paths: Vec<ClipPath>,
    /// The end tags for the first of `clip_paths`, whose groups are open.
    clip_end_tags: Vec<&'static str>,
    /// False for masks, hidden objects, and everything inside them.
    is_drawn: bool,
    /// Whether it or one of the groups around it has a filter or a blend mode.
    is_under_effects: bool,
}

/// What an object gets from the group around it.
struct Inherited {
    color: ColorTransform,
    is_drawn: bool,
    is_under_effects: bool,
    /// The clip paths that apply to the object, but have no open group around it.
    clip_paths: Vec<ClipPath>,
}

impl SvgWriter<'_> {
    /// Writes an object and all its descendants.
    pub(super) fn write_objects(&mut self, subject: Object<'_>) -> Result<(), Error> {
        let mut path = subject.path().to_string();
        let inherited = Inherited {
            color: subject.parent().map_or(ColorTransform::IDENTITY, Object::world_color),
            is_drawn: true,
            is_under_effects: false,
            clip_paths: Vec::new(),
        };
        let mut root = self.open_group(subject, world_matrix(subject), &path, inherited, &[])?;
        if path == "/" {
            // The main timeline's children have no slash in front of their paths.
            root.path_length = 0;
        }
        let mut backdrop_users = BackdropUsers::new(subject);
        let mut stack = vec![root];
        let mut first_wanted = 0;
        for object in subject.descendants() {
            if object.index() < first_wanted {
                continue;
            }
            while let Some(group) = stack.pop_if(|group| Some(group.object) != object.parent()) {
                self.close_group(group, stack.last_mut())?;
            }
            let Some(parent) = stack.last_mut() else { continue };
            let Some(track) = object.track() else { continue };
            path.truncate(parent.path_length);
            if parent.object.parent().is_some() {
                path.push('/');
            }
            append!(path, "{}", track.step());
            let inherited = Inherited {
                color: parent.color,
                is_drawn: parent.is_drawn
                    && track.clip_depth().is_none()
                    && object.key().is_some_and(|key| key.visible()),
                is_under_effects: parent.is_under_effects,
                clip_paths: self.apply_masks(object, parent, &mut backdrop_users),
            };
            let group = self.open_group(object, local_matrix(object), &path, inherited, &stack)?;
            if self.is_live() && !group.is_drawn {
                first_wanted = object.index() + object.descendants().len() + 1;
            }
            stack.push(group);
            self.check_size(self.deferred_outlines.len())?;
        }
        while let Some(group) = stack.pop() {
            self.close_group(group, stack.last_mut())?;
        }
        Ok(())
    }

    /// Opens and closes the groups of the masks, ready for the next child of `parent`. Returns the
    /// clip paths that must go inside that child instead of around it.
    fn apply_masks<'s>(
        &mut self,
        child: Object<'s>,
        parent: &mut OpenGroup<'s>,
        backdrop_users: &mut BackdropUsers<'s>,
    ) -> Vec<ClipPath> {
        let innermost_mask = child.masks().next();
        while parent.masks.pop_if(|mask| Some(*mask) != innermost_mask).is_some() {
            parent.clip_paths.pop();
        }
        if !parent.clip_paths.is_empty() && backdrop_users.contains(child) {
            self.close_clip_groups(parent, 0);
            return parent.clip_paths.clone();
        }
        self.close_clip_groups(parent, parent.clip_paths.len());
        for clip_path in &parent.clip_paths[parent.clip_end_tags.len()..] {
            let tags = clip_path.tags(world_matrix(parent.object));
            self.body += &tags.opening;
            parent.clip_end_tags.push(tags.closing);
        }
        Vec::new()
    }

    /// Closes the groups of clip paths inside a group until no more than `keep` are open.
    fn close_clip_groups(&mut self, group: &mut OpenGroup<'_>, keep: usize) {
        while group.clip_end_tags.len() > keep {
            self.body += group.clip_end_tags.pop().unwrap_or_default();
        }
    }

    fn open_group<'s>(
        &mut self,
        object: Object<'s>,
        matrix: Affine,
        path: &str,
        inherited: Inherited,
        ancestors: &[OpenGroup<'s>],
    ) -> Result<OpenGroup<'s>, Error> {
        let color = inherited.color * object.color();
        let is_hidden = self.hidden.get(object.index()) == Some(&true);
        let is_drawn =
            inherited.is_drawn && !is_hidden && (color.multiply[ALPHA] > 0 || color.add[ALPHA] > 0);
        let mut clip_paths = inherited.clip_paths;
        let mut effects = Effects::default();
        if is_drawn {
            let takes_clip_paths = !clip_paths.is_empty() && clips::blends(object);
            let own = if takes_clip_paths { std::mem::take(&mut clip_paths) } else { Vec::new() };
            effects = self.effects(object, color, &own);
        } else {
            clip_paths.clear();
        }
        let is_under_effects =
            inherited.is_under_effects || effects.has_filter || effects.has_blend;
        let transform =
            Transform("transform", if self.is_live() { shortened(matrix) } else { matrix });
        append!(self.body, r#"<g data-path="{}"{transform}{}"#, Escaped(path), effects.opening);
        // Flash applies the colour transform after the filters, so the filter includes it.
        let color = if effects.has_filter { ColorTransform::IDENTITY } else { color };
        if is_drawn {
            self.write_opaque_background(object, color);
        }
        if object.kind().has_timeline() {
            self.body.push('\n');
        } else if is_drawn {
            let outlines = self.write_leaf(object, color)?;
            if self.is_live() {
                self.place_live_outlines(&outlines, object, is_under_effects, ancestors);
            } else if is_under_effects {
                self.defer_outlines(&outlines, ancestors);
            } else {
                self.write_in_root_coordinates(&outlines, world_matrix(object));
            }
        }
        Ok(OpenGroup {
            object,
            color,
            effects,
            path_length: path.len(),
            content_start: self.body.len(),
            masks: Vec::new(),
            clip_paths,
            clip_end_tags: Vec::new(),
            is_drawn,
            is_under_effects,
        })
    }

    /// Writes the art of a leaf, and returns the markup for the outlines of its missing images.
    fn write_leaf(&mut self, leaf: Object<'_>, color: ColorTransform) -> Result<String, Error> {
        let entry = self.entry_index(leaf);
        self.write_instance(entry, leaf, color)?;
        if let Some(border) = self.symbols.entries[entry].art.border {
            self.write_border(border, world_matrix(leaf), color);
        }
        Ok(self.missing_image_markup(entry, leaf))
    }

    /// Writes or defers the outlines of a live picture, which are in the leaf's own coordinates.
    fn place_live_outlines(
        &mut self,
        outlines: &str,
        leaf: Object<'_>,
        is_under_effects: bool,
        ancestors: &[OpenGroup<'_>],
    ) {
        if !is_under_effects {
            self.body += outlines;
        } else if !outlines.is_empty() {
            let to_root = Transform("transform", world_matrix(leaf));
            self.defer_outlines(&format!("<g{to_root}>{outlines}</g>"), ancestors);
        }
    }

    /// Keeps outlines back until the filters and blend modes around them have ended. They take the
    /// masks of their ancestors along.
    fn defer_outlines(&mut self, outlines: &str, ancestors: &[OpenGroup<'_>]) {
        if outlines.is_empty() {
            return;
        }
        let mut end_tags = Vec::new();
        for group in ancestors {
            let passed_down = group.clip_paths.len() - group.masks.len();
            for clip_path in &group.clip_paths[passed_down..] {
                let tags = clip_path.tags(Affine::IDENTITY);
                self.deferred_outlines += &tags.opening;
                end_tags.push(tags.closing);
            }
        }
        self.deferred_outlines += outlines;
        self.deferred_outlines.extend(end_tags.into_iter().rev());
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
        mut group: OpenGroup<'s>,
        parent: Option<&mut OpenGroup<'s>>,
    ) -> Result<(), Error> {
        self.close_clip_groups(&mut group, 0);
        self.body += &group.effects.closing;
        let Some(parent) = parent else {
            self.body += &std::mem::take(&mut self.deferred_outlines);
            return Ok(());
        };
        if !parent.is_under_effects && !self.deferred_outlines.is_empty() {
            let outlines = std::mem::take(&mut self.deferred_outlines);
            self.write_in_root_coordinates(&outlines, world_matrix(parent.object));
        }
        if let Some(id) = group.effects.layer_mask
            && parent.masks.is_empty()
        {
            self.body.insert_str(parent.content_start, &format!("<g mask=\"url(#{id})\">\n"));
            self.body += "</g>\n";
        }
        if group.object.clip_depth().is_some() && parent.is_drawn {
            let id = self.define_mask(group.object)?.into();
            parent.clip_paths.push(ClipPath { id, space: world_matrix(parent.object) });
            parent.masks.push(group.object);
        }
        Ok(())
    }
}
