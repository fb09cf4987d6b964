//! Verdicts on a design.

use std::io::{self, Write};

use itertools::Itertools;

use super::{add_generality, add_pose, obstacle, title};
use crate::balance::{Balance, Mode};
use crate::render::conditions::expression;
use crate::render::{CsvWriter, Document, Form, Forms, Svg, Table};
use crate::study::proving::label;
use crate::study::{Verification, VerifiedMode};
use crate::units::Dimension;
use crate::words::{Mark, Text, equals, rounded, text};

impl Forms for Verification {
    const FORMS: &[Form<Self>] =
        &[Form::Document(Self::document), Form::Csv(Self::csv), Form::Svg(Self::svg)];
}

impl Verification {
    fn document(&self) -> Document {
        let mut document = self.findings();
        add_pose(&mut document, self.first().and_then(Mode::assembly), self.file.units());
        add_generality(&mut document, &self.design.linkage, &[]);
        if let Some(tolerance) = self.tolerance {
            document.note(format!(
                "Approximate: numeric residuals that relative errors of {} explain are ignored.",
                rounded(tolerance, 3)
            ));
        }
        document
    }

    /// The verdicts and the conditions that fail, without the remarks on the geometry.
    pub(crate) fn findings(&self) -> Document {
        let (mut document, linkage) = (Document::new(), &self.design.linkage);
        let mut table = Table::new(["", "static", "dynamic"]);
        for entry in &self.modes {
            let is_general = entry.mode.is_none() && !linkage.geometry_symbols().is_empty();
            let name =
                if is_general { "in general position".into() } else { label(entry.mode.as_ref()) };
            table.row([name.into()].into_iter().chain(Balance::BOTH.map(|b| self.words(entry, b))));
        }
        document.title(title(linkage, self.first())).table(table);
        for entry in &self.modes {
            self.add_failures(&mut document, entry);
        }
        document
    }

    fn csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut csv = CsvWriter::new(out, ["mode", "static", "dynamic", "approximate"])?;
        for entry in &self.modes {
            csv.text(&entry.name)?;
            for answer in [entry.r#static, entry.dynamic, Some(self.approximate)] {
                csv.text(&answer.iter().join(""))?;
            }
            csv.end_row()?;
        }
        csv.finish()
    }

    fn svg(&self) -> Option<Svg> {
        Some(self.picture.as_ref()?.canvas(self.file.name().unwrap_or("Linkage"), 0).finish())
    }

    fn first(&self) -> Option<&Mode> {
        self.modes.first()?.mode.as_ref()
    }

    fn words(&self, entry: &VerifiedMode, balance: Balance) -> Text {
        match entry.is_balanced(balance) {
            Some(true) if self.approximate => Text::verdict(Mark::Maybe, "approximately balanced"),
            Some(true) => Text::verdict(Mark::Yes, "balanced"),
            Some(false) => Text::verdict(Mark::No, "NOT balanced"),
            None if self.design.judged.contains(&balance) => {
                Text::verdict(Mark::Maybe, "undecided")
            }
            None => Text::verdict(Mark::Maybe, "not judged: an inertia is missing"),
        }
    }

    fn add_failures(&self, document: &mut Document, entry: &VerifiedMode) {
        let units = self.file.units();
        let length = units.display(Dimension::LENGTH).scale();
        let place = match self.modes.len() {
            1 => String::new(),
            _ => format!(" in {}", label(entry.mode.as_ref())),
        };
        for balance in Balance::BOTH {
            let failed = entry.residuals.iter().filter(|unmet| unmet.balance == balance);
            let failed = failed.map(|unmet| {
                let left = expression(&unmet.condition.measured_in(&length));
                text![left, " ", equals(&unmet.value, unmet.dimension, units)]
            });
            let failed = failed.collect_vec();
            if !failed.is_empty() {
                let subject = if failed.len() == 1 { "this" } else { "these" };
                document
                    .paragraph(format!("For {balance} balance{place}, {subject} must be 0:"))
                    .equations(failed);
            }
            if let Some((_, never)) = entry.obstacle.as_ref().filter(|(kind, _)| *kind == balance) {
                document
                    .paragraph(format!("No real bodies can balance this mode {balance}ally."))
                    .equations(obstacle(&self.design.linkage, never, units));
                return;
            }
        }
    }
}
