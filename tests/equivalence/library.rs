//! The library gives the answers of the commands.

use counterpoise::balance::Balance;
use counterpoise::exact::Budget;
use counterpoise::input::{LaminaFile, LinkageFile, Source};
use counterpoise::render::{Format, Render};
use counterpoise::study::{self, DecomposeRequest, DesignRequest, Kind, RecomposeRequest, Spot};

use crate::{FIRST, SECOND, run};

fn read(path: &str) -> LinkageFile {
    LinkageFile::read(&Source::open(path).unwrap()).unwrap()
}

#[track_caller]
fn agrees(study: impl Render, input: &str, line: &str) {
    for format in [Format::Text, Format::Json] {
        let printed = run(input, &format!("{line} --format {format}")).exits(0).stdout;
        assert_eq!(study.render(format).unwrap(), printed, "{line}");
    }
}

#[test]
fn each_study_is_what_its_command_prints() {
    let (file, budget, mass) = (read(FIRST), Budget::default(), || "0.01".parse().unwrap());
    let mut design = DesignRequest::default();
    (design.require, design.max_mass) = (Balance::Static, Some(3.into()));
    let line = format!("design {FIRST} --require static --max-mass 3");
    agrees(study::design(&file, &design, &budget).unwrap(), "", &line);

    let mut other = RecomposeRequest::default();
    other.moves.push(("a31".into(), mass()));
    let line = format!("recompose {FIRST} --move a31=0.01");
    agrees(study::recompose(&file, &other, &budget).unwrap(), "", &line);
    other.ranges = true;
    agrees(study::recompose(&file, &other, &budget).unwrap(), "", &(line + " --ranges"));

    let mut parts = DecomposeRequest::default();
    agrees(study::decompose(&file, &parts).unwrap(), "", &format!("decompose {FIRST}"));
    let plate = "[lamina]\noutline = [[0, 0], [4, 0], [0, 3]]";
    let lamina = LaminaFile::read(&Source::new("a.toml", plate)).unwrap();
    agrees(study::decompose_lamina(&lamina, &parts).unwrap(), plate, "decompose -");
    (parts.link, parts.at) = (Some("3".into()), vec![(Spot::Named("C".into()), Some(mass()))]);
    let line = format!("decompose {FIRST} --link 3 --at C=0.01");
    agrees(study::decompose(&file, &parts).unwrap(), "", &line);

    let line = format!("compare {FIRST} {SECOND}");
    agrees(study::compare(&file, &read(SECOND), &budget).unwrap(), "", &line);
    let proof = include_str!("../linkages/saved/version-1.json");
    agrees(study::check(&Source::new("a.json", proof), &budget).unwrap(), proof, "check -");
}

#[test]
fn a_request_that_makes_no_sense_is_refused() {
    let (file, budget) = (read(FIRST), Budget::default());
    let mut design = DesignRequest::default();
    design.links.entry("ground".into()).or_default();
    assert_eq!(study::design(&file, &design, &budget).unwrap_err().kind(), Kind::Error);
    let mut other = RecomposeRequest::default();
    (other.ranges, other.lightest) = (true, true);
    assert_eq!(study::recompose(&file, &other, &budget).unwrap_err().kind(), Kind::Error);
    let mut parts = DecomposeRequest::default();
    (parts.link, parts.reduced) = (Some("3".into()), true);
    assert_eq!(study::decompose(&file, &parts).unwrap_err().kind(), Kind::Error);
    run("", &format!("recompose {FIRST} --com 3=0,1.25 --com 3=0,1.2"))
        .exits(2)
        .says("two centres");
}

#[test]
fn a_cancelled_job_is_undecided() {
    let (file, budget) = (read(FIRST), Budget::default());
    budget.canceller().cancel();
    let proof = Source::new("a.json", include_str!("../linkages/saved/version-1.json"));
    for error in [
        study::design(&file, &Default::default(), &budget).unwrap_err(),
        study::recompose(&file, &Default::default(), &budget).unwrap_err(),
        study::compare(&file, &file, &budget).unwrap_err(),
        study::check(&proof, &budget).unwrap_err(),
        study::reproduce(&Default::default(), &budget).unwrap_err(),
    ] {
        assert_eq!(error.kind(), Kind::Undecided, "{error}");
    }
}
