//! Proofs that no counterweights give static balance.

use itertools::Itertools;

use super::fewest::counterweights_within;
use super::placement::Placement;
use super::system::System;
use super::{CounterweightError, CounterweightOptions, Site, pin_name};
use crate::balance::{Balance, Feasibility, feasibility_within};
use crate::exact::{Field, Scalar, Zero, dot};
use crate::inertia::PlanarInertia;
use crate::inertia::programme::{Affine, Limit};

/// Pivots depend on which links have weights. With more links than this, not all ways are tried.
const MOST_LINKS: usize = 12;

impl System<'_> {
    /// Why no weights on the allowed links give static balance at any radii, if that is proved.
    pub fn refusal(&self) -> Option<CounterweightError> {
        let Self { linkage, modes, budget, .. } = *self;
        let name = |link: usize| linkage.links()[link].name().to_owned();
        let impossible = |reason: String| {
            let joints = linkage.joints();
            let depths = linkage.graph().depths(&|step| pin_name(&joints[step.by]).is_some());
            let stranded = depths.iter().positions(Option::is_none).map(name).collect();
            CounterweightError::Impossible { reason, stranded }
        };
        let design = self.inertias.iter().flat_map(PlanarInertia::parameters).collect_vec();
        for mode in modes {
            // Weights only add to what must be 0, which a link without mass could still be.
            if let Feasibility::Infeasible(obstruction) =
                feasibility_within(linkage, mode.conditions(Balance::Static), budget)
                && dot(obstruction.coefficients(), &design).is_positive()
            {
                return Some(impossible(obstruction.to_string()));
            }
        }
        let allowed = self.options.allowed(linkage);
        self.rules_out(Site::choose(linkage, &allowed), false).then_some(())?;
        if allowed.len() == linkage.moving_links().len() {
            return Some(impossible("the conditions cannot be met with positive masses".into()));
        }
        let enough =
            match counterweights_within(linkage, modes, &CounterweightOptions::default(), budget) {
                Ok(found) => found.weights.iter().map(|weight| name(weight.link())).collect(),
                Err(impossible @ CounterweightError::Impossible { .. }) => return Some(impossible),
                Err(_) => Vec::new(),
            };
        Some(CounterweightError::TooFewLinks {
            allowed: allowed.into_iter().map(name).collect(),
            enough,
        })
    }

    /// Whether it is proved that no set of the allowed links will do at the given radii.
    pub fn rules_out_radii(&self) -> bool {
        let (allowed, radii) = (self.options.allowed(self.linkage), &self.options.radii);
        let is_among = |site: &Site, known: &[Site]| {
            known
                .iter()
                .any(|own| own == site || own.link == site.link && !radii.contains_key(&own.link))
        };
        let mut refuted: Vec<Vec<Site>> = Vec::new();
        let mut sets =
            (0..=allowed.len()).rev().flat_map(|size| allowed.iter().copied().combinations(size));
        allowed.len() <= MOST_LINKS
            && sets.all(|links| {
                let sites = Site::choose(self.linkage, &links);
                refuted.iter().any(|known| sites.iter().all(|site| is_among(site, known))) || {
                    refuted.push(sites.clone());
                    self.rules_out(sites, true)
                }
            })
    }

    /// Whether it is proved that no weights on some of these sites will do, perhaps `at_radii` given.
    ///
    /// If they cannot all have a positive mass, the refutation names some whose mass must be 0, and
    /// so their first moment too. It is tried again without those.
    pub fn rules_out(&self, mut sites: Vec<Site>, at_radii: bool) -> bool {
        loop {
            let Some(placement) = Placement::new(self, &sites, 1.0) else { return true };
            let Placement { unknowns, radii, mass, .. } = &placement;
            let mut programme = unknowns.programme.clone();
            unknowns
                .bodies
                .iter()
                .for_each(|body| programme.limit(Limit::positive(body.mass(), *mass)));
            for site in (0..sites.len()).filter(|&site| at_radii && placement.is_given(site)) {
                let body = &unknowns.bodies[site];
                programme.limit(Limit::reach(body, &radii[site], *mass));
                let moment = unknowns.fixed_moment(site).filter(|moment| !moment.is_zero());
                if let Some(size) = moment.and_then(|moment| moment.norm_sqr().square_root()) {
                    let room = Affine::from(size / &radii[site]) - body.mass();
                    programme.limit(Limit::positive(room, *mass).or_equal());
                }
            }
            let Some(limits) = programme.refute() else { return false };
            let bare = limits.into_iter().filter_map(|k| Some(sites.get(k)?.link)).collect_vec();
            if bare.is_empty() {
                return true;
            }
            sites.retain(|site| !bare.contains(&site.link));
        }
    }
}
