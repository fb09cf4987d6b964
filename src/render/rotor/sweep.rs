//! The resultant over one or two parameters, as a table or a picture.

use std::io::{self, Write};

use itertools::Itertools;

use super::numbers::brief;
use crate::poly::{Expr, float};
use crate::render::{Canvas, Colour, CsvWriter, Document, Table};
use crate::study::rotor::Axis;
use crate::study::{Quantity, Sweep};
use crate::units::Units;
use crate::words::text;

impl Sweep {
    pub(super) fn document(&self, units: &Units) -> Document {
        let headings = self.axes.iter().map(|axis| axis.heading(units));
        let mut table = Table::new(headings.chain(["resultant (N)".to_owned()]));
        let cells = |axis: &Axis| axis.shown(units).map(|value| brief(&value.into())).collect_vec();
        let rows = self.axes.iter().map(cells).multi_cartesian_product();
        for (mut row, resultant) in rows.zip(&self.resultants) {
            row.push(resultant.as_ref().map_or(text!["undefined"], brief));
            table.row(row);
        }
        let mut document = Document::new();
        document.title("Resultant force, without gravity").table(table);
        document.note("Angles run anticlockwise seen from +z. ≈ marks a rounded number.");
        document
    }

    pub(super) fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut csv = CsvWriter::new(out, self.columns())?;
        let cells =
            self.parameters.iter().map(|(_, all)| all.iter().map(Some).map(number).collect_vec());
        for (row, resultant) in cells.multi_cartesian_product().zip(&self.resultants) {
            for cell in row {
                csv.float(cell)?;
            }
            csv.float(number(resultant.as_ref()))?.end_row()?;
        }
        csv.finish()
    }

    /// A curve for one parameter, and contours for two.
    pub(super) fn picture(&self, title: &str, units: &Units) -> Canvas {
        let values = |axis: &Axis| axis.shown(units).map(|value| float(&value)).collect_vec();
        let resultants = self.resultants.iter().map(Option::as_ref).map(number).collect_vec();
        let [first, rest @ ..] = self.axes.as_slice() else { return Canvas::drawing(title) };
        let Some(second) = rest.first() else {
            let mut plot = Canvas::plot(title, &first.heading(units), "resultant (N)");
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
        let mut plot = Canvas::plot(title, &second.heading(units), &first.heading(units));
        plot.heat(x0.min(x1)..=x0.max(x1), y0.min(y1)..=y0.max(y1), rows, "resultant (N)");
        plot
    }
}

impl Axis {
    fn heading(&self, units: &Units) -> String {
        match units.display(self.target.dimension()).symbol().as_str() {
            "" => self.name.clone(),
            unit => format!("{} ({unit})", self.name),
        }
    }

    fn shown(&self, units: &Units) -> impl Iterator<Item = Expr> {
        let unit = units.display(self.target.dimension());
        self.values.iter().map(move |value| unit.express(value.clone()))
    }
}

fn number(value: Option<&Quantity>) -> f64 {
    value.and_then(Quantity::value).unwrap_or(f64::NAN)
}
