//! The kinematics of a linkage as linear algebra over the complex numbers.
//!
//! A configuration is a list of plane vectors: 1 for the ground, a unit vector for each set of links
//! that turn together, and a displacement for each slider. Every position is a linear combination of
//! these, and each loop makes one such combination vanish. What is not linear is one real equation
//! for each vector: a rotation has length 1, and a displacement lies along its line.

use std::collections::{BTreeMap, VecDeque};
use std::ops::{Add, Sub};

use crate::exact::{Complex, Field, One, Zero};
use crate::linkage::model::pins;
use crate::linkage::{Link, Point, Slider};
use crate::poly::Expr;

/// What one of the vectors of a configuration stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Vector {
    /// The constant 1. It is vector 0.
    Ground,
    /// The x axis of this link's frame, and of the frames that sliders keep parallel to it.
    Rotation { link: usize },
    /// From this slider's `through` to its `point`, in world coordinates.
    Displacement { slider: usize },
}

/// A linear combination of the vectors of a configuration, with complex coefficients.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Combination(BTreeMap<usize, Point>);

impl Combination {
    pub fn term(vector: usize, coefficient: &Point) -> Self {
        Self((!coefficient.is_zero()).then(|| (vector, coefficient.clone())).into_iter().collect())
    }

    /// The vectors that occur, ascending, with their coefficients.
    pub fn terms(&self) -> impl Iterator<Item = (usize, &Point)> + Clone {
        self.0.iter().map(|(vector, coefficient)| (*vector, coefficient))
    }

    pub fn coefficient(&self, vector: usize) -> Point {
        self.0.get(&vector).cloned().unwrap_or_default()
    }

    /// The value for these vectors (or its rate, for their rates), with coefficients converted.
    pub fn evaluate<T: Field>(
        &self,
        vectors: &[Complex<T>],
        convert: impl Fn(&Expr) -> T,
    ) -> Complex<T> {
        self.terms().map(|(k, c)| Complex::new(convert(&c.re), convert(&c.im)) * &vectors[k]).sum()
    }
}

impl Add<&Combination> for Combination {
    type Output = Self;
    fn add(mut self, other: &Self) -> Self {
        for (vector, coefficient) in other.terms() {
            self.0.insert(vector, self.coefficient(vector) + coefficient);
        }
        self.0.retain(|_, coefficient| !coefficient.is_zero());
        self
    }
}

impl Sub<&Combination> for Combination {
    type Output = Self;
    fn sub(self, other: &Self) -> Self {
        self.add(&Self(other.terms().map(|(vector, c)| (vector, -c)).collect()))
    }
}

/// The vectors of a linkage's configurations, its frames in terms of them, and its loop equations.
#[derive(Clone, Debug)]
pub(crate) struct Loops {
    /// The ground, then the rotations, then one displacement for each slider, in order.
    pub vectors: Vec<Vector>,
    /// For each link, the vector that is its x axis.
    pub rotations: Vec<usize>,
    /// For each link, the origin of its frame, by a shortest path from the ground.
    pub origins: Vec<Combination>,
    /// For each link, the number of joints on that path.
    pub depths: Vec<usize>,
    /// The combinations that vanish: one for each joint that is on no such path.
    pub closures: Vec<Combination>,
    /// The joints on those paths, each as (parent, child), and parents before their children.
    pub branches: Vec<Connection>,
    /// The joint of each closure, which leads from its place on the second link to that on the first.
    pub cuts: Vec<Connection>,
}

/// Two links and what joins them.
#[derive(Clone, Debug)]
pub(crate) struct Connection {
    pub links: [usize; 2],
    pub by: Coupling,
}

/// A pin by its name, or a slider by its place.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Coupling {
    Pin(String),
    Slider(usize),
}

/// A joint between two links: origin of the second = origin of the first + `offset`.
struct Joint {
    links: [usize; 2],
    by: Coupling,
    offset: Combination,
}

impl Loops {
    /// # Errors
    ///
    /// The index of a link that is not connected to the ground.
    pub(in crate::linkage) fn new(links: &[Link], sliders: &[Slider]) -> Result<Self, usize> {
        let (mut vectors, rotations) = rotations(links.len(), sliders);
        let arm = |link: usize, at: &Point| Combination::term(rotations[link], at);
        let mut joints = Vec::new();
        let depths = depths(links, sliders)?;
        for pin in pins(links) {
            let Some(&(hub, at)) = pin.on.iter().min_by_key(|(link, _)| depths[*link]) else {
                continue;
            };
            joints.extend(pin.on.iter().filter(|(link, _)| *link != hub).map(|&(link, own)| {
                Joint {
                    links: [hub, link],
                    by: Coupling::Pin(pin.name.to_owned()),
                    offset: arm(hub, at) - &arm(link, own),
                }
            }));
        }
        for (index, slider) in sliders.iter().enumerate() {
            let displacement = Combination::term(vectors.len(), &Point::one());
            let offset = arm(slider.on, &(&slider.through - &slider.at)) + &displacement;
            joints.push(Joint {
                links: [slider.on, slider.link],
                by: Coupling::Slider(index),
                offset,
            });
            vectors.push(Vector::Displacement { slider: index });
        }

        joints.sort_by_key(|joint| joint.links.map(|link| depths[link]).into_iter().min());
        let mut origins = vec![None; links.len()];
        origins[0] = Some(Combination::default());
        let (mut closures, mut branches, mut cuts) = (Vec::new(), Vec::new(), Vec::new());
        for Joint { links: [a, b], by, offset } in joints {
            match (&origins[a], &origins[b]) {
                (Some(_), Some(_)) => cuts.push(Connection { links: [a, b], by }),
                (Some(_), None) => branches.push(Connection { links: [a, b], by }),
                (None, _) => branches.push(Connection { links: [b, a], by }),
            }
            match (origins[a].clone(), origins[b].clone()) {
                (Some(from), Some(to)) => closures.push(from + &offset - &to),
                (Some(from), None) => origins[b] = Some(from + &offset),
                (None, to) => origins[a] = to.map(|to| to - &offset),
            }
        }
        let origins = origins.into_iter().map(Option::unwrap_or_default).collect();
        Ok(Self { vectors, rotations, origins, depths, closures, branches, cuts })
    }

    /// The world position of the point `at` of a link's frame.
    pub fn position(&self, link: usize, at: &Point) -> Combination {
        Combination::term(self.rotations[link], at) + &self.origins[link]
    }
}

/// The ground and the rotations, and for each link which of them is its own.
fn rotations(links: usize, sliders: &[Slider]) -> (Vec<Vector>, Vec<usize>) {
    let mut leaders: Vec<usize> = (0..links).collect();
    for slider in sliders {
        let (a, b) = (leaders[slider.link], leaders[slider.on]);
        leaders
            .iter_mut()
            .filter(|leader| **leader == a.max(b))
            .for_each(|leader| *leader = a.min(b));
    }
    let (mut vectors, mut rotations) = (vec![Vector::Ground], vec![0]);
    for (link, &leader) in leaders.iter().enumerate().skip(1) {
        if leader == link {
            vectors.push(Vector::Rotation { link });
        }
        rotations.push(if leader == link { vectors.len() - 1 } else { rotations[leader] });
    }
    (vectors, rotations)
}

/// The number of joints between the ground and each link, or a link that cannot be reached.
fn depths(links: &[Link], sliders: &[Slider]) -> Result<Vec<usize>, usize> {
    let pinned = pins(links).into_iter().map(|pin| pin.on.iter().map(|(link, _)| *link).collect());
    let groups: Vec<Vec<usize>> =
        pinned.chain(sliders.iter().map(|s| vec![s.link, s.on])).collect();
    let mut depths = vec![None; links.len()];
    let mut queue = VecDeque::from([(0, 0)]);
    depths[0] = Some(0);
    while let Some((link, depth)) = queue.pop_front() {
        for &next in groups.iter().filter(|group| group.contains(&link)).flatten() {
            if depths[next].is_none() {
                depths[next] = Some(depth + 1);
                queue.push_back((next, depth + 1));
            }
        }
    }
    depths.into_iter().enumerate().map(|(link, depth)| depth.ok_or(link)).collect()
}
