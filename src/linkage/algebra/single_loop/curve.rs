//! One mode of a single loop, exactly and in floats.

use std::f64::consts::TAU;
use std::sync::Arc;

use itertools::Itertools;

use super::{Family, SingleLoop};
use crate::exact::{Complex, Field, One, Zero};
use crate::linkage::Point;
use crate::poly::{Expr, Formula, Var, float_point};
use crate::toric::{Exponent, Laurent};

type Float = Complex<f64>;

/// Samples of each angle. A multiple of four, so that the stretched positions are among them.
const SAMPLES: u32 = 360;
/// A root counts as a rotation if its length is this close to 1.
const TOLERANCE: f64 = 1e-6;

/// The configurations of one mode of a single loop: an irreducible curve g(z1, z2) = 0, where z1
/// and z2 are the x axes of two links as complex numbers of length 1.
#[derive(Clone, Debug)]
pub struct Curve {
    owner: Arc<SingleLoop>,
    case: &'static str,
    letter: Option<char>,
    description: String,
    equation: Laurent,
}

impl Curve {
    pub(super) fn new(
        owner: Arc<SingleLoop>,
        case: &'static str,
        letter: Option<char>,
        description: String,
        equation: Laurent,
    ) -> Self {
        Self { owner, case, letter, description, equation }
    }

    /// The kind of linkage.
    pub fn family(&self) -> Family {
        self.owner.family
    }

    /// The case, from `I` to `V`, which all modes of a linkage share.
    pub fn case(&self) -> &str {
        self.case
    }

    /// The polynomial g.
    pub fn equation(&self) -> &Laurent {
        &self.equation
    }

    /// The names of the links whose x axes are z1 and z2.
    pub fn links(&self) -> [&str; 2] {
        self.owner.angles.map(|vector| self.owner.link_of(vector))
    }

    /// The symbols `z1` and `z2`, with more `z`s in front if the geometry has taken those names.
    pub fn vars(&self) -> [Var; 2] {
        let taken = self.owner.linkage.geometry_symbols();
        let named = |count| [1, 2].map(|k| Var::new(&format!("{}{k}", "z".repeat(count))));
        let count = (1..=taken.len()).find(|&n| named(n).iter().all(|var| !taken.contains(var)));
        named(count.unwrap_or(taken.len() + 1))
    }

    /// The polynomial g as it is written.
    pub(crate) fn formula(&self) -> Formula {
        self.equation.formula(&self.vars())
    }

    /// The mode's name, such as `II-A`.
    pub(crate) fn name(&self) -> String {
        self.letter.map_or(self.case.to_owned(), |letter| format!("{}-{letter}", self.case))
    }

    pub(crate) fn description(&self) -> &str {
        &self.description
    }

    pub(crate) fn single_loop(&self) -> &SingleLoop {
        &self.owner
    }

    /// K1 and K2, for which K1·θ1′ + K2·θ2′ = 0 on the curve. Being those of the factor itself, they
    /// vanish together at finitely many points only.
    pub(crate) fn normal(&self) -> [Laurent; 2] {
        [0, 1].map(|axis| self.equation.logarithmic_derivative(axis))
    }

    pub(super) fn is_called(&self, name: &str) -> bool {
        Self::answers_to(&self.name(), name)
    }

    /// Whether the mode `own` is meant by `name`: in full or by its letter, in either case.
    pub(crate) fn answers_to(own: &str, name: &str) -> bool {
        own.split('-').skip(1).chain([own]).any(|own| own.eq_ignore_ascii_case(name.trim()))
    }

    /// Whether it passes through z1 = z2 = 1, the pose of a drawing.
    pub(super) fn has_drawn_pose(&self) -> bool {
        self.equation.terms().map(|(_, coefficient)| coefficient.clone()).sum::<Expr>().is_zero()
    }

    /// The curve in floats; `None` if the geometry is symbolic.
    pub(crate) fn trace(&self) -> Option<Trace<'_>> {
        self.owner.linkage.geometry_symbols().is_empty().then_some(())?;
        let (_, leading) = self.equation.terms().next_back()?;
        let Point { re, im } = leading.parts();
        let size = Expr::from(re.enclose(64)?.midpoint().abs() + im.enclose(64)?.midpoint().abs());
        let scale = Expr::one().checked_div(&size)?;
        let terms = self.equation.terms().map(|(at, c)| (at, float_point(&(c * &scale).parts())));
        let reference = match self.owner.guide() {
            Some((0, direction)) => direction.clone(),
            _ => self.owner.bar(0),
        };
        let phases = self
            .owner
            .angles
            .map(|k| (float_point(&reference) * float_point(&self.owner.bar(k)).conj()).arg());
        // Every vector is linear in 1, z1 and z2.
        let unit = |k: usize| [0, 1, 2].map(|j| if j == k { Point::one() } else { Point::zero() });
        let basis = [0, 1, 2]
            .map(|k| self.owner.vectors(unit(k), Expr::clone).iter().map(float_point).collect());
        Some(Trace { owner: &self.owner, terms: terms.collect(), phases, basis })
    }
}

/// A [`Curve`] in floats. Its configurations are lists of vectors, as in [`Loops`](crate::linkage::Loops).
pub(crate) struct Trace<'a> {
    owner: &'a SingleLoop,
    terms: Vec<(Exponent, Float)>,
    /// For each angle, where its bar is parallel to the ground or to the slider's line.
    phases: [f64; 2],
    basis: [Vec<Float>; 3],
}

impl Trace<'_> {
    /// Whether a configuration of the linkage is in this mode, but for rounding.
    pub fn contains(&self, vectors: &[Float]) -> bool {
        let [first, second] = self.owner.angles.map(|k| vectors[k].arg());
        let term = |([i, j], c): &(Exponent, Float)| {
            c * Float::cis(first * *i as f64 + second * *j as f64)
        };
        let size: f64 = self.terms.iter().map(|(_, coefficient)| coefficient.norm()).sum();
        self.terms.iter().map(term).sum::<Float>().norm() <= TOLERANCE * size
    }

    /// A configuration far from those where bars line up, and so from any other mode.
    pub fn regular_configuration(&self) -> Option<Vec<Float>> {
        let spans = self
            .owner
            .sides()
            .into_iter()
            .zip(self.owner.spans().iter().map(float_point).collect_vec());
        let mut bars = spans.collect_vec();
        if let (Some((guide, direction)), Some(last)) = (self.owner.guide(), bars.last_mut()) {
            *last = (guide, float_point(direction) * Float::i());
        }
        let flatness = |vectors: &[Float]| {
            let directions = bars.iter().map(|(k, bar)| bar / bar.norm() * vectors[*k]);
            let sines = directions
                .collect_vec()
                .into_iter()
                .array_combinations()
                .map(|[a, b]| (a * b.conj()).im);
            -sines.map(|sine: f64| (sine.abs() + 0.01).ln()).sum::<f64>()
        };
        self.minimum(flatness).map(|(_, vectors)| vectors)
    }

    /// The world positions of the named points in a configuration.
    pub fn points(&self, vectors: &[Float]) -> Vec<(&str, Float)> {
        let linkage = &self.owner.linkage;
        let place = |&(link, at): &(usize, &Point)| {
            linkage
                .loops()
                .position(link, at)
                .terms()
                .map(|(k, c)| float_point(c) * vectors[k])
                .sum()
        };
        linkage.pins().iter().map(|pin| (pin.name, place(&pin.on[0]))).collect()
    }

    /// The least value that a function takes on the mode, and the configuration where it does.
    pub fn minimum(&self, cost: impl Fn(&[Float]) -> f64) -> Option<(f64, Vec<Float>)> {
        let best = |axis: usize, angles: &mut dyn Iterator<Item = f64>| {
            let tried = angles.flat_map(|angle| {
                self.configurations(axis, angle).into_iter().map(move |vectors| (angle, vectors))
            });
            let tried = tried.map(|(angle, vectors)| (cost(&vectors), angle, vectors));
            tried.filter(|(cost, ..)| cost.is_finite()).min_by(|a, b| a.0.total_cmp(&b.0))
        };
        let spacing = TAU / f64::from(SAMPLES);
        let refined = |axis: usize| {
            let mut grid = (0..SAMPLES).map(|k| self.phases[axis] + f64::from(k) * spacing);
            let mut found = best(axis, &mut grid)?;
            for halvings in 1..40 {
                let mut around = [0.0, -1.0, 1.0]
                    .map(|k| found.1 + k * spacing * 0.5_f64.powi(halvings))
                    .into_iter();
                found = best(axis, &mut around)?;
            }
            Some((found.0, found.2))
        };
        (0..2).filter_map(refined).min_by(|a, b| a.0.total_cmp(&b.0))
    }

    /// The configurations with a given value of one angle. The curve is at most quadratic in the other.
    fn configurations(&self, axis: usize, angle: f64) -> Vec<Vec<Float>> {
        let low = self.terms.iter().map(|(at, _)| at[1 - axis]).min().unwrap_or(0);
        let pair =
            |other| if axis == 0 { [Float::cis(angle), other] } else { [other, Float::cis(angle)] };
        let [c, b, a] = [0, 1, 2].map(|k| -> Float {
            let terms = self.terms.iter().filter(|(at, _)| at[1 - axis] == low + k);
            terms.map(|(at, coefficient)| coefficient * Float::cis(angle * at[axis] as f64)).sum()
        });
        let root = (b * b - 4.0 * a * c).sqrt();
        let is_rotation = |z: &Float| (z.norm() - 1.0).abs() < TOLERANCE;
        let roots =
            [-b + root, -b - root].map(|below| 2.0 * c / below).into_iter().filter(is_rotation);
        let vectors = |[z1, z2]: [Float; 2]| {
            let [ground, first, second] = &self.basis;
            (0..ground.len()).map(|k| ground[k] + z1 * first[k] + z2 * second[k]).collect()
        };
        roots.map(|z| vectors(pair(z / z.norm()))).collect()
    }
}
