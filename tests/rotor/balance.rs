//! Exact verdicts, corrections and loads.

use counterpoise::exact::{Complex, Zero};
use counterpoise::inertia::SpatialInertia;
use counterpoise::poly::Expr;
use counterpoise::rotor::{Parameter, Part, PlanePair, Rotor, Slope, Spin};
use fastrand::Rng;

use crate::{assert_near, decimal, degrees, expr, float};

fn ring(count: i64, start: &str, body: &SpatialInertia<Expr>) -> Vec<Part<Expr>> {
    let (start, pitch) = (expr(start), expr("2*pi") / Expr::from(count));
    let blade =
        |k| Part::new(body.clone(), expr("0.37"), &start + &pitch * Expr::from(k), expr("0.2"));
    (0..count).map(blade).collect()
}

fn random_rotor(random: &mut Rng, count: usize) -> Rotor<Expr> {
    let part = |k| {
        let [a, b, c] = [(); 3].map(|()| decimal(random, 1, 2, 2));
        let body = match k % 4 {
            0 => SpatialInertia::cuboid(&[a, b, c]),
            1 => -SpatialInertia::cylinder(&(a / Expr::from(9)), &b),
            _ => SpatialInertia::particle(a),
        };
        let angle = degrees(&decimal(random, -360, 360, 3));
        Part::new(body, decimal(random, 0, 2, 3), angle, decimal(random, -1, 1, 2))
    };
    (0..count).map(part).collect()
}

#[test]
fn any_ring_of_equal_blades_is_exactly_balanced() {
    let wedge = SpatialInertia::sector(
        &[1, 2].map(Expr::from),
        &["0", "pi/17"].map(expr),
        &[0, 1].map(Expr::from),
    );
    for body in
        [SpatialInertia::particle(expr("0.1")), SpatialInertia::particle(expr("m*sqrt(2)")), wedge]
    {
        for (count, start) in
            [(2, "0"), (3, "17.3*pi/180"), (7, "0.4"), (30, "theta"), (101, "-1e-7*pi")]
        {
            let totals = Rotor::from_iter(ring(count, start, &body)).totals().unwrap();
            assert_eq!(totals.is_dynamically_balanced(), Some(true), "{count} from {start}");
        }
    }
}

#[test]
fn rings_that_overlap_are_balanced_and_a_tiny_excess_keeps_its_size() {
    let blade = SpatialInertia::particle(expr("3"));
    let mut rotor: Rotor<_> =
        [7, 11, 13, 30].into_iter().flat_map(|n| ring(n, "pi/9", &blade)).collect();
    rotor.extend(ring(17, "pi/5", &blade));
    assert_eq!(rotor.totals().unwrap().is_dynamically_balanced(), Some(true));
    for excess in ["1e-25", "1e-200"] {
        let mut rotor = rotor.clone();
        rotor.extend([Part::particle(expr(excess), 1.into(), expr("pi/9"), 0.into())]);
        let totals = rotor.totals().unwrap();
        assert_eq!(totals.is_statically_balanced(), Some(false));
        assert_near(
            float(&(totals.inertia().unbalance().norm_sqr() / expr(excess).pow(2))),
            1.0,
            1e-15,
        );
    }
}

/// Rings of three at random angles, each with a speck on one blade.
#[test]
fn a_long_sum_that_nearly_cancels_keeps_its_digits() {
    let mut random = Rng::with_seed(6);
    let mut rotor = Rotor::default();
    for _ in 0..620 {
        let (mass, angle) = (decimal(&mut random, 1, 2, 6), decimal(&mut random, 0, 360, 6));
        let three = [0, 120, 240].map(|step| degrees(&(&angle + Expr::from(step))));
        let heavier = [expr("1e-25"), Expr::zero(), Expr::zero()];
        rotor.extend(
            three
                .into_iter()
                .zip(heavier)
                .map(|(angle, more)| Part::particle(&mass + more, 1.into(), angle, 0.into())),
        );
    }
    let specks =
        rotor.parts().iter().step_by(3).map(|part| Complex::cis(float(part.get(Parameter::Angle))));
    let found = *rotor.totals().unwrap().inertia().map(float).unbalance();
    assert_near((found * 1e25 - specks.sum::<Complex<f64>>()).norm(), 0.0, 1e-12);
}

#[test]
fn a_pure_couple_is_balanced_only_statically() {
    let part = |angle, z: i32| Part::particle(2.into(), 1.into(), expr(angle), z.into());
    let totals = Rotor::from_iter([part("1", 0), part("1 + pi", 1)]).totals().unwrap();
    assert_eq!(
        (totals.is_statically_balanced(), totals.is_dynamically_balanced()),
        (Some(true), Some(false))
    );
    let open = Rotor::from_iter([part("0", 0), part("phi", 0)]).totals().unwrap();
    assert_eq!(open.is_statically_balanced(), None);
}

#[test]
fn floats_agree_with_exact_results_on_random_rotors() {
    let mut random = Rng::with_seed(1);
    for count in [1, 2, 3, 5, 9, 40, 2600] {
        let rotor = random_rotor(&mut random, count);
        let exact = rotor.totals().unwrap().inertia().map(float);
        let rounded = rotor
            .map(|x| {
                x.as_multiple_of_pi()
                    .map_or_else(|| float(x), |k| k.to_f64() * std::f64::consts::PI)
            })
            .inertia();
        let all = |body: &SpatialInertia<f64>| {
            [body.first_moment(), *body.tensor().moments(), *body.tensor().products()].concat()
        };
        all(&exact)
            .into_iter()
            .zip(all(&rounded))
            .for_each(|(a, b)| assert_near(a, b, 1e-12 * count as f64));
    }
}

#[test]
fn applying_the_corrections_gives_an_exactly_balanced_rotor() {
    let mut random = Rng::with_seed(2);
    let planes = PlanePair::new(expr("-0.3"), expr("0.8")).unwrap();
    for count in [1, 2, 4, 60] {
        let rotor = random_rotor(&mut random, count);
        let (mut in_one, mut in_two) = (rotor.clone(), rotor.clone());
        in_one.extend(rotor.balancing_parts(&5.into(), &expr("0.2")));
        let totals = in_one.totals().unwrap();
        assert_eq!(
            (totals.is_statically_balanced(), totals.is_dynamically_balanced()),
            (Some(true), Some(false))
        );
        in_two.extend(rotor.balancing_parts_in(&planes, &["0.2", "0.3"].map(expr)).concat());
        assert_eq!(in_two.totals().unwrap().is_dynamically_balanced(), Some(true));
    }
}

/// The bearings and the drive give each particle the acceleration that differences of its path show.
#[test]
fn loads_agree_with_newtons_law_in_the_fixed_frame() {
    let particles = [(2.0, 0.5, 0.3, -0.2), (1.5, 0.8, 2.5, 0.9), (0.7, 0.2, 4.0, 1.6)];
    let (theta, omega, alpha, gravity) = (0.7, 3.0, -2.0, [1.0, -9.0, 2.5]);
    let rotor: Rotor<f64> =
        particles.iter().map(|&(m, r, phi, z)| Part::particle(m, r, phi, z)).collect();
    let loads =
        Spin::new(omega).accelerating(alpha).under_gravity(gravity, &theta).loads(&rotor.inertia());
    let heights = [1.2, -0.4];
    let forces = loads
        .bearing_forces(&PlanePair::new(heights[0], heights[1]).unwrap())
        .map(|f| f * Complex::cis(theta));
    let (mut force, mut moment, mut torque) = (Complex::zero(), Complex::<f64>::zero(), 0.0);
    for (m, r, phi, z) in particles {
        let at = |t: f64| Complex::from_polar(r, phi + theta + omega * t + alpha * t * t / 2.0);
        let needed = m
            * ((at(1e-4) - 2.0 * at(0.0) + at(-1e-4)) / 1e-8
                - Complex::new(gravity[0], gravity[1]));
        force += needed;
        moment += z * needed + at(0.0) * m * gravity[2];
        torque += (at(0.0).conj() * needed).im;
    }
    assert_near((forces[0] + forces[1] - force).norm(), 0.0, 1e-5);
    assert_near((forces[0] * heights[0] + forces[1] * heights[1] - moment).norm(), 0.0, 1e-5);
    assert_near(*loads.drive_torque(), torque, 1e-5);
    assert_near(loads.force()[2], -4.2 * 2.5, 1e-12);
}

#[test]
fn slopes_agree_with_differences() {
    let spin = Spin::new(5.0).accelerating(7.0);
    let wedge =
        Part::new(SpatialInertia::sector(&[0.1, 0.9], &[0.2, 1.4], &[0.0, 2.0]), 0.4, 1.1, 0.0);
    let own = *wedge.inertia().unbalance();
    for others in [Complex::new(0.3, -0.8), -own] {
        for parameter in [Parameter::Mass, Parameter::Radius, Parameter::Angle] {
            let moved =
                |step: f64| wedge.clone().with(parameter, wedge.get(parameter) + step).inertia();
            let difference = |step| {
                (spin.resultant(&(others + moved(step).unbalance()))
                    - spin.resultant(&(others + own)))
                    / step
            };
            let (left, right) = match wedge.slope(parameter, &(others + own), &spin) {
                Slope::OneSided(slope) if others == -own => (-slope, slope),
                Slope::Smooth(slope) if others != -own => (slope, slope),
                other => panic!("{other:?}"),
            };
            assert_near(difference(-1e-7), left, 1e-4);
            assert_near(difference(1e-7), right, 1e-4);
        }
    }
}
