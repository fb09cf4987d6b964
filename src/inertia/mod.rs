//! The mass properties of bodies, in parameters that add.

mod planar;

pub use planar::PlanarInertia;
