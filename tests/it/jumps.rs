//! Playheads that follow `gotoAndPlay` and `gotoAndStop`.

use std::collections::BTreeMap;

use proptest::prelude::*;
use serde_json::json;
use swfgeom::scene::{Error, Library, Moment, Path, Scene};

use crate::support::build::*;
use crate::support::run::Sandbox;
use crate::support::{open, seeded};

const DO_ACTION: u16 = 12;
const ACTION_PLAY: u8 = 0x06;
const ACTION_STOP: u8 = 0x07;
const ACTION_GOTO_FRAME: u8 = 0x81;
const ACTION_GOTO_LABEL: u8 = 0x8c;

/// The script of one frame. In generated movies, frame N has the label `fN`.
#[derive(Clone, Copy, Debug)]
enum Script {
    Stop,
    Play,
    Goto { frame: u16, plays: bool },
    GotoLabel { frame: u16, plays: bool },
}

impl Script {
    fn tag(self) -> Bytes {
        let (mut actions, plays) = match self {
            Self::Stop => (vec![ACTION_STOP], false),
            Self::Play => (Vec::new(), true),
            Self::Goto { frame, plays } => {
                ([vec![ACTION_GOTO_FRAME], words(&[2, frame - 1])].concat(), plays)
            }
            Self::GotoLabel { frame, plays } => {
                let name = string(format!("f{frame}"));
                ([vec![ACTION_GOTO_LABEL], words(&[name.len() as u16]), name].concat(), plays)
            }
        };
        if plays {
            actions.push(ACTION_PLAY);
        }
        actions.push(0);
        tag(DO_ACTION, &actions)
    }
}

fn goto_and_play(frame: u16) -> Bytes {
    Script::Goto { frame, plays: true }.tag()
}

fn goto_and_stop(frame: u16) -> Bytes {
    Script::Goto { frame, plays: false }.tag()
}

/// What a frame does at one depth.
#[derive(Clone, Copy, Debug)]
enum Change {
    Remove,
    Place { id: u16, ratio: u16 },
    SetRatio(u16),
}

#[derive(Clone, Debug)]
struct FrameModel {
    changes: BTreeMap<u16, Change>,
    script: Option<Script>,
}

/// The frames of each sprite. The id of a sprite is its index plus 1, and the last is the root.
type Model = Vec<Vec<FrameModel>>;

/// Generates the frames of a sprite that places the ids in `children`.
fn frames_placing(children: std::ops::Range<u16>) -> impl Strategy<Value = Vec<FrameModel>> {
    let script = prop_oneof![
        1 => Just(Script::Stop),
        1 => Just(Script::Play),
        5 => (1..12u16, prop::bool::weighted(0.85))
            .prop_map(|(frame, plays)| Script::Goto { frame, plays }),
        2 => (1..12u16, prop::bool::weighted(0.85))
            .prop_map(|(frame, plays)| Script::GotoLabel { frame, plays }),
    ];
    let change = prop_oneof![
        1 => Just(Change::Remove),
        5 => (children, 0..2u16).prop_map(|(id, ratio)| Change::Place { id, ratio }),
        1 => (0..2u16).prop_map(Change::SetRatio),
    ];
    let changes = prop::collection::btree_map(1..4u16, change, 0..3);
    let frame = (changes, prop::option::weighted(0.35, script))
        .prop_map(|(changes, script)| FrameModel { changes, script });
    prop::collection::vec(frame, 1..11)
}

/// Generates a root, two sprites, and two long sprites without scripts whose frames show their ages.
fn models() -> impl Strategy<Value = Model> {
    let clock = |length| vec![FrameModel { changes: BTreeMap::new(), script: None }; length];
    (frames_placing(1..3), frames_placing(1..3), frames_placing(2..5))
        .prop_map(move |(first, second, root)| vec![clock(97), clock(89), first, second, root])
}

fn build(model: &Model) -> Bytes {
    let mut sprites = Vec::new();
    for (id, frames) in (1..).zip(model) {
        let mut tags = Vec::new();
        for (number, frame) in (1..).zip(frames) {
            tags.push(label(&format!("f{number}")));
            for (&depth, &change) in &frame.changes {
                match change {
                    Change::Remove => tags.push(remove(depth)),
                    Change::Place { id, ratio } => {
                        tags.extend([remove(depth), place(depth, id).ratio(ratio).tag()]);
                    }
                    Change::SetRatio(ratio) => tags.push(modify(depth).ratio(ratio).tag()),
                }
            }
            tags.extend(frame.script.map(Script::tag));
            tags.push(show());
        }
        sprites.push(sprite(id, &tags));
    }
    movie(&[sprites.concat(), place(1, model.len() as u16).tag(), show()])
}

/// A clip in a naive player, which executes every frame's changes on every tick.
struct Clip {
    id: u16,
    ratio: u16,
    /// This is 0 until the clip's first tick.
    frame: u16,
    plays: bool,
    children: BTreeMap<u16, Clip>,
}

impl Clip {
    fn new(id: u16, ratio: u16) -> Self {
        Self { id, ratio, frame: 0, plays: true, children: BTreeMap::new() }
    }

    fn tick(&mut self, model: &Model) {
        let frames = &model[usize::from(self.id) - 1];
        let next = self.frame % frames.len() as u16 + 1;
        if self.plays && next != self.frame {
            self.go_to(next, frames);
            self.run_scripts(frames);
        }
        for child in self.children.values_mut() {
            child.tick(model);
        }
    }

    fn run_scripts(&mut self, frames: &[FrameModel]) {
        let last_frame = frames.len() as u16;
        let mut visited = Vec::new();
        while let Some(script) = frames[usize::from(self.frame) - 1].script {
            if visited.contains(&self.frame) {
                self.plays = false;
                return;
            }
            visited.push(self.frame);
            let (target, plays) = match script {
                Script::Stop => (self.frame, false),
                Script::Play => (self.frame, true),
                Script::GotoLabel { frame, plays } if frame > last_frame => {
                    (self.frame, plays || self.plays)
                }
                Script::Goto { frame, plays } | Script::GotoLabel { frame, plays } => {
                    (frame, plays)
                }
            };
            self.plays = plays;
            if target == self.frame {
                return;
            }
            self.go_to(target.min(last_frame), frames);
            if target > last_frame {
                return;
            }
        }
    }

    fn go_to(&mut self, target: u16, frames: &[FrameModel]) {
        let mut before_rewind = BTreeMap::new();
        if target < self.frame {
            before_rewind = std::mem::take(&mut self.children);
            self.frame = 0;
        }
        for frame in &frames[self.frame.into()..target.into()] {
            for (&depth, &change) in &frame.changes {
                match change {
                    Change::Remove => drop(self.children.remove(&depth)),
                    Change::Place { id, ratio } => {
                        self.children.insert(depth, Clip::new(id, ratio));
                    }
                    Change::SetRatio(ratio) => {
                        self.children.entry(depth).and_modify(|child| child.ratio = ratio);
                    }
                }
            }
        }
        for (depth, old) in before_rewind {
            if let Some(new) = self.children.get_mut(&depth)
                && (new.id, new.ratio) == (old.id, old.ratio)
            {
                *new = old;
            }
        }
        self.frame = target;
    }

    /// Appends the id and the frame of this clip and of its descendants, in the order of a scene.
    fn list(&self, playheads: &mut Vec<(u16, u32)>) {
        playheads.push((self.id, self.frame.into()));
        for child in self.children.values() {
            child.list(playheads);
        }
    }
}

fn scripted_scene(library: &Library, frame: u64) -> Result<Scene<'_>, Error> {
    library.scene(&Path::default(), &Moment::at(frame).with_stops(true))
}

fn playheads(scene: &Scene<'_>) -> Vec<(u16, u32)> {
    scene.objects().map(|object| (object.symbol().id().unwrap(), object.frame().unwrap())).collect()
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn seeking_agrees_with_playing_tick_by_tick(model in models()) {
        let library = open(build(&model));
        let mut scene = scripted_scene(&library, 1).unwrap();
        let mut root = Clip::new(model.len() as u16, 0);
        for frame in 1..=80 {
            root.tick(&model);
            let mut expected = Vec::new();
            root.list(&mut expected);
            scene.seek(frame).unwrap();
            prop_assert_eq!(playheads(&scene), expected, "on frame {}", frame);
        }
    }
}

/// Builds a movie whose root loops frames 2 to 4 and never shows 5 or 6. Its child has 7 frames.
fn walking_movie() -> Bytes {
    movie(&[
        sprite(1, &[shows(7)]),
        place(1, 1).name("clock").tag(),
        show(),
        label("walk"),
        shows(3),
        goto_and_play(2),
        show(),
        label("rest"),
        goto_and_stop(1),
        show(),
    ])
}

#[test]
fn any_frame_can_be_looked_up() {
    let library = open(walking_movie());
    for frame in [1_000_000, u64::MAX] {
        let scene = scripted_scene(&library, frame).unwrap();
        assert_eq!(scene.root().frame(), Some(2 + ((frame - 2) % 3) as u32));
        assert_eq!(playheads(&scene), [(1, 1 + ((frame - 1) % 7) as u32)]);
    }
    assert_eq!(library.main().scene(5).unwrap().root().frame(), Some(5));
}

#[test]
fn info_and_exports_list_the_jumps() {
    let sandbox = Sandbox::new().with("m.swf", walking_movie());
    let jumps = json!([
        {"frame": 5, "to": 2, "plays": true, "runs_script": true},
        {"frame": 6, "to": 1, "plays": false, "runs_script": true},
    ]);
    assert_eq!(sandbox.column("info m.swf", "jumps"), json!([jumps]));
    assert_eq!(sandbox.column("info m.swf", "stops"), json!([[]]));
    assert!(sandbox.ok("info m.swf").stdout.contains("5 to 2 (play), 6 to 1 (stop)"));

    sandbox.ok("export m.swf --to json --stops -o out");
    let export: serde_json::Value =
        serde_json::from_slice(&sandbox.read("out/timeline.json")).unwrap();
    assert_eq!(export["symbols"]["0"]["jumps"], jumps);
    let schema = serde_json::from_str(include_str!("../../docs/timeline.schema.json")).unwrap();
    jsonschema::validate(&schema, &export).unwrap();
}

#[test]
fn a_hold_overrides_a_jump_and_a_missed_label_gets_a_note() {
    let library = open(walking_movie());
    let held = Moment::at(9).with_stops(true).with_hold("/=rest".parse().unwrap());
    assert_eq!(library.scene(&Path::default(), &held).unwrap().root().frame(), Some(6));

    let sandbox = Sandbox::new().with("m.swf", walking_movie());
    let missed = sandbox.ok("tree m.swf --stops --frame rest").stderr;
    assert!(missed.contains("to frame 3 instead of that label; --goto /=LABEL"), "{missed}");
    assert_eq!(sandbox.ok("tree m.swf --stops --frame walk").stderr, "");
}

#[test]
fn an_object_is_found_on_the_tick_that_jumps_to_it() {
    let late = place(1, 1).name("late").tag();
    let library =
        open(movie(&[sprite(1, &[show()]), show(), goto_and_stop(9), shows(7), late, show()]));
    let scene =
        library.scene(&"late".parse().unwrap(), &Moment::default().with_stops(true)).unwrap();
    assert_eq!((scene.frame(), scene.holds().len()), (2, 0));
}

#[test]
fn very_many_jumps_over_very_many_clips_exceed_a_limit() {
    let mut tags = vec![sprite(1, &[show()])];
    tags.extend((1..=3000).map(|depth| place(depth, 1).tag()));
    for frame in 1..=3000 {
        tags.extend([goto_and_play(frame + 1), show()]);
    }
    let library = open(movie(&tags));
    assert!(matches!(scripted_scene(&library, 1), Err(Error::Limit(_))));
}
