//! What to do in the workshop: corrections, trial runs, the grade and tolerances.

use super::design::brief;
use super::{RotorReport, verdict};
use crate::exact::Zero;
use crate::poly::Expr;
use crate::render::{Document, Mark, Table, Text, quantity, rounded, text};
use crate::rotor::study::{Correction, Design, Figure, GradeCheck, Measured, Spread, Vector};
use crate::rotor::{Distribution, Extent};
use crate::units::Dimension;

/// This many parts are named in the ranking; JSON has them all.
const RANKED: usize = 10;
/// Keeps a bound one when it is rounded to six digits.
const UPWARDS: f64 = 1.0 + 5e-6;

impl RotorReport<'_> {
    pub(super) fn corrections(&self, design: &Design) -> Document {
        let mut document = Document::new();
        if design.totals.is_dynamically_balanced() == Some(true) {
            return document;
        }
        if design.corrections.is_empty() {
            document.paragraph(text![
                "For corrections, give the z of one or two ",
                Text::code("planes"),
                "."
            ]);
            return document;
        }
        document.heading("Corrections").append(self.instructions(&design.corrections));
        if let Some(left) = design.couple_left.as_ref().filter(|left| !left.components.is_zero()) {
            let left = self.vector(left, Dimension::INERTIA);
            document.paragraph(text![
                "One plane gives static balance only. It leaves the couple ",
                left,
                "."
            ]);
        }
        document
    }

    pub(super) fn trial_runs(&self, measured: &Measured) -> Document {
        let mut document = Document::new();
        document.heading("Corrections from the trial runs");
        document.paragraph("Take all trial masses off. Unless a radius is given, each correction goes at that of its trial mass.");
        document.append(self.instructions(&measured.corrections));
        for doubt in self.doubts() {
            document.paragraph(text![Text::verdict(Mark::Maybe, "Warning"), ": ", doubt, "."]);
        }
        let unit = self.units.display(Dimension::MASS);
        let planes = (1..=measured.influence.len())
            .map(|plane| format!("change for 1 {unit}@0 in plane {plane}"));
        let mut table = Table::new(
            ["sensor".to_owned()].into_iter().chain(planes).chain(["reading to expect".to_owned()]),
        );
        for (sensor, residual) in measured.residuals.iter().enumerate() {
            let changes =
                measured.influence.iter().map(|plane| reading(&plane[sensor], &unit.scale()));
            table.row(
                [(sensor + 1).to_string()]
                    .into_iter()
                    .chain(changes)
                    .chain([reading(residual, &1.into())]),
            );
        }
        let is_opposite = self.study.measurements.as_ref().is_some_and(|runs| runs.opposite_phase);
        document.table(table).paragraph(match is_opposite {
            true => "Phases are taken to run against the angles on the rotor.",
            false => "Phases are taken to run the same way as the angles on the rotor; if not, set phase = \"opposite\".",
        });
        document
    }

    /// Why the corrections from trial runs may not be trusted.
    pub fn doubts(&self) -> Vec<String> {
        let Some(measured) = &self.analysis.measured else { return Vec::new() };
        let weak = measured.weak_trials.iter().map(|plane| {
            format!("the trial mass in plane {} changed every reading by less than 25 %, too little to trust", plane + 1)
        });
        let alike = measured.alike_planes.iter().map(|plane| {
            format!("plane {} acts almost as other planes do, so small errors in the readings change its correction greatly", plane + 1)
        });
        weak.chain(alike).collect()
    }

    fn instructions(&self, corrections: &[Correction]) -> Document {
        let mut document = Document::new();
        for (correction, number) in corrections.iter().zip(1..) {
            let place = correction.plane.height.as_ref().map(|z| text![", z = ", self.length(z)]);
            let action = if correction.plane.removes { "remove" } else { "add" };
            let plane = text![format!("Plane {number}"), place.unwrap_or_default(), ": "];
            let vector = &correction.vector;
            let Some(angle) = vector.angle.as_ref().filter(|_| !vector.components.is_zero()) else {
                if vector.components.is_zero() {
                    document.paragraph(text![plane, "nothing to do"]);
                    continue;
                }
                let parts = ["x", "y"].into_iter().zip(vector.figures());
                let lines = parts.map(|(axis, amount)| {
                    text!["along ", axis, ": ", self.amount(correction, &amount)]
                });
                let size = text!["size: ", self.amount(correction, &vector.size)];
                document.paragraph(text![plane, action]).equations(lines.chain([size]));
                continue;
            };
            let angle = self.show(angle, Dimension::ANGLE);
            document.paragraph(text![
                plane,
                Text::strong(action),
                " at ",
                angle,
                ": ",
                self.amount(correction, &vector.size)
            ]);
            let in_hole = |(hole, amount): &(usize, Figure)| {
                let angle = quantity(&correction.plane.holes[*hole], Dimension::ANGLE, self.units);
                text![
                    format!("hole {} at ", hole + 1),
                    angle,
                    ": ",
                    self.amount(correction, amount)
                ]
            };
            match &correction.split {
                Some(shares) => document.equations(shares.iter().map(in_hole)),
                None if correction.plane.holes.is_empty() => &mut document,
                None => document.equations([
                    "the holes cannot serve: those on either side are half a turn or more apart",
                ]),
            };
        }
        document
    }

    /// As an unbalance, as a mass at its radius, or as both.
    fn amount(&self, correction: &Correction, amount: &Figure) -> Text {
        let [unbalance, mass] = correction.amounts(amount);
        let radius =
            correction.plane.radius.as_ref().map(|radius| text![" at r = ", self.length(radius)]);
        let mass =
            mass.map(|mass| text![self.show(&mass, Dimension::MASS), radius.unwrap_or_default()]);
        let unbalance = unbalance.map(|unbalance| self.show(&unbalance, Dimension::FIRST_MOMENT));
        Text::join(mass.into_iter().chain(unbalance), ", or ")
    }

    pub(super) fn grade(&self, check: &GradeCheck) -> Document {
        let show = |value: &Expr, dimension| self.show(&Figure::Exact(value.clone()), dimension);
        // Grades are always quoted in these units, whatever those of the file.
        let with_usual = |value: &Expr, dimension, unit: &str| {
            let millionths = Figure::Exact(value * Expr::from(1_000_000));
            match value.is_constant() && self.units.display(dimension).symbol() != unit {
                true => text![show(value, dimension), " (", brief(&millionths), " ", unit, ")"],
                false => show(value, dimension),
            }
        };
        let mut document = Document::new();
        document.heading(text!["Balance grade G ", self.number(&check.number)]);
        document
            .paragraph(text!["Permissible for a mass of ", show(&check.mass, Dimension::MASS), ":"])
            .equations([
                text!["eccentricity: ", with_usual(&check.eccentricity, Dimension::LENGTH, "µm")],
                text![
                    "unbalance: ",
                    with_usual(&check.permissible, Dimension::FIRST_MOMENT, "g·mm")
                ],
            ]);
        let is_found = check.planes.iter().any(|plane| plane.unbalance.is_some());
        let mut table =
            Table::new(["plane", "permissible", "found"].into_iter().take(if is_found {
                3
            } else {
                2
            }));
        for (plane, number) in check.planes.iter().zip(1..) {
            let name = match (&plane.height, check.planes.len()) {
                (_, 1) => text!["static"],
                (Some(z), _) => text!["z = ", self.length(z)],
                (None, _) => text![number.to_string()],
            };
            let found = plane.unbalance.iter().flat_map(|found| {
                [
                    self.show(found, Dimension::FIRST_MOMENT),
                    verdict(plane.passes, ["pass", "FAIL", "undecided"]),
                ]
            });
            table.row(
                [name, show(&plane.permissible, Dimension::FIRST_MOMENT)].into_iter().chain(found),
            );
        }
        if is_found || check.planes.len() > 1 {
            document.table(table);
        }
        let couple = self.analysis.design.as_ref().map(|design| &design.couple.components);
        if check.planes.len() == 1 && couple.is_some_and(|couple| !couple.is_zero()) {
            let bearings = Text::code("bearings");
            document.paragraph(text![
                "The couple is not tested. For that, give the ",
                bearings,
                "."
            ]);
        }
        if !is_found && self.analysis.measured.is_some() {
            document.paragraph(text![
                "For a pass or fail, give the radius of the trial masses as ",
                Text::code("correction_radius"),
                "."
            ]);
        }
        document
    }

    pub(super) fn tolerances(&self, design: &Design) -> Document {
        let mut document = Document::new();
        let Some(whole) = design.spreads.first() else { return document };
        let show = |value: f64| quantity(&value, Dimension::FIRST_MOMENT, self.units);
        let mut sizes = Table::new(["unbalance", "never above", "99 % below", "root mean square"]);
        let name = |z: &Option<Expr>| {
            z.as_ref().map_or(text!["static"], |z| text!["z = ", self.length(z)])
        };
        let mut add = |name: Text, extent: Extent| {
            let figures = [extent.worst_case * UPWARDS, extent.percentile_99, extent.rms];
            sizes.row([name].into_iter().chain(figures.map(show)));
        };
        design
            .spreads
            .iter()
            .for_each(|spread| add(name(&spread.height), spread.scatter.as_listed));
        if design.totals.is_dynamically_balanced() != Some(true) {
            let corrected = |spread: &Spread| text![name(&spread.height), ", once corrected"];
            design
                .spreads
                .iter()
                .for_each(|spread| add(corrected(spread), spread.scatter.corrected));
        }
        let headings = design.spreads.iter().map(|spread| name(&spread.height));
        let mut ranks = Table::new([text!["part"]].into_iter().chain(headings));
        for leader in whole.scatter.shares.iter().take(RANKED) {
            let shares = design.spreads.iter().filter_map(|spread| {
                spread.scatter.shares.iter().find(|share| share.part == leader.part)
            });
            let shares = shares.map(|share| match share.fraction > 0.0 {
                true => {
                    format!("≈ {} % ({})", rounded(100.0 * share.fraction, 3), share.chief.key())
                }
                false => "0".to_owned(),
            });
            ranks.row([self.study.name(leader.part)].into_iter().chain(shares));
        }
        let force = self.study.spin().force_per_unbalance();
        let worst = force
            .is_constant()
            .then(|| Figure::Rounded(whole.scatter.as_listed.worst_case * UPWARDS).times(&force));
        let spread = match self.study.distribution {
            Distribution::Normal => "normal, with each tolerance at three standard deviations",
            Distribution::Uniform => "uniform over each tolerance",
        };
        document.heading("Tolerances").table(sizes);
        if let Some(worst) = worst {
            document.paragraph(text![
                "As listed, the resultant is never above ",
                self.show(&worst, Dimension::FORCE),
                "."
            ]);
        }
        document
            .paragraph(format!("The estimates take the errors to be independent and {spread}."));
        document.paragraph(
            "The largest shares of the variance, with the tolerance that brings most of each:",
        );
        document.table(ranks);
        document
    }
}

/// In the notation `170@112`.
fn reading(vector: &Vector, scale: &Expr) -> String {
    let size = vector.size.times(scale).value().unwrap_or(f64::NAN);
    let angle = vector.angle.as_ref().and_then(Figure::value).unwrap_or(0.0).to_degrees();
    if size == 0.0 {
        "≈ 0".to_owned()
    } else {
        format!("≈ {}@{}", rounded(size, 5), rounded(angle, 5))
    }
}
