use itertools::Itertools;

use super::*;
use crate::exact::{Field, Zero};
use crate::linkage::FourBar;
use crate::poly::Var;

fn expr(text: &str) -> Expr {
    text.parse().unwrap()
}

/// Decides linear forms in the unknowns of a four-bar, and checks the witness of a numeric verdict.
fn decide(lengths: [&str; 4], forms: &[&str], values: &[(&str, &str)]) -> Feasibility {
    let values = values.iter().map(|(name, value)| (Var::new(name), expr(value))).collect_vec();
    let value = |text: &str| expr(text).substitute(&values).unwrap();
    let [l1, l2, l3, d] = lengths.map(value);
    let linkage = FourBar::new(l1, l2, l3, d).builder().build().unwrap();
    let unknowns = linkage.unknowns();
    let row = |form: &&str| unknowns.iter().map(|u| value(form).derivative(&Var::new(u))).collect();
    let conditions = Conditions::solve(&linkage, forms.iter().map(row));
    let verdict = feasibility(&linkage, &conditions);
    match &verdict {
        Feasibility::Feasible(design) => {
            assert!(design.iter().all(|body| body.is_physical() == Some(true)));
            assert!(conditions.iter().all(|condition| condition.residual(design).is_zero()));
        }
        Feasibility::Infeasible(obstruction) => {
            assert!(conditions.imply(obstruction.coefficients()))
        }
        _ => {}
    }
    verdict
}

/// Equations (27) and (28) of Moore, Schicho and Gosselin.
const CROSSED: [&str; 7] = [
    "qx_1 - l*qx_3/d + l*m_3",
    "qx_2 + l*qx_3/d",
    "qy_1",
    "qy_2",
    "qy_3",
    "J_1 - (d^2 + l^2)*qx_3/d + J_3 + l^2*m_3",
    "J_2 - (d^2 - l^2)*qx_3/d + J_3",
];

#[test]
fn the_bound_on_the_crossed_four_bar_is_found_and_is_strict() {
    let Feasibility::Conditional(bound) = decide(["l", "l", "d", "d"], &CROSSED, &[]) else {
        panic!()
    };
    assert_eq!(bound.to_string(), "d > sqrt(2)*l");
    for (d, feasible) in [
        ("4", true),
        ("1.41421356237309504881", true),
        ("sqrt(2) + 1e-60", true),
        ("sqrt(2)", false),
        ("1.41421356237309504880", false),
        ("1.2", false),
        ("1/2", false),
    ] {
        for scale in ["1", "1e-6"] {
            let d = format!("({d})*{scale}");
            let verdict = decide(["l", "l", "d", "d"], &CROSSED, &[("l", scale), ("d", &d)]);
            assert_eq!(verdict.as_bool(), Some(feasible), "d = {d}");
            let values = [(Var::new("l"), expr(scale)), (Var::new("d"), expr(&d))];
            assert_eq!(bound.contains(&values), Some(feasible));
        }
    }
}

#[test]
fn static_balance_is_possible_for_all_lengths() {
    let forms =
        ["qx_1 - a*(qx_3/c - m_3)", "qy_1 - a*qy_3/c", "qx_2 + b*qx_3/c", "qy_2 + b*qy_3/c"];
    assert!(matches!(decide(["a", "b", "c", "d"], &forms, &[]), Feasibility::Generally));
}

#[test]
fn a_never_comes_with_its_reason() {
    let forms = ["qx_2 + b*qx_3/c", "qy_3", "J_3 - c*qx_3", "J_2 - b*qx_2"];
    let Feasibility::Infeasible(reason) = decide(["a", "b", "c", "d"], &forms, &[]) else {
        panic!()
    };
    assert_eq!(reason.formula().to_expr().unwrap(), expr("c^2*J_2 + b^2*J_3"));
    assert_eq!(
        reason.meaning(),
        "a weighted sum of the inertia of link 2 about D and the inertia of link 3 about B"
    );
}

/// Random spaces of conditions that hide a known obstruction or a known design.
#[test]
fn planted_witnesses_are_found() {
    let mut rng = fastrand::Rng::with_seed(3);
    for trial in 0..40 {
        let mut random_form = || {
            let terms = (1..=3).cartesian_product(["m", "qx", "qy", "J"]);
            terms.map(|(link, name)| format!("({})*{name}_{link}", rng.i32(-3..=3))).join(" + ")
        };
        let mut forms = (0..2 + trial % 4).map(|_| random_form()).collect_vec();
        let feasible = trial % 2 == 0;
        if feasible {
            let design = [("m", 1), ("qx", 3), ("qy", 0), ("J", 10)];
            let design = (1..=3)
                .cartesian_product(design)
                .map(|(k, (u, x))| (Var::new(&format!("{u}_{k}")), x.into()));
            let design = design.collect_vec();
            forms
                .iter_mut()
                .for_each(|f| *f = format!("{f} - ({})*m_1", expr(f).substitute(&design).unwrap()));
        } else {
            let about = |k: i32| format!("J_{k} - 2*{k}*qx_{k} + {}*m_{k}", k * k + trial % 3 % 2);
            forms.push(format!("{} + {}", (1..=3).map(about).join(" + "), forms[0]));
        }
        let verdict =
            decide(["1", "2", "3", "3"], &forms.iter().map(String::as_str).collect_vec(), &[]);
        assert_eq!(verdict.as_bool(), Some(feasible), "{forms:?}");
        if let Feasibility::Infeasible(reason) = verdict {
            let mut parts = reason.coefficients().as_chunks().0.iter();
            let four = Expr::from(4);
            assert!(parts.all(|[a, x, y, c]| !(&four * a * c - x * x - y * y).is_negative()));
        }
    }
}
