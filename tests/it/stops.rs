//! Finding `stop()` in ActionScript 1, 2 and 3 bytecode that the tests assemble.

use swf::avm2::types::*;
use swf::avm2::write::Writer;
use swfgeom::scene::{Moment, Path};

use crate::support::build::*;
use crate::support::{hex, open};

fn stops(file: Bytes) -> Vec<u32> {
    open(file).main().timeline().unwrap().stops().to_vec()
}

#[test]
fn only_an_unconditional_stop_action_is_found() {
    let scripts = [
        ("alone", "07 00", true),
        ("after other actions", "96 02 00 05 07 17 07 00", true),
        ("after an if", "9d 02 00 01 00 06 07 00", true),
        ("before a conditional play", "07 9d 02 00 01 00 06 00", true),
        ("after a tellTarget has ended", "8b 02 00 61 00 8b 01 00 00 07 00", true),
        ("as a pushed number", "96 02 00 08 07 00", false),
        ("in an if", "9d 02 00 01 00 07 00", false),
        ("in an else", "9d 02 00 05 00 99 02 00 01 00 07 00", false),
        ("jumped over", "99 02 00 01 00 07 00", false),
        ("after a conditional return", "9d 02 00 01 00 3e 07 00", false),
        ("in a function", "9b 05 00 00 00 00 01 00 07 00", false),
        ("in a tellTarget", "8b 02 00 61 00 07 00", false),
        ("in an ifFrameLoaded", "8a 03 00 00 00 01 07 00", false),
        ("before a play", "07 06 00", false),
        ("after a goto", "81 02 00 05 00 07 00", false),
        ("after the end", "00 07", false),
        ("after a play", "06 07 00", true),
        ("in a with", "96 03 00 00 61 00 1c 94 02 00 01 00 07 00", false),
        ("after a with", "96 03 00 00 61 00 1c 94 02 00 01 00 06 07 00", true),
    ];
    for (what, script, counts) in scripts {
        assert_eq!(
            stops(movie(&[show(), tag(12, &hex(script)), shows(2)])) == [2],
            counts,
            "{what}"
        );
    }
}

#[test]
fn a_call_of_stop_counts_only_on_the_own_clip() {
    use crate::support::bytecode::{call, script};
    let stops_after = |scripts: &[Bytes]| stops(movie(&[scripts.concat(), shows(2)]));
    let stop = script(&[call("this.stop", &[])]);
    assert_eq!(stops_after(std::slice::from_ref(&stop)), [1]);
    assert!(stops_after(&[script(&[call("this.child.stop", &[])])]).is_empty());
    assert!(stops_after(&[stop, script(&[call("this.play", &[])])]).is_empty());
}

const NAMES: [&str; 8] =
    ["game", "Hero", "Base", "addFrameScript", "stop", "first", "second", "sound"];

fn name<T>(name: &str) -> Index<T> {
    Index::new(NAMES.iter().position(|known| *known == name).unwrap() as u32 + 1)
}

/// A movie of class `game.Hero`, whose parent class registers `second` for frame 3 and `first` for frame 300.
fn actionscript3(second: &[Op]) -> Bytes {
    let register = |frame: Op, method| {
        [frame, Op::GetLocal { index: 0 }, Op::GetProperty { index: name(method) }]
    };
    let constructor = [
        &[Op::FindPropStrict { index: name("addFrameScript") }][..],
        &register(Op::PushByte { value: 2 }, "second"),
        &register(Op::PushShort { value: 299 }, "first"),
        &[Op::CallPropVoid { index: name("addFrameScript"), num_args: 4 }],
    ];
    let first = [
        Op::FindPropStrict { index: name("stop") },
        Op::CallPropVoid { index: name("stop"), num_args: 0 },
    ];
    let classes = vec![
        class(name("Base"), Index::new(0), 0, &[("first", 1), ("second", 2)]),
        class(name("Hero"), name("Base"), 3, &[]),
    ];
    let file = abc(&[&constructor.concat(), &first, second, &[]], classes);
    movie_of_hero(file, 300)
}

/// Returns a class whose constructor and methods are given by their indices.
fn class(
    class_name: Index<Multiname>,
    super_name: Index<Multiname>,
    constructor: u32,
    methods: &[(&str, u32)],
) -> Instance {
    let member = |&(method_name, index): &(&str, u32)| Trait {
        name: name(method_name),
        kind: TraitKind::Method { disp_id: 0, method: Index::new(index) },
        metadata: vec![],
        is_final: false,
        is_override: false,
    };
    Instance {
        name: class_name,
        super_name,
        is_sealed: false,
        is_final: false,
        is_interface: false,
        protected_namespace: None,
        interfaces: vec![],
        init_method: Index::new(constructor),
        traits: methods.iter().map(member).collect(),
    }
}

fn method_body(index: u32, ops: &[Op]) -> MethodBody {
    let mut code = Vec::new();
    for op in ops.iter().chain([&Op::ReturnVoid]) {
        Writer::new(&mut code).write_op(op).unwrap();
    }
    MethodBody {
        method: Index::new(index),
        max_stack: 9,
        num_locals: 1,
        init_scope_depth: 0,
        max_scope_depth: 1,
        code,
        exceptions: vec![],
        traits: vec![],
    }
}

/// Returns bytecode with these methods and classes, in which all of `NAMES` are in package `game`.
fn abc(methods: &[&[Op]], instances: Vec<Instance>) -> AbcFile {
    let method = |index| Method {
        name: Index::new(0),
        params: vec![],
        return_type: Index::new(0),
        flags: MethodFlags::empty(),
        body: Some(Index::new(index)),
    };
    let in_package = |text| Multiname::QName { namespace: Index::new(1), name: name(text) };
    AbcFile {
        major_version: 46,
        minor_version: 16,
        constant_pool: ConstantPool {
            ints: vec![],
            uints: vec![],
            doubles: vec![],
            strings: NAMES.map(Vec::from).into(),
            namespaces: vec![Namespace::Package(name("game"))],
            namespace_sets: vec![],
            multinames: NAMES.map(in_package).into(),
        },
        methods: (0..methods.len() as u32).map(method).collect(),
        metadata: vec![],
        classes: vec![Class { init_method: Index::new(0), traits: vec![] }; instances.len()],
        instances,
        scripts: vec![],
        method_bodies: (0..).zip(methods).map(|(index, ops)| method_body(index, ops)).collect(),
    }
}

/// Returns a movie of class `game.Hero`. It also has a DoAction with a `stop()`, which must not count.
fn movie_of_hero(abc: AbcFile, frames: usize) -> Bytes {
    let mut flags_name_and_code = vec![0; 5];
    Writer::new(&mut flags_name_and_code).write(abc).unwrap();
    movie(&[
        tag(69, &[8, 0, 0, 0]),
        tag(82, &flags_name_and_code),
        tag(76, &[words(&[1, 0]), string("game.Hero")].concat()),
        tag(12, &[7, 0]),
        shows(frames),
    ])
}

/// Many classes share a constructor, which registers one long method for many frames. Decoding the
/// method for each class and frame would take 8 * 10^12 steps.
#[test]
fn shared_constructors_and_methods_are_decoded_once() {
    const COUNT: u16 = 20_000;
    let mut constructor = vec![Op::FindPropStrict { index: name("addFrameScript") }];
    for frame in 0..COUNT {
        constructor.push(Op::PushShort { value: frame as i16 });
        constructor.push(Op::GetLex { index: name("first") });
    }
    constructor
        .push(Op::CallPropVoid { index: name("addFrameScript"), num_args: 2 * u32::from(COUNT) });
    let mut script = vec![Op::Nop; COUNT.into()];
    script.push(Op::GetLocal { index: 0 });
    script.push(Op::CallPropVoid { index: name("stop"), num_args: 0 });

    let first_new_name = NAMES.len() as u32 + 1;
    let new_names = first_new_name..first_new_name + u32::from(COUNT);
    let class_names = new_names.clone().map(Index::new).chain([name("Hero")]);
    let classes = class_names.map(|own| class(own, Index::new(0), 0, &[("first", 1)])).collect();
    let mut file = abc(&[&constructor, &script], classes);
    for index in new_names {
        let pool = &mut file.constant_pool;
        pool.strings.push(format!("Class{index}").into());
        pool.multinames
            .push(Multiname::QName { namespace: Index::new(1), name: Index::new(index) });
    }
    assert_eq!(stops(movie_of_hero(file, 500)), (1..=500).collect::<Vec<_>>());
}

#[test]
fn a_stop_in_a_method_passed_to_add_frame_script_is_found() {
    let this = Op::GetLocal { index: 0 };
    let call = Op::CallProperty { index: name("stop"), num_args: 0 };
    assert_eq!(
        stops(actionscript3(&[this.clone(), Op::DebugLine { line_num: 4 }, call.clone(), Op::Pop])),
        [3, 300]
    );
    assert_eq!(
        stops(actionscript3(&[
            this.clone(),
            Op::GetProperty { index: name("sound") },
            call.clone()
        ])),
        [300]
    );
    assert_eq!(stops(actionscript3(&[Op::PushTrue, Op::IfFalse { offset: 4 }, this, call])), [300]);
}

#[test]
fn the_children_of_a_stopped_clip_keep_playing() {
    let stopping = sprite(2, &[show(), place(1, 1).tag(), tag(12, &[7, 0]), shows(3)]);
    let library = open(movie(&[sprite(1, &[shows(100)]), stopping, place(1, 2).tag(), show()]));
    let frames = |stops| {
        let moment = Moment::at(10).with_stops(stops);
        library
            .scene(&Path::default(), &moment)
            .unwrap()
            .objects()
            .map(|object| object.frame().unwrap())
            .collect::<Vec<_>>()
    };
    assert_eq!((frames(true), frames(false)), (vec![2, 9], vec![2, 1]));
}
