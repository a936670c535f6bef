//! The functions that `package/instance.js` provides.

use wasm_bindgen::JsValue;
use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen(js_namespace = host)]
extern "C" {
    /// Returns the bytes of one of the files that came with the movie, or throws the reason why
    /// it cannot be read as a string.
    #[wasm_bindgen(catch, js_name = readFile)]
    pub fn read_file(index: usize) -> Result<Vec<u8>, JsValue>;

    /// Creates the `SwfgeomError` that a failed call throws.
    #[wasm_bindgen(js_name = createError)]
    pub fn create_error(message: &str) -> JsValue;

    /// Records the message of a panic, just before the instance traps.
    #[wasm_bindgen(js_name = reportPanic)]
    pub fn report_panic(message: &str);
}
