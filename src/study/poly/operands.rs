//! Reading polynomials, and settling which names are their variables.

use std::collections::BTreeSet;

use itertools::Itertools;
use serde::{Serialize, Serializer};

use crate::exact::Budget;
use crate::input::{InputError, Source};
use crate::linkage::names;
use crate::poly::{Expr, Formula, FormulaError, Node, Var};
use crate::study::proving::go_on;
use crate::study::{Diagnostic, Notes};
use crate::toric::{Laurent, ToricError};

/// The most terms in a polynomial that is taken apart term by term.
pub(super) const MOST_TERMS: usize = 200_000;

/// What the jobs on polynomials may be asked. Their work has fixed limits, so their [`Budget`] serves
/// only to cancel them.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PolyRequest {
    /// The variables; other names are real symbols in the coefficients. The default is x and y, or
    /// z1 and z2, or the only two names; for [`expand`](super::expand()), all names.
    pub vars: Vec<String>,
    /// For [`expand`](super::expand()): list the terms, as CSV needs. There may then be 200,000.
    pub list_terms: bool,
    /// For [`divide`](super::divide()): give each step. For [`factor`](super::factor()): give the
    /// decompositions of the Newton polygon.
    pub steps: bool,
    /// For [`factor`](super::factor()): the symbols in the coefficients are positive.
    pub positive: bool,
}

/// A Laurent polynomial with names for its two variables. It serializes in SymPy's syntax.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Bivariate {
    /// The polynomial.
    pub laurent: Laurent,
    /// Its variables.
    pub vars: [Var; 2],
}

impl Bivariate {
    pub(super) fn new(laurent: &Laurent, vars: &[Var; 2]) -> Self {
        Self { laurent: laurent.clone(), vars: vars.clone() }
    }

    /// As it is written, with one term for each monomial.
    pub fn formula(&self) -> Formula {
        self.laurent.formula(&self.vars)
    }

    /// The number of monomials.
    pub fn term_count(&self) -> usize {
        self.laurent.terms().len()
    }
}

impl Serialize for Bivariate {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.formula())
    }
}

/// The value of a text, with `/` as exact division. With `quotients`, it may be any division.
pub(super) fn value(source: &Source, quotients: bool, budget: &Budget) -> Result<Expr, Diagnostic> {
    let placed =
        |error: FormulaError| InputError::from(error.clone()).at(source.place(error.span()));
    let formula = Formula::parse(source.text()).map_err(placed)?;
    let value = match formula.expand_within(budget) {
        Err(error) if quotients && !error.is_limit() => formula.to_expr(),
        expanded => expanded,
    };
    go_on(budget)?;
    Ok(value.map_err(placed)?)
}

/// A fault of the whole polynomial.
pub(super) fn fault(source: &Source, cause: String) -> InputError {
    source.place(0..source.text().len()).error(cause)
}

impl PolyRequest {
    pub(super) fn named_vars(&self) -> Result<Vec<Var>, InputError> {
        let var = |name: &String| match Formula::parse(name).map(|formula| formula.node) {
            Ok(Node::Symbol(name)) => Ok(Var::new(&name)),
            _ => Err(InputError::new(format!("`{name}` cannot be the name of a variable"))
                .hint("list names with commas between them, as in --vars x,y")),
        };
        let vars: Vec<_> = self.vars.iter().map(var).try_collect()?;
        match vars.iter().duplicates().next() {
            Some(twice) => {
                Err(InputError::new(format!("--vars names `{twice}` twice")).hint("name it once"))
            }
            None => Ok(vars),
        }
    }

    /// The polynomials in the same two variables. Says so if other names become coefficients unasked.
    pub(super) fn read(
        &self,
        sources: &[&Source],
        budget: &Budget,
        notes: &mut Notes,
    ) -> Result<([Var; 2], Vec<Laurent>), Diagnostic> {
        let values: Vec<_> = sources.iter().map(|text| value(text, true, budget)).try_collect()?;
        let mut symbols = values.iter().flat_map(Expr::symbols).collect();
        let vars = two_vars(self.named_vars()?, &symbols)?;
        symbols.retain(|symbol| !vars.contains(symbol));
        if self.vars.is_empty() && !symbols.is_empty() {
            let others = names(&symbols.iter().map(Var::to_string).collect_vec());
            let ([x, y], are) =
                (&vars, if symbols.len() == 1 { "is a coefficient" } else { "are coefficients" });
            notes.inform(format!(
                "The variables are `{x}` and `{y}`, so {others} {are}; --vars chooses others."
            ));
        }
        let collected = |(source, value): (&&Source, Expr)| {
            if value.term_count() > MOST_TERMS {
                let error = fault(source, format!("this has more than {MOST_TERMS} terms"));
                return Err(error.past_limit().hint("only `poly expand` takes longer polynomials"));
            }
            let value = if self.positive { value.with_positive(&symbols) } else { value };
            Laurent::from_expr(&value, &vars).ok_or_else(|| {
                fault(source, format!("this is not a Laurent polynomial in {} and {}", vars[0], vars[1]))
                    .hint("a variable may have negative powers, but not stand in a root, an angle or a sum below the line")
            })
        };
        let polys = sources.iter().zip(values).map(collected).try_collect()?;
        Ok((vars, polys))
    }
}

/// The named variables, or else the usual pair or the only symbols, filled up with unused names.
pub(super) fn two_vars(named: Vec<Var>, symbols: &BTreeSet<Var>) -> Result<[Var; 2], InputError> {
    let pairs = [["x", "y"], ["z1", "z2"]].map(|pair| pair.map(Var::new));
    let usual = |count| {
        pairs.iter().find(|pair| pair.iter().filter(|var| symbols.contains(var)).count() == count)
    };
    let chosen = match (usual(2), usual(1)) {
        _ if !named.is_empty() => named,
        (Some(pair), _) => pair.to_vec(),
        (None, Some(pair)) if symbols.len() != 2 => pair.to_vec(),
        _ => symbols.iter().cloned().collect(),
    };
    let too_many =
        InputError::new(format!("a Newton polygon has two variables, not {}", chosen.len()))
            .hint("name two with --vars, as in --vars x,y; the other names are then coefficients");
    let spare = pairs[0].iter().cloned().chain((1..).map(|k| Var::new(&format!("y{k}"))));
    let spare = spare.filter(|var| !symbols.contains(var) && !chosen.contains(var));
    let mut filled = chosen.iter().cloned().chain(spare);
    filled.next_array().filter(|_| chosen.len() <= 2).ok_or(too_many)
}

impl From<ToricError> for Diagnostic {
    fn from(error: ToricError) -> Self {
        let stated = InputError::new(error);
        Self::from(match error {
            ToricError::ZeroDivisor => stated.hint("divide by a polynomial with at least one term"),
            ToricError::LongDivision => stated.past_limit().hint(
                "the limit is four million products of small numbers; `poly expand` divides exactly and goes further",
            ),
            ToricError::ManyDecompositions => {
                stated.past_limit().hint("the limit is 10,000 decompositions; `poly factor` does not list them")
            }
        })
    }
}
