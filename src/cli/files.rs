//! Reading what the user names, and writing files whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::Failure;
use crate::input::{self, DecimalMark, Dialect, InputError, Source};

/// What messages call standard input.
const STANDARD_INPUT: &str = "standard input";

fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

/// The text of a file, or of standard input for `-`.
pub(super) fn read(path: &Path) -> Result<Source, InputError> {
    if is_standard(path) {
        Source::from_reader(STANDARD_INPUT, io::stdin())
    } else {
        Source::open(path)
    }
}

/// The name and the bytes of a file, or of standard input for `-`, to be read bit by bit.
pub(super) fn open(path: &Path) -> Result<(String, Box<dyn Read + Send>), InputError> {
    if is_standard(path) {
        return Ok((STANDARD_INPUT.to_owned(), Box::new(io::stdin())));
    }
    let name = path.display().to_string();
    let file = File::open(path).map_err(|error| input::unreadable(&name, &error))?;
    Ok((name, Box::new(file)))
}

/// Writes to standard output. If the reader has gone, the rest is quietly left unwritten.
pub(super) fn print(
    produce: impl FnOnce(&mut dyn Write) -> Result<(), Failure>,
) -> Result<(), Failure> {
    match buffered(io::stdout().lock(), produce) {
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result,
    }
}

/// Refuses to write a result over the file that it comes from.
pub(super) fn spare(input: &Path, output: &Path) -> Result<(), Failure> {
    let [read, written] = [input, output].map(|path| fs::canonicalize(path).ok());
    if read.as_deref().is_some_and(Path::is_file) && read == written {
        let cause = format!("the result would replace {}, which it comes from", input.display());
        return Err(Failure::input(cause).hint("name another file"));
    }
    Ok(())
}

/// Writes a file, or standard output for `-`. Until all is written, an older file stays as it was.
pub(super) fn save(
    path: &Path,
    produce: impl FnOnce(&mut dyn Write) -> Result<(), Failure>,
) -> Result<(), Failure> {
    if is_standard(path) {
        return print(produce);
    }
    replace(path, produce).map_err(|failure| match failure {
        Failure::Output(error) => {
            Failure::input(format!("cannot write {}: {error}", path.display()))
                .hint("name a file in a directory that exists and can be written to")
        }
        explained => explained,
    })
}

fn replace(
    path: &Path,
    produce: impl FnOnce(&mut dyn Write) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        // A device or a pipe is written to, not replaced.
        return buffered(File::options().write(true).open(path)?, produce);
    }
    let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let create = |name: &Path| File::create_new(name);
    let directory = target.parent().unwrap_or(&target);
    let mut draft = tempfile::Builder::new().prefix(".counterpoise").make_in(directory, create)?;
    if let Some(metadata) = existing {
        draft.as_file().set_permissions(metadata.permissions())?;
    }
    buffered(&mut draft, produce)?;
    draft.persist(&target).map_err(|failed| failed.error)?;
    Ok(())
}

fn buffered(
    sink: impl Write,
    produce: impl FnOnce(&mut dyn Write) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let mut sink = BufWriter::with_capacity(1 << 16, sink);
    produce(&mut sink)?;
    Ok(sink.flush()?)
}

/// The flags of a command that reads CSV.
#[derive(clap::Args)]
pub(super) struct CsvFlags {
    /// The decimal mark of a CSV file, where the file leaves it open (1,234)
    #[arg(long, value_name = "MARK", value_parser = decimal_marks(), help_heading = "CSV input")]
    decimal: Option<DecimalMark>,

    /// What separates the cells of a CSV file [default: detected]
    #[arg(long, value_name = "NAME", value_parser = delimiters(), help_heading = "CSV input")]
    delimiter: Option<u8>,
}

impl CsvFlags {
    pub(super) fn dialect(&self) -> Dialect {
        Dialect { delimiter: self.delimiter, decimal: self.decimal }
    }
}

fn decimal_marks() -> impl TypedValueParser<Value = DecimalMark> {
    named(&[("point", ".", DecimalMark::Point), ("comma", ",", DecimalMark::Comma)])
}

fn delimiters() -> impl TypedValueParser<Value = u8> {
    named(&[
        ("comma", ",", b','),
        ("semicolon", ";", b';'),
        ("tab", "\t", b'\t'),
        ("bar", "|", b'|'),
        ("space", " ", b' '),
    ])
}

/// A character that may be given by its name or as itself.
fn named<T: Copy + Send + Sync>(
    options: &'static [(&'static str, &'static str, T)],
) -> impl TypedValueParser<Value = T> {
    let values =
        options.iter().map(|&(name, sign, _)| clap::builder::PossibleValue::new(name).alias(sign));
    PossibleValuesParser::new(values).try_map(|given| {
        let option = options.iter().find(|(name, sign, _)| given == *name || given == *sign);
        option.map(|&(_, _, value)| value).ok_or("not one of the possible values")
    })
}
