//! What follows from the parts: verdicts, loads, inertia and sensitivity.

use super::numbers::{brief, verdict};
use crate::exact::Zero;
use crate::poly::{Expr, Formula};
use crate::render::{Document, Table};
use crate::study::{RotorAnalysis, RotorVector, Sensitivity};
use crate::units::{Dimension, Units};
use crate::words::{Text, quantity, text};

const BALANCE: [&str; 3] = ["balanced", "NOT balanced", "depends on the symbols"];

impl RotorAnalysis {
    pub(super) fn verdicts(&self) -> Option<Document> {
        let mut table = Table::default();
        table.row([text!["static"], verdict(self.balanced.r#static, BALANCE)]);
        table.row([text!["dynamic"], verdict(self.balanced.dynamic, BALANCE)]);
        let vector = |vector: &RotorVector, dimension| {
            let form = if vector.angle_deg.value().is_some() { "" } else { "(x, y) = " };
            text![form, self.vector(vector, dimension)]
        };
        let mut document = Document::new();
        document.table(table);
        if self.trials.is_some() {
            document.paragraph(
                "These verdicts cover the listed parts only, not what the trial runs measure.",
            );
        }
        document.paragraph("Unbalance Σ m·r, couple Σ m·r·z, and resultant force without gravity:");
        document.equations([
            text!["unbalance: ", vector(self.unbalance.as_ref()?, Dimension::FIRST_MOMENT)],
            text!["couple: ", vector(self.couple.as_ref()?, Dimension::INERTIA)],
            text!["resultant", self.equals(self.resultant.as_ref()?, Dimension::FORCE)],
        ]);
        Some(document)
    }

    pub(super) fn loads(&self) -> Option<Document> {
        let (torque, thrust) = self.drive_torque.as_ref().zip(self.thrust.as_ref())?;
        let (setup, has_weight) = (&self.setup, self.gravity_torque.is_some());
        let has_thrust = setup.gravity.as_ref().is_some_and(|[_, _, z]| !z.is_zero());
        let has_torque = has_weight || !setup.acceleration.is_zero();
        if self.bearings.is_empty() && !has_thrust && !has_torque {
            return None;
        }
        let mut document = Document::new();
        document.heading("Loads");
        // In SI, so that a value that was read in other units than meant stands out.
        let in_si = |value: &Expr, dimension| quantity(value, dimension, &Units::default());
        if let Some(gravity) = &setup.gravity {
            let parts = gravity.iter().map(|part| in_si(part, Dimension::ACCELERATION));
            let parts = Text::join(parts, ", ");
            document.paragraph(text!["Gravity is (", parts, ") in the fixed frame."]);
        }
        if !setup.acceleration.is_zero() {
            let acceleration = in_si(&setup.acceleration, Dimension::ANGULAR_ACCELERATION);
            document.paragraph(text!["The angular acceleration is ", acceleration, "."]);
        }
        let position = quantity(&setup.position, Dimension::ANGLE, &self.units);
        let position = text!["with the rotor at ", position];
        for bearing in &self.bearings {
            let force = |vector| self.vector(vector, Dimension::FORCE);
            let mut lines = vec![text!["turning with the rotor: ", force(&bearing.turning)]];
            if has_weight {
                lines.push(text!["weight, in the fixed frame: ", force(&bearing.weight)]);
                lines.push(text!["both, ", &position, ": ", force(&bearing.force)]);
                let peak = |peak| text!["greatest in a turn: ", self.show(peak, Dimension::FORCE)];
                lines.extend(bearing.peak.as_ref().map(peak));
            }
            document.paragraph(text!["Force on the bearing at ", self.height(&bearing.z), ":"]);
            document.equations(lines);
        }
        if has_thrust {
            let thrust = self.equals(thrust, Dimension::FORCE);
            document.paragraph(text!["Thrust on the bearings along +z", thrust]);
        }
        if has_torque {
            let when = if has_weight { text![", ", position] } else { Text::default() };
            let mut lines = vec![text!["torque", self.equals(torque, Dimension::TORQUE)]];
            let swing =
                |size| text!["amplitude of gravity's part", self.equals(size, Dimension::TORQUE)];
            lines.extend(self.gravity_torque.as_ref().map(swing));
            document.paragraph(text!["Torque of the drive on the rotor", when, ":"]);
            document.equations(lines);
        }
        Some(document)
    }

    pub(super) fn inertia(&self) -> Option<Document> {
        let mut lines = vec![text!["mass", self.equals(self.mass.as_ref()?, Dimension::MASS)]];
        if let Some(centre) = &self.centre {
            let name = if centre.angle_deg.value().is_some() { "r: " } else { "(x, y) = " };
            let z = self.equals(centre.z.as_ref()?, Dimension::LENGTH);
            lines.push(text!["centre of mass: z", z, ", ", name, self.place(centre)]);
        }
        lines.extend(self.inertia.as_ref()?.iter().map(|(axes, entry)| {
            text![Formula::symbol(&format!("I_{axes}")), self.equals(entry, Dimension::INERTIA)]
        }));
        let mut document = Document::new();
        document.heading("Inertia about the origin").equations(lines);
        Some(document)
    }

    pub(super) fn sensitivity(&self) -> Option<Document> {
        self.sensitivity.first()?;
        let (is_balanced, mut document) = (self.balanced.r#static == Some(true), Document::new());
        document.heading("Sensitivity of the resultant").paragraph(if is_balanced {
            "At balance the resultant has no derivative. Its slope is + to the right and − to the left."
        } else {
            "A balance point is where one part's centre of mass gives static balance with the others left alone."
        });
        let sign = if is_balanced { "±" } else { "" };
        let slopes = |of: &Sensitivity| [&of.mass, &of.r, &of.angle].map(|by| by.right.clone());
        let point = |of: &Sensitivity| {
            of.balance_point.as_ref().filter(|_| !is_balanced).map(|point| self.place(point))
        };
        let dimensions = [Dimension::MASS, Dimension::LENGTH, Dimension::ANGLE];
        if self.sensitivity.iter().flat_map(slopes).any(|slope| slope.formula().is_some()) {
            for of in &self.sensitivity {
                let slopes =
                    ["∂F/∂m", "∂F/∂r", "∂F/∂φ"].into_iter().zip(slopes(of)).zip(dimensions);
                let slopes = slopes.map(|((name, slope), by)| {
                    text![name, " = ", sign, self.show(&slope, Dimension::FORCE / by)]
                });
                let point = point(of).map(|point| text!["balance point: ", point]);
                document.paragraph(format!("Part {}:", of.part)).equations(slopes.chain(point));
            }
            return Some(document);
        }
        let units = dimensions.map(|dimension| self.units.bare(dimension));
        let headings = ["mass", "radius", "angle"].into_iter().zip(&units).map(|(name, unit)| {
            format!("{name} (N/{})", unit.as_ref().map_or("rad".to_owned(), |unit| unit.symbol()))
        });
        let last = (!is_balanced).then(|| "balance point".to_owned());
        let mut table = Table::new(["part".to_owned()].into_iter().chain(headings).chain(last));
        let scales = units.map(|unit| unit.map_or(Expr::from(1), |unit| unit.scale()));
        for of in &self.sensitivity {
            let slopes = slopes(of).into_iter().zip(&scales);
            let slopes = slopes.map(|(slope, scale)| text![sign, brief(&slope.times(scale))]);
            table.row([text![&of.part]].into_iter().chain(slopes).chain(point(of)));
        }
        document.table(table);
        Some(document)
    }
}
