//! A table of loads that is computed as it is read.

use std::cell::RefCell;

use serde::ser::{Error, Serialize, SerializeMap, SerializeSeq, Serializer};

use super::{Diagnostic, Kind, LoadSummary, Schedule};
use crate::inertia::PlanarInertia;
use crate::input::InputError;
use crate::linkage::{Indeterminacy, Motion, MotionError, Noise, Shaking};
use crate::poly::Expr;

/// The loads at equal steps of time, as far as the motion goes. They are computed anew each time
/// that they are read, so any number of them takes constant memory.
///
/// It serializes as two keys: `samples`, with an object for each row, and their `summary`.
#[derive(Clone, Debug)]
pub struct Samples {
    start: Shaking<'static>,
    columns: Vec<String>,
    joints: Vec<String>,
    omitted: Option<Indeterminacy>,
    schedule: Schedule,
    noise: Noise,
}

impl Samples {
    /// The joint forces have columns unless there is a reason why they are `omitted`.
    pub(super) fn new(
        motion: &Motion,
        inertias: &[PlanarInertia<Expr>],
        count: u64,
        omitted: Option<Indeterminacy>,
    ) -> Result<Self, MotionError> {
        let joints: Vec<_> = motion.joints().into_iter().map(|joint| joint.name).collect();
        let first = ["t", "angle", "fx", "fy", "moment", "torque"].map(str::to_owned);
        let torques = (2..=motion.drives().len()).map(|drive| format!("torque_{drive}"));
        let forces = joints.iter().filter(|_| omitted.is_none()).flat_map(|joint| {
            ["fx", "fy"].map(|part| format!("{part}_{}", joint.replace(' ', "_")))
        });
        let mut columns: Vec<String> = Vec::new();
        for mut name in first.into_iter().chain(torques).chain(forces) {
            while columns.contains(&name) {
                name.push('_');
            }
            columns.push(name);
        }
        let (schedule, noise) = (Schedule::of(motion), motion.noise(inertias));
        let start = motion.shake_with(inertias, count)?.into_owned();
        Ok(Self { start, columns, joints, omitted, schedule, noise })
    }

    /// The name of each column: `t`, `angle`, `fx`, `fy`, `moment`, `torque`, the torques of further
    /// drives, and the joint forces.
    pub fn columns(&self) -> &[String] {
        &self.columns
    }

    /// Why the joint forces have no columns, if they have none.
    pub fn omission(&self) -> Option<Diagnostic> {
        let reason = self.omitted?;
        let warning = InputError::new(format!("the joint forces are indeterminate: {reason}"));
        let warning = Diagnostic::new(Kind::Warning, warning);
        Some(match reason {
            Indeterminacy::ChangePoint => {
                warning.hint("--joints gives them wherever they are determined")
            }
            Indeterminacy::Overconstrained => warning,
        })
    }

    /// A number in SI for each column, row by row. A joint force that is not determined is NaN.
    /// An error is the last item.
    pub fn rows(&self) -> impl Iterator<Item = Result<Vec<f64>, MotionError>> {
        let mut pass = self.pass();
        std::iter::from_fn(move || pass.next_row().map(|row| row.map(Vec::from)).transpose())
    }

    pub(crate) fn pass(&self) -> Pass<'_> {
        Pass { samples: self, shaking: self.start.clone(), row: Vec::new() }
    }
}

/// One reading of the samples.
pub(crate) struct Pass<'a> {
    samples: &'a Samples,
    shaking: Shaking<'static>,
    row: Vec<f64>,
}

impl Pass<'_> {
    pub fn next_row(&mut self) -> Result<Option<&[f64]>, MotionError> {
        let Some(loads) = self.shaking.next_within_range()? else { return Ok(None) };
        let (row, force) = (&mut self.row, loads.force());
        row.clear();
        row.extend([loads.time(), loads.angle(), force.re, force.im, loads.moment()]);
        row.extend(loads.torques());
        row.extend(loads.joint_forces().into_iter().flatten().flat_map(|own| [own.re, own.im]));
        row.resize(self.samples.columns.len(), f64::NAN);
        // Adding zero takes the sign from a zero.
        row.iter_mut().for_each(|value| *value += 0.0);
        Ok(Some(row))
    }

    /// The levels of the rows so far.
    pub fn summary(&self) -> LoadSummary {
        let Samples { joints, schedule, noise, .. } = self.samples;
        LoadSummary::of(self.shaking.summary(), joints, schedule.clone(), *noise)
    }
}

impl Serialize for Samples {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let rows = Rows(RefCell::new(self.pass()));
        let mut map = serializer.serialize_map(Some(2))?;
        map.serialize_entry("samples", &rows)?;
        map.serialize_entry("summary", &rows.0.borrow().summary())?;
        map.end()
    }
}

struct Rows<'a>(RefCell<Pass<'a>>);

impl Serialize for Rows<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (mut pass, mut list) = (self.0.borrow_mut(), serializer.serialize_seq(None)?);
        let columns = pass.samples.columns();
        while let Some(row) = pass.next_row().map_err(S::Error::custom)? {
            list.serialize_element(&Row(columns, row))?;
        }
        list.end()
    }
}

struct Row<'a>(&'a [String], &'a [f64]);

impl Serialize for Row<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().zip(self.1))
    }
}
