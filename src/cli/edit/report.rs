//! An object before and after an edit.

use anyhow::Result;
use swfgeom::document::{EditReport, ObjectInfo};
use swfgeom::edit::{Action, Was};
use swfgeom::geom::{Bounds, Matrix};

use crate::cli::output::table::{Table, number};
use crate::cli::output::terminal::{self, BOLD};
use crate::cli::output::{Format, OutputArgs};

/// The value of [`Was::Alpha`] for a fully opaque object.
const OPAQUE: f64 = 256.0;

struct State {
    local: Matrix,
    world: Matrix,
    /// The stored box.
    bounds: Bounds,
    /// The box that pivots are on, which `--bounds` chooses.
    measured_bounds: Bounds,
    alpha: f64,
    /// The alpha of the most opaque child, if the edit fades the contents.
    contents_alpha: Option<f64>,
}

impl State {
    fn of_object(object: &ObjectInfo, measured_bounds: Bounds) -> Self {
        let bounds = object.bounds.and_then(Bounds::from_pixels).unwrap_or_default();
        Self {
            local: object.local,
            world: object.world,
            bounds,
            measured_bounds,
            alpha: object.alpha,
            contents_alpha: None,
        }
    }

    /// The matrix of a fill or a text is in no scene, so it has no box and no alpha of its own.
    fn of_matrix(matrix: Matrix) -> Self {
        Self {
            local: matrix,
            world: matrix,
            bounds: Bounds::EMPTY,
            measured_bounds: Bounds::EMPTY,
            alpha: 1.0,
            contents_alpha: None,
        }
    }
}

fn before_and_after(report: &EditReport) -> Option<[State; 2]> {
    if let (Some(before), Some(after)) = (&report.before, &report.after) {
        let mut before = State::of_object(before, report.box_before);
        let mut after = State::of_object(after, report.box_after);
        for change in report.plan.patch.changes.iter().filter(|change| change.contents) {
            if let (Some(Was::Alpha(old)), Action::Alpha(new)) = (change.was, change.action) {
                before.contents_alpha = Some(f64::from(old) / OPAQUE);
                after.contents_alpha = Some(new);
            }
        }
        return Some([before, after]);
    }
    let change = report.plan.patch.changes.first()?;
    let Some(Was::Matrix(before)) = change.was else { return None };
    let after = match change.action {
        Action::Set(matrix) => matrix.to_matrix(),
        Action::Transform(transform) => transform * before.to_matrix(),
        _ => return None,
    };
    Some([before.to_matrix(), after].map(State::of_matrix))
}

/// Prints the two states. If standard output carries a file, they go to standard error as a table.
pub fn print(report: &EditReport, args: OutputArgs, is_stdout_taken: bool) -> Result<()> {
    let states = before_and_after(report);
    let fades_contents = states.as_ref().is_some_and(|[before, _]| before.contents_alpha.is_some());
    let states = ["before", "after"].into_iter().zip(states.into_iter().flatten());
    let path = report.plan.path.to_string();
    let mut bytes = Vec::new();
    if args.format != Format::Table && !is_stdout_taken {
        let (encoder, mut output) = args.start();
        for (when, state) in states {
            encoder.row(&mut bytes, |row| {
                row.text("state", Some(when))
                    .path("path", &path)
                    .matrix("local", state.local)
                    .matrix("world", state.world)
                    .bounds("bounds", state.bounds)
                    .real("alpha", state.alpha)
                    .bounds("measured_bounds", state.measured_bounds);
                if let Some(alpha) = state.contents_alpha {
                    row.real("contents_alpha", alpha);
                }
            });
        }
        output.write(&bytes)?;
        return Ok(output.finish()?);
    }

    let heading = match report.plan.moment.as_ref().and_then(|moment| moment.frame.as_ref()) {
        Some(frame) => format!("{path} on frame {frame}"),
        None => path,
    };
    terminal::line(&mut bytes, BOLD, heading);
    // These edits move the box and leave the origin where it is, so x and y would not show them.
    let shows_corner = report.edit.contents || report.edit.text_box.is_some();
    let mut columns =
        vec!["", ">x", ">y", ">width", ">height", ">scale", ">rot", ">skew", ">alpha"];
    if shows_corner {
        columns.extend([">box left", ">box top"]);
    }
    if fades_contents {
        columns.push(">contents alpha");
    }
    let mut table = Table::new(&columns);
    for (when, state) in states {
        let mut cells = vec![when.to_string()];
        cells.extend(args.unit.show_placement(state.world, state.measured_bounds, 2));
        cells.push(number(state.alpha, 2));
        if shows_corner {
            match state.measured_bounds.at(0.0, 0.0) {
                Some(corner) => {
                    cells.extend([corner.x, corner.y].map(|edge| number(args.unit.of(edge), 2)))
                }
                None => cells.extend(["-".into(), "-".into()]),
            }
        }
        if let Some(alpha) = state.contents_alpha {
            cells.push(number(alpha, 2));
        }
        table.push(cells);
    }
    table.write(&mut bytes);
    if is_stdout_taken {
        terminal::aside(&bytes);
    } else {
        terminal::print(&bytes)?;
    }
    Ok(())
}
