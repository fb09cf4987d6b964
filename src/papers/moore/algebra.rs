//! Section 3: polygons and toric division.

use itertools::Itertools;

use super::{Claim, Model, printed};
use crate::exact::{Ranked, Zero};
use crate::poly::Var;
use crate::toric::{Laurent, Polygon};

const A: &str = "(c01 - c02*d00/d01)";

fn laurent(text: &str) -> Option<Laurent> {
    Laurent::from_expr(&printed(&text.replace('A', A))?, &["x", "y"].map(Var::new))
}

fn example() -> Option<[Laurent; 2]> {
    Some([laurent("c02*y^2 + c11*x*y + c01*y + c10*x + c00")?, laurent("d01*y + d10*x + d00")?])
}

/// The pairs (F, G) and (K, G) of the four-bar, and that of Example 1.
fn pairs(model: &Model) -> Option<[[Laurent; 2]; 3]> {
    let with_g = |poly| [poly, model.g.clone()];
    Some([with_g(model.momenta.first_moment.clone()), with_g(model.determinant()), example()?])
}

/// Whether no multiple of `g` has its support within that of `remainder`. The leading term of one
/// would be a term at which the polygon of `g` fits among that term and the lower ones.
fn holds_no_multiple(remainder: &Laurent, g: &Laurent) -> Option<bool> {
    let ascending = |poly: &Laurent| poly.support().ranked_by_key(|&[i, j]| [j, i]).collect_vec();
    let (points, head) = (ascending(remainder), ascending(g).pop()?);
    Some((0..points.len()).all(|k| {
        let moved = g.newton_polygon().translated([0, 1].map(|axis| points[k][axis] - head[axis]));
        let below = Polygon::hull(points[..=k].iter().copied());
        !moved.vertices().iter().all(|&vertex| below.contains(vertex))
    }))
}

pub(super) fn claims(model: Option<&Model>) -> Vec<Claim> {
    let pairs = model.and_then(pairs);
    vec![
        Claim::confirmed(
            "Theorem 1, (20), (21)",
            "the polygon of a product is the Minkowski sum (on the paper's own polynomials)",
            || {
                let is_sum = |[f, g]: &[Laurent; 2]| {
                    (f * g).newton_polygon() == &f.newton_polygon() + &g.newton_polygon()
                };
                Some(pairs.as_ref()?.iter().all(is_sum))
            },
        ),
        Claim::not_checkable(
            "Remark 1",
            "only the corner coefficients must not divide zero",
            "our coefficients are fields, which have no divisors of zero",
        ),
        Claim::confirmed(
            "Theorem 2",
            "Algorithm 1 meets the three clauses of Definition 4 (on the paper's own polynomials)",
            || {
                pairs.as_ref()?.iter().try_fold(true, |so_far, [f, g]| {
                    let (division, polygon) = (f.divide(g).ok()?, f.newton_polygon());
                    let remainder = division.remainder();
                    Some(
                        so_far
                            && (division.quotient() * g + remainder - f).is_zero()
                            && remainder.support().all(|point| polygon.contains(point))
                            && holds_no_multiple(remainder, g)?,
                    )
                })
            },
        ),
        Claim::confirmed(
            "Example 1, Table 2",
            "the division takes five steps, two of them for the quotient",
            || {
                let [f, g] = example()?;
                let division = f.divide(&g).ok()?;
                let steps = division.steps().iter().map(|step| (step.leading, step.fits));
                let table = [
                    ([0, 2], true),
                    ([1, 1], false),
                    ([0, 1], true),
                    ([1, 0], false),
                    ([0, 0], false),
                ];
                Some(steps.eq(table) && *division.quotient() == laurent("c02*y/d01 + A/d01")?)
            },
        ),
        Claim::confirmed("(22)", "the three conditions for divisibility in Example 1", || {
            let [f, g] = example()?;
            let expected =
                laurent("(c11 - c02*d10/d01)*x*y + (c10 - A*d10/d01)*x + c00 - A*d00/d01")?;
            Some(*f.divide(&g).ok()?.remainder() == expected)
        }),
        Claim::not_checkable(
            "Theorem 3, (23) to (25)",
            "what vanishes at infinitely many zeros of an irreducible G is a multiple of G",
            "it is a general theorem, whose proof the paper cites",
        ),
        Claim::not_checkable(
            "Table 3, Figures 5 and 6",
            "the polygons of G, F and K, the decompositions of G, and the division of K",
            "they are drawings; `derive --steps --format svg` draws ours",
        ),
    ]
}
