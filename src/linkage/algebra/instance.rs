//! Numeric linkages that stand for one with symbols in general position.

use itertools::Itertools;
use nalgebra::{DMatrix, DVector};

use crate::exact::{Field, One, Rational};
use crate::linkage::{Assembly, AssemblyError, Linkage, Pin, Point, assemble, assemble_anyhow};
use crate::poly::{Expr, Var};

/// How many choices of the symbols are tried with no pose to go by, and with one.
const CHOICES: [usize; 2] = [300, 30];
/// The steps of the fit to a pose.
const FITTING_STEPS: usize = 25;
/// Fitted values are moved by up to this part, out of any special position that the pose is in.
const JITTER: f64 = 2e-3;

/// A linkage with arbitrary positive values for its symbols, assembled.
pub(crate) struct Instance {
    pub values: Vec<(Var, Expr)>,
    pub linkage: Linkage,
    pub assembly: Assembly,
}

impl Linkage {
    /// Whether a pose or a drawing picks one of the ways in which its loops close, whatever the
    /// lengths. For that the pose must place every joint: lengths that it leaves free could not.
    pub(crate) fn picks_a_mode(&self) -> bool {
        let is_posed = |name: &str| self.pose().any(|(own, _)| own == name);
        let is_placed = |pin: &Pin<'_>| pin.on.len() == 1 || pin.on[0].0 == 0 || is_posed(pin.name);
        let is_settled = || !self.pose.is_empty() && self.pins().iter().all(is_placed);
        !self.loops.closures.is_empty() && (is_settled() || self.is_drawn())
    }

    /// Attempts at instances. If the linkage [picks a mode](Self::picks_a_mode), they are in it.
    pub(crate) fn instances(&self) -> impl Iterator<Item = Result<Instance, AssemblyError>> {
        let posed = self.pose().flat_map(|(_, at)| [&at.re, &at.im]).flat_map(Expr::symbols);
        let symbols = self.geometry_symbols().into_iter().chain(posed).unique().collect_vec();
        let (fit, is_posed) = (Fit::new(self, symbols), self.picks_a_mode());
        let mut random = fastrand::Rng::with_seed(1);
        (0..CHOICES[usize::from(is_posed)]).filter_map(move |_| {
            let guess = fit.sizes.iter().map(|size| size * (0.2 + 1.3 * random.f64())).collect();
            let fitted = if is_posed { fit.improved(guess)? } else { guess };
            let moved = fitted.iter().map(|value| value * (1.0 + JITTER * (random.f64() - 0.5)));
            let values = fit.values(moved, 5)?;
            let linkage = self.with_geometry(|coordinate| coordinate.substitute(&values))?;
            let assembly = if is_posed { assemble(&linkage) } else { assemble_anyhow(&linkage) };
            Some(assembly.map(|assembly| Instance { values, linkage, assembly }))
        })
    }
}

/// The values of the symbols at which the links are as long as the pose shows them.
struct Fit {
    symbols: Vec<Var>,
    /// For each symbol, a value that makes a coordinate about as large as the numeric ones.
    sizes: Vec<f64>,
    /// What should vanish, each with its derivatives by the symbols.
    misfits: Vec<(Expr, Vec<Expr>)>,
}

impl Fit {
    fn new(linkage: &Linkage, symbols: Vec<Var>) -> Self {
        let posed = linkage.pose().flat_map(|(_, at)| [&at.re, &at.im]);
        let coordinates = linkage.links().iter().flat_map(|link| link.points());
        let coordinates = coordinates.flat_map(|(_, at)| [&at.re, &at.im]).chain(posed);
        let largest = coordinates.filter_map(Expr::approximate).map(f64::abs).fold(0.0, f64::max);
        let largest = if largest.is_normal() { largest } else { 1.0 };
        let ones = symbols.iter().map(|symbol| (symbol.clone(), Expr::one())).collect_vec();
        let size = |symbol: &Var| {
            let slopes = linkage.geometry().map(|x| x.derivative(symbol).substitute(&ones));
            let slopes = slopes.filter_map(|slope| slope?.approximate()).map(f64::abs);
            largest / slopes.into_iter().find(|slope| slope.is_normal()).unwrap_or(1.0)
        };

        let world = |name: &str| {
            let posed = linkage.pose().find(|(own, _)| *own == name).map(|(_, at)| at);
            linkage.links()[0].point(name).or(posed)
        };
        let lengths = linkage.moving_links().iter().flat_map(|link| {
            let known = link.points().filter_map(|(name, at)| Some((at, world(name)?)));
            let pairs = known.take(4).collect_vec().into_iter().array_combinations();
            pairs.map(|[(a, p), (b, q)]: [(&Point, &Point); 2]| {
                (a - b).norm_sqr() - (p - q).norm_sqr()
            })
        });
        let lines = linkage.sliders().iter().filter(|slider| slider.on == 0).filter_map(|slider| {
            let across = ((world(&slider.point)? - &slider.through) * slider.direction.conj()).im;
            let scale = largest / slider.direction.norm_sqr().approximate()?.sqrt();
            Some(across * Expr::from(Rational::from_f64(scale)?))
        });
        let with_slopes = |misfit: Expr| {
            let slopes = symbols.iter().map(|symbol| misfit.derivative(symbol)).collect();
            (misfit, slopes)
        };
        let misfits = lengths.chain(lines).filter(|misfit| !misfit.is_constant()).map(with_slopes);
        Self { misfits: misfits.collect(), sizes: symbols.iter().map(size).collect(), symbols }
    }

    /// The symbols with these values, rounded to so many digits.
    fn values(&self, floats: impl Iterator<Item = f64>, digits: usize) -> Option<Vec<(Var, Expr)>> {
        let exact = floats.map(|x| Some(Rational::from_f64(x)?.to_significant(digits).into()));
        Some(self.symbols.iter().cloned().zip(exact.collect::<Option<Vec<_>>>()?).collect())
    }

    /// Damped Gauss-Newton steps in the logarithms, which keep the values positive.
    fn improved(&self, mut guess: Vec<f64>) -> Option<Vec<f64>> {
        let (rows, columns) = (self.misfits.len(), guess.len());
        for _ in 0..FITTING_STEPS {
            let values = self.values(guess.iter().copied(), 8)?;
            let at = |x: &Expr| x.substitute(&values).and_then(|x| x.approximate()).unwrap_or(0.0);
            let misfits = DVector::from_fn(rows, |row, _| at(&self.misfits[row].0));
            let slopes =
                DMatrix::from_fn(rows, columns, |row, k| at(&self.misfits[row].1[k]) * guess[k]);
            let mut normal = slopes.tr_mul(&slopes);
            let damping = 1e-9 * normal.trace() + f64::MIN_POSITIVE;
            (0..columns).for_each(|k| normal[(k, k)] += damping);
            let step = normal.cholesky()?.solve(&slopes.tr_mul(&misfits));
            guess.iter_mut().zip(&step).for_each(|(x, step)| *x *= (-step.clamp(-0.5, 0.5)).exp());
            if step.iter().all(|step| step.abs() < 1e-5) {
                break;
            }
        }
        guess.iter().all(|value| value.is_normal()).then_some(guess)
    }
}
