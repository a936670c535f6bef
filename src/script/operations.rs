//! The display list as a world for the interpreter.

use super::analyzer::{Analyzer, Reason};
use super::heap::{Closure, Kind, Source};
use super::log::Gap;
use super::values::Atom;
use crate::format::actionscript::instruction::{FunctionId, Operator, Value};
use crate::format::actionscript::names::Name;
use crate::format::actionscript::world::{Operation, Site, World};

impl World for Analyzer<'_> {
    const FOLLOWS_HANDLERS: bool = true;

    fn spend(&mut self, steps: usize) -> bool {
        self.charge(steps)
    }

    fn truth(&self, value: Value) -> Option<bool> {
        match value {
            Value::Undefined => Some(false),
            Value::Text(text) => Some(text != Name::EMPTY),
            // Init actions run once and in order, and define a package only if it is missing. Later,
            // a field that holds an object may not have been assigned yet.
            Value::Handle(_) if self.initializing.is_some() && self.stack.len() == 1 => {
                self.values.objects(value).next().map(|_| true)
            }
            _ => value.as_number().map(|number| number != 0.0 && !number.is_nan()),
        }
    }

    fn join(&mut self, first: Value, second: Value) -> Value {
        self.charge(1);
        self.values.join(first, second)
    }

    fn compute(&mut self, operator: Operator, left: Value, right: Value) -> Value {
        if operator == Operator::Equals && self.compares_given_list_with_null(left, right) {
            return Value::Bool(false);
        }
        self.values.compute(&mut self.program.names, operator, left, right)
    }

    fn perform(&mut self, operation: Operation<'_>, site: Site<'_>) -> Value {
        let Some(frame) = self.stack.last_mut() else { return Value::Unknown };
        frame.index = site.index;
        frame.is_certain = site.is_certain;
        let scopes = site.scopes;
        match operation {
            Operation::This => return frame.call.this,
            Operation::Argument { index, default } => {
                let Some(arguments) = &frame.call.arguments else { return Value::Unknown };
                return arguments.get(index).copied().unwrap_or(default);
            }
            Operation::NewActivation(locals) => {
                let kind = Kind::Activation(frame.context);
                let activation = self.allocate(0, kind);
                self.charge(locals.len());
                self.heap[activation].fields =
                    locals.iter().map(|&name| (name, Value::Undefined)).collect();
                return self.heap[activation].value;
            }
            Operation::Super => return self.super_value(),
            Operation::Target(target) => return self.target(target, scopes),
            Operation::FindOwner(name) => {
                return self.find_owner(name, scopes).unwrap_or(self.heap[self.global].value);
            }
            Operation::GetVariable(name) => return self.get_variable(name, scopes),
            Operation::Get { object, key } => {
                let value = self.get(object, key);
                self.expose_private_methods(value);
                return value;
            }
            Operation::Call { callee, arguments, is_new } => {
                return self.call(callee, arguments, is_new, scopes);
            }
            Operation::NewObject(pairs) => return self.new_literal(pairs),
            Operation::NewArray(elements) => {
                let array = self.new_array(elements);
                return self.heap[array].value;
            }
            Operation::NewFunction(code) => return self.new_function(code, scopes),
            Operation::SetVariable { name, value } => self.set_variable(name, value, scopes),
            Operation::DefineLocal { name, value } => self.define_local(name, value, scopes),
            Operation::Set { object, key, value } => self.set(object, key, value),
            Operation::Extends { class, base } => {
                let prototype = Value::Text(Name::PROTOTYPE);
                let inherited = self.get(base, prototype);
                self.set(class, prototype, inherited);
            }
            Operation::Undecodable => self.log_gap(Gap::Undecodable),
            Operation::Timeline { .. } => {}
        }
        Value::Unknown
    }
}

impl Analyzer<'_> {
    /// Makes an entry point of a private method that is read as a value, since anything that is
    /// given that value may call it.
    fn expose_private_methods(&mut self, value: Value) {
        let Value::Handle(_) = value else { return };
        for &atom in self.values.atoms(value).iter() {
            if let Atom::Bound { function, this } = atom
                && self.heap[function].is_private
            {
                self.add_entry_point(function, self.heap[this].value, Reason::Stored);
            }
        }
    }

    fn new_literal(&mut self, pairs: &[Value]) -> Value {
        let literal = self.allocate(0, Kind::Literal);
        for pair in pairs.chunks_exact(2) {
            let name = if let Value::Text(name) = pair[0] { name } else { Name::ELEMENT };
            self.store(literal, name, pair[1]);
        }
        self.heap[literal].value
    }

    fn new_function(&mut self, code: FunctionId, scopes: &[Value]) -> Value {
        let Some(frame) = self.stack.last() else { return Value::Unknown };
        let source = Source::Inside(frame.call.function);
        let closure = Closure { code: Some(code), scopes: Some(scopes.into()), source };
        let function = self.allocate(0, Kind::Function(closure));
        self.add_entry_point(function, self.this(), Reason::Anonymous);
        self.heap[function].value
    }
}
