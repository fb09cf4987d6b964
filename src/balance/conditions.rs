//! Linear conditions on the inertia parameters of a linkage's links.

use std::convert::Infallible;
use std::fmt;
use std::sync::Arc;

use itertools::Itertools;

use serde::{Serialize, Serializer};

use crate::exact::{Matrix, Ranked, Zero, dot};
use crate::inertia::{Blocks, Parameter, PlanarInertia};
use crate::linkage::{Linear, Linkage};
use crate::poly::{Expr, Formula, Var};

/// A kind of balance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Balance {
    /// The total centre of mass stands still: there is no shaking force.
    Static,
    /// Static balance and zero angular momentum: there is no shaking moment either.
    Dynamic,
}

impl Balance {
    /// Both kinds, the weaker first.
    pub const BOTH: [Self; 2] = [Self::Static, Self::Dynamic];

    /// What must vanish.
    pub(crate) fn quantities(self) -> &'static [Linear] {
        match self {
            Self::Static => &[Linear::Momentum],
            Self::Dynamic => &[Linear::Momentum, Linear::AngularMomentum],
        }
    }
}

impl fmt::Display for Balance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if *self == Self::Static { "static" } else { "dynamic" })
    }
}

/// The unknowns of a linkage, which all its conditions share.
#[derive(Debug, PartialEq)]
struct Unknowns {
    names: Vec<String>,
    blocks: Blocks,
}

/// A linear form in the unknowns `m_NAME`, `qx_NAME`, `qy_NAME` and `J_NAME` of the moving links,
/// which must vanish. It is solved for one unknown, whose coefficient is 1.
#[derive(Clone, Debug, PartialEq)]
pub struct Condition {
    unknowns: Arc<Unknowns>,
    coefficients: Vec<Expr>,
    subject: usize,
}

impl Condition {
    /// The unknowns that occur, with their coefficients; the one that it is solved for comes first.
    pub fn terms(&self) -> impl Iterator<Item = (&str, &Expr)> {
        let others = (0..self.coefficients.len()).filter(|&k| k != self.subject);
        let columns = std::iter::once(self.subject).chain(others);
        columns
            .map(|k| (self.unknowns.names[k].as_str(), &self.coefficients[k]))
            .filter(|(_, c)| !c.is_zero())
    }

    /// All coefficients: those of m, qx, qy and J for each moving link in turn.
    pub fn coefficients(&self) -> &[Expr] {
        &self.coefficients
    }

    /// The unknown that it is solved for, and what that must equal.
    pub fn solved(&self) -> (Formula, Formula) {
        let others = self
            .terms()
            .skip(1)
            .map(|(unknown, coefficient)| (unknown, Formula::factored(&-coefficient)));
        (Formula::symbol(&self.unknowns.names[self.subject]), linear_formula(others))
    }

    /// The value of the form for the moving links' inertias: by how much the unknown that it is
    /// solved for is too large.
    ///
    /// # Panics
    ///
    /// If there is not one inertia for each moving link.
    pub fn residual(&self, inertias: &[PlanarInertia<Expr>]) -> Expr {
        let design = inertias.iter().flat_map(PlanarInertia::parameters).collect_vec();
        assert_eq!(design.len(), self.coefficients.len(), "one inertia for each moving link");
        dot(&self.coefficients, &design)
    }

    /// The power of length in the dimension of the form.
    pub(crate) fn power_of_length(&self) -> usize {
        self.unknowns.blocks.power_of_length(self.subject)
    }

    /// The same condition, with lengths measured in `unit` metres.
    pub(crate) fn measured_in(&self, unit: &Expr) -> Self {
        let factors =
            [0, 1, 2].map(|power| unit.pow(power) / unit.pow(self.power_of_length() as u32));
        let powers = self.unknowns.blocks.unknowns().iter().map(|(_, of)| of.power_of_length());
        let scaled = self.coefficients.iter().zip(powers).map(|(c, power)| c * &factors[power]);
        Self { coefficients: scaled.collect(), ..self.clone() }
    }

    /// The place among the coefficients of the unknown that it is solved for.
    pub(crate) fn subject(&self) -> usize {
        self.subject
    }
}

/// As a map from unknown to coefficient.
impl Serialize for Condition {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.terms())
    }
}

/// As in `qx_2 = -3*qx_3`.
impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (subject, value) = self.solved();
        write!(f, "{subject} = {value}")
    }
}

/// A sum of multiples of unknowns, the positive ones first.
pub(crate) fn linear_formula<'a>(terms: impl Iterator<Item = (&'a str, Formula)>) -> Formula {
    let term = |(unknown, coefficient): (&str, Formula)| {
        Formula::product([coefficient, Formula::symbol(unknown)])
    };
    Formula::sum(terms.map(term).ranked_by_key(Formula::is_negated))
}

/// Independent conditions, each solved for an unknown that occurs in no other.
#[derive(Clone, Debug, PartialEq)]
pub struct Conditions {
    unknowns: Arc<Unknowns>,
    list: Vec<Condition>,
    divisors: Vec<Expr>,
    /// If they were moved here from the frames of a family: the case, and the conditions there.
    pub(super) standard: Option<Arc<(String, Self)>>,
}

impl Conditions {
    /// Solves a spanning set of forms, each with a coefficient for each unknown.
    ///
    /// It solves for inertias and first moments before masses, and for links near the ground first.
    /// With symbols it prefers to divide by what cannot vanish while they are positive.
    pub(crate) fn solve(linkage: &Linkage, forms: impl IntoIterator<Item = Vec<Expr>>) -> Self {
        let Ok(conditions) = Self::solve_metered(linkage, forms, |_| Ok::<(), Infallible>(()));
        conditions
    }

    /// As [`solve`](Self::solve), asking `spend` for the steps of each elimination before it is done.
    pub(super) fn solve_metered<E>(
        linkage: &Linkage,
        forms: impl IntoIterator<Item = Vec<Expr>>,
        spend: impl Fn(usize) -> Result<(), E>,
    ) -> Result<Self, E> {
        let unknowns = Arc::new(Unknowns { names: linkage.unknowns(), blocks: linkage.blocks() });
        let (parameters, depths) = (unknowns.blocks.unknowns(), &linkage.loops().depths[1..]);
        let preference = |&k: &usize| {
            let (link, parameter) = parameters[k];
            let turn = match parameter {
                Parameter::MomentX | Parameter::MomentY => 0,
                Parameter::Inertia => 1,
                Parameter::Mass => 2,
            };
            (turn, depths[link], k)
        };
        // With the inertias eliminated first, none is left in a condition on a first moment.
        let order = |k: &usize| (parameters[*k].1 != Parameter::Inertia, preference(k));
        let mut columns = (0..parameters.len()).ranked_by_key(order).collect_vec();
        let mut matrix = Matrix::from_rows(parameters.len(), forms);
        let mut rows = (0..matrix.rows().len()).collect_vec();
        let (mut pivots, mut divisors) = (Vec::new(), Vec::new());
        while let Some((row, column)) = next_pivot(&matrix, &rows, &columns) {
            if !is_safe_divisor(&matrix[(row, column)]) {
                divisors.push(matrix[(row, column)].clone());
            }
            let factors: usize = matrix.rows().iter().map(|other| other[column].term_count()).sum();
            spend(factors * size(&matrix.rows()[row]) * matrix[(row, column)].term_count())?;
            matrix.eliminate(row, column);
            rows.retain(|&other| other != row);
            columns.retain(|&other| other != column);
            pivots.push((row, column));
        }
        let condition = |(row, subject): (usize, usize)| Condition {
            unknowns: unknowns.clone(),
            coefficients: matrix.rows()[row].clone(),
            subject,
        };
        let in_order = pivots.ranked_by_key(|(_, column)| preference(column));
        Ok(Self { list: in_order.map(condition).collect(), unknowns, divisors, standard: None })
    }

    /// The same conditions at values of some symbols; `None` if they are not defined there.
    pub(super) fn substitute(&self, values: &[(Var, Expr)]) -> Option<Self> {
        let at =
            |list: &[Expr]| list.iter().map(|c| c.substitute(values)).collect::<Option<Vec<_>>>();
        let condition = |old: &Condition| {
            Some(Condition { coefficients: at(&old.coefficients)?, ..old.clone() })
        };
        let list = self.iter().map(condition).collect::<Option<_>>()?;
        let divisors = at(&self.divisors)?.into_iter().filter(|d| !is_safe_divisor(d)).collect();
        Some(Self { unknowns: self.unknowns.clone(), list, divisors, standard: None })
    }

    /// The conditions.
    pub fn iter(&self) -> std::slice::Iter<'_, Condition> {
        self.list.iter()
    }

    /// The number of conditions.
    pub fn len(&self) -> usize {
        self.list.len()
    }

    /// Whether every design is balanced.
    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    /// The names of all unknowns, in the order of [`Condition::coefficients`].
    pub fn unknowns(&self) -> &[String] {
        &self.unknowns.names
    }

    /// The coefficients, one row for each condition. Its kernel is the balanced designs.
    pub fn matrix(&self) -> Matrix<Expr> {
        Matrix::from_rows(self.unknowns().len(), self.iter().map(|c| c.coefficients.clone()))
    }

    /// Symbolic expressions that solving divided by, and that may vanish for positive symbols. The
    /// conditions hold as written where none of them does.
    pub fn divisors(&self) -> &[Expr] {
        &self.divisors
    }

    /// The same conditions, with lengths measured in `unit` metres.
    pub(crate) fn measured_in(&self, unit: &Expr) -> Self {
        Self {
            list: self.iter().map(|condition| condition.measured_in(unit)).collect(),
            ..self.clone()
        }
    }

    /// Whether a form, with a coefficient for each unknown, follows from the conditions.
    pub(crate) fn imply(&self, form: &[Expr]) -> bool {
        let weights = self.iter().map(|condition| form[condition.subject].clone()).collect_vec();
        self.matrix().combine(&weights) == form
    }

    /// The design that meets the conditions and agrees with `parameters` in every unknown that no
    /// condition is solved for.
    pub(crate) fn complete(&self, parameters: &[Expr]) -> Vec<Expr> {
        let mut design = parameters.to_vec();
        for condition in self {
            design[condition.subject] -= dot(&condition.coefficients, parameters);
        }
        design
    }
}

impl Serialize for Conditions {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self)
    }
}

impl<'a> IntoIterator for &'a Conditions {
    type Item = &'a Condition;
    type IntoIter = std::slice::Iter<'a, Condition>;
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

fn is_safe_divisor(value: &Expr) -> bool {
    value.is_constant() || value.sign_for_positive_symbols().is_some()
}

/// An entry of the first column that has one, in the simplest row: a safe divisor if there is any.
fn next_pivot(matrix: &Matrix<Expr>, rows: &[usize], columns: &[usize]) -> Option<(usize, usize)> {
    let best = |column: usize, careful: bool| {
        let suits = |entry: &Expr| !entry.is_zero() && (!careful || is_safe_divisor(entry));
        let candidates = rows.iter().copied().filter(|&row| suits(&matrix[(row, column)]));
        let simplest = candidates
            .min_by_key(|&row| (matrix[(row, column)].term_count(), size(&matrix.rows()[row])));
        simplest.map(|row| (row, column))
    };
    [true, false]
        .into_iter()
        .find_map(|careful| columns.iter().find_map(|&column| best(column, careful)))
}

fn size(row: &[Expr]) -> usize {
    row.iter().map(Expr::term_count).sum()
}
