//! The rules of playback: placing, replacing, looping, holding and importing.

use swfgeom::Limits;
use swfgeom::format::{Kind, Movie, ReadOptions};
use swfgeom::geom::{Bounds, Point};
use swfgeom::scene::{Error, Library, Moment, Object, Path};

use crate::support::build::*;
use crate::support::{HUD, hex, open};

const BOX: [i32; 4] = [0, 0, 100, 100];

/// Returns what `read` gives for each object on a frame of the main timeline.
fn each<T>(file: &[u8], frame: u64, read: impl Fn(Object<'_>) -> T) -> Vec<T> {
    open(file).main().scene(frame).unwrap().objects().map(read).collect()
}

#[test]
fn replacing_a_shape_keeps_the_matrix() {
    let placed = tag(26, &hex("06 01 00 01 00 16 96 39 c0"));
    let swapped = tag(26, &hex("03 01 00 02 00"));
    let file = movie(&[shape(1, BOX), shape(2, BOX), placed, show(), swapped, show()]);
    assert_eq!(
        each(&file, 2, |object| (object.id(), object.local().translation())),
        [(Some(2), Point::new(600, -200))]
    );
}

#[test]
fn name_and_clip_depth_are_parsed_in_the_right_order() {
    let file = movie(&[
        shape(1, BOX),
        tag(26, &hex("62 01 00 01 00 6d 00 03 00")),
        place(3, 1).tag(),
        place(4, 1).tag(),
        show(),
    ]);
    assert_eq!(
        each(&file, 1, |object| object.name().map(|name| name.to_string()))[0].as_deref(),
        Some("m")
    );
    assert_eq!(
        each(&file, 1, |object| (object.clip_depth(), object.masks().count())),
        [(Some(3), 0), (None, 1), (None, 0)]
    );
}

#[test]
fn a_symbol_placed_twice_is_the_same_both_times() {
    let file = movie(&[
        shape(1, BOX),
        sprite(2, &[place(1, 1).at(800, 0).tag(), show()]),
        place(1, 2).tag(),
        place(2, 2).tag(),
        show(),
    ]);
    assert_eq!(each(&file, 1, |object| object.world().tx.to_pixels()), [0.0, 40.0, 0.0, 40.0]);
}

#[test]
fn script_bounds_use_the_start_shape_of_a_morph() {
    let file = movie(&[
        morph(1, [0, 0, 1000, 9], [0, 0, 3000, 9]),
        place(1, 1).ratio(13107).tag(),
        show(),
    ]);
    assert_eq!(
        each(&file, 1, |object| (object.bounds().width(), object.script_bounds().width())),
        [(1400, 1000)]
    );
}

#[test]
fn script_bounds_grow_under_nested_rotations() {
    let rotated = |sign: i32| [46341, sign * 46341, -sign * 46341, 46341, 0, 0];
    let file = movie(&[
        shape(1, BOX),
        sprite(2, &[place(1, 1).raw(rotated(1)).tag(), show()]),
        place(1, 2).raw(rotated(-1)).tag(),
        show(),
    ]);
    assert_eq!(
        each(&file, 1, |object| (object.bounds().width(), object.script_bounds().width())),
        [(100, 200), (100, 100)]
    );
}

#[test]
fn invalid_display_list_tags_are_ignored() {
    let file = movie(&[
        place(0, 1).at(1, 0).tag(),
        place(0, 2).at(2, 0).tag(),
        modify(5).at(3, 0).tag(),
        replace(6, 1).tag(),
        place(7, 99).tag(),
        place(8, 1).tag(),
        remove(8),
        replace(0, 2).tag(),
        show(),
        shape(1, BOX),
        shape(1, [0; 4]),
        sprite(2, &[]),
        place(9, 1).tag(),
    ]);
    for frame in [1, 2] {
        assert_eq!(
            each(&file, frame, |object| (object.id(), object.bounds())),
            [(Some(1), Bounds::new(1, 0, 101, 100))]
        );
    }
}

#[test]
fn a_character_can_be_defined_inside_a_sprite() {
    let file = movie(&[sprite(2, &[shape(1, BOX), show()]), place(1, 1).tag(), show()]);
    assert_eq!(each(&file, 1, |object| object.kind()), [Kind::Shape]);
}

#[test]
fn a_timeline_without_an_end_tag_stops_while_its_children_keep_playing() {
    let resting = tag(39, &[words(&[2, 7]), place(1, 1).tag(), shows(2)].concat());
    let file = movie(&[
        sprite(1, &[shows(3)]),
        tag(39, &words(&[3, 1])),
        resting,
        place(1, 2).tag(),
        place(2, 3).tag(),
        show(),
    ]);
    assert_eq!(each(&file, 6, |object| object.frame().unwrap()), [2, 3, 1]);
}

#[test]
fn only_the_same_symbol_with_the_same_ratio_survives_the_loop() {
    let file = movie(&[
        sprite(1, &[shows(100)]),
        [1, 2, 3].map(|depth| place(depth, 1).tag()).concat(),
        show(),
        [remove(2), remove(3), place(2, 1).tag(), place(3, 1).ratio(1).tag()].concat(),
        shows(2),
    ]);
    assert_eq!(each(&file, 4, |object| object.frame().unwrap()), [4, 3, 1]);
    assert_eq!(each(&file, 1_000_000, |object| object.frame().unwrap()), [100, 3, 1]);
}

#[test]
fn the_visible_byte_is_ignored_before_version_11() {
    let tags = [
        shape(1, BOX),
        sprite(2, &[place(1, 1).alpha(128).tag(), show()]),
        place(1, 2).alpha(128).visible(false).tag(),
        show(),
    ];
    let read = |object: Object<'_>| (object.visible(), object.world_color().alpha());
    assert_eq!(each(&movie_on(BOX, 10, &tags), 1, read), [(true, 0.5), (true, 0.25)]);
    assert_eq!(each(&movie_on(BOX, 11, &tags), 1, read), [(false, 0.5), (false, 0.25)]);
}

#[test]
fn a_hold_keeps_a_clip_or_a_button_on_a_label() {
    let library = open(HUD);
    let scale_of = |path: &str, hold: &str| {
        let moment = Moment::at(1).with_hold(hold.parse().unwrap());
        library
            .scene(&Path::default(), &moment)
            .unwrap()
            .find(&path.parse().unwrap())
            .unwrap()
            .local()
            .a
    };
    assert_eq!(scale_of("hud/health/bar", "hud/radar=9"), 1.0);
    assert_eq!(scale_of("hud/health/bar", "hud/health=low"), 0.25);
    assert_eq!(scale_of("hud/health/bar", "HealthBar:=LOW"), 0.25);
    assert_eq!(scale_of("hud/pause/@2", "hud/pause=over"), 1.25);
}

#[test]
fn a_sprite_that_contains_itself_is_an_error() {
    let library = open(movie(&[
        sprite(1, &[place(1, 2).tag()]),
        sprite(2, &[place(1, 1).tag()]),
        export(1, "Loop"),
        place(1, 1).tag(),
    ]));
    assert_eq!(library.main().scene(1).unwrap_err().to_string(), "sprite 1 (Loop) contains itself");
}

#[test]
fn limits_on_a_scene_are_exact() {
    let with = |nesting, objects| {
        let limits = Limits::default().with_nesting(nesting).with_objects(objects);
        let options = ReadOptions::default().with_limits(limits);
        let file = movie(&[
            sprite(1, &[]),
            sprite(2, &[place(1, 1).tag(), place(2, 1).tag()]),
            place(1, 2).tag(),
        ]);
        Library::new(Movie::from_bytes_with(file, options).unwrap()).main().scene(1).map(drop)
    };
    assert_eq!(with(2, 3), Ok(()));
    assert!(matches!((with(1, 3), with(2, 2)), (Err(Error::Limit(_)), Err(Error::Limit(_)))));
}

#[test]
fn imports_resolve_through_chains_and_by_class() {
    let by_class = tag(70, &[words(&[0x0800, 2]), string("ui.Icon")].concat());
    let file = movie(&[
        import("a.swf", 5, "Icon"),
        import("gone.swf", 6, "Lost"),
        place(1, 5).tag(),
        by_class,
        place(3, 6).tag(),
        show(),
    ]);
    assert_eq!(
        each(&file, 1, |object| (object.id(), object.kind())),
        [Some(5), None, Some(6)].map(|id| (id, Kind::Import))
    );

    let load = |url: &str| {
        let class = tag(76, &[words(&[1, 9]), string("ui.Icon")].concat());
        let tags = match url {
            "a.swf" => vec![import("b.swf", 1, "Inner"), export(1, "Icon")],
            "b.swf" => vec![import("a.swf", 2, "Icon"), shape(9, BOX), export(9, "Inner"), class],
            _ => return Ok::<_, swfgeom::LimitExceeded>(None),
        };
        Ok(Movie::from_bytes(movie(&tags)).ok())
    };
    let library = Library::with_imports(Movie::from_bytes(file).unwrap(), load).unwrap();
    let scene = library.main().scene(1).unwrap();
    let seen: Vec<_> = scene
        .objects()
        .map(|object| (object.kind(), object.bounds().width(), object.symbol().imported_from()))
        .collect();
    assert_eq!(
        seen,
        [
            (Kind::Shape, 100, Some("b.swf")),
            (Kind::Shape, 100, Some("b.swf")),
            (Kind::Import, 0, None)
        ]
    );
}

#[test]
fn an_instance_that_is_never_seen_does_not_disturb_the_keys_of_later_ones() {
    let unseen = [place(1, 1).at(9, 9).tag(), modify(1).at(8, 8).tag(), remove(1)].concat();
    let file = movie(&[
        shape(1, BOX),
        shape(2, BOX),
        sprite(3, &[shows(5)]),
        unseen.clone(),
        place(2, 1).at(20, 0).tag(),
        replace(2, 2).tag(),
        place(3, 3).tag(),
        show(),
        unseen,
        modify(2).alpha(128).tag(),
        modify(3).at(30, 0).tag(),
        show(),
    ]);
    let state = |frame| {
        each(&file, frame, |object| (object.id(), object.local().translation(), object.frame()))
    };
    let shape = (Some(2), Point::new(20, 0), None);
    assert_eq!(state(1), [shape, (Some(3), Point::ORIGIN, Some(1))]);
    assert_eq!(state(2), [shape, (Some(3), Point::new(30, 0), Some(2))]);
    assert_eq!(state(3), [shape, (Some(3), Point::ORIGIN, Some(3))]);
    let first_symbols = each(&file, 2, |object| object.track().unwrap().symbol().id());
    assert_eq!(first_symbols, [Some(2), Some(3)]);
}
