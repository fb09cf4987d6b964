//! The unbalance that tolerances on the parts can leave.

use std::f64::consts::{PI, TAU};

use itertools::{Itertools, iproduct};

use super::{Parameter, Part, PlanePair, Rotor};
use crate::exact::{Complex, Ranked};

/// The percentiles are read from this many seeded draws.
const DRAWS: usize = 50_000;

/// How far each parameter of a part may be from its nominal value, either way, in SI.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tolerance([f64; 4]);

impl Tolerance {
    /// Lets a parameter vary by ±`amount`.
    #[must_use]
    pub fn with(mut self, parameter: Parameter, amount: f64) -> Self {
        self.0[parameter as usize] = amount.abs();
        self
    }

    /// How far a parameter may vary.
    pub fn get(&self, parameter: Parameter) -> f64 {
        self.0[parameter as usize]
    }
}

/// How errors are spread within their tolerances. They are independent of each other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Distribution {
    /// Normal, with the tolerance at three standard deviations.
    #[default]
    Normal,
    /// Uniform over the tolerance.
    Uniform,
}

/// What tolerances do to one unbalance.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Scatter {
    /// For the parts as they are listed.
    pub as_listed: Extent,
    /// With the nominal unbalance corrected, so that only the errors are left.
    pub corrected: Extent,
    /// The parts that have a tolerance, by falling share of the variance.
    pub shares: Vec<Share>,
}

/// How large an unbalance may be, in kg·m.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Extent {
    /// No rotor within the tolerances exceeds this. It is not linearised, and it is within 0.5 % of
    /// a value that one of them reaches (0.001 % for up to 1000 parts).
    pub worst_case: f64,
    /// The value that 99 % of rotors stay under, taking the sum of the errors to be normal.
    pub percentile_99: f64,
    /// The root mean square, to first order in the errors.
    pub rms: f64,
}

/// One part's share of a [`Scatter`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Share {
    /// The index of the part.
    pub part: usize,
    /// Its fraction of the variance.
    pub fraction: f64,
    /// The parameter that brings most of that.
    pub chief: Parameter,
}

impl Rotor<f64> {
    /// The scatter of the static unbalance, given a tolerance for each part in turn.
    ///
    /// ```
    /// use counterpoise::rotor::{Distribution, Parameter, Part, Rotor, Tolerance};
    ///
    /// let blade = |angle| Part::particle(2.0, 0.5, angle, 0.0);
    /// let rotor = Rotor::from_iter([blade(0.0), blade(std::f64::consts::PI)]);
    /// let tolerance = Tolerance::default().with(Parameter::Mass, 0.01);
    /// let scatter = rotor.scatter(&[tolerance; 2], Distribution::Normal);
    /// assert!((scatter.as_listed.worst_case - 0.01).abs() < 1e-6);
    /// ```
    ///
    /// Parts past the end of `tolerances` have none.
    pub fn scatter(&self, tolerances: &[Tolerance], distribution: Distribution) -> Scatter {
        self.weighted_scatter(tolerances, distribution, Lever { at_zero: 1.0, slope: 0.0 })
    }

    /// The scatter of the unbalance in each of two planes, in which heights matter too.
    pub fn scatter_in(
        &self,
        planes: &PlanePair<f64>,
        tolerances: &[Tolerance],
        distribution: Distribution,
    ) -> [Scatter; 2] {
        let (zero, one) = (Complex::from(0.0), Complex::from(1.0));
        let (at_zero, slope) = (planes.resolve(&one, &zero), planes.resolve(&zero, &one));
        let levers = [0, 1].map(|k| Lever { at_zero: at_zero[k].re, slope: slope[k].re });
        levers.map(|lever| self.weighted_scatter(tolerances, distribution, lever))
    }

    fn weighted_scatter(&self, given: &[Tolerance], spread: Distribution, lever: Lever) -> Scatter {
        let nominal: Complex<f64> = self.parts().iter().map(|part| lever.unbalance(part)).sum();
        let loose = self.parts().iter().zip(given).enumerate();
        let loose = loose.filter(|(_, (_, given))| **given != Tolerance::default()).collect_vec();
        let per_sigma = if spread == Distribution::Normal { 3.0 } else { 3f64.sqrt() };
        let errors = loose.iter().map(|&(index, (part, tolerance))| {
            let error = |p| lever.rate(part, p) * (tolerance.get(p) / per_sigma);
            (index, Parameter::ALL.map(error))
        });
        let errors = errors.collect_vec();
        let all = || errors.iter().flat_map(|(_, errors)| errors);
        let variance: f64 = all().map(Complex::norm_sqr).sum();
        let share = |(part, errors): &(usize, [Complex<f64>; 4])| {
            let sizes = errors.map(|error| error.norm_sqr());
            let chief = sizes.iter().position_max_by(|a, b| a.total_cmp(b)).unwrap_or(0);
            let fraction = if variance > 0.0 { sizes.iter().sum::<f64>() / variance } else { 0.0 };
            Share { part: *part, fraction, chief: Parameter::ALL[chief] }
        };
        // Shares that differ only by rounding keep the order of the parts.
        let rank = |share: &Share| -(share.fraction * 1e12).round() as i64;
        let reaches = loose.iter().map(|(_, (part, given))| Reach::new(part, given, lever));
        let size: f64 = self.parts().iter().map(|part| lever.size(part)).sum();
        let outline = outline(&reaches.collect_vec());
        let skew = all().map(|error| error * error).sum();
        let extent = |mean: Complex<f64>| {
            let along =
                outline.iter().map(|(direction, reach)| (mean * direction.conj()).re + reach);
            let farthest = along.fold(0.0, f64::max) / (PI / outline.len() as f64).cos();
            let rounding = (self.parts().len() + 64) as f64 * f64::EPSILON * (size + farthest);
            Extent {
                worst_case: farthest + rounding,
                percentile_99: percentile_99(mean, variance, skew).min(farthest),
                rms: (mean.norm_sqr() + variance).sqrt(),
            }
        };
        let shares = errors.iter().map(share).ranked_by_key(rank).collect();
        Scatter { as_listed: extent(nominal), corrected: extent(0.0.into()), shares }
    }
}

/// The weight `at_zero + slope·z` with which an unbalance at the height z counts.
#[derive(Clone, Copy)]
struct Lever {
    at_zero: f64,
    slope: f64,
}

impl Lever {
    fn unbalance(self, part: &Part<f64>) -> Complex<f64> {
        let inertia = part.inertia();
        inertia.unbalance() * self.at_zero + inertia.couple() * self.slope
    }

    /// The size of the numbers that are rounded on the way to [`unbalance`](Self::unbalance).
    fn size(self, part: &Part<f64>) -> f64 {
        let inertia = part.unturned();
        let terms = [inertia.unbalance() * self.at_zero, inertia.couple() * self.slope];
        terms.iter().map(|term| term.norm()).sum::<f64>() * (1.0 + part.get(Parameter::Angle).abs())
    }

    /// The unbalance is linear in each parameter but the angle.
    fn rate(self, part: &Part<f64>, parameter: Parameter) -> Complex<f64> {
        let at = |value| self.unbalance(&part.clone().with(parameter, value));
        match parameter {
            Parameter::Angle => self.unbalance(part) * Complex::i(),
            _ => at(1.0) - at(0.0),
        }
    }
}

/// The changes that a part's unbalance can undergo: their convex hull is that of the arcs through
/// the corners of its box of mass, radius and height.
struct Reach {
    nominal: Complex<f64>,
    corners: Vec<(Complex<f64>, f64)>,
    swing: Complex<f64>,
}

impl Reach {
    fn new(part: &Part<f64>, tolerance: &Tolerance, lever: Lever) -> Self {
        let ends = |p| [-1.0, 1.0].map(|sign| (p, part.get(p) + sign * tolerance.get(p)));
        let ends = |p| ends(p).into_iter().dedup();
        let corners =
            iproduct!(ends(Parameter::Mass), ends(Parameter::Radius), ends(Parameter::Height));
        let corners = corners.map(|(a, b, c)| {
            let moved = [a, b, c].into_iter().fold(part.clone(), |part, (p, x)| part.with(p, x));
            let corner = lever.unbalance(&moved);
            (corner, corner.norm())
        });
        let swing = Complex::cis(tolerance.get(Parameter::Angle).min(PI));
        Self { nominal: lever.unbalance(part), corners: corners.collect(), swing }
    }

    /// The greatest change along a unit vector.
    fn along(&self, direction: Complex<f64>) -> f64 {
        let reach = |(corner, length): &(Complex<f64>, f64)| {
            let Complex { re, im } = corner * direction.conj();
            let swung = re * self.swing.re + im.abs() * self.swing.im;
            // The arc crosses the direction if the corner's angle from it is within the swing.
            if re * self.swing.im > im.abs() * self.swing.re { *length } else { swung }
        };
        let farthest = self.corners.iter().map(reach).fold(f64::NEG_INFINITY, f64::max);
        farthest - (self.nominal * direction.conj()).re
    }
}

/// A polygon round the sum of the sets, as evenly spaced directions and the reach in each.
fn outline(reaches: &[Reach]) -> Vec<(Complex<f64>, f64)> {
    let count = (1_000_000 / reaches.len().max(1)).clamp(32, 3600);
    let directions = (0..count).map(|k| Complex::cis(TAU * k as f64 / count as f64));
    directions.map(|unit| (unit, reaches.iter().map(|reach| reach.along(unit)).sum())).collect()
}

/// Of |mean + e|, for a normal vector e with E|e|² = `variance` and E e² = `skew`.
fn percentile_99(mean: Complex<f64>, variance: f64, skew: Complex<f64>) -> f64 {
    let [major, minor] = [1.0, -1.0].map(|s| ((variance + s * skew.norm()) / 2.0).max(0.0).sqrt());
    let axis = Complex::cis(skew.arg() / 2.0);
    let mut random = fastrand::Rng::with_seed(0);
    let draw = |k: usize| {
        let radius = (-2.0 * ((k as f64 + 0.5) / DRAWS as f64).ln()).sqrt();
        let normal = Complex::from_polar(radius, TAU * random.f64());
        (mean + axis * Complex::new(major * normal.re, minor * normal.im)).norm()
    };
    let mut sizes = (0..DRAWS).map(draw).collect_vec();
    *sizes.select_nth_unstable_by(DRAWS / 100 * 99, f64::total_cmp).1
}
