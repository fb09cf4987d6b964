//! Minkowski decompositions.
//!
//! A summand of a polygon takes a whole number of lattice steps from each edge, and those steps must
//! close up (Gao and Lauder). So summands are vectors of step counts, and they add as such.

use itertools::Itertools;

use super::polygon::{Edge, advanced, cross};
use super::{Exponent, Polygon, ToricError};
use crate::exact::Rank;

const MOST_RESULTS: usize = 10_000;
const MOST_TRIALS: usize = 5_000_000;

/// How many steps a summand takes from each edge of the whole.
pub(super) type Shares = Vec<i64>;

impl Polygon {
    /// Every lattice polygon A for which this one is A + B, with neither a single point. Each is
    /// moved to touch both axes, and those with fewer lattice points come first.
    ///
    /// # Errors
    ///
    /// If there are more than 10 000, or more than five million sums of edges to try.
    pub fn summands(&self) -> Result<Vec<Self>, ToricError> {
        Ok(self.shares()?.iter().map(|shares| self.summand(shares)).collect())
    }

    /// Every way to write the polygon as a sum of two or more [`summands`](Self::summands), up to
    /// their order and position. Those with fewer parts come first.
    ///
    /// ```
    /// use counterpoise::toric::Polygon;
    ///
    /// // A segment and a parallelogram in three ways, two triangles, or three segments.
    /// let hexagon = Polygon::hull([[1, 0], [0, 1], [-1, 1], [-1, 0], [0, -1], [1, -1]]);
    /// assert_eq!(hexagon.decompositions()?.len(), 5);
    /// # Ok::<(), counterpoise::toric::ToricError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`summands`](Self::summands).
    pub fn decompositions(&self) -> Result<Vec<Vec<Self>>, ToricError> {
        let shares = self.shares()?;
        let mut found = Vec::new();
        let mut open = vec![(self.edges().map(|edge| edge.length).collect_vec(), Vec::new())];
        let mut trials = 0;
        while let Some((rest, parts)) = open.pop() {
            for (index, part) in shares.iter().enumerate().skip(parts.last().copied().unwrap_or(0))
            {
                trials += 1;
                if trials > MOST_TRIALS || found.len() > MOST_RESULTS {
                    return Err(ToricError::ManyDecompositions);
                }
                if part.iter().zip(&rest).all(|(taken, left)| taken <= left) {
                    trials += parts.len();
                    let parts = [&parts[..], &[index]].concat();
                    if *part == rest {
                        found.push(parts);
                    } else {
                        open.push((rest.iter().zip(part).map(|(a, b)| a - b).collect(), parts));
                    }
                }
            }
        }
        found.rank_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        let polygons =
            |parts: &Vec<usize>| parts.iter().map(|&k| self.summand(&shares[k])).collect();
        Ok(found.iter().map(polygons).collect())
    }

    /// The summands as step counts, in the order of [`summands`](Self::summands).
    pub(super) fn shares(&self) -> Result<Vec<Shares>, ToricError> {
        let edges = self.edges().collect_vec();
        let mut search = Search { found: Vec::new(), trials: 0 };
        search.extend(&edges, &mut Vec::new(), [0, 0])?;
        let whole = edges.iter().map(|edge| edge.length).collect_vec();
        let mut found = search.found;
        found.retain(|shares| *shares != whole && shares.iter().any(|&share| share > 0));
        found.rank_by_key(|shares| {
            let summand = self.summand(shares);
            (summand.lattice_point_count(), summand)
        });
        Ok(found)
    }

    pub(super) fn summand(&self, shares: &[i64]) -> Self {
        let corners = self.edges().zip(shares).scan([0, 0], |at, (edge, &share)| {
            *at = advanced(*at, share, edge.step);
            Some(*at)
        });
        let summand = Self::hull(corners);
        summand.translated(summand.bounds()[0].map(|low| -low))
    }
}

struct Search {
    found: Vec<Shares>,
    trials: usize,
}

impl Search {
    /// Finds the shares of the remaining `edges` that lead from `at` back to the origin.
    fn extend(
        &mut self,
        edges: &[Edge],
        shares: &mut Shares,
        at: Exponent,
    ) -> Result<(), ToricError> {
        self.trials += 1;
        if self.trials > MOST_TRIALS || self.found.len() > MOST_RESULTS {
            return Err(ToricError::ManyDecompositions);
        }
        match edges {
            [] if at == [0, 0] => self.found.push(shares.clone()),
            [] => {}
            [edge, rest @ ..] => {
                for share in possible_shares(edge, rest, at) {
                    shares.push(share);
                    self.extend(rest, shares, advanced(at, share, edge.step))?;
                    shares.pop();
                }
            }
        }
        Ok(())
    }
}

/// Any share of an edge may lead back, except for the last two edges, which leave no choice.
fn possible_shares(edge: &Edge, rest: &[Edge], at: Exponent) -> std::ops::RangeInclusive<i64> {
    let across = match rest {
        [] => [-edge.step[1], edge.step[0]],
        [last] if cross(edge.step, last.step) != 0 => last.step,
        _ => return 0..=edge.length,
    };
    let share = i64::try_from(-cross(at, across) / cross(edge.step, across)).unwrap_or(-1);
    share.max(0)..=share.min(edge.length)
}
