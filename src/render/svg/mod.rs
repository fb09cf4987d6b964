//! Drawings and plots as SVG, in one palette that reads in light and dark.

mod animation;
mod axes;
mod canvas;
mod contour;
mod labels;
mod pen;
mod render;
mod style;

use std::fmt;

pub(crate) use animation::Animation;
pub use canvas::Canvas;
pub use style::{Colour, Marker, Style};

use super::escape::xml;

/// A finished picture. It displays as an SVG file, which can also stand inside an HTML page.
#[derive(Clone, Debug)]
pub struct Svg {
    title: String,
    width: f64,
    height: f64,
    body: String,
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

#[cfg(test)]
mod tests;
