//! The verdict on one design of a batch, with conditions that are shared between designs.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use itertools::Itertools;

use super::verdict::Answer;
use crate::balance::{
    Balance, BalanceError, FourBarTable, Mode, Values, all, classify, derive_within, verdicts_from,
};
use crate::cli::Failure;
use crate::exact::{Budget, Unreduced};
use crate::inertia::PlanarInertia;
use crate::linkage::{Curve, Family, Linkage, SingleLoop};
use crate::poly::{Expr, Var};

/// The most geometries whose conditions are kept.
const REMEMBERED: usize = 256;

type Derived = Result<Vec<Mode>, BalanceError>;

/// What is asked of every design, and the conditions of the geometries seen so far.
pub(in crate::cli) struct Judge {
    pub(super) require: Balance,
    pub(super) tolerance: Option<f64>,
    steps: u64,
    derived: Mutex<HashMap<String, Arc<Derived>>>,
}

impl Judge {
    /// `steps` is the budget for each geometry.
    pub(in crate::cli) fn new(require: Balance, tolerance: Option<f64>, steps: u64) -> Self {
        Self { require, tolerance, steps, derived: Mutex::default() }
    }

    /// The four-bar table for inertias that are given by `symbols`, unless verdicts are approximate.
    pub(super) fn table(
        &self,
        symbols: &[Var],
        inertias: &[PlanarInertia<Expr>],
    ) -> Result<Option<FourBarTable>, Failure> {
        if self.tolerance.is_some() {
            return Ok(None);
        }
        let table = classify(Family::FourBar).map_err(Failure::undecided)?;
        Ok(Some(FourBarTable::new(&table, symbols, inertias)))
    }

    /// The answer for any design, by the conditions of its own geometry.
    pub(super) fn answer(
        &self,
        linkage: &Linkage,
        inertias: &[PlanarInertia<Expr>],
    ) -> Result<Answer<'static>, BalanceError> {
        let near =
            self.tolerance.and_then(|tolerance| SingleLoop::of(linkage)?.near_case(tolerance));
        let linkage = near.as_ref().map_or(linkage, |near| &near.snapped);
        let derived = Derived::clone(&self.derive(linkage));
        let verdicts = verdicts_from(derived, linkage, inertias, &Budget::new(self.steps))?;
        let modes = verdicts.into_iter().map(|verdict| {
            let verdict = match self.tolerance {
                Some(tolerance) => verdict.within(tolerance, linkage, inertias),
                None => verdict,
            };
            let name = verdict.mode().map_or("pose", Mode::name).to_owned();
            (Cow::Owned(name), Balance::BOTH.map(|kind| verdict.is_balanced(kind)))
        });
        let real = inertias.iter().map(|body| body.is_physical_by(Expr::sign_for_positive_symbols));
        Ok(Answer { modes: modes.collect(), physical: all(real) })
    }

    /// The lock is not held while deriving, so two threads may both do a new geometry.
    fn derive(&self, linkage: &Linkage) -> Arc<Derived> {
        let derived = || self.derived.lock().unwrap_or_else(PoisonError::into_inner);
        let key = geometry(linkage);
        if let Some(known) = derived().get(&key) {
            return known.clone();
        }
        let new = Arc::new(derive_within(linkage, &Budget::new(self.steps)));
        let mut derived = derived();
        if derived.len() >= REMEMBERED {
            derived.clear();
        }
        derived.insert(key, new.clone());
        new
    }
}

/// All that the conditions depend on, spelt out.
fn geometry(linkage: &Linkage) -> String {
    let links = linkage.links().iter().map(|link| (link.name(), link.points().collect_vec()));
    let pose = linkage.pose().collect_vec();
    format!("{:?}", (links.collect_vec(), linkage.sliders(), pose, linkage.mode()))
}

/// The answer from the four-bar table. `None` if the linkage cannot move or has no such mode, which
/// [`Judge::answer`] can explain.
pub(super) fn look_up<'a>(
    table: &'a FourBarTable,
    values: &[Unreduced],
    mode: Option<&str>,
) -> Option<Answer<'a>> {
    let values = &Values::new(values);
    let verdicts =
        table.verdicts(values, |name| mode.is_none_or(|mode| Curve::answers_to(name, mode)))?;
    let modes = verdicts.map(|(name, balanced)| (name.into(), balanced.map(Some))).collect_vec();
    (!modes.is_empty()).then(|| Answer { modes, physical: Some(table.is_physical(values)) })
}
