//! NumPy arrays. The stable ABI of Python 3.9 has no buffer protocol, so they cross as bytes.

use pyo3::prelude::*;
use pyo3::types::PyByteArray;
use swfgeom::geom::{PlayerMatrix, batch};
use swfgeom::{Bounds, Matrix, Point};

use crate::convert::vector;
use crate::error::matrix_error;
use crate::matrix;

const NUMBER_SIZE: usize = size_of::<f64>();
/// How many rows are converted at a time, so that the kernels' buffers stay in the cache.
const ROWS_PER_BLOCK: usize = 1024;

pub fn matrix_row(matrix: PlayerMatrix) -> [f64; 6] {
    matrix.to_matrix().to_array()
}

pub fn box_row(bounds: Bounds) -> [f64; 4] {
    bounds.to_pixels().unwrap_or([f64::NAN; 4])
}

/// Creates an array of `float64` with `N` columns.
pub fn to_numpy<const N: usize>(
    py: Python<'_>,
    rows: impl Iterator<Item = [f64; N]>,
) -> PyResult<Bound<'_, PyAny>> {
    let mut bytes = Vec::with_capacity(rows.size_hint().0 * N * NUMBER_SIZE);
    for number in rows.flatten() {
        bytes.extend_from_slice(&number.to_ne_bytes());
    }
    let array = py.import("numpy")?.call_method1("frombuffer", (PyByteArray::new(py, &bytes),))?;
    array.call_method1("reshape", (-1, N))
}

/// A batch kernel, with the conversions of its items from and to rows of `N` numbers.
struct Kernel<T, const N: usize> {
    from_row: fn([f64; N]) -> Option<T>,
    run: fn(PlayerMatrix, &[T], &mut [T]),
    to_row: fn(T) -> [f64; N],
}

impl<T: Copy, const N: usize> Kernel<T, N> {
    /// Runs the kernel on the bytes of an array without the GIL, and returns those of the result.
    #[inline(always)]
    fn map<'py>(
        self,
        py: Python<'py>,
        matrix: &matrix::Matrix,
        input: &[u8],
    ) -> PyResult<Bound<'py, PyByteArray>> {
        let matrix = matrix.player()?;
        PyByteArray::new_with(py, input.len(), |output| {
            py.detach(|| self.fill(matrix, input, output)).map_err(|row| {
                matrix_error(format!("row {row} has a number that is too large or not finite"))
            })
        })
    }

    /// Fails with the index of the first row that cannot be converted.
    #[inline(always)]
    fn fill(&self, matrix: PlayerMatrix, input: &[u8], output: &mut [u8]) -> Result<(), usize> {
        let input_rows = input.as_chunks::<NUMBER_SIZE>().0.as_chunks::<N>().0;
        let output_rows = output.as_chunks_mut::<NUMBER_SIZE>().0.as_chunks_mut::<N>().0;
        let blocks = input_rows.chunks(ROWS_PER_BLOCK).zip(output_rows.chunks_mut(ROWS_PER_BLOCK));
        let mut items = Vec::new();
        let mut results = Vec::new();
        for (block_index, (input_block, output_block)) in blocks.enumerate() {
            items.clear();
            for (index, row) in input_block.iter().enumerate() {
                let item = (self.from_row)(row.map(f64::from_ne_bytes));
                items.push(item.ok_or(block_index * ROWS_PER_BLOCK + index)?);
            }
            results.clone_from(&items);
            (self.run)(matrix, &items, &mut results);
            for (row, &result) in output_block.iter_mut().zip(&results) {
                *row = (self.to_row)(result).map(f64::to_ne_bytes);
            }
        }
        Ok(())
    }
}

#[pyfunction]
pub fn transform_points<'py>(
    py: Python<'py>,
    matrix: &matrix::Matrix,
    rows: &[u8],
) -> PyResult<Bound<'py, PyByteArray>> {
    let kernel = Kernel {
        from_row: |row| Point::from_pixels(vector(row)),
        run: batch::transform_points,
        to_row: |point| [point.x.to_pixels(), point.y.to_pixels()],
    };
    kernel.map(py, matrix, rows)
}

#[pyfunction]
pub fn transform_bounds<'py>(
    py: Python<'py>,
    matrix: &matrix::Matrix,
    rows: &[u8],
) -> PyResult<Bound<'py, PyByteArray>> {
    fn from_row(row: [f64; 4]) -> Option<Bounds> {
        let is_empty = row.iter().all(|edge| edge.is_nan());
        if is_empty { Some(Bounds::EMPTY) } else { Bounds::from_pixels(row) }
    }
    Kernel { from_row, run: batch::transform_bounds, to_row: box_row }.map(py, matrix, rows)
}

#[pyfunction]
pub fn concatenate<'py>(
    py: Python<'py>,
    matrix: &matrix::Matrix,
    rows: &[u8],
) -> PyResult<Bound<'py, PyByteArray>> {
    let from_row = |row| Matrix::new(row).to_player();
    Kernel { from_row, run: batch::concatenate, to_row: matrix_row }.map(py, matrix, rows)
}
