//! All that a rotor file asks, and the answers, each marked as exact or rounded.

mod correction;
mod figure;
mod forces;
mod quality;
mod slopes;
mod sweep;

use itertools::Itertools;
use rayon::prelude::*;

pub(crate) use correction::{Correction, Measured, Measurements, Phasor, Plane, Trial};
pub(crate) use figure::{Figure, Vector, float};
pub(crate) use forces::Forces;
pub(crate) use quality::{GradeCheck, Requirement, Spread};
pub(crate) use slopes::Sensitivity;
pub(crate) use sweep::{Axis, Sweep, Target};

use super::{Distribution, Part, PlanePair, Rotor, RotorError, Spin, Tolerance, Totals};
use crate::exact::{Complex, Field, One, Sign, Zero};
use crate::poly::Expr;

/// Up to this many parts, the sensitivity to each is given without being asked for.
const FEW_PARTS: usize = 12;

/// A rotor, how it runs, and what is to be found out about it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Study {
    /// It has no parts if only measurements or a grade are given.
    pub rotor: Rotor<Expr>,
    pub names: Vec<Option<String>>,
    pub speed: Expr,
    pub acceleration: Expr,
    /// In the fixed frame.
    pub gravity: Option<[Expr; 3]>,
    /// How far the rotor has turned from the fixed frame.
    pub position: Expr,
    pub bearings: Option<PlanePair<Expr>>,
    /// At most two, each with a height.
    pub planes: Vec<Plane>,
    pub grade: Option<Requirement>,
    /// One for each part, or none.
    pub tolerances: Vec<Tolerance>,
    pub distribution: Distribution,
    pub measurements: Option<Measurements>,
}

/// The answers to a [`Study`].
pub(crate) struct Analysis {
    /// What follows from the parts, if there are any.
    pub design: Option<Design>,
    pub measured: Option<Measured>,
    pub grade: Option<GradeCheck>,
}

/// What follows from a rotor's parts.
pub(crate) struct Design {
    pub totals: Totals,
    pub unbalance: Vector,
    /// About z = 0.
    pub couple: Vector,
    pub resultant: Figure,
    pub mass: MassProperties,
    pub forces: Forces,
    pub corrections: Vec<Correction>,
    /// The couple that a correction in a single plane leaves.
    pub couple_left: Option<Vector>,
    pub sensitivity: Vec<Sensitivity>,
    pub spreads: Vec<Spread>,
}

/// The mass, its centre, and the tensor about the origin.
pub(crate) struct MassProperties {
    pub mass: Figure,
    pub centre: Option<(Vector, Figure)>,
    /// xx, yy and zz, and the integrals of xy, xz and yz.
    pub tensor: [Figure; 6],
}

impl Study {
    /// Answers every question. `every_slope` asks for the sensitivity to each of many parts.
    pub fn analyse(&self, every_slope: bool) -> Result<Analysis, RotorError> {
        let has_parts = !self.rotor.parts().is_empty();
        let design = has_parts.then(|| self.design(every_slope)).transpose()?;
        let measured = self.measurements.as_ref().map(Measurements::solve).transpose()?;
        let grade =
            self.grade.as_ref().and_then(|g| g.check(self, design.as_ref(), measured.as_ref()));
        Ok(Analysis { design, measured, grade })
    }

    /// What a part is called: its name, or its number.
    pub fn name(&self, part: usize) -> String {
        self.names.get(part).cloned().flatten().unwrap_or_else(|| (part + 1).to_string())
    }

    /// The particles that make the rotor exactly balanced, for each plane.
    pub fn balancing_parts(&self) -> Vec<Vec<Part<Expr>>> {
        let radius = |plane: &Plane| plane.radius.clone().unwrap_or_else(Expr::one);
        match (self.plane_pair(), self.planes.as_slice()) {
            (Some(pair), [a, b]) => {
                self.rotor.balancing_parts_in(&pair, &[a, b].map(radius)).into()
            }
            (_, planes) => {
                let parts = |plane: &Plane| {
                    Some(self.rotor.balancing_parts(plane.height.as_ref()?, &radius(plane)))
                };
                planes.iter().filter_map(parts).collect()
            }
        }
    }

    /// The motion, without gravity.
    pub fn spin(&self) -> Spin<Expr> {
        Spin::new(self.speed.clone()).accelerating(self.acceleration.clone())
    }

    /// The rotor in floats, unless it has symbols.
    pub fn rounded_rotor(&self) -> Option<Rotor<f64>> {
        let parts = self.rotor.parts().par_iter();
        let parts = parts.map(|part| part.is_constant().then(|| part.map(float)));
        Some(parts.collect::<Option<Vec<_>>>()?.into_iter().collect())
    }

    fn plane_pair(&self) -> Option<PlanePair<Expr>> {
        let (first, second) =
            self.planes.iter().filter_map(|p| p.height.clone()).collect_tuple()?;
        PlanePair::new(first, second)
    }

    fn design(&self, every_slope: bool) -> Result<Design, RotorError> {
        let bearings = self.bearings.iter().flat_map(PlanePair::heights);
        let heights = self.planes.iter().flat_map(|plane| &plane.height).chain(bearings);
        let heights = heights.cloned().collect_vec();
        let totals = self.rotor.totals_for(&heights, self.has_symbols(&heights))?;
        let (inertia, [is_exact, couple_is_exact, _]) = (totals.inertia(), totals.exact);
        let both = is_exact && couple_is_exact;
        let unbalance = Vector::new(inertia.unbalance(), is_exact);
        let (vectors, couple_left) = match (self.plane_pair(), self.planes.first()) {
            (Some(pair), _) => {
                (pair.corrections(inertia).map(|u| Vector::new(&u, both)).into(), None)
            }
            (None, Some(Plane { height: Some(z), .. })) => {
                (vec![unbalance.negated()], Some(Vector::new(&inertia.couple_about(z), both)))
            }
            _ => (Vec::new(), None),
        };
        let corrections = self.planes.iter().zip(vectors).map(|(plane, u)| plane.correct(u));
        let wants_slopes = every_slope || self.rotor.parts().len() <= FEW_PARTS;
        Ok(Design {
            couple: Vector::new(inertia.couple(), couple_is_exact),
            resultant: unbalance.size.times(&self.spin().force_per_unbalance()),
            mass: MassProperties::new(&totals),
            forces: Forces::new(self, &totals, &unbalance),
            corrections: corrections.collect(),
            couple_left,
            sensitivity: if wants_slopes {
                Sensitivity::of_each_part(self, &unbalance)
            } else {
                Vec::new()
            },
            spreads: Spread::all(self).unwrap_or_default(),
            unbalance,
            totals,
        })
    }

    /// A rounded number cannot stand in a formula, so with symbols anywhere nothing is rounded.
    fn has_symbols(&self, heights: &[Expr]) -> bool {
        let motion = [&self.speed, &self.acceleration, &self.position];
        let radii = self.planes.iter().flat_map(|plane| &plane.radius);
        let mut others =
            motion.into_iter().chain(self.gravity.iter().flatten()).chain(heights).chain(radii);
        !(others.all(Expr::is_constant) && self.rotor.parts().iter().all(Part::is_constant))
    }
}

impl Part<Expr> {
    /// Whether it is material that is taken away.
    pub(crate) fn is_removed(&self) -> bool {
        self.body().mass().sign_for_positive_symbols() == Some(Sign::Negative)
    }

    /// Whether it has no symbols.
    pub(crate) fn is_constant(&self) -> bool {
        self.numbers().all(Expr::is_constant)
    }
}

impl MassProperties {
    fn new(totals: &Totals) -> Self {
        let (inertia, [unbalance, couple, asymmetry]) = (totals.inertia(), totals.exact);
        let tensor = inertia.tensor();
        let ([xx, yy, zz], [xy, xz, yz]) = (tensor.moments(), tensor.products());
        let entries = [
            (xx, asymmetry),
            (yy, asymmetry),
            (zz, true),
            (xy, asymmetry),
            (xz, couple),
            (yz, couple),
        ];
        let centre = inertia.centre().filter(|_| !inertia.mass().is_negative());
        Self {
            mass: Figure::Exact(inertia.mass().clone()),
            centre: centre
                .map(|[x, y, z]| (Vector::new(&Complex::new(x, y), unbalance), Figure::Exact(z))),
            tensor: entries.map(|(entry, is_exact)| Figure::new(entry, is_exact)),
        }
    }
}

impl Design {
    /// Whether the parts take away at least as much as they give, as a list of holes does.
    pub fn lacks_mass(&self) -> bool {
        let mass = self.totals.inertia().mass();
        mass.is_zero() || mass.is_negative()
    }
}
