//! Gaussian elimination in place, for small systems that may have redundant rows.

use crate::linkage::numeric::real::Real;

/// A matrix with no fewer rows than columns, and later its factors L and U. Pivoting picks the
/// rows that are used; the others are taken to follow from them.
#[derive(Clone, Debug)]
pub(super) struct Elimination<T> {
    /// Row by row. After factoring, the diagonal holds the reciprocals of the pivots.
    pub entries: Vec<T>,
    /// For each column, the row that was exchanged with the diagonal's.
    exchanges: Vec<usize>,
    rows: usize,
}

/// Calls an inlined function with its sizes as constants where they are small, to unroll its loops.
macro_rules! unrolled {
    ($this:ident.$function:ident($($argument:expr),*)) => {
        match ($this.rows, $this.exchanges.len()) {
            (2, 2) => $this.$function(2, 2, $($argument),*),
            (4, 4) => $this.$function(4, 4, $($argument),*),
            (6, 6) => $this.$function(6, 6, $($argument),*),
            (rows, columns) => $this.$function(rows, columns, $($argument),*),
        }
    };
}

impl<T: Real> Elimination<T> {
    pub fn new(rows: usize, columns: usize) -> Self {
        Self { entries: vec![T::zero(); rows * columns], exchanges: vec![0; columns], rows }
    }

    /// Factors the matrix, and returns the least pivot times its column's weight, or 1 if less.
    pub fn factor(&mut self, weights: &[f64]) -> f64 {
        unrolled!(self.factor_sized(weights))
    }

    /// One over the determinant of the factored matrix, or 1 if it is not square.
    pub fn inverse_determinant(&self) -> T {
        let n = self.exchanges.len();
        let pivots = self.exchanges.iter().enumerate().filter(|_| n == self.rows);
        pivots.fold(T::one(), |product, (k, &row)| {
            self.entries[k * n + k] * if row == k { product } else { -product }
        })
    }

    /// Replaces b, with one entry for each row, by the solution of A·x = b in its first entries.
    #[inline(always)]
    pub fn solve(&self, vector: &mut [T]) {
        unrolled!(self.solve_sized(vector));
    }

    /// Replaces b by the solution of Aᵀ·x = b. The matrix is square.
    pub fn solve_transposed(&self, vector: &mut [T]) {
        unrolled!(self.solve_transposed_sized(vector));
    }

    #[inline(always)]
    fn factor_sized(&mut self, rows: usize, n: usize, weights: &[f64]) -> f64 {
        let (a, exchanges) = (&mut self.entries[..rows * n], &mut self.exchanges[..n]);
        let mut least = 1.0;
        for (k, weight) in weights[..n].iter().enumerate() {
            let (mut best, mut size) = (k, 0.0);
            for row in k..rows {
                let own = a[row * n + k].least_size();
                if own > size {
                    (best, size) = (row, own);
                }
            }
            exchanges[k] = best;
            if best != k {
                (0..n).for_each(|column| a.swap(k * n + column, best * n + column));
            }
            least = if size * weight < least { size * weight } else { least };
            a[k * n + k] = a[k * n + k].reciprocal();
            for row in k + 1..rows {
                if !a[row * n + k].is_zero() {
                    let factor = a[row * n + k] * a[k * n + k];
                    a[row * n + k] = factor;
                    for column in k + 1..n {
                        a[row * n + column] = a[row * n + column] - factor * a[k * n + column];
                    }
                }
            }
        }
        least
    }

    #[inline(always)]
    fn solve_sized(&self, rows: usize, n: usize, vector: &mut [T]) {
        let (a, x) = (&self.entries[..n * n], &mut vector[..rows]);
        for (k, &row) in self.exchanges[..n].iter().enumerate() {
            if row != k {
                x.swap(k, row);
            }
            x[k] = (0..k).fold(x[k], |rest, j| rest - a[k * n + j] * x[j]);
        }
        for k in (0..n).rev() {
            x[k] = (k + 1..n).fold(x[k], |rest, j| rest - a[k * n + j] * x[j]) * a[k * n + k];
        }
    }

    #[inline(always)]
    fn solve_transposed_sized(&self, rows: usize, n: usize, vector: &mut [T]) {
        let (a, x) = (&self.entries[..n * n], &mut vector[..rows]);
        for k in 0..n {
            x[k] = (0..k).fold(x[k], |rest, j| rest - a[j * n + k] * x[j]) * a[k * n + k];
        }
        for k in (0..n).rev() {
            x[k] = (k + 1..n).fold(x[k], |rest, j| rest - a[j * n + k] * x[j]);
        }
        for (k, &row) in self.exchanges[..n].iter().enumerate().rev() {
            x.swap(k, row);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_matrix_products() {
        let mut random = fastrand::Rng::with_seed(2);
        for (rows, columns) in [(2, 2), (4, 4), (6, 6), (9, 9), (4, 3), (8, 5)] {
            let matrix: Vec<_> = (0..rows * columns).map(|_| random.f64() - 0.5).collect();
            let x: Vec<_> = (0..columns).map(|_| random.f64()).collect();
            let image = |[down, across]: [usize; 2]| -> Vec<f64> {
                let entry = |i| (0..columns).map(|j| matrix[i * down + j * across] * x[j]).sum();
                (0..rows).map(entry).collect()
            };
            let is_x = |y: &[f64]| x.iter().zip(y).all(|(x, y)| (x - y).abs() < 1e-10);
            let mut factors = Elimination::new(rows, columns);
            factors.entries.copy_from_slice(&matrix);
            assert!(factors.factor(&vec![1.0; columns]) > 0.0);
            let mut y = image([columns, 1]);
            factors.solve(&mut y);
            assert!(is_x(&y));
            if rows == columns {
                let mut y = image([1, columns]);
                factors.solve_transposed(&mut y);
                assert!(is_x(&y));
            }
        }
    }
}
