//! Planar linkages: their model, their modes, their momentum and their motion.
//!
//! A [`Linkage`] is immutable, and every algorithm is a function of it.

mod assembly;
mod builder;
mod coordinates;
mod four_bar;
mod link;
mod loops;
mod model;
mod momentum;
#[cfg(test)]
pub(crate) mod samples;

pub(crate) use assembly::assemble_near;
pub use assembly::{Assembly, AssemblyError, assemble};
pub use builder::{LinkageBuilder, LinkageError};
pub use four_bar::FourBar;
pub use link::{Drive, DriveLaw, Link, Point, Slider};
pub(crate) use loops::{Combination, Loops, Vector};
pub use model::Linkage;
pub(crate) use model::Pin;
pub(crate) use momentum::{Frame, Momentum};
