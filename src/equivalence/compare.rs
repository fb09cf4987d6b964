//! Whether two designs are dynamically equivalent.

use itertools::Itertools;

use super::JointSide;
use super::geometry::matched_bodies;
use super::joint::Joints;
use super::torque::{all_zero, has_no_energy};
use crate::balance::{Balance, BalanceError, Condition, Mode, derive};
use crate::exact::Zero;
use crate::inertia::PlanarInertia;
use crate::inertia::programme::AffineBody;
use crate::linkage::{Linkage, SingleLoop};
use crate::poly::Expr;

/// Why two designs could not be compared.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum CompareError {
    /// A moving link has no mass properties.
    #[error("link `{link}` has no mass properties")]
    NoInertia {
        /// Its name.
        link: String,
    },
    /// They are not designs of the same linkage.
    #[error("the two designs differ in geometry: link `{link}` {difference}")]
    Geometry {
        /// A link in which they differ.
        link: String,
        /// How, in words that follow the link's name.
        difference: String,
    },
    /// Their poses, or the modes that they name, are of different motions.
    #[error("the two designs are in different modes")]
    Modes,
    /// The conditions of one of them could not be derived.
    #[error("{source}")]
    Balance {
        /// 0 for the first design, and 1 for the second.
        design: usize,
        /// Why not.
        source: BalanceError,
    },
    /// A difference is neither proved to be zero nor proved not to be.
    #[error("a difference between the designs is too near zero to be told from it")]
    Undecided,
}

/// How two designs of one linkage compare.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// If adding masses on joints turns the first into the second, those that are not zero. The
    /// designs then have the same loads and drive torque in every mode.
    pub exchange: Option<Vec<(JointSide, Expr)>>,
    /// The modes that were compared. An exchange of joint masses needs none, and may have none.
    pub modes: Vec<ModeComparison>,
}

/// How two designs compare in one mode.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ModeComparison {
    /// The mode.
    pub mode: Mode,
    /// Whether the shaking force is the same in every motion.
    pub is_force_same: bool,
    /// The dynamic conditions that the second design less the first breaks, with their residuals.
    /// There are none exactly when the shaking force and the shaking moment are the same.
    pub differences: Vec<(Condition, Expr)>,
    /// Whether the drive torque is the same in every motion; `None` if that is undecided.
    pub is_torque_same: Option<bool>,
}

impl Comparison {
    /// Whether the shaking force and moment are the same, in every motion of every mode compared.
    pub fn is_equivalent(&self) -> bool {
        self.modes.iter().all(|mode| mode.differences.is_empty())
    }

    /// Whether the drive torque is the same in all of them; `None` if that is undecided.
    pub fn is_torque_same(&self) -> Option<bool> {
        let verdicts = self.modes.iter().map(|mode| mode.is_torque_same).collect_vec();
        if verdicts.contains(&Some(false)) {
            Some(false)
        } else {
            verdicts.iter().all(Option::is_some).then_some(true)
        }
    }
}

/// Compares two designs of one linkage, in the mode that either picks, or else in every mode.
///
/// They are equivalent when their difference is dynamically balanced. Links and joints are matched
/// by name; a link with only pins may have another frame in each.
///
/// ```
/// use counterpoise::equivalence::compare;
/// use counterpoise::exact::Complex;
/// use counterpoise::inertia::PlanarInertia;
/// use counterpoise::linkage::FourBar;
///
/// // The cranks of a parallelogram turn together, so inertia can move from one to the other.
/// let parallelogram = FourBar::new(1, 1, 4, 4).builder().mode("B").build()?;
/// let with = |inertias: [i64; 3]| {
///     let body = |j: i64| PlanarInertia::new(1.into(), Complex::default(), j.into());
///     parallelogram.with_inertias(inertias.map(body))
/// };
/// let comparison = compare(&with([1, 3, 1]), &with([2, 2, 1]))?;
/// assert!(comparison.is_equivalent() && comparison.exchange.is_none());
/// assert_eq!(comparison.is_torque_same(), Some(true));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If they differ in geometry or in mode, or the conditions of the mode cannot be derived.
pub fn compare(first: &Linkage, second: &Linkage) -> Result<Comparison, CompareError> {
    let own = first.inertias().map_err(|missing| CompareError::NoInertia { link: missing.link })?;
    let gain = matched_bodies(first, second)?
        .into_iter()
        .zip(own)
        .map(|(new, old)| new - old)
        .collect_vec();
    let exchange = as_exchange(first, &gain);
    if exchange.is_some() && SingleLoop::of(first).is_none() {
        return Ok(Comparison { exchange, modes: Vec::new() });
    }

    // Conditions and energies are in the frames of whichever design picks the mode.
    let (picks_first, picks_second) = (picks_mode(first), picks_mode(second));
    let (linkage, design, gain) = if picks_second && !picks_first {
        let new = second.inertias().unwrap_or_default();
        (
            second,
            1,
            new.into_iter()
                .zip(matched_bodies(second, first)?)
                .map(|(new, old)| new - old)
                .collect(),
        )
    } else {
        (first, 0, gain)
    };
    let modes = derive(linkage).map_err(|source| CompareError::Balance { design, source })?;
    if picks_first && picks_second {
        check_same_mode(first, &modes, second)?;
    }
    let in_mode = |mode: Mode| {
        let residuals = |balance| {
            mode.conditions(balance).iter().map(|c| (c.clone(), c.residual(&gain))).collect_vec()
        };
        let is_zero = |residuals: &[(Condition, Expr)]| {
            all_zero(residuals.iter().map(|(_, value)| value.clone()))
                .ok_or(CompareError::Undecided)
        };
        let is_force_same = is_zero(&residuals(Balance::Static))?;
        let mut differences = residuals(Balance::Dynamic);
        is_zero(&differences)?;
        differences.retain(|(_, value)| !value.is_zero());
        let parameters = gain.iter().flat_map(PlanarInertia::parameters).collect_vec();
        let is_torque_same = if exchange.is_some() {
            Some(true)
        } else {
            has_no_energy(linkage, &mode, &parameters)
        };
        Ok(ModeComparison { mode, is_force_same, differences, is_torque_same })
    };
    let modes = modes.into_iter().map(in_mode).try_collect()?;
    Ok(Comparison { exchange, modes })
}

fn picks_mode(linkage: &Linkage) -> bool {
    linkage.mode().is_some() || linkage.pose().len() > 0 || linkage.is_drawn()
}

/// The modes of single loops have names. Other modes are the same for this purpose if they have the
/// same conditions, which can be compared where both designs list the same links in the same frames.
fn check_same_mode(first: &Linkage, modes: &[Mode], second: &Linkage) -> Result<(), CompareError> {
    let is_alike = first
        .links()
        .iter()
        .zip(second.links())
        .all(|(a, b)| a.name() == b.name() && a.points().eq(b.points()));
    if is_alike && first.mode() == second.mode() && first.pose().eq(second.pose()) {
        return Ok(());
    }
    let others = derive(second).map_err(|source| CompareError::Balance { design: 1, source })?;
    let is_same = |(a, b): (&Mode, &Mode)| {
        let (own, other) = (a.conditions(Balance::Dynamic), b.conditions(Balance::Dynamic));
        match a.curve() {
            _ if is_alike => {
                own.len() == other.len() && other.iter().all(|c| own.imply(c.coefficients()))
            }
            Some(_) => a.description() == b.description(),
            None => own.len() == other.len(),
        }
    };
    if modes.iter().cartesian_product(&others).any(is_same) {
        Ok(())
    } else {
        Err(CompareError::Modes)
    }
}

/// The joint masses that add up to `gain` on each link and to zero on each pin that moves, if any do.
fn as_exchange(linkage: &Linkage, gain: &[PlanarInertia<Expr>]) -> Option<Vec<(JointSide, Expr)>> {
    let joints = Joints::new(linkage);
    let mut equations = joints.conservation(1.0);
    for (link, gain) in gain.iter().enumerate() {
        for form in (joints.carried(link) + AffineBody::from(&-gain.clone())).0 {
            equations.equate(&form).ok()?;
        }
    }
    let masses = equations.complete(vec![Expr::zero(); joints.seats.len()]);
    Some(
        joints
            .seats
            .into_iter()
            .map(|seat| seat.joint)
            .zip(masses)
            .filter(|(_, mass)| !mass.is_zero())
            .collect(),
    )
}
