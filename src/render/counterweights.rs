//! Proposed counterweights, and what they do to the loads.

use std::io::{self, Write};

use itertools::Itertools;
use serde_json::{Value, json};

use super::{
    CsvWriter, Disc, Document, Mark, Scene, Table, Text, json, loads, quantity, rounded, text,
};
use crate::balance::{Counterweight, CounterweightGoal, Measure, Optimum};
use crate::exact::{Field, Rational, Zero};
use crate::inertia::PlanarInertia;
use crate::inertia::programme::{float, float_point};
use crate::linkage::{Linkage, Motion, MotionError, Summary};
use crate::poly::Expr;
use crate::units::{Dimension, Units};

/// Counterweights for a design.
pub(crate) struct Proposal<'a> {
    linkage: &'a Linkage,
    weights: &'a [Counterweight],
    /// The moving links without and with the weights.
    pub designs: [Vec<PlanarInertia<Expr>>; 2],
    pub is_balanced: bool,
    /// The links whose radius the user gave.
    pub given_radii: Vec<usize>,
    pub optimum: Option<(&'a CounterweightGoal, &'a Optimum)>,
    loads: Option<(&'a Motion<'a>, [Summary; 2])>,
}

impl<'a> Proposal<'a> {
    /// Weights for exact static balance of a linkage with mass properties.
    pub fn new(linkage: &'a Linkage, weights: &'a [Counterweight]) -> Self {
        let before = linkage.inertias().unwrap_or_default();
        let after = Counterweight::add_all(weights, &before);
        let designs = [before, after];
        Self {
            linkage,
            weights,
            designs,
            is_balanced: true,
            given_radii: Vec::new(),
            optimum: None,
            loads: None,
        }
    }

    /// Adds the loads before and after.
    pub fn compare(&mut self, motion: &'a Motion<'a>, samples: u64) -> Result<(), MotionError> {
        let [before, after] =
            self.designs.each_ref().map(|design| motion.shake_with(design, samples)?.finish());
        self.loads = Some((motion, [before?, after?]));
        Ok(())
    }

    pub fn document(&self, units: &Units) -> Document {
        let mut document = Document::new();
        document.paragraph(self.verdict());
        if !self.weights.is_empty() {
            document.table(self.table(units)).note(self.legend());
        }
        if let Some((motion, summaries)) = self.loads.as_ref().filter(|_| !self.weights.is_empty())
        {
            document.heading("Before and after");
            document.append(loads::comparison(
                motion,
                summaries,
                &self.designs,
                self.is_balanced,
                units,
            ));
        }
        document
    }

    pub fn json(&self) -> Value {
        let weights = self.weights.iter().map(|weight| {
            let (inertia, (diameter, thickness)) = (weight.inertia(), weight.disc());
            let angle = exact_angle(weight).map_or_else(
                || json::quantity(&weight.angle_degrees()),
                |exact| json::quantity(&exact),
            );
            json!({
                "link": self.name(weight),
                "mass_radius": json::quantity(&weight.mass_radius()),
                "angle_deg": angle,
                "pivot": weight.pivot_name(),
                "first_moment": json::point(weight.first_moment()),
                "radius": json::quantity(&radius(weight)),
                "radius_is_assumed": self.is_assumed(weight),
                "mass": json::quantity(inertia.mass()),
                "com": inertia.centre().as_ref().map(json::point),
                "inertia": inertia.inertia_about_centre().as_ref().map(json::quantity),
                "diameter": json::quantity(&diameter),
                "thickness": json::quantity(&thickness),
            })
        });
        let [before, after] = [0, 1].map(|side| {
            let (motion, summaries) = self.loads.as_ref()?;
            let mut levels = loads::summary_json(motion, &summaries[side]);
            levels["mass"] = json::quantity(&loads::moving_mass(&self.designs[side]));
            Some(levels)
        });
        let optimum = self.optimum.map(|(_, optimum)| {
            json!({
                "objective_before": json::quantity(&optimum.before),
                "objective": json::quantity(&optimum.objective),
                "lower_bound": json::quantity(&optimum.lower_bound),
                "duality_gap": json::quantity(&optimum.duality_gap()),
            })
        });
        json!({ "counterweights": weights.collect_vec(), "static": self.is_balanced, "optimum": optimum, "before": before, "after": after })
    }

    /// One row for each weight, in SI.
    pub fn write_csv(&self, out: impl Write) -> io::Result<()> {
        let header = [
            "link",
            "pivot",
            "mass_radius",
            "angle_deg",
            "radius",
            "mass",
            "diameter",
            "thickness",
        ];
        let mut csv = CsvWriter::new(out, header)?;
        for weight in self.weights {
            csv.text(self.name(weight))?.text(weight.pivot_name().unwrap_or_default())?;
            csv.float(float(&weight.mass_radius()))?.float(weight.angle_degrees())?;
            csv.float(float(&radius(weight)))?.float(float(weight.inertia().mass()))?;
            csv.float(weight.disc().0)?.float(weight.disc().1)?.end_row()?;
        }
        csv.finish()
    }

    pub fn has_weights(&self) -> bool {
        !self.weights.is_empty()
    }

    /// The linkage with its counterweights, over a motion that meets no limit.
    pub fn scene(&self, motion: &Motion, units: &Units) -> Scene {
        let frames = Scene::frames(motion);
        let discs = self.weights.iter().map(|weight| {
            let (pivot, mass) = (float_point(weight.pivot()), float(weight.inertia().mass()));
            let centre = pivot + float_point(weight.first_moment()) / mass;
            Disc { link: weight.link(), pivot, centre, radius: weight.disc().0 / 2.0, mass }
        });
        Scene::new(self.linkage, frames, &self.designs[0], units).with_discs(discs)
    }

    fn name(&self, weight: &Counterweight) -> &str {
        self.linkage.links()[weight.link()].name()
    }

    fn is_assumed(&self, weight: &Counterweight) -> bool {
        self.optimum.is_none() && !self.given_radii.contains(&weight.link())
    }

    fn verdict(&self) -> Text {
        let exact = Text::verdict(Mark::Yes, "exact static balance");
        let Some((goal, optimum)) = self.optimum else {
            return match self.weights.len() {
                0 => text!["The design has ", exact, " already, and needs no counterweight."],
                1 => text!["This counterweight gives ", exact, ":"],
                _ => text!["These counterweights give ", exact, ":"],
            };
        };
        let loads = ["force", "moment", "torque"]
            .iter()
            .zip(goal.weights)
            .filter(|(_, weight)| *weight > 0.0);
        let loads =
            loads.map(|(load, weight)| format!("{load} ({})", rounded(weight, 4))).join(", ");
        let measure = if goal.measure == Measure::Peak { "peak" } else { "RMS" };
        let [before, after] = [optimum.before, optimum.objective].map(|value| rounded(value, 6));
        Text::lines([
            text![format!(
                "Objective: the weighted mean of the {measure} {loads}, each relative to its value before."
            )],
            text![format!(
                "It goes from ≈ {before} to ≈ {after}, with a duality gap of ≈ {}.",
                rounded(optimum.duality_gap(), 2)
            )],
            match (self.weights.is_empty(), self.is_balanced) {
                (true, _) => text!["No counterweight within the limits makes it better."],
                (false, true) => text![
                    "These are the best counterweights within the limits that give ",
                    exact,
                    ":"
                ],
                (false, false) => text!["These are the best counterweights within the limits:"],
            },
        ])
    }

    fn table(&self, units: &Units) -> Table {
        let mut table =
            Table::new(["link", "from", "mass × radius", "angle", "radius", "mass", "disc"]);
        let (length, is_rough) = (units.display(Dimension::LENGTH), self.optimum.is_some());
        let show = |value: &Expr, dimension| {
            let is_plain = !is_rough && value.as_rational().is_some_and(is_short);
            if is_plain {
                quantity(value, dimension, units)
            } else {
                quantity(&float(value), dimension, units)
            }
        };
        for weight in self.weights {
            let [diameter, thickness] =
                <[f64; 2]>::from(weight.disc()).map(|size| rounded(length.express(size), 3));
            let angle = exact_angle(weight).map_or_else(
                || format!("≈ {}°", rounded(weight.angle_degrees(), 6)),
                |exact| format!("{exact}°"),
            );
            table.row([
                text![self.name(weight)],
                text![weight.pivot_name().unwrap_or("origin")],
                show(&weight.mass_radius(), Dimension::FIRST_MOMENT),
                text![angle],
                text![
                    show(&radius(weight), Dimension::LENGTH),
                    if self.is_assumed(weight) { " (assumed)" } else { "" }
                ],
                show(weight.inertia().mass(), Dimension::MASS),
                text![format!("≈ ⌀{diameter} × {thickness} {}", length.symbol())],
            ]);
        }
        table
    }

    fn legend(&self) -> String {
        let ground = &self.linkage.links()[0];
        let floats = |weight: &Counterweight| {
            weight.pivot_name().and_then(|name| ground.point(name)).is_none()
        };
        let mut note = "Angles are anticlockwise from the x axis of the link's frame.".to_owned();
        if self.weights.iter().any(|weight| self.is_assumed(weight)) {
            note += if self.weights.iter().any(floats) {
                " A weight on a floating link is carried by the others, so they depend on its radius."
            } else {
                " Any other radius serves, with the same mass × radius."
            };
        }
        note
    }
}

/// Whether the exact number reads better than a rounded one.
fn is_short(value: &Rational) -> bool {
    value.is_zero() || value.to_significant(8) == *value || value.to_string().len() <= 10
}

fn radius(weight: &Counterweight) -> Expr {
    weight.mass_radius().checked_div(weight.inertia().mass()).unwrap_or_default()
}

/// The angle in degrees, if it is a whole number of right angles.
fn exact_angle(weight: &Counterweight) -> Option<Expr> {
    let moment = weight.first_moment();
    (moment.re.is_zero() || moment.im.is_zero())
        .then(|| Expr::from(weight.angle_degrees().round() as i64))
}
