//! Finished pictures, alone and side by side.

use std::fmt;

use super::style;
use crate::render::escape::xml;

/// A finished picture. It displays as an SVG file, which can also stand inside an HTML page.
#[derive(Clone, Debug)]
pub struct Svg {
    pub(super) title: String,
    pub(super) width: f64,
    pub(super) height: f64,
    pub(super) body: String,
}

impl Svg {
    /// Several pictures as one, in rows of `columns`.
    pub fn grid(panels: impl IntoIterator<Item = Self>, columns: usize) -> Self {
        let panels: Vec<_> = panels.into_iter().collect();
        let columns = columns.clamp(1, panels.len().max(1));
        let pitch = panels.iter().map(|panel| panel.width).fold(1.0, f64::max);
        let titles: Vec<_> = panels.iter().map(|panel| panel.title.as_str()).collect();
        let (title, width) = (titles.join("; "), pitch * columns as f64);
        let mut whole = Self { title, width, height: 0.0, body: String::new() };
        for row in panels.chunks(columns) {
            for (column, panel) in row.iter().enumerate() {
                let (x, y) = (pitch * column as f64 + (pitch - panel.width) / 2.0, whole.height);
                whole.body +=
                    &format!("<g transform=\"translate({x} {y})\">\n{}</g>\n", panel.body);
            }
            whole.height += row.iter().map(|panel| panel.height).fold(0.0, f64::max);
        }
        whole
    }
}

impl fmt::Display for Svg {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { title, width, height, body } = self;
        writeln!(
            f,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" width=\"{width}\" \
             height=\"{height}\" viewBox=\"0 0 {width} {height}\" fill=\"none\" font-size=\"12\" \
             font-family=\"Helvetica, Arial, sans-serif\" stroke-linecap=\"round\" \
             stroke-linejoin=\"round\">"
        )?;
        writeln!(f, "<title>{}</title>\n<style>{}</style>", xml(title), style::sheet())?;
        writeln!(f, "<rect class=\"fill-paper\" width=\"{width}\" height=\"{height}\"/>")?;
        writeln!(f, "{body}</svg>")
    }
}
