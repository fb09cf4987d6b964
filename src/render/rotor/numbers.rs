//! A rotor's quantities, vectors and verdicts as words, in the units of its file.

use crate::exact::{Complex, Scalar};
use crate::poly::Expr;
use crate::study::{Quantity, RotorAnalysis, RotorPoint, RotorVector};
use crate::units::{Dimension, Units};
use crate::words::{Mark, Text, equals, point, quantity, text};

impl RotorAnalysis {
    pub(super) fn show(&self, value: &Quantity, dimension: Dimension) -> Text {
        self.formula(value, dimension).unwrap_or_else(|| quantity(value, dimension, &self.units))
    }

    /// As [`show`](Self::show), to follow a name.
    pub(super) fn equals(&self, value: &Quantity, dimension: Dimension) -> Text {
        match self.formula(value, dimension) {
            Some(formula) => text![" = ", formula],
            None => text![" ", equals(value, dimension, &self.units)],
        }
    }

    /// `z = 30 mm`.
    pub(super) fn height(&self, z: &Quantity) -> Text {
        text!["z = ", quantity(z, Dimension::LENGTH, &self.units)]
    }

    /// An angle that is given in degrees.
    pub(super) fn angle(&self, degrees: &Quantity) -> Text {
        self.show(&degrees.times(&(Expr::pi() / Expr::from(180))), Dimension::ANGLE)
    }

    /// `3 kg·m at 120°`, or the two components if the angle depends on symbols.
    pub(super) fn vector(&self, vector: &RotorVector, dimension: Dimension) -> Text {
        let RotorVector { size, angle_deg, x, y } = vector;
        match angle_deg.value() {
            _ if size.is_zero() => self.show(size, dimension),
            Some(_) => text![self.show(size, dimension), " at ", self.angle(angle_deg)],
            None if x.formula().or(y.formula()).is_none() => {
                point(&Complex::new(x.clone(), y.clone()), dimension, &self.units)
            }
            None => text!["(", self.show(x, dimension), ", ", self.show(y, dimension), ")"],
        }
    }

    pub(super) fn place(&self, point: &RotorPoint) -> Text {
        let RotorPoint { r, angle_deg, x, y, .. } = point.clone();
        self.vector(&RotorVector { size: r, angle_deg, x, y }, Dimension::LENGTH)
    }

    /// A formula holds in the units of the file's bare numbers.
    fn formula(&self, value: &Quantity, dimension: Dimension) -> Option<Text> {
        value.formula()?;
        let unit = self.units.bare(dimension);
        value.times(&unit.map_or(1.into(), |unit| unit.express(1.into()))).formula().map(Text::from)
    }
}

/// A bare number for a table: its decimals, with no formula beside them.
pub(super) fn brief(value: &Quantity) -> Text {
    let is_decimal = |exact: &Expr| exact.as_rational().and_then(|x| x.to_decimal()).is_some();
    match value.exact().is_some_and(is_decimal) {
        true => quantity(value, Dimension::NONE, &Units::default()),
        false => quantity(&value.value().unwrap_or(f64::NAN), Dimension::NONE, &Units::default()),
    }
}

pub(super) fn verdict(holds: Option<bool>, [yes, no, open]: [&str; 3]) -> Text {
    match holds {
        Some(holds) => Text::verdict(holds, if holds { yes } else { no }),
        None => Text::verdict(Mark::Maybe, open),
    }
}
