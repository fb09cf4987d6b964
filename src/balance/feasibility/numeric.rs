//! Feasibility for numeric geometry: numerical guesses, made exact and checked.

use itertools::Itertools;

use super::barrier::{Guess, guess};
use super::form::{Evident, Form, Space, pairing, part, positive_multiple};
use super::search::{Outcome, narrow, search, search_all};
use super::{Feasibility, Obstruction};
use crate::balance::Conditions;
use crate::balance::conditions::power_of_length;
use crate::exact::{Ball, Field, Matrix, One, Rational, Zero};
use crate::inertia::PlanarInertia;
use crate::linkage::{Linkage, Point};
use crate::poly::Expr;

/// The precisions of the guesses that follow the one in floats.
const PRECISIONS: [usize; 3] = [320, 1280, 5120];

pub(super) fn decide(linkage: &Linkage, conditions: &Conditions) -> Feasibility {
    let problem = Problem::new(linkage, conditions);
    let infeasible = |form: Form| Feasibility::Infeasible(Obstruction::new(linkage, &form));
    if let Some(design) = problem.design_from_floats() {
        return Feasibility::Feasible(design);
    }
    if let Ok(Outcome::Found(form)) = search_all(linkage, conditions, &Evident) {
        return infeasible(form);
    }
    let all = Space(conditions.matrix().rows().to_vec());
    let attempt = |precision| match problem.guess(&all, precision)? {
        Guess::Design(design) => {
            problem.rounded_design(&design, precision).map(Feasibility::Feasible)
        }
        Guess::Obstruction(form) => {
            problem.rounded_obstruction(all.clone(), form, precision).map(infeasible)
        }
    };
    // Long chains are not worth the highest precisions.
    let affordable = |precision: &usize| precision * conditions.len() <= 100_000;
    PRECISIONS.into_iter().filter(affordable).find_map(attempt).unwrap_or(Feasibility::Undecided)
}

struct Problem<'a> {
    conditions: &'a Conditions,
    /// A power of ten about the size of the links.
    length: Rational,
    /// On each link, its mass plus its inertia about the middle of its points, over `length`².
    start: Vec<Rational>,
}

impl<'a> Problem<'a> {
    fn new(linkage: &Linkage, conditions: &'a Conditions) -> Self {
        let float = |x: &Expr| x.approximate().filter(|x| x.is_finite()).unwrap_or(0.0);
        let spans = linkage.moving_links().iter().map(|link| {
            let points = link.points().map(|(_, at)| [float(&at.re), float(&at.im)]).collect_vec();
            [0, 1].map(|axis| {
                points.iter().map(|p| p[axis]).minmax().into_option().unwrap_or_default()
            })
        });
        let spans = spans.collect_vec();
        let extent = spans.iter().flatten().map(|(low, high)| high - low).fold(0.0, f64::max);
        let decade = if extent.is_normal() { extent.log10().round() as i64 } else { 0 };
        let length = Rational::from(10).pow(decade);
        let start = spans.into_iter().flat_map(|span| {
            let middle = |(low, high): (f64, f64)| {
                Rational::from_f64(low / 2.0 + high / 2.0).unwrap_or_default()
            };
            let [x, y] = span.map(middle);
            let constant = length.squared() + x.squared() + y.squared();
            [constant, -(&x + &x), -(&y + &y), Rational::one()].map(|c| c / length.squared())
        });
        Self { conditions, start: start.collect(), length }
    }

    fn design_from_floats(&self) -> Option<Vec<PlanarInertia<Expr>>> {
        let rows = self
            .conditions
            .iter()
            .map(|c| c.coefficients().iter().map(Expr::approximate).collect());
        let matrix = Matrix::from_rows(self.start.len(), rows.collect::<Option<Vec<_>>>()?);
        let start = self.start.iter().map(Rational::to_f64).collect_vec();
        let Guess::Design(design) = guess(&matrix, &start, 20, |x| x)? else { return None };
        self.rounded_design(
            &design.into_iter().map(Rational::from_f64).collect::<Option<Vec<_>>>()?,
            50,
        )
    }

    fn guess(&self, space: &Space, precision: usize) -> Option<Guess<Rational>> {
        let float = |x: &Expr| x.enclose(precision).map(|ball| ball.sharpened(precision));
        let rows = space.0.iter().map(|form| form.iter().map(float).collect());
        let matrix = Matrix::from_rows(self.start.len(), rows.collect::<Option<Vec<_>>>()?);
        let start =
            self.start.iter().map(|x| Ball::new(x, precision).sharpened(precision)).collect_vec();
        let exact = |balls: Vec<Ball>| balls.iter().map(Ball::midpoint).collect();
        Some(match guess(&matrix, &start, precision / 5, |x| x.sharpened(precision))? {
            Guess::Design(design) => Guess::Design(exact(design)),
            Guess::Obstruction(form) => Guess::Obstruction(exact(form)),
        })
    }

    /// Rounds the free parameters to as few decimals as leave the exact design physical.
    fn rounded_design(
        &self,
        design: &[Rational],
        precision: usize,
    ) -> Option<Vec<PlanarInertia<Expr>>> {
        decimals(precision).find_map(|decimals| {
            let step = |k: usize| {
                self.length.pow(power_of_length(k) as i64) * Rational::from(10).pow(-decimals)
            };
            let rounded =
                design.iter().enumerate().map(|(k, x)| round_to(x, &step(k))).collect_vec();
            let bodies = self.conditions.complete(&rounded).into_iter().tuples();
            let bodies = bodies.map(|(m, x, y, j)| PlanarInertia::from_parameters([m, x, y, j]));
            bodies.map(|body| body.is_physical()?.then_some(body)).collect()
        })
    }

    /// Reads from the guess which links the obstruction leaves out and where it vanishes on the
    /// others, imposes that exactly, and rounds within what is left.
    fn rounded_obstruction(
        &self,
        mut space: Space,
        mut form: Vec<Rational>,
        precision: usize,
    ) -> Option<Form> {
        let small = Rational::from(2).pow(-(precision as i64) / 20);
        loop {
            let dimension = space.0.len();
            let size = |link: usize| pairing(part(&form, link), part(&self.start, link));
            let largest = space.links().into_iter().map(size).max()?;
            for link in space.links().into_iter().filter(|link| size(*link) < &largest * &small) {
                space.leave_out(link, &Evident);
            }
            if let Some(found) = narrow(&mut space, &Evident).ok()?.found {
                return Some(found);
            }
            if let Some(found) = rounded_within(&space, &form, precision) {
                return Some(found);
            }
            if let Ok(Outcome::Found(found)) = search(space.clone(), 0, &Evident) {
                return Some(found);
            }
            if space.0.len() == dimension {
                for link in space.links() {
                    self.pin_down_zero(&mut space, link, part(&form, link), &small);
                }
            }
            match self.guess(&space, precision).filter(|_| space.0.len() < dimension)? {
                Guess::Obstruction(next) => form = next,
                Guess::Design(_) => return None,
            }
        }
    }

    /// If the guess is nearly an inertia about a point, demands one about the simplest point there.
    fn pin_down_zero(&self, space: &mut Space, link: usize, guess: &[Rational], small: &Rational) {
        let size = pairing(guess, part(&self.start, link));
        if guess[3].is_zero()
            || pairing(guess, guess) * part(&self.start, link)[3].clone() > size.squared() * small
        {
            return;
        }
        let tolerance = &self.length * small;
        let simplest = |b: &Rational| {
            let x = -b / (&guess[3] + &guess[3]);
            Expr::from(Rational::simplest_between(&(&x - &tolerance), &(x + &tolerance)))
        };
        let at = Point::new(simplest(&guess[1]), simplest(&guess[2]));
        let multiples = [at.norm_sqr(), -(&at.re + &at.re), -(&at.im + &at.im)];
        let mut pinned = space.clone();
        for (k, multiple) in multiples.iter().enumerate() {
            pinned
                .restrict(|form| &part(form, link)[k] - multiple * &part(form, link)[3], &Evident);
        }
        if pinned.links().contains(&link) {
            *space = pinned;
        }
    }
}

/// A positive form of the space that agrees with a rounding of the guess in as many places as it can.
fn rounded_within(space: &Space, guess: &[Rational], precision: usize) -> Option<Form> {
    let (basis, pivots) = Matrix::from_rows(guess.len(), space.0.clone()).reduced();
    let largest = pivots.iter().map(|&k| guess[k].abs()).max().filter(|size| !size.is_zero())?;
    decimals(precision / 10).find_map(|decimals| {
        let step = Rational::from(10).pow(-decimals);
        let weights =
            pivots.iter().map(|&k| round_to(&(&guess[k] / &largest), &step)).collect_vec();
        positive_multiple(&basis.combine(&weights), &Evident).ok()?
    })
}

/// Growing numbers of decimals, up to what `precision` bits can give.
fn decimals(precision: usize) -> impl Iterator<Item = i64> {
    std::iter::successors(Some(1), |d| Some(d + 1 + d / 4))
        .take_while(move |&d| 3 * d <= precision as i64)
}

fn round_to(value: &Rational, step: &Rational) -> Expr {
    ((value / step).round() * step).into()
}
