//! From files and their units to exact SI models.
//!
//! Bytes become a [`Source`]; a source becomes a [`Tree`] (TOML or JSON) or a [`Csv`]; and these
//! give numbers that were never floats. Every fault is an [`InputError`] with a [`Place`].
//!
//! ```
//! use counterpoise::input::{Source, Tree};
//! use counterpoise::units::Dimension;
//!
//! let tree = Tree::parse(&Source::new("disc.toml", "radius = 0.1\n[units]\nlength = 'mm'"))?;
//! let radius = tree.root(&["radius"])?.require("radius")?.number(Dimension::LENGTH)?;
//! assert_eq!(radius.to_string(), "1/10000");
//! # Ok::<(), counterpoise::input::InputError>(())
//! ```

mod csv;
mod error;
mod lamina;
mod lines;
mod linkage;
mod quantity;
mod rotor;
mod source;
mod tree;

#[cfg(feature = "cli")]
pub(crate) use csv::PlainColumn;
pub use csv::{Column, Csv, DecimalMark, Dialect, Row};
pub use error::InputError;
pub use lamina::LaminaFile;
pub use lines::Lines;
pub(crate) use linkage::CounterweightSection;
pub use linkage::{GivenMass, LinkageFile};
pub use quantity::{quantity, symbolic_quantity};
pub(crate) use rotor::Flag;
pub use rotor::RotorFile;
pub(crate) use source::unreadable;
pub use source::{Place, Source};
pub use tree::{Table, Tree, Value};
