//! Least squares and singular values, for the small dense systems of an assembly.

use itertools::Itertools;

use crate::exact::{Matrix, dot};

/// Jacobi's method converges quadratically, and needs about ten sweeps.
const MOST_SWEEPS: usize = 60;

/// The lower triangle L of a positive definite matrix L·Lᵀ, by rows.
pub(in crate::linkage) struct Cholesky(Vec<Vec<f64>>);

impl Cholesky {
    /// Factors a symmetric matrix plus `damping` times the identity, if that is positive definite.
    pub fn new(matrix: &Matrix<f64>, damping: f64) -> Option<Self> {
        let mut lower: Vec<Vec<f64>> = Vec::new();
        for (k, entries) in matrix.rows().iter().enumerate() {
            let mut row = forward(&lower, entries);
            let square = entries[k] + damping - dot(&row, &row);
            row.push((square > 0.0).then(|| square.sqrt())?);
            lower.push(row);
        }
        Some(Self(lower))
    }

    /// The vector that the matrix sends to `image`.
    pub fn solve(&self, image: &[f64]) -> Vec<f64> {
        let mut x = forward(&self.0, image);
        for (k, row) in self.0.iter().enumerate().rev() {
            x[k] /= row[k];
            (0..k).for_each(|j| x[j] -= row[j] * x[k]);
        }
        x
    }
}

/// Solves L·x = b, for as many entries as L has rows.
fn forward(lower: &[Vec<f64>], image: &[f64]) -> Vec<f64> {
    let mut x = Vec::with_capacity(lower.len() + 1);
    for (k, row) in lower.iter().enumerate() {
        x.push((image[k] - dot(row, &x)) / row[k]);
    }
    x
}

/// A singular value σ of a matrix A, with its unit left vector u.
pub(in crate::linkage) struct Singular {
    pub value: f64,
    pub left: Vec<f64>,
    /// uᵀ·A, which is σ times the right vector.
    pub row: Vec<f64>,
}

/// One singular value for each row, in no order, by Jacobi's method: pairs of rows are rotated until
/// all are orthogonal. Its error is that of rounding the largest entries. `None` if it does not end.
pub(in crate::linkage) fn singular_values(matrix: &Matrix<f64>) -> Option<Vec<Singular>> {
    let (count, width) = (matrix.rows().len(), matrix.column_count());
    let rounding = f64::EPSILON * width as f64;
    let negligible =
        rounding.powi(2) * matrix.rows().iter().map(|row| dot(row, row)).fold(0.0, f64::max);
    // The same rotations turn the identity, which stands to the right, into the left vectors.
    let unit = |k: usize| (0..count).map(|j| f64::from(j == k)).collect_vec();
    let mut rows = (0..count).map(|k| [matrix.rows()[k].clone(), unit(k)].concat()).collect_vec();
    let mut sweep = || {
        let mut has_turned = false;
        for [i, j] in (0..count).array_combinations() {
            let product = |i: usize, j: usize| dot(&rows[i][..width], &rows[j]);
            let (first, second, mixed) = (product(i, i), product(j, j), product(i, j));
            if first.min(second) > negligible && mixed.abs() > rounding * (first * second).sqrt() {
                let (sine, cosine) = ((2.0 * mixed / (first - second)).atan() / 2.0).sin_cos();
                let (before, after) = rows.split_at_mut(j);
                for (a, b) in before[i].iter_mut().zip(&mut after[0]) {
                    (*a, *b) = (cosine * *a + sine * *b, cosine * *b - sine * *a);
                }
                has_turned = true;
            }
        }
        has_turned
    };
    (0..MOST_SWEEPS).find(|_| !sweep())?;
    let singular = |mut row: Vec<f64>| {
        let left = row.split_off(width);
        Singular { value: dot(&row, &row).sqrt(), left, row }
    };
    Some(rows.into_iter().map(singular).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Two reflections hide a diagonal of known singular values.
    #[test]
    fn known_values_and_solutions_are_recovered() {
        let mut random = fastrand::Rng::with_seed(3);
        let values = [0.0, 0.0, 1e-9, 1e-5, 1.0, 1.0, 3.0];
        let mut reflected = |matrix: Matrix<f64>| {
            let normal = (0..matrix.column_count()).map(|_| random.f64() - 0.5).collect_vec();
            let (parts, square) = (matrix.apply(&normal), dot(&normal, &normal));
            let entry = |j: usize, i: usize| matrix[(i, j)] - 2.0 * parts[i] * normal[j] / square;
            Matrix::from_fn(normal.len(), parts.len(), entry)
        };
        for width in [5, 9] {
            let entry = |i: usize, j: usize| if i == j + 2 { values[i] } else { 0.0 };
            let transposed = reflected(Matrix::from_fn(7, width, entry));
            let matrix = reflected(transposed);
            let found = singular_values(&matrix).unwrap();
            let sorted = found.iter().map(|own| own.value).sorted_by(f64::total_cmp);
            assert!(sorted.zip(values).all(|(a, b)| (a - b).abs() < 1e-14));

            let rows = matrix.rows();
            let gram = Matrix::from_fn(7, 7, |i, j| dot(&rows[i], &rows[j]));
            assert!(Cholesky::new(&gram, -0.5).is_none());
            let x = Cholesky::new(&gram, 0.5).unwrap().solve(&values);
            let image = gram.apply(&x);
            assert!((0..7).all(|k| (image[k] + 0.5 * x[k] - values[k]).abs() < 1e-13));
        }
    }
}
