//! Writes the JavaScript glue of the binding: `swfgeom-bindgen BINDING.wasm FOLDER`.
//!
//! This does the work of the `wasm-bindgen` command, which takes much longer to build.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<PathBuf> = env::args_os().skip(1).map(PathBuf::from).collect();
    let [input, folder] = arguments.as_slice() else {
        return Err("usage: swfgeom-bindgen BINDING.wasm FOLDER".into());
    };
    let mut output = Bindgen::new()
        .input_path(input)
        .no_modules(true)?
        .omit_default_module_path(true)
        .remove_name_section(true)
        .remove_producers_section(true)
        .generate_output()?;

    // The glue holds one instance in a variable. Inside a function, it gives a new one each time,
    // and the module's imports from `host` reach the function's argument.
    let glue =
        format!("export function createGlue(host) {{\n{}\nreturn wasm_bindgen;\n}}\n", output.js());
    fs::write(folder.join("glue.js"), glue)?;
    fs::write(folder.join("swfgeom.wasm"), output.wasm_mut().emit_wasm())?;
    Ok(())
}
