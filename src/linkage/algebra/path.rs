//! A motion through a pose, as Taylor series whose coefficients are proved intervals.
//!
//! An interval Newton step proves that the chart's equations have one solution in a tiny box, and
//! that they are regular there. The free coordinates then move along chosen polynomials in time,
//! and each further coefficient of the others follows from one linear system.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use itertools::Itertools;

use crate::exact::{Ball, Budget, Field, Matrix, One, Rational, Spent, Zero, dot};
use crate::linkage::{Chart, Equations};
use crate::poly::Expr;
use crate::poly::ideal::{Graded, Monomial};

/// Newton's method gives up after this many steps at one precision.
const NEWTON_STEPS: usize = 12;

#[derive(Clone)]
pub(crate) struct Path {
    pub precision: usize,
    /// The centre of the box. Its free coordinates are exact.
    pub centre: Vec<Rational>,
    /// The box reaches this far from its centre in every other coordinate.
    pub radius: Rational,
    /// For each free coordinate, its coefficients of t, t², and so on.
    pub drives: Vec<Vec<Rational>>,
    /// The Taylor coefficients of each coordinate.
    series: Vec<Vec<Ball>>,
    products: RefCell<HashMap<Monomial, Rc<Vec<Ball>>>>,
}

/// An equation with its coefficients in intervals.
type Enclosed = Vec<(Monomial, Ball)>;

impl Path {
    /// The motion to this many orders, or `None` if the pose is not proved regular at this precision.
    pub fn new(
        equations: &Equations,
        chart: &Chart,
        orders: usize,
        precision: usize,
        budget: &Budget,
    ) -> Result<Option<Self>, Spent> {
        let system = chart
            .pivots
            .iter()
            .map(|&(equation, _)| enclosed(&equations.polynomials[equation], precision));
        let Some(system) = system.collect::<Option<Vec<_>>>() else { return Ok(None) };
        let products =
            system.iter().flatten().filter(|(monomial, _)| monomial.degree() == 2).count();
        budget.spend_on(
            products * orders * orders / 2 + 20 * system.len() * (orders + 30),
            precision,
        )?;
        Ok(Self::solve(&system, chart, orders, precision))
    }

    fn solve(system: &[Enclosed], chart: &Chart, orders: usize, precision: usize) -> Option<Self> {
        let (centre, error) = refine(system, chart, precision)?;
        let radius = Rational::from(2).pow(error as i64 + 32);
        let exact = centre.iter().map(|x| vec![Ball::new(x, precision)]).collect_vec();
        let mut series = exact.clone();
        for &(_, coordinate) in &chart.pivots {
            series[coordinate][0] = series[coordinate][0].widened(&radius);
        }
        let factors = Factors::new(system, chart, &series)?;
        let step = factors.solve(residuals(system, &exact, 0));
        if step.iter().any(|step| step.magnitude() >= error + 32) {
            return None;
        }

        let drives = drives(chart, orders);
        for order in 1..=orders {
            series.iter_mut().for_each(|coefficients| coefficients.push(Ball::zero()));
            for (&coordinate, drive) in chart.free.iter().zip(&drives) {
                series[coordinate][order] =
                    drive.get(order - 1).map_or_else(Ball::zero, |x| Ball::new(x, precision));
            }
            for (&(_, coordinate), step) in
                chart.pivots.iter().zip(factors.solve(residuals(system, &series, order)))
            {
                series[coordinate][order] = -step;
            }
        }
        Some(Self { precision, centre, radius, drives, series, products: RefCell::default() })
    }

    /// How many Taylor coefficients a polynomial in coordinates and rates has along the path.
    pub fn orders(&self) -> usize {
        self.series[0].len() - 1
    }

    /// Whether a polynomial in the coordinates is proved not to vanish at the pose.
    pub fn is_nonzero_at_pose(&self, polynomial: &Graded) -> bool {
        enclosed(polynomial, self.precision)
            .is_some_and(|p| coefficient(&p, &self.series, 0).pivot_quality().is_some())
    }

    /// One column for each polynomial of degree at most 2, of its first Taylor coefficients.
    pub fn expand<'a>(
        &self,
        polynomials: impl IntoIterator<Item = &'a Graded>,
        orders: usize,
        budget: &Budget,
    ) -> Result<Matrix<Ball>, Spent> {
        let mut columns = Vec::new();
        for polynomial in polynomials {
            budget.spend_on(polynomial.terms().len() * orders, self.precision)?;
            let terms = enclosed(polynomial, self.precision).ok_or(Spent)?;
            let mut column = vec![Ball::zero(); orders.min(self.orders())];
            for (monomial, weight) in terms {
                let series = self.monomial(monomial, budget)?;
                column.iter_mut().zip(series.iter()).for_each(|(sum, term)| *sum += term * &weight);
            }
            columns.push(column);
        }
        Ok(Matrix::from_rows(orders.min(self.orders()), columns).transposed())
    }

    fn monomial(&self, monomial: Monomial, budget: &Budget) -> Result<Rc<Vec<Ball>>, Spent> {
        if let Some(known) = self.products.borrow().get(&monomial) {
            return Ok(known.clone());
        }
        let orders = 0..self.orders();
        let series = match monomial.variables().collect_vec()[..] {
            [] => vec![Ball::one()],
            [k] if k < Monomial::RATE => self.series[k].clone(),
            [k] => orders
                .map(|n| &self.series[k - Monomial::RATE][n + 1] * Ball::from_integer(n as i64 + 1))
                .collect(),
            [first, ..] => {
                budget.spend_on(orders.len().pow(2) / 2, self.precision)?;
                let first = Monomial::new([first]);
                let (a, b) = (
                    self.monomial(first, budget)?,
                    self.monomial(monomial.without(first), budget)?,
                );
                orders.map(|order| convolution(&a, &b, order)).collect()
            }
        };
        Ok(self.products.borrow_mut().entry(monomial).or_insert(series.into()).clone())
    }
}

fn enclosed(polynomial: &Graded, precision: usize) -> Option<Enclosed> {
    let term = |(monomial, c): (Monomial, &Expr)| Some((monomial, c.enclose(precision)?));
    polynomial.terms().map(term).collect()
}

fn convolution(a: &[Ball], b: &[Ball], order: usize) -> Ball {
    a[..=order].iter().zip(b[..=order].iter().rev()).map(|(a, b)| a * b).sum()
}

/// One Taylor coefficient of a polynomial of degree at most 2, or the value of any.
fn coefficient(polynomial: &Enclosed, series: &[Vec<Ball>], order: usize) -> Ball {
    let term = |(monomial, weight): &(Monomial, Ball)| match monomial.variables().collect_vec()[..]
    {
        _ if order == 0 => {
            monomial.variables().fold(weight.clone(), |product, k| product * &series[k][0])
        }
        [k] => weight * &series[k][order],
        [j, k] => weight * convolution(&series[j], &series[k], order),
        _ => Ball::zero(),
    };
    polynomial.iter().map(term).sum()
}

fn residuals(system: &[Enclosed], series: &[Vec<Ball>], order: usize) -> Vec<Ball> {
    system.iter().map(|equation| coefficient(equation, series, order)).collect()
}

/// Newton's method at rising precision. Returns the point and the magnitude of its error.
fn refine(system: &[Enclosed], chart: &Chart, precision: usize) -> Option<(Vec<Rational>, isize)> {
    let mut point = chart.pose.clone();
    let mut error = 0;
    let halving =
        std::iter::successors(Some(precision), |&bits| (bits > 160).then_some(bits / 2 + 16));
    for bits in halving.collect_vec().into_iter().rev() {
        let coarse = |equation: &Enclosed| {
            equation.iter().map(|(m, c)| (*m, c.with_precision(bits))).collect()
        };
        let system = system.iter().map(coarse).collect_vec();
        let mut converged = false;
        for _ in 0..NEWTON_STEPS {
            let at = point.iter().map(|x| vec![Ball::new(x, bits)]).collect_vec();
            let steps = Factors::new(&system, chart, &at)?.solve(residuals(&system, &at, 0));
            error = steps.iter().map(Ball::magnitude).fold(-(precision as isize), isize::max);
            converged = steps.iter().all(|step| step.accuracy() < 4 || step.is_zero());
            if converged {
                break;
            }
            for (&(_, coordinate), step) in chart.pivots.iter().zip(steps) {
                point[coordinate] = (&at[coordinate][0] - step).sharpened(bits).midpoint();
            }
        }
        converged.then_some(())?;
    }
    // A singular pose can send Newton's method to another configuration.
    let stayed = |((x, start), scale): ((&Rational, &Rational), &Rational)| {
        (x - start).abs() * Rational::from(1_000_000) < *scale
    };
    point.iter().zip(&chart.pose).zip(&chart.scales).all(stayed).then_some((point, error))
}

/// A single freedom moves steadily. Several move along arbitrary polynomials, so that no relation
/// holds along the path that does not hold on the whole mode.
fn drives(chart: &Chart, orders: usize) -> Vec<Vec<Rational>> {
    let mut rng = fastrand::Rng::with_seed(1);
    let drive = |(place, &coordinate): (usize, &usize)| match place {
        0 => vec![chart.scales[coordinate].clone()],
        _ => (0..orders)
            .map(|_| Rational::new(rng.i64(-99..=99), 64) * &chart.scales[coordinate])
            .collect(),
    };
    chart.free.iter().enumerate().map(drive).collect()
}

/// The Jacobian in the pivots' coordinates, factored into a lower and an upper triangle.
struct Factors(Vec<Vec<Ball>>);

impl Factors {
    /// `None` if a pivot may be zero.
    fn new(system: &[Enclosed], chart: &Chart, series: &[Vec<Ball>]) -> Option<Self> {
        let places: HashMap<_, _> =
            chart.pivots.iter().enumerate().map(|(place, pivot)| (pivot.1, place)).collect();
        let mut rows = vec![vec![Ball::zero(); system.len()]; system.len()];
        for (row, equation) in rows.iter_mut().zip(system) {
            for (monomial, weight) in equation {
                for (variable, &place) in
                    monomial.variables().filter_map(|k| Some((k, places.get(&k)?)))
                {
                    let others = monomial.without(Monomial::new([variable])).variables();
                    row[place] += others.fold(weight.clone(), |product, k| product * &series[k][0]);
                }
            }
        }
        for k in 0..rows.len() {
            let (done, rest) = rows.split_at_mut(k + 1);
            done[k][k] = Ball::one().checked_div(&done[k][k])?;
            for row in rest.iter_mut().filter(|row| !row[k].is_zero()) {
                let factor = &row[k] * &done[k][k];
                for (entry, above) in
                    row.iter_mut().zip(&done[k]).skip(k + 1).filter(|(_, above)| !above.is_zero())
                {
                    *entry -= &factor * above;
                }
                row[k] = factor;
            }
        }
        Some(Self(rows))
    }

    fn solve(&self, mut values: Vec<Ball>) -> Vec<Ball> {
        for (k, row) in self.0.iter().enumerate() {
            values[k] = &values[k] - dot(&row[..k], &values);
        }
        for (k, row) in self.0.iter().enumerate().rev() {
            values[k] = (&values[k] - dot(&row[k + 1..], &values[k + 1..])) * &row[k];
        }
        values
    }
}
