//! The table of a family's modes.

use itertools::Itertools;

use super::algebra::equalities;
use crate::balance::{Balance, ClassifiedMode};
use crate::linkage::{Family, Point};
use crate::poly::Formula;
use crate::render::conditions::{equations, reason, verdict};
use crate::render::{Document, Table, Text, text};

/// A summary with one line for each mode, then each mode's curve, conditions and verdict.
pub(crate) fn classification(family: Family, rows: &[ClassifiedMode]) -> Document {
    let mut document = Document::new();
    document
        .title(format!("Balancing the {family}: every mode"))
        .table(summary(rows))
        .note(notation(family, rows));
    for row in rows {
        let mode = row.mode();
        let heading = text![format!("{}, {}", mode.name(), mode.description().unwrap_or_default())];
        document.heading(if row.geometry().is_empty() {
            heading
        } else {
            text![heading, ": ", geometry(row)]
        });
        if let Some(curve) = mode.curve() {
            document.paragraph("The curve:").equations([text![curve.formula(), " = 0"]]);
        }
        for balance in Balance::BOTH {
            let (conditions, feasibility) = (mode.conditions(balance), row.feasibility(balance));
            let count = conditions.len();
            document
                .paragraph(text![
                    format!("{count} conditions for {balance} balance. Real bodies meet them: "),
                    verdict(feasibility),
                    "."
                ])
                .equations(equations(conditions));
            if let Some(reason) = reason(feasibility) {
                document.paragraph(reason);
            }
        }
    }
    document
}

fn geometry(row: &ClassifiedMode) -> Text {
    if row.geometry().is_empty() { "any other".into() } else { equalities(row.locus()) }
}

fn summary(rows: &[ClassifiedMode]) -> Table {
    let mut table = Table::new([
        "mode",
        "motion",
        "geometry",
        "static",
        "dynamic",
        "dynamic balance can be built",
    ]);
    for row in rows {
        let mode = row.mode();
        let [static_count, dynamic_count] =
            Balance::BOTH.map(|balance| mode.conditions(balance).len().to_string());
        table.row([
            mode.name().into(),
            mode.description().unwrap_or_default().into(),
            geometry(row),
            static_count.into(),
            dynamic_count.into(),
            verdict(row.feasibility(Balance::Dynamic)),
        ]);
    }
    table
}

/// What the counts and the symbols mean, read off the general member.
fn notation(family: Family, rows: &[ClassifiedMode]) -> Text {
    let mut lines = vec![Text::from(
        "The numbers count independent conditions. A geometry belongs to the most special case that it fits.",
    )];
    let Some((linkage, curve)) =
        rows.first().and_then(|row| Some((row.linkage(), row.mode().curve()?)))
    else {
        return Text::lines(lines);
    };
    let point = |at: &Point| text!["(", &at.re, ", ", &at.im, ")"];
    let links = linkage.links().iter().map(|link| {
        let points = link.points().map(|(name, at)| text![name, " ", point(at)]);
        text![link.name(), ": ", Text::join(points, ", ")]
    });
    lines.push(text![
        format!("Links of the {family}, in their own frames. "),
        Text::join(links, "; "),
        "."
    ]);
    lines.extend(linkage.sliders().iter().map(|slider| {
        let on = linkage.links()[slider.on].name();
        text![
            format!("{} slides on the line of the {on} through ", slider.point),
            point(&slider.through),
            " along ",
            point(&slider.direction),
            "."
        ]
    }));
    let [z1, z2] = curve.vars().each_ref().map(Formula::from);
    lines.push(text![
        z1,
        " and ",
        z2,
        format!(
            " are the x axes of links {}, as complex numbers.",
            curve.links().iter().join(" and ")
        )
    ]);
    lines.push("m is a link's mass, (qx, qy) is m times its centre of mass, and J is its inertia about its origin.".into());
    Text::lines(lines)
}
