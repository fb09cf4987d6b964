//! A single loop as a member of its family, with its frames on its joints and along its bars.

use itertools::Itertools;

use super::{Family, SingleLoop, length};
use crate::exact::{Field, Zero};
use crate::inertia::Blocks;
use crate::linkage::Point;
use crate::poly::{Expr, Poly, Var};
use crate::toric::{Laurent, Locus};

/// The change from the [family's](Family::linkage) frames and symbols to those of a linkage.
///
/// The length of a bar is a square root in general, so it is kept as a private symbol until the
/// end. Turning a frame round changes only the sign of its length. So just even powers are left
/// once an equation is [settled](Self::settled), and no root comes in.
pub(crate) struct Standard {
    /// For each moving link of the family, in order.
    pub frames: Vec<StandardFrame>,
    /// The unknowns, which the family and the linkage lay out alike.
    pub blocks: Blocks,
    /// The x axis of the family's world.
    world: Point,
    /// Each of the family's dimensions in the private symbols.
    pub dimensions: Vec<(Var, Expr)>,
    /// The value of each length.
    lengths: Vec<(Var, Expr)>,
    /// Coordinates with roots or angles are private symbols too, since those cancel more readily.
    pub coordinates: Vec<(Var, Expr)>,
}

/// One of the family's frames, in the frame of the link that it belongs to.
pub(crate) struct StandardFrame {
    pub link: usize,
    pub origin: Point,
    /// A unit vector along the bar, or else along the slider's line.
    pub axis: Point,
}

impl Standard {
    /// The coefficients of an equation, all times one monomial, with the lengths put in.
    pub fn settled(&self, coefficients: &[Expr]) -> Option<Vec<Expr>> {
        let clearing = |(length, _): &(Var, Expr)| {
            let present = coefficients.iter().filter(|c| !c.is_zero());
            let least = present.map(|c| c.numerator().exponent_range(length).0).min();
            Expr::from(Poly::power_of(length, -least.unwrap_or(0)))
        };
        let monomial: Expr = self.lengths.iter().map(clearing).product();
        coefficients.iter().map(|c| (c * &monomial).substitute(&self.lengths)).collect()
    }

    /// Settled coefficients with the coordinates put in; `None` if that divides by zero.
    pub fn concrete(&self, coefficients: &[Expr]) -> Option<Vec<Expr>> {
        coefficients.iter().map(|c| c.substitute(&self.coordinates)).collect()
    }
}

/// The value itself if it has no root or angle, or else a private symbol for it.
fn stand_in(value: Expr, known: &mut Vec<(Var, Expr)>) -> Expr {
    if value.vars().iter().all(Var::is_symbol) {
        return value;
    }
    let place = known.iter().position(|(_, own)| *own == value).unwrap_or_else(|| {
        known.push((Var::new(&format!("#x{}", known.len())), value));
        known.len() - 1
    });
    Expr::from(&known[place].0)
}

impl SingleLoop {
    /// Whether the coefficients of its polynomials stay short in its own frames: all bars lie along
    /// their x axes, or all coordinates are rational.
    pub fn has_plain_frames(&self) -> bool {
        let joints = self.linkage.pins().into_iter().filter(|pin| pin.on.len() > 1);
        let points = joints.flat_map(|pin| pin.on).map(|(_, at)| at);
        points.chain(self.guide().map(|(_, direction)| direction)).all(|at| at.im.is_zero())
            || self.linkage.geometry().all(|x| x.as_rational().is_some())
    }

    /// The change of frames, for a linkage that meets the equalities of `case`.
    pub fn standard(&self, case: &Locus) -> Option<Standard> {
        let first = self.linkage.link_index(self.link_of(self.angles[0]))?;
        let (next, _) = self.joints(first).into_iter().find(|(other, _)| *other != 0)?;
        let last = (1..=3).find(|link| ![first, next].contains(link))?;
        // Each link, and the neighbour that it is pinned to at its origin.
        let order = match self.family {
            Family::FourBar => [(first, 0), (last, 0), (next, first), (0, first)],
            Family::SliderCrank => [(first, 0), (next, first), (last, next), (0, first)],
            Family::InvertedSliderCrank => [(first, 0), (next, first), (last, 0), (0, first)],
        };
        let bars: Vec<_> = order.iter().map(|&ends| self.bar_from(ends)).collect::<Option<_>>()?;

        let mut coordinates = Vec::new();
        let mut plain = |at: Point| {
            let [x, y] = [at.re, at.im].map(|value| stand_in(value, &mut coordinates));
            Point::new(x, y)
        };
        let sense = (bars[0].1.as_ref()? / self.bar(self.angles[0])).re;
        let bars = bars
            .into_iter()
            .map(|(origin, bar)| (plain(origin), bar.map(&mut plain)))
            .collect_vec();

        // The family lists its lengths in the order of the bars.
        let private = self.family.lengths().map(|var| Var::new(&format!("#{var}")));
        let roots = bars.iter().filter_map(|(_, bar)| bar.as_ref()).map(length);
        let mut lengths = private.zip(roots).collect_vec();
        let mut sizes = lengths.iter().map(|(length, _)| Expr::from(length)).collect_vec();
        let mut line = Point::zero();
        if let Some((guide, direction)) = self.guide() {
            let size = Var::new("#line");
            let offset = -(self.bar(guide) * direction.conj()).im * sense;
            let scale = Expr::from(if offset.is_negative() { -1 } else { 1 }) / Expr::from(&size);
            line = direction * &scale;
            sizes.push(offset * scale);
            lengths.push((size, length(direction)));
        }
        let dimensions = self.named(sizes.into_iter());

        let mut bar_lengths = self.family.lengths();
        let frame = |((link, _), (origin, bar)): ((usize, usize), (Point, Option<Point>))| {
            let axis = match bar {
                Some(bar) => {
                    bar / Expr::from(&bar_lengths.next()?)
                        .substitute(&case.values)?
                        .substitute(&dimensions)?
                }
                None => line.clone(),
            };
            Some(StandardFrame { link, origin, axis })
        };
        let mut frames: Vec<_> = order.into_iter().zip(bars).map(frame).collect::<Option<_>>()?;
        let (world, blocks) = (frames.pop()?.axis, self.linkage.blocks());
        Some(Standard { world, blocks, frames, dimensions, lengths, coordinates })
    }

    /// A polynomial in the family's z1 and z2 and its dimensions, in those of the linkage.
    pub(super) fn in_own_frames(&self, poly: &Laurent, standard: &Standard) -> Option<Laurent> {
        let turn = |vector: usize| {
            let rotations = &self.linkage.loops().rotations;
            let frame = standard.frames.iter().find(|frame| rotations[frame.link] == vector)?;
            Some(Expr::from(&frame.axis * standard.world.conj()))
        };
        let turns = [turn(self.angles[0])?, turn(self.angles[1])?];
        let coefficient = |(at, c): ([i64; 2], &Expr)| {
            let power = |k: usize| turns[k].checked_pow(at[k].try_into().ok()?);
            Some(c.substitute(&standard.dimensions)? * power(0)? * power(1)?)
        };
        let coefficients: Vec<_> = poly.terms().map(coefficient).collect::<Option<_>>()?;
        Some(poly.support().zip(standard.concrete(&standard.settled(&coefficients)?)?).collect())
    }

    /// The links that a link is pinned to, and where.
    fn joints(&self, link: usize) -> Vec<(usize, &Point)> {
        let pins =
            self.linkage.pins().into_iter().filter_map(|pin| pin.on.into_iter().collect_tuple());
        let ends = pins.flat_map(|(a, b)| [(a, b), (b, a)]).filter(|((own, _), _)| *own == link);
        ends.map(|((_, at), (other, _))| (other, at)).collect()
    }

    /// Where a link is pinned to a neighbour, and the vector from there to its other pin if any.
    fn bar_from(&self, (link, neighbour): (usize, usize)) -> Option<(Point, Option<Point>)> {
        let joints = self.joints(link);
        let (_, origin) = *joints.iter().find(|(other, _)| *other == neighbour)?;
        let end = joints.iter().find(|(other, _)| *other != neighbour);
        Some((origin.clone(), end.map(|&(_, at)| at - origin)))
    }
}
