//! Finding the display properties that scripts write, in bytecode that the tests assemble.

use serde_json::json;
use swf::avm2::types::{Index, Method, Op};
use swfgeom::script::analyze;

use crate::support::build::{
    Bytes, ONE, button, export, movie, place, show, sprite, string, words,
};
use crate::support::bytecode::*;
use crate::support::open;
use crate::support::run::Sandbox;

const EMPTY: u16 = 1;
const HUD: u16 = 2;
const PANEL: u16 = 3;

/// Returns each write as a line of text, in alphabetical order.
fn writes(file: Bytes, with_location: bool) -> Vec<String> {
    let mut lines = Vec::new();
    for write in analyze(&open(file)).writes() {
        let line = format!("{} {} {}", write.path, write.property.name(), write.effect.name());
        lines.push(if with_location { format!("{line}: {}", write.location) } else { line });
    }
    lines.sort();
    lines.dedup();
    lines
}

/// A movie whose clip `hud` has the children `a`, `b`, `slot0` and `slot1`, and these tags.
fn hud_movie(in_hud: Bytes, on_main_timeline: Bytes) -> Bytes {
    let children = (1..).zip(["a", "b", "slot0", "slot1"]);
    let children = children.flat_map(|(depth, name)| place(depth, EMPTY).name(name).tag());
    movie(&[
        sprite(EMPTY, &[show()]),
        sprite(HUD, &[children.collect(), in_hud, show()]),
        sprite(PANEL, &[show()]),
        export(HUD, "HudSymbol"),
        export(PANEL, "Panel"),
        on_main_timeline,
        place(1, HUD).name("hud").tag(),
        show(),
    ])
}

#[track_caller]
fn assert_script(statements: &[Bytes], expected: &[&str]) {
    assert_eq!(writes(hud_movie(script(statements), vec![]), false), expected);
}

#[test]
fn every_way_of_naming_a_clip_is_followed() {
    let one = || number(1);
    for statement in [
        assign("this.a._x", one()),
        assign("a._x", one()),
        assign("_root.hud.a._x", one()),
        assign("b._parent.a._x", one()),
        with(get("a"), assign("_x", one())),
        [action(SET_TARGET, &string("a")), assign("_x", one())].concat(),
        apply(SET_PROPERTY, &[text("/hud/a"), number(0), one()]),
        apply(SET_VARIABLE, &[text("../hud/a:_x"), one()]),
        apply(SET_VARIABLE, &[text("_root.hud.a._x"), one()]),
        [assign("alias", get("a")), assign("alias._x", one())].concat(),
        assign("a.onEnterFrame", function(&[], &[assign("this._x", one())])),
    ] {
        assert_script(&[statement], &["hud/a x sets"]);
    }
    let slot = apply(GET_MEMBER, &[get("this"), apply(ADD, &[text("slot"), get("index")])]);
    assert_script(
        &[apply(SET_MEMBER, &[slot, text("_y"), one()])],
        &["hud/slot0 y sets", "hud/slot1 y sets"],
    );
    assert_script(&[with(get("a"), vec![]), assign("_y", one())], &["hud y sets"]);
}

#[test]
fn a_write_adjusts_if_it_depends_on_the_stored_value() {
    let saved = assign("this.base", get("a._x"));
    let restored = assign("a._x", apply(ADD, &[get("this.base"), number(5)]));
    assert_script(&[restored.clone(), saved.clone()], &["hud/a x adjusts"]);
    assert_script(&[saved, restored], &["hud/a x adjusts"]);
    assert_script(&[assign("a._x", get("b._x"))], &["hud/a x sets"]);
    assert_script(&[assign("a._x", get("a._y"))], &["hud/a x sets"]);
    let distance = apply(SUBTRACT, &[number(9), get("a._x")]);
    assert_script(&[assign("a._x", apply(ADD, &[get("a._x"), distance]))], &["hud/a x sets"]);
    let component = [
        assign("size", get("a._width")),
        assign("a._xscale", number(100)),
        assign("a._width", get("size")),
    ];
    assert_script(&component, &["hud/a scale_x adjusts", "hud/a width adjusts"]);
}

#[test]
fn a_tween_is_judged_by_its_final_value() {
    let tween = |begin, finish| {
        new("Tween", &[get("a"), text("_x"), get("ease"), begin, finish, number(1)])
    };
    assert_script(&[tween(get("a._x"), number(9))], &["hud/a x sets"]);
    assert_script(&[tween(number(9), get("a._x"))], &["hud/a x adjusts"]);
    let library = |method, goal| call(method, &[get("a"), number(1), literal("_y", goal)]);
    assert_script(&[library("Motion.to", number(9))], &["hud/a y sets"]);
    assert_script(&[library("Motion.to", text("+=9"))], &["hud/a y adjusts"]);
    assert_script(&[library("Motion.from", number(9))], &["hud/a y adjusts"]);
    assert_script(
        &[call("a.glide", &[number(1), literal("_alpha", number(0))])],
        &["hud/a alpha sets"],
    );
}

#[test]
fn clip_events_and_buttons_have_their_own_scopes() {
    const HAS_CLIP_ACTIONS: u16 = 0x80;
    const LOAD: [u8; 4] = [1, 0, 0, 0];
    const ON_RELEASE: u16 = 0x08;
    const BUTTON: u16 = 4;
    let handler = assign("_x", number(1));
    let size = (handler.len() as u32).to_le_bytes();
    let events = [&[0; 2][..], &LOAD, &LOAD, &size, &handler, &[0; 4]].concat();
    let clip = place(9, EMPTY).name("c").with(HAS_CLIP_ACTIONS, events).tag();
    assert_eq!(writes(hud_movie(clip, vec![]), false), ["hud/c x sets"]);

    let actions = [words(&[0, ON_RELEASE]), handler].concat();
    let definition = button(BUTTON, &[(1, EMPTY, 1, [ONE, 0, 0, ONE, 0, 0])], &actions);
    assert_eq!(writes(hud_movie(place(9, BUTTON).tag(), definition), false), ["hud x sets"]);
}

/// An ActionScript 2 class with a base class, an alias, helpers and an attached symbol.
pub fn class_movie() -> Bytes {
    let on_side = |side, property| {
        when(apply(EQUALS, &[get("side"), text(side)]), assign(property, number(0)))
    };
    let dock = function(&["side"], &[on_side("left", "this._x"), on_side("top", "this._y")]);
    let on_load = [
        call("this.meter.dock", &[text("top")]),
        call("super.fade", &[get("this.b")]),
        call("this.attachMovie", &[text("Panel"), text("panel"), number(1)]),
        assign("this.panel._x", number(4)),
    ];
    let classes = [
        assign("MovieClip.prototype.dock", dock),
        assign("_global.Base", function(&[], &[])),
        assign("Base.prototype.fade", function(&["clip"], &[assign("clip._alpha", number(50))])),
        assign("Base.prototype.moveTo", function(&["x"], &[assign("this._x", get("x"))])),
        assign("_global.Hud", function(&[], &[assign("this.meter", get("this.a"))])),
        apply(EXTENDS, &[get("Hud"), get("Base")]),
        assign("Hud.prototype.onLoad", function(&[], &on_load)),
        call("Object.registerClass", &[text("HudSymbol"), get("Hud")]),
    ];
    hud_movie(vec![], init_script(HUD, &classes))
}

#[test]
fn helpers_are_judged_where_they_are_called() {
    assert_eq!(
        writes(class_movie(), true),
        [
            "Panel: x sets: Hud.onLoad",
            "hud/a y sets: Hud.onLoad, through dock",
            "hud/b alpha sets: Hud.onLoad, through Base.fade",
        ]
    );
}

#[test]
fn writes_are_found_by_any_spelling_of_a_path() {
    let analysis = analyze(&open(class_movie()));
    let copy = open(class_movie());
    let values = |path: &str| -> Vec<_> {
        analysis.writes_to(&copy, &path.parse().unwrap()).iter().map(|write| write.value).collect()
    };
    for path in ["hud/b", "@1/@2", "HudSymbol:b", "2:b@2~1"] {
        assert_eq!(values(path), [Some(0.5)], "{path}");
    }
    assert_eq!(values("3:"), [Some(4.0)]);
    assert_eq!(values("hud/slot0"), []);
}

/// The same in ActionScript 3.
pub fn actionscript3_movie() -> Bytes {
    let mut abc = Abc::default();
    let this = Op::GetLocal { index: 0 };
    let nine = Op::PushByte { value: 9 };
    let pin = [Op::GetLocal { index: 1 }, nine.clone(), Op::SetProperty { index: abc.name("y") }];
    let pin = abc.method(1, &pin);
    let nothing = abc.method(0, &[]);
    abc.class("Layout", "Object", nothing, &[("static pin", pin)]);
    abc.class("Panel", "Sprite", nothing, &[]);

    let base_constructor = [
        Op::GetLex { index: abc.name("Layout") },
        Op::FindPropStrict { index: abc.name("MovieClip") },
        Op::FindPropStrict { index: abc.name("getChildByName") },
        Op::PushString { value: abc.name("a") },
        Op::CallProperty { index: abc.name("getChildByName"), num_args: 1 },
        Op::CallProperty { index: abc.name("MovieClip"), num_args: 1 },
        Op::CallPropVoid { index: abc.name("pin"), num_args: 1 },
    ];
    let base_constructor = abc.method(0, &base_constructor);
    abc.class("Base", "MovieClip", base_constructor, &[]);

    let update = [
        Op::GetLex { index: abc.name("b") },
        Op::Dup,
        Op::GetProperty { index: abc.name("x") },
        Op::Increment,
        Op::SetProperty { index: abc.name("x") },
        Op::FindPropStrict { index: abc.name("Panel") },
        Op::ConstructProp { index: abc.name("Panel"), num_args: 0 },
        nine,
        Op::SetProperty { index: abc.name("rotation") },
    ];
    let update = abc.method(0, &update);
    let constructor = abc.method(0, &[this, Op::ConstructSuper { num_args: 0 }]);
    abc.class("Hud", "Base", constructor, &[("update", update)]);
    hud_movie(vec![], abc.tags(&[(HUD, "Hud"), (PANEL, "Panel")]))
}

#[test]
fn classes_of_actionscript_3_are_followed() {
    assert_eq!(
        writes(actionscript3_movie(), true),
        [
            "Panel: rotation sets: Hud.update",
            "hud/a y sets: Base's constructor, through Layout.pin",
            "hud/b x adjusts: Hud.update",
        ]
    );
}

/// Returns the instructions of `this.child.x = 9`.
fn set_x(abc: &mut Abc, child: &str) -> [Op; 3] {
    [
        Op::GetLex { index: abc.name(child) },
        Op::PushByte { value: 9 },
        Op::SetProperty { index: abc.name("x") },
    ]
}

/// Returns the writes of a movie whose `hud` has these methods of ActionScript 3.
fn method_writes(mut abc: Abc, methods: &[(&str, Index<Method>)]) -> Vec<String> {
    let constructor = abc.method(0, &[]);
    abc.class("Hud", "MovieClip", constructor, methods);
    writes(hud_movie(vec![], abc.tags(&[(HUD, "Hud")])), false)
}

#[test]
fn catch_blocks_are_followed() {
    let mut abc = Abc::default();
    let attempt = set_x(&mut abc, "a");
    let catch = set_x(&mut abc, "b");
    let update = abc.method_with_catch(&attempt, &catch);
    assert_eq!(method_writes(abc, &[("update", update)]), ["hud/a x sets", "hud/b x sets"]);
}

#[test]
fn a_private_method_counts_if_it_is_called_or_passed_on() {
    let mut abc = Abc::default();
    let mut methods = Vec::new();
    for (name, child) in [("_called", "a"), ("_stored", "b"), ("_unused", "slot0")] {
        let body = set_x(&mut abc, child);
        methods.push((name, abc.method(0, &body)));
    }
    let update = [
        Op::GetLocal { index: 0 },
        Op::CallPropVoid { index: abc.name("_called"), num_args: 0 },
        Op::PushString { value: abc.name("onComplete") },
        Op::GetLex { index: abc.name("_stored") },
        Op::NewObject { num_args: 1 },
    ];
    methods.push(("update", abc.method(0, &update)));
    assert_eq!(method_writes(abc, &methods), ["hud/a x sets", "hud/b x sets"]);
}

#[test]
fn an_array_keeps_its_clips_when_it_becomes_a_vector() {
    let mut abc = Abc::default();
    let update = [
        Op::GetLex { index: abc.name("Vector") },
        Op::GetLex { index: abc.name("Sprite") },
        Op::ApplyType { num_types: 1 },
        Op::GetGlobalScope,
        Op::GetLex { index: abc.name("a") },
        Op::NewArray { num_args: 1 },
        Op::Call { num_args: 1 },
        Op::CallProperty { index: abc.name("pop"), num_args: 0 },
        Op::PushByte { value: 9 },
        Op::SetProperty { index: abc.name("x") },
    ];
    let update = abc.method(0, &update);
    assert_eq!(method_writes(abc, &[("update", update)]), ["hud/a x sets"]);
}

#[test]
fn clips_are_followed_through_arrays_and_timers() {
    let place = || function(&["clip"], &[assign("clip._x", number(1))]);
    let list = || assign("list", new("Array", &[get("a")]));
    for method in ["list.forEach", "list.map", "list.filter"] {
        assert_script(&[list(), call(method, &[place()])], &["hud/a x sets"]);
    }
    assert_script(
        &[call("_global.setTimeout", &[place(), number(9), get("a")])],
        &["hud/a x sets"],
    );
    let by_name = function(
        &["name"],
        &[apply(
            SET_MEMBER,
            &[apply(GET_MEMBER, &[get("_root.hud"), get("name")]), text("_x"), number(1)],
        )],
    );
    let names = apply(CALL_METHOD, &[text(","), number(1), text("a,b"), text("split")]);
    assert_script(
        &[assign("names", names), call("names.forEach", &[by_name])],
        &["hud/a x sets", "hud/b x sets"],
    );
}

#[test]
fn a_position_may_be_saved_in_a_rectangle() {
    let saved = new("Rectangle", &[get("a._x"), number(0), number(1), number(1)]);
    assert_script(&[assign("area", saved), assign("a._x", get("area.x"))], &["hud/a x adjusts"]);
}

#[test]
fn a_computed_name_may_have_its_number_in_the_middle() {
    let name = apply(ADD, &[apply(ADD, &[text("slot"), get("index")]), text("_mc")]);
    let slot = apply(GET_MEMBER, &[get("this"), name]);
    let statement = script(&[apply(SET_MEMBER, &[slot, text("_y"), number(1)])]);
    let tags = [place(9, EMPTY).name("slot12_mc").tag(), statement].concat();
    assert_eq!(writes(hud_movie(tags, vec![]), false), ["hud/slot12_mc y sets"]);
}

#[test]
fn a_list_does_not_lay_out_the_placed_items_that_it_is_given() {
    const NULL: u8 = 2;
    let is_given = apply(NOT, &[apply(EQUALS, &[get("items"), action(PUSH, &[NULL])])]);
    let set_items = [assign("this.external", is_given), assign("this.items", get("items"))];
    let lay_out = when(apply(NOT, &[get("this.external")]), assign("this.items.0._y", number(0)));
    let list = [
        assign("b.setItems", function(&["items"], &set_items)),
        assign("b.draw", function(&[], &[lay_out])),
        call("b.setItems", &[new("Array", &[get("a")])]),
    ];
    assert_script(&list, &[]);
    let reset = assign("b.reset", function(&[], &[assign("this.external", get("anything"))]));
    assert_script(&[list.concat(), reset], &["hud/a y sets"]);
}

#[test]
fn endless_loops_and_recursion_end() {
    let body = assign("a._x", number(1));
    let back = -(body.len() as i16 + action(JUMP, &[0; 2]).len() as i16);
    assert_script(&[body.clone(), action(JUMP, &back.to_le_bytes())], &["hud/a x sets"]);
    let again = |step| call("this.f", &[apply(ADD, &[get("n"), number(step)])]);
    assert_script(
        &[assign("this.f", function(&["n"], &[again(1), again(2), body]))],
        &["hud/a x sets"],
    );
}

#[test]
fn the_command_lists_writes_attachments_and_gaps() {
    let unknown = hud_movie(script(&[assign("elsewhere._x", number(1))]), vec![]);
    let folder = Sandbox::new().with("m.swf", class_movie()).with("unknown.swf", unknown);
    assert_eq!(folder.column("scripts m.swf", "path"), json!(["hud/a", "hud/b", "Panel:"]));
    assert_eq!(folder.column("scripts m.swf @1", "property"), json!(["y", "alpha"]));
    assert_eq!(folder.column("scripts m.swf --attached", "where"), json!(["Hud.onLoad"]));
    assert_eq!(
        folder.column("scripts unknown.swf --unresolved", "what"),
        json!(["it writes `x` of an object that is not known"])
    );
    folder.says("scripts m.swf hud/c", 1, &["m.swf", "hud/c"]);
}
