//! How two designs compare.

use itertools::Itertools;
use serde_json::{Value, json};

use super::joint_masses_json;
use crate::balance::Condition;
use crate::equivalence::{Comparison, ModeComparison};
use crate::poly::{Expr, Formula};
use crate::render::balance::label;
use crate::render::{Document, Mark, Table, Text, json, quantity, text};
use crate::units::{Dimension, Units};

pub(crate) fn document(comparison: &Comparison, units: &Units) -> Document {
    let mut document = Document::new();
    let is_equivalent = comparison.is_equivalent();
    let words = if is_equivalent { "dynamically equivalent" } else { "NOT dynamically equivalent" };
    document.paragraph(text!["The designs are ", Text::verdict(is_equivalent, words), "."]);
    if let Some(exchange) = &comparison.exchange {
        document.paragraph(
            "In every mode and every motion they have the same shaking force, \
             shaking moment and drive torque.",
        );
        if exchange.is_empty() {
            document.paragraph("Their mass properties are the same.");
            return document;
        }
        let mut table = Table::new(["joint", "mass added"]);
        for (joint, mass) in exchange {
            table.row([joint.to_string().into(), quantity(mass, Dimension::MASS, units)]);
        }
        document.paragraph("The second is the first with mass moved across joints:").table(table);
        return document;
    }
    for mode in &comparison.modes {
        add_mode(mode, units, &mut document);
    }
    document
}

fn add_mode(mode: &ModeComparison, units: &Units, document: &mut Document) {
    let same = |answer: Option<bool>| match answer {
        Some(true) => Text::verdict(true, "same"),
        Some(false) => Text::verdict(false, "differs"),
        None => Text::verdict(Mark::Maybe, "undecided"),
    };
    let mut table = Table::default();
    table.row(["shaking force".into(), same(Some(mode.is_force_same))]);
    let place = if mode.is_force_same { "" } else { ", about a general point" };
    table.row(["shaking moment".into(), text![same(Some(mode.differences.is_empty())), place]]);
    table.row(["drive torque".into(), same(mode.is_torque_same)]);
    let mut heading = label(Some(&mode.mode));
    heading[..1].make_ascii_uppercase();
    document.heading(heading).table(table);
    if mode.differences.is_empty() {
        document.paragraph(
            "No exchange of joint masses turns one into the other: the \
             equivalence is owed to this motion.",
        );
        return;
    }
    let line = |(condition, residual): &(Condition, Expr)| {
        let dimension =
            [Dimension::MASS, Dimension::FIRST_MOMENT, Dimension::FIRST_MOMENT, Dimension::INERTIA]
                [condition.subject() % 4];
        text![form(condition), "  changes by ", quantity(residual, dimension, units)]
    };
    document.paragraph("Equivalent designs agree in each of these. From the first to the second:");
    document.equations(mode.differences.iter().map(line));
}

fn form(condition: &Condition) -> Formula {
    Formula::sum(condition.terms().map(|(unknown, coefficient)| {
        Formula::product([Formula::factored(coefficient), Formula::symbol(unknown)])
    }))
}

pub(crate) fn json(comparison: &Comparison) -> Value {
    let difference = |(condition, residual): &(Condition, Expr)| {
        let terms = condition
            .terms()
            .map(|(unknown, coefficient)| (unknown, json::expression(coefficient)));
        json!({ "condition": terms.collect::<Value>(), "residual": json::quantity(residual) })
    };
    let mode = |mode: &ModeComparison| {
        json!({
            "name": mode.mode.name(),
            "equivalent": mode.differences.is_empty(),
            "same_force": mode.is_force_same,
            "same_torque": mode.is_torque_same,
            "differences": mode.differences.iter().map(difference).collect_vec(),
        })
    };
    let exchange = comparison
        .exchange
        .as_ref()
        .map(|masses| joint_masses_json(masses.iter().map(|(joint, mass)| (joint, mass))));
    json!({
        "equivalent": comparison.is_equivalent(),
        "same_torque": comparison.is_torque_same(),
        "joint_masses": exchange,
        "modes": comparison.modes.iter().map(mode).collect_vec(),
    })
}
