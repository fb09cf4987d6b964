//! How a command ends, and what it says on standard error.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use anstream::stderr;
use clap::builder::styling::{AnsiColor, Style};
use unicode_width::UnicodeWidthStr;

use crate::input::{InputError, Place};
use crate::study::{self, Answer, Diagnostic, Kind};
use crate::words::printable;

/// How many characters of a long line are shown on each side of the start of a fault.
const CONTEXT: usize = 70;

/// What a command gives back.
pub(super) type Outcome = Result<Status, Failure>;

/// The exit statuses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Status {
    /// Done; if a question was asked, the answer is yes.
    Yes = 0,
    No = 1,
    BadInput = 2,
    /// Undecided, or a stated limit was reached.
    Undecided = 3,
}

impl From<bool> for Status {
    fn from(answer: bool) -> Self {
        if answer { Self::Yes } else { Self::No }
    }
}

impl From<Answer> for Status {
    fn from(answer: Answer) -> Self {
        match answer {
            Answer::Yes => Self::Yes,
            Answer::No => Self::No,
            Answer::Undecided => Self::Undecided,
        }
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

/// The end of a command that has no result to print.
#[derive(Debug)]
pub(super) enum Failure {
    Explained(Status, InputError),
    Study(study::Error),
    /// The output could not be written.
    Output(io::Error),
}

impl Failure {
    /// Bad input or usage.
    pub(super) fn input(cause: impl Display) -> Self {
        Self::Explained(Status::BadInput, InputError::new(cause))
    }

    /// What was asked for does not exist.
    pub(super) fn no(cause: impl Display) -> Self {
        Self::Explained(Status::No, InputError::new(cause))
    }

    /// No answer was reached.
    pub(super) fn undecided(cause: impl Display) -> Self {
        Self::Explained(Status::Undecided, InputError::new(cause))
    }

    pub(super) fn hint(self, remedy: impl Display) -> Self {
        self.map(|error| error.hint(remedy))
    }

    pub(super) fn at(self, place: Place) -> Self {
        self.map(|error| error.at(place))
    }

    fn map(self, change: impl FnOnce(InputError) -> InputError) -> Self {
        match self {
            Self::Explained(status, error) => Self::Explained(status, change(error)),
            Self::Study(error) => {
                Self::Explained(status(error.kind()), change(error.fault().clone()))
            }
            Self::Output(_) => self,
        }
    }

    /// Tells the user.
    pub(super) fn report(self) -> Status {
        let (status, error) = match self {
            Self::Explained(status, error) => (status, error),
            Self::Study(error) => {
                error.diagnostics().iter().chain([&*error]).for_each(show);
                return status(error.kind());
            }
            Self::Output(error) => {
                (Status::BadInput, InputError::new(format!("cannot write the output: {error}")))
            }
        };
        let kind = match status {
            Status::Yes | Status::BadInput => Kind::Error,
            Status::No => Kind::No,
            Status::Undecided if error.is_limit() => Kind::Limit,
            Status::Undecided => Kind::Undecided,
        };
        show(&Diagnostic::new(kind, error));
        status
    }
}

fn status(kind: Kind) -> Status {
    match kind {
        Kind::Note | Kind::Warning => Status::Yes,
        Kind::No => Status::No,
        Kind::Error => Status::BadInput,
        Kind::Undecided | Kind::Limit => Status::Undecided,
    }
}

impl From<study::Error> for Failure {
    fn from(error: study::Error) -> Self {
        Self::Study(error)
    }
}

impl From<Diagnostic> for Failure {
    fn from(reason: Diagnostic) -> Self {
        Self::Explained(status(reason.kind()), reason.fault().clone())
    }
}

impl From<InputError> for Failure {
    fn from(error: InputError) -> Self {
        Self::Explained(if error.is_limit() { Status::Undecided } else { Status::BadInput }, error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

/// Points out something doubtful, and goes on. [`InputError::new`] makes a warning with no place.
pub(super) fn warn(warning: &InputError) {
    show(&Diagnostic::new(Kind::Warning, warning.clone()));
}

/// Says on standard error what was done besides the result, such as writing a file.
pub(super) fn inform(message: impl Display) {
    let _ = writeln!(io::stderr(), "{}", printable(&message.to_string()));
}

/// Says it on standard error: the cause, the line that it is about, and the remedy.
pub(super) fn show(diagnostic: &Diagnostic) {
    let colour = match diagnostic.kind() {
        Kind::Note => return inform(diagnostic.cause()),
        Kind::Warning => AnsiColor::Yellow.on_default(),
        _ => AnsiColor::Red.on_default(),
    };
    let lines = |text: &str, indent| text.lines().map(abridged).collect::<Vec<_>>().join(indent);
    let (file, excerpt) = match diagnostic.place() {
        Some(place) if place.span() == (0..0) => (abridged(place.source().name()) + ": ", None),
        place => (String::new(), place.map(|place| excerpt(place, colour))),
    };
    let label = format!("{:?}", diagnostic.kind()).to_lowercase();
    let mut text =
        format!("{colour}{label}:{colour:#} {file}{}\n", lines(diagnostic.cause(), "\n  │ "));
    text.extend(excerpt);
    let help = AnsiColor::Cyan.on_default();
    let remedy = diagnostic.remedy().map(|remedy| lines(remedy, "\n        "));
    text.extend(remedy.map(|remedy| format!("  {help}help:{help:#} {remedy}\n")));
    // With standard error closed there is nobody left to tell.
    let _ = write!(stderr(), "{text}");
}

/// A message with any very long word, which can only come from the input, cut short.
fn abridged(message: &str) -> String {
    let words =
        message.split(' ').take(400).map(|word| match word.char_indices().nth(4 * CONTEXT) {
            Some((end, _)) => format!("{}…", &word[..end]),
            None => word.to_owned(),
        });
    printable(&words.collect::<Vec<_>>().join(" "))
}

/// The line of a fault, or as much of it as is worth showing, with the fault underlined.
fn excerpt(place: &Place, colour: Style) -> String {
    let (source, span) = (place.source().text(), place.span());
    let before = source[..span.start].rsplit('\n').next().unwrap_or_default();
    let after = source[span.start..].split('\n').next().unwrap_or_default();
    let start = before.ceil_char_boundary(before.len().saturating_sub(CONTEXT));
    let end = after.floor_char_boundary(CONTEXT);
    let (fault, rest) = after[..end].split_at(span.len().min(end));
    let dots = |is_cut: bool| if is_cut { "…" } else { "" };
    let [lead, fault, rest] = [&before[start..], fault, rest].map(printable);
    let (lead, rest) = (format!("{}{lead}", dots(start > 0)), rest + dots(end < after.len()));
    let (line, name) = (place.line().to_string(), printable(&place.to_string()));
    let [margin, indent] = [line.len(), lead.width()].map(|width| " ".repeat(width));
    let underline = "─".repeat(fault.width().max(1));
    format!(
        " {margin} ╭─[{name}]\n {line} │ {lead}{fault}{rest}\n \
         {margin} · {indent}{colour}{underline}{colour:#}\n {margin} ╰────\n"
    )
}
