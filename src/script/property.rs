//! The display properties that scripts write.

use crate::format::actionscript::names::Name;

/// A display property, whichever version of ActionScript names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Property {
    /// `_x` or `x`.
    X,
    /// `_y` or `y`.
    Y,
    /// `_xscale` or `scaleX`.
    ScaleX,
    /// `_yscale` or `scaleY`.
    ScaleY,
    /// `_rotation` or `rotation`.
    Rotation,
    /// `_width` or `width`.
    Width,
    /// `_height` or `height`.
    Height,
    /// `_alpha` or `alpha`.
    Alpha,
    /// `_visible` or `visible`.
    Visible,
    /// `transform.matrix`.
    Matrix,
}

impl Property {
    /// Returns the name in snake case, such as `scale_x`.
    pub fn name(self) -> &'static str {
        match self {
            Self::X => "x",
            Self::Y => "y",
            Self::ScaleX => "scale_x",
            Self::ScaleY => "scale_y",
            Self::Rotation => "rotation",
            Self::Width => "width",
            Self::Height => "height",
            Self::Alpha => "alpha",
            Self::Visible => "visible",
            Self::Matrix => "matrix",
        }
    }

    /// Returns the property that a name refers to in one generation of ActionScript.
    pub(super) fn named(name: Name, is_actionscript3: bool) -> Option<Self> {
        Some(match (name, is_actionscript3) {
            (Name::X1, false) | (Name::X, true) => Self::X,
            (Name::Y1, false) | (Name::Y, true) => Self::Y,
            (Name::SCALE_X1, false) | (Name::SCALE_X, true) => Self::ScaleX,
            (Name::SCALE_Y1, false) | (Name::SCALE_Y, true) => Self::ScaleY,
            (Name::ROTATION1, false) | (Name::ROTATION, true) => Self::Rotation,
            (Name::WIDTH1, false) | (Name::WIDTH, true) => Self::Width,
            (Name::HEIGHT1, false) | (Name::HEIGHT, true) => Self::Height,
            (Name::ALPHA1, false) | (Name::ALPHA, true) => Self::Alpha,
            (Name::VISIBLE1, false) | (Name::VISIBLE, true) => Self::Visible,
            _ => return None,
        })
    }

    /// Returns the property that holds the same stored value. A size is another view of a scale.
    pub(super) fn stored(self) -> Self {
        match self {
            Self::Width => Self::ScaleX,
            Self::Height => Self::ScaleY,
            other => other,
        }
    }
}
