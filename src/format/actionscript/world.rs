//! What the [`machine`](super::machine) asks of the world that a script runs in.

use super::instruction::{FunctionId, Operator, Value};
use super::names::Name;

/// What a call is addressed to.
#[derive(Clone, Copy)]
pub(crate) enum Callee {
    Variable(Value),
    Member { object: Value, key: Value },
    Function { function: Value, this: Value },
}

/// A step whose meaning depends on the world.
pub(crate) enum Operation<'a> {
    This,
    Super,
    Argument {
        index: usize,
        default: Value,
    },
    /// Finds the clip that a target path refers to.
    Target(Value),
    FindOwner(Name),
    GetVariable(Value),
    SetVariable {
        name: Value,
        value: Value,
    },
    DefineLocal {
        name: Value,
        value: Value,
    },
    Get {
        object: Value,
        key: Value,
    },
    Set {
        object: Value,
        key: Value,
        value: Value,
    },
    Call {
        callee: Callee,
        arguments: &'a [Value],
        is_new: bool,
    },
    Timeline {
        method: Name,
        arguments: &'a [Value],
    },
    /// Creates an object from alternating names and values.
    NewObject(&'a [Value]),
    NewArray(&'a [Value]),
    NewFunction(FunctionId),
    NewActivation(&'a [Name]),
    Extends {
        class: Value,
        base: Value,
    },
    Undecodable,
}

/// Where an operation takes place.
#[derive(Clone, Copy)]
pub(crate) struct Site<'a> {
    /// The index of the instruction.
    pub index: usize,
    /// The scope chain, outermost first. In ActionScript 1 and 2 it starts with the timeline.
    pub scopes: &'a [Value],
    /// Whether every run of the function gets here.
    pub is_certain: bool,
}

/// Gives meaning to values, objects and calls.
pub(crate) trait World {
    /// Whether the `catch` blocks of ActionScript 3 are followed, after all other paths.
    const FOLLOWS_HANDLERS: bool = false;

    /// Takes steps from the budget, and returns false if that is used up.
    fn spend(&mut self, steps: usize) -> bool;
    /// Returns whether a condition holds, if that is known.
    fn truth(&self, value: Value) -> Option<bool>;
    /// Returns a value that stands for either of two different values.
    fn join(&mut self, first: Value, second: Value) -> Value;
    fn compute(&mut self, operator: Operator, left: Value, right: Value) -> Value;
    /// Carries out an operation, and returns its result if it has one.
    fn perform(&mut self, operation: Operation<'_>, site: Site<'_>) -> Value;
}
