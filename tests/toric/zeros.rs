//! Zeros in disguise, and values of which nothing can be told.

use counterpoise::exact::{Field, Matrix, Zero, Zeroness};
use counterpoise::poly::{Expr, decided};

use crate::support::{run, run_on};

/// Each is zero wherever it is defined.
const ZEROS: [&str; 9] = [
    "cos(1/(1+pi)+pi) + cos(1/(1+pi))",
    "cos(1/(1+t)+pi/3) + cos(1/(1+t)-pi/3) - cos(1/(1+t))",
    "sin(2*cos(pi/8)) - sin(sqrt(2+sqrt(2)))",
    "sin(2*pi*(cos(pi/7) - cos(2*pi/7) + cos(3*pi/7)))",
    "sin(3*a) - 3*sin(a) + 4*sin(a)^3",
    "sqrt(a^4) - a^2",
    "sqrt(a*b) - sqrt(a)*sqrt(b)",
    "sqrt(a + 2*sqrt(a) + 1) - sqrt(a) - 1",
    "cos(pi/5)*pi^50/10^321 - (1+sqrt(5))/4*pi^50/10^321",
];
/// Each is zero for some positive symbols, and not for others.
const UNKNOWN: [&str; 3] =
    ["sqrt((a-b)^2) - a + b", "sqrt((a-b)^2) + a - b", "sqrt(1 - cos(a)^2) - sin(a)"];

fn expr(text: &str) -> Expr {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn wheel(mass: &str, x: &str) -> String {
    let pin = "points = { A = [0, 0] }";
    format!(
        "[links.ground]\n{pin}\n[links.w]\n{pin}\nmass = '{mass}'\ncom = ['{x}', 0]\ninertia = 1"
    )
}

fn four_bar(l1: &str, l2: &str) -> String {
    format!("[fourbar]\nl1 = '{l1}'\nl2 = '{l2}'\nl3 = 4\nd = 4")
}

#[test]
fn each_value_is_zero_or_not_or_unknown() {
    for text in ZEROS {
        assert_eq!(expr(text).zeroness(), Zeroness::Zero, "{text}");
        assert_eq!(expr(&format!("{text} + 1e-400")).zeroness(), Zeroness::NotZero, "{text}");
    }
    for text in UNKNOWN.into_iter().chain(["sqrt(a^2) - a"]) {
        assert_eq!(expr(text).zeroness(), Zeroness::Unknown, "{text}");
    }
    for text in ["sqrt(a - b) - a", "sqrt(a - 9)*sqrt(b - a) + 1", "cos(1e-2000) - 1"] {
        assert_eq!(expr(text).zeroness(), Zeroness::NotZero, "{text}");
    }
}

#[test]
fn no_scale_lets_a_zero_through_the_floats() {
    for power in (-340..=340).step_by(17) {
        for scale in ["pi^50", "pi^-50", "pi^640", "pi^-640"] {
            let scale = format!("{scale}*1e{power}");
            let text = format!("cos(pi/5)*{scale} - (1 + sqrt(5))/4*{scale}");
            assert!(expr(&text).is_zero(), "{text}");
        }
    }
}

#[test]
fn a_guess_about_an_unknown_value_is_reported() {
    let (value, one) = (expr(UNKNOWN[0]), Expr::from(1));
    assert!(decided(|| value.is_zero()).is_err());
    assert!(decided(|| &value + &one == one).is_err());
    assert!(decided(|| &one / &value).is_err());
    assert!(decided(|| Matrix::from_rows(1, [vec![value.clone()]]).kernel()).is_err());
    assert_eq!(decided(|| (&value - &value).is_zero()), Ok(true));
    assert_eq!(decided(|| decided(|| value.is_zero()).is_err()), Ok(true));
}

#[test]
fn a_verdict_rests_only_on_what_is_proved() {
    let verify = |file| run_on(file, &["verify", "-", "--require", "static"]);
    for text in ZEROS.into_iter().chain(["sqrt(a^2) - a", "sqrt((a+b)^2) - a - b"]) {
        verify(wheel("1", text)).exits(0);
    }
    for text in UNKNOWN {
        verify(wheel("1", text)).exits(3).says("cannot be decided");
        verify(wheel(text, "1")).exits(3);
        verify(wheel("1", &format!("1/({text})"))).exits(3);
    }
    verify(wheel("1", &format!("1/({})", ZEROS[0]))).exits(2).says("division by zero");
    verify(wheel("1", "sqrt(a - b)")).exits(1);
}

#[test]
fn a_case_rests_only_on_what_is_proved() {
    for text in [ZEROS[0], ZEROS[2], ZEROS[6]] {
        run_on(four_bar("1", &format!("1 + {text}")), &["derive", "-"]).exits(0).prints("case II ");
    }
    run_on(four_bar("sin(a)", "sqrt(1 - cos(a)^2)"), &["derive", "-"]).exits(3);
}

#[test]
fn opposite_parts_of_a_rotor_cancel_however_their_angles_are_spelt() {
    let part = |angle| format!("[[rotor.parts]]\nmass = 1\nr = 1\nangle = '{angle} rad'\n");
    let rotor = ["[rotor]\n", &part("1/(1+pi)"), &part("(1/(1+pi)+pi)")].concat();
    run_on(rotor, &["rotor", "-", "--speed", "12 rad/s", "--require", "dynamic"]).exits(0);
}

#[test]
fn a_term_that_only_seems_to_be_there_is_no_term() {
    let seeming = "2*cos(pi/8)*x + y - sqrt(2+sqrt(2))*x";
    assert_eq!(run(&["poly", "expand", seeming]).exits(0).stdout, "y\n");
    let doubtful = "(sqrt(a^2) - a)*x^2 + y + 1";
    run(&["poly", "newton", doubtful]).exits(3).says("cannot be decided");
    run(&["poly", "factor", doubtful, "--positive", "--vars", "x,y"]).exits(0).prints("y + 1");
}
