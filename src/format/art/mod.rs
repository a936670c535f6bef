//! The tags that hold art: shapes, text, fonts and bitmaps.
