//! Small conversions between the values of Python and those of the library.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use anyhow::Result;
use pyo3::call::PyCallArgs;
use pyo3::prelude::*;
use serde::de::DeserializeOwned;
use swfgeom::{Bounds, Vec2};

use crate::error::BadArgument;

/// A box as `(xmin, ymin, xmax, ymax)`, in pixels.
pub type PixelBox = (f64, f64, f64, f64);

pub fn pixel_box(bounds: Bounds) -> Option<PixelBox> {
    bounds.to_pixels().map(PixelBox::from)
}

pub fn vector([x, y]: [f64; 2]) -> Vec2 {
    Vec2::new(x, y)
}

/// Creates one of the named tuples of `swfgeom._types`.
pub fn named_tuple<'py>(
    py: Python<'py>,
    class: &str,
    fields: impl PyCallArgs<'py>,
) -> PyResult<Bound<'py, PyAny>> {
    py.import("swfgeom._types")?.call_method1(class, fields)
}

pub fn from_json<T: DeserializeOwned>(json: &str) -> Result<T> {
    // Going through a value leaves out the line and column, of a text that the caller never saw.
    let value = serde_json::from_str(json).and_then(serde_json::from_value);
    Ok(value.map_err(|cause| BadArgument(format!("an argument is not valid: {cause}")))?)
}

pub fn texts(items: impl IntoIterator<Item = impl Display>) -> Vec<String> {
    items.into_iter().map(|item| item.to_string()).collect()
}

/// Returns a name that the command's code takes as a file, even if it is `-`.
pub fn file_name(name: PathBuf) -> PathBuf {
    if crate::cli::open::is_standard_stream(&name) { Path::new(".").join(name) } else { name }
}
