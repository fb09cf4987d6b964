//! The results of the papers, as tables.

use std::io::{self, Write};

use itertools::Itertools;

use super::{CsvWriter, Document, Form, Forms, Table};
use crate::exact::Ranked;
use crate::papers::Paper;
use crate::study::{PaperResult, Reproduction};
use crate::words::Text;

impl Forms for Reproduction {
    const FORMS: &[Form<Self>] = &[Form::Document(document), Form::Csv(csv)];
}

/// What may follow a statement: each with its label in a table.
fn remarks(claim: &PaperResult) -> [(&str, Option<&str>); 4] {
    [
        ("as read: ", claim.printed.as_deref()),
        ("correct: ", claim.correct.as_deref()),
        ("", claim.reason.as_deref()),
        ("possibly the transcription's: ", claim.transcription.as_deref()),
    ]
}

fn document(Reproduction { reproduced, claims }: &Reproduction) -> Document {
    let mut document = Document::new();
    document.title("The papers, recomputed").note(
        "The checks follow machine-read texts of the papers, not their printed pages. A fault that \
         a misreading could explain is marked as possibly the transcription's.",
    );
    for paper in Paper::all().iter().filter(|paper| claims.iter().any(|c| c.paper == paper.key())) {
        let mut table = Table::new(["where", "status", "result"]);
        for claim in claims.iter().filter(|claim| claim.paper == paper.key()) {
            let status = match claim.status {
                "confirmed" | "failed" => Text::verdict(claim.status == "confirmed", claim.status),
                other => other.into(),
            };
            let remarks = remarks(claim).map(|(label, text)| Some(format!("{label}{}", text?)));
            let lines = [claim.statement.clone()].into_iter().chain(remarks.into_iter().flatten());
            table.row([Text::from(&claim.r#where), status, Text::lines(lines)]);
        }
        document.heading(paper.citation()).table(table);
    }
    let counts = claims.iter().counts_by(|claim| claim.status).into_iter().ranked();
    let counts = counts.map(|(status, count)| format!("{count} {status}")).join(", ");
    let verdict = if *reproduced { "All" } else { "NOT all" };
    document.paragraph(format!("{counts}. {verdict} came out as recorded."));
    document
}

fn csv(reproduction: &Reproduction, out: &mut dyn Write) -> io::Result<()> {
    let columns =
        ["paper", "where", "status", "statement", "printed", "correct", "reason", "transcription"];
    let mut csv = CsvWriter::new(out, columns)?;
    for claim in &reproduction.claims {
        let always = [claim.paper, &claim.r#where, claim.status, &claim.statement];
        for cell in always.into_iter().chain(remarks(claim).map(|(_, text)| text.unwrap_or(""))) {
            csv.text(cell)?;
        }
        csv.end_row()?;
    }
    csv.finish()
}
