//! Converts a matrix to the transform properties of other engines.

use super::{Angle, Decomposed, Matrix, RotateScaleRotate, Vec2};

/// A program or engine whose transform properties a matrix can be converted to. Mirroring is always
/// preserved.
///
/// ```
/// use swfgeom::geom::{Angle, Engine, Matrix};
///
/// let frames = [170.0, 190.0].map(|degrees| Matrix::rotate(Angle::from_degrees(degrees)));
/// let last = Engine::Godot.poses(frames).last().unwrap();
/// assert_eq!(last.get("rotation").unwrap().to_degrees().round(), 190.0);
/// assert!(last.residual() < 1e-12);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// ActionScript's `x`, `y`, `xscale`, `yscale` (percent) and `rotation` (degrees). These cannot
    /// express a skew, which shows in the [residual](Pose::residual).
    Flash,
    /// Animate's Transform panel: `scale_x` and `scale_y` (percent), and `skew_x` and `skew_y`
    /// (degrees), which rotate the y axis and the x axis respectively. Equal skews are a rotation,
    /// and skews 180 degrees apart mirror the object.
    Animate,
    /// Godot 4's `Node2D`: `scale_x`, `scale_y`, `rotation` and `skew` (radians).
    Godot,
    /// PixiJS's `Container`: `scale_x`, `scale_y`, `rotation` and `skew_x` (radians), with
    /// `skew.y` left at 0.
    Pixi,
    /// Phaser, whose game objects have no skew: a `Container` with `scale_x`, `scale_y` and
    /// `rotation`, and in it an object with `child_rotation` (radians).
    Phaser,
    /// CSS and SVG: `translate(x, y) rotate(rotate) skewX(skew_x) scale(scale_x, scale_y)`, in
    /// degrees. This cannot express a matrix whose axes are parallel, which shows in the
    /// [residual](Pose::residual).
    Css,
    /// Unity, which has no skew either: a parent with `scale_x`, `scale_y` and `rotation`, and a
    /// child with `child_rotation` (degrees about z). **y points up**, so `y` and both angles
    /// change sign.
    Unity,
}

/// A matrix expressed as the transform properties of one [`Engine`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pose {
    engine: Engine,
    form: Form,
    source: Matrix,
}

/// The decomposition that suits an engine.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Form {
    Skewed(Decomposed),
    TwoNodes(RotateScaleRotate),
}

/// One property of a [`Pose`], such as its `x` or its `rotation`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Property {
    /// The property's name, as the documentation of its [`Engine`] lists it.
    pub name: &'static str,
    /// The value, in the engine's own unit.
    pub value: f64,
    /// The unit of the value.
    pub quantity: Quantity,
}

/// The unit of a [`Property`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias = "unit")]
pub enum Quantity {
    /// A length in pixels.
    Pixels,
    /// A scale, where 1 changes nothing.
    Factor,
    /// A scale, where 100 changes nothing.
    Percent,
    /// An angle in degrees.
    Degrees,
    /// An angle in radians.
    Radians,
}

impl Property {
    fn new(name: &'static str, value: f64, quantity: Quantity) -> Self {
        // Adding zero makes a negative zero positive.
        Self { name, value: value + 0.0, quantity }
    }
}

impl Engine {
    /// Every engine.
    pub const ALL: &[Self] = &[
        Self::Flash,
        Self::Animate,
        Self::Godot,
        Self::Pixi,
        Self::Phaser,
        Self::Css,
        Self::Unity,
    ];

    /// Returns the engine's name in lower case.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Flash => "flash",
            Self::Animate => "animate",
            Self::Godot => "godot",
            Self::Pixi => "pixi",
            Self::Phaser => "phaser",
            Self::Css => "css",
            Self::Unity => "unity",
        }
    }

    /// Converts one matrix to this engine's properties.
    pub fn pose(self, matrix: Matrix) -> Pose {
        let parts = matrix.decompose();
        let form = match self {
            Self::Phaser | Self::Unity => Form::TwoNodes(RotateScaleRotate::from_matrix(matrix)),
            // Animate shows a mirror as a skew of 180 degrees, not as a negative scale.
            Self::Animate if parts.scale.y < 0.0 => {
                let skew =
                    (parts.rotation + parts.skew + Angle::HALF_TURN).wrapped() - parts.rotation;
                Form::Skewed(Decomposed {
                    scale: Vec2::new(parts.scale.x, -parts.scale.y),
                    skew,
                    ..parts
                })
            }
            _ => Form::Skewed(parts),
        };
        Pose { engine: self, form, source: matrix }
    }

    /// Converts the matrices of successive frames, each continuing from the last as in
    /// [`Pose::then`].
    pub fn poses(self, frames: impl IntoIterator<Item = Matrix>) -> impl Iterator<Item = Pose> {
        let mut previous: Option<Pose> = None;
        frames.into_iter().map(move |matrix| {
            let pose = match previous {
                Some(previous) => previous.then(matrix),
                None => self.pose(matrix),
            };
            previous = Some(pose);
            pose
        })
    }
}

impl Pose {
    /// Returns the pose of the next frame, continuing smoothly from this one. Angles may go past
    /// ±180 degrees, and a negative scale stays on the same axis.
    #[must_use]
    pub fn then(self, matrix: Matrix) -> Self {
        let next = self.engine.pose(matrix);
        let form = match (self.form, next.form) {
            (Form::TwoNodes(before), Form::TwoNodes(now)) => Form::TwoNodes(now.following(before)),
            (Form::Skewed(before), Form::Skewed(now)) if self.engine == Engine::Animate => {
                // Each axis rotates on its own, and an axis of zero length keeps its direction.
                let follow = |length: f64, now: Angle, before| {
                    if length == 0.0 { before } else { now.nearest_to(before) }
                };
                let rotation = follow(now.scale.x, now.rotation, before.rotation);
                let y_axis =
                    follow(now.scale.y, now.rotation + now.skew, before.rotation + before.skew);
                Form::Skewed(Decomposed { rotation, skew: y_axis - rotation, ..now })
            }
            (Form::Skewed(before), Form::Skewed(now)) => Form::Skewed(now.following(before)),
            (_, form) => form,
        };
        Self { form, ..next }
    }

    /// Returns the engine that this pose is for.
    pub fn engine(self) -> Engine {
        self.engine
    }

    /// Returns the values to set in the engine: the position in pixels, then the scale, then the
    /// angles.
    pub fn properties(self) -> impl Iterator<Item = Property> {
        let (position, mut scale, rotation) = match self.form {
            Form::Skewed(parts) => (parts.position, parts.scale, parts.rotation),
            Form::TwoNodes(nodes) => (nodes.position, nodes.scale, nodes.outer),
        };
        let second_angle = match self.form {
            Form::Skewed(parts) => parts.skew,
            Form::TwoNodes(nodes) => nodes.inner,
        };

        let degrees = |name, angle: Angle| Property::new(name, angle.degrees(), Quantity::Degrees);
        let radians = |name, angle: Angle| Property::new(name, angle.radians(), Quantity::Radians);
        let (first, second) = match self.engine {
            Engine::Flash => (degrees("rotation", rotation), None),
            Engine::Animate => {
                (degrees("skew_x", rotation + second_angle), Some(degrees("skew_y", rotation)))
            }
            Engine::Godot => (radians("rotation", rotation), Some(radians("skew", second_angle))),
            Engine::Pixi => (radians("rotation", rotation), Some(radians("skew_x", -second_angle))),
            Engine::Phaser => {
                (radians("rotation", rotation), Some(radians("child_rotation", second_angle)))
            }
            Engine::Unity => {
                (degrees("rotation", -rotation), Some(degrees("child_rotation", -second_angle)))
            }
            Engine::Css => {
                let (sheared_scale, shear) = as_shear(scale, second_angle);
                scale = sheared_scale;
                (degrees("rotate", rotation), Some(degrees("skew_x", shear)))
            }
        };

        let y = if self.engine == Engine::Unity { -position.y } else { position.y };
        let [x_name, y_name] = match self.engine {
            Engine::Flash => ["xscale", "yscale"],
            _ => ["scale_x", "scale_y"],
        };
        let (scale, scale_unit) = match self.engine {
            Engine::Flash | Engine::Animate => (scale * 100.0, Quantity::Percent),
            _ => (scale, Quantity::Factor),
        };
        let common = [
            Property::new("x", position.x, Quantity::Pixels),
            Property::new("y", y, Quantity::Pixels),
            Property::new(x_name, scale.x, scale_unit),
            Property::new(y_name, scale.y, scale_unit),
            first,
        ];
        common.into_iter().chain(second)
    }

    /// Returns the value of the [property](Self::properties) with this name, in the engine's unit.
    pub fn get(self, name: &str) -> Option<f64> {
        self.properties().find(|property| property.name == name).map(|property| property.value)
    }

    /// Returns the matrix that the engine builds from these properties, with y pointing down.
    pub fn to_matrix(self) -> Matrix {
        match (self.form, self.engine) {
            (Form::TwoNodes(nodes), _) => nodes.to_matrix(),
            (Form::Skewed(parts), Engine::Flash) => {
                Decomposed { skew: Angle::ZERO, ..parts }.to_matrix()
            }
            (Form::Skewed(parts), Engine::Css) => {
                let (scale, shear) = as_shear(parts.scale, parts.skew);
                let sheared = Matrix::shear(shear, Angle::ZERO).pre_scale(scale.x, scale.y);
                sheared.then_rotate(parts.rotation).with_translation(parts.position)
            }
            (Form::Skewed(parts), _) => parts.to_matrix(),
        }
    }

    /// Returns the largest difference in a, b, c and d between the original matrix and the one that
    /// the engine builds. It is near zero if the engine can express the matrix.
    #[doc(alias = "error")]
    pub fn residual(self) -> f64 {
        self.to_matrix().factor_distance(self.source)
    }
}

/// Converts a skew, which rotates the y axis, to the scale and shear angle of CSS. No shear equals
/// a skew of 90 degrees, so that gives a shear of 0.
fn as_shear(scale: Vec2, skew: Angle) -> (Vec2, Angle) {
    let (_, cos) = skew.sin_cos();
    (Vec2::new(scale.x, scale.y * cos), if cos == 0.0 { Angle::ZERO } else { -skew })
}
