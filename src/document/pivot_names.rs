//! The names of an object's origin, centre, edges and corners.

use crate::edit::Pivot;
use crate::geom::Vec2;

/// The points of a box by row and column, at 0, one half and 1 of its height and width.
const BOX_POINTS: [[&str; 3]; 3] = [
    ["top-left", "top", "top-right"],
    ["left", "centre", "right"],
    ["bottom-left", "bottom", "bottom-right"],
];

impl Pivot {
    /// The pivot that is called `origin`, `centre` (or `center`), `top`, `bottom-left` and so on,
    /// in any case.
    pub fn from_name(name: &str) -> Option<Self> {
        let mut fractions = Vec2::new(0.5, 0.5);
        for word in name.to_lowercase().split(['-', ' ', '_']) {
            match word {
                "origin" => return Some(Self::Origin),
                "centre" | "center" => {}
                "left" => fractions.x = 0.0,
                "right" => fractions.x = 1.0,
                "top" => fractions.y = 0.0,
                "bottom" => fractions.y = 1.0,
                _ => return None,
            }
        }
        Some(Self::Box(fractions))
    }

    /// The name that [`from_name`](Self::from_name) reads as this pivot, if there is one.
    pub fn name(self) -> Option<&'static str> {
        let index_of = |fraction: f64| [0.0, 0.5, 1.0].iter().position(|&known| known == fraction);
        match self {
            Self::Origin => Some("origin"),
            Self::Box(fractions) => {
                Some(BOX_POINTS[index_of(fractions.y)?][index_of(fractions.x)?])
            }
            Self::Point(_) => None,
        }
    }
}
