//! `poly factor`: the factors, and with symbols when there are more.

use std::collections::BTreeSet;

use itertools::Itertools;
use serde_json::{Value, json};

use super::{Answer, AnyOutput, Operands, integer};
use crate::cli::{Outcome, Status};
use crate::exact::Sign;
use crate::poly::Formula;
use crate::render::toric::{algebra, pictures};
use crate::render::{Document, Svg, Text, json, text};
use crate::toric::{Factors, Irreducibility, SpecialCase, SpecialCases};

/// Factor by the summands of the Newton polygon; with symbols, find when there are more factors
#[derive(clap::Args)]
#[command(after_help = "Examples:
  counterpoise poly factor 'x^3 + y^3 + 1 - 3*x*y'
  counterpoise poly factor 'x*y + a*x + b*y + c' --vars x,y

It exits 3 if a factor may split further or a case may be missing. --count prints the number of
terms of each factor.")]
pub(super) struct Args {
    /// The polynomial
    #[arg(allow_hyphen_values = true)]
    polynomial: String,

    /// Take the symbols in the coefficients to be positive, as lengths are [default: any real number]
    #[arg(long)]
    positive: bool,

    /// Show the decompositions of the Newton polygon, which are the shapes that factors can have
    #[arg(long)]
    steps: bool,

    #[command(flatten)]
    output: AnyOutput,
}

pub(super) fn run(args: &Args, shared: &super::Args) -> Outcome {
    let operands = Operands::read(&[&args.polynomial], &shared.vars)?;
    let poly = &operands.polys[0];
    let positive = if args.positive { poly.symbols() } else { BTreeSet::new() };
    let mut found = poly.special_cases(&positive);
    found.cases.sort_by_key(excludes_positive_symbols);
    let is_proved =
        found.general.factors().iter().all(|f| f.irreducibility != Irreducibility::Unproved);
    let status = if is_proved && found.is_complete { Status::Yes } else { Status::Undecided };
    Factored { operands, found, args }.deliver(&args.output, shared).and(Ok(status))
}

fn excludes_positive_symbols(case: &SpecialCase) -> bool {
    let mut signs = case.values().iter().map(|(_, value)| value.sign_for_positive_symbols());
    signs.any(|sign| sign.is_some_and(|sign| sign != Sign::Positive))
}

struct Factored<'a> {
    operands: Operands,
    found: SpecialCases,
    args: &'a Args,
}

impl Factored<'_> {
    fn cases(&self, document: &mut Document) {
        let line = |case: &SpecialCase| {
            let product = algebra::product(case.factors(), &self.operands.vars);
            Text::lines([text![algebra::equalities(&case.locus), ":"], product.into()])
        };
        for (excludes, cases) in
            &self.found.cases.iter().chunk_by(|case| excludes_positive_symbols(case))
        {
            let also = if excludes { "With a symbol that is zero or negative, it" } else { "It" };
            document.paragraph(format!("{also} factors further when")).list(cases.map(line));
        }
        let kind = if self.args.positive { "positive" } else { "real" };
        document.paragraph(match (self.found.is_complete, self.found.cases.is_empty()) {
            (true, true) => {
                format!("It factors no further for any {kind} values that keep its Newton polygon.")
            }
            (true, false) => {
                format!("There is no other case for {kind} values that keep its Newton polygon.")
            }
            (false, _) => "The search reached a limit, so there may be other cases.".to_owned(),
        });
    }

    fn factors_as_json(&self, factors: &Factors) -> Value {
        let vars = &self.operands.vars;
        let list = factors.factors().iter().map(|factor| {
            json!({
                "factor": factor.polynomial.formula(vars).sympy(),
                "multiplicity": factor.multiplicity,
                "irreducible": algebra::irreducibility(factor.irreducibility),
            })
        });
        json!({
            "product": algebra::product(factors, vars).sympy(),
            "unit": factors.unit().formula(vars).sympy(),
            "factors": list.collect_vec(),
        })
    }
}

impl Answer for Factored<'_> {
    const COLUMNS: &'static [&'static str] = &["case", "kind", "expression", "multiplicity"];

    fn count(&self) -> String {
        self.found.general.factors().iter().map(|factor| factor.polynomial.terms().len()).join(" ")
    }

    fn document(&self) -> Document {
        let (poly, vars) = (&self.operands.polys[0], &self.operands.vars);
        let has_symbols = !poly.symbols().is_empty();
        let mut document = Document::new();
        let manner = if has_symbols { ", for symbols in general position" } else { "" };
        document.title(text![
            "Factors in ",
            Formula::from(&vars[0]),
            " and ",
            Formula::from(&vars[1]),
            manner
        ]);
        document.append(algebra::factorisation(&self.found.general, vars));
        if self.args.steps {
            let polygon = poly.newton_polygon();
            let start = format!("Its Newton polygon is the {} {polygon}", algebra::shape(&polygon));
            match polygon.decompositions() {
                Ok(sums) if sums.is_empty() => {
                    document.paragraph(format!("{start}, which is no sum."))
                }
                Ok(sums) => document
                    .paragraph(format!("{start}. Factors can have these shapes:"))
                    .table(algebra::decompositions(&sums)),
                Err(error) => document.paragraph(format!("{start}; {error}.")),
            };
        }
        if has_symbols {
            self.cases(&mut document);
        }
        document
    }

    fn json(&self) -> Value {
        let cases = self.found.cases.iter().map(|case| {
            let mut answer = self.factors_as_json(case.factors());
            answer["conditions"] = case.locus.vanishing().iter().map(json::expression).collect();
            answer
        });
        let mut answer = self.factors_as_json(&self.found.general);
        answer["vars"] = json!(self.operands.names());
        answer["cases"] = cases.collect();
        answer["complete"] = self.found.is_complete.into();
        answer
    }

    /// Case 0 is the general one.
    fn rows(&self) -> Vec<Vec<Formula>> {
        let special = self.found.cases.iter().map(|case| (case.locus.vanishing(), case.factors()));
        let mut rows = Vec::new();
        for (index, (conditions, factors)) in
            (0..).zip([(Vec::new(), &self.found.general)].into_iter().chain(special))
        {
            let row = |kind, formula, times| {
                vec![integer(index), Formula::symbol(kind), formula, integer(times)]
            };
            rows.extend(conditions.iter().map(|condition| row("condition", condition.into(), 1)));
            rows.push(row("unit", factors.unit().formula(&self.operands.vars), 1));
            rows.extend(factors.factors().iter().map(|factor| {
                row(
                    "factor",
                    factor.polynomial.formula(&self.operands.vars),
                    factor.multiplicity.into(),
                )
            }));
        }
        rows
    }

    fn picture(&self) -> Svg {
        let factors = (1..).zip(self.found.general.factors());
        let factors = factors.map(|(index, factor)| match factor.multiplicity {
            1 => (format!("factor {index}"), &factor.polynomial),
            times => (format!("factor {index}, {times} times"), &factor.polynomial),
        });
        pictures::newton_polygons(
            [("product".to_owned(), &self.operands.polys[0])].into_iter().chain(factors),
        )
    }
}
