//! Edits in memory: objects move as requested, and all other bytes stay the same.

mod addresses;
mod buttons;

use proptest::prelude::*;
use swfgeom::edit::{
    self, Action, ApplyOptions, Change, Error, Outcome, Patch, Pivot, Request, Warning,
};
use swfgeom::geom::{Angle, Matrix, Vec2};
use swfgeom::scene::Moment;

use crate::support::build::*;
use crate::support::generate::{self, SMALL, Size};
use crate::support::{HUD, assert_near, hex, open, seeded};

const BOX: [i32; 4] = [0, 0, 200, 200];

/// Plans and applies the request that `configure` sets up, and returns the edited file.
pub fn try_edit(
    file: &[u8],
    path: &str,
    configure: impl FnOnce(&mut Request),
) -> Result<Bytes, Error> {
    let library = open(file);
    let mut request = Request::default();
    configure(&mut request);
    let plan = edit::plan(&library, &path.parse().unwrap(), &request)?;
    Ok(edit::apply(&library, &[plan.patch], ApplyOptions::default())?.movie.as_bytes().to_vec())
}

pub fn moved(file: &[u8], path: &str, dx: f64, dy: f64) -> Bytes {
    try_edit(file, path, |request| request.move_by = Some(Vec2::new(dx, dy))).unwrap()
}

/// Lists the stage, and the matrix and colour of every object on every frame of every timeline.
pub fn geometry(file: &[u8]) -> Vec<String> {
    let library = open(file);
    let mut rows = vec![format!("{:?}", library.movie().stage())];
    for timeline in library.symbols().chain([library.main()]).flat_map(|symbol| symbol.timeline()) {
        let keys = timeline
            .tracks()
            .flat_map(|track| track.frames().map(move |frame| track.key_at(frame).unwrap()));
        rows.extend(keys.map(|key| format!("{:?} {:?}", key.matrix().to_raw(), key.color())));
    }
    rows
}

fn world_matrices(file: &[u8], path: &str, frames: std::ops::RangeInclusive<u64>) -> Vec<Matrix> {
    let library = open(file);
    frames
        .map(|frame| {
            library
                .main()
                .scene(frame)
                .unwrap()
                .find(&path.parse().unwrap())
                .unwrap()
                .world()
                .into()
        })
        .collect()
}

fn x_positions(file: &[u8], path: &str, frames: u64) -> Vec<f64> {
    world_matrices(file, path, 1..=frames).iter().map(|world| world.tx).collect()
}

#[test]
fn only_the_record_and_its_lengths_change() {
    let with = |record: &str| {
        let placed = [hex("26 01 00 01 00"), hex(record), b"bar\0".to_vec(), hex("de ad")].concat();
        let untouched = [
            hex("85 06 03 01 00 02 00 bf 06 05 00 00 00 03 01 00 02 00"),
            place(2, 1).with(4, hex("02 00")).tag(),
        ];
        let file = movie(&[
            shape(1, BOX),
            tag(999, b"unknown"),
            sprite(2, &[long_tag(26, &placed), show(), untouched.concat(), show()]),
            show(),
        ]);
        [file, b"trailing".to_vec()].concat()
    };
    assert_eq!(moved(&with("1e fa 00 00 00"), "2:bar", 220.0, 0.0), with("20 9f 60 00 00"));
    assert_eq!(moved(&with("20 00 28 00 00"), "2:bar", 0.0, 0.0), with("20 00 28 00 00"));
    assert_eq!(moved(&with("20 00 28 00 00"), "2:bar", -1.0, 0.0), with("00"));
}

#[test]
fn a_tag_that_outgrows_its_header_gets_a_long_one() {
    let with = |placed: Place| {
        movie(&[
            shape(1, BOX),
            sprite(2, &[placed.name("n".repeat(55)).tag(), show()]),
            place(1, 2).tag(),
            show(),
        ])
    };
    assert_eq!(moved(&with(place(1, 1)), "@1/@1", 500.0, 0.0), with(place(1, 1).at(10_000, 0)));
}

#[test]
fn the_signature_compression_and_trailing_bytes_are_kept() {
    for signature in ["FWS", "CWS", "ZWS", "GFX", "CFX"] {
        let with = |tx| {
            packed(
                signature,
                &[movie(&[shape(1, BOX), place(1, 1).at(tx, 0).tag(), show()]), vec![0; 9]]
                    .concat(),
            )
        };
        let file = [with(0), b"spare".to_vec()].concat();
        let edited = moved(&file, "@1", 300.0, 0.0);
        assert_eq!(moved(&file, "@1", 0.0, 0.0), file);
        assert!(
            edited.ends_with(b"spare")
                && open(&edited[..]).irregularities().iter().all(|note| !note.is_damage())
        );
        assert!(
            open(edited)
                .movie()
                .uncompressed()
                .starts_with(open(with(6000)).movie().uncompressed()),
            "{signature}"
        );
    }
}

#[test]
fn a_large_movie_is_recompressed_correctly_wherever_the_edit_is() {
    let mut noise = (1..)
        .map(|seed: u64| (seed.wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_pow(3) >> 56) as u8);
    // Deflate stores random bytes as they are and compresses the others, so the blocks that an
    // edit reuses are of both kinds.
    let fillers: Vec<Bytes> = (0..12)
        .map(|index| {
            tag(
                87,
                &noise
                    .by_ref()
                    .take(40_000)
                    .map(|byte| if index % 3 == 0 { byte } else { byte % 23 })
                    .collect::<Bytes>(),
            )
        })
        .collect();
    let with = |moved: usize| {
        let parts = fillers.iter().zip(1..).map(|(filler, depth)| {
            [
                filler.clone(),
                place(depth, 1).at(if usize::from(depth) == moved { 8000 } else { 0 }, 0).tag(),
            ]
            .concat()
        });
        movie(&[shape(1, BOX), parts.flatten().collect(), show()])
    };
    let file = packed("CWS", &with(0));
    for depth in 1..=12 {
        let edited = moved(&file, &format!("@{depth}"), 400.0, 0.0);
        let mut body = Vec::new();
        std::io::Read::read_to_end(&mut flate2::read::ZlibDecoder::new(&edited[8..]), &mut body)
            .unwrap();
        assert!(body == with(depth)[8..] && edited.len() < file.len() * 102 / 100, "depth {depth}");
    }
}

#[test]
fn stage_pixels_are_converted_to_the_parents_units() {
    let parent = |raw| {
        movie(&[
            shape(1, BOX),
            sprite(2, &[place(1, 1).tag(), show()]),
            place(1, 2).raw(raw).tag(),
            show(),
        ])
    };
    let file = parent([0, 2 * ONE, 2 * ONE, 0, 200, 0]);
    let world = |configure: fn(&mut Request)| {
        world_matrices(&try_edit(&file, "@1/@1", configure).unwrap(), "@1/@1", 1..=1)[0].to_array()
    };
    assert_eq!(world(|request| request.move_by = Some(Vec2::new(6.0, -2.0)))[4..], [16.0, -2.0]);
    assert_eq!(
        world(|request| {
            request.move_by = Some(Vec2::new(6.0, 0.0));
            request.local = true;
        })[4..],
        [10.0, 12.0]
    );
    assert_eq!(
        world(|request| {
            request.move_to = Some(Vec2::ZERO);
            request.pivot = Pivot::CENTER;
        })[4..],
        [-10.0, -10.0]
    );
    assert_eq!(
        world(|request| request.reshape = Some(Matrix::rotate(Angle::from_degrees(90.0)))),
        [-2.0, 0.0, 0.0, 2.0, 10.0, 0.0]
    );

    let flat = parent([0, 0, 0, ONE, 0, 0]);
    assert!(matches!(
        try_edit(&flat, "@1/@1", |request| request.move_by = Some(Vec2::ZERO)),
        Err(Error::SingularParent(_))
    ));
    assert!(
        try_edit(&flat, "@1/@1", |request| {
            request.move_by = Some(Vec2::new(1.0, 0.0));
            request.local = true;
        })
        .is_ok()
    );
}

#[test]
fn a_backdrop_widens_about_its_centre() {
    let with = |placed: Place| movie(&[shape(1, [0, 0, 25_600, 400]), placed.tag(), show()]);
    let doubled = try_edit(&with(place(1, 1)), "@1", |request| {
        request.reshape = Some(Matrix::scale(2.0, 1.0));
        request.pivot = Pivot::CENTER;
    });
    assert_eq!(doubled.unwrap(), with(place(1, 1).raw([2 * ONE, 0, 0, ONE, -12_800, 0])));
}

#[test]
fn an_animation_survives_and_later_placements_follow() {
    let file = movie(&[
        shape(1, BOX),
        [
            place(1, 1).name("a").tag(),
            show(),
            modify(1).at(20, 0).tag(),
            show(),
            modify(1).alpha(9).tag(),
            show(),
        ]
        .concat(),
        [remove(1), place(2, 1).name("a").at(100, 0).tag(), show()].concat(),
    ]);
    assert_eq!(x_positions(&moved(&file, "a", 10.0, 0.0), "a", 4), [10.0, 11.0, 11.0, 15.0]);
    assert_eq!(x_positions(&moved(&file, "a~4", 10.0, 0.0), "a", 4), [0.0, 1.0, 1.0, 15.0]);
    let set = try_edit(&file, "a", |request| {
        request.set = Some(Matrix::scale(2.0, 2.0));
        request.moment = Moment::at(2);
    });
    assert_eq!(x_positions(&set.unwrap(), "a", 4), [-2.0, 0.0, 0.0, 8.0]);
}

#[test]
fn limiting_an_edit_to_some_frames_adds_keyframes() {
    let with = |second: Bytes, fourth: Place| {
        movie(&[
            shape(1, BOX),
            place(1, 1).tag(),
            show(),
            second,
            shows(2),
            fourth.alpha(9).tag(),
            shows(2),
        ])
    };
    let narrowed = try_edit(&with(vec![], modify(1)), "@1", |request| {
        request.move_by = Some(Vec2::new(1.0, 0.0));
        request.frames = Some(2..=3);
    });
    assert_eq!(narrowed.unwrap(), with(modify(1).at(20, 0).tag(), modify(1).at(0, 0)));
    let beyond = try_edit(&with(vec![], modify(1)), "@1", |request| {
        request.alpha = Some(0.0);
        request.frames = Some(9..=9);
    });
    assert_eq!(
        beyond.unwrap_err().to_string(),
        "`@1` is not there on frames 9-9 of the main timeline, which has 5 frames"
    );
}

#[test]
fn alpha_keeps_the_shape_of_a_fade_and_the_other_channels() {
    let file = movie(&[
        shape(1, BOX),
        place(1, 1).color([9, 256, 256, 128], [0; 4]).tag(),
        show(),
        modify(1).color([256, 256, 256, 0], [0, 0, 0, 256]).tag(),
        show(),
    ]);
    let colors = |file: &[u8], alpha| {
        let library = open(try_edit(file, "@1", |request| request.alpha = Some(alpha)).unwrap());
        [1, 2]
            .map(|frame| library.main().scene(frame).unwrap().objects().next().unwrap().color())
            .map(|color| (color.multiply[0], color.multiply[3], color.add[3]))
    };
    assert_eq!(colors(&file, 0.5), [(9, 64, 0), (256, 0, 128)]);
    assert_eq!(colors(&file, 0.0), [(9, 0, 0), (256, 0, 0)]);
    assert_eq!(
        colors(&try_edit(&file, "@1", |request| request.alpha = Some(0.0)).unwrap(), 1.0),
        [(9, 256, 0), (256, 256, 0)]
    );
}

#[test]
fn first_generation_tags_move_but_have_no_alpha() {
    let old_button = tag(7, &[words(&[2]), vec![1], words(&[1, 1]), vec![0, 0, 0]].concat());
    let file =
        movie(&[shape(1, BOX), old_button, tag(4, &[words(&[2, 1]), vec![0]].concat()), show()]);
    for (path, tag) in [("@1", "PlaceObject"), ("@1/@1", "DefineButton")] {
        assert_eq!(x_positions(&moved(&file, path, 3.0, 0.0), "@1/@1", 1), [3.0]);
        let error =
            try_edit(&file, path, |request| request.alpha = Some(0.0)).unwrap_err().to_string();
        assert!(error.contains(tag) && error.contains("no alpha"), "{error}");
    }
}

#[test]
fn a_position_that_is_out_of_range_is_refused() {
    let error = try_edit(HUD, "warning", |request| {
        request.move_by = Some(Vec2::new(f64::from(1 << 30) / 20.0, 0.0))
    })
    .unwrap_err();
    assert!(matches!(error, Error::OutOfRange(_)), "{error}");
    assert_near(&x_positions(&moved(HUD, "warning", 5e7, 0.0), "warning", 1), &[5e7 + 480.0], 0.0);
}

#[test]
fn sharing_and_scripts_are_warned_about() {
    let warnings = |file: &[u8], path: &str| edit::warnings(&open(file), &path.parse().unwrap());
    assert_eq!(
        warnings(HUD, "hud/crosshair/left/@1")[0].to_string(),
        "sprite 52 is shared, so this also changes `hud/crosshair/right/@1`"
    );
    assert_eq!(
        (warnings(HUD, "hud/crosshair/left"), warnings(HUD, "HealthBar:bar")),
        (vec![], vec![])
    );

    let abc = [vec![0; 5], vec![16, 0, 46, 0, 2, 0x81, 1, 0, 0, 2, 3], b"bar".to_vec()].concat();
    for (script, mentioned) in [
        (tag(12, b"\x96\x0b\0\0_root.bar\0\0"), true),
        (tag(82, &abc), true),
        (tag(12, b"\x96\x08\0\0barrel\0\0"), false),
    ] {
        let file = movie(&[shape(1, BOX), script, place(1, 1).name("bar").tag(), show()]);
        assert_eq!(warnings(&file, "bar") == [Warning::Scripted("bar".into())], mentioned);
    }
}

/// Returns the path of one track of a generated movie, starting from the symbol that holds it.
pub fn some_path(file: &[u8], choice: usize) -> String {
    let library = open(file);
    let timelines = library.symbols().chain([library.main()]).flat_map(|symbol| symbol.timeline());
    let paths: Vec<_> = timelines
        .flat_map(|timeline| {
            timeline.tracks().map(move |track| timeline.symbol().path().join(track.step()))
        })
        .collect();
    paths[choice % paths.len()].to_string()
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn moving_there_and_back_restores_every_matrix(seed: u64, choice: usize, dx in 1.0..900.0, dy in -900.0..900.0) {
        let file = generate::movie(seed, Size { edges: 1, ..SMALL }, swf::Compression::Zlib);
        let path = some_path(&file, choice);
        let there = moved(&file, &path, dx, dy);
        assert_ne!(geometry(&there), geometry(&file));
        assert_eq!(geometry(&moved(&there, &path, -dx, -dy)), geometry(&file));
        swf::parse_swf(&swf::decompress_swf(&there[..]).unwrap()).unwrap();
    }
}
