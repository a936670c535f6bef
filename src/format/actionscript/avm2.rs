//! Lowering the methods of ActionScript 3.

use std::collections::HashMap;

use swf::avm2::read::Reader;
use swf::avm2::types::{DefaultValue, Index, Multiname, Op, TraitKind};
use swf::extensions::ReadSwfExt;

use super::abc::Abc;
use super::instruction::Instruction::{self, *};
use super::instruction::{Assembler, CallForm, Function, Member, Operator, Value};
use super::names::Name;

/// Lowers the method with this index in its tag.
pub(super) fn lower(abc: &Abc, index: usize) -> Option<Function> {
    let method = abc.file.methods.get(index)?;
    let body = abc.file.method_bodies.get(method.body?.0 as usize)?;
    let mut lowering = Lowering { abc, slots: HashMap::new(), out: Assembler::default() };
    let mut locals = Vec::new();
    for (position, local) in (1..).zip(&body.traits) {
        if let TraitKind::Slot { slot_id, .. } | TraitKind::Const { slot_id, .. } = local.kind {
            let name = abc.name(local.name);
            lowering.slots.insert(if slot_id == 0 { position } else { slot_id }, name);
            locals.push(name);
        }
    }

    lowering.out.emit([This, Store(0)]);
    for (index, parameter) in method.params.iter().enumerate() {
        let default = parameter.default_value.as_ref();
        let default = default.map_or(Value::Undefined, |value| abc.constant(value));
        lowering.out.emit([Argument { index, default }, Store(index as u32 + 1)]);
    }
    let mut handlers: HashMap<usize, Vec<usize>> = HashMap::new();
    for exception in &body.exceptions {
        let targets = handlers.entry(exception.from_offset as usize).or_default();
        targets.push(exception.target_offset as usize);
    }
    let mut reader = Reader::new(&body.code);
    let mut start = 0;
    while start < body.code.len() {
        lowering.out.start(start);
        for target in handlers.remove(&start).unwrap_or_default() {
            lowering.out.emit([Try(target)]);
        }
        let Ok(op) = reader.read_op() else {
            lowering.out.emit([Undecodable]);
            break;
        };
        let end = body.code.len() - reader.as_slice().len();
        lowering.op(op, start, end);
        start = end;
    }
    let code = lowering.out.finish(body.code.len());
    Some(Function { code, parameter_count: method.params.len(), locals })
}

struct Lowering<'a> {
    abc: &'a Abc,
    /// The name of each slot of the activation object.
    slots: HashMap<u32, Name>,
    out: Assembler,
}

impl Lowering<'_> {
    /// Returns how many parts of a name are on the stack.
    fn runtime_parts(&self, index: Index<Multiname>) -> u32 {
        use Multiname::{MultinameL, MultinameLA, RTQName, RTQNameA, RTQNameL, RTQNameLA};
        match self.abc.multiname(index) {
            Some(RTQName { .. } | RTQNameA { .. } | MultinameL { .. } | MultinameLA { .. }) => 1,
            Some(RTQNameL | RTQNameLA) => 2,
            _ => 0,
        }
    }

    fn member(&self, index: Index<Multiname>) -> Member {
        let is_fixed = self.runtime_parts(index) == 0;
        Member { key: is_fixed.then(|| Value::Text(self.abc.name(index))), is_super: false }
    }

    fn slot(&self, index: u32) -> Member {
        let key = self.slots.get(&index).map_or(Value::Unknown, |&name| Value::Text(name));
        Member { key: Some(key), is_super: false }
    }

    fn emit<const N: usize>(&mut self, instructions: [Instruction; N]) {
        self.out.emit(instructions);
    }

    /// Lowers the instruction that lies between two offsets.
    fn op(&mut self, op: Op, start: usize, end: usize) {
        use Operator::{Equals, Greater, Less};
        let branch = |distance: i32| Branch(end.wrapping_add_signed(distance as isize));
        let constant = |value| Push(self.abc.constant(&value));
        let one = Push(Value::number(1));
        let call =
            |member, count| Call { form: CallForm::Avm2Member(member, count), is_new: false };
        let new = |member, count| Call { form: CallForm::Avm2Member(member, count), is_new: true };
        let of_base = |member| Member { is_super: true, ..member };
        match op {
            Op::PushByte { value } => self.emit([Push(Value::number(value as i8))]),
            Op::PushShort { value } => self.emit([Push(Value::number(value))]),
            Op::PushInt { value } => self.emit([constant(DefaultValue::Int(value))]),
            Op::PushUint { value } => self.emit([constant(DefaultValue::Uint(value))]),
            Op::PushDouble { value } => self.emit([constant(DefaultValue::Double(value))]),
            Op::PushString { value } => self.emit([constant(DefaultValue::String(value))]),
            Op::PushTrue => self.emit([Push(Value::Bool(true))]),
            Op::PushFalse => self.emit([Push(Value::Bool(false))]),
            Op::PushNull | Op::PushUndefined => self.emit([Push(Value::Undefined)]),
            Op::PushNaN | Op::PushNamespace { .. } | Op::HasNext2 { .. } => self.emit([Opaque(0)]),
            Op::GetGlobalScope | Op::GetGlobalSlot { .. } | Op::GetOuterScope { .. } => {
                self.emit([Opaque(0)]);
            }
            Op::Pop | Op::SetGlobalSlot { .. } | Op::DxnsLate => self.emit([Pop]),
            Op::Dup => self.emit([Duplicate]),
            Op::Swap => self.emit([Swap]),
            Op::GetLocal { index } => self.emit([Load(index)]),
            Op::SetLocal { index } => self.emit([Store(index)]),
            Op::IncLocal { index } | Op::IncLocalI { index } => {
                self.emit([Load(index), one, Compute(Operator::Add), Store(index)]);
            }
            Op::DecLocal { index } | Op::DecLocalI { index } => {
                self.emit([Load(index), one, Compute(Operator::Subtract), Store(index)]);
            }

            Op::Add | Op::AddI => self.emit([Compute(Operator::Add)]),
            Op::Subtract | Op::SubtractI => self.emit([Compute(Operator::Subtract)]),
            Op::Multiply | Op::MultiplyI => self.emit([Compute(Operator::Multiply)]),
            Op::Divide => self.emit([Compute(Operator::Divide)]),
            Op::Increment | Op::IncrementI => self.emit([one, Compute(Operator::Add)]),
            Op::Decrement | Op::DecrementI => self.emit([one, Compute(Operator::Subtract)]),
            Op::Negate | Op::NegateI => {
                self.emit([Push(Value::number(0)), Swap, Compute(Operator::Subtract)]);
            }
            Op::BitAnd => self.emit([Compute(Operator::BitAnd)]),
            Op::BitOr => self.emit([Compute(Operator::BitOr)]),
            Op::Modulo | Op::BitXor | Op::LShift | Op::RShift | Op::URShift => {
                self.emit([Compute(Operator::Other)]);
            }
            Op::Equals | Op::StrictEquals => self.emit([Compute(Equals)]),
            Op::LessThan => self.emit([Compute(Less)]),
            Op::GreaterThan => self.emit([Compute(Greater)]),
            Op::LessEquals => self.emit([Compute(Greater), Not]),
            Op::GreaterEquals => self.emit([Compute(Less), Not]),
            Op::Not => self.emit([Not]),
            Op::AsTypeLate => self.emit([Pop]),
            Op::BitNot | Op::TypeOf | Op::IsType { .. } | Op::NewClass { .. } => {
                self.emit([Opaque(1)]);
            }
            Op::Li8 | Op::Li16 | Op::Li32 | Op::Lf32 | Op::Lf64 => self.emit([Opaque(1)]),
            Op::Si8 | Op::Si16 | Op::Si32 | Op::Sf32 | Op::Sf64 => self.emit([Pop, Pop]),
            Op::In | Op::InstanceOf | Op::IsTypeLate | Op::HasNext | Op::NextName => {
                self.emit([Opaque(2)]);
            }
            Op::NextValue => self.emit([Opaque(1), Get(Member::ON_STACK)]),
            Op::ApplyType { num_types } => self.emit([Opaque(num_types.saturating_add(1))]),
            Op::DeleteProperty { index } | Op::GetDescendants { index } => {
                self.emit([Opaque(1 + self.runtime_parts(index))]);
            }

            Op::Jump { offset } => self.emit([Jump(end.wrapping_add_signed(offset as isize))]),
            Op::IfTrue { offset } => self.emit([branch(offset)]),
            Op::IfFalse { offset } => self.emit([Not, branch(offset)]),
            Op::IfEq { offset } | Op::IfStrictEq { offset } => {
                self.emit([Compute(Equals), branch(offset)]);
            }
            Op::IfNe { offset } | Op::IfStrictNe { offset } => {
                self.emit([Compute(Equals), Not, branch(offset)]);
            }
            Op::IfLt { offset } | Op::IfNge { offset } => {
                self.emit([Compute(Less), branch(offset)])
            }
            Op::IfGt { offset } | Op::IfNle { offset } => {
                self.emit([Compute(Greater), branch(offset)]);
            }
            Op::IfGe { offset } | Op::IfNlt { offset } => {
                self.emit([Compute(Less), Not, branch(offset)]);
            }
            Op::IfLe { offset } | Op::IfNgt { offset } => {
                self.emit([Compute(Greater), Not, branch(offset)]);
            }
            Op::LookupSwitch(switch) => {
                // Unlike other jumps, these are measured from the start of the instruction.
                let distances = switch.case_offsets.iter().chain([&switch.default_offset]);
                let targets = distances.map(|&by| start.wrapping_add_signed(by as isize));
                self.emit([Switch(targets.collect())]);
            }
            Op::ReturnValue => self.emit([Return]),
            Op::ReturnVoid | Op::Throw => self.emit([Push(Value::Undefined), Return]),

            Op::PushScope | Op::PushWith => self.emit([PushScope]),
            Op::PopScope => self.emit([PopScope]),
            Op::GetScopeObject { index } => self.emit([GetScope(index.into())]),
            Op::FindProperty { index } | Op::FindPropStrict { index } | Op::FindDef { index } => {
                match self.runtime_parts(index) {
                    0 => self.emit([FindOwner(self.abc.name(index))]),
                    parts => self.emit([Opaque(parts)]),
                }
            }
            Op::GetLex { index } => {
                self.emit([FindOwner(self.abc.name(index)), Get(self.member(index))]);
            }
            Op::GetProperty { index } => self.emit([Get(self.member(index))]),
            Op::SetProperty { index } | Op::InitProperty { index } => {
                self.emit([Set(self.member(index))]);
            }
            Op::GetSuper { index } => self.emit([Get(of_base(self.member(index)))]),
            Op::SetSuper { index } => self.emit([Set(of_base(self.member(index)))]),
            Op::GetSlot { index } => self.emit([Get(self.slot(index))]),
            Op::SetSlot { index } => self.emit([Set(self.slot(index))]),

            Op::CallProperty { index, num_args } | Op::CallPropLex { index, num_args } => {
                self.emit([call(self.member(index), num_args)]);
            }
            Op::CallPropVoid { index, num_args } => {
                self.emit([call(self.member(index), num_args), Pop]);
            }
            Op::CallSuper { index, num_args } => {
                self.emit([call(of_base(self.member(index)), num_args)]);
            }
            Op::CallSuperVoid { index, num_args } => {
                self.emit([call(of_base(self.member(index)), num_args), Pop]);
            }
            Op::ConstructSuper { num_args } => {
                self.emit([call(of_base(Member::ITSELF), num_args), Pop]);
            }
            Op::Call { num_args } => {
                self.emit([Call { form: CallForm::Avm2Function(num_args), is_new: false }]);
            }
            Op::CallMethod { num_args, .. } | Op::CallStatic { num_args, .. } => {
                self.emit([Opaque(num_args.saturating_add(1))]);
            }
            Op::Construct { num_args } => self.emit([new(Member::ITSELF, num_args)]),
            Op::ConstructProp { index, num_args } => self.emit([new(self.member(index), num_args)]),
            Op::NewObject { num_args } => self.emit([NewObject(Some(num_args))]),
            Op::NewArray { num_args } => self.emit([NewArray(Some(num_args))]),
            Op::NewFunction { index } => self.emit([NewFunction(self.abc.function(index))]),
            Op::NewActivation => self.emit([NewActivation]),
            Op::NewCatch { .. } => self.emit([NewObject(Some(0))]),
            // Coercions keep their operand, and the other instructions have none.
            _ => {}
        }
    }
}
