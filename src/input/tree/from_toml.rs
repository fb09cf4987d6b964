//! TOML to a tree.

use std::ops::Range;

use toml::de::{DeTable, DeValue};

use super::{DEEPEST, Entry, Kind, Node, too_deep};
use crate::exact::Rank;
use crate::input::{InputError, Source};

pub(super) fn parse(source: &Source) -> Result<Node, InputError> {
    if let Some(at) = first_too_deep(source.text()) {
        return Err(too_deep().at(source.place(at..at + 1)));
    }
    let table = DeTable::parse(source.text()).map_err(|error| explain(source, &error))?;
    convert(source, DeValue::Table(table.into_inner()), 0..0, 0)
}

/// The first bracket past the limit on nesting, outside strings and comments. The parser would
/// find it too, but only after taking fifty bytes of memory for each bracket in the file.
fn first_too_deep(text: &str) -> Option<usize> {
    let (mut depth, mut skipping_to, mut escaped) = (0_usize, None, false);
    text.bytes().position(|byte| {
        match (skipping_to, byte) {
            (None, b'[' | b'{') => depth += 1,
            (None, b']' | b'}') => depth = depth.saturating_sub(1),
            (None, b'"' | b'\'') => skipping_to = Some(byte),
            (None, b'#') => skipping_to = Some(b'\n'),
            (Some(end), _) if byte == b'\n' || (byte == end && !escaped) => skipping_to = None,
            _ => {}
        }
        escaped = !escaped && byte == b'\\' && skipping_to == Some(b'"');
        depth > DEEPEST
    })
}

fn convert(
    source: &Source,
    value: DeValue<'_>,
    span: Range<usize>,
    depth: usize,
) -> Result<Node, InputError> {
    let child = |value: toml::Spanned<DeValue<'_>>| {
        let span = value.span();
        convert(source, value.into_inner(), span, depth + 1)
    };
    let kind = match value {
        _ if depth > DEEPEST => return Err(too_deep().at(source.place(span))),
        DeValue::Integer(integer) if integer.radix() == 10 => Kind::Number(integer.as_str().into()),
        DeValue::Float(float) => Kind::Number(float.as_str().into()),
        DeValue::Integer(_) | DeValue::Datetime(_) => {
            let error = source.place(span).error("this is not a decimal number");
            return Err(error.hint("write a number such as 4, 0.37 or 1.2e-3, or text in quotes"));
        }
        DeValue::String(text) => Kind::String(text.into_owned()),
        DeValue::Boolean(flag) => Kind::Boolean(flag),
        DeValue::Array(items) => {
            Kind::List(items.into_iter().map(child).collect::<Result<_, _>>()?)
        }
        DeValue::Table(table) => {
            let entries = table.into_iter().map(|(key, value)| {
                let key_span = key.span();
                Ok(Entry { key: key.into_inner().into_owned(), key_span, node: child(value)? })
            });
            let mut entries = entries.collect::<Result<Vec<_>, InputError>>()?;
            entries.rank_by_key(|entry| entry.key_span.start);
            Kind::Table(entries)
        }
    };
    Ok(Node { kind, span })
}

/// Adds a remedy to the parser's message, for the slips that people make in files of ours.
fn explain(source: &Source, error: &toml::de::Error) -> InputError {
    let message = error.message();
    let place = source.place(error.span().unwrap_or(0..0));
    if message.contains("recurs") {
        return too_deep().at(place);
    }
    let before = &source.text()[..place.span().start];
    let is_decimal_comma = before.ends_with(|c: char| c.is_ascii_digit())
        && source.text()[before.len()..].starts_with(',');
    let remedy = if message.contains("duplicate") {
        "give each key and each [section] once"
    } else if is_decimal_comma {
        "write a decimal point, not a comma: 0.5"
    } else if message.contains("quoted") || message.contains("invalid") {
        "write numbers as 4, 0.37 or 1.2e-3, and put fractions, units and names in quotes: \"25 mm\""
    } else {
        "each line is a [section] or `key = value`; `counterpoise new` writes an example"
    };
    place.error(format!("this is not valid TOML: {message}")).hint(remedy)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_real_brackets_count_as_nesting() {
        let open = "[".repeat(100);
        assert_eq!(first_too_deep(&format!("a = {open}")), Some(4 + DEEPEST));
        assert_eq!(first_too_deep(&format!("# {open}\na = '{open}'\nb = \"\\\"{open}\"")), None);
    }
}
