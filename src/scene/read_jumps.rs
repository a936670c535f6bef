//! Turning the actions of a timeline's frames into stops and jumps.

use std::collections::{HashMap, HashSet};

use super::Timeline;
use super::jump::{FrameScripts, Jump};
use crate::format::frame_action::{Destination, FrameAction};

impl FrameScripts {
    /// Reads the scripts of a timeline, and resolves the labels that they go to.
    pub fn read(timeline: Timeline<'_>) -> Self {
        let mut actions = frame_actions(timeline);
        actions.retain(|action| (1..=timeline.frames()).contains(&action.frame));
        let is_actionscript3 = timeline.symbol.file().is_actionscript3();
        let mut labels = None;
        let mut stops = Vec::new();
        let mut jumps = Vec::new();
        for FrameAction { frame, goto, plays } in actions {
            let wanted = match goto {
                None if !plays => {
                    stops.push(frame);
                    continue;
                }
                None => frame,
                Some(Destination::Frame(number)) => number.max(1),
                Some(Destination::Label(label)) => {
                    let labels = labels.get_or_insert_with(|| LabelIndex::new(timeline));
                    match labels.frame_of(&label) {
                        Some(number) => number,
                        // The player ignores a goto to a missing label, so it does not stop either. Only
                        // the Play action that is the second half of a `gotoAndPlay` still has an effect.
                        None if plays => frame,
                        None => continue,
                    }
                }
            };
            let to = wanted.min(timeline.frames());
            let runs_script = to != frame && (to == wanted || is_actionscript3);
            jumps.push(Jump { frame, to, plays, runs_script });
        }

        // A playhead that arrives by playing is not affected by `play()`.
        let destinations: HashSet<u32> =
            jumps.iter().filter(|jump| jump.runs_script).map(|jump| jump.to).collect();
        jumps
            .retain(|jump| jump.to != jump.frame || !jump.plays || destinations.contains(&jump.to));
        Self { stops, jumps }
    }
}

fn frame_actions(timeline: Timeline<'_>) -> Vec<FrameAction> {
    let symbol = timeline.symbol;
    let file = symbol.file();
    if !file.is_actionscript3() {
        file.movie.frame_actions(symbol.data.tags.running)
    } else if let Some(class) = symbol.class_name() {
        file.class_frame_actions(class.bytes(), timeline.frames())
    } else {
        Vec::new()
    }
}

/// The frame of each label, so that many jumps do not each search many labels.
struct LabelIndex {
    frames: HashMap<String, u32>,
    /// Labels are case-sensitive in ActionScript 3 only.
    ignores_case: bool,
}

impl LabelIndex {
    fn new(timeline: Timeline<'_>) -> Self {
        let ignores_case = !timeline.symbol.file().is_actionscript3();
        let mut index = Self { frames: HashMap::new(), ignores_case };
        for label in timeline.labels() {
            // If a name is repeated, the first label counts.
            index.frames.entry(index.key(&label.name.decode())).or_insert(label.frame);
        }
        index
    }

    fn key(&self, label: &str) -> String {
        if self.ignores_case { label.to_ascii_lowercase() } else { label.into() }
    }

    fn frame_of(&self, label: &str) -> Option<u32> {
        self.frames.get(&self.key(label)).copied()
    }
}
