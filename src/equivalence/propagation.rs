//! Exact bounds on joint masses, handed from link to link: de Jong's section 2.3.1.
//!
//! More mass on a joint never makes a link unphysical. So the least that a link needs on one joint
//! is found with the most that it can be given on the others, and the most that it can be given is
//! what the other links on that pin can spare. The ground spares any amount, which breaks every loop
//! through it. Round a loop of moving links the argument would go on for ever: there a link is
//! granted any amount, and the bounds that follow are true but not tight.

use itertools::Itertools;

use super::Decomposition;
use crate::exact::{Field, Sign, Zero};
use crate::inertia::PlanarInertia;
use crate::linkage::Point;
use crate::poly::Expr;

/// Numbers with cosines or symbols swell from link to link. Past this length they are not handed on: the
/// link is granted any amount as well.
const MOST_TERMS: usize = 60;

/// A bound on the mass moved onto a seat, which may not be reached.
#[derive(Clone, Debug)]
pub(super) struct Message {
    /// `None` for no bound.
    pub value: Option<Expr>,
    /// Whether masses as near to it as one likes are feasible, given that any are.
    pub is_tight: bool,
}

impl Message {
    const UNKNOWN: Self = Self { value: None, is_tight: false };
}

/// No joint masses make this link physical.
pub(super) struct Starved(pub usize);

pub(super) struct Propagation<'a> {
    parts: &'a Decomposition,
    /// For each seat, the mass moved onto it if that is settled.
    fixed: &'a [Option<Expr>],
    needs: Vec<Option<Message>>,
}

impl<'a> Propagation<'a> {
    pub fn new(parts: &'a Decomposition, fixed: &'a [Option<Expr>]) -> Self {
        Self { parts, fixed, needs: vec![None; fixed.len()] }
    }

    /// Fails if it is proved that no masses on the other seats make every link physical.
    pub fn check(&mut self) -> Result<(), Starved> {
        for link in 0..self.parts.joints.links.len() {
            let (body, unlimited, _) = self.best_case(link, None)?;
            let is_physical = match &unlimited[..] {
                [] => body.is_physical() != Some(false),
                [point] => may_be_positive(&body.inertia_about(point)),
                _ => true,
            };
            if !is_physical {
                return Err(Starved(link));
            }
        }
        Ok(())
    }

    /// The lower bound on the mass of a seat: de Jong's equations (12) and (13).
    pub fn need(&mut self, seat: usize) -> Result<Message, Starved> {
        if let Some(known) = &self.needs[seat] {
            return Ok(known.clone());
        }
        self.needs[seat] = Some(Message::UNKNOWN);
        let (link, at) = (self.parts.joints.seats[seat].link, &self.parts.joints.seats[seat].at);
        let (body, unlimited, is_tight) = self.best_case(link, Some(seat))?;
        if body.parameters().iter().any(is_too_long) {
            return Ok(Message::UNKNOWN);
        }
        let value = match &unlimited[..] {
            [] if may_be_positive(&body.inertia_about(at)) => {
                Some(-body.split_at(at).chosen.mass())
            }
            [] => return Err(Starved(link)),
            [point] => (-body.inertia_about(point)).checked_div(&(at - point).norm_sqr()),
            _ => None,
        };
        Ok(self.needs[seat].insert(Message { value, is_tight }).clone())
    }

    /// The upper bound on the mass of a seat.
    pub fn supply(&mut self, seat: usize) -> Result<Message, Starved> {
        let pin = &self.parts.joints.pins[self.parts.joints.seats[seat].pin];
        let mut supply = Message { value: (!pin.is_grounded).then(Expr::zero), is_tight: true };
        for &other in pin.seats.iter().filter(|&&other| other != seat && !pin.is_grounded) {
            let need = match &self.fixed[other] {
                Some(mass) => Message { value: Some(mass.clone()), is_tight: true },
                None => self.need(other)?,
            };
            supply.value = supply.value.zip(need.value).map(|(spare, need)| spare - need);
            supply.is_tight &= need.is_tight;
        }
        Ok(supply)
    }

    /// A link with the most that it can get on each seat but one, the distinct points where that is
    /// unlimited, and whether all these amounts are tight.
    fn best_case(
        &mut self,
        link: usize,
        except: Option<usize>,
    ) -> Result<(PlanarInertia<Expr>, Vec<Point>, bool), Starved> {
        let (mut body, mut unlimited, mut is_tight) =
            (self.parts.bodies[link].clone(), Vec::new(), true);
        for &seat in self.parts.joints.links[link].iter().filter(|&&seat| Some(seat) != except) {
            let most = match &self.fixed[seat] {
                Some(mass) => Message { value: Some(mass.clone()), is_tight: true },
                None => match self.supply(seat)? {
                    Message { value: Some(most), .. } if is_too_long(&most) => Message::UNKNOWN,
                    supply => supply,
                },
            };
            is_tight &= most.is_tight;
            let at = self.parts.joints.seats[seat].at.clone();
            match most.value {
                Some(mass) => body = body + PlanarInertia::point(mass, at),
                None if unlimited.iter().contains(&at) => {}
                None => unlimited.push(at),
            }
        }
        Ok((body, unlimited, is_tight))
    }
}

fn is_too_long(value: &Expr) -> bool {
    value.term_count() > MOST_TERMS
}

fn may_be_positive(value: &Expr) -> bool {
    value.sign().is_none_or(|sign| sign == Sign::Positive)
}
