//! Planar linkages: their model, their modes, their momentum and their motion.
//!
//! A [`Linkage`] is immutable, and every algorithm is a function of it.

mod assembly;
mod builder;
mod chart;
mod coordinates;
mod energy;
mod equations;
mod four_bar;
mod instance;
mod link;
mod loops;
mod model;
mod momentum;
mod motion;
mod path;
mod real;
#[cfg(test)]
pub(crate) mod samples;
mod setting;
mod single_loop;
mod triangles;

pub use assembly::{Assembly, AssemblyError, assemble};
pub(crate) use assembly::{assemble_anyhow, assemble_in, names};
pub use builder::{LinkageBuilder, LinkageError};
pub(crate) use chart::Chart;
pub(crate) use equations::Equations;
pub use four_bar::FourBar;
pub(crate) use instance::Instance;
pub use link::{Drive, DriveLaw, Link, Point, Slider};
pub(crate) use loops::{Combination, Connection, Coupling, Loops, Vector};
pub(crate) use model::Pin;
pub use model::{Linkage, MissingInertia};
pub(crate) use momentum::Frame;
pub(crate) use motion::Noise;
pub use motion::{
    Indeterminacy, Joint, Level, Loads, Motion, MotionError, Placement, Shaking, Summary,
};
pub(crate) use path::Path;
pub use single_loop::{Curve, Family, ModeError};
pub(crate) use single_loop::{SingleLoop, Standard, laurent};
