//! Holes, trial runs, grades and tolerances.

use std::f64::consts::TAU;

use counterpoise::exact::{Complex, Scalar};
use counterpoise::inertia::SpatialInertia;
use counterpoise::poly::Expr;
use counterpoise::rotor::{
    Distribution, FieldBalance, Parameter, Part, PlanePair, Rotor, RotorError, Tolerance, TrialRun,
    split_between_holes,
};
use fastrand::Rng;

use crate::{assert_near, degrees, expr};

#[test]
fn the_shares_of_two_holes_add_up_to_the_correction_exactly() {
    let holes = [250, 10, 130, 71].map(|angle| degrees(&angle.into()));
    let unit = |angle: &Expr| Complex::new(angle.cos_sin().0, angle.cos_sin().1);
    for (angle, used) in
        [("0", vec![0, 1]), ("71", vec![3]), ("71 + 1e-30", vec![3, 2]), ("71 - 1e-30", vec![1, 3])]
    {
        let vector = unit(&degrees(&expr(angle))).scale(3.into());
        let split = split_between_holes(&vector, &holes).unwrap();
        assert_eq!(split.iter().map(|share| share.0).collect::<Vec<_>>(), used);
        assert_eq!(
            split.into_iter().map(|(k, size)| unit(&holes[k]).scale(size)).sum::<Complex<_>>(),
            vector
        );
    }
    assert_eq!(split_between_holes(&unit(&1.into()), &["0", "pi"].map(expr)), None);
}

#[test]
fn trial_runs_recover_a_hidden_unbalance_by_least_squares() {
    let mut random = Rng::with_seed(3);
    let mut draw = |count| {
        (0..count)
            .map(|_| Complex::from_polar(1.0 + random.f64(), TAU * random.f64()))
            .collect::<Vec<_>>()
    };
    let (influence, hidden, trials, noise) = ([draw(5), draw(5)], draw(2), draw(2), draw(5));
    let run = |a: Complex<f64>, b: Complex<f64>, noisy: f64| -> Vec<_> {
        (0..5)
            .map(|k| {
                influence[0][k] * (hidden[0] + a)
                    + influence[1][k] * (hidden[1] + b)
                    + noise[k] * noisy
            })
            .collect()
    };
    let none = Complex::from(0.0);
    let solve = |noisy| {
        let first = TrialRun::new(trials[0], run(trials[0], none, noisy)).kept();
        let second = TrialRun::new(trials[1], run(trials[0], trials[1], noisy));
        FieldBalance::new(&run(none, none, noisy), &[first, second]).unwrap()
    };
    (0..2).for_each(|k| assert_near((solve(0.0).corrections[k] + hidden[k]).norm(), 0.0, 1e-12));
    // What is left at the least squares is orthogonal to the effect of each plane.
    let left = solve(0.5).residuals;
    assert!(left.iter().any(|reading| reading.norm() > 0.1));
    for column in &influence {
        assert_near(
            column.iter().zip(&left).map(|(a, r)| a.conj() * r).sum::<Complex<f64>>().norm(),
            0.0,
            1e-12,
        );
    }
}

#[test]
fn doubtful_trials_are_flagged_and_useless_ones_refused() {
    let run = |a: f64, b: f64| vec![Complex::from(a), Complex::from(b)];
    let solve = |first, second| {
        FieldBalance::new(&run(8.0, 8.0), &[first, second].map(|r| TrialRun::new(1.0.into(), r)))
    };
    assert_eq!(solve(run(12.0, 8.0), run(8.0, 9.0)).unwrap().weak_trials, [1]);
    assert_eq!(solve(run(12.0, 12.0), run(12.0, 12.5)).unwrap().alike_planes, [0, 1]);
    assert_eq!(solve(run(12.0, 8.0), run(8.0, 8.0)), Err(RotorError::DependentTrials));
    assert_eq!(solve(run(12.0, 8.0), vec![]), Err(RotorError::TooFewReadings));
}

#[test]
fn allowances_follow_the_lever_rule_within_bounds() {
    let planes = PlanePair::new(Expr::from(0), Expr::from(1)).unwrap();
    for (centre, shares) in [
        ("0.4", ["0.6", "0.4"]),
        ("0.9", ["0.3", "0.7"]),
        ("1.2", ["0.3", "1.2"]),
        ("-0.5", ["1.3", "0.5"]),
    ] {
        assert_eq!(planes.allowances(&expr(centre)), Some(shares.map(expr)));
    }
}

#[test]
fn no_rotor_within_the_tolerances_exceeds_the_worst_case_and_some_come_near() {
    let wedge = SpatialInertia::sector(&[0.0, 0.6], &[0.0, 1.0], &[0.0, 3.0]);
    let rotor =
        Rotor::from_iter([Part::particle(2.0, 1.0, 0.0, 0.2), Part::new(wedge, 1.5, 3.0, -0.9)]);
    let widths = [
        (Parameter::Mass, 0.1),
        (Parameter::Radius, 0.05),
        (Parameter::Angle, 0.2),
        (Parameter::Height, 0.1),
    ];
    let tolerance = widths.iter().fold(Tolerance::default(), |all, &(p, width)| all.with(p, width));
    let planes = PlanePair::new(-0.5, 1.0).unwrap();
    let [first, second] = rotor.scatter_in(&planes, &[tolerance; 2], Distribution::Uniform);
    let scatters = [rotor.scatter(&[tolerance; 2], Distribution::Uniform), first, second];
    let mut random = Rng::with_seed(4);
    let mut sizes = |error: fn(f64) -> f64| {
        let mut vary = |part: &Part<f64>| {
            widths.iter().fold(part.clone(), |varied, &(p, width)| {
                varied.with(p, part.get(p) + width * error(2.0 * random.f64() - 1.0))
            })
        };
        let inertia = rotor.parts().iter().map(&mut vary).collect::<Rotor<_>>().inertia();
        let [first, second] = planes.corrections(&inertia);
        [inertia.unbalance().norm(), first.norm(), second.norm()]
    };
    let extreme: Vec<_> = (0..4000).map(|_| sizes(|x| (4.0 * x).clamp(-1.0, 1.0))).collect();
    let usual: Vec<_> = (0..4000).map(|_| sizes(|x| x)).collect();
    for (k, scatter) in scatters.iter().map(|scatter| scatter.as_listed).enumerate() {
        let greatest = extreme.iter().map(|sizes| sizes[k]).fold(0.0, f64::max);
        assert!(greatest <= scatter.worst_case && greatest > 0.99 * scatter.worst_case);
        let rms = (usual.iter().map(|sizes| sizes[k].powi(2)).sum::<f64>() / 4000.0).sqrt();
        assert_near(rms / scatter.rms, 1.0, 0.03);
        assert!(usual.iter().filter(|sizes| sizes[k] > scatter.percentile_99).count() < 80);
    }
}

#[test]
fn parts_are_ranked_by_their_share_of_the_variance() {
    let rotor = Rotor::from_iter([
        Part::particle(1.0, 1.0, 0.0, 0.0),
        Part::particle(2.0, 0.5, TAU / 2.0, 0.0),
    ]);
    let tolerances = [(Parameter::Mass, 0.03), (Parameter::Angle, 0.04)]
        .map(|(p, width)| Tolerance::default().with(p, width));
    let scatter = rotor.scatter(&tolerances, Distribution::Normal);
    assert_near(scatter.corrected.rms, 0.05 / 3.0, 1e-12);
    assert_eq!((scatter.shares[0].part, scatter.shares[0].chief), (1, Parameter::Angle));
    assert_near(scatter.shares[0].fraction, 16.0 / 25.0, 1e-12);
}
