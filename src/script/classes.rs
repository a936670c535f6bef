//! Classes and inheritance. Those of ActionScript 3 are turned into functions with prototypes, as
//! ActionScript 2 has them.

use std::rc::Rc;

use super::analyzer::{Analyzer, Reason};
use super::heap::{Kind, Source};
use super::values::ObjectId;
use crate::format;
use crate::format::actionscript::abc::Declaration;
use crate::format::actionscript::instruction::Value;
use crate::format::actionscript::names::Name;

/// The number of objects in an inheritance chain that are searched.
const MAX_ANCESTORS: usize = 32;

impl Analyzer<'_> {
    /// Defines the classes of the player that scripts add methods to.
    pub fn add_built_in_classes(&mut self) {
        for name in [Name::OBJECT, Name::MOVIE_CLIP, Name::TEXT_FIELD, Name::BUTTON] {
            let class = self.add_function(None, None, Source::Declared);
            self.heap[class].owner = Some((self.global, name));
            self.prototype(class);
            let value = self.heap[class].value;
            self.heap[self.global].fields.insert(name, value);
        }
    }

    /// Returns the object that the instances of a class inherit from.
    pub fn prototype(&mut self, class: ObjectId) -> ObjectId {
        if let Some(prototype) = self.heap[class].prototype {
            return prototype;
        }
        let prototype = self.add_object(Kind::Prototype(class));
        self.heap[class].prototype = Some(prototype);
        prototype
    }

    /// Returns an object followed by those that it inherits from, without the player's classes.
    pub fn ancestry(&self, object: ObjectId) -> impl Iterator<Item = ObjectId> {
        let base = |&object: &ObjectId| {
            self.heap[object].inherits.or_else(|| {
                let class = self.symbol_classes.get(&self.heap.clip(object)?.symbol)?;
                self.heap[*class].prototype
            })
        };
        std::iter::successors(Some(object), base).take(MAX_ANCESTORS)
    }

    /// Returns the object that has a field or an accessor, among an object and its ancestors.
    pub fn holder(&self, object: ObjectId, name: Name) -> Option<ObjectId> {
        let has_name = |&object: &ObjectId| {
            let object = &self.heap[object];
            object.fields.contains_key(&name) || object.accessors.contains_key(&name)
        };
        self.ancestry(object).find(has_name).or_else(|| {
            let own_class = match self.heap.clip(object)?.symbol.kind() {
                format::Kind::EditText => Name::TEXT_FIELD,
                format::Kind::Button => Name::BUTTON,
                _ => Name::MOVIE_CLIP,
            };
            let prototype = |class| {
                let class =
                    self.values.objects(*self.heap[self.global].fields.get(&class)?).next()?;
                self.heap[class].prototype
            };
            [own_class, Name::OBJECT].into_iter().filter_map(prototype).find(has_name)
        })
    }

    /// Returns whether a prototype belongs to one of the player's classes.
    pub fn is_built_in(&self, prototype: ObjectId) -> bool {
        let Kind::Prototype(class) = self.heap[prototype].kind else { return false };
        self.heap.closure(class).is_some_and(|closure| closure.code.is_none())
    }

    /// Defines the ActionScript 3 classes with this name, if that has not been done.
    pub fn define_classes_named(&mut self, name: Name) {
        for index in self.unused_classes.remove(&name).unwrap_or_default() {
            let class = self.class_object(index);
            self.store(self.global, name, self.heap[class].value);
        }
    }

    /// Returns the object of an ActionScript 3 class, and defines it with its base classes on first
    /// use.
    pub fn class_object(&mut self, index: usize) -> ObjectId {
        let mut undefined = Vec::new();
        let mut next = Some(index);
        while let Some(class) = next
            && !self.class_objects.contains_key(&class)
            && !undefined.contains(&class)
            && undefined.len() < MAX_ANCESTORS
        {
            undefined.push(class);
            next = self.program.class_index(self.program.classes[class].base);
        }
        for class in undefined.into_iter().rev() {
            self.define_class(class);
        }
        self.class_objects[&index]
    }

    fn define_class(&mut self, index: usize) {
        let definition = self.program.classes[index].clone();
        let class = self.add_function(Some(definition.constructor), None, Source::Declared);
        self.class_objects.insert(index, class);
        let prototype = self.prototype(class);
        let value = self.heap[class].value;
        let scopes: Rc<[Value]> = Rc::new([value]);
        if let Kind::Function(closure) = &mut self.heap[class].kind {
            closure.scopes = Some(Rc::clone(&scopes));
        }
        self.heap[class].owner = Some((self.global, definition.name.name));
        let base = self.program.class_index(definition.base).filter(|&base| base != index);
        if let Some(&base) = base.and_then(|base| self.class_objects.get(&base)) {
            self.heap[class].inherits = Some(base);
            self.heap[prototype].inherits = self.heap[base].prototype;
        }
        self.declare(prototype, &definition.members, &scopes);
        self.declare(class, &definition.static_members, &scopes);

        let code = Some(definition.static_initializer);
        let initializer = self.add_function(code, Some(scopes), Source::Inside(class));
        self.add_entry_point(initializer, value, Reason::Callback(None));
        self.has_changed = true;
    }

    /// Adds the declared members of an ActionScript 3 class or package to an object.
    pub fn declare(
        &mut self,
        object: ObjectId,
        members: &[(Name, Declaration)],
        scopes: &Rc<[Value]>,
    ) {
        for &(name, declaration) in members {
            let code = match declaration {
                Declaration::Slot(value) => {
                    self.heap[object].fields.insert(name, value);
                    continue;
                }
                Declaration::Method(code)
                | Declaration::PrivateMethod(code)
                | Declaration::Getter(code)
                | Declaration::Setter(code) => code,
            };
            let function = self.add_function(Some(code), Some(Rc::clone(scopes)), Source::Declared);
            if let Declaration::Method(_) | Declaration::PrivateMethod(_) = declaration {
                self.heap[function].is_private =
                    matches!(declaration, Declaration::PrivateMethod(_));
                self.store(object, name, self.heap[function].value);
                continue;
            }
            self.heap[function].owner = Some((object, name));
            // A class may override one half of an accessor and inherit the other.
            let inherited =
                self.holder(object, name).and_then(|holder| self.heap[holder].accessors.get(&name));
            let mut accessor = inherited.copied().unwrap_or_default();
            match declaration {
                Declaration::Getter(_) => accessor.getter = Some(function),
                _ => accessor.setter = Some(function),
            }
            self.heap[object].accessors.insert(name, accessor);
        }
    }
}
