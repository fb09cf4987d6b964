//! The levels of a motion's loads, as tables.

use super::{Document, Table};
use crate::exact::Rational;
use crate::linkage::DriveLaw;
use crate::study::{LoadLevel, LoadSummary, Schedule};
use crate::units::{Dimension, Units};
use crate::words::{Text, counted, quantity, rounded, text};

/// The significant digits of a load in a table.
const DIGITS: usize = 5;

impl Schedule {
    /// "Link 1 turns at 600 rpm for ≈ 0.1 s".
    pub(crate) fn text(&self, units: &Units) -> Text {
        let drives = self.drives.iter().map(|(link, law)| match law {
            DriveLaw::Speed(speed) => {
                let shown = match speed.as_multiple_of_pi() {
                    Some(half_turns) => {
                        let rpm = half_turns * Rational::from(30);
                        text![quantity(&rpm, Dimension::NONE, units), " rpm"]
                    }
                    None => quantity(speed, Dimension::ANGULAR_SPEED, units),
                };
                text![Text::code(link), " turns at ", shown]
            }
            DriveLaw::Angle(angle) => text![Text::code(link), " follows ", angle.clone(), " rad"],
        });
        let duration = quantity(&self.duration, Dimension::TIME, units);
        text!["Link ", Text::join(drives, " and link "), " for ", duration]
    }
}

impl LoadSummary {
    /// The peak and the RMS of each load.
    pub(crate) fn document(&self, units: &Units) -> Document {
        let mut table = Table::new(["load", "peak", "RMS"]);
        for (name, dimension, sizes) in self.levels() {
            table.row([name].into_iter().chain(sizes.map(|size| load(size, dimension, units))));
        }
        self.around(table, units)
    }

    /// The loads and the moving mass before and after a change. A force that is known to be
    /// cancelled exactly is shown as 0, not as the rounding error that is left of it.
    pub(crate) fn comparison(
        [before, after]: [&Self; 2],
        masses: [f64; 2],
        is_force_cancelled: bool,
        units: &Units,
    ) -> Document {
        let header =
            ["load", "peak before", "peak after", "change", "RMS before", "RMS after", "change"];
        let mut table = Table::new(header);
        let cells = |[old, new]: [f64; 2], dimension| {
            [load(old, dimension, units), load(new, dimension, units), change(old, new)]
        };
        let rows = before.levels().into_iter().zip(after.levels());
        for (row, ((name, dimension, old), (.., new))) in rows.enumerate() {
            let mut pairs = [0, 1].map(|k| cells([old[k], new[k]], dimension));
            for [_, after, _] in pairs.iter_mut().filter(|_| row == 0 && is_force_cancelled) {
                *after = "0".to_owned();
            }
            table.row([name].into_iter().chain(pairs.into_iter().flatten()));
        }
        table.row(["moving mass".to_owned()].into_iter().chain(cells(masses, Dimension::MASS)));
        after.around(table, units)
    }

    /// The name, the dimension, and the peak and the RMS of each load, joint forces last. What is
    /// only rounding error is 0.
    fn levels(&self) -> Vec<(String, Dimension, [f64; 2])> {
        let row = |name: String, dimension, least: f64, LoadLevel { peak, rms }: &LoadLevel| {
            let sizes = [peak, rms].map(|size| size.value().unwrap_or_default());
            (name, dimension, if sizes[0] > least { sizes } else { [0.0; 2] })
        };
        let force = |name, level| row(name, Dimension::FORCE, self.noise.force, level);
        let moment = |name, level| row(name, Dimension::TORQUE, self.noise.moment, level);
        let mut rows = vec![
            force("shaking force".into(), &self.force),
            moment("shaking moment".into(), &self.moment),
        ];
        for ((link, _), level) in self.schedule.drives.iter().zip(&self.torques) {
            rows.push(moment(format!("drive torque on link {link}"), level));
        }
        for (joint, level) in self.joint_forces.as_deref().unwrap_or_default() {
            rows.push(force(format!("joint force, {joint}"), level));
        }
        rows
    }

    /// The table, with what drives the motion and what the figures mean.
    fn around(&self, table: Table, units: &Units) -> Document {
        let mut document = Document::new();
        document.paragraph(text![self.schedule.text(units), "."]).table(table);
        if let Some(reason) = self.indeterminate {
            document.paragraph(format!("The joint forces are indeterminate: {reason}."));
        }
        document.note(format!(
            "Peaks and RMS values are over {}, without gravity. The moment acts on the ground, \
             about the world's origin.",
            counted(self.samples as usize, "sample")
        ));
        document
    }
}

fn load(value: f64, dimension: Dimension, units: &Units) -> String {
    let unit = units.display(dimension);
    format!("≈ {} {}", rounded(unit.express(value), DIGITS), unit.symbol())
}

/// By how much a number has changed: "+12%".
fn change(before: f64, after: f64) -> String {
    let percent = 100.0 * (after / before - 1.0);
    if percent.abs() < 1e7 { format!("{:+}%", percent.round() + 0.0) } else { String::new() }
}
