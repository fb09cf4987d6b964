//! The commands that move a linkage: `shake`, `counterweights` and `export`.

#![cfg(feature = "cli")]

mod change_points;
mod counterweights;
mod export;
mod refusals;
mod shake;
#[path = "../support/mod.rs"]
mod support;

use support::run_on;

const CRANK_ROCKER: &str = include_str!("../../src/study/templates/crank-rocker.toml");

fn driven(design: &str, link: &str, angle: &str) -> String {
    format!("{design}\n[[drives]]\nlink = '{link}'\nangle = '{angle} rad'\n")
}

/// The peak shaking force and the peak shaking moment.
fn peaks(design: &str) -> [f64; 2] {
    let result =
        run_on(design, &["shake", "-", "--samples", "72", "--format", "json"]).exits(0).json();
    ["force", "moment"].map(|load| result["summary"][load]["peak"]["value"].as_f64().unwrap())
}

/// The number of elements with this tag in a well-formed XML document.
fn count_tags(xml: &str, tag: &str) -> usize {
    let document = roxmltree::Document::parse(xml).unwrap();
    document.descendants().filter(|node| node.tag_name().name() == tag).count()
}
