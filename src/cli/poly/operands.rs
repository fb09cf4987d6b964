//! Reading the polynomials of `poly`, and settling which names are their variables.

use std::collections::BTreeSet;
use std::path::Path;

use itertools::Itertools;

use crate::cli::files::read;
use crate::input::{InputError, Source};
use crate::poly::{Expr, Formula, FormulaError, Node, Var};
use crate::toric::Laurent;

/// The most terms in a polynomial that is to be collected by two variables.
const MOST_TERMS: usize = 200_000;

/// A polynomial as it was written.
pub(super) struct Operand {
    source: Source,
    formula: Formula,
}

impl Operand {
    /// Parses an argument, or standard input for `-`.
    pub fn read(argument: &str) -> Result<Self, InputError> {
        if argument.strip_prefix("--").is_some_and(|rest| rest.starts_with(char::is_alphabetic)) {
            return Err(InputError::new(format!("there is no option `{argument}`"))
                .hint("see --help for the options"));
        }
        let source = match argument {
            "-" => read(Path::new("-"))?,
            text => Source::new("polynomial", text),
        };
        let formula = Formula::parse(source.text()).map_err(|error| placed(&source, &error))?;
        Ok(Self { source, formula })
    }

    /// The value, with `/` as exact division.
    pub fn expanded(&self) -> Result<Expr, InputError> {
        self.formula.expand().map_err(|error| placed(&self.source, &error))
    }

    /// The value, whose coefficients may be quotients.
    pub fn value(&self) -> Result<Expr, InputError> {
        match self.expanded() {
            Err(error) if !error.is_limit() => {
                self.formula.to_expr().map_err(|error| placed(&self.source, &error))
            }
            expanded => expanded,
        }
    }

    /// A fault of the whole polynomial.
    pub fn error(&self, cause: String) -> InputError {
        self.source.place(0..self.source.text().len()).error(cause)
    }

    fn collected(&self, value: &Expr, vars: &[Var; 2]) -> Result<Laurent, InputError> {
        if value.term_count() > MOST_TERMS {
            let error = self.error(format!("this has more than {MOST_TERMS} terms"));
            return Err(error.past_limit().hint("only `poly expand` takes longer polynomials"));
        }
        Laurent::from_expr(value, vars).ok_or_else(|| {
            self.error(format!("this is not a Laurent polynomial in {} and {}", vars[0], vars[1]))
                .hint("a variable may have negative powers, but not stand in a root, an angle or a sum below the line")
        })
    }
}

fn placed(source: &Source, error: &FormulaError) -> InputError {
    let placed = source.place(error.span()).error(error).hint(error.remedy());
    if error.is_limit() { placed.past_limit() } else { placed }
}

/// The names given with `--vars`.
pub(super) fn named_vars(names: &[String]) -> Result<Vec<Var>, InputError> {
    let var = |name: &String| match Formula::parse(name).map(|formula| formula.node) {
        Ok(Node::Symbol(name)) => Ok(Var::new(&name)),
        _ => Err(InputError::new(format!("`{name}` cannot be the name of a variable"))
            .hint("list names with commas between them, as in --vars x,y")),
    };
    let vars: Vec<_> = names.iter().map(var).try_collect()?;
    match vars.iter().duplicates().next() {
        Some(twice) => {
            Err(InputError::new(format!("--vars names `{twice}` twice")).hint("name it once"))
        }
        None => Ok(vars),
    }
}

/// Polynomials in the same two variables.
pub(super) struct Operands {
    pub vars: [Var; 2],
    pub polys: Vec<Laurent>,
}

impl Operands {
    pub fn read(arguments: &[&String], names: &[String]) -> Result<Self, InputError> {
        if arguments.iter().filter(|argument| argument.as_str() == "-").count() > 1 {
            return Err(InputError::new("only one polynomial can come from standard input")
                .hint("give the other as an argument"));
        }
        let operands: Vec<_> = arguments.iter().map(|text| Operand::read(text)).try_collect()?;
        let values: Vec<_> = operands.iter().map(Operand::value).try_collect()?;
        let vars = two_vars(named_vars(names)?, &values.iter().flat_map(Expr::symbols).collect())?;
        let polys =
            operands.iter().zip(&values).map(|(operand, value)| operand.collected(value, &vars));
        Ok(Self { polys: polys.try_collect()?, vars })
    }

    /// The variables as JSON.
    pub fn names(&self) -> [String; 2] {
        self.vars.each_ref().map(|var| Formula::from(var).sympy())
    }
}

/// The named variables, or else the usual pair or the only symbols, filled up with unused names.
fn two_vars(named: Vec<Var>, symbols: &BTreeSet<Var>) -> Result<[Var; 2], InputError> {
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
