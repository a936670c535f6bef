//! Playheads that follow `gotoAndPlay` and `gotoAndStop`.
