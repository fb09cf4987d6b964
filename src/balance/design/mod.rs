//! Choosing bodies that balance a linkage.

mod brief;
mod correct;
mod problem;
mod search;

pub use brief::{Brief, Demand, DesignError, LinkBrief};
use itertools::Itertools;
use problem::Problem;

use super::{Conditions, Feasibility, feasibility};
use crate::exact::{Field, One};
use crate::inertia::PlanarInertia;
use crate::linkage::Linkage;
use crate::poly::Expr;

/// Physical bodies for the moving links that meet `conditions` and the `brief` exactly.
///
/// Of all such designs it prefers a light and compact one, in which each link has about the inertia
/// of a uniform rod or more, written in short numbers. Any multiple of a balanced design is balanced,
/// so where the brief sets no scale, the lightest link weighs about one unit.
///
/// ```
/// use counterpoise::balance::{Balance, Brief, LinkBrief, derive, design};
/// use counterpoise::linkage::FourBar;
///
/// let crossed = FourBar::new(1, 1, 4, 4).builder().mode("A").build()?;
/// let conditions = derive(&crossed)?[0].conditions(Balance::Dynamic).clone();
/// let mut brief = Brief::default();
/// brief.links = vec![LinkBrief::default(); 3];
/// brief.links[2].mass = Some(2.into());
///
/// let bodies = design(&crossed, &conditions, &brief)?;
/// assert_eq!(*bodies[2].mass(), 2.into());
/// assert!(conditions.iter().all(|condition| condition.residual(&bodies) == 0.into()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If it is proved that there is none, if there are symbols, or if none is found.
pub fn design(
    linkage: &Linkage,
    conditions: &Conditions,
    brief: &Brief,
) -> Result<Vec<PlanarInertia<Expr>>, DesignError> {
    let witness = match feasibility(linkage, conditions) {
        Feasibility::Infeasible(obstruction) => return Err(DesignError::Impossible(obstruction)),
        Feasibility::Feasible(witness) => Some(witness),
        _ => None,
    };
    if !linkage.geometry_symbols().is_empty() || !brief.numbers().all(Expr::is_constant) {
        return Err(DesignError::Symbolic);
    }
    if conditions.unknowns().len() != 4 * linkage.moving_links().len() {
        return Err(DesignError::Undecided);
    }
    let problem = Problem::new(linkage, conditions, brief).map_err(DesignError::Conflict)?;
    let sets_scale = |link: &LinkBrief| {
        [&link.mass, &link.inertia, &link.inertia_at_origin, &link.max_mass]
            .iter()
            .any(|size| size.is_some())
    };
    let is_scalable = brief.total_mass.is_none() && !brief.links.iter().any(sets_scale);
    // Where the room is too narrow for floats, the design that proved feasibility may still do.
    let scaled_witness = || {
        let witness = witness?;
        let scaled = |factor: Expr| witness.iter().map(|body| body.scaled(&factor)).collect_vec();
        scales(&witness, brief).find_map(|factor| problem.admit(&scaled(factor)))
    };
    let found = search::search(&problem, is_scalable).or_else(scaled_witness);
    found.ok_or_else(|| problem.conflict().map_or(DesignError::Undecided, DesignError::Conflict))
}

/// The multiples of a design that might meet a brief: 1, and those that just meet one of its masses.
fn scales(design: &[PlanarInertia<Expr>], brief: &Brief) -> impl Iterator<Item = Expr> {
    let own = design.iter().zip(&brief.links).flat_map(|(body, link)| {
        let masses = [&link.mass, &link.min_mass, &link.max_mass].into_iter().flatten();
        let inertia = link
            .inertia
            .iter()
            .filter_map(|inertia| inertia.checked_div(&body.inertia_about_centre()?));
        masses.filter_map(|mass| mass.checked_div(body.mass())).chain(inertia)
    });
    let total: Expr = design.iter().map(|body| body.mass().clone()).sum();
    std::iter::once(Expr::one())
        .chain(own)
        .chain(brief.total_mass.as_ref().and_then(|most| most.checked_div(&total)))
}
