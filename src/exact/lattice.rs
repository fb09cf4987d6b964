//! Guessing integer relations among real numbers, by the lattice reduction of Lenstra, Lenstra and
//! Lovász.

use dashu_base::{Abs, BitTest, DivEuclid};
use dashu_int::IBig;

use super::{Ball, Rational};

/// Integer vectors r with Σ rᵢ·xᵢ ≈ 0 that are much shorter than chance would give, if the numbers
/// are read to `bits` bits. They are guesses, to be proved by other means.
pub(crate) fn integer_relations(numbers: &[Ball], bits: usize) -> Vec<Vec<Rational>> {
    let n = numbers.len();
    let scale = bits as isize - numbers.iter().map(Ball::magnitude).max().unwrap_or(0);
    let row = |(i, x): (usize, &Ball)| {
        let scaled = x.times_power_of_two(scale).sharpened(bits + 8).midpoint().round().parts().0;
        (0..n).map(|j| IBig::from(i == j)).chain([scaled]).collect()
    };
    let mut lattice = Lattice::new(numbers.iter().enumerate().map(row).collect());
    lattice.reduce();
    let is_short =
        |row: &Vec<IBig>| row.iter().all(|entry| n * entry.bit_len() + 40 <= bits * 7 / 8);
    let relation = |row: Vec<IBig>| row.into_iter().take(n).map(Rational::from_ibig).collect();
    lattice.rows.into_iter().filter(is_short).map(relation).collect()
}

/// Independent rows with their Gram–Schmidt data, kept in integers.
struct Lattice {
    rows: Vec<Vec<IBig>>,
    /// The Gram determinant of the first i rows.
    volumes: Vec<IBig>,
    /// For j < i, the Gram–Schmidt coefficient of row i on row j, times `volumes[j + 1]`.
    shears: Vec<Vec<IBig>>,
}

impl Lattice {
    fn new(rows: Vec<Vec<IBig>>) -> Self {
        let (mut volumes, mut shears) = (vec![IBig::ONE], Vec::<Vec<IBig>>::new());
        for (i, row) in rows.iter().enumerate() {
            shears.push(Vec::new());
            for (j, other) in rows[..=i].iter().enumerate() {
                let mut value: IBig = row.iter().zip(other).map(|(a, b)| a * b).sum();
                for k in 0..j {
                    value = (&volumes[k + 1] * value - &shears[i][k] * &shears[j][k]) / &volumes[k];
                }
                if j < i { &mut shears[i] } else { &mut volumes }.push(value);
            }
        }
        Self { rows, volumes, shears }
    }

    fn reduce(&mut self) {
        let mut k = 1;
        while k < self.rows.len() {
            self.shorten(k, k - 1);
            let swapped =
                &self.volumes[k + 1] * &self.volumes[k - 1] + self.shears[k][k - 1].pow(2);
            if &swapped * 4 < self.volumes[k].pow(2) * 3 {
                self.swap(k, swapped / &self.volumes[k]);
                k = (k - 1).max(1);
            } else {
                (0..k - 1).rev().for_each(|j| self.shorten(k, j));
                k += 1;
            }
        }
    }

    /// Takes from row i the nearest whole multiple of row j.
    fn shorten(&mut self, i: usize, j: usize) {
        let (twice, volume) = (&self.shears[i][j] * 2u8, self.volumes[j + 1].clone());
        if twice.clone().abs() <= volume {
            return;
        }
        let multiple = (twice + &volume).div_euclid(&volume * 2u8);
        for table in [&mut self.rows, &mut self.shears] {
            let (earlier, later) = table.split_at_mut(i);
            later[0].iter_mut().zip(&earlier[j]).for_each(|(a, b)| *a -= &multiple * b);
        }
        self.shears[i][j] -= multiple * volume;
    }

    /// Exchanges rows k − 1 and k, after which the first k rows have the Gram determinant `volume`.
    fn swap(&mut self, k: usize, volume: IBig) {
        self.rows.swap(k - 1, k);
        let shear = self.shears[k].pop().unwrap_or_default();
        self.shears.swap(k - 1, k);
        self.shears[k].push(shear.clone());
        for later in &mut self.shears[k + 1..] {
            let old = later[k].clone();
            later[k] = (&self.volumes[k + 1] * &later[k - 1] - &shear * &old) / &self.volumes[k];
            later[k - 1] = (&volume * old + &shear * &later[k]) / &self.volumes[k + 1];
        }
        self.volumes[k] = volume;
    }
}
