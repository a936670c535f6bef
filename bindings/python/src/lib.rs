//! The Python binding of swfgeom, which is the module `swfgeom._native`.
//!
//! Matrices, scenes and display objects are classes of this crate, because programs loop over them.
//! The rest is wrapped by the Python files in `package`, which send options and receive reports as
//! JSON text. `package/swfgeom/_native.pyi` has the types of everything here.

mod arrays;
#[path = "../../../src/cli/mod.rs"]
mod cli;
mod convert;
mod document;
mod error;
mod export;
mod host;
mod matrix;
mod matrix3d;
mod object;
mod opening;
mod patches;
mod picture;
mod scene;

use pyo3::prelude::*;

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<document::Document>()?;
    module.add_class::<matrix::Matrix>()?;
    module.add_class::<matrix3d::Matrix3D>()?;
    module.add_class::<object::DisplayObject>()?;
    module.add_class::<picture::Picture>()?;
    module.add_class::<scene::Scene>()?;
    module.add_function(wrap_pyfunction!(arrays::concatenate, module)?)?;
    module.add_function(wrap_pyfunction!(arrays::transform_bounds, module)?)?;
    module.add_function(wrap_pyfunction!(arrays::transform_points, module)?)?;
    module.add_function(wrap_pyfunction!(host::run_command, module)?)?;
    module.add_function(wrap_pyfunction!(patches::diff, module)?)?;
    module.add_function(wrap_pyfunction!(patches::write_patch, module)?)
}
