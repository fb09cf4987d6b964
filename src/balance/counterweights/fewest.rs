//! Exact static balance with counterweights on as few links as possible.

use itertools::Itertools;

use super::system::{Solutions, System};
use super::{
    Counterweight, CounterweightError, CounterweightOptions, Site, numeric_inertias, significant,
};
use crate::balance::{Balance, Feasibility, Mode, feasibility};
use crate::exact::{Field, One, Rational, Zero};
use crate::inertia::programme::{float, float_point};
use crate::linkage::{Linkage, Point};
use crate::poly::Expr;

/// So many sets of links are tried in search of a smaller one.
const MOST_SETS: usize = 20_000;
/// The lightest of so many solutions with the fewest links is taken.
const MOST_RIVALS: usize = 8;
/// A mass that is no short decimal is rounded to so many digits, and its radius makes up for it.
const MASS_DIGITS: usize = 12;

/// Counterweights that give exact static balance.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct StaticCounterweights {
    /// In the order of the links; none if the design is balanced already.
    pub weights: Vec<Counterweight>,
    /// Whether every smaller set of links was ruled out. If not, none of these links can be spared.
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
/// If the design is not numeric, or if no weights on the allowed links balance it.
pub fn counterweights(
    linkage: &Linkage,
    modes: &[Mode],
    options: &CounterweightOptions,
) -> Result<StaticCounterweights, CounterweightError> {
    let search =
        Search { linkage, options, system: System::new(modes, &numeric_inertias(linkage)?) };
    let (allowed, ground) = (options.allowed(linkage), &linkage.links()[0]);
    let is_pivoted = |link: &usize| {
        linkage.links()[*link].points().any(|(name, _)| ground.point(name).is_some())
    };
    let pivoted = allowed.iter().copied().filter(is_pivoted).collect_vec();
    let found = search.fewest(&pivoted).or_else(|| search.fewest(&allowed));
    found.ok_or_else(|| explain(linkage, modes, options))
}

/// Why no counterweights on the allowed links give static balance.
pub(super) fn explain(
    linkage: &Linkage,
    modes: &[Mode],
    options: &CounterweightOptions,
) -> CounterweightError {
    let name = |link: usize| linkage.links()[link].name().to_owned();
    for mode in modes {
        if let Feasibility::Infeasible(obstruction) =
            feasibility(linkage, mode.conditions(Balance::Static))
        {
            let reason = obstruction.to_string();
            return CounterweightError::Impossible {
                reason,
                stranded: stranded(linkage).map(name).collect(),
            };
        }
    }
    let relaxed = |links| {
        counterweights(linkage, modes, &CounterweightOptions { links, ..Default::default() })
    };
    if !options.radii.is_empty() && relaxed(options.links.clone()).is_ok() {
        return CounterweightError::Radii;
    }
    match options.links.is_some().then(|| relaxed(None)) {
        Some(Ok(found)) => CounterweightError::TooFewLinks {
            allowed: options.allowed(linkage).into_iter().map(name).collect(),
            enough: found.weights.iter().map(|weight| name(weight.link())).collect(),
        },
        _ => CounterweightError::Undecided,
    }
}

/// The links that no chain of pins joins to the ground.
fn stranded(linkage: &Linkage) -> impl Iterator<Item = usize> {
    let (pins, mut is_held) = (linkage.pins(), vec![false; linkage.links().len()]);
    is_held[0] = true;
    while let Some(pin) =
        pins.iter().find(|pin| !pin.on.iter().map(|(link, _)| is_held[*link]).all_equal())
    {
        pin.on.iter().for_each(|(link, _)| is_held[*link] = true);
    }
    is_held.into_iter().positions(|is_held| !is_held)
}

struct Search<'a> {
    linkage: &'a Linkage,
    options: &'a CounterweightOptions,
    system: System<'a>,
}

impl Search<'_> {
    /// The lightest of the solutions on the fewest of these links.
    fn fewest(&self, links: &[usize]) -> Option<StaticCounterweights> {
        if !self.system.may_solve(links) {
            return None;
        }
        let can_be_spared = |link: &usize| {
            self.system.may_solve(&links.iter().copied().filter(|own| own != link).collect_vec())
        };
        let (optional, needed): (Vec<_>, Vec<_>) = links.iter().copied().partition(can_be_spared);
        let sets = optional.into_iter().powerset().take(MOST_SETS);
        let sets = sets.map(|chosen| [chosen, needed.clone()].concat());
        let mut found: Vec<(bool, Vec<Counterweight>)> = Vec::new();
        for set in sets {
            if found.len() == MOST_RIVALS
                || found.first().is_some_and(|(_, first)| first.len() < set.len())
            {
                break;
            }
            found.extend(self.system.may_solve(&set).then(|| self.place(&set)).flatten());
        }
        let mass =
            |weights: &[Counterweight]| weights.iter().map(|w| float(w.body.mass())).sum::<f64>();
        let best =
            found.into_iter().min_by(|a, b| b.0.cmp(&a.0).then(mass(&a.1).total_cmp(&mass(&b.1))));
        if let Some((_, weights)) = best {
            return Some(StaticCounterweights { weights, is_fewest: true });
        }
        // There are too many sets: links are spared one by one, the farthest from the ground first.
        let mut kept = links.to_vec();
        for index in (0..links.len()).rev() {
            let spared = kept.remove(index);
            if !self.system.may_solve(&kept) {
                kept.insert(index, spared);
            }
        }
        self.place(&kept).map(|(_, weights)| StaticCounterweights { weights, is_fewest: false })
    }

    /// A weight on each of these links, and whether each stands at the radius that is wished for.
    fn place(&self, links: &[usize]) -> Option<(bool, Vec<Counterweight>)> {
        let sites = Site::choose(self.linkage, &links.iter().copied().sorted().collect_vec());
        let solutions = self.system.solve(&sites)?;
        let radii = sites.iter().map(|site| self.radius(site)).collect_vec();
        let heaviest = self.linkage.moving_links().iter().filter_map(|link| link.inertia());
        let heaviest =
            heaviest.map(|inertia| float(inertia.mass())).fold(f64::MIN_POSITIVE, f64::max);
        let tied = [1e-2, 1e-9]
            .iter()
            .find_map(|part| solutions.tied_masses(&significant(part * heaviest, 1)?))?;

        let mut values = vec![Expr::zero(); 2 * sites.len()];
        let masses = settle(&solutions, &tied, &radii.iter().map(float).collect_vec());
        for (tied, mass) in tied.into_iter().zip(masses) {
            values.push(tied.or_else(|| short(mass))?);
        }
        values.push(Expr::one());
        solutions.complete(&mut values, Expr::clone);

        let (mut weights, mut keeps_radii) = (Vec::new(), true);
        for (k, (site, radius)) in sites.iter().zip(&radii).enumerate() {
            let moment = Point::new(values[2 * k].simplified(), values[2 * k + 1].simplified());
            let (mass, radius) = (&values[2 * sites.len() + k], float(radius));
            let error = float_point(&moment).norm() / float(mass) / radius - 1.0;
            if error.abs() > 1e-9 && !moment.is_zero() {
                keeps_radii = false;
                if self.options.radii.contains_key(&site.link) {
                    return None;
                }
            }
            let stock = self.options.stock(radius, float(mass));
            let inertia = (stock.least_inertia(float(mass)), 4);
            weights.push(Counterweight::new(site.clone(), mass.clone(), moment, inertia, stock)?);
        }
        Some((keeps_radii, weights))
    }

    /// The radius that is given, or else the length of the link, or of the longest link.
    fn radius(&self, site: &Site) -> Expr {
        let span = |link: usize, from: &Point| {
            let points = self.linkage.links()[link].points();
            points.map(|(_, at)| float_point(&(at - from)).norm()).fold(0.0, f64::max)
        };
        let links = self.linkage.links().iter().enumerate();
        let others = links.filter_map(|(link, own)| Some(span(link, own.points().next()?.1)));
        let length = [span(site.link, &site.pivot), others.fold(0.0, f64::max)]
            .into_iter()
            .find(|length| *length > 0.0);
        let given = self.options.radii.get(&site.link).cloned();
        given.or_else(|| significant(length?, 3)).unwrap_or_else(Expr::one)
    }
}

/// The masses m = |q|/radius, where each q may depend on the masses of other weights.
///
/// Along a chain that hangs from the ground this settles link by link. If the weights feed each
/// other so that it does not, the masses are those of the first round.
fn settle(solutions: &Solutions, tied: &[Option<Expr>], radii: &[f64]) -> Vec<f64> {
    let count = solutions.sites;
    let round = |masses: &Vec<f64>| {
        let mut values = [&vec![0.0; 2 * count][..], masses, &[1.0]].concat();
        solutions.complete(&mut values, float);
        let needed = |k: usize| values[2 * k].hypot(values[2 * k + 1]) / radii[k];
        Some((0..count).map(|k| tied[k].as_ref().map_or_else(|| needed(k), float)).collect_vec())
    };
    let start = tied.iter().map(|mass| mass.as_ref().map_or(0.0, float)).collect_vec();
    let rounds = std::iter::successors(round(&start), round).take(count + 200);
    let is_settled = |(old, new): &(Vec<f64>, Vec<f64>)| {
        old.iter().zip(new).all(|(a, b)| (a - b).abs() <= 1e-15 * b)
    };
    rounds
        .tuple_windows()
        .find(is_settled)
        .map(|(_, masses)| masses)
        .or_else(|| round(&start))
        .unwrap_or(start)
}

/// A short fraction within rounding error of the float if there is one, and otherwise a decimal.
fn short(value: f64) -> Option<Expr> {
    let [low, high] = [1.0 - 1e-14, 1.0 + 1e-14].map(|factor| Rational::from_f64(value * factor));
    let simplest = Rational::simplest_between(&low?, &high?);
    let is_short =
        (simplest.numerator() * simplest.denominator()).bits() <= 36 && simplest.is_positive();
    if is_short { Some(simplest.into()) } else { significant(value, MASS_DIGITS) }
}
