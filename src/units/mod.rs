//! Physical dimensions, units with exact sizes, and the units that a file chooses.
//!
//! Everything inside the library is SI. Units matter only where numbers are read and shown.
//!
//! ```
//! use counterpoise::units::{Dimension, Unit};
//!
//! let unit = Unit::parse("g·mm")?;
//! assert_eq!(unit.dimension(), Dimension::MASS * Dimension::LENGTH);
//! assert_eq!(unit.scale().to_string(), "1/1000000");
//! # Ok::<(), counterpoise::units::UnitError>(())
//! ```

mod dimension;
mod names;
mod parse;
mod system;
mod unit;

pub use dimension::Dimension;
pub use parse::UnitError;
pub use system::Units;
pub use unit::Unit;
