//! A correction shared between fixed holes.

use std::f64::consts::TAU;

use itertools::Itertools;

use crate::exact::{Complex, Ranked, Scalar, Sign, Zero};
use crate::inertia::turn;

/// Shares a vector between the two holes on either side of it, whose angles are in radians.
///
/// Gives the index of each hole that is used and the positive amount to put there. `None` if those
/// holes are half a turn or more apart, or if symbols hide which they are.
///
/// ```
/// use counterpoise::exact::{Complex, Scalar};
/// use counterpoise::poly::Expr;
/// use counterpoise::rotor::split_between_holes;
///
/// let holes: Vec<_> = (0..4).map(|k| Expr::pi() * Expr::from(k) / Expr::from(2)).collect();
/// let split = split_between_holes(&Complex::new(Expr::from(-3), Expr::from(4)), &holes);
/// assert_eq!(split, Some(vec![(1, 4.into()), (2, 3.into())]));
/// ```
pub fn split_between_holes<T: Scalar>(vector: &Complex<T>, holes: &[T]) -> Option<Vec<(usize, T)>> {
    if vector.is_zero() {
        return Some(Vec::new());
    }
    let target = vector.im.approximate()?.atan2(vector.re.approximate()?);
    let ahead = |hole: &T| Some((hole.approximate()? - target).rem_euclid(TAU));
    let ahead: Vec<f64> = holes.iter().map(ahead).collect::<Option<_>>()?;
    let order = (0..holes.len()).ranked_by(|&a, &b| ahead[a].total_cmp(&ahead[b])).collect_vec();
    // Floats only order the holes. Next to a hole they may err, so three gaps are tried.
    let count = order.len();
    let gaps = [1, 0, 2].into_iter().take(count).map(|back| (2 * count - back) % count);
    gaps.map(|at| [order[at], order[(at + 1) % count]]).find_map(|pair| {
        let [before, after] = pair.map(|hole| turn(&holes[hole]));
        if let Some((hole, size)) = on_a_hole(vector, pair, [&before, &after]) {
            return Some(vec![(hole, size)]);
        }
        let areas = [wedge(vector, &after), wedge(&before, vector), wedge(&before, &after)];
        areas.iter().all(T::is_positive).then(|| {
            let [first, second, whole] = areas;
            vec![(pair[0], first / &whole), (pair[1], second / whole)]
        })
    })
}

fn on_a_hole<T: Scalar>(
    vector: &Complex<T>,
    holes: [usize; 2],
    directions: [&Complex<T>; 2],
) -> Option<(usize, T)> {
    holes.into_iter().zip(directions).find_map(|(hole, direction)| {
        let Complex { re, im } = direction.conj() * vector;
        (im.sign() == Some(Sign::Zero) && re.is_positive()).then_some((hole, re))
    })
}

fn wedge<T: Scalar>(a: &Complex<T>, b: &Complex<T>) -> T {
    (a.conj() * b).im
}
