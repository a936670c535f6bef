//! Describes a change in one line of English.

use std::fmt;

use super::{Action, Change, Was, round_to_decimals};
use crate::geom::{Bounds, Matrix, Vec2};

const PIXEL_DECIMALS: i32 = 2;
const ANGLE_DECIMALS: i32 = 2;
const ALPHA_DECIMALS: i32 = 3;
const SCALE_DECIMALS: i32 = 4;
const MATRIX_DECIMALS: i32 = 5;

fn pair(Vec2 { x, y }: Vec2, decimals: i32) -> String {
    format!("{}, {}", round_to_decimals(x, decimals), round_to_decimals(y, decimals))
}

fn size_and_corner(bounds: Bounds) -> String {
    let size = bounds.size();
    format!(
        "{} x {} at {}",
        size.x,
        size.y,
        pair(bounds.at(0.0, 0.0).unwrap_or_default(), PIXEL_DECIMALS)
    )
}

/// Describes how a matrix has changed, in the parent's coordinates.
fn difference(old: Matrix, new: Matrix) -> String {
    let from = old.decompose();
    let to = new.decompose().following(from);
    let mut parts = Vec::new();
    if to.position != from.position {
        parts.push(format!("moved {}", pair(to.position - from.position, PIXEL_DECIMALS)));
    }
    let ratio = |to: f64, from: f64| {
        if to == from { 1.0 } else { round_to_decimals(to / from, SCALE_DECIMALS) }
    };
    let scale = Vec2::new(ratio(to.scale.x, from.scale.x), ratio(to.scale.y, from.scale.y));
    if !scale.length().is_finite() {
        // There is no ratio to an old scale of zero.
        parts.push(format!("scaled to {}", pair(to.scale, SCALE_DECIMALS)));
    } else if scale != Vec2::new(1.0, 1.0) {
        parts.push(format!("scaled by {}", pair(scale, SCALE_DECIMALS)));
    }
    let rotation = round_to_decimals((to.rotation - from.rotation).degrees(), ANGLE_DECIMALS);
    if rotation != 0.0 {
        parts.push(format!("rotated by {rotation} degrees"));
    }
    let skew = round_to_decimals((to.skew - from.skew).degrees(), ANGLE_DECIMALS);
    if skew != 0.0 {
        parts.push(format!("skewed by {skew} degrees"));
    }
    if parts.is_empty() { "changed very slightly".into() } else { parts.join("; ") }
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let was = match self.was {
            // The `was` of a clip's contents describes only one child, so it is left out.
            Some(Was::Matrix(matrix)) if !self.contents => Some(matrix.to_matrix()),
            _ => None,
        };
        let description = match (self.action, was) {
            (Action::Stage(new), _) => {
                return write!(f, "the stage became {}", size_and_corner(new));
            }
            (Action::Transform(by), was) => {
                difference(was.unwrap_or_default(), by * was.unwrap_or_default())
            }
            (Action::Set(new), Some(was)) => difference(was, new.to_matrix()),
            (Action::Set(new), None) => {
                format!(
                    "set to {:?}",
                    new.to_matrix().to_array().map(|term| round_to_decimals(term, MATRIX_DECIMALS))
                )
            }
            (Action::Alpha(0.0), _) => "hidden".into(),
            (Action::Alpha(alpha), _) => {
                format!("given alpha {}", round_to_decimals(alpha, ALPHA_DECIMALS))
            }
            (Action::Color(_), _) => "recoloured".into(),
            (Action::TextBox(new), _) => format!("given a box of {}", size_and_corner(new)),
        };
        if self.contents {
            f.write_str("the contents of ")?;
        }
        write!(f, "{} {description}", self.path)?;
        match self.frames.clone().map(|frames| frames.into_inner()) {
            Some((first, last)) if first == last => write!(f, " on frame {first}"),
            Some((first, last)) => write!(f, " on frames {first}-{last}"),
            None => Ok(()),
        }
    }
}
