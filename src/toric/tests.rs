use std::collections::BTreeSet;

use fastrand::Rng;
use itertools::Itertools;

use super::*;
use crate::exact::laws::check_ring_laws;
use crate::exact::{Matrix, One, Zero};
use crate::poly::{Expr, Var};

fn expr(text: &str) -> Expr {
    text.parse().unwrap()
}

fn vars() -> [Var; 2] {
    ["x", "y"].map(Var::new)
}

fn laurent(text: &str) -> Laurent {
    Laurent::from_expr(&expr(text), &vars()).unwrap()
}

/// Up to `terms` terms with exponents within `reach` and small coefficients, a few of them complex.
fn random(rng: &mut Rng, terms: usize, reach: i64) -> Laurent {
    let term = |_| {
        let turn = if rng.u8(..8) == 0 { Expr::imaginary_unit() } else { Expr::one() };
        ([0, 1].map(|_| rng.i64(-reach..=reach)), Expr::from(rng.i64(-4..=4)) * turn)
    };
    (0..terms).map(term).collect()
}

fn product(factors: &Factors) -> Laurent {
    let powers = factors.factors().iter().flat_map(|f| (0..f.multiplicity).map(|_| &f.polynomial));
    powers.fold(factors.unit().clone(), |product, factor| product * factor)
}

#[test]
fn laurent_polynomials_form_a_ring() {
    check_ring_laws(30, |rng| random(rng, 4, 2));
}

#[test]
fn the_polygon_of_a_product_is_the_sum_of_the_polygons() {
    let rng = &mut Rng::with_seed(1);
    for terms in (0..8).cycle().take(200) {
        let (f, g) = (random(rng, terms, 3), random(rng, 4, 2));
        assert_eq!((&f * &g).newton_polygon(), &f.newton_polygon() + &g.newton_polygon());
    }
}

#[test]
fn picks_theorem_counts_the_lattice_points() {
    let rng = &mut Rng::with_seed(2);
    for terms in (0..6).cycle().take(100) {
        let polygon = random(rng, terms, 4).newton_polygon();
        assert_eq!(polygon.lattice_point_count(), polygon.lattice_points().count() as u128);
    }
}

fn at_origin(polygon: &Polygon) -> Polygon {
    polygon.translated(polygon.bounds()[0].map(|low| -low))
}

#[test]
fn summands_are_those_found_by_trying_every_pair_of_polygons() {
    let grid = (0..3).cartesian_product(0..3).map(Exponent::from);
    let hulls = grid.powerset().map(|points| at_origin(&Polygon::hull(points)));
    let all: BTreeSet<_> = hulls.filter(|polygon| polygon.vertices().len() > 1).collect();
    let sums = all.iter().cartesian_product(&all).map(|(a, b)| (a + b, a.clone())).into_group_map();
    for polygon in &all {
        let expected: BTreeSet<_> = sums.get(polygon).into_iter().flatten().cloned().collect();
        assert_eq!(BTreeSet::from_iter(polygon.summands().unwrap()), expected, "{polygon}");
        for parts in polygon.decompositions().unwrap() {
            assert_eq!(parts.into_iter().reduce(|a, b| &a + &b).as_ref(), Some(polygon));
        }
    }
}

#[test]
fn a_segment_decomposes_as_its_length_has_partitions() {
    assert_eq!(Polygon::hull([[0, 0], [10, 20]]).decompositions().unwrap().len(), 42 - 1);
    let long = Polygon::hull([[0, 0], [1_000_000_000, 0]]);
    assert_eq!(long.decompositions(), Err(ToricError::ManyDecompositions));
}

/// Whether a multiple of `g` has its support within `set`, by linear algebra on the cofactor.
fn has_multiple_within(g: &Laurent, set: &BTreeSet<Exponent>) -> bool {
    let (hull, shape) = (Polygon::hull(set.iter().copied()), g.newton_polygon());
    let shifts = (-8..=8).cartesian_product(-8..=8).map(Exponent::from);
    let shifts =
        shifts.filter(|&s| shape.translated(s).vertices().iter().all(|&v| hull.contains(v)));
    let shifts = shifts.collect_vec();
    let outside = hull.lattice_points().filter(|point| !set.contains(point));
    let row =
        |[i, j]: Exponent| shifts.iter().map(|s| g.coefficient([i - s[0], j - s[1]])).collect();
    Matrix::from_rows(shifts.len(), outside.map(row)).rank() < shifts.len()
}

#[test]
fn division_meets_all_three_clauses_of_definition_4() {
    let rng = &mut Rng::with_seed(3);
    for round in 0..200 {
        let (f, g) = (random(rng, round % 20, 3), random(rng, 1 + round % 4, 1));
        let Ok(division) = f.divide(&g) else {
            assert!(g.is_zero());
            continue;
        };
        let remainder = division.remainder();
        assert_eq!(division.quotient() * &g + remainder, f);
        assert!(remainder.support().all(|point| f.newton_polygon().contains(point)));
        assert!(!has_multiple_within(&g, &remainder.support().collect()));
        assert!(has_multiple_within(&g, &g.support().collect()));
        assert_eq!((&f * &g).divide(&g).unwrap().quotient(), &f);
        for (rest, step) in division.dividends(&g).zip(division.steps()) {
            let (outline, moved) =
                (rest.newton_polygon(), g.newton_polygon().translated(step.shift));
            assert_eq!(step.fits, moved.vertices().iter().all(|&v| outline.contains(v)));
        }
    }
}

#[test]
fn an_endless_division_is_refused() {
    let sparse = Laurent::from_iter([([1_000_000_000, 0], Expr::one()), ([0, 0], Expr::one())]);
    assert_eq!(sparse.divide(&laurent("x - 3")), Err(ToricError::LongDivision));
}

#[test]
fn known_factors_are_found_and_proved_irreducible() {
    for (text, count) in [
        ("7*x/y", 0),
        ("x^5 + y^7 + 1", 1),
        ("x^2 + y^2 - 1", 1),
        ("x^3 + 2*y^3 + 5", 1),
        ("x^2 + y^2", 2),
        ("x^4 + y^4", 4),
        ("x^2 - a*y^2", 2),
        ("x^2 + a^2*y^2", 2),
        ("(x + 1)^2 - 2*(y + 3)^2", 2),
        ("x^3 + y^3 + 1 - 3*x*y", 3),
        ("(a*x + b*y + 1)^2*(x*y - a)/x", 3),
        ("(x + I*y + 1)*(x + 2*I*y + 3)*(x + (1 + I)*y + 2)^2", 4),
        ("(x + sqrt(2)*y + sqrt(3))*(x*y + sqrt(3)*x + I)", 2),
        ("(x + y + 1/(x*y) + I)*(x + 2*y + 3/(x*y) + 2*I)", 2),
        ("(x^3 + y^3 + I*x*y + 2*x^2 + 1)*(x^3 + 2*y^3 + I*x*y^2 + y + sqrt(2))", 2),
        ("x^9 + y^9 + x*y + 1", 1),
        ("(x^2 + y^2 + x + 1)^2 + (x*y + 2)^2", 2),
        ("(x^5 + x*y^3 + y^4 + 2)*(y^5 + x^2*y + 3*x + 1)^2*(x^3*y^2 + x + 5)", 4),
    ] {
        let factors = laurent(text).factor();
        assert_eq!(product(&factors), laurent(text), "{text}");
        assert_eq!(factors.count(), count, "{text}");
        let is_absolute = |f: &Factor| f.irreducibility == Irreducibility::Absolute;
        assert!(factors.factors().iter().all(is_absolute), "{text}: {factors:?}");
    }
}

#[test]
fn a_factor_that_needs_a_cube_root_is_irreducible_over_the_rationals_only() {
    let factors = laurent("x^3 - 2*y^3").factor();
    assert_eq!(factors.factors()[0].irreducibility, Irreducibility::OverRationals);
    assert!(Laurent::zero().factor().unit().is_zero());
}

#[test]
fn a_product_is_never_called_irreducible() {
    let rng = &mut Rng::with_seed(4);
    for _ in 0..40 {
        let parts = [random(rng, 4, 1), random(rng, 3, 1)];
        let whole = &parts[0] * &parts[1];
        let factors = whole.factor();
        assert_eq!(product(&factors), whole);
        if !whole.is_zero() {
            let expected: u32 = parts.iter().map(|part| part.factor().count()).sum();
            assert_eq!(factors.count(), expected, "{whole:?}");
        }
    }
}

fn written(found: &SpecialCases) -> Vec<String> {
    let case = |case: &SpecialCase| case.locus.vanishing().iter().join(", ");
    found.cases.iter().map(case).sorted().collect()
}

#[test]
fn the_special_four_bars_are_discovered_from_their_curve() {
    let g = laurent("(d + l2*y - l1*x)*(d + l2/y - l1/x) - l3^2");
    let found = g.special_cases(&g.symbols());
    assert!(found.is_complete);
    let expected =
        ["l1 - d, l2 - d, l3 - d", "l1 - d, l3 - l2", "l2 - d, l3 - l1", "l2 - l1, l3 - d"];
    assert_eq!(written(&found), expected);
    for case in &found.cases {
        assert_eq!(product(case.factors()), g.substitute(case.values()).unwrap());
    }
}

#[test]
fn symbols_that_are_not_positive_may_be_zero_or_negative() {
    let cases = |text| written(&laurent(text).special_cases(&BTreeSet::new()));
    assert_eq!(cases("x + 1/x + y + 1/y + a"), ["a"]);
    assert_eq!(cases("x^2 - y^2 + a*x + 1"), ["a + 2", "a - 2"]);
    assert_eq!(cases("x*y + x + y + a^2 + b^2"), ["a**2 + b**2 - 1"]);
    assert_eq!(cases("x^3 + y^3 + 1 + a*x*y"), ["a + 3"]);
}

#[test]
fn a_conic_factors_when_its_determinant_vanishes() {
    let found = laurent("x^2 + b*x*y + c*y^2 + d*x + e*y + f").special_cases(&BTreeSet::new());
    let determinant = expr("4*c*f + b*d*e - e^2 - b^2*f - c*d^2");
    assert!(found.is_complete);
    assert_eq!(found.cases[0].values().len() + found.cases[0].equations().len(), 1);
    for case in &found.cases {
        assert!(
            Locus { values: Vec::new(), equations: vec![determinant.clone()] }
                .includes(&case.locus)
        );
    }
}
