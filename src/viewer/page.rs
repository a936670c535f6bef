//! The page's files, embedded in the program.

macro_rules! files {
    ($($name:literal,)*) => { &[$(($name, include_bytes!(concat!("page/", $name)))),*] };
}

/// The name and the bytes of each file of the page.
pub const FILES: &[(&str, &[u8])] = files![
    "api.js",
    "camera.js",
    "changes.js",
    "dom.js",
    "gestures.js",
    "icon.svg",
    "index.html",
    "inspector.js",
    "keys.js",
    "library.js",
    "list.js",
    "main.js",
    "matrix.js",
    "overlay.js",
    "panels.css",
    "picture-elements.js",
    "picture-objects.js",
    "picture.js",
    "preview.js",
    "screens.js",
    "snapping.js",
    "stage.css",
    "stage.js",
    "store.js",
    "style.css",
    "timeline.js",
    "transport.js",
    "tree.js",
];
