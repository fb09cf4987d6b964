//! Real roots against polynomials that are built from them.

use fastrand::Rng;
use itertools::Itertools;

use crate::exact::{One, Rational, Sign, Zero};
use crate::poly::{Expr, Poly, Var};

fn poly(text: &str) -> Poly {
    text.parse::<Expr>().unwrap().numerator().into_owned()
}

#[test]
fn planted_roots_are_found_in_order_and_apart() {
    let mut random = Rng::with_seed(1);
    let x = Poly::from(&Var::new("x"));
    for _ in 0..100 {
        let (mut f, mut expected) = (poly("x^2 + x + 1"), Vec::new());
        for _ in 0..random.usize(..5) {
            let root = Rational::new(random.i64(-8..9), random.i64(1..5));
            f *= (&x - Poly::from(root.clone())).pow(random.u32(1..3));
            expected.push((root.to_f64(), Some(root)));
        }
        for square in [2, 3, 17].into_iter().filter(|_| random.bool()) {
            f *= x.pow(2) - Poly::from(Rational::from(square));
            expected.extend([1.0, -1.0].map(|sign| (sign * f64::from(square).sqrt(), None)));
        }
        expected.sort_by(|a, b| a.0.total_cmp(&b.0));
        expected.dedup();
        let roots = f.real_roots().unwrap();
        let found = roots.iter().map(|root| (root.to_f64(), root.as_rational().cloned()));
        assert_eq!(found.collect_vec(), expected);
        assert!(roots.iter().tuple_windows().all(|(a, b)| a.interval().1 < b.interval().0));
        assert!(roots.iter().all(|root| root.sign_of(&f) == Some(Sign::Zero)));
    }
}

#[test]
fn close_large_and_small_roots_are_told_apart() {
    let count = |text: &str| poly(text).real_roots().unwrap().len();
    assert_eq!(count("x^20 - 2*(1000*x - 1)^2"), 4);
    assert_eq!(count("(x - 1)^2 + 1e-80"), 0);
    assert_eq!(count("(x - 1)^2 - 2e-80"), 2);
    assert_eq!(count("x - 2/x"), 2);
    let roots = poly("(3^70*x - 1)*(7*x - 1e60)*(x^2 - 2)").real_roots().unwrap();
    assert_eq!(roots[1].as_rational(), Some(&Rational::from(3).pow(-70)));
    assert_eq!(roots[3].as_rational(), Some(&(Rational::from(10).pow(60) / Rational::from(7))));
}

#[test]
fn a_root_is_refined_and_decides_signs() {
    let mut root = poly("(x^2 - 2)*(x^2 - 3)").real_roots().unwrap().remove(2);
    let sign = |text: &str| root.sign_of(&poly(text));
    assert_eq!(sign("x - 1.41421356237309504881"), Some(Sign::Negative));
    assert_eq!(sign("x - 1.41421356237309504880"), Some(Sign::Positive));
    assert_eq!(sign("x - 2/x"), Some(Sign::Zero));
    assert_eq!(sign("0"), Some(Sign::Zero));
    assert_eq!(sign("x^2 - 3"), Some(Sign::Negative));
    assert_eq!(sign("x + y"), None);
    root.refine(1000);
    let (low, high) = root.interval();
    assert!(low * low < Rational::from(2) && Rational::from(2) < high * high);
    assert!(high - low <= Rational::from(2).pow(-1000));
}

#[test]
fn what_has_no_list_of_roots_is_refused() {
    assert!(Poly::zero().real_roots().is_none());
    assert!(poly("x + y").real_roots().is_none());
    assert!((Poly::power_of(&Var::new("x"), 1 << 40) - Poly::one()).real_roots().is_none());
    assert!(Poly::one().real_roots().unwrap().is_empty());
}
