use itertools::Itertools;

use super::*;
use crate::exact::{One, Rational, Zero};
use crate::inertia::{Hole, Lamina};
use crate::poly::Expr;

fn at(x: i64, y: i64) -> Complex<Expr> {
    Complex::new(x.into(), y.into())
}

fn plate(corners: &[(i64, i64)]) -> Lamina<Expr> {
    Lamina::new(corners.iter().map(|&(x, y)| at(x, y)), []).unwrap()
}

fn total<T: Field>(points: &[PointMass<T>]) -> PlanarInertia<T> {
    points.iter().map(PointMass::inertia).sum()
}

fn masses(points: &[PointMass<Expr>]) -> Vec<String> {
    points.iter().map(|point| point.mass().to_string()).collect()
}

/// A polygon that is star-shaped about the origin, with very uneven spokes.
fn random_plate(rng: &mut fastrand::Rng) -> Lamina<Expr> {
    let spokes = [(1, 0), (2, 1), (1, 2), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)];
    plate(&spokes.map(|(x, y)| Some(rng.i64(1..6).pow(3)).map(|r| (r * x, r * y)).unwrap()))
}

#[test]
fn vertex_masses_are_equimomental_and_not_negative() {
    let mut rng = fastrand::Rng::with_seed(5);
    for _ in 0..100 {
        let lamina = random_plate(&mut rng).with_density(3.into());
        let model = lamina.vertex_masses(Matching::PolarInertia).unwrap();
        assert_eq!(total(&model), lamina.inertia());
        assert!(!model.iter().any(|point| point.mass().is_negative()));

        let floats = lamina.map(|x| x.approximate().unwrap());
        for (float, exact) in
            floats.vertex_masses(Matching::PolarInertia).unwrap().iter().zip(&model)
        {
            assert!(
                (float.mass() - exact.mass().approximate().unwrap()).abs() < 1e-9 * floats.mass()
            );
        }
    }
}

#[test]
fn vertex_masses_keep_symmetry_pi_and_a_vertex_on_the_centroid() {
    let rectangle = plate(&[(0, 0), (2, 0), (2, 1), (0, 1)]);
    for matching in [Matching::PolarInertia, Matching::SecondMoments] {
        assert_eq!(
            masses(&rectangle.vertex_masses(matching).unwrap()),
            ["1/6", "1/6", "1/6", "1/6", "4/3"]
        );
    }
    let hole = Hole::Round { centre: at(1, 1), radius: Expr::one() };
    let drilled = Lamina::new([at(0, 0), at(5, 0), at(4, 3), at(0, 2)], [hole]).unwrap();
    assert_eq!(total(&drilled.vertex_masses(Matching::PolarInertia).unwrap()), drilled.inertia());

    let dart = plate(&[(0, 0), (2, -1), (0, 1), (-2, -1)]);
    assert!(dart.centroid().is_zero());
    assert_eq!(
        dart.goessner_masses(VertexRule::EqualInertias),
        Err(PointModelError::VertexOnCentroid)
    );
    assert_eq!(total(&dart.vertex_masses(Matching::PolarInertia).unwrap()), dart.inertia());
}

#[test]
fn all_second_moments_are_matched_where_the_vertices_allow() {
    let lamina = random_plate(&mut fastrand::Rng::with_seed(6));
    let model = lamina.vertex_masses(Matching::SecondMoments).unwrap();
    let arms =
        model.iter().map(|point| (point.mass(), point.at() - lamina.centroid())).collect_vec();
    assert_eq!(
        arms.iter().map(|(m, p)| *m * &p.re * &p.im).sum::<Expr>(),
        lamina.second_moments().xy
    );
    assert_eq!(
        arms.iter().map(|(m, p)| *m * &p.im * &p.im).sum::<Expr>(),
        lamina.second_moments().xx
    );
    assert_eq!(total(&model), lamina.inertia());

    let in_floats = |lamina: Lamina<Expr>| {
        lamina.map(|x| x.approximate().unwrap()).vertex_masses(Matching::SecondMoments)
    };
    let trapezium = plate(&[(0, 0), (5, 0), (4, 3), (0, 2)]);
    assert_eq!(trapezium.vertex_masses(Matching::SecondMoments), Err(PointModelError::NoSolution));
    assert_eq!(in_floats(trapezium), Err(PointModelError::NoSolution));
    assert!((in_floats(plate(&[(0, 0), (4, 0), (1, 3)])).unwrap()[0].mass() - 0.5).abs() < 1e-12);
}

#[test]
fn goessner_masses_keep_mass_and_inertia_but_move_the_centroid() {
    let triangle = plate(&[(0, 0), (4, 0), (0, 3)]);
    let model = triangle.goessner_masses(VertexRule::EqualInertias).unwrap();
    assert_eq!(masses(&model), ["1", "25/73", "25/52", "15855/3796"]);
    let shift = total(&model).centre().unwrap() - triangle.centroid();
    assert_eq!([shift.re.to_string(), shift.im.to_string()], ["-1007/5694", "-241/3796"]);

    let hole = Hole::Polygon(vec![at(1, 1), at(2, 1), at(1, 2)]);
    let clockwise = Lamina::new([at(0, 0), at(0, 5), at(7, 0)], [hole]).unwrap();
    for rule in [VertexRule::EqualMasses, VertexRule::EqualInertias] {
        let body = total(&clockwise.goessner_masses(rule).unwrap());
        assert_eq!(*body.mass(), clockwise.mass());
        assert_eq!(body.inertia_about(clockwise.centroid()), clockwise.polar_inertia());
    }
}

#[test]
fn a_split_adds_up_to_the_body_also_when_it_is_degenerate() {
    let body = |m: i64, x, y, j: i64| {
        PlanarInertia::new(m.into(), at(x, y), j.into()).translated(&at(2, 1))
    };
    let kinds =
        [body(2, 1, 1, 5), body(2, 0, 0, 0), body(2, 0, 0, 5), body(2, 1, 0, 0)].map(|body| {
            let Split { chosen, remainder } = body.split_at(&at(2, 1));
            assert_eq!(chosen.inertia() + remainder.inertia(), body);
            remainder
        });
    assert!(matches!(
        kinds,
        [Remainder::Point(_), Remainder::Nothing, Remainder::Inertia(_), Remainder::Body(_)]
    ));
}

#[test]
fn splits_in_floats_agree_with_exact_ones() {
    let mut rng = fastrand::Rng::with_seed(7);
    for offset in [0, 1000] {
        for _ in 0..100 {
            let mut number =
                |from: i64| Rational::new(rng.i64(1..1000), 100) + Rational::from(from);
            let centre = Complex::new(number(offset), number(offset));
            let joint = Complex::new(number(offset - 11), number(offset));
            let body = PlanarInertia::from_centre(number(1), centre, number(1));
            let float = body
                .map(Rational::to_f64)
                .split_at(&Complex::new(joint.re.to_f64(), joint.im.to_f64()));
            let exact = body.split_at(&joint).chosen.mass().to_f64();
            assert!((float.chosen.mass() - exact).abs() < 1e-8);
        }
    }
}
