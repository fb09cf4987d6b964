//! The variables of polynomials: symbols, and the constants and functions that stand in for them.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, OnceLock};

use super::{Expr, Poly};
use crate::exact::{One, Rational};

/// A variable of a [`Poly`]. Cheap to clone; symbols with one name are equal.
///
/// In the numerator and denominator of an [`Expr`], a variable may also stand for π, the imaginary
/// unit, a cosine, a sine or a square root.
#[derive(Clone)]
pub struct Var(Arc<Atom>);

struct Atom {
    /// Variables sort by rank and then name. Each outranks every variable that it is made from.
    rank: u32,
    name: Box<str>,
    meaning: Meaning,
    square: Option<Poly>,
    is_constant: bool,
    sample: OnceLock<Option<f64>>,
}

pub(crate) enum Meaning {
    Symbol,
    Pi,
    ImaginaryUnit,
    Cos(Expr),
    Sin(Expr),
    /// The square root of a polynomial that is not negative.
    Root(Poly),
}

impl Var {
    /// The symbol called `name`.
    pub fn new(name: &str) -> Self {
        Self::build(0, name.to_owned(), Meaning::Symbol, None, false)
    }

    /// The variable as it is written.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// Whether this is a plain symbol.
    pub fn is_symbol(&self) -> bool {
        self.0.rank == 0
    }

    pub(crate) fn pi() -> Self {
        Self::build(1, "pi".to_owned(), Meaning::Pi, None, true)
    }

    pub(crate) fn imaginary_unit() -> Self {
        let square = Some(Rational::from(-1).into());
        Self::build(2, "I".to_owned(), Meaning::ImaginaryUnit, square, true)
    }

    pub(super) fn cos_sin(angle: &Expr) -> (Self, Self) {
        let (rank, is_constant) = (rank_above(&angle.vars()), angle.is_constant());
        let cos = Meaning::Cos(angle.clone());
        let cos = Self::build(rank, format!("cos({angle})"), cos, None, is_constant);
        let square = Some(Poly::one() - Poly::power_of(&cos, 2));
        let sin = Meaning::Sin(angle.clone());
        (cos, Self::build(rank + 1, format!("sin({angle})"), sin, square, is_constant))
    }

    pub(super) fn root(radicand: Poly) -> Self {
        let rank = rank_above(radicand.vars()) + 2;
        let is_constant = radicand.vars().iter().all(Self::is_constant);
        let name = format!("sqrt({radicand})");
        Self::build(rank, name, Meaning::Root(radicand.clone()), Some(radicand), is_constant)
    }

    pub(crate) fn meaning(&self) -> &Meaning {
        &self.0.meaning
    }

    /// What the variable's square is rewritten to, in variables of lower rank.
    pub(crate) fn square(&self) -> Option<&Poly> {
        self.0.square.as_ref()
    }

    /// Whether no symbol occurs in it.
    pub(crate) fn is_constant(&self) -> bool {
        self.0.is_constant
    }

    /// The float that stands for the variable in quick tests, computed once.
    pub(super) fn sample(&self, compute: impl FnOnce() -> Option<f64>) -> Option<f64> {
        *self.0.sample.get_or_init(compute)
    }

    fn build(
        rank: u32,
        name: String,
        meaning: Meaning,
        square: Option<Poly>,
        is_constant: bool,
    ) -> Self {
        let (name, sample) = (name.into(), OnceLock::new());
        Self(Arc::new(Atom { rank, name, meaning, square, is_constant, sample }))
    }
}

fn rank_above(vars: &[Var]) -> u32 {
    vars.iter().map(|var| var.0.rank).fold(2, u32::max) + 1
}

impl Ord for Var {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        if Arc::ptr_eq(&self.0, &other.0) {
            return Ordering::Equal;
        }
        (self.0.rank, &self.0.name).cmp(&(other.0.rank, &other.0.name))
    }
}

impl PartialOrd for Var {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Var {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Var {}

impl Hash for Var {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.name.hash(state);
    }
}

impl fmt::Display for Var {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl fmt::Debug for Var {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
