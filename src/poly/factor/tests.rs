//! Divisors against the plain reference, and against products whose factors are known.

use std::collections::HashMap;

use fastrand::Rng;

use super::{FactorError, gcd, multivariate, primitive};
use crate::exact::Budget;
use crate::exact::{One, Rational, Zero};
use crate::poly::polynomial::tests::{Shape, assert_same, plain};
use crate::poly::{Formula, Poly, Var};

fn poly(text: &str) -> Poly {
    Formula::parse(text).unwrap().expand().unwrap().numerator().into_owned()
}

/// The factors, once they are seen to multiply back.
fn factors(f: &Poly) -> HashMap<Poly, u32> {
    let found = f.factor().unwrap();
    let product = found.factors().iter().fold(found.unit().clone(), |f, (g, k)| f * g.pow(*k));
    assert_eq!(product, *f);
    assert!(found.factors().iter().all(|(g, k)| *k > 0 && *g == primitive(g) && !g.is_one()));
    found.factors().iter().cloned().collect()
}

/// A primitive polynomial that is irreducible by Eisenstein's criterion at 2, in some variable.
fn irreducible(shape: Shape, random: &mut Rng) -> Poly {
    let x = Var::new(&format!("x{}", random.usize(..shape.vars)));
    let [middle, lead] = [shape.terms, 1].map(|terms| Shape { terms, ..shape }.draw(random));
    let times = |poly: Poly, k: i64| poly.scaled(&Rational::from(k));
    let middle = middle * Poly::from(&x);
    let lead = times(lead.coefficient(&x, lead.degree(&x)), 2) + Poly::one();
    let top = Poly::power_of(&x, middle.degree(&x) + 1);
    primitive(&(lead * top + times(middle, 2) + times(Poly::one(), 2)))
}

#[test]
fn every_method_finds_the_gcd_of_the_reference() {
    let mut random = Rng::with_seed(1);
    for _ in 0..70 {
        let shape = Shape { vars: random.usize(1..4), terms: 3, degree: 1, bits: 2 };
        let [a, b, common] = [(); 3].map(|()| shape.draw(&mut random));
        let (a, b) = (a * common.pow(random.u32(1..3)), b * &common);
        let expected = plain(&a).gcd(&plain(&b));
        assert_same(&a.gcd(&b), &expected);
        if a.term_count() > 1 && b.term_count() > 1 {
            for method in [gcd::by_large_integers, gcd::by_interpolation, gcd::by_remainders] {
                let found = method(&primitive(&a), &primitive(&b), &Budget::new(u64::MAX));
                assert_same(&found.unwrap(), &expected);
            }
        }
    }
}

#[test]
fn a_planted_gcd_is_found_among_many_variables_and_large_coefficients() {
    let mut random = Rng::with_seed(2);
    for (vars, degree, bits) in
        [(1, 30, 200), (2, 8, 70), (4, 2, 10), (7, 1, 70), (4, 20, 3), (20, 3, 3)]
    {
        let shape = Shape { vars, terms: 4, degree, bits };
        let [a, b, common] = [(); 3].map(|()| irreducible(shape, &mut random));
        assert!(a.gcd(&b).is_one());
        assert_eq!((&a * &common).gcd(&(&b * &common)), common);
    }
}

#[test]
fn gcds_of_special_operands() {
    for (a, b, expected) in [
        ("0", "0", "0"),
        ("0", "-2*x^2 - 4*x", "x + 2"),
        ("x*y", "x^2 + x", "1"),
        ("x + 1", "y + 1", "1"),
        ("x^600000000 - 1", "x^400000000 - 1", "x^200000000 - 1"),
        ("x^1000000000 + 3", "x^2 + x + 1", "1"),
        // The leading coefficients vanish modulo the prime of the images.
        ("(67108859*x + 1)*(x + 2)", "(67108859*x + 1)*(x + 3)", "67108859*x + 1"),
        ("x + 67108860", "x + 1", "1"),
    ] {
        assert_eq!(poly(a).gcd(&poly(b)), poly(expected), "{a}, {b}");
    }
}

#[test]
fn products_of_irreducible_polynomials_come_apart() {
    let mut random = Rng::with_seed(3);
    for (vars, degree, bits, rounds) in
        [(1, 6, 4, 20), (1, 3, 90, 5), (2, 2, 3, 15), (3, 1, 2, 10), (6, 1, 70, 2), (10, 2, 2, 1)]
    {
        for _ in 0..rounds {
            let mut expected = HashMap::new();
            for multiplicity in [1, 1, random.u32(..3)].into_iter().filter(|&k| k > 0) {
                let factor = irreducible(Shape { vars, terms: 2, degree, bits }, &mut random);
                *expected.entry(factor).or_default() += multiplicity;
            }
            let product = expected.iter().fold(poly("-2/3/x0"), |f, (g, k)| f * g.pow(*k));
            assert_eq!(factors(&product), expected);
        }
    }
}

#[test]
fn a_bivariate_product_of_total_degree_thirty_comes_apart() {
    let parts = ["(x + 2*y + 1)^10 + x", "(x - y + 3)^11 - y", "(2*x*y + x - 1)^4*x + 5"].map(poly);
    let product = parts.iter().fold(Poly::one(), |f, g| f * g);
    assert_eq!(factors(&product), parts.into_iter().map(|g| (g, 1)).collect());
}

#[test]
fn known_numbers_of_factors() {
    for (text, count) in [
        ("7*x/y", 0),
        ("x^4 + 1", 1),
        ("x^4 + 4*y^4", 2),
        ("x^8 - 40*x^6 + 352*x^4 - 960*x^2 + 576", 1),
        ("x^105 - 1", 8),
        ("x^120 - y^120", 16),
        ("x^12*y^6 - 1", 4),
        ("x^3 + y^3 + z^3 - 3*x*y*z", 2),
        ("2*(a^2*b^2 + b^2*c^2 + c^2*a^2) - a^4 - b^4 - c^4", 4),
        ("(a-b)*(a-c)*(a-d)*(b-c)*(b-d)*(c-d)", 6),
        ("(67108859*x^2 + 1)*(x - 1)*(x - 67108838)", 3),
        // Its images split at every small value of y.
        ("x^2 - 1 - y*(y^2-1)*(y^2-4)*(y^2-9)*(y^2-16)*(y^2-25)*(y^2-36)*(y^2-49)*(y^2-64)", 1),
    ] {
        assert_eq!(factors(&poly(text)).len(), count, "{text}");
    }
}

#[test]
fn limits_are_errors() {
    assert_eq!(Poly::zero().factor(), Err(FactorError::Zero));
    assert_eq!(poly("x^501 + x + 1").factor(), Err(FactorError::Degree));
    assert!(multivariate::factors(&poly("x^4 + x + 1"), &Budget::new(5)).is_err());
}
