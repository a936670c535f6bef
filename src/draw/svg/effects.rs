//! Applies filters and blend modes to an object's group.

use std::iter;

use kurbo::{Rect, Vec2};

use super::clips::ClipPath;
use super::filters::{FilterChain, SRGB, color_transform_primitive, solid_grey_primitive};
use super::writer::SvgWriter;
use super::xml::{RectAttributes, Transform};
use crate::draw::art::{inverse, to_rect, world_matrix};
use crate::draw::omission::Omission;
use crate::draw::outline::leaves;
use crate::format::{BlendMode, ColorTransform};
use crate::scene::Object;

/// The space that a filter region leaves for hairlines and anti-aliasing, in stage pixels.
const EDGE_MARGIN: f64 = 2.0;
/// In a live picture, a filter region grows in steps of this many stage pixels, so that an object
/// that changes its size needs few filters.
const LIVE_REGION_STEP: f64 = 8.0;
const BLACK: u8 = 0;
const WHITE: u8 = 255;

/// The markup around the content of an object's group.
pub(super) struct Effects {
    /// The end of the group's start tag, and the start tags of any wrappers inside it.
    pub opening: String,
    pub closing: String,
    pub has_filter: bool,
    pub has_blend: bool,
    /// The id of a mask to apply to everything that the object's parent has drawn so far.
    pub layer_mask: Option<String>,
}

impl Default for Effects {
    fn default() -> Self {
        Self {
            opening: ">".into(),
            closing: "</g>\n".into(),
            has_filter: false,
            has_blend: false,
            layer_mask: None,
        }
    }
}

impl Effects {
    /// Adds a wrapper inside the existing ones.
    fn wrap(&mut self, opening: &str, closing: &str) {
        self.opening += opening;
        self.closing.insert_str(0, closing);
    }

    /// Sets the group's `mix-blend-mode`. This must come before any wrapper is added.
    fn set_css_blend_mode(&mut self, mode: &str) {
        self.opening = format!(r#" style="mix-blend-mode:{mode}">"#);
    }
}

impl SvgWriter<'_> {
    /// Returns the markup for an object's filters and blend mode. If the object has a filter,
    /// `color` becomes its last step. `clip_paths` are applied after the filters and before blending.
    pub(super) fn effects(
        &mut self,
        object: Object<'_>,
        color: ColorTransform,
        clip_paths: &[ClipPath],
    ) -> Effects {
        let mut effects = Effects::default();
        let Some(key) = object.key() else { return effects };
        self.apply_blend_mode(object, key.blend_mode(), &mut effects);
        effects.has_blend = key.blend_mode() != BlendMode::Normal;
        for clip_path in clip_paths {
            let tags = clip_path.tags(world_matrix(object));
            effects.wrap(&tags.opening, tags.closing);
        }
        if !key.has_filters() {
            return effects;
        }
        let mut chain = FilterChain::new(&key.filters());
        self.omissions.extend(chain.unsupported.iter().map(|&name| Omission::unsupported(name)));
        if !chain.primitives.is_empty() && !self.has_only_missing_images(object) {
            if color != ColorTransform::IDENTITY {
                chain.primitives += &color_transform_primitive(color);
            }
            effects.has_filter = true;
            self.apply_filter(object, &chain, &mut effects);
        }
        effects
    }

    /// Returns whether there is nothing in an object for a filter to work on, which would be slow to
    /// find out by running it.
    fn has_only_missing_images(&mut self, object: Object<'_>) -> bool {
        let mut objects = iter::once(object).chain(object.descendants());
        objects.all(|inner| {
            if inner.track().is_some_and(|track| track.first_key().opaque_background().is_some()) {
                return false;
            }
            if inner.kind().has_timeline() {
                return true;
            }
            let entry = self.entry_index(inner);
            let missing_count = self.missing_image_layers(entry).len();
            let art = &self.symbols.entries[entry].art;
            let layer_count = art.layers.iter().filter(|layer| !layer.path.is_empty()).count();
            art.text.is_empty() && missing_count == layer_count
        })
    }

    fn apply_filter(&mut self, object: Object<'_>, chain: &FilterChain, effects: &mut Effects) {
        let mut world = world_matrix(object);
        // In a live picture the filter is placed from the object's origin, so that it stays the same
        // when the object moves.
        let origin = if self.is_live() { world.translation() } else { Vec2::ZERO };
        world = world.then_translate(-origin);
        let Some(to_local) = inverse(world) else { return };
        let Some(bounds) = bounds_with_inner_filters(object) else { return };
        let margin = chain.margin;
        let region = RectAttributes(if self.is_live() {
            let region = bounds.inflate(margin, margin) - origin;
            region
                .scale_from_origin(1.0 / LIVE_REGION_STEP)
                .expand()
                .scale_from_origin(LIVE_REGION_STEP)
        } else {
            let visible = self.viewport.view.inflate(margin, margin);
            bounds.inflate(margin, margin).intersect(visible).expand()
        });
        let attributes = format!(r#" filterUnits="userSpaceOnUse"{SRGB}{region}"#);
        let id = self.define("filter", &attributes, &chain.primitives);
        // Filters work in stage pixels, so the object's rotation and scale are undone around them.
        let undo = Transform("transform", to_local);
        let redo = Transform("transform", world);
        effects.wrap(&format!(r#"<g{undo} filter="url(#{id})"><g{redo}>"#), "</g></g>");
    }

    fn apply_blend_mode(&mut self, object: Object<'_>, mode: BlendMode, effects: &mut Effects) {
        match mode {
            BlendMode::Normal => {}
            BlendMode::Layer => effects.opening = r#" style="isolation:isolate">"#.into(),
            BlendMode::Add => effects.set_css_blend_mode("plus-lighter"),
            BlendMode::HardLight => effects.set_css_blend_mode("hard-light"),
            BlendMode::Invert => {
                effects.set_css_blend_mode("difference");
                let primitives = solid_grey_primitive(WHITE);
                self.apply_filter(
                    object,
                    &FilterChain { primitives, ..Default::default() },
                    effects,
                );
            }
            // CSS has no subtract mode, but max(a, b) - b is a - b clamped to zero. So the object
            // is drawn with `lighten` and then again with `difference`.
            BlendMode::Subtract => {
                let id = self.new_id("content");
                effects.wrap(
                    &format!(r#"<g style="mix-blend-mode:lighten"><g id="{id}">"#),
                    &format!(
                        r##"</g></g><use xlink:href="#{id}" style="mix-blend-mode:difference"/>"##
                    ),
                );
            }
            BlendMode::Alpha | BlendMode::Erase => self.apply_alpha_mode(object, mode, effects),
            _ => effects.set_css_blend_mode(mode.name()),
        }
    }

    /// Handles the modes alpha and erase. Such an object is not drawn, but changes the alpha of the
    /// layer that contains it.
    fn apply_alpha_mode(&mut self, object: Object<'_>, mode: BlendMode, effects: &mut Effects) {
        let id = self.new_id("content");
        effects.wrap(&format!(r#"<defs><g id="{id}">"#), "</g></defs>");
        // Without its image, the object would make the whole layer transparent within its box.
        let lacks_image = leaves(object).any(|leaf| {
            let entry = self.entry_index(leaf);
            !self.missing_image_layers(entry).is_empty()
        });
        if lacks_image {
            return;
        }
        effects.layer_mask = self.define_layer_mask(object, mode, &id);
        if effects.layer_mask.is_none() && object.lineage().skip(1).any(is_layer) {
            self.omissions.insert(Omission::unsupported(format!(
                "the blend mode {} on an object that is masked or is not a direct child of its layer",
                mode.name()
            )));
        }
    }

    /// Defines the mask for an object in the mode alpha or erase, and returns its id. Returns `None`
    /// unless the object is an unmasked child of a layer.
    fn define_layer_mask(
        &mut self,
        object: Object<'_>,
        mode: BlendMode,
        content_id: &str,
    ) -> Option<String> {
        let parent = object.parent()?;
        if !is_layer(parent) || object.masks().next().is_some() {
            return None;
        }
        let to_parent = inverse(world_matrix(parent))?;
        let bounds = to_rect(object.bounds())?;
        let view = self.viewport.view;
        // The mask starts out white. Erase draws the object on it in black. Alpha draws the
        // object's box in black, and then the object in white.
        let (grey, black_box) = match mode {
            BlendMode::Erase => (BLACK, String::new()),
            _ => (WHITE, format!("<rect{}/>", RectAttributes(bounds))),
        };
        let filter = self.define("filter", SRGB, &solid_grey_primitive(grey));
        let content = format!(
            "<g{}><rect{} fill=\"#fff\"/>{black_box}\
             <g filter=\"url(#{filter})\"><use xlink:href=\"#{content_id}\"{}/></g></g>",
            Transform("transform", to_parent),
            RectAttributes(view),
            Transform("transform", world_matrix(object)),
        );
        let region = RectAttributes(to_parent.transform_rect_bbox(view));
        Some(self.define("mask", &format!(r#" maskUnits="userSpaceOnUse"{region}"#), &content))
    }
}

/// Returns whether Flash composites an object's children separately from the rest of the stage.
fn is_layer(object: Object<'_>) -> bool {
    object.key().is_some_and(|key| key.blend_mode() != BlendMode::Normal)
}

/// Returns an object's bounds, enlarged to hold the filters of its descendants.
fn bounds_with_inner_filters(object: Object<'_>) -> Option<Rect> {
    // The margins of nested filters add up. This has the total for each object, from `object` on.
    let mut margins = vec![0.0];
    for inner in object.descendants() {
        let mut margin =
            inner.parent().map_or(0.0, |parent| margins[parent.index() - object.index()]);
        if let Some(key) = inner.key()
            && key.has_filters()
        {
            margin += FilterChain::new(&key.filters()).margin;
        }
        margins.push(margin);
    }
    let max_margin = margins.into_iter().fold(0.0, f64::max);
    let margin = EDGE_MARGIN + max_margin;
    Some(to_rect(object.bounds())?.inflate(margin, margin))
}
