//! Filters, colour transforms of buttons, and opaque backgrounds.
