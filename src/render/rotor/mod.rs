//! The results for a rotor, as a document, as data and as pictures.

mod data;
mod design;
mod flat;
mod pictures;
mod practice;
mod sweep;

pub(crate) use flat::{sympy_script, write_quantities};
pub(crate) use sweep::SweepReport;

use super::{Document, Mark, Number, Text, equals, point, quantity, text};
use crate::exact::{Complex, Zero};
use crate::poly::Expr;
use crate::rotor::study::{Analysis, Figure, Study, Vector};
use crate::units::{Dimension, Units};

/// A study with its answers, to be shown in the units of its file.
pub(crate) struct RotorReport<'a> {
    study: &'a Study,
    analysis: &'a Analysis,
    units: &'a Units,
}

impl<'a> RotorReport<'a> {
    pub fn new(study: &'a Study, analysis: &'a Analysis, units: &'a Units) -> Self {
        Self { study, analysis, units }
    }

    /// The verdicts, what to do about them, the details, and the conventions.
    pub fn document(&self) -> Document {
        let mut document = Document::new();
        document.title(self.title());
        let Analysis { design, measured, grade } = self.analysis;
        if let Some(design) = design {
            document.append(self.verdicts(design)).append(self.corrections(design));
        }
        if let Some(measured) = measured {
            document.append(self.trial_runs(measured));
        }
        if let Some(grade) = grade {
            document.append(self.grade(grade));
        }
        if let Some(design) = design {
            document.append(self.loads(design)).append(self.inertia(design));
            document.append(self.sensitivity(design)).append(self.tolerances(design));
        }
        document.note(Text::lines(self.conventions()));
        document
    }

    /// What a reader of the report may want to do.
    pub fn next_steps(&self) -> Vec<Text> {
        let (study, design) = (self.study, self.analysis.design.as_ref());
        let is_off =
            design.is_some_and(|design| design.totals.is_dynamically_balanced() != Some(true));
        let steps = [
            (
                is_off && study.planes.len() < 2,
                "planes = [z1, z2]",
                " under [rotor] gives corrections for dynamic balance.",
            ),
            (
                is_off && !study.planes.is_empty(),
                "counterpoise rotor FILE --balanced OUT",
                " writes the corrected rotor.",
            ),
            (
                design.is_some() && study.bearings.is_none(),
                "bearings = [z1, z2]",
                " gives the load on each bearing.",
            ),
            (study.grade.is_none(), "grade = 6.3", " tests the rotor against a balance grade."),
            (
                design.is_some() && study.tolerances.is_empty(),
                "tolerance = { mass = \"1 %\" }",
                " shows how far a built rotor may be from this one.",
            ),
        ];
        steps
            .into_iter()
            .filter(|step| step.0)
            .map(|(_, code, words)| text![Text::code(code), words])
            .collect()
    }

    pub fn title(&self) -> Text {
        let speed = &self.study.speed;
        let size = match self.study.rotor.parts().len() {
            0 => "Rotor".to_owned(),
            1 => "Rotor of 1 part".to_owned(),
            count => format!("Rotor of {count} parts"),
        };
        match speed.is_zero() {
            true => size.into(),
            false => text![size, " at ", self.speed(speed)],
        }
    }

    /// In rpm if that is a round number, and otherwise in rad/s.
    fn speed(&self, speed: &Expr) -> Text {
        match speed.as_multiple_of_pi() {
            Some(half_turns) if !half_turns.is_zero() => {
                text![self.number(&(Expr::from(half_turns) * Expr::from(30))), " rpm"]
            }
            _ => quantity(speed, Dimension::ANGULAR_SPEED, &Units::default()),
        }
    }

    fn conventions(&self) -> Vec<&'static str> {
        let has_parts = self.analysis.design.is_some();
        let sentences = [
            (
                true,
                "The rotor turns about z. Angles run from its x axis towards y: anticlockwise seen from +z.",
            ),
            (
                has_parts,
                "Forces act on the bearings, in the rotor's frame; the rotor feels the opposite.",
            ),
            (has_parts, "Products of inertia are +∫xy dm."),
            (true, "≈ marks a rounded number."),
        ];
        sentences
            .into_iter()
            .filter_map(|(applies, sentence)| applies.then_some(sentence))
            .collect()
    }

    fn number(&self, value: &Expr) -> Text {
        quantity(value, Dimension::NONE, self.units)
    }

    fn length(&self, value: &Expr) -> Text {
        quantity(value, Dimension::LENGTH, self.units)
    }

    fn show(&self, figure: &Figure, dimension: Dimension) -> Text {
        self.formula(figure, dimension).unwrap_or_else(|| quantity(figure, dimension, self.units))
    }

    /// As [`show`](Self::show), to follow a name.
    fn equals(&self, figure: &Figure, dimension: Dimension) -> Text {
        match self.formula(figure, dimension) {
            Some(formula) => text![" = ", formula],
            None => text![" ", equals(figure, dimension, self.units)],
        }
    }

    /// A formula holds in the units of the file's bare numbers.
    fn formula(&self, figure: &Figure, dimension: Dimension) -> Option<Text> {
        figure.formula()?;
        let per_unit =
            self.units.bare(dimension).map_or(1.into(), |unit| unit.express(Expr::from(1)));
        figure.times(&per_unit).formula().map(Text::from)
    }

    /// `3 kg·m at 120°`, or the two components if the angle depends on symbols.
    fn vector(&self, vector: &Vector, dimension: Dimension) -> Text {
        let [x, y] = vector.figures();
        match &vector.angle {
            _ if vector.components.is_zero() => self.show(&vector.size, dimension),
            Some(angle) => text![
                self.show(&vector.size, dimension),
                " at ",
                self.show(angle, Dimension::ANGLE)
            ],
            None if [&x, &y].iter().all(|part| part.formula().is_none()) => {
                point(&Complex::new(x, y), dimension, self.units)
            }
            None => text!["(", self.show(&x, dimension), ", ", self.show(&y, dimension), ")"],
        }
    }
}

fn verdict(holds: Option<bool>, [yes, no, open]: [&str; 3]) -> Text {
    match holds {
        Some(holds) => Text::verdict(holds, if holds { yes } else { no }),
        None => Text::verdict(Mark::Maybe, open),
    }
}

impl Number for Figure {
    fn exact(&self) -> Option<Expr> {
        match self {
            Self::Exact(value) => value.exact(),
            _ => None,
        }
    }

    fn float(&self) -> Option<f64> {
        self.value()
    }
}
