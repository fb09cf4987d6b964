//! Lednicer's format for airfoils: a row with two counts, then the upper and the lower surface,
//! each from the leading edge to the trailing edge.

use itertools::Itertools;

use super::{InputError, quantity};
use crate::exact::Complex;
use crate::poly::{Expr, float};

/// The outline, if the rows on these lines have that format. A fault is one of the first row.
pub(super) fn joined_surfaces(
    rows: &[Complex<Expr>],
    lines: &[usize],
) -> Result<Option<Vec<Complex<Expr>>>, InputError> {
    let Some((head, points)) = rows.split_first() else { return Ok(None) };
    let count = |number| quantity::count(number, i32::MAX as usize).ok().filter(|&n| n >= 2);
    let Some(counts) = count(&head.re).zip(count(&head.im)) else { return Ok(None) };
    let Some((start, chord)) = return_to_nose(points) else { return Ok(None) };
    // A polygon may zigzag too, so something more must mark the first row or the two surfaces.
    let is_set_apart = lines[0] + 1 < lines[1] && lines[1] + 1 == lines[2];
    let is_far = points.iter().all(|point| float(&head.im) - float(&point.im) > chord);
    if !(is_set_apart || is_far || points[0] == points[start]) {
        return Ok(None);
    }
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

/// Where the second of two runs starts, and the chord, if each run and the one step back between
/// them covers most of the chord.
fn return_to_nose(points: &[Complex<Expr>]) -> Option<(usize, f64)> {
    let x = points.iter().map(|point| float(&point.re)).collect_vec();
    let chord = x.iter().minmax().into_option().map(|(nose, tail)| tail - nose)?;
    let is_long = |from: f64, to: f64| to - from > chord / 2.0;
    let end = x.windows(2).position(|step| is_long(step[1], step[0]))?;
    (is_long(x[0], x[end]) && is_long(x[end + 1], *x.last()?)).then_some((end + 1, chord))
}
