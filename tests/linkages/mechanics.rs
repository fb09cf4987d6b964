//! The public expressions for loops, momentum and energy, by hand and against Newton-Euler.

use counterpoise::exact::{Complex, Field, Rational};
use counterpoise::inertia::PlanarInertia;
use counterpoise::input::{LinkageFile, Source};
use counterpoise::linkage::{FourBar, Mechanics, Motion, Placement, assemble};
use counterpoise::poly::{Expr, Var};

use crate::{linkage, slider};

fn expr(text: &str) -> Expr {
    text.parse().unwrap()
}

#[test]
fn the_four_bar_is_as_by_hand() {
    let [l1, l2, l3, d] = FourBar::LENGTH_NAMES.map(expr);
    let mechanics = Mechanics::new(&FourBar::new(l1, l2, l3, d).builder().build().unwrap());
    let [gap] = mechanics.loop_equations() else { panic!("one loop") };
    assert_eq!(gap.re, expr("d + l2*cos(theta_2) - l1*cos(theta_1) - l3*cos(theta_3)"));
    assert_eq!(
        mechanics.rate(&gap.im),
        expr("l2*cos(theta_2)*omega_2 - l1*cos(theta_1)*omega_1 - l3*cos(theta_3)*omega_3")
    );
    assert_eq!(mechanics.position("B").unwrap().im, expr("l1*sin(theta_1)"));

    let along_x = "-omega_1*((qx_1 + m_3*l1)*sin(theta_1) + qy_1*cos(theta_1))
        - omega_2*(qx_2*sin(theta_2) + qy_2*cos(theta_2))
        - omega_3*(qx_3*sin(theta_3) + qy_3*cos(theta_3))";
    assert_eq!(mechanics.linear_momentum().re, expr(&along_x.replace('\n', "")));
    let about_a = "(J_1 + m_3*l1^2)*omega_1 + J_2*omega_2 + J_3*omega_3
        + d*omega_2*(qx_2*cos(theta_2) - qy_2*sin(theta_2))
        + l1*(omega_1 + omega_3)*(qx_3*(cos(theta_1)*cos(theta_3) + sin(theta_1)*sin(theta_3))
            + qy_3*(sin(theta_1)*cos(theta_3) - cos(theta_1)*sin(theta_3)))";
    assert_eq!(mechanics.angular_momentum(), expr(&about_a.replace('\n', "")));
}

#[test]
fn a_coordinate_does_not_take_the_name_of_a_length() {
    let linkage = FourBar::new(expr("theta_1"), 3, 4, 5).builder().build().unwrap();
    let mechanics = Mechanics::new(&linkage);
    assert_eq!(mechanics.position("B").unwrap().re, expr("theta_1*cos(theta_1_)"));
}

/// A shaper: two loops, with one slider on a lever and one on the ground.
#[test]
fn the_rates_of_momentum_and_energy_are_the_loads() {
    const STEP: f64 = 1e-4;
    let links = "ground: A 0 3, D 0 0; crank: A 0 0, B 1 0; block: B 0 0; lever: D 0 0, E 5 1/2;
                 rod: E 1 0, F 4 0; ram: F 1/2 0";
    let text = linkage(links, "B 1 3, E 1.1 4.9, F 4 4")
        + &slider("block", "lever", "B", "[2, 0]")
        + &slider("ram", "ground", "F", "[1, 1]")
        + "[[drives]]\nlink = 'crank'\nspeed = '2 rad/s'";
    let mut rng = fastrand::Rng::with_seed(3);
    let bodies = (0..5).map(|_| [9, 1, 1, 9].map(|least| Expr::from(least + rng.i32(0..5))));
    let bodies: Vec<_> = bodies.collect();
    let file = LinkageFile::read(&Source::new("shaper", &text)).unwrap();
    let linkage =
        file.linkage().with_inertias(bodies.iter().cloned().map(PlanarInertia::from_parameters));
    let (mechanics, assembly) = (Mechanics::new(&linkage), assemble(&linkage).unwrap());
    let motion = Motion::lasting(&linkage, &assembly, 5.0 * STEP).unwrap();

    let float = |at: &Complex<Expr>| {
        Complex::new(at.re.approximate().unwrap(), at.im.approximate().unwrap())
    };
    let coordinates = |frames: &Vec<Placement>| -> Vec<f64> {
        let values = mechanics.coordinates().iter().map(|coordinate| {
            let frame = &frames[coordinate.link];
            if coordinate.value.name().starts_with("theta") {
                return frame.axis.arg();
            }
            let slider = linkage.sliders().iter().find(|own| own.link == coordinate.link).unwrap();
            let way =
                frame.place(float(&slider.at)) - frames[slider.on].place(float(&slider.through));
            (way / (frames[slider.on].axis * float(&slider.direction))).re
        });
        values.collect()
    };
    let path: Vec<_> = motion.placements(5).map(|frames| coordinates(&frames.unwrap())).collect();
    let at = |k: usize, of: &Expr| {
        let exact = |x: f64| Expr::from(Rational::from_f64(x).unwrap());
        let names = linkage.unknowns().into_iter().map(|name| Var::new(&name));
        let mut values: Vec<_> = names.zip(bodies.concat()).collect();
        for (j, coordinate) in mechanics.coordinates().iter().enumerate() {
            let rate = (path[k + 1][j] - path[k - 1][j]) / (2.0 * STEP);
            values.push((coordinate.value.clone(), exact(path[k][j])));
            values.push((coordinate.rate.clone(), exact(rate)));
        }
        of.substitute(&values).unwrap().approximate().unwrap()
    };

    assert_eq!(mechanics.loop_equations().len(), 2);
    for part in mechanics.loop_equations().iter().flat_map(|gap| [&gap.re, &gap.im]) {
        assert!(at(2, part).abs() < 1e-12 && at(2, &mechanics.rate(part)).abs() < 1e-6);
    }
    let mut shaking = motion.shake(5).unwrap();
    let loads = (0..3).map(|_| shaking.next_sample().unwrap().unwrap().clone()).last().unwrap();
    let momentum = mechanics.linear_momentum();
    for (quantity, rate) in [
        (momentum.re, -loads.force().re),
        (momentum.im, -loads.force().im),
        (mechanics.angular_momentum(), -loads.moment()),
        (mechanics.kinetic_energy(), 2.0 * loads.torques()[0]),
    ] {
        let found = (at(3, &quantity) - at(1, &quantity)) / (2.0 * STEP);
        assert!((found / rate - 1.0).abs() < 1e-4, "{found} against {rate}");
    }
}
