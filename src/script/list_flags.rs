//! Flags that say where the items of a list come from.
//!
//! A list component either creates its items and lays them out, or is given clips that are placed on
//! a timeline and leaves them there. It keeps both kinds in one field, and tells them apart by a flag
//! that it sets when it is given the clips. Other flags never decide a branch, but this one must, or
//! every placed item would seem to be laid out.

use super::analyzer::Analyzer;
use super::heap::ListFlag;
use super::values::ObjectId;
use crate::format::actionscript::instruction::Value;
use crate::format::actionscript::names::Name;

impl Analyzer<'_> {
    /// Returns the array or vector of placed clips that a value may be.
    fn list_of_placed_clips(&self, value: Value) -> Option<ObjectId> {
        let is_placed =
            |object| self.heap.clip(object).is_some_and(|clip| clip.placement.is_some());
        self.values.objects(value).find(|&list| {
            let Some(&elements) = self.heap[list].fields.get(&Name::ELEMENT) else { return false };
            self.heap.clip(list).is_none() && self.values.objects(elements).any(is_placed)
        })
    }

    fn arguments(&self) -> &[Value] {
        self.stack.last().and_then(|frame| frame.call.arguments.as_deref()).unwrap_or_default()
    }

    /// Returns whether the operands are `null` and an argument that is a list of placed clips.
    pub fn compares_given_list_with_null(&self, left: Value, right: Value) -> bool {
        let ((list, Value::Undefined) | (Value::Undefined, list)) = (left, right) else {
            return false;
        };
        self.arguments().contains(&list) && self.list_of_placed_clips(list).is_some()
    }

    /// Notes a store that sets such a flag, or that changes one.
    pub fn track_list_flag(&mut self, object: ObjectId, name: Name, value: Value) {
        let Some(frame) = self.stack.last() else { return };
        let function = frame.call.function;
        let is_constructor = self.heap[function].prototype.is_some();
        if let Some(flag) = self.heap[object].list_flags.get_mut(&name) {
            let differs = flag.value.is_some_and(|known| value != Value::Bool(known));
            if differs && !is_constructor && flag.callers.last() != Some(&function) {
                flag.value = None;
                self.has_changed = true;
            }
        } else if let Value::Bool(value) = value
            && frame.is_certain
            && frame.call.this == self.heap[object].value
            && let Some(list) =
                self.arguments().iter().find_map(|&argument| self.list_of_placed_clips(argument))
        {
            let callers = self.stack.iter().map(|frame| frame.call.function).collect();
            self.heap[object]
                .list_flags
                .insert(name, ListFlag { list, value: Some(value), callers });
            self.has_changed = true;
        }
    }

    /// Returns the value of such a flag, if the object keeps the list that it was given.
    pub fn list_flag(&mut self, object: ObjectId, name: Name) -> Option<bool> {
        self.heap[object].list_flags.get(&name)?;
        self.charge(self.heap[object].fields.len());
        let flag = &self.heap[object].list_flags[&name];
        // The functions that lead to the store may read the flag before it is set.
        if flag.callers.contains(&self.stack.last()?.call.function) {
            return None;
        }
        let holds_list = |&field: &Value| self.values.objects(field).any(|held| held == flag.list);
        if self.heap[object].fields.values().any(holds_list) { flag.value } else { None }
    }
}
