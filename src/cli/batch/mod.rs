//! `verify --batch`: one verdict a line for a stream of designs, in order and in constant memory.

mod four_bars;
mod json_lines;
mod judge;
mod verdict;

use std::io::{Cursor, Read, Write};
use std::path::Path;

use rayon::prelude::*;

use self::four_bars::FourBars;
use self::json_lines::JsonLines;
pub(super) use self::judge::Judge;
use self::verdict::{Entry, Tally};
use super::failure::{inform, warn};
use super::files::open;
use super::format::{Format, Formats, Output};
use super::progress::Progress;
use super::{Failure, Outcome};
use crate::input::{self, Dialect, InputError, Lines};

/// The most designs, and bytes of them, that are read while as many others are judged.
const DESIGNS_AT_A_TIME: usize = 2048;
const BYTES_AT_A_TIME: usize = 4 << 20;

pub(super) fn run<const FORMATS: Formats>(
    path: &Path,
    dialect: Dialect,
    judge: &Judge,
    output: &Output<FORMATS>,
) -> Outcome {
    let format = output.format_beside(path)?;
    if !matches!(format, Format::Text | Format::Json | Format::Csv) {
        return Err(Failure::input("a batch is written line by line")
            .hint("give --format text, json or csv"));
    }
    let (name, mut reader) = open(path)?;
    let mut head = Vec::new();
    let peeked = reader.by_ref().take(4096).read_to_end(&mut head);
    peeked.map_err(|error| input::unreadable(&name, &error))?;
    let is_json = head.is_empty() || has_an_object(&head);
    if head.trim_ascii_start().starts_with(b"[") && head.contains(&b'{') {
        return Err(Failure::input(format!("{name} is not a batch in CSV or JSON Lines"))
            .hint("write one JSON object on each line, with no list round them"));
    }
    let reader = Cursor::new(head).chain(reader);
    let mut tally = Tally::default();
    if is_json {
        let designs = JsonLines::new(&name, judge)?;
        let lines = Lines::new(&name, reader)?.zip(1..);
        let lines =
            lines.filter(|(text, _)| !text.as_ref().is_ok_and(|text| text.trim().is_empty()));
        let lines = lines.map(|(text, line)| (text.as_ref().map_or(0, String::len), (text, line)));
        let entry = |(text, line): &(Result<String, InputError>, usize)| designs.entry(text, *line);
        output.stream(|out| stream(lines, entry, (judge, format), out, &mut tally))?;
    } else {
        let (designs, rows) = FourBars::open(&name, reader, dialect, judge)?;
        rows.warnings().iter().for_each(warn);
        let rows = rows.map(|row| (row.as_ref().map_or(0, input::Row::size), row));
        let entry = |row: &Result<input::Row, InputError>| designs.entry(row);
        output.stream(|out| stream(rows, entry, (judge, format), out, &mut tally))?;
    }
    if tally.total() == 0 {
        return Err(
            Failure::input(format!("{name} holds no designs")).hint("give one design on each line")
        );
    }
    inform(tally.summary(judge));
    Ok(tally.status())
}

/// Whether a line starts with a brace, in any of the encodings that are read.
fn has_an_object(head: &[u8]) -> bool {
    let lines = head.split(|&byte| matches!(byte, b'\n' | b'\r'));
    lines
        .filter_map(|line| line.iter().find(|byte| byte.is_ascii_graphic()))
        .any(|&byte| byte == b'{')
}

/// Judges one lot of designs on all threads while this thread writes the last lot's verdicts and
/// reads the next. Each design comes with its size in bytes.
fn stream<'a, T: Sync>(
    mut designs: impl Iterator<Item = (usize, T)>,
    entry: impl Fn(&T) -> Entry<'a> + Sync,
    (judge, format): (&Judge, Format),
    out: &mut dyn Write,
    tally: &mut Tally,
) -> Result<(), Failure> {
    const SHARE: usize = 64;
    let progress = Progress::new("verifying");
    let mut read = || {
        let (mut lot, mut bytes) = (Vec::with_capacity(DESIGNS_AT_A_TIME), 0);
        while lot.len() < DESIGNS_AT_A_TIME && bytes < BYTES_AT_A_TIME {
            let Some((size, design)) = designs.next() else { break };
            lot.push(design);
            bytes += size;
        }
        lot
    };
    let render = |share: &[T]| verdict::render(share.iter().map(&entry), judge, format);
    verdict::write_header(out, format)?;
    let (mut lot, mut done) = (read(), Vec::<std::io::Result<_>>::new());
    while !lot.is_empty() || !done.is_empty() {
        let mut judged = Vec::new();
        let next = rayon::in_place_scope(|scope| {
            let share = SHARE.min(lot.len() / SHARE + 1);
            let (lot, judged) = (&lot, &mut judged);
            scope.spawn(move |_| *judged = lot.par_chunks(share).map(render).collect());
            for rendered in done {
                let (bytes, counts): (Vec<u8>, Tally) = rendered?;
                out.write_all(&bytes)?;
                tally.add(&counts);
            }
            out.flush().map(|()| read())
        })?;
        progress.stage(format!("{} designs", tally.total()));
        (lot, done) = (next, judged);
    }
    Ok(())
}
