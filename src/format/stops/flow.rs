//! Following the control flow of a frame script, in either version of ActionScript.

/// What an instruction does to the playhead or to the control flow. Targets are code offsets.
#[derive(Clone, Copy)]
pub(super) enum Flow {
    Stop,
    Play,
    /// The playhead moves, so a later `stop()` stops on some other frame.
    Goto,
    /// The instructions before the target may not run, or may act on another clip.
    MaySkip(usize),
    Jump(usize),
    Return,
    Other,
}

/// The state in which a script leaves its timeline.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Playback {
    /// The timeline stays on the script's frame.
    Stopped,
    /// The timeline plays on, or has gone to another frame.
    Moving,
}

/// Returns the state that a script's unconditional instructions leave the timeline in, or `None` if
/// they do not touch the playhead. Each instruction comes with its offset.
pub(super) fn final_playback(script: impl IntoIterator<Item = (usize, Flow)>) -> Option<Playback> {
    let mut conditional_until = 0;
    let mut skipped_until = 0;
    let mut has_left_frame = false;
    let mut playback = None;
    for (offset, flow) in script {
        let is_unconditional = offset >= conditional_until;
        if is_unconditional && offset < skipped_until {
            continue;
        }
        match flow {
            Flow::Stop if is_unconditional && !has_left_frame => playback = Some(Playback::Stopped),
            Flow::Play if is_unconditional => playback = Some(Playback::Moving),
            Flow::Goto if is_unconditional => {
                playback = Some(Playback::Moving);
                has_left_frame = true;
            }
            Flow::Jump(target) if is_unconditional => skipped_until = target,
            Flow::MaySkip(target) | Flow::Jump(target) => {
                conditional_until = conditional_until.max(target);
            }
            Flow::Return => break,
            _ => {}
        }
    }
    playback
}
