//! The loads of a motion as tables, JSON and CSV.

use std::io::{self, Write};

use itertools::Itertools;
use serde_json::{Map, Value, json};

use super::balance::counted;
use super::{CsvWriter, Document, Table, Text, json, quantity, rounded, text};
use crate::exact::Rational;
use crate::inertia::PlanarInertia;
use crate::inertia::programme::float;
use crate::linkage::{DriveLaw, Level, Loads, Motion, Noise, Summary};
use crate::poly::Expr;
use crate::units::{Dimension, Units};

/// The significant digits of a load in a table.
const DIGITS: usize = 5;

/// What drives a motion and for how long: "Link 1 turns at 600 rpm, for ≈ 0.1 s".
pub(crate) fn drives(motion: &Motion, units: &Units) -> Text {
    let drives = motion.drives().iter().map(|drive| {
        let link = Text::code(motion.linkage().links()[drive.link].name());
        match &drive.law {
            DriveLaw::Speed(speed) => {
                let shown = match speed.as_multiple_of_pi() {
                    Some(half_turns) => {
                        let rpm = half_turns * Rational::from(30);
                        text![quantity(&rpm, Dimension::NONE, units), " rpm"]
                    }
                    None => quantity(speed, Dimension::ANGULAR_SPEED, units),
                };
                text![link, " turns at ", shown]
            }
            DriveLaw::Angle(angle) => text![link, " follows ", angle.clone(), " rad"],
        }
    });
    let duration = quantity(&motion.duration(), Dimension::TIME, units);
    text!["Link ", Text::join(drives, " and link "), " for ", duration]
}

pub(crate) use crate::study::moving::pose;

/// The name, the dimension, and the peak and the RMS of each load, joint forces last. What is only
/// rounding error is 0.
fn levels(motion: &Motion, summary: &Summary, noise: Noise) -> Vec<(String, Dimension, [f64; 2])> {
    let torques = motion.drives().iter().zip(&summary.torques).map(|(drive, level)| {
        let link = motion.linkage().links()[drive.link].name();
        (format!("drive torque on link {link}"), Dimension::TORQUE, *level)
    });
    let joints = motion.joints().into_iter().zip(summary.joint_forces.iter().flatten());
    let joints = joints
        .map(|(joint, level)| (format!("joint force, {}", joint.name), Dimension::FORCE, *level));
    let shaking = [
        ("shaking force".to_owned(), Dimension::FORCE, summary.force),
        ("shaking moment".to_owned(), Dimension::TORQUE, summary.moment),
    ];
    let cleaned = |(name, dimension, level): (String, Dimension, Level)| {
        let least = if dimension == Dimension::FORCE { noise.force } else { noise.moment };
        (name, dimension, if level.peak() > least { [level.peak(), level.rms()] } else { [0.0; 2] })
    };
    shaking.into_iter().chain(torques).chain(joints).map(cleaned).collect()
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

fn add_notes(document: &mut Document, summary: &Summary) {
    if let Err(reason) = summary.joint_forces {
        document.paragraph(format!("The joint forces are indeterminate: {reason}."));
    }
    document.note(format!(
        "Peaks and RMS values are over {}, without gravity. The moment acts on the ground, \
         about the world's origin.",
        counted(summary.samples as usize, "sample")
    ));
}

/// The peak and the RMS of each load.
pub(crate) fn summary(motion: &Motion, summary: &Summary, units: &Units) -> Document {
    let mut table = Table::new(["load", "peak", "RMS"]);
    let noise = motion.noise(&motion.linkage().inertias().unwrap_or_default());
    for (name, dimension, sizes) in levels(motion, summary, noise) {
        table.row([name].into_iter().chain(sizes.map(|size| load(size, dimension, units))));
    }
    let mut document = Document::new();
    document.paragraph(text![drives(motion, units), "."]).table(table);
    add_notes(&mut document, summary);
    document
}

/// The loads and the moving mass before and after a change. A force that is known to be cancelled
/// exactly is shown as 0, not as the rounding error that is left of it.
pub(crate) fn comparison(
    motion: &Motion,
    [before, after]: &[Summary; 2],
    designs: &[Vec<PlanarInertia<Expr>>; 2],
    is_force_cancelled: bool,
    units: &Units,
) -> Document {
    let header =
        ["load", "peak before", "peak after", "change", "RMS before", "RMS after", "change"];
    let mut table = Table::new(header);
    let cells = |[old, new]: [f64; 2], dimension| {
        [load(old, dimension, units), load(new, dimension, units), change(old, new)]
    };
    let [old, new] = designs.each_ref().map(|design| motion.noise(design));
    let rows = levels(motion, before, old).into_iter().zip(levels(motion, after, new));
    for (row, ((name, dimension, old), (.., new))) in rows.enumerate() {
        let mut pairs = [0, 1].map(|k| cells([old[k], new[k]], dimension));
        for [_, after, _] in pairs.iter_mut().filter(|_| row == 0 && is_force_cancelled) {
            *after = "0".to_owned();
        }
        table.row([name].into_iter().chain(pairs.into_iter().flatten()));
    }
    let masses = designs.each_ref().map(|design| moving_mass(design));
    table.row(["moving mass".to_owned()].into_iter().chain(cells(masses, Dimension::MASS)));
    let mut document = Document::new();
    document.paragraph(text![drives(motion, units), "."]).table(table);
    add_notes(&mut document, after);
    document
}

pub(crate) fn moving_mass(design: &[PlanarInertia<Expr>]) -> f64 {
    design.iter().map(|body| float(body.mass())).sum()
}

/// The levels, each as a `peak` and an `rms`.
pub(crate) fn summary_json(motion: &Motion, summary: &Summary) -> Value {
    let level = |level: &Level| json!({ "peak": json::quantity(&level.peak()), "rms": json::quantity(&level.rms()) });
    let joints = summary.joint_forces.as_ref().ok().map(|levels| {
        let names = motion.joints().into_iter().map(|joint| joint.name);
        names.zip(levels.iter().map(level)).collect::<Map<_, _>>()
    });
    json!({
        "samples": summary.samples,
        "duration": json::quantity(&motion.duration()),
        "force": level(&summary.force),
        "moment": level(&summary.moment),
        "torque": summary.torques.first().map(level),
        "torques": summary.torques.iter().map(level).collect_vec(),
        "joint_forces": joints,
        "indeterminate": summary.joint_forces.as_ref().err().map(ToString::to_string),
    })
}

/// The columns of a table of samples.
pub(crate) struct Columns(Vec<String>);

impl Columns {
    pub fn new(motion: &Motion, with_joints: bool) -> Self {
        let first = ["t", "angle", "fx", "fy", "moment", "torque"].map(str::to_owned);
        let torques = (2..=motion.drives().len()).map(|drive| format!("torque_{drive}"));
        let joints = motion.joints().into_iter().filter(|_| with_joints);
        let joints = joints.flat_map(|joint| {
            ["fx", "fy"].map(|part| format!("{part}_{}", joint.name.replace(' ', "_")))
        });
        let mut names: Vec<String> = Vec::new();
        for mut name in first.into_iter().chain(torques).chain(joints) {
            while names.contains(&name) {
                name.push('_');
            }
            names.push(name);
        }
        Self(names)
    }

    /// Writes the header of a CSV file.
    pub fn start_csv<W: Write>(&self, out: W) -> io::Result<CsvWriter<W>> {
        CsvWriter::new(out, &self.0)
    }

    /// Writes a row, in which a force that is not determined is an empty cell.
    pub fn write_row<W: Write>(&self, csv: &mut CsvWriter<W>, loads: &Loads) -> io::Result<()> {
        self.values(loads).try_for_each(|value| csv.float(value).map(drop))?;
        csv.end_row()
    }

    /// Writes a JSON object on one line, in which a force that is not determined is null.
    pub fn write_object(&self, out: &mut dyn Write, loads: &Loads) -> io::Result<()> {
        let entries = self.0.iter().zip(self.values(loads).map(json::float));
        Ok(serde::Serializer::collect_map(&mut serde_json::Serializer::new(out), entries)?)
    }

    fn values(&self, loads: &Loads) -> impl Iterator<Item = f64> {
        let first =
            [loads.time(), loads.angle(), loads.force().re, loads.force().im, loads.moment()];
        let joints =
            loads.joint_forces().into_iter().flatten().flat_map(|force| [force.re, force.im]);
        let known = first.into_iter().chain(loads.torques().iter().copied()).chain(joints);
        known.chain(std::iter::repeat(f64::NAN)).take(self.0.len())
    }
}
