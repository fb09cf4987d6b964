//! Whether two designs are dynamically equivalent.

use itertools::Itertools;

use super::JointSide;
use super::geometry::Matching;
use super::joint::Joints;
use super::torque::has_no_energy;
use crate::balance::{Balance, BalanceError, Condition, Mode, derive_within};
use crate::exact::{Budget, Field, Zero, Zeroness};
use crate::inertia::PlanarInertia;
use crate::inertia::programme::AffineBody;
use crate::linkage::{Linkage, SingleLoop};
use crate::poly::{Expr, decided};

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
    decided(|| compare_within(first, second, &Budget::default()))
        .unwrap_or(Err(CompareError::Undecided))
}

/// As [`compare`], with this budget for each proof.
pub(crate) fn compare_within(
    first: &Linkage,
    second: &Linkage,
    budget: &Budget,
) -> Result<Comparison, CompareError> {
    let designs = [first, second];
    let [old, new] = designs.map(|design| {
        design.inertias().map_err(|missing| CompareError::NoInertia { link: missing.link })
    });
    let (old, new) = (old?, new?);
    let gain = |old: &[PlanarInertia<Expr>], new: &[PlanarInertia<Expr>]| {
        new.iter().zip(old).map(|(new, old)| new.clone() - old.clone()).collect_vec()
    };
    let ways = Matching::all(first, second)?;
    let mut gains = ways.iter().map(|way| gain(&old, &way.bodies(&new))).collect_vec();
    let exchange = gains.iter().find_map(|gain| as_exchange(first, gain));
    if exchange.is_some() && SingleLoop::of(first).is_none() {
        return Ok(Comparison { exchange, modes: Vec::new() });
    }

    // Conditions and energies are in the frames of whichever design picks the mode.
    let picks = designs.map(picks_mode);
    let leader = usize::from(picks == [false, true]);
    if leader == 1 {
        gains =
            Matching::all(second, first)?.iter().map(|way| gain(&way.bodies(&old), &new)).collect();
    }
    let derived = |design: usize| {
        derive_within(designs[design], &budget.renewed())
            .map_err(|source| CompareError::Balance { design, source })
    };
    let modes = derived(leader)?;
    if picks == [true, true] && !is_posed_alike(first, second) {
        // For this purpose, modes are the same if their conditions are.
        let is_same = |(own, other): (&Mode, &Mode)| {
            let [own, other] = [own, other].map(|mode| mode.conditions(Balance::Dynamic));
            let follows =
                |own: &Condition| other.imply(&ways[0].pulled_back(first, own.coefficients()));
            own.len() == other.len() && own.iter().all(follows)
        };
        if !modes.iter().cartesian_product(&derived(1)?).any(is_same) {
            return Err(CompareError::Modes);
        }
    }

    // The designs differ only if they do however their frames are matched.
    let mut least = (usize::MAX, &gains[0]);
    for gain in gains.iter().filter(|_| gains.len() > 1) {
        let counts = modes.iter().map(|mode| Ok(broken(mode, Balance::Dynamic, gain)?.len()));
        least =
            std::cmp::min_by_key(least, (counts.sum::<Result<_, _>>()?, gain), |(count, _)| *count);
    }
    let gain = least.1;
    let parameters = gain.iter().flat_map(PlanarInertia::parameters).collect_vec();
    let in_mode = |mode: Mode| {
        let energy = || has_no_energy(designs[leader], &mode, &parameters, &budget.renewed());
        Ok(ModeComparison {
            is_force_same: broken(&mode, Balance::Static, gain)?.is_empty(),
            differences: broken(&mode, Balance::Dynamic, gain)?,
            is_torque_same: if exchange.is_some() {
                Some(true)
            } else {
                decided(energy).ok().flatten()
            },
            mode,
        })
    };
    let modes = modes.into_iter().map(in_mode).try_collect()?;
    Ok(Comparison { exchange, modes })
}

/// The conditions that `gain` is proved to break, with their residuals. There are none only if it is
/// proved to meet them all.
fn broken(
    mode: &Mode,
    balance: Balance,
    gain: &[PlanarInertia<Expr>],
) -> Result<Vec<(Condition, Expr)>, CompareError> {
    let mut all =
        mode.conditions(balance).iter().map(|c| (c.clone(), c.residual(gain))).collect_vec();
    Zeroness::of_all(all.iter().map(|(_, by)| by.zeroness()))
        .is_zero()
        .ok_or(CompareError::Undecided)?;
    all.retain(|(_, by)| by.zeroness() == Zeroness::NotZero);
    Ok(all)
}

fn picks_mode(linkage: &Linkage) -> bool {
    linkage.mode().is_some() || linkage.pose().len() > 0 || linkage.is_drawn()
}

fn is_posed_alike(first: &Linkage, second: &Linkage) -> bool {
    let mut links = first.links().iter().zip(second.links());
    links.all(|(a, b)| a.name() == b.name() && a.points().eq(b.points()))
        && first.mode() == second.mode()
        && first.pose().eq(second.pose())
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
