//! The Newton-Euler equations, link by link along the spanning tree.

use std::ops::Add;

use super::MotionError;
use super::lanes::Beside;
use super::loads::{Efforts, Joint};
use super::state::State;
use crate::exact::{Complex, Zero};
use crate::inertia::PlanarInertia;
use crate::linkage::numeric::coordinates::{Form, inner, quarter_turn};
use crate::linkage::numeric::real::Real;
use crate::linkage::{Assembly, Connection, Linkage, Point};
use crate::poly::Expr;

/// A moving link, described from one of its own points, however far off its origin is.
#[derive(Clone, Debug)]
struct Body<T> {
    link: usize,
    parent: usize,
    axis: usize,
    /// From the parent's reference point to this link's.
    arm: Form<T>,
    mass: T,
    /// About the reference point, as is the second moment.
    first_moment: Complex<T>,
    second_moment: T,
}

/// How a link's reference point moves, and the force that the link and all beyond it need.
#[derive(Clone, Copy, Debug)]
struct Node<T> {
    position: Complex<T>,
    acceleration: Complex<T>,
    force: Complex<T>,
}

#[derive(Clone, Debug)]
pub(super) struct Dynamics<T> {
    /// Parents first.
    bodies: Vec<Body<T>>,
    /// The links of each cut joint, and one over the size of its loop.
    cuts: Vec<([usize; 2], f64)>,
    /// Each joint force as a signed sum of `transmitted`, unless the linkage is overconstrained.
    joints: Option<Vec<Vec<(usize, f64)>>>,
    nodes: Vec<Node<T>>,
    accelerations: Vec<T>,
    generalised: Vec<T>,
    /// The force on the second link of each branch of the tree, then of each cut.
    transmitted: Vec<Complex<T>>,
}

impl<T: Real> Dynamics<T> {
    pub fn new(
        linkage: &Linkage,
        assembly: &Assembly,
        inertias: &[PlanarInertia<Expr>],
    ) -> Result<Self, MotionError> {
        let (loops, coordinates) = (linkage.loops(), &assembly.coordinates);
        let mut references = vec![Point::zero(); linkage.links().len()];
        let (mut bodies, pairs) = (Vec::new(), linkage.joints());
        for Connection { links: [parent, link], by } in loops.branches.iter().copied() {
            let own = &linkage.links()[link];
            let seat = pairs[by].seats().into_iter().find(|seat| seat.0 == link);
            // A guide may pass anywhere, so a link that hangs on one is taken from its first point.
            let seat = seat.filter(|_| pairs[by].guide().is_none()).map(|(_, at)| at);
            let point = seat.or_else(|| own.points().next().map(|(_, at)| at));
            references[link] = point.cloned().unwrap_or_default();
            let [from, to] = [parent, link].map(|link| loops.position(link, &references[link]));
            let inertia = inertias
                .get(link - 1)
                .filter(|inertia| inertia.parameters().iter().all(Expr::is_constant));
            let inertia =
                inertia.ok_or_else(|| MotionError::NoInertia { link: own.name().into() })?;
            let inertia = inertia.translated(&-&references[link]);
            bodies.push(Body {
                link,
                parent,
                axis: loops.rotations[link],
                arm: coordinates.form(&(to - &from)),
                mass: T::nearest(inertia.mass()),
                first_moment: T::nearest_point(inertia.first_moment()),
                second_moment: T::nearest(inertia.second_moment()),
            });
        }
        let sizes = coordinates.closures::<f64>().map(|(_, size)| size.recip());
        let sums = || joints(linkage).into_iter().map(|(_, sum)| sum).collect();
        let zero = Complex::zero();
        Ok(Self {
            cuts: loops.cuts.iter().map(|cut| cut.links).zip(sizes).collect(),
            joints: (assembly.redundant_equations() == 0).then(sums),
            nodes: vec![Node { position: zero, acceleration: zero, force: zero }; references.len()],
            accelerations: vec![T::zero(); coordinates.len()],
            generalised: vec![T::zero(); coordinates.len()],
            transmitted: vec![zero; bodies.len() + loops.cuts.len()],
            bodies,
        })
    }

    /// The loads in a state. `multipliers` finds those of the scaled loop equations for generalised
    /// forces, if they are determined there.
    pub fn evaluate(
        &mut self,
        state: &State<T>,
        efforts: &mut Efforts<T>,
        multipliers: impl FnOnce(&[T], &mut [Complex<T>]) -> Option<()>,
    ) {
        let (at, rates, accelerations) = (&state.at, &state.rates[..], &mut self.accelerations[..]);
        accelerations.copy_from_slice(&state.curvatures);
        for (drive, tangent) in state.drives.iter().beside(state.tangents()) {
            for (acceleration, &slope) in accelerations.iter_mut().beside(tangent) {
                increase(acceleration, slope * drive.acceleration);
            }
        }

        // Outwards: f = m·p̈ + q̈, and about the reference point p, n = J·α + q × p̈.
        let mut moment = T::zero();
        self.generalised.fill(T::zero());
        for body in &self.bodies {
            let Node { mut position, mut acceleration, .. } = self.nodes[body.parent];
            for term in &body.arm.0 {
                increase(&mut position, term.value(at));
                increase(&mut acceleration, term.acceleration(at, rates, |k| accelerations[k]));
            }
            let (speed, alpha) = (rates[body.axis], accelerations[body.axis]);
            let first_moment = body.first_moment * at.axes[body.axis];
            let force =
                acceleration * body.mass + first_moment * Complex::new(-speed * speed, alpha);
            let couple = body.second_moment * alpha + moment_of(acceleration, first_moment);
            self.nodes[body.link] = Node { position, acceleration, force };
            increase(&mut self.generalised[body.axis], couple);
            increase(&mut moment, couple + moment_of(force, position));
        }

        // Inwards: what each coordinate would have to supply if the loops were cut.
        self.nodes[0].force = Complex::zero();
        for Body { link, parent, arm, .. } in self.bodies.iter().rev() {
            let force = self.nodes[*link].force;
            increase(&mut self.nodes[*parent].force, force);
            for term in &arm.0 {
                increase(&mut self.generalised[term.axis], moment_of(force, term.value(at)));
                if let Some(slide) = term.slide {
                    increase(&mut self.generalised[slide], inner(term.direction(at), force));
                }
            }
        }

        // The cut joints do no work along a tangent, so the torques need no joint force.
        (efforts.force, efforts.moment) = (-self.nodes[0].force, -moment);
        for (torque, tangent) in efforts.torques.iter_mut().beside(state.tangents()) {
            let works =
                tangent.iter().beside(&self.generalised).map(|(&slope, &force)| slope * force);
            *torque = works.fold(T::zero(), Add::add);
        }
        efforts.is_determinate =
            self.joint_forces(multipliers, &mut efforts.joint_forces).is_some();
    }

    fn joint_forces(
        &mut self,
        multipliers: impl FnOnce(&[T], &mut [Complex<T>]) -> Option<()>,
        forces: &mut [Complex<T>],
    ) -> Option<()> {
        let joints = self.joints.as_ref()?;
        let (in_tree, in_cuts) = self.transmitted.split_at_mut(self.bodies.len());
        multipliers(&self.generalised, in_cuts)?;
        // What a cut joint supplies to a link need not come through the tree.
        for (body, force) in self.bodies.iter().beside(&mut *in_tree) {
            *force = std::mem::replace(&mut self.nodes[body.link].force, Complex::zero());
        }
        for (&([first, second], scale), force) in self.cuts.iter().beside(in_cuts) {
            *force = *force * T::from(-scale);
            increase(&mut self.nodes[first].force, -*force);
            increase(&mut self.nodes[second].force, *force);
        }
        for (body, force) in self.bodies.iter().zip(in_tree).rev() {
            let supplied = self.nodes[body.link].force;
            increase(&mut self.nodes[body.parent].force, supplied);
            increase(force, -supplied);
        }
        for (force, sum) in forces.iter_mut().beside(joints) {
            *force = sum.iter().map(|&(k, sign)| self.transmitted[k] * T::from(sign)).sum();
        }
        Some(())
    }
}

/// The cross product arm × force.
#[inline(always)]
fn moment_of<T: Real>(force: Complex<T>, arm: Complex<T>) -> T {
    inner(quarter_turn(arm), force)
}

/// `+=`, which complex numbers have only over more traits than [`Real`].
#[inline(always)]
fn increase<T: Copy + Add<Output = T>>(sum: &mut T, term: T) {
    *sum = *sum + term;
}

/// The joints, each with its force as a signed sum over the branches and cuts of the tree.
pub(super) fn joints(linkage: &Linkage) -> Vec<(Joint, Vec<(usize, f64)>)> {
    let loops = linkage.loops();
    let with_sum = |by: usize, joint: Joint| {
        let connections = loops.branches.iter().chain(&loops.cuts).enumerate();
        let sum = connections.filter(|(_, own)| own.by == by).filter_map(|(k, own)| {
            own.links.iter().position(|own| *own == joint.link).map(|side| (k, [-1.0, 1.0][side]))
        });
        let sum = sum.collect();
        (joint, sum)
    };
    let pairs = linkage.joints().into_iter().enumerate();
    let reactions = pairs.flat_map(|(by, pair)| {
        pair.reactions(linkage.links()).into_iter().map(move |joint| with_sum(by, joint))
    });
    reactions.collect()
}
