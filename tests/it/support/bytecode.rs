//! Assembling ActionScript. An expression is the code that leaves its value on the stack.

use swf::avm2::types::*;
use swf::avm2::write::Writer;

use super::build::{Bytes, string, tag, words};

// Actions without operands.
pub const SUBTRACT: u8 = 0x0b;
pub const NOT: u8 = 0x12;
pub const POP: u8 = 0x17;
pub const GET_VARIABLE: u8 = 0x1c;
pub const SET_VARIABLE: u8 = 0x1d;
pub const SET_PROPERTY: u8 = 0x23;
pub const NEW_OBJECT: u8 = 0x40;
pub const INIT_OBJECT: u8 = 0x43;
pub const ADD: u8 = 0x47;
pub const EQUALS: u8 = 0x49;
pub const GET_MEMBER: u8 = 0x4e;
pub const SET_MEMBER: u8 = 0x4f;
pub const CALL_METHOD: u8 = 0x52;
pub const EXTENDS: u8 = 0x69;

// Actions with operands.
pub const SET_TARGET: u8 = 0x8b;
pub const WITH: u8 = 0x94;
pub const PUSH: u8 = 0x96;
pub const JUMP: u8 = 0x99;
pub const DEFINE_FUNCTION: u8 = 0x9b;
pub const IF: u8 = 0x9d;

const DO_ACTION: u16 = 12;
const DO_INIT_ACTION: u16 = 59;
const FILE_ATTRIBUTES: u16 = 69;
const SYMBOL_CLASS: u16 = 76;
const DO_ABC: u16 = 72;

pub fn action(opcode: u8, operands: &[u8]) -> Bytes {
    [&[opcode], &words(&[operands.len() as u16])[..], operands].concat()
}

pub fn text(text: &str) -> Bytes {
    const STRING: u8 = 0;
    action(PUSH, &[vec![STRING], string(text)].concat())
}

pub fn number(number: i32) -> Bytes {
    const INTEGER: u8 = 7;
    action(PUSH, &[&[INTEGER], &number.to_le_bytes()[..]].concat())
}

/// Evaluates the operands, and applies an action to them.
pub fn apply(opcode: u8, operands: &[Bytes]) -> Bytes {
    [operands.concat(), vec![opcode]].concat()
}

/// Reads a variable, or a member such as `this.bar._x`.
pub fn get(dotted: &str) -> Bytes {
    match dotted.rsplit_once('.') {
        Some((owner, member)) => apply(GET_MEMBER, &[get(owner), text(member)]),
        None => apply(GET_VARIABLE, &[text(dotted)]),
    }
}

pub fn assign(dotted: &str, value: Bytes) -> Bytes {
    match dotted.rsplit_once('.') {
        Some((owner, member)) => apply(SET_MEMBER, &[get(owner), text(member), value]),
        None => apply(SET_VARIABLE, &[text(dotted), value]),
    }
}

fn counted(arguments: &[Bytes]) -> Bytes {
    arguments.iter().rev().flatten().copied().chain(number(arguments.len() as i32)).collect()
}

/// Calls a method, and drops its result.
pub fn call(dotted: &str, arguments: &[Bytes]) -> Bytes {
    let (owner, method) = dotted.rsplit_once('.').unwrap();
    apply(POP, &[apply(CALL_METHOD, &[counted(arguments), get(owner), text(method)])])
}

pub fn new(class: &str, arguments: &[Bytes]) -> Bytes {
    apply(NEW_OBJECT, &[counted(arguments), text(class)])
}

pub fn literal(name: &str, value: Bytes) -> Bytes {
    apply(INIT_OBJECT, &[text(name), value, number(1)])
}

pub fn function(parameters: &[&str], body: &[Bytes]) -> Bytes {
    let body = body.concat();
    let mut header = [string(""), words(&[parameters.len() as u16])].concat();
    header.extend(parameters.iter().flat_map(string));
    header.extend(words(&[body.len() as u16]));
    [action(DEFINE_FUNCTION, &header), body].concat()
}

pub fn when(condition: Bytes, body: Bytes) -> Bytes {
    [apply(NOT, &[condition]), action(IF, &words(&[body.len() as u16])), body].concat()
}

pub fn with(object: Bytes, body: Bytes) -> Bytes {
    [object, action(WITH, &words(&[body.len() as u16])), body].concat()
}

pub fn script(statements: &[Bytes]) -> Bytes {
    tag(DO_ACTION, &[statements.concat(), vec![0]].concat())
}

pub fn init_script(sprite: u16, statements: &[Bytes]) -> Bytes {
    tag(DO_INIT_ACTION, &[words(&[sprite]), statements.concat(), vec![0]].concat())
}

/// Builds ActionScript 3 classes, with all names in the top-level package.
#[derive(Default)]
pub struct Abc {
    names: Vec<Vec<u8>>,
    methods: Vec<Method>,
    bodies: Vec<MethodBody>,
    instances: Vec<Instance>,
    classes: Vec<Class>,
}

impl Abc {
    /// Returns the index of a string, which is also that of the name made from it.
    pub fn name<T>(&mut self, name: &str) -> Index<T> {
        self.names.push(name.into());
        Index::new(self.names.len() as u32)
    }

    /// Adds a method, which pushes `this` as its scope before it runs these instructions.
    pub fn method(&mut self, parameter_count: usize, ops: &[Op]) -> Index<Method> {
        let index = self.methods.len() as u32;
        let mut code = Vec::new();
        let prologue = [Op::GetLocal { index: 0 }, Op::PushScope];
        for op in prologue.iter().chain(ops).chain([&Op::ReturnVoid]) {
            Writer::new(&mut code).write_op(op).unwrap();
        }
        let parameter = MethodParam { name: None, kind: Index::new(0), default_value: None };
        self.methods.push(Method {
            name: Index::new(0),
            params: vec![parameter; parameter_count],
            return_type: Index::new(0),
            flags: MethodFlags::empty(),
            body: Some(Index::new(index)),
        });
        self.bodies.push(MethodBody {
            method: Index::new(index),
            max_stack: 9,
            num_locals: 9,
            init_scope_depth: 0,
            max_scope_depth: 1,
            code,
            exceptions: vec![],
            traits: vec![],
        });
        Index::new(index)
    }

    /// Adds a method that returns after `attempt`, and has a `catch` block for errors in it.
    pub fn method_with_catch(&mut self, attempt: &[Op], catch: &[Op]) -> Index<Method> {
        let method = self.method(0, attempt);
        let body = self.bodies.last_mut().unwrap();
        let end = body.code.len() as u32;
        body.exceptions.push(Exception {
            from_offset: 0,
            to_offset: end,
            target_offset: end,
            variable_name: Index::new(0),
            type_name: Index::new(0),
        });
        let prologue = [Op::Pop, Op::GetLocal { index: 0 }, Op::PushScope];
        for op in prologue.iter().chain(catch).chain([&Op::ReturnVoid]) {
            Writer::new(&mut body.code).write_op(op).unwrap();
        }
        method
    }

    /// Adds a class. A method whose name starts with `static ` belongs to the class itself, and one
    /// whose name starts with `_` is private.
    pub fn class(
        &mut self,
        name: &str,
        base: &str,
        constructor: Index<Method>,
        methods: &[(&str, Index<Method>)],
    ) {
        let mut traits = Vec::new();
        let mut static_traits = Vec::new();
        for &(name, method) in methods {
            let list = if name.starts_with("static ") { &mut static_traits } else { &mut traits };
            list.push(Trait {
                name: self.name(name.trim_start_matches("static ")),
                kind: TraitKind::Method { disp_id: 0, method },
                metadata: vec![],
                is_final: false,
                is_override: false,
            });
        }
        let instance = Instance {
            name: self.name(name),
            super_name: self.name(base),
            is_sealed: false,
            is_final: false,
            is_interface: false,
            protected_namespace: None,
            interfaces: vec![],
            init_method: constructor,
            traits,
        };
        self.instances.push(instance);
        let init_method = self.method(0, &[]);
        self.classes.push(Class { init_method, traits: static_traits });
    }

    /// Returns the tags that define the classes and bind them to these character ids.
    pub fn tags(self, symbols: &[(u16, &str)]) -> Bytes {
        const IS_ACTIONSCRIPT_3: [u8; 4] = [0x08, 0, 0, 0];
        const PUBLIC: u32 = 1;
        const PRIVATE: u32 = 2;
        let name = |index: u32| {
            let is_private = self.names[index as usize - 1].starts_with(b"_");
            let namespace = Index::new(if is_private { PRIVATE } else { PUBLIC });
            Multiname::QName { namespace, name: Index::new(index) }
        };
        let file = AbcFile {
            major_version: 46,
            minor_version: 16,
            constant_pool: ConstantPool {
                ints: vec![],
                uints: vec![],
                doubles: vec![],
                multinames: (1..=self.names.len() as u32).map(name).collect(),
                strings: self.names,
                namespaces: vec![
                    Namespace::Package(Index::new(0)),
                    Namespace::Private(Index::new(0)),
                ],
                namespace_sets: vec![],
            },
            methods: self.methods,
            metadata: vec![],
            instances: self.instances,
            classes: self.classes,
            scripts: vec![],
            method_bodies: self.bodies,
        };
        let mut code = Vec::new();
        Writer::new(&mut code).write(file).unwrap();
        let mut bindings = words(&[symbols.len() as u16]);
        for &(id, class) in symbols {
            bindings.extend([words(&[id]), string(class)].concat());
        }
        [tag(FILE_ATTRIBUTES, &IS_ACTIONSCRIPT_3), tag(DO_ABC, &code), tag(SYMBOL_CLASS, &bindings)]
            .concat()
    }
}
