//! Filters and blend modes.

use kurbo::{Affine, Rect};
use swf::{DropShadowFilter, Filter, Fixed16};

use super::SvgWriter;
use super::xml::{Area, Color, Short, Transform, put};
use crate::draw::art::{inverse, rect_of};
use crate::draw::read::{self, rgba};
use crate::format::{BlendMode, ColorTransform};
use crate::scene::Object;

/// The markup that an object's group has around its content.
pub(super) struct Effects {
    /// The end of the group's start tag, and what follows it.
    pub opening: String,
    pub closing: String,
    pub has_filter: bool,
    /// The id of a mask for all that its parent has drawn so far.
    pub cuts_layer: Option<String>,
}

impl Default for Effects {
    fn default() -> Self {
        Self { opening: ">".into(), closing: "</g>\n".into(), has_filter: false, cuts_layer: None }
    }
}

impl Effects {
    fn wrap(&mut self, opening: &str, closing: &str) {
        self.opening += opening;
        self.closing.insert_str(0, closing);
    }
}

/// A colour transform as a filter primitive. It leaves empty pixels empty.
pub(super) fn color_matrix(color: ColorTransform) -> String {
    let [red, green, blue] = [0, 1, 2].map(|at| Short(f64::from(color.multiply[at]) / 256.0));
    let [more_red, more_green, more_blue] =
        [0, 1, 2].map(|at| Short(f64::from(color.add[at]) / 255.0));
    let alpha = Short(f64::from(color.multiply[3]) / 256.0 + f64::from(color.add[3]) / 255.0);
    format!(
        r#"<feColorMatrix values="{red} 0 0 0 {more_red} 0 {green} 0 0 {more_green} 0 0 {blue} 0 {more_blue} 0 0 0 {alpha} 0"/>"#
    )
}

/// The Gaussian that is closest to some passes of a box blur.
fn deviation(sizes: [Fixed16; 2], passes: u8) -> [f64; 2] {
    sizes.map(|size| {
        (f64::from(passes) * (size.to_f64().clamp(1.0, 255.0).powi(2) - 1.0) / 12.0).sqrt()
    })
}

/// Filter primitives in a row, and how far they reach.
#[derive(Default)]
struct Chain {
    primitives: String,
    reach: f64,
}

impl Chain {
    fn blur(&mut self, sizes: [Fixed16; 2], passes: u8) {
        let [x, y] = deviation(sizes, passes);
        if x.max(y) > 0.0 {
            put!(self.primitives, r#"<feGaussianBlur stdDeviation="{} {}"/>"#, Short(x), Short(y));
            self.reach += 3.0 * x.max(y);
        }
    }

    fn shadow(&mut self, shadow: &DropShadowFilter) {
        let offset = kurbo::Vec2::from_angle(shadow.angle.to_f64()) * shadow.distance.to_f64();
        let (input, strength) = (format!("in{}", self.primitives.len()), shadow.strength.to_f64());
        put!(self.primitives, r#"<feOffset result="{input}"/>"#);
        // Blurring white keeps the alpha exact in painters that round colours.
        self.primitives += r#"<feColorMatrix values="0 0 0 0 1 0 0 0 0 1 0 0 0 0 1 0 0 0 1 0"/>"#;
        self.blur([shadow.blur_x, shadow.blur_y], shadow.num_passes());
        put!(self.primitives, r#"<feOffset dx="{}" dy="{}"/>"#, Short(offset.x), Short(offset.y));
        self.reach += offset.length();
        let (slope, intercept) =
            if shadow.is_inner() { (-strength, strength) } else { (strength, 0.0) };
        put!(
            self.primitives,
            r#"<feColorMatrix values="0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 {} {}" result="{input}a"/>"#,
            Short(slope),
            Short(intercept)
        );
        put!(
            self.primitives,
            r#"<feFlood{}/><feComposite in2="{input}a" operator="in"/>"#,
            Color(["flood-color", "flood-opacity"], rgba(shadow.color))
        );
        match (shadow.is_inner(), shadow.is_knockout(), shadow.hide_object()) {
            (true, false, false) => {
                put!(self.primitives, r#"<feComposite in2="{input}" operator="atop"/>"#)
            }
            (true, ..) => put!(self.primitives, r#"<feComposite in2="{input}" operator="in"/>"#),
            (false, true, _) => {
                put!(self.primitives, r#"<feComposite in2="{input}" operator="out"/>"#)
            }
            (false, false, false) => put!(
                self.primitives,
                r#"<feOffset result="{input}b"/><feComposite in="{input}" in2="{input}b"/>"#
            ),
            (false, false, true) => {}
        }
    }

    /// The name of a filter that cannot be drawn.
    fn add(&mut self, filter: &Filter) -> Option<&'static str> {
        match filter {
            Filter::BlurFilter(blur) => self.blur([blur.blur_x, blur.blur_y], blur.num_passes()),
            Filter::DropShadowFilter(shadow) => self.shadow(shadow),
            Filter::GlowFilter(glow) => {
                let swf::GlowFilter { color, blur_x, blur_y, strength, flags } = **glow;
                let flags = swf::DropShadowFilterFlags::from_bits_retain(flags.bits());
                self.shadow(&DropShadowFilter {
                    color,
                    blur_x,
                    blur_y,
                    strength,
                    flags,
                    angle: Fixed16::ZERO,
                    distance: Fixed16::ZERO,
                });
            }
            Filter::ColorMatrixFilter(color) => {
                let term = |(at, &term): (usize, &f32)| {
                    Short(f64::from(term) / if at % 5 == 4 { 255.0 } else { 1.0 }).to_string()
                };
                put!(
                    self.primitives,
                    r#"<feColorMatrix values="{}"/>"#,
                    color.matrix.iter().enumerate().map(term).collect::<Vec<_>>().join(" ")
                );
            }
            Filter::BevelFilter(_) | Filter::GradientBevelFilter(_) => {
                return Some("bevel filters");
            }
            Filter::GradientGlowFilter(_) => return Some("gradient glow filters"),
            Filter::ConvolutionFilter(_) => return Some("convolution filters"),
        }
        None
    }
}

impl SvgWriter<'_> {
    pub(super) fn effects(&mut self, object: Object<'_>, color: ColorTransform) -> Effects {
        let mut effects = Effects::default();
        let Some(key) = object
            .key()
            .filter(|key| key.blend_mode() != BlendMode::Normal || !key.data.filters.is_empty())
        else {
            return effects;
        };
        let mut chain = Chain::default();
        self.omissions.extend(
            read::filters(key).iter().filter_map(|filter| chain.add(filter)).map(String::from),
        );
        if !chain.primitives.is_empty() && color != ColorTransform::IDENTITY {
            chain.primitives += &color_matrix(color);
        }
        effects.has_filter = !chain.primitives.is_empty();
        self.blend(object, key.blend_mode(), &mut effects);
        if effects.has_filter {
            self.filter(object, &chain, &mut effects);
        }
        effects
    }

    /// Filters work in stage pixels, however their object is turned or scaled.
    fn filter(
        &mut self,
        object: Object<'_>,
        Chain { primitives, reach }: &Chain,
        effects: &mut Effects,
    ) {
        let world = Affine::from(object.world().to_matrix());
        let Some((back, bounds)) = inverse(world).zip(self.covered(object)) else { return };
        let region = bounds
            .inflate(*reach, *reach)
            .intersect(self.frame.view.inflate(*reach, *reach))
            .expand();
        let id = self.define(
            "filter",
            &format!(
                r#" filterUnits="userSpaceOnUse" color-interpolation-filters="sRGB"{}"#,
                Area(region)
            ),
            primitives,
        );
        effects.wrap(
            &format!(
                r#"<g{} filter="url(#{id})"><g{}>"#,
                Transform("transform", back),
                Transform("transform", world)
            ),
            "</g></g>",
        );
    }

    /// Its box, with room for the filters of the objects in it.
    fn covered(&self, object: Object<'_>) -> Option<Rect> {
        let mut inner = Chain::default();
        let filtered =
            object.descendants().flat_map(Object::key).filter(|key| !key.data.filters.is_empty());
        let reach = filtered.map(|key| {
            inner.reach = 0.0;
            read::filters(key).iter().for_each(|filter| _ = inner.add(filter));
            inner.reach
        });
        let reach = 2.0 + reach.fold(0.0, f64::max);
        rect_of(object.bounds()).map(|bounds| bounds.inflate(reach, reach))
    }

    fn blend(&mut self, object: Object<'_>, mode: BlendMode, effects: &mut Effects) {
        let style = |effects: &mut Effects, mode: &str| {
            effects.opening = format!(r#" style="mix-blend-mode:{mode}">"#)
        };
        match mode {
            BlendMode::Normal => {}
            BlendMode::Layer => effects.opening = r#" style="isolation:isolate">"#.into(),
            BlendMode::Add => style(effects, "plus-lighter"),
            BlendMode::HardLight => style(effects, "hard-light"),
            BlendMode::Invert => {
                style(effects, "difference");
                self.filter(object, &Chain { primitives: flat_color(255), reach: 0.0 }, effects);
            }
            // The distance from the lighter of two colours to one of them is their difference, or nothing.
            BlendMode::Subtract => {
                let id = self.new_id("content");
                let again =
                    format!(r##"</g></g><use href="#{id}" style="mix-blend-mode:difference"/>"##);
                effects
                    .wrap(&format!(r#"<g style="mix-blend-mode:lighten"><g id="{id}">"#), &again);
            }
            BlendMode::Alpha | BlendMode::Erase => self.cut(object, mode, effects),
            _ => style(effects, mode.name()),
        }
    }

    /// These two modes are not drawn themselves, but change the alpha of the layer around them.
    fn cut(&mut self, object: Object<'_>, mode: BlendMode, effects: &mut Effects) {
        let is_layer = |object: Object<'_>| {
            object.key().is_some_and(|key| key.blend_mode() != BlendMode::Normal)
        };
        let id = self.new_id("content");
        effects.wrap(&format!(r#"<defs><g id="{id}">"#), "</g></defs>");
        let parent =
            object.parent().filter(|&parent| is_layer(parent) && object.masks().next().is_none());
        let Some((back, bounds)) = parent
            .and_then(|parent| inverse(parent.world().to_matrix().into()))
            .zip(rect_of(object.bounds()))
        else {
            let has_effect = object.lineage().skip(1).any(is_layer);
            return self.omissions.extend(has_effect.then(|| {
                format!(
                    "the blend mode {} under a mask, or deeper than directly in its layer",
                    mode.name()
                )
            }));
        };
        let (everything, is_erase) = (self.frame.view, mode == BlendMode::Erase);
        let flat = self.define(
            "filter",
            r#" color-interpolation-filters="sRGB""#,
            &flat_color(if is_erase { 0 } else { 255 }),
        );
        let hole = if is_erase { String::new() } else { format!("<rect{}/>", Area(bounds)) };
        let world = Transform("transform", object.world().to_matrix().into());
        let content = format!(
            r##"<g{}><rect{} fill="#fff"/>{hole}<g filter="url(#{flat})"><use href="#{id}"{world}/></g></g>"##,
            Transform("transform", back),
            Area(everything)
        );
        effects.cuts_layer = Some(self.define(
            "mask",
            &format!(
                r#" maskUnits="userSpaceOnUse"{}"#,
                Area(back.transform_rect_bbox(everything))
            ),
            &content,
        ));
    }
}

/// Makes everything one grey, and keeps its alpha.
fn flat_color(grey: i16) -> String {
    color_matrix(ColorTransform { multiply: [0, 0, 0, 256], add: [grey, grey, grey, 0] })
}
