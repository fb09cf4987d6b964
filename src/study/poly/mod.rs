//! The algebra on its own: the jobs of `poly`.

mod divide;
mod expand;
mod factor;
mod operands;
mod polygons;

pub use divide::{DivisionStep, ToricDivision, divide};
pub use expand::{Expanded, Expansion, expand};
pub use factor::{FactorCase, FactorPower, FactorProduct, Factoring, factor};
pub use operands::{Bivariate, PolyRequest};
pub use polygons::{MinkowskiSums, NewtonPolygon, minkowski, newton};
