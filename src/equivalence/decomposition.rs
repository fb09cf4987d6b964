//! A linkage as one point mass for each link.

use itertools::Itertools;

use super::joint::{Joints, Pin};
use super::{EquivalenceError, JointSide};
use crate::exact::{One, Zero};
use crate::inertia::{Circle, PlanarInertia, Remainder};
use crate::linkage::{Connection, Graph, Linkage};
use crate::poly::Expr;

/// Splitting a body squares the length of its numbers, so they may have no more terms than this.
const MOST_TERMS: usize = 200;

/// A design as one [`Remainder`] for each moving link, as a rule a point mass, and masses on its
/// joints that cancel between the links: de Jong's section 2.2.
///
/// The remainders alone have the momentum and the kinetic energy of the design, in every motion.
#[derive(Clone, Debug)]
pub struct Decomposition {
    pub(super) linkage: Linkage,
    pub(super) joints: Joints,
    /// The moving links of the design.
    pub(super) bodies: Vec<PlanarInertia<Expr>>,
    pub(super) remainders: Vec<Remainder<Expr>>,
    /// For each seat.
    pub(super) masses: Vec<Expr>,
    /// The seats whose masses were free to choose.
    cuts: Vec<usize>,
    /// For each link, the seat through which it hands mass towards the ground.
    roots: Vec<Option<usize>>,
}

/// Decomposes a design, from the links farthest from the ground inwards.
///
/// Each loop of pins leaves one joint mass free. `cuts` chooses any of them; the rest are zero.
/// Mass cannot cross a slider, whose two sides share no point. So a slider opens its loop, and of
/// links that only sliders join to the ground, one keeps a whole body.
///
/// ```
/// use counterpoise::equivalence::decompose;
/// use counterpoise::exact::Complex;
/// use counterpoise::inertia::{PlanarInertia, PointMass, Remainder};
/// use counterpoise::linkage::{Link, Linkage};
///
/// let at = |x: i64| Complex::new(x.into(), 0.into());
/// let rod = PlanarInertia::from_centre(4.into(), at(3), 12.into());
/// let pendulum = Linkage::builder()
///     .link(Link::new("ground").with_point("A", 0, 0))
///     .link(Link::new("rod").with_point("A", 0, 0).with_inertia(rod))
///     .build()?;
/// let bob = Remainder::Point(PointMass::new(3.into(), at(4)));
/// assert_eq!(decompose(&pendulum, &[])?.remainders(), [bob]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If a link has no mass properties, a cut is no joint or opens no loop, or the exact numbers grow
/// too long.
pub fn decompose(
    design: &Linkage,
    cuts: &[(JointSide, Expr)],
) -> Result<Decomposition, EquivalenceError> {
    let bodies =
        design.inertias().map_err(|missing| EquivalenceError::NoInertia { link: missing.link })?;
    let (joints, graph) = (Joints::new(design), design.graph());
    let mut masses = vec![Expr::zero(); joints.seats.len()];
    let (mut chosen, mut tree) = (Vec::new(), Tree::grow(&graph, &joints, &[]));
    for (joint, mass) in cuts {
        let seat = joints.find(joint)?;
        masses[seat] = mass.clone();
        chosen.push(seat);
        let rest = Tree::grow(&graph, &joints, &chosen);
        if rest.size() < tree.size() || !chosen.iter().all_unique() {
            return Err(EquivalenceError::NotFree { joint: joint.clone() });
        }
        tree = rest;
    }

    let mut remainders = vec![Remainder::Nothing; bodies.len()];
    for &link in tree.order.iter().rev() {
        let mut body = bodies[link].clone();
        for &seat in joints.links[link].iter().filter(|&&seat| Some(seat) != tree.roots[link]) {
            let pin = joints.seats[seat].pin;
            if tree.hubs[pin] == Some(seat) {
                let others = joints.pins[pin].seats.iter().filter(|&&other| other != seat);
                masses[seat] = -others.map(|&other| masses[other].clone()).sum::<Expr>();
            }
            body = body - PlanarInertia::point(masses[seat].clone(), joints.seats[seat].at.clone());
        }
        if body.parameters().iter().any(|value| value.term_count() > MOST_TERMS) {
            return Err(EquivalenceError::TooLong {
                link: design.moving_links()[link].name().into(),
            });
        }
        remainders[link] = match tree.roots[link] {
            Some(root) => {
                let split = body.split_at(&joints.seats[root].at);
                masses[root] = split.chosen.mass().clone();
                split.remainder
            }
            None => Remainder::Body(body),
        };
    }
    let in_tree = |seat: usize| tree.roots.contains(&Some(seat)) || tree.hubs.contains(&Some(seat));
    let cuts = (0..masses.len()).filter(|&seat| !in_tree(seat)).collect();
    Ok(Decomposition {
        linkage: design.clone(),
        joints,
        bodies,
        remainders,
        masses,
        cuts,
        roots: tree.roots,
    })
}

impl Decomposition {
    /// The design that was decomposed.
    pub fn design(&self) -> &Linkage {
        &self.linkage
    }

    /// What is left of each moving link, in its own frame.
    pub fn remainders(&self) -> &[Remainder<Expr>] {
        &self.remainders
    }

    /// The masses that, added to the remainders, give back the design.
    pub fn joint_masses(&self) -> impl ExactSizeIterator<Item = (&JointSide, &Expr)> {
        self.joints.seats.iter().map(|seat| &seat.joint).zip(&self.masses)
    }

    /// The mass on one joint, if there is such a joint.
    pub fn joint_mass(&self, joint: &JointSide) -> Option<&Expr> {
        self.joint_masses().find_map(|(own, mass)| (own == joint).then_some(mass))
    }

    /// The joints whose masses were free to choose: one for each loop of pins.
    pub fn cuts(&self) -> impl ExactSizeIterator<Item = &JointSide> {
        self.cuts.iter().map(|&seat| &self.joints.seats[seat].joint)
    }

    /// For each moving link with two joints, the circle through them and its point mass. Other cuts
    /// move the point mass along it, and a centre of mass on it leaves the link no inertia.
    pub fn circles(&self) -> impl ExactSizeIterator<Item = Option<Circle<Expr>>> {
        // A mass on either joint leaves the circle where it is.
        self.joints.links.iter().zip(&self.bodies).map(|(seats, body)| {
            let [a, b] = seats.iter().map(|&seat| &self.joints.seats[seat].at).collect_array()?;
            body.circle_of_solutions(a, b)
        })
    }

    /// The remainders as bodies, from sums alone: products of their masses and places would swell.
    pub(crate) fn remainder_bodies(&self) -> Vec<PlanarInertia<Expr>> {
        let moves = self.masses.iter().map(|mass| -mass).collect_vec();
        self.assemble(&moves).inertias().unwrap_or_default()
    }

    /// The linkage with the remainders for its links. It is equivalent to the design and decomposes
    /// into the same remainders, but point masses are not physical.
    ///
    /// A remainder without mass has no centre to be written with, so its link keeps a unit mass on
    /// a joint.
    pub fn reduced(&self) -> Linkage {
        let mut moves = self.masses.iter().map(|mass| -mass).collect_vec();
        for (remainder, root) in self.remainders.iter().zip(&self.roots) {
            let is_massless = !matches!(remainder, Remainder::Point(_) | Remainder::Nothing);
            if let Some(root) = root.filter(|_| is_massless) {
                moves[root] += Expr::one();
                let pin = self.joints.seats[root].pin;
                let is_hub = |seat: &&usize| {
                    !self.cuts.contains(seat) && !self.roots.contains(&Some(**seat))
                };
                if let Some(&hub) = self.joints.pins[pin].seats.iter().find(is_hub) {
                    moves[hub] -= Expr::one();
                }
            }
        }
        self.assemble(&moves)
    }

    /// The design with these masses moved onto the seats.
    pub(super) fn assemble(&self, moves: &[Expr]) -> Linkage {
        let body = |(seats, body): (&Vec<usize>, &PlanarInertia<Expr>)| {
            let point = |&seat: &usize| {
                PlanarInertia::point(moves[seat].clone(), self.joints.seats[seat].at.clone())
            };
            body.clone() + seats.iter().map(point).sum()
        };
        self.linkage.with_inertias(self.joints.links.iter().zip(&self.bodies).map(body))
    }

    pub(super) fn link_name(&self, link: usize) -> String {
        self.linkage.moving_links()[link].name().into()
    }
}

/// A spanning forest of the links and pins, grown from the ground.
struct Tree {
    /// The links, each after the one that it hangs from.
    order: Vec<usize>,
    /// For each link, its seat on the pin that it hangs from.
    roots: Vec<Option<usize>>,
    /// For each pin that moves, the seat of the link that carries it.
    hubs: Vec<Option<usize>>,
}

impl Tree {
    /// Grows it without the seats that are `cut`. Earlier seats go first, which settles the joints
    /// that are left free.
    fn grow(graph: &Graph, joints: &Joints, cut: &[usize]) -> Self {
        let open =
            |pin: usize| joints.pins[pin].seats.iter().copied().filter(|seat| !cut.contains(seat));
        // The graph counts the ground as link 0.
        let seat = |link: usize, pin| open(pin).find(|&seat| joints.seats[seat].link + 1 == link);
        let is_open = |Connection { links, by }| {
            links.iter().all(|&link| link == 0 || seat(link, by).is_some())
        };
        let rank = |Connection { links, by }| links.map(|link| seat(link, by).unwrap_or(0));
        let (mut order, mut roots) = (Vec::new(), vec![None; joints.links.len()]);
        for root in 0..=joints.links.len() {
            if root.checked_sub(1).is_some_and(|link| order.contains(&link)) {
                continue;
            }
            order.extend(root.checked_sub(1));
            for Connection { links: [_, link], by } in graph.ranked_tree(root, &is_open, &rank) {
                order.push(link - 1);
                roots[link - 1] = seat(link, by);
            }
        }
        let hub = |(pin, own): (usize, &Pin)| {
            order.iter().filter(|_| !own.is_grounded).find_map(|&link| seat(link + 1, pin))
        };
        Self { hubs: joints.pins.iter().enumerate().map(hub).collect(), order, roots }
    }

    /// The number of seats in it.
    fn size(&self) -> usize {
        self.roots.iter().chain(&self.hubs).flatten().count()
    }
}
