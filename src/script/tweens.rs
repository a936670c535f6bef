//! Recognising calls of tween libraries by their form.
//!
//! A tween assigns its property much later and by a computed name, so its code is not followed. Its
//! clip is the receiver or an argument. After the clip comes either the name of a property followed
//! by values, or an object literal with the final values.

use super::analyzer::Analyzer;
use super::findings::Effect;
use super::heap::Kind;
use super::property::Property;
use super::values::ObjectId;
use crate::format::actionscript::instruction::Value;
use crate::format::actionscript::names::Name;

/// The clip is one of this many first arguments.
const MAX_CLIP_POSITION: usize = 2;
/// Its literals are among this many arguments after it.
const MAX_LITERAL_DISTANCE: usize = 3;
/// The player's own methods whose arguments look like those of a tween.
const NOT_TWEENS: [Name; 5] =
    [Name::ATTACH_MOVIE, Name::DUPLICATE_MOVIE_CLIP, Name::WATCH, Name::ADD_PROPERTY, Name::PUSH];

impl Analyzer<'_> {
    /// Records the writes of a call if it is a tween, and returns whether it is.
    pub fn log_tween(
        &mut self,
        receiver: Value,
        method: Option<Name>,
        arguments: &[Value],
    ) -> bool {
        if arguments.len() < 2 || method.is_some_and(|method| NOT_TWEENS.contains(&method)) {
            return false;
        }
        let position =
            arguments.iter().take(MAX_CLIP_POSITION).position(|&value| self.has_clip(value));
        let (target, rest) = match position {
            Some(position) => (arguments[position], &arguments[position + 1..]),
            None if self.has_clip(receiver) => (receiver, arguments),
            None => return false,
        };
        // A clip's own method with such arguments is more likely about one of its children.
        if position.is_none() && self.is_own_method(receiver, method) {
            return false;
        }
        let goals =
            self.named_goal(rest).map_or_else(|| self.literal_goals(rest), |goal| vec![goal]);
        // A tween from the given values ends at the current ones.
        let name = method.map_or("", |method| self.program.names.text(method));
        let returns = name == "from" || name.ends_with("From");
        for clip in self.values.objects(target) {
            if self.heap.clip(clip).is_none() || !self.charge(goals.len()) {
                continue;
            }
            for &(property, goal) in &goals {
                // A string such as "+=10" is relative.
                if returns || matches!(goal, Value::Text(_)) {
                    self.log_write(clip, property, Effect::Adjusts, None);
                } else {
                    self.log_assignment(clip, property, goal);
                }
            }
        }
        !goals.is_empty()
    }

    fn is_own_method(&self, receiver: Value, method: Option<Name>) -> bool {
        let holder = |object| self.holder(object, method?);
        self.values.objects(receiver).filter_map(holder).any(|holder| !self.is_built_in(holder))
    }

    /// Reads arguments such as `"_x", easing, begin, finish, duration` or `"_x", finish, duration`.
    fn named_goal(&mut self, arguments: &[Value]) -> Option<(Property, Value)> {
        let (&Value::Text(name), values) = arguments.split_first()? else { return None };
        let property = self.property(name)?;
        let is_number = |value: Value| value.as_number().is_some();
        let goal = match *values {
            [] => return None,
            [easing, _begin, finish, _duration, ..] if !is_number(easing) => finish,
            [finish] => finish,
            _ => self.values.computed_from(values),
        };
        Some((property, goal))
    }

    /// Reads the last literal that names display properties.
    fn literal_goals(&self, arguments: &[Value]) -> Vec<(Property, Value)> {
        let candidates = arguments.iter().take(MAX_LITERAL_DISTANCE).rev();
        let literals = candidates.flat_map(|&argument| self.values.objects(argument));
        literals
            .map(|literal| self.goals_of(literal))
            .find(|goals| !goals.is_empty())
            .unwrap_or_default()
    }

    fn goals_of(&self, literal: ObjectId) -> Vec<(Property, Value)> {
        let mut goals = Vec::new();
        if matches!(self.heap[literal].kind, Kind::Literal) {
            // The built-in names sort first, and this is the last that can be a property.
            for (&name, &value) in self.heap[literal].fields.range(..=Name::AUTO_ALPHA) {
                if name == Name::AUTO_ALPHA {
                    goals.extend([(Property::Alpha, value), (Property::Visible, value)]);
                } else if let Some(property) = self.property(name) {
                    goals.push((property, value));
                }
            }
        }
        goals
    }
}
