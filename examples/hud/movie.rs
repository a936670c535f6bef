//! The HUD: a health bar that drains, a radar that sweeps, a warning that slides in, a compass that
//! is mostly masked, and a stamina bar that is transparent at first and is placed by a script.

use std::sync::LazyLock;

use swf::{
    Button, ButtonRecord, ButtonState, Compression, ExportedAsset, FillStyle, Fixed8, Header, Tag,
};
use swfgeom::geom::{Angle, Matrix};

use super::art::*;
use super::{font, script};

/// Puts the stamina bar in its place, as a game's layout code does, whatever the file says.
static LAYOUT_SCRIPT: LazyLock<Vec<u8>> =
    LazyLock::new(|| script::set_position("stamina", 32, 108));

const FRAMES: u16 = 60;
const TEXT_COLOR: u32 = 0xd9f6_ffff;
const CYAN: u32 = 0x43d9_e8ff;
const AMBER: u32 = 0xffc2_4bff;
const RED: u32 = 0xff54_70ff;
const PANEL_COLOR: u32 = 0x0710_1fcc;
const BORDER: Option<(f64, u32)> = Some((1.5, 0x43d9_e899));
const IDENTITY: Matrix = Matrix::IDENTITY;

const ACTION_STOP: u8 = 0x07;
const ACTION_END: u8 = 0x00;

// The character IDs of the main symbols. The parts of each one take the IDs that follow it.
const BACKDROP: u16 = 10;
const HEALTH: u16 = 20;
const RADAR: u16 = 30;
const AMMO: u16 = 40;
const CROSSHAIR: u16 = 50;
const PAUSE: u16 = 60;
const WARNING: u16 = 70;
const HUD: u16 = 80;
const COMPASS: u16 = 90;
const STAMINA: u16 = 100;

fn at(x: f64, y: f64) -> Matrix {
    Matrix::translate(x, y)
}

fn degrees(degrees: f64) -> Angle {
    Angle::from_degrees(degrees)
}

/// Returns the progress of an ease-out tween, from 0 on frame `first` to 1 on frame `last`, or
/// `None` outside those frames.
fn eased(frame: u16, first: u16, last: u16) -> Option<f64> {
    let progress = f64::from(frame.checked_sub(first)?) / f64::from(last - first);
    (progress <= 1.0).then(|| 1.0 - (1.0 - progress).powi(2))
}

fn backdrop() -> Vec<Tag<'static>> {
    let dusk = [(0, 0x0b10_26ff), (150, 0x2b2a_5cff), (215, 0x8a4a_72ff), (255, 0xe08a_6aff)];
    let downwards =
        Matrix::scale(210.0, 480.0).then_rotate(degrees(90.0)).then_translate(480.0, 210.0);
    let ridge = |heights: &[f64]| {
        let step = 960.0 / (heights.len() - 1) as f64;
        let peaks = heights.iter().enumerate().map(|(index, &y)| (index as f64 * step, y));
        polygon(&peaks.chain([(960.0, 540.0), (0.0, 540.0)]).collect::<Vec<_>>())
    };
    vec![
        shape(
            11,
            rectangle([0.0, 0.0, 960.0, 540.0]),
            FillStyle::LinearGradient(gradient(downwards, &dusk)),
            None,
        ),
        shape(
            12,
            ridge(&[380., 330., 372., 300., 356., 392., 348., 378., 312., 352., 336.]),
            solid(0x251f_48ff),
            None,
        ),
        shape(
            13,
            ridge(&[420., 446., 404., 440., 458., 424., 398., 436.]),
            solid(0x1213_2bff),
            None,
        ),
        static_sprite(
            BACKDROP,
            vec![
                place(1, 11, "", IDENTITY),
                place(2, 12, "", IDENTITY),
                place(3, 13, "", IDENTITY),
            ],
        ),
    ]
}

fn health() -> Vec<Tag<'static>> {
    let heart = [(0., -7.), (6., -13.), (12., -13.), (17., -7.), (17., -1.), (0., 16.)];
    let heart: Vec<_> =
        heart.into_iter().chain(heart[1..5].iter().rev().map(|&(x, y)| (-x, y))).collect();
    let glow = gradient(
        Matrix::scale(100.0, 9.0).then_translate(100.0, 9.0),
        &[(0, RED), (120, AMBER), (255, 0x62e6_a0ff)],
    );
    let slanted = |fill: f64| {
        Matrix::skew(Angle::ZERO, degrees(20.0)).pre_scale(fill, 1.0).then_translate(72.0, 36.0)
    };
    let first_frame = vec![
        label("full"),
        place(1, 21, "", IDENTITY),
        place(2, 22, "", at(34.0, 34.0)),
        place(3, 23, "", at(72.0, 13.0)),
        place(4, 24, "", slanted(1.0)),
        place(5, 26, "bar", slanted(1.0)),
    ];
    let drain = |frame| match (frame, eased(frame, 31, 50)) {
        (_, Some(progress)) => vec![keyframe(5, slanted(1.0 - 0.75 * progress))],
        (51, _) => vec![label("low")],
        (FRAMES, _) => vec![Tag::DoAction(&[ACTION_STOP, ACTION_END])],
        _ => Vec::new(),
    };
    vec![
        shape(21, panel([0.0, 0.0, 288.0, 68.0], 14.0), solid(PANEL_COLOR), BORDER),
        shape(22, polygon(&heart), solid(RED), None),
        font::text(23, "HEALTH", 2.0, TEXT_COLOR),
        shape(24, rectangle([0.0, 0.0, 200.0, 18.0]), solid(0xffff_ff24), None),
        shape(25, rectangle([0.0, 0.0, 200.0, 18.0]), FillStyle::LinearGradient(glow), None),
        static_sprite(26, vec![place(1, 25, "", IDENTITY)]),
        sprite(HEALTH, timeline(first_frame, FRAMES, drain)),
    ]
}

fn radar() -> Vec<Tag<'static>> {
    let glass = gradient(Matrix::scale(70.0, 70.0), &[(0, 0x1247_55e6), (255, PANEL_COLOR)]);
    let trail = Matrix::scale(32.0, 45.0).then_rotate(degrees(90.0)).then_translate(45.0, -32.0);
    let trail = gradient(trail, &[(0, 0x43d9_e800), (255, 0x43d9_e8c0)]);
    let first_frame = vec![
        place(1, 31, "", IDENTITY),
        place(2, 32, "", IDENTITY),
        mask(3, 31, 4),
        place(4, 34, "sweep", IDENTITY),
        place(5, 35, "", at(28.0, -36.0)),
        place(6, 35, "", at(-40.0, 22.0)),
    ];
    let rotate_sweep =
        |frame| vec![keyframe(4, Matrix::rotate(degrees(f64::from(frame - 1) * 6.0)))];
    vec![
        shape(31, circle(70.0), FillStyle::RadialGradient(glass), BORDER),
        shape(32, circle(36.0), solid(0), Some((1.0, 0x43d9_e855))),
        shape(
            33,
            polygon(&[(0.0, 0.0), (64.0, -64.0), (90.0, 0.0)]),
            FillStyle::LinearGradient(trail),
            None,
        ),
        static_sprite(34, vec![place(1, 33, "", IDENTITY)]),
        shape(35, circle(4.0), solid(AMBER), None),
        sprite(RADAR, timeline(first_frame, FRAMES, rotate_sweep)),
    ]
}

fn ammo() -> Vec<Tag<'static>> {
    let mut first_frame = vec![
        place(1, 41, "", IDENTITY),
        place(2, 42, "", at(20.0, 13.0)),
        place(3, 43, "count", at(122.0, 18.0)),
    ];
    first_frame.extend(
        (0..4).map(|round| place(4 + round, 44, "", at(20.0 + 22.0 * f64::from(round), 34.0))),
    );
    vec![
        shape(41, panel([0.0, 0.0, 192.0, 68.0], 14.0), solid(PANEL_COLOR), BORDER),
        font::text(42, "AMMO", 2.0, TEXT_COLOR),
        font::field(43, "24", AMBER),
        shape(
            44,
            polygon(&[(6., 0.), (12., 8.), (12., 22.), (0., 22.), (0., 8.)]),
            solid(AMBER),
            None,
        ),
        static_sprite(AMMO, first_frame),
    ]
}

fn crosshair() -> Vec<Tag<'static>> {
    let bracket = [(-16., -20.), (-30., 0.), (-16., 20.), (-20., 20.), (-34., 0.), (-20., -20.)];
    let mirrored = Matrix::scale(-1.0, 1.0);
    vec![
        shape(51, polygon(&bracket), solid(CYAN), None),
        static_sprite(52, vec![place(1, 51, "", IDENTITY)]),
        static_sprite(
            CROSSHAIR,
            vec![
                place(1, 52, "left", IDENTITY),
                place(2, 52, "right", mirrored),
                place(3, 35, "", Matrix::scale(0.6, 0.6)),
            ],
        ),
    ]
}

fn pause() -> Vec<Tag<'static>> {
    let record = |states, id, depth, at| ButtonRecord {
        states,
        id,
        depth,
        matrix: matrix(at),
        color_transform: Default::default(),
        filters: Vec::new(),
        blend_mode: Default::default(),
    };
    let records = vec![
        record(ButtonState::all(), 61, 1, IDENTITY),
        record(ButtonState::UP, 62, 2, at(22.0, 22.0)),
        record(ButtonState::OVER | ButtonState::DOWN, 62, 2, at(22.0, 22.0).pre_scale(1.25, 1.25)),
    ];
    let bars = [rectangle([-7.0, -9.0, -2.0, 9.0]), rectangle([2.0, -9.0, 7.0, 9.0])].concat();
    vec![
        shape(61, panel([0.0, 0.0, 44.0, 44.0], 9.0), solid(PANEL_COLOR), BORDER),
        shape(62, bars, solid(TEXT_COLOR), None),
        Tag::DefineButton2(Box::new(Button {
            id: PAUSE,
            is_track_as_menu: false,
            records,
            actions: Vec::new(),
        })),
    ]
}

fn warning() -> Vec<Tag<'static>> {
    vec![
        shape(71, panel([-100.0, -22.0, 100.0, 22.0], 10.0), solid(0x3d08_18dd), Some((2.0, RED))),
        font::text(72, "INCOMING", 3.0, RED),
        static_sprite(
            WARNING,
            vec![place(1, 71, "", IDENTITY), place(2, 72, "", at(-70.5, -10.5))],
        ),
    ]
}

/// A window of 200 pixels onto a strip of 540, so its stored box is far larger than what shows.
fn compass() -> Vec<Tag<'static>> {
    let ticks = (-4..22).filter(|tick| tick % 9 != 0).flat_map(|tick| {
        let x = 20.0 * f64::from(tick);
        rectangle([x - 1.0, 10.0, x + 1.0, 18.0])
    });
    let strip = vec![
        place(1, 93, "", IDENTITY),
        place(2, 94, "", IDENTITY),
        place(3, 95, "", at(-5.0, 7.0)),
        place(4, 96, "", at(175.0, 7.0)),
    ];
    let parts = vec![place(1, 91, "", IDENTITY), mask(2, 92, 3), place(3, 97, "strip", IDENTITY)];
    vec![
        shape(91, panel([-104.0, 0.0, 104.0, 28.0], 8.0), solid(PANEL_COLOR), BORDER),
        shape(92, rectangle([-96.0, 0.0, 96.0, 28.0]), solid(CYAN), None),
        shape(93, rectangle([-100.0, 24.0, 440.0, 25.0]), solid(0x43d9_e855), None),
        shape(94, ticks.collect(), solid(CYAN), None),
        font::text(95, "N", 2.0, AMBER),
        font::text(96, "E", 2.0, AMBER),
        static_sprite(97, strip),
        static_sprite(COMPASS, parts),
    ]
}

/// As in most games, the bar waits unseen until a script has it fade in.
fn stamina() -> Vec<Tag<'static>> {
    const SHOWN: u16 = 10;
    let stop = || Tag::DoAction(&[ACTION_STOP, ACTION_END]);
    let first_frame = vec![place(1, 103, "meter", IDENTITY), fade(1, 0.0), stop()];
    let fade_in = |frame| {
        let mut tags = vec![fade(1, f64::from(frame - 1) / f64::from(SHOWN - 1))];
        if frame == SHOWN {
            tags.extend([label("shown"), stop()]);
        }
        tags
    };
    vec![
        shape(101, panel([0.0, 0.0, 220.0, 20.0], 6.0), solid(PANEL_COLOR), BORDER),
        shape(102, rectangle([8.0, 6.0, 168.0, 14.0]), solid(0x62e6_a0ff), None),
        static_sprite(103, vec![place(1, 101, "", IDENTITY), place(2, 102, "", IDENTITY)]),
        sprite(STAMINA, timeline(first_frame, SHOWN, fade_in)),
    ]
}

/// Returns the bytes of the movie's file.
pub fn build() -> Vec<u8> {
    let hud = vec![
        place(1, HEALTH, "health", at(32.0, 32.0)),
        place(2, RADAR, "radar", at(858.0, 102.0)),
        place(3, AMMO, "ammo", at(736.0, 440.0)),
        place(4, CROSSHAIR, "crosshair", at(480.0, 270.0)),
        place(5, PAUSE, "pause", at(32.0, 464.0)),
        place(6, COMPASS, "compass", at(480.0, 36.0)),
        place(7, STAMINA, "stamina", at(32.0, 108.0)),
        Tag::DoAction(&LAYOUT_SCRIPT),
    ];
    let exports = [(HEALTH, "HealthBar"), (RADAR, "Radar"), (AMMO, "AmmoCounter")];
    let stage = vec![
        label("calm"),
        place(1, BACKDROP, "backdrop", IDENTITY),
        place(2, HUD, "hud", IDENTITY),
        place(3, WARNING, "warning", at(480.0, -40.0)),
    ];
    let slide_in = |frame| match (frame, eased(frame, 31, 44)) {
        (_, Some(progress)) => vec![keyframe(3, at(480.0, -40.0 + 200.0 * progress))],
        (45, _) => vec![label("alert")],
        _ => Vec::new(),
    };
    let tags = [
        vec![
            Tag::FileAttributes(Default::default()),
            Tag::SetBackgroundColor(color(0x0b10_26ff)),
            font::define(),
        ],
        backdrop(),
        health(),
        radar(),
        ammo(),
        crosshair(),
        pause(),
        warning(),
        compass(),
        stamina(),
        vec![
            static_sprite(HUD, hud),
            Tag::ExportAssets(
                exports.map(|(id, name)| ExportedAsset { id, name: name.into() }).into(),
            ),
        ],
        timeline(stage, FRAMES, slide_in),
    ];
    let header = Header {
        compression: Compression::Zlib,
        version: 8,
        stage_size: rect([0.0, 0.0, 960.0, 540.0]),
        frame_rate: Fixed8::from_f32(30.0),
        num_frames: FRAMES,
    };
    let mut file = Vec::new();
    swf::write_swf(&header, &tags.into_iter().flatten().collect::<Vec<_>>(), &mut file)
        .expect("writing to memory");
    file
}
