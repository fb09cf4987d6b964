use serde_json::{Value, json};

use crate::{FIRST, SECOND, run, support};

fn compare(first: &str, second: &str) -> support::Run {
    let directory = tempfile::tempdir().unwrap();
    std::fs::write(directory.path().join("first.toml"), first).unwrap();
    support::run_in(directory.path(), second, &["compare", "first.toml", "-", "--format", "json"])
}

fn verdicts(first: &str, second: &str) -> Value {
    let json = compare(first, second).json();
    json!([json["equivalent"], json["same_torque"], !json["joint_masses"].is_null()])
}

/// A crossed four-bar or a parallelogram, with each link's mass, x of its centre and inertia.
fn four_bar(mode: &str, links: [[&str; 3]; 3]) -> String {
    let link = |(k, [m, x, i]): (usize, [&str; 3])| {
        format!("[links.{k}]\nmass = '{m}'\ncom = ['{x}', 0]\ninertia = '{i}'\n")
    };
    format!("[fourbar]\nl1 = 1\nl2 = 1\nl3 = 4\nd = 4\n{mode}\n")
        + &(1..).zip(links).map(link).collect::<String>()
}

#[test]
fn the_mechanisms_of_table_2_are_equivalent() {
    run("", &format!("compare {FIRST} {SECOND}"))
        .exits(0)
        .prints("are dynamically equivalent")
        .prints("drive torque");
    let nudged = support::design("de-jong-2").replace("\"33/31250\"", "\"33/31250 + 1e-40\"");
    run(&nudged, &format!("compare {FIRST} -"))
        .exits(1)
        .prints("shaking force   same")
        .prints("shaking moment  differs");
}

#[test]
fn two_balanced_designs_are_equivalent_but_need_other_torques() {
    let single = [["1", "-1/2", "3/4"], ["1/3", "-1/2", "5/4"], ["2/3", "1", "1/2"]];
    let double = [["2", "-1/2", "3/2"], ["2/3", "-1/2", "5/2"], ["4/3", "1", "1"]];
    let crossed = "mode = 'A'";
    assert_eq!(
        verdicts(&four_bar(crossed, single), &four_bar(crossed, double)),
        json!([true, false, false])
    );
    assert_eq!(verdicts(&four_bar("", single), &four_bar(crossed, double))[0], true);
    compare(&four_bar("", single), &four_bar("", double)).exits(1);
    compare(&four_bar(crossed, single), &four_bar("mode = 'B'", double))
        .exits(2)
        .says("different modes");
}

#[test]
fn inertia_moves_freely_between_links_that_turn_together() {
    let with = |mode, a, b| four_bar(mode, [["1", "0", a], ["1", "0", b], ["1", "2", "1"]]);
    assert_eq!(
        verdicts(&with("mode = 'B'", "1", "3"), &with("mode = 'B'", "2", "2")),
        json!([true, true, false])
    );
    assert_eq!(
        verdicts(&with("mode = 'A'", "1", "3"), &with("mode = 'A'", "2", "2")),
        json!([false, false, false])
    );
}

#[test]
fn the_torque_is_decided_on_several_loops() {
    let geometry = support::design("watt");
    let design = run(&geometry, "design - --require static --inertia rod=1").exits(0).stdout;
    assert_eq!(
        verdicts(&design, &design.replace("inertia = 1\n", "inertia = 2\n")),
        json!([false, false, false])
    );
    let other = run(&design, "recompose - --lightest").exits(0).stdout;
    assert_eq!(verdicts(&design, &other), json!([true, true, true]));

    // A piston does not turn, so its inertia counts for nothing.
    let piston = |inertia| {
        run(
            &support::design("slider-crank"),
            &format!("design - --require static --mass piston=1 --inertia piston={inertia}"),
        )
        .stdout
    };
    let (light, heavy) = (piston(7), piston(7).replace("inertia = 7\n", "inertia = 9\n"));
    assert_eq!(verdicts(&light, &heavy), json!([true, true, false]));
}

#[test]
fn frames_may_differ_but_geometry_may_not() {
    let first = support::design("de-jong-1");
    let turned = first
        .replace("{ A = [-1, 0.1], B = [-0.5, 1] }", "{ A = [0, 0], B = [-0.9, 0.5] }")
        .replace("[\"-49/74\", \"27/370\"]", "[\"0.1 - 27/370\", \"1 - 49/74\"]");
    assert_eq!(verdicts(&first, &turned), json!([true, true, true]));
    assert_eq!(verdicts(&turned, &first), json!([true, true, true]));
    compare(&first, &first.replace("[0.5, 0.8]", "[0.5, 0.9]")).exits(2).says("differ in geometry");
    compare(&first, &support::design("crossed-four-bar")).exits(2);
}
