//! Reading and writing the members of objects.

use super::analyzer::{Analyzer, Reason};
use super::findings::Effect;
use super::heap::Kind;
use super::log::Gap;
use super::property::Property;
use super::values::{Atom, ObjectId};
use crate::format::actionscript::instruction::Value;
use crate::format::actionscript::names::Name;

impl Analyzer<'_> {
    /// Returns the name of the field that holds one element of an array literal.
    pub fn index_name(&mut self, index: f64) -> Name {
        self.program.names.intern(&index.to_string())
    }

    pub fn this(&self) -> Value {
        self.stack.last().map_or(Value::Unknown, |frame| frame.call.this)
    }

    pub fn reading(&mut self, clip: ObjectId, property: Property) -> Value {
        self.values.single(Atom::Reading { clip, property: property.stored(), is_negated: false })
    }

    pub fn get(&mut self, object: Value, key: Value) -> Value {
        let mut result = None;
        for &atom in self.values.atoms(object).iter() {
            if !self.charge(1) {
                break;
            }
            let value = match (atom, key) {
                (Atom::Object(object), _) => self.get_computed(object, key),
                (Atom::Super(_), Value::Text(name)) if self.is_clip_member(name) => {
                    self.get(self.this(), key)
                }
                (Atom::Super(base), Value::Text(name)) => {
                    self.get_inherited(base, name, self.this())
                }
                (Atom::Transform(clip), Value::Text(Name::MATRIX)) => {
                    let matrix = self.allocate(clip.0, Kind::Matrix(clip));
                    self.heap[matrix].value
                }
                _ => Value::Unknown,
            };
            self.values.add(&mut result, value);
        }
        result.unwrap_or(Value::Unknown)
    }

    fn get_computed(&mut self, object: ObjectId, key: Value) -> Value {
        if let Value::Text(name) = key {
            return self.get_named(object, name);
        }
        if let Value::Number(bits) = key {
            let name = self.index_name(f64::from_bits(bits));
            if self.heap[object].fields.contains_key(&name) {
                return self.get_named(object, name);
            }
        }
        let mut result = self.heap[object].fields.get(&Name::ELEMENT).copied();
        for &atom in self.values.atoms(key).iter() {
            self.charge(1);
            let value = match atom {
                Atom::Text(name) => Some(self.get_named(object, name)),
                Atom::Numbered(pattern) => {
                    self.children(object, |contents| Some(contents.by_pattern.get(&pattern)?))
                }
                _ => None,
            };
            self.values.add(&mut result, value.unwrap_or(Value::Unknown));
        }
        self.values.join(result.unwrap_or(Value::Unknown), Value::Unknown)
    }

    pub fn get_named(&mut self, object: ObjectId, name: Name) -> Value {
        let this = self.heap[object].value;
        match self.heap[object].kind {
            Kind::Clip(clip) => {
                if let Some(property) = self.property(name) {
                    return self.reading(object, property);
                }
                match (name, self.is_actionscript3) {
                    (Name::PARENT1, false) | (Name::PARENT, true) => {
                        return match clip.placement {
                            Some((parent, _)) => self.heap[parent].value,
                            None => self.get_inherited(object, Name::PARENT1, this),
                        };
                    }
                    (Name::ROOT1 | Name::LEVEL0, false) | (Name::ROOT, true) => {
                        return self.main_clip();
                    }
                    (Name::TARGET1, false) => return this,
                    (Name::TRANSFORM, _) => return self.values.single(Atom::Transform(object)),
                    _ => {}
                }
                if let Some(child) = self.child_named(object, name) {
                    let assigned = self.heap[object].fields.get(&name);
                    return assigned.map_or(child, |&assigned| self.values.join(child, assigned));
                }
            }
            Kind::Matrix(clip) if name == Name::TX => return self.reading(clip, Property::X),
            Kind::Matrix(clip) if name == Name::TY => return self.reading(clip, Property::Y),
            Kind::Function(_) if name == Name::PROTOTYPE => {
                let prototype = self.prototype(object);
                return self.heap[prototype].value;
            }
            _ if object == self.global => self.define_classes_named(name),
            _ => {}
        }
        if let Some(flag) = self.list_flag(object, name) {
            return Value::Bool(flag);
        }
        if name == Name::PROTO {
            return self
                .ancestry(object)
                .nth(1)
                .map_or(Value::Unknown, |base| self.heap[base].value);
        }
        self.get_inherited(object, name, this)
    }

    /// Reads a field or calls a getter, which is searched from `start`.
    pub fn get_inherited(&mut self, start: ObjectId, name: Name, this: Value) -> Value {
        let Some(holder) = self.holder(start, name) else { return Value::Unknown };
        if let Some(accessor) = self.heap[holder].accessors.get(&name) {
            return accessor.getter.map_or(Value::Unknown, |getter| self.invoke(getter, this, &[]));
        }
        let value = self.heap[holder].fields[&name];
        if self.is_actionscript3
            && let Some(function) = self.values.objects(value).next()
            && self.heap[function].owner == Some((holder, name))
            && self.heap.home(function).is_some()
        {
            let methods = self.values.objects(this).map(|this| Atom::Bound { function, this });
            return self.values.of(methods.collect());
        }
        if self.is_reliable(holder, value) { value } else { Value::Unknown }
    }

    /// Returns whether a stored value can decide a branch. The game may change the flags and
    /// counters of any object that it can reach, so those cannot.
    fn is_reliable(&self, holder: ObjectId, value: Value) -> bool {
        match (&self.heap[holder].kind, value) {
            (&Kind::Activation(context), _) if self.is_current(context) => true,
            (_, Value::Undefined | Value::Text(Name::EMPTY)) => false,
            (Kind::Data | Kind::Literal, _) | (Kind::Function(_), Value::Number(_)) => true,
            (_, Value::Bool(_) | Value::Number(_)) => false,
            _ => true,
        }
    }

    fn is_current(&self, context: u32) -> bool {
        self.stack.last().is_some_and(|frame| frame.context == context)
    }

    pub fn set(&mut self, object: Value, key: Value, value: Value) {
        let atoms = self.values.atoms(object);
        if let Value::Text(name) = key
            && let Some(property) = self.property(name)
        {
            if atoms.iter().any(|atom| matches!(atom, Atom::Object(_) | Atom::Super(_))) {
                self.log_resolved();
            } else {
                self.log_gap(Gap::UnknownObject(property));
            }
        }
        for &atom in atoms.iter() {
            if !self.charge(1) {
                break;
            }
            match (atom, key) {
                (Atom::Object(object), Value::Text(name)) => self.set_named(object, name, value),
                (Atom::Object(object), _) => self.set_computed(object, key, value),
                (Atom::Super(base), Value::Text(name)) => {
                    let has_setter = self.property(name).is_none()
                        && self.call_setter(base, name, self.this(), value);
                    if !has_setter {
                        self.set(self.this(), key, value);
                    }
                }
                (Atom::Transform(clip), Value::Text(Name::MATRIX)) => self.set_matrix(clip, value),
                _ => {}
            }
        }
    }

    fn set_computed(&mut self, object: ObjectId, key: Value, value: Value) {
        let names = self.values.texts(key);
        self.charge(names.len());
        for &name in &names {
            self.set_named(object, name, value);
        }
        if self.heap.clip(object).is_none() {
            self.store(object, Name::ELEMENT, value);
            if let Value::Number(bits) = key {
                let name = self.index_name(f64::from_bits(bits));
                self.store(object, name, value);
            }
        } else if key == Value::Unknown {
            self.log_gap(Gap::UnknownProperty);
        }
    }

    pub fn set_named(&mut self, object: ObjectId, name: Name, value: Value) {
        let first_object = self.values.objects(value).next();
        match (&self.heap[object].kind, name, self.property(name)) {
            (Kind::Clip(_), _, Some(property)) => self.log_assignment(object, property, value),
            (_, Name::PROTO, _) => self.heap[object].inherits = first_object,
            (Kind::Function(_), Name::PROTOTYPE, _) => {
                // The assigned object is put behind the prototype, which keeps the class's name.
                let prototype = self.prototype(object);
                self.heap[prototype].inherits = first_object.filter(|&base| base != prototype);
            }
            _ => {
                if !self.call_setter(object, name, self.heap[object].value, value) {
                    self.track_list_flag(object, name, value);
                    self.store(object, name, value);
                }
            }
        }
    }

    /// Calls the setter that is found from `start`, and returns whether there is an accessor.
    fn call_setter(&mut self, start: ObjectId, name: Name, this: Value, value: Value) -> bool {
        let holder = self.holder(start, name);
        let Some(&accessor) = holder.and_then(|holder| self.heap[holder].accessors.get(&name))
        else {
            return false;
        };
        if let Some(setter) = accessor.setter {
            self.invoke(setter, this, &[value]);
        }
        true
    }

    fn set_matrix(&mut self, clip: ObjectId, value: Value) {
        let is_own =
            |&matrix: &ObjectId| matches!(self.heap[matrix].kind, Kind::Matrix(own) if own == clip);
        let Some(matrix) = self.values.objects(value).find(is_own) else {
            return self.log_write(clip, Property::Matrix, Effect::Sets, None);
        };
        self.log_write(clip, Property::Matrix, Effect::Adjusts, None);
        for (name, property) in [(Name::TX, Property::X), (Name::TY, Property::Y)] {
            if let Some(&assigned) = self.heap[matrix].fields.get(&name) {
                self.log_assignment(clip, property, assigned);
            }
        }
    }

    /// Adds a value to those that a field may have.
    pub fn store(&mut self, object: ObjectId, name: Name, value: Value) {
        let old = self.heap[object].fields.get(&name).copied();
        if let Kind::Activation(context) = self.heap[object].kind {
            let is_certain = self.stack.last().is_some_and(|frame| frame.is_certain);
            let replaces = is_certain && self.is_current(context);
            let new = old.filter(|_| !replaces).map_or(value, |old| self.values.join(old, value));
            self.heap[object].fields.insert(name, new);
            return;
        }
        let new = match (old, value) {
            (None | Some(Value::Undefined), _) => value,
            (Some(old), Value::Undefined) => old,
            (Some(old), _) => self.values.join(old, value),
        };
        if old == Some(new) {
            return;
        }
        self.heap[object].fields.insert(name, new);
        self.has_changed |= matches!(new, Value::Handle(_) | Value::Text(_)) || old.is_some();
        for function in self.values.objects(value) {
            if self.heap.closure(function).is_some()
                && !matches!(self.heap[object].kind, Kind::Data | Kind::Literal)
            {
                self.adopt(object, name, function);
            }
        }
    }

    /// Notes that a function is stored in a field, where the player or the game may call it.
    fn adopt(&mut self, object: ObjectId, name: Name, function: ObjectId) {
        let is_first = self.heap[function].owner.is_none();
        if is_first {
            self.heap[function].owner = Some((object, name));
        }
        let is_entry_point = match self.heap[object].kind {
            Kind::Clip(_) => true,
            Kind::Prototype(_) => false,
            _ => is_first,
        };
        if is_entry_point {
            self.add_entry_point(function, self.heap[object].value, Reason::Stored);
        }
    }

    /// Returns whether the player gives every clip a member of this name.
    pub fn is_clip_member(&self, name: Name) -> bool {
        let own: &[Name] = if self.is_actionscript3 {
            &[
                Name::PARENT,
                Name::ROOT,
                Name::TRANSFORM,
                Name::GET_CHILD_BY_NAME,
                Name::GET_CHILD_AT,
                Name::ADD_CHILD,
                Name::ADD_CHILD_AT,
                Name::ADD_EVENT_LISTENER,
            ]
        } else {
            &[
                Name::PARENT1,
                Name::TARGET1,
                Name::TRANSFORM,
                Name::ATTACH_MOVIE,
                Name::CREATE_EMPTY_MOVIE_CLIP,
            ]
        };
        self.property(name).is_some() || own.contains(&name)
    }
}
