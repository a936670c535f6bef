//! Checks that playback allocates nothing. This is a separate test program, because counting
//! allocations replaces the global allocator.

use swfgeom::format::Movie;
use swfgeom::scene::Library;

#[test]
fn seeking_allocates_nothing_after_the_first_pass() {
    let library =
        Library::new(Movie::from_bytes(&include_bytes!("../examples/hud.swf")[..]).unwrap());
    let mut scene = library.main().scene(1).unwrap();
    let mut play = || {
        for frame in (1..=200).chain([1_000_000]) {
            scene.seek(frame).unwrap();
        }
    };
    play();
    assert_eq!(allocation_counter::measure(play).count_total, 0);
}
