//! The flags of the commands that read CSV.

use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::input::{DecimalMark, Dialect};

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
