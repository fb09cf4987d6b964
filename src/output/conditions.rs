//! Conditions and their feasibility, in words and as JSON.

use serde_json::Value;

use super::{Mark, Text, json, text};
use crate::balance::{Condition, Conditions, Feasibility, linear_formula};
use crate::poly::Formula;

/// The conditions solved, one on a line. The unknowns that are simply zero share the first line.
pub(crate) fn equations(conditions: &Conditions) -> Vec<Text> {
    let (zero, others): (Vec<_>, Vec<_>) = conditions.iter().partition(|c| c.terms().count() == 1);
    let zero = zero.iter().map(|condition| text![condition.solved().0, " = "]).reduce(Text::then);
    let others =
        others.into_iter().map(Condition::solved).map(|(left, right)| text![left, " = ", right]);
    zero.map(|chain| chain.then(Formula::number("0"))).into_iter().chain(others).collect()
}

/// The conditions as expressions that must vanish.
pub(crate) fn expressions(conditions: &Conditions) -> Vec<Formula> {
    let form = |condition: &Condition| {
        linear_formula(condition.terms().map(|(name, c)| (name, c.clone())))
    };
    conditions.iter().map(form).collect()
}

/// The conditions as maps from unknown to coefficient.
pub(crate) fn forms(conditions: &Conditions) -> Value {
    let form = |condition: &Condition| -> Value {
        condition.terms().map(|(unknown, c)| (unknown, json::expression(c))).collect()
    };
    conditions.iter().map(form).collect()
}

/// Whether real bodies can meet the conditions: `yes`, `never`, `if d > √2·l` or `undecided`.
pub(crate) fn verdict(feasibility: &Feasibility) -> Text {
    match (feasibility.as_bool(), feasibility) {
        (Some(true), _) => Text::verdict(Mark::Yes, "yes"),
        (Some(false), _) => Text::verdict(Mark::No, "never"),
        (None, Feasibility::Conditional(proportions)) => {
            let alternatives = proportions.alternatives().into_iter().map(|comparisons| {
                let written = comparisons.into_iter().map(|(relation, bound)| {
                    text![proportions.subject(), format!(" {} ", relation.signs()[1]), bound]
                });
                Text::join(written, " and ")
            });
            text![Text::verdict(Mark::Yes, "exactly if"), " ", Text::join(alternatives, ", or ")]
        }
        (None, _) => Text::verdict(Mark::Maybe, "undecided"),
    }
}

/// Why no real bodies can meet the conditions, if that is so.
pub(crate) fn reason(feasibility: &Feasibility) -> Option<Text> {
    let Feasibility::Infeasible(obstruction) = feasibility else { return None };
    Some(Text::lines([
        text!["The conditions imply ", obstruction.formula(), " = 0. But that is positive:"],
        format!("it is {}.", obstruction.meaning()).into(),
    ]))
}

/// True, false, an inequality for SymPy, or null if undecided.
pub(crate) fn feasible(feasibility: &Feasibility) -> Value {
    match (feasibility.as_bool(), feasibility) {
        (None, Feasibility::Conditional(proportions)) => proportions.to_string().into(),
        (answer, _) => answer.into(),
    }
}
