//! Linkages with symbolic lengths, against the same linkages in numbers.

use counterpoise::exact::Matrix;
use counterpoise::poly::{Expr, Var};
use serde_json::Value;

use crate::support::{design, run_on};
use crate::{derived, linkage, slider};

/// The static conditions as the rows of a matrix, with a value for the symbol `L`.
fn rows(mode: &Value, unknowns: &[&String], value: &str) -> Vec<Vec<Expr>> {
    let values = [(Var::new("L"), value.parse().unwrap())];
    let row = |condition: &Value| {
        let coefficient = |unknown: &&String| condition[unknown].as_str().unwrap_or("0").parse();
        unknowns
            .iter()
            .map(|u| Expr::substitute(&coefficient(u).unwrap(), &values).unwrap())
            .collect()
    };
    mode["static"].as_array().unwrap().iter().map(row).collect()
}

/// Checks that the conditions in the symbol `L` become those of the linkage in numbers.
#[track_caller]
fn assert_specialises(file: &str, value: &str, count: usize) {
    let modes = [derived(file), derived(&file.replace('L', value))];
    let conditions = modes.iter().flat_map(|mode| mode["static"].as_array().unwrap());
    let unknowns: Vec<_> = conditions.flat_map(|c| c.as_object().unwrap().keys()).collect();
    let [general, numeric] = modes.each_ref().map(|mode| rows(mode, &unknowns, value));
    assert_eq!([general.len(), numeric.len()], [count; 2]);
    assert_eq!(Matrix::from_rows(unknowns.len(), [general, numeric].concat()).rank(), count);
}

const PARALLELOGRAMS: &str = "ground: A 0 0, D 4 0, G 7 4; a: A 0 0, B L 0; b: B 0 0, C 4 0;
    bell: D 0 0, C L 0, E 0 1; c: E 0 0, F 5 0; d: G 0 0, F 1 0";

#[test]
fn the_pose_picks_the_mode_whatever_the_lengths() {
    let parallel = linkage(PARALLELOGRAMS, "B 0.45 0.89, C 4.45 0.89, E 3.11 0.45, F 6.11 4.45");
    assert_specialises(&parallel, "1.1", 2);
    let pantograph =
        "ground: O 0 0; a: O 0 0, A L 0; b: O 0 0, B 2 0; c: A 0 0, C 2 0; d: B 0 0, C L 0";
    assert_specialises(&linkage(pantograph, "A 1 0, B 0 2, C 1 2"), "0.9", 4);
    let crossed = run_on(linkage(pantograph, "A 1 0, B 0 2, C -0.6 1.2"), &["derive", "-"]);
    crossed.prints("Static balance needs exactly 6");
    let three_cranks =
        "ground: A 0 0, B 2 0, C 4 0; a: A 0 0, D L 0; b: B 0 0, E L 0; c: C 0 0, F L 0;
        bar: D 0 0, E 2 0, F 4 0";
    assert_specialises(&linkage(three_cranks, "D 0 1, E 2 1, F 4 1"), "1.1", 2);
}

#[test]
fn without_a_pose_the_conditions_are_for_all_modes() {
    let run = run_on(linkage(PARALLELOGRAMS, ""), &["derive", "-"]);
    assert!(!run.stdout.contains("exactly 2"), "{run:?}");
    run.prints("all modes at once");
}

#[test]
fn sliders_may_have_symbolic_lengths() {
    let twin =
        "ground: A 0 0; crank: A 0 0, B 1 0; a: B 0 0, C L 0; b: B 0 0, E L 0; p: C 0 0; q: E 0 0";
    let guides = slider("p", "ground", "C", "[1, 0]") + &slider("q", "ground", "E", "[0, 1]");
    assert_specialises(&(linkage(twin, "B 0.6 0.8, C 3.5 0, E 0 3.7") + &guides), "3", 6);
    assert_eq!(derived(&(linkage(twin, "") + &guides))["static"].as_array().unwrap().len(), 6);
}

#[test]
fn rigid_triangles_may_have_symbolic_sides() {
    let plate = "ground: A 0 0, D 4 0; crank: A 0 0, B 1 0; rocker: D 0 0, C 3 0;
        a: B 0 0, C 3 0; b: B 0 0, E 0 L; c: E 1 1, C 3 1";
    for apex in ["0.54 2.91", "1.96 0.69"] {
        assert_specialises(&linkage(plate, &format!("B 0 1, C 2.5 2.6, E {apex}")), "2.1", 4);
    }
    let leg = design("jansen").replacen("[15, 0]", "[\"L\", 0]", 1);
    assert!(leg.contains("\"L\""));
    assert_eq!(derived(&leg)["static"].as_array().unwrap().len(), 8);
}

#[test]
fn the_bound_on_a_crossed_four_bar_holds_for_lengths_that_are_formulas() {
    let file = "[fourbar]\nl1 = 'a'\nl2 = 'a'\nl3 = 'a + b'\nd = 'a + b'\nmode = 'A'";
    assert_eq!(derived(file)["feasible"]["dynamic"], "a + b > sqrt(2)*a");
}

#[test]
fn the_pose_picks_the_mode_of_a_four_bar_in_symbols() {
    for (joint, name) in [("[3.53, -0.88]", "II-A"), ("[4, 1]", "II-B")] {
        let file = format!(
            "[fourbar]\nl1 = 'l'\nl2 = 'l'\nl3 = 'd'\nd = 'd'\n[pose]\nB = [0, 1]\nC = {joint}"
        );
        let modes =
            run_on(file, &["derive", "-", "--format", "json"]).exits(0).json()["modes"].take();
        assert_eq!((modes.as_array().unwrap().len(), &modes[0]["name"]), (1, &name.into()));
    }
}

#[test]
fn what_symbols_leave_open_is_not_guessed() {
    let partly = linkage(PARALLELOGRAMS, "E 3.11 0.45, F 6.11 4.45");
    run_on(partly, &["derive", "-"]).prints("all modes at once");
    let with = |length| linkage(&PARALLELOGRAMS.replacen('L', length, 1), "");
    run_on(with("sqrt((L-1)^2)+1"), &["derive", "-"]).exits(2).says("sign is not known");
    assert_eq!(derived(&with("sqrt(L^2)")), derived(&with("L")));
}
