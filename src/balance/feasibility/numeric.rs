//! Feasibility for numeric geometry, as a cone programme.

use itertools::Itertools;

use super::form::{Evident, positive_multiple};
use super::search::{Outcome, search_all};
use super::{Feasibility, Obstruction};
use crate::balance::Conditions;
use crate::exact::{Budget, Field, Rational, Zero};
use crate::inertia::programme::{Affine, Decision, Limit, Programme, Setting};
use crate::linkage::{Link, Linkage, Point};
use crate::poly::Expr;

pub(super) fn decide(linkage: &Linkage, conditions: &Conditions, budget: &Budget) -> Feasibility {
    let (blocks, programme) = (linkage.blocks(), programme(linkage, conditions).within(budget));
    let infeasible = |form: Vec<Expr>| Feasibility::Infeasible(Obstruction::new(linkage, &form));
    if let Some(design) = programme.interior() {
        return Feasibility::Feasible(blocks.bodies(&design));
    }
    if let Ok(Outcome::Found(form)) = search_all(linkage, conditions, &Evident, budget) {
        return infeasible(form);
    }
    match programme.decide() {
        Decision::Point(design) => Feasibility::Feasible(blocks.bodies(&design)),
        Decision::Refuted(refutation) => {
            let mut form = vec![Expr::zero(); blocks.width()];
            for (link, part) in refutation.0 {
                blocks.range(link).zip(part).for_each(|(k, entry)| form[k] += entry);
            }
            let checked = positive_multiple(&blocks, &form, &Evident).ok().flatten();
            checked.filter(|form| conditions.imply(form)).map_or(Feasibility::Undecided, infeasible)
        }
        Decision::Open => Feasibility::Undecided,
    }
}

/// The conditions, and as limit k that link k is real. All links are measured in one power of ten
/// about their size, each from the middle of its points.
fn programme(linkage: &Linkage, conditions: &Conditions) -> Programme {
    let (blocks, links) = (linkage.blocks(), linkage.moving_links());
    let spans = links.iter().map(spans).collect_vec();
    let extent = spans.iter().flatten().map(|(low, high)| high - low).fold(0.0, f64::max);
    let decade = if extent.is_normal() { extent.log10().round().clamp(-150.0, 150.0) } else { 0.0 };
    let size = |power: usize| Rational::from(10).pow(decade as i64 * power as i64).to_f64();

    let unknowns = (0..blocks.width()).map(Affine::unknown).collect_vec();
    let mut programme =
        Programme::new((0..blocks.width()).map(|k| size(blocks.power_of_length(k))).collect());
    for condition in conditions {
        let form = Affine::combination(&unknowns, condition.coefficients());
        programme.solve_for(condition.subject(), form);
    }
    for ((link, span), (block, own)) in links.iter().zip(spans).zip(blocks.split(&unknowns)) {
        let [x, y] = span.map(|(low, high)| Rational::from_f64(low / 2.0 + high / 2.0));
        let setting = Setting {
            origin: Point::new(x.unwrap_or_default().into(), y.unwrap_or_default().into()),
            landmarks: link.points().map(|(_, at)| at.clone()).collect(),
            ..Setting::sized(1.0, size(1))
        };
        programme.limit(Limit::new(block, own.to_vec(), setting));
    }
    programme
}

/// The least and the greatest x of a link's points, and the same for y.
fn spans(link: &Link) -> [(f64, f64); 2] {
    let float = |x: &Expr| x.approximate().filter(|x| x.is_finite()).unwrap_or(0.0);
    let points = link.points().map(|(_, at)| [float(&at.re), float(&at.im)]).collect_vec();
    [0, 1].map(|axis| points.iter().map(|at| at[axis]).minmax().into_option().unwrap_or_default())
}
