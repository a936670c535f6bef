//! Finding variables in the scope chain, and following target paths.

use super::analyzer::Analyzer;
use super::heap::Kind;
use super::values::{Atom, MAX_TEXT_LENGTH, ObjectId};
use crate::format::actionscript::instruction::Value;
use crate::format::actionscript::names::Name;

impl Analyzer<'_> {
    fn has_member(&mut self, object: ObjectId, name: Name) -> bool {
        let is_clip = self.heap.clip(object).is_some();
        self.holder(object, name).is_some()
            || is_clip && (self.is_clip_member(name) || self.child_named(object, name).is_some())
    }

    /// Returns the innermost scope that has a name.
    pub fn find_owner(&mut self, name: Name, scopes: &[Value]) -> Option<Value> {
        for &scope in scopes.iter().rev() {
            // A scope that is not known may be a clip, which would hide the outer ones.
            if scope == Value::Unknown && self.is_clip_member(name) {
                return Some(scope);
            }
            for object in self.values.objects(scope) {
                self.charge(1);
                if self.has_member(object, name) {
                    return Some(scope);
                }
            }
        }
        None
    }

    pub fn super_value(&mut self) -> Value {
        let Some(frame) = self.stack.last() else { return Value::Unknown };
        let function = frame.call.function;
        let home = self.heap.home(function).or(self.heap[function].prototype);
        match home {
            // Without a base class, `super` searches an object that has no members.
            Some(home) => {
                let base = self.heap[home].inherits.unwrap_or_else(|| self.prototype(self.global));
                self.values.single(Atom::Super(base))
            }
            None => Value::Unknown,
        }
    }

    fn arguments_object(&mut self) -> Value {
        let Some(frame) = self.stack.last() else { return Value::Unknown };
        let call = frame.call.clone();
        let array = self.new_array(call.arguments.as_deref().unwrap_or_default());
        self.store(array, Name::CALLEE, self.heap[call.function].value);
        self.heap[array].value
    }

    /// Returns the value of a name that no script can assign.
    pub fn keyword(&mut self, name: Name) -> Option<Value> {
        Some(match name {
            Name::THIS => self.this(),
            Name::SUPER => self.super_value(),
            Name::ARGUMENTS => self.arguments_object(),
            Name::GLOBAL => self.heap[self.global].value,
            Name::ROOT1 | Name::LEVEL0 => self.main_clip(),
            _ => return None,
        })
    }

    /// Returns the object and the key that a variable's name refers to. If no scope has the name, it
    /// belongs to `default`.
    pub fn locate(&mut self, name: Value, scopes: &[Value], default: Value) -> (Value, Value) {
        let Value::Text(plain) = name else { return (timeline(scopes), name) };
        let text = self.program.names.text(plain);
        if text.len() <= MAX_TEXT_LENGTH
            && let Some((path, variable)) = text.rsplit_once([':', '.'])
            && !variable.contains('/')
        {
            let path = path.to_owned();
            let variable = variable.to_owned();
            let key = Value::Text(self.program.names.intern(&variable));
            return (self.follow_path(&path, scopes), key);
        }
        (self.find_owner(plain, scopes).unwrap_or(default), name)
    }

    pub fn get_variable(&mut self, name: Value, scopes: &[Value]) -> Value {
        if let Value::Text(plain) = name {
            if let Some(value) = self.keyword(plain) {
                return value;
            }
            let text = self.program.names.text(plain);
            if text.len() <= MAX_TEXT_LENGTH
                && (text.contains('/') || text == "..")
                && !text.contains(':')
            {
                return self.target(name, scopes);
            }
        }
        let (object, key) = self.locate(name, scopes, self.heap[self.global].value);
        self.get(object, key)
    }

    pub fn set_variable(&mut self, name: Value, value: Value, scopes: &[Value]) {
        let (object, key) = self.locate(name, scopes, timeline(scopes));
        self.set(object, key, value);
    }

    pub fn define_local(&mut self, name: Value, value: Value, scopes: &[Value]) {
        let is_activation = |scope: &Value| {
            self.values
                .objects(*scope)
                .any(|object| matches!(self.heap[object].kind, Kind::Activation(_)))
        };
        let scope = scopes.iter().copied().rfind(is_activation).unwrap_or(timeline(scopes));
        self.set(scope, name, value);
    }

    /// Returns the clip that the target of `tellTarget` or `setProperty` refers to.
    pub fn target(&mut self, target: Value, scopes: &[Value]) -> Value {
        let mut result = None;
        for &atom in self.values.atoms(target).iter() {
            let clip = match atom {
                Atom::Object(object) => self.heap[object].value,
                Atom::Text(path) if self.program.names.text(path).len() <= MAX_TEXT_LENGTH => {
                    let path = self.program.names.text(path).to_owned();
                    self.follow_path(&path, scopes)
                }
                Atom::Numbered(_) => {
                    let key = self.values.single(atom);
                    self.get(timeline(scopes), key)
                }
                _ => Value::Unknown,
            };
            self.values.add(&mut result, clip);
        }
        result.unwrap_or(Value::Unknown)
    }

    /// Follows a path such as `/hud/bar`, `../bar` or `_root.hud.bar`.
    fn follow_path(&mut self, path: &str, scopes: &[Value]) -> Value {
        let mut current = path.starts_with('/').then(|| self.main_clip());
        let path = path.replace("..", "_parent");
        for part in path.split(['/', '.', ':']).filter(|part| !part.is_empty()) {
            self.charge(1);
            let name = self.program.names.intern(part);
            current = Some(match current {
                Some(object) => self.get(object, Value::Text(name)),
                None => self.get_variable(Value::Text(name), scopes),
            });
        }
        current.unwrap_or(timeline(scopes))
    }
}

/// Returns the timeline of a script of ActionScript 1 or 2.
fn timeline(scopes: &[Value]) -> Value {
    scopes.first().copied().unwrap_or(Value::Unknown)
}
