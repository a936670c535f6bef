//! Symbolic values: sets of the things that an expression may be or may be computed from.

use std::collections::HashMap;
use std::rc::Rc;

use super::property::Property;
use crate::format::actionscript::instruction::{Operator, Value};
use crate::format::actionscript::names::{Name, Names};

/// A value has at most this many atoms. Others are dropped.
const MAX_ATOMS: usize = 64;
/// A longer string is not computed or parsed.
pub(super) const MAX_TEXT_LENGTH: usize = 256;

/// The index of an object in the heap.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct ObjectId(pub u32);

/// One thing that a value may be.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Atom {
    /// Something besides the listed strings. A value without strings does not need this.
    Unknown,
    Object(ObjectId),
    /// A method of ActionScript 3, which remembers its object.
    Bound {
        function: ObjectId,
        this: ObjectId,
    },
    /// `super`, whose members are searched from this prototype.
    Super(ObjectId),
    /// The `transform` of a clip.
    Transform(ObjectId),
    /// A number that is computed from a stored property of a clip.
    Reading {
        clip: ObjectId,
        property: Property,
        is_negated: bool,
    },
    Text(Name),
    /// This string with an unknown number put in, such as `"slot" + index + "_mc"`.
    Numbered(Name),
}

/// The sets of atoms that handles stand for. Equal sets have the same handle.
#[derive(Default)]
pub(super) struct Values {
    sets: Vec<Rc<[Atom]>>,
    handles: HashMap<Rc<[Atom]>, u32>,
    empty: Rc<[Atom]>,
    /// Whether a set has been cut to [`MAX_ATOMS`] since this was last cleared.
    pub has_overflowed: bool,
}

impl Values {
    pub fn atoms(&self, value: Value) -> Rc<[Atom]> {
        match value {
            Value::Handle(handle) => Rc::clone(&self.sets[handle as usize]),
            Value::Text(name) => Rc::new([Atom::Text(name)]),
            _ => Rc::clone(&self.empty),
        }
    }

    /// Iterates over the objects that a value may be.
    pub fn objects(&self, value: Value) -> impl Iterator<Item = ObjectId> + use<> {
        let atoms = match value {
            Value::Handle(_) => self.atoms(value),
            _ => Rc::clone(&self.empty),
        };
        (0..atoms.len()).filter_map(move |index| match atoms[index] {
            Atom::Object(object) => Some(object),
            _ => None,
        })
    }

    /// Returns the strings that a value is known to take.
    pub fn texts(&self, value: Value) -> Vec<Name> {
        let text = |atom: &Atom| if let Atom::Text(name) = *atom { Some(name) } else { None };
        self.atoms(value).iter().filter_map(text).collect()
    }

    pub fn single(&mut self, atom: Atom) -> Value {
        self.intern(&[atom])
    }

    pub fn of(&mut self, mut atoms: Vec<Atom>) -> Value {
        atoms.sort_unstable();
        atoms.dedup();
        if atoms.len() > MAX_ATOMS {
            self.has_overflowed |= matches!(atoms[MAX_ATOMS], Atom::Object(_));
            atoms.truncate(MAX_ATOMS);
            if atoms[0] != Atom::Unknown {
                atoms.insert(0, Atom::Unknown);
            }
        }
        if !atoms.iter().any(|atom| matches!(atom, Atom::Text(_))) {
            atoms.retain(|&atom| atom != Atom::Unknown);
        }
        self.intern(&atoms)
    }

    fn intern(&mut self, atoms: &[Atom]) -> Value {
        match *atoms {
            [] => return Value::Unknown,
            [Atom::Text(name)] => return Value::Text(name),
            _ => {}
        }
        if let Some(&handle) = self.handles.get(atoms) {
            return Value::Handle(handle);
        }
        let handle = self.sets.len() as u32;
        let set: Rc<[Atom]> = atoms.into();
        self.sets.push(Rc::clone(&set));
        self.handles.insert(set, handle);
        Value::Handle(handle)
    }

    pub fn join(&mut self, first: Value, second: Value) -> Value {
        let has_atoms = |value| matches!(value, Value::Handle(_) | Value::Text(_));
        if first == second {
            return first;
        } else if !has_atoms(first) && !has_atoms(second) {
            return Value::Unknown;
        }
        // A lone object or reading absorbs an unknown value. This is the most common join.
        if let (Value::Handle(handle), other) | (other, Value::Handle(handle)) = (first, second)
            && !has_atoms(other)
            && self.sets[handle as usize].len() == 1
        {
            return Value::Handle(handle);
        }
        let mut atoms = [self.atoms(first), self.atoms(second)].concat();
        if !has_atoms(first) || !has_atoms(second) {
            atoms.push(Atom::Unknown);
        }
        self.of(atoms)
    }

    /// Adds an alternative to a result that may have none yet.
    pub fn add(&mut self, result: &mut Option<Value>, value: Value) {
        *result = Some(result.map_or(value, |earlier| self.join(earlier, value)));
    }

    fn readings(&self, value: Value) -> Vec<Atom> {
        let atoms = self.atoms(value);
        atoms.iter().copied().filter(|atom| matches!(atom, Atom::Reading { .. })).collect()
    }

    /// Returns an unknown number that is computed from these values.
    pub fn computed_from(&mut self, values: &[Value]) -> Value {
        if !values.iter().any(|value| matches!(value, Value::Handle(_))) {
            return Value::Unknown;
        }
        self.of(values.iter().flat_map(|&value| self.readings(value)).collect())
    }

    /// Returns whether a value may be computed from what the file stores for a property.
    pub fn depends_on(&self, value: Value, target: ObjectId, written: Property) -> bool {
        self.atoms(value).iter().any(|atom| {
            matches!(*atom, Atom::Reading { clip, property, .. }
                if clip == target && property == written.stored())
        })
    }

    pub fn compute(
        &mut self,
        names: &mut Names,
        operator: Operator,
        left: Value,
        right: Value,
    ) -> Value {
        if let (Some(left), Some(right)) = (left.as_number(), right.as_number()) {
            return compute_numbers(operator, left, right);
        }
        match operator {
            Operator::Equals => self.equals(left, right).map_or(Value::Unknown, Value::Bool),
            Operator::Less | Operator::Greater => Value::Unknown,
            Operator::Add => match self.concatenate(names, left, right) {
                Some(text) => text,
                None => self.sum(left, right, false),
            },
            Operator::Subtract => self.sum(left, right, true),
            _ => self.computed_from(&[left, right]),
        }
    }

    fn equals(&self, left: Value, right: Value) -> Option<bool> {
        use Value::{Bool, Handle, Number, Text, Undefined};
        match (left, right) {
            (Undefined, Undefined) => Some(true),
            (Text(left), Text(right)) => Some(left == right),
            (Undefined, Bool(_) | Number(_) | Text(_)) => Some(false),
            (Bool(_) | Number(_) | Text(_), Undefined) => Some(false),
            (Text(text), set @ Handle(_)) | (set @ Handle(_), Text(text)) => {
                let is_other = |atom: &Atom| matches!(*atom, Atom::Text(other) if other != text);
                self.atoms(set).iter().all(is_other).then_some(false)
            }
            _ => None,
        }
    }

    /// Returns the result of `+` if that is a string of which something is known.
    fn concatenate(&mut self, names: &mut Names, left: Value, right: Value) -> Option<Value> {
        if let (Value::Text(Name::EMPTY), Value::Handle(_)) = (left, right) {
            return Some(right);
        }
        if let (Value::Handle(_), Value::Text(_)) = (left, right)
            && let [Atom::Numbered(start)] = *self.atoms(left)
            && let Value::Text(pattern) = self.concatenate(names, Value::Text(start), right)?
        {
            return Some(self.single(Atom::Numbered(pattern)));
        }
        let Value::Text(start) = left else { return None };
        let end = match right {
            Value::Text(end) => {
                names.text(end).get(..).filter(|end| end.len() < MAX_TEXT_LENGTH)?.to_owned()
            }
            Value::Number(bits) => f64::from_bits(bits).to_string(),
            Value::Unknown if start != Name::EMPTY => {
                return Some(self.single(Atom::Numbered(start)));
            }
            _ => return None,
        };
        let start = names.text(start);
        let text = (start.len() + end.len() <= MAX_TEXT_LENGTH).then(|| format!("{start}{end}"))?;
        Some(Value::Text(names.intern(&text)))
    }

    /// Adds or subtracts. Opposite readings cancel, so `x + (goal - x)` does not depend on `x`.
    fn sum(&mut self, left: Value, right: Value, subtracts: bool) -> Value {
        let negate = |atom| match atom {
            Atom::Reading { clip, property, is_negated } => {
                Atom::Reading { clip, property, is_negated: !is_negated }
            }
            other => other,
        };
        let left = self.readings(left);
        let mut right = self.readings(right);
        if subtracts {
            right = right.into_iter().map(negate).collect();
        }
        let from_left = left.iter().filter(|&&atom| !right.contains(&negate(atom)));
        let from_right = right.iter().filter(|&&atom| !left.contains(&negate(atom)));
        self.of(from_left.chain(from_right).copied().collect())
    }
}

fn compute_numbers(operator: Operator, left: f64, right: f64) -> Value {
    match operator {
        Operator::Add => Value::number(left + right),
        Operator::Subtract => Value::number(left - right),
        Operator::Multiply => Value::number(left * right),
        Operator::Divide => Value::number(left / right),
        Operator::Equals => Value::Bool(left == right),
        Operator::Less => Value::Bool(left < right),
        Operator::Greater => Value::Bool(left > right),
        Operator::BitAnd => Value::number(left as i64 as i32 & right as i64 as i32),
        Operator::BitOr => Value::number(left as i64 as i32 | right as i64 as i32),
        Operator::Other => Value::Unknown,
    }
}
