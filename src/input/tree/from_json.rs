//! JSON to a tree. `serde_json` checks the syntax; but it turns numbers into floats and forgets
//! where they were, so the tree comes from a second pass over text that is known to be valid.

use itertools::Itertools;
use serde::de::IgnoredAny;

use super::{DEEPEST, Entry, Kind, Node, too_deep};
use crate::input::{InputError, Source};

pub(super) fn parse(source: &Source) -> Result<Node, InputError> {
    serde_json::from_str::<IgnoredAny>(source.text()).map_err(|error| {
        let message = error.to_string();
        let cause = message.split(" at line ").next().unwrap_or(&message);
        let place = source.place_of(error.line(), error.column());
        place.error(format!("this is not valid JSON: {cause}")).hint("check its quotes and commas")
    })?;
    Scanner { source, at: 0 }.required(0)
}

struct Scanner<'a> {
    source: &'a Source,
    at: usize,
}

impl Scanner<'_> {
    fn take_while(&mut self, mut wanted: impl FnMut(u8) -> bool) {
        self.at +=
            self.source.text().bytes().skip(self.at).take_while(|&byte| wanted(byte)).count();
    }

    /// The first byte of the next token, or `None` after the end of a list or an object.
    fn next_token(&mut self) -> Option<u8> {
        self.take_while(|byte| byte.is_ascii_whitespace() || matches!(byte, b',' | b':'));
        let byte = *self.source.text().as_bytes().get(self.at)?;
        let closes = matches!(byte, b']' | b'}');
        self.at += usize::from(closes);
        (!closes).then_some(byte)
    }

    fn required(&mut self, depth: usize) -> Result<Node, InputError> {
        self.value(depth)?.ok_or_else(|| {
            let place = self.source.place(self.at.saturating_sub("null".len())..self.at);
            place.error("a value is needed here, not null").hint("write the value")
        })
    }

    fn value(&mut self, depth: usize) -> Result<Option<Node>, InputError> {
        let first = self.next_token();
        let start = self.at;
        let kind = match first {
            _ if depth > DEEPEST => return Err(too_deep().at(self.source.place(start..start))),
            Some(b'[') => Kind::List(self.items(depth + 1)?),
            Some(b'{') => Kind::Table(self.entries(depth + 1)?),
            Some(b'"') => Kind::String(self.string()?),
            _ => {
                self.take_while(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte));
                match &self.source.text()[start..self.at] {
                    "null" => return Ok(None),
                    word @ ("true" | "false") => Kind::Boolean(word == "true"),
                    digits => Kind::Number(digits.to_owned()),
                }
            }
        };
        Ok(Some(Node { kind, span: start..self.at }))
    }

    fn items(&mut self, depth: usize) -> Result<Vec<Node>, InputError> {
        self.at += 1;
        std::iter::from_fn(|| self.next_token().map(|_| self.required(depth))).collect()
    }

    fn entries(&mut self, depth: usize) -> Result<Vec<Entry>, InputError> {
        self.at += 1;
        let mut entries = Vec::new();
        while self.next_token().is_some() {
            let start = self.at;
            let (key, key_span) = (self.string()?, start..self.at);
            entries.extend(self.value(depth)?.map(|node| Entry { key, key_span, node }));
        }
        if let Some(twice) = entries.iter().duplicates_by(|entry| &entry.key).next() {
            let place = self.source.place(twice.key_span.clone());
            return Err(place.error("duplicate key").hint("give each key once"));
        }
        Ok(entries)
    }

    fn string(&mut self) -> Result<String, InputError> {
        let (start, mut escaped) = (self.at, false);
        self.at += 1;
        self.take_while(|byte| {
            let inside = escaped || byte != b'"';
            escaped = !escaped && byte == b'\\';
            inside
        });
        self.at += 1;
        let place = self.source.place(start..self.at);
        serde_json::from_str(place.text())
            .map_err(|_| place.error("this string is not Unicode").hint("check its \\u escapes"))
    }
}
