//! Decompositions, ranges of equivalent designs, and comparisons.

pub(crate) mod comparison;
pub(crate) mod decomposition;
pub(crate) mod ranges;

use serde_json::{Value, json};

use super::json;
use crate::equivalence::JointSide;
use crate::linkage::Linkage;
use crate::poly::Expr;

/// `[{"joint": "3@B", "link": "3", "point": "B", "mass": ..}, ..]`.
pub(crate) fn joint_masses_json<'a>(
    masses: impl IntoIterator<Item = (&'a JointSide, &'a Expr)>,
) -> Value {
    let entry = |(joint, mass): (&JointSide, &Expr)| {
        json!({
            "joint": joint.to_string(),
            "link": joint.link(),
            "point": joint.point(),
            "mass": json::quantity(mass),
        })
    };
    masses.into_iter().map(entry).collect()
}

/// The mass, the centre of mass and the inertia about it of each moving link.
pub(crate) fn links_json(design: &Linkage) -> Value {
    let links = design.moving_links().iter().filter_map(|link| {
        let body = link.inertia()?;
        Some(json!({
            "link": link.name(),
            "mass": json::quantity(body.mass()),
            "com": body.centre().map(|centre| json::point(&centre)),
            "inertia": body.inertia_about_centre().map(|inertia| json::quantity(&inertia)),
        }))
    });
    links.collect()
}
