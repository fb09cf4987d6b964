//! The box that holds a polynomial's exponents, and where each exponent lies in a packed key.

use std::sync::Arc;

use itertools::{EitherOrBoth, Itertools};

use super::keys::Key;
use crate::poly::Var;

/// The exponents of one variable. A key holds `exponent - low` in a field just wide enough.
///
/// The default is the axis of a variable that does not occur.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Default)]
pub(super) struct Axis {
    pub low: i64,
    pub high: i64,
    /// The place of the field's lowest bit.
    pub shift: u32,
}

impl Axis {
    /// An axis that a [`Frame`] has yet to place.
    pub fn new(low: i64, high: i64) -> Self {
        Self { low, high, shift: 0 }
    }

    pub fn span(self) -> i64 {
        self.high.strict_sub(self.low)
    }

    pub fn width(self) -> u32 {
        i64::BITS - self.span().leading_zeros()
    }

    pub fn exponent(self, key: &impl Key) -> i64 {
        self.low + key.field(self.shift, self.width()) as i64
    }
}

/// Ascending variables with an axis each. The first has the highest field, so keys compare as
/// exponent vectors do lexicographically.
#[derive(Clone, PartialEq, Eq, Hash, Default)]
pub(super) struct Frame {
    pub vars: Arc<[Var]>,
    pub axes: Vec<Axis>,
}

impl Frame {
    pub fn new(vars: Arc<[Var]>, axes: impl IntoIterator<Item = Axis>) -> Self {
        let mut axes: Vec<Axis> = axes.into_iter().collect();
        let mut shift = 0;
        for axis in axes.iter_mut().rev() {
            axis.shift = shift;
            shift += axis.width();
        }
        Self { vars, axes }
    }

    /// A frame on the same variables.
    pub fn map(&self, change: impl FnMut(&Axis) -> Axis) -> Self {
        Self::new(self.vars.clone(), self.axes.iter().map(change))
    }

    /// Whether a key fits a `u64` with a bit to spare, so that any two can be added.
    pub fn is_narrow(&self) -> bool {
        self.axes.first().is_none_or(|axis| axis.shift + axis.width() < u64::BITS)
    }

    /// Drops the variables whose exponent is always zero. Their fields are empty, so keys stand.
    pub fn prune(&mut self) {
        let occurs = |axis: &Axis| axis.low != 0 || axis.high != 0;
        if !self.axes.iter().all(occurs) {
            let pairs = self.vars.iter().zip(&self.axes);
            self.vars = pairs.filter(|(_, axis)| occurs(axis)).map(|(v, _)| v.clone()).collect();
            self.axes.retain(occurs);
        }
    }
}

/// The variables of two frames together, with the axis that each has in either.
pub(super) struct Union {
    vars: Arc<[Var]>,
    pub axes: Vec<[Axis; 2]>,
}

impl Union {
    pub fn of(a: &Frame, b: &Frame) -> Self {
        if Arc::ptr_eq(&a.vars, &b.vars) {
            let axes = a.axes.iter().zip(&b.axes).map(|(a, b)| [*a, *b]).collect();
            return Self { vars: a.vars.clone(), axes };
        }
        let mut merged = Vec::with_capacity(a.vars.len() + b.vars.len());
        let (left, right) = (a.vars.iter().zip(&a.axes), b.vars.iter().zip(&b.axes));
        merged.extend(left.merge_join_by(right, |a, b| a.0.cmp(b.0)).map(|pair| match pair {
            EitherOrBoth::Left((var, a)) => (var, [*a, Axis::default()]),
            EitherOrBoth::Right((var, b)) => (var, [Axis::default(), *b]),
            EitherOrBoth::Both((var, a), (_, b)) => (var, [*a, *b]),
        }));
        let vars = match [a, b].into_iter().find(|frame| frame.vars.len() == merged.len()) {
            Some(whole) => whole.vars.clone(),
            None => merged.iter().map(|(var, _)| (*var).clone()).collect(),
        };
        Self { vars, axes: merged.iter().map(|(_, axes)| *axes).collect() }
    }

    /// The frame whose axes `combine` makes of the two.
    pub fn frame(&self, combine: impl Fn(Axis, Axis) -> Axis) -> Frame {
        Frame::new(self.vars.clone(), self.axes.iter().map(|&[a, b]| combine(a, b)))
    }

    /// Each axis of the first (0) or second (1) frame, with its counterpart in `target`.
    pub fn moves(&self, side: usize, target: &Frame) -> impl Iterator<Item = (Axis, Axis)> {
        self.axes.iter().zip(&target.axes).map(move |(from, to)| (from[side], *to))
    }

    /// As [`moves`](Self::moves), for a factor: its exponents go on counting from its own least.
    pub fn factor_moves(&self, side: usize, target: &Frame) -> impl Iterator<Item = (Axis, Axis)> {
        self.moves(side, target).map(|(from, to)| (from, Axis { shift: to.shift, ..from }))
    }
}
