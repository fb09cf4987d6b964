//! What a certificate proves.

use super::{Document, Form, Forms};
use crate::study::Checked;
use crate::words::{Text, text};

impl Forms for Checked {
    const FORMS: &[Form<Self>] = &[Form::Document(document)];
}

fn document(checked: &Checked) -> Document {
    let (verdict, end) =
        if checked.valid { ("valid", ".") } else { ("NOT valid", ", and proves nothing.") };
    let mut document = Document::new();
    document.paragraph(text!["The certificate is ", Text::verdict(checked.valid, verdict), end]);
    if let Some(reason) = &checked.reason {
        document.equations([reason]);
    }
    for part in &checked.proved {
        document.paragraph(&part.statement).equations(&part.lines);
    }
    document
}
