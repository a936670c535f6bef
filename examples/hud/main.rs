//! Writes `examples/hud.swf`, the movie that the manual uses: `cargo run --example hud`.

mod art;
mod font;
mod movie;
mod script;

fn main() -> std::io::Result<()> {
    std::fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/hud.swf"), movie::build())
}
