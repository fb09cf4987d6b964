//! The study `rotor` as a library user has it, and the balanced file.

use std::fs;

use counterpoise::exact::Budget;
use counterpoise::input::{Dialect, RotorFile, RotorSettings, Setting, Source};
use counterpoise::render::{Format, Render};
use counterpoise::study::{
    self, Answer, CorrectionAction, Kind, RotorGoal, RotorRequest, SweepRange,
};

use crate::support::{design, run_in};
use crate::{expr, rotor};

const LIST: &str = "name,mass,r,angle (deg),z\nbolt,2,0.5,30,0.1\nnut,1,0.2,200,0.3\n";

fn si(text: &str) -> Setting {
    expr(text).into()
}

#[test]
fn values_in_si_give_what_the_flags_give_in_every_format() {
    let mut settings = RotorSettings::default();
    (settings.speed, settings.acceleration) = (Some(si("10*pi")), Some(si("2")));
    (settings.gravity, settings.position) = (vec![si("9.81")], Some(si("pi/6")));
    (settings.bearings, settings.planes) = (vec![si("-1"), si("1")], vec![si("0"), si("0.4")]);
    settings.correction_radius = vec![si("1/4")];
    (settings.holes, settings.remove) = (["0", "2*pi/3", "4*pi/3"].map(si).into(), Some(true));
    (settings.grade, settings.mass, settings.com) =
        (Some(si("2.5")), Some(si("80")), Some(si("0.2")));
    settings.tolerance = vec![("r".into(), si("1e-4"))];
    let file =
        RotorFile::read_with(&Source::new("-", LIST), &settings, Dialect::default()).unwrap();
    let mut request = RotorRequest::default();
    request.require = Some(RotorGoal::Grade);
    request.sweep = vec![SweepRange::new("nut.angle", si("0"), si("pi"))];
    let found = study::rotor(&file, &request, &Budget::default()).unwrap();
    assert_eq!(found.answer(), Answer::No);
    assert_eq!(found.corrections[1].action, CorrectionAction::Remove);

    let flags = "--speed 300rpm --acceleration 2 --gravity 9.81 --position 30deg --bearings -1,1 \
        --planes 0,400mm --radius 0.25 --holes 3 --remove --grade 2.5 --mass 80 --com 0.2 \
        --tolerance r=0.1mm --require grade --sweep nut.angle=0:180deg --format";
    for format in [Format::Json, Format::Text, Format::Csv, Format::Svg] {
        let line = format!("{flags} {format}");
        let printed = rotor(LIST, &line.split(' ').collect::<Vec<_>>()).exits(1).stdout;
        assert_eq!(found.render(format).unwrap(), printed, "{format}");
    }
}

#[test]
fn corrections_are_exact_values_and_a_cancelled_study_is_undecided() {
    let text = "[rotor]\nspeed = 1\nplanes = [0, 1]\nparts = [{ mass = 'm', r = 2, z = 0.25 }]";
    let file = RotorFile::read(&Source::new("-", text)).unwrap();
    let (request, budget) = (RotorRequest::default(), Budget::default());
    let found = study::rotor(&file, &request, &budget).unwrap();
    assert_eq!(found.corrections[0].x.as_ref().unwrap().exact(), Some(&expr("-3*m/2")));
    budget.canceller().cancel();
    assert_eq!(study::rotor(&file, &request, &budget).unwrap_err().kind(), Kind::Undecided);
}

#[test]
fn the_balanced_file_keeps_every_line_and_comment() {
    let listed = "[rotor]\nspeed = 1 # slow\nplanes = [0, 1]\nparts = [\n    # the first\n    \
        { mass = 1, r = 1, z = 3 }, # the last\n]\n";
    let unended = listed.replace("}, #", "} #");
    let dotted =
        "rotor.speed = 1\nrotor.planes = [0, 1]\n\n[[rotor.parts]] # one\nmass = 1\nr = 1\n";
    let then_units = "[rotor]\nspeed = 1\nplanes = [0, 1]\n[[rotor.parts]]\nmass = 1\nr = 1\n\
        [rotor.parts.tolerance]\nr = 1\n\n# last\n[units]\nlength = 'mm'\n";
    for text in [&design("rotor-fan"), listed, &unended, dotted, then_units] {
        let balanced = rotor(text, &["--balanced", "-"]).exits(0).stdout;
        let mut lines = balanced.lines();
        for line in text.replace("3 } #", "3 }, #").lines() {
            assert!(lines.any(|kept| kept == line), "{line} is not in\n{balanced}");
        }
        rotor(&balanced, &["--require", "dynamic"]).exits(0);
    }
}

#[test]
fn only_a_rotor_that_loses_nothing_is_updated_in_place() {
    let directory = tempfile::tempdir().unwrap();
    let toml = "[rotor]\nparts = [{ mass = 1, r = 1 }]\n";
    let measured =
        format!("{toml}readings = '1@0'\ntrials = [{{ mass = '1@0', readings = '2@0' }}]");
    let json = r#"{"rotor": {"parts": [{"mass": 1, "r": 1}]}}"#;
    let run = |line: &str| {
        let line = format!("rotor --speed 1 --planes 0 {line}");
        run_in(directory.path(), "", &line.split(' ').collect::<Vec<_>>())
    };
    for (name, text) in [("p.csv", LIST), ("runs.toml", &measured), ("p.json", json)] {
        fs::write(directory.path().join(name), text).unwrap();
        run(&format!("{name} --balanced ./{name}")).exits(2).says("would replace");
        assert_eq!(fs::read_to_string(directory.path().join(name)).unwrap(), text);
        run(&format!("{name} --balanced new.toml")).exits(0);
        run("new.toml --require static").exits(0);
    }
    fs::write(directory.path().join("p.toml"), toml).unwrap();
    run("p.toml --balanced x -o x").exits(2).says("two results");
    run("p.toml --balanced p.toml --require static").exits(1);
    run("p.toml --require static").exits(0);
}

#[test]
fn trial_runs_have_no_parts_to_balance() {
    let flags = ["--balanced", "-", "--planes", "0,1"];
    let refusal =
        rotor(&design("rotor-trial-runs"), &flags).exits(2).says("trial runs give no parts");
    assert!(!refusal.stderr.contains("planes"));
}
