//! `poly expand`: a polynomial in any number of variables, multiplied out.

use std::collections::HashSet;
use std::io::{self, Write};

use itertools::Itertools;
use serde_json::json;

use super::operands::{Operand, named_vars};
use super::{integer, write_rows};
use crate::cli::format::{CSV, DOCUMENT, Format, Output, SYMPY};
use crate::cli::{Outcome, Status};
use crate::exact::One;
use crate::input::InputError;
use crate::poly::{Expr, Formula, Poly, Var};
use crate::render::Document;

/// A longer result is written as it is spelt out, and only as text or SymPy.
const MOST_TYPESET_TERMS: usize = 200_000;
const TERMS_AT_A_TIME: usize = 4096;

/// Multiply out, in any number of variables; `/` is exact division
#[derive(clap::Args)]
#[command(after_help = "Examples:
  counterpoise poly expand '(x^3 - y^3)/(x - y)'
  counterpoise poly expand '(a*x + b)^2*(x + c)' --vars x
  counterpoise poly expand '(1 + x + y + z)^40' --count")]
pub(super) struct Args {
    /// The polynomial
    #[arg(allow_hyphen_values = true)]
    polynomial: String,

    #[command(flatten)]
    output: Output<{ DOCUMENT | CSV | SYMPY }>,
}

pub(super) fn run(args: &Args, shared: &super::Args) -> Outcome {
    let (output, format) = (&args.output, args.output.format()?);
    let (operand, named) = (Operand::read(&args.polynomial)?, named_vars(&shared.vars)?);
    let value = if named.is_empty() { operand.expanded() } else { operand.value() }?;
    let symbols = value.vars().into_iter().filter(|var| !var.is_constant()).collect_vec();
    let vars = if named.is_empty() { &symbols } else { &named };
    let count = || term_count(&value.numerator(), vars);
    let is_flat = value.denominator().is_none() && symbols.iter().all(|var| vars.contains(var));
    let is_plain = matches!(format, Format::Text | Format::Sympy);
    if is_flat && shared.count {
        output.write(format!("{}\n", count()))?;
    } else if is_flat && is_plain && value.term_count() > MOST_TYPESET_TERMS {
        output.stream(|out| Ok(spell_out(out, &value.numerator())?))?;
    } else {
        let terms = collected(&operand, &value, vars, named.is_empty())?;
        let formula = || if named.is_empty() { Formula::from(&value) } else { sum(&terms, vars) };
        match format {
            _ if shared.count => output.write(format!("{}\n", terms.len())),
            _ if is_plain => output.write(format!("{}\n", formula())),
            Format::Json => {
                output.json(&json!({ "expression": formula().sympy(), "terms": terms.len() }))
            }
            Format::Csv => output.stream(|out| {
                let rows = terms.iter().map(|(exponents, coefficient)| {
                    exponents.iter().copied().map(integer).chain([coefficient.into()]).collect()
                });
                write_rows(out, vars.iter().map(Var::name).chain(["coefficient"]), rows)
            }),
            _ => output.document(Document::new().equations([formula()])),
        }?;
    }
    Ok(Status::Yes)
}

/// The number of monomials in `vars`.
fn term_count(poly: &Poly, vars: &[Var]) -> usize {
    let counted = poly.vars().iter().positions(|var| vars.contains(var)).collect_vec();
    if counted.len() == poly.vars().len() {
        return poly.term_count();
    }
    let monomials =
        poly.terms().map(|(exponents, _)| counted.iter().map(|&k| exponents[k]).collect_vec());
    monomials.collect::<HashSet<_>>().len()
}

/// The exponents of each monomial in `vars` with its coefficient, the highest first. If `vars`
/// are all that is not constant, a function of a symbol is a variable in its own right.
fn collected(
    operand: &Operand,
    value: &Expr,
    vars: &[Var],
    are_all: bool,
) -> Result<Vec<(Vec<i64>, Expr)>, InputError> {
    if value.term_count() > MOST_TYPESET_TERMS {
        let error = operand.error(format!("the result has more than {MOST_TYPESET_TERMS} terms"));
        return Err(error.past_limit().hint("write it as text, without --vars"));
    }
    let mut terms = vec![(Vec::new(), value.clone()); value.term_count().min(1)];
    for var in vars {
        let mut finer = Vec::new();
        for (exponents, coefficient) in terms {
            let as_written = || {
                let below = coefficient.denominator().cloned().map_or_else(Expr::one, Expr::from);
                let powers = coefficient.numerator().coefficients_in(var).into_iter();
                powers.map(|(k, above)| (k, Expr::from(above) / &below)).collect()
            };
            let powers =
                if are_all { Some(as_written()) } else { coefficient.coefficients_in(var) };
            let powers = powers.ok_or_else(|| {
                operand.error(format!("this is not a Laurent polynomial in {var}"))
                    .hint("`/` must leave no remainder, and a variable may not stand in a root or an angle; name the variables with --vars")
            })?;
            finer.extend(
                powers.into_iter().rev().map(|(k, c)| ([&exponents[..], &[k]].concat(), c)),
            );
        }
        terms = finer;
    }
    Ok(terms)
}

fn sum(terms: &[(Vec<i64>, Expr)], vars: &[Var]) -> Formula {
    Formula::sum(terms.iter().map(|(exponents, coefficient)| {
        let powers = vars.iter().zip(exponents).map(|(var, &k)| Formula::from(var).power(k));
        Formula::product(std::iter::once(coefficient.into()).chain(powers))
    }))
}

/// Writes a long polynomial in SymPy's syntax without holding all its text.
fn spell_out(out: &mut dyn Write, poly: &Poly) -> io::Result<()> {
    for (index, terms) in poly.terms().chunks(TERMS_AT_A_TIME).into_iter().enumerate() {
        let text = Poly::from_terms(poly.vars(), terms).to_string();
        match text.strip_prefix('-') {
            _ if index == 0 => write!(out, "{text}"),
            Some(size) => write!(out, " - {size}"),
            None => write!(out, " + {text}"),
        }?;
    }
    writeln!(out)
}
