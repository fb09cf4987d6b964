//! Writing values as TOML.

use itertools::Itertools;

use super::{Entry, Kind, Node};
use crate::exact::Rational;
use crate::poly::Expr;

/// A plain number if other readers of TOML would keep all its digits, and otherwise a string.
pub(in crate::input) fn literal(value: &Expr) -> String {
    match value.as_rational().and_then(Rational::to_decimal) {
        Some(digits) if digits.len() <= 15 => digits,
        Some(digits) if digits.len() <= value.to_string().len() => quoted(&digits),
        _ => quoted(&value.to_string()),
    }
}

pub(in crate::input) fn entries(node: &Node) -> &[Entry] {
    if let Kind::Table(entries) = &node.kind { entries } else { &[] }
}

pub(in crate::input) fn assignments<'a>(entries: impl IntoIterator<Item = &'a Entry>) -> String {
    entries.into_iter().map(|entry| assignment(entry) + "\n").collect()
}

pub(in crate::input) fn assignment(entry: &Entry) -> String {
    format!("{} = {}", key(&entry.key), inline(&entry.node))
}

pub(in crate::input) fn inline(node: &Node) -> String {
    match &node.kind {
        Kind::Number(digits) => digits.clone(),
        Kind::String(text) => quoted(text),
        Kind::Boolean(flag) => flag.to_string(),
        Kind::List(items) => format!("[{}]", items.iter().map(inline).format(", ")),
        Kind::Table(entries) => format!("{{ {} }}", entries.iter().map(assignment).format(", ")),
    }
}

pub(in crate::input) fn key(name: &str) -> String {
    let is_bare = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '-';
    if !name.is_empty() && name.chars().all(is_bare) { name.to_owned() } else { quoted(name) }
}

/// Every character that reading would change, or a terminal would obey, is escaped.
pub(in crate::input) fn quoted(text: &str) -> String {
    let escaped = text.chars().map(|c| match c {
        '"' | '\\' => format!("\\{c}"),
        ' '..='~' | '°' | '·' => c.to_string(),
        _ if c.is_alphanumeric() => c.to_string(),
        _ => format!("\\U{:08X}", u32::from(c)),
    });
    format!("\"{}\"", escaped.format(""))
}
