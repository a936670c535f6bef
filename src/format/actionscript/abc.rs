//! The constants and classes in ActionScript 3 bytecode (ABC).

use swf::avm2::types::{
    AbcFile, DefaultValue, Index, Method, Multiname, Namespace, Trait, TraitKind,
};

use super::instruction::{FunctionId, Value};
use super::names::{Name, Names};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct ClassName {
    pub package: Name,
    pub name: Name,
}

pub(crate) struct Class {
    pub name: ClassName,
    pub base: ClassName,
    pub constructor: FunctionId,
    pub members: Vec<(Name, Declaration)>,
    pub static_initializer: FunctionId,
    pub static_members: Vec<(Name, Declaration)>,
}

/// What a member of a class or of a package is.
#[derive(Clone, Copy)]
pub(crate) enum Declaration {
    /// A variable or a constant, with its initial value.
    Slot(Value),
    Method(FunctionId),
    /// A private or protected method, which the game cannot call.
    PrivateMethod(FunctionId),
    Getter(FunctionId),
    Setter(FunctionId),
}

/// One parsed DoABC tag.
pub(super) struct Abc {
    pub file: AbcFile,
    /// The number of each string in the constant pool.
    strings: Vec<Name>,
    /// The id of its first method. The others follow in order.
    pub first_function: usize,
}

/// Looks up an index in a constant pool, where 0 means "none" and the first entry is 1.
fn pool_entry<T, I>(pool: &[T], index: Index<I>) -> Option<&T> {
    pool.get((index.0 as usize).checked_sub(1)?)
}

impl Abc {
    pub fn new(file: AbcFile, names: &mut Names, first_function: usize) -> Self {
        let pool = file.constant_pool.strings.iter();
        let strings = pool.map(|text| names.intern(&String::from_utf8_lossy(text))).collect();
        Self { file, strings, first_function }
    }

    /// Returns the id of a method. One that does not exist gets an id that no function has.
    pub fn function(&self, method: Index<Method>) -> FunctionId {
        let index = method.0 as usize;
        let exists = index < self.file.methods.len();
        FunctionId(if exists { self.first_function + index } else { usize::MAX })
    }

    fn string(&self, index: Index<String>) -> Name {
        pool_entry(&self.strings, index).copied().unwrap_or(Name::EMPTY)
    }

    pub fn multiname(&self, index: Index<Multiname>) -> Option<&Multiname> {
        pool_entry(&self.file.constant_pool.multinames, index)
    }

    /// Returns a name without its namespace.
    pub fn name(&self, index: Index<Multiname>) -> Name {
        match self.multiname(index) {
            Some(&(Multiname::QName { name, .. } | Multiname::Multiname { name, .. })) => {
                self.string(name)
            }
            _ => Name::EMPTY,
        }
    }

    /// Returns whether a name is in a private or a protected namespace.
    fn is_private(&self, index: Index<Multiname>) -> bool {
        let Some(&Multiname::QName { namespace, .. }) = self.multiname(index) else { return false };
        matches!(
            pool_entry(&self.file.constant_pool.namespaces, namespace),
            Some(Namespace::Private(_) | Namespace::Protected(_))
        )
    }

    fn class_name(&self, index: Index<Multiname>) -> ClassName {
        let mut package = Name::EMPTY;
        if let Some(&Multiname::QName { namespace, .. }) = self.multiname(index)
            && let Some(&(Namespace::Package(name) | Namespace::PackageInternal(name))) =
                pool_entry(&self.file.constant_pool.namespaces, namespace)
        {
            package = self.string(name);
        }
        ClassName { package, name: self.name(index) }
    }

    pub fn constant(&self, value: &DefaultValue) -> Value {
        let pool = &self.file.constant_pool;
        let number = match *value {
            DefaultValue::Int(index) => pool_entry(&pool.ints, index).copied().map(f64::from),
            DefaultValue::Uint(index) => pool_entry(&pool.uints, index).copied().map(f64::from),
            DefaultValue::Double(index) => pool_entry(&pool.doubles, index).copied(),
            DefaultValue::String(index) => return Value::Text(self.string(index)),
            DefaultValue::True => return Value::Bool(true),
            DefaultValue::False => return Value::Bool(false),
            DefaultValue::Null | DefaultValue::Undefined => return Value::Undefined,
            _ => None,
        };
        number.map_or(Value::Unknown, Value::number)
    }

    pub fn members(&self, traits: &[Trait]) -> Vec<(Name, Declaration)> {
        let mut members = Vec::new();
        for member in traits {
            let declaration = match member.kind {
                TraitKind::Slot { ref value, .. } | TraitKind::Const { ref value, .. } => {
                    let value = value.as_ref().map(|value| self.constant(value));
                    Declaration::Slot(value.unwrap_or(Value::Undefined))
                }
                TraitKind::Method { method, .. } if self.is_private(member.name) => {
                    Declaration::PrivateMethod(self.function(method))
                }
                TraitKind::Method { method, .. } | TraitKind::Function { function: method, .. } => {
                    Declaration::Method(self.function(method))
                }
                TraitKind::Getter { method, .. } => Declaration::Getter(self.function(method)),
                TraitKind::Setter { method, .. } => Declaration::Setter(self.function(method)),
                TraitKind::Class { .. } => continue,
            };
            members.push((self.name(member.name), declaration));
        }
        members
    }

    pub fn classes(&self) -> impl Iterator<Item = Class> {
        self.file.instances.iter().zip(&self.file.classes).map(|(instance, class)| Class {
            name: self.class_name(instance.name),
            base: self.class_name(instance.super_name),
            constructor: self.function(instance.init_method),
            members: self.members(&instance.traits),
            static_initializer: self.function(class.init_method),
            static_members: self.members(&class.traits),
        })
    }
}
