//! Linear conditions on the inertia parameters of a linkage's links.

use std::convert::Infallible;
use std::fmt;
use std::sync::Arc;

use itertools::Itertools;

use serde::{Serialize, Serializer};

use crate::exact::{Matrix, Zero, dot};
use crate::inertia::PlanarInertia;
use crate::linkage::Linkage;
use crate::poly::{Expr, Formula, Var};

/// The names of a link's parameters, in the order of [`PlanarInertia::parameters`].
const PARAMETERS: [&str; 4] = ["m", "qx", "qy", "J"];

/// The power of length in the dimension of an unknown, by its place among the coefficients.
pub(super) fn power_of_length(unknown: usize) -> usize {
    [0, 1, 1, 2][unknown % 4]
}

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

    /// How many of the momentum in x, the momentum in y and the angular momentum must vanish.
    pub(crate) fn components(self) -> usize {
        2 + self as usize
    }
}

impl fmt::Display for Balance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if *self == Self::Static { "static" } else { "dynamic" })
    }
}

/// A linear form in the unknowns `m_NAME`, `qx_NAME`, `qy_NAME` and `J_NAME` of the moving links,
/// which must vanish. It is solved for one unknown, whose coefficient is 1.
#[derive(Clone, Debug, PartialEq)]
pub struct Condition {
    unknowns: Arc<[String]>,
    coefficients: Vec<Expr>,
    subject: usize,
}

impl Condition {
    /// The unknowns that occur, with their coefficients; the one that it is solved for comes first.
    pub fn terms(&self) -> impl Iterator<Item = (&str, &Expr)> {
        let others = (0..self.unknowns.len()).filter(|&k| k != self.subject);
        let columns = std::iter::once(self.subject).chain(others);
        columns
            .map(|k| (self.unknowns[k].as_str(), &self.coefficients[k]))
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
        (Formula::symbol(&self.unknowns[self.subject]), linear_formula(others))
    }

    /// The value of the form for the moving links' inertias: by how much the unknown that it is
    /// solved for is too large.
    ///
    /// # Panics
    ///
    /// If there is not one inertia for each moving link.
    pub fn residual(&self, inertias: &[PlanarInertia<Expr>]) -> Expr {
        assert_eq!(4 * inertias.len(), self.coefficients.len(), "one inertia for each moving link");
        dot(&self.coefficients, &inertias.iter().flat_map(PlanarInertia::parameters).collect_vec())
    }

    /// The power of length in the dimension of the form.
    pub(crate) fn power_of_length(&self) -> usize {
        power_of_length(self.subject)
    }

    /// The same condition, with lengths measured in `unit` metres.
    pub(crate) fn measured_in(&self, unit: &Expr) -> Self {
        let factors =
            [0, 1, 2].map(|power| unit.pow(power) / unit.pow(self.power_of_length() as u32));
        let scaled =
            self.coefficients.iter().enumerate().map(|(k, c)| c * &factors[power_of_length(k)]);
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
    Formula::sum(terms.map(term).sorted_by_key(Formula::is_negated))
}

/// Independent conditions, each solved for an unknown that occurs in no other.
#[derive(Clone, Debug, PartialEq)]
pub struct Conditions {
    unknowns: Arc<[String]>,
    list: Vec<Condition>,
    divisors: Vec<Expr>,
    /// If they were moved here from the frames of a family: the case, and the conditions there.
    pub(super) standard: Option<Arc<(String, Self)>>,
}

impl Conditions {
    /// Solves a spanning set of forms, each with four coefficients for each moving link.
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
        let unknowns = unknowns(linkage);
        let depths = &linkage.loops().depths[1..];
        let preference = |&k: &usize| ([2, 0, 0, 1][k % 4], depths[k / 4], k);
        // With the inertias eliminated first, none is left in a condition on a first moment.
        let mut columns =
            (0..unknowns.len()).sorted_by_key(|k| (k % 4 != 3, preference(k))).collect_vec();
        let mut matrix = Matrix::from_rows(unknowns.len(), forms);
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
        let in_order = pivots.into_iter().sorted_by_key(|(_, column)| preference(column));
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
        &self.unknowns
    }

    /// The coefficients, one row for each condition. Its kernel is the balanced designs.
    pub fn matrix(&self) -> Matrix<Expr> {
        Matrix::from_rows(self.unknowns.len(), self.iter().map(|c| c.coefficients.clone()))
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

    /// Whether a form, with four coefficients for each moving link, follows from the conditions.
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

/// The names of the unknowns: m, qx, qy and J of each moving link in turn.
pub(super) fn unknowns(linkage: &Linkage) -> Arc<[String]> {
    let links = linkage.moving_links().iter();
    links.flat_map(|link| PARAMETERS.map(|name| format!("{name}_{}", link.name()))).collect()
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
