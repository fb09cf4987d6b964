//! From the result of a [study](crate::study) to text, JSON, Markdown, LaTeX, HTML, CSV, SymPy
//! and SVG. Nothing is computed here.
//!
//! A result is written once, as a document or on a canvas. Escaping happens only where these are
//! rendered, so a name from a file is text in every format.

pub(crate) mod balance;
mod batch;
mod check;
pub(crate) mod conditions;
mod counterweights;
mod csv;
mod design;
mod document;
mod equivalence;
mod escape;
mod format;
pub(crate) mod json;
pub(crate) mod lamina;
mod load_plots;
pub(crate) mod loads;
mod mjcf;
mod poly;
pub(crate) mod python;
mod report;
mod reproduce;
pub(crate) mod rotor;
mod scene;
mod shake;
mod svg;
pub(crate) mod toric;

pub use batch::batch;
pub(crate) use csv::CsvWriter;
pub(crate) use document::{Document, Table};
pub(crate) use format::{Form, Forms};
pub use format::{Format, Render};
pub(crate) use svg::Animation;
pub(crate) use svg::{Canvas, Colour, Marker, Style, Svg};

pub(crate) use crate::study::{Disc, Scene};
pub(crate) use crate::words::{
    Mark, Number, Text, equals, point, printable, quantity, rounded, text,
};
