//! A pass through a motion without samples, and what a user should know of it.

use super::cycle::MOST_CYCLES;
use super::proportions::Miss;
use super::run::Run;
use super::{Motion, MotionError};

/// A margin below this is a concern. A dyad that misses lying flat by a thousandth has about 0.1.
const TIGHT: f64 = 0.12;
/// A motion whose margin stays above this does not come near to lying flat.
const CLEAR: f64 = 0.5;
/// A linkage that ends this near to its start is back there.
const BACK: f64 = 1e-3;

/// What is seen on the way through a motion.
#[derive(Clone, Debug)]
pub(crate) struct Passage {
    pub has_change_point: bool,
    /// Why it ends early.
    pub fault: Option<MotionError>,
    /// Those about the geometry.
    pub concerns: Vec<Concern>,
    /// Why a whole cycle of the drives is only a part of the motion.
    pub shortfall: Option<Concern>,
}

/// Why the loads of a motion may not be those that were meant.
#[derive(Clone, Debug)]
pub(crate) enum Concern {
    /// The motion passes a change point that the lengths miss by their rounding.
    Closed(Miss),
    /// The lengths nearly have a change point, and the motion nears it.
    Near(Miss),
    /// The motion nears some other singularity, down to this margin.
    Tight { margin: f64 },
    /// The drives do not repeat after the motion.
    NoPeriod { most_cycles: u32 },
    /// They do, but the linkage has gone over to another assembly.
    NoReturn,
}

impl Motion<'_> {
    /// Passes through the whole motion.
    pub(crate) fn passage(&self) -> Passage {
        let mut run = Run::new(&self.course, 1);
        let fault = run.advance().and_then(|_| run.advance()).err();
        let (encounters, is_whole) = (run.branch.encounters, fault.is_none());
        let (has_change_point, margin) = (encounters.has_change_point, encounters.closest());
        let margin = margin.unwrap_or(1.0);

        let closed = self.proportions.closed.clone().filter(|_| has_change_point);
        let nears_flat = has_change_point || margin < CLEAR;
        let near = self.proportions.near.clone().filter(|_| nears_flat).map(Concern::Near);
        let tight = (is_whole && margin < TIGHT).then_some(Concern::Tight { margin });
        let [start, end] = [&self.course.start, &run.branch].map(|branch| &branch.state().at);
        let is_back = (0..start.len()).all(|k| end.excess(start, k).abs() < BACK);
        let shortfall = self.cycle.filter(|_| is_whole).and_then(|cycle| match cycle.repeats {
            true => (!is_back).then_some(Concern::NoReturn),
            false => Some(Concern::NoPeriod { most_cycles: MOST_CYCLES }),
        });
        let concerns = closed.map(Concern::Closed).into_iter().chain(near.or(tight)).collect();
        Passage { has_change_point, fault, concerns, shortfall }
    }
}
