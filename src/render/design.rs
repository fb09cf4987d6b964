//! What is said of a balanced design, and of the lack of one.

use itertools::Itertools;

use super::balance::{equalities, label};
use super::conditions::verdict;
use super::{Document, equals, quantity};
use crate::balance::{Balance, DesignError, Mode, classify};
use crate::poly::Expr;
use crate::units::{Dimension, Units};

pub(crate) fn summary(mode: &Mode, balance: Balance, total_mass: &Expr, units: &Units) -> Document {
    let (label, mass) = (label(Some(mode)), quantity(total_mass, Dimension::MASS, units));
    let mut document = Document::new();
    document.paragraph(format!(
        "Exactly in {balance} balance in the {label}. The moving links weigh {mass}."
    ));
    document
}

/// One line for each mode.
pub(crate) fn reasons(modes: &[Mode], errors: &[DesignError]) -> String {
    modes
        .iter()
        .zip(errors)
        .map(|(mode, error)| format!("{}: {error}", label(Some(mode))))
        .join("\n")
}

/// The proportions at which a single loop of the same family can be dynamically balanced.
pub(crate) fn proportions(mode: &Mode, units: &Units) -> Option<String> {
    let rows = classify(mode.curve()?.family()).ok()?;
    let possible =
        rows.iter().filter(|row| row.feasibility(Balance::Dynamic).as_bool() != Some(false));
    let lines = possible.map(|row| {
        let feasibility = row.feasibility(Balance::Dynamic);
        let limit = if feasibility.as_bool().is_some() {
            String::new()
        } else {
            format!(", {}", verdict(feasibility))
        };
        format!("  {}{limit}, in {}", equalities(row.locus()), label(Some(row.mode())))
    });
    let lines = lines.collect_vec();
    let single = mode.curve()?.single_loop();
    let sizes = single.named_dimensions().into_iter().zip(single.dimension_links());
    let mut sizes = sizes.map(|((name, size), link)| {
        format!("{name} {} (link `{link}`)", equals(&size, Dimension::LENGTH, units))
    });
    let (lines, sizes) =
        (Some(lines.join("\n")).filter(|lines| !lines.is_empty())?, sizes.join(", "));
    Some(format!("change the proportions or the mode to one of these:\n{lines}\nhere {sizes}"))
}
