//! The exact conditions against the Newton-Euler equations, which do not use the momentum map.

use counterpoise::balance::{Balance, Conditions, derive};
use counterpoise::exact::Zero;
use counterpoise::inertia::PlanarInertia;
use counterpoise::input::{LinkageFile, Source};
use counterpoise::linkage::{Linkage, Motion, assemble};
use counterpoise::poly::Expr;

use crate::support::design;
use crate::{linkage, slider};

/// The peak force and, for dynamic balance, the peak moment too, over a short motion.
fn shaking(linkage: &Linkage, parameters: &[Expr], balance: Balance) -> f64 {
    let body = |p: &[Expr]| PlanarInertia::from_parameters([0, 1, 2, 3].map(|k| p[k].clone()));
    let linkage = linkage.with_inertias(parameters.chunks(4).map(body));
    let assembly = assemble(&linkage).unwrap();
    let summary =
        Motion::lasting(&linkage, &assembly, 0.1).unwrap().shake(8).unwrap().finish().unwrap();
    summary.force.peak() + if balance == Balance::Dynamic { summary.moment.peak() } else { 0.0 }
}

fn random_solution(conditions: &Conditions, rng: &mut fastrand::Rng) -> Vec<Expr> {
    let mut sum = vec![Expr::zero(); conditions.unknowns().len()];
    for solution in conditions.matrix().kernel() {
        let weight = Expr::from(rng.i32(1..10));
        sum.iter_mut().zip(solution).for_each(|(sum, x)| *sum += x * &weight);
    }
    sum
}

fn agrees(file: &str, driven: &[&str]) {
    let drive = |(k, link): (usize, &&str)| {
        format!("[[drives]]\nlink = '{link}'\nspeed = '{} rad/s'\n", 1.0 - 0.3 * k as f64)
    };
    let text = file.to_owned() + &driven.iter().enumerate().map(drive).collect::<String>();
    let file = LinkageFile::read(&Source::new("test", &text)).unwrap();
    let (linkage, mut rng) = (file.linkage(), fastrand::Rng::with_seed(5));
    let modes = derive(linkage).unwrap();
    for balance in Balance::BOTH {
        let conditions = modes[0].conditions(balance);
        let balanced = random_solution(conditions, &mut rng);
        let noise = shaking(linkage, &balanced, balance);
        for condition in conditions {
            let (subject, _) = condition.terms().next().unwrap();
            let mut design = balanced.clone();
            design[conditions.unknowns().iter().position(|name| name == subject).unwrap()] +=
                Expr::from(1);
            let load = shaking(linkage, &design, balance);
            // A link that turns steadily shows its inertia only through the torque.
            let is_steady = driven.iter().any(|link| subject == format!("J_{link}"));
            assert!(is_steady || noise < 1e-6 * load, "{condition}: {noise} against {load}");
        }
    }
}

#[test]
fn special_proportions() {
    agrees(&design("crossed-six-bar"), &["crank"]);
    agrees(&design("peaucellier"), &["crank"]);
    let hart = "ground: O -1 1, Q -1 3; ab: A -2 0, O -1 1, B 2 4; ad: A -2 0, P -3/2 1, D 0 4;
                bc: B 2 4, C 4 0; cd: C 4 0, D 0 4; crank: P -3/2 1, Q -1 3";
    agrees(&linkage(hart, ""), &["crank"]);
}

#[test]
fn rigid_triangles_and_a_triad() {
    agrees(&design("jansen"), &["m"]);
    let triad =
        "ground: O 0 0, P 9 0, Q 8.6 5; crank: O 0 0, A 1/2 0; a: A 0 0, B 3 0; b: P 0 0, C 3 0;
                 c: Q 0 0, D 4 0; plate: B 0 0, C 4 0, D 2 3";
    agrees(&linkage(triad, "A 0 0.5, B 2.7 1.8, C 6.7 1.9, D 4.6 5"), &["crank"]);
}

#[test]
fn overconstrained_linkages() {
    let dixon = "ground: A 1 0, P 0 1; aq: A 1 0, Q 0 2; ar: A 1 0, R 0 -3; bp: B 3 0, P 0 1; bq: B 3 0, Q 0 2;
                 br: B 3 0, R 0 -3; cp: C -2 0, P 0 1; cq: C -2 0, Q 0 2; cr: C -2 0, R 0 -3";
    agrees(&linkage(dixon, ""), &["aq"]);
    let trammel =
        "ground: O 0 0; bar: A 0 0, B 5 0, M 5/2 0; a: A 0 0; b: B 0 0; crank: O 0 0, M 5/2 0";
    let sliders = slider("a", "ground", "A", "[1, 0]") + &slider("b", "ground", "B", "[0, 1]");
    agrees(&(linkage(trammel, "A 3 0, B 0 4, M 1.5 2") + &sliders), &["crank"]);
}

#[test]
fn several_freedoms_and_a_slider_on_a_moving_link() {
    let robot = "ground: A 0 0, B 10 0, C 5 9; a: A 0 0, D 1 3; d: D 1 3, G 4 3; b: B 10 0, E 7 0; e: E 7 0, H 6 3;
                 c: C 5 9, F 7 7; f: F 7 7, K 5 5; plate: G 4 3, H 6 3, K 5 5";
    agrees(&linkage(robot, ""), &["a", "b", "c"]);
    let shaper = "ground: A 0 -3, D 0 -6; crank: A 0 0, B 1 0; lever: D 0 0, E 6 0; block: B 0 0; rod: E 0 0, F 2 0; ram: F 0 0";
    let sliders = slider("block", "lever", "B", "[1, 0]") + &slider("ram", "ground", "F", "[1, 0]");
    agrees(&(linkage(shaper, "B 1 -3, E 1.9 -0.3, F 3.9 0") + &sliders), &["crank"]);
}
