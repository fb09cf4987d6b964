use fastrand::Rng;

use super::*;
use crate::balance::{Balance, Feasibility, feasibility};
use crate::exact::{One, Rational};
use crate::linkage::samples::links;
use crate::linkage::{Family, Link};

fn random_point(rng: &mut Rng) -> Point {
    Point::new(rng.i64(-5..=5).into(), rng.i64(-5..=5).into())
}

/// A rotation with rational coordinates.
fn random_turn(rng: &mut Rng) -> Point {
    let half = Point::new(rng.i64(-3..=3).into(), rng.i64(1..=3).into());
    &half / half.conj()
}

/// The same linkage with every frame moved at random, its links shuffled, and its slider perhaps
/// described from the other side.
fn disguised(linkage: &Linkage, rng: &mut Rng) -> Linkage {
    let turns = (0..4).map(|_| random_turn(rng)).collect_vec();
    let shifts = (0..4).map(|_| random_point(rng)).collect_vec();
    let turn = |link: usize| &turns[linkage.loops().rotations[link]];
    let moved = |link: usize, at: &Point| turn(link) * at + &shifts[link];
    let with = |link: Link, name: &str, at: Point| link.with_point(name, at.re, at.im);
    let mut all = linkage
        .links()
        .iter()
        .enumerate()
        .map(|(k, link)| {
            link.points()
                .fold(Link::new(link.name()), |new, (name, at)| with(new, name, moved(k, at)))
        })
        .collect_vec();
    let mut builder = Linkage::builder();
    for slider in linkage.sliders() {
        let mut sides = [(slider.link, &slider.at), (slider.on, &slider.through)];
        rng.shuffle(&mut sides);
        let [(link, at), (on, through)] = sides;
        all[link] = with(all[link].clone(), "S", moved(link, at));
        let scale = Expr::from(Rational::new(rng.i64(1..4), if rng.bool() { 2 } else { -3 }));
        let direction = turn(on) * &slider.direction * scale;
        builder =
            builder.slider(all[link].name(), all[on].name(), "S", moved(on, through), direction);
    }
    rng.shuffle(&mut all);
    all.into_iter().fold(builder, |builder, link| builder.link(link)).build().unwrap()
}

#[test]
fn moving_the_conditions_to_other_frames_agrees_with_dividing_in_them() {
    let rng = &mut Rng::with_seed(6);
    let sliders = [[2, 5, 1], [5, 2, -1], [2, 5, 0], [3, 3, 0], [3, 3, 2]].map(Vec::from);
    let four_bars =
        [[2, 4, 5, 6], [2, 2, 5, 5], [5, 2, 2, 5], [2, 5, 2, 5], [3, 3, 3, 3]].map(Vec::from);
    for &family in Family::ALL {
        for sizes in if family == Family::FourBar { &four_bars } else { &sliders } {
            let values =
                family.dimensions().into_iter().zip(sizes.iter().map(|&size: &i64| size.into()));
            let plain = family.linkage(&values.collect_vec()).unwrap();
            let expected = derive(&plain).unwrap().unwrap();
            for _ in 0..2 {
                let modes = derive(&disguised(&plain, rng)).unwrap().unwrap();
                assert!(
                    modes.iter().map(Mode::description).eq(expected.iter().map(Mode::description))
                );
                for mode in modes {
                    let moved = reframe::conditions(mode.curve().unwrap()).unwrap();
                    for (moved, divided) in moved.iter().zip(&mode.conditions) {
                        assert_eq!(
                            moved.matrix().reduced(),
                            divided.matrix().reduced(),
                            "{family} {sizes:?}"
                        );
                    }
                }
            }
        }
    }
}

#[test]
fn a_drawing_may_have_angles_roots_and_symbols() {
    for [b, c] in [
        ["cos(1) sin(1)", "4+3*cos(2) 3*sin(2)"],
        ["sqrt(2) sqrt(3)", "sqrt(11) sqrt(7)"],
        ["a b", "c e"],
    ] {
        let text =
            format!("ground: A 0 0, D 4 0; 1: A 0 0, B {b}; 2: D 4 0, C {c}; 3: B {b}, C {c}");
        let linkage = links(&text).build().unwrap();
        let mode = derive(&linkage).unwrap().unwrap().remove(0);
        assert_eq!(Balance::BOTH.map(|balance| mode.conditions(balance).len()), [4, 8]);
        let verdicts = Balance::BOTH.map(|balance| feasibility(&linkage, mode.conditions(balance)));
        let [possible, Feasibility::Infeasible(reason)] = verdicts else { panic!("{verdicts:?}") };
        assert_eq!(possible.as_bool(), Some(true));
        assert!(mode.conditions(Balance::Dynamic).imply(reason.coefficients()));
        // A unit mass added to one link at a joint, and taken from the other, changes nothing.
        let pin = linkage.links()[1].point("B").unwrap();
        let mass = crate::inertia::PlanarInertia::point(Expr::one(), pin.clone());
        let exchange = [mass.clone(), Zero::zero(), -mass];
        assert!(mode.conditions(Balance::Dynamic).iter().all(|c| c.residual(&exchange).is_zero()));
    }
}

#[test]
fn a_symbolic_drawing_gets_its_bound_in_its_own_symbols() {
    let text = "ground: A 0 0, D c-a b; 1: A 0 0, B a b; 2: D c-a b, C c 0; 3: B a b, C c 0";
    let linkage = links(text).build().unwrap();
    let mode = derive(&linkage).unwrap().unwrap().remove(0);
    let verdict = feasibility(&linkage, mode.conditions(Balance::Dynamic));
    let Feasibility::Conditional(bound) = verdict else { panic!("{verdict:?}") };
    let at =
        |c: i64| [("a", 3), ("b", 4), ("c", c)].map(|(name, value)| (Var::new(name), value.into()));
    assert_eq!([8, 9].map(|c| bound.contains(&at(c))), [Some(false), Some(true)]);
}

#[test]
fn a_kite_drawn_by_angles_is_refused_with_a_reason() {
    let [b, d] = ["cos(1) sin(1)", "cos(1) -sin(1)"];
    let text = format!("ground: A 0 0, D {d}; 1: A 0 0, B {b}; 2: D {d}, C 3 0; 3: B {b}, C 3 0");
    let linkage = links(&text).build().unwrap();
    let mode = derive(&linkage).unwrap().unwrap().remove(0);
    let verdict = feasibility(&linkage, mode.conditions(Balance::Dynamic));
    let Feasibility::Infeasible(reason) = verdict else { panic!("{verdict:?}") };
    assert!(mode.conditions(Balance::Dynamic).imply(reason.coefficients()));
}
