//! Flat plates of constant density and thickness.

mod check;
mod moments;
mod predicates;
mod sweep;

use itertools::Itertools;
use moments::Moments;
pub use moments::SecondMoments;
pub(crate) use moments::cross;
pub(super) use moments::monomials;

use super::PlanarInertia;
use crate::exact::{Complex, Field, Scalar, Sign};

/// A hole through a [`Lamina`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Hole<T> {
    /// A polygon, by its vertices in either order.
    Polygon(Vec<Complex<T>>),
    /// A circle.
    Round {
        /// Its centre.
        centre: Complex<T>,
        /// Its radius.
        radius: T,
    },
}

/// Why an outline and its holes are not a plate. Holes are counted from 0, and from 1 in messages.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LaminaError {
    /// The outline has fewer than three distinct vertices.
    #[error("the outline has fewer than three distinct vertices")]
    TooFewVertices,
    /// The signed area is zero.
    #[error("the lamina has zero area")]
    ZeroArea,
    /// A hole has no area.
    #[error("hole {} has zero area", hole + 1)]
    EmptyHole {
        /// The hole.
        hole: usize,
    },
    /// A hole is not wholly inside the outline.
    #[error("hole {} lies outside the outline, wholly or in part", hole + 1)]
    HoleOutside {
        /// The hole.
        hole: usize,
    },
    /// Two holes share some area.
    #[error("holes {} and {} overlap", first + 1, second + 1)]
    HolesOverlap {
        /// The earlier hole.
        first: usize,
        /// The later hole.
        second: usize,
    },
    /// A hole crosses itself.
    #[error("hole {} crosses itself", hole + 1)]
    CrossedHole {
        /// The hole.
        hole: usize,
    },
    /// An outline that crosses itself has no inside for holes to lie in.
    #[error("the outline crosses itself, so it has no inside for holes to lie in")]
    HolesInCrossedOutline,
}

impl LaminaError {
    /// What to do about it.
    pub fn remedy(&self) -> &'static str {
        match self {
            Self::TooFewVertices => "list the corners in order, as in [[0, 0], [4, 0], [0, 3]]",
            Self::ZeroArea => {
                "its vertices lie on one line, its holes take all of it, or it \
                 crosses itself so that its parts cancel"
            }
            Self::EmptyHole { .. } => {
                "give it a positive radius, or three vertices that are not on one line"
            }
            Self::HoleOutside { .. } => {
                "a hole may touch the outline but not cross it; draw a notch as part of the outline"
            }
            Self::HolesOverlap { .. } => {
                "holes may touch but not overlap; draw the two as one polygon"
            }
            Self::CrossedHole { .. } | Self::HolesInCrossedOutline => {
                "list the vertices in their order round the edge"
            }
        }
    }

    /// The hole that is at fault, if one is.
    pub fn hole(&self) -> Option<usize> {
        match *self {
            Self::EmptyHole { hole } | Self::HoleOutside { hole } | Self::CrossedHole { hole } => {
                Some(hole)
            }
            Self::HolesOverlap { second, .. } => Some(second),
            Self::TooFewVertices | Self::ZeroArea | Self::HolesInCrossedOutline => None,
        }
    }
}

/// A polygonal plate with holes, and its mass properties by Gössner's equations (9) to (12).
///
/// The integrals are taken about a vertex, so floats lose nothing far from the origin.
///
/// ```
/// use counterpoise::exact::Complex;
/// use counterpoise::inertia::Lamina;
/// use counterpoise::poly::Expr;
///
/// let corners = [(0, 0), (4, 0), (0, 3)].map(|(x, y)| Complex::new(Expr::from(x), y.into()));
/// let triangle = Lamina::new(corners, [])?;
/// assert_eq!(triangle.centroid().re.to_string(), "4/3");
/// assert_eq!(triangle.polar_inertia().to_string(), "25/3");
/// # Ok::<(), counterpoise::inertia::LaminaError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Lamina<T> {
    outline: Vec<Complex<T>>,
    holes: Vec<Hole<T>>,
    density: T,
    thickness: T,
    area: T,
    centroid: Complex<T>,
    second_moments: SecondMoments<T>,
    crossing: Option<usize>,
    /// Whether the outline, and then each hole, is listed clockwise.
    clockwise: Vec<bool>,
}

impl<T: Scalar> Lamina<T> {
    /// The plate of unit density and thickness within `outline`.
    ///
    /// Polygons may run either way and may repeat their first vertex. An outline that
    /// [crosses itself](Self::crossing) is computed with signed areas. Polygons with symbols are
    /// taken to run anticlockwise, and are not checked.
    ///
    /// # Errors
    ///
    /// If there is no area, or the holes do not lie inside the outline and apart. They may touch.
    pub fn new(
        outline: impl IntoIterator<Item = Complex<T>>,
        holes: impl IntoIterator<Item = Hole<T>>,
    ) -> Result<Self, LaminaError> {
        Self::new_by(outline, holes, T::sign)
    }

    /// As [`new`](Self::new), with the signs of areas and radii taken from `sign`.
    pub(crate) fn new_by(
        outline: impl IntoIterator<Item = Complex<T>>,
        holes: impl IntoIterator<Item = Hole<T>>,
        sign: impl Fn(&T) -> Option<Sign>,
    ) -> Result<Self, LaminaError> {
        let outline = without_repeats(outline);
        let tidy = |hole| match hole {
            Hole::Polygon(vertices) => Hole::Polygon(without_repeats(vertices)),
            round => round,
        };
        let holes = holes.into_iter().map(tidy).collect_vec();
        let [origin, _, _, ..] = &outline[..] else {
            return Err(LaminaError::TooFewVertices);
        };
        let of_polygon =
            |vertices: &[Complex<T>]| Moments::of_polygon(vertices.iter().map(|p| p - origin));
        let mut parts = vec![of_polygon(&outline)];
        for (hole, shape) in holes.iter().enumerate() {
            let part = match shape {
                Hole::Polygon(vertices) => of_polygon(vertices),
                Hole::Round { radius, .. } if sign(radius) == Some(Sign::Negative) => {
                    return Err(LaminaError::EmptyHole { hole });
                }
                Hole::Round { centre, radius } => Moments::of_disc(&(centre - origin), radius),
            };
            if part.area().is_zero() {
                return Err(LaminaError::EmptyHole { hole });
            }
            parts.push(part);
        }
        if parts[0].area().is_zero() {
            return Err(LaminaError::ZeroArea);
        }
        let clockwise =
            parts.iter().map(|part| sign(part.area()) == Some(Sign::Negative)).collect_vec();
        let crossing = check::check(&outline, &holes, &clockwise)?;

        let signed = parts
            .into_iter()
            .enumerate()
            .map(|(k, part)| if clockwise[k] == (k == 0) { part.scaled(&-T::one()) } else { part });
        let total = signed.tree_reduce(|a, b| a + b).ok_or(LaminaError::ZeroArea)?;
        let (offset, second_moments) = total.central().ok_or(LaminaError::ZeroArea)?;
        let (area, centroid) = (total.area().clone(), offset + origin);
        let (density, thickness) = (T::one(), T::one());
        Ok(Self {
            outline,
            holes,
            density,
            thickness,
            area,
            centroid,
            second_moments,
            crossing,
            clockwise,
        })
    }
}

impl<T: Field> Lamina<T> {
    /// The plate with this mass per volume.
    #[must_use]
    pub fn with_density(self, density: T) -> Self {
        Self { density, ..self }
    }

    /// The plate with this thickness.
    #[must_use]
    pub fn with_thickness(self, thickness: T) -> Self {
        Self { thickness, ..self }
    }

    /// The vertices in the order given, without immediate repeats.
    pub fn outline(&self) -> &[Complex<T>] {
        &self.outline
    }

    /// The holes.
    pub fn holes(&self) -> &[Hole<T>] {
        &self.holes
    }

    /// The mass per volume.
    pub fn density(&self) -> &T {
        &self.density
    }

    /// The thickness.
    pub fn thickness(&self) -> &T {
        &self.thickness
    }

    /// If the outline crosses itself, the vertex at which an edge that takes part begins. Each region
    /// then counts as often as the outline winds round it.
    pub fn crossing(&self) -> Option<&Complex<T>> {
        self.crossing.map(|vertex| &self.outline[vertex])
    }

    /// The area, less that of the holes.
    pub fn area(&self) -> &T {
        &self.area
    }

    /// The mass.
    pub fn mass(&self) -> T {
        self.mass_per_area() * &self.area
    }

    /// The centroid, which is the centre of mass.
    pub fn centroid(&self) -> &Complex<T> {
        &self.centroid
    }

    /// The second moments of area about the centroid.
    pub fn second_moments(&self) -> &SecondMoments<T> {
        &self.second_moments
    }

    /// The moment of inertia about the centroid.
    pub fn polar_inertia(&self) -> T {
        self.mass_per_area() * self.second_moments.polar()
    }

    /// The plate as a body, in the frame of its outline.
    pub fn inertia(&self) -> PlanarInertia<T> {
        PlanarInertia::from_centre(self.mass(), self.centroid.clone(), self.polar_inertia())
    }

    /// The plate in another kind of number. Its mass properties are converted, not recomputed.
    pub fn map<U: Field>(&self, convert: impl Fn(&T) -> U) -> Lamina<U> {
        let point = |p: &Complex<T>| Complex::new(convert(&p.re), convert(&p.im));
        let hole = |hole: &Hole<T>| match hole {
            Hole::Polygon(vertices) => Hole::Polygon(vertices.iter().map(point).collect()),
            Hole::Round { centre, radius } => {
                Hole::Round { centre: point(centre), radius: convert(radius) }
            }
        };
        let SecondMoments { xx, yy, xy } = &self.second_moments;
        Lamina {
            outline: self.outline.iter().map(point).collect(),
            holes: self.holes.iter().map(hole).collect(),
            density: convert(&self.density),
            thickness: convert(&self.thickness),
            area: convert(&self.area),
            centroid: point(&self.centroid),
            second_moments: SecondMoments { xx: convert(xx), yy: convert(yy), xy: convert(xy) },
            crossing: self.crossing,
            clockwise: self.clockwise.clone(),
        }
    }

    pub(super) fn mass_per_area(&self) -> T {
        self.density.clone() * &self.thickness
    }

    /// The outline and the polygonal holes, each with whether the plate is on its right.
    pub(crate) fn polygons(&self) -> impl Iterator<Item = (&[Complex<T>], bool)> {
        let holes =
            self.holes.iter().zip(&self.clockwise[1..]).filter_map(
                |(hole, clockwise)| match hole {
                    Hole::Polygon(vertices) => Some((&vertices[..], !clockwise)),
                    Hole::Round { .. } => None,
                },
            );
        std::iter::once((&self.outline[..], self.clockwise[0])).chain(holes)
    }
}

fn without_repeats<T: Field>(vertices: impl IntoIterator<Item = Complex<T>>) -> Vec<Complex<T>> {
    let mut vertices = vertices.into_iter().dedup().collect_vec();
    if vertices.len() > 1 && vertices.first() == vertices.last() {
        vertices.pop();
    }
    vertices
}

#[cfg(test)]
mod tests;
