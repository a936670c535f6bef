//! Growth on inputs where a straightforward algorithm is quadratic or cubic.
//!
//! Each input is made of parts that refer to each other. All parts grow together, so the file
//! grows ten times, and the product of their sizes a hundred or a thousand times.

use std::fs;
use std::path::Path;

use swf::avm2::types::{
    AbcFile, ConstantPool, Index, Instance, Method, MethodBody, MethodFlags, Multiname, Namespace,
};

use crate::build::{
    Bytes, ONE, matrix, modify, outline, place, rect, show, sprite, string, tag, words,
};
use crate::growth::{Inputs, placed, report, square, write_movie};

const DEFINE_FONT: u16 = 10;
const DEFINE_TEXT: u16 = 11;
const FILE_ATTRIBUTES: u16 = 69;
const SYMBOL_CLASS: u16 = 76;
const DO_ABC: u16 = 82;

struct Case {
    name: &'static str,
    small_size: usize,
    /// Writes the input files of a given size into a folder.
    write: fn(&Path, usize),
    command: &'static str,
}

const CASES: [Case; 8] = [
    Case {
        name: "scripted instances",
        small_size: 2_000,
        write: scripted_instances,
        command: "scripts m.swf",
    },
    Case {
        name: "glyph, draw",
        small_size: 250,
        write: repeated_glyph,
        command: "draw m.swf -o m.svg",
    },
    Case { name: "glyph, at", small_size: 250, write: repeated_glyph, command: "at m.swf 2,1" },
    Case {
        name: "frame scripts",
        small_size: 40,
        write: shared_frame_scripts,
        command: "tree m.swf --stops",
    },
    Case {
        name: "masks",
        small_size: 1_000,
        write: overlapping_masks,
        command: "stage m.swf --check 800x600",
    },
    Case {
        name: "changed frames",
        small_size: 1_000,
        write: applied_change_for_each_frame,
        command: "apply m.swf p.toml -o out.swf",
    },
    Case {
        name: "chained changes",
        small_size: 500,
        write: applied_chain_of_changes,
        command: "apply m.swf p.toml -o out.swf",
    },
    Case {
        name: "users of a scene",
        small_size: 100,
        write: symbols_over_one_scene,
        command: "export m.swf --to json --art none -o out",
    },
];

pub fn run() {
    for case in CASES {
        let inputs = Inputs::new(case.small_size, case.write);
        report(case.name, &[inputs.measure(case.command)]);
    }
}

/// A static text that uses a glyph with `count` edges `count` times, in overlapping lines.
fn repeated_glyph(folder: &Path, count: usize) {
    const FONT: u16 = 1;
    const TEXT: u16 = 2;
    const GLYPHS_PER_LINE: usize = 50;
    /// The flags of a text record that sets the font, the colour, x and y.
    const RECORD_FLAGS: u8 = 0x8f;
    const BLACK: [u8; 3] = [0; 3];
    /// The glyphs' height and advance in twips.
    const SIZE: u8 = 100;
    const INDEX_AND_ADVANCE_BITS: [u8; 2] = [8, 8];

    // The glyph is a box with a saw-toothed top, in an em square of 1024 units.
    let teeth = count as i32 - 2;
    let mut corners = vec![(1000, 0), (0, 0)];
    corners.extend((0..teeth).map(|tooth| (tooth * 1000 / teeth, -900 - tooth % 2 * 100)));
    // The offset table has one entry of two bytes, so the glyph starts at offset 2.
    let font = [words(&[FONT, 2]), outline(&corners)].concat();

    let mut text = words(&[TEXT]);
    text.extend(rect([0, 0, 8000, 4000]));
    text.extend(matrix([ONE, 0, 0, ONE, 0, 0]));
    text.extend(INDEX_AND_ADVANCE_BITS);
    for line in 0..count / GLYPHS_PER_LINE {
        let baseline = u16::from(SIZE) + 60 * line as u16;
        text.push(RECORD_FLAGS);
        text.extend(words(&[FONT]));
        text.extend(BLACK);
        text.extend(words(&[0, baseline, SIZE.into()]));
        text.push(GLYPHS_PER_LINE as u8);
        text.extend([0, SIZE].repeat(GLYPHS_PER_LINE));
    }
    text.push(0);
    let tags = [tag(DEFINE_FONT, &font), tag(DEFINE_TEXT, &text), place(1, TEXT).tag(), show()];
    write_movie(folder, &tags);
}

/// `count` instances of a clip whose frame script sets its own position `count` times.
fn scripted_instances(folder: &Path, count: usize) {
    const DO_ACTION: u16 = 12;
    /// Pushes `"_x"` and `null`, and then sets that variable.
    const SET_X: &[u8] = b"\x96\x05\0\0_x\0\x02\x1d";

    let mut tags = vec![sprite(1, &[tag(DO_ACTION, &SET_X.repeat(count)), show()])];
    tags.extend((1..=count as u16).map(|depth| place(depth, 1).tag()));
    tags.push(show());
    write_movie(folder, &tags);
}

/// `count` ActionScript 3 classes that share a constructor. It registers one script for `count`
/// frames, and that script calls `stop()` `count` times.
fn shared_frame_scripts(folder: &Path, count: usize) {
    const IS_ACTIONSCRIPT_3: [u8; 4] = [0x08, 0, 0, 0];
    const NO_FLAGS: [u8; 4] = [0; 4];
    const MAIN_TIMELINE: u16 = 0;

    let mut abc = Vec::new();
    swf::avm2::write::Writer::new(&mut abc).write(frame_script_classes(count)).unwrap();
    let mut tags = vec![
        tag(FILE_ATTRIBUTES, &IS_ACTIONSCRIPT_3),
        tag(DO_ABC, &[NO_FLAGS.to_vec(), string(""), abc].concat()),
        tag(SYMBOL_CLASS, &[words(&[1, MAIN_TIMELINE]), string("Class0")].concat()),
        square(1),
        placed(1, 1),
    ];
    tags.extend(vec![show(); count]);
    write_movie(folder, &tags);
}

fn frame_script_classes(count: usize) -> AbcFile {
    // Opcodes.
    const PUSH_SHORT: u8 = 0x25;
    const NEW_FUNCTION: u8 = 0x40;
    const RETURN_VOID: u8 = 0x47;
    const CALL_PROP_VOID: u8 = 0x4f;
    const GET_THIS: u8 = 0xd0;
    // Indices of names, which count from 1, and of methods, which count from 0.
    const ADD_FRAME_SCRIPT: u8 = 1;
    const STOP: u8 = 2;
    const FIRST_CLASS_NAME: u32 = 3;
    const CONSTRUCTOR: u8 = 0;
    const SCRIPT: u8 = 1;

    let mut constructor = Vec::new();
    for frame in 0..count {
        // A variable-length integer of two bytes, with seven bits in each.
        let frame = [frame as u8 | 0x80, (frame >> 7) as u8];
        constructor.extend([GET_THIS, PUSH_SHORT, frame[0], frame[1], NEW_FUNCTION, SCRIPT]);
        constructor.extend([CALL_PROP_VOID, ADD_FRAME_SCRIPT, 2]);
    }
    constructor.push(RETURN_VOID);
    let mut script = [GET_THIS, CALL_PROP_VOID, STOP, 0].repeat(count);
    script.push(RETURN_VOID);

    let mut strings = vec![b"addFrameScript".to_vec(), b"stop".to_vec()];
    strings.extend((0..count).map(|class| format!("Class{class}").into_bytes()));
    let multinames = (1..=strings.len() as u32)
        .map(|name| Multiname::QName { namespace: Index::new(1), name: Index::new(name) })
        .collect();
    let class_names = FIRST_CLASS_NAME..FIRST_CLASS_NAME + count as u32;
    let class = swf::avm2::types::Class { init_method: Index::new(SCRIPT.into()), traits: vec![] };
    AbcFile {
        major_version: 46,
        minor_version: 16,
        constant_pool: ConstantPool {
            ints: Vec::new(),
            uints: Vec::new(),
            doubles: Vec::new(),
            strings,
            namespaces: vec![Namespace::Package(Index::new(0))],
            namespace_sets: Vec::new(),
            multinames,
        },
        methods: vec![method(CONSTRUCTOR), method(SCRIPT)],
        metadata: Vec::new(),
        instances: class_names.map(|name| instance(name, CONSTRUCTOR)).collect(),
        classes: vec![class; count],
        scripts: Vec::new(),
        method_bodies: vec![method_body(CONSTRUCTOR, constructor), method_body(SCRIPT, script)],
    }
}

fn instance(name: u32, constructor: u8) -> Instance {
    Instance {
        name: Index::new(name),
        super_name: Index::new(0),
        is_sealed: false,
        is_final: false,
        is_interface: false,
        protected_namespace: None,
        interfaces: Vec::new(),
        init_method: Index::new(constructor.into()),
        traits: Vec::new(),
    }
}

fn method(body: u8) -> Method {
    Method {
        name: Index::new(0),
        params: Vec::new(),
        return_type: Index::new(0),
        flags: MethodFlags::empty(),
        body: Some(Index::new(body.into())),
    }
}

fn method_body(method: u8, code: Bytes) -> MethodBody {
    MethodBody {
        method: Index::new(method.into()),
        max_stack: 3,
        num_locals: 1,
        init_scope_depth: 0,
        max_scope_depth: 1,
        code,
        exceptions: Vec::new(),
        traits: Vec::new(),
    }
}

/// `count` masks, each of which clips the same `count` objects.
fn overlapping_masks(folder: &Path, count: usize) {
    let last_depth = 2 * count;
    let mut tags = vec![square(1)];
    tags.extend((1..=count).map(|depth| place(depth as u16, 1).clip(last_depth as u16).tag()));
    tags.extend((count + 1..=last_depth).map(|depth| placed(depth, 1)));
    tags.push(show());
    write_movie(folder, &tags);
}

/// A patch with a change for each of an object's `count` keyframes, and a movie that has them all.
fn applied_change_for_each_frame(folder: &Path, count: usize) {
    let mut tags = vec![square(1), place(1, 1).name("a").tag()];
    let mut patch = String::from("version = 1\n");
    for frame in 1..=count {
        tags.extend([modify(1).at(twips(frame + 1), 0).tag(), show()]);
        patch += &move_by_one_pixel(frame);
        patch += &format!("frames = [{frame}, {frame}]\n");
    }
    write_movie(folder, &tags);
    fs::write(folder.join("p.toml"), patch).unwrap();
}

/// A patch that moves one keyframe `count` times in a row, and a movie that has all those moves.
fn applied_chain_of_changes(folder: &Path, count: usize) {
    write_movie(folder, &[square(1), place(1, 1).name("a").at(twips(count), 0).tag(), show()]);
    let changes: String = (0..count).map(move_by_one_pixel).collect();
    fs::write(folder.join("p.toml"), format!("version = 1\n{changes}")).unwrap();
}

fn move_by_one_pixel(from_x: usize) -> String {
    format!("[[change]]\npath = \"a\"\nmove = [1, 0]\nwas = [1, 0, 0, 1, {from_x}, 0]\n")
}

fn twips(pixels: usize) -> i32 {
    20 * pixels as i32
}

/// `count` sprites that each place the same scene of `20 * count` shapes.
fn symbols_over_one_scene(folder: &Path, count: usize) {
    const SHAPE: usize = 1;
    const GROUP: usize = 2;
    const SCENE: usize = 3;
    const SHAPES_PER_GROUP: usize = 20;

    let container = |id: usize, child: usize, copies: usize| {
        let mut tags: Vec<_> = (1..=copies).map(|depth| placed(depth, child)).collect();
        tags.push(show());
        sprite(id as u16, &tags)
    };
    let mut tags = vec![
        square(SHAPE),
        container(GROUP, SHAPE, SHAPES_PER_GROUP),
        container(SCENE, GROUP, count),
    ];
    tags.extend((1..=count).map(|number| container(SCENE + number, SCENE, 1)));
    tags.extend([placed(1, SHAPE), show()]);
    write_movie(folder, &tags);
}
