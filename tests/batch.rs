//! `verify --batch`, against the library's verdicts for each design's own geometry.

#![cfg(feature = "cli")]

mod support;

use counterpoise::balance::{Balance, Mode, Verdict, derive};
use counterpoise::exact::{Rational, Zero};
use counterpoise::inertia::PlanarInertia;
use counterpoise::linkage::FourBar;
use counterpoise::poly::Expr;
use itertools::Itertools;
use serde_json::{Value, json};
use support::{Run, run, run_on};

const HEADER: &str = "l1,l2,l3,d,mode,m1,x1,y1,I1,m2,x2,y2,I2,m3,x3,y3,I3";
const MASSES: &str = "2,-0.25,0,0.375,2,-0.25,0,0.375,1,2,0,3";

fn batch(input: &str, flags: &[&str]) -> Run {
    run_on(input, &[&["verify", "--batch", "-"], flags].concat())
}

fn lines(run: &Run) -> Vec<Value> {
    run.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// Random bodies, changed to meet all conditions of a mode but perhaps one.
fn design(mode: &Mode, balance: Balance, random: &mut fastrand::Rng) -> Vec<PlanarInertia<Expr>> {
    let size = if random.bool() { 1000 } else { i64::MAX };
    let mut number = || Expr::from(Rational::new(random.i64(1..size), random.i64(1..size)));
    let bodies = |parameters: &[Expr]| {
        parameters.as_chunks().0.iter().cloned().map(PlanarInertia::from_parameters).collect_vec()
    };
    let mut parameters = (0..12).map(|_| number()).collect_vec();
    let conditions = mode.conditions(balance);
    let skipped = random.usize(..2 * conditions.len());
    for (_, condition) in conditions.iter().enumerate().filter(|(k, _)| *k != skipped) {
        let subject = condition.terms().next().unwrap().0;
        let place = conditions.unknowns().iter().position(|name| name == subject).unwrap();
        let residual = condition.residual(&bodies(&parameters));
        parameters[place] -= residual;
    }
    bodies(&parameters)
}

#[test]
fn every_form_of_input_gets_the_verdicts_of_its_own_geometry() {
    let mut random = fastrand::Rng::with_seed(1);
    let per_link = |names: &str| (1..=3).map(|k| names.replace('#', &k.to_string())).join(",");
    let mut inputs = ["m#,x#,y#,I#", "m_#,qx_#,qy_#,J_#"]
        .map(|names| format!("l1,l2,l3,d,{}\n", per_link(names)));
    let (mut objects, mut expected) = (String::new(), Vec::new());
    for lengths in
        [[2, 3, 4, 6], [2, 3, 4, 5], [2, 2, 5, 5], [5, 2, 2, 5], [3, 7, 3, 7], [3, 3, 3, 3]]
    {
        let [l1, l2, l3, d] = lengths;
        let modes = derive(&FourBar::new(l1, l2, l3, d).builder().build().unwrap()).unwrap();
        for (mode, balance, _) in itertools::iproduct!(&modes, Balance::BOTH, 0..6) {
            let bodies = design(mode, balance, &mut random);
            if bodies.iter().any(|body| body.mass().is_zero()) {
                continue;
            }
            let central = |body: &PlanarInertia<Expr>| {
                let centre = body.centre().unwrap();
                [body.mass().clone(), centre.re, centre.im, body.inertia_about_centre().unwrap()]
                    .map(|x| x.to_string())
            };
            inputs[0] +=
                &format!("{l1},{l2},{l3},{d},{}\n", bodies.iter().flat_map(central).join(","));
            inputs[1] += &format!(
                "{l1},{l2},{l3},{d},{}\n",
                bodies.iter().flat_map(PlanarInertia::parameters).join(",")
            );
            let links =
                bodies.iter().map(central).zip(1..).map(|([mass, x, y, inertia], k): (_, u8)| {
                    (k.to_string(), json!({ "mass": mass, "com": [x, y], "inertia": inertia }))
                });
            let links: serde_json::Map<_, _> = links.collect();
            objects += &format!(
                "{}\n",
                json!({ "fourbar": { "l1": l1, "l2": l2, "l3": l3, "d": d }, "links": links })
            );
            let verdicts = modes.iter().map(|mode| {
                let verdict = Verdict::new(mode.clone(), &bodies);
                let [first, second] = Balance::BOTH.map(|kind| verdict.is_balanced(kind));
                json!({ "name": mode.name(), "static": first, "dynamic": second })
            });
            let physical = bodies.iter().all(|body| body.is_physical().unwrap());
            expected.push(json!([verdicts.collect_vec(), physical]));
        }
    }
    for input in inputs.iter().chain([&objects]) {
        let found = lines(&batch(input, &["--format", "json"]).exits(1));
        assert_eq!(
            found.iter().map(|line| json!([line["modes"], line["physical"]])).collect_vec(),
            expected
        );
    }
}

#[test]
fn a_bad_row_gets_its_own_line_and_the_rest_go_on() {
    let rows = [
        "1,1,4,4,A",
        "1,1,4,9,",
        "1,0,4,4,",
        "1,1,4,4,C",
        "1,1,4,four,",
        "1,1,4,4,A,7",
        "sqrt(1),100 cm,4,4,ii-a",
    ];
    let input = format!("{HEADER}\n{}", rows.map(|row| format!("{row},{MASSES}\n")).concat());
    let found = lines(
        &batch(&input, &["--format", "json"]).exits(2).says("2 dynamically balanced, 5 in error"),
    );
    let faults = ["", "cannot be assembled", "l2", "no mode `C`", "`four`", "18 cells", ""];
    for ((line, fault), number) in found.iter().zip_eq(faults).zip(2..) {
        assert_eq!(line["line"], number);
        assert!(
            line["error"]
                .as_str()
                .map_or(line["balanced"] == true && fault.is_empty(), |error| error
                    .contains(fault)),
            "{line}"
        );
    }
    for format in ["text", "csv"] {
        assert_eq!(
            batch(&input, &["--format", format]).stdout.lines().count(),
            7 + usize::from(format == "csv")
        );
    }
}

#[test]
fn any_linkage_can_be_a_line_of_json() {
    let wheel = |x: &str| {
        let wheel = json!({ "points": { "A": [0, 0] }, "mass": "m", "com": [x, 0], "inertia": 1 });
        json!({ "name": "=wheel", "links": { "ground": { "points": { "A": [0, 0] } }, "wheel": wheel } })
    };
    let input = format!("not json\n{}\n\n{}\n{{\n", wheel("0"), wheel("sqrt(2)"));
    let found = lines(&batch(&input, &["--format", "json", "--require", "static"]).exits(2));
    let summary =
        found.iter().map(|line| json!([line["line"], line["balanced"], line["error"].is_string()]));
    assert_eq!(
        json!(summary.collect_vec()),
        json!([[1, null, true], [2, true, false], [4, false, false], [5, null, true]])
    );
    batch(&input, &["--format", "csv"]).prints("2,'=wheel,false,");
}

#[test]
fn many_lots_come_out_in_order() {
    let row =
        |k: usize| format!("1,1,4,4,{},{MASSES}\n", if k.is_multiple_of(7) { "B" } else { "A" });
    let input = format!("{HEADER}\n{}", (2..5000).map(row).join(""));
    let output = batch(&input, &["--format", "csv"]).exits(1).stdout;
    for (line, k) in output.lines().skip(1).zip_eq(2..5000usize) {
        assert!(line.starts_with(&format!("{k},,{},", !k.is_multiple_of(7))), "{line}");
    }
}

#[test]
fn units_and_decimal_commas_are_read() {
    let header = HEADER.replace("l1", "L1 (mm)").replace(',', ";");
    let input = format!("{header}\n1000;1;4;4;A;{}\n", MASSES.replace(',', ";").replace('.', ","));
    batch(&input, &[]).exits(0).prints("line 2: balanced; mode II-A: static yes, dynamic yes\n");
}

#[test]
fn static_balance_needs_no_inertias() {
    let input = "l1,l2,l3,d,m1,x1,y1,m2,x2,y2,m3,x3,y3\n1,3,4,5,2,-0.25,0,3,-0.5,0,1,2,0\n";
    batch(input, &["--require", "static"]).exits(0).prints("static yes, dynamic unknown");
    batch(input, &[]).exits(2).says("`I1`");
}

#[test]
fn a_tolerance_gives_approximate_verdicts() {
    let input = format!("{HEADER}\n1.00001,1,4,4,A,{MASSES}\n");
    batch(&input, &["--tolerance", "1e-3"]).exits(0).prints("balanced (approximate)");
    batch(&input, &[]).exits(2).prints("no mode `A`");
}

#[test]
fn the_example_runs_and_an_empty_batch_is_no_success() {
    run(&["verify", "--batch", "examples/designs/four-bars.csv"])
        .exits(1)
        .says("4 designs: 1 dynamically balanced, 3 not");
    assert_eq!(batch("", &[]).exits(2).says("no designs").stdout, "");
    batch("[\n{}\n]", &[]).exits(2).says("one JSON object on each line");
}

#[test]
fn an_open_quote_costs_only_its_own_row() {
    let rows = include_str!("../examples/designs/four-bars.csv");
    let last = rows.lines().last().unwrap();
    let run = batch(&format!("{rows}\"{last}\n{last}\n{last}\n"), &[]).exits(2);
    run.prints("quotes are not closed").says("7 designs").says("1 in error");
}

#[test]
fn shards_share_out_the_very_lines_of_the_whole() {
    let units = "mm,mm,mm,mm,,g,mm,mm,kg*mm^2,g,mm,mm,kg*mm^2,g,mm,mm,kg*mm^2";
    let row = |k| match k % 4 {
        3 => "1,2".to_owned(),
        off => format!("100,100,400,400,A,2000,-25,0,3750,2000,-25,0,3750,1000,20{off},0,30000\n"),
    };
    let table = format!("Trials\n{HEADER}\n{units}\n{}", (0..11).map(row).join("\n"));
    let objects = include_str!("released/saved/designs.jsonl").repeat(3);
    for input in [table, objects] {
        let whole = lines(&batch(&input, &["--format", "json"]));
        assert_eq!(whole[0]["balanced"], true);
        for (k, n) in [(1, 3), (2, 3), (3, 3), (1, 4), (12, 12)] {
            let shard = batch(&input, &["--format", "json", "--shard", &format!("{k}/{n}")]);
            let share = whole.iter().skip(k - 1).step_by(n).cloned().collect_vec();
            let own = |line: &Value| line["balanced"].as_bool().map_or(2, |yes| i32::from(!yes));
            let status = share.iter().map(own).max().unwrap_or(0);
            assert_eq!((lines(&shard), shard.status), (share, status), "{k}/{n}");
        }
    }
}

#[test]
fn every_shard_says_where_the_input_ends_early() {
    let input = format!("{}\0\n", include_str!("released/saved/designs.jsonl"));
    for shard in ["1/2", "2/2"] {
        batch(&input, &["--shard", shard]).exits(2).prints("not text");
    }
    for shard in ["0/2", "3/2", "1/0", "2", "a/b"] {
        batch("", &["--shard", shard]).exits(2).says("K/N");
    }
}

#[test]
fn a_dash_in_the_row_of_units_means_none() {
    for dashes in ["-,-,-,-,,-,-,-,,-,-,-,,-,-,-,", "[-],[-],–,—,-,,,,,,,,,,,,"] {
        batch(&format!("{HEADER}\n{dashes}\n1,1,4,4,A,{MASSES}"), &[]).exits(0).says("1 design:");
    }
}
