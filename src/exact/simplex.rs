//! Solutions of linear equations in numbers that are not negative, by the simplex method.

use super::{Field, Matrix, Sign};

/// After this many pivots for each row, the steepest column gives way to Bland's rule, which cannot
/// cycle.
const GREEDY_PIVOTS: usize = 8;
/// Only rounding errors can take the method past this many pivots for each row and column.
const MOST_PIVOTS: usize = 50;

/// Whether A·x = b can be solved with x ≥ 0.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Nonnegative<T> {
    /// It can. At most as many entries as there are equations are not zero.
    Solution(Vec<T>),
    /// It cannot. In exact numbers this is a proof.
    Impossible,
    /// A sign was not known.
    Unknown,
}

impl<T: Field> Matrix<T> {
    /// A vector without negative entries that the matrix sends to `image`.
    pub(crate) fn solve_nonnegative(&self, image: &[T]) -> Nonnegative<T> {
        self.first_phase(image).unwrap_or(Nonnegative::Unknown)
    }

    /// Minimises the sum of one slack for each equation. The tableau's last row is that sum, and its
    /// last column the right-hand side; a slack that leaves the basis never returns.
    fn first_phase(&self, image: &[T]) -> Option<Nonnegative<T>> {
        let (height, width) = (self.rows().len(), self.column_count());
        let mut rows = Vec::new();
        for (row, value) in self.rows().iter().zip(image) {
            let is_flipped = value.sign()? == Sign::Negative;
            let entries = row.iter().chain([value]).cloned();
            rows.push(entries.map(|x| if is_flipped { -x } else { x }).collect::<Vec<T>>());
        }
        rows.push((0..=width).map(|j| rows.iter().map(|row| row[j].clone()).sum()).collect());
        let mut tableau = Self::from_rows(width + 1, rows);
        let mut basis: Vec<Option<usize>> = vec![None; height];

        for step in 0..=MOST_PIVOTS * (height + width) {
            if (0..height).all(|i| basis[i].is_some() || tableau[(i, width)].is_zero()) {
                let mut solution = vec![T::zero(); width];
                for (i, column) in basis.iter().enumerate() {
                    column.inspect(|&j| solution[j] = tableau[(i, width)].clone());
                }
                return Some(Nonnegative::Solution(solution));
            }
            let mut gains = Vec::new();
            for (j, gain) in tableau.rows()[height][..width].iter().enumerate() {
                if gain.sign()? == Sign::Positive {
                    gains.push((j, gain.approximate()?));
                }
            }
            let steepest = gains.iter().max_by(|a, b| a.1.total_cmp(&b.1));
            let entering = if step < GREEDY_PIVOTS * height { steepest } else { gains.first() };
            let Some(&(column, _)) = entering else {
                return Some(Nonnegative::Impossible);
            };
            let row = tableau.leaving_row(column, &basis)?;
            tableau.eliminate(row, column);
            basis[row] = Some(column);
        }
        None
    }

    /// The row that limits `column` first; of equals, the one whose variable comes first.
    fn leaving_row(&self, column: usize, basis: &[Option<usize>]) -> Option<usize> {
        let last = self.column_count() - 1;
        let mut best: Option<(usize, T)> = None;
        for row in 0..basis.len() {
            if self[(row, column)].sign()? != Sign::Positive {
                continue;
            }
            let ratio = self[(row, last)].clone() / &self[(row, column)];
            let is_better = match &best {
                Some((other, least)) => match (ratio.clone() - least).sign()? {
                    Sign::Zero => basis[row] < basis[*other],
                    sign => sign == Sign::Negative,
                },
                None => true,
            };
            if is_better {
                best = Some((row, ratio));
            }
        }
        best.map(|(row, _)| row)
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;
    use crate::exact::Rational;

    /// If there is a solution, there is one on independent columns.
    fn has_basic_solution(matrix: &Matrix<Rational>, image: &[Rational]) -> bool {
        (0..matrix.column_count()).powerset().any(|columns| {
            let part =
                Matrix::from_fn(image.len(), columns.len(), |i, j| matrix[(i, columns[j])].clone());
            part.solve(image).is_some_and(|x| !x.iter().any(Field::is_negative))
        })
    }

    #[test]
    fn agrees_with_trying_every_basis() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let matrix = Matrix::from_fn(3, 5, |_, _| Rational::from(rng.i64(-2..=2)));
            let image = [(); 3].map(|()| Rational::from(rng.i64(-2..=2)));
            match matrix.solve_nonnegative(&image) {
                Nonnegative::Solution(x) => {
                    assert_eq!(matrix.apply(&x), image);
                    assert!(!x.iter().any(Field::is_negative));
                }
                other => {
                    assert_eq!(other, Nonnegative::Impossible);
                    assert!(!has_basic_solution(&matrix, &image));
                }
            }
        }
    }
}
