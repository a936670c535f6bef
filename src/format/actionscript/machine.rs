//! The symbolic interpreter of the operand stack, the registers, the scopes and the control flow.
//!
//! A branch on a known condition is decided. Any other is followed both ways, and the two states
//! are merged where the paths meet. A loop is unrolled while its condition is known.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::instruction::{CallForm, Function, Instruction, Member, Value};
use super::names::Name;
use super::world::{Callee, Operation, Site, World};

/// Higher registers always hold an unknown value.
const MAX_REGISTERS: usize = 1024;
/// Deeper scopes end the path.
const MAX_SCOPES: usize = 64;
/// How many iterations of a loop with a known condition are followed one by one.
const MAX_UNROLLED: u32 = 32;
/// How many more iterations are followed with merged values.
const MAX_MERGED: u32 = 2;
/// Copying this many values costs about as much as one instruction.
const VALUES_PER_STEP: usize = 8;

/// The display properties by their numbers in `getProperty` and `setProperty`.
const NUMBERED_PROPERTIES: [(u8, Name); 9] = [
    (0, Name::X1),
    (1, Name::Y1),
    (2, Name::SCALE_X1),
    (3, Name::SCALE_Y1),
    (6, Name::ALPHA1),
    (7, Name::VISIBLE1),
    (8, Name::WIDTH1),
    (9, Name::HEIGHT1),
    (10, Name::ROTATION1),
];

/// Interprets a function inside the given scopes, and returns its result.
pub(crate) fn run(world: &mut impl World, function: &Function, scopes: &[Value]) -> Value {
    let start = State { stack: Vec::new(), registers: Vec::new(), scopes: scopes.to_vec() };
    let mut machine = Machine {
        world,
        function,
        outer_scopes: scopes,
        pending: BTreeMap::from([(0, start)]),
        loops: HashMap::new(),
        handlers: BTreeMap::new(),
        seen_handlers: HashSet::new(),
        furthest_fork: 0,
        result: None,
    };
    while let Some((index, state)) = machine.pending.pop_first() {
        if !machine.follow(index, state) {
            return Value::Unknown;
        }
        if machine.pending.is_empty() {
            std::mem::swap(&mut machine.pending, &mut machine.handlers);
        }
    }
    machine.result.unwrap_or(Value::Unknown)
}

#[derive(Clone)]
struct State {
    stack: Vec<Value>,
    registers: Vec<Value>,
    scopes: Vec<Value>,
}

impl State {
    fn pop(&mut self) -> Value {
        self.stack.pop().unwrap_or(Value::Unknown)
    }

    /// Pops values, and returns them with the topmost last.
    fn pop_many(&mut self, count: usize) -> Vec<Value> {
        self.stack.split_off(self.stack.len().saturating_sub(count))
    }

    fn pop_count(&mut self) -> usize {
        self.pop().as_number().unwrap_or(0.0) as usize
    }

    /// Pops a count and that many values, and returns them with the topmost first.
    fn pop_counted(&mut self) -> Vec<Value> {
        let count = self.pop_count();
        let mut values = self.pop_many(count);
        values.reverse();
        values
    }

    fn store(&mut self, register: usize, value: Value) {
        if register < MAX_REGISTERS {
            if self.registers.len() <= register {
                self.registers.resize(register + 1, Value::Unknown);
            }
            self.registers[register] = value;
        }
    }

    fn copy_cost(&self) -> usize {
        1 + (self.stack.len() + self.registers.len() + self.scopes.len()) / VALUES_PER_STEP
    }

    fn merge(&mut self, other: &Self, world: &mut impl World) {
        let mut join = |(own, &other): (&mut Value, &Value)| {
            if *own != other {
                *own = world.join(*own, other);
            }
        };
        self.stack.iter_mut().rev().zip(other.stack.iter().rev()).for_each(&mut join);
        self.registers.iter_mut().zip(&other.registers).for_each(&mut join);
        self.scopes.iter_mut().zip(&other.scopes).for_each(&mut join);
        let only_in_other = other.registers.get(self.registers.len()..);
        self.registers.extend_from_slice(only_in_other.unwrap_or_default());
    }
}

/// What is known about the target of a backward jump.
#[derive(Default)]
struct Loop {
    unrolled: u32,
    merged: u32,
    previous: Option<State>,
}

struct Machine<'a, W> {
    world: &'a mut W,
    function: &'a Function,
    outer_scopes: &'a [Value],
    /// The paths that wait to be followed, by their next instruction.
    pending: BTreeMap<usize, State>,
    /// The `catch` blocks that wait until no other path does.
    handlers: BTreeMap<usize, State>,
    seen_handlers: HashSet<usize>,
    loops: HashMap<usize, Loop>,
    /// The furthest instruction that an undecided branch has led to since the last backward jump.
    furthest_fork: usize,
    result: Option<Value>,
}

impl<W: World> Machine<'_, W> {
    /// Follows one path until it ends, jumps or meets another. Returns false if the budget ran out.
    fn follow(&mut self, mut index: usize, mut state: State) -> bool {
        let next_pending = self.pending.keys().next().copied();
        while let Some(instruction) = self.function.code.get(index) {
            if !self.world.spend(1) {
                return false;
            }
            if Some(index) == next_pending {
                self.enqueue(index, state);
                break;
            }
            match *instruction {
                Instruction::Jump(target) => return self.jump(index, &[target], state),
                Instruction::Branch(target) => {
                    return match self.world.truth(state.pop()) {
                        Some(true) => self.jump(index, &[target], state),
                        Some(false) => self.jump(index, &[index + 1], state),
                        None => self.jump(index, &[target, index + 1], state),
                    };
                }
                Instruction::Switch(ref targets) => {
                    let Some(case) = state.pop().as_number() else {
                        return self.jump(index, targets, state);
                    };
                    let default = targets.len() - 1;
                    let case = if case < 0.0 { default } else { default.min(case as usize) };
                    return self.jump(index, &[targets[case]], state);
                }
                Instruction::Return => {
                    self.finish(state.pop());
                    break;
                }
                _ if matches!(instruction, Instruction::Undecodable)
                    || state.scopes.len() > MAX_SCOPES =>
                {
                    self.perform(Operation::Undecodable, index, &state);
                    self.finish(Value::Unknown);
                    break;
                }
                _ => self.step(instruction, index, &mut state),
            }
            index += 1;
        }
        true
    }

    fn finish(&mut self, value: Value) {
        self.result = Some(match self.result {
            Some(earlier) if earlier != value => self.world.join(earlier, value),
            _ => value,
        });
    }

    /// Continues at each of the targets. Returns false if the budget ran out.
    fn jump(&mut self, from: usize, targets: &[usize], state: State) -> bool {
        if !self.world.spend(state.copy_cost() * targets.len()) {
            return false;
        }
        let Some((&last, others)) = targets.split_last() else { return true };
        for &target in others {
            self.furthest_fork = self.furthest_fork.max(target).max(last);
            self.go_to(from, target, state.clone());
        }
        self.go_to(from, last, state);
        true
    }

    fn go_to(&mut self, from: usize, target: usize, mut state: State) {
        if target <= from {
            let may_have_left = std::mem::take(&mut self.furthest_fork) > from;
            let seen = self.loops.entry(target).or_default();
            if !may_have_left && seen.merged == 0 && seen.unrolled < MAX_UNROLLED {
                seen.unrolled += 1;
            } else if seen.merged < MAX_MERGED {
                seen.merged += 1;
                if let Some(previous) = &seen.previous {
                    state.merge(previous, self.world);
                }
            } else {
                return;
            }
            seen.previous = Some(state.clone());
        }
        self.enqueue(target, state);
    }

    fn enqueue(&mut self, index: usize, state: State) {
        if let Some(waiting) = self.pending.get_mut(&index) {
            waiting.merge(&state, self.world);
        } else {
            self.pending.insert(index, state);
        }
    }

    fn perform(&mut self, operation: Operation<'_>, index: usize, state: &State) -> Value {
        let is_certain = self.pending.is_empty() && self.result.is_none();
        self.world.perform(operation, Site { index, scopes: &state.scopes, is_certain })
    }

    /// Pops the name of a member, unless that is fixed, and its object.
    fn pop_member(&mut self, member: Member, index: usize, state: &mut State) -> (Value, Value) {
        let key = member.key.unwrap_or_else(|| state.pop());
        let object = state.pop();
        (if member.is_super { self.perform(Operation::Super, index, state) } else { object }, key)
    }

    /// Pops the operands of `getProperty`, and returns its clip and the name of its property.
    fn pop_property(&mut self, index: usize, state: &mut State) -> (Value, Value) {
        let number = state.pop().as_number();
        let property = NUMBERED_PROPERTIES.iter().find(|(own, _)| Some(f64::from(*own)) == number);
        let path = state.pop();
        let key = Value::Text(property.map_or(Name::EMPTY, |&(_, name)| name));
        (self.perform(Operation::Target(path), index, state), key)
    }

    fn pop_call(
        &mut self,
        form: CallForm,
        index: usize,
        state: &mut State,
    ) -> (Callee, Vec<Value>) {
        match form {
            CallForm::Avm1Variable => (Callee::Variable(state.pop()), state.pop_counted()),
            CallForm::Avm1Member => {
                let (object, key) = self.pop_member(Member::ON_STACK, index, state);
                (Callee::Member { object, key }, state.pop_counted())
            }
            CallForm::Avm2Member(member, count) => {
                let arguments = state.pop_many(count as usize);
                let (object, key) = self.pop_member(member, index, state);
                (Callee::Member { object, key }, arguments)
            }
            CallForm::Avm2Function(count) => {
                let arguments = state.pop_many(count as usize);
                let this = state.pop();
                (Callee::Function { function: state.pop(), this }, arguments)
            }
        }
    }

    /// Carries out an instruction that does not change the control flow.
    fn step(&mut self, instruction: &Instruction, index: usize, state: &mut State) {
        use Instruction as I;
        let own_scopes = self.outer_scopes.len();
        match *instruction {
            I::Pop => {
                state.pop();
            }
            I::Try(handler) => {
                if W::FOLLOWS_HANDLERS
                    && self.seen_handlers.insert(handler)
                    && self.world.spend(state.copy_cost())
                {
                    // A handler starts with only the error on the stack, and no scopes of its own.
                    let start = State {
                        stack: vec![Value::Unknown],
                        registers: state.registers.clone(),
                        scopes: self.outer_scopes.to_vec(),
                    };
                    self.handlers.insert(handler, start);
                }
            }
            I::Swap => {
                let top = state.pop();
                let below = state.pop();
                state.stack.extend([top, below]);
            }
            I::Store(register) => {
                let value = state.pop();
                state.store(register as usize, value);
            }
            I::PushScope => {
                let scope = state.pop();
                state.scopes.push(scope);
            }
            I::PopScope => state.scopes.truncate(state.scopes.len().saturating_sub(1)),
            I::KeepScopes(count) => state.scopes.truncate(own_scopes + count),
            I::SetTarget => {
                let path = state.pop();
                if let Some(&timeline) = self.outer_scopes.first()
                    && !state.scopes.is_empty()
                {
                    // A path is relative to the script's own timeline, not to an earlier target.
                    state.scopes[0] = timeline;
                    state.scopes[0] = self.perform(Operation::Target(path), index, state);
                }
            }
            I::SetVariable => {
                let value = state.pop();
                self.perform(Operation::SetVariable { name: state.pop(), value }, index, state);
            }
            I::DefineLocal => {
                let value = state.pop();
                self.perform(Operation::DefineLocal { name: state.pop(), value }, index, state);
            }
            I::Set(member) => {
                let value = state.pop();
                let (object, key) = self.pop_member(member, index, state);
                self.perform(Operation::Set { object, key, value }, index, state);
            }
            I::SetProperty => {
                let value = state.pop();
                let (object, key) = self.pop_property(index, state);
                self.perform(Operation::Set { object, key, value }, index, state);
            }
            I::Timeline { method, argument_count } => {
                let arguments = &state.pop_many(argument_count as usize);
                self.perform(Operation::Timeline { method, arguments }, index, state);
            }
            I::Extends => {
                let base = state.pop();
                self.perform(Operation::Extends { class: state.pop(), base }, index, state);
            }
            _ => {
                let value = self.evaluate(instruction, index, state);
                state.stack.push(value);
            }
        }
    }

    /// Carries out an instruction that pushes one value, and returns that value.
    fn evaluate(&mut self, instruction: &Instruction, index: usize, state: &mut State) -> Value {
        use Instruction as I;
        let or_unknown = |value: Option<&Value>| value.copied().unwrap_or(Value::Unknown);
        let values;
        let operation = match *instruction {
            I::Push(value) => return value,
            I::Duplicate => return or_unknown(state.stack.last()),
            I::Load(register) => return or_unknown(state.registers.get(register as usize)),
            I::GetScope(own) => return or_unknown(state.scopes.get(self.outer_scopes.len() + own)),
            I::Compute(operator) => {
                let right = state.pop();
                return self.world.compute(operator, state.pop(), right);
            }
            I::Not => {
                let truth = self.world.truth(state.pop());
                return truth.map_or(Value::Unknown, |truth| Value::Bool(!truth));
            }
            I::Opaque(count) => {
                state.pop_many(count as usize);
                return Value::Unknown;
            }
            I::This => Operation::This,
            I::Argument { index, default } => Operation::Argument { index, default },
            I::FindOwner(name) => Operation::FindOwner(name),
            I::GetVariable => Operation::GetVariable(state.pop()),
            I::Get(member) => {
                let (object, key) = self.pop_member(member, index, state);
                Operation::Get { object, key }
            }
            I::GetProperty => {
                let (object, key) = self.pop_property(index, state);
                Operation::Get { object, key }
            }
            I::Call { form, is_new } => {
                let callee;
                (callee, values) = self.pop_call(form, index, state);
                Operation::Call { callee, arguments: &values, is_new }
            }
            I::NewObject(count) => {
                let count = count.map_or_else(|| state.pop_count(), |count| count as usize);
                values = state.pop_many(count.saturating_mul(2));
                Operation::NewObject(&values)
            }
            I::NewArray(count) => {
                values = match count {
                    Some(count) => state.pop_many(count as usize),
                    None => state.pop_counted(),
                };
                Operation::NewArray(&values)
            }
            I::NewFunction(function) => Operation::NewFunction(function),
            I::NewActivation => Operation::NewActivation(&self.function.locals),
            _ => return Value::Unknown,
        };
        self.perform(operation, index, state)
    }
}
