//! Writing a linkage file again, with other mass properties.

use itertools::Itertools;

use super::{LinkageFile, mass};
use crate::exact::Zero;
use crate::inertia::PlanarInertia;
use crate::input::tree::write::{assignments, entries, key, literal};
use crate::input::tree::{Entry, Kind};
use crate::linkage::Point;
use crate::poly::Expr;
use crate::units::Dimension;

impl LinkageFile {
    /// The file as TOML, with these mass properties for the moving links, in order.
    ///
    /// They are written exactly, in the file's units, as `mass`, `com` and `inertia`. All other
    /// values stay as the user wrote them. Comments are dropped, since they may no longer be true.
    pub fn to_toml_with(&self, inertias: &[PlanarInertia<Expr>]) -> String {
        let top = entries(&self.tree.root);
        let is_section = |entry: &&Entry| match &entry.node.kind {
            Kind::List(items) => {
                items.first().is_some_and(|item| matches!(item.kind, Kind::Table(_)))
            }
            kind => matches!(kind, Kind::Table(_)),
        };
        let (sections, loose): (Vec<_>, Vec<_>) = top.iter().partition(is_section);
        let mut blocks = vec![assignments(loose)];
        for Entry { key: name, node, .. } in sections {
            match &node.kind {
                _ if name == "links" => blocks.extend(self.links(entries(node), inertias)),
                Kind::List(items) => blocks.extend(
                    items
                        .iter()
                        .map(|item| format!("[[{}]]\n{}", key(name), assignments(entries(item)))),
                ),
                _ => blocks.push(format!("[{}]\n{}", key(name), assignments(entries(node)))),
            }
        }
        if self.section("links").is_none() {
            blocks.extend(self.links(&[], inertias));
        }
        blocks.iter().filter(|block| !block.is_empty()).join("\n")
    }

    fn links(&self, written: &[Entry], inertias: &[PlanarInertia<Expr>]) -> Vec<String> {
        let links = self.linkage.links().iter().enumerate();
        let sections = links.filter_map(|(index, link)| {
            let old = written.iter().find(|entry| entry.key == link.name());
            let new = index.checked_sub(1).and_then(|moving| inertias.get(moving));
            let is_kept =
                |entry: &&Entry| new.is_none() || !mass::KEYS.contains(&entry.key.as_str());
            let kept = old.into_iter().flat_map(|entry| entries(&entry.node)).filter(is_kept);
            let body =
                assignments(kept) + &new.map(|body| self.mass_lines(body)).unwrap_or_default();
            (old.is_some() || new.is_some())
                .then(|| format!("[links.{}]\n{body}", key(link.name())))
        });
        sections.collect()
    }

    fn mass_lines(&self, body: &PlanarInertia<Expr>) -> String {
        let number = |value: &Expr, dimension| {
            literal(&self.units().display(dimension).express(value.clone()).simplified())
        };
        let centre = body.centre().unwrap_or_else(Point::zero);
        let inertia = body.inertia_about_centre().unwrap_or_else(|| body.second_moment().clone());
        format!(
            "mass = {}\ncom = [{}, {}]\ninertia = {}\n",
            number(body.mass(), Dimension::MASS),
            number(&centre.re, Dimension::LENGTH),
            number(&centre.im, Dimension::LENGTH),
            number(&inertia, Dimension::INERTIA),
        )
    }
}
