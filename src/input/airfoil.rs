//! Lednicer's format for airfoils: a row with two counts, then the upper and the lower surface,
//! each from one edge to the other. Also the rows of an airfoil's file that are no points.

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
    // A polygon may zigzag too, so something more must mark the first row or the two surfaces.
    let is_set_apart = matches!(*lines, [a, b, c, ..] if a + 1 < b && b + 1 == c);
    let counted = counted_surfaces(points, counts);
    if let Some([upper, lower]) = counted.filter(|[one, other]| is_set_apart || one[0] == other[0])
    {
        return Ok(Some(upper.into_iter().rev().chain(lower).collect()));
    }
    let Some((start, chord)) = return_to_nose(points) else { return Ok(None) };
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

/// The two surfaces, each from the leading edge, if the counts cut the points into two runs that
/// each cover most of the chord.
fn counted_surfaces(
    points: &[Complex<Expr>],
    (upper, lower): (usize, usize),
) -> Option<[Vec<Complex<Expr>>; 2]> {
    let (upper, lower) = points.split_at_checked(upper).filter(|(_, rest)| rest.len() == lower)?;
    let chord = extent(points.iter().map(|point| float(&point.re)));
    let from_nose = |run: &[Complex<Expr>]| {
        let (advance, mut run) = (float(&run.last()?.re) - float(&run[0].re), run.to_vec());
        if advance < 0.0 {
            run.reverse();
        }
        (advance.abs() > chord / 2.0).then_some(run)
    };
    Some([from_nose(upper)?, from_nose(lower)?])
}

/// The first row of a point that lies far outside all others, as counts and separators do.
pub(super) fn stray_row(rows: &[Complex<Expr>]) -> Option<usize> {
    let points = rows.iter().map(|row| Complex::new(float(&row.re), float(&row.im))).collect_vec();
    let mean = points.iter().sum::<Complex<f64>>() / points.len() as f64;
    let distance = |point: &Complex<f64>| (point - mean).norm();
    let stray = points.iter().max_by(|a, b| distance(a).total_cmp(&distance(b)))?;
    let others = points.iter().filter(|point| *point != stray).collect_vec();
    let size = extent(others.iter().map(|at| at.re)).hypot(extent(others.iter().map(|at| at.im)));
    let is_far = others.len() > 3 && others.iter().all(|at| (*at - stray).norm() > 3.0 * size);
    // The trailing edge of a coarse section may be far too, but it closes the outline.
    let closes = points[0] == *stray && points.last() == Some(stray);
    points.iter().position(|point| point == stray).filter(|_| is_far && !closes)
}

fn extent(values: impl Iterator<Item = f64>) -> f64 {
    values.minmax().into_option().map_or(0.0, |(least, most)| most - least)
}

/// Where the second of two runs starts, and the chord, if each run and the one step back between
/// them covers most of the chord.
fn return_to_nose(points: &[Complex<Expr>]) -> Option<(usize, f64)> {
    let x = points.iter().map(|point| float(&point.re)).collect_vec();
    let chord = extent(x.iter().copied());
    let is_long = |from: f64, to: f64| to - from > chord / 2.0;
    let end = x.windows(2).position(|step| is_long(step[1], step[0]))?;
    (is_long(x[0], x[end]) && is_long(x[end + 1], *x.last()?)).then_some((end + 1, chord))
}
