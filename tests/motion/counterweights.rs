use crate::support::{design, run_on};
use crate::{CRANK_ROCKER, count_tags};

fn written(input: &str, flags: &[&str]) -> String {
    run_on(input, &[&["counterweights", "-", "--samples", "24", "--write", "-"], flags].concat())
        .exits(0)
        .stdout
}

#[test]
fn gives_mass_times_radius_and_angle() {
    let result =
        run_on(CRANK_ROCKER, &["counterweights", "-", "--radius", "2=60", "--format", "json"]);
    let result = result.exits(0).json();
    let [crank, rocker] = [0, 1].map(|k| &result["counterweights"][k]);
    assert_eq!([&crank["link"], &rocker["link"]], ["1", "2"]);
    assert_eq!([&crank["mass_radius"]["exact"], &crank["angle_deg"]["exact"]], ["21/5000", "180"]);
    assert_eq!([&crank["radius_is_assumed"], &rocker["radius_is_assumed"]], [true, false]);
    assert_eq!(rocker["mass"]["exact"], "7/25");
    assert!(
        result["after"]["moment"]["rms"]["value"].as_f64()
            > result["before"]["moment"]["rms"]["value"].as_f64()
    );
}

#[test]
fn the_written_design_is_exactly_balanced() {
    let optimal = ["--optimize", "--keep-static", "--total-mass", "5 kg", "--reach", "0.1 m"];
    let cases: [(String, &[&str]); 6] = [
        (CRANK_ROCKER.into(), &["--links", "2,3"]),
        (CRANK_ROCKER.into(), &optimal),
        (design("driven-watt"), &optimal),
        (design("driven-watt"), &[]),
        (design("driven-quick-return"), &["--radius", "sqrt(2)/10"]),
        (design("de-jong-1"), &[]),
    ];
    for (input, flags) in cases {
        run_on(&input, &["verify", "-", "--require", "static"]).exits(1);
        let balanced = written(&input, flags);
        run_on(&balanced, &["verify", "-", "--require", "static"]).exits(0);
        run_on(&balanced, &["counterweights", "-", "--samples", "1"])
            .exits(0)
            .prints("needs no counterweight");
    }
}

#[test]
fn with_neither_pose_nor_mode_every_mode_is_balanced() {
    let body = "mass = 1\ncom = [0.3, 0.1]\ninertia = 1";
    let input = format!(
        "[fourbar]\nl1 = 1\nl2 = 1\nl3 = 1\nd = 1\n[links.1]\n{body}\n[links.2]\n{body}\n[links.3]\n{body}"
    );
    run_on(written(&input, &[]), &["verify", "-", "--require", "static"]).exits(0);
}

#[test]
fn masses_and_centres_are_enough() {
    let input: String = CRANK_ROCKER
        .lines()
        .filter(|line| !line.starts_with("inertia"))
        .map(|line| format!("{line}\n"))
        .collect();
    run_on(&input, &["counterweights", "-"]).exits(0).prints("4200 g·mm").says("not compared");
    run_on(&input, &["counterweights", "-", "--write", "-"]).exits(2).says("no `inertia`");
}

#[test]
fn an_optimum_reports_its_gap_and_its_picture() {
    let optimise = ["counterweights", "-", "--optimize", "--samples", "24", "--format"];
    let run = |format| run_on(CRANK_ROCKER, &[&optimise[..], &[format]].concat()).exits(0);
    run("text").prints("duality gap").prints("moving mass");
    assert!(run("json").json()["optimum"]["duality_gap"]["value"].as_f64().unwrap() < 1e-5);
    assert_eq!(count_tags(&run("svg").prints("counterweight").prints("after").stdout, "svg"), 1);
}

#[test]
fn faults_name_their_remedy() {
    let run = |input: &str, flags: &[&str]| {
        run_on(input, &[&["counterweights", "-", "--samples", "12"], flags].concat())
    };
    run(CRANK_ROCKER, &["--links", "1"]).exits(1).says("those on `1` and `2` can");
    run(CRANK_ROCKER, &["--optimize", "--keep-static", "--total-mass", "10"])
        .exits(1)
        .says("static balance needs ≈");
    run(CRANK_ROCKER, &["--optimize", "--keep-static", "--reach", "1"])
        .exits(1)
        .says("whatever their mass");
    run(CRANK_ROCKER, &["--radius", "0"]).exits(2).says("above zero");
    run(&design("driven-watt"), &["--optimize"]).exits(2).says("need a `total_mass`");
    run(&CRANK_ROCKER.replace("reach =", "raech ="), &[]).exits(2).says("`reach`");
    run(&CRANK_ROCKER.replace("mass = 60", "mass = 'm'"), &[]).exits(2).says("as numbers");
}

/// A parallelogram at a steady speed needs no torque, with or without weights.
#[test]
fn rounding_error_is_neither_optimised_nor_shown() {
    let masses =
        ["1", "2", "3"].map(|k| format!("[links.{k}]\nmass = 1\ncom = [0.5, 0]\ninertia = 1\n"));
    let file = format!("[fourbar]\nl1 = 1\nl2 = 1\nl3 = 3\nd = 3\nmode = 'B'\n{}", masses.concat());
    let flags =
        ["counterweights", "-", "--speed", "9", "--optimize", "--total-mass", "50", "--reach", "2"];
    let result = run_on(&file, &[&flags[..], &["--format", "json"]].concat()).exits(0).json();
    let number = |quantity: &serde_json::Value| quantity["value"].as_f64().unwrap();
    assert!(number(&result["optimum"]["objective"]) < 1e-4, "{result}");
    assert!(number(&result["after"]["mass"]) < 10.0, "{result}");
    let summary = run_on(&file, &["shake", "-", "--speed", "9"]).exits(0).stdout;
    assert!(summary.lines().any(|line| line.starts_with("drive") && line.contains("≈ 0 N·m")));

    let weights = run_on(&file, &["counterweights", "-", "--format", "json"]).exits(0).json();
    let disc = &weights["counterweights"][0];
    assert!(number(&disc["thickness"]) < 0.51 * number(&disc["diameter"]), "{disc}");
}

/// With static balance kept, the optimum is 0, where the cones of all samples meet in their tips.
#[test]
fn an_optimum_of_zero_is_found() {
    let links = [("a", "O", "A", 1), ("b", "O", "B", 2), ("c", "A", "C", 2), ("d", "B", "C", 1)];
    let links = links.map(|(name, from, to, length)| {
        let mass = "mass = 1\ncom = [0.5, 0.1]\ninertia = 0.1";
        format!("[links.{name}]\npoints = {{ {from} = [0, 0], {to} = [{length}, 0] }}\n{mass}\n")
    });
    let pantograph = "[links.ground]\npoints = { O = [0, 0] }\n[pose]\nA = [1, 0]\nB = [0, 2]\nC = [1, 2]\n\
        [[drives]]\nlink = 'a'\nspeed = 3\n[[drives]]\nlink = 'b'\nspeed = 3\n";
    let flags = "counterweights - --optimize --total-mass 50 --reach 2 --measure peak --keep-static --format json";
    let result =
        run_on(links.concat() + pantograph, &flags.split(' ').collect::<Vec<_>>()).exits(0);
    assert!(result.json()["optimum"]["objective"]["value"].as_f64().unwrap() < 1e-4, "{result:?}");
}

#[test]
fn an_unused_radius_is_noted() {
    run_on(CRANK_ROCKER, &["counterweights", "-", "--radius", "3=10"])
        .exits(0)
        .says("link `3` gets no weight");
}
