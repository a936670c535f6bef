//! The one matrix that, with rounding, turns many old keyframes into the new ones.

use crate::edit::patch::rounded;
use crate::geom::space::{Matrix3D, Vec3};
use crate::geom::{Matrix, StoredMatrix, Twips};

const ROUNDS: usize = 300;

/// `inputs · row = output`, in stored units, where rounding errs by at most a half.
type Equation = (Vec3, f64);

/// Matrices to try, the one with the fewest decimals first.
pub(super) fn candidates(pairs: &[[StoredMatrix; 2]]) -> impl Iterator<Item = Matrix> {
    // Each row of the change makes one coordinate of the two axes and of the origin.
    let row = |coordinate: usize| {
        let equations = pairs.iter().flat_map(|&[old, new]| {
            let (old, new) = (old.to_raw().map(f64::from), new.to_raw().map(f64::from));
            [0, 2, 4].map(|at| {
                (
                    Vec3::new(old[at], old[at + 1], if at == 4 { Twips::PER_PIXEL } else { 0.0 }),
                    new[at + coordinate],
                )
            })
        });
        minimax_fit(&equations.collect::<Vec<_>>())
    };
    let best = row(0).and_then(|x| row(1).map(|y| [x.x, y.x, x.y, y.y, x.z, y.z]));
    let shortened = |terms: [f64; 6]| {
        let at = move |factors, offsets| {
            Matrix::new(std::array::from_fn(|at| {
                rounded(terms[at], if at < 4 { factors } else { offsets })
            }))
        };
        (1..=12).flat_map(move |decimals| [at(decimals, decimals.min(2)), at(decimals, decimals)])
    };
    best.into_iter().flat_map(shortened)
}

/// The row whose worst error is smallest, by Lawson's method: least squares, weighted again and
/// again towards the equations that are furthest off.
fn minimax_fit(equations: &[Equation]) -> Option<Vec3> {
    let (mut row, mut weights) = (Vec3::default(), vec![1.0; equations.len()]);
    for _ in 0..ROUNDS {
        let mut normal = [Vec3::default(); 4];
        for (&(inputs, output), weight) in equations.iter().zip(&weights) {
            let factors = [inputs.x, inputs.y, inputs.z, output - inputs.dot(row)];
            normal = std::array::from_fn(|at| normal[at] + inputs * (weight * factors[at]));
        }
        let [x, y, z, right] = normal;
        let Some(inverse) = Matrix3D::from_axes(x, y, z, Vec3::default()).inverse() else { break };
        row = row + inverse.project(right);
        let errors: Vec<f64> =
            equations.iter().map(|&(inputs, output)| (output - inputs.dot(row)).abs()).collect();
        let mean = errors.iter().zip(&weights).map(|(error, weight)| error * weight).sum::<f64>()
            / weights.iter().sum::<f64>();
        if errors.iter().all(|&error| error < 0.4999) {
            break;
        }
        // No row can have a worst error below a weighted mean of the best row's errors.
        if mean > 1.0 {
            return None;
        }
        weights
            .iter_mut()
            .zip(errors)
            .for_each(|(weight, error)| *weight = (*weight * error / mean).max(1e-9));
    }
    Some(row)
}
