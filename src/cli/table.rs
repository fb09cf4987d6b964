//! `table`: the classification of a family, derived from its loop equation.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use itertools::Itertools;
use serde_json::{Value, json};

use super::format::{CSV, DOCUMENT, Format, Output, SYMPY};
use super::{Failure, Outcome, Status};
use crate::balance::{Balance, ClassifiedMode, Conditions, Feasibility, classify};
use crate::linkage::Family;
use crate::render::conditions::{expressions, feasible, forms};
use crate::render::toric::classification;
use crate::render::{CsvWriter, json, python};

const COLUMNS: [&str; 8] =
    ["name", "description", "geometry", "curve", "static", "dynamic", "feasible", "reason"];

/// Derive every mode of a family, with its balancing conditions and whether they can be met
#[derive(clap::Args)]
#[command(after_help = "Examples:
  counterpoise table
  counterpoise table --family slider-crank
  counterpoise table -o four-bar.tex")]
pub(super) struct Args {
    /// The kind of linkage
    #[arg(long, default_value_t = Family::FourBar, value_parser = family())]
    family: Family,

    #[command(flatten)]
    output: Output<{ DOCUMENT | CSV | SYMPY }>,
}

fn family() -> impl TypedValueParser<Value = Family> {
    let named = |name: String| Family::ALL.iter().copied().find(|family| family.name() == name);
    PossibleValuesParser::new(Family::ALL.iter().map(|family| family.name()))
        .try_map(move |name| named(name).ok_or("there is no such family"))
}

pub(super) fn run(args: &Args, _: &mut super::Gate) -> Outcome {
    let (output, format) = (&args.output, args.output.format()?);
    let rows = classify(args.family).map_err(Failure::undecided)?;
    let whole = |written: fn(&Conditions) -> Value| {
        let symbols =
            args.family.dimensions().iter().map(|var| var.name().to_owned()).collect_vec();
        let rows = rows.iter().map(|row| record(row, written)).collect_vec();
        json!({ "family": args.family.name(), "dimensions": symbols, "rows": rows })
    };
    match format {
        Format::Json => output.json(&whole(forms)),
        Format::Sympy => {
            let vanishing =
                |list: &Conditions| expressions(list).iter().map(|e| e.sympy()).collect();
            output.write(python::script(
                &whole(vanishing),
                &["family", "name", "description", "reason"],
            ))
        }
        Format::Csv => output.stream(|out| {
            let mut csv = CsvWriter::new(out, COLUMNS)?;
            for row in &rows {
                let record = record(row, |list| list.iter().map(ToString::to_string).collect());
                for column in COLUMNS {
                    csv.text(&cell(&record[column]))?;
                }
                csv.end_row()?;
            }
            Ok(csv.finish()?)
        }),
        _ => output.document(&classification(args.family, &rows)),
    }?;
    let mut verdicts = rows.iter().flat_map(|row| Balance::BOTH.map(|kind| row.feasibility(kind)));
    Ok(if verdicts.any(|verdict| matches!(verdict, Feasibility::Undecided)) {
        Status::Undecided
    } else {
        Status::Yes
    })
}

fn record(row: &ClassifiedMode, written: fn(&Conditions) -> Value) -> Value {
    let mode = row.mode();
    let for_sympy = |balance| match feasible(row.feasibility(balance)) {
        Value::Bool(answer) => if answer { "True" } else { "False" }.into(),
        other => other,
    };
    let reason = match row.feasibility(Balance::Dynamic) {
        Feasibility::Infeasible(obstruction) => Some(obstruction.to_string()),
        _ => None,
    };
    json!({
        "name": mode.name(),
        "description": mode.description(),
        "geometry": row.locus().vanishing().iter().map(json::expression).collect_vec(),
        "curve": mode.curve().map(|curve| curve.formula().sympy()),
        "static": written(mode.conditions(Balance::Static)),
        "dynamic": written(mode.conditions(Balance::Dynamic)),
        "feasible_static": for_sympy(Balance::Static),
        "feasible": for_sympy(Balance::Dynamic),
        "reason": reason,
    })
}

/// A list has semicolons between its items. Brackets keep a spreadsheet from running a leading minus.
fn cell(value: &Value) -> String {
    match value {
        Value::Array(items) => items.iter().map(cell).join("; "),
        Value::String(text) if text.starts_with('-') => format!("({text})"),
        other => other.as_str().unwrap_or_default().to_owned(),
    }
}
