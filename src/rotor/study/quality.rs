//! Whether a rotor is good enough: its balance grade, and what tolerances do to it.

use itertools::Itertools;

use super::{Design, Figure, Measured, Study, Vector, float};
use crate::exact::{Field, Rational, Sign};
use crate::poly::Expr;
use crate::rotor::{Grade, PlanePair, Scatter};

/// A grade to be met.
#[derive(Clone, Debug)]
pub(crate) struct Requirement {
    pub grade: Grade<Expr>,
    /// The rotor's whole mass and the z of its centre, where the parts do not give them.
    pub mass: Option<Expr>,
    pub centre: Option<Expr>,
}

/// The permissible unbalance, and how the rotor stands to it.
pub(crate) struct GradeCheck {
    pub number: Expr,
    pub mass: Expr,
    pub eccentricity: Expr,
    pub permissible: Expr,
    pub planes: Vec<Allowance>,
}

/// The share of one plane.
pub(crate) struct Allowance {
    pub height: Option<Expr>,
    pub permissible: Expr,
    /// `None` if neither parts nor measurements at a known radius give it.
    pub unbalance: Option<Figure>,
    pub passes: Option<bool>,
}

impl Requirement {
    /// The tolerance planes are two correction planes, or else the bearings, or else there is one.
    pub(super) fn check(
        &self,
        study: &Study,
        design: Option<&Design>,
        measured: Option<&Measured>,
    ) -> Option<GradeCheck> {
        let inertia = design.map(|design| design.totals.inertia());
        let mass = self.mass.as_ref().or(inertia.map(|inertia| inertia.mass()))?.clone();
        let eccentricity = self.grade.permissible_eccentricity(&study.speed)?;
        let permissible = self.grade.permissible_unbalance(&mass, &study.speed)?;
        let own_centre = || inertia.filter(|_| self.mass.is_none())?.centre().map(|[_, _, z]| z);
        let centre = self.centre.clone().or_else(own_centre);
        let count = measured.map_or(study.planes.len(), |measured| measured.corrections.len());
        let pair = study.plane_pair().or(study.bearings.clone().filter(|_| measured.is_none()));
        let fractions = match (&pair, centre) {
            (Some(pair), Some(centre)) => {
                pair.allowances(&centre).unwrap_or_else(|| pair.fractions(&centre)).into()
            }
            _ => {
                let count = if pair.is_some() { 2 } else { count.max(1) };
                vec![Expr::from(Rational::new(1, count as i64)); count]
            }
        };
        let found = match (measured, design, &pair) {
            (Some(measured), ..) => {
                measured.corrections.iter().map(|c| c.unbalance()).collect_vec()
            }
            (_, Some(design), Some(pair)) => {
                let is_exact = design.unbalance.is_exact && design.couple.is_exact;
                pair.corrections(design.totals.inertia())
                    .map(|u| Some(Vector::new(&u, is_exact)))
                    .into()
            }
            (_, design, _) => vec![design.map(|design| design.unbalance.clone())],
        };
        let allowance = |(k, fraction): (usize, &Expr)| {
            let (permissible, found) =
                (fraction * &permissible, found.get(k).and_then(Option::as_ref));
            let height = pair.as_ref().map(|pair| pair.heights()[k].clone());
            Allowance {
                height: height.or_else(|| study.planes.get(k)?.height.clone()),
                passes: found.and_then(|found| is_within(found, &permissible)),
                unbalance: found.map(|found| found.size.clone()),
                permissible,
            }
        };
        let planes = fractions.iter().enumerate().map(allowance).collect();
        Some(GradeCheck {
            number: self.grade.number().clone(),
            mass,
            eccentricity,
            permissible,
            planes,
        })
    }
}

impl GradeCheck {
    /// Whether every plane passes, if that is known.
    pub fn passes(&self) -> Option<bool> {
        let verdicts = self.planes.iter().map(|plane| plane.passes);
        if verdicts.clone().contains(&Some(false)) {
            Some(false)
        } else {
            verdicts.collect::<Option<Vec<_>>>().map(|_| true)
        }
    }
}

/// A rounded unbalance decides only if it is clear of the limit by far more than its error.
fn is_within(unbalance: &Vector, limit: &Expr) -> Option<bool> {
    let margin = limit.squared() - unbalance.components.norm_sqr();
    let doubt = limit.squared() * Expr::from(Rational::new(1, 1_000_000));
    let is_clear = || margin.abs().is_some_and(|margin| (margin - doubt).is_positive());
    margin.sign().filter(|_| unbalance.is_exact || is_clear()).map(|sign| sign != Sign::Negative)
}

/// What tolerances do to the static unbalance, or to that in one plane.
pub(crate) struct Spread {
    /// `None` for the static unbalance.
    pub height: Option<Expr>,
    pub scatter: Scatter,
}

impl Spread {
    /// The static unbalance first, and then that in the correction planes or else the bearings.
    pub(super) fn all(study: &Study) -> Option<Vec<Self>> {
        let (tolerances, distribution) = (&study.tolerances, study.distribution);
        let rotor = (!tolerances.is_empty()).then(|| study.rounded_rotor())??;
        let in_planes = || {
            let pair = study.plane_pair().or_else(|| study.bearings.clone())?;
            let [first, second] = pair.heights().each_ref().map(float);
            let scatters =
                rotor.scatter_in(&PlanePair::new(first, second)?, tolerances, distribution);
            Some(pair.heights().clone().map(Some).into_iter().zip(scatters))
        };
        let (whole, planes) = rayon::join(|| rotor.scatter(tolerances, distribution), in_planes);
        let all = [(None, whole)].into_iter().chain(planes.into_iter().flatten());
        Some(all.map(|(height, scatter)| Self { height, scatter }).collect())
    }
}
