//! The conditions against forces and moments computed from accelerations, with plain trigonometry
//! and finite differences. Nothing here uses the library's kinematics or its momentum.

use counterpoise::balance::{Balance, ClassifiedMode, Conditions, classify, derive};
use counterpoise::exact::{Complex, Field, Rational};
use counterpoise::linkage::Family;
use counterpoise::poly::{Expr, Var};
use fastrand::Rng;

type Point = Complex<f64>;
/// The origin and the angle of each moving link.
type Frames = [(Point, f64); 3];

/// The frames at a time, which varies from 0 to 1.
fn frames(family: Family, mode: &str, sizes: &[f64], time: f64) -> Frames {
    let angle = 0.6 + 0.5 * time + 0.4 * time * time;
    let (origin, pin) = (Point::ZERO, Point::from_polar(sizes[0], angle));
    match (family, mode, sizes) {
        (Family::FourBar, _, &[l1, l2, l3, d]) => {
            let pivot = Point::from(d);
            let elbow = |side: f64| {
                let reach = (pin - pivot).norm();
                let spread = ((reach * reach + l2 * l2 - l3 * l3) / (2.0 * reach * l2)).acos();
                pivot + Point::from_polar(l2, (pin - pivot).arg() + side * spread)
            };
            let (b, c) = match mode {
                "II-B" | "V-C" => (pin, pin + pivot),
                "III-B" | "V-B" => (pivot, pivot + Point::from_polar(l2, angle)),
                "IV-B" | "V-A" => (pin, origin),
                "II-A" => (pin, elbow(1.0)),
                _ => (pin, elbow(-1.0)),
            };
            assert!((b.norm() - l1).abs() + ((c - b).norm() - l3).abs() < 1e-9, "{mode}");
            [(origin, b.arg()), (pivot, (c - pivot).arg()), (b, (c - b).arg())]
        }
        (Family::SliderCrank, _, &[_, l2, e]) => {
            let rise = ((e - pin.im) / l2).asin();
            let rod = if mode == "II-B" {
                angle + std::f64::consts::PI
            } else if mode == "II-A" {
                -angle
            } else {
                rise
            };
            [(origin, angle), (pin, rod), (pin + Point::from_polar(l2, rod), 0.0)]
        }
        (_, "II-B", &[_, d, _]) => [(origin, 0.0), (d.into(), angle), (d.into(), angle)],
        _ => {
            let reach = pin - sizes[1];
            let slot = reach.arg() - (sizes[2] / reach.norm()).asin();
            [(origin, angle), (pin, slot), (sizes[1].into(), slot)]
        }
    }
}

/// Σ m·a and Σ (r × m·a + I·α) for a design given as m, qx, qy and J of each link.
fn loads(motion: &impl Fn(f64) -> Frames, design: &[f64], time: f64) -> [f64; 3] {
    const STEP: f64 = 2e-3;
    let samples = [-2.0, -1.0, 0.0, 1.0, 2.0].map(|k| motion(time + k * STEP));
    let second_derivative = |value: &dyn Fn(&Frames) -> Point| {
        let weighted = samples.iter().zip([-1.0, 16.0, -30.0, 16.0, -1.0]);
        weighted.map(|(sample, weight)| value(sample) * weight).sum::<Point>()
            / (12.0 * STEP * STEP)
    };
    let (mut force, mut moment) = (Point::ZERO, 0.0);
    for (link, &[mass, qx, qy, j]) in design.as_chunks().0.iter().enumerate() {
        let centre = Point::new(qx, qy) / mass;
        let at = |frames: &Frames| frames[link].0 + centre * Point::cis(frames[link].1);
        let turned = |frames: &Frames| Point::cis(frames[link].1 - samples[2][link].1).arg().into();
        let push = mass * second_derivative(&at);
        force += push;
        moment += (at(&samples[2]).conj() * push).im
            + (j - mass * centre.norm_sqr()) * second_derivative(&turned).re;
    }
    [force.re, force.im, moment]
}

/// A random design that meets the conditions. Its masses need not be positive.
fn balanced(conditions: &Conditions, values: &[(Var, Expr)], rng: &mut Rng) -> Vec<f64> {
    let mut design: Vec<_> = (0..12).map(|_| 1.0 + rng.f64()).collect();
    for condition in conditions {
        let place = |name: &str| conditions.unknowns().iter().position(|own| own == name).unwrap();
        let value = |c: &Expr| c.substitute(values).unwrap().approximate().unwrap();
        let residual: f64 = condition.terms().map(|(name, c)| value(c) * design[place(name)]).sum();
        design[place(condition.terms().next().unwrap().0)] -= residual;
    }
    design
}

/// Random dimensions in a row's case, at which the motion of [`frames`] is possible.
fn dimensions(
    family: Family,
    row: &ClassifiedMode,
    rng: &mut Rng,
    offset: i64,
) -> Vec<(Var, Expr)> {
    let free = family.dimensions().into_iter().map(|var| {
        let hundredths = match var.name() {
            "e" => offset,
            "l1" => rng.i64(80..120),
            "d" => rng.i64(330..370),
            _ => rng.i64(250..300),
        };
        (var, Rational::new(hundredths, 100).into())
    });
    let free: Vec<_> = free.collect();
    let value =
        |var: &Var| Expr::from(var).substitute(row.geometry()).unwrap().substitute(&free).unwrap();
    free.iter().map(|(var, _)| (var.clone(), value(var))).collect()
}

#[test]
fn the_conditions_are_sufficient_and_necessary_in_every_mode() {
    let rng = &mut Rng::with_seed(5);
    for &family in Family::ALL {
        for row in classify(family).unwrap() {
            for offset in [-40, 0, 70] {
                let (values, name) = (dimensions(family, &row, rng, offset), row.mode().name());
                let sizes: Vec<_> =
                    values.iter().map(|(_, size)| size.approximate().unwrap()).collect();
                let motion = |time| frames(family, name, &sizes, time);
                let times = || (0..12).map(|k| f64::from(k) / 11.0);
                let numeric = derive(&family.linkage(&values).unwrap()).unwrap();
                let numeric = numeric.iter().find(|mode| mode.name() == name).unwrap();
                for (balance, components) in [(Balance::Static, 2), (Balance::Dynamic, 3)] {
                    let shaking = |design: &[f64]| -> Vec<f64> {
                        times()
                            .flat_map(|time| loads(&motion, design, time)[..components].to_vec())
                            .collect()
                    };
                    let random = (0..16)
                        .map(|_| shaking(&(0..12).map(|_| 1.0 + rng.f64()).collect::<Vec<_>>()));
                    let rank = rank(random.collect(), 2e-7);
                    for conditions in [row.mode(), numeric].map(|mode| mode.conditions(balance)) {
                        let worst = shaking(&balanced(conditions, &values, rng))
                            .into_iter()
                            .map(f64::abs)
                            .fold(0.0, f64::max);
                        assert!(worst < 1e-6, "{family} {name} {balance}: shakes by {worst}");
                        assert_eq!(conditions.len(), rank, "{family} {name} {balance}");
                    }
                }
            }
        }
    }
}

/// How many of the vectors stand out by more than `noise` from the span of the longer ones.
fn rank(mut vectors: Vec<Vec<f64>>, noise: f64) -> usize {
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    vectors.sort_by(|a, b| dot(a, a).total_cmp(&dot(b, b)));
    let Some(longest) = vectors.pop().filter(|own| dot(own, own) > noise * noise) else { return 0 };
    for vector in &mut vectors {
        let part = dot(vector, &longest) / dot(&longest, &longest);
        vector.iter_mut().zip(&longest).for_each(|(x, along)| *x -= part * along);
    }
    1 + rank(vectors, noise)
}
