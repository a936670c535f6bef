//! Adapting an action to a target that has moved since the action was recorded.

use super::patch::{Action, Was, round_to_decimals};
use crate::geom::{Bounds, Matrix, StoredMatrix};

/// A computed matrix keeps about this many digits. The rest is floating-point noise.
const SIGNIFICANT_DIGITS: i32 = 12;

/// Returns the action that changes `now` by as much as `action` changed `was`.
pub(super) fn adapted(action: Action, was: Was, now: Was) -> Action {
    let adapted = match (action, was, now) {
        (Action::Transform(by), Was::Matrix(was), Was::Matrix(now)) => {
            Some(with_pivot_moved(by, was, now))
        }
        (Action::Set(new), Was::Matrix(was), Was::Matrix(now)) => {
            let inverse = was.to_matrix().inverse();
            inverse.map(|inverse| with_pivot_moved(new.to_matrix() * inverse, was, now))
        }
        (Action::Stage(new), Was::Stage(was), Was::Stage(now)) => {
            with_edges_moved(new, was, now).map(Action::Stage)
        }
        (Action::TextBox(new), Was::TextBox(was), Was::TextBox(now)) => {
            with_edges_moved(new, was, now).map(Action::TextBox)
        }
        _ => None,
    };
    adapted.unwrap_or(action)
}

/// Moves the pivot of a scale or rotation as far as its target has moved.
fn with_pivot_moved(by: Matrix, was: StoredMatrix, now: StoredMatrix) -> Action {
    let offset = now.to_matrix().translation() - was.to_matrix().translation();
    Action::Transform(without_noise(by.about(offset)))
}

/// Moves each edge of `now` by the distance from `was` to `new`.
pub(super) fn with_edges_moved(new: Bounds, was: Bounds, now: Bounds) -> Option<Bounds> {
    let new = new.to_twips()?;
    let was = was.to_twips()?;
    let now = now.to_twips()?;
    let [x0, y0, x1, y1] =
        std::array::from_fn(|edge| now[edge].saturating_add(new[edge].saturating_sub(was[edge])));
    Some(Bounds::new(x0, y0, x1, y1))
}

/// Rounds away floating-point noise, so that a patch says `40` and not `39.99999999999999`.
pub(super) fn without_noise(matrix: Matrix) -> Matrix {
    Matrix::new(matrix.to_array().map(|term| {
        let whole_digits = term.abs().max(1.0).log10() as i32;
        round_to_decimals(term, SIGNIFICANT_DIGITS - whole_digits)
    }))
}
