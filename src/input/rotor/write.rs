//! Writing the rotor again, with the parts that balance it.

use std::fmt::Write;

use itertools::Itertools;

use super::RotorFile;

use crate::input::tree::write::{assignments, entries, quoted};
use crate::input::tree::{Entry, Kind};
use crate::poly::Expr;
use crate::rotor::{Parameter, Part};
use crate::units::{Dimension, Unit};

/// Measurements describe the rotor before it was corrected.
const NOT_COPIED: [&str; 4] = ["parts", "readings", "trials", "phase"];

impl RotorFile {
    /// The rotor as TOML, with the flags as keys and with further particles for each plane.
    pub(crate) fn with_corrections(&self, corrections: &[Vec<Part<Expr>>]) -> String {
        let top = self.tree.as_ref().map_or(&[][..], |tree| entries(&tree.root));
        let section = |key: &str| {
            top.iter().find(|entry| entry.key == key).map_or(&[][..], |entry| entries(&entry.node))
        };
        let flags = entries(&self.flags.root).iter().filter(|entry| entry.key != "units");
        let settings = flags.chain(section("rotor")).unique_by(|entry| &entry.key);
        let mut text = match section("units") {
            [] => String::new(),
            units => format!("[units]\n{}\n", assignments(units)),
        };
        text += "[rotor]\n";
        text += &assignments(settings.filter(|entry| !NOT_COPIED.contains(&entry.key.as_str())));
        let written = section("rotor").iter().find(|entry| entry.key == "parts");
        let own = match written.map(|Entry { node, .. }| &node.kind) {
            Some(Kind::List(parts)) => {
                parts.iter().map(|part| assignments(entries(part))).collect_vec()
            }
            _ => self
                .rotor()
                .parts()
                .iter()
                .zip(&self.study.names)
                .map(|(part, name)| self.particle(part, name.as_deref()))
                .collect(),
        };
        let added = corrections.iter().zip(1..).flat_map(|(parts, plane)| {
            parts
                .iter()
                .map(move |part| self.particle(part, Some(&format!("correction in plane {plane}"))))
        });
        for part in own.into_iter().chain(added) {
            text += "\n[[rotor.parts]]\n";
            text += &part;
        }
        text
    }

    fn particle(&self, part: &Part<Expr>, name: Option<&str>) -> String {
        let mut lines = name.map(|name| format!("name = {}\n", quoted(name))).unwrap_or_default();
        let is_removed = part.is_removed();
        for parameter in Parameter::ALL {
            let value = part.get(parameter);
            let value =
                if is_removed && parameter == Parameter::Mass { -value } else { value.clone() };
            let unit = match parameter.dimension() {
                Dimension::ANGLE => {
                    Unit::parse(if value.as_multiple_of_pi().is_some() { "deg" } else { "rad" })
                        .ok()
                }
                dimension => Some(self.units.display(dimension)),
            };
            let Some(unit) = unit else { continue };
            let number = unit.express(value);
            let digits = number
                .as_rational()
                .and_then(|number| number.to_decimal())
                .unwrap_or_else(|| number.to_string());
            let _ =
                writeln!(lines, "{} = {}", parameter.key(), quoted(&format!("{digits} {unit}")));
        }
        lines + if is_removed { "removed = true\n" } else { "" }
    }
}
