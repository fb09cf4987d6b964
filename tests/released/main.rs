//! What the first release wrote still opens, and what it answered is still the answer.
//!
//! `saved/` holds files of each kind from that release. Each line of `runs.jsonl` is one of its
//! runs on them, with the exit status and the JSON. Neither is ever made anew from a later build.

#![cfg(feature = "cli")]

#[path = "../support/mod.rs"]
mod support;

use std::path::Path;

use serde::Deserialize;
use serde_json::Value;

#[derive(Deserialize)]
struct Run {
    args: String,
    status: i32,
    /// False where the numbers are one choice among many right ones, so that only the keys and the
    /// verdicts are held.
    values: bool,
    json: Vec<Value>,
    /// JSON pointers to what the release got wrong, which is not held.
    #[serde(default)]
    corrected: Vec<String>,
}

/// The first place where `now` does not keep what was `released`. Keys may be added, and sentences
/// may be reworded.
fn departure(released: &Value, now: &Value, values: bool) -> Option<String> {
    let is_kept = match (released, now) {
        (Value::Object(old), Value::Object(new)) => {
            return old.iter().find_map(|(key, old)| match new.get(key) {
                Some(new) => Some(format!(".{key}{}", departure(old, new, values)?)),
                None => Some(format!(".{key} is gone")),
            });
        }
        (Value::Array(old), Value::Array(new)) if !values || old.len() == new.len() => {
            let mut pairs = old.iter().zip(new).enumerate();
            return pairs.find_map(|(k, (old, new))| {
                Some(format!("[{k}]{}", departure(old, new, values)?))
            });
        }
        (Value::Number(old), Value::Number(new)) => {
            let [old, new] = [old, new].map(|number| number.as_f64().unwrap());
            !values || (old - new).abs() <= 1e-9 * old.abs().max(1.0)
        }
        (Value::String(old), Value::String(new)) => !values || old == new || is_prose(old),
        _ => released == now,
    };
    (!is_kept).then(|| format!(" was {released} and is {now}"))
}

/// Whether it is a file, whose layout may change, or has two words in a row, as no expression has.
fn is_prose(text: &str) -> bool {
    let characters: Vec<_> = text.chars().collect();
    text.contains('\n')
        || characters
            .windows(3)
            .any(|w| w[0].is_alphabetic() && w[1] == ' ' && w[2].is_alphabetic())
}

#[test]
fn every_run_of_the_first_release_gives_the_same_status_and_json() {
    let saved = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released/saved");
    let changed = |line: &str| {
        let released: Run = serde_json::from_str(line).unwrap();
        let args: Vec<_> = released.args.split(' ').chain(["--format", "json"]).collect();
        let run = support::run_in(&saved, "", &args);
        let json = serde_json::Deserializer::from_str(&run.stdout).into_iter();
        let json = Value::Array(json.map(Result::unwrap).collect());
        let mut expected = Value::Array(released.json);
        for pointer in &released.corrected {
            *expected.pointer_mut(pointer).unwrap() = json.pointer(pointer).unwrap().clone();
        }
        let change = match run.status == released.status {
            true => departure(&expected, &json, released.values)?,
            false => format!("exits with {}, not {}: {}", run.status, released.status, run.stderr),
        };
        Some(format!("{}: {change}", released.args))
    };
    let changes: Vec<_> = include_str!("runs.jsonl").lines().filter_map(changed).collect();
    assert!(changes.is_empty(), "{}", changes.join("\n"));
}
