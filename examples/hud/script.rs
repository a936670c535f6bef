//! Assembles the HUD's ActionScript.

use swf::avm1::types::{Action, Push, Value};
use swf::avm1::write::Writer;

const SWF_VERSION: u8 = 8;

/// Returns the bytecode of `this.NAME._x = X; this.NAME._y = Y;`.
pub fn set_position(name: &str, x: i32, y: i32) -> Vec<u8> {
    let push = |values| Action::Push(Push { values });
    let mut actions = Vec::new();
    for (property, value) in [("_x", x), ("_y", y)] {
        actions.extend([
            push(vec![Value::Str("this".into())]),
            Action::GetVariable,
            push(vec![Value::Str(name.into())]),
            Action::GetMember,
            push(vec![Value::Str(property.into()), Value::Int(value)]),
            Action::SetMember,
        ]);
    }
    actions.push(Action::End);

    let mut bytecode = Vec::new();
    let mut writer = Writer::new(&mut bytecode, SWF_VERSION);
    for action in &actions {
        writer.write_action(action).expect("writing to memory");
    }
    bytecode
}
