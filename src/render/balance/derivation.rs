//! The conditions of one geometry, and whether they can be met.

use std::io::{self, Write};

use itertools::Itertools;
use serde_json::{Value, json};

use super::{add_generality, add_pose, counted, label, obstacle, pose_json, title};
use crate::balance::{
    Balance, BalanceError, Conditions, Feasibility, Mode, PartialProof, feasibility,
};
use crate::inertia::PlanarInertia;
use crate::linkage::{Link, Linkage};
use crate::poly::Expr;
use crate::render::conditions::{equations, expressions, feasible, forms, verdict};
use crate::render::{CsvWriter, Document, json, python, text};
use crate::units::{Dimension, Units};

/// What has been derived for a linkage.
pub(crate) struct Derivation<'a> {
    linkage: &'a Linkage,
    entries: Vec<Entry<'a>>,
    /// What is known where the proof is not finished.
    partial: Option<&'a PartialProof>,
}

struct Entry<'a> {
    mode: Option<&'a Mode>,
    /// For each kind of balance whose conditions are complete, those and their feasibility.
    results: [Option<(&'a Conditions, Feasibility)>; 2],
}

impl<'a> Derivation<'a> {
    pub fn new(linkage: &'a Linkage, modes: &'a [Mode]) -> Self {
        let entry = |mode: &'a Mode| {
            Entry::new(linkage, Some(mode), Balance::BOTH.map(|b| Some(mode.conditions(b))))
        };
        Self { linkage, entries: modes.iter().map(entry).collect(), partial: None }
    }

    /// What an error leaves standing, if anything.
    pub fn unfinished(linkage: &'a Linkage, error: &'a BalanceError) -> Option<Self> {
        let (conditions, partial) = match error {
            BalanceError::StaticOnly(conditions) => ([Some(conditions), None], None),
            BalanceError::Undecided(proof) => {
                (Balance::BOTH.map(|balance| proof.complete(balance)), Some(&**proof))
            }
            _ => return None,
        };
        Some(Self { linkage, entries: vec![Entry::new(linkage, None, conditions)], partial })
    }

    pub fn is_decided(&self) -> bool {
        let mut results = self.entries.iter().flat_map(|entry| entry.results.iter().flatten());
        self.partial.is_none()
            && !results.any(|(_, feasibility)| matches!(feasibility, Feasibility::Undecided))
    }

    /// For each mode, whether static and dynamic balance can be built, where that is a plain yes or no.
    pub fn feasible(&self) -> impl Iterator<Item = [Option<bool>; 2]> {
        let entries = self.entries.iter();
        entries.map(|entry| entry.results.each_ref().map(|result| result.as_ref()?.1.as_bool()))
    }

    pub fn document(&self, units: &Units) -> Document {
        let mut document = Document::new();
        let (first, length) =
            (self.entries.first().and_then(|entry| entry.mode), units.display(Dimension::LENGTH));
        document.title(title(self.linkage, first));
        for entry in &self.entries {
            if entry.mode.is_some_and(|mode| mode.curve().is_some()) {
                let mut heading = label(entry.mode);
                heading[..1].make_ascii_uppercase();
                document.heading(heading);
            }
            add_pose(&mut document, entry.mode.and_then(Mode::assembly), units);
            for (balance, result) in Balance::BOTH.into_iter().zip(&entry.results) {
                let name = ["Static", "Dynamic"][balance as usize];
                let in_units =
                    |conditions: &Conditions| equations(&conditions.measured_in(&length.scale()));
                if let Some((conditions, feasibility)) = result {
                    document.paragraph(format!(
                        "{name} balance needs exactly {}:",
                        counted(conditions.len(), "condition")
                    ));
                    document.equations(in_units(conditions));
                    document.paragraph(text!["Real bodies can meet them: ", verdict(feasibility)]);
                    document.equations(obstacle(self.linkage, feasibility, units));
                } else if let Some((proof, conditions)) =
                    self.partial.and_then(|p| Some((p, p.sufficient(balance)?)))
                {
                    let (count, needed) = (conditions.len(), proof.necessary(balance));
                    document.paragraph(format!(
                        "{name} balance is undecided. These {count} conditions are sufficient, and at least {needed} are necessary:"
                    ));
                    document.equations(in_units(conditions));
                } else if self.partial.is_some() {
                    document.paragraph(format!("{name} balance is undecided: nothing is proved."));
                } else {
                    document.paragraph("The dynamic conditions of several loops are derived for numeric lengths only.");
                }
            }
        }
        let all = self.entries.iter().flat_map(|entry| entry.results.iter().flatten());
        add_generality(
            &mut document,
            self.linkage,
            &all.flat_map(|(c, _)| c.divisors()).cloned().collect_vec(),
        );
        document.note(format!(
            "In each link's frame, m is the mass, q the mass times the centre of mass, and J the inertia about the origin. \
             Lengths are in {length}. Numbers are exact unless marked ≈."
        ));
        document
    }

    pub fn json(&self) -> Value {
        self.record(forms)
    }

    pub fn sympy(&self) -> String {
        let vanishing = |list: &Conditions| expressions(list).iter().map(|e| e.sympy()).collect();
        let mut record = self.record(vanishing);
        for mode in
            record["modes"].as_array_mut().into_iter().flatten().filter_map(Value::as_object_mut)
        {
            mode.retain(|key, _| !["pose", "design"].contains(&key.as_str()));
        }
        python::script(&record, &["name", "description", "reason"])
    }

    /// One row for each condition, as an expression that must vanish.
    pub fn csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut csv = CsvWriter::new(out, ["mode", "balance", "condition"])?;
        for entry in &self.entries {
            for (balance, result) in Balance::BOTH.into_iter().zip(&entry.results) {
                for formula in result.iter().flat_map(|(conditions, _)| expressions(conditions)) {
                    csv.text(self.name(entry))?
                        .text(&balance.to_string())?
                        .formula(&formula)?
                        .end_row()?;
                }
            }
        }
        csv.finish()
    }

    fn name(&self, entry: &Entry<'a>) -> &'a str {
        entry.mode.map_or_else(|| Mode::unnamed(self.linkage), Mode::name)
    }

    fn record(&self, written: impl Fn(&Conditions) -> Value) -> Value {
        let by_balance = |value: &dyn Fn(Balance) -> Option<Value>| -> Value {
            Balance::BOTH.into_iter().map(|balance| (balance.to_string(), value(balance))).collect()
        };
        let record = |entry: &Entry<'a>| {
            let feasibility =
                |balance: Balance| entry.results[balance as usize].as_ref().map(|(_, f)| f);
            let [r#static, dynamic] =
                entry.results.each_ref().map(|result| result.as_ref().map(|(c, _)| written(c)));
            let mut record = json!({
                "name": self.name(entry),
                "description": entry.mode.and_then(Mode::description),
                "static": r#static,
                "dynamic": dynamic,
                "feasible": by_balance(&|balance| feasibility(balance).map(feasible)),
                "reason": by_balance(&|balance| match feasibility(balance)? {
                    Feasibility::Infeasible(obstruction) => Some(obstruction.to_string().into()),
                    _ => None,
                }),
                "design": by_balance(&|balance| self.design(feasibility(balance)?)),
                "pose": pose_json(entry.mode.and_then(Mode::assembly)),
            });
            if let Some(proof) = self.partial {
                record["sufficient"] =
                    by_balance(&|balance| proof.sufficient(balance).map(&written));
                record["necessary"] = by_balance(&|balance| Some(proof.necessary(balance).into()));
            }
            record
        };
        json!({
            "general_position": !self.linkage.geometry_symbols().is_empty(),
            "modes": self.entries.iter().map(record).collect_vec(),
        })
    }

    fn design(&self, feasibility: &Feasibility) -> Option<Value> {
        let Feasibility::Feasible(bodies) = feasibility else { return None };
        let body = |(link, body): (&Link, &PlanarInertia<Expr>)| {
            let (com, inertia) =
                (json::point(&body.centre()?), json::quantity(&body.inertia_about_centre()?));
            Some((
                link.name().to_owned(),
                json!({ "mass": json::quantity(body.mass()), "com": com, "inertia": inertia }),
            ))
        };
        self.linkage.moving_links().iter().zip(bodies).map(body).collect()
    }
}

impl<'a> Entry<'a> {
    fn new(
        linkage: &Linkage,
        mode: Option<&'a Mode>,
        conditions: [Option<&'a Conditions>; 2],
    ) -> Self {
        Self {
            mode,
            results: conditions
                .map(|c| c.map(|conditions| (conditions, feasibility(linkage, conditions)))),
        }
    }
}
