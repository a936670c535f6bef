//! Names and instructions in ActionScript 3 bytecode (ABC).

use swf::avm2::read::Reader;
use swf::avm2::types::{AbcFile, Index, Instance, Method, Multiname, Namespace, Op, TraitKind};
use swf::extensions::ReadSwfExt;

use super::flow::{Flow, Playback, final_playback};

/// The number of a string. Equal strings have the same number, even in different DoABC tags.
pub(super) type StringId = usize;
pub(super) const EMPTY_STRING: StringId = 0;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct ClassName {
    pub package: StringId,
    pub name: StringId,
}

/// One parsed DoABC tag.
pub(super) struct Abc<'a> {
    pub file: &'a AbcFile,
    /// The number of each string in the constant pool.
    pub string_ids: Vec<StringId>,
}

pub(super) struct Instruction {
    pub op: Op,
    /// Its offset in the method's code.
    start: usize,
    /// The offset of the next instruction, from which jumps are measured.
    end: usize,
}

/// Looks up an index in a constant pool, where 0 means "none" and the first entry is 1.
pub(super) fn pool_entry<T, I>(pool: &[T], index: Index<I>) -> Option<&T> {
    pool.get((index.0 as usize).checked_sub(1)?)
}

impl Abc<'_> {
    /// Returns the string index of a name without its namespace.
    fn local_name(&self, index: Index<Multiname>) -> Option<Index<String>> {
        match *pool_entry(&self.file.constant_pool.multinames, index)? {
            Multiname::QName { name, .. } | Multiname::Multiname { name, .. } => Some(name),
            _ => None,
        }
    }

    /// Returns the string index of a name's package.
    fn package(&self, index: Index<Multiname>) -> Option<Index<String>> {
        let pool = &self.file.constant_pool;
        let Multiname::QName { namespace, .. } = *pool_entry(&pool.multinames, index)? else {
            return None;
        };
        match *pool_entry(&pool.namespaces, namespace)? {
            Namespace::Package(name) | Namespace::PackageInternal(name) => Some(name),
            _ => None,
        }
    }

    pub fn name(&self, index: Index<Multiname>) -> &[u8] {
        let strings = &self.file.constant_pool.strings;
        self.local_name(index).and_then(|name| pool_entry(strings, name)).map_or(&[], Vec::as_slice)
    }

    fn string_id(&self, index: Option<Index<String>>) -> StringId {
        index.and_then(|index| pool_entry(&self.string_ids, index)).map_or(EMPTY_STRING, |&id| id)
    }

    pub fn name_id(&self, index: Index<Multiname>) -> StringId {
        self.string_id(self.local_name(index))
    }

    pub fn class_name(&self, index: Index<Multiname>) -> ClassName {
        ClassName { package: self.string_id(self.package(index)), name: self.name_id(index) }
    }

    /// Returns the name and the index of each method that a class declares.
    pub fn methods(&self, class: &Instance) -> impl Iterator<Item = (StringId, Index<Method>)> {
        class.traits.iter().filter_map(|member| match member.kind {
            TraitKind::Method { method, .. } => Some((self.name_id(member.name), method)),
            _ => None,
        })
    }

    /// Decodes a method up to the first unreadable instruction, and drops debugging instructions.
    pub fn instructions(&self, method: Index<Method>) -> Vec<Instruction> {
        let body_index = self.file.methods.get(method.0 as usize).and_then(|method| method.body);
        let Some(body) = body_index.and_then(|index| self.file.method_bodies.get(index.0 as usize))
        else {
            return Vec::new();
        };
        let mut reader = Reader::new(&body.code);
        let mut instructions = Vec::new();
        let mut start = 0;
        while let Ok(op) = reader.read_op() {
            let end = body.code.len() - reader.as_slice().len();
            if !matches!(op, Op::Debug { .. } | Op::DebugFile { .. } | Op::DebugLine { .. }) {
                instructions.push(Instruction { op, start, end });
            }
            start = end;
        }
        instructions
    }

    pub fn always_stops(&self, method: Index<Method>) -> bool {
        let code = self.instructions(method);
        let flows = code.iter().enumerate().map(|(index, instruction)| {
            (instruction.start, self.flow(instruction, &code[..index]))
        });
        final_playback(flows) == Some(Playback::Stopped)
    }

    fn flow(&self, instruction: &Instruction, earlier: &[Instruction]) -> Flow {
        let target = |offset: i32| instruction.end.saturating_add_signed(offset as isize);
        match instruction.op {
            Op::CallPropVoid { index, num_args } | Op::CallProperty { index, num_args } => {
                // This assumes one instruction for each argument, with the receiver before them.
                let receiver = earlier.iter().nth_back(num_args as usize);
                if !receiver.is_some_and(|receiver| pushes_this(&receiver.op)) {
                    return Flow::Other;
                }
                match self.name(index) {
                    b"stop" if num_args == 0 => Flow::Stop,
                    b"play" => Flow::Play,
                    b"gotoAndPlay" | b"gotoAndStop" | b"nextFrame" | b"prevFrame" => Flow::Goto,
                    _ => Flow::Other,
                }
            }
            Op::Jump { offset } => Flow::Jump(target(offset)),
            Op::ReturnVoid | Op::ReturnValue | Op::Throw | Op::LookupSwitch(_) => Flow::Return,
            ref op => branch_offset(op).map_or(Flow::Other, |offset| Flow::MaySkip(target(offset))),
        }
    }
}

/// Returns whether an instruction pushes the clip that the script belongs to.
fn pushes_this(op: &Op) -> bool {
    matches!(op, Op::GetLocal { index: 0 } | Op::FindPropStrict { .. } | Op::FindProperty { .. })
}

/// Returns the distance of a conditional branch.
fn branch_offset(op: &Op) -> Option<i32> {
    use Op::*;
    match *op {
        IfTrue { offset } | IfFalse { offset } | IfEq { offset } | IfNe { offset } => Some(offset),
        IfStrictEq { offset } | IfStrictNe { offset } => Some(offset),
        IfGe { offset } | IfGt { offset } | IfLe { offset } | IfLt { offset } => Some(offset),
        IfNge { offset } | IfNgt { offset } | IfNle { offset } | IfNlt { offset } => Some(offset),
        _ => None,
    }
}
