//! What a certificate has proved, in words.

use std::fmt;

use itertools::Itertools;
use num_traits::ToPrimitive;

use super::format::{ByUnknown, Claims, Contents, Mode, Written};
use super::model::Model;
use super::pose::Motion;
use super::ring::{Ring, fraction};

/// What a valid certificate proves, and about which linkage. All quantities are SI.
#[derive(Clone, Debug)]
pub struct Statement {
    sections: Vec<(String, Vec<String>)>,
}

impl Statement {
    /// Sentences, each with the lines that it introduces. The first is about the linkage.
    pub fn sections(&self) -> impl Iterator<Item = (&str, &[String])> {
        self.sections.iter().map(|(sentence, lines)| (sentence.as_str(), &lines[..]))
    }

    pub(super) fn new(contents: &Contents, ring: &Ring) -> Self {
        let linkage = &contents.linkage;
        let links = linkage.links.iter().map(|link| {
            let mut points = link
                .points
                .iter()
                .map(|point| format!("{} {}", name(&point.name), pair(&point.at)));
            format!("{}: {}", name(&link.name), points.join(", "))
        });
        let sliders = linkage.sliders.iter().map(|s| {
            let line = format!("through {} along {}", pair(&s.through), pair(&s.direction));
            let [point, link, on] = [&s.point, &s.link, &s.on].map(|text| name(text));
            format!("{point} of {link} slides on the line of {on} {line}")
        });
        let masses = linkage
            .masses
            .iter()
            .map(|masses| format!("masses: {}; any other is 0", values(masses)));
        let constants =
            (1..).zip(&contents.constants).zip(&ring.values).map(|((number, constant), value)| {
                let radius = fraction(&constant.radius)
                    .ok()
                    .and_then(|radius| radius.to_f64())
                    .unwrap_or(0.0);
                let kind = match &constant.root_of {
                    Some(polynomial) => format!("a root of {}", tidy(polynomial)),
                    None => format!(
                        "any number in an interval of radius {:.0e} or less",
                        radius.max(1e-300) * 2.0
                    ),
                };
                format!("k{number} ≈ {}, {kind}", value.approximate())
            });
        let lines = links.chain(sliders).chain(masses).chain(constants).collect();
        Self {
            sections: vec![(
                "The linkage, with each link's points in its own frame, in SI:".to_owned(),
                lines,
            )],
        }
    }

    pub(super) fn add_mode(&mut self, mode: &Mode, model: &Model, motion: &Motion<'_>) {
        let mut points = model.points.iter().map(|(point, at)| {
            let [x, y] =
                at.each_ref().map(|coordinate| short(motion.at_pose(coordinate).approximate()));
            format!("{} ≈ ({x}, {y})", name(point))
        });
        let freedoms = counted(mode.pose.drives.len(), "freedom");
        self.sections.push((
            format!("It has a mode with {freedoms} through this regular pose:"),
            vec![points.join(", ")],
        ));
        self.add_claims("static", &mode.r#static);
        self.add_claims("dynamic", &mode.dynamic);
    }

    fn add_claims(&mut self, kind: &str, claims: &Claims) {
        let count = counted(claims.conditions.len(), "independent condition");
        let conditions =
            claims.conditions.iter().map(|condition| format!("{} = 0", form(&condition.terms)));
        self.sections.push((
            format!("In that mode, {kind} balance is equivalent to {count}:"),
            conditions.collect(),
        ));
        self.sections.extend(claims.feasible.zip(claims.witness.as_ref()).map(
            |(feasible, witness)| {
                match feasible {
                    true => {
                        ("Real bodies can meet them, such as:".to_owned(), vec![values(witness)])
                    }
                    false => (
                        "No real bodies can meet them, since they make this positive sum zero:"
                            .to_owned(),
                        vec![form(witness)],
                    ),
                }
            },
        ));
        let verdict = |balanced| {
            format!(
                "The masses above are {}{kind}ally balanced.",
                if balanced { "" } else { "NOT " }
            )
        };
        self.sections.extend(claims.balanced.map(|balanced| (verdict(balanced), vec![])));
    }
}

impl fmt::Display for Statement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.sections().try_for_each(|(sentence, lines)| {
            writeln!(f, "{sentence}")?;
            lines.iter().try_for_each(|line| writeln!(f, "    {line}"))
        })
    }
}

/// In quotes and with escapes unless it is one word, so that no name passes for another, or for
/// a part of the statement.
fn name(text: &str) -> String {
    let is_word = text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if is_word { text.to_owned() } else { format!("\"{}\"", text.escape_debug()) }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn short(value: f64) -> f64 {
    if value.abs() < 1e-60 { 0.0 } else { format!("{value:.5e}").parse().unwrap_or(value) }
}

/// Without `+ -` and factors of 1.
fn tidy(polynomial: &str) -> String {
    let terms = polynomial.split(" + ").map(|term| {
        match (term.strip_prefix("1*"), term.strip_prefix("-1*")) {
            (Some(rest), _) => rest.to_owned(),
            (_, Some(rest)) => format!("-{rest}"),
            _ => term.to_owned(),
        }
    });
    terms.collect_vec().join(" + ").replace("+ -", "- ")
}

fn pair([x, y]: &[Written; 2]) -> String {
    format!("({}, {})", tidy(x), tidy(y))
}

fn values(values: &ByUnknown) -> String {
    values.iter().map(|(unknown, value)| format!("{} = {}", name(unknown), tidy(value))).join(", ")
}

fn form(terms: &ByUnknown) -> String {
    let term = |(unknown, c): (&String, &Written)| {
        let product =
            if c.contains(" + ") { format!("({})*", tidy(c)) } else { tidy(&format!("{c}*")) };
        product + &name(unknown)
    };
    terms.iter().map(term).join(" + ").replace("+ -", "- ")
}
