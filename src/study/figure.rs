//! The forms that numbers and named lists take in results.

use std::ops::Deref;

use serde::ser::{Serialize, SerializeStruct, Serializer};

use crate::exact::{Complex, Field, Rational};
use crate::poly::Expr;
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
}

impl Quantity {
    /// The exact value, unless only a float is known.
    pub fn exact(&self) -> Option<&Expr> {
        match &self.0 {
            Known::Exactly(value) => Some(value),
            Known::Roughly(_) => None,
        }
    }

    /// The nearest float, unless there are symbols.
    pub fn value(&self) -> Option<f64> {
        match &self.0 {
            Known::Exactly(value) => value.approximate(),
            Known::Roughly(value) => Some(*value),
        }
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
        record.serialize_field("exact", &self.exact())?;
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
