//! Conditions and their feasibility, in words.

use serde_json::Value;

use crate::balance::{Condition, Conditions, Feasibility, linear_formula};
use crate::exact::Field;
use crate::poly::{Expr, Formula};
use crate::words::{Text, rounded, text};

/// A constant that takes more characters than this is shown to [`DIGITS`] digits.
const LONGEST_EXACT: usize = 60;
const DIGITS: usize = 8;

/// The conditions solved, one on a line. The unknowns that are simply zero share the first line.
pub(crate) fn equations(conditions: &Conditions) -> Vec<Text> {
    let (zero, others): (Vec<_>, Vec<_>) = conditions.iter().partition(|c| c.terms().count() == 1);
    let zero = zero.iter().map(|condition| text![condition.solved().0, " = "]).reduce(Text::then);
    let equation = |condition: &Condition| {
        let value = sum(condition.terms().skip(1).map(|(unknown, c)| (unknown, -c)));
        let is_exact = !condition.terms().any(|(_, coefficient)| is_long(coefficient));
        text![condition.solved().0, if is_exact { " = " } else { " ≈ " }, value]
    };
    zero.map(|chain| chain.then(Formula::number("0")))
        .into_iter()
        .chain(others.into_iter().map(equation))
        .collect()
}

/// The form that must vanish, for people.
pub(crate) fn expression(condition: &Condition) -> Formula {
    sum(condition.terms().map(|(unknown, c)| (unknown, c.clone())))
}

/// The value; or, if it is a constant too long to read, its first digits and an ellipsis.
pub(crate) fn shortened(value: &Expr) -> Formula {
    match value.approximate().filter(|_| is_long(value)) {
        Some(float) if float < 0.0 => Formula::rounded(&rounded(-float, DIGITS)).negated(),
        Some(float) => Formula::rounded(&rounded(float, DIGITS)),
        None => Formula::factored(value),
    }
}

fn is_long(value: &Expr) -> bool {
    value.is_constant() && value.to_string().len() > LONGEST_EXACT
}

fn sum<'a>(terms: impl Iterator<Item = (&'a str, Expr)>) -> Formula {
    linear_formula(terms.map(|(unknown, coefficient)| (unknown, shortened(&coefficient))))
}

/// The conditions as exact expressions that must vanish.
pub(crate) fn expressions(conditions: &Conditions) -> Vec<Formula> {
    let form = |condition: &Condition| {
        linear_formula(condition.terms().map(|(name, c)| (name, Formula::factored(c))))
    };
    conditions.iter().map(form).collect()
}

/// Those expressions, for a [script](super::python::script).
pub(crate) fn for_sympy(conditions: &Conditions) -> Value {
    expressions(conditions).iter().map(Formula::sympy).collect()
}

/// Why no real bodies can meet the conditions, if that is so.
pub(crate) fn reason(feasibility: &Feasibility) -> Option<Text> {
    let Feasibility::Infeasible(obstruction) = feasibility else { return None };
    Some(Text::lines([
        text!["The conditions imply ", obstruction.formula(), " = 0. But that is positive:"],
        format!("it is {}.", obstruction.meaning()).into(),
    ]))
}
