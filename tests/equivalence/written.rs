//! A design that is written back keeps all that the user wrote and that has not changed.

use counterpoise::inertia::PlanarInertia;
use counterpoise::input::{LinkageFile, Source};

use crate::{run, support};

const GROUND: &str = "[links.ground]\npoints = { A = [0, 0] }\n";

/// The pendulum in `text` with a mass of 2 at (1/2, 0) and an inertia of 1/3.
fn rewritten(text: &str) -> String {
    let read = |text: &str| {
        let source = Source::from_reader("a.toml", text.as_bytes()).unwrap();
        LinkageFile::read(&source).unwrap_or_else(|error| panic!("{error}\n{text}"))
    };
    let body = ["2", "1", "0", "5/6"].map(|value| value.parse().unwrap());
    let bodies = [PlanarInertia::from_parameters(body)];
    let written = read(text).to_toml_with(&bodies);
    assert_eq!(read(&written).inertias().unwrap(), bodies, "{written}");
    assert_eq!(read(&written).to_toml_with(&bodies), written);
    written
}

#[test]
fn only_what_changes_is_touched() {
    for (before, after) in [
        (
            "# Top\n[links.rod] # −1\u{a0}mm\ncom = ['50 cm', 0.00]\n  mass  = 1 # kg\npoints.A = [0,0]\n",
            "# Top\n[links.rod] # −1\u{a0}mm\ncom = ['50 cm', 0.00]\n  mass  = 2 # kg\npoints.A = [0,0]\ninertia = \"1/3\"\n",
        ),
        (
            "[links]\nrod = { mass = 1, points.A = [0, 0] } # a bar\n",
            "[links]\nrod = { mass = 2, points.A = [0, 0], com = [0.5, 0], inertia = \"1/3\" } # a bar\n",
        ),
        (
            "links.rod.points.A = [0, 0]\n# Measured\nlinks.rod.inertia_at_origin = 1\n",
            "links.rod.points.A = [0, 0]\nlinks.rod.mass = 2\nlinks.rod.com = [0.5, 0]\n# Measured\n# inertia_at_origin = 1\nlinks.rod.inertia = \"1/3\"\n",
        ),
        (
            "[links.rod]\npoints = { A = [0, 0], B = [1e400, 100000000000000000000] }\n\n# Steel\n[links.rod.shape]\noutline = [[0, 0], [1, 0], [0, 1]]\n",
            "[links.rod]\npoints = { A = [0, 0], B = [1e400, 100000000000000000000] }\n# Steel\n# [shape]\n# outline = [[0, 0], [1, 0], [0, 1]]\nmass = 2\ncom = [0.5, 0]\ninertia = \"1/3\"\n",
        ),
    ] {
        for end in ["\n", "\r\n"] {
            let file = |rod: &str| format!("{rod}\n{GROUND}# End\n").replace('\n', end);
            assert_eq!(rewritten(&file(before)), file(after));
        }
    }
}

#[test]
fn json_becomes_sections() {
    let links = r#"{"links": {"ground": {"points": {"A": [0, 0]}}, "rod": {"points": {"A": [0, 0.10]}}},
                    "drives": [{"link": "rod", "speed": 1e400}], "name": "x"}"#;
    let rod =
        "[links.rod]\npoints = { A = [0, 0.10] }\nmass = 2\ncom = [0.5, 0]\ninertia = \"1/3\"\n";
    let drives = "[[drives]]\nlink = \"rod\"\nspeed = \"1e400\"\n";
    assert_eq!(rewritten(links), format!("name = \"x\"\n\n{GROUND}\n{rod}\n{drives}"));
}

#[test]
fn summaries_do_not_pile_up() {
    for lengths in [
        "[fourbar] # crossed\nl1 = 1\nl2 = 1\nl3 = 4\nd = 4\n",
        "fourbar = { l1 = 1, l2 = 1, l3 = 4, d = 4 }\n",
    ] {
        let geometry = format!("# Mine\n{lengths}").replace('\n', "\r\n");
        let once = run(&geometry, "design -").exits(0).prints("# Mine\r\n").prints("mode = \"A\"");
        assert_eq!(once.stdout.matches('\n').count(), once.stdout.matches("\r\n").count());
        assert_eq!(run(&once.stdout, "design -").exits(0).stdout, once.stdout);
        let other = run(&once.stdout, "recompose - --move 3@B=0.001").exits(0).prints("# Mine");
        assert!(!other.stdout.contains("Exactly in"), "{}", other.stdout);
    }
}

#[test]
fn only_a_new_design_in_toml_replaces_the_toml_that_it_comes_from() {
    let directory = tempfile::tempdir().unwrap();
    let (toml, json) =
        (support::design("de-jong-1"), r#"{"fourbar": {"l1": 1, "l2": 1, "l3": 4, "d": 4}}"#);
    for (name, text, line, is_replaced) in [
        ("a.toml", &toml[..], "recompose --ranges", false),
        ("a.toml", &toml, "recompose --format json", false),
        ("a.toml", &toml, "recompose --format markdown", false),
        ("a.toml", &toml, "design --require static --format json", false),
        ("a.toml", &toml, "decompose", false),
        ("a.toml", &toml, "decompose --reduced", false),
        ("a.json", json, "design --format text", false),
        ("a.toml", &toml, "recompose --move a31=0.01", true),
        ("a.toml", &toml, "design --require static", true),
    ] {
        let path = directory.path().join(name);
        std::fs::write(&path, text).unwrap();
        let args: Vec<_> = line.split(' ').chain([name, "-o", name]).collect();
        support::run_in(directory.path(), "", &args).exits(if is_replaced { 0 } else { 2 });
        assert_eq!(std::fs::read_to_string(&path).unwrap() != text, is_replaced, "{line}");
    }
}

#[test]
fn comments_inside_a_value_that_changes_survive() {
    for link in [
        "[links.arm]\npoints.A = [0, 0]\ncom = [ # one\n  7, # two\n  0,\n  # three\n]",
        "[links.arm]\npoints.A = [0, 0]\n[links.arm.com] # one\nr = 7 # two\n# three\nangle = 0",
        "[links]\narm.points.A = [0, 0]\narm.com.r = 7 # one\n# two\narm.com.angle = 0 # three",
        "[links]\narm = { points = { A = [0, 0] }, com = [ # one\n7, # two\n0 # three\n] }",
    ] {
        let written = rewritten(&format!("{GROUND}{link}\n"));
        assert!(written.contains("# one\n# two\n# three\n"), "{written}");
    }
}
