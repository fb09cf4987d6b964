//! What follows from the parts: verdicts, loads, inertia and sensitivity.

use super::{RotorReport, verdict};
use crate::exact::{Field, Zero};
use crate::poly::{Expr, Formula};
use crate::render::{Document, Table, Text, quantity, text};
use crate::rotor::study::{Design, Figure};
use crate::units::{Dimension, Units};

const BALANCE: [&str; 3] = ["balanced", "NOT balanced", "depends on the symbols"];

impl RotorReport<'_> {
    pub(super) fn verdicts(&self, design: &Design) -> Document {
        let mut table = Table::default();
        table.row([text!["static"], verdict(design.totals.is_statically_balanced(), BALANCE)]);
        table.row([text!["dynamic"], verdict(design.totals.is_dynamically_balanced(), BALANCE)]);
        let form = if design.unbalance.angle.is_some() { "" } else { "(x, y) = " };
        let couple_form = if design.couple.angle.is_some() { "" } else { "(x, y) = " };
        let mut document = Document::new();
        document
            .table(table)
            .paragraph("Unbalance Σ m·r, couple Σ m·r·z, and resultant force without gravity:");
        document.equations([
            text!["unbalance: ", form, self.vector(&design.unbalance, Dimension::FIRST_MOMENT)],
            text!["couple: ", couple_form, self.vector(&design.couple, Dimension::INERTIA)],
            text!["resultant", self.equals(&design.resultant, Dimension::FORCE)],
        ]);
        document
    }

    pub(super) fn loads(&self, design: &Design) -> Document {
        let (forces, mut document) = (&design.forces, Document::new());
        let has_weight = forces.gravity_torque.is_some();
        let has_thrust = self.study.gravity.as_ref().is_some_and(|[_, _, z]| !z.is_zero());
        let has_torque = has_weight || !self.study.acceleration.is_zero();
        if forces.bearings.is_empty() && !has_thrust && !has_torque {
            return document;
        }
        document.heading("Loads");
        // In SI, so that a value that was read in other units than meant stands out.
        let in_si = |value: &Expr, dimension| quantity(value, dimension, &Units::default());
        if let Some(gravity) = &self.study.gravity {
            let parts = gravity.iter().map(|part| in_si(part, Dimension::ACCELERATION));
            document.paragraph(text![
                "Gravity is (",
                Text::join(parts, ", "),
                ") in the fixed frame."
            ]);
        }
        if !self.study.acceleration.is_zero() {
            let acceleration = in_si(&self.study.acceleration, Dimension::ANGULAR_ACCELERATION);
            document.paragraph(text!["The angular acceleration is ", acceleration, "."]);
        }
        let position = || {
            text![
                "with the rotor at ",
                quantity(&self.study.position, Dimension::ANGLE, self.units)
            ]
        };
        for bearing in &forces.bearings {
            let force = |vector| self.vector(vector, Dimension::FORCE);
            let mut lines = vec![text!["turning with the rotor: ", force(&bearing.turning)]];
            if has_weight {
                lines.push(text!["weight, in the fixed frame: ", force(&bearing.weight)]);
                lines.push(text!["both, ", position(), ": ", force(&bearing.total)]);
                lines.extend(
                    bearing.peak().map(|peak| {
                        text!["greatest in a turn: ", self.show(&peak, Dimension::FORCE)]
                    }),
                );
            }
            document
                .paragraph(text!["Force on the bearing at z = ", self.length(&bearing.height), ":"])
                .equations(lines);
        }
        if has_thrust {
            document.paragraph(text![
                "Thrust on the bearings along +z",
                self.equals(&forces.thrust, Dimension::FORCE)
            ]);
        }
        if has_torque {
            let when = if has_weight { text![", ", position()] } else { Text::default() };
            let mut lines = vec![text!["torque", self.equals(&forces.torque, Dimension::TORQUE)]];
            let swing =
                |size| text!["amplitude of gravity's part", self.equals(size, Dimension::TORQUE)];
            lines.extend(forces.gravity_torque.as_ref().map(swing));
            document
                .paragraph(text!["Torque of the drive on the rotor", when, ":"])
                .equations(lines);
        }
        document
    }

    pub(super) fn inertia(&self, design: &Design) -> Document {
        let mass = &design.mass;
        let mut lines = vec![text!["mass", self.equals(&mass.mass, Dimension::MASS)]];
        lines.extend(mass.centre.as_ref().map(|(across, z)| {
            let name = if across.angle.is_some() { "r: " } else { "(x, y) = " };
            text![
                "centre of mass: z",
                self.equals(z, Dimension::LENGTH),
                ", ",
                name,
                self.vector(across, Dimension::LENGTH)
            ]
        }));
        let entries =
            ["I_xx", "I_yy", "I_zz", "I_xy", "I_xz", "I_yz"].into_iter().zip(&mass.tensor);
        lines.extend(entries.map(|(name, entry)| {
            text![Formula::symbol(name), self.equals(entry, Dimension::INERTIA)]
        }));
        let mut document = Document::new();
        document.heading("Inertia about the origin").equations(lines);
        document
    }

    pub(super) fn sensitivity(&self, design: &Design) -> Document {
        let mut document = Document::new();
        if design.sensitivity.is_empty() {
            return document;
        }
        let is_balanced = design.unbalance.components.is_zero();
        document.heading("Sensitivity of the resultant").paragraph(if is_balanced {
            "At balance the resultant has no derivative. Its slope is + to the right and − to the left."
        } else {
            "A balance point is where one part's centre of mass gives static balance with the others left alone."
        });
        let sign = if is_balanced { "±" } else { "" };
        let is_symbolic = design
            .sensitivity
            .iter()
            .flat_map(|part| &part.slopes)
            .any(|slope| slope.formula().is_some());
        let dimensions = [Dimension::MASS, Dimension::LENGTH, Dimension::ANGLE];
        let units = dimensions.map(|dimension| self.units.bare(dimension));
        let heading = |k: usize| {
            let unit = units[k].as_ref().map_or("rad".to_owned(), |unit| unit.symbol());
            format!("{} (N/{unit})", ["mass", "radius", "angle"][k])
        };
        let last = (!is_balanced).then(|| "balance point".to_owned());
        let mut table = Table::new(
            ["part".to_owned(), heading(0), heading(1), heading(2)].into_iter().chain(last),
        );
        for (index, part) in design.sensitivity.iter().enumerate() {
            let point = part.balance_point.as_ref().filter(|_| !is_balanced);
            let point = point.map(|point| self.vector(point, Dimension::LENGTH));
            if is_symbolic {
                let slopes =
                    ["∂F/∂m", "∂F/∂r", "∂F/∂φ"].into_iter().zip(&part.slopes).zip(dimensions);
                let slopes = slopes.map(|((name, slope), by)| {
                    text![name, " = ", sign, self.show(slope, Dimension::FORCE / by)]
                });
                let point = point.map(|point| text!["balance point: ", point]);
                document
                    .paragraph(format!("Part {}:", self.study.name(index)))
                    .equations(slopes.chain(point));
            } else {
                let scales = units
                    .each_ref()
                    .map(|unit| unit.as_ref().map_or(Expr::from(1), |unit| unit.scale()));
                let slopes = part
                    .slopes
                    .iter()
                    .zip(scales)
                    .map(|(slope, scale)| text![sign, brief(&slope.times(&scale))]);
                table.row([self.study.name(index).into()].into_iter().chain(slopes).chain(point));
            }
        }
        if !is_symbolic {
            document.table(table);
        }
        document
    }
}

/// A bare number for a table: its decimals, with no formula beside them.
pub(super) fn brief(figure: &Figure) -> Text {
    let is_decimal =
        |value: &Expr| value.as_rational().is_some_and(|value| value.to_decimal().is_some());
    match figure {
        Figure::Exact(value) if !is_decimal(value) => {
            brief(&Figure::Rounded(value.approximate().unwrap_or(f64::NAN)))
        }
        _ => quantity(figure, Dimension::NONE, &Units::default()),
    }
}
