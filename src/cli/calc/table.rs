//! Prints the answer of `calc` as a table.

use swfgeom::format::MatrixRecord;
use swfgeom::geom::space::Matrix3D;
use swfgeom::geom::{Engine, Matrix, Quantity, RotateScaleRotate};

use super::{Answer, Calc, Flat, translation_in_unit};
use crate::cli::output::Unit;
use crate::cli::output::table::{Table, number};

/// An error up to this size can come from the rounding of typed or stored numbers.
const MAX_ROUNDING_ERROR: f64 = 1e-3;
/// An error below this size comes from `f64` arithmetic, and prints as 0.
const MIN_PRINTED_ERROR: f64 = 1e-12;

/// A table with a label and a value in each row.
struct Report {
    table: Table,
    unit: Unit,
}

pub(super) fn text(calc: &Calc, answer: &Answer) -> Vec<u8> {
    let mut report = Report { table: Table::new(&["", ""]), unit: calc.output.unit };
    match &answer.flat {
        Some(flat) => report.push_2d(flat, calc),
        None => report.push_3d(answer.matrix3d),
    }
    for point in &answer.points {
        let input = report.lengths(&point.input);
        let output = report.lengths(&point.output);
        report.push("point", format!("{input} -> {output}"));
    }
    let mut bytes = Vec::new();
    report.table.write(&mut bytes);
    if let Some(Flat { record: Ok(record), .. }) = &answer.flat {
        bytes.push(b'\n');
        bit_fields(record).write(&mut bytes);
    }
    bytes
}

fn format_list(numbers: impl IntoIterator<Item = f64>) -> String {
    numbers.into_iter().map(|value| number(value, 5)).collect::<Vec<_>>().join(", ")
}

fn format_error(error: f64) -> String {
    match error {
        ..MIN_PRINTED_ERROR => "0".into(),
        ..MAX_ROUNDING_ERROR => format!("{error:.1e}"),
        _ => number(error, 4),
    }
}

impl Report {
    fn push(&mut self, label: &str, text: impl Into<String>) {
        self.table.push([label.into(), text.into()]);
    }

    /// Formats lengths that are in pixels, in the unit of the output.
    fn lengths(&self, pixels: &[f64]) -> String {
        format_list(pixels.iter().map(|&length| self.unit.of(length)))
    }

    fn terms(&self, Matrix { a, b, c, d, tx, ty }: Matrix) -> String {
        format_list([a, b, c, d, self.unit.of(tx), self.unit.of(ty)])
    }

    fn push_2d(&mut self, &Flat { matrix, record, parts, residual }: &Flat, calc: &Calc) {
        let direction = if calc.ccw { "counter-clockwise" } else { "clockwise" };
        self.push("matrix", self.terms(matrix));
        self.push("scale", format_list([parts.scale.x, parts.scale.y]));
        self.push(
            "rotation",
            format!("{} degrees {direction}", number(parts.rotation.degrees(), 4)),
        );
        match residual {
            None => self.push("skew", format!("{} degrees", number(parts.skew.degrees(), 4))),
            Some(error @ ..MAX_ROUNDING_ERROR) => self.push("residual", format_error(error)),
            Some(error) => self.push(
                "residual",
                format!("{}: the known value is wrong, or there is a skew", format_error(error)),
            ),
        }
        self.push(
            "inverse",
            matrix
                .inverse()
                .map_or("none: the matrix is singular".into(), |inverse| self.terms(inverse)),
        );
        if let Some(engine) = calc.engine {
            self.push_pose(engine, matrix);
        }
        let record = match record {
            Ok(record) => record,
            Err(error) => return self.push("record", format!("none: {error}")),
        };
        let stored = record.matrix().to_matrix();
        let factor_error = format_error(stored.factor_distance(matrix));
        let position_error = format_error((stored.translation() - matrix.translation()).length());
        self.push("stored", format_list(record.matrix().to_raw().map(f64::from)));
        self.push(
            "loses",
            format!("{factor_error} in a factor, {position_error} px in the position"),
        );
        let bytes: Vec<_> = record.to_bytes().iter().map(|byte| format!("{byte:02x}")).collect();
        self.push("record", bytes.join(" "));
    }

    fn push_pose(&mut self, engine: Engine, matrix: Matrix) {
        let pose = engine.pose(matrix);
        for (index, property) in pose.properties().enumerate() {
            let label = if index == 0 { engine.name() } else { "" };
            let value = match property.quantity {
                Quantity::Pixels => number(self.unit.of(property.value), 5),
                Quantity::Percent => format!("{}%", number(property.value, 3)),
                Quantity::Degrees => format!("{} degrees", number(property.value, 4)),
                Quantity::Radians => format!("{} rad", number(property.value, 5)),
                _ => number(property.value, 5),
            };
            self.push(label, format!("{} = {value}", property.name));
        }
        if pose.get("child_rotation").is_some() {
            let RotateScaleRotate { outer, scale, inner, .. } =
                RotateScaleRotate::from_matrix(matrix);
            let [outer, inner] = [outer, inner].map(|angle| number(angle.degrees(), 4));
            self.push(
                "",
                format!(
                    "with y down: rotate({outer}) scale({}) rotate({inner})",
                    format_list([scale.x, scale.y])
                ),
            );
        }
        let warning = if pose.residual() < MAX_ROUNDING_ERROR {
            ""
        } else {
            ": these properties cannot express this matrix"
        };
        self.push("", format!("off by {}{warning}", format_error(pose.residual())));
    }

    fn push_3d(&mut self, matrix: Matrix3D) {
        let matrix = translation_in_unit(matrix, self.unit);
        for (label, row) in ["matrix3d", "", "", ""].into_iter().zip(matrix.transpose().columns) {
            self.push(label, row.map(|term| format!("{:>10}", number(term, 5))).join(" "));
        }
        self.push("determinant", number(matrix.determinant(), 5));
        if let Some(parts) = matrix.decompose() {
            self.push("scale", format_list(parts.scale.to_array()));
            let angles = format_list(parts.rotation.to_euler().map(|angle| angle.degrees()));
            self.push("rotation", format!("{angles} degrees about x, then y, then z"));
        }
        self.push("record", "none: the matrix is 3D; --flatten drops its depth and perspective");
    }
}

/// Lists the bit fields of a MATRIX record.
fn bit_fields(record: &MatrixRecord) -> Table {
    let mut table = Table::new(&["field", ">width", ">value", "bits"]);
    for field in record.fields() {
        let bits =
            (0..field.width).rev().map(|bit| if field.value >> bit & 1 == 0 { '0' } else { '1' });
        table.push([
            field.name.into(),
            field.width.to_string(),
            field.value.to_string(),
            bits.collect(),
        ]);
    }
    table
}
