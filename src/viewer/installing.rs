//! What the standalone page tells a player about the patches that were dropped on it.

use super::scripted;
use crate::edit::{self, Patch, Problem, Warning};
use crate::{Error, scene};

/// The messages of some warnings, without the flags of the command line.
pub fn warning_messages(warnings: &[Warning]) -> Vec<String> {
    scripted::messages(warnings)
}

/// Explains why patches cannot be applied, if some of their changes were refused.
///
/// The first line is a sentence for the player. The other lines are the details, with each cause
/// once.
pub fn explain_refusal(error: &Error, patches: &[Patch]) -> Option<String> {
    let Error::Edit(edit::Error::Rejected(problems)) = error else { return None };
    let first = problems.first()?;
    let name = first.patch.as_deref().unwrap_or("The patch");
    let patch = patches.iter().find(|patch| patch.name == first.patch)?;
    let missing_count = problems
        .iter()
        .filter(|problem| problem.patch == first.patch && missing_part(problem).is_some())
        .count();
    // A change to the stage suits every movie, so it says nothing about which one was meant.
    let object_change_count = patch
        .changes
        .iter()
        .filter(|change| !matches!(change.action, edit::Action::Stage(_)))
        .count();

    let mut lines = vec![if let edit::Error::Conflict { other, .. } = &first.error {
        format!(
            "{name} and {other} change the same part. To add them up, drop one and then the other."
        )
    } else if missing_count > 0 && missing_count >= object_change_count {
        format!("{name} was made for another movie.")
    } else {
        format!("{name} was made for another movie, or for another version of this one.")
    }];
    let mut seen = std::collections::HashSet::new();
    for problem in problems {
        let cause = missing_part(problem).unwrap_or_else(|| problem.error.to_string());
        if seen.insert((&problem.patch, cause.clone())) {
            let patch = problem.patch.as_ref().map(|name| format!("{name}: ")).unwrap_or_default();
            let line = problem.line.map(|line| format!("line {line}: ")).unwrap_or_default();
            lines.push(format!("{patch}{line}{cause}"));
        }
    }
    Some(lines.join("\n"))
}

/// Says what the movie lacks, if that is the problem. Similar names are no help to a player.
fn missing_part(problem: &Problem) -> Option<String> {
    match &problem.error {
        edit::Error::Scene(scene::Error::UnknownObject { path, .. }) => {
            Some(format!("there is no object `{path}`"))
        }
        edit::Error::Scene(scene::Error::UnknownSymbol { symbol, .. }) => {
            Some(format!("there is no symbol `{symbol}`"))
        }
        _ => None,
    }
}
