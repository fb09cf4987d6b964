//! The forms that numbers and named lists take in results.

use std::ops::Deref;

use serde::ser::{Serialize, SerializeStruct, Serializer};

use crate::exact::{Complex, Field, Rational, Zero};
use crate::poly::{Expr, Formula};
use crate::words::Number;

/// A value in SI that is exact, or known only as a float. A point is two of them.
///
/// It serializes as `{"exact": "7/6", "value": 1.1666666666666667}`.
#[derive(Clone, Debug, PartialEq)]
pub struct Quantity(Known);

#[derive(Clone, Debug, PartialEq)]
enum Known {
    Exactly(Expr),
    Roughly(f64),
    /// In symbols: a factor, and perhaps a formula, that read better than their product would.
    Factored(Expr, Option<Box<Formula>>),
    /// The angle in degrees of a vector in symbols, which no expression can hold.
    Heading(Box<Complex<Expr>>),
}

impl Quantity {
    /// The exact value, unless only a float or only a [formula](Self::sympy) is known.
    pub fn exact(&self) -> Option<&Expr> {
        match &self.0 {
            Known::Exactly(value) | Known::Factored(value, None) => Some(value),
            _ => None,
        }
    }

    /// The exact value as SymPy's `sympify` reads it, unless only a float is known.
    pub fn sympy(&self) -> Option<String> {
        match &self.0 {
            Known::Exactly(value) => Some(value.simplified().to_string()),
            Known::Heading(vector) => {
                let [x, y] = [&vector.re, &vector.im].map(Formula::factored);
                Some(format!("180*atan2({y}, {x})/pi"))
            }
            _ => self.formula().map(|formula| formula.sympy()),
        }
    }

    /// The nearest float, unless there are symbols.
    pub fn value(&self) -> Option<f64> {
        match &self.0 {
            Known::Exactly(value) => value.approximate(),
            Known::Roughly(value) => Some(*value),
            Known::Factored(..) | Known::Heading(_) => None,
        }
    }

    /// An exact value that is written in factors if it has symbols.
    pub(crate) fn factored(value: Expr) -> Self {
        if value.is_constant() { value.into() } else { Self(Known::Factored(value, None)) }
    }

    /// A formula in symbols that is too long to multiply out.
    pub(crate) fn written(formula: Formula) -> Self {
        Self(Known::Factored(1.into(), Some(formula.into())))
    }

    /// The angle in degrees of a vector in symbols.
    pub(crate) fn heading(vector: Complex<Expr>) -> Self {
        Self(Known::Heading(vector.into()))
    }

    /// A multiple of it. That of a heading, or of a float by a symbol, has no value.
    pub(crate) fn times(&self, by: &Expr) -> Self {
        match &self.0 {
            _ if by.is_zero() => Expr::zero().into(),
            Known::Exactly(value) | Known::Factored(value, None) => Self::factored(value * by),
            Known::Factored(factor, rest) => Self(Known::Factored(factor * by, rest.clone())),
            _ => self.value().zip(by.approximate()).map_or(f64::NAN, |(x, by)| x * by).into(),
        }
    }

    /// Its formula in factors, if it has symbols and is no heading.
    pub(crate) fn formula(&self) -> Option<Formula> {
        match &self.0 {
            Known::Factored(factor, Some(rest)) => {
                Some(Formula::product([Formula::factored(factor), (**rest).clone()]))
            }
            _ => self.exact().filter(|value| !value.is_constant()).map(Formula::factored),
        }
    }

    /// Whether it is exactly zero, or a float that is.
    pub(crate) fn is_zero(&self) -> bool {
        self.exact().map_or(self.value() == Some(0.0), Zero::is_zero)
    }

    /// The two coordinates of a point or a vector.
    pub(crate) fn point<T: Clone + Into<Self>>(point: &Complex<T>) -> [Self; 2] {
        [point.re.clone().into(), point.im.clone().into()]
    }
}

impl From<Expr> for Quantity {
    fn from(value: Expr) -> Self {
        Self(Known::Exactly(value))
    }
}

impl From<Rational> for Quantity {
    fn from(value: Rational) -> Self {
        Expr::from(value).into()
    }
}

impl From<f64> for Quantity {
    fn from(value: f64) -> Self {
        Self(Known::Roughly(value))
    }
}

impl Number for Quantity {
    fn exact(&self) -> Option<Expr> {
        self.exact().map(Expr::simplified)
    }

    fn float(&self) -> Option<f64> {
        self.value()
    }
}

impl Serialize for Quantity {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut record = serializer.serialize_struct("Quantity", 2)?;
        record.serialize_field("exact", &self.sympy())?;
        // Adding zero takes the sign from a zero.
        record.serialize_field("value", &self.value().map(|value| value + 0.0))?;
        record.end()
    }
}

/// Values by name, such as one for each link, in the order of the input. It serializes as a map.
#[derive(Clone, Debug, PartialEq)]
pub struct Named<T>(Vec<(String, T)>);

impl<T> Named<T> {
    /// The value with this name.
    pub fn named(&self, name: &str) -> Option<&T> {
        self.0.iter().find(|(own, _)| own == name).map(|(_, value)| value)
    }
}

impl<T> Deref for Named<T> {
    type Target = [(String, T)];
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<N: Into<String>, T> FromIterator<(N, T)> for Named<T> {
    fn from_iter<I: IntoIterator<Item = (N, T)>>(pairs: I) -> Self {
        Self(pairs.into_iter().map(|(name, value)| (name.into(), value)).collect())
    }
}

impl<T: Serialize> Serialize for Named<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}
