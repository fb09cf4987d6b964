//! The resultant over a grid of one or two parameters.

use std::collections::BTreeSet;

use itertools::Itertools;
use rayon::prelude::*;

use super::{Figure, Study, Vector, float};
use crate::exact::{Complex, Rational, Zero};
use crate::poly::{Expr, Var};
use crate::rotor::{Parameter, Part, Rotor, RotorError, Spin};

/// What is varied.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Target {
    Part(usize, Parameter),
    Speed,
    Symbol(Var),
}

/// A target and the values that it takes.
#[derive(Clone, Debug)]
pub(crate) struct Axis {
    pub target: Target,
    pub values: Vec<Expr>,
}

impl Axis {
    /// `count` evenly spaced values, ends included.
    pub fn new(target: Target, [from, to]: [Expr; 2], count: usize) -> Self {
        let step = (to - &from) / Expr::from(Rational::from(count.max(2) as i64 - 1));
        let values = (0..count as i64).map(|k| &from + &step * Expr::from(k)).collect();
        Self { target, values }
    }
}

/// The resultant at every point of the grid, with the last axis running fastest.
pub(crate) struct Sweep {
    pub axes: Vec<Axis>,
    /// `None` where a formula of the file has no value.
    pub resultants: Vec<Option<Figure>>,
}

/// The parts that a sweep changes, and the unbalance of all others.
struct Split<'a> {
    study: &'a Study,
    varied: Vec<usize>,
    others: Vector,
    rounded_others: Option<Complex<f64>>,
}

impl Sweep {
    pub fn new(study: &Study, axes: Vec<Axis>) -> Result<Self, RotorError> {
        let parts = study.rotor.parts();
        let is_named = |k: usize| {
            axes.iter().any(|axis| matches!(axis.target, Target::Part(part, _) if part == k))
        };
        let (varied, others): (Vec<_>, Vec<_>) =
            (0..parts.len()).partition(|&k| is_named(k) || !parts[k].is_constant());
        let totals = others.iter().map(|&k| parts[k].clone()).collect::<Rotor<_>>().totals()?;
        let others = Vector::new(totals.inertia().unbalance(), totals.exact[0]);
        let split = Split { study, varied, rounded_others: others.value(), others };
        let mut sweep = Self { axes, resultants: Vec::new() };
        let points = sweep.points().collect_vec();
        let targets = sweep.axes.iter().map(|axis| &axis.target).collect_vec();
        sweep.resultants =
            points.par_iter().map(|values| split.resultant(&targets, values)).collect();
        Ok(sweep)
    }

    /// The values of the parameters at each point.
    pub fn points(&self) -> impl Iterator<Item = Vec<&Expr>> {
        self.axes.iter().map(|axis| &axis.values).multi_cartesian_product()
    }
}

impl Study {
    /// The symbols that the resultant still holds when a sweep has set its parameters.
    pub fn open_symbols(&self, axes: &[Axis]) -> BTreeSet<Var> {
        let is_swept = |target: Target| axes.iter().any(|axis| axis.target == target);
        let parts = self.rotor.parts().iter().enumerate().filter(|(_, part)| !part.is_constant());
        let numbers = parts.flat_map(|(k, part)| {
            let swept = Parameter::ALL.into_iter().filter(|&p| is_swept(Target::Part(k, p)));
            let part = swept.fold(part.clone(), |part, parameter| part.with(parameter, 1.into()));
            part.numbers().cloned().collect_vec()
        });
        let speed = Some(self.speed.clone()).filter(|_| !is_swept(Target::Speed));
        let symbols =
            numbers.chain(speed).chain([self.acceleration.clone()]).flat_map(|x| x.symbols());
        symbols.filter(|symbol| !is_swept(Target::Symbol(symbol.clone()))).collect()
    }
}

impl Split<'_> {
    /// In floats, unless so much cancels that they cannot be trusted.
    fn resultant(&self, targets: &[&Target], values: &[&Expr]) -> Option<Figure> {
        let settings =
            || targets.iter().zip(values).map(|(&target, &value)| (target, value.clone()));
        let symbols = settings().filter_map(|(target, value)| match target {
            Target::Symbol(symbol) => Some((symbol.clone(), value)),
            _ => None,
        });
        let symbols = symbols.collect_vec();
        let place = |&index: &usize| {
            let part = settings().fold(self.study.rotor.parts()[index].clone(), |part, setting| {
                match setting {
                    // The mass of removed material is given as a positive number.
                    (Target::Part(k, Parameter::Mass), mass)
                        if *k == index && part.is_removed() =>
                    {
                        part.with(Parameter::Mass, -mass)
                    }
                    (Target::Part(k, parameter), value) if *k == index => {
                        part.with(*parameter, value)
                    }
                    _ => part,
                }
            });
            substituted(&part, &symbols)
        };
        let parts: Vec<_> = self.varied.iter().map(place).collect::<Option<_>>()?;
        let speed =
            settings().find(|(target, _)| **target == Target::Speed).map(|(_, speed)| speed);
        let speed = speed.or_else(|| self.study.speed.substitute(&symbols))?;
        let spin = Spin::new(speed).accelerating(self.study.acceleration.substitute(&symbols)?);
        let rounded = parts.iter().map(|part| *part.map(float).inertia().unbalance());
        let terms = rounded.chain(self.rounded_others).collect_vec();
        let (sum, size) =
            (terms.iter().sum::<Complex<f64>>(), terms.iter().map(|u| u.norm()).sum::<f64>());
        if sum.norm() > 1e-6 * size {
            let spin = Spin::new(float(spin.speed())).accelerating(float(spin.acceleration()));
            return Some(Figure::Rounded(spin.resultant(&sum)));
        }
        let varied = parts.into_iter().collect::<Rotor<_>>().totals().ok()?;
        let unbalance = varied.inertia().unbalance() + &self.others.components;
        let size = Vector::new(&unbalance, varied.exact[0] && self.others.is_exact).size;
        Some(size.times(&spin.force_per_unbalance()))
    }
}

fn substituted(part: &Part<Expr>, symbols: &[(Var, Expr)]) -> Option<Part<Expr>> {
    if symbols.is_empty() {
        return Some(part.clone());
    }
    let is_defined = std::cell::Cell::new(true);
    let part = part.map(|number| {
        number.substitute(symbols).unwrap_or_else(|| {
            is_defined.set(false);
            Expr::zero()
        })
    });
    is_defined.get().then_some(part)
}
