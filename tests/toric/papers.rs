use counterpoise::papers::Paper;

use crate::support::run;

const HEADING: &str = "## Results\n\n";

#[test]
fn every_result_comes_out_as_recorded() {
    let answer = run(&["reproduce", "--format", "json"]).exits(0).json();
    for claim in answer["claims"].as_array().unwrap() {
        assert!(claim["paper"].is_string() && claim["where"].is_string());
        match claim["status"].as_str().unwrap() {
            "corrected" => assert_ne!(claim["printed"], claim["correct"]),
            "not checkable" => assert!(claim["reason"].is_string()),
            status => assert_eq!(status, "confirmed"),
        }
    }
}

/// With `UPDATE_PAGES=1` in the environment, this writes the last section of each page anew.
#[test]
fn each_page_ends_with_the_results_of_its_paper() {
    for paper in Paper::all() {
        let path = format!("{}/papers/{}.md", env!("CARGO_MANIFEST_DIR"), paper.key());
        let page = std::fs::read_to_string(&path).unwrap();
        let (prose, results) = page.split_once(HEADING).unwrap();
        let printed = run(&["reproduce", paper.key(), "--format", "markdown"]).exits(0).stdout;
        let expected: String =
            printed.split_inclusive('\n').filter(|line| line.starts_with('|')).collect();
        if std::env::var_os("UPDATE_PAGES").is_some() {
            std::fs::write(path, [prose, HEADING, &expected].concat()).unwrap();
        } else {
            assert_eq!(
                results, expected,
                "{path} is out of date: run this test with UPDATE_PAGES=1"
            );
        }
    }
}

#[test]
fn what_a_misreading_could_explain_is_not_laid_on_the_author() {
    let answer = run(&["reproduce", "jennings", "--format", "json"]).exits(0).json();
    let claims = answer["claims"].as_array().unwrap();
    let at =
        |place| claims.iter().find(|c| c["where"].as_str().unwrap().starts_with(place)).unwrap();
    for place in ["(2.16)", "(2.19)", "(3.13)"] {
        assert!(at(place)["status"] == "corrected" && at(place)["transcription"].is_string());
    }
    assert_eq!(at("(3.12)")["status"], "confirmed");
    assert!(!at("(5.2)")["printed"].as_str().unwrap().contains("I_XY"));
}
