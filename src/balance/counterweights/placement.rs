//! Weights at their radii that give exact static balance.
//!
//! The conditions are linear in the masses m and the first moments q, but a radius asks for
//! |q| = r·m. Along a chain that hangs from the ground, that settles link by link. Where weights carry
//! each other or the conditions tie their masses, the lightest with |q| ≤ r·m are a cone programme.

use itertools::Itertools;

use super::system::{System, Unknowns};
use super::{Counterweight, Site, significant};
use crate::exact::{Complex, One, Rational, Zero};
use crate::inertia::programme::{Affine, Limit, decimal};
use crate::linkage::Point;
use crate::poly::{Expr, float, float_point};

/// A mass that is no short fraction is rounded to so many digits, and its radius makes up for it.
const MASS_DIGITS: usize = 12;
/// A radius counts as kept within this part of it.
const KEPT: f64 = 1e-9;
/// The solver leaves masses, and room within a radius, of up to this part where there should be none.
const CRUMB: f64 = 1e-6;
/// How often weights that stand within their given radii are drawn outwards.
const MOST_PULLS: i32 = 8;

/// Weights that give exact static balance.
pub(super) struct Placed {
    pub weights: Vec<Counterweight>,
    /// Whether each stands at the radius that is wished for.
    pub keeps_radii: bool,
}

/// Sites, and where their weights should stand.
pub(super) struct Placement<'a> {
    system: &'a System<'a>,
    sites: &'a [Site],
    pub radii: Vec<Expr>,
    /// The typical mass of a weight.
    pub mass: f64,
    pub unknowns: Unknowns,
}

impl<'a> Placement<'a> {
    /// Radii that are not given are `stretch` times about a link's length. `None` if the conditions
    /// have no solution on these sites, whatever the masses.
    pub fn new(system: &'a System, sites: &'a [Site], stretch: f64) -> Option<Self> {
        let radius = |site: &Site| {
            let assumed = || significant(stretch * site.span(system.linkage), 3);
            system.options.radii.get(&site.link).cloned().or_else(assumed).unwrap_or_else(Expr::one)
        };
        let radii = sites.iter().map(radius).collect_vec();
        let mass = Some(system.moving_mass()).filter(|mass| *mass > 0.0).unwrap_or(1.0);
        let unknowns = system.solve(sites, mass, &radii.iter().map(float).collect_vec(), 0)?;
        Some(Self { system, sites, radii, mass, unknowns })
    }

    /// Whether the radius of a site is the user's.
    pub fn is_given(&self, site: usize) -> bool {
        self.system.options.radii.contains_key(&self.sites[site].link)
    }

    /// The first weights found that keep their radii, or else the first found at all.
    pub fn weights(&self) -> Option<Placed> {
        let starts = if (0..self.sites.len()).any(|site| self.is_given(site)) { 4 } else { 1 };
        let searches = (0..starts).map_while(|turns| self.lightest(turns));
        let attempts = searches.filter_map(|estimate| self.made_exact(&estimate));
        self.link_by_link().into_iter().chain(attempts).find_or_first(|own| own.keeps_radii)
    }

    /// Each weight whose first moment is settled gets its mass, which may settle further ones.
    fn link_by_link(&self) -> Option<Placed> {
        let (mut unknowns, mut open) = (self.unknowns.clone(), (0..self.sites.len()).collect_vec());
        while let Some((site, moment)) =
            open.iter().find_map(|&k| Some((k, unknowns.fixed_moment(k)?)))
        {
            open.retain(|&other| other != site);
            weigh(&mut unknowns, site, float_point(&moment).norm() / float(&self.radii[site]))?;
        }
        self.checked(&unknowns.programme.complete(vec![Expr::zero(); unknowns.programme.width()]))
    }

    /// Exact weights near an estimate. A weight at its radius is held on the tangent to
    /// its circle: that is a step of Newton's method, which doubles the digits of its mass.
    fn made_exact(&self, estimate: &[f64]) -> Option<Placed> {
        let (uses, mut unknowns) = (self.uses(estimate), self.unknowns.clone());
        uses.iter().positions(Option::is_none).try_for_each(|site| unknowns.leave_bare(site))?;
        let mut tangents = unknowns.programme.clone();
        for (site, used) in uses.into_iter().enumerate() {
            if let Some(used) = used.filter(|used| used.norm() > 1.0 - CRUMB) {
                // Where the equations have fixed this already, they decide.
                _ = tangents.equate(&self.room(site, used)?);
            }
        }
        let estimate = tangents.rounded(estimate, 9)?.iter().map(float).collect_vec();
        for (site, body) in self.unknowns.bodies.iter().enumerate() {
            weigh(&mut unknowns, site, body.mass().estimate(&estimate))?;
        }
        let roundings =
            [3, 6, 9, 12, 15].map(|digits| unknowns.programme.rounded(&estimate, digits));
        roundings
            .iter()
            .flatten()
            .filter_map(|own| self.checked(own))
            .find_or_first(|own| own.keeps_radii)
    }

    /// The lightest weights within their radii. Those that stop short of a given radius are drawn
    /// outwards, ever harder, the way that they lie, but at first so many quarter `turns` from it.
    fn lightest(&self, turns: i32) -> Option<Vec<f64>> {
        let mut programme = self.unknowns.programme.clone();
        for (body, radius) in self.unknowns.bodies.iter().zip(&self.radii) {
            programme.limit(Limit::reach(body, radius, self.mass));
        }
        let (floats, total) = (programme.floats(), self.unknowns.total());
        let mut estimate = floats.minimise(&total, 0.0)?;
        for pull in 1..=MOST_PULLS {
            let uses = self.uses(&estimate).into_iter().enumerate();
            let given = uses.filter_map(|(k, used)| Some((k, used.filter(|_| self.is_given(k))?)));
            let given = given.collect_vec();
            if given.iter().all(|(_, used)| used.norm() > 1.0 - CRUMB) {
                break;
            }
            // A weight on its pivot lies no way, so each is tried in turn.
            let way = |used: Complex<f64>| {
                if used.norm() > CRUMB { used } else { Complex::I.powi(pull + 1) }
            };
            let turn = Complex::I.powi(if pull == 1 { turns } else { 0 });
            let rooms = given.into_iter().map(|(site, used)| self.room(site, way(used) * turn));
            let cost =
                total.clone() + rooms.sum::<Option<Affine>>()? * &Expr::from(4).pow(pull as u32);
            estimate = floats.minimise(&cost, 0.0)?;
        }
        Some(estimate)
    }

    /// For each site with a weight, its centre over its radius.
    fn uses(&self, estimate: &[f64]) -> Vec<Option<Complex<f64>>> {
        let bodies = self.unknowns.bodies.iter().map(|body| body.estimate(estimate)).collect_vec();
        let least = CRUMB * bodies.iter().map(|body| body.mass()).sum::<f64>();
        let uses = bodies.iter().zip(&self.radii).map(|(body, radius)| {
            body.centre().filter(|_| *body.mass() > least).map(|centre| centre / float(radius))
        });
        uses.collect()
    }

    /// The mass of a weight, less what its first moment along `way` needs at its radius.
    fn room(&self, site: usize, way: Complex<f64>) -> Option<Affine> {
        let [x, y] = [way.re, way.im].map(|part| decimal(part / way.norm(), 1.0, 7));
        let (way, body) = (Point::new(x?, y?), &self.unknowns.bodies[site]);
        let length = significant(float_point(&way).norm(), 15)? * &self.radii[site];
        Some(body.mass() - Affine::combination(&body.0[1..], &[way.re / &length, way.im / length]))
    }

    /// The weights for a solution of the equations, if they are real and near enough to their radii:
    /// at a given one or on the pivot, and within twice an assumed one.
    fn checked(&self, values: &[Expr]) -> Option<Placed> {
        let mut placed = Placed { weights: Vec::new(), keeps_radii: true };
        for (site, body) in self.unknowns.bodies.iter().map(|body| body.value(values)).enumerate() {
            let Complex { re, im } = body.first_moment();
            let (mass, moment) =
                (body.mass().simplified(), Point::new(re.simplified(), im.simplified()));
            if mass.is_zero() && moment.is_zero() {
                continue;
            }
            let (radius, is_given) = (float(&self.radii[site]), self.is_given(site));
            let used = float_point(&moment).norm() / float(&mass) / radius;
            let is_kept = (used - 1.0).abs() <= KEPT;
            (is_kept || moment.is_zero() || !is_given && used <= 2.0).then_some(())?;
            placed.keeps_radii &= is_kept || moment.is_zero() && !is_given;
            let stock = self.system.options.stock(radius, float(&mass));
            let inertia = (stock.least_inertia(float(&mass)), 4);
            placed.weights.push(Counterweight::new(
                self.sites[site].clone(),
                mass,
                moment,
                inertia,
                stock,
            )?);
        }
        Some(placed)
    }
}

/// Gives a weight this mass, as a short fraction if one is within rounding error of it, unless the
/// equations have fixed it already.
fn weigh(unknowns: &mut Unknowns, site: usize, mass: f64) -> Option<()> {
    let [low, high] = [1.0 - 1e-14, 1.0 + 1e-14].map(|factor| Rational::from_f64(mass * factor));
    let simplest = Rational::simplest_between(&low?, &high?);
    let is_short = (simplest.numerator() * simplest.denominator()).bits() <= 36;
    let mass = if is_short { simplest.into() } else { significant(mass, MASS_DIGITS)? };
    _ = unknowns.programme.equate(&(unknowns.bodies[site].mass() - mass.into()));
    Some(())
}
