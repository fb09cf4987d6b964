//! Positions, velocities and accelerations for given drive angles, in floats of some precision.

use super::elimination::Elimination;
use super::law::Jet;
use crate::exact::{Complex, One};
use crate::linkage::coordinates::{Configuration, Coordinates, Real, Term, quarter_turn};

const MOST_ITERATIONS: usize = 10;

/// A configuration with the derivatives of its coordinates.
#[derive(Clone, Debug)]
pub(super) struct State {
    pub drives: Vec<Jet>,
    pub at: Configuration<f64>,
    /// For each drive in turn, the derivatives of all coordinates by its angle.
    pub tangents: Vec<f64>,
    pub rates: Vec<f64>,
    /// The accelerations if no drive were accelerating.
    pub curvatures: Vec<f64>,
    /// The least pivot of the loop equations: roughly the sine of the worst transmission angle.
    pub margin: f64,
}

impl State {
    /// The configuration at rest, with its derivatives not yet known.
    pub fn new(at: Configuration<f64>, driven: &[usize]) -> Self {
        let drives = driven.iter().map(|&k| Jet::steady(at.axes[k].arg(), 0.0)).collect();
        let zeros = vec![0.0; at.len()];
        let tangents = zeros.repeat(driven.len());
        Self { drives, at, tangents, rates: zeros.clone(), curvatures: zeros, margin: 0.0 }
    }

    /// The tangent of each drive.
    pub fn tangents(&self) -> impl Iterator<Item = &[f64]> {
        (0..self.drives.len()).map(|i| &self.tangents[i * self.rates.len()..][..self.rates.len()])
    }

    /// Every number that varies smoothly along a branch.
    pub fn numbers(&mut self) -> impl Iterator<Item = &mut f64> {
        let axes = self.at.axes.iter_mut().flat_map(|axis| [&mut axis.re, &mut axis.im]);
        let rest = [&mut self.at.slides, &mut self.tangents, &mut self.rates, &mut self.curvatures];
        axes.chain(rest.into_iter().flatten())
    }
}

/// A term of a loop equation, with the places where it enters the linear systems.
#[derive(Clone, Debug)]
struct Entry<T> {
    term: Term<T>,
    /// The row of the loop's real part; the imaginary part follows.
    row: usize,
    /// The column of the term's angle, unless that is the ground's or driven.
    column: Option<usize>,
    /// The column of its slide.
    slide_column: Option<usize>,
}

/// Solves the loop equations for the coordinates that are not driven.
#[derive(Clone, Debug)]
pub(super) struct Solver<T> {
    entries: Vec<Entry<T>>,
    /// For each drive, its coordinate and the terms that turn with it.
    driven: Vec<(usize, Vec<Entry<T>>)>,
    passive: Vec<usize>,
    /// For each passive coordinate, one over its leverage.
    weights: Vec<f64>,
    at: Configuration<T>,
    rates: Vec<T>,
    jacobian: Elimination<T>,
    vector: Vec<T>,
}

impl<T: Real> Solver<T> {
    /// `driven` are distinct angles other than the ground's, one for each freedom.
    pub fn new(coordinates: &Coordinates, driven: &[usize]) -> Self {
        let passive: Vec<_> = (1..coordinates.len()).filter(|k| !driven.contains(k)).collect();
        let column = |k: usize| passive.binary_search(&k).ok();
        let (mut entries, mut rows) = (Vec::new(), 0);
        for (closure, _) in coordinates.closures() {
            entries.extend(closure.0.into_iter().map(|term| Entry {
                term,
                row: rows,
                column: column(term.axis),
                slide_column: term.slide.and_then(column),
            }));
            rows += 2;
        }
        let turning = |k: usize| entries.iter().filter(|e| e.term.axis == k).cloned().collect();
        let leverages = coordinates.leverages();
        let slides = vec![T::zero(); coordinates.len() - coordinates.angles];
        Self {
            driven: driven.iter().map(|&k| (k, turning(k))).collect(),
            weights: passive.iter().map(|&k| leverages[k].recip()).collect(),
            at: Configuration { axes: vec![Complex::one(); coordinates.angles], slides },
            rates: vec![T::zero(); coordinates.len()],
            jacobian: Elimination::new(rows, passive.len()),
            vector: vec![T::zero(); rows],
            entries,
            passive,
        }
    }

    /// Completes `state`, whose drives are set, by Newton's method from `near` moved by `step`.
    /// Adds the corrections to `misses` and returns their size, or `None` if they do not converge.
    pub fn solve(
        &mut self,
        near: &Configuration<f64>,
        step: &[f64],
        misses: &mut [f64],
        state: &mut State,
    ) -> Option<f64> {
        let widen = |z: Complex<f64>| Complex::new(T::from(z.re), T::from(z.im));
        for &k in &self.passive {
            match k.checked_sub(near.axes.len()) {
                None => self.at.axes[k] = turned(widen(near.axes[k]), T::from(step[k])),
                Some(slider) => self.at.slides[slider] = T::from(near.slides[slider] + step[k]),
            }
        }
        for ((k, _), drive) in self.driven.iter().zip(&state.drives) {
            self.at.axes[*k] = normalised(widen(Complex::cis(drive.value)));
        }
        let correction = self.close(misses, &mut state.margin)?;
        self.differentiate(state);
        for (axis, own) in state.at.axes.iter_mut().zip(&self.at.axes) {
            *axis = Complex::new(own.re.rounded(), own.im.rounded());
        }
        for (slide, own) in state.at.slides.iter_mut().zip(&self.at.slides) {
            *slide = own.rounded();
        }
        Some(correction)
    }

    /// The multiplier of each scaled loop equation that balances these generalised forces, in the
    /// state last solved. There are no redundant equations.
    pub fn multipliers(&mut self, forces: &[f64], multipliers: &mut [Complex<f64>]) {
        for (entry, &k) in self.vector.iter_mut().zip(&self.passive) {
            *entry = T::from(forces[k]);
        }
        self.jacobian.solve_transposed(&mut self.vector);
        for (multiplier, [re, im]) in multipliers.iter_mut().zip(self.vector.as_chunks().0) {
            *multiplier = Complex::new(re.rounded(), im.rounded());
        }
    }

    /// Newton's method. It leaves the Jacobian factored at the solution.
    fn close(&mut self, misses: &mut [f64], margin: &mut f64) -> Option<f64> {
        let (mut total, mut last) = (0.0, f64::INFINITY);
        for iteration in 0..=MOST_ITERATIONS {
            *margin = self.linearise();
            // The error is now about last²/margin. Redundant equations that agree only to the
            // precision of `f64` keep it from falling further.
            let tolerance = if iteration < MOST_ITERATIONS { T::EPSILON } else { f64::EPSILON };
            if last * last <= tolerance * *margin {
                return Some(total);
            }
            self.jacobian.solve(&mut self.vector);
            last = 0.0;
            for (&k, &error) in self.passive.iter().zip(&self.vector) {
                misses[k] -= error.rounded();
                let mut size = error.rounded().abs();
                if let Some(slider) = k.checked_sub(self.at.axes.len()) {
                    self.at.slides[slider] = self.at.slides[slider] - error;
                    size /= 1.0 + self.at.slides[slider].rounded().abs();
                } else {
                    self.at.axes[k] = turned(self.at.axes[k], -error);
                }
                last = if size <= last { last } else { size };
            }
            total += last;
            if total.is_nan() || total > 0.5 {
                break;
            } else if last <= 16.0 * T::EPSILON {
                return Some(total);
            }
        }
        None
    }

    /// Factors the Jacobian, puts the loops' gaps into `vector`, and returns the margin.
    fn linearise(&mut self) -> f64 {
        let (matrix, width) = (&mut self.jacobian.entries, self.passive.len());
        matrix.fill(T::zero());
        self.vector.fill(T::zero());
        for Entry { term, row, column, slide_column } in &self.entries {
            let value = term.value(&self.at);
            add(&mut self.vector, *row, 1, value);
            if let Some(column) = column {
                add(matrix, row * width + column, width, quarter_turn(value));
            }
            if let Some(column) = slide_column {
                add(matrix, row * width + column, width, term.direction(&self.at));
            }
        }
        self.jacobian.factor(&self.weights)
    }

    /// Solves the loop equations' first and second derivatives in time.
    fn differentiate(&mut self, state: &mut State) {
        let count = self.rates.len();
        self.rates.fill(T::zero());
        for (index, ((k, entries), drive)) in self.driven.iter().zip(&state.drives).enumerate() {
            let (tangent, rate) = (&mut state.tangents[index * count..], T::from(drive.rate));
            self.vector.fill(T::zero());
            for Entry { term, row, .. } in entries {
                add(&mut self.vector, *row, 1, -quarter_turn(term.value(&self.at)));
            }
            self.jacobian.solve(&mut self.vector);
            (tangent[*k], self.rates[*k]) = (1.0, rate);
            for (&k, &slope) in self.passive.iter().zip(&self.vector) {
                (tangent[k], self.rates[k]) = (slope.rounded(), self.rates[k] + slope * rate);
            }
        }
        self.vector.fill(T::zero());
        for Entry { term, row, .. } in &self.entries {
            add(
                &mut self.vector,
                *row,
                1,
                -term.acceleration(&self.at, &self.rates, |_| T::zero()),
            );
        }
        self.jacobian.solve(&mut self.vector);
        for (&k, curvature) in self.passive.iter().zip(&self.vector) {
            state.curvatures[k] = curvature.rounded();
        }
        for (rate, own) in state.rates.iter_mut().zip(&self.rates) {
            *rate = own.rounded();
        }
    }
}

/// Adds the parts of `value` to the number at `index` and the one `stride` further.
#[inline]
fn add<T: Real>(numbers: &mut [T], index: usize, stride: usize, value: Complex<T>) {
    numbers[index] = numbers[index] + value.re;
    numbers[index + stride] = numbers[index + stride] + value.im;
}

/// The unit vector turned by a small angle, to fourth order. Its length is off by angle¹²/10⁴.
#[inline]
fn turned<T: Real>(axis: Complex<T>, angle: T) -> Complex<T> {
    let square = angle * angle;
    let cosine = T::one() - square * (T::from(0.5) - square * T::from(1.0 / 24.0));
    normalised(axis * Complex::new(cosine, angle - angle * square * T::from(1.0 / 6.0)))
}

/// A vector of nearly unit length, with the error in its length squared.
fn normalised<T: Real>(axis: Complex<T>) -> Complex<T> {
    axis * (T::from(1.5) - axis.norm_sqr() * T::from(0.5))
}
