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

#[test]
fn a_link_that_its_joints_do_not_orient_is_matched_by_its_other_points() {
    let pendulum = |tip: &str, com: &str| {
        format!(
            "[links.ground]\npoints = {{ A = [0, 0] }}\n[links.arm]\n\
             points = {{ A = [0, 0], B = {tip} }}\nmass = 1\ncom = {com}\ninertia = 1"
        )
    };
    let first = pendulum("[2, 0]", "[1, 0]");
    compare(&first, &pendulum("[0, 2]", "[0, 1]")).exits(0);
    compare(&first, &pendulum("[0, 2]", "[1, 0]")).exits(0);
    compare(&first, &pendulum("[0, 2]", "[0, 1.5]")).exits(1);
    compare(&first, &pendulum("[2, 0]", "[0, 1]")).exits(1);
}

#[test]
fn modes_are_compared_whatever_the_frames_and_the_order_of_links() {
    let body = "mass = 1\ncom = [0, 0]\ninertia = 1";
    let first = four_bar("mode = 'A'", [["1", "0", "1"]; 3]);
    let second = |c: &str| {
        format!(
            "[links.3]\npoints = {{ C = [0, 4], B = [0, 0] }}\n{body}\n\
             [links.2]\npoints = {{ D = [0, 0], C = [-1, 0] }}\n{body}\n\
             [links.1]\npoints = {{ A = [0, 0], B = [0.6, 0.8] }}\n{body}\n\
             [links.ground]\npoints = {{ A = [0, 0], D = [4, 0] }}\n[pose]\nB = [0, 1]\nC = {c}"
        )
    };
    compare(&first, &second("[3.5, -0.9]")).exits(0);
    compare(&first, &second("[4, 1]")).exits(2).says("different modes");
}

#[test]
fn a_difference_must_be_proved_not_to_be_zero() {
    let with =
        |inertia| four_bar("mode = 'A'", [["1", "0", inertia], ["1", "0", "1"], ["1", "2", "1"]]);
    for (first, second) in [
        ("cos(pi/9)", "cos(2*pi/9) + cos(4*pi/9)"),
        ("a + 1", "sqrt(a^2 + 2*a + 1)"),
        ("sqrt(3 + 2*sqrt(2))", "1 + sqrt(2)"),
    ] {
        compare(&with(first), &with(second)).exits(0);
    }
    compare(&with("sqrt((a - 1)^2)"), &with("a - 1")).exits(3);
    compare(&with("cos(pi/9)"), &with("cos(pi/9) + 1e-300")).exits(1);
}
