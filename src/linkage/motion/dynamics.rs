//! The Newton-Euler equations, link by link along the spanning tree.

use itertools::Itertools;

use super::MotionError;
use super::branch::Branch;
use super::loads::{Joint, Loads};
use crate::exact::{Complex, Zero};
use crate::inertia::{PlanarInertia, cross};
use crate::linkage::coordinates::{Form, Real, inner};
use crate::linkage::loops::{Connection, Coupling};
use crate::linkage::{Assembly, Linkage, Point};
use crate::poly::Expr;

type Vector = Complex<f64>;

/// A moving link, described from one of its own points, however far off its origin is.
#[derive(Clone, Debug)]
struct Body {
    link: usize,
    parent: usize,
    axis: usize,
    /// From the parent's reference point to this link's.
    arm: Form<f64>,
    /// About the reference point.
    inertia: PlanarInertia<f64>,
}

/// How a link's reference point moves, and the force that the link and all beyond it need.
#[derive(Clone, Copy, Debug, Default)]
struct Node {
    position: Vector,
    acceleration: Vector,
    force: Vector,
}

#[derive(Clone, Debug)]
pub(super) struct Dynamics {
    /// Parents first.
    bodies: Vec<Body>,
    /// The links of each cut joint, and one over the size of its loop.
    cuts: Vec<([usize; 2], f64)>,
    /// Each joint force as a signed sum of `transmitted`, unless the linkage is overconstrained.
    joints: Option<Vec<Vec<(usize, f64)>>>,
    nodes: Vec<Node>,
    accelerations: Vec<f64>,
    generalised: Vec<f64>,
    /// The force on the second link of each branch of the tree, then of each cut.
    transmitted: Vec<Vector>,
}

impl Dynamics {
    pub fn new(
        linkage: &Linkage,
        assembly: &Assembly,
        inertias: &[PlanarInertia<Expr>],
    ) -> Result<Self, MotionError> {
        let (loops, coordinates) = (linkage.loops(), &assembly.coordinates);
        let mut references = vec![Point::zero(); linkage.links().len()];
        let mut bodies = Vec::new();
        for Connection { links: [parent, link], by } in loops.branches.iter().cloned() {
            let own = &linkage.links()[link];
            let is_joint = |name: &str| by == Coupling::Pin(name.to_owned());
            let point = own.points().find_or_first(|(name, _)| is_joint(name));
            references[link] = point.map(|(_, at)| at.clone()).unwrap_or_default();
            let [from, to] = [parent, link].map(|link| loops.position(link, &references[link]));
            let inertia = inertias
                .get(link - 1)
                .filter(|inertia| inertia.parameters().iter().all(Expr::is_constant));
            let inertia =
                inertia.ok_or_else(|| MotionError::NoInertia { link: own.name().into() })?;
            let inertia = inertia.translated(&-&references[link]).map(f64::from_exact);
            let arm = coordinates.form(&(to - &from));
            bodies.push(Body { link, parent, axis: loops.rotations[link], arm, inertia });
        }
        let sizes = coordinates.closures::<f64>().map(|(_, size)| size.recip());
        let sums = || joints(linkage).into_iter().map(|(_, sum)| sum).collect();
        Ok(Self {
            cuts: loops.cuts.iter().map(|cut| cut.links).zip(sizes).collect(),
            joints: (assembly.redundant_equations() == 0).then(sums),
            nodes: vec![Node::default(); linkage.links().len()],
            accelerations: vec![0.0; coordinates.len()],
            generalised: vec![0.0; coordinates.len()],
            transmitted: vec![Vector::zero(); bodies.len() + loops.cuts.len()],
            bodies,
        })
    }

    /// The loads in the branch's present state.
    pub fn evaluate(&mut self, branch: &mut Branch, loads: &mut Loads) {
        let state = branch.state();
        let (at, rates, accelerations) = (&state.at, &state.rates[..], &mut self.accelerations[..]);
        accelerations.copy_from_slice(&state.curvatures);
        for (drive, tangent) in state.drives.iter().zip(state.tangents()) {
            accelerations
                .iter_mut()
                .zip(tangent)
                .for_each(|(a, slope)| *a += slope * drive.acceleration);
        }

        // Outwards: f = m·p̈ + q̈, and about the reference point p, n = J·α + q × p̈.
        let mut moment = 0.0;
        self.generalised.fill(0.0);
        for Body { link, parent, axis, arm, inertia } in &self.bodies {
            let Node { mut position, mut acceleration, .. } = self.nodes[*parent];
            for term in &arm.0 {
                position += term.value(at);
                acceleration += term.acceleration(at, rates, |k| accelerations[k]);
            }
            let (speed, alpha) = (rates[*axis], accelerations[*axis]);
            let first_moment = inertia.first_moment() * at.axes[*axis];
            let force =
                acceleration * inertia.mass() + first_moment * Vector::new(-speed * speed, alpha);
            let couple = inertia.second_moment() * alpha + cross(&first_moment, &acceleration);
            self.nodes[*link] = Node { position, acceleration, force };
            self.generalised[*axis] += couple;
            moment += couple + cross(&position, &force);
        }

        // Inwards: what each coordinate would have to supply if the loops were cut.
        self.nodes[0].force = Vector::zero();
        for Body { link, parent, arm, .. } in self.bodies.iter().rev() {
            let force = self.nodes[*link].force;
            self.nodes[*parent].force += force;
            for term in &arm.0 {
                self.generalised[term.axis] += cross(&term.value(at), &force);
                if let Some(slide) = term.slide {
                    self.generalised[slide] += inner(term.direction(at), force);
                }
            }
        }

        // The cut joints do no work along a tangent, so the torques need no joint force.
        (loads.angle, loads.force, loads.moment) =
            (state.drives[0].value, -self.nodes[0].force, -moment);
        for (torque, tangent) in loads.torques.iter_mut().zip(state.tangents()) {
            *torque =
                tangent.iter().zip(&self.generalised).map(|(slope, force)| slope * force).sum();
        }
        loads.is_determinate = self.joint_forces(branch, &mut loads.joint_forces).is_some();
    }

    fn joint_forces(&mut self, branch: &mut Branch, forces: &mut [Vector]) -> Option<()> {
        let joints = self.joints.as_ref()?;
        let (in_tree, in_cuts) = self.transmitted.split_at_mut(self.bodies.len());
        branch.multipliers(&self.generalised, in_cuts)?;
        // What a cut joint supplies to a link need not come through the tree.
        for (body, force) in self.bodies.iter().zip(&mut *in_tree) {
            *force = std::mem::take(&mut self.nodes[body.link].force);
        }
        for (&([first, second], scale), force) in self.cuts.iter().zip(in_cuts) {
            *force *= -scale;
            self.nodes[first].force -= *force;
            self.nodes[second].force += *force;
        }
        for (body, force) in self.bodies.iter().zip(in_tree).rev() {
            let supplied = self.nodes[body.link].force;
            self.nodes[body.parent].force += supplied;
            *force -= supplied;
        }
        for (force, sum) in forces.iter_mut().zip(joints) {
            *force = sum.iter().map(|&(k, sign)| self.transmitted[k] * sign).sum();
        }
        Some(())
    }
}

/// The joints, each with its force as a signed sum over the branches and cuts of the tree.
///
/// A pin through two links has one force, on the later link. With more links it has one for each.
pub(super) fn joints(linkage: &Linkage) -> Vec<(Joint, Vec<(usize, f64)>)> {
    let loops = linkage.loops();
    let joint = |name: String, by: &Coupling, link: usize| {
        let connections = loops.branches.iter().chain(&loops.cuts).enumerate();
        let sum = connections.filter(|(_, own)| own.by == *by).filter_map(|(k, own)| {
            own.links.iter().position(|own| *own == link).map(|side| (k, [-1.0, 1.0][side]))
        });
        (Joint { name, link }, sum.collect())
    };
    let name = |link: usize| linkage.links()[link].name();
    let mut joints = Vec::new();
    for pin in linkage.pins() {
        let by = Coupling::Pin(pin.name.to_owned());
        match pin.on[..] {
            [_] => {}
            [_, (link, _)] => joints.push(joint(pin.name.to_owned(), &by, link)),
            _ => joints.extend(
                pin.on
                    .iter()
                    .map(|&(link, _)| joint(format!("{} on {}", pin.name, name(link)), &by, link)),
            ),
        }
    }
    joints.extend(linkage.sliders().iter().enumerate().map(|(index, slider)| {
        let name = format!("{} along {}", name(slider.link), name(slider.on));
        joint(name, &Coupling::Slider(index), slider.link)
    }));
    joints
}
