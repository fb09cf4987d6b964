//! A document as HTML, with MathML.

use itertools::Itertools;

use super::inline::Inline;
use super::{Block, Document, Mark, Table, Text, cells};
use crate::output::escape::xml;

impl Document {
    /// The elements for the body of a page.
    pub fn to_html(&self) -> String {
        let is_figure = |block: &&Block| matches!(block, Block::Figure(..));
        let runs = self.blocks.iter().chunk_by(is_figure);
        let runs = runs.into_iter().map(|(figures, run)| {
            let elements = run.map(block).join("\n");
            if figures { format!("<div class=\"figures\">\n{elements}\n</div>") } else { elements }
        });
        runs.map(|run| run + "\n").collect()
    }
}

fn block(block: &Block) -> String {
    let each = |tag: &str, texts: &[Text]| {
        texts.iter().map(|text| format!("<{tag}>{}</{tag}>", line(text))).join("\n")
    };
    match block {
        Block::Heading(level, text) => format!("<h{0}>{1}</h{0}>", level.min(&6), line(text)),
        Block::Paragraph(text) => format!("<p>{}</p>", line(text)),
        Block::Note(text) => format!("<p class=\"note\">{}</p>", line(text)),
        Block::List(items) => format!("<ul>\n{}\n</ul>", each("li", items)),
        Block::Equations(lines) => {
            format!("<div class=\"equations\">\n{}\n</div>", each("p", lines))
        }
        Block::Code(code) => {
            format!("<pre><code>{}</code></pre>", code.lines().map(xml).join("\n"))
        }
        Block::Table(contents) => table(contents),
        Block::Figure(picture, caption) => {
            format!("<figure>\n{picture}<figcaption>{}</figcaption>\n</figure>", line(caption))
        }
    }
}

fn table(table: &Table) -> String {
    let width = table.width();
    let row = |tag: &str, row: &[Text]| {
        let cells = cells(row, width, line);
        format!("<tr>{}</tr>\n", cells.iter().map(|cell| format!("<{tag}>{cell}</{tag}>")).join(""))
    };
    let header = if table.header.is_empty() { String::new() } else { row("th", &table.header) };
    let rows = table.rows.iter().map(|cells| row("td", cells)).join("");
    format!("<div class=\"table\"><table>\n{header}{rows}</table></div>")
}

fn line(text: &Text) -> String {
    let render = |inline: &Inline| match inline {
        Inline::Plain(words) => xml(words),
        Inline::Strong(words) => format!("<strong>{}</strong>", xml(words)),
        Inline::Code(words) => format!("<code>{}</code>", xml(words)),
        Inline::Verdict(mark, words) => {
            let class = match mark {
                Mark::Yes => "yes",
                Mark::No => "no",
                Mark::Maybe => "maybe",
            };
            format!("<strong class=\"{class}\">{}</strong>", xml(words))
        }
        Inline::Math(formula) => format!("<math>{}</math>", formula.mathml()),
        Inline::Break => "<br/>".to_owned(),
    };
    text.0.iter().map(render).collect()
}
