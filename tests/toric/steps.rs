//! `derive --steps` and its pictures, for single loops.

use crate::support::{design, run_on};

#[test]
fn the_steps_lead_from_the_curve_to_the_conditions() {
    run_on(design("crossed-four-bar"), &["derive", "-", "--steps"])
        .exits(0)
        .prints("mode II-A (crossed): g = 4·z1·z2 + z1 - z2 - 4")
        .prints("sticks out  remainder");
    run_on(design("slider-crank"), &["derive", "-", "--steps"])
        .exits(0)
        .prints("lies along its line");
}

#[test]
fn a_drawing_with_angles_is_derived_in_the_frames_of_its_family() {
    let drawing = design("de-jong-1").replace("[-0.5, 1]", r#"{ r = 1, angle = "110 deg" }"#);
    run_on(drawing, &["derive", "-", "--steps"])
        .exits(0)
        .prints("moved to the frames of this linkage");
}

#[test]
fn the_picture_has_the_decompositions_and_the_division() {
    let done = run_on(design("crank-rocker"), &["derive", "-", "--format", "svg"]).exits(0);
    roxmltree::Document::parse(&done.stdout).unwrap();
    done.prints("= 2 triangles").prints("remainder of K");
}
