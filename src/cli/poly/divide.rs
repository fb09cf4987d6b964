//! `poly divide`: toric division, and the conditions for divisibility.

use itertools::Itertools;
use serde_json::{Value, json};

use super::{Answer, AnyOutput, Operands, integer};
use crate::cli::Outcome;
use crate::exact::Zero;
use crate::poly::{Expr, Formula};
use crate::render::toric::{algebra, pictures};
use crate::render::{Document, Svg, Text, json, text};
use crate::toric::{Division, Laurent};

/// Toric division of F by G; with symbols, the conditions under which G divides F
#[derive(clap::Args)]
#[command(after_help = "Examples:
  counterpoise poly divide 'c02*y^2 + c11*x*y + c01*y + c10*x + c00' 'd01*y + d10*x + d00' --steps
  counterpoise poly divide '(x + y + 1)^3 + x' 'x + y + 1' -o steps.svg

--count prints the number of terms of the quotient and of the remainder.")]
pub(super) struct Args {
    /// The dividend
    #[arg(allow_hyphen_values = true)]
    f: String,

    /// The divisor
    #[arg(allow_hyphen_values = true)]
    g: String,

    /// Show each step
    #[arg(long)]
    steps: bool,

    #[command(flatten)]
    output: AnyOutput,
}

pub(super) fn run(args: &Args, shared: &super::Args) -> Outcome {
    let operands = Operands::read(&[&args.f, &args.g], &shared.vars)?;
    let division = operands.polys[0].divide(&operands.polys[1])?;
    Divided { operands, division, with_steps: args.steps }.deliver(&args.output, shared)
}

struct Divided {
    operands: Operands,
    division: Division,
    with_steps: bool,
}

impl Divided {
    fn formula(&self, poly: &Laurent) -> Formula {
        poly.formula(&self.operands.vars)
    }

    /// The corner coefficients of the divisor that have symbols.
    fn assumed_nonzero(&self) -> Vec<Expr> {
        let corners = self.operands.polys[1].corner_coefficients().into_iter();
        corners.filter(|corner| !corner.is_constant()).unique_by(ToString::to_string).collect()
    }
}

impl Answer for Divided {
    const COLUMNS: &[&str] = &["part", "i", "j", "coefficient"];

    fn count(&self) -> String {
        format!(
            "{} {}",
            self.division.quotient().terms().len(),
            self.division.remainder().terms().len()
        )
    }

    fn document(&self) -> Document {
        let [x, y] = self.operands.vars.each_ref().map(Formula::from);
        let (quotient, remainder) = (self.division.quotient(), self.division.remainder());
        let mut document = Document::new();
        document.title(text!["Toric division in ", x, " and ", y]);
        if self.with_steps {
            document.table(algebra::trace(&self.division, &self.operands.vars));
        }
        let parts = [("Q", quotient), ("R", remainder)];
        let parts =
            parts.map(|(name, part)| text![Formula::symbol(name), " = ", self.formula(part)]);
        document.paragraph("F = Q·G + R, with").equations(parts);
        let (conditions, assumed) = (self.division.conditions(), self.assumed_nonzero());
        if remainder.is_zero() {
            document.paragraph("G divides F.");
        } else if conditions.iter().any(Expr::is_constant) {
            document.paragraph("G does not divide F.");
        } else {
            document
                .paragraph("G divides F exactly when")
                .equations(conditions.iter().map(algebra::vanishing));
        }
        if !assumed.is_empty() {
            document.note(text![
                "This takes the corners of G not to vanish: ",
                Text::join(assumed, ", "),
                "."
            ]);
        }
        document
    }

    fn json(&self) -> Value {
        let expressions = |list: Vec<Expr>| list.iter().map(json::expression).collect_vec();
        let mut answer = json!({
            "vars": self.operands.names(),
            "quotient": self.formula(self.division.quotient()).sympy(),
            "remainder": self.formula(self.division.remainder()).sympy(),
            "conditions": expressions(self.division.conditions()),
            "assumed_nonzero": expressions(self.assumed_nonzero()),
        });
        if self.with_steps {
            let steps = self.division.steps().iter().map(|step| {
                let term = self.formula(&step.term()).sympy();
                json!({ "leading": step.leading, "shift": step.shift, "fits": step.fits, "term": term })
            });
            answer["steps"] = steps.collect();
        }
        answer
    }

    fn rows(&self) -> Vec<Vec<Formula>> {
        let parts =
            [("quotient", self.division.quotient()), ("remainder", self.division.remainder())];
        let rows = parts.into_iter().flat_map(|(name, part)| {
            part.terms()
                .rev()
                .map(|([i, j], c)| vec![Formula::symbol(name), integer(i), integer(j), c.into()])
        });
        rows.collect()
    }

    fn picture(&self) -> Svg {
        pictures::division("F", &self.operands.polys[1], &self.division)
    }
}
