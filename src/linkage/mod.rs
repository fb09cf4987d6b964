//! Planar linkages: their model, their modes, their momentum and their motion.
//!
//! A [`Linkage`] is immutable, and every algorithm is a function of it.

mod builder;
mod four_bar;
mod link;
mod loops;
mod model;
mod momentum;

pub use builder::{LinkageBuilder, LinkageError};
pub use four_bar::FourBar;
pub use link::{Drive, DriveLaw, Link, Point, Slider};
pub(crate) use loops::{Combination, Loops, Vector};
pub use model::Linkage;
pub(crate) use model::Pin;
pub(crate) use momentum::{Frame, Momentum};
