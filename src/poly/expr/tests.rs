use super::*;
use crate::exact::{Field, Scalar, Sign};

fn expr(text: &str) -> Expr {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

#[test]
fn hidden_zeros_are_found() {
    for text in [
        "sqrt(3 + 2*sqrt(2)) - 1 - sqrt(2)",
        "sqrt(5 + 2*sqrt(6)) - sqrt(2) - sqrt(3)",
        "sqrt(10 + 2*sqrt(6) + 2*sqrt(10) + 2*sqrt(15)) - sqrt(2) - sqrt(3) - sqrt(5)",
        "sqrt(1009*1013)*sqrt(1009*1019) - 1009*sqrt(1013*1019)",
        "2*cos(pi/8) - sqrt(2 + sqrt(2))",
        "4*cos(pi/5) - 1 - sqrt(5)",
        "cos(pi/7) - cos(2*pi/7) + cos(3*pi/7) - 1/2",
        "8*sin(pi/7)*sin(2*pi/7)*sin(3*pi/7) - sqrt(7)",
        "x*(cos(2*t) - cos(t)^2 + sin(t)^2)",
        "cos(1/2)^2 - (1 + cos(1))/2",
        "tan(pi/9)*tan(2*pi/9)*tan(4*pi/9) - sqrt(3)",
        "(cos(pi/7) + I*sin(pi/7))^7 + 1",
        "1/(sqrt(2 + sqrt(2)) + 2*cos(pi/8)) - 1/(4*cos(pi/8))",
        "sqrt((pi + 1)^2) - pi - 1",
    ] {
        assert!(expr(text).is_zero(), "{text}");
        assert!(expr(&format!("{text} + 1e-60")).is_positive(), "{text}");
    }
}

#[test]
fn a_conjugate_that_vanishes_does_not_make_a_zero() {
    assert!(expr("(sqrt(2 + sqrt(2)) + 2*cos(pi/8))*1e-400").is_positive());
    assert!(!expr("sqrt(x^2) - x").is_zero());
}

#[test]
fn the_root_of_a_quotient_of_sines_squares_to_it() {
    for text in ["tan(x + y)", "tan(1/3 + pi/7)", "1/(2 + sin(x)*sin(y))"] {
        assert_eq!(expr(text).square_root().unwrap().squared(), expr(text));
    }
}

#[test]
fn normal_forms_read_well_and_parse_back() {
    for (text, printed) in [
        ("sqrt(24)/4", "sqrt(6)/2"),
        ("1/(1 + sqrt(2))", "sqrt(2) - 1"),
        ("(x^2 + 1)/(x + I)", "x - I"),
        ("-l1/l3", "-l1/l3"),
        ("(a + b)/(2*a - 2*b)", "(a + b)/(2*(a - b))"),
        ("cos(2*pi/3) + sin(-pi/4)", "-sqrt(2)/2 - 1/2"),
        ("sqrt(4*pi^2)", "2*pi"),
        ("S*gamma", "Symbol('S')*Symbol('gamma')"),
    ] {
        assert_eq!(expr(text).to_string(), printed);
        assert_eq!(expr(printed), expr(text));
    }
}

/// A random real constant, with its value computed in floats.
fn random(rng: &mut fastrand::Rng, depth: u32) -> (Expr, f64) {
    if depth == 0 {
        let value = Rational::new(rng.i64(-12..=12), rng.i64(1..=12));
        return match rng.u8(..4) {
            0 => (
                (Expr::from(value.clone()) * Expr::pi()).cos_sin().1,
                (value.to_f64() * f64::pi()).sin(),
            ),
            1 => (Expr::from(value.abs()).square_root().unwrap(), value.abs().to_f64().sqrt()),
            _ => (value.clone().into(), value.to_f64()),
        };
    }
    let ((a, x), (b, y)) = (random(rng, depth - 1), random(rng, depth - 1));
    match rng.u8(..5) {
        0 => (a * b, x * y),
        1 if y.abs() > 0.01 => (a / b, x / y),
        2 if x > 0.01 => (a.square_root().unwrap(), x.sqrt()),
        3 => (a + b * Expr::pi(), x + y * f64::pi()),
        _ => (a - b, x - y),
    }
}

#[test]
fn values_agree_with_floats_and_obey_the_field_laws() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..100 {
        let [(a, x), (b, _), (c, _)] = [2, 1, 1].map(|depth| random(&mut rng, depth));
        assert!((a.approximate().unwrap() - x).abs() <= 1e-9 * (1.0 + x.abs()), "{a} ≠ {x}");
        assert_eq!(&a * (&b + &c), &a * &b + &a * &c);
        assert_eq!((&a * &b) * &c, &a * (&b * &c));
        assert!(b.is_zero() || &a / &b * &b == a);
        assert_eq!(expr(&a.to_string()), a);
    }
}

#[test]
fn symbols_are_substituted_and_differentiated() {
    let (f, x) = (expr("sqrt(x^2 + y)*sin(2*x)/(x + 1)"), Var::new("x"));
    let at = |f: &Expr, value: &str| {
        f.substitute(&[(x.clone(), expr(value)), (Var::new("y"), 3.into())])
    };
    assert_eq!(at(&f, "1"), Some(expr("sin(2)")));
    assert_eq!(at(&f, "-1"), None);
    assert_eq!(at(&f.derivative(&x), "1"), Some(expr("2*cos(2) - sin(2)/4")));
    assert_eq!(f.coefficients_in(&x), None);
    assert_eq!(expr("a/x + b*x").coefficients_in(&x), Some(vec![(-1, expr("a")), (1, expr("b"))]));
}

#[test]
fn signs_with_symbols_need_the_assumption() {
    assert_eq!(expr("a + b").sign(), None);
    assert_eq!(expr("(1 - sqrt(2))*a - b").sign_for_positive_symbols(), Some(Sign::Negative));
    assert_eq!(expr("a - b").sign_for_positive_symbols(), None);
}

#[test]
fn a_disguised_rational_is_recognised() {
    let sum = expr("cos(pi/9)^2 + cos(7*pi/9)^2 + cos(13*pi/9)^2");
    assert_eq!(sum.simplified().as_rational(), Some(&Rational::new(3, 2)));
}

#[test]
fn complex_numbers_split_into_parts() {
    let parts = expr("(a + I)/(1 - I)").parts();
    assert_eq!((parts.re, parts.im), (expr("(a - 1)/2"), expr("(a + 1)/2")));
}
