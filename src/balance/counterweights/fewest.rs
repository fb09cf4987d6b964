//! Exact static balance with counterweights on as few links as possible.

use itertools::Itertools;

use super::placement::{Placed, Placement};
use super::system::System;
use super::{Counterweight, CounterweightError, CounterweightOptions, Site};
use crate::balance::Mode;
use crate::exact::Budget;
use crate::linkage::Linkage;
use crate::poly::{decided, float};

/// So many sets of links are tried in search of a smaller one.
const MOST_SETS: usize = 20_000;
/// So many of them may pass the test in floats and then fail.
const MOST_FAILURES: usize = 200;
/// The lightest of so many solutions with the fewest links is taken.
const MOST_RIVALS: usize = 8;
/// Where nothing does at about a link's length, radii that are not given are so many times that.
const STRETCHES: [f64; 4] = [3.0, 10.0, 100.0, 10_000.0];

/// Counterweights that give exact static balance.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct StaticCounterweights {
    /// In the order of the links; none if the design is balanced already.
    pub weights: Vec<Counterweight>,
    /// Whether every smaller set of links was ruled out. If not, one may do at other radii.
    pub is_fewest: bool,
}

/// Counterweights that balance a design statically and exactly, in each of `modes`.
///
/// They go on links that are pivoted to the ground if that is enough, and otherwise on as few links
/// as possible. A weight on such a link is fixed by its mass times its radius alone; the mass of any
/// other is carried, and must be balanced, by the links that it hangs on.
///
/// ```
/// use counterpoise::balance::{counterweights, derive};
/// use counterpoise::inertia::PlanarInertia;
/// use counterpoise::linkage::{FourBar, Point};
///
/// let bar = |centre: i64| PlanarInertia::from_centre(1.into(), Point::new(centre.into(), 0.into()), 1.into());
/// let linkage = FourBar::new(2, 6, 8, 9).builder().build()?.with_inertias([bar(1), bar(3), bar(4)]);
/// let found = counterweights(&linkage, &derive(&linkage)?, &Default::default())?;
/// assert_eq!(found.weights[0].mass_radius(), 2.into());
/// assert_eq!(found.weights[1].mass_radius(), 6.into());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the design is not numeric, if it is proved that no weights on the allowed links balance it, or
/// if none are found.
pub fn counterweights(
    linkage: &Linkage,
    modes: &[Mode],
    options: &CounterweightOptions,
) -> Result<StaticCounterweights, CounterweightError> {
    counterweights_within(linkage, modes, options, &Budget::default())
}

/// As [`counterweights`]. The search ends undecided soon after `budget` is cancelled.
pub(crate) fn counterweights_within(
    linkage: &Linkage,
    modes: &[Mode],
    options: &CounterweightOptions,
    budget: &Budget,
) -> Result<StaticCounterweights, CounterweightError> {
    let (allowed, ground) = (options.allowed(linkage), &linkage.links()[0]);
    let is_pivoted = |link: &usize| {
        linkage.links()[*link].points().any(|(name, _)| ground.point(name).is_some())
    };
    let pivoted = allowed.iter().copied().filter(is_pivoted).collect_vec();
    let search = || {
        let system = System::new(linkage, modes, options, budget)?;
        if let Some(found) = system.fewest(&pivoted, 1.0).or_else(|| system.fewest(&allowed, 1.0)) {
            return Ok(found);
        }
        system.refusal().map_or(Ok(()), Err)?;
        if !options.radii.is_empty() && system.rules_out_radii() {
            return Err(CounterweightError::Radii);
        }
        let can_stretch = allowed.iter().any(|link| !options.radii.contains_key(link));
        let mut stretches = STRETCHES.into_iter().filter(|_| can_stretch);
        stretches.find_map(|by| system.fewest(&allowed, by)).ok_or(CounterweightError::Undecided)
    };
    decided(search).unwrap_or(Err(CounterweightError::Undecided))
}

impl System<'_> {
    /// The lightest of the solutions on the fewest of these links.
    fn fewest(&self, links: &[usize], stretch: f64) -> Option<StaticCounterweights> {
        if !self.may_solve(links) {
            return None;
        }
        let without = |links: &[usize], link: usize| {
            links.iter().copied().filter(|&own| own != link).collect_vec()
        };
        let place = |links: &[usize]| {
            Placement::new(self, &Site::choose(self.linkage, links), stretch)?.weights()
        };
        let (optional, needed): (Vec<_>, Vec<_>) =
            links.iter().partition(|&&link| self.may_solve(&without(links, link)));
        let sets = optional.into_iter().powerset().take(MOST_SETS);
        let (mut found, mut failed, mut size) = (Vec::new(), Vec::new(), usize::MAX);
        for set in sets.map(|chosen| [chosen, needed.clone()].concat()) {
            let is_done =
                set.len() > size || found.len() == MOST_RIVALS || failed.len() == MOST_FAILURES;
            if is_done || self.budget.is_cancelled() {
                break;
            }
            match self.may_solve(&set).then(|| place(&set)) {
                Some(Some(placed)) => {
                    size = set.len();
                    found.push(placed);
                }
                Some(None) => failed.push(set),
                None => {}
            }
        }
        let mass = |own: &Placed| own.weights.iter().map(|w| float(w.body.mass())).sum::<f64>();
        let order = |a: &Placed, b: &Placed| {
            b.keeps_radii.cmp(&a.keeps_radii).then(mass(a).total_cmp(&mass(b)))
        };
        if let Some(Placed { weights, .. }) = found.into_iter().min_by(order) {
            let mut smaller = failed.iter().filter(|set| set.len() < size);
            let is_fewest =
                smaller.all(|set| self.rules_out(Site::choose(self.linkage, set), true));
            return Some(StaticCounterweights { weights, is_fewest });
        }
        // There are too many sets: links are spared one by one, the farthest from the ground first.
        let spare = |kept: Vec<usize>, link: &usize| {
            Some(without(&kept, *link)).filter(|fewer| self.may_solve(fewer)).unwrap_or(kept)
        };
        let kept = links.iter().rev().fold(links.to_vec(), spare);
        let Placed { weights, .. } = place(&kept).or_else(|| place(links))?;
        Some(StaticCounterweights { weights, is_fewest: false })
    }
}
