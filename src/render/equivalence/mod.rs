//! Decompositions, ranges of equivalent designs, and comparisons.

mod comparison;
mod decomposition;
mod ranges;

use crate::exact::Complex;
use crate::study::{Circumcircle, Quantity};
use crate::units::{Dimension, Units};
use crate::words::{Number, Text, point, quantity, text};

fn mass(value: &impl Number, units: &Units) -> Text {
    quantity(value, Dimension::MASS, units)
}

fn place(at: &[Quantity; 2], units: &Units) -> Text {
    let [x, y] = at.clone();
    point(&Complex::new(x, y), Dimension::LENGTH, units)
}

/// `centre (1, 2) m and radius 3 m`.
fn circle(circle: &Circumcircle, units: &Units) -> Text {
    let radius = circle.radius.as_ref().map(|radius| quantity(radius, Dimension::LENGTH, units));
    text!["centre ", place(&circle.centre, units), " and radius ", radius.unwrap_or_default()]
}
