use crate::{run, support};

fn four_bar([l1, l2, l3, d]: [&str; 4]) -> String {
    format!("[fourbar]\nl1 = '{l1}'\nl2 = '{l2}'\nl3 = '{l3}'\nd = '{d}'\n")
}

/// The design, once `verify` has found it balanced and had no impossible body to warn of.
fn verified(geometry: &str, balance: &str, flags: &str) -> String {
    let design =
        run(geometry, format!("design - --require {balance} {flags}").trim()).exits(0).stdout;
    let warnings = run(&design, &format!("verify - --require {balance}")).exits(0).stderr;
    assert!(!warnings.contains("no real body"), "{warnings}");
    design
}

/// Each link's mass, x, y and inertia.
fn bodies(geometry: &str, flags: &str) -> Vec<[f64; 4]> {
    verified(geometry, "dynamic", flags);
    let json = run(geometry, &format!("design - --format json {flags}")).json();
    let body = |link: &serde_json::Value| {
        [&link["mass"], &link["com"][0], &link["com"][1], &link["inertia"]]
            .map(|quantity| quantity["value"].as_f64().unwrap())
    };
    json["links"].as_array().unwrap().iter().map(body).collect()
}

#[test]
fn every_feasible_case_gets_a_design_that_passes_verify() {
    for lengths in [
        ["1", "1", "4", "4"],
        ["3", "1", "1", "3"],
        ["1", "2.5", "1", "2.5"],
        ["1", "1", "sqrt(3)", "sqrt(3)"],
    ] {
        assert!(verified(&four_bar(lengths), "dynamic", "").contains("mode = \"A\""));
    }
    verified(&support::design("isosceles-slider-crank"), "dynamic", "");
    for name in ["slider-crank", "five-bar", "watt", "stephenson"] {
        verified(&support::design(name), "static", "");
    }
}

#[test]
fn the_bound_on_the_ground_is_met_to_the_last_digit() {
    let crossed = |d| four_bar(["1", "1", d, d]);
    verified(&crossed("1.41421356237309504881"), "dynamic", "");
    run(&crossed("1.41421356237309504880"), "design -").exits(1).says("d > √2·l1");
    run(&crossed("sqrt(2)"), "design -").exits(1);
}

#[test]
fn numbers_are_short_in_the_files_units() {
    let geometry = four_bar(["25", "25", "90", "90"]) + "[units]\nlength = 'mm'\nmass = 'g'";
    let design = verified(&geometry, "dynamic", "");
    assert!(design.lines().skip(1).all(|line| line.len() < 20), "{design}");
}

#[test]
fn fixed_values_stay_and_bounds_hold() {
    let crossed = four_bar(["1", "1", "4", "4"]);
    let partial = format!("{crossed}[links.3]\nmass = 2\ncom = [1, 0]\n");
    let found = bodies(&partial, "--max-mass 3 --reach 0.6");
    assert_eq!(found[2][..3], [2.0, 1.0, 0.0]);
    assert!(found[..2].iter().all(|[mass, x, y, _]| *mass <= 3.0 && x.hypot(*y) <= 0.6));
    let found = bodies(&crossed, "--inertia 1=0.75 --inertia 2=1.25 --inertia 3=0.5");
    assert_eq!(found.iter().map(|body| body[3]).collect::<Vec<_>>(), [0.75, 1.25, 0.5]);
    assert!(
        bodies(&crossed, "--mass 3=1 --total-mass 1.25").iter().map(|body| body[0]).sum::<f64>()
            <= 1.25
    );
}

#[test]
fn a_no_comes_with_its_reason_and_a_remedy() {
    let no = run(&support::design("crank-rocker"), "design -")
        .exits(1)
        .says("must be 0")
        .says("--require static");
    assert_eq!(no.says("l2 = l1, l3 = d").stdout, "");
    let (crossed, tight) =
        (four_bar(["1", "1", "4", "4"]), "--mass 3=1 --com 3=2,0 --max-mass 1 --reach");
    verified(&crossed, "static", &format!("{tight} 0.5"));
    run(&crossed, &format!("design - --require static {tight} 0.49"))
        .exits(1)
        .says("the reach of link");
}

#[test]
fn a_complete_design_is_kept_if_it_serves_and_otherwise_replaced() {
    let balanced = support::design("crossed-four-bar");
    assert!(verified(&balanced, "dynamic", "").ends_with(&balanced));
    assert!(
        bodies(&support::design("crossed-four-bar"), "--max-mass 0.5 --fresh")
            .iter()
            .all(|body| body[0] <= 0.5)
    );
    run(&support::design("crossed-four-bar"), "design - --max-mass 0.5")
        .exits(0)
        .says("chosen afresh");
    let unbalanced = support::design("de-jong-1");
    run(&unbalanced, "design - --require static").exits(0).says("chosen afresh");
    run(&unbalanced, "design - --require static --keep").exits(1);
}

#[test]
fn no_flag_is_passed_over_in_silence() {
    let crossed = four_bar(["1", "1", "4", "4"]);
    for flags in ["--mass 3=1 --mass 3=2", "--reach 1 --reach 2", "--com 3=1,0 --com 3=2,0"] {
        run(&crossed, &format!("design - {flags}")).exits(2).says("contradicts");
    }
    run(&crossed, "design - --mass 3=20 --max-mass 15").exits(0).says("beyond the greatest mass");
    assert_eq!(run(&crossed, "design - --mass 3=1 --max-mass 15").exits(0).stderr, "");
    run(&crossed, "design - --mass 3=-1").exits(2).says("negative");
    run(&four_bar(["a", "b", "c", "e"]), "design -").exits(1).says("general values");
}
