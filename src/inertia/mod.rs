//! The mass properties of bodies, in parameters that add.

mod lamina;
mod planar;
mod points;

pub(crate) use lamina::cross;
pub use lamina::{Hole, Lamina, LaminaError, SecondMoments};
pub use planar::PlanarInertia;
pub use points::{Circle, Matching, ModelError, PointMass, Remainder, Split, VertexRule};
