//! Solids and changes of frame, against handbook formulas and against Cartesian sums.

use counterpoise::exact::{Complex, Scalar, Zero};
use counterpoise::inertia::{InertiaTensor, Lamina, Products, SpatialInertia};
use counterpoise::poly::Expr;
use counterpoise::rotor::Part;
use itertools::iproduct;

use crate::{assert_near, expr};

#[test]
fn solids_have_the_moments_of_the_handbooks() {
    let [a, b, c] = ["a", "b", "c"].map(expr);
    let round = [Expr::zero(), expr("2*pi")];
    let cone =
        SpatialInertia::revolution(&[], &[a.clone(), expr("-a/c")], &round, &[0.into(), c.clone()]);
    for (solid, volume, across, along) in [
        (SpatialInertia::cylinder(&a, &c), "pi*a^2*c", "(3*a^2 + c^2)/12", "a^2/2"),
        (
            SpatialInertia::tube(&[b.clone(), a.clone()], &c),
            "pi*(a^2 - b^2)*c",
            "(3*a^2 + 3*b^2 + c^2)/12",
            "(a^2 + b^2)/2",
        ),
        (SpatialInertia::sphere(&a), "4*pi*a^3/3", "2*a^2/5", "2*a^2/5"),
        (SpatialInertia::cuboid(&[a.clone(), b, c]), "a*b*c", "(b^2 + c^2)/12", "(a^2 + b^2)/12"),
        (cone, "pi*a^2*c/3", "3*a^2/20 + 3*c^2/80", "3*a^2/10"),
    ] {
        assert_eq!(*solid.mass(), expr(volume));
        let tensor = solid.with_mass(&1.into()).unwrap().tensor_about_centre().unwrap();
        assert_eq!([&tensor.moments()[0], &tensor.moments()[2]], [&expr(across), &expr(along)]);
        assert!(tensor.products().iter().all(Expr::is_zero));
    }
}

#[test]
fn part_of_a_body_of_revolution_agrees_with_quadrature() {
    let (inner, outer) = (|z: f64| 0.2 + 0.1 * z, |z: f64| 1.0 - 0.3 * z + 0.4 * z * z);
    let solid =
        SpatialInertia::revolution(&[0.2, 0.1], &[1.0, -0.3, 0.4], &[0.3, 2.1], &[-0.2, 0.9]);
    let steps = || (0..40).map(|k| (f64::from(k) + 0.5) / 40.0);
    let mut sums = [0.0; 10];
    for (u, v, w) in iproduct!(steps(), steps(), steps()) {
        let (z, phi) = (-0.2 + 1.1 * u, 0.3 + 1.8 * v);
        let r = inner(z) + (outer(z) - inner(z)) * w;
        let (x, y, dm) =
            (r * phi.cos(), r * phi.sin(), r * (outer(z) - inner(z)) * 1.1 * 1.8 / 64e3);
        let terms =
            [1.0, x, y, z, y * y + z * z, x * x + z * z, x * x + y * y, x * y, x * z, y * z];
        sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term * dm);
    }
    let tensor = solid.tensor();
    let found = [&[*solid.mass()][..], &solid.first_moment(), tensor.moments(), tensor.products()];
    found.concat().into_iter().zip(sums).for_each(|(found, sum)| assert_near(found, sum, 3e-4));
}

#[test]
fn an_extruded_rectangle_is_a_box_and_cycling_the_axes_turns_it() {
    let corner = |x: i32, y: i32| Complex::new(Expr::from(x), Expr::from(y));
    let outline = vec![corner(1, 0), corner(5, 0), corner(5, 2), corner(1, 2)];
    let plate =
        Lamina::new(outline, vec![]).unwrap().with_thickness(3.into()).with_density(7.into());
    let cuboid = |edges: [i32; 3]| SpatialInertia::cuboid(&edges.map(Expr::from)).scaled(&7.into());
    let solid = SpatialInertia::extruded(&plate);
    assert_eq!(solid, cuboid([4, 2, 3]).translated(&corner(3, 1), &0.into()));
    assert_eq!(solid.with_axes_cycled(), cuboid([3, 4, 2]).translated(&corner(0, 3), &1.into()));
}

#[test]
fn placing_a_body_is_the_cartesian_change_of_frame_as_an_identity() {
    let own = InertiaTensor::new(
        ["A", "B", "C"].map(expr),
        ["D", "E", "F"].map(expr),
        Products::Integrals,
    );
    let [m, r, phi, z] = ["m", "r", "phi", "z"].map(expr);
    let (cos, sin) = phi.cos_sin();
    let turn = [
        [cos.clone(), -&sin, 0.into()],
        [sin.clone(), cos.clone(), 0.into()],
        [0, 0, 1].map(Expr::from),
    ];
    let centre = [&r * cos, &r * sin, z.clone()];
    let placed =
        Part::new(SpatialInertia::centred(m.clone(), &own), r, phi, z).inertia().tensor().matrix();
    let (own, square) = (own.matrix(), centre.iter().map(|x| x * x).sum::<Expr>());
    for (i, j) in iproduct!(0..3, 0..3) {
        let turned: Expr =
            iproduct!(0..3, 0..3).map(|(k, l)| &turn[i][k] * &own[k][l] * &turn[j][l]).sum();
        let shift = if i == j { square.clone() } else { Expr::zero() } - &centre[i] * &centre[j];
        assert_eq!(placed[i][j], turned + &m * shift);
    }
}

#[test]
fn only_the_tensors_of_real_bodies_are_physical() {
    let verdict = |moments: [i32; 3], products: [i32; 3], convention| {
        InertiaTensor::new(moments.map(Expr::from), products.map(Expr::from), convention)
            .is_physical()
    };
    assert_eq!(verdict([1, 1, 2], [0; 3], Products::Integrals), Some(true));
    assert_eq!(verdict([1, 1, 3], [0; 3], Products::Integrals), Some(false));
    assert_eq!(verdict([2, 2, 2], [2, 0, 0], Products::Integrals), Some(false));
    // A rod along (1, 1, 1): with the other sign of its products, no body has this tensor.
    assert_eq!(verdict([2, 2, 2], [1; 3], Products::Integrals), Some(true));
    assert_eq!(verdict([2, 2, 2], [1; 3], Products::MatrixEntries), Some(false));
}
