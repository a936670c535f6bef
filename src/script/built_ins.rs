//! The functions of the player that matter to the display list, or that pass values on.

use super::analyzer::Analyzer;
use super::heap::{Accessor, Kind};
use super::log::Gap;
use super::values::{MAX_TEXT_LENGTH, ObjectId};
use crate::format::actionscript::instruction::Value;
use crate::format::actionscript::names::Name;
use crate::scene::Symbol;

/// The elements of an array literal are told apart up to this index.
const MAX_INDEXED_ELEMENTS: usize = 32;
/// The number of arguments that `apply` is taken to pass.
const APPLIED_ARGUMENTS: u8 = 6;
/// The arguments of a rectangle's constructor. A point has the first two.
const RECTANGLE_FIELDS: [Name; 4] = [Name::X, Name::Y, Name::WIDTH, Name::HEIGHT];

impl<'a> Analyzer<'a> {
    pub fn new_array(&mut self, elements: &[Value]) -> ObjectId {
        let array = self.allocate(0, Kind::Data);
        for (index, &element) in elements.iter().enumerate() {
            self.store(array, Name::ELEMENT, element);
            if index < MAX_INDEXED_ELEMENTS {
                let name = self.index_name(index as f64);
                self.store(array, name, element);
            }
        }
        array
    }

    pub fn construct_built_in(&mut self, class: Option<Name>, arguments: &[Value]) -> Value {
        let object = match class {
            Some(Name::ARRAY) => self.new_array(arguments),
            Some(Name::POINT | Name::RECTANGLE) => {
                let point = self.allocate(0, Kind::Data);
                for (name, &argument) in RECTANGLE_FIELDS.into_iter().zip(arguments) {
                    let coordinate = self.values.computed_from(&[argument]);
                    self.store(point, name, coordinate);
                }
                point
            }
            _ => self.allocate(0, Kind::Plain),
        };
        self.heap[object].value
    }

    /// Calls a function that no script defines.
    pub fn call_built_in(&mut self, receiver: Value, name: Name, arguments: &[Value]) -> Value {
        let argument = |index: usize| arguments.get(index).copied().unwrap_or(Value::Unknown);
        match name {
            Name::REGISTER_CLASS => self.register_class(argument(0), argument(1)),
            Name::ADD_PROPERTY => {
                self.add_property(receiver, argument(0), argument(1), argument(2))
            }
            Name::CALL | Name::APPLY => {
                let mut passed = arguments.get(1..).unwrap_or_default().to_vec();
                if name == Name::APPLY {
                    let element = |index| self.get(argument(1), Value::number(index));
                    passed = (0..APPLIED_ARGUMENTS).map(element).collect();
                }
                return self.call_value(receiver, argument(0), &passed).unwrap_or(Value::Unknown);
            }
            Name::ATTACH_MOVIE => {
                let clip = self.attach_movie(receiver, argument(0), argument(3));
                return self.name_child(receiver, argument(1), clip);
            }
            Name::CREATE_EMPTY_MOVIE_CLIP
            | Name::CREATE_TEXT_FIELD
            | Name::DUPLICATE_MOVIE_CLIP => {
                let clip = self.allocate(0, Kind::Plain);
                if name != Name::DUPLICATE_MOVIE_CLIP {
                    self.store(clip, Name::PARENT1, receiver);
                }
                return self.name_child(receiver, argument(0), self.heap[clip].value);
            }
            Name::GET_CHILD_BY_NAME => return self.get(receiver, argument(0)),
            Name::GET_CHILD_AT => return self.child_at(receiver, argument(0)),
            Name::ADD_CHILD | Name::ADD_CHILD_AT => {
                for child in self.values.objects(argument(0)) {
                    self.store(child, Name::PARENT1, receiver);
                }
                return argument(0);
            }
            Name::GET_DEFINITION_BY_NAME => return self.definition(argument(0)),
            Name::LOCAL_TO_GLOBAL | Name::GLOBAL_TO_LOCAL => {
                // The point still depends on what it was made from, but is no longer a constant.
                for coordinate in [Name::X, Name::Y] {
                    self.set(argument(0), Value::Text(coordinate), Value::Unknown);
                }
                return argument(0);
            }
            Name::CLONE | Name::SLICE | Name::REVERSE | Name::SORT | Name::SORT_ON => {
                return receiver;
            }
            Name::FOR_EACH | Name::FILTER | Name::MAP | Name::EVERY | Name::SOME => {
                let passed = [self.get(receiver, Value::Unknown), Value::Unknown, receiver];
                let result = self.call_value(argument(0), argument(1), &passed);
                if name == Name::MAP {
                    let mapped = self.allocate(0, Kind::Data);
                    self.store(mapped, Name::ELEMENT, result.unwrap_or(Value::Unknown));
                    return self.heap[mapped].value;
                } else if name == Name::FILTER {
                    return receiver;
                }
            }
            Name::SET_TIMEOUT | Name::SET_INTERVAL => {
                // The arguments after the function and the delay are passed on.
                if let [function, _delay, passed @ ..] = arguments
                    && !passed.is_empty()
                {
                    self.call_value(*function, Value::Unknown, passed);
                }
            }
            Name::SPLIT => return self.split(receiver, argument(0)).unwrap_or(Value::Unknown),
            Name::PUSH | Name::UNSHIFT | Name::SPLICE | Name::CONCAT => {
                for &element in arguments {
                    self.set(receiver, Value::Text(Name::ELEMENT), element);
                }
                if name == Name::CONCAT {
                    let all =
                        arguments.iter().fold(receiver, |all, &more| self.values.join(all, more));
                    return self.values.join(all, Value::Unknown);
                }
            }
            Name::POP | Name::SHIFT => return self.get(receiver, Value::Unknown),
            Name::TO_LOWER_CASE | Name::TO_UPPER_CASE => return self.change_case(receiver, name),
            _ if self.is_cast(receiver, name, arguments) => return argument(0),
            _ => return self.values.computed_from(arguments),
        }
        Value::Unknown
    }

    /// Returns whether a call has the form of `Sprite(object)`.
    fn is_cast(&self, receiver: Value, name: Name, arguments: &[Value]) -> bool {
        receiver == self.heap[self.global].value
            && matches!(arguments, [Value::Handle(_)])
            && self.program.names.text(name).starts_with(char::is_uppercase)
    }

    /// Returns a name, unless it is too long to be that of a symbol or a class.
    fn short_text(&self, name: Name) -> Option<&str> {
        Some(self.program.names.text(name)).filter(|text| text.len() <= MAX_TEXT_LENGTH)
    }

    fn change_case(&mut self, text: Value, method: Name) -> Value {
        let Value::Text(text) = text else { return Value::Unknown };
        let Some(text) = self.short_text(text) else { return Value::Unknown };
        let changed =
            if method == Name::TO_LOWER_CASE { text.to_lowercase() } else { text.to_uppercase() };
        Value::Text(self.program.names.intern(&changed))
    }

    fn split(&mut self, text: Value, separator: Value) -> Option<Value> {
        let (Value::Text(text), Value::Text(separator)) = (text, separator) else { return None };
        let separator = self.short_text(separator).filter(|text| !text.is_empty())?.to_owned();
        let text = self.short_text(text)?.to_owned();
        let names = &mut self.program.names;
        let parts: Vec<Value> =
            text.split(&separator).map(|part| Value::Text(names.intern(part))).collect();
        self.charge(parts.len());
        let array = self.new_array(&parts);
        Some(self.heap[array].value)
    }

    fn definition(&mut self, name: Value) -> Value {
        let mut result = None;
        for name in self.values.texts(name) {
            let name = self.short_text(name).unwrap_or_default().to_owned();
            if let Some(index) = self.program.find_class(&name) {
                let class = self.class_object(index);
                self.values.add(&mut result, self.heap[class].value);
            }
        }
        if result.is_none() {
            self.log_gap(Gap::UnknownSymbol);
        }
        result.unwrap_or(Value::Unknown)
    }

    fn child_at(&mut self, parent: Value, index: Value) -> Value {
        let Some(index) = index.as_number().map(|index| index as usize) else {
            return Value::Unknown;
        };
        let mut result = None;
        for parent in self.values.objects(parent) {
            let child =
                self.children(parent, |contents| contents.on_first_frame.get(index..)?.get(..1));
            self.values.add(&mut result, child.unwrap_or(Value::Unknown));
        }
        result.unwrap_or(Value::Unknown)
    }

    /// Returns the symbol that a file exports under a name.
    fn exported(&self, file: u32, name: Name) -> Option<Symbol<'a>> {
        let id = self.library.files[file as usize].id_of(self.short_text(name)?)?;
        Some(self.library.symbol_by_index(self.library.in_file(file, id)?))
    }

    fn register_class(&mut self, name: Value, class: Value) {
        if let Value::Text(name) = name
            && let Some(symbol) = self.exported(self.initializing.unwrap_or(0), name)
            && let Some(class) = self.values.objects(class).last()
        {
            self.prototype(class);
            self.has_changed |= self.symbol_classes.insert(symbol, class).is_none();
        }
    }

    fn add_property(&mut self, object: Value, name: Value, getter: Value, setter: Value) {
        let Value::Text(name) = name else { return };
        let getter = self.values.objects(getter).next();
        let setter = self.values.objects(setter).next();
        for object in self.values.objects(object) {
            self.heap[object].accessors.insert(name, Accessor { getter, setter });
            for function in [getter, setter].into_iter().flatten() {
                self.heap[function].owner.get_or_insert((object, name));
            }
        }
    }

    /// Records that the current function creates a symbol, and returns the clip of its copies.
    pub fn attach(&mut self, symbol: Symbol<'a>, parent: Value) -> ObjectId {
        let clip = self.root_clip(symbol);
        self.store(clip, Name::PARENT1, parent);
        if let Some(frame) = self.stack.last() {
            self.log.attachments.insert((clip, frame.call.function));
        }
        clip
    }

    fn attach_movie(&mut self, parent: Value, name: Value, initial_values: Value) -> Value {
        let names = self.values.texts(name);
        if names.is_empty() {
            self.log_gap(Gap::UnknownSymbol);
        } else {
            self.log_resolved();
        }
        let mut result = None;
        for name in names {
            let Some(symbol) = self.exported(0, name) else { continue };
            let clip = self.attach(symbol, parent);
            for source in self.values.objects(initial_values) {
                if !self.charge(1 + self.heap[source].fields.len()) {
                    break;
                }
                for (name, value) in self.heap[source].fields.clone() {
                    self.set_named(clip, name, value);
                }
            }
            self.values.add(&mut result, self.heap[clip].value);
        }
        result.unwrap_or_else(|| self.construct_built_in(None, &[]))
    }

    /// Makes a new clip a member of its parent, and returns it.
    fn name_child(&mut self, parent: Value, name: Value, child: Value) -> Value {
        let key = if let Value::Text(_) = name { name } else { Value::Text(Name::ELEMENT) };
        self.set(parent, key, child);
        child
    }
}
