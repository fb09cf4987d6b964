//! Lednicer's format for airfoils: a row with two counts, then the upper and the lower surface,
//! each from the leading edge to the trailing edge.

use itertools::Itertools;

use super::{InputError, quantity};
use crate::exact::{Complex, Field};
use crate::poly::Expr;

/// A surface starts and ends within this part of the chord from the edges.
const NEAR_EDGE: f64 = 0.05;

/// The outline, if the rows on these lines have that format. A fault is one of the first row.
pub(super) fn joined_surfaces(
    rows: &[Complex<Expr>],
    lines: &[usize],
) -> Result<Option<Vec<Complex<Expr>>>, InputError> {
    let Some((head, points)) = rows.split_first() else { return Ok(None) };
    let count = |number| quantity::count(number, i32::MAX as usize).ok().filter(|&n| n >= 2);
    let Some(counts) = count(&head.re).zip(count(&head.im)) else { return Ok(None) };
    let is_set_apart = |row: usize| lines[row - 1] + 1 < lines[row];
    // Surfaces share their first point, unless empty lines show where they start.
    let is_start = |&at: &usize| points[0] == points[at] || is_set_apart(1) && is_set_apart(at + 1);
    let Some(start) = return_to_leading_edge(points).filter(is_start) else { return Ok(None) };
    let (upper, lower) = points.split_at(start);
    if counts != (upper.len(), lower.len()) {
        let (upper, lower) = (upper.len(), lower.len());
        let cause = format!(
            "this line seems to count the points of two surfaces, but they have {upper} and {lower}"
        );
        return Err(InputError::new(cause).hint("correct the counts, or look for a lost row"));
    }
    Ok(Some(upper.iter().rev().chain(lower).cloned().collect()))
}

/// Where the second of two runs starts, if each goes from the least x to the greatest.
fn return_to_leading_edge(points: &[Complex<Expr>]) -> Option<usize> {
    let x: Vec<f64> = points.iter().map(|point| point.re.approximate()).collect::<Option<_>>()?;
    let (&nose, &tail) = x.iter().minmax().into_option()?;
    let is_at = |edge: f64, x: f64| (x - edge).abs() < NEAR_EDGE * (tail - nose);
    let jump = x.windows(2).position(|pair| is_at(tail, pair[0]) && is_at(nose, pair[1]))?;
    (is_at(nose, x[0]) && is_at(tail, *x.last()?)).then_some(jump + 1)
}
