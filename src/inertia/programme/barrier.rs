//! A point well inside the limits, or the makings of a refutation, in numbers of any precision.
//!
//! Newton's method minimises the barrier −Σ log ⟨y, y⟩ of the dual cones, over the forms y that agree
//! with the cones' axes on every solution of the equations. At a minimum, the gradient is a solution
//! inside every cone. If there is none, y runs off along a refutation, one with as many limits as any.

use itertools::Itertools;

use super::refute::Refutation;
use super::{Affine, Limit, Programme, round};
use crate::exact::{Ball, Complex, Field, Matrix, One, Rational, Zero, dot};
use crate::inertia::{Block, Blocks};
use crate::poly::Expr;

/// The bits of a float that the method can count on.
const FLOAT_PRECISION: usize = 50;
/// The precisions that follow.
const PRECISIONS: [usize; 3] = [320, 1280, 5120];
/// A precision is worth its time while its product with the number of unknowns is at most this.
const MOST_BITS: usize = 100_000;
/// The squared Newton decrement at which the gradient is surely inside the cones.
const SETTLED: f64 = 0.01;

/// Whether the limits of a programme can be met.
pub(crate) enum Decision {
    /// These values of the unknowns are proved to meet them.
    Point(Vec<Expr>),
    Refuted(Refutation),
    Open,
}

enum Guess<T> {
    /// The free unknowns times a positive scale, and then that scale.
    Point(Vec<T>),
    /// A very large form on the blocks, and nearly a refutation.
    Ray(Vec<T>),
}

impl Programme {
    /// Short values near the middle of the limits, if floats are enough to find them.
    pub fn interior(&self) -> Option<Vec<Expr>> {
        let barrier = Barrier::new(self, &self.open_limits(), &Expr::approximate, &|x| x)?;
        // Beyond this growth the Hessian means nothing in floats.
        let Guess::Point(point) = barrier.follow(20)? else { return None };
        let point = point.into_iter().map(Rational::from_f64).collect::<Option<Vec<_>>>()?;
        self.shortest_near(&point, FLOAT_PRECISION)
    }

    /// A refutation from floats, or else a point or a refutation from ever longer numbers.
    pub fn decide(&self) -> Decision {
        if let Some(refutation) = self.refutation() {
            return Decision::Refuted(refutation);
        }
        let limits = self.open_limits();
        let attempt = |precision: usize| {
            let sharp = |ball: Ball| ball.sharpened(precision);
            let convert = |entry: &Expr| entry.enclose(precision).map(sharp);
            let barrier = Barrier::new(self, &limits, &convert, &sharp)?;
            let exact = |balls: Vec<Ball>| balls.iter().map(Ball::midpoint).collect_vec();
            // The Hessian's condition is the fourth power of the growth.
            let growth = precision / 5;
            match barrier.follow(growth)? {
                Guess::Point(point) => {
                    self.shortest_near(&exact(point), precision).map(Decision::Point)
                }
                Guess::Ray(ray) => self
                    .refute_near(&limits, &barrier.blocks, &exact(ray), growth)
                    .map(Decision::Refuted),
            }
        };
        let is_affordable = |precision: &usize| precision * self.free().count() <= MOST_BITS;
        PRECISIONS.into_iter().filter(is_affordable).find_map(attempt).unwrap_or(Decision::Open)
    }

    /// Rounds the free unknowns to as few digits as keep the exact solution within the limits.
    fn shortest_near(&self, point: &[Rational], precision: usize) -> Option<Vec<Expr>> {
        let (scale, point) = point.split_last()?;
        let decimals = std::iter::successors(Some(1), |d| Some(d + 1 + d / 4));
        decimals.take_while(|&decimals| 3 * decimals <= precision).find_map(|decimals| {
            let mut values = vec![Expr::zero(); self.sizes.len()];
            for (k, value) in self.free().zip(point) {
                values[k] = round(&value.checked_div(scale)?, self.sizes[k], decimals as i32 + 1)?;
            }
            Some(self.complete(values)).filter(|values| self.admits(values))
        })
    }

    /// Reads from a ray which limits a refutation needs, and about where it takes their inertias.
    fn refute_near(
        &self,
        limits: &[(usize, Limit)],
        blocks: &Blocks,
        ray: &[Rational],
        growth: usize,
    ) -> Option<Refutation> {
        let size = |part: &[Rational]| part.iter().map(Rational::abs).max().unwrap_or_default();
        let least = size(ray) * Rational::from(2).pow(-(growth as i64) / 2);
        let grown =
            limits.iter().zip(blocks.split(ray)).filter(|(_, (_, part))| size(part) > least);
        let suspects = grown.map(|(limit, (block, part))| {
            // Completes the square: a + b·r + c·|r|² = c·(|r − centre|² + spread²).
            let ring = || {
                let [_, x, y, c] = part else { return None };
                let scale = Rational::one().checked_div(&(c + c))?;
                let spread = Ball::new(&block.pairing(part, part), 64).square_root()?.midpoint();
                let radius = spread * &scale / Rational::from(2);
                limit.1.setting.ring(Complex::new(-x, -y) * scale, radius)
            };
            (limit, ring().unwrap_or_default())
        });
        self.contradiction(suspects.collect())
    }
}

/// The open limits, with their constants multiplied by a scale, and the limit that this is positive.
struct Barrier<'a, T> {
    programme: &'a Programme,
    blocks: Blocks,
    /// For each free unknown and then the scale, what it adds to the parameters of the blocks.
    effects: Matrix<T>,
    /// Drops any error estimate that a number carries.
    sharp: &'a dyn Fn(T) -> T,
}

impl<'a, T: Field> Barrier<'a, T> {
    fn new(
        programme: &'a Programme,
        limits: &[(usize, Limit)],
        convert: &dyn Fn(&Expr) -> Option<T>,
        sharp: &'a dyn Fn(T) -> T,
    ) -> Option<Self> {
        let (free, scale) =
            (programme.free().collect_vec(), Limit::positive(Affine::from(Expr::one()), 1.0));
        let limits = limits.iter().map(|(_, limit)| limit).chain([&scale]);
        let rows = limits.clone().map(|limit| limit.rows(&free, &|_| T::one(), convert));
        let rows = rows.collect::<Option<Vec<_>>>()?.into_iter().flatten();
        let rows = rows.map(|row| row.into_iter().map(sharp).collect());
        let effects = Matrix::from_rows(free.len() + 1, rows).transposed();
        Some(Self { programme, blocks: limits.map(|limit| limit.block).collect(), effects, sharp })
    }

    /// Follows Newton's method until it settles or the form has grown 2^`growth` times.
    fn follow(&self, growth: usize) -> Option<Guess<T>> {
        let Self { blocks, effects, sharp, .. } = self;
        let axes = blocks.kinds().flat_map(Block::axis).map(|&entry| sharp(T::from_integer(entry)));
        let axes = axes.collect_vec();
        let limit = dot(&axes, &axes) * num_traits::pow(T::from_integer(2), growth);
        let mut form = axes.clone();
        for _ in (0..50 + 2 * growth).take_while(|_| !self.programme.canceller.is_cancelled()) {
            // The step is y − H⁻¹·s, for the one solution s that makes it vanish on all solutions.
            let bent = effects.rows().iter().map(|effect| self.inverse_hessian(&form, effect));
            let bent = Matrix::from_rows(form.len(), bent).transposed();
            let system = effects.rows().iter().map(|effect| bent.combine(effect));
            let system = Matrix::from_rows(bent.column_count(), system);
            let image = effects.apply(&form);
            let point = system.solve(&image)?.into_iter().map(sharp).collect_vec();
            let decrement =
                2.0 * blocks.kinds().count() as f64 - dot(&point, &image).approximate()?;
            if decrement < SETTLED {
                return Some(Guess::Point(point));
            }
            let step =
                form.iter().zip(bent.apply(&point)).map(|(y, s)| y.clone() - s).collect_vec();
            form = self.lowest_along(&form, &step)?;
            if (dot(&form, &axes) - &limit).is_positive() {
                return Some(Guess::Ray(form));
            }
        }
        None
    }

    /// The inverse of the Hessian at y applied to s, which on each block is y·y(s) − s·⟨y, y⟩/2.
    fn inverse_hessian(&self, form: &[T], values: &[T]) -> Vec<T> {
        let mut image = Vec::with_capacity(form.len());
        for ((block, y), (_, s)) in self.blocks.split(form).zip(self.blocks.split(values)) {
            if s.iter().all(T::is_zero) {
                image.extend_from_slice(s);
                continue;
            }
            let (along, half) = (dot(y, s), block.pairing(y, y) / T::from_integer(2));
            image
                .extend(y.iter().zip(block.as_form(s)).map(|(y, s)| along.clone() * y - s * &half));
        }
        image
    }

    /// The form plus the multiple of the step, a power of two up to 4, that lowers the barrier most.
    fn lowest_along(&self, form: &[T], step: &[T]) -> Option<Vec<T>> {
        let trial = |halvings: u32| {
            let length = (self.sharp)(T::from_integer(4)) / T::from_integer(1 << halvings);
            let moved = form.iter().zip(step).map(|(y, d)| (self.sharp)(d.clone() * &length + y));
            let moved = moved.collect_vec();
            let parts = self.blocks.split(form).zip(self.blocks.split(&moved));
            let gains = parts.map(|((block, old), (_, new))| {
                let ratio = block.pairing(new, new).checked_div(&block.pairing(old, old))?;
                let is_inside = ratio.is_positive() && new.last()?.is_positive();
                ratio.approximate().filter(|_| is_inside).map(f64::ln)
            });
            Some((gains.sum::<Option<f64>>()?, moved))
        };
        (0..10).filter_map(trial).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, moved)| moved)
    }
}
