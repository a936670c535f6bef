//! Lowering the actions of ActionScript 1 and 2.

use std::rc::Rc;

use swf::SwfStr;
use swf::avm1::read::Reader;
use swf::avm1::types::{self, Action, DefineFunction2, FunctionFlags};

use super::instruction::Instruction::{self, *};
use super::instruction::{Assembler, CallForm, Function, FunctionId, Member, Operator, Value};
use super::names::{Name, Names};
use crate::format::{Movie, Text};

/// Opcodes from this one on are followed by a length and that many bytes of operands.
const FIRST_WITH_OPERANDS: u8 = 0x80;
/// The size of such an opcode and its length.
const LONG_HEADER_SIZE: usize = 3;
const DEFINE_FUNCTION2: u8 = 0x8e;
const TRY: u8 = 0x8f;
const WITH: u8 = 0x94;
const DEFINE_FUNCTION: u8 = 0x9b;
/// Where the operands of a Try hold the size of its first block.
const TRY_SIZE_OFFSET: usize = 1;
/// How deeply functions may be defined inside each other.
const MAX_NESTING: usize = 32;

/// The variables that a function may load into registers, in the order of those registers.
const PRELOADS: [(FunctionFlags, Name); 6] = [
    (FunctionFlags::PRELOAD_THIS, Name::THIS),
    (FunctionFlags::PRELOAD_ARGUMENTS, Name::ARGUMENTS),
    (FunctionFlags::PRELOAD_SUPER, Name::SUPER),
    (FunctionFlags::PRELOAD_ROOT, Name::ROOT1),
    (FunctionFlags::PRELOAD_PARENT, Name::PARENT1),
    (FunctionFlags::PRELOAD_GLOBAL, Name::GLOBAL),
];

/// Lowers a script. `add` receives each function that it defines, and returns that function's id.
pub(super) fn lower(
    movie: &Movie,
    bytes: &[u8],
    names: &mut Names,
    add: &mut dyn FnMut(Function) -> FunctionId,
) -> Function {
    let mut lowering = Lowering { movie, names, add, pool: Rc::default(), nesting: 0 };
    Function { code: lowering.block(bytes, Assembler::default()), ..Function::default() }
}

struct Lowering<'a> {
    movie: &'a Movie,
    names: &'a mut Names,
    add: &'a mut dyn FnMut(Function) -> FunctionId,
    /// The latest constant pool.
    pool: Rc<Vec<Name>>,
    nesting: usize,
}

fn u16_at(bytes: &[u8], offset: usize) -> Option<usize> {
    Some(u16::from_le_bytes(*bytes.get(offset..)?.first_chunk()?).into())
}

/// Returns the size of the action that `bytes` starts with, without any block that follows it.
fn action_size(bytes: &[u8]) -> Option<usize> {
    let has_operands = *bytes.first()? >= FIRST_WITH_OPERANDS;
    let size = if has_operands { LONG_HEADER_SIZE + u16_at(bytes, 1)? } else { 1 };
    (size <= bytes.len()).then_some(size)
}

/// Returns the offset that follows `count` actions from `offset`.
fn skip_actions(bytes: &[u8], mut offset: usize, count: u8) -> usize {
    for _ in 0..count {
        offset += action_size(&bytes[offset..]).unwrap_or(0);
    }
    offset
}

impl Lowering<'_> {
    fn name(&mut self, text: &SwfStr) -> Name {
        self.names.intern(&Text::new(text.as_bytes(), self.movie).decode())
    }

    fn text(&mut self, text: &SwfStr) -> Instruction {
        Push(Value::Text(self.name(text)))
    }

    fn block(&mut self, bytes: &[u8], mut out: Assembler) -> Vec<Instruction> {
        // A function's first scope is its activation object.
        let own_scopes = usize::from(self.nesting > 0);
        let mut with_ends: Vec<usize> = Vec::new();
        let mut offset = 0;
        while offset < bytes.len() {
            out.start(offset);
            while with_ends.pop_if(|end| *end <= offset).is_some() {
                out.emit([KeepScopes(own_scopes + with_ends.len())]);
            }
            match self.next_action(bytes, offset, &mut with_ends, &mut out) {
                Some(next) => offset = next,
                None => {
                    out.emit([Undecodable]);
                    break;
                }
            }
        }
        out.finish(bytes.len())
    }

    /// Lowers the action at an offset, and returns the offset of the next.
    fn next_action(
        &mut self,
        bytes: &[u8],
        offset: usize,
        with_ends: &mut Vec<usize>,
        out: &mut Assembler,
    ) -> Option<usize> {
        let mut next = offset + action_size(&bytes[offset..])?;
        let operands = bytes.get(offset + LONG_HEADER_SIZE..next).unwrap_or_default();
        match bytes[offset] {
            // The blocks of these two are lowered in line.
            WITH => {
                with_ends.push(next + u16_at(operands, 0)?);
                out.emit([PushScope]);
                return Some(next);
            }
            TRY => {
                let catch = next + u16_at(operands, TRY_SIZE_OFFSET)?;
                out.emit([Push(Value::Unknown), Branch(catch)]);
                return Some(next);
            }
            // A function's body follows its definition, whose last operand is the body's size.
            DEFINE_FUNCTION | DEFINE_FUNCTION2 => {
                next += u16_at(operands, operands.len().checked_sub(size_of::<u16>())?)?;
            }
            _ => {}
        }
        // The reader sees this action alone, so a false count cannot make it read the rest.
        let action = Reader::new(bytes.get(offset..next)?, self.movie.version()).read_action();
        self.action(action.ok()?, bytes, next, out);
        Some(next)
    }

    fn action(&mut self, action: Action<'_>, bytes: &[u8], next: usize, out: &mut Assembler) {
        use Action as A;
        let target = |distance: i16| next.wrapping_add_signed(distance.into());
        let timeline = |method, argument_count| Timeline { method, argument_count };
        let call = |form, is_new| Call { form, is_new };
        let unknown = Push(Value::Unknown);
        match action {
            A::ConstantPool(pool) => {
                self.pool = Rc::new(pool.strings.iter().map(|text| self.name(text)).collect());
            }
            A::Push(push) => {
                for value in push.values {
                    out.emit([self.push(value)]);
                }
            }
            A::Pop | A::Trace | A::RemoveSprite | A::Call => out.emit([Pop]),
            A::PushDuplicate => out.emit([Duplicate]),
            A::StackSwap => out.emit([Swap]),
            A::StoreRegister(store) => out.emit([Duplicate, Store(store.register.into())]),

            A::Add | A::Add2 | A::StringAdd => out.emit([Compute(Operator::Add)]),
            A::Subtract => out.emit([Compute(Operator::Subtract)]),
            A::Multiply => out.emit([Compute(Operator::Multiply)]),
            A::Divide => out.emit([Compute(Operator::Divide)]),
            A::Increment => out.emit([Push(Value::number(1)), Compute(Operator::Add)]),
            A::Decrement => out.emit([Push(Value::number(1)), Compute(Operator::Subtract)]),
            A::Equals | A::Equals2 | A::StrictEquals | A::StringEquals => {
                out.emit([Compute(Operator::Equals)]);
            }
            A::Less | A::Less2 => out.emit([Compute(Operator::Less)]),
            A::Greater => out.emit([Compute(Operator::Greater)]),
            A::BitAnd => out.emit([Compute(Operator::BitAnd)]),
            A::BitOr => out.emit([Compute(Operator::BitOr)]),
            A::Modulo | A::BitXor | A::BitLShift | A::BitRShift | A::BitURShift => {
                out.emit([Compute(Operator::Other)]);
            }
            A::ToInteger => out.emit([Push(Value::number(0)), Compute(Operator::BitOr)]),
            A::Not => out.emit([Not]),
            A::CastOp => out.emit([Swap, Pop]),
            A::GetTime => out.emit([unknown]),
            A::AsciiToChar | A::CharToAscii | A::MBAsciiToChar | A::MBCharToAscii => {
                out.emit([Opaque(1)]);
            }
            A::StringLength | A::MBStringLength | A::RandomNumber | A::TypeOf | A::Delete2 => {
                out.emit([Opaque(1)]);
            }
            A::Enumerate | A::Enumerate2 => out.emit([Opaque(1)]),
            A::And | A::Or | A::StringLess | A::StringGreater | A::InstanceOf | A::Delete => {
                out.emit([Opaque(2)]);
            }
            A::StringExtract | A::MBStringExtract => out.emit([Opaque(3)]),
            A::GetUrl2(_) => out.emit([Pop, Pop]),
            A::CloneSprite | A::StartDrag | A::ImplementsOp => out.emit([Pop, Pop, Pop]),

            A::Jump(jump) => out.emit([Jump(target(jump.offset))]),
            A::If(branch) => out.emit([Branch(target(branch.offset))]),
            A::WaitForFrame(wait) => {
                out.emit([unknown, Branch(skip_actions(bytes, next, wait.num_actions_to_skip))]);
            }
            A::WaitForFrame2(wait) => {
                out.emit([Opaque(1), Branch(skip_actions(bytes, next, wait.num_actions_to_skip))]);
            }
            A::Return | A::Throw => out.emit([Return]),
            A::End => out.emit([Push(Value::Undefined), Return]),

            A::GetVariable => out.emit([GetVariable]),
            A::SetVariable => out.emit([SetVariable]),
            A::DefineLocal => out.emit([DefineLocal]),
            A::DefineLocal2 => out.emit([unknown, DefineLocal]),
            A::GetMember => out.emit([Get(Member::ON_STACK)]),
            A::SetMember => out.emit([Set(Member::ON_STACK)]),
            A::GetProperty => out.emit([GetProperty]),
            A::SetProperty => out.emit([SetProperty]),
            A::SetTarget(set) => out.emit([self.text(set.target), SetTarget]),
            A::SetTarget2 => out.emit([SetTarget]),
            A::CallFunction => out.emit([call(CallForm::Avm1Variable, false)]),
            A::CallMethod => out.emit([call(CallForm::Avm1Member, false)]),
            A::NewObject => out.emit([call(CallForm::Avm1Variable, true)]),
            A::NewMethod => out.emit([call(CallForm::Avm1Member, true)]),
            A::InitObject => out.emit([NewObject(None)]),
            A::InitArray => out.emit([NewArray(None)]),
            A::Extends => out.emit([Extends]),
            A::DefineFunction(function) => self.function(&function.into(), out),
            A::DefineFunction2(function) => self.function(&function, out),

            A::Stop => out.emit([timeline(Name::STOP, 0)]),
            A::Play => out.emit([timeline(Name::PLAY, 0)]),
            A::NextFrame => out.emit([timeline(Name::NEXT_FRAME, 0)]),
            A::PreviousFrame => out.emit([timeline(Name::PREV_FRAME, 0)]),
            A::GotoFrame(goto) => {
                // This action counts frames from 0.
                let frame = Value::number(u32::from(goto.frame) + 1);
                out.emit([Push(frame), timeline(Name::GOTO_AND_STOP, 1)]);
            }
            A::GotoLabel(goto) => {
                out.emit([self.text(goto.label), timeline(Name::GOTO_AND_STOP, 1)]);
            }
            A::GotoFrame2(goto) => {
                if goto.scene_offset != 0 {
                    // A label is not shifted, so the offset is an argument of its own.
                    out.emit([Push(Value::number(goto.scene_offset))]);
                }
                let plays = goto.set_playing;
                let method = if plays { Name::GOTO_AND_PLAY } else { Name::GOTO_AND_STOP };
                out.emit([timeline(method, 1 + u32::from(goto.scene_offset != 0))]);
            }
            // Conversions keep their operand, and the other actions have none.
            _ => {}
        }
    }

    fn push(&mut self, value: types::Value<'_>) -> Instruction {
        use types::Value as V;
        Push(match value {
            V::Register(register) => return Load(register.into()),
            V::Undefined | V::Null => Value::Undefined,
            V::Bool(value) => Value::Bool(value),
            V::Int(number) => Value::number(number),
            V::Float(number) => Value::number(number),
            V::Double(number) => Value::number(number),
            V::Str(text) => Value::Text(self.name(text)),
            V::ConstantPool(index) => {
                self.pool.get(usize::from(index)).map_or(Value::Unknown, |&name| Value::Text(name))
            }
        })
    }

    fn function(&mut self, definition: &DefineFunction2<'_>, out: &mut Assembler) {
        let mut body = Assembler::default();
        body.emit([NewActivation, PushScope]);
        let preloads = PRELOADS.iter().filter(|(flag, _)| definition.flags.contains(*flag));
        for (register, &(_, name)) in (1..).zip(preloads) {
            body.emit([Push(Value::Text(name)), GetVariable, Store(register)]);
        }
        for (index, parameter) in definition.params.iter().enumerate() {
            let argument = Argument { index, default: Value::Undefined };
            match parameter.register_index {
                Some(register) => body.emit([argument, Store(register.get().into())]),
                None => body.emit([self.text(parameter.name), argument, DefineLocal]),
            }
        }
        let outer_pool = Rc::clone(&self.pool);
        self.nesting += 1;
        let is_too_deep = self.nesting > MAX_NESTING;
        let code =
            if is_too_deep { vec![Undecodable] } else { self.block(definition.actions, body) };
        self.nesting -= 1;
        self.pool = outer_pool;

        let parameter_count = definition.params.len();
        let id = (self.add)(Function { code, parameter_count, locals: Vec::new() });
        if definition.name.is_empty() {
            out.emit([NewFunction(id)]);
        } else {
            out.emit([self.text(definition.name), NewFunction(id), DefineLocal]);
        }
    }
}
