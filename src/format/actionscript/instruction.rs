//! The instruction set that both generations of bytecode are lowered to.

use super::names::Name;

/// A value on the operand stack, as far as it is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Value {
    Unknown,
    /// `undefined` or `null`.
    Undefined,
    Bool(bool),
    /// The bits of an `f64`, so that values can be hashed.
    Number(u64),
    Text(Name),
    /// Something that only the world understands, such as an object.
    Handle(u32),
}

impl Value {
    pub fn number(number: impl Into<f64>) -> Self {
        Self::Number(number.into().to_bits())
    }

    /// Returns the value of a number, or 0 or 1 for a Boolean.
    pub fn as_number(self) -> Option<f64> {
        match self {
            Self::Number(bits) => Some(f64::from_bits(bits)),
            Self::Bool(value) => Some(u8::from(value).into()),
            _ => None,
        }
    }
}

/// The index of a function in its program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FunctionId(pub usize);

/// A lowered function, frame script or event handler.
#[derive(Default)]
pub(crate) struct Function {
    pub code: Vec<Instruction>,
    pub parameter_count: usize,
    /// The variables that an ActionScript 3 function declares in its activation object.
    pub locals: Vec<Name>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operator {
    /// Adds numbers or joins strings.
    Add,
    Subtract,
    Multiply,
    Divide,
    Equals,
    Less,
    Greater,
    BitAnd,
    BitOr,
    /// Any other operator whose result is computed from its operands.
    Other,
}

/// How an instruction finds a member.
#[derive(Clone, Copy)]
pub(crate) struct Member {
    /// The member's name, or `None` if that is on the stack, above the object. With
    /// [`Value::Undefined`], a call is to the object itself.
    pub key: Option<Value>,
    /// Whether the search starts in the base class.
    pub is_super: bool,
}

impl Member {
    pub const ON_STACK: Self = Self { key: None, is_super: false };
    pub const ITSELF: Self = Self { key: Some(Value::Undefined), is_super: false };
}

/// Where a call has its operands. Each list ends with the top of the stack.
#[derive(Clone, Copy)]
pub(crate) enum CallForm {
    /// The arguments from last to first, their count, and the name of a variable.
    Avm1Variable,
    /// The arguments from last to first, their count, an object, and the name of a member.
    Avm1Member,
    /// An object, the member's name unless it is fixed, and this many arguments.
    Avm2Member(Member, u32),
    /// A function, its `this`, and this many arguments.
    Avm2Function(u32),
}

/// One instruction. Jump targets are indices of instructions.
#[derive(Clone)]
pub(crate) enum Instruction {
    Push(Value),
    Pop,
    Duplicate,
    Swap,
    Load(u32),
    /// Pops a value into a register.
    Store(u32),
    This,
    /// Pushes an argument, or the default if the caller passed too few.
    Argument {
        index: usize,
        default: Value,
    },
    Compute(Operator),
    Not,
    /// Pops this many values and pushes an unknown one.
    Opaque(u32),
    Jump(usize),
    /// Pops a condition, and jumps if it is true.
    Branch(usize),
    /// Pops an index, and jumps to that target, or to the last if it is out of range.
    Switch(Box<[usize]>),
    /// Starts a `try` block of ActionScript 3, whose handler is at this target.
    Try(usize),
    /// Pops the result and returns it.
    Return,
    /// The bytecode from here on cannot be decoded.
    Undecodable,
    PushScope,
    PopScope,
    /// Drops all but this many of the scopes that the function has pushed.
    KeepScopes(usize),
    /// Pushes one of the scopes that the function has pushed, counted from the first.
    GetScope(usize),
    /// Pops a clip or a path, which replaces the timeline as in `tellTarget`.
    SetTarget,
    /// Pushes the innermost scope that has a name.
    FindOwner(Name),
    GetVariable,
    SetVariable,
    DefineLocal,
    Get(Member),
    Set(Member),
    /// `getProperty`: pops a property's number and a target path.
    GetProperty,
    /// `setProperty`: pops a value, a property's number and a target path.
    SetProperty,
    Call {
        form: CallForm,
        is_new: bool,
    },
    /// Calls a method of the current timeline with arguments from the stack, and pushes nothing.
    Timeline {
        method: Name,
        argument_count: u32,
    },
    /// Pops pairs of a name and a value. Without a count, that is popped first.
    NewObject(Option<u32>),
    /// Pops elements. Without a count, that is popped first and the first element is on top.
    NewArray(Option<u32>),
    NewFunction(FunctionId),
    NewActivation,
    /// Pops a base class and a class that extends it.
    Extends,
}

/// Collects instructions whose jump targets are still offsets in the bytecode.
#[derive(Default)]
pub(super) struct Assembler {
    code: Vec<Instruction>,
    /// The offset of each original instruction, with the index of its first lowered one.
    starts: Vec<(usize, usize)>,
}

impl Assembler {
    /// Notes that the following instructions come from this offset. Offsets must ascend.
    pub fn start(&mut self, offset: usize) {
        self.starts.push((offset, self.code.len()));
    }

    pub fn emit<const N: usize>(&mut self, instructions: [Instruction; N]) {
        self.code.extend(instructions);
    }

    /// Ends the code, which is `length` bytes long, and turns offsets into indices. A jump into the
    /// middle of an instruction leads to [`Instruction::Undecodable`].
    pub fn finish(mut self, length: usize) -> Vec<Instruction> {
        let end = self.code.len();
        self.emit([Instruction::Push(Value::Undefined), Instruction::Return]);
        let undecodable = self.code.len();
        self.emit([Instruction::Undecodable]);
        let resolve = |target: &mut usize| {
            *target = match self.starts.binary_search_by_key(target, |&(offset, _)| offset) {
                Ok(found) => self.starts[found].1,
                Err(_) if *target >= length => end,
                Err(_) => undecodable,
            };
        };
        for instruction in &mut self.code {
            match instruction {
                Instruction::Jump(target)
                | Instruction::Branch(target)
                | Instruction::Try(target) => resolve(target),
                Instruction::Switch(targets) => targets.iter_mut().for_each(resolve),
                _ => {}
            }
        }
        self.code
    }
}
