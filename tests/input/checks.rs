//! Every command that reads a linkage raises the same doubts about it.

use std::fs;

use counterpoise::input::{LinkageFile, Source};

use crate::support::{run, run_in};

/// A drawn crank-rocker in millimetres, well away from the origin.
fn drawing(rod: &str) -> String {
    format!(
        "[units]\nlength = 'mm'
        [links.ground]\npoints = {{ A = [500, 300], D = [900, 300] }}
        [links.crank]\npoints = {{ A = [500, 300], B = [500, 400] }}
        mass = 1\ncom = [500, 240]\ninertia = 900
        [links.rocker]\npoints = {{ D = [900, 300], C = [800, 600] }}
        mass = 1\ncom = [850, 450]\ninertia = 9000
        [links.rod]\npoints = {{ B = [500, 400], C = [800, 600] }}\n{rod}
        [[drives]]\nlink = 'crank'\nspeed = '60 rpm'"
    )
}

fn doubts(text: &str) -> Vec<String> {
    let file = LinkageFile::read(&Source::new("a.toml", text)).unwrap();
    file.warnings().map(|warning| warning.cause().to_owned()).collect()
}

#[test]
fn every_command_warns_alike() {
    let directory = tempfile::tempdir().unwrap();
    let rounded = run(&["new", "four-bar"]).stdout.replacen("l1 = 1", "l1 = 1.0004", 1);
    let commands = "derive, verify, shake, export, design, counterweights, decompose, \
                    recompose --ranges, compare a.toml, report --format json";
    for (text, doubt) in [
        (drawing("mass = 2\ncom = [650, 500]\ninertia_at_origin = 11000"), "no real body"),
        (drawing("mass = 2\ncom = [180, 0]\ninertia = 11000"), "far from the link"),
        (rounded, "nearly that of case II"),
    ] {
        fs::write(directory.path().join("a.toml"), text).unwrap();
        for command in commands.split(", ") {
            let args: Vec<_> = command.split(' ').chain(["a.toml"]).collect();
            let stderr = run_in(directory.path(), "", &args).stderr;
            assert!(stderr.contains(doubt), "{command}: {stderr}");
        }
    }
}

#[test]
fn a_body_is_doubted_on_whatever_is_given_of_it() {
    for rod in ["mass = -1", "mass = 0", "inertia = -3", "mass = '-m'", "inertia_at_origin = 0"] {
        assert!(
            matches!(&doubts(&drawing(rod))[..], [one] if one.contains("no real body")),
            "{rod}"
        );
    }
    for rod in ["", "mass = 'm'", "mass = 2\ncom = [650, 500]\ninertia = 11000"] {
        assert_eq!(doubts(&drawing(rod)), [""; 0], "{rod}");
    }
}

#[test]
fn a_centre_is_far_in_the_wrong_frame_or_unit_but_not_behind_a_pivot() {
    let is_far = |text: &str| doubts(text).iter().any(|doubt| doubt.contains("far from"));
    for com in ["[180, 0]", "[150, 100]", "[0.65, 0.5]", "[650, -500]", "[6500, 500]"] {
        assert!(is_far(&drawing(&format!("com = {com}"))), "{com}");
    }
    assert!(!is_far(&drawing("com = [350, 300]")));
    let own_frames = "[fourbar]\nl1 = 0.1\nl2 = 0.3\nl3 = 0.35\nd = 0.4\n[links.1]\ncom = ";
    assert!(is_far(&format!("{own_frames}[50, 0]")) && !is_far(&format!("{own_frames}[-0.5, 0]")));
}
