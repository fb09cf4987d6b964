//! Feasibility for a single loop whose conditions were moved from the frames of its family.
//!
//! Whether a body is real does not depend on its frame, and the family's conditions are far shorter.

use super::{Feasibility, Obstruction, symbolic};
use crate::balance::Conditions;
use crate::balance::single_loop::reframe::{member, moved};
use crate::linkage::{Linkage, SingleLoop};

/// The verdict, unless it needs a design or an obstruction for particular numbers.
pub(super) fn decide(linkage: &Linkage, conditions: &Conditions) -> Option<Feasibility> {
    let (case, standard_conditions) = conditions.standard.as_deref()?;
    let single = SingleLoop::of(linkage)?;
    match symbolic::decide(member(&single, case)?.linkage(), standard_conditions) {
        Feasibility::Infeasible(obstruction) => {
            let standard = single.standard(&single.geometry_of(case))?;
            let form = standard.settled(&moved(obstruction.coefficients(), &standard)?)?;
            Some(Feasibility::Infeasible(Obstruction::new(linkage, &standard.concrete(&form)?)))
        }
        Feasibility::Generally if !linkage.geometry_symbols().is_empty() => {
            Some(Feasibility::Generally)
        }
        Feasibility::Conditional(bound) if !linkage.geometry_symbols().is_empty() => {
            let sizes = single.named_dimensions();
            match bound.contains(&sizes) {
                Some(holds) => holds.then_some(Feasibility::Generally),
                None => bound.substitute(&sizes).map(Feasibility::Conditional),
            }
        }
        _ => None,
    }
}
