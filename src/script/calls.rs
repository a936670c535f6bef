//! Following calls.

use std::rc::Rc;

use super::analyzer::{Analyzer, Call, Context, Frame, Reason};
use super::heap::{Closure, Kind};
use super::log::Gap;
use super::values::{Atom, ObjectId};
use crate::format::actionscript::instruction::{FunctionId, Value};
use crate::format::actionscript::machine;
use crate::format::actionscript::names::Name;
use crate::format::actionscript::world::Callee;

/// Calls that are nested more deeply are not followed.
const MAX_DEPTH: usize = 20;
/// Later arguments are not passed on.
const MAX_ARGUMENTS: usize = 16;
/// After this many different calls of a function on one object, arguments that have nothing to do
/// with clips are no longer told apart.
const MAX_EXACT_CONTEXTS: usize = 24;
/// After this many, a call that is given no clip is not followed again.
const MAX_CONTEXTS: usize = 64;
/// The methods of this many instances of a class are entry points, if they are given a clip.
const MAX_INSTANCES: usize = 16;
/// Following a call costs about as much as this many instructions.
const STEPS_PER_CALL: usize = 8;

impl Analyzer<'_> {
    /// Follows a call that a script makes.
    pub fn invoke(&mut self, function: ObjectId, this: Value, arguments: &[Value]) -> Value {
        self.called.insert(function);
        let mut arguments = arguments[..arguments.len().min(MAX_ARGUMENTS)].to_vec();
        let Some(code) = self.heap.closure(function).and_then(|closure| closure.code) else {
            return Value::Unknown;
        };
        let count = self.context_counts.get(&self.context_group(code, this)).copied().unwrap_or(0);
        if count >= MAX_EXACT_CONTEXTS && !arguments.iter().any(|&argument| self.has_clip(argument))
        {
            for argument in &mut arguments {
                *argument = self.values.computed_from(&[*argument]);
            }
            if count >= MAX_CONTEXTS {
                return self.values.computed_from(&arguments);
            }
        }
        // A private method without parameters is not a helper, even if a helper calls it.
        let ignored_clip = self.ignored_clip;
        if self.heap[function].is_private && self.program.function(code).parameter_count == 0 {
            self.ignored_clip = None;
        }
        let result = self.follow(Call { function, this, arguments: Some(arguments.into()) });
        self.ignored_clip = ignored_clip;
        result
    }

    fn context_group(&self, code: FunctionId, this: Value) -> (FunctionId, Option<Value>) {
        (code, self.has_clip(this).then_some(this))
    }

    /// Interprets a call, unless this pass has already done so, and returns its result.
    pub fn follow(&mut self, call: Call) -> Value {
        let Some(Closure { code: Some(code), scopes, .. }) =
            self.heap.closure(call.function).cloned()
        else {
            return Value::Unknown;
        };
        if let Some(context) = self.contexts.get(&call)
            && context.pass == self.pass
        {
            return context.result;
        }
        // Recursion is followed once, which is enough to see what the function writes.
        let is_same =
            |frame: &&Frame| frame.call.function == call.function && frame.call.this == call.this;
        if self.stack.iter().filter(is_same).count() > 1 || !self.charge(STEPS_PER_CALL) {
            return Value::Unknown;
        }
        if self.stack.len() >= MAX_DEPTH {
            self.log_gap(Gap::TooDeep);
            return Value::Unknown;
        }
        let new = Context { id: self.contexts.len() as u32, pass: 0, result: Value::Unknown };
        let context = self.contexts.entry(call.clone()).or_insert(new);
        context.pass = self.pass;
        let context = context.id;
        let group = self.context_group(code, call.this);
        *self.context_counts.entry(group).or_default() += 1;

        let ignored_writes = self.ignored_writes;
        let scopes = scopes.unwrap_or_else(|| Rc::new([call.this]));
        let function = self.program.function(code);
        self.stack.push(Frame { call: call.clone(), code, context, index: 0, is_certain: true });
        let result = machine::run(self, &function, &scopes);
        self.stack.pop();
        if let Some(context) = self.contexts.get_mut(&call) {
            context.result = result;
            // Another caller must see the writes that this one has ignored or not reached.
            if self.ignored_writes != ignored_writes || self.budget == 0 {
                context.pass = 0;
            }
        }
        result
    }

    pub fn call(
        &mut self,
        callee: Callee,
        arguments: &[Value],
        is_new: bool,
        scopes: &[Value],
    ) -> Value {
        let (object, key) = match callee {
            Callee::Variable(Value::Text(Name::SUPER)) => (self.super_value(), Value::Undefined),
            Callee::Variable(name) => self.locate(name, scopes, self.heap[self.global].value),
            Callee::Member { object, key: Value::Text(Name::EMPTY) } => (object, Value::Undefined),
            Callee::Member { object, key } => (object, key),
            Callee::Function { function, this } => {
                // `Vector.<T>(array)` has this form, and keeps the elements.
                if let (Value::Unknown, &[array]) = (function, arguments)
                    && self
                        .values
                        .objects(array)
                        .any(|array| matches!(self.heap[array].kind, Kind::Data))
                {
                    return array;
                }
                self.register_callbacks(None, Value::Unknown, arguments);
                return self.call_value(function, this, arguments).unwrap_or(Value::Unknown);
            }
        };
        let name = if let Value::Text(name) = key { Some(name) } else { None };
        self.register_callbacks(name, object, arguments);
        if self.log_tween(object, name, arguments) {
            return Value::Unknown;
        }
        let result = if is_new {
            let class = if key == Value::Undefined { object } else { self.get(object, key) };
            Some(self.construct(class, name, arguments))
        } else if key == Value::Undefined {
            self.call_value(object, Value::Unknown, arguments)
        } else {
            // A function that is found in a scope keeps the caller's `this`.
            let this = matches!(callee, Callee::Variable(_)).then(|| self.this());
            self.call_method(object, key, this, arguments)
        };
        match (result, name) {
            (Some(result), _) => result,
            (None, Some(name)) => self.call_built_in(object, name, arguments),
            (None, None) => Value::Unknown,
        }
    }

    /// Calls a member of each object that a value may be. Returns `None` if no script defines it.
    fn call_method(
        &mut self,
        object: Value,
        key: Value,
        caller: Option<Value>,
        arguments: &[Value],
    ) -> Option<Value> {
        let mut result = None;
        for &atom in self.values.atoms(object).iter() {
            let (function, this) = match (atom, key) {
                (Atom::Object(object), _) => {
                    let own = self.heap[object].value;
                    let is_local = matches!(self.heap[object].kind, Kind::Activation(_));
                    (self.get(own, key), caller.filter(|_| is_local).unwrap_or(own))
                }
                (Atom::Super(base), Value::Text(name)) => {
                    (self.get_inherited(base, name, self.this()), self.this())
                }
                _ => continue,
            };
            if let Some(value) = self.call_value(function, this, arguments) {
                self.values.add(&mut result, value);
            }
        }
        result
    }

    /// Calls each function that a value may be. Returns `None` if there is none.
    pub fn call_value(
        &mut self,
        function: Value,
        this: Value,
        arguments: &[Value],
    ) -> Option<Value> {
        let mut result = None;
        for &atom in self.values.atoms(function).iter() {
            if !self.charge(1) {
                break;
            }
            let value = match atom {
                Atom::Bound { function, this } => {
                    self.invoke(function, self.heap[this].value, arguments)
                }
                Atom::Super(base) => match self.class_of(base) {
                    Some(class) => self.invoke(class, self.this(), arguments),
                    None => continue,
                },
                Atom::Object(function) => match self.heap.closure(function) {
                    None => continue,
                    // Calling a class is a cast.
                    Some(closure)
                        if closure.code.is_none()
                            || self.is_actionscript3 && self.heap[function].prototype.is_some() =>
                    {
                        arguments.first().copied().unwrap_or(Value::Unknown)
                    }
                    Some(_) => self.invoke(function, this, arguments),
                },
                _ => continue,
            };
            self.values.add(&mut result, value);
        }
        result
    }

    /// Returns the class of an instance, or the class that a prototype belongs to.
    pub fn class_of(&self, object: ObjectId) -> Option<ObjectId> {
        self.ancestry(object).find_map(|ancestor| match self.heap[ancestor].kind {
            Kind::Prototype(class) => Some(class),
            _ => None,
        })
    }

    fn construct(&mut self, class: Value, name: Option<Name>, arguments: &[Value]) -> Value {
        let mut result = None;
        for class in self.values.objects(class) {
            if self.heap.closure(class).is_none() || !self.charge(1) {
                continue;
            }
            let instance = match self.class_symbols.get(&class) {
                Some(&symbol) => self.attach(symbol, Value::Unknown),
                None => self.new_instance(class, arguments),
            };
            let instance = self.heap[instance].value;
            self.invoke(class, instance, arguments);
            self.values.add(&mut result, instance);
        }
        result.unwrap_or_else(|| self.construct_built_in(name, arguments))
    }

    fn new_instance(&mut self, class: ObjectId, arguments: &[Value]) -> ObjectId {
        let instance = self.allocate(class.0, Kind::Plain);
        if self.heap[instance].inherits.is_none() {
            self.heap[instance].inherits = Some(self.prototype(class));
            let wraps_clip = arguments.iter().any(|&argument| self.has_clip(argument));
            let count = self.instance_counts.entry(class).or_default();
            if *count == 0 || wraps_clip && *count < MAX_INSTANCES {
                *count += 1;
                self.instances.push(instance);
            }
        }
        instance
    }

    /// Makes entry points of the methods among a call's arguments, whether they are given as bound
    /// methods or as an object followed by a name.
    fn register_callbacks(&mut self, method: Option<Name>, receiver: Value, arguments: &[Value]) {
        self.charge(arguments.len());
        let mut event = None;
        if method == Some(Name::ADD_EVENT_LISTENER) && self.has_clip(receiver) {
            let object = self.allocate(u32::MAX, Kind::Data);
            self.store(object, Name::TARGET, receiver);
            self.store(object, Name::CURRENT_TARGET, receiver);
            event = Some(self.heap[object].value);
        }
        for (index, &argument) in arguments.iter().enumerate() {
            let Value::Handle(_) = argument else { continue };
            for &atom in self.values.atoms(argument).iter() {
                self.charge(1);
                match (atom, arguments.get(index + 1)) {
                    (Atom::Bound { function, this }, _) => {
                        self.add_entry_point(
                            function,
                            self.heap[this].value,
                            Reason::Callback(event),
                        );
                    }
                    (Atom::Object(function), _)
                        if event.is_some() && self.heap.closure(function).is_some() =>
                    {
                        self.add_entry_point(function, self.this(), Reason::Callback(event));
                    }
                    (Atom::Object(this), Some(&Value::Text(name))) => {
                        self.register_method(this, name, event)
                    }
                    _ => {}
                }
            }
        }
    }

    fn register_method(&mut self, this: ObjectId, name: Name, event: Option<Value>) {
        let field = self.holder(this, name).and_then(|holder| self.heap[holder].fields.get(&name));
        for function in self.values.objects(field.copied().unwrap_or(Value::Unknown)) {
            if self.heap.closure(function).is_some() {
                self.add_entry_point(function, self.heap[this].value, Reason::Callback(event));
            }
        }
    }
}
