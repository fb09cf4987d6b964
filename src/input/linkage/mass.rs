//! The mass properties of a link.

use crate::exact::Zero;
use crate::inertia::{Lamina, PlanarInertia};
use crate::input::lamina::read_lamina;
use crate::input::{InputError, Table};
use crate::linkage::Point;
use crate::poly::Expr;
use crate::units::Dimension;

/// The keys of a link that give its mass properties.
pub(super) const KEYS: &[&str] = &["mass", "com", "inertia", "inertia_at_origin", "shape"];

/// What a file says about the mass of a link, in SI. Any of it may be left out or symbolic.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct GivenMass {
    /// The mass.
    pub mass: Option<Expr>,
    /// The centre of mass, in the link's frame.
    pub com: Option<Point>,
    /// The inertia about the centre of mass.
    pub inertia: Option<Expr>,
    /// The inertia about the origin of the link's frame; never given together with `inertia`.
    pub inertia_at_origin: Option<Expr>,
    /// The plate that the mass, the centre and the inertia come from, if the link has a `shape`.
    pub shape: Option<Lamina<Expr>>,
}

impl GivenMass {
    pub(super) fn read(link: &Table<'_>) -> Result<Self, InputError> {
        link.one_of(&["inertia", "inertia_at_origin"])?;
        if let Some(shape) = link.get("shape") {
            for key in KEYS.iter().filter(|key| !["shape", "mass"].contains(key)) {
                link.one_of(&["shape", key])?;
            }
            let plate = read_lamina(&shape, link.get("mass"))?;
            return Ok(Self {
                mass: Some(plate.mass()),
                com: Some(plate.centroid().clone()),
                inertia: Some(plate.polar_inertia()),
                inertia_at_origin: None,
                shape: Some(plate),
            });
        }
        let number =
            |key, dimension| link.get(key).map(|value| value.symbolic(dimension)).transpose();
        Ok(Self {
            mass: number("mass", Dimension::MASS)?,
            com: link.get("com").map(|value| value.symbolic_point()).transpose()?,
            inertia: number("inertia", Dimension::INERTIA)?,
            inertia_at_origin: number("inertia_at_origin", Dimension::INERTIA)?,
            shape: None,
        })
    }

    /// The body, or the key that is missing. A link with no mass needs no other key.
    pub(super) fn complete(&self) -> Result<PlanarInertia<Expr>, &'static str> {
        let point = self.as_point()?;
        let second_moment = match (&self.inertia, &self.inertia_at_origin) {
            (Some(about_centre), _) => about_centre + point.second_moment(),
            (None, Some(about_origin)) => about_origin.clone(),
            (None, None) if point.mass().is_zero() => Expr::zero(),
            (None, None) => return Err("inertia"),
        };
        Ok(PlanarInertia::new(point.mass().clone(), point.first_moment().clone(), second_moment))
    }

    /// The whole mass at its centre, or the key that is missing.
    pub(super) fn as_point(&self) -> Result<PlanarInertia<Expr>, &'static str> {
        let mass = self.mass.clone().ok_or("mass")?;
        let centre = self.com.clone().or_else(|| mass.is_zero().then(Point::zero)).ok_or("com")?;
        Ok(PlanarInertia::point(mass, centre))
    }
}
