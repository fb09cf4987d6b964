//! The resultant over one or two parameters, as a table or a picture.

use std::io::{self, Write};

use itertools::Itertools;
use serde_json::{Value, json};

use super::data::{degrees, figure};
use super::design::brief;
use crate::poly::Expr;
use crate::render::{Canvas, Colour, CsvWriter, Document, Svg, Table, Text, text};

use crate::rotor::study::{Axis, Figure, Study, Sweep, Target, float};
use crate::units::{Dimension, Units};

/// A sweep, to be shown in the units of its file.
pub(crate) struct SweepReport<'a> {
    study: &'a Study,
    sweep: &'a Sweep,
    units: &'a Units,
}

impl<'a> SweepReport<'a> {
    pub fn new(study: &'a Study, sweep: &'a Sweep, units: &'a Units) -> Self {
        Self { study, sweep, units }
    }

    pub fn document(&self) -> Document {
        let headings = self.sweep.axes.iter().map(|axis| self.heading(axis));
        let mut table = Table::new(headings.chain(["resultant (N)".to_owned()]));
        let cells =
            self.sweep.axes.iter().map(|axis| {
                self.shown(axis).map(|value| brief(&Figure::Exact(value))).collect_vec()
            });
        for (row, resultant) in cells.multi_cartesian_product().zip(&self.sweep.resultants) {
            table
                .row(row.into_iter().chain([resultant.as_ref().map_or(text!["undefined"], brief)]));
        }
        let mut document = Document::new();
        document.title("Resultant force, without gravity").table(table);
        document
            .note(Text::from("Angles run anticlockwise seen from +z. ≈ marks a rounded number."));
        document
    }

    /// A row for each point, keyed by the names of the parameters.
    pub fn json(&self) -> Value {
        let names = self.columns();
        let cells = self
            .sweep
            .axes
            .iter()
            .map(|axis| stored(axis).map(|value| figure(&value)).collect_vec());
        let rows =
            cells.multi_cartesian_product().zip(&self.sweep.resultants).map(|(row, resultant)| {
                let cells = row.into_iter().chain([json!(resultant.as_ref().map(figure))]);
                names.iter().zip(cells).collect::<Value>()
            });
        rows.collect()
    }

    pub fn write_csv(&self, out: impl Write) -> io::Result<()> {
        let mut csv = CsvWriter::new(out, self.columns())?;
        let cells = self
            .sweep
            .axes
            .iter()
            .map(|axis| stored(axis).map(|value| value.value()).collect_vec());
        for (row, resultant) in cells.multi_cartesian_product().zip(self.resultants()) {
            for cell in row {
                csv.float(cell.unwrap_or(f64::NAN))?;
            }
            csv.float(resultant)?.end_row()?;
        }
        csv.finish()
    }

    /// A curve for one parameter, and contours for two.
    pub fn picture(&self, title: &str) -> Canvas {
        let values = |axis| self.shown(axis).map(|value| float(&value)).collect_vec();
        let resultants = self.resultants().collect_vec();
        let [first, rest @ ..] = self.sweep.axes.as_slice() else { return Canvas::drawing(title) };
        let Some(second) = rest.first() else {
            let mut plot = Canvas::plot(title, &self.heading(first), "resultant (N)");
            plot.polyline(values(first).into_iter().zip(resultants), Colour::Blue);
            return plot;
        };
        let (y, x) = (values(first), values(second));
        let mut rows = resultants.chunks(x.len()).map(<[f64]>::to_vec).collect_vec();
        let ends = |values: &[f64]| (values[0], values[values.len() - 1]);
        let ((x0, x1), (y0, y1)) = (ends(&x), ends(&y));
        if y0 > y1 {
            rows.reverse();
        }
        if x0 > x1 {
            rows.iter_mut().for_each(|row| row.reverse());
        }
        let mut plot = Canvas::plot(title, &self.heading(second), &self.heading(first));
        plot.heat(x0.min(x1)..=x0.max(x1), y0.min(y1)..=y0.max(y1), rows, "resultant (N)");
        plot
    }

    pub fn svg(&self) -> Svg {
        self.picture("Resultant force").finish()
    }

    fn resultants(&self) -> impl Iterator<Item = f64> {
        self.sweep
            .resultants
            .iter()
            .map(|found| found.as_ref().and_then(Figure::value).unwrap_or(f64::NAN))
    }

    fn name(&self, axis: &Axis) -> String {
        match &axis.target {
            Target::Part(part, parameter) => {
                format!("{}.{}", self.study.name(*part), parameter.key())
            }
            Target::Speed => "speed".to_owned(),
            Target::Symbol(symbol) => symbol.to_string(),
        }
    }

    fn columns(&self) -> Vec<String> {
        let column =
            |axis| self.name(axis) + if dimension(axis) == Dimension::ANGLE { "_deg" } else { "" };
        self.sweep.axes.iter().map(column).chain(["resultant".to_owned()]).collect()
    }

    fn heading(&self, axis: &Axis) -> String {
        match self.units.display(dimension(axis)).symbol().as_str() {
            "" => self.name(axis),
            unit => format!("{} ({unit})", self.name(axis)),
        }
    }

    fn shown(&self, axis: &'a Axis) -> impl Iterator<Item = Expr> + use<'a> {
        let unit = self.units.display(dimension(axis));
        axis.values.iter().map(move |value| unit.express(value.clone()))
    }
}

fn dimension(axis: &Axis) -> Dimension {
    match axis.target {
        Target::Part(_, parameter) => parameter.dimension(),
        Target::Speed => Dimension::ANGULAR_SPEED,
        Target::Symbol(_) => Dimension::NONE,
    }
}

/// In SI, but with angles in degrees.
fn stored(axis: &Axis) -> impl Iterator<Item = Figure> {
    let values = axis.values.iter().cloned().map(Figure::Exact);
    values.map(|value| if dimension(axis) == Dimension::ANGLE { degrees(&value) } else { value })
}
