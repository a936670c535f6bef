//! Fitting one transform that, after rounding, turns many old matrices into the new ones.

use crate::edit::patch::round_to_decimals;
use crate::geom::space::{Matrix3D, Vec3};
use crate::geom::{Matrix, StoredMatrix, Twips};

const MAX_ITERATIONS: usize = 300;
const MAX_DECIMALS: i32 = 12;
/// Two decimals are enough for a whole number of twips, which are 0.05 pixels each.
const TWIP_DECIMALS: i32 = 2;
/// An error below a half disappears when the result is rounded.
const ROUNDING_TOLERANCE: f64 = 0.4999;
/// No weight drops below this, so that every equation can still gain influence.
const MIN_WEIGHT: f64 = 1e-9;

/// The matrix of one keyframe before and after a change.
#[derive(Clone, Copy)]
pub(super) struct MatrixPair {
    pub old: StoredMatrix,
    pub new: StoredMatrix,
}

/// The equation `inputs · row = output` for one row of the transform, in the file's integer units.
struct Equation {
    inputs: Vec3,
    output: f64,
}

impl Equation {
    fn residual(&self, row: Vec3) -> f64 {
        self.output - self.inputs.dot(row)
    }
}

/// Returns transforms that may explain all the pairs, those with the fewest decimals first.
pub(super) fn candidates(pairs: &[MatrixPair]) -> Vec<Matrix> {
    let mut x_equations = Vec::new();
    let mut y_equations = Vec::new();
    for pair in pairs {
        for (inputs, output) in columns(pair.old).into_iter().zip(columns(pair.new)) {
            x_equations.push(Equation { inputs, output: output.x });
            y_equations.push(Equation { inputs, output: output.y });
        }
    }
    let Some(x) = minimax_fit(&x_equations) else { return Vec::new() };
    let Some(y) = minimax_fit(&y_equations) else { return Vec::new() };

    let mut candidates = Vec::new();
    for decimals in 1..=MAX_DECIMALS {
        let [a, b, c, d] = [x.x, y.x, x.y, y.y].map(|factor| round_to_decimals(factor, decimals));
        for offset_decimals in [decimals.min(TWIP_DECIMALS), decimals] {
            let [tx, ty] = [x.z, y.z].map(|offset| round_to_decimals(offset, offset_decimals));
            candidates.push(Matrix::new([a, b, c, d, tx, ty]));
        }
    }
    candidates
}

/// Returns the x axis, the y axis and the origin of a matrix.
///
/// The third coordinate multiplies the transform's translation. That is in pixels, and only
/// affects the origin, which is in twips.
fn columns(matrix: StoredMatrix) -> [Vec3; 3] {
    let [a, b, c, d, tx, ty] = matrix.to_raw().map(f64::from);
    [Vec3::new(a, b, 0.0), Vec3::new(c, d, 0.0), Vec3::new(tx, ty, Twips::PER_PIXEL)]
}

/// Returns the row whose largest error is smallest, or `None` if no row can be close enough.
///
/// This is Lawson's method: it repeats a least-squares fit, each time giving more weight to the
/// equations with the largest errors.
fn minimax_fit(equations: &[Equation]) -> Option<Vec3> {
    let mut row = Vec3::default();
    let mut weights = vec![1.0; equations.len()];
    for _ in 0..MAX_ITERATIONS {
        let Some(correction) = least_squares_correction(equations, &weights, row) else { break };
        row = row + correction;
        let errors: Vec<f64> =
            equations.iter().map(|equation| equation.residual(row).abs()).collect();
        if errors.iter().all(|&error| error < ROUNDING_TOLERANCE) {
            break;
        }
        let total: f64 = errors.iter().zip(&weights).map(|(error, weight)| error * weight).sum();
        let mean_error = total / weights.iter().sum::<f64>();
        // This mean is a lower bound for the largest error of any row.
        if mean_error > 1.0 {
            return None;
        }
        for (weight, error) in weights.iter_mut().zip(errors) {
            *weight = (*weight * error / mean_error).max(MIN_WEIGHT);
        }
    }
    Some(row)
}

/// Solves the weighted normal equations for what to add to `row`. `None` if they are singular.
fn least_squares_correction(equations: &[Equation], weights: &[f64], row: Vec3) -> Option<Vec3> {
    let [mut x, mut y, mut z, mut right_side] = [Vec3::default(); 4];
    for (equation, weight) in equations.iter().zip(weights) {
        let inputs = equation.inputs;
        x = x + inputs * (weight * inputs.x);
        y = y + inputs * (weight * inputs.y);
        z = z + inputs * (weight * inputs.z);
        right_side = right_side + inputs * (weight * equation.residual(row));
    }
    Some(Matrix3D::from_axes(x, y, z, Vec3::default()).inverse()?.project(right_side))
}
