//! Polygons and divisions in words.

use itertools::Itertools;

use crate::exact::One;
use crate::poly::{Expr, Formula, Var};
use crate::render::Table;
use crate::toric::{Division, Exponent, Laurent, Polygon};
use crate::words::{Text, text};

/// What a polygon is called, such as `triangle`.
pub(crate) fn shape(polygon: &Polygon) -> String {
    const NAMES: [&str; 7] =
        ["empty set", "point", "segment", "triangle", "quadrilateral", "pentagon", "hexagon"];
    match polygon.vertices() {
        [a, b, c, d] if (0..2).all(|k| b[k] - a[k] == c[k] - d[k]) => "parallelogram".to_owned(),
        all => NAMES.get(all.len()).map_or(format!("{}-gon", all.len()), |&name| name.to_owned()),
    }
}

/// What a Minkowski sum is called, such as `2 segments + triangle`.
pub(crate) fn shapes(parts: &[Polygon]) -> String {
    let counted = parts.iter().map(shape).dedup_with_count();
    counted
        .map(|(count, name)| if count == 1 { name } else { format!("{count} {name}s") })
        .join(" + ")
}

/// One row for each decomposition, with the vertices of its summands.
pub(crate) fn decompositions(sums: &[Vec<Polygon>]) -> Table {
    let mut table = Table::new(["sum", "vertices of the summands"]);
    for parts in sums {
        table.row([shapes(parts), parts.iter().join("  +  ")]);
    }
    table
}

pub(crate) fn monomial(exponent: Exponent, vars: &[Var; 2]) -> Formula {
    Laurent::from_iter([(exponent, Expr::one())]).formula(vars)
}

/// One row for each term of a polynomial.
pub(crate) fn terms(name: &str, poly: &Laurent, vars: &[Var; 2]) -> Table {
    let mut table = Table::new([format!("term of {name}"), "coefficient".to_owned()]);
    for (exponent, coefficient) in poly.terms().rev() {
        table.row([monomial(exponent, vars), Formula::factored(coefficient)]);
    }
    table
}

/// One row for each step of a division.
pub(crate) fn trace(division: &Division, vars: &[Var; 2]) -> Table {
    let mut table = Table::new(["step", "leading", "divisor", "to the", "goes the term"]);
    for (index, step) in division.steps().iter().enumerate() {
        let [fit, part] =
            if step.fits { ["fits", "quotient"] } else { ["sticks out", "remainder"] };
        let (leading, term) = (monomial(step.leading, vars), step.term().formula(vars));
        table.row([
            (index + 1).to_string().into(),
            leading.into(),
            fit.into(),
            part.into(),
            Text::from(term),
        ]);
    }
    table
}

pub(crate) fn vanishing(value: &Expr) -> Text {
    text![Formula::factored(value), " = 0"]
}
