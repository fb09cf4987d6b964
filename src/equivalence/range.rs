//! The joint masses for which every link is physical.

use std::fmt;

use itertools::Itertools;

use super::exchange::Exchange;
use super::propagation::{Message, Propagation};
use super::{EquivalenceError, JointSide};
use crate::exact::{Field, One};
use crate::inertia::programme::{Affine, Limit, decimal};
use crate::poly::{Expr, float};

/// The widths to which an enclosure is tried, in typical masses.
const WIDTHS: [f64; 2] = [1e-6, 1e-3];

/// The masses that one joint can have in a physical design. It has neither of its bounds.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Range {
    /// The joint.
    pub joint: JointSide,
    /// What its mass must be above.
    pub lower: Bound,
    /// What its mass must be below.
    pub upper: Bound,
}

/// One end of a [`Range`].
///
/// Bounds are exact unless moving links form a loop among themselves, as in Jansen's leg. There they
/// are roots of polynomials of high degree, and are enclosed. So are those with too many terms.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Bound {
    /// There is none.
    Unlimited,
    /// It is this.
    Exact(Expr),
    /// It is proved to lie between these two.
    Between {
        /// A mass that is out of range.
        outside: Expr,
        /// A mass with physical designs at it or on its outer side.
        inside: Expr,
    },
    /// It is not proved. Floats put it here, or find none.
    Estimated(Option<f64>),
}

impl Bound {
    /// The bound as a float, if there is one.
    pub fn approximate(&self) -> Option<f64> {
        match self {
            Self::Unlimited => None,
            Self::Exact(value) => value.approximate(),
            Self::Between { outside, inside } => ((outside + inside) / Expr::from(2)).approximate(),
            Self::Estimated(value) => *value,
        }
    }

    /// Makes it the bound on a mass less `datum`.
    pub(crate) fn measure_from(&mut self, datum: &Expr) {
        *self = match &*self {
            Self::Unlimited => Self::Unlimited,
            Self::Exact(value) => Self::Exact(value - datum),
            Self::Between { outside, inside } => {
                Self::Between { outside: outside - datum, inside: inside - datum }
            }
            Self::Estimated(value) => Self::Estimated(value.map(|value| value - float(datum))),
        };
    }

    /// The nearest mass that is proved to be out of range.
    pub fn outside(&self) -> Option<&Expr> {
        match self {
            Self::Exact(outside) | Self::Between { outside, .. } => Some(outside),
            Self::Unlimited | Self::Estimated(_) => None,
        }
    }
}

impl Range {
    /// The refusal of `value`, if it is proved to be out of range.
    pub(super) fn refusal(&self, value: &Expr) -> Option<EquivalenceError> {
        let is_spent = |room: Expr| room.sign().is_some() && !room.is_positive();
        let is_too_small = self.lower.outside().is_some_and(|bound| is_spent(value - bound));
        let is_too_large = self.upper.outside().is_some_and(|bound| is_spent(bound - value));
        let refusal = || EquivalenceError::OutOfRange {
            value: value.clone(),
            range: self.clone().into(),
            is_too_small,
        };
        (is_too_small || is_too_large).then(refusal)
    }
}

/// As in `-1/4 < 3@B < 1/2`.
impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = |bound: &Bound| match bound {
            Bound::Exact(value) => Some(value.to_string()),
            other => other.approximate().map(|value| format!("about {value:.6e}")),
        };
        text(&self.lower).map_or(Ok(()), |lower| write!(f, "{lower} < "))?;
        write!(f, "{}", self.joint)?;
        text(&self.upper).map_or(Ok(()), |upper| write!(f, " < {upper}"))
    }
}

impl Exchange<'_> {
    /// The lower and the upper bound that propagation gives for a seat that is not settled.
    pub fn propagate(&self, seat: usize) -> Result<[Message; 2], EquivalenceError> {
        let fixed = self.fixed();
        let mut propagation = Propagation::new(self.parts, &fixed);
        let both = propagation.need(seat).and_then(|need| Ok([need, propagation.supply(seat)?]));
        both.map_err(|link| self.starved(link))
    }

    /// The ranges of all seats that are not settled.
    pub fn ranges(&self) -> impl Iterator<Item = Result<Range, EquivalenceError>> {
        self.fixed().into_iter().positions(|mass| mass.is_none()).map(|seat| self.range(seat))
    }

    /// The range of a seat that is not settled, given that some design is feasible.
    pub fn range(&self, seat: usize) -> Result<Range, EquivalenceError> {
        let [need, supply] = self.propagate(seat)?;
        let bound = |message: Message, inwards: Expr| {
            let mut bound = match message {
                Message { is_tight: true, value } => value.map_or(Bound::Unlimited, Bound::Exact),
                Message { is_tight: false, .. } => self.enclose(seat, &inwards),
            };
            bound.measure_from(&-&self.parts.masses[seat]);
            bound
        };
        let joint = self.parts.joints.seats[seat].joint.clone();
        Ok(Range { joint, lower: bound(need, Expr::one()), upper: bound(supply, -Expr::one()) })
    }

    /// The bound on the mass moved, from which the range lies in the direction `inwards`, which is 1 or −1.
    fn enclose(&self, seat: usize, inwards: &Expr) -> Bound {
        let programme = self.programme_of(seat);
        let depth = Affine::unknown(seat) * inwards;
        let Some(extreme) = programme.floats().minimise(&depth, 0.0) else {
            return Bound::Estimated(None);
        };
        let enclosure = |width: f64| {
            let (least, width) = (depth.estimate(&extreme), width * self.mass);
            let [outside, inside] = [-width, width].map(|offset| decimal(least + offset, width, 2));
            let (outside, inside) = (outside?, inside?);
            let up_to = |most: &Expr| {
                let mut programme = programme.clone();
                programme.limit(
                    Limit::positive(Affine::from(most.clone()) - depth.clone(), self.mass)
                        .or_equal(),
                );
                programme
            };
            up_to(&inside).find(&depth, 0.5, 7)?;
            up_to(&outside).refute()?;
            Some(Bound::Between { outside: outside * inwards, inside: inside * inwards })
        };
        WIDTHS.into_iter().find_map(enclosure).unwrap_or(Bound::Estimated(Some(extreme[seat])))
    }
}
