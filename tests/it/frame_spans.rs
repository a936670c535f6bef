//! Which frames `--frames all` and `--label` mean.

use serde_json::json;
use swfgeom::scene::{FrameRange, Moment, SpanSource};

use crate::support::build::*;
use crate::support::open;
use crate::support::run::Sandbox;

const DO_ACTION: u16 = 12;
const ACTION_PLAY: u8 = 0x06;
const ACTION_STOP: u8 = 0x07;
const ACTION_GOTO_FRAME: u8 = 0x81;

pub fn stop() -> Bytes {
    tag(DO_ACTION, &[ACTION_STOP, 0])
}

pub fn goto_and_play(frame: u16) -> Bytes {
    tag(DO_ACTION, &[&[ACTION_GOTO_FRAME][..], &words(&[2, frame - 1]), &[ACTION_PLAY, 0]].concat())
}

/// Builds a sprite in which shape 1 moves right by a pixel on each frame. `extra` adds tags to frames.
pub fn moving_clip(id: u16, frames: i32, extra: &[(i32, Bytes)]) -> Bytes {
    let mut tags = vec![place(1, 1).name("dot").tag()];
    for frame in 1..=frames {
        tags.push(modify(1).at(20 * (frame - 1), 0).tag());
        tags.extend(extra.iter().filter(|(on, _)| *on == frame).map(|(_, tag)| tag.clone()));
        tags.push(show());
    }
    sprite(id, &tags)
}

/// Builds a movie of one frame that shows sprites 2 and 3, as `a` and `b`.
fn pair(first: Bytes, second: Bytes) -> Bytes {
    let placements = [place(1, 2).name("a").tag(), place(2, 3).name("b").tag()].concat();
    movie(&[shape(1, [0, 0, 200, 200]), first, second, placements, show()])
}

fn span(file: &[u8], path: &str, moment: &Moment, range: FrameRange) -> ([u64; 2], SpanSource) {
    let span = open(file).frame_span(&path.parse().unwrap(), moment, &range).unwrap();
    ([*span.frames.start(), *span.frames.end()], span.source)
}

#[test]
fn all_lasts_until_the_clips_inside_have_played() {
    let b = || "b".parse().unwrap();
    let cases = [
        (1, 1, 1, SpanSource::Root),
        (6, 12, 12, SpanSource::Clip(b())),
        (8, 12, 24, SpanSource::CommonLoop(2)),
        (30, 47, 47, SpanSource::LongestClip(b())),
        (200, 400, 400, SpanSource::Clip(b())),
    ];
    for (first, second, length, source) in cases {
        let file = pair(moving_clip(2, first, &[]), moving_clip(3, second, &[]));
        assert_eq!(span(&file, "/", &Moment::default(), FrameRange::all()), ([1, length], source));
    }
}

#[test]
fn all_follows_the_path_the_holds_and_the_scripts() {
    let last =
        |file: &[u8], path: &str, moment: Moment| span(file, path, &moment, FrameRange::all()).0[1];
    let stops = || Moment::default().with_stops(true);
    let file = pair(moving_clip(2, 8, &[]), moving_clip(3, 12, &[(10, stop())]));
    assert_eq!(last(&file, "a/dot", Moment::default()), 8);
    assert_eq!(last(&file, "/", Moment::default().with_hold("b=3".parse().unwrap())), 8);
    assert_eq!(last(&file, "/", Moment::default().with_hold("2:=3".parse().unwrap())), 12);
    assert_eq!(last(&file, "/", Moment::default().with_reveal(true)), 1);
    assert_eq!(last(&file, "/", stops()), 10);
    // A timeline of several frames keeps its own length.
    assert_eq!(last(&file, "3:", stops()), 12);

    // The frame with the jump is never seen.
    let jumping = |to| pair(moving_clip(2, 1, &[]), moving_clip(3, 12, &[(7, goto_and_play(to))]));
    assert_eq!(last(&jumping(1), "/", stops()), 6);
    assert_eq!(last(&jumping(4), "/", stops()), 6);

    // A clip that stops on frame 3 shows one of 8 frames from then on.
    let outer = moving_clip(3, 5, &[(3, place(2, 2).tag()), (3, stop())]);
    let file = pair(moving_clip(2, 8, &[]), outer);
    assert_eq!(last(&file, "b", stops()), 10);
    assert_eq!(last(&file, "3:", Moment::default().with_hold("3:=3".parse().unwrap())), 8);
}

#[test]
fn a_label_runs_to_the_next_one_even_in_a_nested_clip() {
    let labels = [(3, label("walk")), (3, label("go-2")), (7, label("12")), (9, label("label:x"))];
    let file = pair(moving_clip(2, 4, &[]), moving_clip(3, 12, &labels));
    let moment = Moment::default();
    for (name, frames) in [("walk", [3, 6]), ("GO-2", [3, 6]), ("12", [7, 8]), ("label:x", [9, 12])]
    {
        assert_eq!(span(&file, "3:", &moment, FrameRange::label(name)), (frames, SpanSource::Root));
        let reread = FrameRange::label(name).to_string().parse().unwrap();
        assert_eq!(
            span(&file, "/", &moment, reread),
            (frames, SpanSource::Label("b".parse().unwrap()))
        );
    }
    assert_eq!(span(&file, "3:", &moment, "label:x".parse().unwrap()).0, [9, 9]);
}

#[test]
fn the_commands_take_a_label_and_say_what_they_chose() {
    let labels = [(1, label("idle")), (2, stop()), (3, label("walk")), (5, label("die"))];
    let sandbox =
        Sandbox::new().with("m.swf", pair(moving_clip(2, 4, &[]), moving_clip(3, 6, &labels)));
    assert_eq!(sandbox.column("tree m.swf b/dot --label walk", "root_frame"), json!([3, 4]));
    sandbox.says("tree m.swf --frames all", 0, &["frames 1-12", "2 loops line up"]);
    sandbox.says("tree m.swf --label walk --stops", 0, &["warning", "`b`", "--stops"]);
    sandbox.says("tree m.swf 3: --label wlak", 1, &["no frame `wlak`", "`walk`"]);
    sandbox.says("tree m.swf --label walk --goto b=1", 1, &["start from its symbol, 3:"]);
    sandbox.says("tree m.swf --label walk --frames 1-2", 2, &["--frames"]);
    sandbox.says("tree m.swf --frames all --max-frames 5", 1, &["5 frames", "--max-frames"]);

    sandbox.ok("draw m.swf --label die -o out/f.svg");
    assert!(sandbox.path("out/f-0005.svg").exists() && !sandbox.path("out/f-0004.svg").exists());

    sandbox.ok("edit m.swf b/dot --label walk --move 0,5 -o moved.swf");
    assert_eq!(
        sandbox.column("tree moved.swf b/dot --frames all", "world_y"),
        json!([0.0, 0.0, 5.0, 5.0, 0.0, 0.0])
    );

    sandbox.ok("stage m.swf b --fit --label die -o by-label.swf");
    sandbox.ok("stage m.swf b --fit --frames 5-6 -o by-number.swf");
    assert_eq!(sandbox.read("by-label.swf"), sandbox.read("by-number.swf"));
}

#[test]
fn a_clip_that_contains_itself_is_an_error() {
    let file =
        pair(sprite(2, &[place(1, 3).tag(), show()]), sprite(3, &[place(1, 3).tag(), show()]));
    Sandbox::new().with("m.swf", file).says("tree m.swf --frames all", 1, &["contains itself"]);
}
