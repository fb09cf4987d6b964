use itertools::Itertools;

use super::*;
use crate::exact::{Budget, Complex, Field, One, Rational, Zero};
use crate::inertia::{PlanarInertia, Remainder, cross};
use crate::linkage::samples::{
    five_bar, four_bar, jansen, links, number, quick_return, slider_crank, triad,
};
use crate::linkage::{Linkage, LinkageBuilder};
use crate::poly::{Expr, float_point};

/// The linkage with random physical bodies.
fn loaded(builder: LinkageBuilder, rng: &mut fastrand::Rng) -> Linkage {
    let mut number = |low| Expr::from(Rational::new(rng.i64(low..40), 10));
    let bodies = std::iter::repeat_with(|| {
        PlanarInertia::from_centre(number(5), Complex::new(number(-40), number(-40)), number(5))
    });
    builder.build().unwrap().with_inertias(bodies)
}

fn crank_rocker() -> LinkageBuilder {
    four_bar("1 3 4 5", "B 0 1, C 3.6 2.7")
}

/// Linkages whose moving links form no loop among themselves.
fn trees() -> Vec<LinkageBuilder> {
    let three_on_a_pin =
        links("ground: A 0 0, D 4 0; a: A 0 0, B 1 2; b: D 4 0, B 1 2; c: B 1 2, C 3 3");
    let chain = links("ground: A 0 0; a: A 0 0, B 1 0; b: B 1 0, C 2 1; c: C 2 1");
    vec![
        crank_rocker(),
        five_bar(),
        triad(),
        three_on_a_pin,
        chain,
        slider_crank("3", "B 0 1, C 2.8 0"),
        quick_return(),
    ]
}

/// A four-bar whose coupler and rocker close a second loop.
fn moving_loop() -> LinkageBuilder {
    links(
        "ground: A 0 0, D 4 0; a: A 0 0, B 0 1; b: B 0 1, C 3 3, E 1 4; c: D \
         4 0, C 3 3, G 6 2; d: E 1 4, F 4 6; e: F 4 6, G 6 2",
    )
}

fn is_physical(design: &Linkage) -> bool {
    design.inertias().unwrap().iter().all(|body| body.is_physical() == Some(true))
}

fn total_mass(design: &Linkage) -> f64 {
    design.inertias().unwrap().iter().map(|body| body.mass().approximate().unwrap()).sum()
}

#[test]
fn decomposing_and_recomposing_is_the_identity() {
    let mut rng = fastrand::Rng::with_seed(1);
    for builder in trees() {
        let design = loaded(builder, &mut rng);
        let cuts = decompose(&design, &[])
            .unwrap()
            .cuts()
            .map(|joint| (joint.clone(), number("1/7")))
            .collect_vec();
        assert_eq!(cuts.len() + design.sliders().len(), design.loops().closures.len());
        let parts = decompose(&design, &cuts).unwrap();
        let reduced = decompose(&parts.reduced(), &[]).unwrap();
        assert_eq!(reduced.remainders(), parts.remainders());
        let choices = parts
            .joint_masses()
            .fold(Choices::new(), |all, (joint, mass)| all.joint_mass(joint.clone(), mass.clone()));
        assert_eq!(reduced.recompose(&choices).unwrap().design.inertias(), design.inertias());
        assert!(is_physical(&reduced.recompose(&Choices::new()).unwrap().design));
    }
}

#[test]
fn the_remainders_have_the_momentum_of_the_design() {
    let design = loaded(five_bar(), &mut fastrand::Rng::with_seed(2));
    let parts = decompose(&design, &[]).unwrap();
    let loss = design
        .inertias()
        .unwrap()
        .into_iter()
        .zip(parts.remainders())
        .map(|(body, rest)| body - rest.inertia())
        .collect_vec();
    let modes = crate::balance::derive(&design).unwrap();
    assert!(
        modes[0]
            .conditions(crate::balance::Balance::Dynamic)
            .iter()
            .all(|c| c.residual(&loss).is_zero())
    );
}

#[test]
fn each_loop_of_jansens_leg_leaves_one_choice() {
    let leg = loaded(jansen(), &mut fastrand::Rng::with_seed(3));
    let parts = decompose(&leg, &[]).unwrap();
    assert_eq!(parts.cuts().len(), leg.loops().closures.len());
    let one_more =
        parts.joint_masses().map(|(joint, _)| joint).find(|joint| !parts.cuts().contains(joint));
    let cuts = parts.cuts().chain(one_more).map(|joint| (joint.clone(), Expr::one())).collect_vec();
    assert!(matches!(decompose(&leg, &cuts), Err(EquivalenceError::NotFree { .. })));
}

#[test]
fn just_inside_a_bound_is_physical_and_the_bound_is_not() {
    let mut rng = fastrand::Rng::with_seed(4);
    for builder in trees() {
        let parts = decompose(&loaded(builder, &mut rng), &[]).unwrap();
        for Range { joint, lower, upper } in parts.ranges(&[]).unwrap() {
            for (bound, inwards) in [(lower, number("1e-30")), (upper, number("-1e-30"))] {
                let Bound::Exact(bound) = bound else {
                    assert_eq!(bound, Bound::Unlimited);
                    continue;
                };
                let with =
                    |mass: Expr| parts.recompose(&Choices::new().joint_mass(joint.clone(), mass));
                assert!(is_physical(&with(&bound + &inwards).unwrap().design), "{joint}");
                assert!(matches!(with(bound.clone()), Err(EquivalenceError::OutOfRange { .. })));

                // The cone programme knows nothing of the propagation.
                let seat = parts.joints.find(&joint).unwrap();
                let mut exchange = exchange::Exchange::new(&parts, &Budget::default());
                let moved = bound - &parts.masses[seat] - inwards * number("1e28");
                exchange.fix(seat, &moved).unwrap();
                assert!(exchange.programme_of(seat).refute().is_some(), "{joint}");
            }
        }
    }
}

#[test]
fn bounds_on_a_loop_of_moving_links_are_enclosed() {
    let parts = decompose(&loaded(moving_loop(), &mut fastrand::Rng::with_seed(5)), &[]).unwrap();
    let ranges = parts.ranges(&[]).unwrap();
    assert!(
        ranges.iter().all(|range| matches!(range.lower, Bound::Exact(_) | Bound::Between { .. }))
    );
    let range = ranges.iter().find(|range| range.joint == JointSide::new("d", "F")).unwrap();
    let Bound::Between { outside, inside } = &range.lower else { panic!("{range}") };
    assert!((inside - outside).approximate().unwrap() < 1e-5);
    let with = |mass: &Expr| {
        parts.recompose(&Choices::new().joint_mass(range.joint.clone(), mass.clone()))
    };
    assert!(is_physical(&with(inside).unwrap().design));
    assert!(matches!(with(outside), Err(EquivalenceError::OutOfRange { is_too_small: true, .. })));
}

#[test]
fn no_feasible_choice_is_lighter_than_the_lightest() {
    let mut rng = fastrand::Rng::with_seed(6);
    let (design, least) = (loaded(crank_rocker(), &mut rng), number("0.1"));
    let parts = decompose(&design, &[]).unwrap();
    let lightest = parts.recompose(&Choices::new().lightest(least.clone())).unwrap();
    let has_inertia = |design: &Linkage| {
        let bodies = design.inertias().unwrap();
        bodies.iter().all(|body| (body.inertia_about_centre().unwrap() - &least).is_positive())
    };
    assert!(has_inertia(&lightest.design) && total_mass(&lightest.design) < total_mass(&design));
    let mut rivals = 0;
    for _ in 0..300 {
        let free = lightest
            .joint_masses
            .iter()
            .filter(|(joint, _)| joint.link() == "3" || ["A", "D"].contains(&joint.point()));
        let choices = free.fold(Choices::new(), |all, (joint, mass)| {
            all.joint_mass(joint.clone(), mass + Expr::from(Rational::new(rng.i64(-50..100), 1000)))
        });
        if let Some(rival) =
            parts.recompose(&choices).ok().filter(|rival| has_inertia(&rival.design))
        {
            assert!(total_mass(&rival.design) > total_mass(&lightest.design) - 1e-5);
            rivals += 1;
        }
    }
    assert!(rivals > 5);
    let too_much = parts.recompose(&Choices::new().lightest(1000.into()));
    assert!(matches!(too_much, Err(EquivalenceError::Impossible { .. })));
}

#[test]
fn a_centre_can_be_put_inside_its_region_and_not_outside() {
    let mut rng = fastrand::Rng::with_seed(7);
    for builder in [crank_rocker(), triad()] {
        let parts = decompose(&loaded(builder, &mut rng), &[]).unwrap();
        for (link, region) in parts.design().moving_links().iter().zip(parts.regions(&[]).unwrap())
        {
            let Region { outline: region, is_cut_off } = region;
            let middle = region.iter().sum::<Complex<f64>>() / region.len() as f64;
            for (corner, reach) in region
                .iter()
                .step_by(5)
                .cartesian_product([0.9, if is_cut_off { 0.5 } else { 1.1 }])
            {
                let at = middle + (corner - middle) * reach;
                let [x, y] = [at.re, at.im]
                    .map(|part| Expr::from(Rational::new((part * 1e4) as i64, 10_000)));
                let at = Complex::new(x, y);
                let is_inside = region
                    .iter()
                    .circular_tuple_windows()
                    .all(|(a, b)| cross(&(b - a), &(float_point(&at) - a)) > 0.0);
                match parts.recompose(&Choices::new().centre(link.name(), at.clone())) {
                    Ok(Recomposition { design, .. }) => {
                        let body =
                            design.links()[design.link_index(link.name()).unwrap()].inertia();
                        assert!(
                            is_inside && is_physical(&design) && body.unwrap().centre() == Some(at)
                        );
                    }
                    Err(error) => {
                        assert!(!is_inside && error != EquivalenceError::Undecided, "{error}")
                    }
                }
            }
        }
    }
}

#[test]
fn degenerate_links_are_reduced_and_restored() {
    let pendulum = links("ground: A 0 0; arm: A 0 0").build().unwrap();
    let flywheel =
        pendulum.with_inertias([PlanarInertia::new(2.into(), Complex::zero(), 3.into())]);
    let parts = decompose(&flywheel, &[]).unwrap();
    assert_eq!(parts.remainders(), [Remainder::Inertia(3.into())]);
    assert_eq!(decompose(&parts.reduced(), &[]).unwrap().remainders(), parts.remainders());
    assert_eq!(parts.ranges(&[]).unwrap()[0].to_string(), "0 < arm@A");

    let on_the_pivot = pendulum.with_inertias([PlanarInertia::point(2.into(), Complex::zero())]);
    let parts = decompose(&on_the_pivot, &[]).unwrap();
    assert_eq!(parts.remainders(), [Remainder::Nothing]);
    assert!(matches!(parts.recompose(&Choices::new()), Err(EquivalenceError::Impossible { .. })));
}
