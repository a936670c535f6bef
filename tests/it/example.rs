//! Checks that `examples/hud.swf` matches the code that builds it.

#[path = "../../examples/hud/art.rs"]
mod art;
#[path = "../../examples/hud/font.rs"]
mod font;
#[path = "../../examples/hud/movie.rs"]
mod movie;
#[path = "../../examples/hud/script.rs"]
mod script;

use crate::support::{HUD, open};

#[test]
fn the_example_file_is_what_its_code_builds() {
    let (built, shipped) = (open(movie::build()), open(HUD));
    assert!(
        built.movie().uncompressed() == shipped.movie().uncompressed(),
        "run `cargo run --example hud`"
    );
    assert_eq!(shipped.irregularities(), []);
}
