//! Results as a Python script for SymPy.

use itertools::Itertools;
use serde_json::Value;

/// One assignment for each key of a JSON object. Every string becomes a SymPy expression, except
/// at any depth under the keys in `words`.
pub(crate) fn script(object: &Value, words: &[&str]) -> String {
    let assignments = object.as_object().into_iter().flatten().map(|(key, value)| {
        format!("{key} = {}\n", literal(value, words.contains(&key.as_str()), words, 0))
    });
    format!("from sympy import sympify\n\n{}", assignments.format(""))
}

/// A JSON string is also a Python string, so nothing in it can end it early.
fn literal(value: &Value, is_word: bool, words: &[&str], depth: usize) -> String {
    let block = |open: char, items: Vec<String>, close: char| {
        let indent = "    ".repeat(depth);
        match items.join(", ") {
            line if line.len() < 60 => format!("{open}{line}{close}"),
            _ => format!(
                "{open}\n{indent}    {},\n{indent}{close}",
                items.join(&format!(",\n{indent}    "))
            ),
        }
    };
    match value {
        Value::Null => "None".to_owned(),
        Value::Bool(truth) => if *truth { "True" } else { "False" }.to_owned(),
        Value::String(_) if !is_word => format!("sympify({value})"),
        Value::Number(_) | Value::String(_) => value.to_string(),
        Value::Array(items) => block(
            '[',
            items.iter().map(|item| literal(item, is_word, words, depth + 1)).collect(),
            ']',
        ),
        Value::Object(fields) => {
            let field = |(key, value): (&String, &Value)| {
                let is_word = is_word || words.contains(&key.as_str());
                let value = literal(value, is_word, words, depth + 1);
                format!("{}: {value}", Value::from(key.as_str()))
            };
            block('{', fields.iter().map(field).collect(), '}')
        }
    }
}
