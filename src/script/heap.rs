//! The objects that scripts see. A field holds every value that is ever stored in it.

use std::collections::BTreeMap;
use std::ops::{Index, IndexMut};
use std::rc::Rc;

use super::values::{Atom, ObjectId, Values};
use crate::format::actionscript::instruction::{FunctionId, Value};
use crate::format::actionscript::names::Name;
use crate::scene::Symbol;

/// The number of one function's call with one set of arguments.
pub(super) type ContextId = u32;

pub(super) enum Kind<'a> {
    Plain,
    /// An object literal.
    Literal,
    /// An array, a point or an event, which only holds data.
    Data,
    /// The local variables of a call.
    Activation(ContextId),
    /// The prototype of this class.
    Prototype(ObjectId),
    /// A copy of this clip's `transform.matrix`.
    Matrix(ObjectId),
    Function(Closure<'a>),
    Clip(Clip<'a>),
}

/// A function, a class or a script.
#[derive(Clone)]
pub(super) struct Closure<'a> {
    /// This is `None` for a class that the player provides.
    pub code: Option<FunctionId>,
    /// The scopes around its definition. A script has none, and runs in the scope of its clip.
    pub scopes: Option<Rc<[Value]>>,
    pub source: Source<'a>,
}

/// Where a function or a script is defined.
#[derive(Clone, Copy)]
pub(super) enum Source<'a> {
    Declared,
    /// In the body of this function or script.
    Inside(ObjectId),
    Frame(Symbol<'a>, u32),
    InitAction(Symbol<'a>),
    /// The event handlers of an instance of this symbol.
    Event(Symbol<'a>),
}

/// A display object of any kind.
#[derive(Clone, Copy)]
pub(super) struct Clip<'a> {
    pub symbol: Symbol<'a>,
    /// Its parent, with its index among the children of the parent's symbol. This is `None` for the
    /// main timeline and for a symbol that is created at run time.
    pub placement: Option<(ObjectId, usize)>,
    pub nesting: usize,
}

/// A Boolean field that a method sets when it is given a list of placed clips.
pub(super) struct ListFlag {
    /// The list.
    pub list: ObjectId,
    /// This is `None` once another method has been seen to change the flag.
    pub value: Option<bool>,
    /// The method, after the functions that called it.
    pub callers: Vec<ObjectId>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Accessor {
    pub getter: Option<ObjectId>,
    pub setter: Option<ObjectId>,
}

pub(super) struct Object<'a> {
    pub kind: Kind<'a>,
    /// The value that refers to this object alone.
    pub value: Value,
    pub fields: BTreeMap<Name, Value>,
    pub accessors: BTreeMap<Name, Accessor>,
    /// The object that it inherits from.
    pub inherits: Option<ObjectId>,
    /// For a class, the object that its instances inherit from.
    pub prototype: Option<ObjectId>,
    /// For a function, the object and the field in which it was first stored.
    pub owner: Option<(ObjectId, Name)>,
    /// Whether it is a private or protected method of ActionScript 3.
    pub is_private: bool,
    /// The flags that were set when it was given a list of placed clips.
    pub list_flags: BTreeMap<Name, ListFlag>,
}

#[derive(Default)]
pub(super) struct Heap<'a> {
    objects: Vec<Object<'a>>,
}

impl<'a> Heap<'a> {
    pub fn add(&mut self, kind: Kind<'a>, values: &mut Values) -> ObjectId {
        let id = ObjectId(self.objects.len() as u32);
        self.objects.push(Object {
            kind,
            value: values.single(Atom::Object(id)),
            fields: BTreeMap::new(),
            accessors: BTreeMap::new(),
            inherits: None,
            prototype: None,
            owner: None,
            is_private: false,
            list_flags: BTreeMap::new(),
        });
        id
    }

    pub fn clip(&self, id: ObjectId) -> Option<Clip<'a>> {
        if let Kind::Clip(clip) = self[id].kind { Some(clip) } else { None }
    }

    pub fn closure(&self, id: ObjectId) -> Option<&Closure<'a>> {
        if let Kind::Function(closure) = &self[id].kind { Some(closure) } else { None }
    }

    /// Returns the prototype that a function is a method of.
    pub fn home(&self, function: ObjectId) -> Option<ObjectId> {
        let (owner, _) = self[function].owner?;
        matches!(self[owner].kind, Kind::Prototype(_)).then_some(owner)
    }
}

impl<'a> Index<ObjectId> for Heap<'a> {
    type Output = Object<'a>;

    fn index(&self, id: ObjectId) -> &Object<'a> {
        &self.objects[id.0 as usize]
    }
}

impl IndexMut<ObjectId> for Heap<'_> {
    fn index_mut(&mut self, id: ObjectId) -> &mut Self::Output {
        &mut self.objects[id.0 as usize]
    }
}
