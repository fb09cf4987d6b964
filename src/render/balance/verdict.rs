//! Verdicts on a design.

use std::io::{self, Write};

use itertools::Itertools;
use serde_json::{Value, json};

use super::{add_generality, add_pose, label, obstacle, pose_json, title};
use crate::balance::{Balance, Mode, Residual, Verdict, all, feasibility};
use crate::linkage::Linkage;
use crate::poly::Expr;
use crate::render::conditions::{expression, form};
use crate::render::{CsvWriter, Document, Mark, Table, Text, equals, json, rounded, text};
use crate::units::{Dimension, Units};

/// The verdicts on one design, in each of its modes.
pub(crate) struct Judgement<'a> {
    pub linkage: &'a Linkage,
    pub verdicts: &'a [Verdict],
    /// The kinds of balance that the file gives enough to judge.
    pub judged: &'a [Balance],
    /// If residuals are forgiven, up to which relative size.
    pub tolerance: Option<f64>,
}

impl Judgement<'_> {
    pub fn document(&self, units: &Units) -> Document {
        let mut document = self.findings(units);
        let first = self.verdicts.first().and_then(Verdict::mode);
        add_pose(&mut document, first.and_then(Mode::assembly), units);
        add_generality(&mut document, self.linkage, &[]);
        if let Some(tolerance) = self.tolerance {
            document.note(format!(
                "Approximate: numeric residuals that relative errors of {} explain are ignored.",
                rounded(tolerance, 3)
            ));
        }
        document
    }

    /// The verdicts and the conditions that fail, without the remarks on the geometry.
    pub fn findings(&self, units: &Units) -> Document {
        let mut document = Document::new();
        let first = self.verdicts.first().and_then(Verdict::mode);
        document.title(title(self.linkage, first));
        let mut table = Table::new(["", "static", "dynamic"]);
        for verdict in self.verdicts {
            let words = Balance::BOTH.map(|balance| self.words(verdict, balance));
            let is_general =
                verdict.mode().is_none() && !self.linkage.geometry_symbols().is_empty();
            let name =
                if is_general { "in general position".into() } else { label(verdict.mode()) };
            table.row([name.into()].into_iter().chain(words));
        }
        document.table(table);
        for verdict in self.verdicts {
            self.add_failures(&mut document, verdict, units);
        }
        document
    }

    pub fn json(&self) -> Value {
        let record = |verdict: &Verdict| {
            let residual = |(balance, residual): (Balance, &Residual)| {
                let mut record = json::quantity(&residual.value);
                record["unit"] = Units::default().display(dimension(residual)).symbol().into();
                record["balance"] = balance.to_string().into();
                record["condition"] = form(&residual.condition);
                record
            };
            json!({
                "name": self.name(verdict),
                "description": verdict.mode().and_then(Mode::description),
                "static": self.answer(verdict, Balance::Static),
                "dynamic": self.answer(verdict, Balance::Dynamic),
                "residuals": self.failures(verdict).map(residual).collect_vec(),
                "pose": pose_json(verdict.mode().and_then(Mode::assembly)),
            })
        };
        json!({
            "approximate": self.tolerance.is_some(),
            "tolerance": self.tolerance,
            "physical": self.is_physical(),
            "modes": self.verdicts.iter().map(record).collect_vec(),
        })
    }

    pub fn csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut csv = CsvWriter::new(out, ["mode", "static", "dynamic", "approximate"])?;
        for verdict in self.verdicts {
            csv.text(self.name(verdict))?;
            for balance in Balance::BOTH {
                csv.text(
                    &self
                        .answer(verdict, balance)
                        .map(|answer| answer.to_string())
                        .unwrap_or_default(),
                )?;
            }
            csv.text(&self.tolerance.is_some().to_string())?.end_row()?;
        }
        csv.finish()
    }

    /// Whether real bodies have the design's inertias, if that is known.
    fn is_physical(&self) -> Option<bool> {
        let bodies = self.linkage.inertias().ok().filter(|_| self.judged.len() == 2)?;
        let each = bodies.iter().map(|body| body.is_physical_by(Expr::sign_for_positive_symbols));
        all(each)
    }

    fn name<'v>(&self, verdict: &'v Verdict) -> &'v str {
        verdict.mode().map_or_else(|| Mode::unnamed(self.linkage), Mode::name)
    }

    /// Without the inertias, a design that fails statically still fails dynamically.
    pub fn answer(&self, verdict: &Verdict, balance: Balance) -> Option<bool> {
        let fails_anyway = verdict.is_balanced(Balance::Static) == Some(false);
        verdict.is_balanced(balance).filter(|_| fails_anyway || self.judged.contains(&balance))
    }

    fn words(&self, verdict: &Verdict, balance: Balance) -> Text {
        match (self.answer(verdict, balance), self.tolerance) {
            (Some(true), None) => Text::verdict(Mark::Yes, "balanced"),
            (Some(true), Some(_)) => Text::verdict(Mark::Maybe, "approximately balanced"),
            (Some(false), _) => Text::verdict(Mark::No, "NOT balanced"),
            (None, _) if self.judged.contains(&balance) => Text::verdict(Mark::Maybe, "undecided"),
            (None, _) => Text::verdict(Mark::Maybe, "not judged: an inertia is missing"),
        }
    }

    /// The static failures, then the dynamic ones that are not the same.
    fn failures<'v>(&self, verdict: &'v Verdict) -> impl Iterator<Item = (Balance, &'v Residual)> {
        let is_new = |(balance, residual): &(Balance, &Residual)| {
            let repeats = |other: &Residual| other.condition == residual.condition;
            *balance == Balance::Static || !verdict.residuals(Balance::Static).iter().any(repeats)
        };
        self.judged
            .iter()
            .flat_map(|&balance| verdict.residuals(balance).iter().map(move |r| (balance, r)))
            .filter(is_new)
    }

    fn add_failures(&self, document: &mut Document, verdict: &Verdict, units: &Units) {
        let length = units.display(Dimension::LENGTH).scale();
        let place = if self.verdicts.len() > 1 {
            format!(" in {}", label(verdict.mode()))
        } else {
            String::new()
        };
        for &balance in
            self.judged.iter().filter(|&&balance| !verdict.residuals(balance).is_empty())
        {
            let failed =
                self.failures(verdict).filter(|(kind, _)| *kind == balance).map(|(_, residual)| {
                    let left = expression(&residual.condition.measured_in(&length));
                    text![left, " ", equals(&residual.value, dimension(residual), units)]
                });
            let failed = failed.collect_vec();
            if !failed.is_empty() {
                let subject = if failed.len() == 1 { "this" } else { "these" };
                document
                    .paragraph(format!("For {balance} balance{place}, {subject} must be 0:"))
                    .equations(failed);
            }
            let possible =
                verdict.mode().map(|mode| feasibility(self.linkage, mode.conditions(balance)));
            if let Some(reason) =
                possible.and_then(|possible| obstacle(self.linkage, &possible, units))
            {
                document
                    .paragraph(format!("No real bodies can balance this mode {balance}ally."))
                    .equations([reason]);
                return;
            }
        }
    }
}

fn dimension(residual: &Residual) -> Dimension {
    [Dimension::MASS, Dimension::FIRST_MOMENT, Dimension::INERTIA]
        [residual.condition.power_of_length()]
}
