//! Proposed counterweights, and what they do to the loads.

use std::io::{self, Write};

use itertools::Itertools;

use super::{CsvWriter, Document, Form, Forms, Svg, Table};
use crate::balance::Measure;
use crate::exact::{Rational, Zero};
use crate::poly::Expr;
use crate::study::{Counterweights, LoadCurves, LoadSummary, Quantity};
use crate::units::Dimension;
use crate::words::{Mark, Text, quantity, rounded, text};

/// Weights are called the best if no others could lower the objective by more than this.
const SMALL_GAP: f64 = 1e-4;

impl Forms for Counterweights {
    const FORMS: &[Form<Self>] =
        &[Form::Document(Self::document), Form::Csv(Self::csv), Form::Svg(Self::picture)];
}

impl Counterweights {
    fn document(&self) -> Document {
        let mut document = Document::new();
        document.title("Counterweights").append(self.findings());
        if self.design.is_none() && !self.counterweights.is_empty() {
            document.note("--write FILE saves the design with these counterweights.");
        }
        document
    }

    /// The weights, and the loads before and after.
    pub(crate) fn findings(&self) -> Document {
        let mut document = Document::new();
        document.paragraph(self.verdict());
        if self.counterweights.is_empty() {
            return document;
        }
        document.table(self.table()).note(self.legend());
        if let (Some(before), Some(after)) = (&self.before, &self.after) {
            let (loads, masses) = ([&before.summary, &after.summary], [&before.mass, &after.mass]);
            let comparison =
                LoadSummary::comparison(loads, masses.map(value), self.r#static, &self.units);
            document.heading("Before and after").append(comparison);
            if self.is_motion_assumed {
                document.note(
                    "The file has no drives, so this motion is assumed; --speed sets another.",
                );
            }
        }
        document
    }

    /// The linkage with its weights, then the plots of the loads; none unless the request asked.
    pub(crate) fn figures(&self, title: &str) -> Vec<Svg> {
        let Some((scene, [before, after])) = &self.picture else { return Vec::new() };
        let drawing = scene.canvas(title, 0).size(400.0, 280.0).finish();
        [drawing].into_iter().chain(LoadCurves::plots(&[before, after], &self.units)).collect()
    }

    fn picture(&self) -> Option<Svg> {
        self.picture.is_some().then(|| Svg::grid(self.figures("Counterweights"), 2))
    }

    fn csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let header = "link pivot mass_radius angle_deg radius mass diameter thickness";
        let mut csv = CsvWriter::new(out, header.split(' '))?;
        for own in &self.counterweights {
            csv.text(&own.link)?.text(own.pivot.as_deref().unwrap_or_default())?;
            let figures = [
                &own.mass_radius,
                &own.angle_deg,
                &own.radius,
                &own.body.mass,
                &own.diameter,
                &own.thickness,
            ];
            figures.into_iter().try_for_each(|figure| csv.float(value(figure)).map(drop))?;
            csv.end_row()?;
        }
        csv.finish()
    }

    fn verdict(&self) -> Text {
        let exact = Text::verdict(Mark::Yes, "exact static balance");
        let Some(optimum) = &self.optimum else {
            return match self.counterweights.len() {
                0 => text!["The design has ", exact, " already, and needs no counterweight."],
                1 => text!["This counterweight gives ", exact, ":"],
                _ => text!["These counterweights give ", exact, ":"],
            };
        };
        let loads = ["force", "moment", "torque"].iter().zip(optimum.goal.weights);
        let loads = loads.filter(|(_, weight)| *weight > 0.0);
        let loads =
            loads.map(|(load, weight)| format!("{load} ({})", rounded(weight, 4))).join(", ");
        let measure = if optimum.goal.measure == Measure::Peak { "peak" } else { "RMS" };
        let [before, after] =
            [&optimum.objective_before, &optimum.objective].map(|own| rounded(value(own), 6));
        let gap = value(&optimum.duality_gap);
        let found = if gap < SMALL_GAP { "" } else { " found" };
        let best = format!("These are the best counterweights{found} within the limits");
        Text::lines([
            text![format!(
                "Objective: the weighted mean of the {measure} {loads}, each relative to its value before."
            )],
            text![format!(
                "It goes from ≈ {before} to ≈ {after}, with a duality gap of ≈ {}.",
                rounded(gap, 2)
            )],
            match (self.counterweights.is_empty(), self.r#static) {
                (true, _) => {
                    text!["No counterweight", found, " within the limits makes it better."]
                }
                (false, true) => text![best, " that give ", exact, ":"],
                (false, false) => text![best, ":"],
            },
        ])
    }

    fn table(&self) -> Table {
        let mut table =
            Table::new(["link", "from", "mass × radius", "angle", "radius", "mass", "disc"]);
        let length = self.units.display(Dimension::LENGTH);
        let show = |figure: &Quantity, dimension| {
            let exact = figure.exact().and_then(Expr::as_rational);
            match exact.filter(|exact| self.optimum.is_none() && is_short(exact)) {
                Some(exact) => quantity(exact, dimension, &self.units),
                None => quantity(&value(figure), dimension, &self.units),
            }
        };
        for weight in &self.counterweights {
            let [diameter, thickness] = [&weight.diameter, &weight.thickness]
                .map(|size| rounded(length.express(value(size)), 3));
            let about = if weight.angle_deg.exact().is_some() { "" } else { "≈ " };
            let assumed = if weight.radius_is_assumed { " (assumed)" } else { "" };
            table.row([
                text![&weight.link],
                text![weight.pivot.as_deref().unwrap_or("origin")],
                show(&weight.mass_radius, Dimension::FIRST_MOMENT),
                text![about, rounded(value(&weight.angle_deg), 6), "°"],
                text![show(&weight.radius, Dimension::LENGTH), assumed],
                show(&weight.body.mass, Dimension::MASS),
                text![format!("≈ ⌀{diameter} × {thickness} {}", length.symbol())],
            ]);
        }
        table
    }

    fn legend(&self) -> String {
        let mut note = "Angles are anticlockwise from the x axis of the link's frame.".to_owned();
        if self.counterweights.iter().any(|weight| weight.radius_is_assumed) {
            note += if self.counterweights.iter().any(|weight| weight.is_floating) {
                " A weight on a floating link is carried by the others, so they depend on its radius."
            } else {
                " Any other radius serves, with the same mass × radius."
            };
        }
        note
    }
}

fn value(figure: &Quantity) -> f64 {
    figure.value().unwrap_or(f64::NAN)
}

/// Whether the exact number reads better than a rounded one.
fn is_short(value: &Rational) -> bool {
    value.is_zero() || value.to_significant(8) == *value || value.to_string().len() <= 10
}
