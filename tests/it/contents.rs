//! Changing the contents of a clip, and the box of a text field.
