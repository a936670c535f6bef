//! Checks that playback allocates nothing. This is a separate test program, because counting
//! allocations replaces the global allocator.

use swfgeom::format::Movie;
use swfgeom::scene::{Library, Moment, Path};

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

#[test]
fn following_jumps_allocates_nothing_after_the_first_pass() {
    const HEADER: &[u8] = b"FWS\x0a\x31\0\0\0\0\0\x18\x03\0";
    const SPRITE_OF_TWO_FRAMES: &[u8] = b"\xca\x09\x01\0\x02\0\x40\0\x40\0\0\0";
    const PLACE_SPRITE: &[u8] = b"\x85\x06\x02\x01\0\x01\0";
    const SHOW_FRAME: &[u8] = b"\x40\0";
    const GOTO_AND_PLAY_1: &[u8] = b"\x07\x03\x81\x02\0\0\0\x06\0";
    const END: &[u8] = b"\0\0";
    let frames = [PLACE_SPRITE, SHOW_FRAME, SHOW_FRAME, GOTO_AND_PLAY_1, SHOW_FRAME].concat();
    let library = Library::new(
        Movie::from_bytes([HEADER, SPRITE_OF_TWO_FRAMES, &frames, END].concat()).unwrap(),
    );
    let mut scene = library.scene(&Path::default(), &Moment::at(3).with_stops(true)).unwrap();
    assert_eq!((scene.root().frame(), scene.objects().len()), (Some(1), 1));
    let play = || {
        for frame in (1..=200).chain([1_000_000]) {
            scene.seek(frame).unwrap();
        }
    };
    assert_eq!(allocation_counter::measure(play).count_total, 0);
}
