//! The line that a batch writes for each design, and the count of them all.

use std::borrow::Cow;
use std::io::{self, Write};

use itertools::Itertools;
use serde::Serialize;

use super::Judge;
use crate::balance::all;
use crate::cli::format::Format;
use crate::cli::{Failure, Status};
use crate::input::InputError;
use crate::render::{CsvWriter, printable};

const COLUMNS: [&str; 9] =
    ["line", "name", "balanced", "modes", "static", "dynamic", "physical", "exact", "error"];

/// What is found about a design. `None` stands for undecided.
pub(super) struct Answer<'a> {
    /// Each mode's name, with static and dynamic balance in it.
    pub modes: Vec<(Cow<'a, str>, [Option<bool>; 2])>,
    /// Whether real bodies have the design's inertias.
    pub physical: Option<bool>,
}

impl Answer<'_> {
    /// Forgets what rests on moments of inertia that were not given.
    pub fn static_only(mut self) -> Self {
        self.modes.iter_mut().for_each(|(_, [_, dynamic])| *dynamic = None);
        Self { physical: None, ..self }
    }

    fn is_balanced(&self, judge: &Judge) -> Option<bool> {
        all(self.modes.iter().map(|(_, balanced)| balanced[judge.require as usize]))
    }
}

/// A design's place in the input, and what became of it.
pub(super) struct Entry<'a> {
    pub line: Option<usize>,
    pub name: Option<String>,
    pub answer: Result<Answer<'a>, Failure>,
}

/// The number of designs that would end with each exit status.
#[derive(Default)]
pub(super) struct Tally([usize; 4]);

impl Tally {
    pub fn add(&mut self, other: &Self) {
        self.0.iter_mut().zip(other.0).for_each(|(count, more)| *count += more);
    }

    pub fn total(&self) -> usize {
        self.0.iter().sum()
    }

    /// A bad row outweighs a no, and that outweighs an undecided one.
    pub fn status(&self) -> Status {
        let order = [Status::BadInput, Status::No, Status::Undecided];
        order.into_iter().find(|&status| self.0[status as usize] > 0).unwrap_or(Status::Yes)
    }

    pub fn summary(&self, judge: &Judge) -> String {
        let yes = format!(
            "{}ally balanced{}",
            judge.require,
            if judge.tolerance.is_some() { " (approximate)" } else { "" }
        );
        let labels = self.0.iter().zip([&yes, "not", "in error", "undecided"]).enumerate();
        let mut counts = labels
            .filter(|(place, (count, _))| *place == 0 || **count > 0)
            .map(|(_, (count, label))| format!("{count} {label}"));
        let plural = if self.total() == 1 { "" } else { "s" };
        format!("{} design{plural}: {}", self.total(), counts.join(", "))
    }
}

pub(super) fn write_header(out: &mut dyn Write, format: Format) -> io::Result<()> {
    if format == Format::Csv { CsvWriter::new(out, COLUMNS)?.finish() } else { Ok(()) }
}

/// The lines for some designs, and their count.
pub(super) fn render<'a>(
    entries: impl Iterator<Item = Entry<'a>>,
    judge: &Judge,
    format: Format,
) -> io::Result<(Vec<u8>, Tally)> {
    let (mut bytes, mut tally) = (Vec::with_capacity(1 << 13), Tally::default());
    let mut lines = entries.map(|Entry { line, name, answer }| {
        let (status, answer) = match answer {
            Ok(answer) => {
                (answer.is_balanced(judge).map_or(Status::Undecided, Status::from), Ok(answer))
            }
            Err(Failure::Explained(status, error)) => (status, Err(error)),
            Err(Failure::Study(_)) => unreachable!(),
            Err(Failure::Output(error)) => (Status::BadInput, Err(InputError::new(error))),
        };
        tally.0[status as usize] += 1;
        Line { number: line, name, answer, judge }
    });
    match format {
        Format::Json => lines.try_for_each(|line| line.json(&mut bytes))?,
        Format::Csv => {
            let mut csv = CsvWriter::continuing(&mut bytes);
            lines.try_for_each(|line| line.csv(&mut csv))?;
            csv.finish()?;
        }
        _ => lines.try_for_each(|line| line.text(&mut bytes))?,
    }
    Ok((bytes, tally))
}

struct Line<'a> {
    number: Option<usize>,
    name: Option<String>,
    answer: Result<Answer<'a>, InputError>,
    judge: &'a Judge,
}

fn word(answer: Option<bool>, [yes, no, neither]: [&'static str; 3]) -> &'static str {
    answer.map_or(neither, |answer| if answer { yes } else { no })
}

impl Line<'_> {
    fn text(&self, out: &mut Vec<u8>) -> io::Result<()> {
        self.number.map_or(Ok(()), |number| write!(out, "line {number}"))?;
        self.name.as_ref().map_or(Ok(()), |name| write!(out, " ({})", printable(name)))?;
        let mut put = |pieces: &[&str]| pieces.iter().for_each(|piece| out.extend(piece.bytes()));
        put(&[if self.number.is_some() { ": " } else { "" }]);
        match &self.answer {
            Err(error) => put(&["error: ", &printable(&error.to_string())]),
            Ok(answer) => {
                put(&[word(
                    answer.is_balanced(self.judge),
                    ["balanced", "NOT balanced", "undecided"],
                )]);
                put(&[if self.judge.tolerance.is_some() { " (approximate)" } else { "" }]);
                for (mode, balanced) in &answer.modes {
                    let [first, second] =
                        balanced.map(|answer| word(answer, ["yes", "no", "unknown"]));
                    put(&["; mode ", mode, ": static ", first, ", dynamic ", second]);
                }
                put(&[word(answer.physical, ["", "; no real bodies have these inertias", ""])]);
            }
        }
        writeln!(out)
    }

    fn json(&self, out: &mut Vec<u8>) -> io::Result<()> {
        #[derive(Serialize)]
        struct Judged<'a> {
            line: Option<usize>,
            name: Option<&'a str>,
            balanced: Option<bool>,
            modes: Vec<InMode<'a>>,
            physical: Option<bool>,
            exact: bool,
        }
        #[derive(Serialize)]
        struct InMode<'a> {
            name: &'a str,
            r#static: Option<bool>,
            dynamic: Option<bool>,
        }
        let (line, name) = (self.number, self.name.as_deref());
        match &self.answer {
            Ok(answer) => {
                let modes = answer.modes.iter().map(|(name, [first, second])| InMode {
                    name,
                    r#static: *first,
                    dynamic: *second,
                });
                let (balanced, exact) =
                    (answer.is_balanced(self.judge), self.judge.tolerance.is_none());
                let judged = Judged {
                    line,
                    name,
                    balanced,
                    modes: modes.collect(),
                    physical: answer.physical,
                    exact,
                };
                serde_json::to_writer(&mut *out, &judged)?;
            }
            Err(error) => {
                let fault =
                    serde_json::json!({ "line": line, "name": name, "error": error.to_string() });
                serde_json::to_writer(&mut *out, &fault)?;
            }
        }
        writeln!(out)
    }

    fn csv(&self, csv: &mut CsvWriter<&mut Vec<u8>>) -> io::Result<()> {
        let truth = |answer| word(answer, ["true", "false", "unknown"]);
        let mut list = Vec::with_capacity(32);
        self.number.map_or(Ok(()), |number| write!(list, "{number}"))?;
        csv.cell(&list)?;
        csv.text(self.name.as_deref().unwrap_or_default())?;
        match &self.answer {
            Ok(answer) => {
                csv.cell(truth(answer.is_balanced(self.judge)).as_bytes())?;
                for column in 0..3 {
                    list.clear();
                    for (mode, [first, second]) in &answer.modes {
                        list.push(b' ');
                        list.extend([mode, truth(*first), truth(*second)][column].bytes());
                    }
                    csv.cell(list.trim_ascii_start())?;
                }
                csv.cell(truth(answer.physical).as_bytes())?;
                csv.cell(truth(Some(self.judge.tolerance.is_none())).as_bytes())?.cell(b"")?;
            }
            Err(error) => {
                COLUMNS[2..COLUMNS.len() - 1].iter().try_for_each(|_| csv.cell(b"").map(drop))?;
                csv.text(&error.to_string())?;
            }
        }
        csv.end_row()
    }
}
