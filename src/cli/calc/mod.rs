//! `swfgeom calc`: the matrix calculator.

mod table;

use anyhow::{Context, Result, ensure};
use serde_json::{Map, Value};
use swfgeom::format::MatrixRecord;
use swfgeom::geom::space::{Matrix3D, Vec3};
use swfgeom::geom::{
    Angle, Decomposed, Engine, Matrix, OutOfRange, Pose, Property, Quantity, Vec2,
};
use swfgeom::notation::Notation;

use super::output::rows::{Row, hex};
use super::output::{Format, OutputArgs, Unit, terminal};
use super::values;

/// Build, combine, invert, decompose, encode and decode matrices
///
/// EXPR is a CSS transform list, whose rightmost function applies first. The functions are
/// translate, scale, rotate, skew and matrix, with their X, Y, Z and 3d forms, and perspective.
/// You can also write record(HEX) for the bytes of a MATRIX record, inverse(EXPR), or 6 or 16
/// numbers in square brackets. A number may have one of the units px, tw, deg, rad, grad, turn or %.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  swfgeom calc \"translate(100, 50) rotate(30) scale(2, 3)\"
  swfgeom calc \"record(0c a0 00)\" --point \"10,0\"
  swfgeom calc \"matrix(1, 0, 0.5, 1, 0, 0)\" --for unity
  swfgeom calc \"matrix(1.732, 1, -1.5, 2.598, 0, 0)\" --known-scale \"2,3\"")]
pub struct Calc {
    /// The matrix, as a transform list
    #[arg(required = true, value_name = "EXPR")]
    expression: Vec<String>,
    /// Transform this point by the matrix (may be repeated)
    #[arg(long = "point", value_name = "X,Y[,Z]", allow_hyphen_values = true)]
    points: Vec<String>,
    /// Also show the matrix as this engine's transform properties
    #[arg(long = "for", value_name = "ENGINE", value_parser = values::engine())]
    engine: Option<Engine>,
    /// Read and print angles in the plane counter-clockwise
    #[arg(long)]
    ccw: bool,
    /// Solve for the angle, given the scale
    #[arg(long, value_name = "SX,SY", allow_hyphen_values = true, value_parser = values::scale)]
    known_scale: Option<Vec2>,
    /// Solve for the scale, given the angle
    #[arg(long, value_name = "A", allow_hyphen_values = true, conflicts_with = "known_scale")]
    known_angle: Option<String>,
    /// Drop depth and perspective from a 3D matrix
    #[arg(long)]
    flatten: bool,
    #[command(flatten)]
    output: OutputArgs,
}

/// Everything that `calc` prints.
struct Answer {
    matrix3d: Matrix3D,
    /// The 2D results, or `None` if the matrix moves points out of the plane.
    flat: Option<Flat>,
    points: Vec<MappedPoint>,
}

/// The results that only a 2D matrix has.
struct Flat {
    matrix: Matrix,
    record: Result<MatrixRecord, OutOfRange>,
    /// The decomposition. Its angles are counter-clockwise if `--ccw` is given.
    parts: Decomposed,
    /// The error that `--known-scale` or `--known-angle` leaves.
    residual: Option<f64>,
}

/// A `--point` before and after the transform, as two or three coordinates in pixels.
struct MappedPoint {
    input: Vec<f64>,
    output: Vec<f64>,
}

impl Calc {
    pub fn run(&self) -> Result<()> {
        let answer = self.answer()?;
        match self.output.format {
            Format::Table => terminal::print(&table::text(self, &answer))?,
            _ => self.output.print_one(|row| self.fields(&answer, row))?,
        }
        Ok(())
    }

    fn answer(&self) -> Result<Answer> {
        let notation = self.output.unit.notation().with_counter_clockwise(self.ccw);
        let expression = self.expression.join(" ");
        let mut matrix3d = notation.matrix3d(&expression)?;
        if self.flatten {
            matrix3d = matrix3d.flatten().into();
        }
        let flat =
            matrix3d.to_2d().map(|matrix| self.flat(matrix, notation, &expression)).transpose()?;
        let needs_plane =
            self.known_scale.is_some() || self.known_angle.is_some() || self.engine.is_some();
        ensure!(
            flat.is_some() || !needs_plane,
            "this option needs a 2D matrix; add --flatten to drop depth and perspective"
        );
        let mut points = Vec::new();
        for text in &self.points {
            let input = notation.lengths(text, &[2, 3]).context("--point")?;
            let z = input.get(2).copied().unwrap_or(0.0);
            let mut output = matrix3d.project(Vec3::new(input[0], input[1], z)).to_array().to_vec();
            if flat.is_some() {
                output.truncate(input.len());
            }
            points.push(MappedPoint { input, output });
        }
        Ok(Answer { matrix3d, flat, points })
    }

    fn flat(&self, matrix: Matrix, notation: Notation, expression: &str) -> Result<Flat> {
        let mut parts = matrix.decompose();
        let mut residual = None;
        if let Some(scale) = self.known_scale {
            let angle = matrix
                .recover_angle(scale)
                .context("the angle cannot be found when the scale is zero on both axes")?;
            parts = Decomposed { scale, rotation: angle.value, skew: Angle::ZERO, ..parts };
            residual = Some(angle.residual);
        } else if let Some(text) = &self.known_angle {
            let rotation = notation.angles(text, &[1]).context("--known-angle")?[0];
            let scale = matrix.recover_scale(rotation);
            parts = Decomposed { scale: scale.value, rotation, skew: Angle::ZERO, ..parts };
            residual = Some(scale.residual);
        }
        let for_display = |angle: Angle| if self.ccw { -angle } else { angle }.wrapped();
        parts.rotation = for_display(parts.rotation);
        parts.skew = for_display(parts.skew);

        // A pasted record keeps its own bit widths, even if a shorter encoding exists.
        let record = match Notation::record(expression) {
            Some(record) => Ok(record),
            None => matrix.to_stored().and_then(MatrixRecord::new),
        };
        Ok(Flat { matrix, record, parts, residual })
    }

    /// Writes the answer as the fields of a machine-readable row.
    fn fields(&self, Answer { matrix3d, flat, points }: &Answer, row: &mut Row<'_>) {
        let unit = self.output.unit;
        let flat = flat.as_ref();
        let matrix = flat.map(|flat| flat.matrix);
        let parts = flat.map(|flat| flat.parts);
        let record = flat.and_then(|flat| flat.record.ok());
        // Adding zero makes a negative zero positive.
        let terms = translation_in_unit(*matrix3d, unit).to_array().map(|term| term + 0.0);
        let coordinates = |point: &MappedPoint| {
            Value::from_iter(point.output.iter().map(|&length| unit.of(length) + 0.0))
        };
        row.matrix("matrix", matrix)
            .text("record", record.map(|record| hex(&record.to_bytes())).as_deref())
            .raw_matrix("raw", record.map(|record| record.matrix().to_raw()))
            .real("scale_x", parts.map(|parts| parts.scale.x))
            .real("scale_y", parts.map(|parts| parts.scale.y))
            .real("rotation", parts.map(|parts| parts.rotation.degrees()))
            .real("skew", parts.map(|parts| parts.skew.degrees()))
            .real("determinant", matrix.map_or(matrix3d.determinant(), Matrix::determinant))
            .matrix("inverse", matrix.and_then(Matrix::inverse))
            .value("matrix3d", terms.as_slice())
            .value("points", Value::from_iter(points.iter().map(coordinates)));
        if let Some(residual) = flat.and_then(|flat| flat.residual) {
            row.real("residual", residual);
        }
        if let Some(engine) = self.engine
            && let Some(matrix) = matrix
        {
            row.value(engine.name(), pose_fields(engine.pose(matrix), unit));
        }
    }
}

/// Converts the translation of a matrix from pixels to the unit of the output.
fn translation_in_unit(mut matrix: Matrix3D, unit: Unit) -> Matrix3D {
    let [x, y, z, w] = matrix.columns[3];
    matrix.columns[3] = [unit.of(x), unit.of(y), unit.of(z), w];
    matrix
}

/// Returns an engine's properties and their residual, as a JSON object.
fn pose_fields(pose: Pose, unit: Unit) -> Map<String, Value> {
    let mut fields = Map::new();
    for Property { name, value, quantity, .. } in pose.properties() {
        let value = if quantity == Quantity::Pixels { unit.of(value) } else { value };
        fields.insert(name.into(), value.into());
    }
    fields.insert("residual".into(), pose.residual().into());
    fields
}
