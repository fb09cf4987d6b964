//! A regular configuration, and a motion through it as Taylor series in intervals.

use std::collections::BTreeMap;

use num_rational::BigRational;

use super::format::Pose;
use super::interval::{Interval, subtract_multiple};
use super::model::Model;
use super::polynomial::{Polynomial, Variable};
use super::ring::{Ring, fraction, radius};
use super::{Checked, invalid, limit, require};

const ORDERS: usize = 2000;

type Terms = Vec<(Vec<Variable>, Interval)>;

pub(super) struct Motion<'a> {
    ring: &'a Ring,
    pub orders: usize,
    /// The Taylor coefficients of every coordinate, and of its rate.
    series: BTreeMap<Variable, Vec<Interval>>,
}

impl<'a> Motion<'a> {
    pub fn new(ring: &'a Ring, model: &Model, pose: &Pose) -> Checked<Self> {
        limit(pose.orders <= ORDERS, "a series has more than 2000 orders")?;
        let is_short = |text: &String| text.len() <= 30;
        limit(pose.drives.values().flatten().all(is_short), "a drive's coefficient is long")?;
        let coordinate = |name: &String| ring.coordinate(name).map(Variable::Coordinate);
        let interval = |text: &String| Ok(Interval::new(&fraction(text)?, ring.places));
        let centre =
            pose.centre.iter().map(|(name, value)| Ok((coordinate(name)?, vec![interval(value)?])));
        let mut motion =
            Self { ring, orders: pose.orders, series: centre.collect::<Checked<_>>()? };

        let fixed =
            pose.pivots.iter().map(|(_, name)| coordinate(name)).collect::<Checked<Vec<_>>>()?;
        let free = pose.drives.keys().map(coordinate).collect::<Checked<Vec<_>>>()?;
        let mut all = [&fixed[..], &free].concat();
        all.sort();
        require(
            all.len() == ring.coordinates && all.iter().eq(motion.series.keys()),
            "each coordinate must be given once",
        )?;
        require(!free.is_empty(), "nothing is free to move")?;
        let equations = pose.pivots.iter().map(|(number, _)| model.equations.get(*number));
        let equations =
            equations.collect::<Option<Vec<_>>>().ok_or(invalid("a pivot names no equation"))?;
        let system: Vec<_> =
            equations.iter().map(|equation| ring.enclose_terms(equation)).collect();
        let terms: usize = system.iter().map(Vec::len).sum();
        ring.spend_on_intervals(&[terms + fixed.len().pow(2) / 8, pose.orders + 1])?;
        ring.spend_on_intervals(&[fixed.len(), pose.orders.pow(2)])?;
        let residuals = |motion: &Self, order| {
            system.iter().map(|terms| motion.coefficient(terms, order)).collect()
        };

        // If Newton's step from the centre, with the Jacobian over the whole box, stays inside the
        // box, then the box holds exactly one solution, and it is regular.
        let (at_centre, radius) = (residuals(&motion, 0), radius(&pose.radius)?);
        for variable in &fixed {
            motion
                .series
                .entry(*variable)
                .and_modify(|series| series[0] = series[0].widened(&radius));
        }
        let slopes = |equation: &&Polynomial| {
            fixed.iter().map(|&by| motion.at_pose(&equation.derivative(by))).collect()
        };
        let jacobian = Factors::new(equations.iter().map(slopes).collect())
            .ok_or(invalid("it is not shown to be regular"))?;
        require(
            jacobian.solve(at_centre).iter().all(|step| step.is_below(&radius)),
            "no solution is shown to be there",
        )?;

        // Each later coefficient of the equations is linear in that of the fixed coordinates.
        for order in 1..=pose.orders {
            for (&variable, drive) in free.iter().zip(pose.drives.values()) {
                motion.push(
                    variable,
                    drive.get(order - 1).map_or(Ok(Interval::zero(ring.places)), interval)?,
                );
            }
            for (&variable, step) in fixed.iter().zip(jacobian.solve(residuals(&motion, order))) {
                motion.push(variable, -step);
            }
        }
        for k in 0..ring.coordinates {
            let later = (1..).zip(&motion.series[&Variable::Coordinate(k)][1..]);
            let rate = later.map(|(n, c)| {
                c * &Interval::new(&BigRational::from_integer(n.into()), ring.places)
            });
            motion.series.insert(Variable::Rate(k), rate.collect());
        }
        Ok(motion)
    }

    /// The value at the pose of a polynomial without rates.
    pub fn at_pose(&self, polynomial: &Polynomial) -> Interval {
        self.coefficient(&self.ring.enclose_terms(polynomial), 0)
    }

    /// The first `orders` Taylor coefficients of a polynomial of degree at most 2.
    pub fn expand(&self, polynomial: &Polynomial) -> Checked<Vec<Interval>> {
        self.ring.spend_on_intervals(&[polynomial.terms().len(), self.orders.pow(2) / 2])?;
        let terms = self.ring.enclose_terms(polynomial);
        Ok((0..self.orders).map(|order| self.coefficient(&terms, order)).collect())
    }

    fn push(&mut self, variable: Variable, coefficient: Interval) {
        self.series.entry(variable).or_default().push(coefficient);
    }

    /// A Taylor coefficient, in which those that are not yet known count as zero.
    fn coefficient(&self, terms: &Terms, order: usize) -> Interval {
        let zero = Interval::zero(self.ring.places);
        terms.iter().fold(zero, |sum, (variables, weight)| {
            match self.of_product(variables, order) {
                Some(value) => sum + &(weight * &value),
                None => sum,
            }
        })
    }

    fn of_product(&self, variables: &[Variable], order: usize) -> Option<Interval> {
        match variables {
            [] => (order == 0)
                .then(|| Interval::new(&BigRational::from_integer(1.into()), self.ring.places)),
            [only] => self.series.get(only)?.get(order).cloned(),
            [first, rest @ ..] => {
                let own = self.series.get(first)?.iter().take(order + 1).enumerate();
                let products =
                    own.filter_map(|(k, value)| Some(value * &self.of_product(rest, order - k)?));
                products.reduce(|sum, product| sum + &product)
            }
        }
    }
}

/// A square matrix as a lower and an upper triangle, with reciprocals on the diagonal.
struct Factors(Vec<Vec<Interval>>);

impl Factors {
    fn new(mut rows: Vec<Vec<Interval>>) -> Option<Self> {
        for k in 0..rows.len() {
            let (done, rest) = rows.split_at_mut(k + 1);
            done[k][k] = done[k][k].reciprocal()?;
            for row in rest.iter_mut().filter(|row| !row[k].is_zero()) {
                let factor = &row[k] * &done[k][k];
                subtract_multiple(&mut row[k + 1..], &factor, &done[k][k + 1..]);
                row[k] = factor;
            }
        }
        Some(Self(rows))
    }

    fn solve(&self, mut values: Vec<Interval>) -> Vec<Interval> {
        let less = |values: &[Interval], k: usize, others: std::ops::Range<usize>| {
            others.fold(values[k].clone(), |value, j| value - &(&self.0[k][j] * &values[j]))
        };
        for k in 0..values.len() {
            values[k] = less(&values, k, 0..k);
        }
        for k in (0..values.len()).rev() {
            values[k] = &less(&values, k, k + 1..values.len()) * &self.0[k][k];
        }
        values
    }
}
