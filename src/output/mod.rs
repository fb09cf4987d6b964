//! From results to text, Markdown, LaTeX, HTML, JSON, CSV and SVG.
//!
//! A result is written once, as a [`Document`] or on a [`Canvas`]. Escaping happens only where
//! these are rendered, so a name from a file is text in every format.

pub(crate) mod balance;
pub(crate) mod conditions;
pub(crate) mod counterweights;
mod csv;
pub(crate) mod design;
mod document;
pub(crate) mod equivalence;
mod escape;
pub(crate) mod json;
pub(crate) mod lamina;
mod load_plots;
pub(crate) mod loads;
mod mjcf;
mod number;
pub(crate) mod python;
pub(crate) mod rotor;
mod scene;
mod svg;
pub(crate) mod toric;

pub(crate) use csv::CsvWriter;
pub(crate) use document::text;
pub(crate) use document::{Document, Mark, Table, Text};
pub(crate) use escape::printable;
pub(crate) use load_plots::load_plots;
pub(crate) use mjcf::Mjcf;
pub(crate) use number::{Number, equals, point, quantity, rounded};
pub(crate) use scene::{Disc, Scene};
pub(crate) use svg::Animation;
pub(crate) use svg::{Canvas, Colour, Marker, Style, Svg};
